//! Compares a sequence with its published terms, and tells a wrong offset from a wrong term.

use std::fmt;

use dashu::base::{BitTest, UnsignedAbs};
use dashu::integer::IBig;
use serde::Serialize;

use super::{MatchError, Origin, Published};
use crate::notation::{OutsideError, Terms};

/// How many terms more or fewer at the start are still taken for a wrong offset.
const MAX_SHIFT: usize = 8;
/// The length and the longest term of the b-file that Pinyon writes by default.
const BFILE_TERMS: usize = crate::sequence::bfile::DEFAULT_TERMS as usize;
const BFILE_DIGITS: usize = crate::sequence::bfile::DEFAULT_MAX_DIGITS;

/// An index at which two sequences differ. One of them may have no term there.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Difference {
    pub n: i64,
    pub ours: Option<String>,
    pub published: Option<String>,
}

#[derive(Debug, Clone, Serialize)]
pub struct Check {
    pub agrees: bool,
    pub terms_compared: usize,
    pub first_difference: Option<Difference>,
    /// How many of the compared terms differ.
    pub differences: usize,
    /// If the terms are right and the indices wrong: our term at n is the published one at n plus this.
    pub offset_error: Option<i64>,
    pub source: Origin,
    pub offset: i64,
    pub published_offset: Option<i64>,
    pub published_terms: usize,
    /// The length of the b-file that `bfile` writes by default, if the terms agree.
    pub bfile_terms: Option<usize>,
    /// That b-file agrees with the published terms and is longer.
    pub extends: bool,
}

impl Check {
    /// Published terms without an offset are taken to begin with ours. `written` is the length of the usual b-file, if
    /// the caller has it at hand.
    pub fn new(sequence: &dyn Terms, published: &Published, written: Option<usize>) -> Result<Self, MatchError> {
        Self::compare(sequence, published, written).map_err(MatchError::Terms)
    }

    fn compare(sequence: &dyn Terms, published: &Published, written: Option<usize>) -> Result<Self, OutsideError> {
        let (offset, theirs) = (sequence.offset(), &published.terms);
        let their_offset = published.offset.unwrap_or(offset);
        let from = offset.max(their_offset);
        let shared = theirs.get(usize::try_from(from - their_offset)?..).unwrap_or(&[]);
        let ours = sequence.run(from, shared.len())?;
        let mut differing = (0..shared.len()).filter(|&at| ours.get(at) != Some(&shared[at]));
        let text = |term: Option<&IBig>| term.map(IBig::to_string);
        let wrong_term = differing.next().map(|at| Difference {
            n: from + at as i64,
            ours: text(ours.get(at)),
            published: text(shared.get(at)),
        });
        let differences = usize::from(wrong_term.is_some()) + differing.count();
        let offset_error = match differences > 0 || shared.is_empty() {
            true => find_shift(&sequence.run(offset, theirs.len() + MAX_SHIFT)?, theirs, their_offset - offset),
            false => None,
        };
        let wrong_start = (offset != their_offset).then(|| -> Result<_, OutsideError> {
            let (first, is_ours) = (offset.min(their_offset), offset < their_offset);
            let ours = if is_ours { text(sequence.term(&first.into())?.as_ref()) } else { None };
            Ok(Difference { n: first, ours, published: text(theirs.first().filter(|_| !is_ours)) })
        });
        let first_difference = wrong_term.or(wrong_start.transpose()?);
        let agrees = first_difference.is_none();
        let bfile_terms = agrees.then(|| written.or_else(|| bfile_length(sequence, ours.len()))).flatten();
        Ok(Self {
            agrees,
            terms_compared: shared.len(),
            first_difference,
            differences,
            offset_error,
            source: published.origin,
            offset,
            published_offset: published.offset,
            published_terms: theirs.len(),
            bfile_terms,
            extends: bfile_terms.is_some_and(|length| length > theirs.len()),
        })
    }

    /// Whether our b-file would extend the published terms, in words.
    pub fn extension(&self) -> Option<String> {
        let (ours, theirs) = (self.bfile_terms?, self.published_terms);
        Some(match (self.extends, self.source) {
            (true, Origin::Bfile) => format!("our b-file would extend the published one from {theirs} to {ours} terms"),
            (true, _) => format!("our b-file would extend these {theirs} terms to {ours}; no b-file is at hand"),
            (false, _) => format!("our b-file of {ours} terms would not extend the {theirs} published ones"),
        })
    }
}

/// The change of index, other than none, under which all terms agree. The first terms lie `gap` indices apart.
fn find_shift(ours: &[IBig], theirs: &[IBig], gap: i64) -> Option<i64> {
    let skips = (0..=MAX_SHIFT).flat_map(|skip| [(skip, 0), (0, skip)]);
    let agrees = |&(our_skip, their_skip): &(usize, usize)| {
        let (ours, rest) = (ours.get(our_skip..).unwrap_or(&[]), theirs.get(their_skip..).unwrap_or(&[]));
        rest.len() >= 3.max(theirs.len() / 2) && ours.starts_with(rest)
    };
    skips.filter(agrees).map(|(ours, theirs)| gap + theirs as i64 - ours as i64).find(|&shift| shift != 0)
}

/// `None` if the later terms cannot be computed, which says nothing against the first `checked`.
fn bfile_length(sequence: &dyn Terms, checked: usize) -> Option<usize> {
    let too_long = IBig::from(10).pow(BFILE_DIGITS).unsigned_abs();
    let mut length = 0;
    // The steps double, so that a fast-growing sequence stops soon after its terms get too long.
    while length < BFILE_TERMS {
        let step = length.max(checked.min(16)).max(1).min(BFILE_TERMS - length);
        let terms = sequence.run(sequence.offset() + length as i64, step).ok()?;
        let fits = |term: &&IBig| term.bit_len() < BFILE_DIGITS || (*term).unsigned_abs() < too_long;
        let fitting = terms.iter().take_while(fits).count();
        length += fitting;
        if fitting < step {
            break;
        }
    }
    Some(length)
}

impl fmt::Display for Check {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { source, terms_compared, differences, offset, .. } = self;
        let their_offset = self.published_offset.unwrap_or(*offset);
        match (&self.first_difference, self.offset_error) {
            (None, _) => write!(f, "agrees with all {terms_compared} terms of the {source}"),
            (_, Some(shift)) => write!(
                f,
                "wrong offset: the terms are those of the {source}, but our a(n) is its a(n{shift:+}); we start at \
                 {offset} and it starts at {their_offset}"
            ),
            _ if *differences == 0 => write!(
                f,
                "wrong offset: we start at {offset} and the {source} starts at {their_offset}; the {terms_compared} \
                 terms that both have agree"
            ),
            (Some(first), None) => write!(
                f,
                "wrong term at {first}; it differs from the {source} in {differences} of {terms_compared} terms"
            ),
        }
    }
}

impl fmt::Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [ours, published] = [&self.ours, &self.published].map(|term| term.as_deref().unwrap_or("none"));
        write!(f, "n = {} (ours {ours}, published {published})", self.n)
    }
}

/// Indices, like terms, are decimal strings.
impl Serialize for Difference {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let n = Some(self.n.to_string());
        serializer.collect_map([("n", &n), ("ours", &self.ours), ("published", &self.published)])
    }
}
