//! The checker alone, given automata that are wrong.

use std::sync::Arc;

use dashu::integer::IBig;

use super::{Options, established};
use crate::automata::Acceptor;
use crate::notation::{Claim, Condition, Definitions, Expr, Form, Morphism, Rules};
use crate::numeration::System;
use crate::prove::error::Obstacle;
use crate::prove::translate::Vocabulary;
use crate::prove::verify::{Candidate, Lemma, Placement, Proof, Proved, Slope, Supplier, set_name, start_name};
use crate::sequence;
use crate::walnut::Session;

/// Supplies no sequence, and at most one set.
struct Only(Option<Arc<Lemma>>);

impl Supplier for Only {
    fn graph(&self, sequence: &str) -> Result<Proved, Obstacle> {
        panic!("{sequence} should not be needed")
    }

    fn members(&self, sequence: &str) -> Result<Option<(Arc<Lemma>, String)>, Obstacle> {
        Ok(self.0.clone().map(|lemma| (lemma, set_name(sequence))))
    }

    fn beatty(&self, _: &Slope) -> Result<Arc<Lemma>, Obstacle> {
        panic!("no floor should be needed")
    }
}

fn pairs(formula: &str) -> Acceptor {
    Session::new().evaluate(formula).unwrap().relation.acceptor
}

fn binary_proof(supplier: &Only) -> Proof<'_> {
    Proof::new("a", &System::named("2").unwrap(), supplier)
}

/// A proof in which the set `a` is the multiples of 3.
fn multiples_of_3() -> Proof<'static> {
    let mut proof = binary_proof(&Only(None));
    proof.adopt_set("a", &pairs("Ek n=3*k")).unwrap();
    proof
}

fn rules(text: &str, name: &str) -> Rules {
    match &Definitions::parse(text).unwrap().get(name).unwrap().form {
        Form::Rules(rules) => rules.clone(),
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
    let (mut proof, rules) = (binary_proof(&Only(None)), rules(recurrence, "a"));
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
        failure(Proof::new("floor", &system, &Only(None)).floor_function(&slope, guess)).is_none()
    };
    assert!(passes("a(n) = floor(n/phi)"));
    for wrong in ["floor(8*n/13)", "ceil(n/phi)", "floor((n+1)/phi)", "floor(n/phi) + (if n = 10^9 then 1 else 0)"] {
        assert!(!passes(&format!("a(n) = {wrong}")), "{wrong}");
    }
}

/// The sentence that guesses in base 2 fail, or nothing if they pass.
fn objection(
    supplier: &Only,
    guesses: &[(&str, &str)],
    verify: impl FnOnce(&mut Proof) -> Result<(), Obstacle>,
) -> String {
    let mut proof = binary_proof(supplier);
    for (name, guess) in guesses {
        proof.assume(name, Placement::default(), &Candidate::Pairs(pairs(guess))).unwrap();
    }
    match verify(&mut proof) {
        Ok(()) => String::new(),
        Err(Obstacle::Fails { sentence, .. }) => sentence,
        Err(other) => panic!("{other}"),
    }
}

#[test]
fn a_fixed_point_must_begin_right_and_spell_each_block() {
    let thue_morse = Morphism { rules: vec![(0, vec![0, 1]), (1, vec![1, 0])] };
    let judge = |guess| objection(&Only(None), &[("a", guess)], |proof| proof.fixed_point("a", &thue_morse, 0));
    assert_eq!(judge("T[n]=v"), "");
    assert!(judge("v<2 & T[n]!=v").starts_with("The word begins"));
    assert!(judge("(n<999 & T[n]=v) | (n>=999 & v=2)").starts_with("Every letter has an image"));
    assert!(judge("(n<999 & T[n]=v) | (n>=999 & v=0)").starts_with("Each block spells"));
}

#[test]
fn blocks_of_unequal_length_must_follow_each_other_from_the_first_index() {
    let morphism = Morphism { rules: vec![(0, vec![0, 1, 1]), (1, vec![1])] };
    let judge = |starts| {
        let guesses = [("a", "(n=0 & v=0) | (n>0 & v=1)"), (&start_name("a"), starts)];
        objection(&Only(None), &guesses, |proof| proof.fixed_point("a", &morphism, 0))
    };
    assert_eq!(judge("(n=0 & v=0) | (n>0 & v=n+2)"), "");
    assert!(judge("(n=0 & v=1) | (n>0 & v=n+3)").starts_with("The first block starts"));
    assert!(judge("(n=0 & v=0) | (n>0 & v=n+3)").starts_with("Each block is as long"));
}

#[test]
fn a_list_of_a_set_must_rise_and_hold_exactly_its_members() {
    let supplier = Only(Some(multiples_of_3().finish(String::new())));
    let judge = |guess| objection(&supplier, &[("a", guess)], |proof| proof.enumeration("a", 0));
    assert_eq!(judge("v=3*n"), "");
    assert!(judge("v=3*(n/2)").starts_with("The values rise"));
    assert!(judge("v=n").starts_with("Each value is a member"));
    assert!(judge("v=3*n+3").starts_with("Each member is a value"));
}

#[test]
fn mutual_recurrences_call_only_earlier_ones_at_the_same_index() {
    let passes = |first: &str, second: &str| {
        let text = format!("{first}; {second}");
        let ranked = [("a", &rules(&text, "a")), ("b", &rules(&text, "b"))];
        objection(&Only(None), &[("a", "v=n"), ("b", "v=n")], |proof| proof.recurrences(&ranked)).is_empty()
    };
    assert!(passes("a(0) = 0; a(n) = b(n-1) + 1", "b(0) = 0; b(n) = a(n)"));
    assert!(!passes("a(0) = 0; a(n) = b(n)", "b(0) = 0; b(n) = a(n)"));
    assert!(!passes("a(0) = 0; a(n) = b(n-1) + 1", "b(0) = 0; b(n) = 2*b(n) - a(n)"));
}

