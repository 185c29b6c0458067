//! `bfile` and `term`, run as a user runs them.

use crate::harness::{Sandbox, pinyon};

const STERN: &str = "a(0) = 0; a(1) = 1; a(2*n) = a(n); a(2*n+1) = a(n) + a(n+1)";

#[test]
fn terms_at_ten_to_the_thirty_are_those_of_exact_arithmetic() {
    for (id, value) in [
        ("A362970", "47010436300800"),
        ("A362716", "45"),
        ("A055778", "86"),
        ("A289749", "736660373730524796026880000"),
    ] {
        assert_eq!(pinyon(&["term", id, "10^30"]).stdout, format!("{value}\n"), "{id}");
    }
}

#[test]
fn a_proved_recurrence_has_terms_far_out() {
    // Stern's sequence is k at 2^k - 1, and F(2k) at (4^k - 1)/3.
    assert_eq!(pinyon(&["term", STERN, "2^400-1", "(4^20-1)/3"]).stdout, "400\n102334155\n");
}

#[test]
fn a_bfile_is_strict_and_has_ten_thousand_terms() {
    let text = pinyon(&["bfile", "a(n) = 5 - 2*n for n >= 1"]).stdout;
    assert_eq!(text, (1..=10_000).map(|n| format!("{n} {}\n", 5 - 2 * n)).collect::<String>());
}

#[test]
fn a_range_may_start_anywhere() {
    let outcome = pinyon(&["bfile", "a(n) = n mod 7", "--from", "10^20", "--to", "10^20+1", "--json"]).json();
    assert_eq!(outcome["terms"], serde_json::json!(["2", "3"]));
}

#[test]
fn a_bfile_stops_with_a_note_before_a_long_term() {
    let sandbox = Sandbox::new();
    let outcome = sandbox.run(&["bfile", "A104626", "--max-digits", "2", "-o", "out/"]);
    assert_eq!(sandbox.read("out/b104626.txt"), "1 4\n2 5\n3 6\n4 8\n5 19\n6 48\n");
    assert!(outcome.status == 0 && outcome.stderr.contains("more than 2 digits"), "{outcome:?}");
}

#[test]
fn a_closed_pipe_ends_a_bfile_quietly() {
    let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_pinyon"));
    command.args(["bfile", "a(n) = n", "--terms", "10^12"]);
    let mut child = command.stdout(std::process::Stdio::piped()).stderr(std::process::Stdio::piped()).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
}

#[test]
fn bad_requests_are_named() {
    let sandbox = Sandbox::new();
    sandbox.write("file", "");
    let line = "a(n) = n for n >= 1";
    for (args, message) in [
        (&["term", line, "0"][..], "below the offset"),
        (&["term", "A999999", "1"], "not in the catalogue"),
        (&["bfile", line, "--from", "0"], "below the offset"),
        (&["bfile", line, "--from", "5", "--to", "4"], "below the first index"),
        (&["bfile", line, "--terms", "-1"], "negative"),
        (&["bfile", line, "-o", "file/b.txt"], "cannot write"),
    ] {
        let outcome = sandbox.run(args);
        assert!(outcome.status == 2 && outcome.stdout.is_empty() && outcome.stderr.contains(message), "{outcome:?}");
    }
}

#[test]
fn toml_pasted_from_a_page_reads_as_the_clean_file() {
    let sandbox = Sandbox::new();
    sandbox.write("s.toml", "offset\u{a0}=\u{a0}1\ndefinition = “a(n) = floor(n*φ) − 1 for n ≥ 1”");
    assert_eq!(sandbox.run(&["term", "s.toml", "10"]).stdout, "15\n");
    let matrices = "initial = [−1]\nterminal = [1]\n[matrices]\n0 = [[1]]\n1 = [[2]]";
    sandbox.write("l.toml", format!("format = 1\nkind = “linear-representation”\nsystem = “msd_2”\n{matrices}"));
    assert_eq!(sandbox.run(&["term", "l.toml", "7"]).stdout, "-8\n");
    sandbox.write("c.toml", "claim = ‘n ≤ 3’");
    assert_eq!(sandbox.run(&["prove", "c.toml", "--json"]).json()["counterexample"]["n"], "4");
}
