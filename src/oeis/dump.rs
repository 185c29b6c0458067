//! The dumps `stripped` and `names`, and tables of offsets: one entry a line, packed with gzip or not.
//!
//! A dump is accepted whole or not at all, so a download that broke off changes nothing.

use std::io::Read;

use super::entry::parse_offset;
use super::fields::MAX_DIGITS;
use super::{ANumber, ReadError};
use crate::support::files::MAX_TEXT_BYTES;
use crate::support::{limits, text};

/// A packed file may grow by this factor. The real dumps grow by less than 10.
const MAX_EXPANSION: u64 = 100;
/// A packed file may always grow to this size.
const SMALL_BYTES: u64 = 32 << 20;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Column {
    Terms,
    Names,
    Offsets,
}

/// What one line says of its entry. Terms are valid integers between commas.
pub enum Field<'a> {
    Terms(&'a str),
    Name(&'a str),
    Offset(i64),
}

/// The text of a file, unpacked if need be.
pub fn unpack(name: &str, bytes: Vec<u8>) -> Result<String, ReadError> {
    let bytes = if bytes.starts_with(&[0x1f, 0x8b]) { gunzip(name, &bytes)? } else { bytes };
    // Decoding copies the text, which a large and clean dump does not need.
    let clean = memchr::memchr2(b'\r', 0, &bytes).is_none() && !bytes.starts_with(b"\xef\xbb\xbf");
    if !clean {
        return Ok(text::decode(&bytes));
    }
    Ok(String::from_utf8(bytes).unwrap_or_else(|error| text::decode(error.as_bytes())))
}

fn gunzip(name: &str, packed: &[u8]) -> Result<Vec<u8>, ReadError> {
    const STEP: u64 = 4 << 20;
    let limit = (packed.len() as u64).saturating_mul(MAX_EXPANSION).clamp(SMALL_BYTES, MAX_TEXT_BYTES);
    let mut decoder = flate2::bufread::MultiGzDecoder::new(packed);
    let mut bytes = Vec::new();
    loop {
        limits::reserve(bytes.len())?;
        bytes.try_reserve(STEP as usize).map_err(|_| limits::LimitReached::Memory)?;
        let read = decoder.by_ref().take(STEP).read_to_end(&mut bytes).map_err(|error| {
            ReadError::whole(name, format!("the packed file is cut off or damaged ({error}); download it again"))
        })?;
        if bytes.len() as u64 > limit {
            let problem = format!("it unpacks to more than {limit} bytes, the limit for its size; is it an OEIS dump?");
            return Err(ReadError::whole(name, problem));
        }
        if read == 0 {
            return Ok(bytes);
        }
    }
}

/// Which dump `text` is, going by its first line of data.
pub fn column(text: &str) -> Option<Column> {
    let (line, _) = data_lines(text).next()?;
    let (_, rest) = split_line(line)?;
    Some(if rest.starts_with(',') {
        Column::Terms
    } else if rest.split('\t').next().is_some_and(|first| first.trim().parse::<i64>().is_ok()) {
        Column::Offsets
    } else {
        Column::Names
    })
}

/// The date in a dump's header.
pub fn date(text: &str) -> Option<&str> {
    text.lines().take(4).find_map(|line| line.strip_prefix("# Last Modified:")).map(str::trim)
}

/// Passes each line of a dump to `take`.
pub fn read<'a>(
    name: &str,
    text: &'a str,
    column: Column,
    mut take: impl FnMut(ANumber, Field<'a>),
) -> Result<(), ReadError> {
    if text.starts_with("# OEIS") && !text.ends_with('\n') {
        return Err(ReadError::whole(name, "the last line has no end, so the file is cut off; download it again"));
    }
    for (line, number) in data_lines(text) {
        if number.is_multiple_of(4096) {
            limits::check()?;
        }
        let failed = |problem: String| ReadError::at(name, number, problem);
        let (id, rest) = split_line(line)
            .ok_or_else(|| failed("expected an A-number at the start; mend the line or download again".to_owned()))?;
        let field = match column {
            Column::Terms => Field::Terms(checked_terms(rest).ok_or_else(|| {
                failed("expected terms such as `,0,1,1,`; the file is cut off or damaged, so download it again".into())
            })?),
            Column::Names => Field::Name(rest),
            Column::Offsets => Field::Offset(parse_offset(rest.split('\t').next().unwrap_or("")).map_err(failed)?),
        };
        take(id, field);
    }
    Ok(())
}

fn data_lines(text: &str) -> impl Iterator<Item = (&str, usize)> {
    text.lines().map(str::trim).zip(1..).filter(|(line, _)| !line.is_empty() && !line.starts_with('#'))
}

fn split_line(line: &str) -> Option<(ANumber, &str)> {
    let (id, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
    Some((ANumber::parse(id).filter(|_| id.len() >= 7)?, rest.trim_start()))
}

fn checked_terms(rest: &str) -> Option<&str> {
    let terms = rest.strip_prefix(',')?.strip_suffix(',')?;
    let is_integer = |field: &[u8]| {
        let digits = field.strip_prefix(b"-").unwrap_or(field);
        (1..=MAX_DIGITS).contains(&digits.len()) && digits.iter().all(u8::is_ascii_digit)
    };
    (terms.is_empty() || terms.as_bytes().split(|&byte| byte == b',').all(is_integer)).then_some(terms)
}

#[cfg(test)]
pub(super) mod tests {
    use std::io::Write;

    use super::*;

    pub fn packed(bytes: &[u8]) -> Vec<u8> {
        let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
        encoder.write_all(bytes).unwrap();
        encoder.finish().unwrap()
    }

    #[test]
    fn a_packed_file_that_is_cut_off_or_swells_is_refused() {
        let whole = packed(b"A000001 ,1,2,\n");
        assert_eq!(unpack("in", whole.clone()).unwrap(), "A000001 ,1,2,\n");
        for length in 2..whole.len() {
            assert!(unpack("in", whole[..length].to_vec()).unwrap_err().to_string().contains("cut off"));
        }
        let swelling = packed(&vec![b'\n'; 1 << 20]).repeat(40);
        assert!(unpack("in", swelling).unwrap_err().to_string().contains("unpacks to more than"));
    }

    #[test]
    fn a_bad_line_is_named_and_an_empty_list_is_none() {
        let read = |text| read("in", text, Column::Terms, |_, _| {}).map_err(|error| error.to_string());
        assert_eq!(read("# c\nA000001 ,,\nA000002 ,-1,2,"), Ok(()));
        assert!(read("A000001 ,1,\nA000002 ,1,2").unwrap_err().starts_with("in:2: expected terms"));
        assert!(read("# OEIS Sequence Data\nA000001 ,1,").unwrap_err().contains("cut off"));
    }
}
