//! Worked problems, run through the binary. One test program keeps linking short.

mod catalogue;
#[cfg(unix)]
mod docs;
mod guess;
mod harness;
mod help;
mod linear;
mod mine;
mod notation;
mod oeis;
mod prove;
mod report;
mod sequences;
mod sweep;
mod walnut;
