//! Exact numbers that stay in machine words for as long as they fit.
//!
//! An integer that fits is always `Int`. Every fast path checks for overflow and falls back on [`Quadratic`].

use std::cmp::Ordering;
use std::rc::Rc;

use dashu::integer::IBig;

use super::error::{Outcome, invalid, too_many};
use crate::notation::{Operator, Quadratic};
use crate::support::limits;

/// About 2.5 million decimal digits.
pub const MAX_BITS: usize = 1 << 23;
/// Fractions need a greatest common divisor at every step, which takes quadratic time.
const MAX_FRACTION_BITS: usize = 1 << 19;

#[derive(Debug, Clone)]
pub enum Number {
    Int(i64),
    Surd(Surd),
    Big(Rc<Quadratic>),
}

/// `(a + b*sqrt(d))/c` with `c > 0`, not always in lowest terms. `d` is square-free, and 1 exactly when `b = 0`.
#[derive(Debug, Clone, Copy)]
pub struct Surd {
    a: i64,
    b: i64,
    c: i32,
    d: u32,
}

impl Surd {
    fn number(a: i64, b: i64, c: i32, d: u32) -> Number {
        match b {
            0 if a % i64::from(c) == 0 => Number::Int(a / i64::from(c)),
            0 => Number::Surd(Self { a, b, c, d: 1 }),
            _ => Number::Surd(Self { a, b, c, d }),
        }
    }

    fn apply(self, operator: Operator, other: Self) -> Option<Number> {
        let d = (self.d == other.d || self.d == 1 || other.d == 1).then_some(self.d.max(other.d))?;
        let mix = |x: i64, p: i64, y: i64, q: i64| x.checked_mul(p)?.checked_add(y.checked_mul(q)?);
        let (a, b, c) = match operator {
            Operator::Add | Operator::Subtract => {
                let (p, q) = if self.c == other.c { (1, 1) } else { (other.c, self.c) };
                let (c, p) = (self.c.checked_mul(p)?, i64::from(p));
                let q = if operator == Operator::Add { i64::from(q) } else { -i64::from(q) };
                (mix(self.a, p, other.a, q)?, mix(self.b, p, other.b, q)?, c)
            }
            Operator::Multiply => {
                let a = mix(self.a, other.a, self.b, other.b.checked_mul(d.into())?)?;
                (a, mix(self.a, other.b, self.b, other.a)?, self.c.checked_mul(other.c)?)
            }
            Operator::Divide => return self.apply(Operator::Multiply, other.inverse()?),
            Operator::Modulo | Operator::Power => return None,
        };
        Some(Self::number(a, b, c, d))
    }

    fn inverse(self) -> Option<Self> {
        let Self { a, b, c, d } = self;
        let (a, b, norm) = match b {
            0 => (1, 0, a),
            _ => (a, b.checked_neg()?, a.checked_mul(a)?.checked_sub(b.checked_mul(b)?.checked_mul(d.into())?)?),
        };
        let factor = i64::from(c) * norm.signum();
        let c = i32::try_from(norm.checked_abs()?).ok().filter(|&c| c > 0)?;
        Some(Self { a: a.checked_mul(factor)?, b: b.checked_mul(factor)?, c, d })
    }

    fn floor(self) -> Option<i64> {
        let square = u128::from(self.b.unsigned_abs()).pow(2).checked_mul(self.d.into())?;
        let root = u64::try_from(square).map_or_else(|_| square.isqrt(), |small| small.isqrt().into());
        let root = i64::try_from(root).ok()?;
        Some(self.a.checked_add(if self.b < 0 { -root - 1 } else { root })?.div_euclid(self.c.into()))
    }
}

impl Number {
    fn surd(&self) -> Option<Surd> {
        match *self {
            Self::Int(a) => Some(Surd { a, b: 0, c: 1, d: 1 }),
            Self::Surd(surd) => Some(surd),
            Self::Big(_) => None,
        }
    }

    pub fn exact(&self) -> Quadratic {
        match self {
            Self::Int(value) => (*value).into(),
            Self::Surd(Surd { a, b, c, d }) => Quadratic::new((*a).into(), (*b).into(), (*c).into(), (*d).into()),
            Self::Big(value) => value.as_ref().clone(),
        }
    }

    /// `role` completes "... must be an integer".
    pub fn integer(&self, role: &str) -> Outcome<IBig> {
        let integer = if let Self::Int(value) = self { Some((*value).into()) } else { self.exact().to_integer() };
        integer
            .map_or_else(|| invalid(format!("{role} must be an integer, but is {:.60}", self.exact().to_string())), Ok)
    }

