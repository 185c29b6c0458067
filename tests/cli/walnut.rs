//! `run`, `repl` and `show`, and Walnut's files as sequences.

use crate::harness::{Outcome, Sandbox, pinyon};

fn terms(sandbox: &Sandbox, sequence: &str, count: usize) -> String {
    let outcome = sandbox.run(&["bfile", sequence, "--terms", &count.to_string()]);
    assert_eq!(outcome.status, 0, "{outcome:?}");
    outcome.stdout.lines().filter(|line| !line.starts_with('#')).collect::<Vec<_>>().join(", ")
}

#[test]
fn a_failed_command_is_placed_and_the_script_goes_on() {
    let sandbox = Sandbox::new();
    sandbox.write("s.txt", "def a \"x=1\";\ndef b \"x=\n  2y\";\neval c \"An T[n]=T[n+1]\";\nexit;\nnonsense;");
    let outcome = sandbox.run(&["run", "s.txt"]);
    assert_eq!(outcome.status, 2);
    assert_eq!(outcome.stdout, "a(x): 2 states\nc:\n____\nFALSE\ncounterexample: n = 0\n");
    assert!(outcome.stderr.starts_with("error: s.txt:3:4: ") && outcome.stderr.matches("error").count() == 1);
    let document = sandbox.run(&["run", "s.txt", "--json"]).json();
    assert_eq!(
        (&document["results"][1]["counterexample"]["n"], &document["results"][0]["states"]),
        (&"0".into(), &2.into())
    );
}

#[test]
fn results_go_to_the_home_and_a_home_that_cannot_be_written_is_an_error() {
    let sandbox = Sandbox::new();
    sandbox.write("home/Command Files/s.txt", "def even \"Ey x=2*y\"; eval t \"1=1\";");
    assert_eq!(sandbox.run(&["run", "s.txt", "--home", "home"]).status, 0);
    let even = "msd_2\n\n0 1\n0 -> 0\n1 -> 1\n\n1 0\n0 -> 0\n1 -> 1\n";
    assert_eq!([sandbox.read("home/Automata Library/even.txt"), sandbox.read("home/Result/even.txt")], [even; 2]);
    assert_eq!(sandbox.read("home/Result/t.txt"), "true");
    assert!(sandbox.read("home/Result/even.gv").contains("0 [shape = doublecircle"));
    sandbox.write("blocked/Result", "a file where a folder should be");
    let outcome = sandbox.run(&["run", "home/Command Files/s.txt", "--home", "blocked"]);
    assert!(outcome.status == 2 && outcome.stderr.contains("cannot write"), "{outcome:?}");
}

#[test]
fn files_saved_on_windows_give_the_same_answers() {
    let windows = |text: &str| -> Vec<u8> {
        format!("\u{feff}{}", text.replace('\n', "\r\n")).encode_utf16().flat_map(u16::to_le_bytes).collect()
    };
    let sandbox = Sandbox::new();
    sandbox.write("home/Word Automata Library/S.txt", windows("msd_2\n0 1\n0 → 0\n1 → 1\n1 −1\n0 → 1\n1 → 0\n"));
    sandbox.write("s.txt", windows("eval a “An\nS[n] = 1−2*T[n]”;\n"));
    assert_eq!(sandbox.run(&["run", "s.txt", "--home", "home"]).stdout, "a:\n____\nTRUE\n");
    assert_eq!(terms(&sandbox, "home/Word Automata Library/S.txt", 3), "0 1, 1 -1, 2 -1");
}

#[test]
fn the_prompt_takes_commands_from_a_pipe() {
    let input = "def a\n \"x<3\";\nhelp star\nbad;\neval b \"Ax $a(x)\";\nquit\neval c \"1=1\";\n";
    let outcome = Outcome::of(Sandbox::new().command(&["repl"]).write_stdin(input));
    assert!(outcome.stdout.contains("Kleene star") && outcome.stdout.ends_with("FALSE\ncounterexample: x = 3\n"));
    assert_eq!(outcome.status, 2);
}

#[test]
fn what_a_home_holds_is_a_sequence() {
    let sandbox = Sandbox::new();
    let script = r#"def below n "?lsd_fib 2*i<n"; def odious "T[n]=@1"; def half "?msd_fib n>=1 & z=n/2";
                    def double "a=2*n"; G[n] := 3*T[n]; reg same msd_3 msd_2 "([0,0]|[1,1]|[2,1])*"; def less "i<n";"#;
    sandbox.write("s.txt", script);
    assert_eq!(sandbox.run(&["run", "s.txt", "--home", "h"]).status, 0);
    for (sequence, expected) in [
        ("h/below", "0 0, 1 1, 2 1, 3 2"),
        ("h/Result/below.mpl", "0 0, 1 1, 2 1, 3 2"),
        ("h/Automata Library/below.txt", "0 0, 1 1, 2 1, 3 2"),
        ("h/odious", "0 0, 1 1, 2 1, 3 0"),
        ("h/odious:members", "1 1, 2 2, 3 4, 4 7"),
        ("h/half", "1 0, 2 1, 3 1, 4 2"),
        ("h/double", "0 0, 1 2, 2 4, 3 6"),
        ("h/Result/G.txt", "0 0, 1 3, 2 3, 3 0"),
        ("h/same", "0 0, 1 1, 2 1, 3 2"),
        ("h/less:count=2", "0 0, 1 1, 2 2, 3 3"),
    ] {
        assert_eq!(terms(&sandbox, sequence, 4), expected, "{sequence}");
    }
    let outcome = sandbox.run(&["bfile", "h/less"]);
    assert!(outcome.status == 2 && outcome.stderr.contains(":count="), "{outcome:?}");
}

