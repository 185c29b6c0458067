//! The checker alone, given automata that are wrong.

use std::sync::Arc;

use dashu::integer::IBig;

use super::{Options, established};
use crate::automata::Acceptor;
use crate::notation::{Definitions, Form, Rules};
use crate::numeration::System;
use crate::prove::error::Obstacle;
use crate::prove::verify::{Candidate, Lemma, Placement, Proof, Proved, Slope, Supplier};
use crate::sequence;
use crate::walnut::Session;

struct Nothing;

impl Supplier for Nothing {
    fn graph(&self, sequence: &str) -> Result<Proved, Obstacle> {
        panic!("{sequence} should not be needed")
    }

    fn members(&self, _: &str) -> Result<Option<(Arc<Lemma>, String)>, Obstacle> {
        Ok(None)
    }

    fn beatty(&self, _: &Slope) -> Result<Arc<Lemma>, Obstacle> {
        panic!("no floor should be needed")
    }
}

fn pairs(formula: &str) -> Acceptor {
    Session::new().evaluate(formula).unwrap().relation.acceptor
}

fn rules(text: &str) -> Rules {
    match Definitions::parse(text).unwrap().sequences.remove(0).form {
        Form::Rules(rules) => rules,
        other => panic!("{other:?}"),
    }
}

fn failure(outcome: Result<(), Obstacle>) -> Option<IBig> {
    match outcome {
        Ok(()) => None,
        Err(Obstacle::Fails { at, .. }) => Some(at.into_iter().next().unwrap_or_default()),
        Err(other) => panic!("{other}"),
    }
}

/// Where a guess in base 2 fails as a solution of the recurrence.
fn check(recurrence: &str, guess: &str) -> Option<IBig> {
    let (system, rules) = (System::named("2").unwrap(), rules(recurrence));
    let mut proof = Proof::new("a", &system, &Nothing);
    let assumed = proof.assume("a", Placement::default(), &Candidate::Pairs(pairs(guess)));
    failure(assumed.and_then(|()| proof.recurrences(&[("a", &rules)])))
}

#[test]
fn a_guess_must_be_a_total_function_that_meets_the_recurrence() {
    let counting = "a(0) = 0; a(n) = a(n-1) + 1";
    assert_eq!(check(counting, "v=n"), None);
    assert_eq!(check(counting, "v=n+1"), Some(0.into()));
    assert_eq!(check(counting, "v=n & n<5000000000"), Some(5_000_000_000i64.into()));
    assert_eq!(check(counting, "v=n | (n=77 & v=3)"), Some(77.into()));
    assert_eq!(check(counting, "(n<900 & v=n) | (n>=900 & v=n+1)"), Some(900.into()));
}

#[test]
fn a_solution_of_a_recurrence_that_is_not_well_founded_proves_nothing() {
    assert_eq!(check("a(0) = 0; a(n) = a(n+1) - 1", "v=n"), Some(1.into()));
    assert_eq!(check("a(0) = 0; a(n) = if n < 100000 then n else a(n)", "v=n"), Some(100_000.into()));
    assert_eq!(check("a(0) = 0; a(2*n) = 2*a(n)", "v=n"), Some(1.into()));
    assert_eq!(check("a(0) = 0; a(n) = a(n-2) + 2", "v=n"), Some(1.into()));
}

#[test]
fn only_the_true_floor_function_passes_euclids_algorithm() {
    let (system, slope) = (System::named("fib").unwrap(), Slope::of_field(5).unwrap());
    let passes = |text: &str| {
        let sequence =
            established(text, &Options { system: Some(system.clone()), ..Options::default() }).unwrap().sequence;
        let sequence::Form::Synchronized(_, guess) = &sequence.unwrap().form else { panic!("{text}") };
        failure(Proof::new("floor", &system, &Nothing).floor_function(&slope, guess)).is_none()
    };
    assert!(passes("a(n) = floor(n/phi)"));
    for wrong in ["floor(8*n/13)", "ceil(n/phi)", "floor((n+1)/phi)", "floor(n/phi) + (if n = 10^9 then 1 else 0)"] {
        assert!(!passes(&format!("a(n) = {wrong}")), "{wrong}");
    }
}
