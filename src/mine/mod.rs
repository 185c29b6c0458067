//! Conjecture search, audit and sweep.

mod discover;
mod prose;
pub mod sweep;

pub use discover::{Finding, Miner, Subject};