#[test]
fn a_maple_file_alone_is_padded_and_its_system_is_said() {
    let sandbox = Sandbox::new();
    sandbox.write("s.txt", r#"def f n "?msd_fib i<=3*n";"#);
    sandbox.run(&["run", "s.txt", "--home", "h"]);
    let maple = sandbox.read("h/Result/f.mpl");
    sandbox.write("alone.mpl", maple.lines().filter(|line| !line.starts_with('#')).collect::<Vec<_>>().join("\n"));
    let outcome = sandbox.run(&["term", "alone.mpl", "1", "100"]);
    assert!(outcome.stdout == "4\n301\n" && outcome.stderr.contains("msd_fib is assumed"), "{outcome:?}");
}

/// Sequences of each form, in systems of each kind.
fn samples(sandbox: &Sandbox) -> Vec<&'static str> {
    let script = r#"def ost n "?msd_ost_3_1_per_1_2 3*i<n"; def ten "?msd_10 n>=2 & z=3*n/7";
                    U[n] := ?lsd_trib n-3*(n/3); V[n] := ?msd_neg_fib n-4*(n/4); def neg "?lsd_neg_3 n>=0 & z=5-n";
                    def set "?msd_fib F[n]=@1"; def few "?lsd_2 n>3 & n<50";"#;
    sandbox.write("s.txt", script);
    assert_eq!(sandbox.run(&["run", "s.txt", "--home", "h"]).status, 0);
    vec!["h/ost", "h/ten", "h/U", "h/V", "h/neg", "h/set:members", "h/few:members"]
}

#[test]
fn files_that_show_writes_are_read_back() {
    let sandbox = Sandbox::new();
    samples(&sandbox);
    for (sequence, format) in [("h/ten", "walnut"), ("h/U", "walnut"), ("h/ost", "linear"), ("h/U", "linear")] {
        assert_eq!(sandbox.run(&["show", sequence, "--as", format, "-o", "copy"]).status, 0);
        assert_eq!(terms(&sandbox, "copy", 40), terms(&sandbox, sequence, 40), "{sequence} as {format}");
    }
    assert_eq!(sandbox.run(&["show", "h/U", "--home", "other", "--name", "W"]).status, 0);
    assert_eq!(terms(&sandbox, "other/W", 4), "0 0, 1 1, 2 2, 3 0");
}

#[test]
fn every_format_shows_the_same_automaton() {
    let sandbox = Sandbox::new();
    sandbox.write("x<b>\"*)\nquit().txt", "msd_fib\n0 0\n0 -> 0\n1 -> 1\n1 1\n0 -> 0\n");
    for (format, part) in [
        ("text", "  state  output  0  1\n      0       0  0  1\n      1       1  0  -"),
        ("json", "\"size\": 2"),
        ("dot", "1 -> 0 [label = \"0\"];"),
        ("svg", "<title>x&lt;b&gt;"),
        ("tikz", "{$1/1$};"),
        ("regex", "1: (1?0)*1"),
        ("maple", "a_next := [[0, 1],\n  [0, -1]]:"),
        ("mathematica", "\"* ) quit().txt *)\n"),
        ("sage", "OUTPUT = [0, 1]"),
    ] {
        let outcome = sandbox.run(&["show", "x<b>\"*)\nquit().txt", "--as", format]);
        assert!(outcome.stdout.contains(part), "{format}: {outcome:?}");
    }
    assert_eq!(pinyon(&["show", "A000000"]).status, 2);
}

#[test]
#[ignore = "needs python3 and gp"]
fn the_python_and_pari_programs_compute_the_terms() {
    let sandbox = Sandbox::new();
    for sequence in samples(&sandbox) {
        let offset = sandbox.run(&["show", sequence, "--json"]).json()["offset"].as_i64().unwrap();
        let mut indices: Vec<String> = (offset..offset + 46).map(|n| n.to_string()).collect();
        indices.extend((!sequence.contains("few")).then(|| format!("1{}", "0".repeat(25))));
        let expected =
            sandbox.run(&[vec!["term", sequence], indices.iter().map(String::as_str).collect()].concat()).stdout;
        assert_eq!(expected.lines().count(), indices.len(), "{sequence}");
        for (format, interpreter, options) in [("python", "python3", "-"), ("pari", "gp", "-qf")] {
            let calls: String = indices.iter().map(|n| format!("print(a({n}))\n")).collect();
            let program = sandbox.run(&["show", sequence, "--as", format]).stdout + &calls;
            let outcome = Outcome::of(assert_cmd::Command::new(interpreter).arg(options).write_stdin(program));
            assert_eq!(outcome.stdout, expected, "{sequence} in {format}: {}", outcome.stderr);
        }
    }
}

#[test]
#[cfg(target_os = "linux")]
fn memory_that_the_system_refuses_is_a_limit_and_no_crash() {
    let sandbox = Sandbox::new();
    let script = sandbox.write("large.txt", format!("reg r {{0,1}} \"(0|1)*1{}\";", "(0|1)".repeat(32)));
    let mut shell = assert_cmd::Command::new("sh");
    shell.args(["-c", "ulimit -v 400000; exec \"$0\" run \"$1\" --max-memory 8G", env!("CARGO_BIN_EXE_pinyon")]);
    let outcome = Outcome::of(shell.arg(script).current_dir(sandbox.path("")));
    assert!(outcome.status == 3 && outcome.stderr.contains("memory"), "{outcome:?}");
}
