//! Looking for words in a product of acceptors without building it.

use super::automaton::{DEAD, START, check_growth};
use super::interner::RowInterner;
use super::letters::{Letters, NO_CLASS};
use super::{Acceptor, Digits};
use crate::support::limits::LimitReached;

/// How many transitions of components are followed between two looks at the goal and the limits.
const BATCH_STEPS: usize = 1 << 12;

/// An acceptor that reads some of the tracks of a search.
pub struct Component<'a> {
    pub acceptor: &'a Acceptor,
    /// Where each of its tracks lies among those of the search.
    pub positions: Vec<usize>,
    /// Whether it must accept. If so, the search turns back where it dies.
    pub required: bool,
}

/// A breadth-first search through the tuples of the components' states.
pub struct Search<'a> {
    components: Vec<Component<'a>>,
    letters: Letters,
    /// For each class of the search, a class of each component.
    classes: Vec<u32>,
    tuples: RowInterner<u32>,
    /// The tuple and the class that first led to each tuple.
    came_from: Vec<(u32, u32)>,
    tested: usize,
    expanded: usize,
}

impl<'a> Search<'a> {
    pub fn new(alphabets: &[Digits], components: Vec<Component<'a>>) -> Result<Self, LimitReached> {
        let mut letters = Letters::single(alphabets.to_vec());
        let mut classes = Vec::new();
        for (width, component) in components.iter().enumerate() {
            let (own, origins) = component.acceptor.letters.arranged(&component.positions, alphabets.to_vec())?;
            let (finer, pairs) = letters.meet(&own)?;
            check_growth("searching", pairs.len(), width + 1, 0)?;
            let widen = |&(old, new): &(u32, u32)| {
                classes[old as usize * width..][..width].iter().copied().chain([origins[new as usize]])
            };
            classes = pairs.iter().flat_map(widen).collect();
            letters = finer;
        }
        let mut tuples = RowInterner::new();
        tuples.intern(&vec![START; components.len()]);
        Ok(Self { components, letters, classes, tuples, came_from: vec![(0, 0)], tested: 0, expanded: 0 })
    }

    /// The next word, shortest first and one for each tuple, that the required components accept and on which
    /// `goal` holds. `goal` is told which components accept.
    pub fn next_word(&mut self, goal: impl Fn(&[bool]) -> bool) -> Result<Option<Vec<Vec<i32>>>, LimitReached> {
        let mut accepts = vec![false; self.components.len()];
        loop {
            // Tuples are tested when they are found, which saves expanding a whole level.
            while self.tested < self.tuples.len() {
                let tuple = &self.tuples.cells[self.tested * accepts.len()..];
                self.tested += 1;
                let mut possible = true;
                for ((component, &state), accepts) in self.components.iter().zip(tuple).zip(&mut accepts) {
                    *accepts = component.acceptor.outputs[state as usize];
                    possible &= *accepts || !component.required;
                }
                if possible && goal(&accepts) {
                    return Ok(Some(self.word_to(self.tested - 1)));
                }
            }
            if self.expanded == self.tested {
                return Ok(None);
            }
            self.expand_some()?;
        }
    }

    fn expand_some(&mut self) -> Result<(), LimitReached> {
        check_growth("searching", self.tuples.len(), 1, self.tuples.bytes())?;
        let width = self.components.len();
        let mut rows: Vec<(&[u32], bool)> = Vec::with_capacity(width);
        let mut target = vec![DEAD; width];
        let batch = self.expanded..self.tested.min(self.expanded + 1 + BATCH_STEPS / self.classes.len().max(1));
        self.expanded = batch.end;
        for id in batch {
            rows.clear();
            let tuple = self.components.iter().zip(&self.tuples.cells[id * width..]);
            rows.extend(tuple.map(|(component, &state)| (component.acceptor.row(state), component.required)));
            for (class, own_classes) in self.classes.chunks_exact(width.max(1)).enumerate() {
                let alive = rows.iter().zip(own_classes).zip(&mut target).all(|((&(row, required), &own), target)| {
                    *target = if own == NO_CLASS { DEAD } else { row[own as usize] };
                    *target != DEAD || !required
                });
                if alive && self.tuples.intern(&target) as usize == self.came_from.len() {
                    self.came_from.push((id as u32, class as u32));
                }
            }
        }
        Ok(())
    }

    fn word_to(&self, mut id: usize) -> Vec<Vec<i32>> {
        let mut word = Vec::new();
        while id != 0 {
            let (previous, class) = self.came_from[id];
            word.push(self.letters.least_letter(class as usize));
            id = previous as usize;
        }
        word.reverse();
        word
    }
}
