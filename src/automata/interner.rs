//! Numbering values in order of first sight.

use std::hash::{BuildHasher, Hash};

use rustc_hash::FxBuildHasher;

/// A hash table of ids whose keys are stored elsewhere, usually in one flat arena.
pub struct IdTable {
    /// The hash's high half beside `id + 1`; 0 is free. Keeping the hash spares most looks at the arena.
    slots: Vec<u64>,
    len: usize,
}

impl IdTable {
    pub fn with_capacity(capacity: usize) -> Self {
        Self { slots: vec![0; (capacity * 2).next_power_of_two().max(16)], len: 0 }
    }

    /// The id with this hash for which `is_key` holds. If there is none, `fresh` is stored and returned.
    #[inline]
    pub fn get_or_insert(&mut self, hash: u64, fresh: u32, mut is_key: impl FnMut(u32) -> bool) -> u32 {
        let tag = hash >> 32;
        let mask = self.slots.len() - 1;
        let mut at = tag as usize & mask;
        loop {
            let slot = self.slots[at];
            if slot == 0 {
                self.slots[at] = tag << 32 | u64::from(fresh + 1);
                self.len += 1;
                if self.len * 2 > self.slots.len() {
                    self.grow();
                }
                return fresh;
            }
            if slot >> 32 == tag && is_key(slot as u32 - 1) {
                return slot as u32 - 1;
            }
            at = (at + 1) & mask;
        }
    }

    pub fn clear(&mut self) {
        self.slots.fill(0);
        self.len = 0;
    }

    pub fn bytes(&self) -> usize {
        self.slots.len() * 8
    }

    #[cold]
    fn grow(&mut self) {
        let mut slots = vec![0; self.slots.len() * 2];
        let mask = slots.len() - 1;
        for &slot in self.slots.iter().filter(|&&slot| slot != 0) {
            let mut at = (slot >> 32) as usize & mask;
            while slots[at] != 0 {
                at = (at + 1) & mask;
            }
            slots[at] = slot;
        }
        self.slots = slots;
    }
}

/// Spreads the bits of a word over all 64.
#[inline]
pub fn mix(value: u64) -> u64 {
    let wide = u128::from(value ^ 0x2545_f491_4f6c_dd1d) * 0x9e37_79b9_7f4a_7c15;
    (wide as u64 ^ (wide >> 64) as u64).wrapping_mul(0xd6e8_feb8_6659_fd93)
}

/// Distinct values, numbered from 0.
pub struct Interner<K> {
    table: IdTable,
    pub keys: Vec<K>,
}

impl<K: Hash + Eq> Interner<K> {
    pub fn new() -> Self {
        Self { table: IdTable::with_capacity(8), keys: Vec::new() }
    }

    #[inline]
    pub fn intern(&mut self, key: K) -> u32 {
        let fresh = self.keys.len() as u32;
        let keys = &self.keys;
        let id = self.table.get_or_insert(mix(FxBuildHasher.hash_one(&key)), fresh, |id| keys[id as usize] == key);
        if id == fresh {
            self.keys.push(key);
        }
        id
    }

    pub fn bytes(&self) -> usize {
        self.table.bytes() + self.keys.len() * size_of::<K>()
    }
}

/// Distinct rows of one width, numbered from 0 and stored end to end.
pub struct RowInterner<T> {
    table: IdTable,
    pub cells: Vec<T>,
    count: u32,
}

impl<T: Copy + Eq + Into<u64>> RowInterner<T> {
    pub fn new() -> Self {
        Self { table: IdTable::with_capacity(8), cells: Vec::new(), count: 0 }
    }

    #[inline]
    pub fn intern(&mut self, row: &[T]) -> u32 {
        let hash = row.iter().fold(0u64, |hash, &cell| (hash.rotate_left(26) ^ cell.into()).wrapping_mul(MULTIPLIER));
        let cells = &self.cells;
        let same = |id: u32| cells[id as usize * row.len()..][..row.len()].iter().zip(row).all(|(a, b)| a == b);
        let id = self.table.get_or_insert(mix(hash), self.count, same);
        if id == self.count {
            self.cells.extend_from_slice(row);
            self.count += 1;
        }
        id
    }

    pub fn len(&self) -> usize {
        self.count as usize
    }

    pub fn bytes(&self) -> usize {
        self.table.bytes() + self.cells.len() * size_of::<T>()
    }
}

const MULTIPLIER: u64 = 0xf135_7aea_2e62_a9c5;

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_with_one_hash_stay_apart_while_the_table_grows() {
        let mut table = IdTable::with_capacity(0);
        for fresh in [0, 1000] {
            assert!((0..100).all(|key| table.get_or_insert(7 << 32, key + fresh, |id| id == key) == key));
        }
        table.clear();
        assert_eq!(table.get_or_insert(7 << 32, 5, |_| true), 5);
    }

    #[test]
    fn a_row_keeps_its_number() {
        let mut rows = RowInterner::new();
        assert!((0..600).all(|at| rows.intern(&[at % 300, 1, at % 3]) == at % 300));
        assert_eq!(rows.len(), 300);
    }
}
