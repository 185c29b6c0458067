//! Formulas such as Binet's, which are rational though their parts are not.
//!
//! Each part is held as `p + q·√d` with rational functions `p` and `q`, and in the whole `q` must vanish.

use dashu::rational::RBig;

use super::value::{Scope, Value};
use super::{Algebra, Outcome, unsupported};
use crate::notation::{Expr, ExprKind, Operator, Quadratic};

/// `p` and `q`.
type Surd = [Value; 2];

/// The `d` of the first square root that arithmetic alone leads to.
pub fn radicand(expr: &Expr) -> Option<u64> {
    match (&expr.kind, expr.constant()) {
        (_, Some(constant)) => Some(constant.radicand()).filter(|&d| d > 1),
        (ExprKind::Negate(inner), _) => radicand(inner),
        (ExprKind::Binary(operator, left, right), _) if *operator != Operator::Modulo => {
            radicand(left).or_else(|| radicand(right))
        }
        _ => None,
    }
}

impl Algebra<'_> {
    pub fn rational_value(&mut self, expr: &Expr, d: u64, scope: &Scope) -> Outcome<Value> {
        let [rational, surd] = self.surd(expr, d, scope)?;
        if !self.vanishes_in(&surd, scope, &format!("{expr} is rational"))? {
            return unsupported("it has an irrational number");
        }
        Ok(rational)
    }

    fn surd(&mut self, expr: &Expr, d: u64, scope: &Scope) -> Outcome<Surd> {
        if radicand(expr).is_none() {
            return Ok([self.value(expr, scope)?, Value::integer(0)]);
        }
        if let Some(constant) = expr.constant() {
            return Ok(parts(&constant, d)?.map(Value::Constant));
        }
        let (operator, left, right) = match &expr.kind {
            ExprKind::Negate(inner) => (Operator::Subtract, &Expr::integer(0), &**inner),
            ExprKind::Binary(operator, left, right) => (*operator, &**left, &**right),
            _ => return unsupported("it has an irrational number"),
        };
        if let (Operator::Power, Some(base)) = (operator, left.constant()) {
            let exponent = self.value(right, scope)?;
            let power = |part: usize| {
                let base = &base;
                move |exponent: i64| Some(parts(&base.pow(exponent)?, d).ok()?[part].clone())
            };
            return Ok([self.along_line(&exponent, 2, power(0))?, self.along_line(&exponent, 2, power(1))?]);
        }
        let right = match (operator, reciprocal(right)) {
            (Operator::Divide, Some(reciprocal)) => self.surd(&reciprocal, d, scope)?,
            (Operator::Add | Operator::Subtract | Operator::Multiply, _) => self.surd(right, d, scope)?,
            _ => return unsupported("it has an irrational number"),
        };
        let ([p, q], [r, s]) = (self.surd(left, d, scope)?, right);
        Ok(match operator {
            Operator::Add => [self.plus(&p, &r)?, self.plus(&q, &s)?],
            Operator::Subtract => [self.minus(&p, &r)?, self.minus(&q, &s)?],
            _ => {
                let (pr, ps, qr, qs) =
                    (self.times(&p, &r)?, self.times(&p, &s)?, self.times(&q, &r)?, self.times(&q, &s)?);
                let dqs = self.scaled(&qs, &d.into())?;
                [self.plus(&pr, &dqs)?, self.plus(&ps, &qr)?]
            }
        })
    }
}

fn parts(number: &Quadratic, d: u64) -> Outcome<[RBig; 2]> {
    if ![1, d].contains(&number.radicand()) {
        return unsupported("it has square roots from two fields");
    }
    Ok([number.rational_part(), number.surd_part()])
}

/// One over a constant other than 0, over a power of one, or over a product of those.
pub fn reciprocal(expr: &Expr) -> Option<Expr> {
    match (&expr.kind, expr.constant()) {
        (_, Some(constant)) => {
            (!constant.is_zero()).then(|| Expr::binary(Operator::Divide, Expr::integer(1), expr.clone()))
        }
        (ExprKind::Binary(Operator::Power, base, exponent), _) if base.constant().is_some() => {
            Some(Expr::binary(Operator::Power, reciprocal(base)?, (**exponent).clone()))
        }
        (ExprKind::Binary(Operator::Multiply, left, right), _) => {
            Some(Expr::binary(Operator::Multiply, reciprocal(left)?, reciprocal(right)?))
        }
        _ => None,
    }
}
