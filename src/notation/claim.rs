//! Claims: a statement, and the integers that it is made for.

use dashu::integer::IBig;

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
        let mut names = match &self.statement {
            Statement::Holds(condition) => condition.sequences(),
            Statement::Values(expr, _) | Statement::Recurrence(expr, _) => expr.sequences(),
        };
        for name in self.guard.iter().flat_map(Condition::sequences) {
            if !names.contains(&name) {
                names.push(name);
            }
        }
        names
    }
}
