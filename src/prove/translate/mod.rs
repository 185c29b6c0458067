//! From the notation to first-order formulas over the natural numbers.
//!
//! The logic has three values, after Kleene. The formula for a condition and a truth value says that the condition
//! *has* that value. Where a call falls outside a domain, or a divisor is zero, it has neither, so that nothing
//! becomes true for want of a value. An expression becomes a list of cases, each an affine form under conditions.

mod affine;
mod arithmetic;
mod condition;
mod expression;
mod formula;

use std::collections::{BTreeMap, BTreeSet};

use affine::Real;
pub use affine::{Affine, Variable};
pub use formula::Formula;

use super::error::Obstacle;
use crate::notation::Quadratic;
use crate::numeration::Comparison;
use crate::support::limits::{self, LimitReached};

const MAX_CASES: usize = 512;
const MAX_FORMULA_BYTES: usize = 1 << 18;

/// A relation that holds for `(n - origin, a(n) + slope*(n - origin) + shift)` and for nothing else.
/// A synchronized sequence is O(n), so some slope and shift make every value a natural number.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Graph {
    pub relation: String,
    pub origin: i64,
    pub slope: i64,
    pub shift: i64,
    /// The largest number on the second track, if there is one.
    pub bound: Option<u64>,
}

impl Graph {
    pub fn index(&self, first_track: &Affine) -> Affine {
        first_track.shifted(self.origin)
    }

    pub fn value(&self, first_track: &Affine, second_track: &Affine) -> Affine {
        second_track.minus(&first_track.times(&self.slope.into()).shifted(self.shift))
    }
}

/// Supplies the relations that a formula calls.
pub trait Vocabulary {
    fn graph(&mut self, sequence: &str) -> Result<Graph, Obstacle>;

    /// The set of the terms, for a sequence that is defined as the members of a set of natural numbers.
    fn members(&mut self, sequence: &str) -> Result<Option<String>, Obstacle>;

    /// The graph of `floor(n*theta)` for `n >= 0`, and `theta`, an irrational number of the field between 0 and 1.
    fn beatty(&mut self, radicand: u64) -> Result<(String, Quadratic), Obstacle>;
}

/// Makes a call to one of these sequences have a value only if its index compares so with `index`.
pub struct Descent {
    pub index: Affine,
    pub sequences: Vec<(String, Comparison)>,
}

pub struct Translator<'a> {
    vocabulary: &'a mut dyn Vocabulary,
    /// The notation's variables, innermost last.
    bindings: Vec<(String, Affine)>,
    names: BTreeSet<Variable>,
    /// Variables that stay small, with the most that each can be. A wrong bound loses cases and proves nothing false.
    bounds: BTreeMap<Variable, u64>,
    descent: Option<Descent>,
}

/// One case of an evaluation: what must hold, and the hidden variables that those conditions determine.
#[derive(Clone, Default)]
struct Path {
    conditions: Vec<Formula>,
    hidden: Vec<Variable>,
    /// The relation, the argument and the result of each call so far.
    calls: Vec<(String, Affine, Affine)>,
}

type Cases<T> = Result<Vec<(Path, T)>, Obstacle>;

impl Path {
    fn with(mut self, condition: Formula) -> Self {
        self.conditions.push(condition);
        self
    }

    /// Says that this case applies and that `last` holds in it.
    fn then(self, last: Formula) -> Formula {
        let Self { conditions, hidden, .. } = self.with(last);
        Formula::chain(conditions, &hidden)
    }
}

impl<'a> Translator<'a> {
    pub fn new(vocabulary: &'a mut dyn Vocabulary) -> Self {
        Self { vocabulary, bindings: Vec::new(), names: BTreeSet::new(), bounds: BTreeMap::new(), descent: None }
    }

    /// A variable that no formula of this translator has used, named after `hint` where Walnut allows.
    pub fn fresh(&mut self, hint: &str) -> Variable {
        let letter = hint.chars().next().filter(char::is_ascii_lowercase).unwrap_or('x');
        let mut name = Variable::from(letter.to_string());
        if self.names.contains(&name) {
            name = format!("{letter}{}", self.names.len()).into();
        }
        self.names.insert(name.clone());
        name
    }

    /// Gives a variable of the notation its value, which must have integer coefficients.
    pub fn bind(&mut self, variable: &str, value: Affine) {
        self.bindings.push((variable.to_owned(), value));
    }

    pub fn descend(&mut self, descent: Descent) {
        self.descent = Some(descent);
    }

    fn hide(&mut self, path: &mut Path, hint: &str) -> Affine {
        let name = self.fresh(hint);
        path.hidden.push(name.clone());
        Affine::variable(&name)
    }

    /// Continues every case that can still apply.
    fn each<T, U>(&mut self, cases: Vec<(Path, T)>, mut next: impl FnMut(&mut Self, Path, T) -> Cases<U>) -> Cases<U> {
        let mut all = Vec::new();
        for (path, value) in cases.into_iter().filter(|(path, _)| !path.conditions.iter().any(Formula::is_false)) {
            limits::check()?;
            all.extend(next(self, path, value)?);
            if all.len() > MAX_CASES {
                return Err(LimitReached::Size { what: "cases in one formula", limit: MAX_CASES as u64 }.into());
            }
        }
        Ok(all)
    }

    /// Says that some case applies and its formula holds.
    fn any(cases: Vec<(Path, Formula)>) -> Result<Formula, Obstacle> {
        cases.into_iter().try_fold(Formula::constant(false), |so_far, (path, last)| small(so_far.or(path.then(last))))
    }
}

fn small(formula: Formula) -> Result<Formula, Obstacle> {
    if formula.size() > MAX_FORMULA_BYTES {
        return Err(LimitReached::Size { what: "characters in one formula", limit: MAX_FORMULA_BYTES as u64 }.into());
    }
    Ok(formula)
}

fn one_field(value: Option<Real>) -> Result<Real, Obstacle> {
    value.ok_or_else(|| Obstacle::Unsupported("numbers of two quadratic fields meet in one formula".into()))
}
