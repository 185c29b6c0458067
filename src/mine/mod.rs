//! Conjecture search, audit and sweep.

mod prose;
pub mod sweep;
mod discover;

pub use discover::{Finding, Miner, Subject};
