//! `match` and `check`.

use std::io::Read;

use super::ids;
use crate::harness::{Outcome, Sandbox, pinyon, shared};

const WYTHOFF: &str = "a(n) = floor(n*phi) for n >= 1";

/// The b-file of floor(n*phi), with its first index and a change to one term.
fn wythoff_bfile(first_index: i64, count: i64, wrong_at: Option<i64>) -> String {
    let term = |n: i64| (n + (5 * n * n).isqrt()) / 2 + i64::from(Some(n) == wrong_at);
    (1..=count).map(|n| format!("{} {}\n", n - 1 + first_index, term(n))).collect()
}

#[test]
fn without_a_store_the_catalogue_is_searched() {
    let outcome = pinyon(&["match", "{2, 3, 7, 18, 47, 123, ...}"]);
    assert!(outcome.status == 0 && outcome.stdout.starts_with("A005248"), "{outcome:?}");
    assert!(outcome.stderr.contains("pinyon oeis sync"));
    let unnumbered = pinyon(&["bfile", "phi_right_digit_sum", "--terms", "60"]).stdout;
    assert!(pinyon(&["match", &unnumbered]).stdout.starts_with("phi_right_digit_sum"));
    assert_eq!(pinyon(&["match", "-5,81,7,1000,3"]).status, 1);
    assert_eq!(pinyon(&["match", "1, 1,000, 5"]).status, 2);
}

#[test]
fn the_digit_after_the_point_leads_to_the_numbers_with_two_lucas_representations() {
    let hit = &pinyon(&["match", "phi_digit_minus_1", "--json"]).json()["matches"][0];
    assert_eq!((&hit["id"], &hit["transform"]), (&"A342089".into(), &"positions of 1".into()));
}

#[test]
fn every_form_of_a_b_file_gives_the_same_match() {
    let sandbox = Sandbox::new();
    let clean = "0 2\n1 3\n2 7\n3 18\n4 47\n5 123\n";
    let run = |bytes: Vec<u8>| Outcome::of(sandbox.command(&["match", "-"]).write_stdin(bytes)).stdout;
    let expected = run(clean.into());
    assert!(expected.starts_with("A005248"));
    for bytes in [
        format!("\u{feff}{}", clean.replace('\n', "\r\n")).encode_utf16().flat_map(u16::to_le_bytes).collect(),
        [b"# caf\xe9\n\n", clean.replace(' ', "\t").trim_end().as_bytes()].concat(),
        format!("n,a(n)\n{}", clean.replace(' ', ",")).into(),
    ] {
        assert_eq!(run(bytes), expected);
    }
}

#[test]
fn a_file_with_an_automaton_is_looked_up_as_its_sequence() {
    let sandbox = Sandbox::new();
    sandbox.write("b900001.txt", wythoff_bfile(1, 3000, None));
    sandbox.run(&["oeis", "import", "b900001.txt"]);
    sandbox.run(&["guess", "a(n) = floor(n*phi)", "-o", "saved.txt"]);
    let outcome = sandbox.run(&["match", "saved.txt", "--json"]);
    assert_eq!(outcome.status, 0, "{outcome:?}");
    let found = outcome.json();
    let hit = found["matches"].as_array().unwrap().iter().find(|hit| hit["id"] == "A900001").unwrap();
    assert_eq!((&hit["transform"], &hit["terms_compared"]), (&"identity".into(), &3000.into()));
}

#[test]
fn a_b_file_that_departs_makes_a_near_miss() {
    let sandbox = Sandbox::new();
    sandbox.write("b900001.txt", wythoff_bfile(1, 60_000, Some(59_000)));
    sandbox.write("b900002.txt", wythoff_bfile(0, 3000, None));
    sandbox.run(&["oeis", "import", "b900001.txt", "b900002.txt"]);
    let found = sandbox.run(&["match", WYTHOFF, "--json"]).json();
    assert_eq!((ids(&found["matches"])[0], &found["matches"][0]["terms_compared"]), ("A900002", &3000.into()));
    assert!(!ids(&found["matches"]).contains(&"A900001"));
    assert_eq!(found["near_misses"][0]["first_difference"]["n"], "59000");
}

