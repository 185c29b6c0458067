//! Each way to read a file as a sequence.

use super::*;
use crate::walnut::Session;

const SCRIPT: &str = r#"
    def double "y=2*x & x>=3"; def half "x=2*y"; def back "?lsd_2 y=x+1 & x>=5"; def below "y<x"; def odd "Ek n=2*k+1";
    def three "z=x+y"; def mixed "x=1 & ?lsd_2 y=1"; def truth "Ex x=1"; reg plain {0,1} "0*1*";
    def counted x "?msd_fib y<x";"#;

/// A word that gives 5 once it has seen a leading zero.
const SENSITIVE: &str = "msd_2\n0 0\n0 -> 1\n1 -> 2\n1 5\n0 -> 1\n1 -> 1\n2 1\n0 -> 2\n1 -> 3\n3 0\n0 -> 3\n1 -> 2\n";

struct Home(tempfile::TempDir);

impl Home {
    fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        Session::with_home(folder.path()).run("script", SCRIPT).unwrap();
        crate::support::files::write(&folder.path().join("Word Automata Library/S.txt"), SENSITIVE).unwrap();
        Self(folder)
    }

    /// The offset, the first terms and the remark, or else the error.
    fn read(&self, name: &str) -> String {
        let source = WalnutSource::recognize(&format!("{}/{name}", self.0.path().display())).unwrap();
        source.read().map_or_else(
            |error| error.to_string(),
            |(sequence, remark)| {
                format!("{}: {:?} {}", sequence.offset, sequence.first_terms(5).unwrap(), remark.unwrap_or_default())
            },
        )
    }
}

#[test]
fn suffixes_choose_the_reading() {
    let home = Home::new();
    for (name, expected) in [
        ("double", "3: [6, 8, 10, 12, 14] "),
        ("half", "0: [0, 2, 4, 6, 8] half is read with n on its second track"),
        ("half:function=2", "0: [0, 2, 4, 6, 8] "),
        ("half:function=1", "0: [0] "),
        ("back", "5: [6, 7, 8, 9, 10] "),
        ("below:count=1", "0: [0, 1, 2, 3, 4] "),
        ("odd:members", "1: [1, 3, 5, 7, 9] "),
        ("plain:members:msd_2", "1: [0, 1, 3, 7, 15] "),
        ("plain:lsd_2:members", "1: [0, 1, 2, 3, 4] "),
        ("S", "0: [0, 1, 1, 0, 1] "),
        ("S:members", "1: [1, 2, 4, 7, 8] "),
        ("Automata Library/counted.txt:count=1", "0: [0, 1, 2, 3, 4] "),
        ("counted", "0: [0, 1, 2, 3, 4] "),
    ] {
        assert_eq!(home.read(name), expected, "{name}");
    }
}

#[test]
fn a_file_that_is_no_sequence_says_why() {
    let home = Home::new();
    for (name, reason) in [
        ("below", "some n has two values"),
        ("three", "no function of one track"),
        ("half:members", "only an automaton with one track"),
        ("half:other", "is none of"),
        ("mixed", "both msd and lsd"),
        ("truth", "the answer to a sentence"),
        ("plain", "a plain track is no number"),
        ("plain:msd_3", "a plain track is no number"),
    ] {
        assert!(home.read(name).contains(reason), "{name}: {}", home.read(name));
    }
}

#[test]
fn matrices_that_name_no_system_take_the_only_one_of_their_automaton() {
    let home = Home::new();
    let mut session = Session::with_home(home.0.path());
    session.run("script", r#"def torn x "x=x & (?msd_fib y<3)";"#).unwrap();
    for name in ["counted", "torn"] {
        // Walnut writes no comment that names the system.
        let path = home.0.path().join(format!("Result/{name}.mpl"));
        let text = std::fs::read_to_string(&path).unwrap();
        std::fs::write(&path, text.lines().filter(|line| !line.starts_with('#')).collect::<Vec<_>>().join("\n"))
            .unwrap();
    }
    assert_eq!(home.read("counted"), "0: [0, 1, 2, 3, 4] ");
    assert!(home.read("torn").contains("several systems"), "{}", home.read("torn"));
}

#[test]
fn a_linear_file_has_plain_integers_and_square_matrices() {
    let binary = system("msd_2");
    let text = Sequence::linear_file(&binary, 0, &LinearRepresentation::radix(binary.digits(), 3));
    assert!(text.contains("initial = [1, 0]"), "{text}");
    let short = Sequence::read_linear_file("f", &text.replacen("  [0, 3],\n", "", 1)).unwrap_err();
    assert!(short.to_string().contains("expected 2 rows"), "{short}");
    assert!(!Sequence::is_linear_file("kind = 'other'\n# linear-representation"));
}
