//! Lemmas and failures that later calls can reuse.
//!
//! A key spells out everything that a result depends on, so that one cache serves any definitions and any library.

use std::fmt;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;

use super::error::Obstacle;
use super::verify::Lemma;
use crate::numeration::System;
use crate::sequence::Sequence;

/// When the table cells of the cached automata pass this, everything is dropped.
const MAX_CELLS: usize = 1 << 24;
const CELLS_AN_ENTRY: usize = 1 << 11;

#[derive(Clone, Default)]
pub struct Cache(Arc<Mutex<Table>>);

#[derive(Default)]
struct Table {
    entries: FxHashMap<(String, System), Entry>,
    cells: usize,
}

pub(super) struct Key {
    pub text: String,
    /// The text names these by their addresses, which stay theirs while the entry holds them.
    pub built: Vec<Arc<Sequence>>,
}

struct Entry {
    result: Result<Arc<Lemma>, Obstacle>,
    effort: usize,
    _built: Vec<Arc<Sequence>>,
}

impl Cache {
    /// A failure is reused only if it came with at least this effort.
    pub(super) fn get_or(
        &self,
        key: Key,
        system: &System,
        effort: usize,
        prove: impl FnOnce() -> Result<Arc<Lemma>, Obstacle>,
    ) -> Result<Arc<Lemma>, Obstacle> {
        let index = (key.text, system.clone());
        if let Some(entry) =
            self.table().entries.get(&index).filter(|entry| entry.result.is_ok() || entry.effort >= effort)
        {
            return entry.result.clone();
        }
        let result = prove();
        if matches!(result, Ok(_) | Err(Obstacle::NotFound(_) | Obstacle::Unsupported(_))) {
            let relations = result.iter().flat_map(|lemma| &lemma.relations);
            let cells: usize = relations.map(|(_, relation)| relation.acceptor.size()).sum();
            let mut table = self.table();
            if table.cells > MAX_CELLS {
                *table = Table::default();
            }
            table.cells += cells + CELLS_AN_ENTRY;
            table.entries.insert(index, Entry { result: result.clone(), effort, _built: key.built });
        }
        result
    }

    fn table(&self) -> MutexGuard<'_, Table> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl fmt::Debug for Cache {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Cache({} entries)", self.table().entries.len())
    }
}
