//! The one error type of the public functions.

use std::{fmt, io};

use crate::support::limits::LimitReached;

/// What went wrong. The message names the cause, the place and the mend.
#[derive(Debug)]
pub struct Error {
    kind: ErrorKind,
    message: String,
}

/// The kinds of [`Error`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A text or an index is wrong.
    BadInput,
    /// No automaton or linear representation could be proved right, so there are no certain terms.
    NotProved,
    /// A limit on time, memory or size was reached.
    Limit,
    /// Reading or writing failed.
    Io,
}

impl Error {
    /// What kind of error this is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    pub(super) fn new(kind: ErrorKind, message: String) -> Self {
        Self { kind, message }
    }

    pub(super) fn of(error: impl std::error::Error + 'static) -> Self {
        let first: &(dyn std::error::Error + 'static) = &error;
        let kind = std::iter::successors(Some(first), |&cause| cause.source()).find_map(|cause| {
            cause.is::<LimitReached>().then_some(ErrorKind::Limit).or(cause.is::<io::Error>().then_some(ErrorKind::Io))
        });
        Self::new(kind.unwrap_or(ErrorKind::BadInput), error.to_string())
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}
