//! The ways to read a relation as a sequence. The first track is n.
//!
//! A reading that speaks of "the" value or "the" digits first proves that there is exactly one for each n.

use std::fmt;
use std::ops::RangeInclusive;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::CatalogueError;
use crate::automata::{Acceptor, StateId};
use crate::linear::{LinearRepresentation, Regular};
use crate::logic::Relation;
use crate::numeration::{Comparison, Order, System};
use crate::sequence::Form;
use crate::support::limits;

#[derive(Debug, Clone)]
pub enum Reading {
    Members,
    Indicator,
    Count,
    Function,
    /// One weight for each track. By default, 0 for n and 1 for the others.
    DigitSum {
        weights: Option<Vec<i64>>,
    },
    Digits {
        radix: i64,
    },
}

impl fmt::Display for Reading {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Members => write!(f, "The terms are the numbers for which a holds, in ascending order."),
            Self::Indicator => write!(f, "The term at n is 1 if a holds, and 0 if not."),
            Self::Count => write!(f, "The term at n is the number of ways in which a holds."),
            Self::Function => write!(f, "The term at n is the number that goes with n in a."),
            Self::DigitSum { weights: None } => {
                write!(f, "The term at n is the sum of the digits that go with n in a.")
            }
            Self::DigitSum { weights: Some(weights) } => {
                write!(f, "The term at n is the sum of the digits on the tracks of a, weighted by {weights:?}.")
            }
            Self::Digits { radix } => {
                write!(f, "The term at n is the digits that go with n in a, read in base {radix}.")
            }
        }
    }
}

impl Reading {
    pub(super) fn read(&self, relation: &Relation, offset: i64) -> Result<Form, CatalogueError> {
        let tracks = Tracks::of(relation)?;
        let (system, acceptor) = (tracks.systems[0].clone(), &tracks.acceptor);
        if offset < 0 && !system.is_signed() && !matches!(self, Self::Members) {
            return Err(CatalogueError::invalid(format!("{} has no negative n; raise `offset`", system.name())));
        }
        Ok(match self {
            Self::Members => {
                tracks.require(1..=1, "only n")?;
                Form::Members(system, acceptor.clone())
            }
            Self::Indicator => {
                tracks.require(1..=1, "only n")?;
                Form::indicator(system, acceptor)?
            }
            Self::Count => Regular::count(&system, &tracks.starting_at(offset)?, 0)?.into(),
            Self::Function => {
                tracks.require(2..=2, "n and the value")?;
                tracks.require_function(offset)?;
                if tracks.systems[1] == system {
                    Form::Synchronized(system, acceptor.clone())
                } else {
                    let value = Regular::identity(&tracks.systems[1])?;
                    Regular::weighted_sum(&system, &tracks.starting_at(offset)?, 0, &[(1, value.representation())])?
                        .into()
                }
            }
            Self::DigitSum { weights } => tracks.digit_sum(weights, offset)?.into(),
            Self::Digits { radix } => {
                tracks.require(2..=3, "n and one or two digit strings")?;
                tracks.require_function(offset)?;
                tracks.in_radix(*radix, offset)?.into()
            }
        })
    }
}

/// A relation on numbers that are read from the top: only valid strings, and with any padding.
struct Tracks {
    systems: Vec<System>,
    acceptor: Acceptor,
}

impl Tracks {
    fn of(relation: &Relation) -> Result<Self, CatalogueError> {
        let systems = relation.tracks.iter().map(|track| track.system().filter(|s| s.order() == Order::Msd).cloned());
        let Some(systems) = systems.collect::<Option<Vec<_>>>().filter(|systems| !systems.is_empty()) else {
            return Err(CatalogueError::invalid(
                "the relation `a` needs n as its first track, and an msd system on every track; write msd_2 for {0,1}",
            ));
        };
        let mut acceptor = relation.acceptor.with_leading_zeros()?;
        for (track, system) in systems.iter().enumerate() {
            acceptor = system.valid_on(acceptor, track)?;
        }
        Ok(Self { systems, acceptor })
    }

    fn require(&self, count: RangeInclusive<usize>, which: &str) -> Result<(), CatalogueError> {
        if count.contains(&self.systems.len()) {
            return Ok(());
        }
        Err(CatalogueError::invalid(format!(
            "the relation `a` has {} tracks, and this reading takes {which}; quantify the others or change `read`",
            self.systems.len()
        )))
    }

    fn indices(&self, offset: i64) -> Result<Arc<Acceptor>, CatalogueError> {
        Ok(self.systems[0].constraint(&[1.into()], Comparison::AtLeast, &offset.into())?)
    }

