//! The prove commands, run as a user runs them.
