//! The subset construction on lists, for subsets that are small beside the number of states.
//!
//! Lists are never sorted: their hash is a sum, and two are compared by stamping the members of one.

use super::Acceptor;
use super::automaton::{DEAD, check_growth};
use super::interner::{IdTable, mix};
use super::nfa::Nfa;
use crate::support::limits::LimitReached;

struct Lists {
    members: Vec<u32>,
    /// Subset `i` lies between `ends[i]` and `ends[i + 1]`; subset 0 is empty.
    ends: Vec<usize>,
    ids: IdTable,
    /// For each state, the last subset in which it was seen and its share of a hash.
    marks: Vec<(u32, u32)>,
    stamp: u32,
}

/// The acceptor of the reachable subsets, or `None` if that takes more than `effort` operations.
pub fn list_subsets(nfa: &Nfa, effort: usize) -> Result<Option<Acceptor>, LimitReached> {
    let marks = (0..nfa.states() as u64).map(|state| (0, (mix(state) >> 32) as u32)).collect();
    let mut lists =
        Lists { members: Vec::new(), ends: vec![0, 0], ids: IdTable::with_capacity(nfa.states()), marks, stamp: 0 };
    lists.intern(&mut nfa.starts.clone());
    let (mut table, mut outputs) = (vec![DEAD; nfa.classes()], vec![false]);
    let mut successors: Vec<Vec<u32>> = vec![Vec::new(); nfa.classes()];
    let (mut spent, mut checked) = (0, 0);
    while let Some(&[first, end, ..]) = lists.ends.get(outputs.len()..) {
        if spent - checked > 1 << 16 {
            check_growth("determinizing", outputs.len(), nfa.classes(), lists.members.len() * 4)?;
            checked = spent;
        }
        if spent > effort {
            return Ok(None);
        }
        let subset = &lists.members[first..end];
        outputs.push(subset.iter().any(|&state| nfa.accepting[state as usize]));
        for &state in subset {
            nfa.for_each_edge(state, |class, target| successors[class].push(target));
        }
        for states in &mut successors {
            spent += 4 + 8 * states.len();
            table.push(if states.is_empty() { DEAD } else { lists.intern(states) });
        }
    }
    Ok(Some(Acceptor::from_table(nfa.letters.clone(), table, outputs)))
}

impl Lists {
    /// Numbers a list that may have repeats, and empties it.
    #[inline]
    fn intern(&mut self, states: &mut Vec<u32>) -> u32 {
        // There are fewer transitions than 2^31, so the stamp cannot wrap.
        self.stamp += 1;
        let (mut size, mut hash) = (0, 0u64);
        for at in 0..states.len() {
            let state = states[at];
            let (seen, share) = &mut self.marks[state as usize];
            let fresh = std::mem::replace(seen, self.stamp) != self.stamp;
            states[size] = state;
            size += usize::from(fresh);
            hash += u64::from(*share) * u64::from(fresh);
        }
        let fresh = self.ends.len() as u32 - 1;
        let id = self.ids.get_or_insert(mix(hash), fresh, |id| {
            let known = &self.members[self.ends[id as usize]..self.ends[id as usize + 1]];
            known.len() == size && known.iter().all(|&state| self.marks[state as usize].0 == self.stamp)
        });
        if id == fresh {
            self.members.extend_from_slice(&states[..size]);
            self.ends.push(self.members.len());
        }
        states.clear();
        id
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lists_with_one_hash_are_compared_as_sets() {
        let (ids, marks) = (IdTable::with_capacity(0), vec![(0, 0); 4]);
        let mut lists = Lists { members: Vec::new(), ends: vec![0, 0], ids, marks, stamp: 0 };
        let numbers = [&[1][..], &[2], &[1, 2], &[2, 1, 2], &[1, 1]].map(|list| lists.intern(&mut list.to_vec()));
        assert_eq!(numbers, [1, 2, 3, 3, 1]);
    }
}
