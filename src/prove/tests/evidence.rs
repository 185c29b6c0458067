//! When evaluation alone is a proof, and what a refutation shows.

use super::{Options, Status, settled};
use crate::notation::{Claim, Definitions, NoOutside};
use crate::prove::error::Obstacle;
use crate::prove::refute::Evidence;
use crate::prove::search::Workshop;
use crate::prove::theory::Theory;

fn with_claim<T>(text: &str, work: impl for<'a> FnOnce(&'a Workshop<'a>, &Claim) -> T) -> T {
    let definitions = Definitions::parse("w(n) = n mod 5").unwrap();
    let claim = Claim::parse(text, &definitions).unwrap();
    let (theory, options) = (Theory::new(&definitions, &claim.sequences(), &NoOutside).unwrap(), Options::default());
    work(&Workshop::new(&theory, &options).unwrap(), &claim)
}

#[test]
fn evaluation_proves_a_claim_only_by_trying_every_case_for_certain() {
    for (text, expected) in [
        ("n < 61 for 11 <= n <= 60", Status::Proved),
        ("n < 60 for 11 <= n <= 60", Status::Refuted),
        ("n < 0 for -60 <= n <= -11", Status::Proved),
        ("n < 0 for -40 <= n <= 0", Status::Refuted),
        ("n < 61 for 11 <= n <= 61", Status::Guessed),
        ("n < 99 for n >= 0, w(n) <= 3", Status::Guessed),
        ("n < 99", Status::Guessed),
        ("values(w(n)) = {0, 1, 2, 3, 4, 5} for n <= 9", Status::Guessed),
        ("7 not in w", Status::Guessed),
        ("7 in w", Status::Unknown),
        ("n < 0 for n <= 9, w(n) > 7", Status::Unknown),
        ("n < 5 or 2^(10^10) < 0 for n <= 9", Status::Guessed),
        ("log_2(3) > 1", Status::Unknown),
    ] {
        let verdict = with_claim(text, |shop, claim| {
            let mut evidence = Evidence::default();
            let refuted = evidence.search(shop, claim, 50).unwrap();
            assert!(expected != Status::Proved || evidence.is_complete());
            refuted.unwrap_or_else(|| evidence.verdict(claim, "no other way"))
        });
        assert_eq!(verdict.status, expected, "{text}: {verdict}");
    }
}

#[test]
fn a_counterexample_that_evaluation_denies_is_a_fault() {
    let recheck = |text| with_claim(text, |shop, claim| shop.recheck(claim, &[("n".into(), 3.into())]));
    assert!(matches!(recheck("w(n) = 3"), Err(Obstacle::Unsupported(reason)) if reason.contains("disagree")));
    assert_eq!(recheck("n > 0 and w(n) = 4").unwrap(), "; w(n) = 4 fails, as w(n) is 3, by direct evaluation");
    assert!(recheck("n*phi < 4").unwrap().contains("n*phi is (3 + 3*sqrt(5))/2 (about 4.8541)"));
    assert!(!recheck("n + 4 not in w").unwrap().contains("direct"));
}

#[test]
fn each_variable_begins_where_its_own_terms_do() {
    let lets = "a(n) = n for n >= 3; b(n) = n for n >= 1";
    let verdict = settled("a(n) + b(m) + k > 3", lets, &Options::default()).unwrap();
    assert!(verdict.reason.ends_with("(for n >= 3 and m >= 1, where its terms begin)"), "{verdict}");
}

#[test]
fn a_refutation_by_logic_has_a_certificate_or_names_its_sentence() {
    let far = settled("n != 10^9 for n >= -3", "", &Options::default()).unwrap();
    assert!(!far.certificate.is_empty() && !far.steps.is_empty());
    let missing = settled("values(n mod 2) = {0, 1, 2}", "", &Options::default()).unwrap();
    assert!(missing.reason.ends_with("it is false that the value 2 occurs"), "{missing}");
}
