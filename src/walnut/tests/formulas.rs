//! The meaning of formulas, against direct evaluation.

use super::{Transcript, thue_morse};
use crate::walnut::Session;

/// Whether a formula in x and y holds on the values that it should.
fn assert_meaning(system: &str, formula: &str, values: std::ops::Range<i64>, expected: impl Fn(i64, i64) -> bool) {
    let relation = Session::new().evaluate(&format!("?{system} x=x & y=y & ({formula})")).unwrap().relation;
    let system = relation.tracks[0].system().unwrap();
    let digits = |n: i64| {
        let digits = system.encode(&n.into()).unwrap();
        let padding = vec![0; 12 - digits.len()];
        if system.name().starts_with("msd") { [padding, digits].concat() } else { [digits, padding].concat() }
    };
    for (x, y) in values.clone().flat_map(|x| values.clone().map(move |y| (x, y))) {
        let accepted = relation.acceptor.run(&[&digits(x), &digits(y)]) == Some(true);
        assert_eq!(accepted, expected(x, y), "{formula} in {system} at {x}, {y}");
    }
}

#[test]
fn natural_arithmetic_has_no_value_below_zero() {
    for system in ["msd_2", "lsd_3", "msd_fib"] {
        assert_meaning(system, "x-1!=y", 0..9, |x, y| x >= 1 && x - 1 != y);
        assert_meaning(system, "~(x-1=y)", 0..9, |x, y| x - 1 != y);
        assert_meaning(system, "x-3+3=y", 0..9, |x, y| x >= 3 && x == y);
        assert_meaning(system, "x-4=y-2", 0..9, |x, y| x >= 4 && x - 4 == y - 2);
        assert_meaning(system, "x-5<y", 0..9, |x, y| x >= 5 && x - 5 < y);
        assert_meaning(system, "y>=2*(x-2)-(y-1)", 0..9, |x, y| y >= 1 && (0..=y).contains(&(2 * x - 3 - y)) && x >= 2);
        assert_meaning(system, "(2*x+1)/3-y/2=1", 0..12, |x, y| (2 * x + 1) / 3 - y / 2 == 1);
        assert_meaning(system, "x=2-3+5+y*0 | y=7/2", 0..9, |x, y| x == 4 || y == 3);
    }
}

#[test]
fn division_rounds_down_in_a_negative_base() {
    for system in ["msd_neg_2", "lsd_neg_fib"] {
        assert_meaning(system, "y=x/3", -9..9, |x, y| y == x.div_euclid(3));
        assert_meaning(system, "_y-1=x/_2", -9..9, |x, y| -y - 1 == (-x).div_euclid(2));
    }
}

#[test]
fn words_mix_with_variables_and_nest() {
    let t = thue_morse;
    assert_meaning("msd_2", "T[x]-T[y]<0", 0..9, |x, y| t(x) < t(y));
    assert_meaning("msd_2", "T[x+1]*y+T[x]=y", 0..9, |x, y| t(x + 1) * y + t(x) == y);
    assert_meaning("msd_2", "x/(T[y]+1)=y", 0..12, |x, y| x / (t(y) + 1) == y);
    assert_meaning("msd_2", "T[x+T[y]]=T[T[x]+2]", 0..9, |x, y| t(x + t(y)) == t(t(x) + 2));
    assert_meaning("msd_2", "T[x<4]=T[y-1]", 0..9, |x, y| x < 4 && y >= 1 && t(x) == t(y - 1));
}

#[test]
fn precedence_is_walnuts() {
    let script = r#"eval a "1=1 | 1=0 & 1=0"; eval b "1=0 => 1=0 => 1=0"; eval c "1=1 & ~Ex x=x+1 | x=2";
                    eval d "1=0 => 1=0 <=> 1=0"; eval e "~1=0 & 2+3*4=14";"#;
    Transcript::of(script).assert_truths(&[false, false, false, false, true]);
}

#[test]
fn an_annotation_ends_with_its_bracket_or_argument() {
    let run = Transcript::of(r#"def f "(?msd_3 a=1) & b=2 & ?lsd c=1"; def g "$f(?msd_3 x+1, y+1, ?lsd_2 z+1)";"#);
    let tracks = &run.session.relation("g").unwrap().tracks;
    assert_eq!(crate::walnut::files::header_text(tracks), "msd_3 msd_2 lsd_2");
}

#[test]
fn a_macro_is_text_and_its_errors_point_at_the_call() {
    let run = Transcript::of(r#"macro m "?%0 Ex x+x=%1"; eval a "An #m(msd_fib,2*n)"; eval b "An #m(3,n) | x>=0";"#);
    run.assert_truths(&[true, true]);
    run.then(r#"def c "y=1 & #m(2,*)";"#).assert_only_error(&["script:1:14"]);
    Transcript::of(r##"macro m "#m(1) #m(1)"; def a "#m(1)";"##).assert_only_error(&["call itself"]);
}

#[test]
fn sentences_come_with_their_least_example() {
    for (sentence, ending) in [
        ("An T[n]=T[n+1]", "FALSE\ncounterexample: n = 0"),
        ("?lsd_fib En n>20 & n=3*(n/3)", "TRUE\nwitness: n = 21"),
        ("~En Ei n>2 & Ak k<n => T[i+k]=T[i+n+k]", "FALSE\ncounterexample: n = 4, i = 4"),
        ("?msd_neg_2 Ex x+7=0", "TRUE\nwitness: x = -7"),
        ("An En n=n", "TRUE"),
        ("T[1+2]=@0", "TRUE"),
    ] {
        let run = Transcript::of(&format!("eval s \"{sentence}\";"));
        assert!(run.output[0].ends_with(ending), "{sentence}: {:?}", run.output);
    }
}

#[test]
fn mistakes_are_pointed_at() {
    for (formula, column, hint) in [
        ("2x=y", 2, "2*x"),
        ("1<x<3", 2, "1<x & x<3"),
        ("x=-1", 3, "_1"),
        ("x=2-3", 2, "negative"),
        ("x*y=1", 2, "multiplied"),
        ("Ey x=1", 2, "does not occur"),
        ("(x=1", 1, "never closed"),
        ("x+1", 1, "compare"),
        ("t[x]=@1", 1, "did you mean T?"),
        ("$T(x)", 1, "the word T"),
        ("$shift(x)", 1, "takes 2"),
        ("?msd_x x=1", 2, "msd_x"),
        ("x=1 & ?msd_3 x=2", 5, "different digits"),
        (&"(".repeat(10_000), 201, "nests"),
        (&"x=1&".repeat(3000), 7996, "chained"),
    ] {
        let error = Session::new().evaluate(formula).unwrap_err().to_string();
        assert!(error.starts_with(&format!("formula:1:{column}: ")) && error.contains(hint), "{error}");
    }
}
