//! Variables that occur only in `F(j)`, `L(j)` or `b^j`.
//!
//! Such a variable is replaced by one that runs through the family itself, `y = b^(s*j)` or `y = F(s*j + 2)`. These
//! rise with `j`, so that the least `y` goes with the least `j`. A helper sequence is positive exactly on the
//! family, and is there `F(s*j + 1)`; every Fibonacci or Lucas number nearby is a linear form in the two.

use dashu::integer::IBig;

use super::{Rewriter, rules};
use crate::notation::{Bound, Condition, Expr, ExprKind, Function, Node, Operator, Range};
use crate::numeration::Comparison;

const MAX_STEP: i64 = 8;
const MAX_SHIFT: i64 = 40;

#[derive(Clone, PartialEq, Eq)]
struct Family {
    /// `None` for Fibonacci and Lucas numbers.
    base: Option<IBig>,
    step: i64,
}

/// A family with its helper, for a variable that starts at `low`.
struct Change {
    variable: String,
    low: i64,
    helper: String,
}

impl Rewriter<'_> {
    pub(super) fn family_value(&mut self, expr: &Expr) -> Option<Expr> {
        let spelled_out = power_below(expr);
        let ExprKind::Where { variable, condition, body } = &spelled_out.as_ref().unwrap_or(expr).kind else {
            return None;
        };
        let change = self.change(variable, 0, &[Node::Condition(condition), Node::Expr(body)])?;
        let condition = Condition::And(vec![change.is_member(), condition.rewritten(&mut |part| change.member(part))]);
        let body = body.rewritten(&mut |part| change.member(part));
        Some(ExprKind::Where { variable: variable.clone(), condition: condition.into(), body: body.into() }.into())
    }

    pub(super) fn family_quantifier(&mut self, condition: &Condition) -> Option<Condition> {
        let (Condition::Exists(range, body) | Condition::ForAll(range, body)) = condition else { return None };
        let low = i32::try_from(range.low.value.constant()?.to_integer()?).ok().filter(|_| range.high.is_none())?;
        let change =
            self.change(&range.variable, i64::from(low) + i64::from(range.low.strict), &[Node::Condition(body)])?;
        let (range, body) =
            (Range::from(&range.variable, Expr::integer(0)), body.rewritten(&mut |part| change.member(part)));
        Some(match condition {
            Condition::Exists(..) => {
                Condition::Exists(range.into(), Condition::And(vec![change.is_member(), body]).into())
            }
            _ => Condition::ForAll(range.into(), Condition::Implies(change.is_member().into(), body.into()).into()),
        })
    }

    /// `None` unless every use of the variable lies within a member of one family.
    fn change(&mut self, variable: &str, low: i64, parts: &[Node<'_>]) -> Option<Change> {
        let mut pending = parts.to_vec();
        let mut found: Option<Family> = None;
        while let Some(node) = pending.pop() {
            match node {
                Node::Expr(expr) if expr.is_variable(variable) => return None,
                Node::Expr(expr) => match as_member(expr, variable, low) {
                    Some((family, _)) if *found.get_or_insert(family.clone()) != family => return None,
                    Some(_) => {}
                    None => pending.extend(node.children()),
                },
                Node::Condition(_) => pending.extend(node.children()),
            }
        }
        let Family { base, step } = found?;
        let helper = match base {
            Some(base) => self.powers(base.pow(step as usize)),
            None => self.fibonacci_pairs(step),
        };
        Some(Change { variable: variable.to_owned(), low, helper })
    }

    /// 1 at the powers of the base, and 0 elsewhere.
    fn powers(&mut self, base: IBig) -> String {
        let by_base = |operator| Expr::binary(operator, Expr::variable("n"), Expr::integer(base.clone()));
        self.helper(&format!("is_power_of_{base}"), &|name| {
            let divides = Condition::equal(by_base(Operator::Modulo), Expr::integer(0));
            rules(
                "n",
                0,
                &[(0, 0), (1, 1)],
                Expr::either(divides, Expr::term(name, by_base(Operator::Divide)), Expr::integer(0)),
            )
        })
    }

    /// `F(step*j + 1)` at `F(step*j + 2)` for `j >= 0`, and 0 elsewhere.
    fn fibonacci_pairs(&mut self, step: i64) -> String {
        self.helper("fibonacci_before", &|name| {
            let last = Change { variable: "x".into(), low: 0, helper: name.to_owned() };
            let next = |shift| last.combination(Function::Fibonacci, step + shift);
            let leads_here = Condition::And(vec![last.is_member(), Condition::equal(next(2), Expr::variable("n"))]);
            let end = Bound { value: Expr::variable("n"), strict: true };
            let earlier = Range { high: Some(end), ..Range::from("x", Expr::integer(0)) };
            let is_member = Condition::Exists(earlier.clone().into(), leads_here.clone().into());
            let condition = Condition::And(vec![earlier.condition(), leads_here]).into();
            let before = ExprKind::Where { variable: "x".into(), condition, body: next(1).into() };
            rules("n", 0, &[(0, 0), (1, 1)], Expr::either(is_member, before.into(), Expr::integer(0)))
        })
    }
}

