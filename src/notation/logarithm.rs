//! Rounded logarithms, rewritten into expressions with exact values.

use super::{Bound, Condition, Expr, ExprKind, Function, Operator, Quadratic, Range};
use crate::numeration::Comparison;

/// The highest power of phi that can be the base of a counted logarithm.
const MAX_PHI_EXPONENT: i64 = 4;

/// `floor((p*log_b(x) + q)/r)` is `floor((floor(log_b(x^p)) + q)/r)` for integers with `r > 0`; likewise `ceil`.
pub fn rounded_logarithm(function: Function, inner: &Expr) -> Option<Expr> {
    let mut found = Vec::new();
    let line = inner.rewritten(&mut |expr| match &expr.kind {
        ExprKind::Call(Function::Log, arguments) => {
            found.push(arguments.clone());
            Some(Expr::variable(""))
        }
        ExprKind::Negate(_) | ExprKind::Binary(..) => None,
        _ => Some(expr.clone()),
    });
    let [number, base] = <[Expr; 2]>::try_from(found.pop().filter(|_| found.is_empty())?).ok()?;
    if function != Function::Round && line.is_variable("") {
        return None;
    }
    let [shift, slope] = <[Quadratic; 2]>::try_from(line.polynomial("")?).ok()?.map(|it| it.to_rational());
    let half = dashu::rational::RBig::from_parts(u8::from(function == Function::Round).into(), 2u8.into());
    let (shift, slope) = (shift? + half, slope?);
    let rounding = if function == Function::Ceil { Function::Ceil } else { Function::Floor };
    let exponent = slope.numerator() * shift.denominator();
    // An even power would give a negative number a logarithm.
    let is_positive = Condition::Compare(number.clone(), Comparison::Greater, Expr::integer(0));
    let number = if &exponent % 2 == 0 { Expr::either(is_positive, number, Expr::no_value()) } else { number };
    let power = Expr::binary(Operator::Power, number, Expr::integer(exponent));
    let whole = Expr::call(rounding, ExprKind::Call(Function::Log, vec![power, base]).into());
    let shifted = whole.plus(shift.numerator() * slope.denominator());
    Some(Expr::call(
        rounding,
        Expr::binary(Operator::Divide, shifted, Expr::integer(slope.denominator() * shift.denominator())),
    ))
}

/// A rounded logarithm of a positive integer, as the number of powers of the base below it. Of other numbers the result
/// has no value. The base must be an integer or a power of phi.
pub fn counted_logarithm(rounding: Function, inner: &Expr) -> Option<Expr> {
    let ExprKind::Call(Function::Log, arguments) = &inner.kind else { return rounded_logarithm(rounding, inner) };
    let [number, base] = &arguments[..] else { return None };
    // No text can spell these names, so that they capture nothing.
    let (floor, exponent) = ("k log", "j log");
    let times_j = |factor: i64| Expr::binary(Operator::Multiply, Expr::integer(factor), Expr::variable(exponent));
    let count = |power_floor: Expr, first: i64, strict: bool| {
        let is_floor = Condition::equal(Expr::variable(floor), power_floor);
        let is_floor = Condition::Exists(Range::from(exponent, Expr::integer(first)).into(), is_floor.into());
        let range =
            Range { high: Some(Bound { value: number.clone(), strict }), ..Range::from(floor, Expr::integer(1)) };
        Expr::from(ExprKind::Count(range.into(), is_floor.into()))
    };
    // ceil counts the j >= 0 with b^j < x, and floor those j >= 1 with b^j <= x.
    let first = match rounding {
        Function::Ceil => 0,
        Function::Floor => 1,
        _ => return rounded_logarithm(rounding, inner),
    };
    let value = base.constant()?;
    let counted = if value.to_integer().is_some_and(|base| base > 1.into()) {
        count(Expr::binary(Operator::Power, base.clone(), Expr::variable(exponent)), first, first == 0)
    } else {
        // floor(phi^m) is L(m) - 1 for even m and L(m) for odd m, and phi^m is irrational for m >= 1.
        let step = (1..=MAX_PHI_EXPONENT).find(|&step| Quadratic::phi().pow(step).as_ref() == Some(&value))?;
        let lucas = |shift: i64| Expr::call(Function::Lucas, times_j(2 * step).plus(shift));
        let odd = count(lucas(step).plus(step % 2 - 1), 0, true);
        Expr::binary(Operator::Add, count(lucas(0).plus(-1), first, true), odd)
    };
    let is_positive_integer = Condition::And(vec![
        Condition::Compare(number.clone(), Comparison::AtLeast, Expr::integer(1)),
        Condition::equal(number.clone(), Expr::call(Function::Floor, number.clone())),
    ]);
    Some(Expr::either(is_positive_integer, counted, Expr::no_value()))
}
