//! How a sequence gets its graph: from a guess that is a total function, or from a formula.

use std::sync::Arc;

use super::{Loaded, Proof, at_least, relation_name};
use crate::automata::{Acceptor, WordAutomaton};
use crate::logic::{Relation, Word};
use crate::notation::Condition;
use crate::numeration::{Comparison, Track};
use crate::prove::bounded::as_word;
use crate::prove::error::Obstacle;
use crate::prove::translate::{Affine, Formula, Graph, Translator, Variable};

/// The notation's names for the index and the value. No text can spell them, so they capture nothing.
pub const INDEX: &str = "n ";
pub const VALUE: &str = "v ";

/// Where a sequence starts, and what is added to its values to make them natural numbers: see [`Graph`].
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Placement {
    pub offset: i64,
    pub slope: i64,
    pub shift: i64,
}

/// An automaton for the tracks of a [`Graph`].
#[derive(Debug, Clone)]
pub enum Candidate {
    Word(WordAutomaton),
    Pairs(Acceptor),
}

impl Placement {
    pub fn origin(&self) -> i64 {
        self.offset.min(0)
    }

    fn graph(&self, sequence: &str) -> Graph {
        let relation = relation_name(sequence);
        Graph { relation, origin: self.origin(), slope: self.slope, shift: self.shift, bound: None }
    }

    fn covers(&self, first_track: &Affine) -> Formula {
        at_least(first_track, self.offset.max(0))
    }

    fn meaning(&self, sequence: &str) -> String {
        let index = if self.origin() == 0 { "n".to_owned() } else { format!("n{}", self.origin()) };
        let slope = if self.slope == 0 { String::new() } else { format!(" + {}*n", self.slope) };
        let shift = if self.shift == 0 { String::new() } else { format!(" + {}", self.shift) };
        format!("${}(n,v) says v = {sequence}({index}){slope}{shift}", relation_name(sequence))
    }
}

/// The variables of a graph's two tracks, and the same as forms.
pub fn tracks() -> ([Variable; 2], [Affine; 2]) {
    let names = ["n", "v"].map(Variable::from);
    (names.clone(), names.map(|name| Affine::variable(&name)))
}

/// Makes [`INDEX`] and [`VALUE`] stand for what the tracks of the graph say.
pub fn bind_tracks(translator: &mut Translator, graph: &Graph) {
    let [n, v] = ["n", "v"].map(|name| Affine::variable(&translator.fresh(name)));
    translator.bind(INDEX, graph.index(&n));
    translator.bind(VALUE, graph.value(&n, &v));
}

impl Proof<'_> {
    /// Takes a guess for the sequence, and checks that it is a total function. Its definition remains to be checked.
    pub fn assume(&mut self, sequence: &str, placement: Placement, guess: &Candidate) -> Result<(), Obstacle> {
        let why =
            format!("The automaton in the file is a guess. It is to be shown that {}.", placement.meaning(sequence));
        self.read_function(sequence, placement, guess, "guess", &why)
    }

    /// Takes an automaton as the definition of the sequence.
    pub fn adopt(&mut self, sequence: &str, placement: Placement, given: &Candidate) -> Result<(), Obstacle> {
        let why = format!("The automaton in the file is the definition: {}.", placement.meaning(sequence));
        self.read_function(sequence, placement, given, "given", &why)
    }

    fn read_function(
        &mut self,
        sequence: &str,
        placement: Placement,
        automaton: &Candidate,
        role: &str,
        why: &str,
    ) -> Result<(), Obstacle> {
        let (graph, (names, [n, v])) = (placement.graph(sequence), tracks());
        let (file, track) = (format!("{}_{role}", graph.relation), Track::Number(self.lemma.system.clone()));
        let read = match automaton {
            Candidate::Word(automaton) => {
                self.load(&file, Loaded::Word(Arc::new(Word { tracks: vec![track], automaton: automaton.clone() })))?;
                Formula::letter(&file, &n, &v)
            }
            Candidate::Pairs(pairs) => {
                self.load(&file, Loaded::Relation(Arc::new(Relation::new(vec![track; 2], pairs.clone()))))?;
                // The comparison drops strings that are no representations.
                Formula::call(&file, &[&n, &v]).and(at_least(&v, 0))
            }
        };
        self.define(&graph.relation, why, &[&names[0], &names[1]], &read.and(placement.covers(&n)))?;
        self.check_total(&graph, placement)?;
        let other_name = Variable::from("w");
        let w = Affine::variable(&other_name);
        let two_values = Formula::call(&graph.relation, &[&n, &v]).and(Formula::call(&graph.relation, &[&n, &w]));
        let [n_name, v_name] = names;
        let same = Formula::compare(&v, Comparison::Equal, &w);
        self.check("No index has two values.", &[n_name, v_name, other_name], two_values, same)?;
        self.record(sequence, graph)
    }

    /// Builds the graph from a condition on [`INDEX`] and [`VALUE`] that at most one value meets at each index.
    pub(super) fn construct(&mut self, sequence: &str, placement: Placement, law: &Condition) -> Result<(), Obstacle> {
        let (graph, (names, [n, _])) = (placement.graph(sequence), tracks());
        let mut translator = Translator::new(self);
        bind_tracks(&mut translator, &graph);
        let formula = translator.has_truth(law, true)?.and(placement.covers(&n));
        let why = format!("The definition as a formula: {}.", placement.meaning(sequence));
        self.define(&graph.relation, &why, &[&names[0], &names[1]], &formula)?;
        self.check_total(&graph, placement)?;
        self.record(sequence, graph)
    }

    fn check_total(&mut self, graph: &Graph, placement: Placement) -> Result<(), Obstacle> {
        let ([n_name, v_name], [n, v]) = tracks();
        let has_value = Formula::call(&graph.relation, &[&n, &v]).exists(&[v_name]);
        self.check("Every index has a value.", &[n_name], placement.covers(&n), has_value)
    }

    fn record(&mut self, sequence: &str, graph: Graph) -> Result<(), Obstacle> {
        let pairs = self.lemma.relation(&graph.relation).map(|relation| &relation.acceptor);
        let word = pairs.map(|pairs| as_word(&self.lemma.system, pairs)).transpose()?.flatten();
        let bound = word.and_then(|word| word.states().map(|state| word.output(state)).max()?.try_into().ok());
        self.lemma.graphs.push((sequence.to_owned(), Graph { bound, ..graph }));
        Ok(())
    }
}
