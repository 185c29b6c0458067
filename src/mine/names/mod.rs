//! From an entry's name to a definition that gives all of its published terms.
//!
//! A reading's *level* is 0 if it names no other entry, and else one more than the highest that it names. An entry
//! gets its first reading of the least level. So readings never form a circle, and do not depend on the order in
//! which entries are asked for.

mod formulas;
mod phrases;
#[cfg(test)]
mod tests;
mod words;

use std::collections::BTreeMap;
use std::hash::BuildHasher;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use dashu::integer::IBig;
use rustc_hash::{FxBuildHasher, FxHashMap};

use self::phrases::{Alignment, Candidate, Subject};
use crate::catalogue::Catalogue;
use crate::mine::prose::pattern;
use crate::notation::{Definition, Definitions, Evaluator, ExprKind, Form, Function, Node, Operator};
use crate::oeis::{ANumber, Record, Store};
use crate::support::limits::{self, Budget, LimitReached};

const MAX_LEVEL: usize = 5;
/// Fewer published terms are no test of a reading.
pub const MIN_TERMS: usize = 12;
const FIRST_TERMS: usize = 10;
const MAX_TERMS: usize = 20_000;
const MAX_OFFSET: i64 = 1000;
/// A search for a term that does not exist ends after this time.
const EVALUATION_TIME: Duration = Duration::from_secs(1);
const EVALUATION_BYTES: usize = 1 << 20;

#[derive(Debug)]
pub struct Reading {
    pub id: ANumber,
    pub offset: i64,
    /// In the notation; it defines `a`.
    pub text: String,
    definitions: Definitions,
    /// The entries that it names, but for those of the catalogue.
    uses: Vec<Arc<Reading>>,
    level: usize,
}

impl Reading {
    /// The readings and all that they rest on.
    pub fn closure<'a>(readings: impl IntoIterator<Item = &'a Self>) -> BTreeMap<ANumber, &'a Self> {
        let (mut found, mut open) = (BTreeMap::new(), Vec::from_iter(readings));
        while let Some(reading) = open.pop() {
            if found.insert(reading.id, reading).is_none() {
                open.extend(reading.uses.iter().map(Arc::as_ref));
            }
        }
        found
    }

    /// What the entry is called in [`joined`](Self::joined) definitions.
    pub fn local_name(id: ANumber) -> String {
        format!("s{}", id.number())
    }

    /// A message about joined definitions, for a reader who knows the entries by their A-numbers.
    pub fn with_a_numbers(message: &str) -> String {
        pattern!(r"\bs(\d+)(?:_\w+)?\b")
            .replace_all(message, |found: &regex::Captures| format!("A{:0>6}", &found[1]))
            .into_owned()
    }

    /// Definitions that name nothing outside the catalogue.
    pub fn joined<'a>(readings: impl IntoIterator<Item = &'a Self>) -> Definitions {
        let all = Self::closure(readings);
        Definitions { constants: Vec::new(), sequences: all.values().flat_map(|reading| reading.renamed()).collect() }
    }

    fn renamed(&self) -> impl Iterator<Item = Definition> {
        let new_name = |name: &str| match (self.definitions.get(name), ANumber::parse(name)) {
            (Some(_), _) if name == "a" => Self::local_name(self.id),
            (Some(_), _) => format!("{}_{name}", Self::local_name(self.id)),
            (None, Some(id)) if self.uses.iter().any(|used| used.id == id) => Self::local_name(id),
            (None, _) => name.to_owned(),
        };
        self.definitions.sequences.iter().map(move |definition| definition.renamed(&new_name))
    }

    /// Whether it does without roots, powers, quotients and divisors of variable numbers, which few automatic
    /// sequences survive.
    pub fn is_nearly_linear(&self) -> bool {
        let is_wild = |node: Node| {
            let Node::Expr(expr) = node else { return false };
            match &expr.kind {
                ExprKind::Call(Function::Sqrt | Function::Gcd | Function::Binomial, _) => expr.constant().is_none(),
                ExprKind::Binary(Operator::Divide | Operator::Modulo, _, divisor) => divisor.constant().is_none(),
                ExprKind::Binary(Operator::Power, base, _) => base.constant().is_none(),
                _ => false,
            }
        };
        Self::joined([self]).sequences.iter().all(|definition| match &definition.form {
            Form::Rules(rules) => !rules.rules.iter().any(|rule| Node::Expr(&rule.body).descendants().any(is_wild)),
            Form::Set { condition, .. } => !Node::Condition(condition).descendants().any(is_wild),
            _ => true,
        })
    }

    /// The offset and the first terms, if they can be found quickly.
    pub fn evaluated(&self, count: usize) -> Result<Option<(i64, Vec<IBig>)>, LimitReached> {
        let (definitions, name) = (Self::joined([self]), Self::local_name(self.id));
        let found = Budget::current().with_time(EVALUATION_TIME).with_memory(EVALUATION_BYTES).run(|| {
            let mut evaluator = Evaluator::new(&definitions, Catalogue::builtin());
            evaluator.offset(&name).ok().zip(evaluator.terms(&name, count).ok())
        });
        limits::check()?;
        Ok(found)
    }
}

