//! Flattens arithmetic to sums, so that a whole comparison is one linear constraint.
//!
//! Over the naturals a difference has no value when it would be negative, so each leaves a bound behind. A quotient
//! is a hidden variable.

use std::collections::BTreeMap;

use dashu::base::{BitTest, DivEuclid, UnsignedAbs};
use dashu::integer::IBig;

use super::atoms::Conditions;
use super::lexer::{Arithmetic, Infix, Prefix};
use super::lower::Lowering;
use super::parser::{Node, Syntax};
use super::scope::Statement;
use super::tables::Table;
use crate::logic::{Connective, Constraint, Formula, Variable};
use crate::numeration::{Comparison, System, Track};
use crate::walnut::error::{Result, fail};
use crate::walnut::files::MAX_TRACKS;

const MAX_CONSTANT_BITS: usize = 1 << 16;

/// `Σ coefficient·variable + constant`. A variable that cancels stays, with coefficient 0.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Sum {
    coefficients: BTreeMap<Variable, IBig>,
    constant: IBig,
}

impl Sum {
    pub fn constant(constant: IBig) -> Self {
        Self { coefficients: BTreeMap::new(), constant }
    }

    pub fn variable(name: Variable) -> Self {
        Self { coefficients: BTreeMap::from([(name, IBig::ONE)]), constant: IBig::ZERO }
    }

    /// This plus a multiple of another.
    pub fn plus(mut self, factor: &IBig, other: &Sum) -> Self {
        for (name, coefficient) in &other.coefficients {
            *self.coefficients.entry(name.clone()).or_default() += factor * coefficient;
        }
        self.constant += factor * &other.constant;
        self
    }

    pub fn minus(&self, other: &Sum) -> Self {
        self.clone().plus(&IBig::NEG_ONE, other)
    }

    /// Whether it is at least 0 for all natural values of its variables.
    pub fn is_natural(&self) -> bool {
        self.coefficients.values().chain([&self.constant]).all(|number| *number >= IBig::ZERO)
    }

    /// The statement that this compares with 0 as said.
    pub fn compared(&self, comparison: Comparison, system: &System) -> Statement {
        if self.coefficients.is_empty() {
            return Statement::closed(Formula::Constant(comparison.holds(self.constant.cmp(&IBig::ZERO))));
        }
        let free = self.coefficients.keys().map(|name| (name.clone(), Track::Number(system.clone()))).collect();
        let (coefficients, constant) = (self.coefficients.clone(), -&self.constant);
        let formula = Formula::Linear(Constraint { system: system.clone(), coefficients, comparison, constant });
        Statement { formula, free, cramped: None }
    }
}

pub enum Value {
    Constant(IBig),
    /// A variable has no system of its own: it takes that of whatever uses it.
    Variable(Variable),
    Sum(Sum, System),
    Table(Table),
}

/// Applies an operator to integers, rounding down. `None` is division by zero.
pub fn calculate(operator: Arithmetic, left: &IBig, right: &IBig) -> Option<IBig> {
    Some(match operator {
        Arithmetic::Add => left + right,
        Arithmetic::Subtract => left - right,
        Arithmetic::Multiply => left * right,
        Arithmetic::Divide if right.is_zero() => return None,
        Arithmetic::Divide if *right < IBig::ZERO => (-left).div_euclid(-right),
        Arithmetic::Divide => left.div_euclid(right),
    })
}

pub const DIVISION_BY_ZERO: &str = "this divides by zero; use a divisor that is never 0";

pub fn check_sign(constant: &IBig, system: &System, at: usize) -> Result<()> {
    if *constant < IBig::ZERO && !system.is_signed() {
        let fact = format!("the negative value {constant} meets a variable in {}, which has none", system.name());
        return fail(at, format!("{fact}; move it to the other side, or use a system such as msd_neg_2"));
    }
    Ok(())
}

