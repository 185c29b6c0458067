//! Polynomials over the rationals. The coefficients start with the constant, and the last is not 0.

use std::fmt;

use dashu::base::Signed;
use dashu::rational::RBig;

use super::matrix::multiply;
use super::{Matrix, Span, Vector};
use crate::support::limits::{self, LimitReached};

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Polynomial(Vec<RBig>);

impl Polynomial {
    pub fn new<T: Into<RBig>>(coefficients: impl IntoIterator<Item = T>) -> Self {
        let mut coefficients: Vec<RBig> = coefficients.into_iter().map(Into::into).collect();
        while coefficients.pop_if(|last| last.is_zero()).is_some() {}
        Self(coefficients)
    }

    pub fn one() -> Self {
        Self::new([1])
    }

    /// The least monic p with `start · p(step) = 0`, for a linear `step` on vectors no wider than `width`.
    pub fn annihilator(start: &Vector, width: usize, step: impl Fn(&Vector) -> Vector) -> Result<Self, LimitReached> {
        let (mut span, mut vector) = (Span::tracked(width), start.clone());
        while span.add(&vector) {
            limits::check()?;
            vector = step(&vector);
        }
        let lower = span.coordinates(&vector).to_dense(span.dimension());
        Ok(Self::new(lower.into_iter().map(|coefficient| -coefficient).chain([RBig::ONE])))
    }

    /// The least monic p with `vector · p(matrix) = 0` for each of the vectors.
    pub fn annihilator_of_all(
        vectors: impl IntoIterator<Item = Vector>,
        matrix: &Matrix,
    ) -> Result<Self, LimitReached> {
        vectors.into_iter().try_fold(Self::one(), |known, vector| {
            let rest = known.applied(&vector, matrix);
            Ok(known.times(&Self::annihilator(&rest, matrix.size(), |vector| vector.times(matrix))?))
        })
    }

    /// The minimal polynomial of a matrix.
    pub fn minimal(matrix: &Matrix) -> Result<Self, LimitReached> {
        Self::annihilator_of_all((0..matrix.size()).map(Vector::unit), matrix)
    }

    /// `vector · self(matrix)`.
    pub fn applied(&self, vector: &Vector, matrix: &Matrix) -> Vector {
        self.0.iter().rev().fold(Vector::default(), |sum, coefficient| sum.times(matrix).plus(coefficient, vector))
    }

    pub fn coefficients(&self) -> &[RBig] {
        &self.0
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// 0 for the zero polynomial too.
    pub fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    /// How often x divides it.
    pub fn zero_roots(&self) -> usize {
        self.0.iter().take_while(|coefficient| coefficient.is_zero()).count()
    }

    pub fn value(&self, x: &RBig) -> RBig {
        self.0.iter().rev().fold(RBig::ZERO, |sum, coefficient| sum * x + coefficient)
    }

    pub fn scaled(&self, factor: &RBig) -> Self {
        Self::new(self.0.iter().map(|coefficient| multiply(coefficient, factor)))
    }

    pub fn monic(&self) -> Self {
        self.0.last().map_or_else(|| self.clone(), |leading| self.scaled(&(RBig::ONE / leading)))
    }

    /// The multiple of a monic polynomial whose coefficients are coprime integers.
    pub fn integral(&self) -> Self {
        self.scaled(&super::common_denominator(&self.0).into())
    }

    pub fn times(&self, other: &Self) -> Self {
        let mut product = vec![RBig::ZERO; self.0.len() + other.0.len()];
        for (at, left) in self.0.iter().enumerate() {
            product[at..].iter_mut().zip(&other.0).for_each(|(sum, right)| *sum += multiply(left, right));
        }
        Self::new(product)
    }

    /// The quotient and the remainder. Division by 0 leaves all as the remainder.
    pub fn divided(&self, divisor: &Self) -> (Self, Self) {
        let mut rest = self.0.clone();
        let mut quotient = vec![RBig::ZERO; self.0.len()];
        if let Some(leading) = divisor.0.last() {
            for at in (0..self.0.len().saturating_sub(divisor.degree())).rev() {
                let factor = &rest[at + divisor.degree()] / leading;
                rest[at..].iter_mut().zip(&divisor.0).for_each(|(sum, term)| *sum -= multiply(&factor, term));
                quotient[at] = factor;
            }
        }
        (Self::new(quotient), Self::new(rest))
    }

    pub fn divides(&self, other: &Self) -> bool {
        other.divided(self).1.is_zero()
    }

    pub fn derivative(&self) -> Self {
        Self::new(self.0.iter().enumerate().skip(1).map(|(power, coefficient)| coefficient * RBig::from(power)))
    }

    /// The monic polynomial with the same roots, each once.
    pub fn squarefree(&self) -> Result<Self, LimitReached> {
        let (mut common, mut rest) = (self.clone(), self.derivative());
        while !rest.is_zero() {
            limits::check()?;
            (rest, common) = (common.divided(&rest).1.monic(), rest);
        }
        Ok(self.divided(&common).0.monic())
    }

    /// The monic polynomial whose roots are `factor` times these.
    pub fn with_roots_scaled(&self, factor: &RBig) -> Self {
        let scaled = |(power, coefficient): (usize, &RBig)| coefficient * factor.pow((self.degree() - power) as isize);
        Self::new(self.0.iter().enumerate().map(scaled)).monic()
    }

    /// The least polynomial of `element(α)`, over all roots α of this one.
    pub fn of_element(&self, element: &Self) -> Result<Self, LimitReached> {
        let reduced = |polynomial: Self| Vector::from_dense(polynomial.divided(self).1.0);
        let step = |vector: &Vector| reduced(Self::new(vector.to_dense(self.degree())).times(element));
        Self::annihilator(&reduced(Self::one()), self.degree(), step)
    }

    /// `self(x^power)`.
    pub fn stretched(&self, power: usize) -> Self {
        let coefficient = |at: usize| self.0.get(at / power).filter(|_| at.is_multiple_of(power)).cloned();
        Self::new((0..=self.degree() * power).map(|at| coefficient(at).unwrap_or_default()))
    }
}

/// Writes a sum of multiples of named things, such as `x^2 - 3*x + 1/2`. The empty name stands for 1.
pub fn sum_text(terms: impl IntoIterator<Item = (RBig, String)>) -> String {
    let mut text = String::new();
    for (coefficient, name) in terms.into_iter().filter(|term| !term.0.is_zero()) {
        text += match (text.is_empty(), coefficient.is_negative()) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        };
        let (numerator, denominator) = coefficient.into_parts();
        let numerator = numerator.into_parts().1;
        text += &match (name.is_empty(), numerator.is_one()) {
            (true, _) => numerator.to_string(),
            (false, true) => name,
            (false, false) => format!("{numerator}*{name}"),
        };
        if !denominator.is_one() {
            text += &format!("/{denominator}");
        }
    }
    if text.is_empty() { "0".to_owned() } else { text }
}

/// Writes `base^exponent` without a needless exponent; the power 0 is the empty name.
pub fn power_text(base: &str, exponent: usize) -> String {
    match exponent {
        0 => String::new(),
        1 => base.to_owned(),
        _ => format!("{base}^{exponent}"),
    }
}

/// In the variable `x`, as both the notation and PARI/GP read it.
impl fmt::Display for Polynomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let terms = self.0.iter().enumerate().rev();
        f.write_str(&sum_text(terms.map(|(power, coefficient)| (coefficient.clone(), power_text("x", power)))))
    }
}
