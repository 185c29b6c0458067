//! Making a language indifferent to all-zero letters at one end.

use super::Acceptor;
use super::automaton::{DEAD, Known, START};
use super::letters::Letters;
use super::nfa::Nfa;
use crate::support::limits::LimitReached;

impl Acceptor {
    /// Accepts a word if this accepts it with more or fewer leading zeros.
    pub fn with_leading_zeros(&self) -> Result<Self, LimitReached> {
        if self.ignores_leading_zeros() { Ok(self.clone()) } else { self.without_tracks_padded(&[]) }
    }

    /// Erases tracks and then does [`with_leading_zeros`](Self::with_leading_zeros), in one determinization.
    pub fn without_tracks_padded(&self, erased: &[usize]) -> Result<Self, LimitReached> {
        Nfa::projection(self, erased)?.skipping_leading_zeros().determinized()?.looping_on_zero()
    }

    /// Erases tracks and then does [`with_trailing_zeros_dropped`](Self::with_trailing_zeros_dropped).
    pub fn without_tracks_padded_behind(&self, erased: &[usize]) -> Result<Self, LimitReached> {
        Nfa::projection(self, erased)?.reversed().skipping_leading_zeros().reversed().determinized()
    }

    /// Accepts a word if this accepts it with more trailing zeros.
    pub fn with_trailing_zeros_dropped(&self) -> Result<Self, LimitReached> {
        let Some(zero) = self.letters.zero_class() else { return Ok(self.clone()) };
        let mut accepting = self.outputs.to_vec();
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for state in (0..accepting.len()).rev() {
                if !accepting[state] && accepting[self.row(state as u32)[zero] as usize] {
                    (accepting[state], changed) = (true, true);
                }
            }
        }
        if accepting == *self.outputs {
            return Ok(self.clone());
        }
        Self { outputs: accepting.into(), known: Known::Nothing, ..self.clone() }.minimized()
    }

    /// Whether the start loops on the zero letter. For a minimal acceptor that is indifference to leading zeros.
    pub fn ignores_leading_zeros(&self) -> bool {
        let nothing = || !self.outputs.contains(&true);
        self.letters.zero_class().is_none_or(|zero| self.row(START)[zero] == START || nothing())
    }

    /// Whether a zero letter never changes acceptance.
    pub fn ignores_trailing_zeros(&self) -> bool {
        self.letters.zero_class().is_none_or(|zero| {
            (0..self.outputs.len())
                .all(|state| self.outputs[state] == self.outputs[self.row(state as u32)[zero] as usize])
        })
    }

    /// Adds a new start that skips zero letters and otherwise acts as the old one.
    fn looping_on_zero(self) -> Result<Self, LimitReached> {
        if self.ignores_leading_zeros() {
            return Ok(self);
        }
        let alphabets = self.alphabets();
        let is_zero = |&zero: &bool, track: usize, digit: usize| zero && alphabets[track].as_slice()[digit] == 0;
        let (split, zeros) = Letters::fold(alphabets.to_vec(), true, is_zero)?;
        let (letters, classes) = self.letters.meet(&split)?;
        let mut table = vec![DEAD; classes.len()];
        let moved = |state: u32, class: u32| match self.row(state)[class as usize] {
            DEAD => DEAD,
            target => target + 1,
        };
        table.extend(
            classes.iter().map(|&(class, side)| if zeros[side as usize] { START } else { moved(START, class) }),
        );
        for state in START..self.outputs.len() as u32 {
            table.extend(classes.iter().map(|&(class, _)| moved(state, class)));
        }
        let outputs = self.outputs[..2].iter().chain(&self.outputs[1..]).copied().collect();
        Self::from_table(letters, table, outputs).minimized()
    }
}
