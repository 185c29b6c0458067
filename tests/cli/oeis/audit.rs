//! `audit`.

use serde_json::Value;

use crate::harness::{Outcome, Sandbox, shared};

/// An entry with the terms floor(n*phi) + n, and with the given name and formulas.
fn entry(name: &str, formulas: &[&str]) -> String {
    let terms: Vec<String> = (1..=40i64).map(|n| ((3 * n + (5 * n * n).isqrt()) / 2).to_string()).collect();
    let formulas: String = formulas.iter().map(|formula| format!("%F A900001 {formula}\n")).collect();
    format!("%S A900001 {}\n%N A900001 {name}\n{formulas}%O A900001 1,1\n", terms.join(","))
}

fn audit(entry: &str) -> Value {
    let outcome = Outcome::of(Sandbox::new().command(&["audit", "-", "--json", "--each", "60"]).write_stdin(entry));
    assert_eq!(outcome.status, 0, "{outcome:?}");
    outcome.json()
}

fn statuses(document: &Value) -> Vec<&str> {
    document["statements"].as_array().unwrap().iter().map(|statement| statement["status"].as_str().unwrap()).collect()
}

const NAME: &str = "a(n) = floor(n*r), where r = (3+sqrt(5))/2.";
const FORMULAS: [&str; 4] = [
    "a(n) = n + floor(n*tau). - _Some One_, May 01 2020",
    "a(n) = floor((n+1)*phi) + n + 1.",
    "a(n) > 2*n + 1.",
    "a(n) ~ n*phi^2.",
];

#[test]
fn an_entry_is_defined_from_its_name_and_wrong_formulas_are_mended() {
    let document = audit(&entry(NAME, &FORMULAS));
    assert_eq!(statuses(&document), ["proved", "refuted", "refuted", "unread"]);
    let [shifted, late] = [1, 2].map(|at| &document["statements"][at]);
    assert_eq!(shifted["counterexample"]["n"], "1");
    assert_eq!(shifted["mended"]["claim"], "a(n) = floor(n*phi) + n for n >= 1");
    assert_eq!(late["mended"]["claim"], "a(n) > 2*n + 1 for n >= 4");
    assert!(shifted["mended"]["status"] == "proved" && late["mended"]["status"] == "proved");
}

#[test]
fn without_a_definition_that_gives_all_terms_nothing_is_proved() {
    for entry in [entry("Made up.", &FORMULAS), entry("a(n) = floor(n*(2+sqrt(10))/2).", &FORMULAS)] {
        let document = audit(&entry);
        assert_eq!(statuses(&document), ["guessed", "refuted", "refuted", "unread"]);
        assert_eq!(document["statements"][1]["mended"]["status"], "guessed");
    }
}

#[test]
fn a_formula_that_fits_all_published_terms_is_still_refuted() {
    let document = audit(&entry(NAME, &["Conjecture: a(n) = floor((233*n + 1)/89)."]));
    let truth = |n: i64| (3 * n + (5 * n * n).isqrt()) / 2;
    let least = (1..).find(|&n| truth(n) != (233 * n + 1) / 89).unwrap();
    assert_eq!(document["statements"][0]["counterexample"]["n"], least.to_string());
}

#[test]
fn a_generating_function_that_forgets_the_offset_is_mended() {
    let odd = "%S A900002 1,3,5,7,9,11,13,15,17,19\n%F A900002 G.f.: (1+x)/(1-x)^2.\n%O A900002 1,2\n";
    assert_eq!(audit(odd)["statements"][0]["mended"]["change"], "the g.f. must be x*((1+x)/(1-x)^2)");
}

#[test]
fn an_a_number_needs_its_entry_in_the_store() {
    let sandbox = Sandbox::new();
    let missing = sandbox.run(&["audit", "A900001"]);
    assert!(missing.status == 2 && missing.stderr.contains("pinyon oeis fetch A900001"), "{missing:?}");
    sandbox.write("A900001.seq", entry("Made up.", &["a(n) = A900002(n) + 1."]));
    sandbox.run(&["oeis", "import", "A900001.seq"]);
    assert!(sandbox.run(&["audit", "A900001"]).stdout.contains("unknown: A900002 or its offset is not at hand"));
}

#[test]
#[ignore = "needs ../shared"]
fn published_formulas_about_base_phi_are_proved() {
    for (id, formula) in [
        ("A214971", "floor((n-1)*phi)"),
        ("A214971", "ceiling((n-1)*phi)"),
        ("A054770", "floor(((5+sqrt(5))/2)*n)-1"),
        ("A104626", "Lucas(2*n-4)"),
        ("A362692", "log_phi"),
    ] {
        let document = audit(&std::fs::read_to_string(shared(&format!("oeis/seq/{id}.seq"))).unwrap());
        let statements = document["statements"].as_array().unwrap();
        let statement = statements.iter().find(|it| it["text"].as_str().unwrap().contains(formula)).unwrap();
        assert_eq!(statement["status"], "proved", "{statement}");
    }
}
