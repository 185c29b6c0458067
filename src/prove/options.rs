//! What a caller gives the prover besides the text: a library of sequences, and limits.

use std::sync::Arc;
use std::time::Duration;

use super::cache::Cache;
use crate::notation::{Definitions, NoOutside, OutsideError, Resolver};
use crate::numeration::System;
use crate::sequence::Sequence;

/// Leaves room to report within half a minute.
const DEFAULT_TIME: Duration = Duration::from_secs(25);

/// Clones share one cache of lemmas, so use one `Options` for many calls.
#[derive(Debug, Clone)]
pub struct Options {
    /// The only numeration system to try.
    pub system: Option<System>,
    /// The most that one call may take. The number of terms that it tries is scaled to this.
    pub time: Duration,
    pub cache: Cache,
}

impl Default for Options {
    fn default() -> Self {
        Self { system: None, time: DEFAULT_TIME, cache: Cache::default() }
    }
}

/// The sequences that a text may use without defining them.
pub trait Library: Resolver + Sync {
    fn known(&self, name: &str) -> Result<Option<Known>, OutsideError>;
}

#[derive(Debug, Clone)]
pub enum Known {
    /// The main sequence of these definitions. It is proved anew, so that certificates are complete.
    Defined(Arc<Definitions>),
    /// An automaton or a linear representation that is the definition.
    Built(Arc<Sequence>),
}

impl Library for NoOutside {
    fn known(&self, _: &str) -> Result<Option<Known>, OutsideError> {
        Ok(None)
    }
}
