//! How surprising it is that an entry has certain terms: the bits needed to describe them.
//!
//! The estimate is that of a simple adaptive code, in the manner of Cleary and Witten's prediction by partial
//! matching, applied to the terms or to their differences, whichever is shortest. It only ranks.

use std::ops::Range;

use dashu::base::{BitTest, UnsignedAbs};
use dashu::integer::IBig;

/// Terms past these count [`LATE_TERM_BITS`] each.
const MODELLED_TERMS: usize = 160;
const LATE_TERM_BITS: f32 = 0.02;
const MAX_TERM_BITS: f32 = 24.0;
const MAX_DIFFERENCE_ORDER: usize = 3;

pub struct Surprise {
    /// The bits of the terms before each position.
    before: Vec<f32>,
}

impl Surprise {
    /// `is_hole` marks the terms that are not known, which say nothing.
    pub fn of(terms: &[IBig], is_hole: impl Fn(usize) -> bool) -> Self {
        let length = terms.len().min(MODELLED_TERMS);
        let mut values: Vec<IBig> = (0..length).filter(|&at| !is_hole(at)).map(|at| terms[at].clone()).collect();
        let mut best = code_lengths(&values);
        for order in 1..=MAX_DIFFERENCE_ORDER {
            for at in (order..values.len()).rev() {
                values[at] = &values[at] - &values[at - 1];
            }
            let lengths = code_lengths(&values);
            if lengths.iter().sum::<f32>() < best.iter().sum() {
                best = lengths;
            }
        }
        let mut lengths = best.into_iter();
        let mut before = vec![0.0];
        for at in 0..length {
            before.push(before[at] + if is_hole(at) { 0.0 } else { lengths.next().unwrap_or(0.0) });
        }
        Self { before }
    }

    pub fn bits(&self, positions: Range<usize>) -> f32 {
        let modelled = self.before.len() - 1;
        let before = |at: usize| self.before[at.min(modelled)] + LATE_TERM_BITS * at.saturating_sub(modelled) as f32;
        before(positions.end) - before(positions.start)
    }
}

/// About the base-2 logarithm of one more than the size of a number.
pub fn size_in_bits(number: &IBig) -> f32 {
    match i32::try_from(number) {
        Ok(small) => (1.0 + (small as f32).abs()).log2(),
        Err(_) => number.unsigned_abs().bit_len() as f32,
    }
}

/// A value is cheap if it is what followed the longest earlier occurrence of the values before it.
fn code_lengths(values: &[IBig]) -> Vec<f32> {
    let mut numbering = rustc_hash::FxHashMap::default();
    let mut letters: Vec<usize> = Vec::with_capacity(values.len());
    // For each earlier position, how many values before it are the same as those before the current one.
    let mut shared = vec![0usize; values.len() + 1];
    let mut lengths = Vec::with_capacity(values.len());
    for (at, value) in values.iter().enumerate() {
        let known = numbering.len();
        let letter = *numbering.entry(value).or_insert(known);
        let context = (0..at).max_by_key(|&earlier| shared[earlier]);
        lengths.push(match context {
            _ if letter == known => (1.0 + size_in_bits(value)).min(MAX_TERM_BITS),
            Some(earlier) if letters[earlier] == letter => 2.0 / (2 + shared[earlier]) as f32,
            _ => ((known as f32).log2() + 0.3).max(1.8),
        });
        for earlier in (0..at).rev() {
            shared[earlier + 1] = if letters[earlier] == letter { shared[earlier] + 1 } else { 0 };
        }
        letters.push(letter);
    }
    // On a short list of few letters the code has had no time to learn, and plainly listing them is shorter.
    let listed = 4.0 + values.len() as f32 * (numbering.len().max(2) as f32).log2();
    let total: f32 = lengths.iter().sum();
    if numbering.len() <= 4 && total > listed {
        lengths.iter_mut().for_each(|length| *length *= listed / total);
    }
    lengths
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn patterns_say_little_and_coin_tosses_about_a_bit_each() {
        let bits = |term: &mut dyn FnMut(i64) -> i64| {
            Surprise::of(&(0..100).map(|n| term(n).into()).collect::<Vec<_>>(), |_| false).bits(0..100)
        };
        let mut random = fastrand::Rng::with_seed(2);
        assert!(bits(&mut |_| 0) < 12.0 && bits(&mut |n| n % 2) < 14.0 && bits(&mut |n| n * n) < 16.0);
        assert!((80.0..130.0).contains(&bits(&mut |_| random.i64(0..2))));
    }
}
