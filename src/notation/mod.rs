//! The notation for definitions and claims: its trees, its parser, and exact evaluation.

mod ast;
mod claim;
mod definition;
mod edit;
mod evaluate;
mod logarithm;
mod node;
mod outside;
mod parse;
mod print;
mod quadratic;
mod shape;
mod tree;

pub use ast::{Bound, Condition, Expr, ExprKind, Function, Operator, Range, Span};
pub use claim::{Claim, Statement, Variable};
pub use definition::{Definition, Definitions, Form, Morphism, Rule, Rules};
pub use edit::NodeMut;
pub use evaluate::{EvalError, Evaluator};
pub use logarithm::counted_logarithm;
pub use node::Node;
pub use outside::{NoOutside, OutsideError, Resolver, Terms};
pub use parse::{NotationError, parse_integer};
pub use quadratic::Quadratic;

#[cfg(test)]
pub mod samples;
