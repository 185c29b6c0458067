//! Building an automaton by exploring the states that a step function reaches.

use std::hash::Hash;

use super::automaton::{DEAD, check_growth, check_mask};
use super::interner::Interner;
use super::letters::Letters;
use super::{Acceptor, Automaton, Digits, Output, WordAutomaton};
use crate::support::limits::LimitReached;

impl<O: Output> Automaton<O> {
    /// Explores breadth first, letter by letter; `None` is a missing transition. The result is not minimized.
    pub fn explore<S: Hash + Eq + Clone>(
        alphabets: Vec<Digits>,
        start: S,
        mut step: impl FnMut(&S, &[i32]) -> Option<S>,
        output: impl FnMut(&S) -> O,
    ) -> Result<Self, LimitReached> {
        let blank = vec![0; alphabets.len()];
        let spell = |letter: &Vec<i32>, track: usize, digit: i32| {
            let mut letter = letter.clone();
            letter[track] = digit;
            letter
        };
        Self::explore_grouped(alphabets, blank, spell, start, |state, letter| step(state, letter), output)
    }

    /// Like [`explore`](Self::explore), for wide alphabets. `fold` reduces a letter to a key, from its last track
    /// to its first, and `step` is asked once for each key.
    pub fn explore_grouped<K: Hash + Eq, S: Hash + Eq + Clone>(
        alphabets: Vec<Digits>,
        seed: K,
        mut fold: impl FnMut(&K, usize, i32) -> K,
        start: S,
        step: impl FnMut(&S, &K) -> Option<S>,
        output: impl FnMut(&S) -> O,
    ) -> Result<Self, LimitReached> {
        let by_index = |key: &K, track: usize, index: usize| fold(key, track, alphabets[track].as_slice()[index]);
        let (letters, keys) = Letters::fold(alphabets.clone(), seed, by_index)?;
        let (table, outputs) = explore_table(&keys, start, step, output)?;
        Ok(Self::from_table(letters, table, outputs))
    }
}

fn explore_table<K, S: Hash + Eq + Clone, O: Output>(
    keys: &[K],
    start: S,
    mut step: impl FnMut(&S, &K) -> Option<S>,
    mut output: impl FnMut(&S) -> O,
) -> Result<(Vec<u32>, Vec<O>), LimitReached> {
    let mut states = Interner::new();
    states.intern(start);
    let mut table = vec![DEAD; keys.len()];
    let mut outputs = vec![O::default()];
    let mask = check_mask(keys.len() * 16);
    while let Some(state) = states.keys.get(outputs.len() - 1).cloned() {
        if outputs.len() & mask == 0 {
            check_growth("building", outputs.len(), keys.len(), states.bytes())?;
        }
        outputs.push(output(&state));
        table.extend(keys.iter().map(|key| step(&state, key).map_or(DEAD, |target| states.intern(target) + 1)));
    }
    Ok((table, outputs))
}

impl Acceptor {
    pub fn empty(alphabets: Vec<Digits>) -> Self {
        Self::from_table(Letters::single(alphabets), vec![DEAD, DEAD], vec![false, false])
    }

    pub fn universal(alphabets: Vec<Digits>) -> Self {
        Self::from_table(Letters::single(alphabets), vec![DEAD, 1], vec![false, true])
    }
}

impl WordAutomaton {
    /// The minimal acceptor of the words whose output passes the test.
    pub fn where_output(&self, test: impl FnMut(i64) -> bool) -> Result<Acceptor, LimitReached> {
        self.map_outputs(test).minimized()
    }

    /// The minimal automaton that gives on each word what this one gives on its mirror image.
    pub fn reversed(&self) -> Result<Self, LimitReached> {
        // A state says, for each old state, what the mirror of the word so far would give from there.
        let start: Vec<Option<i64>> =
            std::iter::once(None).chain(self.outputs[1..].iter().copied().map(Some)).collect();
        let step = |values: &Vec<Option<i64>>, &class: &usize| {
            let next: Vec<_> = (0..values.len()).map(|state| values[self.row(state as u32)[class] as usize]).collect();
            next.iter().any(Option::is_some).then_some(next)
        };
        // A word that is undefined but has defined extensions must get some output, and Walnut gives it 0.
        let classes: Vec<usize> = (0..self.letters.classes()).collect();
        let (table, outputs) = explore_table(&classes, start, step, |values| values[1].unwrap_or(0))?;
        Self::from_table(self.letters.clone(), table, outputs).minimized()
    }
}
