//! Ostrowski systems (Baranwal, Schaeffer and Shallit): the place values are the denominators of the convergents
//! of `[0; a1, a2, …]`. Digit `r` is at most `a(r+1)`, and then follows a zero; digit 0 is less than `a1`.

use dashu::integer::IBig;

use super::places::Places;
use crate::automata::{Acceptor, Digits};
use crate::support::limits::LimitReached;

const MAX_QUOTIENTS: usize = 64;
const MAX_QUOTIENT: u32 = 10_000;

/// The same system with `a1 ≥ 2`, so that only one place is worth 1, and with the shortest preperiod and period.
pub(super) fn normalized(preperiod: &[u32], period: &[u32]) -> Result<(Vec<u32>, Vec<u32>), String> {
    let mut preperiod: Vec<u32> = preperiod.iter().copied().skip_while(|&quotient| quotient == 0).collect();
    let mut period = period.to_vec();
    if period.is_empty() || preperiod.len() + period.len() > MAX_QUOTIENTS {
        return Err(format!("give a period, and at most {MAX_QUOTIENTS} partial quotients in all"));
    }
    if preperiod.iter().chain(&period).any(|quotient| !(1..=MAX_QUOTIENT).contains(quotient)) {
        return Err(format!("partial quotients must be from 1 to {MAX_QUOTIENT}"));
    }
    preperiod.extend(period.repeat(2));
    if preperiod[0] == 1 {
        preperiod.remove(0);
        preperiod[0] += 1;
    }
    let repeats = |length: &usize| period.chunks(*length).all(|chunk| *chunk == period[..*length]);
    period.truncate((1..period.len()).find(repeats).unwrap_or(period.len()));
    while preperiod.last() == period.last() {
        preperiod.pop();
        period.rotate_right(1);
    }
    Ok((preperiod, period))
}

/// `a(index + 1)`
fn quotient(preperiod: &[u32], period: &[u32], index: usize) -> u32 {
    preperiod.get(index).copied().unwrap_or_else(|| period[(index - preperiod.len()) % period.len()])
}

/// The place values and the number of digits of a normalized continued fraction.
pub(super) fn places(preperiod: &[u32], period: &[u32]) -> (Places, u32) {
    let quotient = |index| quotient(preperiod, period, index);
    let single_lanes = preperiod.len().saturating_sub(1);
    let lanes = single_lanes + period.len();
    let places = Places {
        initial: vec![IBig::ONE, quotient(0).into()],
        rules: (0..lanes).map(|lane| vec![1, quotient(lane + 1).into()]).collect(),
        preperiod: single_lanes,
        // Along a lane g(k+2) = t·g(k+1) + g(k) with t ≥ 1, or t·g(k+1) - g(k) with t ≥ 3.
        cone: vec![vec![1], vec![-1, 1]],
        cone_step: period.len(),
    };
    (places, (1..=lanes).map(|index| quotient(index) + 1).fold(quotient(0), u32::max))
}

/// The valid words, most significant digit first.
pub(super) fn validity(preperiod: &[u32], period: &[u32], digits: &Digits) -> Result<Acceptor, LimitReached> {
    let step = |&(index, after_zero): &(usize, bool), letter: &[i32]| {
        let allowed = (letter[0] as u32) < quotient(preperiod, period, index) + u32::from(after_zero);
        let next = if index + 1 == preperiod.len() + period.len() { preperiod.len() } else { index + 1 };
        allowed.then_some((next, letter[0] == 0))
    };
    Acceptor::explore(vec![digits.clone()], (0, false), step, |_| true)?.reversed()
}
