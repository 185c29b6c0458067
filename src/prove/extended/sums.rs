//! Sums and counts over a range, as differences of partial sums.

use super::{Rewriter, rules};
use crate::notation::{Bound, Condition, Expr, ExprKind, Form, Function, Node, Operator, Range};
use crate::numeration::Comparison;

/// A range of constant length up to this is written out.
const MAX_WRITTEN_OUT: i64 = 16;
const MAX_WRITTEN_OUT_NODES: usize = 50;

impl Rewriter<'_> {
    pub(super) fn sum(&mut self, expr: &Expr) -> Option<Expr> {
        let (range, body) = match &expr.kind {
            ExprKind::Sum(range, body) => (range, body.as_ref().clone()),
            ExprKind::Count(range, test) => (range, Expr::indicator(test.as_ref().clone())),
            _ => return None,
        };
        let (low, high) = (whole(&range.low, true), whole(range.high.as_ref()?, false));
        written_out(range, &body, &low, &high).or_else(|| self.by_partial_sums(&range.variable, body, low, high))
    }

    fn by_partial_sums(&mut self, variable: &str, body: Expr, low: Expr, high: Expr) -> Option<Expr> {
        let stands_alone = body.variables().iter().all(|name| name == variable)
            && body.sequences().iter().all(|name| !self.defining.contains(name));
        if !stands_alone {
            return None;
        }
        let constant_low = low.constant().and_then(|low| i64::from(i32::try_from(low.to_integer()?).ok()?).into());
        let offsets = body.sequences().into_iter().filter_map(|name| self.original.offset(&name, self.resolver).ok());
        let from = constant_low.unwrap_or_else(|| offsets.max().unwrap_or(0));
        let source = self.helper("summand", &|_| rules(variable, from, &[], body.clone()));
        let sums = self.helper(&format!("{source}_sums"), &|_| Form::PartialSums { source: source.clone() });
        let mut total = Expr::term(&sums, high.clone());
        if constant_low.is_none() {
            let before =
                Expr::binary(Operator::Subtract, Expr::term(&sums, low.clone()), Expr::term(&source, low.clone()));
            total = Expr::binary(Operator::Subtract, total, before);
        }
        Some(Expr::either(Condition::Compare(high, Comparison::Less, low), Expr::integer(0), total))
    }
}

/// The first or the last integer that a bound allows.
fn whole(bound: &Bound, is_low: bool) -> Expr {
    let rounding = if is_low == bound.strict { Function::Floor } else { Function::Ceil };
    let variable = bound.value.variables().pop().unwrap_or_default();
    let is_whole = bound.value.polynomial(&variable).is_some_and(|all| all.iter().all(|it| it.to_integer().is_some()));
    let rounded = if is_whole { bound.value.clone() } else { Expr::call(rounding, bound.value.clone()) };
    rounded.plus(i64::from(bound.strict) * if is_low { 1 } else { -1 })
}

fn written_out(range: &Range, body: &Expr, low: &Expr, high: &Expr) -> Option<Expr> {
    let span = Expr::binary(Operator::Subtract, high.clone(), low.clone());
    let span = match &span.polynomial(&span.variables().pop().unwrap_or_default())?[..] {
        [] => 0,
        [constant] => i64::try_from(constant.to_integer()?).ok().filter(|&span| span < MAX_WRITTEN_OUT)?,
        _ => return None,
    };
    // Nested sums would otherwise grow without bound.
    if Node::Expr(body).descendants().count() > MAX_WRITTEN_OUT_NODES {
        return None;
    }
    let terms = (0..=span).map(|step| body.substituted(&range.variable, &low.clone().plus(step)));
    Some(terms.reduce(|sum, term| Expr::binary(Operator::Add, sum, term)).unwrap_or(Expr::integer(0)))
}
