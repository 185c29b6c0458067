//! A sequence with certain terms.

use std::io::Write;
use std::sync::Arc;

use super::{Error, ErrorKind, Integer, Status};
use crate::catalogue::Catalogue;
use crate::notation::Definitions;
use crate::prove::{self, Established, Options};
use crate::sequence::{self, bfile};

/// A sequence whose automaton or linear representation has been proved right.
#[derive(Debug, Clone)]
pub struct Sequence(Arc<sequence::Sequence>);

impl Sequence {
    /// A sequence of the built-in catalogue, by A-number or name.
    pub fn from_catalogue(id: &str) -> Result<Self, Error> {
        Catalogue::builtin().sequence(id).map(Self).map_err(Error::of)
    }

    /// The sequence `a` of a definition in the notation.
    pub fn from_definition(text: &str) -> Result<Self, Error> {
        let definitions = Definitions::parse(text).map_err(Error::of)?;
        let name = definitions.main().map_or("a", |main| &main.name);
        match prove::establish(&definitions, name, Catalogue::builtin(), &Options::default()).map_err(Error::of)? {
            Established { verdict, sequence: Some(sequence), .. } if verdict.status == Status::Proved => {
                Ok(Self(sequence))
            }
            Established { verdict, .. } => {
                crate::support::limits::check().map_err(Error::of)?;
                Err(Error::new(ErrorKind::NotProved, verdict.to_string()))
            }
        }
    }

    /// The first index.
    pub fn offset(&self) -> i64 {
        self.0.offset
    }

    /// One term, in time polynomial in the number of digits of `n`.
    pub fn term(&self, n: impl Into<Integer>) -> Result<Integer, Error> {
        self.0.term(&n.into().0).map(Integer).map_err(Error::of)
    }

    /// The first `count` terms, or all if there are fewer.
    pub fn first_terms(&self, count: usize) -> Result<Vec<Integer>, Error> {
        Ok(self.0.first_terms(count).map_err(Error::of)?.into_iter().map(Integer).collect())
    }

    /// Streams a b-file of up to `count` terms in the OEIS's strict form. It stops before a term of over 1,000 digits.
    pub fn write_bfile(&self, count: u64, mut out: impl Write) -> Result<(), Error> {
        let extent = bfile::Extent { terms: count, ..bfile::Extent::usual(self.offset()) };
        bfile::write(&self.0, &extent, &mut out).map(drop).map_err(Error::of)
    }
}
