//! Brings dumps, entries and b-files into the store.
//!
//! All input is read and checked before the first write. Writers take turns under a lock, and each merges with what
//! the one before it left. A b-file's path is made from its A-number, never from a name that came with it.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fs::{self, File};
use std::path::{Path, PathBuf};

use super::build::Built;
use super::{BFILES, DUMP_INDEX, ENTRY_INDEX, Index, Record, StoreError};
use crate::oeis::dump::{self, Column, Field};
use crate::oeis::entry::join_terms;
use crate::oeis::reply::Reply;
use crate::oeis::{ANumber, Entry, ReadError, TermList};
use crate::support::files::read_bytes;
use crate::support::files::{self, FileError, write_error};
use crate::support::limits;
use crate::support::lock;

/// How much of a b-file goes into the index, in bytes of terms. Comparisons read the whole file.
const INDEXED_BFILE_BYTES: usize = 256 << 10;
/// A clone of oeisdata needs three levels.
const MAX_FOLDER_DEPTH: usize = 8;

type Records<'a> = BTreeMap<ANumber, Record<'a>>;

/// What is about to go into the store.
#[derive(Default)]
pub struct Import {
    dumps: Vec<(String, Column, String)>,
    entries: Vec<Record<'static>>,
    bfiles: Vec<(Record<'static>, String)>,
    notes: Vec<String>,
}

/// How many of each kind were read.
#[derive(Debug, Default, serde::Serialize)]
pub struct Imported {
    pub sequences: usize,
    pub names: usize,
    pub offsets: usize,
    pub entries: usize,
    pub bfiles: usize,
    pub notes: Vec<String>,
}

impl Import {
    /// Adds a file of any kind that the store takes, or the files of such kinds in a folder.
    pub fn add_path(&mut self, path: &Path) -> Result<(), StoreError> {
        if !path.is_dir() {
            return self.add_bytes(path, read_bytes(path)?);
        }
        let mut paths = Vec::new();
        list_folder(path, MAX_FOLDER_DEPTH, &mut paths)?;
        if paths.is_empty() {
            let problem = "found no dump, .seq file or b-file in this folder; name the files to import";
            return Err(ReadError::whole(&path.display().to_string(), problem).into());
        }
        let mut pointers = 0;
        for path in paths {
            limits::check()?;
            let bytes = read_bytes(&path)?;
            if bytes.starts_with(b"version https://git-lfs") {
                pointers += 1;
                continue;
            }
            // Published b-files have had gaps, and one of them must not keep a whole clone out.
            match self.add_bytes(&path, bytes) {
                Err(StoreError::Read(error @ (ReadError::Line { .. } | ReadError::Whole { .. })))
                    if id_of_file(&path).is_some() =>
                {
                    self.notes.push(format!("skipped {error}"));
                }
                added => added?,
            }
        }
        if pointers > 0 {
            self.notes.push(format!("skipped {pointers} Git LFS pointers; `git lfs pull` gets those b-files"));
        }
        Ok(())
    }

    /// Adds the contents of a file, whose kind is told from them.
    pub(in crate::oeis) fn add_bytes(&mut self, path: &Path, bytes: Vec<u8>) -> Result<(), StoreError> {
        let name = path.display().to_string();
        let text = dump::unpack(&name, bytes)?;
        if let Some(column) = dump::column(&text).filter(|_| id_of_file(path).is_none()) {
            self.add_dump(name, column, text);
        } else if Reply::is_in(&text) {
            Reply::read(&name, &text)?.into_entries().iter().for_each(|entry| self.add_entry(entry));
        } else {
            let id = id_of_file(path).or_else(|| ANumber::first_in(text.lines().next()?));
            let problem = "this is not a dump or an entry; if it is a b-file, name it after its entry, as b000045.txt";
            let id = id.ok_or_else(|| ReadError::whole(&name, problem))?;
            let list = TermList::read_bfile(&name, &text)?;
            self.add_bfile(id, &list, text);
        }
        Ok(())
    }

    pub(in crate::oeis) fn add_dump(&mut self, name: String, column: Column, text: String) {
        self.dumps.push((name, column, text));
    }

    pub(in crate::oeis) fn add_entry(&mut self, entry: &Entry) {
        self.entries.push(Record { entry: entry.to_text().into(), ..record_of(entry) });
    }

    /// Adds a b-file: its text, and the terms read from that.
    pub(in crate::oeis) fn add_bfile(&mut self, id: ANumber, list: &TermList, text: String) {
        self.bfiles.push((bfile_record(id, list), text));
    }

    /// Writes everything to the store in `folder`.
    pub fn commit(self, folder: &Path) -> Result<Imported, StoreError> {
        let mut counts = Imported { entries: self.entries.len(), bfiles: self.bfiles.len(), ..Imported::default() };
        counts.notes = self.notes;
        let _lock = lock(folder)?;
        let old_dump = previous(&folder.join(DUMP_INDEX), !self.dumps.is_empty(), &mut counts.notes)?;
        let singles_change = counts.entries + counts.bfiles > 0;
        let old_singles = previous(&folder.join(ENTRY_INDEX), singles_change, &mut counts.notes)?;

        if !self.dumps.is_empty() {
            let mut records = records_of(&old_dump)?;
            for (name, column, text) in &self.dumps {
                merge_dump(&mut records, name, *column, text, &mut counts)?;
            }
            let newest = self.dumps.iter().rev().find(|(_, column, _)| *column == Column::Terms);
            let date = newest.map_or(old_dump.as_ref().map(Index::date), |(_, _, text)| dump::date(text));
            write_index(&folder.join(DUMP_INDEX), records, date.unwrap_or(""))?;
        }
        if singles_change {
            let mut records = records_of(&old_singles)?;
            merge_singles(&mut records, self.entries, self.bfiles, &folder.join(BFILES))?;
            write_index(&folder.join(ENTRY_INDEX), records, "")?;
        }
        Ok(counts)
    }
}

pub(super) fn record_of(entry: &Entry) -> Record<'static> {
    let (name, data) = (entry.name.clone().into(), join_terms(&entry.terms).into());
    Record { offset: entry.offset, name, data, ..Record::new(entry.id) }
}

