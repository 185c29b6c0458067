//! From a definition to a sequence: proved if possible, else guessed.

use std::sync::Arc;

use dashu::integer::IBig;
use itertools::Itertools;
use serde::Serialize;

use super::Status;
use super::bounded::as_word;
use super::error::Obstacle;
use super::search::{Attempt, Workshop, briefly, excuse, with_share};
use super::theory::Theory;
use super::verify::{Lemma, Proved, Supplier};
use super::{Certificate, Library, Options, ProveError, Verdict, algebra};
use crate::guess::{self, Class, Guess};
use crate::linear::Regular;
use crate::notation::{self, Definitions};
use crate::numeration::{Order, System};
use crate::sequence::{Form, Sequence};
use crate::support::limits::{Budget, LimitReached};

/// Faults in a definition mostly show within so many terms.
const SANITY_TERMS: usize = 32;
/// The share of the time that a proof may take. The rest is for a guess.
const PROOF_SHARE: f64 = 0.75;
/// The automaton of a line has as many states as its slope, where a linear representation has rank 2 or 3.
const MAX_SYNCHRONIZED_SLOPE: f64 = 4096.0;

#[derive(Debug, Clone)]
pub struct Established {
    /// Never `refuted`.
    pub verdict: Verdict,
    /// There is one unless the verdict is `unknown`.
    pub sequence: Option<Arc<Sequence>>,
    /// There is some if the verdict is `guessed`.
    pub evidence: Option<Evidence>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
pub struct Evidence {
    /// How many terms the guess fits.
    pub terms: usize,
    /// How many of them played no part in making it.
    pub held_back: usize,
}

/// Finds an automaton or a linear representation for the sequence, and proves it from the definition.
/// An error means bad input; a limit gives `unknown`.
pub fn establish(
    definitions: &Definitions,
    name: &str,
    library: &dyn Library,
    options: &Options,
) -> Result<Established, ProveError> {
    let work = || {
        let theory = Theory::new(definitions, &[name.to_owned()], library)?;
        let established = Workshop::new(&theory, options)?.establish(name)?;
        established.in_order(options)
    };
    Budget::current().with_time(options.time).run(work).or_else(Established::of_error)
}

/// Guesses from bare terms, which prove nothing.
pub fn guess_terms(offset: i64, terms: &[IBig], options: &Options) -> Result<Established, ProveError> {
    let systems = options.system.as_ref().map_or_else(guess::trial_systems, |system| vec![system.in_order(Order::Msd)]);
    let work = || match guess::from_terms(offset, terms, &systems)? {
        Some(guess) => {
            let evidence = Evidence { terms: guess.terms, held_back: guess.held_back };
            Established::guessed(offset, guess, evidence, "give a definition to have it proved").in_order(options)
        }
        None => Ok(Established::unknown(format!(
            "no automaton or linear representation made from some of the {} terms predicts the others; \
             give more terms, the right offset, or a definition",
            terms.len()
        ))),
    };
    Budget::current().with_time(options.time).run(work).or_else(Established::of_error)
}

impl Established {
    /// The sequence, unless it is only guessed.
    pub fn proved_sequence(&self) -> Option<Arc<Sequence>> {
        self.sequence.clone().filter(|_| self.verdict.status == Status::Proved)
    }

    fn unknown(reason: String) -> Self {
        Self { verdict: Verdict::unknown(reason), sequence: None, evidence: None }
    }

    fn of_error(error: ProveError) -> Result<Self, ProveError> {
        match error {
            ProveError::Limit(limit) => Ok(Self::unknown(limit.to_string())),
            other => Err(other),
        }
    }

    fn guessed(offset: i64, guess: Guess, evidence: Evidence, why: &str) -> Self {
        let Evidence { terms, held_back } = evidence;
        let reason = format!("it fits {terms} terms, {held_back} of which played no part in making it; {why}");
        let sequence = Some(Arc::new(Sequence { offset, form: guess.form }));
        Self { verdict: Verdict::guessed(reason), sequence, evidence: Some(evidence) }
    }

    fn proved(sequence: Sequence, lemma: &Arc<Lemma>) -> Self {
        let certificate = Certificate::of_lemma(lemma);
        let reason = format!("from the definition, by first-order logic in {}", lemma.system.name());
        let verdict = Verdict::proved(reason, certificate.steps(), certificate);
        Self { verdict, sequence: Some(Arc::new(sequence)), evidence: None }
    }

