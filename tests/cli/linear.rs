//! The linear commands, run as a user runs them.
