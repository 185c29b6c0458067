//! Lays our terms beside an entry's and says how they agree.

use std::ops::Range;

use dashu::base::Gcd;
use dashu::integer::IBig;

use super::surprise::size_in_bits;
use crate::linear::sum_text;

/// The most first terms that may differ, and never more than a third of those compared.
const MAX_DIFFERING_START: usize = 6;

/// Our term at position `i` lies beside the entry's at `stride*i + delta`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Placement {
    pub stride: usize,
    pub delta: i64,
}

impl Placement {
    /// Our positions that lie beside a term of the entry.
    pub fn overlap(self, ours: usize, theirs: usize) -> Range<usize> {
        let first_at = |position: i64| ((position - self.delta).max(0) as usize).div_ceil(self.stride).min(ours);
        first_at(0)..first_at(theirs as i64)
    }

    /// The entry's position beside ours, which must lie in the overlap.
    pub fn theirs(self, position: usize) -> usize {
        ((self.stride * position) as i64 + self.delta) as usize
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Agreement {
    pub overlap: Range<usize>,
    /// The first position after the first terms that differ.
    pub start: usize,
    /// The first position after `start` at which the terms differ.
    pub fault: Option<usize>,
    /// The fault is the only difference in the overlap.
    pub fault_is_alone: bool,
}

impl Agreement {
    pub fn of(overlap: Range<usize>, mut agrees: impl FnMut(usize) -> bool) -> Self {
        let head_end = overlap.start + MAX_DIFFERING_START.min(overlap.len() / 3);
        let mut faults = overlap.clone().filter(|&position| !agrees(position));
        let (mut start, mut early) = (overlap.start, 0);
        let mut fault = faults.next();
        while let Some(position) = fault.filter(|&position| position < head_end) {
            (start, early, fault) = (position + 1, early + 1, faults.next());
        }
        if early == 1 && fault.is_none() && start > overlap.start + 1 {
            return Self { fault: Some(start - 1), start: overlap.start, overlap, fault_is_alone: true };
        }
        let fault_is_alone = early == 0 && fault.is_some() && faults.next().is_none();
        Self { overlap, start, fault, fault_is_alone }
    }

    /// The positions that speak for the agreement, but for a lone fault among them.
    pub fn window(&self) -> Range<usize> {
        self.start..self.fault.filter(|_| !self.fault_is_alone).unwrap_or(self.overlap.end)
    }

    pub fn is_whole(&self) -> bool {
        self.start == self.overlap.start && self.fault.is_none()
    }
}

/// The entry's term is `(scale*term + slope*n + constant)/divisor`, where `term` is ours at the index `n`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Affine {
    pub scale: IBig,
    pub slope: IBig,
    pub constant: IBig,
    /// Positive, and prime to the scale.
    pub divisor: IBig,
}

impl Affine {
    pub const IDENTITY: Self = Self { scale: IBig::ONE, slope: IBig::ZERO, constant: IBig::ZERO, divisor: IBig::ONE };

    /// The map that takes our three terms from index `n` on to theirs, unless either three lie on a line.
    pub fn through(n: i64, ours: &[IBig; 3], theirs: &[IBig; 3]) -> Option<Self> {
        let bend = |terms: &[IBig; 3]| &terms[0] + &terms[2] - &terms[1] * 2u8;
        let (ours_bend, theirs_bend) = (bend(ours), bend(theirs));
        if ours_bend.is_zero() || theirs_bend.is_zero() {
            return None;
        }
        let common = IBig::from((&ours_bend).gcd(&theirs_bend)) * ours_bend.signum();
        let (scale, divisor) = (theirs_bend / &common, ours_bend / &common);
        let rest = |at: usize| &divisor * &theirs[at] - &scale * &ours[at];
        let slope = rest(1) - rest(0);
        let constant = rest(0) - &slope * n;
        Some(Self { scale, slope, constant, divisor })
    }

    /// The image of our term at `n`, times the divisor.
    pub fn numerator(&self, n: i64, ours: &IBig) -> IBig {
        &self.scale * ours + &self.slope * n + &self.constant
    }

    pub fn takes(&self, n: i64, ours: &IBig, theirs: &IBig) -> bool {
        self.numerator(n, ours) == &self.divisor * theirs
    }

    /// The bits that it takes to write the map down.
    pub fn cost(&self) -> f32 {
        let part = |is_used: bool, size: f32| if is_used { 2.0 + size } else { 0.0 };
        let ratio = size_in_bits(&self.scale) + size_in_bits(&self.divisor) - 2.0;
        part(!self.scale.is_one() || !self.divisor.is_one(), 1.0 + 1.3 * ratio)
            + part(!self.slope.is_zero(), 1.0 + 1.3 * size_in_bits(&self.slope))
            + part(!self.constant.is_zero(), size_in_bits(&self.constant))
    }

    /// What the map does, in a few words each.
    pub fn names(&self) -> Vec<String> {
        let over = if self.divisor.is_one() { String::new() } else { format!("/{}", self.divisor) };
        let mut names = Vec::new();
        if !self.scale.is_one() || !over.is_empty() {
            names.push(format!("scaling by {}{over}", self.scale));
        }
        for (factor, unit) in [(&self.slope, "n"), (&self.constant, "")] {
            if !factor.is_zero() {
                let plus = if *factor > IBig::ZERO { "+" } else { "" };
                names.push(format!("{plus}{}{over}", sum_text([(factor.clone().into(), unit.to_owned())])));
            }
        }
        names
    }

    /// The map applied to `term`, as a formula in `n`.
    pub fn formula(&self, term: &str) -> String {
        let parts = [(&self.scale, term), (&self.slope, "n"), (&self.constant, "")];
        let sum = sum_text(parts.map(|(factor, unit)| (factor.clone().into(), unit.to_owned())));
        match (self.divisor.is_one(), parts.iter().filter(|(factor, _)| !factor.is_zero()).count()) {
            (true, _) => sum,
            (false, 1) => format!("{sum}/{}", self.divisor),
            (false, _) => format!("({sum})/{}", self.divisor),
        }
    }
}
