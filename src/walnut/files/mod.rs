//! The files of a Walnut library.

mod bases;
mod graphviz;
mod header;
mod maple;
mod matrices;
mod read;
mod write;

pub use bases::custom_base_files;
pub(super) use bases::{read_base_change, read_system};
pub use graphviz::{Diagram, Node};
pub(super) use header::{MAX_TRACKS, header_text, scan_digits, scan_tracks, track_text};
pub(super) use maple::read_maple;
pub(super) use matrices::{Dialect, Matrices, READS_COMMENT};
pub(super) use read::{read_relation, read_word};
pub(super) use write::{Sink, buchi_text, write_relation, write_word};
pub use write::{relation_text, word_text};
