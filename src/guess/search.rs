//! Guessing from an oracle: every system and class gets the same number of terms, and then four times as many,
//! until a hypothesis survives that step or grows too large.

use std::sync::Arc;

use dashu::integer::UBig;

use super::hypothesis::{Hypothesis, small_terms};
use super::tree::Tree;
use super::{Class, Guess, GuessError};
use crate::numeration::System;
use crate::sequence::{Form, Sequence, SequenceError};

const FIRST_TERMS: usize = 512;
const GROWTH: usize = 4;
/// How many far indices tell two guesses apart, and how large they are.
const PROBES: usize = 8;
const PROBE_BYTES: usize = 128;

/// A source of terms.
pub trait Oracle {
    /// At least the terms at the indices `0..count`, or all that there are. Any value will do below the offset.
    fn prefix(&mut self, count: usize) -> &[i64];
}

/// When to give up.
#[derive(Debug, Clone, Copy)]
pub struct Effort {
    pub max_terms: usize,
    pub max_states: usize,
    /// For each state of the system's validity automaton.
    pub max_rank: usize,
}

impl Default for Effort {
    fn default() -> Self {
        Self { max_terms: 1 << 21, max_states: 2000, max_rank: 48 }
    }
}

struct Attempt {
    tree: Arc<Tree>,
    class: Class,
    /// How many terms to ask for next.
    wanted: usize,
    /// The last hypothesis, the number of terms behind it, and whether it has been offered.
    last: Option<(Hypothesis, usize, bool)>,
}

/// Offers one guess after another, each at most once, until it gives up.
pub struct Guesser {
    attempts: Vec<Attempt>,
    effort: Effort,
    /// A linear representation waits while an automaton in its system may still be found.
    waiting: Option<(Arc<Tree>, Guess)>,
}

impl Guesser {
    /// Earlier systems are preferred.
    pub fn new(systems: &[System], classes: &[Class], effort: Effort) -> Result<Self, GuessError> {
        let mut attempts = Vec::new();
        for system in systems {
            let tree = Arc::new(Tree::new(system)?);
            let wanted = FIRST_TERMS.min(effort.max_terms);
            attempts.extend(classes.iter().map(|&class| Attempt { tree: tree.clone(), class, wanted, last: None }));
        }
        Ok(Self { attempts, effort, waiting: None })
    }

    /// Says that the last guess is wrong at or before `n`, so that fewer terms are not worth a try.
    pub fn counterexample(&mut self, n: usize) {
        let offered = |attempt: &&mut Attempt| attempt.last.as_ref().is_some_and(|last| last.2);
        for attempt in self.attempts.iter_mut().filter(offered) {
            attempt.wanted = attempt.wanted.max(n.saturating_add(1).min(self.effort.max_terms));
        }
    }

    pub fn next(&mut self, oracle: &mut dyn Oracle) -> Result<Option<Guess>, GuessError> {
        loop {
            let eligible = |attempt: &Attempt| {
                let promising = |(tree, _): &(Arc<Tree>, Guess)| Arc::ptr_eq(tree, &attempt.tree);
                self.waiting.as_ref().is_none_or(|waiting| promising(waiting) && attempt.class != Class::Regular)
            };
            let candidates = self.attempts.iter().enumerate().filter(|(_, attempt)| eligible(attempt));
            let Some((chosen, _)) = candidates.min_by_key(|(_, attempt)| (attempt.wanted, attempt.class)) else {
                return Ok(self.waiting.take().map(|(_, guess)| guess));
            };
            let attempt = &mut self.attempts[chosen];
            let (tree, class) = (attempt.tree.clone(), attempt.class);
            let (guess, goes_on) = attempt.advance(oracle, &self.effort)?;
            if !goes_on {
                self.attempts.remove(chosen);
            }
            match guess {
                Some(guess) if class == Class::Regular => self.waiting = Some((tree, guess)),
                Some(guess) => return Ok(Some(guess)),
                None => {}
            }
        }
    }
}

impl Attempt {
    /// Learns from more terms. Gives a guess if the last hypothesis predicted them, and says whether to go on.
    fn advance(&mut self, oracle: &mut dyn Oracle, effort: &Effort) -> Result<(Option<Guess>, bool), GuessError> {
        let terms = oracle.prefix(self.wanted);
        let terms = &terms[..terms.len().min(self.wanted)];
        let goes_on = terms.len() == self.wanted && self.wanted < effort.max_terms;
        self.wanted = self.wanted.saturating_mul(GROWTH).min(effort.max_terms);
        let learn = |terms| Hypothesis::learn(&self.tree, self.class, terms, effort);
        let Some(hypothesis) = learn(terms)? else { return Ok((None, false)) };
        let (seen, offered) = match self.last.take() {
            Some((last, seen, offered)) if last == hypothesis && seen <= terms.len() / 2 => (Some(seen), offered),
            Some((last, _, true)) if last == hypothesis => (None, true),
            // There will be no further terms, so half of these have to serve as the test.
            _ if !goes_on && hypothesis.follows_from(&self.tree, &terms[..terms.len() / 2])? => {
                (Some(terms.len() / 2), false)
            }
            _ => (None, false),
        };
        let mut guess = None;
        if let Some(seen) = seen.filter(|_| !offered)
            && let Some(form) = hypothesis.to_form(&self.tree)?
            && small_terms(&form, 0, terms.len())? == terms
        {
            let needed = hypothesis.terms_needed(&self.tree, &terms[..seen])?;
            if self.class == Class::Regular || !has_simpler_rival(&self.tree, &form, terms, needed)? {
                guess = Some(Guess { form, terms: terms.len(), held_back: terms.len() - needed });
            }
        }
        self.last = Some((hypothesis, terms.len(), offered || guess.is_some()));
        Ok((guess, goes_on))
    }
}

/// Whether a linear representation predicts the terms from fewer than `needed`, and differs from the automaton far
/// out. A sequence that grows like a logarithm looks bounded for a long time.
fn has_simpler_rival(tree: &Tree, form: &Form, terms: &[i64], needed: usize) -> Result<bool, GuessError> {
    let rival = Hypothesis::learn(tree, Class::Regular, &terms[..needed - 1], &Effort::default())?;
    let Some(rival) = rival else { return Ok(false) };
    if !rival.follows_from(tree, terms)? {
        return Ok(false);
    }
    let Some(rival) = rival.to_form(tree)? else { return Ok(false) };
    let [ours, theirs] = [form.clone(), rival].map(|form| Sequence { offset: 0, form });
    let mut random = fastrand::Rng::with_seed(0);
    for _ in 0..PROBES {
        let n = UBig::from_le_bytes(&[(); PROBE_BYTES].map(|()| random.u8(..))).into();
        match (ours.term(&n)?, theirs.term(&n)) {
            (ours, Ok(theirs)) if ours != theirs => return Ok(true),
            (_, Ok(_)) => {}
            (_, Err(SequenceError::NotAnInteger { .. })) => break,
            (_, Err(other)) => return Err(other.into()),
        }
    }
    Ok(false)
}
