//! `pinyon guess`, run as a user runs it.

use serde_json::Value;

use crate::harness::{Outcome, Sandbox, pinyon, shared};

const HOFSTADTER: &str = "a(0) = 0; a(n) = n - a(a(n-1))";

fn thue_morse(count: u32) -> Vec<String> {
    (0..count).map(|n| (n.count_ones() % 2).to_string()).collect()
}

pub fn lines_of(file: &str) -> Vec<Value> {
    let text = std::fs::read_to_string(shared(file)).unwrap();
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn a_definition_is_guessed_and_proved() {
    let outcome = pinyon(&["guess", HOFSTADTER, "--json"]);
    let found = outcome.json();
    assert_eq!(outcome.status, 0);
    assert_eq!([&found["status"], &found["class"], &found["system"]], ["proved", "synchronized", "msd_fib"]);
    assert_eq!(found["size"], 5);
}

#[test]
fn a_proved_definition_has_terms_at_a_googol() {
    // floor((10^100 + 1)/phi), from the decimal expansion of phi.
    let expected =
        "6180339887498948482045868343656381177203091798057628621354486227052604628189024497072072041893911375";
    assert_eq!(pinyon(&["term", HOFSTADTER, "10^100"]).stdout.trim(), expected);
    let lines = pinyon(&["bfile", HOFSTADTER, "--from", "10^100", "--terms", "1"]).stdout;
    assert_eq!(lines.lines().last(), Some(format!("1{} {expected}", "0".repeat(100)).as_str()));
}

#[test]
fn bare_terms_are_guessed_from_a_list_a_file_or_standard_input() {
    let (sandbox, terms) = (Sandbox::new(), thue_morse(80));
    let bfile: String = terms[..64].iter().enumerate().map(|(n, term)| format!("{n} {term}\n")).collect();
    sandbox.write("terms.txt", &bfile);
    for outcome in [
        sandbox.run(&["guess", &terms[..64].join(","), "--json"]),
        sandbox.run(&["guess", "terms.txt", "--json"]),
        Outcome::of(sandbox.command(&["guess", "-", "--json"]).write_stdin(bfile.clone())),
    ] {
        let found = outcome.json();
        assert_eq!((outcome.status, &found["status"], &found["size"]), (3, &"guessed".into(), &2.into()));
        assert_eq!(found["terms"], serde_json::json!(terms[64..]));
    }
}

#[test]
fn a_list_may_begin_with_a_minus_sign() {
    let signs: Vec<&str> = thue_morse(64).iter().map(|term| if term == "0" { "-1" } else { "1" }).collect();
    assert_eq!(pinyon(&["guess", &signs.join(", "), "--json"]).json()["class"], "automatic");
}

#[test]
fn the_system_can_be_chosen_and_the_result_saved() {
    let sandbox = Sandbox::new();
    let outcome = sandbox.run(&["guess", "a(n) = floor(3*n/2)", "--system", "lsd_3", "-o", "saved.txt", "--json"]);
    assert_eq!(outcome.json()["system"], "lsd_3");
    assert_eq!(sandbox.run(&["term", "saved.txt", "1001"]).stdout, "1501\n");
    let wrong = pinyon(&["guess", HOFSTADTER, "--system", "msd_2", "--json"]);
    assert_eq!((wrong.status, &wrong.json()["status"]), (3, &"unknown".into()));
}

#[test]
fn bad_input_is_named() {
    for (arguments, message) in [
        (&["guess", "a(0) = 0; a(n) = a(n+1)"][..], "a(2) is needed before it is known"),
        (&["guess", "a(n) = n/2"], "a(1)"),
        (&["guess", "a(n) = b(n)"], "`b`"),
        (&["guess", "A999999"], "not in the catalogue"),
        (&["guess", "missing.txt"], "no file missing.txt"),
        (&["guess", HOFSTADTER, "--system", "msd_neg_2"], "negative"),
        (&["guess", HOFSTADTER, "--offset", "1"], "--offset"),
    ] {
        let outcome = pinyon(arguments);
        assert!(outcome.status == 2 && outcome.stderr.contains(message), "{outcome:?}");
    }
}

#[test]
#[ignore = "needs the reference data in ../shared"]
fn every_target_with_a_definition_ends_as_its_class_says() {
    for target in lines_of("targets/sequences.jsonl") {
        let Some(definition) = target["notation"].as_str() else { continue };
        let found = pinyon(&["guess", definition, "--json", "--timeout", "120"]).json();
        match target["class"].as_str().unwrap() {
            "none" => assert_eq!(found["status"], "unknown", "{definition}"),
            "trap" => assert_eq!(found["status"], "proved", "{definition}"),
            class => assert_eq!([&found["status"], &found["class"]], ["proved", class], "{definition}"),
        }
        if found["status"] == "proved" {
            let published: Vec<String> = target["terms"].as_array().unwrap().iter().map(Value::to_string).collect();
            let bfile = pinyon(&["bfile", definition, "--terms", &published.len().to_string()]).stdout;
            let terms: Vec<&str> =
                bfile.lines().filter(|line| !line.starts_with('#')).filter_map(|line| line.split(' ').nth(1)).collect();
            assert_eq!(terms, published, "{definition}");
        }
    }
}
