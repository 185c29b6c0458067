//! B-files, OEIS look-ups and checked proofs for automatic sequences.

// A module uses only those listed before it; the blank lines keep rustfmt from sorting them.
mod support;

mod automata;

mod numeration;

mod linear;

mod logic;

mod walnut;

mod notation;

mod sequence;

mod guess;

mod prove;

mod catalogue;

mod oeis;

mod mine;

mod report;

#[doc(hidden)]
pub mod cli;
