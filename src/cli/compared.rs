//! The arguments of `match` and `check` as sources of terms.

use std::path::Path;
use std::sync::Arc;

use dashu::integer::IBig;

use super::input::{self, Source};
use super::{Context, Failure, published};
use crate::catalogue::{self, Catalogue, Given};
use crate::notation::{Definitions, EvalError, Evaluator, OutsideError, Terms};
use crate::oeis::{ANumber, TermList, looks_like_terms};
use crate::sequence::WalnutSource;
use crate::support::files;

/// A SEQ whose terms are to be compared. Its definition need not be provable.
pub struct Compared {
    pub id: Option<String>,
    pub terms: Arc<dyn Terms>,
    /// The terms come from an automaton, so far ones cost little.
    pub is_fast: bool,
    /// The terms that its sequence file records.
    pub published: Vec<IBig>,
}

pub enum Input {
    List(TermList<Option<IBig>>),
    Sequence(Compared),
}

impl Compared {
    pub fn read(argument: &str, context: &Context) -> Result<Self, Failure> {
        Self::of(Source::read(argument, context)?, context)
    }

    fn of(source: Source, context: &Context) -> Result<Self, Failure> {
        let evaluated = |definitions: Definitions| -> Result<Arc<dyn Terms>, Failure> {
            let catalogue = context.catalogue().clone();
            let name = definitions.main().map(|main| main.name.clone()).unwrap_or_default();
            Ok(Arc::new(Evaluated { offset: definitions.offset(&name, &catalogue)?, definitions, name, catalogue }))
        };
        let bare = |terms, is_fast| Self { id: None, terms, is_fast, published: Vec::new() };
        match source.given("look them up with `pinyon match`")? {
            Given::Definition { definitions, .. } => Ok(bare(evaluated(definitions)?, false)),
            Given::Stored { sequence, .. } => Ok(bare(sequence, true)),
            Given::Entry(entry) => {
                let established = context.catalogue().compile(&entry, &input::options(None, context)?)?;
                let proved = established.proved_sequence();
                let found = match (proved, &entry.definition) {
                    (Some(sequence), _) => bare(sequence, true),
                    (None, catalogue::Definition::Notation(text)) => bare(evaluated(Definitions::parse(text)?)?, false),
                    (None, _) => return Err(Failure::Limit(established.verdict.reason)),
                };
                Ok(Self { id: Some(entry.id.clone()), published: entry.terms.clone(), ..found })
            }
        }
    }
}

impl Input {
    /// Like any INPUT, but a list may have `_` for a term.
    pub fn read(argument: &str, context: &Context) -> Result<Self, Failure> {
        let name = Path::new(if argument == "-" { "standard input" } else { argument });
        let text = if argument == "-" {
            files::read_stream(std::io::stdin().lock(), name)?
        } else if WalnutSource::recognize(argument).is_some() {
            return Compared::read(argument, context).map(Self::Sequence);
        } else if name.exists() && context.catalogue().entry(argument)?.is_none() {
            files::read_text(name)?
        } else if looks_like_terms(argument) {
            return Ok(Self::List(TermList::read_pattern("the terms", argument)?));
        } else if let Some(published) = Self::outside_catalogue(argument, context)? {
            return Ok(Self::List(published));
        } else {
            return Compared::read(argument, context).map(Self::Sequence);
        };
        match Source::of_text(name, &text) {
            Ok(Source::Terms(list)) => Ok(Self::List(list.into())),
            Ok(source) => Compared::of(source, context).map(Self::Sequence),
            Err(failure) => TermList::read_pattern("", &text).map(Self::List).map_err(|_| failure),
        }
    }

    /// An A-number that has no definition here stands for its published terms.
    fn outside_catalogue(argument: &str, context: &Context) -> Result<Option<TermList<Option<IBig>>>, Failure> {
        let Some(id) = ANumber::parse(argument) else { return Ok(None) };
        let published = if context.catalogue().entry(argument)?.is_none() {
            published::store(context)?.published(id)?
        } else {
            None
        };
        Ok(published.map(|it| TermList { offset: it.offset, terms: it.terms, synthesized: false }.into()))
    }
}

/// Terms straight from a definition.
struct Evaluated {
    definitions: Definitions,
    name: String,
    offset: i64,
    catalogue: Catalogue,
}

impl Terms for Evaluated {
    fn offset(&self) -> i64 {
        self.offset
    }

    fn term(&self, n: &IBig) -> Result<Option<IBig>, OutsideError> {
        Ok(self.run(i64::try_from(n)?, 1)?.pop())
    }

    fn run(&self, from: i64, count: usize) -> Result<Vec<IBig>, OutsideError> {
        let mut evaluator = Evaluator::new(&self.definitions, &self.catalogue);
        let mut terms = Vec::new();
        for n in (from..).take(count) {
            match evaluator.term(&self.name, &n.into()) {
                // The sequence is finite.
                Err(EvalError::Undefined { name, .. }) if name == self.name && n > self.offset => break,
                term => terms.push(term?),
            }
        }
        Ok(terms)
    }
}
