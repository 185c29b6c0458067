//! Direct evaluation of claims: the search for a counterexample, and the second check of one that logic found.

use std::sync::Arc;

use dashu::integer::IBig;

use super::error::Obstacle;
use super::search::{Workshop, with_share};
use super::{Certificate, ProveError, Verdict};
use crate::notation::{
    Claim, Condition, Definitions, EvalError, Evaluator, ExprKind, OutsideError, Resolver, Statement, Terms,
};
use crate::numeration::Comparison;
use crate::sequence::Sequence;

/// A claim without `for` begins where its terms do, if that is no later than this.
const MAX_START: u32 = 1000;
/// Beyond this, a recurrence is not filled in term by term.
const MAX_DIRECT_INDEX: u32 = 1 << 25;
const MAX_SHOWN_CHARACTERS: usize = 200;

/// What the searches so far have seen.
#[derive(Default)]
pub struct Evidence {
    tried: u64,
    held: u64,
    /// Every case has been tried, with no search cut off.
    complete: bool,
}

impl Evidence {
    /// Tries the first `cases` cases, and gives a verdict if one is certain to fail.
    pub fn search(&mut self, shop: &Workshop, claim: &Claim, cases: u64) -> Result<Option<Verdict>, ProveError> {
        let all = case_count(claim);
        let cases = all.map_or(cases, |all| all.min(cases));
        if cases <= self.tried {
            return Ok(None);
        }
        let search = match shop.evaluate(|evaluator| evaluator.search(claim, cases)) {
            Err(error) if matches!(error.cause(), EvalError::NotDirect(_)) => return Ok(None),
            search => search?,
        };
        if let Some(values) = search.counterexample.clone().filter(|_| search.certain) {
            let shown = shop
                .evaluate(|evaluator| show_failure(evaluator, claim, &values))
                .unwrap_or_else(|| "the claim is false".into());
            return Ok(Some(Verdict::refuted(values, format!("{shown}, by direct evaluation"))));
        }
        let finished = search.stopped.is_none() && search.counterexample.is_none();
        self.tried = if finished { cases } else { self.tried };
        // A case that seems to fail, though a search without an end was cut off, is no evidence for the claim.
        self.held = if search.counterexample.is_some() { 0 } else { self.held.max(search.checked) };
        self.complete = finished && search.certain && all == Some(cases);
        Ok(None)
    }

    pub fn is_complete(&self) -> bool {
        self.complete
    }

    /// `why` says why there is no proof.
    pub fn verdict(&self, claim: &Claim, why: &str) -> Verdict {
        if self.complete && self.held > 0 && matches!(claim.statement, Statement::Holds(_)) {
            let reason = format!("by exact evaluation of every case ({} in all)", self.held);
            return Verdict::proved(reason, Vec::new(), Certificate::default());
        }
        match self.held {
            0 => Verdict::unknown(why),
            held => Verdict::guessed(format!("it holds in the first {held} cases; not proved: {why}")),
        }
    }
}

/// The number of cases of a claim with no variable, or with one that has a constant upper bound.
fn case_count(claim: &Claim) -> Option<u64> {
    let [variable] = claim.variables.as_slice() else { return claim.variables.is_empty().then_some(1) };
    let bound = |part: &Condition| match part {
        Condition::Compare(low, Comparison::Less | Comparison::AtMost, high)
        | Condition::Compare(high, Comparison::Greater | Comparison::AtLeast, low)
            if low.is_variable(&variable.name) =>
        {
            u64::try_from(high.constant()?.floor() - variable.start() + IBig::ONE).ok()
        }
        _ => None,
    };
    claim.guard.as_ref()?.conjuncts().into_iter().filter_map(bound).min()
}

/// The comparison that fails, with the values of its sides.
fn show_failure(evaluator: &mut Evaluator, claim: &Claim, values: &[(String, IBig)]) -> Option<String> {
    if let Statement::Values(expr, _) = &claim.statement {
        return Some(format!("{expr} = {}", evaluator.value(expr, values).ok()?));
    }
    let condition = claim.pointwise()?;
    let fails = |part: &&Condition| evaluator.holds(part, values).is_ok_and(|truth| !truth.value);
    let part = condition.conjuncts().into_iter().find(fails)?;
    let Condition::Compare(left, _, right) = part else { return None };
    let mut sides = Vec::new();
    for side in [left, right].into_iter().filter(|side| !matches!(side.kind, ExprKind::Integer(_))) {
        let value = evaluator.value(side, values).ok()?;
        let close = if value.radicand() > 1 { format!(" (about {:.4})", value.to_f64()) } else { String::new() };
        sides.extend((side.to_string() != value.to_string()).then(|| format!("{side} is {value}{close}")));
    }
    let shown =
        if sides.is_empty() { format!("{part} is false") } else { format!("{part} fails, as {}", sides.join(" and ")) };
    Some(shown).filter(|shown| shown.len() <= MAX_SHOWN_CHARACTERS)
}