    #[inline]
    pub fn apply(&self, operator: Operator, other: &Self) -> Outcome<Self> {
        if let (&Self::Int(x), &Self::Int(y)) = (self, other) {
            let quick = match operator {
                Operator::Add => x.checked_add(y),
                Operator::Subtract => x.checked_sub(y),
                Operator::Multiply => x.checked_mul(y),
                Operator::Modulo if y > 0 => Some(x.rem_euclid(y)),
                Operator::Power => u32::try_from(y).ok().and_then(|y| x.checked_pow(y)),
                Operator::Modulo | Operator::Divide => None,
            };
            if let Some(value) = quick {
                return Ok(Self::Int(value));
            }
        }
        self.apply_in_field(operator, other)
    }

    fn apply_in_field(&self, operator: Operator, other: &Self) -> Outcome<Self> {
        if let Some(number) = self.surd().zip(other.surd()).and_then(|(x, y)| x.apply(operator, y)) {
            return Ok(number);
        }
        let (x, y) = (self.exact(), other.exact());
        let is_whole = |it: &Quadratic| *it.parts().2 <= 2.into();
        let limit = if is_whole(&x) && is_whole(&y) { MAX_BITS } else { MAX_FRACTION_BITS };
        if x.bits().max(y.bits()) > limit {
            return too_many("bits in a number", limit);
        } else if x.bits() > 4096 {
            limits::check()?;
        }
        let result = match operator {
            Operator::Add => x.checked_add(&y),
            Operator::Subtract => x.checked_sub(&y),
            Operator::Multiply => x.checked_mul(&y),
            Operator::Divide | Operator::Modulo if y.is_zero() => return invalid("division by zero"),
            Operator::Divide => x.checked_div(&y),
            Operator::Modulo => match (x.to_integer(), y.to_integer()) {
                (Some(x), Some(y)) => Some((((x % &y) + &y) % y).into()),
                _ => x.checked_div(&y).and_then(|ratio| x.checked_sub(&y.checked_mul(&ratio.floor().into())?)),
            },
            Operator::Power => return power(&x, &y, limit),
        };
        result.map(Self::from).map_or_else(
            || {
                invalid(format!(
                    "sqrt({}) and sqrt({}) meet in one number; keep to one quadratic field",
                    x.radicand(),
                    y.radicand()
                ))
            },
            Ok,
        )
    }

    pub fn negated(&self) -> Outcome<Self> {
        Self::Int(0).apply(Operator::Subtract, self)
    }

    #[inline]
    pub fn floor(&self) -> Self {
        match self {
            Self::Int(value) => Self::Int(*value),
            _ => self.surd().and_then(Surd::floor).map_or_else(|| self.exact().floor().into(), Self::Int),
        }
    }

    pub fn ceil(&self) -> Outcome<Self> {
        self.negated()?.floor().negated()
    }

    #[inline]
    pub fn compare(&self, other: &Self) -> Ordering {
        if let (Self::Int(x), Self::Int(y)) = (self, other) {
            return x.cmp(y);
        }
        let quick = self.surd().zip(other.surd()).and_then(|(x, y)| match x.apply(Operator::Subtract, y)? {
            Self::Int(difference) => Some(difference.cmp(&0)),
            // What is no integer is not zero.
            difference => Some(if difference.surd()?.floor()? < 0 { Ordering::Less } else { Ordering::Greater }),
        });
        quick.unwrap_or_else(|| self.exact().compare(&other.exact()))
    }

    /// The size, for choosing how far to search.
    pub fn magnitude(&self) -> i64 {
        if let Self::Int(value) = self.floor() { value.saturating_abs() } else { i64::MAX }
    }
}

fn power(base: &Quadratic, exponent: &Quadratic, limit: usize) -> Outcome<Number> {
    let Some(mut exponent) = exponent.to_integer() else {
        return invalid("an exponent must be an integer; write a square root as `sqrt(x)`");
    };
    if base.to_integer().is_some_and(|base| base >= IBig::NEG_ONE && base <= IBig::ONE) && !exponent.is_zero() {
        exponent = exponent.signum() * (IBig::from(2) - (&exponent & IBig::ONE));
    }
    let limit = if exponent < IBig::ZERO { MAX_FRACTION_BITS } else { limit };
    let bits_a_step = (base.bits() + base.radicand().ilog2() as usize / 2).max(1);
    match i64::try_from(&exponent).ok().filter(|it| it.unsigned_abs() <= (limit / bits_a_step) as u64) {
        Some(exponent) => base.pow(exponent).map_or_else(|| invalid("division by zero"), |power| Ok(power.into())),
        None => too_many("bits in a number", limit),
    }
}

impl From<Quadratic> for Number {
    fn from(value: Quadratic) -> Self {
        let (a, b, c) = value.parts();
        match (a.try_into(), b.try_into(), c.try_into(), value.radicand().try_into()) {
            (Ok(a), Ok(b), Ok(c), Ok(d)) => Surd::number(a, b, c, d),
            _ => Self::Big(Rc::new(value)),
        }
    }
}

impl From<IBig> for Number {
    fn from(value: IBig) -> Self {
        i64::try_from(&value).map_or_else(|_| Self::Big(Rc::new(value.into())), Self::Int)
    }
}
