//! The acceptor of a linear constraint, in one step: its carries beside one validity check a track.

use std::cell::{Cell, RefCell};

use dashu::base::{Abs, DivRemEuclid};
use dashu::integer::IBig;
use rustc_hash::FxHashMap;

use super::Comparison;
use super::carry::{Carries, Integer, Overflow, Problem};
use super::checks::Checks;
use super::comparison::Linear;
use super::places::Places;
use crate::automata::{Acceptor, Digits};
use crate::support::limits::{self, LimitReached};

const MAX_PARTIAL_SUMS: usize = 1 << 27;

/// What a letter adds: `Σ coefficient·digit` over the natural tracks, and over the alternating ones.
type Sum = [IBig; 2];

/// The distinct sums of a letter, found from its last track to its first.
struct Sums {
    /// `next[track][earlier sum · radix + digit]` is the number of the sum that includes this track.
    next: Vec<Vec<u32>>,
    radix: usize,
    complete: Vec<Sum>,
}

impl Sums {
    fn new(coefficients: &[IBig], alternating: &[bool], radix: usize) -> Result<Self, LimitReached> {
        let mut sums = vec![Sum::default()];
        let mut next = vec![Vec::new(); coefficients.len()];
        for (track, coefficient) in coefficients.iter().enumerate().rev() {
            if sums.len().saturating_mul(radix) > MAX_PARTIAL_SUMS {
                return Err(LimitReached::Size { what: "sums of digits", limit: MAX_PARTIAL_SUMS as u64 });
            }
            let mut ids = FxHashMap::default();
            for mut sum in std::mem::take(&mut sums) {
                limits::reserve(sums.len() * size_of::<Sum>())?;
                for _ in 0..radix {
                    next[track].push(*ids.entry(sum.clone()).or_insert_with(|| {
                        sums.push(sum.clone());
                        sums.len() as u32 - 1
                    }));
                    sum[usize::from(alternating[track])] += coefficient;
                }
            }
        }
        Ok(Self { next, radix, complete: sums })
    }

    fn with(&self, sum: u32, track: usize, digit: i32) -> u32 {
        self.next[track][sum as usize * self.radix + digit as usize]
    }
}

/// The tracks of a constraint in a constructed system.
pub(super) struct Tracks<'a> {
    pub places: &'a Places,
    pub digits: &'a Digits,
    pub validity: Option<&'a Acceptor>,
    /// On an alternating track, place `r` is worth `(-1)^r · magnitude · window(r)`, and the lower places together
    /// are worth no more than that in absolute value.
    pub alternating: Vec<bool>,
    pub magnitude: &'a [i64],
}

impl Tracks<'_> {
    pub fn most_significant_first(&self, linear: &Linear) -> Result<Acceptor, LimitReached> {
        let sums = Sums::new(&linear.coefficients, &self.alternating, self.digits.len())?;

        let by_parity = self.alternating.contains(&true).then(|| self.places.by_parity());
        let places = by_parity.as_ref().unwrap_or(self.places);
        let checks = RefCell::new(Checks::new(self.validity, linear.coefficients.len(), self.digits, places)?);
        let vector = |natural: &IBig, alternating: &IBig| {
            let weight = |j: usize| self.magnitude.get(j).copied().unwrap_or(0);
            let mut vector: Vec<IBig> = (0..places.degree()).map(|j| alternating * weight(j)).collect();
            vector[0] += natural;
            vector
        };
        let (mut negative, mut positive, mut swing) = (IBig::ZERO, IBig::ZERO, IBig::ZERO);
        for (coefficient, &alternating) in linear.coefficients.iter().zip(&self.alternating) {
            match (alternating, *coefficient < IBig::ZERO) {
                (true, _) => swing += coefficient.abs(),
                (false, true) => negative += coefficient,
                (false, false) => positive += coefficient,
            }
        }
        let problem = Problem {
            places,
            additions: sums
                .complete
                .iter()
                .map(|[natural, other]| [vector(natural, other), vector(natural, &-other)])
                .collect(),
            low: (vector(&negative, &-&swing), -negative),
            high: (vector(&positive, &swing), -positive),
            comparison: linear.comparison,
            constant: &linear.constant,
        };
        let explored = self
            .explore::<i64>(&problem, &sums, &checks)
            .or_else(|Overflow| self.explore::<IBig>(&problem, &sums, &checks));
        explored.unwrap_or(Err(LimitReached::Memory))?.minimized()
    }

    fn explore<N: Integer>(
        &self,
        problem: &Problem,
        sums: &Sums,
        checks: &RefCell<Checks>,
    ) -> Result<Result<Acceptor, LimitReached>, Overflow> {
        let mut carries = Carries::<N>::new(problem)?;
        let start = (carries.start(0)?, 0u64);
        let (carries, status) = (RefCell::new(carries), Cell::new(Ok(())));
        let acceptor = Acceptor::explore_grouped(
            self.alphabets(),
            (0u32, 0u64),
            |&(sum, classes), track, digit| (sums.with(sum, track, digit), checks.borrow().with(classes, track, digit)),
            start,
            |&(carry, states), &(sum, classes)| {
                status.get().ok()?;
                let (mut carries, mut checks) = (carries.borrow_mut(), checks.borrow_mut());
                let (states, lanes) = checks.step(states, classes)?;
                let carry =
                    carries.step(carry, sum as usize, lanes).inspect_err(|&error| status.set(Err(error))).ok()??;
                Some((carry, checks.simplified(states, carries.open_lanes(carry))))
            },
            |&(carry, states)| carries.borrow().accepts(carry) && checks.borrow().accepts(states),
        );
        status.get().map(|()| acceptor)
    }

    /// For base ±k only. A state is what the higher digits must compare with, and whether their sum is negated.
    pub fn least_significant_first(&self, linear: &Linear) -> Result<Acceptor, LimitReached> {
        let sums = Sums::new(&linear.coefficients, &self.alternating, self.digits.len())?;
        let radix = IBig::from(self.digits.len());
        let step = |state: &Option<(IBig, bool)>, &sum: &u32| {
            // `None` is the state in which the sides already differ.
            let Some((bound, odd)) = state else { return Some(None) };
            let [natural, alternating] = &sums.complete[sum as usize];
            let rest = if *odd { bound - natural + alternating } else { bound - natural - alternating };
            let (bound, remainder) = rest.div_rem_euclid(&radix);
            match linear.comparison {
                Comparison::Equal if !remainder.is_zero() => None,
                Comparison::NotEqual if !remainder.is_zero() => Some(None),
                _ => Some(Some((bound, !odd && self.alternating.contains(&true)))),
            }
        };
        Acceptor::explore_grouped(
            self.alphabets(),
            0u32,
            |&sum, track, digit| sums.with(sum, track, digit),
            Some((linear.constant.clone(), false)),
            step,
            |state| state.as_ref().is_none_or(|(bound, _)| linear.comparison.holds(IBig::ZERO.cmp(bound))),
        )?
        .minimized()
    }

    fn alphabets(&self) -> Vec<Digits> {
        vec![self.digits.clone(); self.alternating.len()]
    }
}
