//! The report's folder, which it may share with other files.
//!
//! Every file is first written as a draft, and no draft is put in place until all are whole. A ledger holds the
//! checksums of what Pinyon has written. Only those contents are ever replaced, and nothing is deleted.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Component, Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};

use flate2::CrcWriter;
use serde::{Deserialize, Serialize};

use super::ReportError;
use crate::support::files::{self, write_error};
use crate::support::lock;

const OWN_FOLDER: &str = ".pinyon-report";
const LEDGER: &str = "ledger.json";
const DRAFTS: &str = "drafts";
const LEDGER_FORMAT: u32 = 1;

pub struct Folder {
    root: PathBuf,
    ledger: Ledger,
    drafts: Mutex<BTreeMap<String, Draft>>,
    draft_count: AtomicUsize,
    _turn: File,
}

#[derive(Default, Serialize, Deserialize)]
struct Ledger {
    format: u32,
    /// A path has two checksums while its file is being replaced.
    #[serde(default)]
    files: BTreeMap<String, Vec<u32>>,
}

struct Draft {
    path: PathBuf,
    checksum: u32,
}

/// What lies where a draft is to go.
#[derive(PartialEq)]
enum Occupant {
    Replaceable,
    Same,
    /// Pinyon wrote it, and somebody has changed it since.
    Edited,
}

impl Folder {
    /// Fails at once if the folder cannot be written to. Waits while another report is being written there.
    pub fn open(root: &Path) -> Result<Self, ReportError> {
        let own = root.join(OWN_FOLDER);
        fs::create_dir_all(&own).map_err(|source| write_error(root, source))?;
        tempfile::tempfile_in(root).map_err(|source| write_error(root, source))?;
        let turn = lock::exclusive::<ReportError>(&own.join("lock"))?;
        // A run that was killed leaves its drafts.
        let drafts = own.join(DRAFTS);
        let cleared = if drafts.exists() { fs::remove_dir_all(&drafts) } else { Ok(()) };
        cleared.and_then(|()| fs::create_dir(&drafts)).map_err(|source| write_error(&drafts, source))?;
        let ledger = Ledger::read(&own.join(LEDGER))?;
        Ok(Self { root: root.to_owned(), ledger, drafts: Mutex::default(), draft_count: 0.into(), _turn: turn })
    }

    /// `name` is the file's path within the folder, with `/` between its parts.
    pub fn add(&self, name: &str, contents: &str) -> Result<(), ReportError> {
        let failed = |source| write_error(&self.root.join(name), source).into();
        self.add_with(name, |out| out.write_all(contents.as_bytes()).map_err(failed))
    }

    pub fn add_with<T>(
        &self,
        name: &str,
        fill: impl FnOnce(&mut dyn Write) -> Result<T, ReportError>,
    ) -> Result<T, ReportError> {
        let failed = |source| write_error(&self.root.join(name), source);
        if !Path::new(name).components().all(|part| matches!(part, Component::Normal(_))) {
            return Err(failed(io::ErrorKind::InvalidFilename.into()).into());
        }
        let path = self.drafts_folder().join(self.draft_count.fetch_add(1, Ordering::Relaxed).to_string());
        let mut out = BufWriter::new(CrcWriter::new(File::create(&path).map_err(failed)?));
        let result = fill(&mut out)?;
        out.flush().map_err(failed)?;
        let draft = Draft { path, checksum: out.get_ref().crc().sum() };
        self.drafts.lock().unwrap_or_else(PoisonError::into_inner).insert(name.to_owned(), draft);
        Ok(result)
    }

    /// Puts the drafts in place. Returns the new paths of the edited files that had to make room.
    pub fn commit(mut self) -> Result<Vec<PathBuf>, ReportError> {
        let drafts = std::mem::take(self.drafts.get_mut().unwrap_or_else(PoisonError::into_inner));
        let mut moves = Vec::new();
        for (name, draft) in &drafts {
            moves.push((name, draft, self.occupant(name, draft)?));
            self.ledger.files.entry(name.clone()).or_default().push(draft.checksum);
        }
        // The files at the top go last, since they link to the others.
        moves.sort_by_key(|(name, ..)| !name.contains('/'));
        moves.retain(|(.., occupant)| *occupant != Occupant::Same);
        for folder in moves.iter().filter_map(|(name, ..)| Some(self.root.join(Path::new(name).parent()?))) {
            fs::create_dir_all(&folder).map_err(|source| write_error(&folder, source))?;
        }
        self.save_ledger()?;
        let mut kept = Vec::new();
        for (name, draft, occupant) in moves {
            let path = self.root.join(name);
            if occupant == Occupant::Edited {
                kept.push(set_aside(&path).map_err(|source| write_error(&path, source))?);
            }
            fs::rename(&draft.path, &path).map_err(|source| write_error(&path, source))?;
        }
        self.ledger.files.extend(drafts.into_iter().map(|(name, draft)| (name, vec![draft.checksum])));
        self.save_ledger()?;
        Ok(kept)
    }

