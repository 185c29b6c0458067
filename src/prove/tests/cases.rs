//! Worked problems.

use std::sync::Arc;

use dashu::integer::IBig;

use super::{Options, ProveError, Status, established, in_system, settled};
use crate::notation::{Claim, Definitions, NoOutside, OutsideError, Resolver, Terms};
use crate::prove::{Known, Library, establish, guess_terms, settle};

const HOFSTADTER: &str = "a(0) = 0; a(n) = n - a(a(n-1))";

#[test]
fn each_kind_of_definition_is_proved_in_the_system_that_suits_it() {
    let options = Options::default();
    for (text, class, system) in [
        (HOFSTADTER, "synchronized", "msd_fib"),
        ("a(0) = 1; m(0) = 0; m(n) = n - a(m(n-1)); a(n) = n - m(a(n-1))", "synchronized", "msd_fib"),
        ("a(0) = 0; a(n) = n - a(a(a(n-1)))", "synchronized", "msd_nara"),
        ("a(1) = 1; a(n) = ceil((n - a(a(n-1)))/2)", "synchronized", "msd_pell"),
        ("a(0) = 1; a(2*n) = a(n); a(4*n+1) = a(n); a(4*n+3) = -a(2*n+1)", "automatic", "msd_2"),
        ("a(n) = floor(n*(3+sqrt(13))/2)", "synchronized", "msd_ost_per_3"),
        ("a(n) = floor(n*sqrt(7))", "synchronized", "msd_ost_2_per_1_4_1_1"),
        ("a(0) = 0; a(n) = n - a(a(a(a(n-1))))", "synchronized", "msd_rec_1_0_0_1_from_1_2_3_4"),
        ("a(n) = floor(n*phi) - 2*n", "regular", "msd_fib"),
        ("a = fixed_point(0->012, 1->02, 2->1)", "automatic", "msd_2"),
        ("t = fixed_point(0->01, 1->02, 2->0, offset=1); a = positions(t, 0)", "synchronized", "msd_trib"),
        ("f = fixed_point(0->01, 1->0); a = partial_sums(f)", "synchronized", "msd_fib"),
        ("b(-2) = 0; b(n) = b(n-1) + 2; a(n) = b(n-2)", "synchronized", "msd_2"),
    ] {
        let found = established(text, &options).unwrap();
        assert_eq!(found.verdict.status, Status::Proved, "{text}: {}", found.verdict);
        let sequence = found.sequence.unwrap();
        assert_eq!((sequence.class(), sequence.system().name()), (class, system), "{text}");
    }
}

#[test]
fn a_guess_that_fails_late_is_mended() {
    let text = "a(0) = 0; a(n) = if n = 20000 then 7 else 1 - a(n-1)";
    let sequence = established(text, &in_system("2", &Options::default())).unwrap().sequence.unwrap();
    assert_eq!([19999, 20000, 20001].map(|n| sequence.term(&n.into()).unwrap()), [1, 7, -6].map(IBig::from));
}

#[test]
fn a_guess_that_is_known_to_fail_is_not_offered() {
    let text = "a(0) = 0; a(n) = if n = 10^12 then 7 else a(n-1)";
    let definitions = Definitions::parse(text).unwrap();
    let found = establish(&definitions, "a", &NoOutside, &in_system("2", &Options::default())).unwrap();
    assert_eq!(found.verdict.status, Status::Unknown, "{}", found.verdict);
}

#[test]
fn bare_terms_are_only_ever_guessed() {
    let terms: Vec<IBig> = (0..200u32).map(|n| (n.count_ones() % 2).into()).collect();
    let found = guess_terms(0, &terms, &Options::default()).unwrap();
    assert_eq!(found.verdict.status, Status::Guessed);
    assert!(found.evidence.unwrap().held_back >= 50);
}

#[test]
fn a_call_outside_a_domain_never_makes_a_claim_true() {
    let options = Options::default();
    for claim in [
        "a(100000 - n) >= 0 for n >= 0",
        "not a(100000 - n) < 0 for n >= 0",
        "a(100000 - n) < 0 implies n < 0 for n >= 0",
        "n < 5000 or a(n/2) >= 0 for n >= 0",
        "n < 5000 or 1/(a(n) mod 2) > 0 for n >= 0",
    ] {
        let definitions = Definitions::parse(HOFSTADTER).unwrap();
        let outcome = settle(&Claim::parse(claim, &definitions).unwrap(), &definitions, &NoOutside, &options);
        assert!(matches!(outcome, Err(ProveError::Other(_) | ProveError::Undefined(_))), "{claim}: {outcome:?}");
    }
    let guarded = settled("n > 100000 or a(100000 - n) >= 0 for n >= 0", HOFSTADTER, &options).unwrap();
    assert_eq!(guarded.status, Status::Proved);
}

