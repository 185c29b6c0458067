//! Comparisons, and linear constraints in normal form.

use std::cmp::Ordering;

use dashu::base::{DivRemEuclid, Gcd, UnsignedAbs};
use dashu::integer::{IBig, UBig};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Comparison {
    Equal,
    NotEqual,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

impl Comparison {
    /// Whether it holds when the left side compares with the right as given.
    pub fn holds(self, ordering: Ordering) -> bool {
        match self {
            Self::Equal => ordering.is_eq(),
            Self::NotEqual => ordering.is_ne(),
            Self::Less => ordering.is_lt(),
            Self::AtMost => ordering.is_le(),
            Self::Greater => ordering.is_gt(),
            Self::AtLeast => ordering.is_ge(),
        }
    }

    pub fn negated(self) -> Self {
        match self {
            Self::Equal => Self::NotEqual,
            Self::NotEqual => Self::Equal,
            Self::Less => Self::AtLeast,
            Self::AtMost => Self::Greater,
            Self::Greater => Self::AtMost,
            Self::AtLeast => Self::Less,
        }
    }

    /// The comparison that says the same with its sides exchanged.
    pub fn flipped(self) -> Self {
        match self {
            Self::Equal | Self::NotEqual => self,
            Self::Less => Self::Greater,
            Self::AtMost => Self::AtLeast,
            Self::Greater => Self::Less,
            Self::AtLeast => Self::AtMost,
        }
    }
}

/// `Σ coefficient·x ⋈ constant` with coprime coefficients, where `⋈` is `=`, `≠` or `≤`.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(super) struct Linear {
    pub coefficients: Vec<IBig>,
    pub comparison: Comparison,
    pub constant: IBig,
}

impl Linear {
    pub fn new(coefficients: &[IBig], comparison: Comparison, constant: &IBig) -> Self {
        let nonzero = || coefficients.iter().filter(|coefficient| !coefficient.is_zero());
        let divisor = nonzero().fold(UBig::ZERO, |divisor, coefficient| divisor.gcd(coefficient.unsigned_abs()));
        let divisor = IBig::from(divisor.max(UBig::ONE));
        let leads_negative = nonzero().next().is_some_and(|first| *first < IBig::ZERO);
        let (mut sign, comparison, bound) = match comparison {
            Comparison::Equal | Comparison::NotEqual if leads_negative => (-1, comparison, -constant),
            Comparison::Equal | Comparison::NotEqual | Comparison::AtMost => (1, comparison, constant.clone()),
            Comparison::Less => (1, Comparison::AtMost, constant - 1),
            Comparison::AtLeast => (-1, Comparison::AtMost, -constant),
            Comparison::Greater => (-1, Comparison::AtMost, -constant - 1),
        };
        let (mut constant, remainder) = bound.div_rem_euclid(&divisor);
        if comparison != Comparison::AtMost && !remainder.is_zero() {
            // The sides are never equal, as in 0 = 1.
            (sign, constant) = (0, IBig::ONE);
        }
        let coefficients = coefficients.iter().map(|coefficient| coefficient / &divisor * sign).collect();
        Self { coefficients, comparison, constant }
    }
}
