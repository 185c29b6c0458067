//! What can go wrong in compiling a formula.

use super::Variable;
use crate::numeration::NumerationError;
use crate::support::limits::LimitReached;

#[derive(Debug, Clone, thiserror::Error)]
pub enum LogicError {
    #[error("{0}")]
    Limit(#[from] LimitReached),
    #[error("{0}")]
    Numeration(#[source] NumerationError),
    #[error("{0} is read with two different sets of digits; give each use the same number system")]
    DigitSets(Variable),
    #[error("an automaton with {tracks} tracks is given {arguments} arguments; give it one for each track")]
    Arity { tracks: usize, arguments: usize },
    #[error("`I` with other free variables needs numbers that are all msd or all lsd; annotate the variables")]
    UnpaddedInfinity,
}

impl From<NumerationError> for LogicError {
    fn from(error: NumerationError) -> Self {
        match error {
            NumerationError::Limit(limit) => Self::Limit(limit),
            other => Self::Numeration(other),
        }
    }
}
