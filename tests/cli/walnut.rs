//! The walnut commands, run as a user runs them.