impl Lowering<'_> {
    pub fn value(&mut self, node: &Node, conditions: &mut Conditions) -> Result<Value> {
        let before = conditions.count();
        let (operator, left, right) = match &node.syntax {
            Syntax::Number(number) => return Ok(Value::Constant(number.clone())),
            Syntax::Variable(name) => return Ok(Value::Variable((*name).into())),
            Syntax::Word(name, indices) => return self.table(name, indices, node, conditions).map(Value::Table),
            Syntax::Prefix(Prefix::Minus, body) => {
                (Arithmetic::Subtract, Value::Constant(IBig::ZERO), self.value(body, conditions)?)
            }
            Syntax::Infix(Infix::Arithmetic(operator), left, right) => {
                (*operator, self.value(left, conditions)?, self.value(right, conditions)?)
            }
            Syntax::Infix(Infix::Comparison(_), ..) => {
                return fail(node.at, "a comparison is no number; write a chain such as 1<x<3 as 1<x & x<3");
            }
            _ => return fail(node.at, "this is a statement, where a number is needed; check the parentheses"),
        };
        let total = conditions.count() == before;
        let value = self.operate(operator, left, right, total, node, conditions)?;
        let too_long = |number: &IBig| number.unsigned_abs().bit_len() > MAX_CONSTANT_BITS;
        match &value {
            Value::Constant(constant) if too_long(constant) => {}
            Value::Sum(sum, _) if sum.coefficients.values().chain([&sum.constant]).any(too_long) => {}
            Value::Sum(sum, _) if sum.coefficients.len() > MAX_TRACKS => {
                return fail(node.at, format!("this sum has more than {MAX_TRACKS} variables; split it"));
            }
            _ => return Ok(value),
        }
        fail(node.at, format!("this gives a number of more than {MAX_CONSTANT_BITS} bits; use smaller ones"))
    }

    /// `total` says that both operands have a value whatever their variables are.
    fn operate(
        &mut self,
        operator: Arithmetic,
        left: Value,
        right: Value,
        total: bool,
        node: &Node,
        conditions: &mut Conditions,
    ) -> Result<Value> {
        use Value::{Constant, Table};
        let system = &node.system;
        let sum = match (operator, left, right) {
            (_, Constant(left), Constant(right)) => {
                return calculate(operator, &left, &right)
                    .map_or_else(|| fail(node.at, DIVISION_BY_ZERO), |c| Ok(Constant(c)));
            }
            (_, Table(table), Constant(right)) => return table.map(|left| calculate(operator, left, &right), node.at),
            (_, Constant(left), Table(table)) => return table.map(|right| calculate(operator, &left, right), node.at),
            (_, Table(left), Table(right)) => return left.operate(operator, &right, node.at),
            (Arithmetic::Add | Arithmetic::Subtract, left, right) => {
                let (left, right) = (self.sum(left, node, conditions)?, self.sum(right, node, conditions)?);
                let sum = if operator == Arithmetic::Add { left.plus(&IBig::ONE, &right) } else { left.minus(&right) };
                if operator == Arithmetic::Subtract && !system.is_signed() && !sum.is_natural() {
                    conditions.bounds.push((sum.clone(), system.clone()));
                }
                sum
            }
            (Arithmetic::Multiply, Constant(factor), other) | (Arithmetic::Multiply, other, Constant(factor)) => {
                // Walnut drops the variables of 0*e. That is right as long as e always has a value.
                if factor.is_zero() && total {
                    return Ok(Constant(factor));
                }
                check_sign(&factor, system, node.at)?;
                Sum::default().plus(&factor, &self.sum(other, node, conditions)?)
            }
            (Arithmetic::Multiply, Table(table), other) | (Arithmetic::Multiply, other, Table(table)) => {
                let other = self.sum(other, node, conditions)?;
                self.by_cases(&table, node, conditions, |_, factor, product| {
                    Ok(product.clone().plus(&-factor, &other).compared(Comparison::Equal, system))
                })?
            }
            (Arithmetic::Multiply, ..) => {
                return fail(node.at, "two variables cannot be multiplied; one factor must be a constant or a word");
            }
            (Arithmetic::Divide, dividend, Constant(divisor)) => {
                check_sign(&divisor, system, node.at)?;
                let dividend = self.sum(dividend, node, conditions)?;
                let quotient = Sum::variable(conditions.hide(self.hide(node)));
                conditions.statements.push(self.is_quotient(&quotient, &dividend, &divisor, node)?);
                quotient
            }
            (Arithmetic::Divide, dividend, Table(table)) => {
                let dividend = self.sum(dividend, node, conditions)?;
                self.by_cases(&table, node, conditions, |lowering, divisor, quotient| {
                    lowering.is_quotient(quotient, &dividend, divisor, node)
                })?
            }
            (Arithmetic::Divide, ..) => {
                return fail(node.at, "nothing can be divided by a variable; the divisor must be a constant or a word");
            }
        };
        Ok(Value::Sum(sum, system.clone()))
    }

    /// The remainder lies between 0, included, and the divisor, excluded.
    fn is_quotient(&mut self, quotient: &Sum, dividend: &Sum, divisor: &IBig, node: &Node) -> Result<Statement> {
        let (from_zero, from_divisor) = match divisor.cmp(&IBig::ZERO) {
            std::cmp::Ordering::Equal => return fail(node.at, DIVISION_BY_ZERO),
            std::cmp::Ordering::Greater => (Comparison::AtLeast, Comparison::Less),
            std::cmp::Ordering::Less => (Comparison::AtMost, Comparison::Greater),
        };
        let remainder = dividend.clone().plus(&-divisor, quotient);
        let short = remainder.minus(&Sum::constant(divisor.clone())).compared(from_divisor, &node.system);
        self.join(Connective::And, remainder.compared(from_zero, &node.system), short, node.at)
    }

    /// A value as an operand of the operator at `node`, and so in its system.
    pub fn sum(&mut self, value: Value, node: &Node, conditions: &mut Conditions) -> Result<Sum> {
        match value {
            Value::Constant(constant) => check_sign(&constant, &node.system, node.at).map(|()| Sum::constant(constant)),
            Value::Variable(name) => Ok(Sum::variable(name)),
            Value::Sum(sum, system) if system == node.system => Ok(sum),
            Value::Sum(sum, system) => {
                let name = Sum::variable(conditions.hide(self.hide(node)));
                conditions.statements.push(name.minus(&sum).compared(Comparison::Equal, &system));
                Ok(name)
            }
            Value::Table(table) => self.by_cases(&table, node, conditions, |_, output, name| {
                Ok(name.minus(&Sum::constant(output.clone())).compared(Comparison::Equal, &node.system))
            }),
        }
    }
}
