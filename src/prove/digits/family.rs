//! Claims for all i >= start whose two sides satisfy linear recurrences in i.
//!
//! If the sides satisfy recurrences of orders r and s, their difference satisfies one of order r + s. So if it is 0 in
//! the first r + s cases, it is always 0. Only upper bounds on the orders are needed, never the recurrences.

use dashu::integer::IBig;

use super::{DigitsError, Scope};
use crate::notation::{Condition, Evaluator, Expr, ExprKind, Function, Operator, Quadratic};
use crate::prove::{Certificate, Verdict};
use crate::support::limits;

/// The most cases that are checked for a proof.
const MAX_CASES: usize = 2000;
/// How many are checked when they cannot add up to a proof.
const TRIAL_CASES: usize = 40;

/// The values of a claim's one variable. With no variable there is a single case.
#[derive(Debug, Clone)]
pub struct Family {
    pub variable: Option<String>,
    pub start: IBig,
}

impl Family {
    pub fn value(&self, expr: &Expr, at: &IBig, scope: &Scope) -> Result<Quadratic, DigitsError> {
        let bound: Vec<_> = self.variable.iter().map(|name| (name.clone(), at.clone())).collect();
        let mut evaluator = Evaluator::new(scope.definitions, scope.library);
        // Only the truth of a condition says whether it rests on a search that was cut off.
        if !evaluator.holds(&Condition::equal(expr.clone(), Expr::integer(0)), &bound)?.certain {
            return Err(DigitsError::Invalid(format!("`{expr}` needs a search without an end; bound its variables")));
        }
        Ok(evaluator.value(expr, &bound)?)
    }

    /// An exponent or a position: its value at the start, and by how much it grows at each step.
    pub fn progression(&self, expr: &Expr, scope: &Scope) -> Result<(usize, usize), DigitsError> {
        let at = |step: u8| Ok::<_, DigitsError>(self.value(expr, &(&self.start + step), scope)?.to_integer());
        match (at(0)?, at(1)?) {
            (Some(first), Some(second)) if self.is_affine(expr) && IBig::ZERO <= first && first <= second => {
                Ok((super::length(&first)?, super::length(&(second - &first))?))
            }
            _ => Err(DigitsError::Invalid(format!(
                "`{expr}` counts digits, so it must have the form a*i + b and never be negative; check the bound after `for`"
            ))),
        }
    }

    fn is_constant(&self, expr: &Expr) -> bool {
        self.variable.as_ref().is_none_or(|variable| !expr.mentions(variable))
    }

    fn is_affine(&self, expr: &Expr) -> bool {
        match &expr.kind {
            ExprKind::Variable(_) => true,
            ExprKind::Negate(inner) => self.is_affine(inner),
            ExprKind::Binary(Operator::Add | Operator::Subtract, x, y) => self.is_affine(x) && self.is_affine(y),
            ExprKind::Binary(Operator::Multiply, x, y) if self.is_constant(x) => self.is_affine(y),
            ExprKind::Binary(Operator::Multiply | Operator::Divide, x, y) => self.is_affine(x) && self.is_constant(y),
            _ => self.is_constant(expr),
        }
    }

    /// A bound on the order of a recurrence for `expr`. It takes for granted that the first two cases can be evaluated,
    /// which makes an affine index or exponent an integer in all of them.
    pub fn order(&self, expr: &Expr) -> Option<usize> {
        if self.is_constant(expr) {
            return Some(1);
        }
        let order = match &expr.kind {
            _ if self.is_affine(expr) => 2,
            ExprKind::Negate(inner) => self.order(inner)?,
            ExprKind::Call(Function::Fibonacci | Function::Lucas, index) if index.iter().all(|i| self.is_affine(i)) => {
                2
            }
            ExprKind::Binary(Operator::Add | Operator::Subtract, x, y) => self.order(x)? + self.order(y)?,
            ExprKind::Binary(Operator::Multiply, x, y) => self.order(x)? * self.order(y)?,
            ExprKind::Binary(Operator::Divide, x, y) if self.is_constant(y) => self.order(x)?,
            ExprKind::Binary(Operator::Power, x, y) if self.is_affine(y) && is_not_zero(x) => 1,
            ExprKind::Binary(Operator::Power, x, y) => self.order(x)?.checked_pow(natural(y)?)?,
            _ => return None,
        };
        (order <= MAX_CASES).then_some(order)
    }

    /// Checks the cases in order. `fails` gets the value of the variable and the number of cases before it, and says
    /// what is wrong there. `enough` cases are a proof, for the reason that `argument` gives.
    pub fn settle(
        &self,
        enough: Option<usize>,
        argument: String,
        mut fails: impl FnMut(&IBig, usize) -> Result<Option<String>, DigitsError>,
    ) -> Result<Verdict, DigitsError> {
        let enough = if self.variable.is_some() { enough.filter(|&cases| cases <= MAX_CASES) } else { Some(1) };
        let cases = enough.unwrap_or(TRIAL_CASES);
        for step in 0..cases {
            limits::check()?;
            let at = &self.start + step;
            if let Some(fault) = fails(&at, step)? {
                return Ok(Verdict::refuted(
                    self.variable.iter().map(|name| (name.clone(), at.clone())).collect(),
                    fault,
                ));
            }
        }
        let Some(variable) = &self.variable else {
            let steps = vec!["Both sides were computed exactly, and agree.".to_owned()];
            return Ok(Verdict::proved("by exact arithmetic", steps, Certificate::default()));
        };
        let checked = format!("{} <= {variable} < {}", self.start, &self.start + cases);
        Ok(match enough {
            Some(_) => {
                let steps = vec![argument, format!("They agree for {checked}, by exact arithmetic, and so for ever.")];
                Verdict::proved("by linear recurrences and their first cases", steps, Certificate::default())
            }
            None => Verdict::guessed(format!(
                "holds for {checked}; a proof needs a short formula in F, L, powers and polynomials of {variable}"
            )),
        })
    }
}

fn natural(expr: &Expr) -> Option<u32> {
    u32::try_from(expr.constant()?.to_integer()?).ok()
}

fn is_not_zero(expr: &Expr) -> bool {
    expr.constant().is_some_and(|value| !value.is_zero())
}
