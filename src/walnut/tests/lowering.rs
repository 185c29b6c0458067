//! The corners of reading a formula: signs, two systems, reversal, macros and limits.

use super::Transcript;
use crate::walnut::Session;

fn refusal(formula: &str) -> String {
    Session::new().evaluate(formula).unwrap_err().to_string()
}

#[test]
fn each_corner_has_walnuts_meaning() {
    for (sentence, truth) in [
        ("7/_2=_4 & _7/_2=3 & _7/2=_4", true),
        // A product with 0 keeps the bounds of its other factor.
        ("Ax 0*(x-1)=0", false),
        ("Ax 0*(T[x-1]+x)=0", false),
        ("Ax 0*(x/2-1)=0", false),
        ("?msd_neg_2 Ex x-1<_5", true),
        // A bound in one system does not follow from the same bound in another.
        ("Ex x=4 & (?msd_fib x-4+4)*0+x>=4", false),
        ("Ex 0-x-1<5", false),
        ("Ax,y x+y-y=x", true),
        ("?msd_neg_2 Ax Ey y=x-1", true),
        // The sum is read in one system, and its digits in another.
        ("Ax,y (?msd_fib x=1 & y=2) => (?msd_fib x+y)=4", true),
        ("Ex `(?lsd_2 x=6) & x=6", true),
        ("Ex `(?lsd_2 x=6) & x=3", false),
        ("Ex,x x=1", true),
        ("Ey x=1 & Ez z<0", false),
    ] {
        let run = Transcript::of(&format!("eval s \"{sentence}\";"));
        assert_eq!(run.truths, [truth], "{sentence}: {:?}", run.errors);
    }
}

#[test]
fn a_call_repairs_the_padding_of_its_automaton() {
    Transcript::of(r#"reg bare msd_2 "10"; def padded "$bare(x)";"#).assert_language("padded", "0*10");
}

#[test]
fn brackets_keep_a_macros_argument_whole() {
    let run = Transcript::of(r#"macro both "%0 & %1"; def less "x<y"; eval s "Ex #both($less((x),3),x=2)";"#);
    run.assert_truths(&[true]);
    let run = run.then(r##"def t "#both(x=1,x=1) & *";"##);
    run.assert_only_error(&["script:1:25"]);
    Transcript::of(r#"macro m "%0"; def t "   #m(%0)";"#).assert_only_error(&["script:1:25", "never closed"]);
    Transcript::of(&format!(r#"macro m "%0"; def t "{}";"#, "#m(1)".repeat(10_001))).assert_only_error(&["too long"]);
}

#[test]
fn warnings_point_at_their_cause() {
    Transcript::of(r#"def f "x=1 & ?msd_fib x=1";"#).assert_warns(&["script:1:12", "two systems"]);
    Transcript::of(r#"def f "Ez x=z & ?lsd_2 y=1";"#).assert_warns(&["msd and lsd"]);
    assert_eq!(Transcript::of(r#"reg r {0,1} "0*1"; def f "x=1 & $r(x)";"#).warnings, [""; 0]);
}

#[test]
fn what_cannot_be_read_is_named() {
    let variables = |joint: &str| (0..201).map(|at| format!("x{at}")).collect::<Vec<_>>().join(joint);
    let large = "9".repeat(10_000);
    for (formula, cause) in [
        ("x=1/0", "divides by zero"),
        ("x=y%2", "no remainder operator"),
        ("!x=1", "write `~`"),
        ("x=1 ; x=2", "no meaning"),
        ("x=1)", "closes nothing"),
        ("f(x)", "write $f(...)"),
        ("x=", "ends too early"),
        (&format!("T[x]=@-{large}9"), "more than 10000 digits"),
        (&format!("x={large}*{large}"), "65536 bits"),
        (&format!("x*{large}*{large}=1"), "65536 bits"),
        (&format!("{}=1", variables("+")), "more than 200 variables; split"),
        (&format!("{}=1", variables("=1 & ")), "more than 200 variables are free"),
    ] {
        assert!(refusal(formula).contains(cause), "{:.200}", refusal(formula));
    }
}

#[test]
fn each_variable_gets_its_track_and_its_system() {
    let header =
        |formula| crate::walnut::files::header_text(&Session::new().evaluate(formula).unwrap().relation.tracks);
    assert_eq!(header("(?msd_3 (a=1) & b=1) & c=1"), "msd_3 msd_3 msd_2");
    // A product with 0 drops its variables only if it always has a value.
    assert_eq!(
        ["y=0*x", "y=0*(x-1+z)", "y=0*(x/2+z)", "y=0*(T[x+1]+z)"].map(|it| header(it).split(' ').count()),
        [1, 3, 3, 3]
    );
    // One sum has other digits in another system.
    let script = r#"def same "(?msd_fib a=4) & b=4"; eval s "Ex $same(?msd_fib x+2, ?msd_2 x+2)";"#;
    Transcript::of(script).assert_truths(&[true]);
}

#[test]
fn a_repeated_argument_gives_a_plain_track_the_system_in_force() {
    let run = Transcript::of(r#"reg r {0,1} {0,1} "[1,1]*"; def f "?msd_fib $r(x,x)";"#);
    assert_eq!(crate::walnut::files::header_text(&run.session.relation("f").unwrap().tracks), "msd_fib");
}
