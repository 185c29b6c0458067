//! Minimization by Moore's refinement, with a canonical result.
//!
//! Blocks are split by a hash of each state's row. A collision could leave a block too coarse, so the partition
//! is checked exactly at the end, and made again with other hash keys if it fails.

use std::sync::Arc;

use super::automaton::{DEAD, Known, START};
use super::interner::{IdTable, Interner, mix};
use super::letters::Letters;
use super::{Automaton, Output};
use crate::support::limits::{self, LimitReached};

impl<O: Output> Automaton<O> {
    /// The minimal automaton, with states numbered breadth first and as few classes of letters as can be.
    pub fn minimized(&self) -> Result<Self, LimitReached> {
        let width = self.letters.classes();
        let quotient = match self.known {
            Known::Canonical => return Ok(self.clone()),
            Known::StatesDiffer => renumber(&self.table, width, &(0..self.outputs.len() as u32).collect::<Vec<_>>()),
            Known::Nothing => quotient(&self.table, width, self.blocks_by_output())?,
        };
        let outputs = quotient.members.iter().map(|&state| self.outputs[state as usize]).collect();
        let (letters, table) = merge_equal_columns(&self.letters, quotient.table);
        Ok(Self { known: Known::Canonical, ..Self::from_table(letters, table, outputs) })
    }

    fn blocks_by_output(&self) -> Vec<u32> {
        let mut kinds = Interner::new();
        let dead = kinds.intern(O::DEFAULT_IS_DEAD.then(O::default));
        std::iter::once(dead).chain(self.outputs[1..].iter().map(|&output| kinds.intern(Some(output)))).collect()
    }
}

struct Quotient {
    table: Vec<u32>,
    /// One old state for each new one.
    members: Vec<u32>,
}

fn quotient(table: &[u32], width: usize, initial: Vec<u32>) -> Result<Quotient, LimitReached> {
    let mut seed = 0;
    loop {
        let blocks = refine(table, width, &initial, seed)?;
        if is_stable(table, width, &initial, &blocks) {
            return Ok(renumber(table, width, &blocks));
        }
        seed += 1;
    }
}

/// Each state's block, named by one of its members.
fn refine(table: &[u32], width: usize, initial: &[u32], seed: u64) -> Result<Vec<u32>, LimitReached> {
    let states = initial.len();
    let keys: Vec<u64> = (0..width as u64).map(|class| mix(class ^ (seed << 32)) | 1).collect();
    // A colour is a random-looking word that stands for a block.
    let mut colours: Vec<u64> = initial.iter().map(|&block| mix(mix(u64::from(block) ^ (seed << 32)))).collect();
    let mut blocks = vec![0; states];
    let mut crowded = vec![false; states];
    // A state that is alone in its block is settled.
    let mut unsettled: Vec<u32> = (0..states as u32).collect();
    let mut hashes = Vec::with_capacity(states);
    let mut leaders = IdTable::with_capacity(states.min(1 << 10));
    let mut open_blocks = 0;
    loop {
        limits::progress("minimizing", states, 0)?;
        hashes.clear();
        hashes.extend(unsettled.iter().map(|&state| {
            let row = &table[state as usize * width..][..width];
            let weigh =
                |sum: u64, (&target, &key): (&u32, &u64)| sum.wrapping_add(colours[target as usize].wrapping_mul(key));
            let hash = mix(row.iter().zip(&keys).fold(colours[state as usize], weigh));
            hash ^ (hash >> 29)
        }));
        leaders.clear();
        let mut found = 0;
        for (&state, &hash) in unsettled.iter().zip(&hashes) {
            colours[state as usize] = hash;
            let leader = leaders.get_or_insert(hash, state, |other| colours[other as usize] == hash);
            blocks[state as usize] = leader;
            crowded[leader as usize] = leader != state;
            found += usize::from(leader == state);
        }
        if found == open_blocks {
            return Ok(blocks);
        }
        let before = unsettled.len();
        unsettled.retain(|&state| crowded[blocks[state as usize] as usize]);
        open_blocks = found - (before - unsettled.len());
    }
}

fn is_stable(table: &[u32], width: usize, initial: &[u32], blocks: &[u32]) -> bool {
    let row = |state: usize| table[state * width..][..width].iter().map(|&target| blocks[target as usize]);
    blocks.iter().enumerate().all(|(state, &leader)| {
        let leader = leader as usize;
        leader == state || (initial[state] == initial[leader] && row(state).eq(row(leader)))
    })
}

fn renumber(table: &[u32], width: usize, blocks: &[u32]) -> Quotient {
    const UNSEEN: u32 = u32::MAX;
    let mut numbers = vec![UNSEEN; blocks.len()];
    numbers[blocks[START as usize] as usize] = START;
    // If the start is equivalent to the dead state, it stays as a state without transitions.
    numbers[blocks[DEAD as usize] as usize] = DEAD;
    let mut members = vec![DEAD, START];
    let leaders = blocks.iter().enumerate().filter(|&(state, &leader)| state == leader as usize).count();
    let mut renumbered = Vec::with_capacity((leaders + 1) * width);
    let mut next = 0;
    while let Some(&state) = members.get(next) {
        next += 1;
        renumbered.extend(table[state as usize * width..][..width].iter().map(|&target| {
            let number = &mut numbers[blocks[target as usize] as usize];
            if *number == UNSEEN {
                *number = members.len() as u32;
                members.push(target);
            }
            *number
        }));
    }
    Quotient { table: renumbered, members }
}

fn merge_equal_columns(letters: &Arc<Letters>, mut table: Vec<u32>) -> (Arc<Letters>, Vec<u32>) {
    let width = letters.classes();
    let mut hashes = vec![0u32; width];
    for row in table.chunks_exact(width.max(1)) {
        for (hash, &target) in hashes.iter_mut().zip(row) {
            *hash = (hash.rotate_left(13) ^ target).wrapping_mul(0x9e37_79b1);
        }
    }
    let mut kept: Vec<usize> = Vec::new();
    let mut seen = IdTable::with_capacity(width);
    let label = |class: usize| {
        let same = |id: u32| table.chunks_exact(width).all(|row| row[class] == row[kept[id as usize]]);
        let label = seen.get_or_insert(mix(hashes[class].into()), kept.len() as u32, same);
        if label as usize == kept.len() {
            kept.push(class);
        }
        label
    };
    let labels: Vec<u32> = (0..width).map(label).collect();
    if kept.len() < width {
        table = table.chunks_exact(width).flat_map(|row| kept.iter().map(|&class| row[class])).collect();
    }
    (Arc::new(letters.merged(&labels)), table)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_exact_check_refuses_a_partition_that_is_too_coarse() {
        // 1 leads to 2, and 2, 3 and 4 to the dead state. Only 4 has another output.
        let stable = |blocks: [u32; 5]| is_stable(&[0, 2, 0, 0, 0], 1, &[0, 1, 1, 1, 2], &blocks);
        assert!(stable([0, 1, 2, 2, 4]));
        assert!(!stable([0, 1, 1, 3, 4]) && !stable([0, 1, 2, 2, 2]));
    }
}
