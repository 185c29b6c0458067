//! The decision procedure against direct evaluation, and its methods against each other, on seeded random formulas.

mod planner;

use std::collections::BTreeMap;
use std::sync::Arc;

use dashu::integer::IBig;
use fastrand::Rng;

use super::literal::Compiler;
use super::*;
use crate::automata::Acceptor;
use crate::numeration::{Comparison, System, Track};

const COMPARISONS: [Comparison; 6] = [
    Comparison::Equal,
    Comparison::NotEqual,
    Comparison::Less,
    Comparison::AtMost,
    Comparison::Greater,
    Comparison::AtLeast,
];
const CONNECTIVES: [Connective; 6] =
    [Connective::And, Connective::And, Connective::Or, Connective::Xor, Connective::Implies, Connective::Iff];

pub(super) fn linear(system: &System, terms: &[(&str, i64)], comparison: Comparison, constant: i64) -> Formula {
    let mut coefficients = BTreeMap::new();
    for &(name, coefficient) in terms {
        *coefficients.entry(Variable::from(name)).or_insert(IBig::ZERO) += coefficient;
    }
    Formula::Linear(Constraint { system: system.clone(), coefficients, comparison, constant: constant.into() })
}

/// The strings with an odd number of nonzero digits, invalid ones included.
pub(super) fn odd_weight(system: &System) -> Arc<Relation> {
    let step = |&odd: &bool, letter: &[i32]| Some(odd != (letter[0] != 0));
    let acceptor = Acceptor::explore(vec![system.digits().clone()], false, step, |&odd| odd).unwrap();
    Arc::new(Relation::new(vec![Track::Number(system.clone())], acceptor))
}

/// `relation(Σ terms + constant)`, as a front end writes it.
pub(super) fn call(relation: &Arc<Relation>, system: &System, terms: &[(&str, i64)], constant: i64) -> Formula {
    let definition = linear(system, &[terms, &[("u", -1)]].concat(), Comparison::Equal, -constant);
    Formula::exists(vec!["u".into()], Formula::Apply(relation.clone(), vec!["u".into()]).and(definition))
}

/// With `bounded`, each quantified variable is at most the one before it.
fn random_formula(random: &mut Rng, system: &System, names: &[&str], depth: u32, bounded: bool) -> Formula {
    let terms: Vec<_> =
        (0..random.usize(1..=2)).map(|_| (names[random.usize(..names.len())], random.i64(-1..=2))).collect();
    match if depth == 0 { random.u8(..2) } else { random.u8(..8) } {
        0 => linear(system, &terms, COMPARISONS[random.usize(..6)], random.i64(-2..=3)),
        1 => call(&odd_weight(system), system, &terms, random.i64(-1..=1)),
        2 => random_formula(random, system, names, depth - 1, bounded).negated(),
        3..=5 => {
            let left = random_formula(random, system, names, depth - 1, bounded);
            left.joined(CONNECTIVES[random.usize(..6)], random_formula(random, system, names, depth - 1, bounded))
        }
        choice => {
            let name = ["p", "q", "r", "s"][depth as usize];
            let mut body = random_formula(random, system, &[names, &[name, name]].concat(), depth - 1, bounded);
            if bounded || random.bool() {
                let bound = linear(system, &[(name, 1), (names[names.len() - 1], -1)], Comparison::AtMost, 0);
                body = bound.joined(if choice == 6 { Connective::And } else { Connective::Implies }, body);
            }
            if choice == 6 {
                Formula::exists(vec![name.into()], body)
            } else {
                Formula::forall(vec![name.into()], body)
            }
        }
    }
}

fn accepts(predicate: &Predicate, system: &System, values: &BTreeMap<Variable, i64>) -> bool {
    let msd = system.order() == crate::numeration::Order::Msd;
    let padded = |name: &Variable| {
        let digits = system.encode(&values[name].into()).unwrap();
        let zeros = vec![0; 12 - digits.len()];
        if msd { [zeros, digits].concat() } else { [digits, zeros].concat() }
    };
    let tracks: Vec<Vec<i32>> = predicate.variables.iter().map(padded).collect();
    predicate.relation.acceptor.run(&tracks.iter().map(Vec::as_slice).collect::<Vec<_>>()) == Some(true)
}

