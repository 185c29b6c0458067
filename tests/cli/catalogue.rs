//! The catalogue commands, run as a user runs them.
