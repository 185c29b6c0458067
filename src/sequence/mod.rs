//! Sequences, their terms and b-files.
