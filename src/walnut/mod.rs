//! Walnut's language: its commands, its formulas and the files of its libraries.
//!
//! A script gives the automata that Walnut gives, except where Walnut is wrong. `docs/walnut.md` lists those cases.

mod builtin;
mod commands;
mod error;
mod example;
pub mod files;
mod formula;
mod home;
mod library;
mod morphism;
mod rebase;
mod report;
mod scanner;
mod script;
mod session;
mod stored;
#[cfg(test)]
mod tests;
mod tracks;
mod transducer;

pub use error::WalnutError;
pub use report::{Answer, Event, Report};
pub use scanner::is_name;
pub use script::is_unfinished;
pub use session::Session;
pub use stored::{Stored, StoredFile};
pub use tracks::on_padded_numbers;
