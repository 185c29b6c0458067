//! B-files in the OEIS's strict form: an index, one space, a term and a line feed, in ASCII and with no gaps.

use std::io::{self, Write};

use dashu::base::UnsignedAbs;
use dashu::integer::{IBig, UBig};

use super::{Block, Sequence, SequenceError};

/// What the OEIS suggests for the length of a b-file.
pub const DEFAULT_TERMS: u64 = 10_000;
/// The OEIS asks for no longer terms.
pub const DEFAULT_MAX_DIGITS: usize = 1000;

const BUFFER_BYTES: usize = 1 << 16;
/// Room for a line of the fast kind: a padded head, the last digits of the index, a space, an `i64` and a line feed.
const LINE_BYTES: usize = 64;
const HEAD_BYTES: usize = 32;

/// Which terms to write.
#[derive(Debug, Clone)]
pub struct Extent {
    pub from: IBig,
    pub terms: u64,
    /// The file stops before the first term with more digits.
    pub max_digits: Option<usize>,
}

impl Extent {
    /// The usual b-file of a sequence with this offset.
    pub fn usual(offset: i64) -> Self {
        Self { from: offset.into(), terms: DEFAULT_TERMS, max_digits: Some(DEFAULT_MAX_DIGITS) }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Written {
    pub terms: u64,
    pub end: End,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum End {
    Complete,
    /// The next term has too many digits.
    TooLong,
    /// The sequence has no more terms.
    Exhausted,
}

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum BfileError {
    #[error("{0}")]
    Sequence(#[from] SequenceError),
    #[error("cannot write the b-file: {0}; choose a place that can be written to and has room")]
    Write(#[from] io::Error),
}

pub fn write(sequence: &Sequence, extent: &Extent, out: &mut dyn Write) -> Result<Written, BfileError> {
    let mut terms = sequence.terms(&extent.from)?;
    write_blocks(|| Ok(terms.next_block()?), extent, out)
}

/// Writes the terms that `next_block` gives, the first of which has the index `extent.from`.
pub fn write_blocks<E: From<io::Error>>(
    mut next_block: impl FnMut() -> Result<Option<Block>, E>,
    extent: &Extent,
    out: &mut dyn Write,
) -> Result<Written, E> {
    let mut lines = Lines::new(extent, out);
    let mut end = End::Complete;
    while end == End::Complete && lines.count < extent.terms {
        match next_block() {
            Ok(Some(mut block)) => {
                block.truncate(usize::try_from(extent.terms - lines.count).unwrap_or(usize::MAX));
                end = lines.write(block)?;
            }
            Ok(None) => end = End::Exhausted,
            Err(error) => return lines.flush().map_err(E::from).and(Err(error)),
        }
    }
    lines.flush()?;
    Ok(Written { terms: lines.count, end })
}

struct Lines<'a> {
    out: &'a mut dyn Write,
    buffer: Vec<u8>,
    filled: usize,
    from: IBig,
    count: u64,
    max_digits: usize,
    /// 10 to the power of `max_digits`, made only when a term comes near it.
    too_long: Option<UBig>,
}

impl<'a> Lines<'a> {
    fn new(extent: &Extent, out: &'a mut dyn Write) -> Self {
        let (buffer, max_digits) = (vec![0; BUFFER_BYTES + LINE_BYTES], extent.max_digits.unwrap_or(usize::MAX));
        Self { out, buffer, filled: 0, from: extent.from.clone(), count: 0, max_digits, too_long: None }
    }

    fn write(&mut self, block: Block) -> io::Result<End> {
        match block {
            Block::Small(terms) if self.max_digits > i64::MAX.ilog10() as usize => self.write_small(&terms)?,
            block => {
                for term in block.into_terms() {
                    if self.is_too_long(&term) {
                        return Ok(End::TooLong);
                    }
                    self.write_line(&term)?;
                }
            }
        }
        Ok(End::Complete)
    }

    fn is_too_long(&mut self, term: &IBig) -> bool {
        let size = term.unsigned_abs();
        // A decimal digit takes more than three bits.
        dashu::base::BitTest::bit_len(&size) / 3 >= self.max_digits
            && size >= *self.too_long.get_or_insert_with(|| UBig::from(10u8).pow(self.max_digits))
    }

    fn write_line(&mut self, term: &IBig) -> io::Result<()> {
        let line = format!("{} {term}\n", &self.from + self.count);
        self.count += 1;
        if self.filled + line.len() > BUFFER_BYTES {
            self.flush()?;
            return self.out.write_all(line.as_bytes());
        }
        self.buffer[self.filled..][..line.len()].copy_from_slice(line.as_bytes());
        self.filled += line.len();
        Ok(())
    }

    /// Ten thousand indices in a row share all but their last four digits, so that head is formatted once.
    fn write_small(&mut self, mut terms: &[i64]) -> io::Result<()> {
        while let Some((&first, rest)) = terms.split_first() {
            let index = &self.from + self.count;
            let head = (index >= IBig::from(10_000)).then(|| (&index / 10_000u16).to_string());
            let Some(head) = head.filter(|head| head.len() <= HEAD_BYTES) else {
                self.write_line(&first.into())?;
                terms = rest;
                continue;
            };
            let tail = usize::from(index.unsigned_abs() % 10_000u16);
            let run;
            (run, terms) = terms.split_at(terms.len().min(10_000 - tail));
            let mut padded = [0; HEAD_BYTES];
            padded[..head.len()].copy_from_slice(head.as_bytes());
            for (&term, tail) in run.iter().zip(&FOUR_DIGITS[tail..]) {
                if self.filled > BUFFER_BYTES {
                    self.flush()?;
                }
                let line = &mut self.buffer[self.filled..self.filled + LINE_BYTES];
                line[..HEAD_BYTES].copy_from_slice(&padded);
                let (index_end, term_text) = line[head.len()..].split_at_mut(5);
                index_end[..4].copy_from_slice(&tail.to_le_bytes());
                index_end[4] = b' ';
                let length = put_decimal(term, term_text);
                term_text[length] = b'\n';
                self.filled += head.len() + length + 6;
            }
            self.count += run.len() as u64;
        }
        Ok(())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.write_all(&self.buffer[..std::mem::take(&mut self.filled)])
    }
}

/// The text of 0000 to 9999, with the first digit in the lowest byte.
static FOUR_DIGITS: [u32; 10_000] = {
    let mut table = [0; 10_000];
    let mut n = 0;
    while n < 10_000 {
        table[n as usize] = 0x3030_3030 | (n / 1000) | (n / 100 % 10) << 8 | (n / 10 % 10) << 16 | (n % 10) << 24;
        n += 1;
    }
    table
};

/// Writes a term at the start of `text` and returns its length. Up to eight digits take no branch on the length.
#[inline]
fn put_decimal(term: i64, text: &mut [u8]) -> usize {
    if let Ok(small @ ..100_000_000) = usize::try_from(term) {
        let digits = u64::from(FOUR_DIGITS[small / 10_000]) | u64::from(FOUR_DIGITS[small % 10_000]) << 32;
        let leading_zeros = ((digits ^ 0x3030_3030_3030_3030) | 1 << 56).trailing_zeros() / 8;
        text[..8].copy_from_slice(&(digits >> (8 * leading_zeros)).to_le_bytes());
        return 8 - leading_zeros as usize;
    }
    let mut buffer = itoa::Buffer::new();
    let digits = buffer.format(term).as_bytes();
    text[..digits.len()].copy_from_slice(digits);
    digits.len()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn text(blocks: Vec<Block>, extent: &Extent) -> (String, End) {
        let (mut blocks, mut out) = (blocks.into_iter(), Vec::new());
        let written = write_blocks(|| Ok::<_, io::Error>(blocks.next()), extent, &mut out).unwrap();
        (String::from_utf8(out).unwrap(), written.end)
    }

    #[test]
    fn fast_lines_are_those_of_plain_formatting() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut terms: Vec<i64> = (0..12_000).map(|_| random.i64(..) >> random.u32(0..64)).collect();
        terms.extend([0, 9, 10, 99_999_999, 100_000_000, i64::MIN, i64::MAX]);
        let ten = IBig::from(10);
        for from in [IBig::from(-3), IBig::from(99_000), ten.pow(36) - 500] {
            let expected: String =
                terms.iter().enumerate().map(|(at, term)| format!("{} {term}\n", &from + at)).collect();
            let blocks = terms.chunks(777).map(|chunk| Block::Small(chunk.to_vec())).collect();
            assert_eq!(text(blocks, &Extent { from, terms: 20_000, max_digits: None }), (expected, End::Exhausted));
        }
    }

    #[test]
    fn the_file_stops_before_a_long_term() {
        let extent = Extent { max_digits: Some(3), ..Extent::usual(1) };
        let written = text(vec![Block::Small(vec![999, -999, -1000, 5])], &extent);
        assert_eq!(written, ("1 999\n2 -999\n".to_owned(), End::TooLong));
        let extent = Extent { max_digits: Some(18), ..Extent::usual(1) };
        assert_eq!(text(vec![Block::Small(vec![i64::MAX])], &extent), (String::new(), End::TooLong));
    }
}
