//! The tree of valid representations, most significant digit first.
//!
//! The words that continue a prefix with `r` more digits are consecutive numbers. So all that is known below a
//! prefix is one slice of the terms for each `r`, and no word is ever spelled out.

use std::ops::Range;

use super::GuessError;
use crate::automata::Acceptor;
use crate::numeration::{Order, System};

/// No index or synchronized value is larger.
pub(super) const MAX_NUMBER: u64 = 1 << 40;
const MAX_DEPTH: usize = 256;

pub(super) struct Tree {
    pub system: System,
    pub validity: Acceptor,
    pub radix: usize,
    targets: Vec<Option<usize>>,
    /// `before[r][state·(radix+1) + digit]` counts the words of `r + 1` digits from `state` that start below `digit`.
    before: Vec<Vec<u64>>,
    /// `counts[r][state]` counts the words of `r` digits from `state`.
    counts: Vec<Vec<u64>>,
}

#[derive(Debug, Clone)]
pub(super) struct Prefix {
    /// Where the validity automaton is.
    pub state: usize,
    /// The prefix read in base `radix`, which sorts prefixes from more data to less. It is 0 for the root.
    pub code: u64,
    /// The first number with this prefix and `r` more digits. The list ends where these pass the root's bound.
    starts: Vec<u64>,
}

impl Tree {
    pub fn new(system: &System) -> Result<Self, GuessError> {
        if system.is_signed() {
            return Err(GuessError::Signed(system.name().into()));
        }
        let digits = system.digits();
        let validity = match system.in_order(Order::Msd).validity()? {
            Some(validity) => Acceptor::clone(&validity),
            None => Acceptor::universal(vec![digits.clone()]),
        };
        let row = |state| digits.as_slice().iter().map(move |&digit| (state, digit));
        let step = |(state, digit)| validity.step(state, &[digit]).map(|target| target.index());
        let targets: Vec<_> = validity.states().flat_map(row).map(step).collect();
        let mut counts: Vec<Vec<u64>> = vec![validity.states().map(|state| validity.output(state).into()).collect()];
        let mut before = Vec::new();
        while let Some(shorter) = counts.last().filter(|last| last[0] <= MAX_NUMBER && before.len() < MAX_DEPTH) {
            let mut sums = Vec::with_capacity(targets.len() + shorter.len());
            for row in targets.chunks(digits.len()) {
                sums.push(0u64);
                for target in row {
                    sums.push(sums[sums.len() - 1].saturating_add(target.map_or(0, |target| shorter[target])));
                }
            }
            counts.push(sums.iter().skip(digits.len()).step_by(digits.len() + 1).copied().collect());
            before.push(sums);
        }
        Ok(Self { system: system.clone(), validity, radix: digits.len(), targets, before, counts })
    }

    /// The empty prefix, for numbers below `bound`.
    pub fn root(&self, bound: u64) -> Prefix {
        let depth = self.counts.iter().take_while(|counts| counts[0] < bound).count();
        Prefix { state: 0, code: 0, starts: vec![0; self.counts.len().min(depth + 1)] }
    }

    /// The prefix with one more digit, given by its place among the digits, if that is valid.
    pub fn child(&self, parent: &Prefix, digit: usize, bound: u64) -> Option<Prefix> {
        let state = self.targets[parent.state * self.radix + digit]?;
        if parent.code == 0 && digit == 0 {
            return Some(parent.clone());
        }
        let at = parent.state * (self.radix + 1) + digit;
        let shifted = parent.starts.iter().skip(1).zip(&self.before);
        let mut starts: Vec<u64> = shifted.map(|(start, before)| start.saturating_add(before[at])).collect();
        starts.truncate(starts.iter().rposition(|&start| start < bound).map_or(0, |last| last + 1));
        Some(Prefix { state, code: parent.code.saturating_mul(self.radix as u64).saturating_add(digit as u64), starts })
    }

    /// The numbers with this prefix and `r` more digits; `None` if they all lie beyond the bound.
    pub fn numbers(&self, prefix: &Prefix, r: usize) -> Option<Range<u64>> {
        prefix.starts.get(r).map(|&start| start..start.saturating_add(self.counts[r][prefix.state]))
    }

    /// For each `r`, the known terms at those numbers, and whether that is all of them.
    pub fn levels<'a>(&'a self, prefix: &'a Prefix, terms: &'a [i64]) -> impl Iterator<Item = (&'a [i64], bool)> + 'a {
        (0..).map_while(move |r| {
            let (numbers, known) = (self.numbers(prefix, r)?, terms.len() as u64);
            let slice = &terms[numbers.start.min(known) as usize..numbers.end.min(known) as usize];
            Some((slice, numbers.end <= known))
        })
    }
}
