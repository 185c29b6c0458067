//! Claims about digit strings, which the notation cannot state: patterns, digit positions, sizes of automata, and
//! formulas in Walnut's language.

mod family;
mod formula;
mod numbers;
mod pattern;
mod positions;
mod size;
mod statement;
#[cfg(test)]
mod tests;
mod thin;

use dashu::integer::IBig;

pub use formula::settle_predicate;
pub use numbers::{parse_base, parse_element};
pub use statement::DigitClaim;
pub use thin::{Shape, shapes};

use super::{Library, Options, ProveError, Status, Verdict};
use crate::linear::LinearError;
use crate::logic::LogicError;
use crate::notation::{Definitions, EvalError, NotationError, OutsideError};
use crate::numeration::NumerationError;
use crate::numeration::beta::BetaError;
use crate::sequence::SequenceError;
use crate::support::limits::LimitReached;
use crate::support::text::Place;
use crate::walnut::{Session, WalnutError};
use statement::Statement;

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum DigitsError {
    #[error("{place}: {message}\n{}", place.excerpt())]
    Syntax { place: Place, message: String },
    #[error("{0}")]
    Invalid(String),
    #[error("{0}")]
    Other(#[source] OutsideError),
}

macro_rules! pass_on {
    ($($error:ty),*) => {$(
        impl From<$error> for DigitsError {
            fn from(error: $error) -> Self {
                Self::Other(error.into())
            }
        }
    )*};
}

pass_on!(BetaError, EvalError, LimitReached, LinearError, LogicError, NotationError, NumerationError);
pass_on!(OutsideError, ProveError, SequenceError, WalnutError);

/// What the names in a claim mean.
pub struct Scope<'a> {
    pub session: &'a Session,
    pub definitions: &'a Definitions,
    pub library: &'a dyn Library,
    pub options: &'a Options,
}

impl DigitClaim {
    /// Proved if every statement is. Otherwise the verdict of the first that is refuted, or else of the first left open.
    pub fn settle(&self, scope: &Scope) -> Result<Verdict, DigitsError> {
        let mut verdicts = Vec::new();
        for statement in &self.statements {
            let verdict = match statement {
                Statement::Pattern(claim) => claim.settle(scope)?,
                Statement::Position(claim) => claim.settle(scope)?,
                Statement::Size(claim) => claim.settle(scope)?,
            };
            if verdict.status == Status::Refuted {
                return Ok(verdict);
            }
            verdicts.push(verdict);
        }
        if let Some(open) = verdicts.iter().find(|verdict| verdict.status != Status::Proved) {
            return Ok(open.clone());
        }
        let joined = verdicts.into_iter().reduce(|mut all, next| {
            all.steps.extend(next.steps);
            if !all.reason.contains(&next.reason) {
                all.reason = format!("{}; {}", all.reason, next.reason);
            }
            all
        });
        joined.ok_or_else(|| DigitsError::Invalid("the claim is empty; state something".to_owned()))
    }
}

/// Digits side by side, with brackets around one that is no single character.
fn spelled(digits: &[i32]) -> String {
    digits.iter().map(|digit| if (0..10).contains(digit) { digit.to_string() } else { format!("[{digit}]") }).collect()
}

fn without_leading_zeros(digits: &[i32]) -> &[i32] {
    &digits[digits.iter().take_while(|&&digit| digit == 0).count()..]
}

/// `value` as a length or a position, if it is one that can be written out.
fn length(value: &IBig) -> Result<usize, LimitReached> {
    const MAX_LENGTH: usize = 20_000;
    let fitting = usize::try_from(value).ok().filter(|&length| length <= MAX_LENGTH);
    fitting.ok_or(LimitReached::Size { what: "digits in one string", limit: MAX_LENGTH as u64 })
}