    fn occupant(&self, name: &str, draft: &Draft) -> Result<Occupant, ReportError> {
        let path = self.root.join(name);
        let failed = |source| write_error(&path, source);
        let old = match fs::symlink_metadata(&path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(Occupant::Replaceable),
            Err(error) => return Err(failed(error).into()),
            Ok(found) if found.is_file() => checksum(&path).map_err(failed)?,
            Ok(_) => return Err(ReportError::InTheWay(path)),
        };
        match self.ledger.files.get(name) {
            _ if old == draft.checksum && fs::read(&path).ok() == fs::read(&draft.path).ok() => Ok(Occupant::Same),
            Some(ours) if ours.contains(&old) => Ok(Occupant::Replaceable),
            Some(_) => Ok(Occupant::Edited),
            None => Err(ReportError::InTheWay(path)),
        }
    }

    fn save_ledger(&self) -> Result<(), ReportError> {
        Ok(files::write(&self.root.join(OWN_FOLDER).join(LEDGER), serde_json::to_string(&self.ledger)?)?)
    }

    fn drafts_folder(&self) -> PathBuf {
        self.root.join(OWN_FOLDER).join(DRAFTS)
    }
}

impl Drop for Folder {
    fn drop(&mut self) {
        // What cannot be removed now is removed by the next run.
        let _ = fs::remove_dir_all(self.drafts_folder());
    }
}

impl Ledger {
    /// A damaged ledger vouches for no file.
    fn read(path: &Path) -> Result<Self, ReportError> {
        let text = if path.exists() { files::read_text(path)? } else { String::new() };
        let document: serde_json::Value = serde_json::from_str(&text).unwrap_or_default();
        if document["format"].as_u64().is_some_and(|format| format > LEDGER_FORMAT.into()) {
            return Err(ReportError::NewerLedger(path.to_owned()));
        }
        Ok(Self { format: LEDGER_FORMAT, ..serde_json::from_value(document).unwrap_or_default() })
    }
}

fn checksum(path: &Path) -> io::Result<u32> {
    let mut sum = CrcWriter::new(io::sink());
    io::copy(&mut File::open(path)?, &mut sum)?;
    Ok(sum.crc().sum())
}

fn set_aside(path: &Path) -> io::Result<PathBuf> {
    let with_number = |number: u32| {
        let mut name = path.as_os_str().to_owned();
        name.push(format!(".edited-{number}"));
        PathBuf::from(name)
    };
    let free = (1..u32::MAX).map(with_number).find(|name| fs::symlink_metadata(name).is_err());
    let free = free.ok_or(io::ErrorKind::AlreadyExists)?;
    fs::rename(path, &free).map(|()| free)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn write(root: &Path, files: &[(&str, &str)]) -> Result<Vec<PathBuf>, ReportError> {
        let folder = Folder::open(root)?;
        files.iter().try_for_each(|(name, text)| folder.add(name, text))?;
        folder.commit()
    }

    fn read(root: &Path, name: &str) -> String {
        fs::read_to_string(root.join(name)).unwrap()
    }

    #[test]
    fn a_strangers_file_stops_the_report_before_anything_changes() {
        let root = tempfile::tempdir().unwrap();
        let root = root.path();
        write(root, &[("deep/a", "old")]).unwrap();
        fs::write(root.join("b"), "theirs").unwrap();
        assert!(matches!(write(root, &[("deep/a", "new"), ("b", "ours")]), Err(ReportError::InTheWay(_))));
        assert_eq!([read(root, "deep/a"), read(root, "b")], ["old", "theirs"]);
        write(root, &[("deep/a", "new"), ("b", "theirs")]).unwrap();
        assert_eq!(read(root, "deep/a"), "new");
    }

    #[test]
    fn every_edit_is_kept_beside_the_new_file() {
        let root = tempfile::tempdir().unwrap();
        let root = root.path();
        write(root, &[("a", "ours")]).unwrap();
        for (edit, name) in [("first", "a.edited-1"), ("second", "a.edited-2")] {
            fs::write(root.join("a"), edit).unwrap();
            assert_eq!(write(root, &[("a", "ours")]).unwrap(), [root.join(name)]);
            assert_eq!([read(root, "a"), read(root, name)], ["ours", edit]);
        }
    }

    #[test]
    fn a_failure_between_two_files_leaves_both_replaceable() {
        let root = tempfile::tempdir().unwrap();
        let root = root.path();
        write(root, &[("a", "1"), ("b", "1")]).unwrap();
        let folder = Folder::open(root).unwrap();
        ["a", "b"].iter().for_each(|name| folder.add(name, "2").unwrap());
        fs::remove_file(folder.drafts_folder().join("1")).unwrap();
        assert!(folder.commit().is_err());
        assert_eq!([read(root, "a"), read(root, "b")], ["2", "1"]);
        assert!(write(root, &[("a", "3"), ("b", "3")]).unwrap().is_empty());
        assert_eq!([read(root, "a"), read(root, "b")], ["3", "3"]);
    }

    #[test]
    fn names_stay_inside_and_a_newer_ledger_is_refused() {
        let outer = tempfile::tempdir().unwrap();
        let root = outer.path().join("report");
        assert!(write(&root, &[("../a", "text")]).is_err());
        assert!(!outer.path().join("a").exists());
        fs::write(root.join(OWN_FOLDER).join(LEDGER), r#"{"format": 2, "files": []}"#).unwrap();
        assert!(matches!(write(&root, &[]), Err(ReportError::NewerLedger(_))));
    }
}
