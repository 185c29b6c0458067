//! The named things that a script can use. A name is looked up among what the session defined, then in the home,
//! then among the built-in ones. A file is read when it is first needed, and once.

use std::any::Any;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use super::error::{Result, WalnutError};
use super::home::{Home, parse_file};
use super::morphism::Morphism;
use super::scanner::{Scanner, is_name_character};
use super::transducer::Transducer;
use super::{builtin, files, tracks};
use crate::logic::{Relation, Word};
use crate::numeration::{Order, System};

/// A kind of thing with a name space and a folder of its own.
pub trait Shelved: Any + Send + Sync + Sized {
    const SHELF: &'static str;
    const NOUN: &'static str;
    /// The commands that make one.
    const MAKERS: &'static str;

    fn parse(text: &str, library: &Library) -> Result<Self>;
}

macro_rules! shelved {
    ($($kind:ty: $shelf:literal, $noun:literal, $makers:literal, $parse:expr;)*) => {$(
        impl Shelved for $kind {
            const SHELF: &'static str = $shelf;
            const NOUN: &'static str = $noun;
            const MAKERS: &'static str = $makers;

            fn parse(text: &str, library: &Library) -> Result<Self> {
                $parse(text, library)
            }
        }
    )*};
}

shelved! {
    Function: "Automata Library", "automaton", "`def` or `reg`",
        |text, library| files::read_relation(text, library).map(Function::new);
    Word: "Word Automata Library", "word", "`promote`, `combine` or `:=`", files::read_word;
    Template: "Macro Library", "macro", "`macro`", |text: &str, _| Ok(Template(text.trim().into()));
    Morphism: "Morphism Library", "morphism", "`morphism`", |text, _| Morphism::parse(text);
    Transducer: "Transducer Library", "transducer", "a text editor", |text, _| Transducer::parse(text);
}

pub const CUSTOM_BASES: &str = "Custom Bases";

pub struct Template(pub String);

/// A relation as it was saved, and as a call reads it.
pub struct Function {
    pub relation: Arc<Relation>,
    /// The relation on numbers, with what had to be changed, if anything.
    called: OnceLock<(Arc<Relation>, Option<String>)>,
}

impl Function {
    pub fn new(relation: impl Into<Arc<Relation>>) -> Self {
        Self { relation: relation.into(), called: OnceLock::new() }
    }

    /// The result of a formula, which needs no mending.
    pub fn compiled(relation: Relation) -> Self {
        let relation = Arc::new(relation);
        Self { called: OnceLock::from((relation.clone(), None)), relation }
    }

    fn on_numbers(&self) -> Result<(Arc<Relation>, Option<String>)> {
        let Relation { tracks, acceptor } = &*self.relation;
        let mut valid = tracks::only_valid(acceptor, tracks)?;
        let mut remark = None;
        if valid != *acceptor
            && let Some(word) = acceptor.minus(&valid)?.shortest_word()
        {
            let fact =
                format!("accepts {}, which is not valid in {}", tracks::spelled(&word), files::header_text(tracks));
            remark = Some(format!(
                "{fact}; such words are left out here, unlike in Walnut; to keep them, use a plain track such as {{0,1}}"
            ));
        }
        if tracks::all_in(Order::Lsd, tracks) && !valid.ignores_trailing_zeros() {
            let padded = tracks::with_trailing_zeros(&valid)?;
            if padded != valid.with_trailing_zeros_dropped()? {
                let fact = "is lsd but rejects trailing zeros; they are allowed here, unlike in Walnut";
                remark = Some(format!("{fact}; end its expression with 0*, or use `fixtrailzero`"));
            }
            valid = padded;
        }
        let same = valid == *acceptor;
        Ok((if same { self.relation.clone() } else { Arc::new(Relation::new(tracks.clone(), valid)) }, remark))
    }
}

