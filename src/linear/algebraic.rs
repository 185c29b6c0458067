//! Real algebraic numbers, exactly.
//!
//! Invariant: the polynomial is monic and irreducible, and has one root in the closed interval. A rational number has
//! an interval of one point, so the ends of any other are not roots. Roots are counted by Sturm's theorem.

use std::cmp::Ordering;
use std::fmt;

use dashu::base::{Abs, Signed};
use dashu::integer::IBig;
use dashu::rational::RBig;

use super::{Polynomial, Vector};
use crate::support::limits::{self, LimitReached};

/// The largest product of the degrees of two numbers that are added or multiplied.
const MAX_DEGREE: usize = 128;

/// After this many squarings, moduli that differ by half a percent are told apart.
const ROOT_SQUARINGS: usize = 11;

type Interval = (RBig, RBig);

#[derive(Debug, Clone)]
pub struct Algebraic {
    minimal: Polynomial,
    low: RBig,
    high: RBig,
}

impl From<RBig> for Algebraic {
    fn from(value: RBig) -> Self {
        Self { minimal: Polynomial::new([-&value, RBig::ONE]), low: value.clone(), high: value }
    }
}

impl Algebraic {
    /// The distinct real roots of a polynomial, in ascending order.
    pub fn roots(polynomial: &Polynomial) -> Result<Vec<Self>, LimitReached> {
        let mut roots = Vec::new();
        for (factor, _) in polynomial.factors()? {
            if factor.degree() == 1 {
                roots.push(Self::from(-&factor.coefficients()[0]));
                continue;
            }
            let chain = sturm_chain(&factor)?;
            let bound = factor.coefficients().iter().fold(RBig::ZERO, |sum, term| sum + term.clone().abs());
            let mut pending = vec![(-&bound, bound)];
            while let Some((low, high)) = pending.pop() {
                limits::check()?;
                let middle = (&low + &high) / RBig::from(2);
                match sign_changes(&chain, &low) - sign_changes(&chain, &high) {
                    0 => {}
                    1 => roots.push(Self { minimal: factor.clone(), low, high }),
                    _ => pending.extend([(low, middle.clone()), (middle, high)]),
                }
            }
        }
        loop {
            roots.sort_by(|left, right| left.low.cmp(&right.low));
            if roots.windows(2).all(|pair| pair[0].high < pair[1].low) {
                return Ok(roots);
            }
            limits::check()?;
            roots.iter_mut().for_each(Self::narrow);
        }
    }

    /// The positive root that is larger than the modulus of every other root, if that can be shown.
    pub fn dominant_root(polynomial: &Polynomial) -> Result<Option<Self>, LimitReached> {
        let mut squared = polynomial.squarefree()?;
        for _ in 0..ROOT_SQUARINGS {
            limits::check()?;
            if has_one_outer_root(&squared) {
                // A root that stands alone is real, so it is the first or the last.
                let roots = Self::roots(polynomial)?;
                let (Some(least), Some(largest)) = (roots.first(), roots.last()) else { return Ok(None) };
                return Ok(largest.compare(&least.negated())?.is_gt().then(|| largest.clone()));
            }
            // Graeffe's step: p(x)·p(-x) is a polynomial in x² with the squares of the roots.
            let even = squared.times(&squared.with_roots_scaled(&RBig::NEG_ONE));
            squared = Polynomial::new(even.coefficients().iter().step_by(2).cloned());
        }
        Ok(None)
    }

    pub fn minimal(&self) -> &Polynomial {
        &self.minimal
    }

    fn interval(&self) -> Interval {
        (self.low.clone(), self.high.clone())
    }

    pub fn to_rational(&self) -> Option<&RBig> {
        (self.minimal.degree() == 1).then_some(&self.low)
    }

    pub fn negated(&self) -> Self {
        Self { minimal: self.minimal.with_roots_scaled(&RBig::NEG_ONE), low: -&self.high, high: -&self.low }
    }

    /// `None` for 0.
    pub fn reciprocal(&self) -> Option<Self> {
        let Self { minimal, low, high } = self.away_from_zero();
        let minimal = Polynomial::new(minimal.coefficients().iter().rev().cloned()).monic();
        (!low.is_zero()).then(|| Self { minimal, low: RBig::ONE / high, high: RBig::ONE / low })
    }

