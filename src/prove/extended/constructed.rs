//! Definitions whose automaton or linear representation is constructed, with nothing to guess: partitions into the
//! place values of a numeration system, single digits in a quadratic base, and the residues of digit sums.

use dashu::integer::IBig;

use super::residues::{as_residue_helper, residues};
use super::{Rewriter, rules};
use crate::automata::{Acceptor, Digits};
use crate::linear::{Regular, valid_strings};
use crate::notation::{
    Condition, Definitions, Evaluator, Expr, ExprKind, Form, Function, Operator, Resolver, Rule, Rules,
};
use crate::numeration::beta::{Beta, Folding, Subject};
use crate::numeration::{self, Comparison, Order, System};
use crate::sequence::{self, Sequence};

/// Two linear recurrences of at most half this order that agree on so many terms are the same.
const COMPARED_TERMS: usize = 64;
const MAX_PART_TRACKS: usize = 6;
const MAX_PLACE: i64 = 10;
const MAX_DIGIT_STATES: usize = 100_000;

/// The sequence, and in a sentence how it was built. `None` if the definition is of another kind, or a limit is met.
pub fn constructed(definitions: &Definitions, name: &str, resolver: &dyn Resolver) -> Option<(Sequence, String)> {
    match &definitions.get(name)?.form {
        Form::Partitions { source, at_most } => {
            let system = system_of(definitions, source, resolver)?;
            let count = partitions(&system, usize::try_from((*at_most)?).ok()?)?;
            let how = format!(
                "{source} gives the place values of {}, so {name}(n) counts digit strings worth n",
                system.name()
            );
            Some((Sequence { offset: 0, form: count.into() }, how))
        }
        form => {
            if let Some((system, modulus)) = as_residue_helper(form) {
                let how = format!("{name}(n) adds the digits of n in {} modulo {modulus}", system.name());
                return Some((residues(system, modulus)?, how));
            }
            let (offset, beta, place) = as_digit_sequence(form)?;
            let how = format!("{name}(n) is read off the automaton that pairs n with its canonical expansion");
            Some((Sequence { offset, form: digit(beta, place)? }, how))
        }
    }
}

/// The offset, the base and the place, if the form is just `digit(n, base, place)`.
pub(super) fn as_digit_sequence(form: &Form) -> Option<(i64, Beta, i64)> {
    let Form::Rules(Rules { offset, given, rules }) = form else { return None };
    let [Rule { variable, step: 1, shift: 0, from, guard: None, body }] = &rules[..] else { return None };
    let (number, beta, place) = as_digit(body)?;
    (given.is_empty() && number.is_variable(variable) && *offset >= 0 && offset >= from)
        .then_some((*offset, beta, place))
}

impl Rewriter<'_> {
    /// A digit in an integer base is a floor. One in a quadratic base gets a helper, to be constructed.
    pub(super) fn digit(&mut self, expr: &Expr) -> Option<Expr> {
        let ExprKind::Call(Function::Digit, arguments) = &expr.kind else { return None };
        let [number, base, place] = &arguments[..] else { return None };
        if base.constant()?.to_integer().is_some_and(|base| base > IBig::ONE) {
            let unit = Expr::binary(Operator::Power, base.clone(), Expr::integer(place.constant()?.to_integer()?));
            let shifted = Expr::call(Function::Floor, Expr::binary(Operator::Divide, number.clone(), unit));
            let is_natural = Condition::Compare(number.clone(), Comparison::AtLeast, Expr::integer(0));
            return Some(Expr::either(
                is_natural,
                Expr::binary(Operator::Modulo, shifted, base.clone()),
                Expr::no_value(),
            ));
        }
        as_digit(expr)?;
        let of_n = ExprKind::Call(Function::Digit, vec![Expr::variable("n"), base.clone(), place.clone()]);
        Some(Expr::term(&self.helper("digit_of", &|_| rules("n", 0, &[], of_n.clone().into())), number.clone()))
    }
}

fn as_digit(expr: &Expr) -> Option<(&Expr, Beta, i64)> {
    let ExprKind::Call(Function::Digit, arguments) = &expr.kind else { return None };
    let [number, base, place] = &arguments[..] else { return None };
    let beta = base.constant()?.to_beta()?;
    let place = i64::try_from(place.constant()?.to_integer()?).ok()?;
    (-MAX_PLACE..=MAX_PLACE).contains(&place).then_some((number, beta, place))
}

fn digit(beta: Beta, place: i64) -> Option<sequence::Form> {
    let expansions = Folding { beta, subject: Subject::Natural, canonical: true }.acceptor().ok()?;
    let system = beta.integers().ok()?;
    // The right part is reversed, so that both parts end at the point.
    let (track, distance) = if place >= 0 { (1, place) } else { (2, -place - 1) };
    let mut total = Regular::constant(&system, 0.into()).ok()?;
    for &wanted in &beta.digits().as_slice()[1..] {
        let step = |&read: &i64, letter: &[i32]| {
            (read != distance || letter[track] == wanted).then_some((read + 1).min(distance + 1))
        };
        let from_the_point =
            Acceptor::explore(expansions.alphabets().to_vec(), 0, step, |&read| read > distance).ok()?;
        let with_digit = expansions.and(&from_the_point.reversed().ok()?).ok()?;
        total = total.plus(&Regular::count(&system, &with_digit, 0).ok()?.scaled(&wanted.into()).ok()?).ok()?;
    }
    Some(sequence::Form::Automatic(system, total.to_word(MAX_DIGIT_STATES).ok()??))
}

