//! The local copy of the OEIS: an index of the dumps, an index of single entries, and a folder of b-files.
//!
//! Files are only ever replaced whole, so a reader needs no lock and sees either the old store or the new one.
//! Where several layers hold an entry, the first in the order of [`Origin`] speaks for it.

mod build;
mod import;
mod index;

use std::path::{Path, PathBuf};

use dashu::integer::IBig;

use super::{ANumber, Entry, StoreError, TermList};
use crate::support::files;

pub use import::{Import, Imported};
pub(super) use index::Index;
pub use index::Record;

const DUMP_INDEX: &str = "dump.index";
const ENTRY_INDEX: &str = "entries.index";
const BFILES: &str = "bfiles";

/// Where published terms come from, best first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Origin {
    #[serde(rename = "b-file")]
    Bfile,
    Entry,
    Dump,
    Catalogue,
    /// Terms that the user gave, without indices.
    List,
}

impl std::fmt::Display for Origin {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(["b-file", "entry", "dump", "catalogue", "list"][*self as usize])
    }
}

/// All the terms at hand for one entry.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Published {
    pub origin: Origin,
    pub offset: Option<i64>,
    pub terms: Vec<IBig>,
}

#[derive(Debug, Default, serde::Serialize)]
pub struct Status {
    pub sequences: usize,
    pub names: usize,
    pub offsets: usize,
    pub entries: usize,
    pub bfiles: usize,
    pub index_bytes: usize,
    pub dump_date: Option<String>,
}

#[derive(Default)]
pub struct Store {
    folder: Option<PathBuf>,
    layers: Vec<(Origin, Index)>,
}

/// Pinyon's data folder: `PINYON_DATA`, else the platform's.
pub fn data_folder() -> Option<PathBuf> {
    let chosen = std::env::var_os("PINYON_DATA").filter(|folder| !folder.is_empty()).map(PathBuf::from);
    chosen.or_else(|| Some(directories::ProjectDirs::from("", "", "pinyon")?.data_dir().to_owned()))
}

impl Store {
    /// Where the store lies in the data folder.
    pub fn default_folder() -> Result<PathBuf, StoreError> {
        Ok(data_folder().ok_or(StoreError::NoFolder)?.join("oeis"))
    }

    /// Opens the store in `folder`. If there is none, the store is empty.
    pub fn open(folder: &Path) -> Result<Self, StoreError> {
        let mut layers = Vec::new();
        for (origin, name) in [(Origin::Entry, ENTRY_INDEX), (Origin::Dump, DUMP_INDEX)] {
            layers.extend(Index::open(&folder.join(name))?.map(|index| (origin, index)));
        }
        Ok(Self { folder: Some(folder.to_owned()), layers })
    }

    /// Adds a layer that is held in memory. It goes before the stored layer of the same origin.
    pub fn with_entries(mut self, origin: Origin, entries: &[Entry]) -> Result<Self, StoreError> {
        let mut records: Vec<Record> = entries.iter().map(import::record_of).collect();
        records.sort_by_key(|record| record.id);
        records.dedup_by_key(|record| record.id);
        let (path, mut bytes) = (Path::new("the index in memory"), Vec::new());
        build::Built::new(&records)?.write("", &mut bytes).map_err(|error| files::write_error(path, error))?;
        let place = self.layers.partition_point(|(earlier, _)| *earlier < origin);
        self.layers.insert(place, (origin, Index::of_bytes(path, Box::new(bytes))?));
        Ok(self)
    }

    pub fn has_dump(&self) -> bool {
        self.layers.iter().any(|(origin, _)| *origin == Origin::Dump)
    }

    pub fn has_entries(&self) -> bool {
        self.layers.iter().any(|(origin, _)| *origin == Origin::Entry)
    }

    /// The entry's record, with a name or an offset from a later layer if the first has none.
    pub fn record(&self, id: ANumber) -> Result<Option<(Origin, Record<'_>)>, StoreError> {
        let mut found: Option<(Origin, Record)> = None;
        for (origin, index) in &self.layers {
            let Some(row) = index.find(id) else { continue };
            let next = index.record(row)?;
            let Some((best_origin, best)) = &mut found else {
                found = Some((*origin, next));
                continue;
            };
            if best.data.is_empty() {
                (*best_origin, best.data) = (*origin, next.data.clone());
            }
            // An offset belongs to its terms, so it carries over only to terms that begin alike.
            if best.data.split(',').zip(next.data.split(',')).all(|(one, other)| one == other) {
                best.offset = best.offset.or(next.offset);
            }
            if best.name.is_empty() {
                best.name = next.name;
            }
        }
        Ok(found)
    }

    /// Every record that has terms, in order of A-number.
    pub fn records(&self) -> Result<Vec<Record<'_>>, StoreError> {
        let mut records = Vec::new();
        for (_, index) in &self.layers {
            for record in index.records() {
                records.push(record?);
            }
        }
        records.sort_by_key(|record| record.id);
        let mut merged = Vec::with_capacity(records.len());
        for layers in records.chunk_by(|one, other| one.id == other.id) {
            match layers {
                [only] => merged.push(only.clone()),
                _ => merged.extend(self.record(layers[0].id)?.map(|(_, record)| record)),
            }
        }
        merged.retain(|record| !record.data.is_empty());
        Ok(merged)
    }

    /// The whole entry, if one was imported or fetched.
    pub fn entry(&self, id: ANumber) -> Result<Option<Entry>, StoreError> {
        match self.record(id)? {
            Some((Origin::Entry, record)) if !record.entry.is_empty() => {
                Ok(Entry::read_all(&id.to_string(), &record.entry)?.pop())
            }
            _ => Ok(None),
        }
    }

    /// The best terms at hand: the b-file, else the entry, the dump or the catalogue.
    pub fn published(&self, id: ANumber) -> Result<Option<Published>, StoreError> {
        let listed = self.record(id)?.filter(|(_, record)| !record.data.is_empty());
        let listed = listed.map(|(origin, record)| Published { origin, offset: record.offset, terms: record.terms() });
        let path = self.folder.as_ref().map(|folder| folder.join(BFILES).join(id.bfile_name()));
        let Some(path) = path.filter(|path| path.is_file()) else { return Ok(listed) };
        let bfile = TermList::read_bfile(&path.display().to_string(), &files::read_text(&path)?)?;
        if listed.as_ref().is_some_and(|listed| listed.terms.len() > bfile.terms.len()) {
            return Ok(listed);
        }
        let origin = if bfile.synthesized { Origin::Entry } else { Origin::Bfile };
        Ok(Some(Published { origin, offset: bfile.offset, terms: bfile.terms }))
    }

    /// Counts what is stored, and checks every byte of the indexes.
    pub fn status(&self) -> Result<Status, StoreError> {
        let mut status = Status::default();
        for (origin, index) in &self.layers {
            index.verify()?;
            status.index_bytes += index.size();
            if *origin == Origin::Dump && !index.date().is_empty() {
                status.dump_date = Some(index.date().to_owned());
            }
        }
        for record in self.records()? {
            status.sequences += 1;
            status.names += usize::from(!record.name.is_empty());
            status.offsets += usize::from(record.offset.is_some());
            status.entries += usize::from(!record.entry.is_empty());
        }
        let listing = self.folder.iter().flat_map(|folder| std::fs::read_dir(folder.join(BFILES))).flatten().flatten();
        status.bfiles = listing.filter_map(|file| ANumber::of_file_name(file.file_name().to_str()?)).count();
        Ok(status)
    }

    pub(super) fn layers(&self) -> impl Iterator<Item = &Index> {
        self.layers.iter().map(|(_, index)| index)
    }
}
