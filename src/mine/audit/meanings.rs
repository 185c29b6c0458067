//! What the names in an entry's statements stand for.
//!
//! A sequence is *defined* if the catalogue has it, or if its name reads as a definition that gives all its
//! published terms. Any other is known only by those terms, and nothing about it can be proved.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use dashu::integer::IBig;
use serde::Serialize;

use super::AuditError;
use crate::catalogue::Catalogue;
use crate::mine::names::{Reader, Reading};
use crate::notation::{Definition, Definitions, Evaluator, Expr, Form, OutsideError, Resolver, Span, Terms};
use crate::oeis::{ANumber, Published, Record, Store};
use crate::support::limits::{self, Budget};

/// How long a definition may take to give the published terms.
const CHECKING_TIME: Duration = Duration::from_secs(30);

/// Where a sequence's terms come from.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[serde(tag = "from", content = "definition", rename_all = "lowercase")]
pub enum Basis {
    Catalogue,
    /// The entry's name, read as this definition.
    Name(String),
    /// Only the published terms.
    Terms,
}

pub struct Meanings<'a> {
    catalogue: &'a Catalogue,
    store: &'a Store,
    names: Reader<'a>,
    found: Mutex<BTreeMap<ANumber, Option<Arc<Subject>>>>,
}

enum Meaning {
    Catalogue,
    /// Definitions in which the A-number is defined, and the text to show.
    Defined(Definitions, String),
    Terms,
}

/// The definitions for some claims, and the resolver for the names that those leave open.
#[derive(Clone)]
pub struct Setting<'a> {
    pub definitions: Definitions,
    pub catalogue: &'a Catalogue,
    /// The entries of which only terms are known.
    pub undefined: Vec<(ANumber, Arc<Listed>)>,
}

pub struct Listed {
    offset: i64,
    terms: Vec<IBig>,
}

/// An entry's meaning, found once for all its statements.
pub struct Subject {
    id: ANumber,
    meaning: Meaning,
    listed: Arc<Listed>,
}

impl Subject {
    pub fn basis(&self) -> Basis {
        match &self.meaning {
            Meaning::Catalogue => Basis::Catalogue,
            Meaning::Defined(_, text) => Basis::Name(text.clone()),
            Meaning::Terms => Basis::Terms,
        }
    }

    pub fn offset(&self) -> i64 {
        self.listed.offset
    }

    pub fn published_terms(&self) -> usize {
        self.listed.terms.len()
    }
}

impl<'a> Meanings<'a> {
    pub fn new(catalogue: &'a Catalogue, store: &'a Store, records: &'a [Record<'a>]) -> Self {
        Self { catalogue, store, names: Reader::new(store, records), found: Mutex::default() }
    }

    /// `None` if neither the catalogue nor the store has the entry's terms and offset.
    pub fn subject(&self, id: ANumber) -> Result<Option<Arc<Subject>>, AuditError> {
        let found = || self.found.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(subject) = found().get(&id) {
            return Ok(subject.clone());
        }
        let subject = self.find(id)?.map(Arc::new);
        Ok(found().entry(id).or_insert(subject).clone())
    }

    fn find(&self, id: ANumber) -> Result<Option<Subject>, AuditError> {
        let name = id.to_string();
        let published = self.store.published(id)?;
        let mut candidates = Vec::new();
        if self.catalogue.entry(&name)?.is_some() {
            candidates.push(Meaning::Catalogue);
        }
        if let Some(Published { offset: Some(offset), .. }) = published {
            candidates.extend(built_in(&name, offset));
        }
        if let Some(reading) = self.names.read(id)? {
            let mut definitions = Reading::joined([reading.as_ref()]);
            definitions.sequences.push(alias(&name, &Reading::local_name(id)));
            candidates.push(Meaning::Defined(definitions, reading.text.clone()));
        }
        let (offset, terms) = published.map_or((None, Vec::new()), |published| (published.offset, published.terms));
        for meaning in candidates {
            let none = Definitions::default();
            let definitions = if let Meaning::Defined(definitions, _) = &meaning { definitions } else { &none };
            let own = Budget::current().with_time(CHECKING_TIME).run(|| {
                let mut evaluator = Evaluator::new(definitions, self.catalogue);
                let own_offset =
                    evaluator.offset(&name).ok().filter(|own| offset.is_none_or(|offset| offset == *own))?;
                evaluator.terms(&name, terms.len()).is_ok_and(|own| own == terms).then_some(own_offset)
            });
            limits::check()?;
            if let Some(offset) = own {
                return Ok(Some(Subject { id, meaning, listed: Arc::new(Listed { offset, terms }) }));
            }
        }
        Ok(offset.map(|offset| Subject { id, meaning: Meaning::Terms, listed: Arc::new(Listed { offset, terms }) }))
    }

    /// The setting in which `a` is the subject. The inner error is an entry that nothing is known of.
    pub fn setting(
        &self,
        subject: &Subject,
        own: &Definitions,
        names: &[String],
    ) -> Result<Result<Setting<'a>, ANumber>, AuditError> {
        let mut setting = Setting { definitions: own.clone(), catalogue: self.catalogue, undefined: Vec::new() };
        setting.definitions.sequences.push(alias("a", &subject.id.to_string()));
        setting.add(subject);
        for id in names.iter().filter_map(|name| ANumber::parse(name)).filter(|&id| id != subject.id) {
            let Some(other) = self.subject(id)? else { return Ok(Err(id)) };
            setting.add(&other);
        }
        Ok(Ok(setting))
    }
}

/// The notation knows some entries itself, such as the Fibonacci numbers.
fn built_in(name: &str, offset: i64) -> Option<Meaning> {
    let term =
        Expr::parse(&format!("{name}(n)"), &Definitions::default()).ok().filter(|it| it.sequences().is_empty())?;
    let text = format!("a(n) = {term} for n >= {offset}");
    let mut definitions = Definitions::parse(&text).ok()?;
    name.clone_into(&mut definitions.sequences.first_mut()?.name);
    Some(Meaning::Defined(definitions, text))
}

fn alias(name: &str, source: &str) -> Definition {
    Definition { name: name.to_owned(), form: Form::Alias(source.to_owned()), span: Span::default() }
}

impl Setting<'_> {
    fn add(&mut self, subject: &Subject) {
        match &subject.meaning {
            Meaning::Catalogue => {}
            Meaning::Defined(definitions, _) => {
                for definition in &definitions.sequences {
                    if self.definitions.get(&definition.name).is_none() {
                        self.definitions.sequences.push(definition.clone());
                    }
                }
            }
            Meaning::Terms => self.undefined.push((subject.id, subject.listed.clone())),
        }
    }
}

impl Resolver for Setting<'_> {
    fn resolve(&self, name: &str) -> Result<Option<Arc<dyn Terms>>, OutsideError> {
        match self.undefined.iter().find(|(id, _)| Some(*id) == ANumber::parse(name)) {
            Some((_, listed)) => Ok(Some(listed.clone())),
            None => self.catalogue.resolve(name),
        }
    }
}

impl Terms for Listed {
    fn offset(&self) -> i64 {
        self.offset
    }

    /// A term that is not published is an error, since the sequence need not end there.
    fn term(&self, n: &IBig) -> Result<Option<IBig>, OutsideError> {
        let term = usize::try_from(n - self.offset).ok().and_then(|at| self.terms.get(at));
        Ok(Some(term.ok_or("a term is needed that is not published")?.clone()))
    }
}
