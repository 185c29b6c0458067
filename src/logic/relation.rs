//! Automata whose tracks have a meaning.

use super::Variable;
use crate::automata::{Acceptor, StateId, WordAutomaton};
use crate::numeration::Track;

/// A set of tuples. With no tracks it is TRUE or FALSE.
#[derive(Debug, Clone)]
pub struct Relation {
    pub tracks: Vec<Track>,
    pub acceptor: Acceptor,
}

/// A function from tuples to a finite set of integers.
#[derive(Debug, Clone)]
pub struct Word {
    pub tracks: Vec<Track>,
    pub automaton: WordAutomaton,
}

/// A relation with a name for each track, in ascending order.
#[derive(Debug, Clone)]
pub struct Predicate {
    pub variables: Vec<Variable>,
    pub relation: Relation,
}

impl Relation {
    pub fn new(tracks: Vec<Track>, acceptor: Acceptor) -> Self {
        debug_assert!(tracks.iter().map(Track::digits).eq(acceptor.alphabets()));
        Self { tracks, acceptor }
    }

    pub fn constant(truth: bool) -> Self {
        Self::new(Vec::new(), if truth { Acceptor::universal(Vec::new()) } else { Acceptor::empty(Vec::new()) })
    }

    pub fn truth(&self) -> Option<bool> {
        self.tracks.is_empty().then(|| self.acceptor.output(StateId::START))
    }
}

impl Predicate {
    pub fn constant(truth: bool) -> Self {
        Self { variables: Vec::new(), relation: Relation::constant(truth) }
    }
}
