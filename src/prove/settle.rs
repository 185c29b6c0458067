//! From a claim to a verdict: a short search, first-order logic, exact algebra, and then a long search.

use dashu::integer::IBig;

use super::error::Obstacle;
use super::refute::{Evidence, domain_start};
use super::search::{Attempt, Workshop, briefly, excuse, with_share};
use super::theory::Theory;
use super::{Certificate, Library, Options, ProveError, Verdict, algebra};
use crate::notation::{Claim, Definitions, Node};
use crate::numeration::System;
use crate::support::limits::{Budget, LimitReached};

/// The cases that are tried before any proof is, between its rounds, and when all has failed.
const FIRST_CASES: u64 = 256;
const CASES_A_TERM: u64 = 4;
const LAST_CASES: u64 = 10_000_000;
const CASES_A_SECOND: f64 = 1_000_000.0;

/// Proves or refutes the claim. An error means bad input; a limit gives `guessed` or `unknown`.
pub fn settle(
    claim: &Claim,
    definitions: &Definitions,
    library: &dyn Library,
    options: &Options,
) -> Result<Verdict, ProveError> {
    let work = || {
        let (theory, simple) = Theory::of_claim(definitions, claim, library)?;
        let shop = Workshop::new(&theory, options)?;
        let (claim, narrowed) = with_share(0.1, || domain_start(&shop, claim));
        let mut verdict = shop.settle(&claim, &Claim { variables: claim.variables.clone(), ..simple })?;
        if let Some(narrowed) = narrowed {
            verdict.reason += &format!(" (for {narrowed}, where its terms begin)");
        }
        Ok(verdict)
    };
    Budget::current().with_time(options.time).run(work).or_else(|error| match error {
        ProveError::Limit(limit) => Ok(Verdict::unknown(limit.to_string())),
        other => Err(other),
    })
}

impl<'a> Workshop<'a> {
    /// `simple` is the same claim, in the form that first-order logic takes.
    fn settle(&'a self, claim: &Claim, simple: &Claim) -> Result<Verdict, ProveError> {
        let pointwise = simple.pointwise();
        let nodes: Vec<Node> = pointwise.iter().chain(&simple.guard).map(Node::Condition).collect();
        let systems = || self.systems(&simple.sequences(), &nodes);
        if algebra::is_along_family(self, claim)
            && let Ok(verdict) = with_share(0.4, || algebra::settle(self, claim, &systems(), self.efforts()[0]))
        {
            return Ok(verdict);
        }
        let mut evidence = Evidence::default();
        if let Some(refuted) = briefly(|| evidence.search(self, claim, FIRST_CASES))? {
            return Ok(refuted);
        }
        let systems = systems();
        let mut why = String::new();
        for effort in self.efforts() {
            let obstacle = match with_share(0.7, || self.by_logic(claim, simple, &systems, effort)) {
                Ok(verdict) => return Ok(verdict),
                Err(Obstacle::BadInput(error)) => return Err(error),
                Err(Obstacle::Limit(LimitReached::Interrupted)) => return Err(LimitReached::Interrupted.into()),
                Err(obstacle) => obstacle,
            };
            why = excuse(&obstacle, &systems, effort);
            let goes_on = matches!(obstacle, Obstacle::NotFound(_)) && !evidence.is_complete();
            // Where logic ends here, algebra gets its one try with all the effort that it can use.
            if effort <= algebra::MAX_EFFORT {
                let effort = if goes_on { effort } else { algebra::MAX_EFFORT };
                match with_share(0.6, || algebra::settle(self, claim, &systems, effort)) {
                    Ok(verdict) => return Ok(verdict),
                    Err(Obstacle::Limit(LimitReached::Interrupted)) => return Err(LimitReached::Interrupted.into()),
                    Err(obstacle) if !goes_on => why += &format!("; nor by algebra: {obstacle}"),
                    Err(_) => {}
                }
            }
            if !goes_on {
                break;
            }
            if let Some(refuted) = with_share(0.1, || evidence.search(self, claim, effort as u64 * CASES_A_TERM))? {
                return Ok(refuted);
            }
        }
        let cases = LAST_CASES.min((self.options.time.as_secs_f64() * CASES_A_SECOND) as u64);
        let refuted = with_share(0.9, || evidence.search(self, claim, cases.max(FIRST_CASES)))?;
        Ok(refuted.unwrap_or_else(|| evidence.verdict(claim, &why)))
    }

    fn by_logic(
        &'a self,
        claim: &Claim,
        simple: &Claim,
        systems: &[System],
        effort: usize,
    ) -> Result<Verdict, Obstacle> {
        self.in_some_system(systems, effort, &|attempt| {
            let mut proof = attempt.proof("the.claim");
            let system = attempt.system.name();
            match proof.claim("The claim, with every call inside its domain.", simple) {
                Ok(()) => {
                    let certificate = Certificate::of_lemma(&proof.finish(format!("Decided the claim: {claim}.")));
                    Ok(Verdict::proved(format!("by first-order logic in {system}"), certificate.steps(), certificate))
                }
                Err(Obstacle::Fails { sentence, at }) if at.len() < claim.variables.len() => {
                    let sentence = sentence.trim_end_matches('.').to_lowercase();
                    Ok(Verdict::refuted(
                        Vec::new(),
                        format!("by first-order logic in {system}, it is false that {sentence}"),
                    ))
                }
                Err(Obstacle::Fails { at, .. }) => self.refutation(attempt, claim, simple, at),
                Err(other) => Err(other),
            }
        })
    }

    /// The claim is not true at these values. Either it is false there, or it has no truth value.
    fn refutation(
        &'a self,
        attempt: &Attempt,
        claim: &Claim,
        simple: &Claim,
        at: Vec<IBig>,
    ) -> Result<Verdict, Obstacle> {
        let values: Vec<(String, IBig)> =
            claim.variables.iter().map(|variable| variable.name.clone()).zip(at).collect();
        let checked = self.recheck(claim, &values)?;
        let mut proof = attempt.proof("the.claim");
        proof.counterexample(simple, &values).map_err(|obstacle| match obstacle {
            Obstacle::Fails { .. } => Obstacle::BadInput(ProveError::undefined(&values)),
            other => other,
        })?;
        let certificate =
            Certificate::of_lemma(&proof.finish(format!("Found the least counterexample to the claim: {claim}.")));
        let reason = format!("found by first-order logic in {}{checked}", attempt.system.name());
        Ok(Verdict { steps: certificate.steps(), certificate, ..Verdict::refuted(values, reason) })
    }
}
