//! The text of Walnut formulas over the natural numbers.
//!
//! Constants are folded away and only free variables are quantified, since Walnut refuses anything else.

use std::collections::BTreeSet;
use std::fmt;

use dashu::integer::IBig;
use dashu::rational::RBig;

use super::affine::{Affine, Variable};
use crate::numeration::Comparison;

#[derive(Debug, Clone)]
pub struct Formula {
    shape: Shape,
    text: String,
    free: BTreeSet<Variable>,
}

/// What is outermost, which decides where brackets go.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Shape {
    Constant(bool),
    Atom,
    Joined(&'static str),
    Open,
}

impl Formula {
    pub fn constant(value: bool) -> Self {
        Self { shape: Shape::Constant(value), text: if value { "0=0" } else { "0=1" }.into(), free: BTreeSet::new() }
    }

    fn atom(text: String, forms: &[&Affine]) -> Self {
        Self { shape: Shape::Atom, text, free: forms.iter().flat_map(|form| form.variables().cloned()).collect() }
    }

    pub fn compare(left: &Affine, comparison: Comparison, right: &Affine) -> Self {
        let difference = left.minus(right);
        if let Some(value) = difference.as_constant() {
            return Self::constant(comparison.holds(value.numerator().cmp(&IBig::ZERO)));
        }
        let whole = difference.times(&difference.denominator().into());
        let sign = match comparison {
            Comparison::Equal => "=",
            Comparison::NotEqual => "!=",
            Comparison::Less => "<",
            Comparison::AtMost => "<=",
            Comparison::Greater => ">",
            Comparison::AtLeast => ">=",
        };
        Self::atom(format!("{}{sign}{}", sum(&whole.positive_part()), sum(&whole.negative_part())), &[&whole])
    }

    /// `quotient = floor(dividend/divisor)`, for a dividend whose coefficients are natural numbers.
    pub fn quotient(quotient: &Affine, dividend: &Affine, divisor: &IBig) -> Self {
        Self::atom(format!("{}=({})/{divisor}", sum(quotient), sum(dividend)), &[quotient, dividend])
    }

    /// `letter = word[index]`, for two variables.
    pub fn letter(word: &str, index: &Affine, letter: &Affine) -> Self {
        Self::atom(format!("{word}[{}]={}", sum(index), sum(letter)), &[index, letter])
    }

    /// The arguments have integer coefficients. The call is false where one of them is negative.
    pub fn call(relation: &str, arguments: &[&Affine]) -> Self {
        let mut written = Vec::new();
        let mut conditions = Self::constant(true);
        for argument in arguments {
            let (plus, minus) = (argument.positive_part(), argument.negative_part());
            written.push(if minus.is_zero() {
                sum(&plus)
            } else if plus.is_zero() {
                conditions = conditions.and(Self::compare(&minus, Comparison::Equal, &plus));
                "0".to_owned()
            } else {
                format!("{}-{}", sum(&plus), sum(&minus).replace('+', "-"))
            });
        }
        // Walnut's subtraction has no value below zero, and that makes the call false.
        let passed: Vec<&Affine> = arguments.iter().copied().filter(|form| !form.positive_part().is_zero()).collect();
        conditions.and(Self::atom(format!("${relation}({})", written.join(",")), &passed))
    }

    pub fn and(self, other: Self) -> Self {
        self.joined("&", false, other)
    }

    pub fn or(self, other: Self) -> Self {
        self.joined("|", true, other)
    }

    fn joined(self, operator: &'static str, absorbing: bool, other: Self) -> Self {
        match (self.shape, other.shape) {
            (Shape::Constant(value), _) if value == absorbing => self,
            (_, Shape::Constant(value)) if value != absorbing => self,
            (Shape::Constant(_), _) | (_, Shape::Constant(_)) => other,
            (shape, _) => {
                let left = if shape == Shape::Joined(operator) { self.text.clone() } else { self.operand() };
                let text = format!("{left} {operator} {}", other.operand());
                Self { shape: Shape::Joined(operator), text, free: &self.free | &other.free }
            }
        }
    }

    pub fn implies(self, other: Self) -> Self {
        if matches!(self.shape, Shape::Constant(_)) || matches!(other.shape, Shape::Constant(_)) {
            return self.negated().or(other);
        }
        let text = format!("{} => {}", self.operand(), other.operand());
        Self { shape: Shape::Open, text, free: &self.free | &other.free }
    }

    pub fn negated(self) -> Self {
        match self.shape {
            Shape::Constant(value) => Self::constant(!value),
            _ => Self { shape: Shape::Atom, text: format!("~({})", self.text), free: self.free },
        }
    }

    pub fn exists(self, variables: &[Variable]) -> Self {
        self.quantified('E', variables)
    }

    pub fn for_all(self, variables: &[Variable]) -> Self {
        self.quantified('A', variables)
    }

    fn quantified(mut self, quantifier: char, variables: &[Variable]) -> Self {
        let bound: Vec<&str> = variables.iter().filter(|&name| self.free.remove(name)).map(|name| &**name).collect();
        if bound.is_empty() {
            return self;
        }
        Self { shape: Shape::Open, text: format!("{quantifier}{} {}", bound.join(","), self.text), free: self.free }
    }

    /// The conjunction, with each hidden variable quantified right after its last use. This keeps tracks few.
    pub fn chain(parts: Vec<Self>, hidden: &[Variable]) -> Self {
        let last_use = |name| parts.iter().rposition(|part| part.free.contains(name));
        let last_uses: Vec<Option<usize>> = hidden.iter().map(last_use).collect();
        parts.into_iter().enumerate().fold(Self::constant(true), |so_far, (at, part)| {
            let ending = hidden.iter().zip(&last_uses).filter(|(_, last)| **last == Some(at));
            so_far.and(part).exists(&ending.map(|(name, _)| name.clone()).collect::<Vec<_>>())
        })
    }

    pub fn is_false(&self) -> bool {
        self.shape == Shape::Constant(false)
    }

    pub fn size(&self) -> usize {
        self.text.len()
    }

    fn operand(&self) -> String {
        if self.shape == Shape::Atom { self.text.clone() } else { format!("({})", self.text) }
    }
}

impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

/// A form whose coefficients are natural numbers.
fn sum(form: &Affine) -> String {
    let product = |(name, factor): (&Variable, &RBig)| {
        if factor.is_one() { name.to_string() } else { format!("{factor}*{name}") }
    };
    let mut parts: Vec<String> = form.terms().map(product).collect();
    if parts.is_empty() || !form.constant().is_zero() {
        parts.push(form.constant().to_string());
    }
    parts.join("+")
}
