//! Arithmetic modulo a Mersenne prime, and the way back to fractions.

use dashu::rational::RBig;

pub const PRIME: u64 = (1 << 61) - 1;
/// A residue stands for a fraction whose parts are both below this.
const FRACTION_BOUND: i64 = 1 << 30;

/// `sum + left·right`
#[inline]
pub fn fused(sum: u64, left: u64, right: u64) -> u64 {
    let wide = u128::from(left) * u128::from(right) + u128::from(sum);
    let folded = (wide as u64 & PRIME) + (wide >> 61) as u64;
    if folded >= PRIME { folded - PRIME } else { folded }
}

/// The remainders of Euclid's algorithm on the prime and `residue`, each with its multiple of `residue`.
fn euclid(residue: u64) -> impl Iterator<Item = (i64, i64)> {
    let next = |&(old, new): &((i64, i64), (i64, i64))| {
        let quotient = old.0.checked_div(new.0)?;
        Some((new, (old.0 - quotient * new.0, old.1 - quotient * new.1)))
    };
    std::iter::successors(Some(((PRIME as i64, 0), (residue as i64, 1))), next).map(|(_, new)| new)
}

pub fn reduced(value: i64) -> u64 {
    value.rem_euclid(PRIME as i64) as u64
}

pub fn inverse(residue: u64) -> u64 {
    euclid(residue).find(|&(remainder, _)| remainder == 1).map_or(0, |(_, multiple)| reduced(multiple))
}

pub fn fraction(residue: u64) -> Option<RBig> {
    let (numerator, denominator) = euclid(residue).find(|&(remainder, _)| remainder < FRACTION_BOUND)?;
    (denominator.abs() < FRACTION_BOUND).then(|| RBig::from_parts_signed(numerator.into(), denominator.into()))
}