/// What is known of an entry: a reading, or that it has none below some level.
#[derive(Clone)]
enum Known {
    Read(Arc<Reading>),
    NoneBelow(usize),
}

pub struct Reader<'a> {
    store: &'a Store,
    /// In order of A-number.
    records: &'a [Record<'a>],
    known: Mutex<FxHashMap<ANumber, Known>>,
}

impl<'a> Reader<'a> {
    pub fn new(store: &'a Store, records: &'a [Record<'a>]) -> Self {
        Self { store, records, known: Mutex::default() }
    }

    pub fn record(&self, id: ANumber) -> Option<&'a Record<'a>> {
        self.records.binary_search_by_key(&id, |record| record.id).ok().map(|at| &self.records[at])
    }

    /// The published terms, from the b-file if the store has one that can be read.
    pub fn terms(&self, id: ANumber) -> Vec<IBig> {
        let listed = || self.record(id).map(Record::terms).unwrap_or_default();
        let mut terms = self.store.published(id).ok().flatten().map_or_else(listed, |published| published.terms);
        terms.truncate(MAX_TERMS);
        terms
    }

    /// Changes with the entry's data and with the program.
    pub fn fingerprint(&self, id: ANumber) -> u64 {
        let record = self.record(id).map(|record| (&record.name, record.offset));
        FxBuildHasher.hash_one((env!("CARGO_PKG_VERSION"), record, self.terms(id)))
    }

    pub fn read(&self, id: ANumber) -> Result<Option<Arc<Reading>>, LimitReached> {
        self.read_up_to(id, MAX_LEVEL)
    }

    fn read_up_to(&self, id: ANumber, level: usize) -> Result<Option<Arc<Reading>>, LimitReached> {
        let known = || self.known.lock().unwrap_or_else(PoisonError::into_inner);
        let earlier = known().get(&id).cloned();
        match earlier {
            Some(Known::Read(reading)) => return Ok(Some(reading).filter(|reading| reading.level <= level)),
            Some(Known::NoneBelow(bound)) if level < bound => return Ok(None),
            _ => {}
        }
        let found = self.search(id, level)?.map(Arc::new);
        let mut known = known();
        if !matches!(known.get(&id), Some(Known::Read(_))) {
            known.insert(id, found.clone().map_or(Known::NoneBelow(level + 1), Known::Read));
        }
        Ok(found)
    }

    fn search(&self, id: ANumber, max_level: usize) -> Result<Option<Reading>, LimitReached> {
        let Some(record) = self.record(id) else { return Ok(None) };
        let terms = self.terms(id);
        let mut open = Vec::new();
        // Where the store has no offset, the usual two are tried.
        for offset in record.offset.map_or(vec![1, 0], |offset| vec![offset]) {
            if terms.len() >= MIN_TERMS && (0..=MAX_OFFSET).contains(&offset) {
                let parsed = |candidate: Candidate| {
                    Some((offset, Definitions::parse(&candidate.text).ok()?, candidate.alignment))
                };
                open.extend(
                    phrases::candidates(&record.name, Subject { offset, terms: &terms }).into_iter().filter_map(parsed),
                );
            }
        }
        for level in 0..=max_level {
            for (offset, definitions, alignment) in std::mem::take(&mut open) {
                let Some(uses) = self.sources(&definitions, level)? else {
                    open.push((offset, definitions, alignment));
                    continue;
                };
                let reading = Reading { id, offset, text: definitions.to_string(), definitions, uses, level };
                if let Some(reading) = fitted(reading, alignment, &terms)? {
                    return Ok(Some(reading));
                }
            }
        }
        Ok(None)
    }

    /// The readings of the entries that the definitions name, if all have one below the level.
    fn sources(&self, definitions: &Definitions, level: usize) -> Result<Option<Vec<Arc<Reading>>>, LimitReached> {
        let mut uses = Vec::new();
        for name in definitions
            .sequences
            .iter()
            .flat_map(|it| it.form.sequences())
            .filter(|name| definitions.get(name).is_none())
        {
            let (Some(id), Some(below)) = (ANumber::parse(&name), level.checked_sub(1)) else { return Ok(None) };
            if Catalogue::builtin().entry(&name).is_ok_and(|entry| entry.is_some()) {
                continue;
            }
            let Some(reading) = self.read_up_to(id, below)? else { return Ok(None) };
            uses.push(reading);
        }
        Ok(Some(uses))
    }
}

/// The reading, moved to the entry's offset, if it then gives all the published terms.
fn fitted(mut reading: Reading, alignment: Alignment, terms: &[IBig]) -> Result<Option<Reading>, LimitReached> {
    // Most wrong readings fail at once, before a search for later terms can take long.
    let Some((own_offset, first)) = reading.evaluated(FIRST_TERMS)? else { return Ok(None) };
    let expected = if alignment == Alignment::ByIndex { reading.offset - own_offset } else { 0 };
    let Ok(expected @ 0..=2) = usize::try_from(expected) else { return Ok(None) };
    let allowed = i32::from(alignment == Alignment::Positions);
    let agree = |found: &[IBig], skipped: usize, excess: &IBig| {
        found.iter().skip(skipped).zip(terms).all(|(found, term)| found + excess == *term)
    };
    // Many entries begin one term later than their names say.
    let placed = [expected, expected + 1].into_iter().find_map(|skipped| {
        let excess = &terms[0] - first.get(skipped)?;
        let is_allowed = (IBig::from(-allowed)..=IBig::from(allowed)).contains(&excess);
        (is_allowed && agree(&first, skipped, &excess)).then_some((skipped, excess))
    });
    let Some((skipped, excess)) = placed else { return Ok(None) };
    let count = skipped + terms.len();
    if !reading.evaluated(count)?.is_some_and(|(_, found)| found.len() == count && agree(&found, skipped, &excess)) {
        return Ok(None);
    }
    if own_offset != reading.offset || skipped > 0 || !excess.is_zero() {
        let signed = |number: IBig| if number.is_zero() { String::new() } else { format!("{number:+}") };
        let shift = signed((own_offset + skipped as i64 - reading.offset).into());
        let inner = unused_name(&reading.definitions);
        let new_name = |name: &str| if name == "a" { inner.clone() } else { name.to_owned() };
        reading.definitions.sequences.iter_mut().for_each(|definition| *definition = definition.renamed(&new_name));
        let text =
            format!("{}; a(n) = {inner}(n{shift}){} for n >= {}", reading.definitions, signed(excess), reading.offset);
        let Ok(definitions) = Definitions::parse(&text) else { return Ok(None) };
        (reading.text, reading.definitions) = (definitions.to_string(), definitions);
    }
    Ok(Some(reading))
}

/// A name that the definitions do not use.
fn unused_name(definitions: &Definitions) -> String {
    let text = definitions.to_string();
    (0..).map(|number| format!("b{number}")).find(|name| !text.contains(name)).unwrap_or_default()
}
