//! Expressions of the notation as exact functions.

use dashu::base::Signed;
use dashu::integer::IBig;
use dashu::rational::RBig;

use super::index::Index;
use super::value::{Kind, Scope, Value};
use super::{Algebra, Outcome, elsewhere, unsupported};
use super::{script, surds};
use crate::linear::{LinearRepresentation, Recurrent, Regular};
use crate::notation::{Condition, Expr, ExprKind, Function, Operator, Range, counted_logarithm};
use crate::numeration::{Comparison, System};
use crate::support::limits;

/// The highest constant power of a function.
const MAX_EXPONENT: usize = 16;

impl Algebra<'_> {
    pub fn value(&mut self, expr: &Expr, scope: &Scope) -> Outcome<Value> {
        limits::check()?;
        if let Some(constant) = expr.constant() {
            return constant
                .to_rational()
                .map_or_else(|| unsupported("it has an irrational number"), |it| Ok(Value::Constant(it)));
        }
        if let ExprKind::Call(rounding @ (Function::Floor | Function::Ceil | Function::Round), inner) = &expr.kind
            && let Some(counted) = inner.first().and_then(|inner| counted_logarithm(*rounding, inner))
        {
            self.note(format!("{expr} is read off the number of powers of the base below its argument."));
            return self.value(&counted, scope);
        }
        if let Some(d) = surds::radicand(expr) {
            return self.rational_value(expr, d, scope);
        }
        let value = match &expr.kind {
            // These are integers as a rule, so first-order logic can take them over.
            ExprKind::Call(
                Function::Floor | Function::Ceil | Function::Round | Function::Sign | Function::Digit,
                _,
            )
            | ExprKind::Binary(Operator::Power, ..)
            | ExprKind::Where { .. }
            | ExprKind::Call(Function::Gcd, _)
            | ExprKind::Count(..)
            | ExprKind::Least(..) => {
                self.or_else(|this| this.computed(expr, scope), |this| this.value_by_logic(expr, scope))?
            }
            _ => self.computed(expr, scope)?,
        };
        self.script.label(&value.name(), expr);
        Ok(value)
    }

    fn computed(&mut self, expr: &Expr, scope: &Scope) -> Outcome<Value> {
        match &expr.kind {
            ExprKind::Variable(name) => match scope.bindings.iter().find(|(bound, _)| bound == name) {
                Some((_, value)) => Ok(value.clone()),
                None => unsupported("exact algebra takes functions of one variable"),
            },
            ExprKind::Term(name, index) => {
                let value = self.value(index, scope)?;
                self.term(name, Index { value: &value, text: Some(index) }, scope)
            }
            ExprKind::DigitSum(index, system) => {
                if System::named(system)? != self.system {
                    return elsewhere(format!("a digit sum is in {system}, and the rest is in {}", self.system));
                }
                let sum = Regular::new(&self.system, &LinearRepresentation::radix(self.system.digits(), 1))?;
                let (table, value) = (self.given_table(sum, 0, "the sum of the digits")?, self.value(index, scope)?);
                self.read(&table, Index { value: &value, text: Some(index) }, scope)
            }
            ExprKind::Negate(inner) => self.value(inner, scope).and_then(|inner| self.scaled(&inner, &RBig::NEG_ONE)),
            ExprKind::Binary(operator, left, right) => {
                let reciprocal = surds::reciprocal(right).filter(|_| *operator == Operator::Divide);
                let (operator, right) =
                    reciprocal.as_ref().map_or((*operator, &**right), |it| (Operator::Multiply, it));
                let (left, right) = (self.value(left, scope)?, self.value(right, scope)?);
                self.binary(operator, &left, &right, scope)
            }
            ExprKind::Call(function, arguments) => {
                let arguments =
                    arguments.iter().map(|argument| self.value(argument, scope)).collect::<Outcome<Vec<_>>>()?;
                self.call(*function, &arguments, scope)
            }
            ExprKind::If(test, yes, no) => {
                let holds = self.truth(test, scope)?;
                let fails = self.not(&holds)?;
                let [yes, no] = [(holds, yes), (fails, no)]
                    .map(|(here, branch)| self.branch(&here, scope, |this, scope| this.value(branch, scope)));
                self.plus(&yes?, &no?)
            }
            ExprKind::Sum(range, body) => self.sum(range, body, scope),
            ExprKind::Count(range, test) => self.sum(range, &Expr::indicator(Condition::clone(test)), scope),
            _ => unsupported(format!("exact algebra has no method for {expr}")),
        }
    }

    fn binary(&mut self, operator: Operator, left: &Value, right: &Value, scope: &Scope) -> Outcome<Value> {
        match (operator, left, right) {
            (Operator::Add, ..) => self.plus(left, right),
            (Operator::Subtract, ..) => self.minus(left, right),
            (Operator::Multiply, ..) => self.times(left, right),
            (Operator::Divide, _, Value::Constant(divisor)) if !divisor.is_zero() => {
                self.scaled(left, &(RBig::ONE / divisor))
            }
            (Operator::Modulo, _, Value::Constant(modulus)) if !modulus.is_zero() => {
                let quotient = self.scaled(left, &(RBig::ONE / modulus))?;
                let fraction = self.fraction(&quotient)?;
                self.scaled(&fraction, modulus)
            }
            (Operator::Divide | Operator::Modulo, ..) => unsupported("a divisor is not a constant"),
            (Operator::Power, _, Value::Constant(exponent)) => match usize::try_from(exponent.numerator()) {
                Ok(count @ ..=MAX_EXPONENT) if exponent.is_int() => {
                    (0..count).try_fold(Value::integer(1), |power, _| self.times(&power, left))
                }
                _ => unsupported(format!("an exponent is not one of 0 to {MAX_EXPONENT}")),
            },
            (Operator::Power, Value::Constant(base), _) if *base == RBig::NEG_ONE => {
                self.require_integers(right, scope)?;
                let parity = self.binary(Operator::Modulo, right, &Value::integer(2), scope)?;
                self.affine(&parity, &RBig::from(-2), &RBig::ONE)
            }
            (Operator::Power, Value::Constant(base), _) if !base.is_zero() => {
                let base = Expr::binary(
                    Operator::Divide,
                    Expr::integer(base.numerator().clone()),
                    Expr::integer(base.denominator().clone()),
                );
                self.exponential(right, 1, |exponent| Expr::binary(Operator::Power, base.clone(), exponent))
            }
            (Operator::Power, ..) => unsupported("both the base and the exponent of a power vary"),
        }
    }

    fn call(&mut self, function: Function, arguments: &[Value], scope: &Scope) -> Outcome<Value> {
        let half = RBig::ONE / RBig::from(2);
        match (function, arguments) {
            (Function::Floor, [value]) => self.floor(value),
            (Function::Ceil, [value]) => self.ceil(value),
            (Function::Round, [value]) => {
                self.plus(value, &Value::Constant(half)).and_then(|raised| self.floor(&raised))
            }
            (Function::Frac, [value]) => self.fraction(value),
            (Function::Sign, [value]) => self.sign(value, scope),
            (Function::Abs, [value]) => self.sign(value, scope).and_then(|sign| self.times(value, &sign)),
            (Function::Min | Function::Max, [left, right]) => {
                let gap = self.minus(right, left)?;
                let wanted = if function == Function::Min { Comparison::Less } else { Comparison::Greater };
                let change = self.compared(&gap, wanted, scope).and_then(|is_right| self.times(&gap, &is_right))?;
                self.plus(left, &change)
            }
            (Function::Fibonacci | Function::Lucas, [index]) => {
                self.exponential(index, 2, |index| Expr::call(function, index))
            }
            (Function::Binomial, [top, Value::Constant(count)])
                if count.is_int() && !count.is_negative() && *count <= MAX_EXPONENT.into() =>
            {
                self.require_integers(top, scope)?;
                let negative = self.compared(top, Comparison::Less, scope)?;
                if !self.vanishes_in(&negative, scope, "the binomial coefficient has a natural number on top")? {
                    return unsupported("a binomial coefficient has a negative number on top");
                }
                (1..).map(RBig::from).take_while(|step: &RBig| step <= count).try_fold(
                    Value::integer(1),
                    |product, step| {
                        let factor = self.affine(top, &(RBig::ONE / &step), &(RBig::ONE / &step - RBig::ONE))?;
                        self.times(&product, &factor)
                    },
                )
            }
            _ => unsupported("exact algebra has no method for one of its functions"),
        }
    }

    /// A function whose values along any line have a recurrence of this order.
    fn exponential(&mut self, argument: &Value, order: usize, call: impl Fn(Expr) -> Expr) -> Outcome<Value> {
        self.along_line(argument, order, |index| call(Expr::integer(index)).constant()?.to_rational())
    }

    /// The same, for a function that is given by its values.
    pub fn along_line(
        &mut self,
        argument: &Value,
        order: usize,
        value: impl Fn(i64) -> Option<RBig>,
    ) -> Outcome<Value> {
        let at = |index: IBig| value(index.try_into().ok()?);
        if let Value::Constant(index) = argument {
            let value = index.is_int().then(|| at(index.floor())).flatten();
            return value.map_or_else(
                || unsupported("an index is no integer, or too large"),
                |value| Ok(Value::Constant(value)),
            );
        }
        let (slope, constant) = self.line_in_steps(argument)?;
        let Some(terms) = (0..2 * order).map(|step| at(&slope * step + &constant)).collect::<Option<Vec<_>>>() else {
            return unsupported("an index or an exponent is too large");
        };
        Ok(self.recurrent(Recurrent::fit(&terms)?, format!("fit({})", script::list(&terms))))
    }

    pub fn require_integers(&mut self, value: &Value, scope: &Scope) -> Outcome<()> {
        let fraction = self.fraction(value)?;
        if self.vanishes_in(&fraction, scope, "the values are integers")? {
            Ok(())
        } else {
            unsupported("a value is not an integer")
        }
    }

    /// The difference of two partial sums, where the range is not empty.
    fn sum(&mut self, range: &Range, body: &Expr, scope: &Scope) -> Outcome<Value> {
        let Some(high) = &range.high else { return unsupported("a sum has no upper bound") };
        let (low, above) = (self.value(&range.low.value, scope)?, self.value(&high.value, scope)?);
        let mut least_above = |value: &Value, strictly: bool| {
            if strictly {
                self.floor(value).and_then(|floor| self.plus(&floor, &Value::integer(1)))
            } else {
                self.ceil(value)
            }
        };
        let (first, end) = (least_above(&low, range.low.strict)?, least_above(&above, !high.strict)?);
        let is_linear = |bound: &Value| bound.kind().is_none() || self.kind_for(bound) == Kind::Recurrent;
        let kind = if scope.kind == Kind::Recurrent && is_linear(&first) && is_linear(&end) {
            Kind::Recurrent
        } else {
            Kind::Regular
        };
        let start = match &first {
            Value::Constant(first) => first.floor(),
            Value::Regular(first, _) => first.value(&scope.start)?.floor().max(IBig::ZERO),
            Value::Recurrent(first, _) => first.terms(1)?[0].floor(),
        };
        let inner = self.scope(kind, &range.variable, &start)?;
        let terms = self.value(body, &inner)?;
        let sums = self.sums_below(&terms, &inner)?;
        self.note_method("partial sums");
        if first.kind().is_none() {
            return self.read(&sums, (&end).into(), scope);
        }
        let (before, length) = (self.minus(&first, &Value::integer(start))?, self.minus(&end, &first)?);
        let early = self.compared(&before, Comparison::Less, scope)?;
        if !self.vanishes_in(&early, scope, "the sum starts no earlier than its partial sums")? {
            return unsupported("the lower bound of a sum falls");
        }
        let has_terms = self.compared(&length, Comparison::AtLeast, scope)?;
        self.branch(&has_terms, scope, |this, scope| {
            let (upper, lower) = (this.read(&sums, (&end).into(), scope)?, this.read(&sums, (&first).into(), scope)?);
            this.minus(&upper, &lower)
        })
    }
}
