//! Verdicts and certificates.
