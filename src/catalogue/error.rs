//! What can be wrong with a sequence or conjecture file.

use std::error::Error;

use dashu::integer::IBig;

use crate::linear::LinearError;
use crate::notation::{EvalError, NotationError};
use crate::numeration::NumerationError;
use crate::numeration::beta::BetaError;
use crate::prove::ProveError;
use crate::prove::digits::DigitsError;
use crate::support::files::FileError;
use crate::support::limits::LimitReached;
use crate::support::text::Place;
use crate::walnut::WalnutError;

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum CatalogueError {
    #[error("{place}: {message}\n{}", place.excerpt())]
    Toml { place: Place, message: String },
    #[error("{file} has format {found}, and this version of Pinyon reads format {known}; update Pinyon")]
    NewerFormat { file: String, found: i64, known: i64 },
    #[error("{file} is larger than {limit} bytes, the limit for a sequence or conjecture; shorten it")]
    TooLarge { file: String, limit: usize },
    #[error("{0}")]
    Invalid(String),
    #[error("there is no sequence {0} in the catalogue; `pinyon list` shows those that there are")]
    UnknownSequence(String),
    #[error("the definitions go in a circle, {}; define one of them directly", .0.join(" -> "))]
    Circular(Vec<String>),
    #[error("no automaton is proved for its definition ({0})")]
    NotProved(String),
    #[error("the relation `a` holds {how_often} at n = {n}, and this reading needs it to hold exactly once")]
    NotAFunction { n: IBig, how_often: &'static str },
    /// Says in which file or entry the cause lies.
    #[error("{name}: {source}")]
    Within { name: String, source: Box<CatalogueError> },
    #[error("{0}")]
    Other(#[source] Box<dyn Error + Send + Sync>),
}

impl CatalogueError {
    pub(super) fn invalid(message: impl Into<String>) -> Self {
        Self::Invalid(message.into())
    }

    pub(super) fn within(self, name: &str) -> Self {
        Self::Within { name: name.to_owned(), source: Box::new(self) }
    }

    /// The limit that caused this, if one did.
    pub(super) fn limit(&self) -> Option<LimitReached> {
        LimitReached::behind(self)
    }
}

macro_rules! pass_on {
    ($($error:ty),*) => {$(
        impl From<$error> for CatalogueError {
            fn from(error: $error) -> Self {
                Self::Other(Box::new(error))
            }
        }
    )*};
}

pass_on!(BetaError, DigitsError, FileError, LimitReached, LinearError, NotationError, NumerationError);
pass_on!(EvalError, ProveError, WalnutError);
