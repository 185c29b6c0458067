//! `pinyon mine`. It reads no conjecture file, so whatever it prints it has found.

use crate::harness::{Sandbox, pinyon};

/// Asserts that the findings about each sequence hold these claims, proved.
fn finds(expected: &[(&str, &str)]) {
    let mut arguments = vec!["mine", "--json", "--timeout", "600"];
    arguments.extend(expected.iter().map(|(sequence, _)| sequence));
    arguments.dedup();
    let document = pinyon(&arguments).json();
    for (sequence, claim) in expected {
        let findings = document["conjectures"].as_array().unwrap().iter();
        let mut proved = findings.filter(|it| it["sequence"] == *sequence && it["status"] == "proved");
        assert!(proved.any(|it| it["claim"].as_str().unwrap().starts_with(claim)), "{claim} in {document:#}");
    }
}

#[test]
fn results_about_base_phi_are_rediscovered() {
    finds(&[
        ("A214971", "A214971(n) = floor((n - 1)*phi) + 2*n - 1 for n >= 1"),
        ("A054770", "A054770(n) = floor(n*phi) + 2*n - 1 for n >= 1"),
        ("phi_digit_minus_1", "phi_digit_minus_1(n) = 1 iff n in A342089 for n >= 0"),
        ("A362692", "A362692(n + 1) - A362692(n) = 1 iff exists k >= 0: n = L("),
        ("phi_right_digit_sum", "values(phi_right_digit_sum(n + 1) - phi_right_digit_sum(n)) = {-1, 0, 1}"),
        ("A289749", "A289749(F(k)) = F(k) for k >= 1"),
        ("A289749", "A289749(L(k)) = "),
        ("A055778", "A055778(n) >= A007895(n) for n >= 0"),
    ]);
}

#[test]
fn saved_findings_are_proved_again_and_not_saved_twice() {
    let sandbox = Sandbox::new();
    let arguments = ["mine", "a(0) = 0; a(n) = n - a(a(n-1))", "--limit", "2", "--save", "found", "--timeout", "600"];
    let first = sandbox.run(&arguments);
    assert_eq!(first.stdout, sandbox.run(&arguments).stdout);
    let files: Vec<_> = sandbox.path("found").read_dir().unwrap().map(|file| file.unwrap().path()).collect();
    assert_eq!(files.len(), first.stdout.matches("saved as").count());
    assert!(!files.is_empty(), "{first:?}");
    for file in files {
        assert_eq!(sandbox.run(&["prove", file.to_str().unwrap()]).status, 0, "{file:?}");
    }
}

#[test]
fn bare_terms_are_refused() {
    let outcome = pinyon(&["mine", "1, 3, 4, 6, 8"]);
    assert!(outcome.status == 2 && outcome.stderr.contains("pinyon match"), "{outcome:?}");
}
