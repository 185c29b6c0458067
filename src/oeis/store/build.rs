//! Writes an index file from records in order of A-number.

use std::io::{self, Write};

use super::index::{FORMAT, MAGIC, NO_OFFSET, ROW_BYTES, Record, SECTIONS};
use crate::oeis::fingerprint::{self, Residue, SEPARATOR, SHAPED_TERMS};
use crate::support::limits::{self, LimitReached};
use crate::support::parallel;

const POSTINGS_PER_BUCKET: usize = 8;
const RECORDS_PER_TASK: usize = 4096;

/// The parts of an index that are computed from its records.
pub struct Built<'a> {
    records: &'a [Record<'a>],
    signatures: Vec<u8>,
    directory: Vec<u8>,
    buckets: Vec<u8>,
    postings: Vec<[u8; 8]>,
}

#[derive(Default)]
struct Fingerprints {
    signatures: Vec<u8>,
    keys: Vec<u32>,
    postings: Vec<u64>,
}

impl<'a> Built<'a> {
    pub fn new(records: &'a [Record<'a>]) -> Result<Self, LimitReached> {
        let tasks: Vec<_> = records.chunks(RECORDS_PER_TASK).enumerate().collect();
        let parts = parallel::map(&tasks, |&(task, records)| fingerprints(task * RECORDS_PER_TASK, records));
        let parts = parts.into_iter().collect::<Result<Vec<_>, _>>()?;
        let signatures = parts.iter().map(|part| part.signatures.as_slice()).collect::<Vec<_>>().concat();
        let directory = directory(records, &signatures);
        let (buckets, postings) = sort_into_buckets(parts)?;
        Ok(Self { records, signatures, directory, buckets, postings })
    }

    pub fn write(&self, date: &str, out: &mut dyn Write) -> io::Result<()> {
        let sections: [Vec<&[u8]>; SECTIONS] = [
            vec![&self.signatures],
            vec![&self.directory],
            vec![date.as_bytes()],
            self.records.iter().flat_map(Record::texts).collect(),
            vec![&self.buckets],
            vec![self.postings.as_flattened()],
        ];
        let mut out = flate2::CrcWriter::new(out);
        out.write_all(MAGIC)?;
        out.write_all(&FORMAT.to_le_bytes())?;
        for pieces in &sections {
            out.write_all(&pieces.iter().map(|piece| piece.len() as u64).sum::<u64>().to_le_bytes())?;
        }
        sections.iter().flatten().try_for_each(|piece| out.write_all(piece))?;
        let sum = out.crc().sum();
        out.write_all(&sum.to_le_bytes())
    }
}

fn fingerprints(first_row: usize, records: &[Record]) -> Result<Fingerprints, LimitReached> {
    limits::check()?;
    let mut part = Fingerprints::default();
    let mut residues = Vec::new();
    for (record, row) in records.iter().zip(first_row as u64..) {
        let terms = record.data.as_bytes().split(|&byte| byte == b',').filter(|term| !term.is_empty());
        residues.clear();
        residues.extend(terms.map(Residue::of_text));
        part.signatures.extend(residues.iter().map(|residue| residue.signature()));
        part.signatures.push(SEPARATOR);
        for shape in fingerprint::shapes(&residues[..residues.len().min(SHAPED_TERMS)]) {
            part.keys.push(shape.key);
            // A-numbers have seven digits at most, so a row fits in 24 bits.
            part.postings.push(row << 40 | u64::from(shape.position) << 32 | u64::from(shape.sequel));
        }
    }
    Ok(part)
}

fn directory(records: &[Record], signatures: &[u8]) -> Vec<u8> {
    let mut directory = Vec::with_capacity(records.len() * ROW_BYTES);
    let mut end = 0;
    for (record, separator) in records.iter().zip(memchr::memchr_iter(SEPARATOR, signatures)) {
        directory.extend(record.id.number().to_le_bytes());
        directory.extend(record.checksum().to_le_bytes());
        directory.extend(record.offset.unwrap_or(NO_OFFSET).to_le_bytes());
        directory.extend((separator as u64 + 1).to_le_bytes());
        for text in record.texts() {
            end += text.len() as u64;
            directory.extend(end.to_le_bytes());
        }
    }
    directory
}

/// A counting sort by key. Gives where each bucket starts and the last one ends, and the postings.
fn sort_into_buckets(parts: Vec<Fingerprints>) -> Result<(Vec<u8>, Vec<[u8; 8]>), LimitReached> {
    let total: usize = parts.iter().map(|part| part.keys.len()).sum();
    u32::try_from(total).map_err(|_| LimitReached::Size { what: "indexed terms", limit: u32::MAX.into() })?;
    limits::reserve(total.saturating_mul(8))?;
    let buckets = (total / POSTINGS_PER_BUCKET).next_power_of_two();
    let mut next = vec![0u32; buckets + 1];
    parts.iter().flat_map(|part| &part.keys).for_each(|&key| next[(key as usize & (buckets - 1)) + 1] += 1);
    (0..buckets).for_each(|bucket| next[bucket + 1] += next[bucket]);
    let starts = next.iter().flat_map(|start| start.to_le_bytes()).collect();
    let mut postings = vec![[0; 8]; total];
    for part in parts {
        limits::check()?;
        for (&key, posting) in part.keys.iter().zip(&part.postings) {
            let slot = &mut next[key as usize & (buckets - 1)];
            postings[*slot as usize] = posting.to_le_bytes();
            *slot += 1;
        }
    }
    Ok((starts, postings))
}
