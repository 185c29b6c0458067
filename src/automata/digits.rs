//! The digits of one track.

use std::sync::Arc;

/// A sorted set of digits, cheap to clone.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Digits(Arc<[i32]>);

impl Digits {
    pub fn new(digits: impl IntoIterator<Item = i32>) -> Self {
        let mut digits: Vec<i32> = digits.into_iter().collect();
        digits.sort_unstable();
        digits.dedup();
        Self(digits.into())
    }

    /// The digits 0 to `radix - 1`.
    pub fn below(radix: i32) -> Self {
        Self::new(0..radix)
    }

    pub fn as_slice(&self) -> &[i32] {
        &self.0
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    #[inline]
    pub fn index_of(&self, digit: i32) -> Option<usize> {
        // Nearly every set is 0..k, where a digit is its own index.
        match self.0.get(digit as usize) {
            Some(&found) if found == digit => Some(digit as usize),
            _ => self.0.binary_search(&digit).ok(),
        }
    }
}