fn bfile_record(id: ANumber, list: &TermList) -> Record<'static> {
    let mut data = String::new();
    for term in &list.terms {
        if data.len() > INDEXED_BFILE_BYTES {
            break;
        }
        data.extend([&term.to_string(), ","]);
    }
    data.pop();
    Record { offset: list.offset, data: data.into(), ..Record::new(id) }
}

fn merge_dump<'a>(
    records: &mut Records<'a>,
    name: &str,
    column: Column,
    text: &'a str,
    counts: &mut Imported,
) -> Result<(), ReadError> {
    dump::read(name, text, column, |id, field| {
        let record = records.entry(id).or_insert_with(|| Record::new(id));
        match field {
            Field::Terms(data) => (record.data, counts.sequences) = (Cow::Borrowed(data), counts.sequences + 1),
            Field::Name(name) => (record.name, counts.names) = (Cow::Borrowed(name), counts.names + 1),
            Field::Offset(offset) => (record.offset, counts.offsets) = (Some(offset), counts.offsets + 1),
        }
    })
}

fn merge_singles(
    records: &mut Records,
    entries: Vec<Record<'static>>,
    bfiles: Vec<(Record<'static>, String)>,
    bfile_folder: &Path,
) -> Result<(), StoreError> {
    for mut entry in entries {
        // Terms that an earlier b-file added stay, as long as they continue the entry's.
        if let Some(old) = records.remove(&entry.id)
            && old.offset == entry.offset
            && old.data.strip_prefix(&*entry.data).is_some_and(|more| more.starts_with(','))
            && bfile_folder.join(entry.id.bfile_name()).is_file()
        {
            entry.data = old.data.into_owned().into();
        }
        records.insert(entry.id, entry);
    }
    for (bfile, text) in bfiles {
        files::write(&bfile_folder.join(bfile.id.bfile_name()), text)?;
        let record = records.entry(bfile.id).or_insert_with(|| Record::new(bfile.id));
        if record.entry.is_empty() || !record.data.starts_with(&*bfile.data) {
            (record.offset, record.data) = (bfile.offset, bfile.data);
        }
    }
    Ok(())
}

/// The index that is about to be replaced. A damaged one is dropped, so that importing again mends the store.
fn previous(path: &Path, is_replaced: bool, notes: &mut Vec<String>) -> Result<Option<Index>, StoreError> {
    if !is_replaced {
        return Ok(None);
    }
    match Index::open(path).and_then(|index| index.iter().try_for_each(Index::verify).map(|()| index)) {
        Err(StoreError::Damaged { path }) => {
            notes.push(format!("{} was damaged, and now holds only what was just imported", path.display()));
            Ok(None)
        }
        opened => opened,
    }
}

fn records_of(index: &Option<Index>) -> Result<Records<'_>, StoreError> {
    index.iter().flat_map(Index::records).map(|record| record.map(|record| (record.id, record))).collect()
}

fn write_index(path: &Path, records: Records, date: &str) -> Result<(), StoreError> {
    let records: Vec<Record> = records.into_values().collect();
    let built = Built::new(&records)?;
    Ok(files::write_with(path, |out| built.write(date, out).map_err(|error| write_error(path, error)))?)
}

/// Waits for other writers, then clears away the drafts that killed ones left. The lock ends with the process.
fn lock(folder: &Path) -> Result<File, StoreError> {
    let file = lock::exclusive::<StoreError>(&folder.join("lock"))?;
    for file in [folder.to_owned(), folder.join(BFILES)].iter().flat_map(fs::read_dir).flatten().flatten() {
        if file.file_name().to_str().is_some_and(|name| name.starts_with(".pinyon-") && name.ends_with(".tmp")) {
            // A draft that stays only takes room.
            let _ = fs::remove_file(file.path());
        }
    }
    Ok(file)
}

fn id_of_file(path: &Path) -> Option<ANumber> {
    ANumber::of_file_name(path.file_name()?.to_str()?)
}

/// Lists the dumps, entries and b-files under `folder`, going by their names. Links to folders are not followed.
fn list_folder(folder: &Path, depth: usize, paths: &mut Vec<PathBuf>) -> Result<(), FileError> {
    let failed = |source| FileError::Read { path: folder.to_owned(), source };
    let mut files = fs::read_dir(folder).map_err(failed)?.collect::<Result<Vec<_>, _>>().map_err(failed)?;
    files.sort_by_cached_key(fs::DirEntry::file_name);
    for file in files {
        let name = file.file_name().to_string_lossy().into_owned();
        let name = name.strip_suffix(".gz").unwrap_or(&name);
        let is_bfile = ANumber::is_bfile_name(name);
        let is_wanted = is_bfile || name.ends_with(".seq") || matches!(name, "stripped" | "names" | "offsets.tsv");
        if name.starts_with('.') {
            continue;
        } else if depth > 0 && file.file_type().map_err(failed)?.is_dir() {
            list_folder(&file.path(), depth - 1, paths)?;
        } else if is_wanted && file.path().is_file() {
            paths.push(file.path());
        }
    }
    Ok(())
}
