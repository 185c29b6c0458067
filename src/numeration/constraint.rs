//! The acceptor of a linear constraint, in one step: its carries beside one validity check a track.

use std::cell::{Cell, RefCell};

use dashu::base::{Abs, DivRemEuclid};
use dashu::integer::IBig;
use rustc_hash::FxHashMap;

use super::Comparison;
use super::carry::{ALL_LANES, Carries, Integer, Overflow, Problem};
use super::comparison::Linear;
use super::places::Places;
use crate::automata::{Acceptor, Digits};
use crate::support::limits::{self, LimitReached};

const MAX_PARTIAL_SUMS: usize = 1 << 27;
const INVALID: u64 = u64::MAX;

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

/// One validity automaton on every track. States and classes of digits are packed into a word, `bits` a track.
struct Checks {
    tracks: usize,
    bits: usize,
    class_of_digit: Vec<u64>,
    targets: Vec<Vec<u64>>,
    accepting: Vec<bool>,
    /// For each state, the lanes that hold the length of some word that it accepts.
    lanes: Vec<u64>,
}

impl Checks {
    fn new(validity: Option<&Acceptor>, tracks: usize, digits: &Digits, places: &Places) -> Result<Self, LimitReached> {
        let class_of_digit = vec![0; digits.len()];
        let mut checks =
            Self { tracks: 0, bits: 0, class_of_digit, targets: Vec::new(), accepting: Vec::new(), lanes: Vec::new() };
        let Some(validity) = validity else { return Ok(checks) };
        for (class, &digit) in checks.class_of_digit.iter_mut().zip(digits.as_slice()) {
            let target = |state| validity.step(state, &[digit]).map_or(INVALID, |target| target.index() as u64);
            let column: Vec<u64> = validity.states().map(target).collect();
            *class = checks.targets.iter().position(|known| *known == column).unwrap_or_else(|| {
                checks.targets.push(column);
                checks.targets.len() - 1
            }) as u64;
        }
        checks.accepting = validity.states().map(|state| validity.output(state)).collect();
        checks.bits = checks.targets.len().max(validity.state_count()).max(2).next_power_of_two().ilog2() as usize;
        checks.tracks = tracks;
        checks.lanes = checks.possible_lanes(places);
        let most = u64::BITS as usize / checks.bits;
        if tracks > most {
            return Err(LimitReached::Size { what: "variables in one comparison", limit: most as u64 });
        }
        Ok(checks)
    }

    fn possible_lanes(&self, places: &Places) -> Vec<u64> {
        let last = places.rules.len() - 1;
        if last == 0 {
            return vec![ALL_LANES; self.accepting.len()];
        }
        let one_higher = |lanes: u64| (lanes & !(1 << last)) << 1 | (lanes >> last & 1) << places.preperiod;
        let mut lanes: Vec<u64> = self.accepting.iter().map(|&accepts| accepts.into()).collect();
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (state, &target) in self.targets.iter().flat_map(|column| column.iter().enumerate()) {
                let found = if target == INVALID { 0 } else { one_higher(lanes[target as usize]) };
                changed |= found & !lanes[state] != 0;
                lanes[state] |= found;
            }
        }
        lanes
    }

    fn field(&self, packed: u64, track: usize) -> usize {
        (packed >> (track * self.bits) & ((1 << self.bits) - 1)) as usize
    }

    fn with(&self, classes: u64, track: usize, digit: i32) -> u64 {
        classes | self.class_of_digit[digit as usize] << (track * self.bits)
    }

    /// The next states, and the lanes in which all of them can go on.
    #[inline]
    fn step(&self, states: u64, classes: u64) -> Option<(u64, u64)> {
        let (mut next, mut lanes) = (0, ALL_LANES);
        for track in 0..self.tracks {
            match self.targets[self.field(classes, track)][self.field(states, track)] {
                INVALID => return None,
                target => (next, lanes) = (next | target << (track * self.bits), lanes & self.lanes[target as usize]),
            }
        }
        (lanes != 0).then_some((next, lanes))
    }

    fn accepts(&self, states: u64) -> bool {
        (0..self.tracks).all(|track| self.accepting[self.field(states, track)])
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
        let checks = Checks::new(self.validity, linear.coefficients.len(), self.digits, self.places)?;
        let by_parity = self.alternating.contains(&true).then(|| self.places.by_parity());
        let places = by_parity.as_ref().unwrap_or(self.places);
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
        checks: &Checks,
    ) -> Result<Result<Acceptor, LimitReached>, Overflow> {
        let mut carries = Carries::<N>::new(problem)?;
        let start = (carries.start(0)?, 0u64);
        let (carries, status) = (RefCell::new(carries), Cell::new(Ok(())));
        let acceptor = Acceptor::explore_grouped(
            self.alphabets(),
            (0u32, 0u64),
            |&(sum, classes), track, digit| (sums.with(sum, track, digit), checks.with(classes, track, digit)),
            start,
            |&(carry, states), &(sum, classes)| {
                status.get().ok()?;
                let (states, lanes) = checks.step(states, classes)?;
                let carry =
                    carries.borrow_mut().step(carry, sum as usize, lanes).inspect_err(|&error| status.set(Err(error)));
                Some((carry.ok()??, states))
            },
            |&(carry, states)| carries.borrow().accepts(carry) && checks.accepts(states),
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