    /// All work is done with the most significant digit first.
    fn in_order(self, options: &Options) -> Result<Self, ProveError> {
        let (Some(system), Some(sequence)) = (&options.system, &self.sequence) else { return Ok(self) };
        let form = match &sequence.form {
            _ if sequence.system() != &system.reversed() => return Ok(self),
            Form::Automatic(_, word) => Form::Automatic(system.clone(), word.reversed()?),
            Form::Synchronized(_, pairs) => Form::Synchronized(system.clone(), pairs.reversed()?),
            Form::Members(_, members) => Form::Members(system.clone(), members.reversed()?),
            Form::Regular(..) => return Ok(self),
        };
        Ok(Self { sequence: Some(Arc::new(Sequence { offset: sequence.offset, form })), ..self })
    }
}

impl<'a> Workshop<'a> {
    pub(super) fn establish(&'a self, name: &str) -> Result<Established, ProveError> {
        let name = self.theory.original(name);
        if let Some(sequence) = self.theory.built(name) {
            let steps = self.theory.construction(name).into_iter().collect();
            let verdict = Verdict::proved("built from its definition", steps, Certificate::default());
            return Ok(Established { verdict, sequence: Some(sequence.clone()), evidence: None });
        }
        // The terms of a thin set may be out of reach, which is no fault.
        let is_set =
            matches!(self.theory.form(name), Some(notation::Form::Positions { .. } | notation::Form::Set { .. }));
        let count = if is_set { 1 } else { SANITY_TERMS };
        let first_terms = briefly(|| self.evaluate(|evaluator| evaluator.terms(name, count)));
        if let Err(error) = first_terms.map(drop).or_else(|error| error.limit().map(drop).ok_or(error)) {
            return Err(error.into());
        }
        let offset = self.evaluator.borrow_mut().offset(name)?;
        if offset < 0 {
            return Ok(Established::unknown(format!(
                "an automaton reads no negative index; shift {name} to start at 0"
            )));
        }
        let systems = self.systems(&[name.to_owned()], &[]);
        let why = match with_share(PROOF_SHARE, || self.prove(name, offset, &systems)) {
            Ok(proved) => return Ok(proved),
            Err((Obstacle::BadInput(error), _)) => return Err(error),
            Err((Obstacle::Limit(LimitReached::Interrupted), _)) => return Err(LimitReached::Interrupted.into()),
            Err((obstacle, effort)) => excuse(&obstacle, &systems, effort),
        };
        match self.guess(name, offset, &systems, &why) {
            Ok(Some(guessed)) => Ok(guessed),
            Err(Obstacle::BadInput(error)) => Err(error),
            _ => Ok(Established::unknown(why)),
        }
    }

    /// Fails with the last obstacle and the effort that was made.
    fn prove(&'a self, name: &str, offset: i64, systems: &[System]) -> Result<Established, (Obstacle, usize)> {
        let by_graph = |attempt: &Attempt| {
            let proved = attempt.graph(name)?;
            Ok(Established::proved(sequence_of(&proved, offset)?, &proved.lemma))
        };
        // A set or a linear representation will do, though an automaton for the terms is worth one more round.
        let mut second_best: Option<Established> = None;
        if self.is_steep_polynomial(name)
            && let Some(proved) = self.second_best(name, offset, systems, self.efforts()[0])
        {
            return Ok(proved);
        }
        let mut systems = systems.to_vec();
        let mut failure = (Obstacle::Limit(LimitReached::Time), 0);
        for effort in self.efforts() {
            let share = if second_best.is_some() { 0.25 } else { 1.0 };
            failure = match with_share(share, || self.in_some_system(&systems, effort, &by_graph)) {
                Ok(proved) => return Ok(proved),
                Err(obstacle @ Obstacle::BadInput(_)) => return Err((obstacle, effort)),
                // The time limit may only have cut short a search that was going nowhere.
                Err(Obstacle::Limit(LimitReached::Time)) if failure.1 > 0 => {
                    let reason = format!("{} within the time limit", failure.0);
                    return second_best.ok_or((Obstacle::NotFound(reason), failure.1));
                }
                Err(obstacle) => (obstacle, effort),
            };
            match &second_best {
                Some(proved) if proved.sequence.as_ref().is_some_and(|it| matches!(it.form, Form::Regular(..))) => {
                    break;
                }
                Some(_) => {}
                None => second_best = self.second_best(name, offset, &systems, effort),
            }
            if let Some(sequence) = second_best.as_ref().and_then(|proved| proved.sequence.as_ref()) {
                systems = vec![sequence.system().clone()];
            }
            if !matches!(failure.0, Obstacle::NotFound(_)) {
                break;
            }
        }
        second_best.ok_or(failure)
    }

