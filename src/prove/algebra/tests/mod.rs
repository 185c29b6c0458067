//! Algebra alone, with no search before it, against direct evaluation.

mod values;

use dashu::integer::IBig;

use super::*;
use crate::notation::{Definitions, Evaluator, ExprKind, NoOutside};
use crate::prove::theory::Theory;
use crate::prove::{Options, Status};

const STERN: &str = "a(0) = 0; a(1) = 1; a(2*n) = a(n); a(2*n+1) = a(n) + a(n+1)";

/// The verdict of algebra, which must agree with the first `cases` cases.
fn settled(text: &str, lets: &str, cases: u64) -> Option<Verdict> {
    let definitions = Definitions::parse(lets).unwrap();
    let claim = Claim::parse(text, &definitions).unwrap_or_else(|error| panic!("{text}: {error}"));
    let (theory, options) = (Theory::new(&definitions, &claim.sequences(), &NoOutside).unwrap(), Options::default());
    let shop = Workshop::new(&theory, &options).unwrap();
    let verdict = settle(&shop, &claim, &[System::named("msd_2").unwrap()], 1 << 11).ok()?;
    if cases > 0 {
        let found = verdict.counterexample.clone().map(|counterexample| counterexample.0);
        let near = found.filter(|values| values[0].1 < claim.variables[0].start() + IBig::from(cases));
        let search = Evaluator::new(&definitions, &NoOutside).search(&claim, cases).unwrap();
        assert_eq!(near, search.counterexample, "{text} with {lets}");
    }
    Some(verdict)
}

fn status(text: &str, lets: &str) -> Option<Status> {
    settled(text, lets, 0).map(|verdict| verdict.status)
}

#[test]
fn counted_logarithms_agree_with_direct_evaluation() {
    for rounding in ["floor", "ceil", "round"] {
        for base in ["2", "4", "phi", "(phi^2)", "(phi^3)"] {
            let text = format!("a(n) = {rounding}(log(n)/log({base})) for n >= 1");
            let definitions = Definitions::parse(&text).unwrap();
            let Form::Rules(rules) = &definitions.sequences[0].form else { panic!("{text}") };
            let ExprKind::Call(function, inner) = &rules.rules[0].body.kind else { panic!("{text}") };
            let counted = crate::notation::counted_logarithm(*function, &inner[0]).unwrap();
            // The evaluator cannot finish a search without an end, so the exponents get one.
            let bounded =
                counted.to_string().replace(" log", "").replace("j >= 0", "j = 0..20").replace("j >= 1", "j = 1..20");
            let both = Definitions::parse(&format!("{text}; b(n) = {bounded} for n >= 1")).unwrap();
            let mut evaluator = Evaluator::new(&both, &NoOutside);
            assert_eq!(evaluator.terms("a", 130).unwrap(), evaluator.terms("b", 130).unwrap(), "{text}");
        }
    }
}

#[test]
fn a_logarithm_is_proved_only_where_it_has_a_value() {
    let length = "a(0) = 0; a(n) = a(floor(n/2)) + 1";
    let verdict = |text| settled(text, length, 300).map(|verdict| verdict.status);
    assert_eq!(verdict("a(n) = floor(log_2(n)) + 1 for n >= 1"), Some(Status::Proved));
    assert_eq!(verdict("a(n) = ceil(log_2(n + 1))"), Some(Status::Proved));
    assert_eq!(verdict("a(n) = ceil(log_2(n)) for n >= 3"), Some(Status::Refuted));
    assert_eq!(status("a(n) = floor(log_2(n)) + 1 for n >= 0", length), None);
}

#[test]
fn surds_and_residue_classes_agree_with_direct_evaluation() {
    let pell = "p(0) = 0; p(1) = 1; p(n) = 2*p(n-1) + p(n-2)";
    for (claim, old, new) in [
        ("F(n) = (phi^n - (-phi)^(-n))/sqrt(5)", "F(n)", "F(n) + floor(n/9)"),
        ("L(2*n) = ((3 - sqrt(5))^n + (3 + sqrt(5))^n)/2^n", "/2^n", "/3^n"),
        ("p(n) = -sqrt(2)*((1 - sqrt(2))^n - (1 + sqrt(2))^n)/4", "/4", "/2"),
        ("F(floor(k/2))*L(floor(k/2)) = F(k - k mod 2) for k >= 3", "k mod 2", "k mod 4"),
        ("p(k/3) <= 2^k for k >= 1, k mod 3 = 0", "2^k", "70"),
    ] {
        let status = |claim: &str| settled(claim, pell, 40).map(|verdict| verdict.status);
        assert_eq!(status(claim), Some(Status::Proved), "{claim}");
        assert_eq!(status(&claim.replace(old, new)), Some(Status::Refuted), "{claim} with {new}");
    }
    assert_eq!(status("2*phi^n = L(n)", ""), None);
}