impl Change {
    fn is_member(&self) -> Condition {
        Condition::Compare(
            Expr::term(&self.helper, Expr::variable(&self.variable)),
            Comparison::Greater,
            Expr::integer(0),
        )
    }

    /// A member of the family, in the new variable.
    fn member(&self, expr: &Expr) -> Option<Expr> {
        let (_, shift) = as_member(expr, &self.variable, self.low)?;
        match &expr.kind {
            ExprKind::Call(function, _) => Some(self.combination(*function, shift)),
            ExprKind::Binary(_, base, _) => {
                let factor = Expr::binary(Operator::Power, base.as_ref().clone(), Expr::integer(shift));
                Some(Expr::binary(Operator::Multiply, factor, Expr::variable(&self.variable)))
            }
            _ => None,
        }
    }

    /// `G(m + shift) = G(shift - 1)*F(m + 2) + G(shift - 2)*F(m + 1)`, for `G = F` and for `G = L`.
    fn combination(&self, function: Function, shift: i64) -> Expr {
        let times =
            |index: i64, factor| Expr::binary(Operator::Multiply, Expr::call(function, Expr::integer(index)), factor);
        let member = Expr::variable(&self.variable);
        Expr::binary(
            Operator::Add,
            times(shift - 1, member.clone()),
            times(shift - 2, Expr::term(&self.helper, member)),
        )
    }
}

/// The family of `F(s*j + c)`, `L(s*j + c)` or `b^(s*j + c)`, and the index at `j = low`.
fn as_member(expr: &Expr, variable: &str, low: i64) -> Option<(Family, i64)> {
    let (base, index) = match &expr.kind {
        ExprKind::Call(Function::Fibonacci | Function::Lucas, arguments) => (None, arguments.first()?),
        ExprKind::Binary(Operator::Power, base, exponent) => (
            Some(base.constant()?.to_integer().filter(|base| (IBig::from(2)..IBig::from(100)).contains(base))?),
            &**exponent,
        ),
        _ => return None,
    };
    let [shift, step] =
        <[_; 2]>::try_from(index.polynomial(variable)?).ok()?.map(|it| i32::try_from(it.to_integer()?).ok());
    let step = Some(i64::from(step?)).filter(|step| (1..=MAX_STEP).contains(step))?;
    Some((Family { base, step }, i64::from(shift?) + step * low)).filter(|(_, shift)| shift.abs() <= MAX_SHIFT)
}

/// `b^(floor(log_b(x)) + c)` is `b^(j + c) where b^j <= x < b^(j+1)`, for `x >= 1`. Likewise with `ceil`.
fn power_below(expr: &Expr) -> Option<Expr> {
    let ExprKind::Binary(Operator::Power, base, exponent) = &expr.kind else { return None };
    // No text can spell this name, so that it captures nothing.
    let variable = format!("j {}", Node::Expr(expr).descendants().count());
    let mut found = Vec::new();
    let exponent = exponent.rewritten(&mut |part| {
        let ExprKind::Call(rounding @ (Function::Floor | Function::Ceil), inner) = &part.kind else { return None };
        let ExprKind::Call(Function::Log, arguments) = &inner.first()?.kind else { return None };
        let [number, log_base] = &arguments[..] else { return None };
        (log_base.constant()? == base.constant()?).then(|| found.push((*rounding, number.clone())))?;
        Some(Expr::variable(&variable))
    });
    let [(rounding, number)] = <[_; 1]>::try_from(found).ok().filter(|_| exponent.variables().len() == 1)?;
    let power = |exponent| Expr::binary(Operator::Power, base.as_ref().clone(), exponent);
    let at = |shift: i64| power(Expr::variable(&variable).plus(shift));
    let (below, lower, upper) = match rounding {
        Function::Floor => (0, Comparison::AtMost, Comparison::Less),
        _ => (-1, Comparison::Less, Comparison::AtMost),
    };
    let between =
        vec![Condition::Compare(at(below), lower, number.clone()), Condition::Compare(number, upper, at(below + 1))];
    let (condition, body) = (Condition::And(between).into(), power(exponent).into());
    Some(ExprKind::Where { variable, condition, body }.into())
}
