//! Reads an index file in place. `docs/oeis.md` describes the format.
//!
//! No byte of the file is trusted: every range is checked, and a record is handed out only if its checksum holds.
//! Damage elsewhere can hide a match but cannot change a term, and [`Index::verify`] finds it.

use std::borrow::Cow;
use std::fs::File;
use std::io;
use std::ops::Range;
use std::path::{Path, PathBuf};

use dashu::integer::IBig;

use super::StoreError;
use crate::oeis::ANumber;
use crate::oeis::fields::parse_integer;
use crate::support::files::FileError;

pub const MAGIC: &[u8; 8] = b"PINYONIX";
pub const FORMAT: u32 = 1;
const HEADER_BYTES: usize = 12 + 8 * SECTIONS;
pub const SECTIONS: usize = 6;
pub const ROW_BYTES: usize = 48;
pub const NO_OFFSET: i64 = i64::MIN;

/// The parts of the file, in order.
#[derive(Clone, Copy)]
enum Section {
    Signatures,
    Directory,
    Date,
    Texts,
    Buckets,
    Postings,
}

/// What a row of the directory gives the end of: the first among the signatures, the others among the texts.
#[derive(Clone, Copy)]
enum End {
    Signatures,
    Terms,
    Name,
    Entry,
}

/// What the store holds of one entry.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Record<'a> {
    pub id: ANumber,
    /// The official dumps have no offsets.
    pub offset: Option<i64>,
    pub name: Cow<'a, str>,
    /// The terms in decimal, between commas.
    pub(in crate::oeis) data: Cow<'a, str>,
    /// The entry in the internal format, or nothing.
    pub(in crate::oeis) entry: Cow<'a, str>,
}

impl Record<'_> {
    pub(in crate::oeis) fn new(id: ANumber) -> Self {
        Self { id, offset: None, name: "".into(), data: "".into(), entry: "".into() }
    }

    pub fn terms(&self) -> Vec<IBig> {
        let term = |field: &str| field.parse::<i64>().map(IBig::from).ok().or_else(|| parse_integer(field).ok());
        self.data.split(',').map_while(term).collect()
    }

    pub(super) fn texts(&self) -> [&[u8]; 3] {
        [&self.data, &self.name, &self.entry].map(|text| text.as_bytes())
    }

    pub(super) fn checksum(&self) -> u32 {
        let mut sum = flate2::Crc::new();
        sum.update(&self.id.number().to_le_bytes());
        sum.update(&self.offset.unwrap_or(NO_OFFSET).to_le_bytes());
        self.texts().iter().for_each(|text| sum.update(text));
        sum.sum()
    }
}

/// A place where a shape occurs.
pub struct Posting {
    pub row: usize,
    pub position: usize,
    pub sequel: u32,
}

pub struct Index {
    path: PathBuf,
    file: Option<File>,
    bytes: Box<dyn AsRef<[u8]> + Send + Sync>,
    sections: [Range<usize>; SECTIONS],
}

impl Index {
    /// Maps the file, if there is one.
    pub fn open(path: &Path) -> Result<Option<Self>, StoreError> {
        let failed = |source| FileError::Read { path: path.to_owned(), source };
        let file = match File::open(path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
            opened => opened.map_err(failed)?,
        };
        // SAFETY: Pinyon never writes into an index. It renames a new file over it, which leaves this map as it is.
        let map = unsafe { memmap2::Mmap::map(&file) }.map_err(failed)?;
        Ok(Some(Self { file: Some(file), ..Self::of_bytes(path, Box::new(map))? }))
    }

    pub fn of_bytes(path: &Path, bytes: Box<dyn AsRef<[u8]> + Send + Sync>) -> Result<Self, StoreError> {
        let mut index = Self { path: path.to_owned(), file: None, bytes, sections: Default::default() };
        let all = index.all();
        let format = u32_at(all, 8);
        if all.starts_with(MAGIC) && format > FORMAT {
            return Err(StoreError::Newer { path: index.path, format });
        }
        let mut end = HEADER_BYTES;
        let sections = std::array::from_fn(|section| {
            let start = end;
            end = end.saturating_add(size_at(all, 12 + 8 * section));
            start..end
        });
        if !all.starts_with(MAGIC) || format != FORMAT || end.checked_add(4) != Some(all.len()) {
            return Err(index.damaged());
        }
        index.sections = sections;
        Ok(index)
    }

    /// Checks every byte against the checksum at the end.
    pub fn verify(&self) -> Result<(), StoreError> {
        let (body, stored) = self.all().split_at(self.all().len() - 4);
        let mut sum = flate2::Crc::new();
        sum.update(body);
        if sum.sum() == u32_at(stored, 0) { Ok(()) } else { Err(self.damaged()) }
    }

    pub fn size(&self) -> usize {
        self.all().len()
    }

    pub fn date(&self) -> &str {
        str::from_utf8(self.section(Section::Date)).unwrap_or("")
    }

    pub fn rows(&self) -> usize {
        self.section(Section::Directory).len() / ROW_BYTES
    }

    pub fn find(&self, id: ANumber) -> Option<usize> {
        let row = self.first_row_where(|row| u32_at(self.row(row), 0) >= id.number());
        (u32_at(self.row(row), 0) == id.number()).then_some(row)
    }

