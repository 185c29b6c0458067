//! The library's public face. It wraps the types inside, so that those stay free to change.

mod error;
mod integer;
mod proof;
mod script;
mod sequence;

pub use error::{Error, ErrorKind};
pub use integer::Integer;
pub use proof::{Verdict, prove};
pub use script::{Outcome, run_script};
pub use sequence::Sequence;

pub use crate::prove::Status;

/// Runs `work`, and stops it with [`ErrorKind::Limit`] or [`Status::Unknown`] once `time` has passed.
pub fn with_time_limit<T>(time: std::time::Duration, work: impl FnOnce() -> T) -> T {
    crate::support::limits::Budget::current().with_time(time).run(work)
}
