//! The report: b-files, comparisons with published terms, verdicts, cross-references and findings, as data and as pages.
//!
//! It decides nothing. Every verdict is the prover's, and every term comes from a proved form or from a definition.

pub mod export;
mod figures;
mod folder;
mod gather;
mod markup;
mod mining;
mod model;
mod pages;
mod plot;
mod subject;
mod templates;
mod typeset;

use std::path::PathBuf;

pub use folder::Folder;
pub use gather::Reporter;
pub use model::Report;
pub use subject::Subject;
pub use templates::Templates;

use crate::support::files::FileError;
use crate::support::limits::LimitReached;

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ReportError {
    #[error("{} is in the way, and Pinyon did not write it; move it, or choose another folder", .0.display())]
    InTheWay(PathBuf),
    #[error("{} is from a newer version of Pinyon; update Pinyon, or choose another folder", .0.display())]
    NewerLedger(PathBuf),
    #[error("{} holds no file with the name of a template; `--save-templates DIR` writes them all", .0.display())]
    NoTemplates(PathBuf),
    #[error("a template fails: {0}; mend it, or remove it to get the built-in one")]
    Template(#[from] minijinja::Error),
    #[error("{0}")]
    Other(#[source] Box<dyn std::error::Error + Send + Sync>),
}

macro_rules! pass_on {
    ($($error:ty),*) => {$(
        impl From<$error> for ReportError {
            fn from(error: $error) -> Self {
                Self::Other(Box::new(error))
            }
        }
    )*};
}

pass_on!(export::ExportError);
pass_on!(FileError, LimitReached, serde_json::Error, crate::notation::EvalError, crate::prove::ProveError);
pass_on!(crate::sequence::bfile::BfileError, crate::catalogue::CatalogueError);
pass_on!(crate::notation::NotationError, crate::oeis::MatchError, crate::oeis::StoreError);
