//! The notation commands, run as a user runs them.
