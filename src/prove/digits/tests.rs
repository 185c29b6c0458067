//! Claims about digits that hold in many first cases and then fail, and the bounds that must reach so far.

use dashu::rational::RBig;

use super::family::Family;
use super::*;
use crate::linear::Recurrent;
use crate::notation::{Expr, NoOutside};
use crate::numeration::beta::{Beta, Element};

const SCRIPT: &str = r#"reg power msd_2 "0*10*"; def triple "$power(t) & v=3*t"; def zero "$power(t) & v=0"; def both "Ek n=2*k+1";
    def late "$power(t) & ((t<4096 & v=1) | (t>=4096 & v=2))"; def gap "$power(t) & t!=4096 & v=0";
    def twice "$power(t) & (v=0 | (t=4096 & v=1) | (t=4096 & v=2))";"#;

fn in_scope<T>(work: impl FnOnce(&Scope) -> T) -> T {
    let mut session = Session::new();
    session.run("script", SCRIPT).unwrap();
    let definitions = Definitions::parse("thirds(n) = n mod 3; line(n) = 5000*n; both(n) = 1").unwrap();
    work(&Scope { session: &session, definitions: &definitions, library: &NoOutside, options: &Options::default() })
}

/// The verdict, or else the error.
fn settled(text: &str) -> String {
    let settle = |scope: &Scope| DigitClaim::parse(text, scope.definitions)?.unwrap().settle(scope);
    in_scope(settle).map_or_else(|error| error.to_string(), |verdict| verdict.to_string())
}

fn assert_begins(cases: &[(&str, &str)]) {
    for (claim, beginning) in cases {
        assert!(settled(claim).starts_with(beginning), "{claim}: {}", settled(claim));
    }
}

#[test]
fn the_bound_on_an_order_is_never_below_the_true_one() {
    let family = Family { variable: Some("i".into()), start: IBig::ONE };
    let expr = |text| Expr::parse(text, &Definitions::default()).unwrap();
    for text in
        ["-(3*i - i*2)/2", "-F(2*i)", "2^i + 3^i", "F(i)*(2^i + 3^i + 7^i)", "(F(i) + 2^i)^2", "L(i)/3", "2^(-i)"]
    {
        let term =
            |i: u8| in_scope(|scope| family.value(&expr(text), &i.into(), scope)).unwrap().to_rational().unwrap();
        let terms: Vec<RBig> = (1..20).map(term).collect();
        assert!(family.order(&expr(text)).unwrap() >= Recurrent::fit(&terms).unwrap().order(), "{text}");
    }
    for text in ["F(i*i)", "F(i + i^2)", "1/i", "2^i/(i + 1)", "i^i", "0^(i - 1)", "2^(i^2)", "floor(i/2)", "F(2/i)"] {
        assert_eq!(family.order(&expr(text)), None, "{text}");
    }
}

#[test]
fn enough_cases_of_a_pattern_are_checked() {
    assert_begins(&[
        // The two sides agree in as many first cases as they can.
        ("digits(1, 2) = 1 0^i", "refuted at i = 1"),
        ("digits(2^i - i*(i - 1)*(i - 2), 2) = 1 0^i", "refuted at i = 3"),
        ("digits(i + 1, fib) = 1 0^i", "refuted at i = 3: the digits are 101, and the pattern gives 1000"),
        ("digits(i + 1, rec_2_from_1_2_3_4_5_6_7_8_9_10_11_12) = 1 0^i", "refuted at i = 12"),
        ("digits(2^i, ost_2_1_per_1_2) = 1 0^i", "refuted at i = 2"),
        // The value is right in every case, but two 1s side by side are not valid.
        ("digits(F(i + 3) - 2, fib) = 1^i", "refuted at i = 2"),
        ("digits(F(2*i + 2) - 1, fib) = (10)^i", "proved"),
        ("digits((1 + sqrt(2))^i, 1 + sqrt(2)) = 1 0^i for i > 0", "proved"),
        ("digits(2^i, 2) = 1 0^(i - 2) 00 for i > 1", "proved"),
        ("digits(2^i, 2) = 1 0^i; digits(2^i + floor(i/99), 2) = 1 0^i", "guessed"),
        ("digits(1, 2) = 1; states(triple) = 99", "refuted"),
        ("digits(1, 2) = 1 0^(i*i)", "`i*i` counts digits"),
        ("digits(1, 2) = 1 0^(i - 1)", "`i - 1` counts digits"),
        ("digits(1, 2) = 1 0^(5 - i)", "`5 - i` counts digits"),
        ("digits(1, 2) = (00)^6000 (00)^6000", "more than 20000 digits"),
        (&format!("digits(1, 2) = {}", "0^2 ".repeat(101)), "claim:1:"),
    ]);
    assert_eq!(parse_element("1 + sqrt(2)", Beta::with_largest_digit(2).unwrap()).unwrap(), Element::new(0, 1));
}

