//! Plainer explanations of a list of terms, against which a guess can be weighed.

use rustc_hash::FxHashMap;

use super::modular::{PRIME, fused, inverse, reduced};

/// The order of the shortest linear recurrence that the terms obey modulo a large prime (Berlekamp and Massey).
/// Terms without structure give about half their number.
pub fn recurrence_order(terms: &[i64]) -> usize {
    let terms: Vec<u64> = terms.iter().map(|&term| reduced(term)).collect();
    let (mut current, mut order) = (vec![1], 0);
    // The polynomial before the last change of order, where that happened, and -1 over its error there.
    let (mut previous, mut changed_at, mut scale) = (vec![1], 0, PRIME - 1);
    for seen in 1..=terms.len() {
        let error = current.iter().zip(terms[..seen].iter().rev()).fold(0, |sum, (&c, &term)| fused(sum, c, term));
        if error == 0 {
            continue;
        }
        let (before, shift, factor) = (current.clone(), seen - changed_at, fused(0, error, scale));
        current.resize(current.len().max(previous.len() + shift), 0);
        current[shift..].iter_mut().zip(&previous).for_each(|(cell, &other)| *cell = fused(*cell, factor, other));
        if 2 * order < seen {
            (previous, changed_at, scale, order) = (before, seen, PRIME - inverse(error), seen - order);
        }
    }
    order
}

/// How many bits it takes to predict the last `held_back` terms from the frequencies of the terms, or from those of
/// their differences if that is easier. Predicting a run of zeros is worth nearly nothing.
pub(super) fn surprise(terms: &[i64], held_back: usize) -> f64 {
    let bits = |values: &[i64]| {
        let mut counts: FxHashMap<i64, usize> = FxHashMap::default();
        values.iter().for_each(|&value| *counts.entry(value).or_default() += 1);
        values.iter().rev().take(held_back).map(|value| (values.len() as f64 / counts[value] as f64).log2()).sum()
    };
    let differences: Vec<i64> = terms.windows(2).map(|pair| pair[1].wrapping_sub(pair[0])).collect();
    f64::min(bits(terms), bits(&differences))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn orders_are_the_known_ones() {
        let order = |term: fn(i64) -> i64| recurrence_order(&(0..40).map(term).collect::<Vec<_>>());
        assert_eq!([order(|_| 0), order(|n| n * n - 7), order(|n| n / 5), order(|n| (1 << n) + 1)], [0, 3, 6, 2]);
        assert!(order(|n| (n.count_ones() % 2).into()) >= 18);
    }

    #[test]
    fn only_varied_terms_surprise() {
        assert_eq!(surprise(&[0, 1, 1, 0, 1, 0, 0, 1], 4), 4.0);
        assert_eq!(surprise(&[3, 6, 9, 12, 15], 3), 0.0);
    }
}
