//! Settling a claim.

use std::fmt;
use std::path::Path;

use super::{Error, Integer, Status};
use crate::catalogue::{Catalogue, Conjecture};
use crate::prove::{self, Options};

/// How a claim ended. It prints as one line with the reason.
#[derive(Debug, Clone)]
pub struct Verdict(prove::Verdict);

/// Settles a claim in the notation. It may use `definitions`, which may be empty, and the catalogue's sequences.
///
/// An error means bad input. A claim that cannot be settled gets [`Status::Guessed`] or [`Status::Unknown`].
pub fn prove(claim: &str, definitions: &str) -> Result<Verdict, Error> {
    Conjecture::of_claim(claim, definitions)
        .settle(Catalogue::builtin(), &Options::default())
        .map(Verdict)
        .map_err(Error::of)
}

impl Verdict {
    /// Which of the four verdicts this is.
    pub fn status(&self) -> Status {
        self.0.status
    }

    /// The value of a variable in the least counterexample of a refuted claim.
    pub fn counterexample(&self, variable: &str) -> Option<Integer> {
        let (_, value) = self.0.counterexample.as_ref()?.0.iter().find(|(name, _)| name == variable)?;
        Some(Integer(value.clone()))
    }

    /// The proof in words, one sentence a step.
    pub fn steps(&self) -> &[String] {
        &self.0.steps
    }

    /// Writes the files with which Walnut or PARI/GP can check the verdict, if it has any.
    pub fn write_certificate(&self, folder: impl AsRef<Path>) -> Result<(), Error> {
        self.0.certificate.write(folder.as_ref()).map(drop).map_err(Error::of)
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
