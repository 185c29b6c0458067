//! Tries a claim on its first cases. This finds where a formula begins, and is all that published terms allow.

use std::time::Duration;

use dashu::integer::IBig;

use super::meanings::Setting;
use crate::notation::{Claim, EvalError, Evaluator};
use crate::support::limits::{self, Budget};

const TIME: Duration = Duration::from_secs(2);
const MEMORY_BYTES: usize = 64 << 20;
/// A formula without a range begins where its terms do, if that is within this many indices.
const MAX_LATE_START: i64 = 200;
/// Past so many cases in a row that cannot be evaluated, the terms have run out.
const MAX_SKIPPED: usize = 200;
const MAX_FAILURES: usize = 16;

type Case = Vec<(String, IBig)>;

#[derive(Default)]
pub struct Trial {
    pub held: usize,
    /// The first cases that fail, in order.
    pub failures: Vec<Case>,
    /// How many cases held after the last failure.
    pub held_since: usize,
    /// Why the first case that has no truth value has none.
    pub obstacle: Option<String>,
}

impl Trial {
    /// Tries about `cases` cases, and stops at `MAX_FAILURES` failures.
    pub fn of(claim: &Claim, setting: &Setting, cases: usize) -> Self {
        let mut trial = Self::default();
        let mut evaluator = Evaluator::new(&setting.definitions, setting);
        let mut skipped = 0;
        within_limits(|| {
            for case in first_cases(claim, cases) {
                match truth(&mut evaluator, claim, &case) {
                    Ok(Some(true)) => {
                        (trial.held, trial.held_since, skipped) = (trial.held + 1, trial.held_since + 1, 0)
                    }
                    Ok(Some(false)) => {
                        trial.failures.push(case);
                        (trial.held_since, skipped) = (0, 0);
                    }
                    Ok(None) => {}
                    Err(error) => {
                        trial.obstacle.get_or_insert_with(|| error.to_string());
                        skipped += 1;
                    }
                }
                if skipped == MAX_SKIPPED || trial.failures.len() == MAX_FAILURES || limits::check().is_err() {
                    break;
                }
            }
        });
        trial
    }
}

/// Gives `n` its least value where the text gives none: the offset, or later if the claim reaches back before it.
pub fn with_start(claim: &Claim, setting: &Setting, offset: i64) -> Claim {
    let mut claim = claim.clone();
    let mut evaluator = Evaluator::new(&setting.definitions, setting);
    let is_single = claim.variables.len() == 1;
    let Some(first) = claim.variables.first().filter(|first| first.from.is_none()).cloned() else { return claim };
    let least = if first.name == "n" { offset } else { 0 };
    // A division by zero or the logarithm of zero at the start is not meant either.
    let mut is_early = |n: &i64| {
        let outcome = truth(&mut evaluator, &claim, &[(first.name.clone(), IBig::from(*n))]);
        outcome.is_err_and(|error| matches!(error.cause(), EvalError::BeforeOffset { .. } | EvalError::Invalid(_)))
    };
    let start = within_limits(|| (least..least + MAX_LATE_START).find(|n| !is_single || !is_early(n)));
    if is_single || least > 0 {
        claim.variables[0].from = Some(start.unwrap_or(least).into());
    }
    claim
}

fn within_limits<T>(work: impl FnOnce() -> T) -> T {
    Budget::current().with_time(TIME).with_memory(MEMORY_BYTES).run(work)
}

/// `None` if the case lies outside the claim's range, or a search within it was cut off.
fn truth(evaluator: &mut Evaluator, claim: &Claim, case: &[(String, IBig)]) -> Result<Option<bool>, EvalError> {
    if let Some(guard) = &claim.guard {
        let applies = evaluator.holds(guard, case)?;
        if !applies.value || !applies.certain {
            return Ok(None);
        }
    }
    let Some(condition) = Claim { guard: None, ..claim.clone() }.pointwise() else { return Ok(None) };
    let truth = evaluator.holds(&condition, case)?;
    Ok(truth.certain.then_some(truth.value))
}

/// A cube of cases, in order of the first variable, then the second, and so on.
fn first_cases(claim: &Claim, cases: usize) -> impl Iterator<Item = Case> {
    let dimensions = claim.variables.len() as u32;
    let side = match dimensions {
        0 | 1 => cases,
        _ => (cases.min(2000) as f64).powf(1.0 / f64::from(dimensions)).ceil() as usize,
    };
    (0..side.pow(dimensions)).map(move |number| {
        let step = |place: u32| number / side.pow(dimensions - 1 - place) % side;
        claim.variables.iter().zip(0..).map(|(it, place)| (it.name.clone(), it.start() + step(place))).collect()
    })
}
