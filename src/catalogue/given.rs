//! A sequence as a user gives it, before anything is computed.

use std::sync::Arc;

use super::{Catalogue, CatalogueError, Definition, Entry};
use crate::notation::Definitions;
use crate::prove::{self, Certificate, Established, Options, Verdict};
use crate::sequence::Sequence;

pub enum Given {
    /// An entry of the catalogue, or a sequence file from elsewhere.
    Entry(Arc<Entry>),
    /// The sequence `name` of a text in the notation.
    Definition { text: String, definitions: Definitions, name: String },
    /// An automaton or a linear representation from this file.
    Stored { file: String, sequence: Arc<Sequence> },
}

impl Given {
    pub fn entry(&self) -> Option<&Arc<Entry>> {
        match self {
            Self::Entry(entry) => Some(entry),
            _ => None,
        }
    }

    /// Its definition, if that is in the notation.
    pub fn notation(&self) -> Option<&str> {
        match (self, self.entry().map(|entry| &entry.definition)) {
            (Self::Definition { text, .. }, _) | (_, Some(Definition::Notation(text))) => Some(text.trim()),
            _ => None,
        }
    }

    /// One in the notation may come out as guessed or unknown.
    pub fn establish(&self, catalogue: &Catalogue, options: &Options) -> Result<Established, CatalogueError> {
        match self {
            Self::Entry(entry) => catalogue.compile(entry, options),
            Self::Definition { definitions, name, .. } => Ok(prove::establish(definitions, name, catalogue, options)?),
            Self::Stored { sequence, .. } => {
                let verdict = Verdict::proved("the file is its definition", Vec::new(), Certificate::default());
                Ok(Established { verdict, sequence: Some(sequence.clone()), evidence: None })
            }
        }
    }
}