/// Evaluates a bounded formula whose free variables are below 6.
fn holds(formula: &Formula, system: &System, values: &BTreeMap<Variable, i64>) -> bool {
    let with = |name: &Variable, value| values.clone().into_iter().chain([(name.clone(), value)]).collect();
    let range = |name: &Variable| if &**name == "u" { 0..22 } else { 0..6 };
    match formula {
        Formula::Linear(constraint) => {
            let sum: IBig = constraint.coefficients.iter().map(|(name, coefficient)| coefficient * values[name]).sum();
            constraint.comparison.holds(sum.cmp(&constraint.constant))
        }
        Formula::Apply(_, names) => {
            system.encode(&values[&names[0]].into()).unwrap().iter().filter(|&&digit| digit != 0).count() % 2 == 1
        }
        Formula::Not(body) => !holds(body, system, values),
        Formula::Binary(connective, left, right) => {
            connective.holds(holds(left, system, values), holds(right, system, values))
        }
        Formula::Exists(names, body) => range(&names[0]).any(|value| holds(body, system, &with(&names[0], value))),
        Formula::Forall(names, body) => range(&names[0]).all(|value| holds(body, system, &with(&names[0], value))),
        _ => unreachable!(),
    }
}

#[test]
fn bounded_formulas_agree_with_direct_evaluation() {
    let mut random = Rng::with_seed(1);
    for name in ["msd_2", "lsd_3", "msd_fib", "lsd_fib"].repeat(25) {
        let system = System::named(name).unwrap();
        let formula = random_formula(&mut random, &system, &["x", "y"], 3, true);
        let predicate = compile(&formula).unwrap();
        for (x, y) in (0..6).flat_map(|x| (0..6).map(move |y| (x, y))) {
            let values = BTreeMap::from([("x".into(), x), ("y".into(), y)]);
            assert_eq!(
                accepts(&predicate, &system, &values),
                holds(&formula, &system, &values),
                "{name} {x} {y} {formula:?}"
            );
        }
    }
}

#[test]
fn planning_does_not_change_the_automaton() {
    let mut random = Rng::with_seed(2);
    for name in ["msd_2", "lsd_2", "msd_fib", "msd_neg_2", "msd_3"].repeat(80) {
        let system = System::named(name).unwrap();
        let formula = random_formula(&mut random, &system, &["y", "x"], 3, false);
        let [planned, literal] = [true, false].map(|plans| Compiler { plans }.compile(&formula).unwrap());
        assert_eq!(planned.variables, literal.variables);
        assert_eq!(planned.relation.acceptor, literal.relation.acceptor, "{name} {formula:?}");
        let shortest = compile_shortest(&formula).unwrap().relation;
        assert_eq!(shortest.least_member(), literal.relation.least_member(), "{name} {formula:?}");
    }
}

#[test]
fn infinitely_many_leaves_other_variables_free() {
    for name in ["msd_2", "lsd_fib"] {
        let system = System::named(name).unwrap();
        let many = |body| compile(&Formula::Infinitely(vec!["x".into()], Box::new(body))).unwrap().relation;
        let compare = |comparison| linear(&system, &[("x", 1), ("y", -1)], comparison, 0);
        let large = linear(&system, &[("y", 1)], Comparison::Greater, 4);
        assert!(many(compare(Comparison::Less)).acceptor.is_empty());
        assert_eq!(
            many(compare(Comparison::Greater).and(large.clone())).acceptor,
            compile(&large).unwrap().relation.acceptor
        );
        assert_eq!(many(linear(&system, &[("x", 1)], Comparison::Less, 9)).truth(), Some(false));
        assert_eq!(many(linear(&system, &[("x", 1)], Comparison::Greater, 9)).truth(), Some(true));
    }
}

#[test]
fn the_least_member_is_least_track_by_track() {
    for name in ["msd_2", "lsd_2", "msd_fib"] {
        let system = System::named(name).unwrap();
        let sum = linear(&system, &[("x", 1), ("y", 1)], Comparison::Equal, 9);
        let formula = sum.and(linear(&system, &[("x", 1)], Comparison::AtLeast, 3));
        let member = compile(&formula).unwrap().relation.least_member().unwrap().unwrap();
        assert_eq!(
            member.iter().map(|digits| system.decode(digits).unwrap()).collect::<Vec<_>>(),
            [3.into(), 6.into()]
        );
    }
}

#[test]
fn an_empty_projection_leaves_no_bound_variable_behind() {
    let system = System::named("msd_2").unwrap();
    let compare = |terms: &[(&str, i64)], comparison, constant| linear(&system, terms, comparison, constant);
    let impossible = compare(&[("p", 2), ("q", -2)], Comparison::Equal, 1);
    let wide = compare(&[("q", 3), ("x", -5), ("y", 7)], Comparison::NotEqual, 1);
    let predicate = compile(&Formula::exists(vec!["p".into(), "q".into()], impossible.and(wide))).unwrap();
    assert_eq!(predicate.variables, ["x".into(), "y".into()]);
    assert!(predicate.relation.acceptor.is_empty());
}
