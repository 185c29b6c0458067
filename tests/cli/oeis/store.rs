//! `oeis import`: what it takes, and that nothing which goes wrong costs the old store.

use std::fmt::Write;
use std::process::{Command, Stdio};
use std::time::Instant;

use super::{ids, packed};
use crate::harness::{Sandbox, shared};

/// A dump of random entries from A900000 + `first` on.
fn dump(first: u32, count: u32) -> String {
    let mut random = fastrand::Rng::with_seed(first.into());
    let mut text = String::new();
    for number in first..first + count {
        let terms: Vec<String> = (0..40).map(|_| random.u16(..).to_string()).collect();
        writeln!(text, "A{} ,{},", 900_000 + number, terms.join(",")).unwrap();
    }
    text
}

fn sequences(sandbox: &Sandbox) -> u64 {
    let status = sandbox.run(&["oeis", "status", "--json"]);
    status.json()["sequences"].as_u64().unwrap_or_else(|| panic!("{status:?}"))
}

fn process(sandbox: &Sandbox, program: &str, args: &[&str]) -> Command {
    let mut command = Command::new(program);
    command.args(args).current_dir(sandbox.path("")).env("PINYON_DATA", sandbox.path("data"));
    command.env("PINYON_OEIS_URL", "http://127.0.0.1:0").stdout(Stdio::null());
    command
}

const PINYON: &str = env!("CARGO_BIN_EXE_pinyon");

#[test]
fn files_come_in_any_order_and_a_clone_is_searched() {
    let sandbox = Sandbox::new();
    sandbox.write("names.gz", packed("# OEIS Sequence Names\nA900001 Café numbers.\n"));
    sandbox.write("offsets.tsv", "A900001\t-2\tentry\r\n");
    sandbox.write("stripped", "\u{feff}A900001 ,8,-13,55,90,\nA900002 ,,\n");
    sandbox.write("clone/seq/A900/A900003.seq", "%S A900003 7,1,44\n%N A900003 Short.\n%O A900003 1,1\n");
    sandbox.write("clone/files/A900/b900003.txt", "1 7\n2 1\n3 44\n4 19\n5 602\n6 83\n");
    sandbox.write("clone/files/A900/b900004.txt", "version https://git-lfs.github.com/spec/v1\n");
    sandbox.write("clone/files/A900/b900005.txt", "1 1\n3 3\n");
    for file in ["names.gz", "offsets.tsv", "stripped"] {
        assert_eq!(sandbox.run(&["oeis", "import", file]).status, 0);
    }
    let clone = sandbox.run(&["oeis", "import", "clone"]);
    assert_eq!(clone.stdout, "imported 1 entry, 1 b-file\n");
    assert!(clone.stderr.contains("b900005.txt:2: there is a gap") && clone.stderr.contains("1 Git LFS"));

    assert!(sandbox.run(&["match", "-13,55,90"]).stdout.starts_with("A900001  Café numbers.\n    A900001(n-1) = a(n)"));
    assert!(sandbox.run(&["match", "44", "19", "602", "83"]).stdout.starts_with("A900003  Short."));
    assert_eq!(ids(&sandbox.run(&["match", "--name", "^café", "--json"]).json()["matches"]), ["A900001"]);
}

#[test]
fn one_bad_file_keeps_all_out() {
    let sandbox = Sandbox::new();
    sandbox.write("good", dump(0, 3));
    sandbox.write("more", dump(10, 3));
    sandbox.write("cut", dump(20, 3)[..500].trim_end_matches(','));
    sandbox.run(&["oeis", "import", "good"]);
    let outcome = sandbox.run(&["oeis", "import", "more", "cut"]);
    assert!(outcome.status == 2 && outcome.stderr.contains("cut:3: expected terms"), "{outcome:?}");
    assert_eq!(sequences(&sandbox), 3);
}

#[test]
fn a_store_from_a_newer_version_is_refused_and_kept() {
    let sandbox = Sandbox::new();
    sandbox.write("data/oeis/dump.index", b"PINYONIX\x02\0\0\0");
    sandbox.write("stripped", dump(0, 1));
    for args in [&["match", "1,2,3"][..], &["oeis", "import", "stripped"]] {
        let outcome = sandbox.run(args);
        assert!(outcome.status == 2 && outcome.stderr.contains("newer Pinyon"), "{outcome:?}");
    }
}

#[test]
fn a_kill_at_any_moment_leaves_the_old_store_or_the_new() {
    let sandbox = Sandbox::new();
    sandbox.write("old", dump(0, 5));
    sandbox.write("new", dump(10, 3000));
    let start = Instant::now();
    sandbox.run(&["oeis", "import", "new"]);
    let whole_run = start.elapsed();
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..12 {
        std::fs::remove_file(sandbox.path("data/oeis/dump.index")).unwrap();
        assert_eq!(sandbox.run(&["oeis", "import", "old"]).status, 0);
        assert_eq!(std::fs::read_dir(sandbox.path("data/oeis")).unwrap().count(), 2, "a draft was left behind");
        let mut import = process(&sandbox, PINYON, &["oeis", "import", "new"]).spawn().unwrap();
        std::thread::sleep(whole_run.mul_f64(random.f64()));
        import.kill().and_then(|()| import.wait()).unwrap();
        assert!([5, 3005].contains(&sequences(&sandbox)));
    }
}

/// A limit on the size of files makes writes fail midway, as a full disk does.
#[test]
#[cfg(unix)]
fn a_full_disk_leaves_the_old_store() {
    let sandbox = Sandbox::new();
    sandbox.write("old", dump(0, 5));
    sandbox.write("new", dump(10, 1000));
    sandbox.run(&["oeis", "import", "old"]);
    let script = "trap '' XFSZ; ulimit -f 100; exec \"$0\" oeis import new";
    let output = process(&sandbox, "sh", &["-c", script, PINYON]).output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("cannot write"));
    assert_eq!(sequences(&sandbox), 5);
    sandbox.run(&["oeis", "import", "new"]);
    assert_eq!(sequences(&sandbox), 1005);
}

#[test]
fn imports_that_run_at_once_all_count() {
    let sandbox = Sandbox::new();
    let files = ["a", "b", "c", "d"];
    files.iter().zip(0..).for_each(|(file, part)| drop(sandbox.write(file, dump(1000 * part, 500))));
    let imports = files.map(|file| process(&sandbox, PINYON, &["oeis", "import", file]).spawn());
    assert!(imports.into_iter().all(|import| import.unwrap().wait().unwrap().success()));
    assert_eq!(sequences(&sandbox), 2000);
}

#[test]
#[ignore = "needs ../shared"]
fn all_shared_entries_and_b_files_are_read() {
    let paths = ["seq", "bfiles", "api/recorded/records.jsonl"].map(|name| shared("oeis").join(name));
    let outcome = crate::harness::Outcome::of(Sandbox::new().command(&["oeis", "import"]).args(paths));
    assert_eq!((outcome.stdout.as_str(), outcome.stderr.as_str()), ("imported 491 entries, 26 b-files\n", ""));
}