    fn starting_at(&self, offset: i64) -> Result<Acceptor, CatalogueError> {
        if offset == 0 && !self.systems[0].is_signed() {
            return Ok(self.acceptor.clone());
        }
        Ok(self.acceptor.and(&self.indices(offset)?.arranged(&[0], self.acceptor.alphabets().to_vec())?)?)
    }

    fn require_function(&self, offset: i64) -> Result<(), CatalogueError> {
        let acceptor = &self.acceptor;
        let others: Vec<usize> = (1..self.systems.len()).collect();
        let missing = self.indices(offset)?.minus(&acceptor.without_tracks_padded(&others)?)?;
        let repeated = self.indices(offset)?.and(&ambiguous(acceptor)?)?;
        for (faults, how_often) in [(missing, "never"), (repeated, "more than once")] {
            if let Some(word) = faults.shortest_word() {
                return Err(CatalogueError::NotAFunction { n: self.systems[0].decode(&word.concat())?, how_often });
            }
        }
        Ok(())
    }

    fn digit_sum(&self, weights: &Option<Vec<i64>>, offset: i64) -> Result<Regular, CatalogueError> {
        let count = self.systems.len();
        let weights = weights.clone().unwrap_or_else(|| (0..count).map(|track| i64::from(track > 0)).collect());
        if weights.len() != count {
            return Err(CatalogueError::invalid(format!("give {count} `weights`, one for each track of `a`")));
        }
        self.require_function(offset)?;
        let (system, acceptor) = (&self.systems[0], self.starting_at(offset)?);
        let mut total = Regular::constant(system, 0.into())?;
        for (track, weight) in weights.into_iter().enumerate().filter(|&(_, weight)| weight != 0) {
            let sum = LinearRepresentation::radix(self.systems[track].digits(), 1).scaled(&weight.into());
            total = total.plus(&Regular::weighted_sum(system, &acceptor, 0, &[(track, &sum)])?)?;
        }
        Ok(total)
    }

    /// The second track as it is. A third is a folded right part, which follows it in reverse.
    fn in_radix(&self, radix: i64, offset: i64) -> Result<Regular, CatalogueError> {
        let (system, acceptor) = (&self.systems[0], self.starting_at(offset)?);
        let left = LinearRepresentation::radix(self.systems[1].digits(), radix);
        let Some(right_digits) = self.systems.get(2).map(System::digits) else {
            return Ok(Regular::weighted_sum(system, &acceptor, 0, &[(1, &left)])?);
        };
        let shift = LinearRepresentation::power_of_length(right_digits, radix);
        let right = LinearRepresentation::reversed_radix(right_digits, radix);
        let shifted_left = Regular::weighted_sum(system, &acceptor, 0, &[(1, &left), (2, &shift)])?;
        Ok(shifted_left.plus(&Regular::weighted_sum(system, &acceptor, 0, &[(2, &right)])?)?)
    }
}

/// The n that go with two different words: two runs side by side, which must have parted.
fn ambiguous(acceptor: &Acceptor) -> Result<Acceptor, CatalogueError> {
    let mut moves = vec![Vec::new(); acceptor.state_count()];
    for state in acceptor.states() {
        acceptor.for_each_transition(state, |letter, target| moves[state.index()].push((letter[0], target)));
    }
    let start = (StateId::START, StateId::START, false);
    let (mut pairs, mut edges) = (vec![start], Vec::new());
    let mut numbers = FxHashMap::from_iter([(start, 0)]);
    let mut source = 0;
    while let Some(&(first, second, parted)) = pairs.get(source) {
        limits::check()?;
        for (one, &(digit, next_first)) in moves[first.index()].iter().enumerate() {
            for (other, &(_, next_second)) in moves[second.index()].iter().enumerate().filter(|m| m.1.0 == digit) {
                let pair = (next_first.min(next_second), next_first.max(next_second), parted || one != other);
                let target = *numbers.entry(pair).or_insert_with(|| {
                    pairs.push(pair);
                    pairs.len() - 1
                });
                edges.push((source, vec![Some(digit)], target));
            }
        }
        source += 1;
    }
    let accepting: Vec<bool> =
        pairs.iter().map(|&(p, q, parted)| parted && acceptor.output(p) && acceptor.output(q)).collect();
    let digits = vec![acceptor.alphabets()[0].clone()];
    if !accepting.contains(&true) {
        return Ok(Acceptor::empty(digits));
    }
    Ok(Acceptor::from_patterns(digits, &[0], &accepting, &edges)?.with_leading_zeros()?)
}