#[test]
fn check_tells_a_wrong_offset_from_a_wrong_term() {
    let sandbox = Sandbox::new();
    let check = |published: String| {
        sandbox.write("published.txt", published);
        let outcome = sandbox.run(&["check", WYTHOFF, "--against", "published.txt"]);
        (outcome.status, outcome.stdout)
    };
    for (published, status, words) in [
        (wythoff_bfile(1, 50, None), 0, "would extend the published one from 50 to 10000 terms"),
        (wythoff_bfile(1, 10_000, None), 0, "would not extend"),
        (wythoff_bfile(0, 50, None), 1, "wrong offset: the terms are those of the b-file, but our a(n) is its a(n-1)"),
        (wythoff_bfile(90, 50, None), 1, "our a(n) is its a(n+89)"),
        (format!("0 0\n{}", wythoff_bfile(1, 50, None)), 1, "we start at 1 and the b-file starts at 0; the 50 terms"),
        (wythoff_bfile(1, 50, Some(7)), 1, "wrong term at n = 7 (ours 11, published 12)"),
        ("%S A900001 1,3,4,6\n%O A900001 1,2\n".to_owned(), 0, "all 4 terms of the entry"),
    ] {
        let outcome = check(published);
        assert!(outcome.0 == status && outcome.1.contains(words), "{outcome:?}");
    }
    assert_eq!(sandbox.run(&["check", WYTHOFF]).status, 2);
}

#[test]
fn check_uses_the_best_data_at_hand() {
    let sandbox = Sandbox::new();
    let check = || sandbox.run(&["check", "A005248", "--json"]).json();
    assert_eq!((&check()["source"], &check()["agrees"]), (&"catalogue".into(), &true.into()));
    sandbox.write("A005248.seq", "%S A005248 2,3,7,18\n%O A005248 0,1\n");
    sandbox.run(&["oeis", "import", "A005248.seq"]);
    assert_eq!((&check()["source"], &check()["terms_compared"]), (&"entry".into(), &4.into()));
    sandbox.write("b005248.txt", "0 2\n1 3\n2 7\n3 18\n4 48\n");
    sandbox.run(&["oeis", "import", "b005248.txt"]);
    assert_eq!((&check()["source"], &check()["first_difference"]["n"]), (&"b-file".into(), &"4".into()));
}

#[test]
#[ignore = "needs ../shared"]
fn twelve_consecutive_terms_find_their_entry_in_the_shared_dump() {
    let sandbox = Sandbox::new();
    let dump = shared("oeis/stripped.gz");
    assert_eq!(Outcome::of(sandbox.command(&["oeis", "import"]).arg(&dump)).stdout, "imported 156036 sequences\n");
    let mut text = String::new();
    flate2::read::GzDecoder::new(std::fs::File::open(dump).unwrap()).read_to_string(&mut text).unwrap();
    let lines: Vec<&str> = text.lines().filter(|line| line.matches(',').count() > 12).collect();
    let mut random = fastrand::Rng::with_seed(4);
    for _ in 0..300 {
        let (id, terms) = random.choice(&lines).unwrap().split_once(' ').unwrap();
        let terms: Vec<&str> = terms.trim_matches(',').split(',').collect();
        let query = terms[random.usize(..=terms.len() - 12)..][..12].join(",");
        assert!(ids(&sandbox.run(&["match", &query, "--json"]).json()["matches"]).contains(&id), "{id}: {query}");
    }
    assert!(ids(&sandbox.run(&["match", "phi_digit_minus_1", "--json"]).json()["matches"])[..3].contains(&"A342089"));
}