    pub fn plus(&self, other: &Self) -> Result<Self, LimitReached> {
        let step = |vector: &Vector| self.times_first(vector).plus(&RBig::ONE, &self.times_second(other, vector));
        self.combined(other, step, |left, right| (left.0 + right.0, left.1 + right.1))
    }

    pub fn times(&self, other: &Self) -> Result<Self, LimitReached> {
        self.combined(other, |vector| self.times_second(other, &self.times_first(vector)), interval_product)
    }

    /// The value of a polynomial at this number.
    pub fn image(&self, polynomial: &Polynomial) -> Result<Self, LimitReached> {
        let mut number = self.clone();
        Self::select(&self.minimal.of_element(polynomial)?, || {
            number.narrow();
            polynomial.coefficients().iter().rev().fold(Interval::default(), |sum, term| {
                let (low, high) = interval_product(sum, number.interval());
                (low + term, high + term)
            })
        })
    }

    pub fn compare(&self, other: &Self) -> Result<Ordering, LimitReached> {
        let (mut left, mut right) = (self.clone(), other.clone());
        // Equal numbers have one polynomial, and it changes sign on the overlap of their intervals.
        let (low, high) = ((&left.low).max(&right.low), (&left.high).min(&right.high));
        if left.minimal == right.minimal
            && low <= high
            && left.minimal.value(low) * left.minimal.value(high) <= RBig::ZERO
        {
            return Ok(Ordering::Equal);
        }
        while left.low <= right.high && right.low <= left.high {
            limits::check()?;
            left.narrow();
            right.narrow();
        }
        Ok(left.low.cmp(&right.low))
    }

    /// The number cut off after so many decimals, all of which are certain.
    pub fn decimals(&self, places: usize) -> String {
        let unit = RBig::from(IBig::from(10).pow(places));
        let mut number = self.away_from_zero();
        while (&number.low * &unit).trunc() != (&number.high * &unit).trunc() {
            number.narrow();
        }
        let digits = format!("{:0>width$}", (&number.low * &unit).trunc().abs().to_string(), width = places + 1);
        let (whole, fraction) = digits.split_at(digits.len() - places);
        format!("{}{whole}.{fraction}", if number.low.is_negative() { "-" } else { "" })
    }

    fn narrow(&mut self) {
        let middle = (&self.low + &self.high) / RBig::from(2);
        let same_side = self.minimal.value(&middle).is_negative() == self.minimal.value(&self.low).is_negative();
        *(if same_side { &mut self.low } else { &mut self.high }) = middle;
    }

    fn away_from_zero(&self) -> Self {
        let mut number = self.clone();
        while number.low != number.high && &number.low * &number.high <= RBig::ZERO {
            number.narrow();
        }
        number
    }

    /// The root of the polynomial that lies in ever narrower enclosures.
    fn select(polynomial: &Polynomial, mut enclosure: impl FnMut() -> Interval) -> Result<Self, LimitReached> {
        let mut candidates = Self::roots(polynomial)?;
        while candidates.len() > 1 {
            limits::check()?;
            let (low, high) = enclosure();
            candidates.retain(|root| root.low <= high && low <= root.high);
            candidates.iter_mut().for_each(Self::narrow);
        }
        Ok(candidates.swap_remove(0))
    }

    /// The number by which `step` multiplies in the tensor product of the two fields.
    fn combined(
        &self,
        other: &Self,
        step: impl Fn(&Vector) -> Vector,
        enclose: fn(Interval, Interval) -> Interval,
    ) -> Result<Self, LimitReached> {
        let width = self.minimal.degree() * other.minimal.degree();
        if width > MAX_DEGREE {
            return Err(LimitReached::Size { what: "conjugates of an algebraic number", limit: MAX_DEGREE as u64 });
        }
        let mut pair = [self.clone(), other.clone()];
        Self::select(&Polynomial::annihilator(&Vector::unit(0), width, step)?, || {
            pair.iter_mut().for_each(Self::narrow);
            enclose(pair[0].interval(), pair[1].interval())
        })
    }

    /// With α this number and d its degree, index `i + d·j` stands for αⁱβʲ. Multiplies by α.
    fn times_first(&self, vector: &Vector) -> Vector {
        raised(vector, &self.minimal, 1)
    }

    /// Multiplies by β, the other number.
    fn times_second(&self, other: &Self, vector: &Vector) -> Vector {
        raised(vector, &other.minimal, self.minimal.degree())
    }
}

