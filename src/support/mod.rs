//! What every layer needs and that knows no mathematics: limits, text input, atomic output.

pub mod files;
pub mod limits;
pub mod lock;
#[cfg(test)]
pub mod mutator;
pub mod parallel;
pub mod race;
pub mod text;
pub mod vector;