#[test]
fn a_name_keeps_one_meaning_within_a_proof() {
    let set = multiples_of_3();
    assert!(matches!(set.clone().adopt_set("a", &pairs("n=1")), Err(Obstacle::Unsupported(_))));
    let supplier = Only(Some(set.finish(String::new())));
    let imports_beside = |members| {
        let mut proof = binary_proof(&supplier);
        proof.adopt_set("a", &pairs(members)).unwrap();
        proof.members("a").is_ok()
    };
    assert!(imports_beside("Ek n=3*k") && !imports_beside("Ek n=2*k"));

    // A sequence under proof may not lean on what is known of it from outside.
    let mut proof = binary_proof(&supplier);
    assert_eq!(proof.members("a").unwrap(), Some(set_name("a")));
    proof.assume("a", Placement::default(), &Candidate::Pairs(pairs("v=n"))).unwrap();
    assert_eq!(proof.members("a").unwrap(), None);
}

#[test]
fn names_are_spelled_as_walnut_and_any_file_system_can_take_them() {
    let spellings = [
        ("A000201", "a000201"),
        ("Ab", "big_ab"),
        ("E123456A", "big_e123456big_a"),
        ("a_1.start", "a_1_start"),
        ("1", "u31"),
        (".", "u2e"),
    ];
    for (name, spelled) in spellings {
        assert_eq!(set_name(name), format!("{spelled}_set"));
    }
    assert_ne!(start_name("a"), start_name("b"));
    assert_ne!(Slope::of_field(2).unwrap().name(), Slope::of_field(5).unwrap().name());
}

#[test]
fn a_claim_fails_at_its_least_case_and_only_a_false_case_refutes_it() {
    let claim = Claim::parse("n + 3 != 0 for n >= -5", &Definitions::parse("").unwrap()).unwrap();
    let proof = || binary_proof(&Only(None));
    assert_eq!(failure(proof().claim("", &claim)), Some((-3).into()));
    let refutes = |n: i64| failure(proof().counterexample(&claim, &[("n".into(), n.into())])).is_none();
    assert!(refutes(-3) && !refutes(3));
}

#[test]
fn the_script_states_each_guess_and_each_sentence() {
    let lemma = |placement| {
        let mut proof = binary_proof(&Only(None));
        proof.assume("a", placement, &Candidate::Pairs(pairs("v=n"))).unwrap();
        proof.finish("Done.".into())
    };
    let (plain, placed) = (lemma(Placement::default()), lemma(Placement { offset: -1, slope: 2, shift: 3 }));
    assert_eq!(plain.summary, "Done.");
    assert!(plain.script.contains("says v = a(n).") && placed.script.contains("says v = a(n-1) + 2*n + 3."));
    let commands: Vec<_> = plain.script.lines().filter_map(|line| Some(line.split_once(" \"")?.0)).collect();
    assert_eq!(commands, ["def a", "eval a_check1", "eval a_check2"]);
}

#[test]
fn given_values_and_earlier_rules_take_precedence() {
    let cases = [
        ("a(0) = 7; a(n+1) = n", "(n=0 & v=7) | v+1=n", "(n=0 & v=7) | (n>0 & v=n+1)", 1),
        ("a(0) = 5; a(n+2) = 5 for n >= 1; a(n) = 7", "(v=7 & n>0 & n<3) | (v=5 & (n=0 | n>2))", "n>=0 & v=5", 1),
        ("a(0) = 0; a(3) = 9; a(n) = n", "(n=3 & v=9) | (n!=3 & v=n)", "v=n", 3),
        ("a(2*n+1) = 1; a(n) = 0", "v<2 & Ek n=2*k+v", "n>=0 & v=0", 1),
        (
            "a(3*n+1) = 1; a(6*n+4) = 2; a(n) = 0",
            "v<2 & (v=1 <=> (Ek n=3*k+1))",
            "(n=4 & v=2) | (n!=4 & v<2 & (v=1 <=> (Ek n=3*k+1)))",
            4,
        ),
    ];
    for (recurrence, right, wrong, at) in cases {
        assert_eq!((check(recurrence, right), check(recurrence, wrong)), (None, Some(at.into())), "{recurrence}");
    }
}

#[test]
fn partial_sums_must_start_right_and_add_each_term() {
    let passes = |guess| {
        objection(&Only(None), &[("s", "n>=0 & v=2"), ("a", guess)], |proof| proof.partial_sums("a", "s", 0)).is_empty()
    };
    assert!(passes("v=2*n+2"));
    assert!(!passes("v=2*n") && !passes("(n<999 & v=2*n+2) | (n>=999 & v=2*n+3)"));
}

#[test]
fn a_rule_may_not_ask_about_all_the_terms_that_it_defines() {
    // The parser never writes this: it limits `in` to the earlier terms.
    let occurs = Expr::indicator(Condition::Member(Expr::integer(1), "a".into()));
    let mut proof = binary_proof(&Only(None));
    proof.assume("a", Placement::default(), &Candidate::Pairs(pairs("n>=0 & v=1"))).unwrap();
    assert!(matches!(proof.recurrences(&[("a", &Rules::formula("n", 0, occurs))]), Err(Obstacle::Unsupported(_))));
}

#[test]
fn a_field_with_a_long_period_has_no_floor_function() {
    assert_eq!(Slope::of_field(13).unwrap().period, [3]);
    assert_eq!(Slope::of_field(151).unwrap().period.len(), 20);
    assert!(matches!(Slope::of_field(211), Err(Obstacle::Unsupported(_))));
}
