//! The sequences commands, run as a user runs them.
