//! Reading a condition as a list of cases, to find equations that a search can solve instead of testing.

use crate::notation::{Bound, Condition, Expr, ExprKind, Operator, Range};
use crate::numeration::Comparison;

/// Lists whose conjunctions together make up the condition, or its negation. Nothing is multiplied out.
pub fn cases(condition: &Condition, wanted: bool) -> Vec<Vec<Condition>> {
    match (condition, wanted) {
        (Condition::Not(inner), _) => cases(inner, !wanted),
        (Condition::Or(parts), true) | (Condition::And(parts), false) => {
            parts.iter().flat_map(|part| cases(part, wanted)).collect()
        }
        (Condition::Implies(left, right), true) => [cases(left, false), cases(right, true)].concat(),
        _ => vec![demands(condition, wanted)],
    }
}

/// Parts whose conjunction is the condition, or its negation.
pub fn demands(condition: &Condition, wanted: bool) -> Vec<Condition> {
    match (condition, wanted) {
        (Condition::Not(inner), _) => demands(inner, !wanted),
        (Condition::And(parts), true) | (Condition::Or(parts), false) => {
            parts.iter().flat_map(|part| demands(part, wanted)).collect()
        }
        (Condition::Implies(left, right), false) => [demands(left, true), demands(right, false)].concat(),
        (_, true) => vec![condition.clone()],
        (_, false) => vec![condition.clone().negated()],
    }
}

/// An equation as `key = target`, where the key mentions only the variable and the target does not mention it.
pub fn separated(condition: &Condition, variable: &str) -> Option<(Expr, Expr)> {
    let Condition::Compare(left, Comparison::Equal, right) = condition else { return None };
    let mut terms = Vec::new();
    summands(left, true, &mut terms);
    summands(right, false, &mut terms);
    let (inner, outer): (Vec<_>, Vec<_>) = terms.into_iter().partition(|(term, _)| term.mentions(variable));
    let &(_, orientation) = inner.first()?;
    let key = Some(total(&inner, orientation)).filter(|key| key.variables().len() == 1)?;
    Some((key, total(&outer, !orientation)))
}

/// The `shift` of an equation `key(earlier) = variable + shift`, where the shift mentions neither variable.
pub fn shift_in(condition: &Condition, earlier: &str, variable: &str) -> Option<Expr> {
    let (_, target) = separated(condition, earlier)?;
    let mut terms = Vec::new();
    summands(&target, true, &mut terms);
    let (own, rest): (Vec<_>, Vec<_>) = terms.into_iter().partition(|(term, _)| term.mentions(variable));
    let [(term, sign)] = own[..] else { return None };
    term.is_variable(variable).then(|| total(&rest, sign))
}

/// The sum of the terms whose sign is `positive`, less the others.
fn total(terms: &[(&Expr, bool)], positive: bool) -> Expr {
    let mut sum = Expr::integer(0);
    for &(term, sign) in terms.iter().filter(|(term, _)| **term != Expr::integer(0)) {
        sum = match sign == positive {
            true if sum == Expr::integer(0) => term.clone(),
            true => Expr::binary(Operator::Add, sum, term.clone()),
            false => Expr::binary(Operator::Subtract, sum, term.clone()),
        };
    }
    sum
}

fn summands<'a>(expr: &'a Expr, sign: bool, terms: &mut Vec<(&'a Expr, bool)>) {
    match &expr.kind {
        ExprKind::Negate(inner) => summands(inner, !sign, terms),
        ExprKind::Binary(operator @ (Operator::Add | Operator::Subtract), left, right) => {
            summands(left, sign, terms);
            summands(right, sign == (*operator == Operator::Add), terms);
        }
        _ => terms.push((expr, sign)),
    }
}

/// The upper bound of the range, or else one that the condition begins by demanding.
pub fn upper_bound(range: &Range, condition: &Condition) -> Option<Bound> {
    let among_bounds = demands(condition, true).into_iter().map_while(|demand| match demand {
        Condition::Compare(it, how, value) if it.is_variable(&range.variable) => Some((how, value)),
        Condition::Compare(value, how, it) if it.is_variable(&range.variable) => Some((how.flipped(), value)),
        _ => None,
    });
    let mut above = among_bounds.filter(|(how, value)| {
        matches!(how, Comparison::Less | Comparison::AtMost) && !value.mentions(&range.variable)
    });
    range.high.clone().or_else(|| above.next().map(|(how, value)| Bound { value, strict: how == Comparison::Less }))
}
