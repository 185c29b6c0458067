//! What a first-order `proved` rests on. Nothing here searches.
//!
//! A [`Proof`] is a Walnut script that is run while it is written. A guessed automaton enters as a file, and counts
//! only once sentences that the true sequence alone can meet have come out true. The method is that of Shallit,
//! "The Logical Approach to Automatic Sequences" (2022), with the sentences derived from the definition.

mod beatty;
mod claims;
mod graphs;
mod rules;
mod words;

use std::fmt::Write;
use std::sync::Arc;

use dashu::integer::IBig;

pub use beatty::Slope;
pub use graphs::{Candidate, Placement};
pub use words::{set_name, start_name, uniform_length};

use super::error::Obstacle;
use super::translate::{Affine, Formula, Graph, Variable, Vocabulary};
use crate::logic::{Relation, Word};
use crate::notation::Quadratic;
use crate::numeration::{Comparison, System};
use crate::walnut::Session;

/// A finished part of a script: it defines relations, and every sentence in it is true.
#[derive(Debug, Clone)]
pub struct Lemma {
    pub system: System,
    /// What it shows and how, in a sentence.
    pub summary: String,
    pub needs: Vec<Arc<Lemma>>,
    pub script: String,
    pub files: Vec<(String, Loaded)>,
    pub relations: Vec<(String, Arc<Relation>)>,
    /// The sequences that it is about.
    pub graphs: Vec<(String, Graph)>,
}

/// An automaton that a script reads from a file.
#[derive(Debug, Clone)]
pub enum Loaded {
    Relation(Arc<Relation>),
    Word(Arc<Word>),
}

/// A sequence's graph, with the lemma that defines it.
#[derive(Debug, Clone)]
pub struct Proved {
    pub lemma: Arc<Lemma>,
    pub graph: Graph,
}

/// Proves what a proof calls, in the proof's system.
pub trait Supplier {
    fn graph(&self, sequence: &str) -> Result<Proved, Obstacle>;

    /// The lemma and the name of the relation, if the sequence is defined as the members of a set.
    fn members(&self, sequence: &str) -> Result<Option<(Arc<Lemma>, String)>, Obstacle>;

    fn beatty(&self, slope: &Slope) -> Result<Arc<Lemma>, Obstacle>;
}

#[derive(Clone)]
pub struct Proof<'a> {
    name: String,
    lemma: Lemma,
    session: Session,
    supplier: &'a dyn Supplier,
    sentences: usize,
}

impl<'a> Proof<'a> {
    /// The system reads the most significant digit first and has no negative numbers.
    pub fn new(name: &str, system: &System, supplier: &'a dyn Supplier) -> Self {
        let mut session = Session::new();
        session.define_system(system.clone());
        let lemma = Lemma {
            system: system.clone(),
            summary: String::new(),
            needs: Vec::new(),
            script: String::new(),
            files: Vec::new(),
            relations: Vec::new(),
            graphs: Vec::new(),
        };
        Self { name: relation_name(name), lemma, session, supplier, sentences: 0 }
    }

    pub fn finish(self, summary: String) -> Arc<Lemma> {
        Arc::new(Lemma { summary, ..self.lemma })
    }

    fn import(&mut self, lemma: &Arc<Lemma>) -> Result<(), Obstacle> {
        if self.lemma.needs.iter().any(|needed| Arc::ptr_eq(needed, lemma)) {
            return Ok(());
        }
        for (name, relation) in &lemma.relations {
            self.claim_name(name, Some(relation))?;
            self.session.define(name, relation.clone());
        }
        self.lemma.needs.push(lemma.clone());
        Ok(())
    }

    /// A name must never change its meaning within a script.
    fn claim_name(&self, name: &str, meaning: Option<&Arc<Relation>>) -> Result<(), Obstacle> {
        let imported = self.lemma.needs.iter().flat_map(|lemma| &lemma.relations);
        let differs = |old: &Arc<Relation>| meaning.is_none_or(|new| new.acceptor != old.acceptor);
        if imported.chain(&self.lemma.relations).any(|(taken, old)| taken == name && differs(old)) {
            return Err(Obstacle::Unsupported(format!("two relations would be called {name}; rename a sequence")));
        }
        Ok(())
    }

    fn comment(&mut self, text: &str) {
        for line in text.lines() {
            // Writing to a string cannot fail.
            let _ = writeln!(self.lemma.script, "# {line}");
        }
    }

    fn command(&mut self, verb: &str, name: &str, formula: &Formula) {
        let _ = writeln!(self.lemma.script, "{verb} {name} \"?{} {formula}\";", self.lemma.system.name());
    }

    fn load(&mut self, name: &str, automaton: Loaded) -> Result<(), Obstacle> {
        match &automaton {
            Loaded::Relation(relation) => {
                self.claim_name(name, None)?;
                self.session.define(name, relation.clone());
            }
            Loaded::Word(word) => self.session.define_word(name, word.clone()),
        }
        self.lemma.files.push((name.to_owned(), automaton));
        Ok(())
    }

