//! The catalogue as the notation and the prover see it: the meaning of a name that a text does not define.

use std::sync::{Arc, OnceLock};

use dashu::integer::IBig;

use super::reading::Reading;
use super::{Catalogue, Definition, Entry, main_name, outside_names};
use crate::notation::{Definitions, Evaluator, OutsideError, Resolver, Terms};
use crate::prove::{Known, Library};
use crate::sequence::SequenceError;

/// Up to this index, evaluating a definition is quicker than proving an automaton for it.
const MAX_DIRECT_INDEX: i64 = 1 << 12;

struct EntryTerms {
    catalogue: Catalogue,
    entry: Arc<Entry>,
    definitions: Option<Arc<Definitions>>,
    /// Set once a proof has failed, so that it is not tried for every term.
    unproved: OnceLock<()>,
}

impl Resolver for Catalogue {
    fn resolve(&self, name: &str) -> Result<Option<Arc<dyn Terms>>, OutsideError> {
        let Some(entry) = self.entry(name)? else { return Ok(None) };
        let definitions = match &entry.definition {
            Definition::Notation(text) => Some(self.definitions(&entry, text).map_err(|error| error.within(name))?),
            Definition::Script(..) => None,
        };
        Ok(Some(Arc::new(EntryTerms { catalogue: self.clone(), entry, definitions, unproved: OnceLock::new() })))
    }
}

impl Library for Catalogue {
    fn known(&self, name: &str) -> Result<Option<Known>, OutsideError> {
        let Some(entry) = self.entry(name)? else { return Ok(None) };
        Ok(Some(match &entry.definition {
            Definition::Notation(text) => Known::Defined(self.definitions(&entry, text).map_err(|e| e.within(name))?),
            Definition::Script(..) => Known::Built(self.proved_sequence(&entry)?),
        }))
    }
}

impl EntryTerms {
    /// The terms by direct evaluation, if the entry is in the notation.
    fn evaluated(&self, from: &IBig, count: usize) -> Result<Option<Vec<IBig>>, OutsideError> {
        let Some(definitions) = &self.definitions else { return Ok(None) };
        let mut evaluator = Evaluator::new(definitions, &self.catalogue);
        Ok(Some(evaluator.terms_from(main_name(definitions)?, from, count)?))
    }

    /// An entry that rests on others may be a thin set of their indices, which evaluation would search for ever.
    fn is_quicker_to_evaluate(&self, from: &IBig) -> bool {
        let stands_alone = |all: &Arc<Definitions>| outside_names(all).next().is_none();
        *from <= IBig::from(MAX_DIRECT_INDEX)
            && self.entry.proved.get().is_none()
            && self.definitions.as_ref().is_some_and(stands_alone)
    }

    fn terms(&self, from: &IBig, count: usize) -> Result<Vec<IBig>, OutsideError> {
        if self.is_quicker_to_evaluate(from) || self.unproved.get().is_some() {
            return Ok(self.evaluated(from, count)?.unwrap_or_default());
        }
        match self.catalogue.proved_sequence(&self.entry) {
            Ok(sequence) if count == 1 => match sequence.term(from) {
                Err(SequenceError::NoTerm { .. }) => Ok(Vec::new()),
                term => Ok(vec![term?]),
            },
            Ok(sequence) => Ok(sequence.terms(from)?.take(count).collect::<Result<_, _>>()?),
            Err(unproved) => {
                let terms = self.evaluated(from, count)?.ok_or(unproved)?;
                self.unproved.get_or_init(|| ());
                Ok(terms)
            }
        }
    }
}

impl Terms for EntryTerms {
    fn offset(&self) -> i64 {
        self.entry.offset
    }

    fn term(&self, n: &IBig) -> Result<Option<IBig>, OutsideError> {
        Ok(self.terms(n, 1)?.pop())
    }

    fn run(&self, from: i64, count: usize) -> Result<Vec<IBig>, OutsideError> {
        self.terms(&from.into(), count)
    }

    fn never_falls(&self) -> bool {
        match (&self.entry.definition, &self.definitions) {
            (Definition::Script(_, reading), _) => matches!(reading, Reading::Members),
            (_, definitions) => definitions.as_ref().is_some_and(|definitions| {
                main_name(definitions).is_ok_and(|name| Evaluator::new(definitions, &self.catalogue).never_falls(name))
            }),
        }
    }
}
