//! Recognizing a floating-point number as a simple one of a quadratic field. This only suggests.

use crate::notation::Quadratic;

const MAX_DENOMINATOR: i64 = 120;
const MAX_COEFFICIENT: i64 = 60;
/// Numbers are tried until one would fit by chance this often.
const MAX_CHANCE: f64 = 0.1;

/// The simplest `(a + b*sqrt(d))/c` in the interval, for `d` among the radicands, unless chance explains it.
pub fn simplest_between(low: f64, high: f64, radicands: &[u64]) -> Option<Quadratic> {
    if !(low <= high && high.abs().max(low.abs()) < 1e9) {
        return None;
    }
    let mut chance = 0.0;
    for height in 1..=MAX_DENOMINATOR {
        let irrational = (1..=MAX_COEFFICIENT.min(height)).flat_map(|b| {
            let denominators = if b == height { 1..=height } else { height..=height };
            denominators.flat_map(move |c| radicands.iter().flat_map(move |&d| [(b, c, d), (-b, c, d)]))
        });
        for (b, c, d) in [(0, height, 1)].into_iter().chain(irrational) {
            let surd = b as f64 * (d as f64).sqrt();
            let a = (low * c as f64 - surd).ceil();
            if a <= high * c as f64 - surd {
                return Some(Quadratic::new((a as i64).into(), b.into(), c.into(), d));
            }
            chance += (high - low) * c as f64;
            if chance > MAX_CHANCE {
                return None;
            }
        }
    }
    None
}

/// The number as it is best read, in brackets if it is a sum: `phi`, `(phi + 2)`, `(5 - sqrt(5))/10`.
pub fn factor_text(number: &Quadratic) -> String {
    let text = text(number);
    if text.contains(' ') && !text.contains('/') { format!("({text})") } else { text }
}

pub fn text(number: &Quadratic) -> String {
    match in_basis(number) {
        Some((factor, constant)) if number.radicand() == 5 && !number.parts().2.is_one() => {
            super::view::line([(factor, "phi")], constant)
        }
        _ => number.to_string(),
    }
}

/// `phi` for the field of `sqrt(5)`, and else `sqrt(d)`.
pub fn generator(radicand: u64) -> Quadratic {
    if radicand == 5 { Quadratic::phi() } else { Quadratic::new(0.into(), 1.into(), 1.into(), radicand) }
}

/// Integers `p` and `q` with `number = p*generator + q`.
pub fn in_basis(number: &Quadratic) -> Option<(i64, i64)> {
    let generator = generator(number.radicand());
    let factor = Quadratic::from(number.surd_part()).checked_div(&generator.surd_part().into())?;
    let constant = number.checked_sub(&factor.checked_mul(&generator)?)?;
    Some((factor.to_integer()?.try_into().ok()?, constant.to_integer()?.try_into().ok()?))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn simple_numbers_are_recognized_and_others_are_not() {
        let near = |x: f64| simplest_between(x - 1e-6, x + 1e-6, &[2, 5]).map(|number| text(&number));
        assert_eq!(near(3.618_034).unwrap(), "phi + 2");
        assert_eq!(near(0.276_393_2).unwrap(), "(5 - sqrt(5))/10");
        assert_eq!(near(-2.0 / 3.0).unwrap(), "-2/3");
        assert_eq!(near(std::f64::consts::E), None);
    }
}
