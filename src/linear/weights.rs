//! Ways to give a number to the digits of a track, most significant digit first. Leading zeros change none of them.

use super::{LinearRepresentation, Matrix, Vector};
use crate::automata::Digits;

impl LinearRepresentation {
    /// The string read in a base. Base 1 gives the sum of the digits.
    pub fn radix(digits: &Digits, base: i64) -> Self {
        Self::small(digits, [1, 0], |digit| [[1, digit], [0, base]], [0, 1])
    }

    /// The string without its leading zeros, reversed, and read in a base.
    pub fn reversed_radix(digits: &Digits, base: i64) -> Self {
        Self::small(digits, [1, 0], |digit| [[base, digit], [0, 1]], [0, 1]).ignoring_leading_zeros()
    }

    /// `base` to the power of the number of digits after the leading zeros.
    pub fn power_of_length(digits: &Digits, base: i64) -> Self {
        Self::small(digits, [1], |_| [[base]], [1]).ignoring_leading_zeros()
    }

    fn small<const RANK: usize>(
        digits: &Digits,
        initial: [i64; RANK],
        matrix: impl Fn(i64) -> [[i64; RANK]; RANK],
        terminal: [i64; RANK],
    ) -> Self {
        let matrices = digits.as_slice().iter().map(|&digit| Matrix::from_dense(matrix(digit.into()))).collect();
        Self::new(digits.clone(), Vector::from_dense(initial), matrices, Vector::from_dense(terminal))
    }
}
