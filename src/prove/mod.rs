//! Verdicts and certificates: from a definition to an automaton, and from a claim to a theorem.
//!
//! A first-order `proved` rests on `translate` and `verify`, and on the decision procedure below them. `search`
//! chooses systems and guesses, and may be wrong.

pub mod algebra;
mod bounded;
mod cache;
mod certificate;
pub mod digits;
mod error;
mod establish;
mod extended;
mod options;
mod refute;
mod search;
mod settle;
#[cfg(test)]
mod tests;
mod theory;
mod translate;
mod verdict;
mod verify;

pub use certificate::Certificate;
pub use error::ProveError;
pub use establish::{Established, Evidence, establish, guess_terms};
pub use options::{Known, Library, Options};
pub use settle::settle;
pub use verdict::{Counterexample, Status, Verdict};
