//! What can go wrong in a script or a library file, and where.

use std::fmt;

use crate::logic::LogicError;
use crate::numeration::NumerationError;
use crate::support::files::FileError;
use crate::support::limits::LimitReached;
use crate::support::text::Place;

pub type Result<T, E = WalnutError> = std::result::Result<T, E>;

#[derive(Debug, thiserror::Error)]
enum Fault {
    #[error("{0}")]
    Invalid(String),
    #[error("{0}")]
    Limit(#[from] LimitReached),
    #[error("{0}")]
    File(#[from] FileError),
    #[error("{0}")]
    Numeration(#[from] NumerationError),
    #[error("{0}")]
    Logic(#[from] LogicError),
}

/// An error starts with no location and gains one on its way up: first an offset, then a line in a named text.
#[derive(Debug)]
enum Location {
    Unknown,
    Offset(usize),
    Place(Place),
}

#[derive(Debug)]
pub struct WalnutError(Box<(Fault, Location)>);

impl WalnutError {
    pub(super) fn invalid(message: impl Into<String>) -> Self {
        Self(Box::new((Fault::Invalid(message.into()), Location::Unknown)))
    }

    /// Points at a byte offset, unless the error already points somewhere.
    pub(super) fn at(mut self, offset: usize) -> Self {
        if matches!(self.0.1, Location::Unknown) {
            self.0.1 = Location::Offset(offset);
        }
        self
    }

    /// Translates the offset from a part of a text to the whole.
    pub(super) fn moved(mut self, translate: impl FnOnce(usize) -> usize) -> Self {
        if let Location::Offset(offset) = &mut self.0.1 {
            *offset = translate(*offset);
        }
        self
    }

    /// Says which text the offset is in.
    pub(super) fn within(mut self, name: &str, text: &str) -> Self {
        if let Location::Offset(offset) = self.0.1 {
            self.0.1 = Location::Place(Place::new(name, text, offset));
        }
        self
    }

    /// The limit that stopped the work, if that is what happened.
    pub fn limit(&self) -> Option<LimitReached> {
        LimitReached::behind(&self.0.0)
    }
}

/// Fails with a message that points at a byte offset.
pub(super) fn fail<T>(offset: usize, message: impl Into<String>) -> Result<T> {
    Err(WalnutError::invalid(message).at(offset))
}

impl fmt::Display for WalnutError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &*self.0 {
            (fault, Location::Place(place)) => write!(f, "{place}: {fault}\n{}", place.excerpt()),
            (fault, _) => fault.fmt(f),
        }
    }
}

impl std::error::Error for WalnutError {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        Some(&self.0.0)
    }
}

macro_rules! convert_from {
    ($($cause:ty),*) => {$(
        impl From<$cause> for WalnutError {
            fn from(cause: $cause) -> Self {
                Self(Box::new((cause.into(), Location::Unknown)))
            }
        }
    )*};
}

convert_from!(LimitReached, FileError, NumerationError, LogicError);

/// Something that is legal but probably not what was meant.
#[derive(Debug, Clone)]
pub(super) struct Warning {
    pub offset: usize,
    pub message: String,
}
