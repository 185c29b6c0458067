//! Terms as people have them: lists, b-files and two-column tables.
//!
//! Every spelling of the same terms gives the same [`TermList`]. What could mean two things is refused, with the
//! reason. The loose b-file form follows the OEIS wiki's page "B-files".

mod layout;
#[cfg(test)]
mod tests;

use dashu::integer::IBig;

use super::fields::parse_integer;
use super::{Entry, ReadError, Reply};
use crate::support::text::plain;
use layout::Layout;

/// Consecutive terms, at least one. `T` is `Option<IBig>` where `_` may stand for any term.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct TermList<T = IBig> {
    /// The index of the first term, where the text gives indices.
    pub offset: Option<i64>,
    pub terms: Vec<T>,
    /// The server made this b-file from the entry's data line, because nobody has uploaded one.
    pub synthesized: bool,
}

impl TermList {
    /// Reads a list, a b-file, a two-column table or an entry, whichever `text` is. `name` names it in errors.
    pub fn read(name: &str, text: &str) -> Result<Self, ReadError> {
        if !Reply::is_in(text) {
            return layout::read(name, text, Layout::Any, parse_integer);
        }
        match <[Entry; 1]>::try_from(Reply::read(name, text)?.into_entries()) {
            Ok([Entry { offset, terms, .. }]) if !terms.is_empty() => Ok(Self { offset, terms, synthesized: false }),
            _ => Err(ReadError::whole(name, "expected one entry with terms; keep only the one that is meant")),
        }
    }

    /// Reads a b-file or a two-column table.
    pub fn read_bfile(name: &str, text: &str) -> Result<Self, ReadError> {
        layout::read(name, text, Layout::Table, parse_integer)
    }
}

impl TermList<Option<IBig>> {
    /// Like [`TermList::read`], with `_` or `?` for a term that is not known.
    pub fn read_pattern(name: &str, text: &str) -> Result<Self, ReadError> {
        if Reply::is_in(text) {
            return TermList::read(name, text).map(Self::from);
        }
        let term = |field: &str| if matches!(field, "_" | "?") { Ok(None) } else { parse_integer(field).map(Some) };
        layout::read(name, text, Layout::Any, term)
    }
}

impl From<TermList> for TermList<Option<IBig>> {
    fn from(TermList { offset, terms, synthesized }: TermList) -> Self {
        Self { offset, terms: terms.into_iter().map(Some).collect(), synthesized }
    }
}

/// Whether a command-line argument is meant as a list of terms, and not as a name, a path or a definition.
pub fn looks_like_terms(text: &str) -> bool {
    let text = plain(text);
    let listed = |c: char| c.is_ascii_digit() || c.is_whitespace() || ",;.+-_?[]{}()\"'".contains(c);
    let begins_as_list = || {
        let mut fields = text.trim_start_matches(['[', '{', '(']).split([',', ' ']).filter(|field| !field.is_empty());
        !text.contains(['=', '(']) && (0..2).all(|_| fields.next().is_some_and(|field| parse_integer(field).is_ok()))
    };
    text.contains(|c: char| c.is_ascii_digit()) && (text.chars().all(listed) || begins_as_list())
}
