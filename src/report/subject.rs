//! A sequence to report on, and where its terms come from.

use std::sync::Arc;
use std::time::Duration;

use dashu::integer::IBig;

use super::ReportError;
use crate::catalogue::{Catalogue, Conjecture, Given};
use crate::notation::{Definitions, Evaluator, OutsideError, Terms};
use crate::oeis::ANumber;
use crate::sequence::{Sequence, bfile};
use crate::support::limits::Budget;

/// For the terms of a definition that has no proved automaton.
const EVALUATION_TIME: Duration = Duration::from_secs(5);
/// A decimal digit takes less than four bits.
const MAX_TERM_BITS: usize = 4 * bfile::DEFAULT_MAX_DIGITS;

pub struct Subject {
    /// Letters, digits and underscores, and unique in its report. It names the subject's files.
    pub id: String,
    /// What the user would type to name it.
    pub argument: String,
    pub given: Given,
}

/// Terms that are certain.
pub(super) enum Supply {
    Proved(Arc<Sequence>),
    Evaluated(Evaluated),
}

/// The first terms of a definition, by direct evaluation.
pub(super) struct Evaluated {
    pub offset: i64,
    pub terms: Vec<IBig>,
    /// Why there are no more, unless there are enough.
    pub stop: Option<String>,
}

impl Subject {
    /// Whether the conjecture uses this entry, or comes from it.
    pub fn is_named_in(&self, conjecture: &Conjecture) -> bool {
        let texts = [&conjecture.claim, &conjecture.lets, &conjecture.title].into_iter().chain(&conjecture.source);
        let mut words = texts.flat_map(|text| text.split(|c: char| !c.is_ascii_alphanumeric() && c != '_'));
        self.given.entry().is_some() && self.id.len() > 1 && words.any(|word| word == self.id)
    }

    /// Only an entry can claim to be a sequence of the OEIS.
    pub(super) fn a_number(&self) -> Option<ANumber> {
        let id = &self.given.entry()?.id;
        ANumber::parse(id).filter(|number| number.to_string() == *id)
    }

    /// Its A-number, unless an earlier subject has taken that as its id.
    pub(super) fn own_number(&self) -> Option<ANumber> {
        self.a_number().filter(|number| number.to_string() == self.id)
    }

    /// As many terms as a b-file has, or as can be had in a few seconds. A guess is never asked for terms.
    pub(super) fn evaluate(&self, catalogue: &Catalogue) -> Result<Evaluated, ReportError> {
        let definitions = Definitions::parse(self.given.notation().unwrap_or_default())?;
        let name = definitions.main().map_or("a", |main| main.name.as_str());
        let mut evaluator = Evaluator::new(&definitions, catalogue);
        let mut evaluated = Evaluated { offset: evaluator.offset(name)?, terms: Vec::new(), stop: None };
        let time = Budget::current().time_left().map_or(EVALUATION_TIME, |left| EVALUATION_TIME.min(left / 2));
        Budget::current().with_time(time).run(|| {
            for n in (evaluated.offset..).take(bfile::DEFAULT_TERMS as usize) {
                match evaluator.term(name, &n.into()) {
                    Ok(term) if evaluator.terms_are_certain() => evaluated.terms.push(term),
                    Ok(_) => return evaluated.stop = Some(format!("the term at {n} rests on a search without an end")),
                    Err(error) => return evaluated.stop = Some(error.to_string()),
                }
                if evaluated.terms.last().is_some_and(|term| dashu::base::BitTest::bit_len(term) > MAX_TERM_BITS) {
                    return;
                }
            }
        });
        Ok(evaluated)
    }
}

impl Supply {
    pub fn terms(&self) -> &dyn Terms {
        match self {
            Self::Proved(sequence) => &**sequence,
            Self::Evaluated(evaluated) => evaluated,
        }
    }
}

impl Terms for Evaluated {
    fn offset(&self) -> i64 {
        self.offset
    }

    fn term(&self, n: &IBig) -> Result<Option<IBig>, OutsideError> {
        Ok(usize::try_from(n - self.offset).ok().and_then(|at| self.terms.get(at)).cloned())
    }
}
