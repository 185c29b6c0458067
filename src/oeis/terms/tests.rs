use super::*;
use crate::oeis::fields::MAX_DIGITS;

fn numbers(terms: &[i64]) -> Vec<IBig> {
    terms.iter().map(|&term| term.into()).collect()
}

fn error(text: &str) -> String {
    TermList::read("in", text).unwrap_err().to_string()
}

#[test]
fn every_spelling_of_a_list_gives_the_same_terms() {
    for text in [
        "3,-1,4,15",
        "3, \u{2212}1, 4, 15, ...",
        "3 -1\t4 15…",
        "3;-1;4;15;",
        "3\n-1\n\n4\n15",
        "[3, -1, 4, 15]",
        "{3, -1,\n 4, 15, ...};",
        "[\n\"3\",\n\"-1\",\n\"4\",\n\"15\"\n]\n",
        "3, -1,\n4, 15",
        "a = [3, -1, +4, 15.0]",
        "A000001 ,3,-1,4,15,",
        "My terms\n3, -1, 4, 15.",
    ] {
        let list = TermList::read("in", text).unwrap();
        assert_eq!((list.offset, list.terms), (None, numbers(&[3, -1, 4, 15])), "{text}");
    }
}

#[test]
fn every_spelling_of_a_table_gives_the_same_terms() {
    for text in [
        "-1 3\n0 -1\n1 4\n",
        "  # remark\n\u{2212}1\t3 \n\n0  \u{2212}1 # why\n1\u{a0}4",
        "Table of n, a(n) for n = -1..1\n-1 3\n0 -1\n1 4\n \n\n",
        "n,a(n)\n-1,3\n0,-1\n1,4\n,\n",
        "sep=;\n\"n\";\"a(n)\"\n\"-1\";\"3\"\n\"0\";\"-1\"\n\"1\";\"4\"\n",
        "```\na(n),n\n3,-1\n-1,0\n4,1\n```",
        "Table 1\n-1 3\n0 -1\n1 4",
        "-1,3,\n0,-1,\n1,4,\n",
        "| n | a |\n|---|---|\n| -1 | 3 |\n| 0 | -1 |\n| 1 | 4 |",
    ] {
        let list = TermList::read("in", text).unwrap();
        assert_eq!((list.offset, list.terms), (Some(-1), numbers(&[3, -1, 4])), "{text}");
    }
}

#[test]
fn a_fault_in_the_indices_is_named_with_its_line() {
    assert!(error("# c\n0 1\n1 1\n3 2\n").starts_with("in:4: there is a gap in the indices: 3 follows 1, and 2 is"));
    assert!(error("0 1\n1 1\n1 2\n").starts_with("in:3: index 1 is repeated"));
    assert!(error("0 1\n1\n2 2\n3 5\n").starts_with("in:2: expected an index and a term"));
    assert!(error("-9223372036854775808 1\n1 1\n").contains("beyond 2^60"));
}

#[test]
fn what_is_ambiguous_is_refused_with_the_reason() {
    for (text, reason) in [
        ("1, 32, 1,234, 32,768", "thousands"),
        ("1,10,100,1,000", "thousands"),
        ("1 1\n2 32\n3 1,234\n", "thousands"),
        ("1,1\n2,32\n3,\"1,234\"\n", "thousands"),
        ("1, 1.000, 2", "thousands"),
        ("1, 1.2E+15", "scientific"),
        ("1, 2, ..., 9", "leaves terms out"),
        ("1,,3", "missing"),
        ("n,a\nerror,1\n1,1\n2,2", "not an integer"),
        ("1, _, 3", "pinyon match"),
        ("{{0,1},{1,1}}", "nested"),
        ("1,5,7\n2,6,8\n3,9,9\n", "which holds the terms"),
        ("# nothing\n", "no terms"),
        ("<html>", "web page"),
    ] {
        assert!(error(text).contains(reason), "{text}: {}", error(text));
    }
    assert!(error(&"7".repeat(MAX_DIGITS + 1)).contains("limit"));
}

#[test]
fn a_pattern_has_holes_and_a_synthesized_b_file_is_marked() {
    assert_eq!(TermList::read_pattern("in", "1,_,3").unwrap().terms, [Some(1.into()), None, Some(3.into())]);
    let list = TermList::read_bfile("in", "# A000045 (b-file synthesized from sequence entry)\n0 0\n").unwrap();
    assert_eq!((list.synthesized, list.offset), (true, Some(0)));
}

#[test]
fn lists_are_told_from_names_and_definitions() {
    assert!(["-1,2", "{1 2 …}", "7", "1, 2, x"].into_iter().all(looks_like_terms));
    assert!(!["-", "A000045", "a(n) = 2", "2.txt", "../1"].into_iter().any(looks_like_terms));
}
