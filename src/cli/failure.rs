//! Exit statuses, and how an error becomes one.

use std::error::Error;
use std::io::{self, Write};

use crate::support::limits::LimitReached;
use crate::support::text::printable;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Exit {
    /// Done, agreed, proved or found.
    Done = 0,
    /// Differs, refuted or no match.
    Negative = 1,
    BadInput = 2,
    /// Guessed or unknown.
    Open = 3,
}

/// An error that ends a command. Any error converts with `?`, and its chain of sources decides the status:
/// a [`LimitReached`] means `unknown`, a closed pipe is no error at all, and the rest is bad input.
#[derive(Debug)]
pub enum Failure {
    BadInput(String),
    Limit(String),
    ClosedPipe,
}

impl Failure {
    pub fn usage(message: impl Into<String>) -> Self {
        Self::BadInput(message.into())
    }

    /// Says which file the bad input is in.
    pub fn within(self, file: &str) -> Self {
        match self {
            Self::BadInput(message) => Self::BadInput(format!("{file}: {message}")),
            other => other,
        }
    }

    pub fn report(&self, json: bool) -> Exit {
        let (exit, label, message, document) = match self {
            Self::ClosedPipe => return Exit::Done,
            Self::BadInput(message) => (Exit::BadInput, "error", message, serde_json::json!({ "error": message })),
            Self::Limit(message) => {
                (Exit::Open, "unknown", message, serde_json::json!({ "status": "unknown", "reason": message }))
            }
        };
        // There is nowhere left to report a failure to write these.
        let _ = writeln!(io::stderr(), "{label}: {}", printable(message));
        if json {
            let _ = writeln!(io::stdout(), "{document:#}");
        }
        exit
    }
}

impl<E: Error + 'static> From<E> for Failure {
    fn from(error: E) -> Self {
        let first: &(dyn Error + 'static) = &error;
        for cause in std::iter::successors(Some(first), |&cause| cause.source()) {
            if cause.is::<LimitReached>() {
                return Self::Limit(error.to_string());
            }
            if cause.downcast_ref::<io::Error>().is_some_and(|io| io.kind() == io::ErrorKind::BrokenPipe) {
                return Self::ClosedPipe;
            }
        }
        Self::BadInput(error.to_string())
    }
}
