//! Fixed points and images of morphisms, and the members of sets.
//!
//! The image of a word is cut into blocks, one for each letter. Unless all blocks are equally long, a second sequence
//! says where the block of the letter at `n` starts.

use super::graphs::{INDEX, VALUE};
use super::{Loaded, Placement, Proof, at_least, relation_name};
use crate::automata::Acceptor;
use crate::logic::Relation;
use crate::notation::{Condition, Expr, Morphism, Operator, Range};
use crate::numeration::{Comparison, Track};
use crate::prove::error::Obstacle;
use crate::prove::translate::{Affine, Formula, Translator, Variable, Vocabulary};

/// The name under which the starts of the blocks of `word` must have been assumed.
pub fn start_name(word: &str) -> String {
    format!("{word}.start")
}

pub fn uniform_length(morphism: &Morphism) -> Option<usize> {
    let length = morphism.rules.first()?.1.len();
    morphism.rules.iter().all(|(_, image)| image.len() == length).then_some(length)
}

/// The blocks of `word`, the image of `source`. Both have this offset.
struct Blocks<'a> {
    word: &'a str,
    source: &'a str,
    morphism: &'a Morphism,
    offset: i64,
}

impl Blocks<'_> {
    fn start(&self, n: Expr) -> Expr {
        match uniform_length(self.morphism) {
            Some(length) => {
                let passed = Expr::binary(Operator::Subtract, n, Expr::integer(self.offset));
                Expr::binary(Operator::Multiply, Expr::integer(length), passed).plus(self.offset)
            }
            None => Expr::term(&start_name(self.word), n),
        }
    }

    /// Says that the source has a letter at `n` whose image meets the condition.
    fn by_letter(&self, n: &Expr, condition: impl Fn(&[i64]) -> Condition) -> Condition {
        let has = |letter: i64| Condition::equal(Expr::term(self.source, n.clone()), Expr::integer(letter));
        let case = |(letter, image): &(i64, Vec<i64>)| Condition::And(vec![has(*letter), condition(image)]);
        Condition::Or(self.morphism.rules.iter().map(case).collect())
    }

    fn check_starts(&self, proof: &mut Proof) -> Result<(), Obstacle> {
        let n = Expr::variable("n");
        if uniform_length(self.morphism).is_some() {
            let known = self.by_letter(&n, |_| Condition::And(Vec::new()));
            return proof.holds("Every letter has an image.", &[("n", self.offset.into())], &known);
        }
        let first = Condition::equal(self.start(Expr::integer(self.offset)), Expr::integer(self.offset));
        proof.holds("The first block starts at the first index.", &[], &first)?;
        let next =
            |image: &[i64]| Condition::equal(self.start(n.clone().plus(1)), self.start(n.clone()).plus(image.len()));
        let why = "Each block is as long as the image of its letter. By induction the starts are right.";
        proof.holds(why, &[("n", self.offset.into())], &self.by_letter(&n, next))
    }
}

