//! What the index knows of terms: a byte for each, and a key for the shape of each run of six.
//!
//! Both come from residues modulo a prime, so they only find candidates, which are then compared exactly.
//! A shape is the list of ratios between successive nonzero second differences. It is the same for a(n) and
//! for p*a(n) + q*n + r, so one look-up tries every scaling and every added constant or multiple of n.
//! Changing anything here changes the index's format.

use dashu::base::UnsignedAbs;
use dashu::integer::IBig;

const PRIME: u64 = 4_294_967_291;
/// The ratios that make a shape's key.
const KEY_RATIOS: usize = 3;
/// Shapes are indexed for this many terms of a record, so that a position fits in a byte.
pub const SHAPED_TERMS: usize = 256;
/// The byte between two entries' signatures. No term has it.
pub const SEPARATOR: u8 = 0;

#[derive(Clone, Copy)]
pub struct Residue {
    of_size: u64,
    negative: bool,
}

impl Residue {
    pub fn of(term: &IBig) -> Self {
        let of_size = match i64::try_from(term) {
            Ok(small) => small.unsigned_abs() % PRIME,
            Err(_) => term.unsigned_abs() % PRIME,
        };
        Self { of_size, negative: *term < IBig::ZERO }
    }

    /// The residue of an integer in decimal.
    pub fn of_text(term: &[u8]) -> Self {
        let digits = term.strip_prefix(b"-").unwrap_or(term);
        let of_size = digits
            .chunks(9)
            .fold(0, |high, chunk| chunk.iter().fold(high, |value, digit| value * 10 + u64::from(digit & 15)) % PRIME);
        Self { of_size, negative: digits.len() < term.len() }
    }

    /// A byte that ignores the sign, and is different for each size below 128.
    pub fn signature(self) -> u8 {
        (if self.of_size < 128 { 1 + self.of_size } else { 129 + self.of_size % 127 }) as u8
    }

    fn value(self) -> u64 {
        if self.negative { (PRIME - self.of_size) % PRIME } else { self.of_size }
    }
}

/// The shape of the terms from `position` on, where the second difference is not zero.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Shape {
    pub position: u32,
    pub key: u32,
    /// Four bits for each of the next eight ratios, highest first, and zeros past the last term. Sequences of
    /// small terms share few keys, and this tells them apart without reading them.
    pub sequel: u32,
}

/// Whether two sequels agree as far as both go.
pub fn sequels_agree(one: u32, other: u32) -> bool {
    let unknown_bits = one.trailing_zeros().max(other.trailing_zeros()) & !3;
    u64::from(one ^ other) >> unknown_bits == 0
}

/// The shapes of a list, in order of position.
pub fn shapes(terms: &[Residue]) -> Vec<Shape> {
    let bend = |run: &[Residue]| (run[0].value() + run[2].value() + 2 * (PRIME - run[1].value())) % PRIME;
    let bends: Vec<u64> = terms.windows(3).map(bend).collect();
    let ratios = ratios(&bends);
    let mut sequel = 0;
    let mut shapes = Vec::with_capacity(bends.len());
    for position in (0..bends.len().saturating_sub(KEY_RATIOS)).rev() {
        if let Some(&next) = ratios.get(position + KEY_RATIOS + 1) {
            sequel = sequel >> 4 | (1 + mix(0, next) % 15) << 28;
        }
        if bends[position] != 0 {
            let key = ratios[position + 1..=position + KEY_RATIOS].iter().fold(0, |key, &ratio| mix(key, ratio));
            shapes.push(Shape { position: position as u32, key, sequel });
        }
    }
    shapes.reverse();
    shapes
}

/// Each value divided by the last nonzero one before it, with one inversion for all (Montgomery's trick).
fn ratios(values: &[u64]) -> Vec<u64> {
    let mut divisors = Vec::with_capacity(values.len());
    let mut products_before = Vec::with_capacity(values.len());
    let (mut divisor, mut product) = (1, 1);
    for &value in values {
        divisors.push(divisor);
        products_before.push(product);
        product = product * divisor % PRIME;
        divisor = if value == 0 { divisor } else { value };
    }
    let mut inverse = inverse(product);
    let mut ratios = products_before;
    for ((ratio, divisor), value) in ratios.iter_mut().zip(divisors).zip(values).rev() {
        *ratio = *ratio * inverse % PRIME * value % PRIME;
        inverse = inverse * divisor % PRIME;
    }
    ratios
}

fn inverse(value: u64) -> u64 {
    (0..32).rev().fold(1, |power, bit| {
        let square = power * power % PRIME;
        if (PRIME - 2) >> bit & 1 == 1 { square * value % PRIME } else { square }
    })
}

fn mix(hash: u32, value: u64) -> u32 {
    let mixed = (u64::from(hash) << 32 | value).wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    ((mixed ^ mixed >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 32) as u32
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_shape_survives_scaling_added_lines_and_cutting() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..200 {
            let terms: Vec<IBig> = (0..30).map(|_| random.i64(-2..3).into()).collect();
            let (scale, slope) = (IBig::from(random.i64(2..9)).pow(31), IBig::from(random.i64(..)));
            let image: Vec<String> =
                (5..20usize).map(|n| (&slope * n - &scale * &terms[n] + 7u8).to_string()).collect();
            let whole = shapes(&terms.iter().map(Residue::of).collect::<Vec<_>>());
            let part = shapes(&image.iter().map(|term| Residue::of_text(term.as_bytes())).collect::<Vec<_>>());
            assert!(!part.is_empty());
            for shape in part {
                let same = whole.iter().find(|other| other.position == shape.position + 5).unwrap();
                assert!(same.key == shape.key && sequels_agree(same.sequel, shape.sequel));
            }
        }
        assert!(!sequels_agree(0x1280_0000, 0x1240_0000));
    }
}