/// The system whose place values are the terms of `source`.
fn system_of(definitions: &Definitions, source: &str, resolver: &dyn Resolver) -> Option<System> {
    recurrence_order(definitions, source).filter(|&order| order <= COMPARED_TERMS / 2)?;
    let terms = Evaluator::new(definitions, resolver).terms(source, COMPARED_TERMS).ok()?;
    let base = u32::try_from(terms.get(1)?)
        .ok()
        .and_then(|base| System::new(Order::Msd, numeration::Definition::Base(base)).ok());
    base.into_iter().chain(crate::guess::trial_systems()).find(|system| {
        let order = match system.definition() {
            Some(numeration::Definition::Base(_)) => 1,
            Some(numeration::Definition::Greedy { initial, .. }) => initial.len(),
            _ => return false,
        };
        let agrees = |at: usize| terms.get(at) == Some(&system.place_value(at));
        order <= COMPARED_TERMS / 2 && (0..COMPARED_TERMS).all(agrees)
    })
}

/// A bound on the order of a linear recurrence that all terms meet, if the form of the definition shows one.
fn recurrence_order(definitions: &Definitions, name: &str) -> Option<usize> {
    let Form::Rules(rules) = &definitions.get(name)?.form else { return None };
    let [rule] = &rules.rules[..] else { return None };
    let given = rules.given.len();
    let follows_on = rules.given.iter().zip(rules.offset..).all(|((at, _), expected)| *at == expected)
        && rule.from + rule.shift <= rules.offset + given as i64;
    (rule.step == 1 && rule.guard.is_none() && follows_on).then_some(())?;
    Some(given + forcing_order(&rule.body, name, &rule.variable)?)
}

/// For a sum of constant multiples of earlier terms of `name`, powers, and Fibonacci and Lucas numbers: what the
/// parts other than the earlier terms add to the order.
fn forcing_order(expr: &Expr, name: &str, variable: &str) -> Option<usize> {
    let of = |part: &Expr| forcing_order(part, name, variable);
    let slope = |index: &Expr| match &index.polynomial(variable)?[..] {
        [shift, slope] => shift.to_integer().and(slope.to_integer()),
        _ => None,
    };
    match &expr.kind {
        _ if expr.constant().is_some() => Some(1),
        ExprKind::Negate(inner) => of(inner),
        ExprKind::Binary(Operator::Add | Operator::Subtract, left, right) => Some(of(left)? + of(right)?),
        ExprKind::Binary(Operator::Multiply | Operator::Divide, left, right) if right.constant().is_some() => of(left),
        ExprKind::Binary(Operator::Multiply, left, right) if left.constant().is_some() => of(right),
        ExprKind::Binary(Operator::Power, base, exponent) => base.constant().and(slope(exponent)).map(|_| 1),
        ExprKind::Call(Function::Fibonacci | Function::Lucas, index) => slope(index.first()?).map(|_| 2),
        ExprKind::Term(called, index) if called == name => slope(index).filter(IBig::is_one).map(|_| 0),
        _ => None,
    }
}

/// The number of strings of digits up to `most`, valid or not, that are worth n.
///
/// Such a string is the sum of `most` layers of 0s and 1s, each within the one before, and each layer is the sum of
/// `spacing` strings whose 1s lie so far apart that they are valid. That makes the count one of solutions of an equation.
fn partitions(system: &System, most: usize) -> Option<Regular> {
    let valid = valid_strings(system).ok()?;
    let is_valid = |spacing: &usize| {
        let spaced = |class| layers(system.digits(), 1, *spacing, Some(class));
        (0..*spacing).all(|class| spaced(class).is_some_and(|it| it.minus(&valid).is_ok_and(|rest| rest.is_empty())))
    };
    let spacing = (1..=MAX_PART_TRACKS / most).find(is_valid)?;
    let tracks = most * spacing;
    let coefficients: Vec<IBig> = [IBig::NEG_ONE].into_iter().chain(vec![IBig::ONE; tracks]).collect();
    let worth_n = system.constraint(&coefficients, Comparison::Equal, &IBig::ZERO).ok()?;
    let beside_n = layers(system.digits(), most, spacing, None)?;
    let beside_n = beside_n.arranged(&(1..=tracks).collect::<Vec<_>>(), worth_n.alphabets().to_vec()).ok()?;
    Regular::count(system, &worth_n.and(&beside_n).ok()?, 0).ok()
}

/// For each class of places modulo `spacing`, or only for one, `most` tracks of nested 0s and 1s on that class.
fn layers(digits: &Digits, most: usize, spacing: usize, only: Option<usize>) -> Option<Acceptor> {
    let classes: Vec<usize> = only.map_or((0..spacing).collect(), |class| vec![class]);
    let step = |&place: &usize, letter: &[i32]| {
        let fits = |(stack, &class): (&[i32], &usize)| {
            stack[0] <= i32::from(class == place) && stack.is_sorted_by(|x, y| x >= y)
        };
        letter.chunks(most).zip(&classes).all(fits).then_some((place + 1) % spacing)
    };
    Acceptor::explore(vec![digits.clone(); most * classes.len()], 0, step, |_| true).ok()?.reversed().ok()
}