impl Proof<'_> {
    /// Checks the assumed word. One that begins with the first letter and is its own image is the fixed point.
    pub fn fixed_point(&mut self, word: &str, morphism: &Morphism, offset: i64) -> Result<(), Obstacle> {
        let blocks = Blocks { word, source: word, morphism, offset };
        let first = morphism.rules.first().map(|(letter, _)| Expr::integer(*letter));
        let begins = first.map(|letter| Condition::equal(Expr::term(word, Expr::integer(offset)), letter));
        self.holds("The word begins with the first letter.", &[], &Condition::Or(begins.into_iter().collect()))?;
        blocks.check_starts(self)?;
        let n = Expr::variable("n");
        let letter = |(place, letter): (usize, &i64)| {
            Condition::equal(Expr::term(word, blocks.start(n.clone()).plus(place)), Expr::integer(*letter))
        };
        let spelled = blocks.by_letter(&n, |image| Condition::And(image.iter().enumerate().map(letter).collect()));
        let why = "Each block spells the image of its letter, so the word is its own image and is the fixed point.";
        self.holds(why, &[("n", offset.into())], &spelled)
    }

    /// Builds the graph of the image of `source`.
    pub fn image(
        &mut self,
        word: &str,
        placement: Placement,
        source: &str,
        morphism: &Morphism,
    ) -> Result<(), Obstacle> {
        let blocks = Blocks { word, source, morphism, offset: placement.offset };
        blocks.check_starts(self)?;
        let k = Expr::variable("k");
        let letter = |(place, letter): (usize, &i64)| {
            let here = Condition::equal(Expr::variable(INDEX), blocks.start(k.clone()).plus(place));
            Condition::And(vec![here, Condition::equal(Expr::variable(VALUE), Expr::integer(*letter))])
        };
        let in_block = blocks.by_letter(&k, |image| Condition::Or(image.iter().enumerate().map(letter).collect()));
        let law = Condition::Exists(Range::from("k", Expr::integer(placement.offset)).into(), in_block.into());
        self.construct(word, placement, &law)
    }

    /// Builds the set of the natural numbers from `from` on that meet the condition.
    pub fn set(&mut self, sequence: &str, variable: &str, from: u64, condition: &Condition) -> Result<(), Obstacle> {
        let mut translator = Translator::new(self);
        let name = translator.fresh("n");
        let n = Affine::variable(&name);
        translator.bind(variable, n.clone());
        let (holds, fails) = (translator.has_truth(condition, true)?, translator.has_truth(condition, false)?);
        let set = set_name(sequence);
        let why = format!("${set}(n) says that n is a term of {sequence}.");
        self.define(&set, &why, &[&name], &at_least(&n, from).and(holds))?;
        let outside = at_least(&n, from).and(Formula::call(&set, &[&n]).negated());
        self.check("The condition is false, and not just undefined, at every other number.", &[name], outside, fails)
    }

    /// Takes an automaton as the definition of a set.
    pub fn adopt_set(&mut self, sequence: &str, members: &Acceptor) -> Result<(), Obstacle> {
        let (set, name) = (set_name(sequence), Variable::from("n"));
        let (file, n) = (format!("{set}_given"), Affine::variable(&name));
        let relation = Relation::new(vec![Track::Number(self.lemma.system.clone())], members.clone());
        self.load(&file, Loaded::Relation(relation.into()))?;
        let why =
            format!("The automaton in the file is the definition: ${set}(n) says that n is a term of {sequence}.");
        self.define(&set, &why, &[&name], &Formula::call(&file, &[&n]).and(at_least(&n, 0)))
    }

    /// Checks that the assumed sequence lists its set in ascending order.
    pub fn enumeration(&mut self, sequence: &str, offset: i64) -> Result<(), Obstacle> {
        let (lemma, set) = self.supplier.members(sequence)?.ok_or_else(|| Obstacle::not_a_set(sequence))?;
        self.import(&lemma)?;
        let term = |n: Expr| Expr::term(sequence, n);
        let rises = Condition::Compare(term(Expr::variable("n")), Comparison::Less, term(Expr::variable("n").plus(1)));
        self.holds("The values rise.", &[("n", offset.into())], &rises)?;
        let (graph, (names, [n, v])) = (self.graph(sequence)?, super::graphs::tracks());
        let listed = Formula::call(&graph.relation, &[&n, &v]);
        self.check("Each value is a member.", &names, listed.clone(), Formula::call(&set, &[&graph.value(&n, &v)]))?;
        let [n_name, v_name] = names;
        let member = Variable::from("m");
        let m = Affine::variable(&member);
        let reached =
            listed.and(Formula::compare(&m, Comparison::Equal, &graph.value(&n, &v))).exists(&[n_name, v_name]);
        let why = "Each member is a value, so the guess lists the set in order.";
        self.check(why, &[member], Formula::call(&set, &[&m]), reached)
    }
}

pub fn set_name(sequence: &str) -> String {
    format!("{}_set", relation_name(sequence))
}
