//! Exact arithmetic in Z[β], where β² = aβ + 1 and so 1/β = β - a.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Sub};

use dashu::base::{SquareRoot, UnsignedAbs};
use dashu::integer::IBig;

use super::Beta;

/// The number `whole + betas·β`.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub struct Element {
    pub whole: IBig,
    pub betas: IBig,
}

impl Element {
    pub fn new(whole: impl Into<IBig>, betas: impl Into<IBig>) -> Self {
        Self { whole: whole.into(), betas: betas.into() }
    }

    pub fn is_zero(&self) -> bool {
        self.whole.is_zero() && self.betas.is_zero()
    }
}

impl Add<&Element> for Element {
    type Output = Self;

    fn add(self, other: &Self) -> Self {
        Self::new(self.whole + &other.whole, self.betas + &other.betas)
    }
}

impl Sub<&Element> for Element {
    type Output = Self;

    fn sub(self, other: &Self) -> Self {
        Self::new(self.whole - &other.whole, self.betas - &other.betas)
    }
}

impl Mul<i32> for &Element {
    type Output = Element;

    fn mul(self, factor: i32) -> Element {
        Element::new(&self.whole * factor, &self.betas * factor)
    }
}

impl Beta {
    /// `x·β^exponent`.
    pub(super) fn shifted(self, x: &Element, exponent: i32) -> Element {
        (0..exponent.abs()).fold(x.clone(), |Element { whole, betas }, _| {
            if exponent > 0 {
                let next = whole + &betas * self.a;
                Element::new(betas, next)
            } else {
                Element::new(betas - &whole * self.a, whole)
            }
        })
    }

    /// The image of `x` under β -> -1/β.
    pub(super) fn conjugate(self, x: &Element) -> Element {
        Element::new(&x.whole + &x.betas * self.a, -&x.betas)
    }

    pub(super) fn compare(self, x: &Element, y: &Element) -> Ordering {
        // Twice the difference is rational + surd·√D.
        let surd = &x.betas - &y.betas;
        let rational: IBig = (&x.whole - &y.whole) * 2 + &surd * self.a;
        let (rational_sign, surd_sign) = (rational.cmp(&IBig::ZERO), surd.cmp(&IBig::ZERO));
        if rational_sign == surd_sign || rational.sqr() > surd.sqr() * self.discriminant() {
            rational_sign
        } else {
            surd_sign
        }
    }

    pub(super) fn floor(self, x: &Element) -> IBig {
        let root = IBig::from(((&x.betas).unsigned_abs().sqr() * self.discriminant()).sqrt());
        let surd = if x.betas < IBig::ZERO { -root - 1 } else { root };
        let twice: IBig = &x.betas * self.a + surd;
        &x.whole + (twice >> 1)
    }

    fn discriminant(self) -> u32 {
        self.a.unsigned_abs().pow(2) + 4
    }
}
