//! Closed forms of recurrent sequences, as text in the notation: polynomials in k times powers of rationals, Fibonacci
//! numbers and Lucas numbers, by residue class where need be.
//!
//! Each irreducible factor of the least recurrence gives as many basis sequences as its degree, so solving for the
//! first terms gives an identity for all of them.

use dashu::base::{Abs, Gcd, Signed, UnsignedAbs};
use dashu::integer::IBig;
use dashu::rational::RBig;

use super::{Polynomial, Recurrent, Span, Vector, power_text, sum_text};
use crate::support::limits::LimitReached;

const PERIODS: [usize; 12] = [1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 20, 24];
/// The largest m in F(m·k), and the largest s in F(k + s).
const MAX_STRIDE: i64 = 96;
const MAX_SHIFT: i64 = 24;
const MAX_START: i64 = 10_000;

pub struct ClosedForm {
    /// The least index from which it holds.
    pub from: IBig,
    /// One formula for each residue of the index, modulo their number.
    pub classes: Vec<String>,
}

/// The indices `k = period·j + residue`, with `j` from `first` on.
struct Class<'a> {
    variable: &'a str,
    period: i64,
    residue: i64,
    first: i64,
}

/// What a factor of the recurrence contributes.
#[derive(Clone)]
enum Growth {
    Power(RBig),
    /// F(stride·j) and F(stride·j + 1).
    Fibonacci(i64),
}

impl Recurrent {
    /// A closed form in `variable`, which is `first_index` at the first term.
    pub fn closed_form(&self, variable: &str, first_index: &IBig) -> Result<Option<ClosedForm>, LimitReached> {
        let Some(first_index) = i64::try_from(first_index).ok().filter(|index| (-MAX_START..MAX_START).contains(index))
        else {
            return Ok(None);
        };
        let from = first_index + self.recurrence().zero_roots() as i64;
        for period in PERIODS.map(|period| period as i64) {
            let mut classes = Vec::new();
            for residue in 0..period {
                let start = from + i64::rem_euclid(residue - from, period);
                let sequence = self.at_affine(period as usize, (start - first_index) as isize)?;
                let class = Class { variable, period, residue, first: start.div_euclid(period) };
                let Some(text) = class.formula(&sequence)? else { break };
                classes.push(text);
            }
            if classes.len() as i64 == period {
                return Ok(Some(ClosedForm { from: from.into(), classes }));
            }
        }
        Ok(None)
    }
}

impl Class<'_> {
    fn formula(&self, sequence: &Recurrent) -> Result<Option<String>, LimitReached> {
        let mut groups = Vec::new();
        for (factor, multiplicity) in sequence.recurrence().factors()? {
            let Some(growth) = Growth::of(&factor) else { return Ok(None) };
            groups.extend((0..multiplicity).map(|power| (growth.clone(), power)));
        }
        groups.sort_by_key(|(growth, _)| growth.size());
        groups.reverse();
        let mut span = Span::tracked(sequence.order());
        for (growth, power) in &groups {
            for which in 0..growth.dimension() {
                let term =
                    |j: i64| growth.value(j, which) * RBig::from(self.period * j + self.residue).pow(*power as isize);
                span.add(&Vector::from_dense((self.first..).take(sequence.order()).map(term)));
            }
        }
        let solution = span.coordinates(&Vector::from_dense(sequence.terms(sequence.order())?));
        let mut coefficients = solution.to_dense(sequence.order()).into_iter();
        let mut next = || coefficients.next().unwrap_or_default();
        let mut terms = Vec::new();
        for (growth, power) in groups {
            let named = match growth {
                Growth::Power(base) => vec![self.power_term(next(), &base)],
                Growth::Fibonacci(stride) => self.fibonacci_terms(next(), next(), stride),
            };
            let with_power = |name: String| {
                let factors = [power_text(self.variable, power), name];
                factors.into_iter().filter(|factor| !factor.is_empty()).collect::<Vec<_>>().join("*")
            };
            terms.extend(named.into_iter().map(|(coefficient, name)| (coefficient, with_power(name))));
        }
        Ok(Some(sum_text(terms)))
    }

    /// `coefficient · base^j`, as a power of the variable itself where the base has the root for it.
    fn power_term(&self, coefficient: RBig, base: &RBig) -> (RBig, String) {
        if base.is_one() {
            return (coefficient, String::new());
        }
        let root = RBig::from(base.floor().unsigned_abs().nth_root(self.period as usize));
        let (coefficient, base, stride, shift) = if root.pow(self.period as isize) == *base {
            (coefficient / root.pow(self.residue as isize), root, self.period, self.residue)
        } else {
            (coefficient, base.clone(), 1, 0)
        };
        let is_power = |exponent: &i64| base.pow(*exponent as isize) == coefficient.clone().abs();
        let absorbed = (-MAX_SHIFT..=MAX_SHIFT).find(is_power).unwrap_or(0);
        let wrapped = |text: String| if text.chars().all(char::is_alphanumeric) { text } else { format!("({text})") };
        let name = format!("{}^{}", wrapped(base.to_string()), wrapped(self.index(stride, shift + absorbed)));
        (coefficient / base.pow(absorbed as isize), name)
    }

    /// `a·F(stride·j) + b·F(stride·j + 1)`, as one Fibonacci or Lucas number if it is a multiple of one.
    fn fibonacci_terms(&self, a: RBig, b: RBig, stride: i64) -> Vec<(RBig, String)> {
        let at = |index: i64| &a * fibonacci(index) + &b * fibonacci(index + 1);
        let named = |coefficient, letter, shift| (coefficient, format!("{letter}({})", self.index(stride, shift)));
        let shifts = || -MAX_SHIFT..=MAX_SHIFT;
        if let Some(zero) = shifts().find(|&index| at(index).is_zero()) {
            return vec![named(at(zero + 1), 'F', -zero)];
        }
        if let Some(zero) = shifts().find(|&index| at(index) == at(index + 1) * RBig::from(2)) {
            return vec![named(at(zero + 1), 'L', -zero)];
        }
        let least = shifts().min_by_key(|&index| at(index - 1).abs() + at(index).abs()).unwrap_or(0);
        vec![named(at(least), 'F', 1 - least), named(at(least - 1), 'F', -least)]
    }

    /// `stride·j + shift`, in terms of the variable.
    fn index(&self, stride: i64, shift: i64) -> String {
        let common = stride.unsigned_abs().gcd(self.period.unsigned_abs()) as i64;
        let (slope, constant) = (stride / common, (shift * self.period - stride * self.residue) / common);
        let numerator = sum_text([(slope.into(), self.variable.to_owned()), (constant.into(), String::new())]);
        match self.period / common {
            1 => numerator,
            divisor if constant == 0 => format!("{numerator}/{divisor}"),
            divisor => format!("({numerator})/{divisor}"),
        }
    }
}

