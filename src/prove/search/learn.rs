//! The loop of guessing and checking: a failed check says how far to look for the term that a guess has wrong.

use std::ops::RangeInclusive;
use std::sync::Arc;

use dashu::integer::IBig;

use super::attempt::Attempt;
use super::detour::through_representation;
use super::floors::floor_graph;
use super::systems::of_field;
use super::target::Target;
use crate::guess::{Class, Guess, Guesser};
use crate::notation::Quadratic;
use crate::prove::error::Obstacle;
use crate::prove::verify::{Lemma, Proof, Slope};
use crate::sequence::{Form, Sequence};

const DETOUR_EFFORTS: RangeInclusive<usize> = 1 << 13..=1 << 19;

impl Attempt<'_> {
    /// Guesses the targets until `check` passes. `how` ends the lemma's summary.
    pub(super) fn guess_and_check(
        &self,
        name: &str,
        targets: Vec<Target>,
        how: &str,
        check: &dyn Fn(&mut Proof) -> Result<(), Obstacle>,
    ) -> Result<Arc<Lemma>, Obstacle> {
        let mut guesses = Vec::new();
        for target in targets {
            let mut target = target.placed()?;
            let classes = [Class::Automatic, Class::Synchronized];
            let mut guesser = target.guesser(std::slice::from_ref(&self.system), &classes, self.effort)?;
            let guess = self.next_guess(&mut target, &mut guesser)?;
            guesses.push((target, guesser, guess));
        }
        loop {
            let mut proof = self.proof(name);
            let assumed = guesses.iter().try_for_each(|(target, _, guess)| target.assume(&mut proof, guess));
            let failure = match assumed.and_then(|()| check(&mut proof)) {
                Ok(()) => {
                    let named: Vec<String> = guesses.iter().map(|(target, _, guess)| describe(target, guess)).collect();
                    return Ok(proof.finish(format!("Guessed {}, and {how}.", named.join(" and "))));
                }
                Err(Obstacle::Fails { at, .. }) => at.into_iter().next().unwrap_or_default(),
                Err(other) => {
                    // The guesses were not tested, so they may be right although other systems had none.
                    self.shop.searched.borrow_mut().retain(|name| guesses.iter().all(|it| it.0.name != *name));
                    return Err(other);
                }
            };
            // The sentence that failed may call the wrong term at a larger index.
            let mut reach =
                usize::try_from(&failure).unwrap_or(usize::MAX).max(guesses.iter().map(|it| it.2.terms).sum());
            let mut mended = false;
            while !mended {
                reach = reach.saturating_mul(2).min(self.effort);
                for (target, guesser, guess) in &mut guesses {
                    if let Some(index) = target.first_error(guess, reach)? {
                        guesser.counterexample(index);
                        (*guess, mended) = (self.next_guess(target, guesser)?, true);
                    }
                }
                if !mended && reach == self.effort {
                    self.shop.deceptive.set(true);
                    let system = self.system.name();
                    return Err(Obstacle::NotFound(format!(
                        "the best guess for {name} in {system} fails near n = {failure}"
                    )));
                }
            }
        }
    }

    fn next_guess(&self, target: &mut Target, guesser: &mut Guesser) -> Result<Guess, Obstacle> {
        let mut guess = target.next_guess(guesser)?;
        if guess.is_none() && DETOUR_EFFORTS.contains(&self.effort) && !std::mem::replace(&mut target.detoured, true) {
            guess = through_representation(&self.system, target, self.effort)?;
            target.error.take().map_or(Ok(()), Err)?;
        }
        guess.ok_or_else(|| {
            self.shop.note_searched(&target.name);
            Obstacle::NotFound(format!("no automaton was found for {}", target.name))
        })
    }

    pub(super) fn floor_function(&self, slope: &Slope) -> Result<Arc<Lemma>, Obstacle> {
        let name = format!("floor(n*({}))", slope.value);
        if of_field(slope.value.radicand()).as_ref() == Some(&self.system) {
            let (graph, mut proof) = (floor_graph(&self.system, &slope.period)?, self.proof(&slope.name()));
            match proof.floor_function(slope, &graph) {
                Ok(()) => {
                    let states = graph.state_count();
                    return Ok(
                        proof.finish(format!("Built {name} ({states} states), and checked it by Euclid's algorithm."))
                    );
                }
                Err(Obstacle::Fails { .. }) => {}
                Err(other) => return Err(other),
            }
        }
        let scaled = slope.value.checked_mul(&Quadratic::from(IBig::ONE << 64)).map(|scaled| scaled.floor());
        let fraction = scaled.and_then(|scaled| u128::try_from(scaled).ok()).unwrap_or_default();
        let terms = move |count| Ok((0..count as u128).map(|n| ((n * fraction) >> 64) as i64).collect());
        let mut target = Target::new(&name, 0, terms);
        let mut guesser = target.guesser(std::slice::from_ref(&self.system), &[Class::Synchronized], self.effort)?;
        loop {
            let guess = self.next_guess(&mut target, &mut guesser)?;
            let Form::Synchronized(_, pairs) = &guess.form else { continue };
            let mut proof = self.proof(&slope.name());
            match proof.floor_function(slope, pairs) {
                Ok(()) => {
                    let guessed = describe(&target, &guess);
                    return Ok(proof.finish(format!("Guessed {guessed}, and checked it by Euclid's algorithm.")));
                }
                Err(Obstacle::Fails { .. }) => {}
                Err(other) => return Err(other),
            }
        }
    }
}

fn describe(target: &Target, guess: &Guess) -> String {
    let states = Sequence { offset: 0, form: guess.form.clone() }.size();
    let plural = if states == 1 { "" } else { "s" };
    format!("{} ({states} state{plural}, from {} terms)", target.name, guess.terms - guess.held_back)
}
