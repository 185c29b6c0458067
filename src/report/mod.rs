//! The report.

pub mod export;
