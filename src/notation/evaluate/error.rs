//! Why a value could not be computed.

use dashu::integer::IBig;

use crate::notation::OutsideError;
use crate::support::limits::LimitReached;

#[derive(Debug, thiserror::Error)]
pub enum EvalError {
    #[error("`{0}` is not defined, and the catalogue has no such sequence; define it, as in `{0}(n) = ...`")]
    UnknownSequence(String),
    #[error("`{0}` has no value")]
    UnknownVariable(String),
    #[error(
        "{name}({index}) is needed, but {name} begins at {name}({offset}); give more values, or a lower bound for the variable"
    )]
    BeforeOffset { name: String, index: IBig, offset: i64 },
    /// A rule asks for the term that it defines, or for a later one.
    #[error("{name}({index}) is needed before it is known; a recurrence may use only earlier terms")]
    Forward { name: String, index: IBig },
    /// The sequence has ended, or has a gap.
    #[error("{name}({index}) is not defined; give its value, or a rule that covers it")]
    Undefined { name: String, index: IBig },
    /// A division by zero, a fraction for an index, and the like.
    #[error("{0}")]
    Invalid(String),
    /// The value may exist, but only a proof can give it.
    #[error("{0}")]
    NotDirect(&'static str),
    /// `place` is the term whose rule failed, as `a(7)`.
    #[error("in {place}: {cause}")]
    Within {
        place: String,
        #[source]
        cause: Box<EvalError>,
    },
    #[error("{0}")]
    Outside(OutsideError),
    #[error("{0}")]
    Limit(#[from] LimitReached),
}

/// Boxed, so that results stay small in the inner loop.
pub(super) type Outcome<T> = Result<T, Box<EvalError>>;

impl EvalError {
    /// The error without the place where it arose.
    pub fn cause(&self) -> &Self {
        match self {
            Self::Within { cause, .. } => cause,
            other => other,
        }
    }

    pub fn limit(&self) -> Option<LimitReached> {
        match self.cause() {
            Self::Limit(limit) => Some(*limit),
            _ => None,
        }
    }
}

impl From<LimitReached> for Box<EvalError> {
    fn from(limit: LimitReached) -> Self {
        Box::new(limit.into())
    }
}

pub(super) fn invalid<T>(message: impl Into<String>) -> Outcome<T> {
    Err(Box::new(EvalError::Invalid(message.into())))
}

pub(super) fn too_many<T>(what: &'static str, limit: usize) -> Outcome<T> {
    Err(LimitReached::Size { what, limit: limit as u64 }.into())
}

pub(super) fn from_outside(error: OutsideError) -> Box<EvalError> {
    Box::new(LimitReached::behind(&*error).map_or(EvalError::Outside(error), EvalError::Limit))
}
