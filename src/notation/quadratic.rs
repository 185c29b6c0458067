//! Exact numbers `(a + b*sqrt(d))/c`.
//!
//! A number is kept in lowest terms, with `c > 0` and `d` square-free; `d = 1` exactly when `b = 0`. So equal numbers
//! are equal structures. Arithmetic on numbers of two different fields gives `None`.

use std::cmp::Ordering;
use std::fmt;
use std::ops::Neg;

use dashu::base::{BitTest, DivEuclid, Gcd, SquareRoot, UnsignedAbs};
use dashu::integer::{IBig, UBig};
use dashu::rational::RBig;

use crate::numeration::beta::Beta;

/// The square-free part is found by trial division up to the cube root.
const MAX_RADICAND: u64 = 1 << 56;

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Quadratic {
    a: IBig,
    b: IBig,
    c: IBig,
    d: u64,
}

impl Quadratic {
    /// `(a + b*sqrt(d))/c`, for a square-free `d` and `c != 0`.
    pub fn new(a: IBig, b: IBig, c: IBig, d: u64) -> Self {
        let (a, b, d) = if d == 1 || b.is_zero() { (a + b, IBig::ZERO, 1) } else { (a, b, d) };
        if c.is_one() {
            return Self { a, b, c, d };
        }
        let common = IBig::from(IBig::from((&a).gcd(&c)).gcd(&b)) * c.signum();
        Self { a: a / &common, b: b / &common, c: c / common, d }
    }

    pub fn phi() -> Self {
        Self::new(IBig::ONE, IBig::ONE, 2.into(), 5)
    }

    /// `None` if the number is negative, or no square and too large to factor.
    pub fn sqrt(value: &RBig) -> Option<Self> {
        let denominator = IBig::from(value.denominator().clone());
        let radicand = UBig::try_from(value.numerator() * &denominator).ok()?;
        let root = radicand.sqrt();
        if &root * &root == radicand {
            return Some(Self::new(root.into(), IBig::ZERO, denominator, 1));
        }
        let mut rest = u64::try_from(&radicand).ok().filter(|&rest| rest <= MAX_RADICAND)?;
        let (mut outside, mut inside, mut prime) = (1u64, 1, 2);
        while prime * prime * prime <= rest {
            while rest % (prime * prime) == 0 {
                (rest, outside) = (rest / (prime * prime), outside * prime);
            }
            if rest % prime == 0 {
                (rest, inside) = (rest / prime, inside * prime);
            }
            prime += 1;
        }
        // What is left has at most two prime factors.
        let root = rest.isqrt();
        let (outside, inside) = if root * root == rest { (outside * root, inside) } else { (outside, inside * rest) };
        Some(Self::new(IBig::ZERO, outside.into(), denominator, inside))
    }

    /// `(a, b, c)`.
    pub fn parts(&self) -> (&IBig, &IBig, &IBig) {
        (&self.a, &self.b, &self.c)
    }

    /// `d`, which is 1 for a rational number.
    pub fn radicand(&self) -> u64 {
        self.d
    }

    /// `a/c`.
    pub fn rational_part(&self) -> RBig {
        RBig::from_parts_signed(self.a.clone(), self.c.clone())
    }

    /// `b/c`, the coefficient of `sqrt(d)`.
    pub fn surd_part(&self) -> RBig {
        RBig::from_parts_signed(self.b.clone(), self.c.clone())
    }

    pub fn to_rational(&self) -> Option<RBig> {
        self.b.is_zero().then(|| self.rational_part())
    }

    pub fn to_integer(&self) -> Option<IBig> {
        (self.b.is_zero() && self.c.is_one()).then(|| self.a.clone())
    }

    /// An approximation, for searching and showing only.
    pub fn to_f64(&self) -> f64 {
        self.rational_part().to_f64().value() + self.surd_part().to_f64().value() * (self.d as f64).sqrt()
    }

    pub fn is_zero(&self) -> bool {
        self.a.is_zero() && self.b.is_zero()
    }

    /// The size of the largest of `a`, `b` and `c`.
    pub fn bits(&self) -> usize {
        self.a.bit_len().max(self.b.bit_len()).max(self.c.bit_len())
    }

    /// The base of expansions that this number is, if it is the positive root of `x^2 = a*x + 1` for a small `a`.
    pub fn to_beta(&self) -> Option<Beta> {
        let trace = self.checked_sub(&self.inverse().filter(|_| self.sign().is_gt())?)?;
        Beta::with_largest_digit(trace.to_integer()?.try_into().ok()?)
    }

    pub fn conjugate(&self) -> Self {
        Self { b: -&self.b, ..self.clone() }
    }

    fn field_with(&self, other: &Self) -> Option<u64> {
        (self.d == other.d || self.d == 1 || other.d == 1).then_some(self.d.max(other.d))
    }

