//! The sweep: guessing and proving across the local OEIS.
//!
//! What is found for an entry depends on the store and the budget alone. So entries can be done in any order, in
//! several runs and on several machines, and the atlas is assembled from the journals of all.

mod atlas;
mod journal;
mod outcome;
mod pairs;
mod survey;

use std::fmt;
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

pub use atlas::Atlas;
use journal::{Journal, Line};
use outcome::Outcome;
pub use survey::Control;
use survey::Surveyor;

use crate::mine::names::Reader;
use crate::oeis::{ANumber, Record, Store, StoreError};
use crate::support::files::FileError;
use crate::support::limits::{self, Budget, LimitReached};
use crate::support::parallel;

const STACK_BYTES: usize = 32 << 20;

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SweepError {
    #[error("{0} is not in the local OEIS; `pinyon oeis fetch {0}` gets it")]
    NoSuchEntry(ANumber),
    #[error("another sweep is writing {}; wait for it, or give each its own --shard", .0.display())]
    Busy(PathBuf),
    #[error("{} is no journal that this version can read; update Pinyon, or sweep into another folder", .0.display())]
    Format(PathBuf),
    #[error(
        "{count} entries, from {first} on, are in no journal; run the missing shards, or leave out --merge to finish them here"
    )]
    Incomplete { count: usize, first: ANumber },
    #[error("{0}")]
    Store(#[from] StoreError),
    #[error("{0}")]
    File(#[from] FileError),
    #[error("{0}")]
    Limit(#[from] LimitReached),
}

/// The entries whose number leaves the same remainder as `index` on division by `count`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Shard {
    index: u32,
    count: u32,
}

impl Shard {
    pub const ALL: Self = Self { index: 1, count: 1 };

    fn holds(self, id: ANumber) -> bool {
        id.number() % self.count == self.index % self.count
    }
}

impl FromStr for Shard {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text.split_once('/').map(|(index, count)| (index.parse(), count.parse())) {
            // Job arrays count from 0 or from 1, and either way every shard is run.
            Some((Ok(0), Ok(count @ 1..))) => Ok(Self { index: count, count }),
            Some((Ok(index @ 1..), Ok(count))) if index <= count => Ok(Self { index, count }),
            _ => Err("expected I/N with I from 1 to N, such as 3/16".into()),
        }
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}-of-{}", self.index, self.count)
    }
}

/// How far a stage has come: `entries` or `pairs`.
#[derive(Debug, Clone, Copy)]
pub struct Progress {
    pub stage: &'static str,
    pub done: usize,
    pub total: usize,
}

pub struct Sweep<'a> {
    pub store: &'a Store,
    pub folder: &'a Path,
    /// Where the catalogue looks for what has been proved.
    pub library: Option<&'a Path>,
    /// The time for one entry or pair.
    pub budget: Duration,
    pub shard: Shard,
    /// If not empty, only these entries are swept.
    pub only: &'a [ANumber],
    /// If given, no entry is swept: all must be in the journals of `folder` and of these.
    pub merge: Option<&'a [PathBuf]>,
    pub progress: &'a (dyn Fn(Progress) + Sync),
}

