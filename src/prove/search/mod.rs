//! The search for a proof: systems, guesses and effort. A fault here can lose a proof, and cannot make one.

mod attempt;
mod detour;
mod floors;
mod learn;
mod systems;
mod target;

use std::cell::{Cell, RefCell};
use std::time::Duration;

use dashu::integer::IBig;

pub use attempt::Attempt;
pub use target::Target;

use super::error::Obstacle;
use super::theory::Theory;
use super::{Options, ProveError};
use crate::notation::{EvalError, Evaluator, Node};
use crate::numeration::{Order, System};
use crate::support::limits::{self, Budget, LimitReached};

/// The most terms that a guess may use, in one round after another.
const EFFORTS: [usize; 4] = [1 << 11, 1 << 15, 1 << 19, 1 << 21];
/// A round is tried only if the time allowed would do for its terms at this rate.
const TERMS_A_SECOND: f64 = 200_000.0;
const MOMENT: Duration = Duration::from_millis(100);

/// What the attempts on one theory share.
pub struct Workshop<'a> {
    pub theory: &'a Theory<'a>,
    pub options: &'a Options,
    pub evaluator: RefCell<Evaluator<'a>>,
    /// The sequences for which guessing an automaton has been tried and has failed.
    searched: RefCell<Vec<String>>,
    /// A guess has failed its proof further out than terms reach, so that fitting them means little.
    pub deceptive: Cell<bool>,
    /// The systems in which a guess has been proved. Unless it is periodic, no unrelated system will do for it.
    fruitful: RefCell<Vec<System>>,
}

impl<'a> Workshop<'a> {
    pub fn new(theory: &'a Theory<'a>, options: &'a Options) -> Result<Self, ProveError> {
        if let Some(system) = &options.system {
            if system.is_signed() {
                return Err(ProveError::SignedSystem(system.name().to_owned()));
            }
            if system.definition().is_none() {
                system.verify()?;
            }
        }
        let evaluator = RefCell::new(Evaluator::new(&theory.definitions, theory));
        Ok(Self {
            theory,
            options,
            evaluator,
            searched: RefCell::default(),
            deceptive: Cell::new(false),
            fruitful: RefCell::default(),
        })
    }

    /// An evaluation that a limit cut short may have left a table half made, so the tables are then dropped.
    pub fn evaluate<T>(&self, work: impl FnOnce(&mut Evaluator<'a>) -> T) -> T {
        let mut evaluator = self.evaluator.borrow_mut();
        let result = work(&mut evaluator);
        if limits::check().is_err() {
            *evaluator = Evaluator::new(&self.theory.definitions, self.theory);
        }
        result
    }

    pub fn offset(&self, name: &str) -> Result<i64, Obstacle> {
        Ok(self.evaluator.borrow_mut().offset(name)?)
    }

    pub fn terms(&self, name: &str, count: usize) -> Result<Vec<i64>, Obstacle> {
        self.evaluate(|evaluator| evaluator.small_terms(name, count)).map_err(|error| obstacle(name, error))
    }

    pub fn term(&self, name: &str, index: &IBig) -> Result<IBig, Obstacle> {
        self.evaluate(|evaluator| evaluator.term(name, index)).map_err(|error| match error {
            EvalError::Undefined { .. } => Obstacle::Unsupported(format!("{name} has no term at index {index}")),
            other => obstacle(name, other),
        })
    }

    pub fn target(&self, name: &str) -> Result<Target<'_>, Obstacle> {
        let owned = name.to_owned();
        Ok(Target::new(name, self.offset(name)?, move |count| self.terms(&owned, count)))
    }

    fn note_searched(&self, name: &str) {
        if !self.has_searched(name) {
            self.searched.borrow_mut().push(name.to_owned());
        }
    }

    pub fn has_searched(&self, name: &str) -> bool {
        self.searched.borrow().iter().any(|searched| searched == name)
    }

    /// The efforts that there is time for. There is always one.
    pub fn efforts(&self) -> Vec<usize> {
        let most = (self.options.time.as_secs_f64() * TERMS_A_SECOND) as usize;
        let mut efforts: Vec<usize> = EFFORTS.iter().map(|&effort| effort.min(most.max(EFFORTS[0]))).collect();
        efforts.dedup_by(|later, earlier| *later < *earlier * 4);
        efforts
    }

    /// The systems for these sequences and a statement about them, best first.
    pub fn systems(&self, names: &[String], statement: &[Node]) -> Vec<System> {
        match &self.options.system {
            Some(system) => vec![system.in_order(Order::Msd)],
            None => systems::choose(self, names, statement),
        }
    }

    /// The first success in any of the systems, or else the most telling failure.
    pub fn in_some_system<T>(
        &'a self,
        systems: &[System],
        effort: usize,
        work: &dyn Fn(&Attempt) -> Result<T, Obstacle>,
    ) -> Result<T, Obstacle> {
        let mut first = None;
        let fruitful = self.fruitful.borrow().clone();
        let is_hopeful = |system: &&System| effort <= EFFORTS[0] || fruitful.is_empty() || fruitful.contains(system);
        for system in systems.iter().filter(is_hopeful) {
            let was_deceptive = self.deceptive.get();
            match work(&Attempt { shop: self, system: system.clone(), effort }) {
                Err(obstacle @ (Obstacle::NotFound(_) | Obstacle::Limit(LimitReached::Size { .. }))) => {
                    let says_more = matches!(obstacle, Obstacle::Limit(_)) || was_deceptive != self.deceptive.get();
                    first = first.filter(|_| !says_more).or(Some(obstacle));
                }
                outcome => return outcome,
            }
        }
        Err(first.unwrap_or_else(|| Obstacle::Unsupported("no numeration system of the natural numbers fits".into())))
    }
}

fn obstacle(name: &str, error: EvalError) -> Obstacle {
    match error.cause() {
        EvalError::Limit(LimitReached::Size { limit: 63, .. }) => target::too_steep(name),
        EvalError::NotDirect(reason) => Obstacle::Unsupported((*reason).to_owned()),
        _ => error.into(),
    }
}

/// Runs the work with this share of the time that is left.
pub fn with_share<T>(share: f64, work: impl FnOnce() -> T) -> T {
    let budget = Budget::current();
    let time = budget.time_left().map_or(Duration::MAX, |left| left.mul_f64(share));
    budget.with_time(time).run(work)
}

/// Runs a first look that is worth only a moment.
pub fn briefly<T>(work: impl FnOnce() -> T) -> T {
    with_share(0.1, || Budget::current().with_time(MOMENT).run(work))
}

/// Why the search ended, and what to try.
pub fn excuse(obstacle: &Obstacle, systems: &[System], effort: usize) -> String {
    let Obstacle::NotFound(reason) = obstacle else { return obstacle.to_string() };
    let tried = match systems {
        [system] => system.name().to_owned(),
        _ => format!("{} numeration systems", systems.len()),
    };
    format!("{reason} (tried {tried} and up to {effort} terms); try another --system, or a longer --timeout")
}
