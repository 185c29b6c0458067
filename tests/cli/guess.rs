//! The guess commands, run as a user runs them.
