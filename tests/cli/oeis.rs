//! The oeis commands, run as a user runs them.
