//! The sequence that is looked up, and the transforms of it that are tried.

use std::sync::OnceLock;

use dashu::integer::IBig;
use rustc_hash::FxHashSet;

use super::MatchError;
use super::surprise::Surprise;
use super::transform::{Run, Transform};
use crate::notation::Terms;
use crate::oeis::TermList;
use crate::support::limits;

/// How many terms the search starts from. A hit is then compared with as many as its entry has.
const SEARCHED_TERMS: usize = 600;
/// A transform with fewer terms is not looked up.
const MIN_TERMS: usize = 5;
/// Terms are dropped once those before them take this many bits, so that transforms stay quick.
const SEARCHED_BITS: usize = 1 << 17;

/// What to look up.
#[derive(Clone, Copy)]
pub enum Query<'a> {
    /// Terms that somebody wrote down, so one of them may be wrong. Without indices, they count from 0.
    List(&'a TermList<Option<IBig>>),
    /// A sequence that gives any number of terms, all of them right. `is_fast` says that it gives far ones quickly.
    Sequence { terms: &'a dyn Terms, is_fast: bool },
}

/// A list of terms to find in the store.
pub struct Probe {
    pub steps: Vec<Transform>,
    /// The offset before each step.
    pub offsets: Vec<i64>,
    pub run: Run,
    /// Which terms are not known. Only the untransformed list has any.
    holes: Vec<bool>,
    surprise: OnceLock<Surprise>,
}

impl Query<'_> {
    pub fn is_list(&self) -> bool {
        matches!(self, Self::List(_))
    }

    /// The first terms, with `None` for a hole.
    pub fn first_terms(&self) -> Result<Vec<Option<IBig>>, MatchError> {
        let probe = self.first()?;
        Ok(probe.run.terms.iter().enumerate().map(|(at, term)| (!probe.is_hole(at)).then(|| term.clone())).collect())
    }

    /// The probe without transforms, from at most `count` terms.
    pub(super) fn plain(&self, count: usize) -> Result<Probe, MatchError> {
        let (run, holes) = match self {
            Self::List(list) => {
                let terms = list.terms.iter().take(count);
                let known = terms.clone().map(|term| term.clone().unwrap_or_default()).collect();
                (Run { offset: list.offset.unwrap_or(0), terms: known }, terms.map(Option::is_none).collect())
            }
            Self::Sequence { terms, .. } => {
                let offset = terms.offset();
                (Run { offset, terms: terms.run(offset, count).map_err(MatchError::Terms)? }, Vec::new())
            }
        };
        Ok(Probe { steps: Vec::new(), offsets: Vec::new(), run, holes, surprise: OnceLock::new() })
    }

    /// The first terms, as many as are worth searching for.
    pub(super) fn first(&self) -> Result<Probe, MatchError> {
        let mut count = SEARCHED_TERMS / 16;
        loop {
            let probe = self.plain(count)?;
            let bits: f32 = probe.run.terms.iter().map(super::surprise::size_in_bits).sum();
            if probe.run.terms.len() < count || 4 * count > SEARCHED_TERMS || 16 * bits as usize > SEARCHED_BITS {
                return Ok(probe);
            }
            count *= 4;
        }
    }

    /// Every different list that at most `depth` transforms make of `plain`, which comes first.
    pub(super) fn probes(&self, plain: Probe, depth: usize) -> Result<Vec<Probe>, MatchError> {
        let mut seen = FxHashSet::from_iter([plain.run.terms.clone()]);
        let mut probes = vec![plain];
        if matches!(self, Self::List(list) if list.offset.is_none()) && depth > 1 {
            probes.push(probes[0].then(Transform::Reindex));
        }
        let mut next = 0;
        while let Some(parent) = probes.get(next).filter(|parent| parent.steps.len() < depth) {
            limits::check()?;
            let mut children = Vec::new();
            for step in Transform::all_for(&parent.known_run().terms) {
                if !parent.steps.last().is_none_or(|last| may_follow(last, &step)) {
                    continue;
                }
                let mut child = parent.then(step.clone());
                if let (Self::Sequence { terms, is_fast: true }, Transform::ValuesAt(along), 0) = (self, step, next) {
                    // A term that cannot be had only shortens the list.
                    child.run = along.values(terms.offset(), |n| terms.term(&n.into()).ok()?);
                }
                child.run.terms.truncate(SEARCHED_TERMS);
                if child.run.terms.len() >= MIN_TERMS && seen.insert(child.run.terms.clone()) {
                    children.push(child);
                }
            }
            probes.append(&mut children);
            next += 1;
        }
        Ok(probes)
    }
}

/// Leaves out pairs whose matches are found through one of the two steps alone.
fn may_follow(first: &Transform, second: &Transform) -> bool {
    use Transform::*;
    match (first, second) {
        (Reindex, second) => matches!(second, ValuesAt(_) | PlusIndex(_)),
        (Plus(_), second) => matches!(second, Abs),
        (Relabel(_), second) => matches!(second, PartialSums | Differences),
        (PlusIndex(_) | Over(_), Differences | Bisection(_)) | (Modulo(_), Modulo(_)) => false,
        (Differences, PartialSums) | (PartialSums, Differences) => false,
        (_, second) => !second.is_linear(),
    }
}

impl Probe {
    pub fn is_hole(&self, position: usize) -> bool {
        self.holes.get(position) == Some(&true)
    }

    pub fn surprise(&self) -> &Surprise {
        self.surprise.get_or_init(|| Surprise::of(&self.run.terms, |position| self.is_hole(position)))
    }

    /// The longest run of known terms.
    pub fn known_run(&self) -> Run {
        let positions: Vec<usize> = (0..self.run.terms.len()).collect();
        let blocks = positions.split(|&position| self.is_hole(position));
        let longest = blocks.rev().max_by_key(|block| block.len()).unwrap_or(&[]);
        let start = longest.first().copied().unwrap_or(0);
        Run { offset: self.run.offset + start as i64, terms: self.run.terms[start..start + longest.len()].to_vec() }
    }

    /// A copy with at most `count` terms.
    pub fn first(&self, count: usize) -> Self {
        let run = Run { offset: self.run.offset, terms: self.run.terms.iter().take(count).cloned().collect() };
        let (steps, offsets) = (self.steps.clone(), self.offsets.clone());
        Self { steps, offsets, run, holes: self.holes.iter().take(count).copied().collect(), surprise: OnceLock::new() }
    }

    pub fn then(&self, step: Transform) -> Self {
        let run = if self.holes.contains(&true) { step.apply(&self.known_run()) } else { step.apply(&self.run) };
        let offsets = [&self.offsets[..], &[self.run.offset]].concat();
        Self { steps: [&self.steps[..], &[step]].concat(), offsets, run, holes: Vec::new(), surprise: OnceLock::new() }
    }
}
