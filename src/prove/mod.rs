//! Verdicts and certificates: from a definition to an automaton, and from a claim to a theorem.

mod certificate;
mod error;
mod extended;
mod verdict;

pub use certificate::Certificate;
pub use error::ProveError;
pub use verdict::{Counterexample, Status, Verdict};
