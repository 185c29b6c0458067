//! The greatest forward simulation of a nondeterministic acceptor.
//!
//! If `q` simulates `p`, then `q` accepts all that `p` does, so adding `p` to a subset that has `q` changes nothing.
//! The relation is a bit matrix, refined a class of letters at a time until nothing changes.

use super::bits;
use super::nfa::Nfa;
use crate::support::limits::{self, LimitReached};
use crate::support::vector::vectorized;

/// Row `q` is the set of states that `q` simulates, itself included.
pub fn simulated_by(nfa: &Nfa) -> Result<Vec<u64>, LimitReached> {
    let words = bits::words_for(nfa.states());
    let cells = 64 * words * words;
    limits::reserve(4 * 8 * cells)?;
    let states = 0..nfa.states() as u32;
    let everyone = bits::from_members(&states.clone().collect::<Vec<_>>(), words);
    let accepting =
        bits::from_members(&states.clone().filter(|&state| nfa.accepting[state as usize]).collect::<Vec<_>>(), words);
    let mut above: Vec<u64> =
        nfa.accepting.iter().flat_map(|&accepts| if accepts { &accepting } else { &everyone }).copied().collect();
    above.resize(cells, 0);
    let (mut below, mut covered, mut covering) = (vec![0; cells], vec![0; cells], vec![0; cells]);
    vectorized(
        #[inline(always)]
        || loop {
            bits::transpose(&above, &mut below, words);
            let mut lost = 0;
            for class in 0..nfa.classes() {
                limits::progress("comparing states", nfa.states(), 0)?;
                // `covered[q]` is what the successors of `q` simulate, so `covering[p]` is who can answer a move to `p`.
                for (state, row) in states.clone().zip(covered.chunks_exact_mut(words)) {
                    row.fill(0);
                    for &target in nfa.targets(state, class) {
                        bits::unite(row, &below[target as usize * words..][..words]);
                    }
                }
                bits::transpose(&covered, &mut covering, words);
                for (state, row) in states.clone().zip(above.chunks_exact_mut(words)) {
                    for &target in nfa.targets(state, class) {
                        for (word, &able) in row.iter_mut().zip(&covering[target as usize * words..][..words]) {
                            lost |= *word & !able;
                            *word &= able;
                        }
                    }
                }
            }
            if lost == 0 {
                return Ok(());
            }
        },
    )
    .map(|()| below)
}