    fn is_steep_polynomial(&self, name: &str) -> bool {
        let Some(notation::Form::Rules(rules)) = self.theory.form(name) else { return false };
        let polynomials = rules.rules.iter().filter_map(|rule| rule.body.polynomial(&rule.variable));
        let mut slopes = polynomials.filter_map(|coefficients| coefficients.get(1)?.to_rational());
        slopes.any(|slope| slope.to_f64_fast().abs() > MAX_SYNCHRONIZED_SLOPE)
    }

    fn second_best(&'a self, name: &str, offset: i64, systems: &[System], effort: usize) -> Option<Established> {
        let as_set = |attempt: &Attempt| {
            let (lemma, set) = attempt.members(name)?.ok_or_else(|| Obstacle::not_a_set(name))?;
            let members = lemma.relation(&set).ok_or_else(|| Obstacle::not_a_set(name))?.acceptor.clone();
            Ok(Established::proved(Sequence { offset, form: Form::Members(attempt.system.clone(), members) }, &lemma))
        };
        let by_algebra = || with_share(0.6, || algebra::establish(self, name, systems, effort)).ok();
        self.in_some_system(systems, effort, &as_set)
            .ok()
            .or_else(|| (effort <= algebra::MAX_EFFORT).then(by_algebra)?)
    }

    /// A guess that fits as many terms as there is time for.
    fn guess(&self, name: &str, offset: i64, systems: &[System], why: &str) -> Result<Option<Established>, Obstacle> {
        let efforts = self.efforts();
        let reach = efforts.get(2).or(efforts.last()).copied().unwrap_or_default();
        if self.deceptive.get() {
            return Ok(None);
        }
        let classes = if self.has_searched(name) { &[Class::Regular][..] } else { &Class::ALL };
        let systems = match self.options.system {
            None => systems.iter().cloned().chain(guess::trial_systems()).unique().collect(),
            Some(_) => systems.to_vec(),
        };
        let mut target = self.target(name)?;
        let mut guesser = target.guesser(&systems, classes, reach)?;
        while let Some(guess) = target.next_guess(&mut guesser)? {
            let mut fits = guess.terms;
            let error = loop {
                let further = fits.saturating_mul(4).min(reach);
                match target.first_error(&guess, further) {
                    Ok(None) if target.known() >= further && further > fits => fits = further,
                    Ok(error) => break error,
                    Err(Obstacle::Limit(_) | Obstacle::Unsupported(_)) => break None,
                    Err(other) => return Err(other),
                }
            };
            let Some(index) = error else {
                let terms = fits.saturating_sub(offset as usize);
                let evidence = Evidence { terms, held_back: (fits - guess.terms + guess.held_back).min(terms) };
                return Ok(Some(Established::guessed(offset, guess, evidence, &format!("not proved: {why}"))));
            };
            guesser.counterexample(index);
        }
        Ok(None)
    }
}

pub(super) fn sequence_of(proved: &Proved, offset: i64) -> Result<Sequence, Obstacle> {
    let Proved { lemma, graph } = proved;
    let relation =
        lemma.relation(&graph.relation).ok_or_else(|| Obstacle::Unsupported("the graph is missing".into()))?;
    let (system, pairs) = (&lemma.system, &relation.acceptor);
    let form = match as_word(system, pairs)?.filter(|_| graph.slope == 0) {
        Some(word) => Form::Automatic(system.clone(), word.map_outputs(|value| value - graph.shift)),
        None if graph.slope == 0 && graph.shift == 0 => Form::Synchronized(system.clone(), pairs.clone()),
        // The second track of a synchronized sequence has no sign.
        None => {
            let line = Regular::identity(system)?.scaled(&graph.slope.into())?;
            let lift = line.plus(&Regular::constant(system, graph.shift.into())?)?;
            Regular::from_synchronized(system, pairs)?.minus(&lift)?.into()
        }
    };
    Ok(Sequence { offset, form })
}
