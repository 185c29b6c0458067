use super::*;
use crate::automata::{Acceptor, Digits};
use crate::support::mutator::mutants;

fn acceptor(text: &str, digits: &[i32], tracks: usize) -> Acceptor {
    let alphabets = vec![Digits::new(digits.iter().copied()); tracks];
    Regex::parse(text, tracks).unwrap().acceptor(&alphabets).unwrap()
}

fn random_expression(random: &mut fastrand::Rng, depth: u32) -> String {
    let choice = random.u8(..if depth == 0 { 4 } else { 12 });
    let mut part = || random_expression(random, depth - 1);
    match choice {
        0..=2 => choice.to_string(),
        3 => ".".to_owned(),
        4 => format!("({})*", part()),
        5 => format!("({})+", part()),
        6 => format!("({})?", part()),
        7 | 8 => format!("({}|{})", part(), part()),
        _ => format!("{}{}", part(), part()),
    }
}

#[test]
fn agrees_with_the_regex_crate_and_describes_itself() {
    let mut random = fastrand::Rng::with_seed(7);
    for _ in 0..150 {
        let text = random_expression(&mut random, 4);
        let (ours, theirs) = (acceptor(&text, &[0, 1, 2], 1), regex::Regex::new(&format!("^({text})$")).unwrap());
        for _ in 0..60 {
            let word: Vec<i32> = (0..random.usize(..6)).map(|_| random.i32(0..3)).collect();
            let spelled: String = word.iter().map(i32::to_string).collect();
            assert_eq!(ours.run(&[&word]) == Some(true), theirs.is_match(&spelled), "{text} on {spelled}");
        }
        let described = describe(&ours).unwrap();
        assert!(acceptor(&described, &[0, 1, 2], 1).eq(&ours), "{text} became {described}");
    }
}

#[test]
fn extended_operators_mean_what_they_say() {
    for (text, plain) in [
        ("~1*", "(~1)*"),
        ("@1@ & ~(@11@) & ..", "10|01|1[10]|[10]1|1[-1]|[-1]1"),
        ("0(~#)", "0.*"),
        ("[^1]", "0|[10]|[-1]"),
        ("[1-9]", "1"),
        ("[[-1]-[10]]", "."),
        ("[01] [ + 10 ]", "1[10]"),
        ("7|#|()", ""),
    ] {
        let digits = [-1, 0, 1, 10];
        assert!(acceptor(text, &digits, 1).eq(&acceptor(plain, &digits, 1)), "{text}");
    }
    assert!(acceptor("[^[0,0][1,1]]", &[0, 1], 2).eq(&acceptor("[0,1]|[1,0]", &[0, 1], 2)));
    assert!(acceptor("[*,1]", &[0, 1], 2).eq(&acceptor("[0,1]|[1,1]", &[0, 1], 2)));
}

#[test]
fn descriptions_are_short() {
    for text in ["()|(0|1)*0", "0*10*", "(0|1)*", "#", "()"] {
        assert_eq!(describe(&acceptor(text, &[0, 1], 1)).unwrap(), text);
    }
}

#[test]
fn errors_point_at_their_cause() {
    let deep = "(".repeat(5000);
    for (text, offset) in
        [("0{3}", 1), ("1(0", 1), ("0)", 1), ("0[1,1]", 1), ("*", 0), ("[9999999999]", 0), (&deep, 201)]
    {
        assert_eq!(Regex::parse(text, 1).unwrap_err().offset, offset, "{text}");
    }
}

#[test]
fn damaged_expressions_parse_or_fail_in_place() {
    for text in mutants(&["0*1(0|[1-2])+&~(@22@)", "([0,0]|[1,-1][^[1,1]])?.#"], 1).take(3000) {
        for tracks in 1..=2 {
            match Regex::parse(&text, tracks) {
                Ok(regex) => drop(regex.acceptor(&vec![Digits::below(3); tracks]).unwrap()),
                Err(error) => assert!(text.is_char_boundary(error.offset), "{text}"),
            }
        }
    }
}
