//! Sequences, their terms and b-files. Every term comes from an automaton or a linear representation.

pub mod bfile;
mod file;
mod import;
mod members;
mod outside;
mod suffixes;
mod term;
mod terms;
#[cfg(test)]
mod tests;
mod values;
mod walk;

use dashu::integer::IBig;

pub use import::WalnutSource;
pub use terms::Block;
pub use values::sorts_by_digits;

use crate::automata::{Acceptor, WordAutomaton};
use crate::linear::valid_strings;
use crate::linear::{LinearError, LinearRepresentation, Paths, Regular};
use crate::numeration::{NumerationError, Order, System};
use crate::support::limits::LimitReached;

#[derive(Debug, Clone)]
pub struct Sequence {
    /// The first index. What the form says about smaller ones means nothing.
    pub offset: i64,
    pub form: Form,
}

/// How the terms are computed. Automata read in their system's order and allow any padding.
#[derive(Debug, Clone)]
pub enum Form {
    /// a(n) is the output on n.
    Automatic(System, WordAutomaton),
    /// The pairs (n, a(n)).
    Synchronized(System, Acceptor),
    /// a(n) is the value of the digits of n, without padding.
    Regular(System, LinearRepresentation),
    /// The natural numbers in a set, in ascending order. The least has the offset as its index.
    Members(System, Acceptor),
}

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SequenceError {
    #[error("the index {n} is below the offset; the first index is {offset}")]
    BelowOffset { n: IBig, offset: i64 },
    #[error("the sequence has no term at index {n}; `bfile` lists the terms that it has")]
    NoTerm { n: IBig },
    #[error("the automaton gives more than one value at n = {n}; a sequence needs a function")]
    NotAFunction { n: IBig },
    #[error("the value at n = {n} is not an integer; scale the linear representation")]
    NotAnInteger { n: IBig },
    #[error("the members of a set cannot be listed in {0}, whose strings do not sort as their values; convert the set")]
    Unordered(String),
    #[error("{0}")]
    Linear(#[from] LinearError),
    #[error("{0}")]
    Numeration(#[from] NumerationError),
    #[error("{0}")]
    Limit(#[from] LimitReached),
}

impl Form {
    /// 1 on a set, and 0 at every other number.
    pub fn indicator(system: System, set: &Acceptor) -> Result<Self, LinearError> {
        let output = |valid: Option<bool>, member| valid.map(|_| i64::from(member == Some(true)));
        let word = valid_strings(&system)?.product(set, output)?.minimized()?;
        Ok(Self::Automatic(system, word))
    }
}

impl From<Regular> for Form {
    fn from(regular: Regular) -> Self {
        Self::Regular(regular.system().clone(), regular.representation().clone())
    }
}

impl Sequence {
    /// A regular function as a sequence, which is automatic if the function is bounded.
    pub fn of_regular(offset: i64, function: &Regular) -> Result<Self, LinearError> {
        let is_bounded = Paths::of(function)?.is_some_and(|paths| paths.is_bounded());
        let word = if is_bounded { function.to_word(usize::MAX)? } else { None };
        let form =
            word.map_or_else(|| function.clone().into(), |word| Form::Automatic(function.system().clone(), word));
        Ok(Self { offset, form })
    }

    pub fn system(&self) -> &System {
        match &self.form {
            Form::Automatic(system, _)
            | Form::Synchronized(system, _)
            | Form::Regular(system, _)
            | Form::Members(system, _) => system,
        }
    }

    pub fn class(&self) -> &'static str {
        match self.form {
            Form::Automatic(..) => "automatic",
            Form::Synchronized(..) => "synchronized",
            Form::Regular(..) => "regular",
            Form::Members(..) => "automatic set",
        }
    }

    /// The number of states, or the rank.
    pub fn size(&self) -> usize {
        match &self.form {
            Form::Automatic(_, automaton) => automaton.state_count(),
            Form::Synchronized(_, acceptor) | Form::Members(_, acceptor) => acceptor.state_count(),
            Form::Regular(_, representation) => representation.rank(),
        }
    }

    /// The terms as a regular function, whose values below the offset mean nothing. The members of a set are not one.
    pub fn to_regular(&self) -> Result<Option<Regular>, LinearError> {
        Ok(Some(match &self.form {
            Form::Automatic(system, automaton) => Regular::from_word(system, automaton)?,
            Form::Synchronized(system, pairs) => Regular::from_synchronized(system, pairs)?,
            Form::Regular(system, representation) => Regular::new(system, representation)?,
            Form::Members(..) => return Ok(None),
        }))
    }

    /// The indices at which the automaton gives a term, if the form has an automaton for the terms.
    pub fn domain(&self) -> Result<Option<Acceptor>, LimitReached> {
        Ok(Some(match &self.form {
            Form::Automatic(_, automaton) => automaton.where_output(|_| true)?,
            Form::Synchronized(system, pairs) => match system.order() {
                Order::Msd => pairs.without_tracks_padded(&[1])?,
                Order::Lsd => pairs.without_tracks(&[1])?.with_trailing_zeros_dropped()?,
            },
            Form::Regular(..) | Form::Members(..) => return Ok(None),
        }))
    }

    /// The first `count` terms, or all if there are fewer.
    pub fn first_terms(&self, count: usize) -> Result<Vec<IBig>, SequenceError> {
        self.terms(&self.offset.into())?.take(count).collect()
    }

    fn check_index(&self, n: &IBig) -> Result<(), SequenceError> {
        if *n < IBig::from(self.offset) {
            return Err(SequenceError::BelowOffset { n: n.clone(), offset: self.offset });
        }
        Ok(())
    }
}
