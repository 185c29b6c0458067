//! Consecutive terms, as a stream of blocks.

use dashu::integer::IBig;

use super::members::Members;
use super::values::{Values, sorts_by_digits};
use super::{Form, Sequence, SequenceError};
use crate::linear::{LinearRepresentation, Regular, msd_acceptor, msd_system};
use crate::numeration::Comparison;
use crate::support::limits;

/// Consecutive terms. Those that are known to be small need no big integers.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Block {
    Small(Vec<i64>),
    Large(Vec<IBig>),
}

impl Block {
    pub fn len(&self) -> usize {
        match self {
            Self::Small(terms) => terms.len(),
            Self::Large(terms) => terms.len(),
        }
    }

    pub fn into_terms(self) -> Vec<IBig> {
        match self {
            Self::Small(terms) => terms.into_iter().map(IBig::from).collect(),
            Self::Large(terms) => terms,
        }
    }

    pub(super) fn skip(&mut self, count: usize) {
        match self {
            Self::Small(terms) => drop(terms.drain(..count.min(terms.len()))),
            Self::Large(terms) => drop(terms.drain(..count.min(terms.len()))),
        }
    }

    pub(super) fn truncate(&mut self, count: usize) {
        match self {
            Self::Small(terms) => terms.truncate(count),
            Self::Large(terms) => terms.truncate(count),
        }
    }
}

/// The terms from an index on. They end before the first index without a term, and after an error.
pub struct Terms {
    source: Source,
    /// The index of the first term of the next block.
    next: IBig,
    end: Option<IBig>,
    unread: std::vec::IntoIter<IBig>,
}

enum Source {
    Values(Box<Values>),
    Members(Box<Members>),
    /// For systems in which n + 1 is not the next string.
    OneByOne(Box<Sequence>),
}

impl Sequence {
    pub fn terms(&self, from: &IBig) -> Result<Terms, SequenceError> {
        self.check_index(from)?;
        let system = msd_system(self.system());
        let mut end = None;
        let source = match &self.form {
            Form::Members(system, set) => {
                Source::Members(Members::starting_at(system, set, &(from - self.offset))?.into())
            }
            _ if system.is_signed() || !sorts_by_digits(&system)? => Source::OneByOne(self.clone().into()),
            _ => {
                end = self.first_gap(from)?;
                match self.streamed_representation()? {
                    Some(representation) => Source::Values(Values::new(system, representation)?.into()),
                    None => Source::OneByOne(self.clone().into()),
                }
            }
        };
        Ok(Terms { source, next: from.clone(), end, unread: Vec::new().into_iter() })
    }

    /// The terms as a representation that reads from the most significant digit and ignores leading zeros. Large
    /// automata give sparse ones, which minimizing would make dense.
    fn streamed_representation(&self) -> Result<Option<LinearRepresentation>, SequenceError> {
        let from_the_top =
            |representation: &LinearRepresentation| representation.most_significant_first(self.system().order());
        Ok(match &self.form {
            Form::Automatic(_, automaton) => Some(from_the_top(&LinearRepresentation::from_automaton(automaton))),
            Form::Regular(_, representation) => Some(from_the_top(representation)),
            Form::Synchronized(system, pairs) => {
                let value = Regular::identity(system)?;
                let pairs = msd_acceptor(system, pairs)?;
                LinearRepresentation::weighted_count(&pairs, 0, &[(1, value.representation())])?.padded()?.ok()
            }
            Form::Members(..) => None,
        })
    }

    /// The least index from `from` on at which the automaton gives nothing, in an unsigned system.
    fn first_gap(&self, from: &IBig) -> Result<Option<IBig>, SequenceError> {
        let Some(domain) = self.domain()? else { return Ok(None) };
        let system = msd_system(self.system());
        let at_least = |bound: &IBig| system.constraint(&[IBig::ONE], Comparison::AtLeast, bound);
        let gaps = at_least(&self.offset.into())?.minus(&*msd_acceptor(self.system(), &domain)?)?;
        if gaps.is_empty() {
            return Ok(None);
        }
        Members::starting_at(&system, &gaps.and(&*at_least(from)?)?, &IBig::ZERO)?.next()
    }
}

impl Terms {
    /// The next terms, at least one. This is much faster than the iterator, and is not to be mixed with it.
    pub fn next_block(&mut self) -> Result<Option<Block>, SequenceError> {
        if self.end.as_ref() == Some(&self.next) {
            return Ok(None);
        }
        let block = self.source.block(&self.next);
        let Ok(Some(mut block)) = block else {
            self.end = Some(self.next.clone());
            return block;
        };
        if let Some(left) = self.end.as_ref().and_then(|end| usize::try_from(end - &self.next).ok()) {
            block.truncate(left);
        }
        self.next += block.len();
        Ok(Some(block))
    }
}

impl Source {
    fn block(&mut self, n: &IBig) -> Result<Option<Block>, SequenceError> {
        limits::check()?;
        let single = match self {
            Self::Values(values) => return values.block(n).map(Some),
            Self::Members(members) => members.next()?,
            Self::OneByOne(sequence) => match sequence.term(n) {
                Err(SequenceError::NoTerm { .. }) => None,
                term => Some(term?),
            },
        };
        Ok(single.map(|term| Block::Large(vec![term])))
    }
}

impl Iterator for Terms {
    type Item = Result<IBig, SequenceError>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.unread.len() == 0 {
            match self.next_block() {
                Ok(block) => self.unread = block?.into_terms().into_iter(),
                Err(error) => return Some(Err(error)),
            }
        }
        self.unread.next().map(Ok)
    }
}
