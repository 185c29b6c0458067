//! The notation, as a user writes it on the command line.

use crate::harness::pinyon;

#[test]
fn pasted_symbols_mean_what_they_show() {
    let outcome =
        pinyon(&["prove", "a(n) ≤ ⌊nφ⌋\u{a0}−\u{a0}n + 1 for n ≥ 0", "--let", "a(0) = 0\r\na(n) = n − a(a(n−1))"]);
    assert_eq!(outcome.status, 0, "{outcome:?}");
}

#[test]
fn a_syntax_error_points_at_its_place() {
    let outcome = pinyon(&["guess", "a(0) = 0; a(n) = n - * a(n-1)"]);
    assert_eq!(outcome.status, 2);
    let caret = format!("    a(0) = 0; a(n) = n - * a(n-1)\n    {:>22}", '^');
    assert!(outcome.stderr.contains("definition:1:22") && outcome.stderr.contains(&caret), "{outcome:?}");
}

#[test]
fn a_greedy_definition_gives_terms_far_out() {
    let greedy = "a(0) = 0; a(1) = 2; a(n) = least k > a(n-1) such that for all i < n: a(i) = n implies k = 3*i";
    // As a(a(n)) = 3*n, the sequence maps 3^k to 2*3^k.
    let outcome = pinyon(&["term", greedy, "3^40"]);
    assert_eq!(outcome.stdout.trim(), (2 * 3u128.pow(40)).to_string(), "{outcome:?}");
}

#[test]
fn a_claim_about_a_count_is_proved_and_a_changed_one_refuted() {
    let count = "a(n) = count(k : floor(k*sqrt(2)) - k = n)";
    assert_eq!(pinyon(&["prove", "values(a(n)) = {2, 3}", "--let", count]).status, 0);
    let changed = pinyon(&["prove", "a(n) + a(n+1) = 5", "--let", count, "--json"]);
    assert_eq!((changed.status, &changed.json()["counterexample"]["n"]), (1, &"5".into()));
}