#[test]
fn a_claim_without_bounds_says_where_it_begins() {
    let verdict = settled("a(n-1) < a(n)", "a(n) = floor(n*phi) for n >= 1", &Options::default()).unwrap();
    assert_eq!(verdict.status, Status::Proved);
    assert!(verdict.reason.contains("n >= 2"), "{verdict}");
}

#[test]
fn a_far_counterexample_is_the_least_and_is_checked_again() {
    let options = Options::default();
    let verdict = settled("n < 10^20 or a(n) != a(n+1) for n >= 0", HOFSTADTER, &options).unwrap();
    let at = verdict.counterexample.as_ref().unwrap().first().unwrap().clone();
    let term = |n: IBig| crate::notation::parse_integer(&format!("floor(({n} + 1)/phi)")).unwrap();
    let least = (0..3).map(|step| IBig::from(10).pow(20) + step).find(|n: &IBig| term(n.clone()) == term(n + 1));
    assert_eq!(Some(at), least);
    assert!(verdict.reason.contains("terms from the proved automata"), "{verdict}");
}

#[test]
fn claims_may_have_quantifiers_several_variables_and_value_sets() {
    let options = Options::default();
    let lets = "a(n) = floor(n*phi) for n >= 1; b(n) = a(n) + n for n >= 1; t = fixed_point(0->01, 1->10)";
    for (claim, status) in [
        ("n in a iff not n in b for n >= 1", Status::Proved),
        ("0 <= a(m+n) - a(m) - a(n) <= 1 for m >= 1 and n >= 1", Status::Proved),
        ("values(a(n+1) - a(n)) = {1, 2} for n >= 1", Status::Proved),
        ("values(a(n+1) - a(n)) = {1, 2, 3} for n >= 1", Status::Refuted),
        ("exists j <= p: t(n+j) != t(n+j+p) for n >= 0 and p >= 1", Status::Proved),
        ("floor(n*phi) + floor(-n*phi) = -1 for n >= -500", Status::Refuted),
    ] {
        assert_eq!(settled(claim, lets, &options).unwrap().status, status, "{claim}");
    }
}

#[test]
fn what_logic_cannot_decide_is_searched() {
    let options = Options { time: std::time::Duration::from_secs(60), ..Options::default() };
    let two_fields = settled("floor(n*sqrt(2)) + floor(n*phi) != 3032 for n >= 0", "", &options).unwrap();
    assert_eq!(two_fields.counterexample.unwrap().first(), Some(&1000.into()));
    let finite = settled("gcd(n, n + 2) <= 2 for 1 <= n <= 500", "", &options).unwrap();
    assert_eq!(finite.status, Status::Proved, "{finite}");
}

/// `double` calls `base`, which a user may define otherwise.
struct Shelf;

impl Resolver for Shelf {
    fn resolve(&self, name: &str) -> Result<Option<Arc<dyn Terms>>, OutsideError> {
        let Some(Known::Defined(definitions)) = self.known(name)? else { return Ok(None) };
        Ok(establish(&definitions, "a", self, &Options::default())?.sequence.map(|it| it as Arc<dyn Terms>))
    }
}

impl Library for Shelf {
    fn known(&self, name: &str) -> Result<Option<Known>, OutsideError> {
        let text =
            [("base", "a(n) = n"), ("double", "h(n) = base(n); a(n) = 2*h(n)")].into_iter().find(|it| it.0 == name);
        Ok(text.map(|(_, text)| Known::Defined(Arc::new(Definitions::parse(text).unwrap()))))
    }
}

#[test]
fn names_in_the_library_and_in_the_cache_keep_their_own_meanings() {
    let options = Options::default();
    for (claim, lets, status) in [
        ("double(n) = 2*n and base(n) = 7 and h(n) = 1", "base(n) = 7; h(n) = 1", Status::Proved),
        ("a(n) < 2*n + 9000", "r = 2; a(n) = r*n", Status::Proved),
        ("a(n) < 2*n + 9000", "r = 3; a(n) = r*n", Status::Refuted),
    ] {
        let definitions = Definitions::parse(lets).unwrap();
        let verdict = settle(&Claim::parse(claim, &definitions).unwrap(), &definitions, &Shelf, &options).unwrap();
        assert_eq!(verdict.status, status, "{claim} with {lets}: {verdict}");
    }
}
