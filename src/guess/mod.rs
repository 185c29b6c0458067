//! Automata and linear representations from terms.
//!
//! Everything here only searches. A guess is a total function that ignores padding and fits the terms that it
//! reports, and nothing more is known of it.

mod bare;
mod hankel;
mod hypothesis;
mod modular;
mod pairs;
mod residuals;
mod rivals;
mod search;
#[cfg(test)]
mod tests;
mod tree;

pub use bare::{Standard, from_terms, from_terms_by};
pub use pairs::pairs_of;
pub use rivals::recurrence_order;
pub use search::{Effort, Guesser, Oracle};

use crate::linear::LinearError;
use crate::numeration::{NumerationError, System};
use crate::sequence::{Form, SequenceError};
use crate::support::limits::LimitReached;

/// The systems to try when nothing points to one, the likeliest first.
const TRIAL_SYSTEMS: [&str; 16] = [
    "2",
    "fib",
    "3",
    "pell",
    "trib",
    "nara",
    "kim",
    "5",
    "10",
    "6",
    "7",
    "ost_per_1_2",
    "ost_per_3",
    "pisot4",
    "tetra",
    "rec_1_0_0_1_from_1_2_3_4",
];

pub fn trial_systems() -> Vec<System> {
    TRIAL_SYSTEMS.iter().filter_map(|name| System::named(name).ok()).collect()
}

/// What to look for, the most useful first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Class {
    Automatic,
    Synchronized,
    Regular,
}

impl Class {
    pub const ALL: [Self; 3] = [Self::Automatic, Self::Synchronized, Self::Regular];
}

#[derive(Debug, Clone)]
pub struct Guess {
    pub form: Form,
    /// How many terms it fits: from index 0 for an oracle, else from the offset.
    pub terms: usize,
    /// How many of those, the last ones, played no part in making it.
    pub held_back: usize,
}

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum GuessError {
    #[error("guessing needs a system of the natural numbers, and {0} has negative ones; try msd_2 or msd_fib")]
    Signed(String),
    #[error("{0}")]
    Sequence(#[from] SequenceError),
    #[error("{0}")]
    Linear(#[from] LinearError),
    #[error("{0}")]
    Numeration(#[from] NumerationError),
    #[error("{0}")]
    Limit(#[from] LimitReached),
}
