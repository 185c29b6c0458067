//! Expansions in a base β that is a quadratic Pisot unit, and the automata that relate them to integers.
//!
//! Every natural number has a finite expansion exactly when β² = aβ + 1 for an integer a >= 1: φ, 1+√2, and so on.
//! The digits are 0 to a. After Frougny and Sakarovitch, "Automatic conversion from Fibonacci representation to
//! representation in base φ, and a generalization" (1999).

mod expansion;
mod folded;
mod knott;
mod ring;
#[cfg(test)]
mod tests;

use std::fmt;

pub use expansion::Expansion;
pub use folded::{Folding, Subject};
pub use ring::Element;

use super::{NumerationError, Order, System};
use crate::automata::Digits;
use crate::support::limits::LimitReached;

/// The largest digit of a base. Each digit prints as one character.
pub const MAX_DIGIT: i32 = 9;

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum BetaError {
    #[error("a negative number has no expansion; give a number that is at least 0")]
    Negative,
    #[error("the number has more than {} decimal digits, the limit for an expansion", expansion::MAX_DECIMAL_DIGITS)]
    TooLarge,
    #[error("{0} are defined in base phi only; use that base")]
    OnlyPhi(&'static str),
    #[error("{0}")]
    Numeration(#[from] NumerationError),
    #[error("{0}")]
    Limit(#[from] LimitReached),
}

/// The positive root of x² = ax + 1.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Beta {
    a: i32,
}

impl Beta {
    pub const PHI: Self = Self { a: 1 };

    /// The base whose digits are 0 to `a`.
    pub fn with_largest_digit(a: i32) -> Option<Self> {
        (1..=MAX_DIGIT).contains(&a).then_some(Self { a })
    }

    pub fn largest_digit(self) -> i32 {
        self.a
    }

    pub fn digits(self) -> Digits {
        Digits::new(0..=self.a)
    }

    /// The system in which the automata read natural numbers. Its place values follow the recurrence of β.
    pub fn integers(self) -> Result<System, NumerationError> {
        match self.a {
            1 => System::named("msd_fib"),
            2 => System::named("msd_pell"),
            a => System::ostrowski(Order::Msd, &[], &[a.unsigned_abs()]),
        }
    }

    /// The ordinary base with the same digits. A digit string is a number in it, so padding does not matter.
    pub fn strings(self) -> Result<System, NumerationError> {
        System::named(&format!("msd_{}", self.a + 1))
    }

    /// Whether `lower` may stand just to the right of `higher` in a canonical expansion.
    pub fn may_follow(self, higher: i32, lower: i32) -> bool {
        higher < self.a || lower == 0
    }

    fn require_phi(self, what: &'static str) -> Result<(), BetaError> {
        if self == Self::PHI { Ok(()) } else { Err(BetaError::OnlyPhi(what)) }
    }
}

impl fmt::Display for Beta {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.a {
            1 => write!(f, "phi"),
            a if a % 2 == 0 => write!(f, "{}+sqrt({})", a / 2, a * a / 4 + 1),
            a => write!(f, "({a}+sqrt({}))/2", a * a + 4),
        }
    }
}
