//! A sequence file: what it may hold, and the checks that need no automaton.

use std::sync::{Arc, OnceLock};

use dashu::integer::IBig;
use serde::Deserialize;

use super::file::{self, Integers};
use super::reading::Reading;
use super::{CatalogueError, Script, a_number};
use crate::notation::Definitions;
use crate::numeration::beta::{Element, Expansion};
use crate::prove::Established;

const MAX_ID_LENGTH: usize = 100;
const MAX_OFFSET: u64 = 1 << 40;
/// Bounds weights and the radix, so that machine integers hold what is made of them.
const MAX_PARAMETER: u64 = 1 << 20;

#[derive(Debug)]
pub struct Entry {
    pub id: String,
    pub name: String,
    pub offset: i64,
    /// The published first terms. They are only ever compared with the computed ones.
    pub terms: Vec<IBig>,
    pub source: Option<String>,
    pub note: Option<String>,
    pub definition: Definition,
    pub departure: Option<Departure>,
    pub(super) parsed: OnceLock<Arc<Definitions>>,
    pub(super) proved: OnceLock<Established>,
}

#[derive(Debug)]
pub enum Definition {
    Notation(String),
    Script(Script, Reading),
}

/// Where the published terms part from the published definition. The entry follows the terms.
#[derive(Debug, Clone)]
pub struct Departure {
    /// The first number on which the two disagree.
    pub at: IBig,
    /// The id of the sequence that follows the definition.
    pub literal: String,
    /// An expansion of that number which shows it. Its value has been checked.
    pub expansion: Option<Expansion>,
    pub note: String,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct EntryFile {
    format: Option<i64>,
    id: Option<String>,
    #[serde(default)]
    name: String,
    offset: i64,
    source: Option<String>,
    note: Option<String>,
    terms: Option<Integers>,
    definition: Option<String>,
    script: Option<String>,
    base: Option<String>,
    read: Option<Read>,
    weights: Option<Vec<i64>>,
    radix: Option<i64>,
    departure: Option<DepartureFile>,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Read {
    Members,
    Indicator,
    Count,
    Function,
    DigitSum,
    Digits,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct DepartureFile {
    at: Integers,
    literal: String,
    expansion: Option<String>,
    note: String,
}

impl Entry {
    /// `file` names the text in messages, and gives the id if the text has none.
    pub fn parse(file: &str, text: &str) -> Result<Self, CatalogueError> {
        let keys = file::parse(file, text, |keys: &EntryFile| keys.format)?;
        keys.into_entry(&file::stem(file).replace(|c: char| !c.is_ascii_alphanumeric(), "_"))
            .map_err(|e| e.within(file))
    }
}

impl std::fmt::Display for Definition {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Notation(text) => f.write_str(text.trim()),
            Self::Script(script, reading) => write!(f, "{}\n# {reading}", script.text.trim()),
        }
    }
}

/// An id is a name in the notation. It also names files, so it holds nothing that a path could misread.
pub(super) fn is_id(text: &str) -> bool {
    text.len() <= MAX_ID_LENGTH
        && text.starts_with(|c: char| c.is_ascii_alphanumeric())
        && text.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}

impl EntryFile {
    pub(super) fn into_entry(mut self, default_id: &str) -> Result<Entry, CatalogueError> {
        let id = self.id.take().unwrap_or_else(|| default_id.to_owned());
        let id = a_number(&id).unwrap_or(id);
        if !is_id(&id) {
            return Err(CatalogueError::invalid(format!(
                "`{id:.40}` is no id; set `id` to at most {MAX_ID_LENGTH} letters, digits and underscores"
            )));
        }
        if self.offset.unsigned_abs() > MAX_OFFSET {
            return Err(CatalogueError::invalid(format!("`offset` must be at most {MAX_OFFSET} in size")));
        }
        let script = Script::new(self.script.take().unwrap_or_default(), self.base.take().as_deref())?;
        let departure = self.departure.take().map(|departure| departure.checked(&script)).transpose()?;
        let definition = match (self.definition.take(), self.read, script.text.is_empty()) {
            (Some(text), None, true) => Definition::Notation(text),
            (None, Some(read), false) => Definition::Script(script, self.take_reading(read)?),
            _ => return Err(CatalogueError::invalid("give either `definition`, or both `script` and `read`")),
        };
        let unused = [("weights", self.weights.is_some()), ("radix", self.radix.is_some())];
        if let Some((key, _)) = unused.into_iter().find(|&(_, given)| given) {
            return Err(CatalogueError::invalid(format!("`{key}` has no meaning for this way to read; remove it")));
        }
        Ok(Entry {
            id,
            name: file::unwrapped(&self.name),
            offset: self.offset,
            terms: self.terms.map_or(Ok(Vec::new()), |terms| terms.values("terms"))?,
            source: self.source,
            note: self.note.as_deref().map(file::unwrapped),
            definition,
            departure,
            parsed: OnceLock::new(),
            proved: OnceLock::new(),
        })
    }

    fn take_reading(&mut self, read: Read) -> Result<Reading, CatalogueError> {
        let mut parameters = self.weights.iter().flatten().chain(&self.radix);
        if parameters.any(|parameter| parameter.unsigned_abs() > MAX_PARAMETER) {
            return Err(CatalogueError::invalid(format!(
                "`weights` and `radix` must be at most {MAX_PARAMETER} in size"
            )));
        }
        Ok(match read {
            Read::Members => Reading::Members,
            Read::Indicator => Reading::Indicator,
            Read::Count => Reading::Count,
            Read::Function => Reading::Function,
            Read::DigitSum => Reading::DigitSum { weights: self.weights.take() },
            Read::Digits => Reading::Digits { radix: self.radix.take().unwrap_or(10) },
        })
    }
}

impl DepartureFile {
    fn checked(self, script: &Script) -> Result<Departure, CatalogueError> {
        let at = self.at.value("at")?;
        let read = |text: String| {
            let expansion = Expansion::parse(&text, script.beta);
            expansion.filter(|expansion| script.beta.value(expansion) == Element::new(at.clone(), 0)).ok_or_else(|| {
                CatalogueError::invalid(format!("`{text:.40}` is no expansion of {at} in base {}", script.beta))
            })
        };
        let expansion = self.expansion.map(read).transpose()?;
        Ok(Departure { at, literal: self.literal, expansion, note: file::unwrapped(&self.note) })
    }
}
