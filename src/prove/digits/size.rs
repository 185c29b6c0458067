//! Claims on the size of a minimal automaton or linear representation: `states(canonical) = 39`, `rank(A362970) = 28`.

use std::sync::Arc;

use dashu::integer::IBig;

use super::{DigitsError, Scope};
use crate::prove::{self, Certificate, Known, Verdict};
use crate::sequence::{Form, Sequence};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Measure {
    /// Without the dead state.
    States,
    Rank,
}

#[derive(Debug, Clone)]
pub struct SizeClaim {
    pub measure: Measure,
    /// A relation of the script, or else a sequence.
    pub name: String,
    pub size: IBig,
}

impl SizeClaim {
    pub fn settle(&self, scope: &Scope) -> Result<Verdict, DigitsError> {
        let relation = scope.session.relation(&self.name).ok();
        let size = match relation
            .filter(|_| self.measure == Measure::States && scope.definitions.get(&self.name).is_none())
        {
            Some(relation) => relation.acceptor.minimized()?.state_count(),
            None => match self.sequence(scope)? {
                Ok(sequence) => self.size_of(&sequence)?,
                Err(open) => return Ok(Verdict::unknown(format!("no automaton is proved for {}: {open}", self.name))),
            },
        };
        let (fact, method) = match self.measure {
            Measure::States => (format!("minimal automaton of {} has {size} states", self.name), "the automaton"),
            Measure::Rank => {
                (format!("minimal linear representation of {} has rank {size}", self.name), "the matrices")
            }
        };
        Ok(if self.size == IBig::from(size) {
            Verdict::proved(format!("by minimizing {method}"), vec![format!("The {fact}.")], Certificate::default())
        } else {
            Verdict::refuted(Vec::new(), format!("the {fact}, not {}", self.size))
        })
    }

    /// The proved sequence, or why there is none.
    fn sequence(&self, scope: &Scope) -> Result<Result<Arc<Sequence>, String>, DigitsError> {
        let established = if scope.definitions.get(&self.name).is_some() {
            prove::establish(scope.definitions, &self.name, scope.library, scope.options)?
        } else {
            let unknown =
                || DigitsError::Invalid(format!("`{}` is not defined; `pinyon list` shows the catalogue", self.name));
            match scope.library.known(&self.name)?.ok_or_else(unknown)? {
                Known::Built(sequence) => return Ok(Ok(sequence)),
                Known::Defined(definitions) => {
                    let name = &definitions.main().ok_or_else(unknown)?.name;
                    prove::establish(&definitions, name, scope.library, scope.options)?
                }
            }
        };
        Ok(established.proved_sequence().ok_or(established.verdict.reason))
    }

    fn size_of(&self, sequence: &Sequence) -> Result<usize, DigitsError> {
        let size = match (self.measure, &sequence.form) {
            (Measure::States, Form::Automatic(_, word)) => Some(word.minimized()?.state_count()),
            (Measure::States, Form::Synchronized(_, acceptor) | Form::Members(_, acceptor)) => {
                Some(acceptor.minimized()?.state_count())
            }
            (Measure::States, Form::Regular(..)) => None,
            (Measure::Rank, _) => match sequence.to_regular()? {
                Some(regular) => Some(regular.starting_at(sequence.offset)?.rank()),
                None => None,
            },
        };
        let other = if self.measure == Measure::States { "rank" } else { "states" };
        size.ok_or_else(|| {
            DigitsError::Invalid(format!("{0} has the class `{1}`; ask for {other}({0})", self.name, sequence.class()))
        })
    }
}
