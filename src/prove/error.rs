//! Why there is no verdict at all, and why one attempt at a proof ended.

use std::error::Error;
use std::sync::Arc;

use dashu::integer::IBig;

use super::Counterexample;
use crate::guess::GuessError;
use crate::linear::LinearError;
use crate::logic::LogicError;
use crate::notation::{EvalError, OutsideError};
use crate::numeration::NumerationError;
use crate::sequence::SequenceError;
use crate::support::files::FileError;
use crate::support::limits::LimitReached;
use crate::walnut::WalnutError;

#[derive(Debug, Clone, thiserror::Error)]
#[non_exhaustive]
pub enum ProveError {
    #[error("there is no sequence `{0}`; define it, or see `pinyon list` for the catalogue")]
    UnknownSequence(String),
    #[error(
        "the claim has no truth value{0}: a call is outside its domain, or a divisor is zero; narrow it with `for`"
    )]
    Undefined(String),
    #[error("{0} has negative numbers, and proofs run over the natural numbers; choose another system")]
    SignedSystem(String),
    #[error("{0}")]
    Limit(#[from] LimitReached),
    #[error("{0}")]
    Other(#[source] Arc<dyn Error + Send + Sync>),
}

#[derive(Debug, Clone, thiserror::Error)]
pub enum Obstacle {
    /// No numeration system and no further effort would help.
    #[error("{0}")]
    Unsupported(String),
    /// Another system, or more terms, may help.
    #[error("{0}")]
    NotFound(String),
    /// A sentence is false, first at these values of its variables.
    #[error("a check failed: {sentence}")]
    Fails { sentence: String, at: Vec<IBig> },
    #[error("{0}")]
    Limit(#[from] LimitReached),
    #[error("{0}")]
    BadInput(ProveError),
}

impl ProveError {
    pub(super) fn undefined(values: &[(String, IBig)]) -> Self {
        Self::Undefined(if values.is_empty() {
            String::new()
        } else {
            format!(" at {}", Counterexample(values.to_vec()))
        })
    }
}

impl Obstacle {
    pub fn not_a_set(sequence: &str) -> Self {
        Self::Unsupported(format!("{sequence} is not defined as a set"))
    }
}

impl From<ProveError> for Obstacle {
    fn from(error: ProveError) -> Self {
        match error {
            ProveError::Limit(limit) => Self::Limit(limit),
            other => Self::BadInput(other),
        }
    }
}

impl From<OutsideError> for ProveError {
    fn from(error: OutsideError) -> Self {
        LimitReached::behind(&*error).map_or_else(|| Self::Other(error.into()), Self::Limit)
    }
}

macro_rules! pass_on {
    ($($error:ty),*) => {$(
        impl From<$error> for ProveError {
            fn from(error: $error) -> Self {
                OutsideError::from(error).into()
            }
        }

        impl From<$error> for Obstacle {
            fn from(error: $error) -> Self {
                ProveError::from(error).into()
            }
        }
    )*};
}

pass_on!(EvalError, FileError, GuessError, LinearError, LogicError, NumerationError, SequenceError, WalnutError);
