//! Regular expressions over letters of one or more tracks, in Walnut's syntax.
//!
//! The language is exactly the one written: no padding is added, and a digit outside the alphabet matches nothing.

mod compile;
mod describe;
mod parse;
#[cfg(test)]
mod tests;

pub use describe::{describe, describe_outputs};

#[derive(Debug, Clone)]
pub enum Regex {
    /// One digit a track; `None` is any digit.
    Letter(Vec<Option<i32>>),
    /// Any digit of the only track between two bounds, both included.
    Range(i32, i32),
    /// With no parts, the empty word.
    Sequence(Vec<Regex>),
    /// With no parts, no word at all.
    Union(Vec<Regex>),
    Intersection(Vec<Regex>),
    Complement(Box<Regex>),
    Repeat {
        body: Box<Regex>,
        optional: bool,
        unbounded: bool,
    },
}
