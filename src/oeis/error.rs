//! What can go wrong in reading a text, in the store and in comparing terms.

use std::path::PathBuf;

use crate::notation::OutsideError;
use crate::support::files::FileError;
use crate::support::limits::LimitReached;

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ReadError {
    #[error("{name}:{line}: {problem}")]
    Line { name: String, line: usize, problem: String },
    #[error("{name}: {problem}")]
    Whole { name: String, problem: String },
    #[error("{0}")]
    Limit(#[from] LimitReached),
}

impl ReadError {
    pub(super) fn at(name: &str, line: usize, problem: impl Into<String>) -> Self {
        Self::Line { name: name.to_owned(), line, problem: problem.into() }
    }

    pub(super) fn whole(name: &str, problem: impl Into<String>) -> Self {
        Self::Whole { name: name.to_owned(), problem: problem.into() }
    }
}

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum StoreError {
    #[error("{} is damaged; delete it, then run `pinyon oeis sync` or `pinyon oeis import` again", path.display())]
    Damaged { path: PathBuf },
    #[error("{} has format {format}, from a newer Pinyon; upgrade, or delete it and import again", path.display())]
    Newer { path: PathBuf, format: u32 },
    #[error("there is no home folder to keep the OEIS in; set PINYON_DATA to a folder")]
    NoFolder,
    #[error("{0}")]
    File(#[from] FileError),
    #[error("{0}")]
    Read(#[from] ReadError),
    #[error("{0}")]
    Limit(#[from] LimitReached),
}

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum MatchError {
    #[error("{0}")]
    Store(#[from] StoreError),
    #[error("{0}")]
    Terms(#[source] OutsideError),
    #[error("{0}")]
    Limit(#[from] LimitReached),
}
