//! The graph of a bounded function as an automaton with output.

use rustc_hash::FxHashSet;

use super::error::Obstacle;
use crate::automata::{Acceptor, StateId, WordAutomaton};
use crate::numeration::System;

/// Longer values count as unbounded.
const MAX_DIGITS: usize = 24;
const TOO_LARGE: i64 = -1;

/// `None` if the values have no bound. The pairs are read from the most significant digit, and have no dead state.
/// Where there is no value the output is 0.
pub fn as_word(system: &System, pairs: &Acceptor) -> Result<Option<WordAutomaton>, Obstacle> {
    if has_long_values(pairs) {
        return Ok(None);
    }
    let digits = system.digits();
    // Each reading is a state of `pairs`, and the value's digits so far without leading zeros.
    let step = |readings: &Vec<(StateId, Vec<i32>)>, letter: &[i32]| {
        let mut next = Vec::new();
        for (state, value) in readings {
            for &digit in digits.as_slice() {
                if let Some(target) = pairs.step(*state, &[letter[0], digit]) {
                    let significant = (digit != 0 || !value.is_empty()).then_some(digit);
                    next.push((target, value.iter().copied().chain(significant).collect::<Vec<i32>>()));
                }
            }
        }
        next.sort_unstable_by(|a, b| (a.0.index(), &a.1).cmp(&(b.0.index(), &b.1)));
        next.dedup();
        (!next.is_empty()).then_some(next)
    };
    let output = |readings: &Vec<(StateId, Vec<i32>)>| {
        let accepted = readings.iter().find(|(state, _)| pairs.output(*state));
        accepted
            .map_or(0, |(_, value)| system.decode(value).ok().and_then(|it| it.try_into().ok()).unwrap_or(TOO_LARGE))
    };
    // A value may be longer than its index.
    let padded = |readings: Vec<_>, _| step(&readings, &[0]).unwrap_or_default();
    let start = (0..=MAX_DIGITS).fold(vec![(StateId::START, Vec::new())], padded);
    let word = WordAutomaton::explore(vec![digits.clone()], start, step, output)?;
    if word.states().any(|state| word.output(state) == TOO_LARGE) {
        return Ok(None);
    }
    Ok(Some(word.minimized()?))
}

fn has_long_values(pairs: &Acceptor) -> bool {
    let targets = |from: &FxHashSet<StateId>, keep: &dyn Fn(i32) -> bool| {
        let mut found = FxHashSet::default();
        for &state in from {
            pairs.for_each_transition(state, |letter, target| found.extend(keep(letter[1]).then_some(target)));
        }
        found
    };
    let after_first_digit = targets(&pairs.states().collect(), &|digit| digit != 0);
    !(0..MAX_DIGITS).fold(after_first_digit, |states, _| targets(&states, &|_| true)).is_empty()
}
