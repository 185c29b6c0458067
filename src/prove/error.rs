//! Why there is no verdict at all.

use crate::support::files::FileError;
use crate::support::limits::LimitReached;

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ProveError {
    #[error("{0}")]
    Limit(#[from] LimitReached),
    #[error("{0}")]
    File(#[from] FileError),
}