/// The claim with a lower bound for each variable, and those bounds that are neither given nor zero.
pub fn domain_start(shop: &Workshop, claim: &Claim) -> (Claim, Option<String>) {
    let open: Vec<usize> = (0..claim.variables.len()).filter(|&at| claim.variables[at].from.is_none()).collect();
    let with_starts = |starts: &[u32]| {
        let mut bounded = claim.clone();
        open.iter().zip(starts).for_each(|(&at, &start)| bounded.variables[at].from = Some(start.into()));
        bounded
    };
    let is_early = |starts: &[u32]| {
        let first_case = shop.evaluate(|evaluator| evaluator.search(&with_starts(starts), 1));
        first_case.is_err_and(|error| matches!(error.cause(), EvalError::BeforeOffset { .. }))
    };
    let common = (0..=MAX_START).find(|&start| open.is_empty() || !is_early(&vec![start; open.len()]));
    let mut starts = vec![common.unwrap_or(0); open.len()];
    for at in 0..starts.len() {
        while starts[at] > 0 && !is_early(&[&starts[..at], &[starts[at] - 1], &starts[at + 1..]].concat()) {
            starts[at] -= 1;
        }
    }
    let raised = open.iter().zip(&starts).filter(|(_, start)| **start > 0);
    let shown: Vec<String> = raised.map(|(&at, start)| format!("{} >= {start}", claim.variables[at].name)).collect();
    (with_starts(&starts), (!shown.is_empty()).then(|| shown.join(" and ")))
}

impl<'a> Workshop<'a> {
    /// Evaluates the claim where logic says that it fails, and says how, as the end of a sentence.
    pub(super) fn recheck(&'a self, claim: &Claim, values: &[(String, IBig)]) -> Result<String, Obstacle> {
        let is_near = values.iter().all(|(_, value)| *value <= IBig::from(MAX_DIRECT_INDEX))
            || self.theory.definitions.sequences.iter().all(|it| self.theory.is_formula(&it.name));
        if is_near
            && let Some(shown) = with_share(0.5, || self.evaluate(|evaluator| confirm(evaluator, claim, values)))?
        {
            return Ok(format!("; {shown}, by direct evaluation"));
        }
        let mut proved = Vec::new();
        for name in claim.sequences() {
            let established = self.establish(&name)?;
            proved.extend(established.proved_sequence().map(|it| (name, it)));
        }
        let (none, proved) = (Definitions::default(), ProvedTerms(proved));
        let shown = with_share(0.5, || confirm(&mut Evaluator::new(&none, &proved), claim, values)).ok().flatten();
        Ok(shown.map_or_else(String::new, |shown| format!("; {shown}, with terms from the proved automata")))
    }
}

/// `None` if evaluation cannot tell.
fn confirm(evaluator: &mut Evaluator, claim: &Claim, values: &[(String, IBig)]) -> Result<Option<String>, Obstacle> {
    let mut here = claim.clone();
    here.variables.iter_mut().zip(values).for_each(|(variable, (_, value))| variable.from = Some(value.clone()));
    let search = evaluator.search(&here, 1)?;
    if search.stopped.is_some() || !search.certain {
        return Ok(None);
    }
    if search.counterexample.is_none() {
        return Err(Obstacle::Unsupported("logic and direct evaluation disagree, which is a fault in Pinyon".into()));
    }
    Ok(Some(show_failure(evaluator, claim, values).unwrap_or_else(|| "the claim is false there".to_owned())))
}

struct ProvedTerms(Vec<(String, Arc<Sequence>)>);

impl Resolver for ProvedTerms {
    fn resolve(&self, name: &str) -> Result<Option<Arc<dyn Terms>>, OutsideError> {
        Ok(self.0.iter().find(|(known, _)| known == name).map(|(_, sequence)| sequence.clone() as Arc<dyn Terms>))
    }
}
