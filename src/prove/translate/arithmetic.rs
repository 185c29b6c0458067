//! Floors, signs, products and remainders of affine forms.
//!
//! Every number of a quadratic field is `(A + B*theta)/q` with integers `A`, `B` and `q > 0`. Its floor is that of
//! `(A + floor(B*theta))/q`, so the one function `floor(n*theta)` serves the whole field.

use dashu::integer::IBig;
use dashu::rational::RBig;

use super::expression::{beyond, mapped};
use super::{Affine, Cases, Formula, Obstacle, Path, Real, Translator, one_field};
use crate::notation::{Expr, ExprKind, Operator, Quadratic};
use crate::numeration::Comparison;

/// A factor or a divisor that is not constant is split into cases, if none of its variables passes this.
const MAX_SPLIT: u64 = 64;

impl Translator<'_> {
    /// The value as a form with integer coefficients. The path ends where it is no integer.
    pub(super) fn integer(&mut self, path: Path, x: &Real) -> (Path, Affine) {
        let mut path = path.with(is_zero(&x.surd));
        let (whole, fraction) = (x.rational.whole_part(), x.rational.minus(&x.rational.whole_part()));
        if fraction.is_zero() {
            return (path, whole);
        }
        let rest = self.hide(&mut path, "q");
        (path.with(is_zero(&rest.minus(&fraction))), whole.plus(&rest))
    }

    pub(super) fn floor(&mut self, path: Path, x: &Real) -> Cases<Affine> {
        let (scale, floors) = self.scaled_floor(path, x)?;
        self.each(floors, |this, mut path, scaled| {
            let ratio = scaled.times(&(RBig::ONE / RBig::from(scale.clone())));
            // Taking out the whole part leaves a dividend that cannot be negative.
            let (whole, fraction) = (ratio.whole_part(), ratio.minus(&ratio.whole_part()));
            if fraction.as_constant().is_some() {
                return Ok(vec![(path, whole)]);
            }
            let (quotient, divisor) = (this.hide(&mut path, "q"), fraction.denominator());
            let division = Formula::quotient(&quotient, &fraction.times(&divisor.clone().into()), &divisor);
            Ok(vec![(path.with(division), whole.plus(&quotient))])
        })
    }

    pub(super) fn ceiling(&mut self, path: Path, x: &Real) -> Cases<Affine> {
        Ok(mapped(self.floor(path, &x.negated())?, |floor| floor.negated()))
    }

    /// Says how `x` compares with zero.
    pub(super) fn sign(&mut self, path: Path, x: &Real, comparison: Comparison) -> Cases<Formula> {
        let zero = Affine::default();
        if x.surd.is_zero() {
            return Ok(vec![(path, Formula::compare(&x.rational, comparison, &zero))]);
        }
        // A number is negative exactly when its floor is.
        let (y, test) = match comparison {
            Comparison::Equal => return Ok(vec![(path, is_zero(&x.surd).and(is_zero(&x.rational)))]),
            Comparison::NotEqual => return Ok(vec![(path, is_zero(&x.surd).and(is_zero(&x.rational)).negated())]),
            Comparison::Less | Comparison::AtLeast => (x.clone(), comparison),
            Comparison::Greater => (x.negated(), Comparison::Less),
            Comparison::AtMost => (x.negated(), Comparison::AtLeast),
        };
        Ok(mapped(self.scaled_floor(path, &y)?.1, |floor| Formula::compare(&floor, test, &zero)))
    }

    /// An integer `q > 0`, and `floor(q*x)` as a form with integer coefficients.
    fn scaled_floor(&mut self, mut path: Path, x: &Real) -> Result<(IBig, Vec<(Path, Affine)>), Obstacle> {
        if let Some(irrational) = (Real { rational: Affine::default(), ..x.clone() }).as_constant() {
            let scale = x.rational.denominator();
            let scaled = one_field(Real::from(&irrational).times(&scale.clone().into()))?.as_constant();
            let floor =
                x.rational.times(&scale.clone().into()).shifted(scaled.map_or(IBig::ZERO, |value| value.floor()));
            return Ok((scale, vec![(path, floor)]));
        }
        let (beatty, theta) = self.vocabulary.beatty(x.radicand)?;
        let b = x.surd.times(&(RBig::ONE / theta.surd_part()));
        let a = x.rational.minus(&b.times(&theta.rational_part()));
        let scale = b.times(&a.denominator().into()).denominator() * a.denominator();
        let (a, b) = (a.times(&scale.clone().into()), b.times(&scale.clone().into()));
        let mut cases = Vec::new();
        if b.positive_part().is_zero() {
            cases.push((path.clone().with(is_zero(&b)), a.clone()));
        } else {
            let mut path = path.clone();
            let floor = self.apply(&mut path, &beatty, &b);
            cases.push((path, a.plus(&floor)));
        }
        if !b.negative_part().is_zero() {
            // As theta is irrational, floor(-m*theta) = -floor(m*theta) - 1 for m > 0.
            path.conditions.push(Formula::compare(&b, Comparison::Less, &Affine::default()));
            let floor = self.apply(&mut path, &beatty, &b.negated());
            cases.push((path, a.minus(&floor).shifted(-1)));
        }
        Ok((scale, cases))
    }

    pub(super) fn product(&mut self, path: Path, x: &Real, y: &Real, whole: &Expr) -> Cases<Real> {
        let x_splits = y.as_constant().is_none() && self.is_small(x);
        let (factor, other) = if x_splits { (x, y) } else { (y, x) };
        let factors = self.split(path, factor, whole)?;
        self.each(factors, |_, path, factor| Ok(vec![(path, one_field(other.times(&factor))?)]))
    }

    pub(super) fn ratio(&mut self, path: Path, x: &Real, y: &Real, whole: &Expr) -> Cases<Real> {
        let divisors = self.split(path, y, whole)?;
        self.each(divisors, |_, path, divisor| match divisor.inverse() {
            Some(inverse) => Ok(vec![(path, one_field(x.times(&inverse))?)]),
            None => Ok(Vec::new()),
        })
    }

    pub(super) fn modulo(&mut self, path: Path, x: &Real, y: &Real, whole: &Expr) -> Cases<Real> {
        let moduli = self.split(path, y, whole)?;
        self.each(moduli, |this, path, modulus| {
            let Some(inverse) = modulus.inverse() else { return Ok(Vec::new()) };
            let natural = modulus.to_integer().and_then(|m| u64::try_from(m).ok());
            if let Some(m) = natural.filter(|_| x.surd.is_zero() && x.rational.denominator().is_one()) {
                let (path, remainder) = this.remainder(path, &x.rational, m);
                return Ok(vec![(path, remainder.into())]);
            }
            let quotients = this.floor(path, &one_field(x.times(&inverse))?)?;
            this.each(quotients, |_, path, quotient| {
                Ok(vec![(path, one_field(x.plus(&one_field(Real::from(quotient).times(&-&modulus))?))?)])
            })
        })
    }

    /// A variable of its own for a remainder lets it be a factor.
    fn remainder(&mut self, mut path: Path, x: &Affine, modulus: u64) -> (Path, Affine) {
        let m = RBig::from(modulus);
        let reduced = x.minus(&x.times(&(RBig::ONE / &m)).whole_part().times(&m));
        let (quotient, remainder) = (self.hide(&mut path, "q"), self.hide(&mut path, "r"));
        self.bounds.extend(remainder.variables().cloned().zip(modulus.checked_sub(1)));
        let path = path.with(Formula::compare(&remainder, Comparison::Less, &Affine::number(modulus)));
        (path.with(Formula::compare(&reduced, Comparison::Equal, &quotient.times(&m).plus(&remainder))), remainder)
    }

    pub(super) fn power(&mut self, path: Path, x: &Real, y: &Real, whole: &Expr) -> Cases<Real> {
        if y.as_constant() == Some(1.into()) {
            return Ok(vec![(path, x.clone())]);
        }
        if x.as_constant() == Some((-1).into()) {
            let (path, exponent) = self.integer(path, y);
            let (path, parity) = self.remainder(path, &exponent, 2);
            return Ok(vec![(path, parity.times(&(-2).into()).shifted(1).into())]);
        }
        let bases = self.split(path, x, whole)?;
        self.each(bases, |this, path, base| {
            let exponents = this.split(path, y, whole)?;
            let constant = |value: &Quadratic| Expr::from(ExprKind::Constant(String::new(), value.clone()));
            let raised = |exponent| Expr::binary(Operator::Power, constant(&base), constant(&exponent)).constant();
            Ok(exponents
                .into_iter()
                .filter_map(|(path, exponent)| Some((path, Real::from(&raised(exponent)?))))
                .collect())
        })
    }

    fn is_small(&self, x: &Real) -> bool {
        x.variables().all(|name| self.bounds.get(name).is_some_and(|&bound| bound <= MAX_SPLIT))
    }

    /// One case for each value of a form in bounded variables.
    fn split(&mut self, path: Path, x: &Real, whole: &Expr) -> Cases<Quadratic> {
        if let Some(constant) = x.as_constant() {
            return Ok(vec![(path, constant)]);
        }
        let first = x.variables().next().filter(|_| self.is_small(x));
        let (name, &bound) =
            first.and_then(|name| Some(name).zip(self.bounds.get(name))).ok_or_else(|| beyond(whole))?;
        let case = |value| (path.clone().with(is_zero(&Affine::variable(name).minus(&Affine::number(value)))), value);
        self.each((0..=bound).map(case).collect(), |this, path, value| {
            this.split(path, &x.substituted(name, value), whole)
        })
    }
}

fn is_zero(x: &Affine) -> Formula {
    Formula::compare(x, Comparison::Equal, &Affine::default())
}
