//! The built-in sequences and conjectures.
