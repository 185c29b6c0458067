//! Proofs that other programs can check: a Walnut home with its script, and PARI/GP scripts.

use std::path::Path;

use crate::support::files::{self, FileError};

#[derive(Debug, Clone, Default)]
pub struct Certificate {
    written: Vec<(String, String)>,
}

impl Certificate {
    /// A PARI/GP script.
    pub fn gp(script: String) -> Self {
        Self::of_files(vec![("proof.gp".to_owned(), script)])
    }

    /// Files by their paths within the certificate's folder, such as `proof.txt` and `Automata Library/f.txt`.
    pub fn of_files(written: Vec<(String, String)>) -> Self {
        Self { written }
    }

    pub fn is_empty(&self) -> bool {
        self.written.is_empty()
    }

    /// Each file's path within the certificate's folder, and its text.
    pub fn files(&self) -> Result<Vec<(String, String)>, super::ProveError> {
        Ok(self.written.clone())
    }

    pub fn write(&self, folder: &Path) -> Result<(), super::ProveError> {
        let write =
            |(name, text): &(String, String)| -> Result<(), FileError> { files::write(&folder.join(name), text) };
        Ok(self.files()?.iter().try_for_each(write)?)
    }
}
