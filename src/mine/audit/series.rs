//! A rational generating function as first terms and a recurrence, which together say exactly the same.

use dashu::base::BitTest;
use dashu::integer::IBig;

use crate::linear::sum_text;
use crate::notation::{Definitions, Expr, ExprKind, Operator};

const MAX_DEGREE: usize = 100;
const MAX_COEFFICIENT_BITS: usize = 2000;

/// A numerator and a denominator in `x`, the constant first.
#[derive(Debug, Clone)]
pub struct Series(Vec<IBig>, Vec<IBig>);

impl Series {
    pub fn parse(text: &str) -> Option<Self> {
        // No sequence is called x, so `x(1+x)` is a product.
        let expr = Expr::parse(&text.replace("x(", "x*(").replace("z(", "z*("), &Definitions::default()).ok()?;
        let [variable] = <[String; 1]>::try_from(expr.variables()).ok().filter(|[name]| name != "n")?;
        Self::of(&expr, &variable).filter(|series| series.1.iter().any(|coefficient| !coefficient.is_zero()))
    }

    fn of(expr: &Expr, x: &str) -> Option<Self> {
        let constant = |value: IBig| Self(vec![value], vec![IBig::ONE]);
        let times = |one: &Self, other: &Self| Some(Self(product(&one.0, &other.0)?, product(&one.1, &other.1)?));
        let plus = |one: Self, other: Self| {
            Some(Self(sum(product(&one.0, &other.1)?, &product(&other.0, &one.1)?), product(&one.1, &other.1)?))
        };
        let negated = |inner: &Expr| times(&Self::of(inner, x)?, &constant(IBig::NEG_ONE));
        let inverse = |Self(above, below)| Self(below, above);
        match &expr.kind {
            ExprKind::Integer(value) => Some(constant(value.clone())),
            ExprKind::Variable(name) if name == x => Some(Self(vec![IBig::ZERO, IBig::ONE], vec![IBig::ONE])),
            ExprKind::Negate(inner) => negated(inner),
            ExprKind::Binary(Operator::Add, left, right) => plus(Self::of(left, x)?, Self::of(right, x)?),
            ExprKind::Binary(Operator::Subtract, left, right) => plus(Self::of(left, x)?, negated(right)?),
            ExprKind::Binary(Operator::Multiply, left, right) => times(&Self::of(left, x)?, &Self::of(right, x)?),
            ExprKind::Binary(Operator::Divide, left, right) => {
                times(&Self::of(left, x)?, &inverse(Self::of(right, x)?))
            }
            ExprKind::Binary(Operator::Power, base, exponent) => {
                let exponent = i8::try_from(exponent.constant()?.to_integer()?).ok()?;
                let base = if exponent < 0 { inverse(Self::of(base, x)?) } else { Self::of(base, x)? };
                (0..exponent.unsigned_abs()).try_fold(constant(IBig::ONE), |power, _| times(&power, &base))
            }
            _ => None,
        }
    }

    /// The claims that `x^shift` times the series is the generating function of `a`, which begins at `offset`.
    pub fn claims(&self, offset: i64, shift: i64) -> Option<Vec<String>> {
        let lowest = |coefficients: &[IBig]| coefficients.iter().position(|coefficient| !coefficient.is_zero());
        let trimmed = |all: &[IBig]| Some(all[lowest(all)?..=all.iter().rposition(|it| !it.is_zero())?].to_vec());
        let (above, below) = (trimmed(&self.0)?, trimmed(&self.1)?);
        let first = lowest(&self.0)? as i64 - lowest(&self.1)? as i64 + shift;
        // Terms before the offset are none of the sequence's business, and the recurrence must not reach them.
        let recurs_from = (first + above.len() as i64).max(offset + below.len() as i64 - 1).max(offset);
        if recurs_from - first.min(offset) > 4 * MAX_DEGREE as i64 {
            return None;
        }
        let mut terms: Vec<IBig> = Vec::new();
        for at in 0..usize::try_from(recurs_from - first).ok()? {
            let known: IBig = below[1..].iter().zip(terms.iter().rev()).map(|(factor, term)| factor * term).sum();
            let rest = above.get(at).cloned().unwrap_or_default() - known;
            terms.push((&rest % &below[0]).is_zero().then(|| rest / &below[0])?);
        }
        let term = |n: i64| usize::try_from(n - first).map_or(IBig::ZERO, |at| terms[at].clone());
        let mut claims: Vec<String> = (offset..recurs_from).map(|n| format!("a({n}) = {}", term(n))).collect();
        claims.push(format!("{} for n >= {recurs_from}", recurrence(&below)));
        Some(claims)
    }
}

/// With `a(n)` alone on the left, and its factor positive.
fn recurrence(denominator: &[IBig]) -> String {
    let sign = denominator[0].signum();
    let left = sum_text([((&denominator[0] * &sign).into(), "a(n)".to_owned())]);
    let earlier = denominator.iter().enumerate().skip(1);
    let right = sum_text(earlier.map(|(back, factor)| ((-factor * &sign).into(), format!("a(n-{back})"))));
    format!("{left} = {right}")
}

fn sum(mut one: Vec<IBig>, other: &[IBig]) -> Vec<IBig> {
    one.resize(one.len().max(other.len()), IBig::ZERO);
    one.iter_mut().zip(other).for_each(|(coefficient, more)| *coefficient += more);
    one
}

fn product(one: &[IBig], other: &[IBig]) -> Option<Vec<IBig>> {
    let is_small = |all: &[IBig]| all.iter().all(|coefficient| coefficient.bit_len() <= MAX_COEFFICIENT_BITS);
    if one.len() + other.len() > MAX_DEGREE + 2 || !is_small(one) || !is_small(other) {
        return None;
    }
    let mut result = vec![IBig::ZERO; one.len() + other.len() - 1];
    for (power, factor) in one.iter().enumerate() {
        result[power..].iter_mut().zip(other).for_each(|(coefficient, more)| *coefficient += factor * more);
    }
    Some(result)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_series_becomes_its_first_terms_and_its_recurrence() {
        let claims = |text, offset| Series::parse(text)?.claims(offset, 0).map(|claims| claims.join("; "));
        assert_eq!(claims("(2-3x)/(1-3x+x^2)", 0).unwrap(), "a(0) = 2; a(1) = 3; a(n) = 3*a(n-1) - a(n-2) for n >= 2");
        assert_eq!(claims("x(1+x)/(x-1)^2", 1).unwrap(), "a(1) = 1; a(2) = 3; a(n) = 2*a(n-1) - a(n-2) for n >= 3");
        assert_eq!(
            claims("x^2 + 1/(1+x)", 0).unwrap(),
            "a(0) = 1; a(1) = -1; a(2) = 2; a(3) = -1; a(n) = -a(n-1) for n >= 4"
        );
        assert_eq!([claims("1/(2-x)", 0), claims("sqrt(1-x)", 0), claims("1/(x-x)", 0)], [None, None, None]);
    }
}