    pub fn checked_add(&self, other: &Self) -> Option<Self> {
        let d = self.field_with(other)?;
        let (a, b) = (&self.a * &other.c + &other.a * &self.c, &self.b * &other.c + &other.b * &self.c);
        Some(Self::new(a, b, &self.c * &other.c, d))
    }

    pub fn checked_sub(&self, other: &Self) -> Option<Self> {
        self.checked_add(&-other)
    }

    pub fn checked_mul(&self, other: &Self) -> Option<Self> {
        self.field_with(other).map(|d| self.times(other, d))
    }

    /// Also `None` for a divisor of zero.
    pub fn checked_div(&self, other: &Self) -> Option<Self> {
        self.checked_mul(&other.inverse()?)
    }

    fn times(&self, other: &Self, d: u64) -> Self {
        let a = &self.a * &other.a + &self.b * &other.b * IBig::from(d);
        Self::new(a, &self.a * &other.b + &self.b * &other.a, &self.c * &other.c, d)
    }

    pub fn inverse(&self) -> Option<Self> {
        let norm = &self.a * &self.a - &self.b * &self.b * IBig::from(self.d);
        (!norm.is_zero()).then(|| Self::new(&self.a * &self.c, -&self.b * &self.c, norm, self.d))
    }

    /// `None` for a negative power of zero. The caller bounds the size of the result.
    pub fn pow(&self, exponent: i64) -> Option<Self> {
        let base = if exponent < 0 { self.inverse()? } else { self.clone() };
        let exponent = exponent.unsigned_abs();
        let mut power = Self::from(1);
        for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
            power = power.times(&power, self.d);
            if exponent >> bit & 1 == 1 {
                power = power.times(&base, self.d);
            }
        }
        Some(power)
    }

    /// How the number compares with zero.
    pub fn sign(&self) -> Ordering {
        let (of_a, of_b) = (self.a.cmp(&IBig::ZERO), self.b.cmp(&IBig::ZERO));
        let a_decides = of_b.is_eq() || of_a == of_b || &self.a * &self.a > &self.b * &self.b * IBig::from(self.d);
        if a_decides { of_a } else { of_b }
    }

    /// Compares any two numbers, also of different fields.
    pub fn compare(&self, other: &Self) -> Ordering {
        if let Some(difference) = self.checked_sub(other) {
            return difference.sign();
        }
        // Irrationals of different fields differ, so that some multiple of them has different floors.
        let scaled = |x: &Self, bits: usize| Self::new(&x.a << bits, &x.b << bits, x.c.clone(), x.d).floor();
        let mut orders = (0..usize::BITS).map(|log| scaled(self, 1 << log).cmp(&scaled(other, 1 << log)));
        orders.find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
    }

    pub fn floor(&self) -> IBig {
        let root = IBig::from(((&self.b).unsigned_abs().sqr() * UBig::from(self.d)).sqrt());
        let surd = if self.b < IBig::ZERO { -root - IBig::ONE } else { root };
        (&self.a + surd).div_euclid(&self.c)
    }

    pub fn ceil(&self) -> IBig {
        -(-self).floor()
    }
}

impl Neg for &Quadratic {
    type Output = Quadratic;

    fn neg(self) -> Quadratic {
        Quadratic { a: -&self.a, b: -&self.b, c: self.c.clone(), d: self.d }
    }
}

impl From<IBig> for Quadratic {
    fn from(a: IBig) -> Self {
        Self { a, b: IBig::ZERO, c: IBig::ONE, d: 1 }
    }
}

impl From<i64> for Quadratic {
    fn from(value: i64) -> Self {
        IBig::from(value).into()
    }
}

impl From<RBig> for Quadratic {
    fn from(value: RBig) -> Self {
        let (a, c) = value.into_parts();
        Self { a, b: IBig::ZERO, c: c.into(), d: 1 }
    }
}

/// Prints in the notation, as `(1 + 3*sqrt(5))/2`.
impl fmt::Display for Quadratic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { a, b, c, d } = self;
        let size = b.unsigned_abs();
        let surd = if size.is_one() { format!("sqrt({d})") } else { format!("{size}*sqrt({d})") };
        let sum = match (a.cmp(&IBig::ZERO), b.cmp(&IBig::ZERO)) {
            (_, Ordering::Equal) => a.to_string(),
            (Ordering::Equal, Ordering::Greater) => surd,
            (Ordering::Equal, Ordering::Less) => format!("-{surd}"),
            (Ordering::Less, Ordering::Greater) => format!("{surd} - {}", -a),
            (_, Ordering::Greater) => format!("{a} + {surd}"),
            (_, Ordering::Less) => format!("{a} - {surd}"),
        };
        match (c.is_one(), a.is_zero() || b.is_zero()) {
            (true, _) => f.write_str(&sum),
            (false, true) => write!(f, "{sum}/{c}"),
            (false, false) => write!(f, "({sum})/{c}"),
        }
    }
}
