//! The members of an automatic set in ascending order. The first is found by counting and unranking, never by a scan.

use dashu::base::BitTest;
use dashu::integer::{IBig, UBig};

use super::SequenceError;
use super::walk::{Language, Walk};
use crate::automata::Acceptor;
use crate::linear::{msd_acceptor, msd_system};
use crate::numeration::{Comparison, System};
use crate::support::limits::{self, LimitReached};

/// The most digits of a member. In a thin set the 10^30-th would have about 10^30.
const MAX_MEMBER_DIGITS: usize = 250_000;

/// Longer members are decoded afresh: the table of place values grows as the square of the length.
const MAX_TABLED_PLACES: usize = 8192;

pub struct Members {
    system: System,
    walk: Walk,
    /// `None` after the last member of a finite set.
    value: Option<IBig>,
    is_value_taken: bool,
    /// The digits of `value`, least significant first.
    digits: Vec<i32>,
    places: Vec<IBig>,
}

impl Members {
    /// Starts at the member that has `rank` others below it.
    pub fn starting_at(system: &System, set: &Acceptor, rank: &IBig) -> Result<Self, SequenceError> {
        let set = msd_acceptor(system, set)?;
        let system = msd_system(system);
        if !super::values::sorts_by_digits(&system)? {
            return Err(SequenceError::Unordered(system.name().to_owned()));
        }
        let naturals = set.and(&*system.constraint(&[IBig::ONE], Comparison::AtLeast, &IBig::ZERO)?)?;
        let mut walk = Walk::new(Language::new(&naturals, system.is_signed()));
        let word = unrank(&walk.language, rank.clone().into_parts().1)?;
        let mut digits: Vec<i32> = word.iter().flatten().map(|&digit| system.digits().as_slice()[digit]).collect();
        let value = word.as_ref().map(|_| system.decode(&digits)).transpose()?;
        walk.seek(&word.unwrap_or_default(), 0)?;
        digits.reverse();
        Ok(Self { system, walk, value, is_value_taken: false, digits, places: Vec::new() })
    }

    pub fn next(&mut self) -> Result<Option<IBig>, SequenceError> {
        if std::mem::replace(&mut self.is_value_taken, true)
            && let Some(value) = self.value.take()
            && let Some(kept) = self.walk.advance()?
        {
            self.value = Some(self.updated(value, kept)?);
        }
        Ok(self.value.clone())
    }

    /// The value of the walk's string, from that of the one before, which began with the same `kept` digits.
    fn updated(&mut self, mut value: IBig, kept: usize) -> Result<IBig, SequenceError> {
        let alphabet = self.system.digits().as_slice();
        let word = &self.walk.digits;
        if word.len() > MAX_TABLED_PLACES {
            return Ok(self.system.decode(&word.iter().map(|&digit| alphabet[digit]).collect::<Vec<_>>())?);
        }
        if self.places.len() < word.len() {
            self.places = self.system.place_values().take(MAX_TABLED_PLACES.min(2 * word.len())).collect();
        }
        self.digits.resize(word.len(), 0);
        for ((&new, old), place) in word[kept..].iter().rev().zip(&mut self.digits).zip(&self.places) {
            match alphabet[new] - std::mem::replace(old, alphabet[new]) {
                0 => {}
                1 => value += place,
                -1 => value -= place,
                change => value += place * change,
            }
        }
        Ok(value)
    }
}

/// The string of the member with `rank` others below it, without leading zeros.
fn unrank(language: &Language, mut rank: UBig) -> Result<Option<Vec<usize>>, LimitReached> {
    // Leading zeros are accepted, so the start's count for a length is that of all members up to that length.
    // Only every STRIDE-th row is kept, and the rows between are made again on the way down.
    const STRIDE: usize = 128;
    let mut counts = language.empty_counts();
    let mut checkpoints = Vec::new();
    let (mut length, mut last_growth, mut bytes) = (0, 0, 0);
    while counts[0] <= rank {
        if length > last_growth + language.state_count() {
            return Ok(None);
        }
        if length == MAX_MEMBER_DIGITS {
            return Err(LimitReached::Size { what: "digits in a term", limit: MAX_MEMBER_DIGITS as u64 });
        }
        let longer = language.longer_counts(&counts);
        if longer[0] > counts[0] {
            last_growth = length + 1;
        }
        let shorter = std::mem::replace(&mut counts, longer);
        if length % STRIDE == 0 {
            bytes += shorter.iter().map(|count| size_of::<UBig>() + count.bit_len() / 8).sum::<usize>();
            limits::reserve(bytes)?;
            checkpoints.push(shorter);
        }
        length += 1;
    }
    let (mut state, mut word) = (0, Vec::new());
    while let Some(checkpoint) = checkpoints.pop() {
        limits::check()?;
        let lowest = checkpoints.len() * STRIDE;
        let rows = std::iter::successors(Some(checkpoint), |counts| Some(language.longer_counts(counts)));
        let rows: Vec<_> = rows.take(STRIDE.min(length - lowest)).collect();
        for (above, counts) in rows.iter().enumerate().rev() {
            for (digit, target) in language.edges(state, lowest + above) {
                if rank < counts[target] {
                    word.push(digit);
                    state = target;
                    break;
                }
                rank -= &counts[target];
            }
        }
    }
    Ok(Some(word))
}
