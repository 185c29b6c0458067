//! The sweep, on a small made-up OEIS.

use serde_json::Value;

use crate::harness::{Outcome, Sandbox};

const ENTRIES: &str = include_str!("../data/sweep.txt");
/// No entry that a test sweeps needs nearly as long.
const BUDGET: [&str; 2] = ["--budget", "60"];

/// A sandbox whose local OEIS has the entries with these last two digits.
fn with_entries(numbers: &[u32]) -> Sandbox {
    let sandbox = Sandbox::new();
    let mut text = String::new();
    for line in
        ENTRIES.lines().filter(|line| numbers.iter().any(|number| line.starts_with(&format!("A9000{number:02}"))))
    {
        let [id, offset, name, terms, _] = line.split(" | ").collect::<Vec<_>>()[..] else { panic!("{line}") };
        text += &format!("%I {id}\n%S {id} {terms}\n%N {id} {name}\n%O {id} {offset}\n\n");
    }
    sandbox.write("entries.seq", text);
    assert_eq!(sandbox.run(&["oeis", "import", "entries.seq"]).status, 0);
    sandbox
}

fn sweep(sandbox: &Sandbox, args: &[&str]) -> Value {
    let outcome = sandbox.run(&[&["sweep", "--json"], &BUDGET[..], args].concat());
    assert_eq!(outcome.status, 0, "{outcome:?}");
    outcome.json()
}

fn listed(atlas: &Value, list: &str, keys: &[&str]) -> Vec<String> {
    let line = |item: &Value| keys.iter().map(|key| item[key].as_str().unwrap_or("-")).collect::<Vec<_>>().join(" ");
    atlas[list].as_array().unwrap().iter().map(line).collect()
}

#[test]
fn names_are_proved_terms_are_guessed_and_results_become_usable() {
    let sandbox = with_entries(&[4, 6, 12, 13, 16, 20, 21, 25]);
    assert_eq!(sandbox.run(&["term", "A900006", "1"]).status, 2);
    let atlas = sweep(&sandbox, &[]);
    assert_eq!(
        listed(&atlas, "sequences", &["id", "status", "class", "system"]),
        [
            "A900004 proved automatic msd_fib",
            "A900006 proved synchronized msd_fib",
            "A900012 proved synchronized msd_fib",
            "A900013 proved synchronized msd_fib",
            "A900016 proved synchronized msd_fib",
            "A900020 guessed automatic msd_2",
        ]
    );
    assert_eq!(listed(&atlas, "pairs", &["status", "claim"]), ["proved A900012(n) = A900013(n) for n >= 1"]);
    assert_eq!(serde_json::from_str::<Value>(&sandbox.read("atlas/atlas.json")).unwrap(), atlas);
    assert!(sandbox.read("atlas/automata/A900016.txt").starts_with("msd_fib msd_fib"));

    assert_eq!(sandbox.run(&["term", "A900006", "10^12"]).stdout, "2618033988749\n");
    assert_eq!(sandbox.run(&["prove", "A900006(n) = A900012(n) + n for n >= 1"]).status, 0);
    assert_eq!(sandbox.run(&["term", "A900020", "1"]).status, 2);
    assert!(!sandbox.run(&["list"]).stdout.contains("A900006"));
}

#[test]
fn entries_that_agree_on_their_published_terms_are_told_apart() {
    let outcome = with_entries(&[12, 14]).run(&["sweep", "--json", "--budget", "2"]);
    assert_eq!(listed(&outcome.json(), "pairs", &["status", "first_difference"]), ["refuted 55"]);
}

#[test]
fn a_sweep_resumes_from_a_torn_journal() {
    let sandbox = with_entries(&[4, 16, 20, 21]);
    let whole = sweep(&sandbox, &["--threads", "1"]);
    let journal = sandbox.read("atlas/journal/1-of-1.jsonl");
    sandbox.write("atlas/journal/1-of-1.jsonl", &journal[..journal.find("A900020").unwrap()]);
    for resumed in [2, 4] {
        let again = sweep(&sandbox, &[]);
        assert_eq!((&again["sequences"], again["counts"]["resumed"].as_u64()), (&whole["sequences"], Some(resumed)));
    }
    sandbox.write("atlas/journal/1-of-1.jsonl", "{\"format\":2}\n");
    let refused = sandbox.run(&["sweep"]);
    assert!(refused.status == 2 && refused.stderr.contains("update Pinyon"), "{refused:?}");
}

#[test]
fn shards_merge_into_the_whole() {
    let sandbox = with_entries(&[4, 12, 13, 20, 21]);
    let whole = sweep(&sandbox, &["-o", "whole"]);
    sweep(&sandbox, &["--shard", "1/2"]);
    let early = sandbox.run(&["sweep", "--merge"]);
    assert!(early.status == 2 && early.stderr.contains("3 entries, from A900004 on"), "{early:?}");
    sweep(&sandbox, &["--shard", "2/2", "-o", "elsewhere"]);
    let merged = sweep(&sandbox, &["--merge", "elsewhere"]);
    assert_eq!((&merged["sequences"], &merged["pairs"]), (&whole["sequences"], &whole["pairs"]));
}

#[test]
#[ignore = "needs GNU parallel"]
fn gnu_parallel_spreads_a_sweep() {
    let sandbox = with_entries(&[4, 6, 12, 13, 16, 20, 21]);
    let mut parallel = assert_cmd::Command::new("parallel");
    parallel
        .current_dir(sandbox.path(""))
        .env("PINYON_DATA", sandbox.path("data"))
        .env("PARALLEL_HOME", sandbox.path(""));
    parallel
        .args(["--quote", env!("CARGO_BIN_EXE_pinyon"), "sweep", "--shard", "{}/3"])
        .args(BUDGET)
        .args([":::", "1", "2", "3"]);
    assert_eq!(Outcome::of(&mut parallel).status, 0);
    let merged = sweep(&sandbox, &["--merge"]);
    assert_eq!(merged["counts"]["resumed"], 7);
    assert_eq!(merged["sequences"], sweep(&sandbox, &["-o", "whole"])["sequences"]);
}

#[test]
fn shuffled_terms_give_no_guess() {
    let control = sweep(&with_entries(&[1, 4, 7, 9, 12, 16, 19, 20]), &["--shuffle", "5"]);
    assert_eq!(control, serde_json::json!({ "shuffled": 5, "false_guesses": [] }));
}

#[test]
fn bad_requests_are_refused() {
    let empty = Sandbox::new().run(&["sweep"]);
    assert!(empty.status == 2 && empty.stderr.contains("oeis sync"), "{empty:?}");
    let sandbox = with_entries(&[21]);
    sandbox.write("file", "");
    for args in
        [&["A000001"][..], &["--shard", "3/2"], &["-o", "file/below"], &["--merge", "nowhere"], &["--budget", "0"]]
    {
        assert_eq!(sandbox.run(&[&["sweep"], args].concat()).status, 2, "{args:?}");
    }
}