impl Sweep<'_> {
    pub fn run(&self) -> Result<Atlas, SweepError> {
        let records = self.store.records()?;
        let reader = Reader::new(self.store, &records);
        let chosen = self.chosen(&reader, &records)?;
        let surveyor = Surveyor::new(&reader, self.budget);
        let journal = Journal::open(self.folder, self.shard, self.merge.unwrap_or_default())?;

        let budget = if self.merge.is_some() { Duration::ZERO } else { self.budget };
        let earlier = parallel::map(&chosen, |record| {
            journal.earlier(&record.id.to_string(), reader.fingerprint(record.id), budget)
        });
        let mut missing = chosen.iter().zip(&earlier).filter(|(_, line)| line.is_none());
        if let (Some(_), Some((first, _))) = (self.merge, missing.next()) {
            return Err(SweepError::Incomplete { count: missing.count() + 1, first: first.id });
        }
        let resumed = earlier.iter().flatten().count();
        let mut lines = self.complete("entries", &journal, earlier, &|at| {
            let id = chosen[at].id;
            Ok(Line::new(id.to_string(), reader.fingerprint(id), self.budget, surveyor.entry(chosen[at])?))
        })?;

        // A pair may span two shards, so it waits for the merge.
        if self.shard == Shard::ALL {
            let candidates = pairs::candidates(&reader, lines.iter().filter_map(|line| line.outcome.finding()));
            let input = |pair: &pairs::Candidate| {
                reader.fingerprint(pair.first).rotate_left(1) ^ reader.fingerprint(pair.second)
            };
            let earlier =
                candidates.iter().map(|pair| journal.earlier(&pair.claim(), input(pair), self.budget)).collect();
            lines.extend(self.complete("pairs", &journal, earlier, &|at| {
                let pair = &candidates[at];
                Ok(Line::new(pair.claim(), input(pair), self.budget, Outcome::Pair(Box::new(pair.settle(&surveyor)?))))
            })?);
        }

        let atlas = Atlas::new(lines.into_iter().map(|line| line.outcome), resumed);
        if self.shard == Shard::ALL {
            atlas.write(self.folder)?;
        }
        if let Some(library) = self.library {
            atlas.install(&reader, library)?;
        }
        Ok(atlas)
    }

    /// Guesses from the shuffled terms of up to `count` entries. Every guess is false.
    pub fn control(&self, count: usize) -> Result<Control, SweepError> {
        let records = self.store.records()?;
        let reader = Reader::new(self.store, &records);
        Ok(Surveyor::new(&reader, self.budget).control(&self.chosen(&reader, &records)?, count, self.progress)?)
    }

    fn chosen<'r>(&self, reader: &Reader, records: &'r [Record<'r>]) -> Result<Vec<&'r Record<'r>>, SweepError> {
        if let Some(&unknown) = self.only.iter().find(|&&id| reader.record(id).is_none()) {
            return Err(SweepError::NoSuchEntry(unknown));
        }
        let is_chosen = |id| self.shard.holds(id) && (self.only.is_empty() || self.only.contains(&id));
        Ok(records.iter().filter(|record| is_chosen(record.id)).collect())
    }

    /// Fills in the lines that are missing, on all threads, and journals each as soon as it is there.
    fn complete(
        &self,
        stage: &'static str,
        journal: &Journal,
        mut lines: Vec<Option<Line>>,
        work: &(dyn Fn(usize) -> Result<Line, LimitReached> + Sync),
    ) -> Result<Vec<Line>, SweepError> {
        let open: Vec<usize> = (0..lines.len()).filter(|&at| lines[at].is_none()).collect();
        let (total, next, done) = (lines.len(), AtomicUsize::new(0), AtomicUsize::new(lines.len() - open.len()));
        let budget = Budget::current();
        let worker = || -> Result<Vec<(usize, Line)>, SweepError> {
            let mut found = Vec::new();
            while let Some(&at) = open.get(next.fetch_add(1, Ordering::Relaxed)) {
                let line = work(at)?;
                // What the limits of the whole run have cut short is no result.
                limits::check()?;
                journal.append(&line)?;
                found.push((at, line));
                (self.progress)(Progress { stage, done: done.fetch_add(1, Ordering::Relaxed) + 1, total });
            }
            Ok(found)
        };
        let stopping = || budget.run(worker).inspect_err(|_| next.store(open.len(), Ordering::Relaxed));
        // Threads of their own: in the shared pool, an entry that waits for a race would pay for other entries.
        let results = std::thread::scope(|scope| {
            let spawn = |_| std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, stopping).ok();
            let helpers: Vec<_> = (1..parallel::threads().min(open.len())).filter_map(spawn).collect();
            let mut results = vec![stopping()];
            results.extend(
                helpers
                    .into_iter()
                    .map(|helper| helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))),
            );
            results
        });
        for found in results {
            found?.into_iter().for_each(|(at, line)| lines[at] = Some(line));
        }
        Ok(lines.into_iter().flatten().collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shards_cover_every_entry_once() {
        for first in [0, 1] {
            let shards: Vec<Shard> = (first..first + 5).map(|index| format!("{index}/5").parse().unwrap()).collect();
            for id in (1..30).filter_map(ANumber::new) {
                assert_eq!(shards.iter().filter(|shard| shard.holds(id)).count(), 1);
            }
        }
        for bad in ["6/5", "0/0", "1", "-1/2", "a/b", "1/99999999999"] {
            assert!(bad.parse::<Shard>().is_err(), "{bad}");
        }
    }
}