    pub fn record(&self, row: usize) -> Result<Record<'_>, StoreError> {
        self.record_in(row, self.copied(Section::Texts, self.text_span(row)))
    }

    pub fn records(&self) -> impl Iterator<Item = Result<Record<'_>, StoreError>> {
        let text = |row| self.section(Section::Texts).get(self.text_span(row)).map(Cow::from);
        (0..self.rows()).map(move |row| self.record_in(row, text(row)))
    }

    fn record_in<'a>(&self, row: usize, text: Option<Cow<'a, [u8]>>) -> Result<Record<'a>, StoreError> {
        let start = self.text_span(row).start;
        let part = |from: usize, to: End| -> Option<Cow<'a, str>> {
            let range = from.checked_sub(start)?..self.end(row, to).checked_sub(start)?;
            match text.as_ref()? {
                Cow::Borrowed(bytes) => str::from_utf8(bytes.get(range)?).ok().map(Cow::from),
                Cow::Owned(bytes) => str::from_utf8(bytes.get(range)?).ok().map(|text| text.to_owned().into()),
            }
        };
        let read = || {
            let offset = u64_at(self.row(row), 8) as i64;
            let record = Record {
                id: ANumber::new(u32_at(self.row(row), 0))?,
                offset: (offset != NO_OFFSET).then_some(offset),
                data: part(start, End::Terms)?,
                name: part(self.end(row, End::Terms), End::Name)?,
                entry: part(self.end(row, End::Name), End::Entry)?,
            };
            (record.checksum() == u32_at(self.row(row), 4)).then_some(record)
        };
        read().ok_or_else(|| self.damaged())
    }

    /// A byte for each term of each record, with a separator after each record.
    pub fn signatures(&self) -> &[u8] {
        self.section(Section::Signatures)
    }

    /// The row that a byte of [`Index::signatures`] belongs to, and its position among the row's terms.
    pub fn locate(&self, signature: usize) -> (usize, usize) {
        let row = self.first_row_where(|row| self.end(row, End::Signatures) > signature);
        (row, signature.saturating_sub(self.previous_end(row, End::Signatures)))
    }

    /// Where a shape with this key occurs, among places of some other shapes.
    pub fn postings(&self, key: u32) -> impl Iterator<Item = Posting> {
        let bucket = key as usize % (self.sections[Section::Buckets as usize].len() / 4).saturating_sub(1).max(1);
        let bounds = self.copied(Section::Buckets, 4 * bucket..4 * bucket + 8).unwrap_or_default();
        let byte = |at: usize| (u32_at(&bounds, at) as usize).saturating_mul(8);
        let postings = self.copied(Section::Postings, byte(0)..byte(4)).unwrap_or_default();
        (0..postings.len() / 8).map(move |at| {
            let word = u64_at(&postings, 8 * at);
            Posting { row: (word >> 40) as usize, position: (word >> 32 & 255) as usize, sequel: word as u32 }
        })
    }

    /// A few bytes from anywhere in a large section. Touching them in the map would make megabytes around them
    /// resident, and a look-up touches thousands of places, so they are read from the file where that is possible.
    fn copied(&self, section: Section, range: Range<usize>) -> Option<Cow<'_, [u8]>> {
        let mapped = self.section(section).get(range.clone())?;
        match &self.file {
            #[cfg(unix)]
            Some(file) => {
                let (mut bytes, start) = (vec![0; mapped.len()], self.sections[section as usize].start + range.start);
                std::os::unix::fs::FileExt::read_exact_at(file, &mut bytes, start as u64).ok()?;
                Some(bytes.into())
            }
            _ => Some(mapped.into()),
        }
    }

    fn first_row_where(&self, is_past: impl Fn(usize) -> bool) -> usize {
        let (mut low, mut high) = (0, self.rows());
        while low < high {
            let middle = low.midpoint(high);
            if is_past(middle) { high = middle } else { low = middle + 1 }
        }
        low
    }

    fn all(&self) -> &[u8] {
        (*self.bytes).as_ref()
    }

    fn section(&self, section: Section) -> &[u8] {
        &self.all()[self.sections[section as usize].clone()]
    }

    fn row(&self, row: usize) -> &[u8] {
        self.section(Section::Directory).get(row * ROW_BYTES..).unwrap_or(&[])
    }

    fn end(&self, row: usize, end: End) -> usize {
        size_at(self.row(row), 16 + 8 * end as usize)
    }

    fn previous_end(&self, row: usize, end: End) -> usize {
        row.checked_sub(1).map_or(0, |previous| self.end(previous, end))
    }

    fn text_span(&self, row: usize) -> Range<usize> {
        self.previous_end(row, End::Entry)..self.end(row, End::Entry)
    }

    fn damaged(&self) -> StoreError {
        StoreError::Damaged { path: self.path.clone() }
    }
}

/// Reads as zero past the end, like the two below.
fn u32_at(bytes: &[u8], at: usize) -> u32 {
    bytes.get(at..).and_then(|rest| rest.first_chunk()).map_or(0, |&word| u32::from_le_bytes(word))
}

fn u64_at(bytes: &[u8], at: usize) -> u64 {
    bytes.get(at..).and_then(|rest| rest.first_chunk()).map_or(0, |&word| u64::from_le_bytes(word))
}

fn size_at(bytes: &[u8], at: usize) -> usize {
    usize::try_from(u64_at(bytes, at)).unwrap_or(usize::MAX)
}