type Shelves = BTreeMap<(&'static str, String), Arc<dyn Any + Send + Sync>>;

#[derive(Clone, Default)]
pub struct Library {
    pub home: Option<Arc<Home>>,
    defined: Shelves,
    /// Clones share what has been read.
    loaded: Arc<Mutex<Shelves>>,
}

impl Library {
    pub fn with_home(home: Home) -> Self {
        Self { home: Some(Arc::new(home)), ..Self::default() }
    }

    fn loaded(&self) -> MutexGuard<'_, Shelves> {
        self.loaded.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn forget_files(&mut self) {
        self.loaded = Arc::default();
    }

    pub fn define<T: Shelved>(&mut self, name: &str, item: impl Into<Arc<T>>) {
        self.defined.insert((T::SHELF, name.to_owned()), item.into());
    }

    pub fn define_system(&mut self, system: System) {
        for system in [system.reversed(), system] {
            self.defined.insert((CUSTOM_BASES, system.name().to_owned()), Arc::new(system));
        }
    }

    fn cached<T: Any + Send + Sync>(
        &self,
        shelf: &'static str,
        name: &str,
        load: impl FnOnce() -> Result<Option<Arc<T>>>,
    ) -> Result<Option<Arc<T>>> {
        let key = (shelf, name.to_owned());
        if let Some(known) = self.defined.get(&key).cloned().or_else(|| self.loaded().get(&key).cloned()) {
            return Ok(known.downcast().ok());
        }
        // The name becomes part of a path.
        let item = if name.chars().all(is_name_character) { load()? } else { None };
        Ok(item.inspect(|item| drop(self.loaded().insert(key, item.clone()))))
    }

    pub fn find<T: Shelved>(&self, name: &str) -> Result<Option<Arc<T>>> {
        self.cached(T::SHELF, name, || {
            match self.home.as_ref().map(|home| home.path(T::SHELF, &format!("{name}.txt"))) {
                Some(path) if path.exists() => Ok(Some(Arc::new(parse_file(&path, |text| T::parse(text, self))?))),
                _ => builtin::build(name),
            }
        })
    }

    pub fn get<T: Shelved>(&self, name: &str) -> Result<Arc<T>> {
        self.find(name)?.ok_or_else(|| {
            let other_use =
                [(Word::SHELF, format!("the word {name}[...]")), (Function::SHELF, format!("the automaton ${name}"))];
            let other =
                other_use.into_iter().find(|(shelf, _)| self.names(shelf).contains(name)).map(|(_, usage)| usage);
            let similar = self.names(T::SHELF).into_iter().find(|known| known.eq_ignore_ascii_case(name));
            let place = if self.home.is_some() { "put its file in" } else { "give --home a folder with its file in" };
            let mend = match other.or(similar) {
                Some(meant) => format!("did you mean {meant}?"),
                None => format!("make it with {}, or {place} `{}`", T::MAKERS, T::SHELF),
            };
            WalnutError::invalid(format!("there is no {} named `{name}`; {mend}", T::NOUN))
        })
    }

    pub fn names(&self, shelf: &str) -> BTreeSet<String> {
        let defined = self.defined.keys().filter(|key| key.0 == shelf).map(|key| key.1.clone());
        let files = self.home.iter().flat_map(|home| home.names(shelf));
        defined.chain(files).chain(builtin::names(shelf).map(str::to_owned)).collect()
    }

    pub fn relation(&self, name: &str) -> Result<Arc<Relation>> {
        Ok(self.get::<Function>(name)?.relation.clone())
    }

    /// The relation as a call reads it: on valid representations, with any padding. The first call also learns
    /// whether that differs from what was saved.
    pub fn callable(&self, name: &str) -> Result<(Arc<Relation>, Option<String>)> {
        let function = self.get::<Function>(name)?;
        if let Some((relation, _)) = function.called.get() {
            return Ok((relation.clone(), None));
        }
        let called = function.on_numbers()?;
        Ok(function.called.get_or_init(|| called).clone())
    }

    /// Takes the short forms too: `msd5`, `lsd`, `fib` and `3`.
    pub fn system(&self, name: &str) -> Result<System> {
        let (order, base) = match name.split_at_checked(3) {
            Some((order @ ("msd" | "lsd"), base)) => (order, base.strip_prefix('_').unwrap_or(base)),
            _ => ("msd", name),
        };
        let name = format!("{order}_{}", if base.is_empty() { "2" } else { base });
        let system = self.cached(CUSTOM_BASES, &name, || files::read_system(&name, self).map(|s| Some(Arc::new(s))))?;
        Ok(system.map_or_else(|| System::named(&name), |system| Ok(System::clone(&system)))?)
    }

    pub fn scan_system(&self, scanner: &mut Scanner) -> Result<System> {
        let name = scanner.take_while(is_name_character);
        if name.text.is_empty() {
            return Err(scanner.unexpected("a number system such as msd_2 or msd_fib"));
        }
        self.system(name.text).map_err(|error| error.at(name.at))
    }
}
