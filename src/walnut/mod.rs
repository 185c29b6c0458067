//! Walnut's commands and file formats.
