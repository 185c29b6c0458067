//! The meaning of one track of an automaton.

use super::System;
use crate::automata::Digits;

/// What one track of an automaton reads: numbers, or strings with no validity and no padding.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Track {
    Number(System),
    Plain(Digits),
}

impl Track {
    pub fn digits(&self) -> &Digits {
        match self {
            Self::Number(system) => system.digits(),
            Self::Plain(digits) => digits,
        }
    }

    pub fn system(&self) -> Option<&System> {
        match self {
            Self::Number(system) => Some(system),
            Self::Plain(_) => None,
        }
    }
}
