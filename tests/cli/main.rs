//! Worked problems, run through the binary. One test program keeps linking short.

mod catalogue;
mod guess;
mod harness;
mod linear;
mod mine;
mod notation;
mod oeis;
mod prove;
mod sequences;
mod sweep;
mod walnut;
