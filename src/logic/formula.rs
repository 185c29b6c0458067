//! First-order formulas, after arithmetic has been flattened to linear constraints.
//!
//! The meaning is Walnut's, on words: `&` intersects; the other connectives also drop invalid representations;
//! `Exists` projects and then repairs the padding of the tracks that remain.

use std::collections::BTreeMap;
use std::sync::Arc;

use dashu::integer::IBig;

use super::Relation;
use crate::numeration::{Comparison, System};

/// A predicate's tracks are its free variables in the order of this type, which is ASCII order.
pub type Variable = Arc<str>;

/// The statement that `Σ coefficient·variable` compares with `constant` as said, over the integers.
#[derive(Debug, Clone)]
pub struct Constraint {
    pub system: System,
    /// A variable with coefficient 0 is still a track, and must be a valid representation.
    pub coefficients: BTreeMap<Variable, IBig>,
    pub comparison: Comparison,
    pub constant: IBig,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Connective {
    And,
    Or,
    Xor,
    Implies,
    Iff,
}

impl Connective {
    pub fn holds(self, left: bool, right: bool) -> bool {
        match self {
            Self::And => left && right,
            Self::Or => left || right,
            Self::Xor => left != right,
            Self::Implies => !left || right,
            Self::Iff => left == right,
        }
    }
}

#[derive(Debug, Clone)]
pub enum Formula {
    Constant(bool),
    Linear(Constraint),
    /// The relation as it is, with no padding repaired. A repeated argument means equal tracks.
    Apply(Arc<Relation>, Vec<Variable>),
    Not(Box<Formula>),
    /// A shared variable keeps the left side's system, unless it is plain there.
    Binary(Connective, Box<Formula>, Box<Formula>),
    /// With no variables this only repairs the padding, as after a call. A variable that is not free is skipped.
    Exists(Vec<Variable>, Box<Formula>),
    Forall(Vec<Variable>, Box<Formula>),
    /// True for infinitely many values of the variables.
    Infinitely(Vec<Variable>, Box<Formula>),
    /// Reads every track backwards, and swaps msd with lsd.
    Reverse(Box<Formula>),
}

impl Formula {
    pub fn negated(self) -> Self {
        Self::Not(Box::new(self))
    }

    pub fn joined(self, connective: Connective, right: Self) -> Self {
        Self::Binary(connective, Box::new(self), Box::new(right))
    }

    pub fn and(self, right: Self) -> Self {
        self.joined(Connective::And, right)
    }

    pub fn exists(variables: Vec<Variable>, body: Self) -> Self {
        Self::Exists(variables, Box::new(body))
    }

    pub fn forall(variables: Vec<Variable>, body: Self) -> Self {
        Self::Forall(variables, Box::new(body))
    }
}