#[test]
fn random_claims_on_regular_sequences_agree_with_direct_evaluation() {
    let mut random = fastrand::Rng::with_seed(17);
    let mut decided = 0;
    for _ in 0..24 {
        let [even, odd, last, bound] = [(); 4].map(|()| random.i32(-2..4));
        let lets =
            format!("a(0) = 0; a(2*n) = a(n) + ({even}); a(4*n+1) = a(n) + ({odd}); a(4*n+3) = a(2*n+1) + ({last})");
        let left =
            ["a(n)", "a(n+1) - a(n)", "a(3*n) - a(n)", "a(n) mod 3", "a(floor(n/2)) + (-1)^n"][random.usize(..5)];
        let comparison = ["<=", "<", ">=", ">", "!="][random.usize(..5)];
        let text = format!("{left} {comparison} {} for n >= {}", 2 * bound, random.u8(..9));
        decided += usize::from(settled(&text, &lets, 600).is_some());
    }
    assert!(decided >= 18, "{decided}");
}

#[test]
fn random_claims_on_recurrent_sequences_agree_with_direct_evaluation() {
    let mut random = fastrand::Rng::with_seed(19);
    let sides = [
        "F(k)",
        "L(k+1) mod 4",
        "k^2",
        "(-1)^k*F(2*k)",
        "2^k",
        "sum(F(j), j = 2..k+1)",
        "floor(F(k)/3)",
        "digit_sum(3*2^k - 1, 2)",
    ];
    for _ in 0..24 {
        let [left, right] = [(); 2].map(|()| sides[random.usize(..sides.len())]);
        let comparison = ["<=", "<", "=", "!="][random.usize(..4)];
        let text = format!(
            "{left} {comparison} {}*({right}) + {} for k >= {}",
            random.u8(1..40),
            random.u8(..40),
            random.u8(..4)
        );
        assert!(settled(&text, "", 60).is_some(), "{text}");
    }
}

#[test]
fn a_wrong_guess_is_not_proved() {
    // The first terms are those of n, and the guesser sees no others.
    let lets = "a(0) = 0; a(1000000) = 5; a(2*n) = 2*a(n); a(2*n+1) = 2*a(n) + 1";
    assert_ne!(status("a(n) = n", lets), Some(Status::Proved));
    assert_ne!(status("a(k) = F(k)", "a(0) = 0; a(1) = 1; a(500) = 3; a(n) = a(n-1) + a(n-2)"), Some(Status::Proved));
}

#[test]
fn a_call_outside_the_domain_proves_nothing() {
    assert_eq!(status("a(n-1) = a(n-1) for n >= 0", STERN), None);
    assert_eq!(status("a(2^k-2) = a(2^k-2) for k >= 0", STERN), None);
    assert_eq!(status("a(n/2) = a(n) for n >= 0", STERN), None);
    assert_eq!(status("n mod 2 = 0 implies a(n/2) = a(n) for n >= 0", STERN), Some(Status::Proved));
}

#[test]
fn recurrences_with_constant_coefficients_are_solved() {
    let pell = "p(0) = 0; p(1) = 1; p(n) = 2*p(n-1) + p(n-2)";
    assert_eq!(status("p(k+1)*p(k-1) - p(k)^2 = (-1)^k for k >= 1", pell), Some(Status::Proved));
    assert_eq!(status("recurrence(p(2*k)) = x^2 - 6*x + 1", pell), Some(Status::Proved));
    assert_eq!(status("recurrence(p(2*k)) = (x^2 - 6*x + 1)*(x - 1)", pell), Some(Status::Refuted));
}

#[test]
fn limits_are_claimed_only_where_they_exist() {
    assert_eq!(status("frequency(a(n) mod 2 = 0, n) = 1/3", STERN), Some(Status::Proved));
    assert_eq!(status("growth(sum(a(n), n = 2^k..2^(k+1) - 1), k) = 3", STERN), Some(Status::Proved));
    assert_eq!(status("growth(2^k + (-2)^k, k) = 2", ""), None);
    // The numbers with an even number of binary digits have no density.
    assert_eq!(status("frequency(a(n) = 0, n) >= 0", "a(0) = 0; a(2*n) = 1 - a(n); a(2*n+1) = 1 - a(n)"), None);
}
