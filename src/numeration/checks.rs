//! One validity automaton on every track of a constraint.
//!
//! The states of all tracks are packed into one word, and so are the classes of a letter's digits.

use rustc_hash::FxHashMap;

use super::carry::ALL_LANES;
use super::places::Places;
use crate::automata::{Acceptor, Digits};
use crate::support::limits::{self, LimitReached};

/// With several lanes there is a table over pairs of states.
const MAX_STATES_WITH_LANES: usize = 1 << 11;

#[derive(Default)]
pub(super) struct Checks {
    /// 0 if every word is valid.
    tracks: usize,
    bits: usize,
    class_of_digit: Vec<u64>,
    /// By class and state. The last state is dead.
    targets: Vec<Vec<usize>>,
    accepting: Vec<bool>,
    /// For two states, the lanes that hold the length of a word that only one accepts. Empty if there is one lane.
    differences: Vec<Vec<u64>>,
    representatives: FxHashMap<(usize, u64), usize>,
}

impl Checks {
    pub fn new(
        validity: Option<&Acceptor>,
        tracks: usize,
        digits: &Digits,
        places: &Places,
    ) -> Result<Self, LimitReached> {
        let mut checks = Self { class_of_digit: vec![0; digits.len()], ..Self::default() };
        let Some(validity) = validity else { return Ok(checks) };
        let dead = validity.state_count();
        for (class, &digit) in checks.class_of_digit.iter_mut().zip(digits.as_slice()) {
            let target = |state| validity.step(state, &[digit]).map_or(dead, |target| target.index());
            let column: Vec<usize> = validity.states().map(target).chain([dead]).collect();
            *class = checks.targets.iter().position(|known| *known == column).unwrap_or_else(|| {
                checks.targets.push(column);
                checks.targets.len() - 1
            }) as u64;
        }
        checks.accepting = validity.states().map(|state| validity.output(state)).chain([false]).collect();
        checks.bits = checks.targets.len().max(dead).max(2).next_power_of_two().ilog2() as usize;
        checks.tracks = tracks;
        let most = u64::BITS as usize / checks.bits;
        if tracks > most {
            return Err(LimitReached::Size { what: "variables in one comparison", limit: most as u64 });
        }
        if places.rules.len() > 1 {
            checks.differences = checks.differences_by_lane(places)?;
        }
        Ok(checks)
    }

    fn differences_by_lane(&self, places: &Places) -> Result<Vec<Vec<u64>>, LimitReached> {
        if self.accepting.len() > MAX_STATES_WITH_LANES {
            return Err(LimitReached::Size { what: "states for valid words", limit: MAX_STATES_WITH_LANES as u64 });
        }
        let last = places.rules.len() - 1;
        let one_higher = |lanes: u64| (lanes & !(1 << last)) << 1 | (lanes >> last & 1) << places.preperiod;
        let by_empty_word = |one: &bool| self.accepting.iter().map(|other| u64::from(one != other)).collect();
        let mut lanes: Vec<Vec<u64>> = self.accepting.iter().map(by_empty_word).collect();
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for column in &self.targets {
                limits::check()?;
                for (one, other) in (0..column.len()).flat_map(|one| (0..column.len()).map(move |other| (one, other))) {
                    let found = one_higher(lanes[column[one]][column[other]]);
                    changed |= found & !lanes[one][other] != 0;
                    lanes[one][other] |= found;
                }
            }
        }
        Ok(lanes)
    }

    fn field(&self, packed: u64, track: usize) -> usize {
        (packed >> (track * self.bits) & ((1 << self.bits) - 1)) as usize
    }

    /// The classes of a letter, with one more track's digit.
    pub fn with(&self, classes: u64, track: usize, digit: i32) -> u64 {
        classes | self.class_of_digit[digit as usize] << (track * self.bits)
    }

    /// The next states, and the lanes in which all of them can go on.
    #[inline]
    pub fn step(&self, states: u64, classes: u64) -> Option<(u64, u64)> {
        let (mut next, mut lanes) = (0, ALL_LANES);
        for track in 0..self.tracks {
            let target = self.targets[self.field(classes, track)][self.field(states, track)];
            if target + 1 == self.accepting.len() {
                return None;
            }
            next |= (target as u64) << (track * self.bits);
            lanes &= self.differences.last().map_or(ALL_LANES, |from_dead| from_dead[target]);
        }
        (lanes != 0).then_some((next, lanes))
    }

    /// The least states that accept the same words as these, among those whose length lies in the given lanes.
    #[inline]
    pub fn simplified(&mut self, states: u64, lanes: u64) -> u64 {
        if self.differences.is_empty() {
            return states;
        }
        (0..self.tracks).fold(0, |packed, track| {
            let state = self.field(states, track);
            let least = || self.differences[state].iter().position(|differ| differ & lanes == 0).unwrap_or(state);
            packed | (*self.representatives.entry((state, lanes)).or_insert_with(least) as u64) << (track * self.bits)
        })
    }

    pub fn accepts(&self, states: u64) -> bool {
        (0..self.tracks).all(|track| self.accepting[self.field(states, track)])
    }
}
