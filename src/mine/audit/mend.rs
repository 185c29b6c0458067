//! Finds what a false formula was meant to be: the same from a later index on, or with its index shifted.
//!
//! A mend is only a proposal that fits the first cases. It gets a verdict of its own, like any claim.

use dashu::integer::IBig;

use super::meanings::Setting;
use super::reader::series_claims;
use super::series::Series;
use super::trial::{Trial, with_start};
use crate::notation::{Claim, Expr, ExprKind, Operator, Statement, Variable};

const SHIFTS: [i64; 7] = [0, 1, -1, 2, -2, 3, -3];
const CASES: usize = 200;
const SERIES_CASES: usize = 64;
/// A mend drops at most this many first cases, and this many at least must hold after them.
const MAX_DROPPED: u8 = 12;
const MIN_HELD: usize = 8;

/// The nearest claim that fits, and the change in words.
pub fn mended(claim: &Claim, setting: &Setting, offset: i64) -> Option<(Claim, String)> {
    let [variable] = &claim.variables[..] else { return None };
    let attempt = |shift: i64| {
        let moved = shifted(claim, &variable.name, shift).filter(|moved| shift == 0 || moved != claim)?;
        let open = Claim { variables: vec![Variable { from: None, ..variable.clone() }], ..moved };
        let mut moved = with_start(&open, setting, offset);
        let start = moved.variables[0].start().max(variable.start());
        moved.variables[0].from = Some(start.clone());
        let trial = Trial::of(&moved, setting, CASES);
        let from = trial.failures.last().map_or(start, |case| &case[0].1 + 1u8);
        let dropped = u8::try_from(&from - variable.start()).ok().filter(|&dropped| dropped <= MAX_DROPPED)?;
        moved.variables[0].from = Some(from);
        let fits = trial.held_since >= MIN_HELD.max(2 * usize::from(dropped)) && (shift, dropped) != (0, 0);
        fits.then_some((dropped, shift, moved))
    };
    let (dropped, shift, moved) =
        SHIFTS.into_iter().filter_map(attempt).min_by_key(|&(dropped, shift, _)| (shift != 0, dropped))?;
    let name = &variable.name;
    let later = (dropped > 0).then(|| format!("it holds only from {name} = {}", moved.variables[0].start()));
    let shift = (shift != 0).then(|| format!("{name} must be {name}{shift:+} outside a(...)"));
    Some((moved, shift.into_iter().chain(later).collect::<Vec<_>>().join(", and ")))
}

/// The claims of the generating function times a small power of `x`, if they fit, and the change in words.
pub fn shifted_series(series: &Series, text: &str, setting: &Setting, offset: i64) -> Option<(Vec<Claim>, String)> {
    let fits = |claim: &Claim| {
        let trial = Trial::of(claim, setting, SERIES_CASES);
        trial.failures.is_empty() && trial.held > 0
    };
    [1, -1, 2, -2].into_iter().find_map(|shift| {
        let claims = series_claims(series, offset, shift).filter(|claims| claims.iter().all(fits))?;
        let factor = if shift == 1 { "x".to_owned() } else { format!("x^({shift})") };
        Some((claims, format!("the g.f. must be {factor}*({text})")))
    })
}

/// The claim with the variable moved by `shift`, except in the indices of `a`.
fn shifted(claim: &Claim, variable: &str, shift: i64) -> Option<Claim> {
    let Statement::Holds(condition) = &claim.statement else { return None };
    let mut change = |expr: &Expr| match &expr.kind {
        ExprKind::Term(name, _) if name == "a" || shift == 0 => Some(expr.clone()),
        _ if shift == 0 || !expr.mentions(variable) => Some(expr.clone()),
        _ => {
            let coefficients: Option<Vec<IBig>> = expr.polynomial(variable)?.iter().map(|it| it.to_integer()).collect();
            let [constant, slope] = <[IBig; 2]>::try_from(coefficients?).ok()?;
            let multiple = match slope.is_one() {
                true => Expr::variable(variable),
                false => Expr::binary(Operator::Multiply, Expr::integer(slope.clone()), Expr::variable(variable)),
            };
            Some(multiple.plus(constant + slope * shift))
        }
    };
    let moved = condition.rewritten(&mut change).rewritten(&mut tidied);
    Some(Claim { statement: Statement::Holds(moved), ..claim.clone() })
}

/// Gathers the constants of `x + (2*n + 2) - 1` into `x + 2*n + 1`.
fn tidied(expr: &Expr) -> Option<Expr> {
    let ExprKind::Binary(sign @ (Operator::Add | Operator::Subtract), left, right) = &expr.kind else { return None };
    let split = |side: &Expr| {
        let side = side.rewritten(&mut tidied);
        match &side.kind {
            ExprKind::Integer(value) => (None, value.clone()),
            ExprKind::Binary(inner @ (Operator::Add | Operator::Subtract), rest, last) => match &last.kind {
                ExprKind::Integer(value) if *inner == Operator::Add => (Some(*rest.clone()), value.clone()),
                ExprKind::Integer(value) => (Some(*rest.clone()), -value),
                _ => (Some(side), IBig::ZERO),
            },
            _ => (Some(side), IBig::ZERO),
        }
    };
    let ((left, first), (right, second)) = (split(left), split(right));
    let constant = if *sign == Operator::Add { first + second } else { first - second };
    let rest = match right {
        Some(right) => Expr::binary(*sign, left?, right),
        None => left?,
    };
    Some(rest.plus(constant))
}
