//! Conjecture search, audit and sweep.
