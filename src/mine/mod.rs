//! Conjecture search, audit and sweep.

pub mod audit;
mod discover;
mod names;
mod prose;
pub mod sweep;

pub use discover::{Finding, Miner, Subject};