/// Raises by one the exponent that has this stride in the index, and reduces by its polynomial.
fn raised(vector: &Vector, minimal: &Polynomial, stride: usize) -> Vector {
    let degree = minimal.degree();
    let mut entries = Vec::new();
    for (index, entry) in vector.entries() {
        if index / stride % degree + 1 < degree {
            entries.push((index + stride, entry.clone()));
        } else {
            let lowered = |(power, term): (usize, &RBig)| (index - (degree - 1 - power) * stride, -(term * entry));
            entries.extend(minimal.coefficients()[..degree].iter().enumerate().map(lowered));
        }
    }
    Vector::from_entries(entries)
}

fn interval_product(left: Interval, right: Interval) -> Interval {
    let mut ends = [&left.0 * &right.0, &left.0 * &right.1, &left.1 * &right.0, &left.1 * &right.1];
    ends.sort();
    let [low, _, _, high] = ends;
    (low, high)
}

/// Pellet's test: if the second term outweighs all others on a circle, then one root alone lies outside it.
fn has_one_outer_root(monic: &Polynomial) -> bool {
    let sizes = Polynomial::new(monic.coefficients().iter().map(|term| term.clone().abs()));
    let Some(second) = monic.degree().checked_sub(1) else { return false };
    let radius = &sizes.coefficients()[second] / RBig::from(2);
    !radius.is_zero() && radius.pow(monic.degree() as isize) * RBig::from(4) > sizes.value(&radius)
}

fn sturm_chain(polynomial: &Polynomial) -> Result<Vec<Polynomial>, LimitReached> {
    let mut chain = vec![polynomial.clone(), polynomial.derivative()];
    loop {
        limits::check()?;
        let rest = chain[chain.len() - 2].divided(&chain[chain.len() - 1]).1;
        let Some(leading) = rest.coefficients().last() else { return Ok(chain) };
        chain.push(rest.scaled(&(RBig::NEG_ONE / leading.clone().abs())));
    }
}

fn sign_changes(chain: &[Polynomial], x: &RBig) -> usize {
    let values = chain.iter().map(|polynomial| polynomial.value(x)).filter(|value| !value.is_zero());
    values.map(|value| value.is_negative()).collect::<Vec<_>>().windows(2).filter(|pair| pair[0] != pair[1]).count()
}

impl fmt::Display for Algebraic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.to_rational() {
            Some(value) => write!(f, "{value}"),
            None => write!(f, "{}..., a root of {}", self.decimals(16), self.minimal.integral()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn largest(coefficients: &[i64]) -> Algebraic {
        Algebraic::roots(&Polynomial::new(coefficients.to_vec())).unwrap().pop().unwrap()
    }

    #[test]
    fn arithmetic_is_exact() {
        let (two, three, phi) = (largest(&[-2, 0, 1]), largest(&[-3, 0, 1]), largest(&[-1, -1, 1]));
        assert_eq!(two.plus(&three).unwrap().to_string(), "3.1462643699419723..., a root of x^4 - 10*x^2 + 1");
        assert_eq!(two.times(&two).unwrap().to_string(), "2");
        assert!(phi.image(&Polynomial::new([-1, 1])).unwrap().compare(&phi.reciprocal().unwrap()).unwrap().is_eq());
        assert!(two.times(&two).unwrap().compare(&RBig::from(2).into()).unwrap().is_eq());
        assert!(Algebraic::from(RBig::ZERO).reciprocal().is_none());
        assert!(two.negated().compare(&two).unwrap().is_lt());
        let mean_growth = largest(&[2, -2, -2, 1]).times(&phi.reciprocal().unwrap()).unwrap();
        assert_eq!(mean_growth.decimals(9), "1.533462412");
    }

    #[test]
    fn a_dominant_root_must_stand_alone() {
        let dominant =
            |coefficients: &[i64]| Algebraic::dominant_root(&Polynomial::new(coefficients.to_vec())).unwrap();
        assert_eq!(dominant(&[-1, -1, 0, 1]).unwrap().decimals(6), "1.324717");
        // ±√2; 1 and ±2i; the negative root is the larger; 0 alone.
        for coefficients in [&[-2, 0, 1][..], &[-4, 4, -1, 1], &[-1, 1, 1], &[0, 1]] {
            assert!(dominant(coefficients).is_none());
        }
    }
}
