//! The subset construction, in steps that can be interleaved with other work.

use super::Acceptor;
use super::automaton::{DEAD, check_growth};
use super::interner::{IdTable, mix};
use super::nfa::Nfa;
use crate::support::limits::LimitReached;

pub struct Subsets<'a> {
    nfa: &'a Nfa,
    members: Vec<u32>,
    ends: Vec<usize>,
    ids: IdTable,
    stamps: Vec<u64>,
    stamp: u64,
    table: Vec<u32>,
    outputs: Vec<bool>,
}

impl<'a> Subsets<'a> {
    pub fn run(nfa: &'a Nfa) -> Result<Acceptor, LimitReached> {
        let mut this = Self {
            nfa,
            members: Vec::new(),
            ends: vec![0, 0],
            ids: IdTable::with_capacity(64),
            stamps: vec![0; nfa.states()],
            stamp: 0,
            table: vec![DEAD; nfa.classes()],
            outputs: vec![false],
        };
        if this.intern(nfa.starts.iter().copied()) == DEAD {
            return Ok(Acceptor::empty(nfa.letters.alphabets().to_vec()));
        }
        let mut current = Vec::new();
        while this.outputs.len() + 1 < this.ends.len() {
            let id = this.outputs.len();
            if id % 256 == 0 {
                check_growth("determinizing", id, nfa.classes(), this.members.len() * 4)?;
            }
            current.clear();
            current.extend_from_slice(&this.members[this.ends[id]..this.ends[id + 1]]);
            this.outputs.push(current.iter().any(|&state| this.nfa.accepting[state as usize]));
            for class in 0..nfa.classes() {
                let target = this.intern(current.iter().flat_map(|&state| nfa.targets(state, class)).copied());
                this.table.push(target);
            }
        }
        Ok(Acceptor::from_table(nfa.letters.clone(), this.table, this.outputs))
    }

    fn intern(&mut self, states: impl Iterator<Item = u32>) -> u32 {
        self.stamp += 1;
        let first = self.members.len();
        let mut hash = 0u64;
        states.for_each(|state| {
            if std::mem::replace(&mut self.stamps[state as usize], self.stamp) != self.stamp {
                self.members.push(state);
                hash = hash.wrapping_add(mix(state.into()));
            }
        });
        let size = self.members.len() - first;
        if size == 0 {
            return DEAD;
        }
        let fresh = self.ends.len() as u32 - 1;
        let id = self.ids.get_or_insert(hash, fresh, |id| {
            let known = &self.members[self.ends[id as usize]..self.ends[id as usize + 1]];
            known.len() == size && known.iter().all(|&state| self.stamps[state as usize] == self.stamp)
        });
        if id == fresh {
            self.ends.push(self.members.len())
        } else {
            self.members.truncate(first)
        }
        id
    }
}
