//! Every verdict here is compared with direct evaluation, which shares no code with the proofs.

mod cases;
mod checker;
mod evidence;
mod logic;
mod random;

use dashu::integer::IBig;

use super::{Established, Options, ProveError, Status, Verdict, establish, settle};
use crate::notation::{Claim, Definitions, Evaluator, NoOutside};
use crate::numeration::System;

const COMPARED_TERMS: usize = 400;
const COMPARED_CASES: u64 = 1500;

fn in_system(name: &str, shared: &Options) -> Options {
    Options { system: Some(System::named(name).unwrap()), ..shared.clone() }
}

/// Establishes the main sequence. If there is an automaton, its terms are those of the definition.
fn established(text: &str, options: &Options) -> Result<Established, ProveError> {
    let definitions = Definitions::parse(text).unwrap_or_else(|error| panic!("{text}: {error}"));
    let name = &definitions.main().unwrap().name;
    let established = establish(&definitions, name, &NoOutside, options)?;
    if let Some(sequence) = &established.sequence {
        let terms = Evaluator::new(&definitions, &NoOutside).terms(name, COMPARED_TERMS).unwrap();
        assert_eq!(sequence.first_terms(COMPARED_TERMS).unwrap(), terms, "{text}");
    }
    Ok(established)
}

/// Settles a claim. If it is proved, a search finds nothing against it; if refuted, a search finds the same.
fn settled(claim_text: &str, lets: &str, options: &Options) -> Result<Verdict, ProveError> {
    let definitions = Definitions::parse(lets).unwrap_or_else(|error| panic!("{lets}: {error}"));
    let claim = Claim::parse(claim_text, &definitions).unwrap_or_else(|error| panic!("{claim_text}: {error}"));
    let verdict = settle(&claim, &definitions, &NoOutside, options)?;
    let found = verdict.counterexample.as_ref().map(|counterexample| &counterexample.0);
    let is_near = found.is_none_or(|values| values.iter().all(|(_, value)| *value < IBig::from(COMPARED_CASES)));
    let search = Evaluator::new(&definitions, &NoOutside).search(&claim, COMPARED_CASES).unwrap();
    if search.certain && (verdict.status == Status::Proved || found.is_some()) {
        assert_eq!(search.counterexample.as_ref(), found.filter(|_| is_near), "{claim_text} with {lets}");
    }
    Ok(verdict)
}
