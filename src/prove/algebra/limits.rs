//! Real numbers that are limits: growth rates and frequencies, and arithmetic on them. They are algebraic, so they are
//! compared exactly.

use dashu::integer::IBig;
use dashu::rational::RBig;

use super::value::{Kind, Value};
use super::{Algebra, OUTSIDE_DOMAIN, Obstacle, Outcome, unsupported};
use crate::linear::{Algebraic, Frequency, Polynomial};
use crate::notation::{Condition, Expr, ExprKind, Node, Operator, Quadratic};
use crate::numeration::Comparison;

/// A limit does not depend on the first terms, so its variable may start at any of these.
const STARTS: [u8; 7] = [0, 1, 2, 3, 4, 8, 64];
const MAX_EXPONENT: usize = 64;

/// An algebraic number, and its name in the certificate.
#[derive(Clone)]
pub struct Number(pub Algebraic, String);

pub fn has_limit(node: Node) -> bool {
    let is_limit =
        |kind: &ExprKind| matches!(kind, ExprKind::Frequency(..) | ExprKind::Growth(..) | ExprKind::LargestRoot(_));
    node.descendants().any(|node| matches!(node, Node::Expr(expr) if is_limit(&expr.kind)))
}

impl Algebra<'_> {
    /// Whether a comparison of two numbers holds.
    pub fn compare_numbers(&mut self, left: &Expr, comparison: Comparison, right: &Expr) -> Outcome<bool> {
        let (first, second) = (self.number(left)?, self.number(right)?);
        let order = first.0.compare(&second.0)?;
        let relation = ["<", "=", ">"][(order as i8 + 1) as usize];
        self.script.check(
            format!("acompare({}, {}) == {}", first.1, second.1, order as i8),
            &format!("{left} {relation} {right}"),
        );
        Ok(comparison.holds(order))
    }

    pub fn number(&mut self, expr: &Expr) -> Outcome<Number> {
        if let Some(constant) = expr.constant() {
            return self.quadratic(&constant);
        }
        if let Some((_, known)) = self.numbers.iter().find(|(text, _)| text == expr) {
            return Ok(known.clone());
        }
        let number = match &expr.kind {
            ExprKind::LargestRoot(coefficients) => self.largest_root(&Polynomial::new(coefficients.iter().cloned()))?,
            ExprKind::Growth(body, variable) => self.at_some_start(|this, start| this.growth(body, variable, start))?,
            ExprKind::Frequency(test, variable) => {
                self.at_some_start(|this, start| this.frequency(test, variable, start))?
            }
            ExprKind::Negate(inner) => {
                return self.number(&Expr::binary(Operator::Subtract, Expr::integer(0), (**inner).clone()));
            }
            ExprKind::Binary(Operator::Power, base, exponent) => {
                let count = exponent.constant().and_then(|it| usize::try_from(it.to_integer()?).ok());
                let Some(count @ ..=MAX_EXPONENT) = count else {
                    return unsupported(format!("an exponent is not one of 0 to {MAX_EXPONENT}"));
                };
                let (base, one) = (self.number(base)?, self.rational(RBig::ONE));
                return (0..count).try_fold(one, |power, _| self.combined(Operator::Multiply, &power, &base));
            }
            ExprKind::Binary(operator, left, right) => {
                let (left, right) = (self.number(left)?, self.number(right)?);
                return self.combined(*operator, &left, &right);
            }
            _ => return unsupported(format!("{expr} is not a number that exact algebra can compare")),
        };
        self.note_method("algebraic numbers");
        self.note(format!("{expr} = {}.", number.0));
        self.script.label(&number.1, expr);
        self.numbers.push((expr.clone(), number.clone()));
        Ok(number)
    }

    fn rational(&self, value: RBig) -> Number {
        Number(value.clone().into(), format!("rational({value})"))
    }

    fn quadratic(&mut self, value: &Quadratic) -> Outcome<Number> {
        if let Some(rational) = value.to_rational() {
            return Ok(self.rational(rational));
        }
        let root = self.largest_root(&Polynomial::new([-IBig::from(value.radicand()), IBig::ZERO, IBig::ONE]))?;
        let surd = self.combined(Operator::Multiply, &root, &self.rational(value.surd_part()))?;
        self.combined(Operator::Add, &surd, &self.rational(value.rational_part()))
    }

    fn largest_root(&mut self, polynomial: &Polynomial) -> Outcome<Number> {
        let Some(root) = Algebraic::roots(polynomial)?.pop() else {
            return unsupported(format!("{polynomial} has no largest real root"));
        };
        Ok(Number(root, self.script.bind(format!("largest({polynomial})"))))
    }

    fn combined(&mut self, operator: Operator, Number(a, left): &Number, Number(b, right): &Number) -> Outcome<Number> {
        let (result, code) = match (operator, b.reciprocal()) {
            (Operator::Add, _) => (a.plus(b)?, format!("aadd({left}, {right})")),
            (Operator::Subtract, _) => (a.plus(&b.negated())?, format!("aadd({left}, amul(rational(-1), {right}))")),
            (Operator::Multiply, _) => (a.times(b)?, format!("amul({left}, {right})")),
            (Operator::Divide, Some(reciprocal)) => {
                (a.times(&reciprocal)?, format!("amul({left}, reciprocal({right}))"))
            }
            _ => return unsupported("a limit is divided by 0, or taken modulo a number"),
        };
        Ok(Number(result, self.script.bind(code)))
    }

    /// Does the work from the first start at which every call has a term.
    pub fn at_some_start<T>(&mut self, work: impl Fn(&mut Self, &IBig) -> Outcome<T>) -> Outcome<T> {
        for start in STARTS {
            match self.attempt(|this| work(this, &start.into())) {
                Err(Obstacle::Unsupported(reason)) if reason == OUTSIDE_DOMAIN => {}
                outcome => return outcome,
            }
        }
        unsupported(OUTSIDE_DOMAIN)
    }

    fn growth(&mut self, body: &Expr, variable: &str, start: &IBig) -> Outcome<Number> {
        if let ExprKind::Binary(Operator::Divide, top, bottom) = &body.kind {
            let (top, bottom) = (self.growth(top, variable, start)?, self.growth(bottom, variable, start)?);
            return self.combined(Operator::Divide, &top, &bottom);
        }
        let scope = self.scope(Kind::Recurrent, variable, start)?;
        let value = self.value(body, &scope)?;
        let Value::Recurrent(sequence, name) = self.lifted(&value, Kind::Recurrent)? else {
            return unsupported("the terms have no recurrence");
        };
        self.note(format!(
            "From {variable} = {start} on, {body} has the least recurrence {}.",
            sequence.recurrence().factored_text()?
        ));
        let Some((rate, period)) = sequence.growth()? else {
            return unsupported(format!(
                "no one root dominates the recurrence of {body}; try a residue class of {variable}"
            ));
        };
        Ok(Number(rate, self.script.bind(format!("growth({name}, {period})"))))
    }

    fn frequency(&mut self, test: &Condition, variable: &str, start: &IBig) -> Outcome<Number> {
        let scope = self.scope(Kind::Regular, variable, start)?;
        let truth = self.truth(test, &scope)?;
        let members = self.times(&truth, &scope.domain)?;
        let Value::Regular(members, name) = self.lifted(&members, Kind::Regular)? else {
            return unsupported("a set needs digits");
        };
        match members.frequency()? {
            Frequency::Limit(density) => {
                let code = format!("frequency({name}, {}, {}, {})", density.period, density.counts, density.ratio);
                Ok(Number(density.value, self.script.bind(code)))
            }
            Frequency::NoLimit => unsupported(format!("the frequency of {test} has no limit")),
            Frequency::Unknown => unsupported(format!("no one root dominates the counts of {test}")),
        }
    }
}
