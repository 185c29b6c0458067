//! `pinyon prove`, run as a user runs it, and its certificates, run in Walnut.

use std::process::Command;

use crate::guess::lines_of;
use crate::harness::{Sandbox, pinyon, shared};

const HOFSTADTER: &str = "a(0) = 0; a(n) = n - a(a(n-1))";

#[test]
fn each_verdict_has_its_exit_status() {
    for (claim, status, exit) in [
        ("-1 < n/phi - a(n) < 1 for n >= 0", "proved", 0),
        ("A003622(n) = A000201(A000201(n)) for n >= 1", "proved", 0),
        ("a(n) = floor(5*(n+1)/8)", "refuted", 1),
        ("gcd(a(n), a(n) + 1) = 1", "guessed", 3),
    ] {
        let time = if exit == 3 { "1" } else { "600" };
        let outcome = pinyon(&["prove", claim, "--let", HOFSTADTER, "--json", "--timeout", time]);
        assert_eq!(outcome.status, exit, "{outcome:?}");
        assert!(outcome.json()["status"] == status || exit == 3, "{outcome:?}");
    }
}

#[test]
fn a_refutation_names_the_least_counterexample() {
    let outcome = pinyon(&["prove", "A292644(n) = A000201(n) for n >= 1", "--json"]);
    assert_eq!(outcome.json()["counterexample"]["n"], "55");
}

#[test]
fn a_file_is_done_when_it_ends_as_it_expects() {
    let sandbox = Sandbox::new();
    let file = |claim: &str, expect: &str| format!("format = 1\nclaim = \"{claim}\"\nexpect = \"{expect}\"\n");
    sandbox.write("good/true.toml", file("n < 2*n + 1", "proved"));
    sandbox.write("good/false.toml", file("n < 9", "refuted"));
    sandbox.write("surprise.toml", file("n >= 0", "refuted"));
    let outcome = sandbox.run(&["prove", "good", "--json", "--certificate", "proofs"]);
    assert_eq!((outcome.status, outcome.json()["conjectures"][0]["counterexample"]["n"].as_str()), (0, Some("9")));
    assert!(sandbox.read("proofs/true/proof.txt").contains("eval"));
    let outcome = sandbox.run(&["prove", "good/true.toml", "surprise.toml"]);
    assert!(outcome.status == 1 && outcome.stdout.contains("EXPECTED refuted"), "{outcome:?}");
}

#[test]
fn bad_input_is_named() {
    for (arguments, message) in [
        (&["prove", "a(n) > 0 for n >= 0", "--let", "a(n) = n for n >= 1"][..], "a(0)"),
        (&["prove", "b(n) > 0"], "`b`"),
        (&["prove", "n >", "0"], "quotes"),
        (&["prove", "missing.toml"], "missing.toml"),
    ] {
        let outcome = pinyon(arguments);
        assert!(outcome.status == 2 && outcome.stderr.contains(message), "{outcome:?}");
    }
}

/// How many sentences the script has, and what `output` says of them.
fn tally(sandbox: &Sandbox, home: &str, output: &str) -> (usize, usize, usize) {
    let count =
        |word: &str| output.lines().filter(|line| line.trim_end().ends_with(word) && !line.contains('#')).count();
    let script = sandbox.read(&format!("{home}/proof.txt"));
    (script.lines().filter(|line| line.starts_with("eval ")).count(), count("TRUE"), count("FALSE"))
}

/// Makes the guess for `a` accept nothing in its first state.
fn damage(sandbox: &Sandbox, home: &str) {
    let file = format!("{home}/Automata Library/a_guess.txt");
    let text = sandbox.read(&file);
    assert!(text.contains("\n0 1\n"));
    sandbox.write(&file, text.replacen("\n0 1\n", "\n0 0\n", 1));
}

#[test]
fn a_certificate_replays_here_and_a_damaged_one_does_not() {
    let sandbox = Sandbox::new();
    sandbox.run(&["prove", "a(n) = floor((n+1)/phi)", "--let", HOFSTADTER, "--certificate", "home"]);
    let replay = || tally(&sandbox, "home", &sandbox.run(&["run", "home/proof.txt", "--home", "home"]).stdout);
    let (sentences, true_ones, false_ones) = replay();
    assert!(sentences >= 5 && true_ones == sentences && false_ones == 0, "{sentences} {true_ones} {false_ones}");
    damage(&sandbox, "home");
    assert!(replay().2 > 0);
}

#[test]
fn files_with_one_name_get_a_certificate_each() {
    let sandbox = Sandbox::new();
    sandbox.write("one/claim.toml", "claim = 'n < n + 17'");
    sandbox.write("two/claim.toml", "claim = 'n < n + 23'");
    let outcome = sandbox.run(&["prove", "one/claim.toml", "two/claim.toml", "--certificate", "proofs"]);
    assert_eq!(outcome.status, 0, "{outcome:?}");
    assert!(sandbox.read("proofs/claim/proof.txt").contains("17"));
    assert!(sandbox.read("proofs/claim-2/proof.txt").contains("23"));
}

#[test]
#[ignore = "needs Java and ../shared/tools/walnut"]
fn certificates_replay_in_walnut_and_a_damaged_one_does_not() {
    let sandbox = Sandbox::new();
    let replay = |home: &str| {
        let mut walnut = Command::new(shared("tools/walnut"));
        let output = walnut.arg(sandbox.path(home)).arg(sandbox.path(home).join("proof.txt")).output().unwrap();
        assert!(!String::from_utf8_lossy(&output.stderr).contains("Exception"), "{output:?}");
        tally(&sandbox, home, &String::from_utf8_lossy(&output.stdout))
    };
    for (home, arguments) in [
        ("recurrence", &["prove", "a(n) = floor((n+1)/phi)", "--let", HOFSTADTER][..]),
        ("morphism", &["prove", "0 < n*(4-sqrt(5)) - A287724(n) < 3 for n >= 1"]),
        ("ostrowski", &["guess", "a(n) = floor(n*sqrt(3)) mod 2"]),
        ("signs", &["guess", "a(0) = 1; a(2*n) = a(n); a(4*n+1) = a(n); a(4*n+3) = -a(2*n+1)"]),
    ] {
        assert_eq!(sandbox.run(&[arguments, &["--certificate", home]].concat()).status, 0);
        let (sentences, true_ones, false_ones) = replay(home);
        assert!(
            sentences > 0 && true_ones == sentences && false_ones == 0,
            "{home}: {sentences} {true_ones} {false_ones}"
        );
    }
    damage(&sandbox, "recurrence");
    assert!(replay("recurrence").2 > 0);
}

#[test]
#[ignore = "needs the reference data in ../shared"]
fn every_target_claim_ends_as_expected() {
    for target in lines_of("targets/claims.jsonl") {
        let (claim, lets) = (target["claim"].as_str().unwrap(), target["let"].as_str().unwrap());
        let verdict = pinyon(&["prove", claim, "--let", lets, "--json"]).json();
        assert_eq!(verdict["status"], target["expect"], "{claim}");
        let least = target["counterexample"].as_u64().map(|n| n.to_string());
        assert_eq!(verdict["counterexample"]["n"].as_str(), least.as_deref(), "{claim}");
    }
}
