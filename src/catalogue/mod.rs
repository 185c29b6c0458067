//! The files of `sequences/` and `conjectures/`, built into the binary, and users' files of the same formats.
//!
//! A file is parsed when it is first asked for, and compiled when its terms are. Only a proved automaton is kept.

mod certificate;
mod conjecture;
mod entry;
mod error;
mod file;
mod given;
mod glossary;
mod library;
mod reading;
mod script;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use include_dir::{Dir, include_dir};

pub use conjecture::Conjecture;
pub use entry::{Definition, Entry};
pub use error::CatalogueError;
pub use given::Given;
pub use script::{Script, builtin_relations};

use crate::notation::Definitions;
use crate::prove::{self, Certificate, Established, Options, Status, Verdict};
use crate::sequence::Sequence;
use crate::support::{files, limits};

static SEQUENCES: Dir = include_dir!("$CARGO_MANIFEST_DIR/sequences");
static CONJECTURES: Dir = include_dir!("$CARGO_MANIFEST_DIR/conjectures");

/// The longest chain of entries that are defined by one another.
const MAX_DEPTH: usize = 32;

/// Clones share what has been loaded.
#[derive(Debug, Clone, Default)]
pub struct Catalogue {
    /// The data folder. Its `sequences/` has the user's own files, each named `ID.toml`, and its `atlas/` those that a
    /// sweep proved, which are too many to list. Neither can replace a built-in entry.
    folder: Option<PathBuf>,
    loaded: Arc<Mutex<BTreeMap<String, Arc<Entry>>>>,
}

