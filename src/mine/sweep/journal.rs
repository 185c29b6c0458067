//! The record of finished work: one file a shard, one line of JSON an entry or pair, only ever appended to.
//!
//! A line that a kill has torn does not parse, and its work is done again.

use std::fs::{self, File, TryLockError};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::outcome::Outcome;
use super::{Shard, SweepError};
use crate::support::files::{self, FileError};
use crate::support::limits;

const HEADER: &str = r#"{"format":1}"#;
const FOLDER: &str = "journal";

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(super) struct Line {
    /// An A-number, or the claim of a pair.
    key: String,
    /// A hash of the data that the work was done on.
    input: u64,
    /// In seconds.
    budget: f64,
    pub outcome: Outcome,
}

impl Line {
    pub fn new(key: String, input: u64, budget: Duration, outcome: Outcome) -> Self {
        Self { key, input, budget: budget.as_secs_f64(), outcome }
    }
}

pub(super) struct Journal {
    path: PathBuf,
    /// Locked against other processes for as long as it is open.
    file: Mutex<File>,
    earlier: FxHashMap<(String, u64), Line>,
}

impl Journal {
    /// Opens the shard's own file in `folder`, and reads all the journals there and in the `others`.
    pub fn open(folder: &Path, shard: Shard, others: &[PathBuf]) -> Result<Self, SweepError> {
        let path = folder.join(FOLDER).join(format!("{shard}.jsonl"));
        let failed = |source| files::write_error(&path, source);
        fs::create_dir_all(folder.join(FOLDER)).map_err(failed)?;
        let mut file = File::options().create(true).append(true).open(&path).map_err(failed)?;
        // Some network file systems have no locks, and a sweep is still safe there if its shards differ.
        if let Err(TryLockError::WouldBlock) = file.try_lock() {
            return Err(SweepError::Busy(path));
        }
        let mut earlier = FxHashMap::default();
        for folder in others.iter().map(PathBuf::as_path).chain([folder]).map(|folder| folder.join(FOLDER)) {
            let unreadable = |source| FileError::Read { path: folder.clone(), source };
            let paths = folder.read_dir().and_then(|listing| listing.map(|file| Ok(file?.path())).collect());
            let mut paths: Vec<PathBuf> = paths.map_err(unreadable)?;
            paths.sort();
            for path in paths.iter().filter(|path| path.extension().is_some_and(|extension| extension == "jsonl")) {
                read(path, &mut earlier)?;
            }
        }
        // The line break ends a torn line.
        let is_new = file.metadata().map_err(failed)?.len() == 0;
        file.write_all(format!("{}\n", if is_new { HEADER } else { "" }).as_bytes()).map_err(failed)?;
        Ok(Self { path, file: Mutex::new(file), earlier })
    }

    /// The finished work on this input, unless a larger budget makes it worth another try.
    pub fn earlier(&self, key: &str, input: u64, budget: Duration) -> Option<Line> {
        let stands = |line: &&Line| line.budget >= budget.as_secs_f64() || !line.outcome.may_gain_from_time();
        self.earlier.get(&(key.to_owned(), input)).filter(stands).cloned()
    }

    pub fn append(&self, line: &Line) -> Result<(), FileError> {
        let write =
            |text: String| self.file.lock().unwrap_or_else(PoisonError::into_inner).write_all((text + "\n").as_bytes());
        serde_json::to_string(line)
            .map_err(Into::into)
            .and_then(write)
            .map_err(|error| files::write_error(&self.path, error))
    }
}

fn read(path: &Path, lines: &mut FxHashMap<(String, u64), Line>) -> Result<(), SweepError> {
    let bytes = fs::read(path).map_err(|source| FileError::Read { path: path.to_owned(), source })?;
    let mut texts = bytes.split(|&byte| byte == b'\n');
    if !texts.next().is_some_and(|header| HEADER.as_bytes().starts_with(header)) {
        return Err(SweepError::Format(path.to_owned()));
    }
    for line in texts.filter_map(|text| serde_json::from_slice::<Line>(text).ok()) {
        limits::check()?;
        let key = (line.key.clone(), line.input);
        let rank = |line: &Line| (!line.outcome.may_gain_from_time(), line.budget);
        if lines.get(&key).is_none_or(|known| rank(known) <= rank(&line)) {
            lines.insert(key, line);
        }
    }
    Ok(())
}
