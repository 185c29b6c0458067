//! Claims: a statement, and the integers that it is made for.

use dashu::integer::IBig;
use itertools::Itertools;

use super::Node;
use super::{Condition, Expr};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Claim {
    pub statement: Statement,
    /// The free variables: `n` first, then in the order of the text.
    pub variables: Vec<Variable>,
    /// What `for` asks beyond constant lower bounds, such as `n odd` or `k <= n`.
    pub guard: Option<Condition>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Variable {
    pub name: String,
    /// The bound after `for`. Without one, the variable is a natural number.
    pub from: Option<IBig>,
}

/// A polynomial is its coefficients, the constant first, and is written in `x`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Statement {
    /// The condition holds for all values of the variables.
    Holds(Condition),
    /// `values(a(n+1) - a(n)) = {-1, 0, 1}`: each is taken, and no other. Sorted, without repeats.
    Values(Expr, Vec<IBig>),
    /// `recurrence(a(F(k))) = x^2 - x - 1`: the polynomial of the least linear recurrence. One variable.
    Recurrence(Expr, Vec<IBig>),
}

impl Variable {
    /// The least value that the variable takes.
    pub fn start(&self) -> IBig {
        self.from.clone().unwrap_or_default()
    }
}

impl Claim {
    /// The sequences that the claim mentions, each once.
    pub fn sequences(&self) -> Vec<String> {
        let in_guard = self.guard.iter().flat_map(Condition::sequences);
        self.statement.node().sequences().into_iter().chain(in_guard).unique().collect()
    }
}

impl Statement {
    /// The condition, or the expression that the statement is about.
    pub fn node(&self) -> Node<'_> {
        match self {
            Self::Holds(condition) => Node::Condition(condition),
            Self::Values(expr, _) | Self::Recurrence(expr, _) => Node::Expr(expr),
        }
    }
}