impl Catalogue {
    pub fn builtin() -> &'static Self {
        static BUILTIN: LazyLock<Catalogue> = LazyLock::new(Catalogue::default);
        &BUILTIN
    }

    pub fn with_data_folder(folder: PathBuf) -> Self {
        Self { folder: Some(folder), ..Self::default() }
    }

    /// A-numbers first, then names.
    pub fn ids(&self) -> Vec<String> {
        let own = self.folder.iter().filter_map(|folder| folder.join("sequences").read_dir().ok()).flatten().flatten();
        let paths = SEQUENCES.files().map(|file| file.path().to_owned()).chain(own.map(|file| file.path()));
        let is_canonical = |id: &String| entry::is_id(id) && a_number(id).is_none_or(|full| full == *id);
        let mut ids: Vec<String> = paths.filter_map(|path| toml_stem(&path)).filter(is_canonical).collect();
        ids.sort_unstable_by_key(|id| (a_number(id).is_none(), id.clone()));
        ids.dedup();
        ids
    }

    /// An A-number may be written as `a5248` too.
    pub fn entry(&self, id: &str) -> Result<Option<Arc<Entry>>, CatalogueError> {
        let id = a_number(id).unwrap_or_else(|| id.to_owned());
        if !entry::is_id(&id) {
            return Ok(None);
        }
        let name = format!("{id}.toml");
        let builtin = SEQUENCES.get_file(&name).and_then(|file| file.contents_utf8());
        let keeper = if builtin.is_some() { Self::builtin() } else { self };
        let mut loaded = keeper.loaded.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(entry) = loaded.get(&id) {
            return Ok(Some(entry.clone()));
        }
        let mut own =
            self.folder.iter().flat_map(|data| ["sequences", "atlas"].map(|part| data.join(part).join(&name)));
        let entry = match (builtin, own.find(|path| builtin.is_none() && path.is_file())) {
            (Some(text), _) => Entry::parse(&name, text)?,
            (None, Some(path)) => Entry::parse(&path.to_string_lossy(), &files::read_text(&path)?)?,
            _ => return Ok(None),
        };
        if entry.id != id {
            return Err(
                CatalogueError::invalid(format!("its id is {}; rename the file to match", entry.id)).within(&name)
            );
        }
        Ok(Some(loaded.entry(id).or_insert(Arc::new(entry)).clone()))
    }

    /// The proved sequence of an entry.
    pub fn sequence(&self, id: &str) -> Result<Arc<Sequence>, CatalogueError> {
        let entry = self.entry(id)?.ok_or_else(|| CatalogueError::UnknownSequence(id.to_owned()))?;
        self.proved_sequence(&entry)
    }

    /// The entry need not be in the catalogue. One in the notation may come out as guessed or unknown.
    pub fn compile(&self, entry: &Entry, options: &Options) -> Result<Established, CatalogueError> {
        if let Some(proved) = entry.proved.get() {
            return Ok(proved.clone());
        }
        let established = self.establish(entry, options).map_err(|error| error.within(&entry.id))?;
        if established.verdict.status == Status::Proved {
            entry.proved.get_or_init(|| established.clone());
        }
        Ok(established)
    }

    fn proved_sequence(&self, entry: &Entry) -> Result<Arc<Sequence>, CatalogueError> {
        let established = self.compile(entry, &Options::default())?;
        limits::check()?;
        established
            .proved_sequence()
            .ok_or_else(|| CatalogueError::NotProved(established.verdict.reason).within(&entry.id))
    }

    fn establish(&self, entry: &Entry, options: &Options) -> Result<Established, CatalogueError> {
        match &entry.definition {
            Definition::Notation(text) => {
                let definitions = self.definitions(entry, text)?;
                Ok(prove::establish(&definitions, main_name(&definitions)?, self, options)?)
            }
            Definition::Script(script, reading) => {
                let relation = script.run([])?.relation("a")?;
                let sequence = Sequence { offset: entry.offset, form: reading.read(&relation, entry.offset)? };
                let steps = vec!["The decision procedure builds the relation a.".to_owned(), reading.to_string()];
                let verdict = Verdict::proved("built from its definition", steps, Certificate::default());
                Ok(Established { verdict, sequence: Some(Arc::new(sequence)), evidence: None })
            }
        }
    }

    /// The entry's text in the notation, parsed and checked against its offset.
    fn definitions(&self, entry: &Entry, text: &str) -> Result<Arc<Definitions>, CatalogueError> {
        if let Some(parsed) = entry.parsed.get() {
            return Ok(parsed.clone());
        }
        self.refuse_circles(entry, &mut Vec::new())?;
        let definitions = Definitions::parse(text)?;
        let offset = definitions.offset(main_name(&definitions)?, self)?;
        if offset != entry.offset {
            return Err(CatalogueError::invalid(format!(
                "`offset` is {}, but the definition begins at {offset}; change one of them",
                entry.offset
            )));
        }
        Ok(entry.parsed.get_or_init(|| Arc::new(definitions)).clone())
    }

    fn refuse_circles(&self, entry: &Entry, path: &mut Vec<String>) -> Result<(), CatalogueError> {
        let (Definition::Notation(text), None) = (&entry.definition, entry.parsed.get()) else { return Ok(()) };
        limits::check()?;
        // The first may be a loose file that shares its id with an entry.
        let repeats = path.iter().skip(1).any(|id| *id == entry.id);
        path.push(entry.id.clone());
        if repeats {
            return Err(CatalogueError::Circular(path.split_off(1)));
        } else if path.len() > MAX_DEPTH {
            return Err(CatalogueError::invalid(format!(
                "more than {MAX_DEPTH} entries define one another; join some"
            )));
        }
        let definitions = Definitions::parse(text)?;
        for name in outside_names(&definitions) {
            if let Some(used) = self.entry(&name)? {
                self.refuse_circles(&used, path)?;
            }
        }
        path.pop();
        Ok(())
    }

    /// This catalogue and some more entries, which only the result knows.
    fn extended(&self, entries: &[Arc<Entry>]) -> Result<Self, CatalogueError> {
        if entries.is_empty() {
            return Ok(self.clone());
        }
        let mut loaded = BTreeMap::new();
        for entry in entries {
            if Self::builtin().entry(&entry.id)?.is_some() || loaded.insert(entry.id.clone(), entry.clone()).is_some() {
                return Err(CatalogueError::invalid(format!("the id {} is taken; choose another", entry.id)));
            }
        }
        Ok(Self { folder: self.folder.clone(), loaded: Arc::new(Mutex::new(loaded)) })
    }
}

fn main_name(definitions: &Definitions) -> Result<&str, CatalogueError> {
    let main = definitions.main().map(|definition| definition.name.as_str());
    main.ok_or_else(|| CatalogueError::invalid("`definition` defines no sequence; define a(n)"))
}

fn outside_names(definitions: &Definitions) -> impl Iterator<Item = String> {
    definitions.sequences.iter().flat_map(|used| used.form.sequences()).filter(|name| definitions.get(name).is_none())
}

fn toml_stem(path: &Path) -> Option<String> {
    path.file_name()?.to_str()?.strip_suffix(".toml").map(str::to_owned)
}

fn a_number(id: &str) -> Option<String> {
    let digits = id.strip_prefix(['A', 'a']).filter(|digits| digits.bytes().all(|byte| byte.is_ascii_digit()))?;
    Some(format!("A{:06}", digits.parse::<u32>().ok()?))
}
