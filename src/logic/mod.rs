//! The decision procedure: first-order formulas to automata.
//!
//! [`compile`] gives a formula the meaning that Walnut gives it. Where every track is a padded number, that meaning
//! is the ordinary one of arithmetic, and `plan` may rewrite the formula. Elsewhere `literal` follows it as written.

mod conjunction;
mod error;
mod formula;
mod infinite;
mod least;
mod literal;
mod plan;
mod relation;
#[cfg(test)]
mod tests;
mod workspace;

pub use error::LogicError;
pub use formula::{Connective, Constraint, Formula, Variable};
pub use literal::{compile, compile_shortest};
pub use relation::{Predicate, Relation, Word};
