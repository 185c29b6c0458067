//! Moving, adding, identifying and erasing tracks.

use super::automaton::{DEAD, Known, check_growth};
use super::letters::NO_CLASS;
use super::nfa::Nfa;
use super::{Acceptor, Automaton, Digits, Output};
use crate::support::limits::LimitReached;

impl<O: Output> Automaton<O> {
    /// Moves track `i` to `positions[i]` among `alphabets`. Tracks sent to one position must carry equal digits,
    /// positions that none is sent to are free, and a digit that a track did not have leads nowhere.
    /// The states keep their numbers, so the result need not be minimal.
    pub fn arranged(&self, positions: &[usize], alphabets: Vec<Digits>) -> Result<Self, LimitReached> {
        debug_assert_eq!(positions.len(), self.alphabets().len());
        if alphabets == self.alphabets() && positions.iter().copied().eq(0..alphabets.len()) {
            return Ok(self.clone());
        }
        let (letters, origins) = self.letters.arranged(positions, alphabets)?;
        // If no class is lost, the words that told two states apart still do.
        let complete = origins.iter().filter(|&&class| class != NO_CLASS).count() == self.letters.classes();
        let known = if complete && self.known != Known::Nothing { Known::StatesDiffer } else { Known::Nothing };
        if origins.iter().copied().eq(0..self.letters.classes() as u32) {
            return Ok(Self { letters: letters.into(), known, ..self.clone() });
        }
        check_growth("arranging tracks", self.outputs.len(), origins.len(), 0)?;
        let mut table = Vec::with_capacity(self.outputs.len() * origins.len());
        for state in 0..self.outputs.len() as u32 {
            let row = self.row(state);
            table.extend(origins.iter().map(|&class| if class == NO_CLASS { DEAD } else { row[class as usize] }));
        }
        Ok(Self { letters: letters.into(), table: table.into(), outputs: self.outputs.clone(), known })
    }
}

impl Acceptor {
    /// Erases tracks: the words that some digits on those tracks complete to an accepted word.
    pub fn without_tracks(&self, erased: &[usize]) -> Result<Self, LimitReached> {
        Nfa::projection(self, erased)?.determinized()
    }
}
