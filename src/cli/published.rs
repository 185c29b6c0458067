//! What `match`, `check` and `audit` share: the published terms at hand, and their arguments as sources of terms.

use std::path::Path;
use std::sync::Arc;

use dashu::integer::IBig;

use super::{Context, Failure};
use crate::notation::Terms;
use crate::oeis::{Store, TermList, looks_like_terms};
use crate::support::files;

pub const HOW_TO_GET: &str = "`pinyon oeis sync` downloads the whole OEIS, and `pinyon oeis import` reads saved files";

/// The local OEIS, and behind it the catalogue's published terms.
pub fn store() -> Result<Store, Failure> {
    Ok(Store::open(&Store::default_folder()?)?)
}

pub struct Source {
    pub id: Option<String>,
    pub terms: Arc<dyn Terms>,
    pub is_fast: bool,
    pub published: Vec<IBig>,
}

pub enum Input {
    List(TermList<Option<IBig>>),
    Sequence(Source),
}

impl Source {
    pub fn read(argument: &str, _context: &Context) -> Result<Self, Failure> {
        Err(Failure::usage(format!("`{argument}` is not a list of terms")))
    }
}

impl Input {
    pub fn read(argument: &str, context: &Context) -> Result<Self, Failure> {
        let path = Path::new(argument);
        let text = if path.is_file() {
            files::read_text(path)?
        } else if looks_like_terms(argument) {
            argument.to_owned()
        } else {
            return Source::read(argument, context).map(Self::Sequence);
        };
        Ok(Self::List(TermList::read_pattern(argument, &text)?))
    }
}
