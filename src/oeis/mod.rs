//! The OEIS's formats, a local store, a client and the matcher.
//!
//! Nothing here proves anything: published terms are data, and agreement with them is only agreement.

mod check;
mod client;
mod dump;
mod entry;
mod error;
mod fields;
mod fingerprint;
#[cfg(test)]
mod fuzz;
mod id;
mod matcher;
mod reply;
mod store;
mod terms;

pub use check::{Check, Difference};
pub use client::{Client, Event, Fetched, Settings};
pub use entry::Entry;
pub use error::{MatchError, ReadError, StoreError};
pub use id::ANumber;
pub use matcher::{Fit, Hit, MAX_DEPTH, Matches, Query, Search};
pub use reply::Reply;
pub use store::{Import, Imported, Origin, Published, Record, Store, data_folder};
pub use terms::{TermList, looks_like_terms};
