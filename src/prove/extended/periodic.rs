//! Periodic functions as tables of cases: `gcd(x, c)`, and `F(x)`, `L(x)` or `b^x` modulo a constant.

use dashu::base::Gcd;

use crate::notation::{Condition, Expr, ExprKind, Function, Operator};
use crate::numeration::Comparison;

const MAX_MODULUS: u32 = 1000;
const MAX_CASES: usize = 64;

pub fn periodic(expr: &Expr) -> Option<Expr> {
    match &expr.kind {
        ExprKind::Call(Function::Gcd, pair) => match &pair[..] {
            [one, other] => divisor_cases(one, other).or_else(|| divisor_cases(other, one)),
            _ => None,
        },
        ExprKind::Binary(Operator::Modulo, number, modulus) if number.constant().is_none() => {
            let modulus = small(modulus)?;
            let next_pair = |[last, next]: [u32; 2]| [next, (last + next) % modulus];
            match &number.kind {
                ExprKind::Call(Function::Fibonacci, index) => orbit(index.first()?, [0, 1 % modulus], next_pair),
                ExprKind::Call(Function::Lucas, index) => orbit(index.first()?, [2 % modulus, 1 % modulus], next_pair),
                ExprKind::Binary(Operator::Power, base, exponent) => {
                    let base = small(base)?;
                    orbit(exponent, [1 % modulus, 0], |[power, _]| [power * base % modulus, 0])
                }
                _ => None,
            }
        }
        _ => None,
    }
}

fn small(constant: &Expr) -> Option<u32> {
    u32::try_from(constant.constant()?.to_integer()?).ok().filter(|value| (1..=MAX_MODULUS).contains(value))
}

fn has_residue(number: &Expr, modulus: usize, residue: usize) -> Condition {
    Condition::equal(Expr::binary(Operator::Modulo, number.clone(), Expr::integer(modulus)), Expr::integer(residue))
}

/// The greatest divisor of the constant that divides the number.
fn divisor_cases(number: &Expr, constant: &Expr) -> Option<Expr> {
    let constant = small(constant).filter(|_| number.constant().is_none())?;
    let divisors = (1..=constant).filter(|divisor| constant.gcd(*divisor) == *divisor);
    Some(divisors.fold(Expr::no_value(), |smaller, divisor| {
        Expr::either(has_residue(number, divisor as usize, 0), Expr::integer(divisor), smaller)
    }))
}

/// The first entry of the state after `steps` steps. It has no value for a negative number of them.
fn orbit(steps: &Expr, start: [u32; 2], step: impl Fn([u32; 2]) -> [u32; 2]) -> Option<Expr> {
    let mut states = vec![start];
    let cycle_start = loop {
        let next = step(*states.last().filter(|_| states.len() <= MAX_CASES)?);
        match states.iter().position(|state| *state == next) {
            Some(seen) => break seen,
            None => states.push(next),
        }
    };
    let period = states.len() - cycle_start;
    let case = |later, (at, state): (usize, &[u32; 2])| {
        let test = match at < cycle_start {
            true => Condition::equal(steps.clone(), Expr::integer(at)),
            false => has_residue(steps, period, at % period),
        };
        Expr::either(test, Expr::integer(state[0]), later)
    };
    let cases = states.iter().enumerate().rev().fold(Expr::no_value(), case);
    Some(Expr::either(
        Condition::Compare(steps.clone(), Comparison::AtLeast, Expr::integer(0)),
        cases,
        Expr::no_value(),
    ))
}
