//! Sequences f(0), f(1), … with a linear recurrence with constant coefficients.
//!
//! Invariant: the recurrence is the least that holds from index 0 on. Each operation knows a bound on the order of its
//! result, and twice that many terms determine it. Follows Zeilberger, "The C-finite ansatz" (2013), and Massey,
//! "Shift-register synthesis and BCH decoding" (1969).

use dashu::rational::RBig;

use super::matrix::multiply;
use super::numbering::Numbering;
use super::{Algebraic, Polynomial};
use crate::support::limits::{self, LimitReached};

/// The largest bound on an order.
pub const MAX_ORDER: usize = 2000;
/// The most terms that are listed to reach a later one.
const MAX_TERMS: usize = 50_000;
/// The most states of a recurrence modulo 1.
const MAX_RESIDUE_STATES: usize = 512;
/// The periods after which roots of equal modulus may have met.
pub const GROWTH_PERIODS: [usize; 8] = [1, 2, 3, 4, 5, 6, 8, 12];

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Recurrent {
    recurrence: Polynomial,
    /// As many terms as the order.
    first: Vec<RBig>,
}

/// The number of terms that determine a sequence whose order is at most `bound`.
pub fn terms_needed(bound: usize) -> Result<usize, LimitReached> {
    if bound > MAX_ORDER {
        return Err(LimitReached::Size { what: "terms in a linear recurrence", limit: MAX_ORDER as u64 });
    }
    Ok(2 * bound)
}

impl Recurrent {
    /// The sequence of least order that begins with these terms. It is the sequence they were taken from if that has
    /// an order of at most half their number.
    pub fn fit(terms: &[RBig]) -> Result<Self, LimitReached> {
        let (mut current, mut previous) = (vec![RBig::ONE], vec![RBig::ONE]);
        let (mut order, mut gap, mut previous_error) = (0, 1, RBig::ONE);
        for index in 0..terms.len() {
            limits::check()?;
            let error = dot(&current, terms[..=index].iter().rev());
            if !error.is_zero() {
                let (before, factor) = (current.clone(), &error / &previous_error);
                current.resize(current.len().max(previous.len() + gap), RBig::ZERO);
                current[gap..].iter_mut().zip(&previous).for_each(|(sum, term)| *sum -= &factor * term);
                if 2 * order <= index {
                    (order, gap, previous, previous_error) = (index + 1 - order, 0, before, error);
                }
            }
            gap += 1;
        }
        current.resize(order + 1, RBig::ZERO);
        Ok(Self { recurrence: Polynomial::new(current.into_iter().rev()), first: terms[..order].to_vec() })
    }

    /// The terms `head`, and then those of the parts in turn.
    pub fn woven(head: &[RBig], parts: &[Self]) -> Result<Self, LimitReached> {
        let recurrence = parts.iter().fold(Polynomial::one(), |known, part| {
            if part.recurrence.divides(&known) { known } else { known.times(&part.recurrence) }
        });
        let count = terms_needed(head.len() + parts.len() * recurrence.degree())?;
        let rows = count.div_ceil(parts.len().max(1));
        let columns = parts.iter().map(|part| part.terms(rows)).collect::<Result<Vec<_>, _>>()?;
        let rest = (0..rows).flat_map(|row| columns.iter().map(move |column| &column[row]));
        Self::fit(&head.iter().chain(rest).cloned().collect::<Vec<_>>())
    }

    pub fn constant(value: RBig) -> Result<Self, LimitReached> {
        Self::fit(&[value.clone(), value])
    }

    pub fn recurrence(&self) -> &Polynomial {
        &self.recurrence
    }

    pub fn order(&self) -> usize {
        self.first.len()
    }

    pub fn terms(&self, count: usize) -> Result<Vec<RBig>, LimitReached> {
        if count > MAX_TERMS {
            return Err(LimitReached::Size { what: "terms of a linear recurrence", limit: MAX_TERMS as u64 });
        }
        let mut terms = self.first.clone();
        while terms.len() < count {
            limits::check()?;
            terms.push(self.next_after(&terms[terms.len() - self.order()..]));
        }
        terms.truncate(count);
        Ok(terms)
    }

    pub fn least_nonzero(&self) -> Option<usize> {
        self.first.iter().position(|term| !term.is_zero())
    }

    /// The slope and the value at 0, if the sequence is a line.
    pub fn as_affine(&self) -> Option<(RBig, RBig)> {
        let terms = self.terms(2).ok().filter(|_| self.recurrence.divides(&Polynomial::new([1, -2, 1])))?;
        Some((&terms[1] - &terms[0], terms[0].clone()))
    }

    pub fn scaled(&self, factor: &RBig) -> Result<Self, LimitReached> {
        Self::fit(&self.terms(2 * self.order())?.iter().map(|term| term * factor).collect::<Vec<_>>())
    }

    pub fn plus(&self, other: &Self) -> Result<Self, LimitReached> {
        self.termwise(other, self.order() + other.order(), |left, right| left + right)
    }

    pub fn times(&self, other: &Self) -> Result<Self, LimitReached> {
        // A root 0 only delays the rest, so it need not be multiplied with the others.
        let (left, right) = (self.recurrence.zero_roots(), other.recurrence.zero_roots());
        self.termwise(other, left.max(right) + (self.order() - left) * (other.order() - right), multiply)
    }

    /// j ↦ f(slope·j + shift), and 0 where that index is negative.
    pub fn at_affine(&self, slope: usize, shift: isize) -> Result<Self, LimitReached> {
        let delay = shift.min(0).unsigned_abs().div_ceil(slope.max(1));
        let count = terms_needed((self.order() + 1).saturating_add(delay))?;
        let terms = self.terms(slope.saturating_mul(count).saturating_add(1).saturating_add_signed(shift))?;
        let term = |j: usize| (slope * j).checked_add_signed(shift).map(|at| terms[at].clone()).unwrap_or_default();
        Self::fit(&(0..count).map(term).collect::<Vec<_>>())
    }

