//! The subset construction on bit sets, optionally closed under simulation (as in Nicol and Frohme's "saturation").
//!
//! A closed subset holds every state that one of its members simulates. Many subsets with one language then become
//! one, and only the members that no other simulates need to be followed.

use super::Acceptor;
use super::automaton::{DEAD, check_growth};
use super::bits;
use super::interner::RowInterner;
use super::nfa::Nfa;
use crate::support::limits::{self, LimitReached};
use crate::support::vector::vectorized;

pub struct BitSubsets<'a> {
    nfa: &'a Nfa,
    words: usize,
    /// For each state, its successors under each class, end to end.
    successors: Vec<u64>,
    /// For each state, those that it simulates. Stronger states have lower numbers.
    weaker: Option<Vec<u64>>,
    start: Vec<u64>,
    accepting: Vec<u64>,
}

impl<'a> BitSubsets<'a> {
    pub fn new(nfa: &'a Nfa, simulated_by: Option<&[u64]>) -> Result<Self, LimitReached> {
        let (states, words, classes) = (nfa.states(), bits::words_for(nfa.states()), nfa.classes());
        limits::reserve(states.saturating_mul(words * classes * 8))?;
        let mut order: Vec<u32> = (0..states as u32).collect();
        let row = |matrix: &'_ [u64], state: u32| matrix[state as usize * words..][..words].to_vec();
        if let Some(matrix) = simulated_by {
            order.sort_by_cached_key(|&state| row(matrix, state).iter().map(|word| word.count_zeros()).sum::<u32>());
        }
        let mut number = vec![0; states];
        order.iter().enumerate().for_each(|(new, &old)| number[old as usize] = new as u32);
        let weaker = simulated_by.map(|matrix| {
            let mut weaker = vec![0; states * words];
            for (set, &old) in weaker.chunks_exact_mut(words).zip(&order) {
                bits::members(&row(matrix, old)).for_each(|state| bits::insert(set, number[state as usize]));
            }
            weaker
        });
        let close = |set: &mut [u64], members: &[u32]| {
            for new in members.iter().map(|&old| number[old as usize]) {
                match &weaker {
                    Some(weaker) => bits::unite(set, &weaker[new as usize * words..][..words]),
                    None => bits::insert(set, new),
                }
            }
        };
        let mut successors = vec![0; states * classes * words];
        for (cell, set) in successors.chunks_exact_mut(words).enumerate() {
            close(set, nfa.targets(order[cell / classes], cell % classes));
        }
        let mut start = vec![0; words];
        close(&mut start, &nfa.starts);
        let accepting: Vec<u32> =
            (0..states as u32).filter(|&new| nfa.accepting[order[new as usize] as usize]).collect();
        Ok(Self { nfa, words, successors, weaker, start, accepting: bits::from_members(&accepting, words) })
    }

    /// The acceptor of the reachable subsets, or `None` if that takes more than `effort` operations on words.
    pub fn run(&self, effort: usize) -> Result<Option<Acceptor>, LimitReached> {
        vectorized(
            #[inline(always)]
            || self.explore(effort),
        )
    }

    #[inline(always)]
    fn explore(&self, effort: usize) -> Result<Option<Acceptor>, LimitReached> {
        let (words, classes) = (self.words, self.nfa.classes());
        let width = words * classes;
        let mut subsets = RowInterner::new();
        subsets.intern(&vec![0; words]);
        subsets.intern(&self.start);
        let (mut table, mut outputs) = (vec![DEAD; classes], vec![false]);
        let (mut pending, mut next) = (vec![0; words], vec![0; width]);
        let (mut spent, mut checked) = (0, 0);
        while outputs.len() < subsets.len() {
            if spent - checked > 1 << 16 {
                check_growth("determinizing", outputs.len(), classes, subsets.bytes())?;
                checked = spent;
            }
            if spent > effort {
                return Ok(None);
            }
            pending.copy_from_slice(&subsets.cells[outputs.len() * words..][..words]);
            outputs.push(bits::intersect(&pending, &self.accepting));
            next.fill(0);
            for at in 0..words {
                while pending[at] != 0 {
                    let state = at * 64 + pending[at].trailing_zeros() as usize;
                    pending[at] &= pending[at] - 1;
                    bits::unite(&mut next, &self.successors[state * width..][..width]);
                    if let Some(weaker) = &self.weaker {
                        let weaker = &weaker[state * words..][at..words];
                        pending[at..].iter_mut().zip(weaker).for_each(|(word, weaker)| *word &= !weaker);
                    }
                    spent += width / 4 + 4;
                }
            }
            for set in next.chunks_exact(words) {
                table.push(if set.iter().fold(0, |any, word| any | word) == 0 { DEAD } else { subsets.intern(set) });
            }
            spent += 2 * width + 30 * classes;
        }
        Ok(Some(Acceptor::from_table(self.nfa.letters.clone(), table, outputs)))
    }
}
