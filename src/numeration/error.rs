//! What can go wrong with a numeration system.

use crate::support::limits::LimitReached;

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NumerationError {
    #[error(
        "there is no numeration system `{0}`; use msd_ or lsd_ followed by a base, neg_ and a base, fib, neg_fib, \
         pell, trib, nara, or the name of a custom base"
    )]
    Unknown(String),
    #[error("`{name}` is no numeration system: {reason}")]
    BadDefinition { name: String, reason: String },
    #[error("{value} is negative, and {system} has only natural numbers; use a negative base such as msd_neg_2")]
    Negative { system: String, value: String },
    #[error("the digits {digits} are not a representation in {system}")]
    Invalid { system: String, digits: String },
    #[error("the adder of {system} is wrong, or its numbers are not in radix order: {law} fails")]
    WrongAdder { system: String, law: &'static str },
    #[error("{system} has no {what}")]
    Unsupported { system: String, what: &'static str },
    #[error("{0}")]
    Limit(#[from] LimitReached),
}
