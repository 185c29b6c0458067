//! The least witness of a true existential sentence, and the least counterexample to a false universal one.
//!
//! Deciding a sentence can be far cheaper than building the automaton of its body, so the example is sought
//! afterwards, and given up if it takes much longer than the answer did.

use std::time::Duration;

use super::error::Result;
use super::tracks::spelled;
use crate::logic::{self, Formula, Variable};
use crate::support::limits::{Budget, LimitReached};

const LEAST_PATIENCE: Duration = Duration::from_secs(1);

/// The values of the outermost variables, in the order in which they were quantified, or none.
pub fn least_example(sentence: &Formula, holds: bool, time_taken: Duration) -> Result<Vec<(Variable, String)>> {
    let (mut body, mut wanted, mut variables) = (sentence, holds, Vec::new());
    loop {
        match (body, wanted) {
            (Formula::Not(inner), _) => (body, wanted) = (inner, !wanted),
            // Names that begin with `#` stand for terms, not for anything the user quantified.
            (Formula::Exists(names, inner), true) | (Formula::Forall(names, inner), false)
                if names.first().is_some_and(|name| !name.starts_with('#') && !variables.contains(&name)) =>
            {
                variables.extend(names);
                body = inner;
            }
            _ => break,
        }
    }
    if variables.is_empty() {
        return Ok(Vec::new());
    }
    let goal = if wanted { body.clone() } else { body.clone().negated() };
    match Budget::current().with_time(time_taken + LEAST_PATIENCE).run(|| values(&goal, &variables)) {
        Err(error) if error.limit().is_some_and(|limit| limit != LimitReached::Interrupted) => Ok(Vec::new()),
        found => found,
    }
}

fn values(goal: &Formula, order: &[&Variable]) -> Result<Vec<(Variable, String)>> {
    let predicate = logic::compile_shortest(goal)?;
    let member = predicate.relation.least_member()?.unwrap_or_default();
    let mut values = Vec::new();
    for ((variable, track), digits) in predicate.variables.iter().zip(&predicate.relation.tracks).zip(member) {
        let number = track.system().and_then(|system| system.decode(&digits).ok());
        let as_text = || format!("\"{}\"", spelled(&digits.iter().map(|&digit| vec![digit]).collect::<Vec<_>>()));
        values.push((variable.clone(), number.map_or_else(as_text, |number| number.to_string())));
    }
    values.sort_by_key(|(variable, _)| order.iter().position(|&other| other == variable));
    Ok(values)
}