    /// j ↦ f(0) + … + f(j − 1).
    pub fn sums_below(&self) -> Result<Self, LimitReached> {
        let terms = self.terms(terms_needed(self.order() + 1)?)?.into_iter();
        Self::fit(&terms.scan(RBig::ZERO, |sum, term| Some(std::mem::replace(sum, &*sum + term))).collect::<Vec<_>>())
    }

    /// j ↦ f(j) − ⌊f(j)⌋, which repeats if the recurrence has integer coefficients. `None` if it takes too long to.
    pub fn fraction(&self) -> Result<Option<Self>, LimitReached> {
        if !self.recurrence.coefficients().iter().all(RBig::is_int) {
            return Ok(None);
        }
        let fraction = |value: &RBig| value - value.floor();
        let mut terms: Vec<RBig> = self.first.iter().map(fraction).collect();
        let mut windows = Numbering::default();
        for at in 0..MAX_RESIDUE_STATES {
            let first_seen = windows.number(terms[at..].to_vec());
            if first_seen < at {
                let cycle = terms[first_seen..at].iter().cycle();
                return Self::fit(&terms[..at].iter().chain(cycle).take(2 * at).cloned().collect::<Vec<_>>()).map(Some);
            }
            terms.push(fraction(&self.next_after(&terms[at..])));
            if self.order() == 0 {
                return Ok(Some(self.clone()));
            }
        }
        Ok(None)
    }

    /// The limit of |f(j)|^(1/j), and a period such that one root dominates in each residue class. `None` if there is
    /// no such period, or if the classes grow at different rates.
    pub fn growth(&self) -> Result<Option<(Algebraic, usize)>, LimitReached> {
        if self.recurrence.zero_roots() == self.order() {
            return Ok(Some((RBig::ZERO.into(), 1)));
        }
        'periods: for period in GROWTH_PERIODS {
            let mut rate: Option<Algebraic> = None;
            for residue in 0..period {
                let class = self.at_affine(period, residue as isize)?;
                let Some(root) = Algebraic::dominant_root(&class.recurrence)? else { continue 'periods };
                if rate.get_or_insert_with(|| root.clone()).compare(&root)?.is_ne() {
                    return Ok(None);
                }
            }
            // The rate is the largest root of its polynomial, so its root is the largest of the stretched one.
            let roots = rate.map(|rate| Algebraic::roots(&rate.minimal().stretched(period))).transpose()?;
            return Ok(roots.and_then(|mut roots| roots.pop()).map(|root| (root, period)));
        }
        Ok(None)
    }

    fn next_after(&self, window: &[RBig]) -> RBig {
        -dot(self.recurrence.coefficients(), window)
    }

    fn termwise(&self, other: &Self, bound: usize, combine: fn(&RBig, &RBig) -> RBig) -> Result<Self, LimitReached> {
        let count = terms_needed(bound)?;
        let (left, right) = (self.terms(count)?, other.terms(count)?);
        Self::fit(&left.iter().zip(&right).map(|(left, right)| combine(left, right)).collect::<Vec<_>>())
    }
}

fn dot<'a>(left: &[RBig], right: impl IntoIterator<Item = &'a RBig>) -> RBig {
    let mut sum = RBig::ZERO;
    left.iter().zip(right).for_each(|(left, right)| super::matrix::add_to(&mut sum, multiply(left, right)));
    sum
}

#[cfg(test)]
mod tests {
    use super::*;

    fn random_sequence(random: &mut fastrand::Rng) -> Recurrent {
        let order = random.usize(..5);
        let mut small = || RBig::from(random.i64(-2..3));
        let recurrence = Polynomial::new((0..order).map(|_| small()).chain([RBig::ONE]));
        let unreduced = Recurrent { recurrence, first: (0..order).map(|_| small()).collect() };
        let fitted = Recurrent::fit(&unreduced.terms(2 * order).unwrap()).unwrap();
        assert_eq!(fitted.terms(40), unreduced.terms(40));
        fitted
    }

    #[test]
    fn closure_operations_hold_far_beyond_the_fitted_terms() {
        let mut random = fastrand::Rng::with_seed(13);
        for _ in 0..60 {
            let (f, g) = (random_sequence(&mut random), random_sequence(&mut random));
            let (a, b) = (f.terms(300).unwrap(), g.terms(300).unwrap());
            let check = |result: Recurrent, expected: &dyn Fn(usize) -> RBig| {
                assert_eq!(result.terms(90).unwrap(), (0..90).map(expected).collect::<Vec<_>>());
            };
            check(f.plus(&g).unwrap(), &|j| &a[j] + &b[j]);
            check(f.times(&g).unwrap(), &|j| &a[j] * &b[j]);
            check(f.at_affine(3, -4).unwrap(), &|j| if j < 2 { RBig::ZERO } else { a[3 * j - 4].clone() });
            check(f.sums_below().unwrap(), &|j| a[..j].iter().fold(RBig::ZERO, |sum, term| sum + term));
            let woven = Recurrent::woven(&[RBig::ONE], &[f.clone(), g]).unwrap();
            check(woven, &|j| if j == 0 { RBig::ONE } else { [&a, &b][(j - 1) % 2][(j - 1) / 2].clone() });
            let third = RBig::ONE / RBig::from(3);
            check(f.scaled(&third).unwrap().fraction().unwrap().unwrap(), &|j| {
                &a[j] * &third - (&a[j] * &third).floor()
            });
        }
    }
}
