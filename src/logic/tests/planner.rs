//! Which formulas the planner takes, and that it keeps their meaning on words where that is not arithmetic.

use super::*;
use crate::automata::regex::Regex;
use crate::logic::plan::{self, Extent};

fn system(name: &str) -> System {
    System::named(name).unwrap()
}

fn matching(system: &System, expression: &str, name: &str) -> Formula {
    let acceptor = Regex::parse(expression, 1).unwrap().acceptor(std::slice::from_ref(system.digits())).unwrap();
    Formula::Apply(Arc::new(Relation::new(vec![Track::Number(system.clone())], acceptor)), vec![name.into()])
}

#[test]
fn the_planner_takes_exactly_what_is_arithmetic() {
    let (fib, lsd) = (system("fib"), system("lsd_2"));
    let any = |system: &System, name| linear(system, &[(name, 1)], Comparison::AtLeast, 0);
    let odd = |name: &str| Formula::Apply(odd_weight(&fib), vec![name.into()]);
    for (formula, is_arithmetic) in [
        (any(&fib, "x"), true),
        (matching(&fib, "0*10", "x"), true),
        (matching(&lsd, "010*", "x"), true),
        (matching(&system("2"), "0*11", "x"), true),
        (odd("x").and(any(&fib, "x")), true),
        (odd("x").and(any(&fib, "x").and(any(&fib, "y"))).and(odd("y")), true),
        (odd("x").negated(), true),
        (odd("x").joined(Connective::Or, any(&fib, "y")).and(odd("x")), true),
        (odd("x"), false),
        (odd("x").and(odd("x")), false),
        (odd("x").and(any(&fib, "y")), false),
        (Formula::exists(vec!["x".into()], odd("x")), false),
        (matching(&fib, "10*", "x"), false),
        (matching(&lsd, "0*1", "x"), false),
        (any(&system("2"), "x").and(any(&lsd, "y")), false),
        (any(&system("2"), "x").and(any(&fib, "x")), false),
    ] {
        assert_eq!(plan::compile(&formula, Extent::Whole).unwrap().is_some(), is_arithmetic, "{formula:?}");
    }
}

#[test]
fn a_constant_absorbs_the_variables_beside_it() {
    let binary = system("2");
    let open = || linear(&binary, &[("x", 1)], Comparison::Equal, 3);
    let sentence = |truth| {
        Formula::exists(vec!["y".into()], linear(&binary, &[("y", 2)], Comparison::Equal, if truth { 4 } else { 3 }))
    };
    let truth = |formula: Formula| compile(&formula).unwrap().relation.truth();
    assert_eq!(truth(sentence(false).and(open())), Some(false));
    assert_eq!(truth(open().joined(Connective::Implies, sentence(true))), Some(true));
    assert_eq!(truth(sentence(true).joined(Connective::Implies, open())), None);
}

/// The meaning on words of `∃ y: parts`, with no padding repaired on the way.
#[test]
fn unpadded_words_keep_their_length_until_the_last_projection() {
    let binary = system("2");
    let language = |formula: Formula| compile(&formula).unwrap().relation.acceptor;
    let exists = |body| Formula::exists(vec!["y".into()], body);
    let large = linear(&binary, &[("x", 1)], Comparison::AtLeast, 1);
    let two_digits = exists(matching(&binary, "11", "y").and(large.clone()));
    assert_eq!(language(two_digits), language(matching(&binary, "0*(1|10|11)", "x")));
    let repaired = Formula::exists(Vec::new(), matching(&binary, "10", "x"));
    assert_eq!(language(repaired), language(matching(&binary, "0*10", "x")));
    let nothing = compile(&exists(matching(&binary, "#", "y").and(matching(&binary, "1", "x")))).unwrap();
    assert!(nothing.relation.acceptor.is_empty() && nothing.variables == ["x".into()]);
}

#[test]
fn an_argument_in_a_signed_system_may_be_negative() {
    let signed = system("neg_2");
    let sum = [("x", 1), ("y", 1)];
    let formula = call(&odd_weight(&signed), &signed, &sum, 0).and(linear(&signed, &sum, Comparison::AtLeast, 0));
    let [planned, literal] = [true, false].map(|plans| Compiler { plans }.compile(&formula).unwrap().relation.acceptor);
    assert_eq!(planned, literal);
}
