use super::*;
use crate::notation::samples::SAMPLES;
use crate::notation::{Evaluator, NoOutside};
use crate::prove::{Options, Status, establish};

#[test]
fn rewriting_changes_the_text_and_keeps_the_terms() {
    for text in [
        "a(1) = 1; a(n) = F(j+1) - a(n - F(j)) where F(j) < n <= F(j+1)",
        "a(n) = L(2*j - 3) - F(2*j + 4) where L(2*j + 1) > n",
        "a(n) = [exists j > 1: n = 2*3^(j-1) + 1] + [for all j >= -2: L(3*j) != n]",
        "a(n) = 2^floor(log_2(n)) + 3^(ceil(log(n)/log(3)) + 1) for n >= 1",
        "a(n) = count(k >= 0 : floor(k*sqrt(2)) - k = n)",
        "a(n) = count(n < k < 2*n : floor(k*phi) - 2*n in {0, 1, 2})",
        "b(n) = n mod 3 for n >= 1; a(n) = sum(b(k), k = n+1..2*n) + count(2 < k < n/2 : b(k) = 1)",
        "a(n) = sum(k*n, k = n-1..n+2)",
        "a(n) = digit_sum(3*n, fib) mod 3 + 10*(-1)^digit_sum(n + 1, 3)",
        "a(n) = gcd(n - 7, 12) + 100*gcd(5, 2*n)",
        "a(n) = F(n) mod 7 + 10*(L(2*n + 1) mod 4) + 100*(F(n) mod 1)",
        "a(n) = 2^n mod 24 + 100*(3^(n + 1) mod 7)",
        "b(n) = floor(n*phi) for n >= 2; a = differences(complement(b))",
        "b(n) = floor(n*phi); a = run_lengths(characteristic(b), offset=0)",
    ] {
        let original = Definitions::parse(text).unwrap();
        let rewritten = simplified(&original, &NoOutside);
        assert_ne!(rewritten.get("a"), original.get("a"), "{text}");
        let terms = |definitions| Evaluator::new(definitions, &NoOutside).small_terms("a", 50).unwrap();
        assert_eq!(terms(&rewritten), terms(&original), "{text}");
        assert_eq!(rewritten.offset("a", &NoOutside).unwrap(), original.offset("a", &NoOutside).unwrap());
    }
}

#[test]
fn a_count_has_no_value_beyond_its_guessed_bound() {
    let rewritten =
        simplified(&Definitions::parse("a(n) = count(1000 <= k <= n : k mod 1000 = n mod 1000)").unwrap(), &NoOutside);
    let mut evaluator = Evaluator::new(&rewritten, &NoOutside);
    assert_eq!(evaluator.term("a", &999.into()).unwrap(), 0.into());
    assert!(evaluator.term("a", &1000.into()).is_err());
}

#[test]
fn constructed_sequences_agree_with_direct_evaluation() {
    for text in [
        "f(n) = F(n+2); a = partitions(f, at_most=1)",
        "f(n) = F(n) for n >= 2; a = partitions(f, at_most=2)",
        "p(n) = 2^n; a = partitions(p, at_most=2)",
        "t(0..2) = 1, 2, 4; t(n) = t(n-1) + t(n-2) + t(n-3); a = partitions(t, at_most=1)",
        "a(n) = digit(n, phi, 3)",
        "a(n) = digit(n, 1 + sqrt(2), -2) for n >= 1",
    ] {
        let definitions = Definitions::parse(text).unwrap();
        let (sequence, _) = constructed(&definitions, "a", &NoOutside).unwrap_or_else(|| panic!("{text}"));
        let direct = Evaluator::new(&definitions, &NoOutside).terms("a", 300).unwrap();
        assert_eq!(sequence.first_terms(300).unwrap(), direct, "{text}");
    }
}

#[test]
fn residues_of_digit_sums_are_open_to_logic() {
    for text in ["a(n) = digit_sum(2*n, fib) mod 3", "t(n) = (-1)^digit_sum(n, 2); a = positions(t, 1)"] {
        let definitions = Definitions::parse(text).unwrap();
        let established = establish(&definitions, "a", &NoOutside, &Options::default()).unwrap();
        assert!(established.verdict.reason.contains("by first-order logic"), "{text}: {}", established.verdict);
        let direct = Evaluator::new(&definitions, &NoOutside).terms("a", 300).unwrap();
        assert_eq!(established.sequence.unwrap().first_terms(300).unwrap(), direct, "{text}");
    }
}

#[test]
fn parts_that_only_begin_like_place_values_are_not_taken_for_them() {
    let definitions = Definitions::parse("p(n) = 2^n + floor(n/100); a = partitions(p, at_most=1)").unwrap();
    assert!(constructed(&definitions, "a", &NoOutside).is_none());
}

fn ends_as(ids: &[&str], status: Status, options: &Options) {
    for id in ids {
        let sample = SAMPLES.iter().find(|sample| sample.id == *id).unwrap();
        let definitions = Definitions::parse(sample.text).unwrap();
        let established = establish(&definitions, "a", &NoOutside, options).unwrap();
        assert_eq!(established.verdict.status, status, "{id}: {}", established.verdict);
        let direct = Evaluator::new(&definitions, &NoOutside).terms("a", 500).unwrap();
        assert_eq!(established.sequence.unwrap().first_terms(500).unwrap(), direct, "{id}");
    }
}

#[test]
fn definitions_in_words_are_proved() {
    let greedy = ["A002251", "A075326", "A265389", "A003605", "A079000", "A086377"];
    let others = ["A105774", "A026242", "A214971", "A097509", "A000119", "A005942"];
    ends_as(&[greedy, others].concat(), Status::Proved, &Options::default());
}

#[test]
fn only_a_form_that_shows_its_recurrence_gives_place_values() {
    let is_built = |text: &str| constructed(&Definitions::parse(text).unwrap(), "a", &NoOutside).is_some();
    let parts = |text: &str| is_built(&format!("{text}; a = partitions(p, at_most=1)"));
    for text in ["p(0) = 1; p(n) = 2*p(n-1)", "p(0) = 1; p(n+1) = -(p(n)*(-4))/2", "p(n) = 2^n + 1 - 1"] {
        assert!(parts(text), "{text}");
    }
    // Each of these begins with 64 powers of 2.
    let powers = |count: u32| (0..count).map(|at| format!("p({at}) = 2^{at}; ")).collect::<String>();
    for text in [
        "p(n) = 2^n for n < 100",
        "p(0) = 1; p(100) = 2^100 + 1; p(n) = 2*p(n-1)",
        "q(n) = 2^n + floor(n/100); p(n) = q(n)",
        "p(n) = 2^n*(1 + floor(n/100))",
        "p(n) = (1 + floor(n/100))*2^n",
        &format!("{}p(n) = 3*p(n-1)", powers(64)),
        &format!("{}p(n) = 2*p(n-1) + 0 + 0 + 0", powers(30)),
    ] {
        assert!(!parts(text), "{text}");
    }
    for text in
        ["a(0) = 5; a(n) = digit(n, phi, 0)", "a(n) = digit(n + 1, phi, 0)", "a(n) = digit(n, phi, 0) for n >= -1"]
    {
        assert!(!is_built(text), "{text}");
    }
}
