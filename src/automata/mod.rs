//! Multi-track acceptors and automata with output.
//!
//! An automaton reads one digit of every track at a time. Its transitions are a flat table over *classes* of
//! letters, and a decision diagram maps a letter to its class, so no operation lists a wide alphabet.

mod automaton;
mod bit_subsets;
mod bits;
mod build;
mod determinize;
mod digits;
mod interner;
mod language;
mod learn;
mod letters;
mod list_subsets;
mod minimize;
mod nfa;
mod padding;
mod product;
pub mod regex;
mod search;
mod simulation;
#[cfg(test)]
mod tests;
mod tracks;

pub use automaton::{Acceptor, Automaton, Output, StateId, WordAutomaton};
pub use digits::Digits;
pub use learn::Learner;
pub use search::{Component, Search};