impl Growth {
    fn of(factor: &Polynomial) -> Option<Self> {
        if let [constant, _] = factor.coefficients() {
            return constant.is_negative().then(|| Self::Power(-constant));
        }
        let of_stride = |stride: i64| {
            let lucas = fibonacci(stride - 1) + fibonacci(stride + 1);
            Polynomial::new([RBig::from(1 - 2 * (stride % 2)), -lucas, RBig::ONE])
        };
        (1..=MAX_STRIDE)
            .take_while(|_| factor.degree() == 2)
            .find(|&stride| of_stride(stride) == *factor)
            .map(Self::Fibonacci)
    }

    fn dimension(&self) -> i64 {
        if matches!(self, Self::Power(_)) { 1 } else { 2 }
    }

    /// About the factor by which it grows in a step.
    fn size(&self) -> RBig {
        match self {
            Self::Power(base) => base.clone(),
            Self::Fibonacci(stride) => fibonacci(stride + 2),
        }
    }

    fn value(&self, j: i64, which: i64) -> RBig {
        match self {
            Self::Power(base) => base.pow(j as isize),
            Self::Fibonacci(stride) => fibonacci(stride * j + which),
        }
    }
}

fn fibonacci(index: i64) -> RBig {
    let doubled = |(this, next): (IBig, IBig), bit: u32| {
        let (even, odd) = (&this * (&next * 2u8 - &this), &this * &this + &next * &next);
        if index.unsigned_abs() >> bit & 1 == 1 { (odd.clone(), even + odd) } else { (even, odd) }
    };
    let size = (0..u64::BITS).rev().fold((IBig::ZERO, IBig::ONE), doubled).0;
    RBig::from(if index < 0 && index % 2 == 0 { -size } else { size })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn closed_form(first: i64, term: impl Fn(i64) -> RBig) -> Option<(IBig, Vec<String>)> {
        let sequence = Recurrent::fit(&(first..first + 60).map(term).collect::<Vec<_>>()).unwrap();
        sequence.closed_form("k", &first.into()).unwrap().map(|form| (form.from, form.classes))
    }

    #[test]
    fn formulas_are_found_in_their_shortest_form() {
        let texts = |first, term: &dyn Fn(i64) -> RBig| closed_form(first, term).unwrap().1;
        assert_eq!(texts(4, &|k| fibonacci(k + 2) - fibonacci(k - 4)), ["4*F(k - 1)"]);
        assert_eq!(texts(4, &|k| fibonacci(2 * k - 3) + fibonacci(2 * k - 5) + RBig::ONE), ["L(2*k - 4) + 1"]);
        assert_eq!(texts(1, &|k| (k + 1 - k % 2).into()), ["k + 1", "k"]);
        assert_eq!(texts(0, &|k| fibonacci(k / 2)), ["F(k/2)", "F((k - 1)/2)"]);
        assert_eq!(
            texts(1, &|k| RBig::from(k << (k - 1).min(40)) * RBig::from(1i64 << (k - 41).max(0))),
            ["k*2^(k - 1)"]
        );
        assert_eq!(texts(0, &|k| fibonacci(k + 1) * RBig::from(4) - fibonacci(k)), ["4*F(k + 1) - F(k)"]);
    }

    #[test]
    fn irregular_first_terms_are_left_out_and_other_roots_give_nothing() {
        assert_eq!(
            closed_form(1, |k| if k < 4 { 7.into() } else { (k * k).into() }),
            Some((4.into(), vec!["k^2".into()]))
        );
        let pell = |k| (0..k).fold((RBig::ZERO, RBig::ONE), |(a, b), _| (b.clone(), a + b * RBig::from(2))).0;
        assert_eq!(closed_form(0, pell), None);
    }
}
