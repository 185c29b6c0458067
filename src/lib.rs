//! B-files, OEIS look-ups and checked proofs for automatic sequences.
//!
//! This is the library under the `pinyon` program. The notation and Walnut's language are described in the manual,
//! in the `docs` folder of the source.
//!
//! # Terms from a definition
//!
//! Pinyon guesses an automaton, proves it from the definition, and only then computes with it.
//!
//! ```
//! use pinyon::{Integer, Sequence};
//!
//! let hofstadter = Sequence::from_definition("a(0) = 0; a(n) = n - a(a(n-1))")?;
//! assert_eq!(hofstadter.term("10^20".parse::<Integer>()?)?.to_string(), "61803398874989484821");
//!
//! let mut bfile = Vec::new();
//! Sequence::from_catalogue("A362970")?.write_bfile(4, &mut bfile)?;
//! assert_eq!(bfile, b"0 1\n1 2\n2 2\n3 3\n");
//! # Ok::<(), pinyon::Error>(())
//! ```
//!
//! # Proving and refuting
//!
//! ```
//! use pinyon::{Status, prove};
//!
//! let definition = "a(n) = floor((1+sqrt(2))*floor(n*sqrt(2))) for n >= 1";
//! assert_eq!(prove("1 < (2+sqrt(2))*n - a(n) < 3 for n >= 1", definition)?.status(), Status::Proved);
//!
//! let verdict = prove("floor(n*phi) = floor(8*n/5) for n >= 1", "")?;
//! assert_eq!(verdict.counterexample("n"), Some(13.into()));
//! # Ok::<(), pinyon::Error>(())
//! ```
//!
//! # Walnut's language
//!
//! ```
//! let outcomes = pinyon::run_script(r#"eval overlap "Ei,n n>0 & Ak k<=n => T[i+k]=T[i+n+k]";"#)?;
//! assert_eq!(outcomes[0].truth(), Some(false));
//! # Ok::<(), pinyon::Error>(())
//! ```

#![warn(missing_docs)]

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

mod api;

/// The program's entry point, which is not part of the library's interface.
#[doc(hidden)]
pub mod cli;

pub use api::{Error, ErrorKind, Integer, Outcome, Sequence, Status, Verdict, prove, run_script, with_time_limit};
