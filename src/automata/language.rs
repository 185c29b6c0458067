//! Questions about an acceptor's language.

use super::automaton::{DEAD, Known, START};
use super::{Acceptor, StateId};

impl Acceptor {
    /// Reads a list of letters.
    pub fn accepts(&self, word: &[Vec<i32>]) -> bool {
        word.iter()
            .try_fold(StateId::START, |state, letter| self.step(state, letter))
            .is_some_and(|end| self.output(end))
    }

    pub fn is_empty(&self) -> bool {
        !self.outputs.contains(&true) || (self.known != Known::Canonical && self.shortest_classes().is_none())
    }

    /// A shortest accepted word, as a list of letters.
    pub fn shortest_word(&self) -> Option<Vec<Vec<i32>>> {
        Some(self.shortest_classes()?.into_iter().map(|class| self.letters.least_letter(class)).collect())
    }

    fn shortest_classes(&self) -> Option<Vec<usize>> {
        let mut came_from: Vec<Option<(u32, u32)>> = vec![None; self.outputs.len()];
        let mut queue = vec![START];
        let mut next = 0;
        while !self.outputs[*queue.get(next)? as usize] {
            let state = queue[next];
            next += 1;
            for (class, &target) in self.row(state).iter().enumerate() {
                if target > START && came_from[target as usize].is_none() {
                    came_from[target as usize] = Some((state, class as u32));
                    queue.push(target);
                }
            }
        }
        let steps = std::iter::successors(came_from[queue[next] as usize], |&(state, _)| came_from[state as usize]);
        let mut classes: Vec<usize> = steps.map(|(_, class)| class as usize).collect();
        classes.reverse();
        Some(classes)
    }

    /// Whether finitely many words are accepted. The acceptor must be minimal, so that every cycle is of use.
    pub fn is_finite(&self) -> bool {
        let mut incoming = vec![0usize; self.outputs.len()];
        self.table.iter().for_each(|&target| incoming[target as usize] += 1);
        let mut ready: Vec<u32> =
            (START..self.outputs.len() as u32).filter(|&state| incoming[state as usize] == 0).collect();
        let mut removed = 0;
        while let Some(state) = ready.pop() {
            removed += 1;
            for &target in self.row(state).iter().filter(|&&target| target != DEAD) {
                incoming[target as usize] -= 1;
                if incoming[target as usize] == 0 {
                    ready.push(target);
                }
            }
        }
        removed == self.state_count()
    }
}