#[test]
fn enough_positions_are_checked() {
    assert_begins(&[
        ("triple(position(2*i + 1)) = 6*4^i", "proved"),
        ("late(position(i)) = 1", "refuted at i = 12: late(position(12)) is 2, not 1"),
        ("gap(position(i)) = 0", "refuted at i = 12: gap(position(12)) has no value"),
        ("twice(position(i)) = 0", "refuted at i = 12: twice(position(12)) has more than one value: 0 and 1"),
        ("triple(position(i)) = 3*2^i + i*(i - 1)*(i - 2)*(i - 3)", "refuted at i = 4"),
    ]);
}

#[test]
fn sizes_are_those_of_the_minimal_forms() {
    assert_begins(&[
        ("states(power) = 2; states(thirds) = 3", "proved: by minimizing the automaton"),
        ("states(both) = 1; rank(line) = 2", "proved: by minimizing the automaton; by minimizing the matrices"),
        ("rank(thirds) = 2", "refuted: the minimal linear representation of thirds has rank 3"),
        ("states(line) = 2", "line has the class `regular`; ask for rank(line)"),
        ("rank(power) = 2", "`power` is not defined"),
    ]);
}

#[test]
fn a_formula_fails_at_its_least_n_however_long_the_rest_is() {
    let failure = |formula: &str| {
        let verdict = settle_predicate(&Session::new().evaluate(formula).unwrap()).unwrap();
        verdict.counterexample.unwrap().to_string()
    };
    assert_eq!(failure("~((n=1 & a=1000) | (n=2 & a=0))"), "n = 1, a = 1000");
    // Digits that begin at the low end do not sort as numbers, so there the shortest is given.
    assert_eq!(failure("?lsd_2 ~(n=5 | n=6)"), "n = 5");
}

#[test]
fn a_thin_set_is_written_as_patterns_shortest_first() {
    let acceptor = crate::automata::regex::Regex::parse("0*(11|10(10)*01|1000001)", 1).unwrap();
    let acceptor = acceptor.acceptor(&[crate::automata::Digits::below(2)]).unwrap();
    let written: Vec<String> = shapes(&acceptor).unwrap().unwrap().iter().map(|shape| shape.track(0, false)).collect();
    assert_eq!(written, ["11", "1001", "101 (01)^i 001", "1000001"]);
}

#[test]
fn a_proof_checks_as_many_cases_as_the_two_orders_add_up_to() {
    let cases = |text: &str| {
        let verdict =
            in_scope(|scope| DigitClaim::parse(text, scope.definitions).unwrap().unwrap().settle(scope)).unwrap();
        verdict.steps[1].split_once("i < ").unwrap().1.split_once(',').unwrap().0.parse::<usize>().unwrap()
    };
    // A fixed block counts the order of the places, and a growing one twice that with its length.
    assert_eq!(cases("digits(8^i, 2) = 1 (000)^i"), 1 + (1 + 2 * (1 + 3)));
    assert_eq!(cases("digits(1, ost_2_per_3_4_5) = 0^i 1"), 1 + (2 * (9 + 1) + 9));
    // The sum of the values has rank 2.
    assert_eq!(cases("triple(position(i)) = 3*2^i + 0*F(i)"), 2 + (1 + 2));
    // Here the sum is 0, and the count of rank 2 must be compared with the constant 1.
    assert_eq!(cases("zero(position(i)) = 0"), 2 + 1);
}
