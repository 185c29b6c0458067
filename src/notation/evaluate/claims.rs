//! Searching for a counterexample to a claim by direct evaluation.

use dashu::integer::IBig;

use super::Evaluator;
use super::code::Test;
use super::error::{EvalError, Outcome};
use super::number::Number;
use crate::notation::{Claim, Condition, Expr, Operator, Statement};
use crate::support::limits::LimitReached;

/// A claim without `for` begins where its terms do, if that is within this many cases.
const MAX_SKIPPED: u64 = 1000;

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Search {
    /// The first case that fails. Cases go by their greatest distance from the lower bounds, then in the order of
    /// the variables.
    pub counterexample: Option<Vec<(String, IBig)>>,
    /// The number of cases that held.
    pub checked: u64,
    /// No search without an end was cut off. If one was, even the counterexample is only likely.
    pub certain: bool,
    /// The limit that ended the search early.
    pub stopped: Option<LimitReached>,
}

impl Claim {
    /// What one case of the claim says, without its guard. Of `values`, that is: the value is one of those listed.
    pub fn pointwise(&self) -> Option<Condition> {
        match &self.statement {
            Statement::Holds(condition) => Some(condition.clone()),
            Statement::Values(expr, values) => {
                let cases = values.iter().map(|value| Condition::equal(expr.clone(), Expr::integer(value.clone())));
                Some(Condition::Or(cases.collect()))
            }
            Statement::Recurrence(expr, coefficients) => {
                let variable = &self.variables.first()?.name;
                let terms = coefficients.iter().enumerate().map(|(shift, coefficient)| {
                    let term = expr.substituted(variable, &Expr::variable(variable).plus(shift));
                    Expr::binary(Operator::Multiply, Expr::integer(coefficient.clone()), term)
                });
                Some(Condition::equal(
                    terms.reduce(|sum, term| Expr::binary(Operator::Add, sum, term))?,
                    Expr::integer(0),
                ))
            }
        }
    }
}

impl Evaluator<'_> {
    /// Tries the first `cases` cases of a claim. A limit ends the search and is no error.
    pub fn search(&mut self, claim: &Claim, cases: u64) -> Result<Search, EvalError> {
        let mut search = Search::default();
        self.assumed = self.tables_assumed;
        match self.try_cases(claim, cases, &mut search) {
            Err(error) if error.limit().is_none() => return Err(*error),
            outcome => search.stopped = outcome.err().and_then(|error| error.limit()),
        }
        Ok(Search { certain: !self.assumed, ..search })
    }

    fn try_cases(&mut self, claim: &Claim, cases: u64, search: &mut Search) -> Outcome<()> {
        let mut scope = Vec::new();
        let slots: Vec<usize> = claim.variables.iter().map(|it| self.new_slot(&it.name, &mut scope)).collect();
        let starts: Vec<Number> = claim.variables.iter().map(|variable| variable.start().into()).collect();
        let guard = claim.guard.as_ref().map_or(Ok(Test::All(Vec::new())), |guard| self.compile_test(guard, &scope))?;
        let statement = claim.pointwise().ok_or(EvalError::NotDirect("this claim has no cases to evaluate"))?;
        let statement = self.compile_test(&statement, &scope)?;
        let is_open = claim.variables.iter().any(|variable| variable.from.is_none());
        let mut distances = vec![0; slots.len()];
        let mut skipped = None;
        for case in 0..cases {
            self.tick()?;
            for ((&slot, start), &distance) in slots.iter().zip(&starts).zip(&distances) {
                self.slots[slot] = start.apply(Operator::Add, &Number::Int(distance))?;
            }
            let values = |evaluator: &Self| {
                let names = claim.variables.iter().map(|variable| variable.name.clone());
                names.zip(slots.iter().map(|&slot| evaluator.slots[slot].exact().floor())).collect::<Vec<_>>()
            };
            match self.test(&guard).and_then(|applies| applies.then(|| self.test(&statement)).transpose()) {
                Ok(None) => {}
                Ok(Some(true)) => search.checked += 1,
                Ok(Some(false)) => {
                    search.counterexample = Some(values(self));
                    return Ok(());
                }
                Err(error) if matches!(*error, EvalError::Limit(_) | EvalError::NotDirect(_)) => return Err(error),
                Err(cause) => {
                    let is_early = slots.len() > 1 || (search.checked == 0 && case < MAX_SKIPPED);
                    let skips = is_open && is_early && matches!(*cause, EvalError::BeforeOffset { .. });
                    let place =
                        values(self).iter().map(|(name, value)| format!("{name} = {value}")).collect::<Vec<_>>();
                    let error = match *cause {
                        EvalError::Within { .. } => cause,
                        _ if place.is_empty() => cause,
                        _ => Box::new(EvalError::Within { place: format!("the case {}", place.join(", ")), cause }),
                    };
                    if !skips {
                        return Err(error);
                    }
                    skipped = skipped.or(Some(error));
                }
            }
            if !next_case(&mut distances) {
                break;
            }
        }
        skipped.filter(|_| search.checked == 0).map_or(Ok(()), Err)
    }
}

/// Steps through all tuples of naturals by their greatest entry, then lexicographically.
fn next_case(tuple: &mut [i64]) -> bool {
    let Some(&greatest) = tuple.iter().max() else { return false };
    let last = tuple.len() - 1;
    match tuple.iter().rposition(|&entry| entry < greatest) {
        Some(at) => {
            tuple[at] += 1;
            tuple[at + 1..].fill(0);
            if !tuple.contains(&greatest) {
                tuple[last] = greatest;
            }
        }
        None => {
            tuple.fill(0);
            tuple[last] = greatest + 1;
        }
    }
    true
}
