//! The OEIS's formats, a local store, a client and the matcher.
