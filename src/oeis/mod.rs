//! The OEIS's formats, a local store, a client and the matcher.
//!
//! Nothing here proves anything: published terms are data, and agreement with them is only agreement.

mod id;
mod terms;

pub use id::ANumber;
pub use terms::{ReadError, TermList, looks_like_terms};
