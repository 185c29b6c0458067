//! Affine forms in variables that range over the natural numbers, with rational or quadratic coefficients.

use std::collections::BTreeMap;
use std::sync::Arc;

use dashu::base::Gcd;
use dashu::integer::{IBig, UBig};
use dashu::rational::RBig;

use crate::notation::Quadratic;

/// A name that is legal in Walnut.
pub type Variable = Arc<str>;

/// No coefficient that is stored is zero.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Affine {
    terms: BTreeMap<Variable, RBig>,
    constant: RBig,
}

impl Affine {
    pub fn variable(name: &Variable) -> Self {
        Self { terms: BTreeMap::from([(name.clone(), RBig::ONE)]), constant: RBig::ZERO }
    }

    pub fn number(value: impl Into<RBig>) -> Self {
        Self { terms: BTreeMap::new(), constant: value.into() }
    }

    pub fn terms(&self) -> impl Iterator<Item = (&Variable, &RBig)> {
        self.terms.iter()
    }

    pub fn variables(&self) -> impl Iterator<Item = &Variable> {
        self.terms.keys()
    }

    pub fn constant(&self) -> &RBig {
        &self.constant
    }

    pub fn as_constant(&self) -> Option<&RBig> {
        self.terms.is_empty().then_some(&self.constant)
    }

    pub fn is_zero(&self) -> bool {
        self.terms.is_empty() && self.constant.is_zero()
    }

    pub fn plus(&self, other: &Self) -> Self {
        let mut terms = self.terms.clone();
        for (name, factor) in &other.terms {
            *terms.entry(name.clone()).or_default() += factor;
        }
        terms.retain(|_, factor| !factor.is_zero());
        Self { terms, constant: &self.constant + &other.constant }
    }

    pub fn minus(&self, other: &Self) -> Self {
        self.plus(&other.negated())
    }

    pub fn shifted(&self, amount: impl Into<RBig>) -> Self {
        self.plus(&Self::number(amount))
    }

    pub fn negated(&self) -> Self {
        self.map(|factor| -factor)
    }

    pub fn times(&self, scale: &RBig) -> Self {
        self.map(|factor| factor * scale)
    }

    /// The form is its positive part minus its negative part, and neither can be negative.
    pub fn positive_part(&self) -> Self {
        self.map(|factor| factor.clone().max(RBig::ZERO))
    }

    pub fn negative_part(&self) -> Self {
        self.negated().positive_part()
    }

    /// The form with every coefficient rounded down.
    pub fn whole_part(&self) -> Self {
        self.map(|factor| factor.floor().into())
    }

    /// The least common denominator of the coefficients.
    pub fn denominator(&self) -> IBig {
        let lcm = |so_far: UBig, factor: &RBig| &so_far / (&so_far).gcd(factor.denominator()) * factor.denominator();
        self.terms.values().chain([&self.constant]).fold(UBig::ONE, lcm).into()
    }

    pub fn substituted(&self, name: &Variable, value: u64) -> Self {
        let mut form = self.clone();
        form.constant += form.terms.remove(name).unwrap_or_default() * RBig::from(value);
        form
    }

    fn map(&self, change: impl Fn(&RBig) -> RBig) -> Self {
        let terms = self.terms.iter().map(|(name, factor)| (name.clone(), change(factor)));
        Self { terms: terms.filter(|(_, factor)| !factor.is_zero()).collect(), constant: change(&self.constant) }
    }
}

/// `rational + surd*sqrt(radicand)`. The radicand is square-free, and 1 exactly when the surd is zero.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Real {
    pub rational: Affine,
    pub surd: Affine,
    pub radicand: u64,
}

impl Real {
    fn new(rational: Affine, surd: Affine, radicand: u64) -> Self {
        Self { rational, radicand: if surd.is_zero() { 1 } else { radicand }, surd }
    }

    fn field_with(&self, radicand: u64) -> Option<u64> {
        (self.radicand == radicand || self.radicand == 1 || radicand == 1).then_some(self.radicand.max(radicand))
    }

    /// `None` if the two lie in different fields.
    pub fn plus(&self, other: &Self) -> Option<Self> {
        let radicand = self.field_with(other.radicand)?;
        Some(Self::new(self.rational.plus(&other.rational), self.surd.plus(&other.surd), radicand))
    }

    /// `None` if the two lie in different fields.
    pub fn times(&self, scale: &Quadratic) -> Option<Self> {
        let radicand = self.field_with(scale.radicand())?;
        let (p, q) = (scale.rational_part(), scale.surd_part());
        let rational = self.rational.times(&p).plus(&self.surd.times(&(&q * RBig::from(radicand))));
        Some(Self::new(rational, self.rational.times(&q).plus(&self.surd.times(&p)), radicand))
    }

    pub fn negated(&self) -> Self {
        Self::new(self.rational.negated(), self.surd.negated(), self.radicand)
    }

    pub fn substituted(&self, name: &Variable, value: u64) -> Self {
        Self::new(self.rational.substituted(name, value), self.surd.substituted(name, value), self.radicand)
    }

    pub fn variables(&self) -> impl Iterator<Item = &Variable> {
        self.rational.variables().chain(self.surd.variables())
    }

    pub fn as_constant(&self) -> Option<Quadratic> {
        let (a, b) = (self.rational.as_constant()?, self.surd.as_constant()?);
        let (a_below, b_below) = (IBig::from(a.denominator().clone()), IBig::from(b.denominator().clone()));
        Some(Quadratic::new(a.numerator() * &b_below, b.numerator() * &a_below, a_below * b_below, self.radicand))
    }
}

impl From<Affine> for Real {
    fn from(rational: Affine) -> Self {
        Self::new(rational, Affine::default(), 1)
    }
}

impl From<&Quadratic> for Real {
    fn from(value: &Quadratic) -> Self {
        Self::new(Affine::number(value.rational_part()), Affine::number(value.surd_part()), value.radicand())
    }
}
