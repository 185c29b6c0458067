//! The terms that a guess must fit, lifted to natural numbers.

use dashu::integer::IBig;

use crate::guess::{Class, Effort, Guess, Guesser, Oracle};
use crate::numeration::System;
use crate::prove::error::Obstacle;
use crate::prove::verify::{Candidate, Placement, Proof};
use crate::sequence::{Form, Sequence};

/// The terms from which the signs of a sequence are judged.
const SAMPLE: usize = 1024;

/// The guesser's terms start at index 0, so it is given zeros up to the offset.
const MAX_OFFSET: i64 = 1 << 16;

type Source<'a> = Box<dyn Fn(usize) -> Result<Vec<i64>, Obstacle> + 'a>;

/// A sequence to be guessed, as the guesser sees it: the second track of its graph, by the first.
pub struct Target<'a> {
    pub(super) name: String,
    placement: Placement,
    /// Gives so many terms from the offset on.
    source: Source<'a>,
    terms: Vec<i64>,
    pub(super) error: Option<Obstacle>,
    /// The way through a linear representation has been tried.
    pub(super) detoured: bool,
}

impl<'a> Target<'a> {
    pub fn new(name: &str, offset: i64, source: impl Fn(usize) -> Result<Vec<i64>, Obstacle> + 'a) -> Self {
        let placement = Placement { offset, ..Placement::default() };
        Self {
            name: name.to_owned(),
            placement,
            source: Box::new(source),
            terms: Vec::new(),
            error: None,
            detoured: false,
        }
    }

    pub fn of_sequence(name: &str, sequence: &'a Sequence) -> Self {
        Self::new(name, sequence.offset, move |count| {
            let mut terms = Vec::new();
            for term in sequence.terms(&sequence.offset.into())?.take(count) {
                terms.push(i64::try_from(term?).map_err(|_| too_steep("a set"))?);
            }
            Ok(terms)
        })
    }

    /// Lifts the terms to natural numbers.
    pub(super) fn placed(mut self) -> Result<Self, Obstacle> {
        self.placement = placement(&self.name, self.placement.offset, &(self.source)(SAMPLE)?)?;
        Ok(self)
    }

    pub fn guesser(&self, systems: &[System], classes: &[Class], max_terms: usize) -> Result<Guesser, Obstacle> {
        if self.placement.offset > MAX_OFFSET {
            return Err(Obstacle::Unsupported(format!("the offset of {} is above {MAX_OFFSET}; shift it", self.name)));
        }
        Ok(Guesser::new(systems, classes, Effort { max_terms, ..Effort::default() })?)
    }

    pub fn next_guess(&mut self, guesser: &mut Guesser) -> Result<Option<Guess>, Obstacle> {
        let guess = guesser.next(self);
        self.error.take().map_or(Ok(guess?), Err)
    }

    /// The least index below `count` at which the guess is wrong.
    pub fn first_error(&mut self, guess: &Guess, count: usize) -> Result<Option<usize>, Obstacle> {
        self.prefix(count);
        self.error.take().map_or(Ok(()), Err)?;
        let predicted = Sequence { offset: 0, form: guess.form.clone() }.terms(&IBig::ZERO)?;
        for (index, (predicted, &term)) in predicted.zip(&self.terms).take(count).enumerate().skip(guess.terms) {
            if predicted? != IBig::from(term) {
                return Ok(Some(index));
            }
        }
        Ok(None)
    }

    /// How many terms have been computed, from index 0.
    pub fn known(&self) -> usize {
        self.terms.len()
    }

    fn extend(&mut self, count: usize) -> Result<(), Obstacle> {
        let Placement { offset, slope, shift } = self.placement;
        let zeros = offset.max(0) as usize;
        let lift = |(track, term): (i64, i64)| term.checked_add(slope.checked_mul(track)?)?.checked_add(shift);
        let lifted = (zeros as i64..).zip((self.source)(count.saturating_sub(zeros))?).map(lift);
        let terms = std::iter::repeat_n(Some(0), zeros).chain(lifted).collect::<Option<_>>();
        self.terms = terms.ok_or_else(|| too_steep(&self.name))?;
        Ok(())
    }

    pub(super) fn assume(&self, proof: &mut Proof, guess: &Guess) -> Result<(), Obstacle> {
        match &guess.form {
            Form::Automatic(_, word) => {
                let least = word.states().map(|state| word.output(state)).min().unwrap_or(0);
                let lift = least.saturating_neg().max(0);
                let placement = Placement { shift: self.placement.shift.saturating_add(lift), ..self.placement };
                proof.assume(&self.name, placement, &Candidate::Word(word.map_outputs(|it| it.saturating_add(lift))))
            }
            Form::Synchronized(_, pairs) => proof.assume(&self.name, self.placement, &Candidate::Pairs(pairs.clone())),
            _ => Err(Obstacle::NotFound(format!("no automaton was found for {}", self.name))),
        }
    }
}

impl Oracle for Target<'_> {
    fn prefix(&mut self, count: usize) -> &[i64] {
        if self.terms.len() < count && self.error.is_none() {
            self.error = self.extend(count).err();
        }
        &self.terms
    }
}

/// A slope and a shift that make these terms natural numbers, and probably the later ones.
pub fn placement(name: &str, offset: i64, terms: &[i64]) -> Result<Placement, Obstacle> {
    let least = |terms: &[i64]| terms.iter().copied().min().unwrap_or(0).min(0);
    let falls = least(terms) < least(&terms[..terms.len() / 4]);
    let tracks = (offset.max(0)..).zip(terms.iter().map(|&term| i128::from(term)));
    let late = tracks.clone().skip(terms.len() / 4).map(|(track, term)| -term / (i128::from(track) + 1) + 1);
    let slope = late.max().filter(|_| falls).unwrap_or(0);
    let shift = tracks.map(|(track, term)| -term - slope * i128::from(track)).max().unwrap_or(0).max(0);
    let small = |number| i64::try_from(number).map_err(|_| too_steep(name));
    Ok(Placement { offset, slope: small(slope)?, shift: small(shift)? })
}

pub fn too_steep(name: &str) -> Obstacle {
    Obstacle::Unsupported(format!("the terms of {name} grow too fast for an automaton"))
}
