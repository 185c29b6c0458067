//! Conjecture search, audit and sweep.

mod prose;
pub mod sweep;