    /// `tracks` are the formula's free variables, in alphabetical order.
    fn define(&mut self, name: &str, why: &str, tracks: &[&Variable], formula: &Formula) -> Result<(), Obstacle> {
        self.claim_name(name, None)?;
        let predicate = self.session.evaluate(&format!("?{} {formula}", self.lemma.system.name()))?;
        if !predicate.variables.iter().eq(tracks.iter().copied()) {
            return Err(Obstacle::Fails { sentence: why.to_owned(), at: vec![IBig::ZERO; tracks.len()] });
        }
        let relation = Arc::new(predicate.relation);
        self.session.define(name, relation.clone());
        self.lemma.relations.push((name.to_owned(), relation));
        self.comment(why);
        self.command("def", name, formula);
        Ok(())
    }

    /// Fails with the least values of the variables that meet the hypothesis and not the conclusion.
    fn check(
        &mut self,
        why: &str,
        variables: &[Variable],
        hypothesis: Formula,
        conclusion: Formula,
    ) -> Result<(), Obstacle> {
        let system = &self.lemma.system;
        let exceptions = hypothesis.clone().and(conclusion.clone().negated());
        let predicate = self.session.evaluate(&format!("?{} {exceptions}", system.name()))?;
        let witness = match predicate.relation.truth() {
            Some(fails) => fails.then(Vec::new),
            None => predicate.relation.least_member()?,
        };
        if let Some(tracks) = witness {
            let track = |name| predicate.variables.iter().position(|free| free == name).and_then(|at| tracks.get(at));
            let value = |name| track(name).map_or(Ok(IBig::ZERO), |digits| system.decode(digits));
            let at = variables.iter().map(value).collect::<Result<_, _>>()?;
            return Err(Obstacle::Fails { sentence: why.to_owned(), at });
        }
        self.sentences += 1;
        self.comment(why);
        let name = format!("{}_check{}", self.name, self.sentences);
        self.command("eval", &name, &hypothesis.implies(conclusion).for_all(variables));
        Ok(())
    }
}

impl Vocabulary for Proof<'_> {
    fn graph(&mut self, sequence: &str) -> Result<Graph, Obstacle> {
        if let Some((_, graph)) = self.lemma.graphs.iter().find(|(name, _)| name == sequence) {
            return Ok(graph.clone());
        }
        let proved = self.supplier.graph(sequence)?;
        self.import(&proved.lemma)?;
        Ok(proved.graph)
    }

    fn members(&mut self, sequence: &str) -> Result<Option<String>, Obstacle> {
        if self.lemma.graphs.iter().any(|(name, _)| name == sequence) {
            return Ok(None);
        }
        let Some((lemma, relation)) = self.supplier.members(sequence)? else { return Ok(None) };
        self.import(&lemma)?;
        Ok(Some(relation))
    }

    fn beatty(&mut self, radicand: u64) -> Result<(String, Quadratic), Obstacle> {
        let slope = Slope::of_field(radicand)?;
        self.import(&self.supplier.beatty(&slope)?)?;
        Ok((slope.name(), slope.value))
    }
}

impl Lemma {
    pub fn about(self: Arc<Self>, sequence: &str) -> Result<Proved, Obstacle> {
        let graph = self.graphs.iter().find(|(name, _)| name == sequence).map(|(_, graph)| graph.clone());
        let graph = graph.ok_or_else(|| Obstacle::Unsupported(format!("{sequence} has no automaton")))?;
        Ok(Proved { lemma: self, graph })
    }

    pub fn relation(&self, name: &str) -> Option<&Arc<Relation>> {
        self.relations.iter().find(|(defined, _)| defined == name).map(|(_, relation)| relation)
    }
}

/// Walnut takes a leading `A`, `E` or `I` for a quantifier, and some file systems ignore case.
fn relation_name(sequence: &str) -> String {
    let is_a_number = sequence.get(1..7).is_some_and(|digits| digits.bytes().all(|byte| byte.is_ascii_digit()));
    let spell = |(at, letter): (usize, char)| match letter {
        'A' if at == 0 && is_a_number => "a".to_owned(),
        'A'..='Z' => format!("big_{}", letter.to_ascii_lowercase()),
        'a'..='z' => letter.to_string(),
        '0'..='9' | '_' if at > 0 => letter.to_string(),
        '.' if at > 0 => "_".to_owned(),
        _ => format!("u{:x}", u32::from(letter)),
    };
    sequence.chars().enumerate().map(spell).collect()
}

fn at_least(variable: &Affine, bound: impl Into<IBig>) -> Formula {
    Formula::compare(variable, Comparison::AtLeast, &Affine::number(bound.into()))
}
