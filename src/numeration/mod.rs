//! Numeration systems: representations, validity and linear constraints.
//!
//! A constructed system is given by the recurrence of its place values, and every automaton is derived from that.
//! A custom system is given by its adder.

pub mod beta;
mod carry;
mod checks;
mod comparison;
mod constraint;
mod custom;
mod definition;
mod error;
mod greedy;
mod induction;
mod order;
mod ostrowski;
mod places;
mod representation;
mod system;
#[cfg(test)]
mod tests;
mod track;

pub use comparison::Comparison;
pub use definition::Definition;
pub use error::NumerationError;
pub use order::Order;
pub use system::System;
pub use track::Track;
