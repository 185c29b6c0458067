//! Building and rewriting expressions and conditions.

use dashu::integer::IBig;

use super::Node;
use super::{Bound, Condition, Expr, ExprKind, Function, Operator, Range, Span};
use crate::numeration::Comparison;

impl From<ExprKind> for Expr {
    fn from(kind: ExprKind) -> Self {
        Self { kind, span: Span::default() }
    }
}

impl Expr {
    pub fn integer(value: impl Into<IBig>) -> Self {
        ExprKind::Integer(value.into()).into()
    }

    pub fn variable(name: &str) -> Self {
        ExprKind::Variable(name.to_owned()).into()
    }

    pub fn term(sequence: &str, index: Expr) -> Self {
        ExprKind::Term(sequence.to_owned(), Box::new(index)).into()
    }

    pub fn binary(operator: Operator, left: Expr, right: Expr) -> Self {
        let span = Span { start: left.span.start, end: right.span.end };
        Self { kind: ExprKind::Binary(operator, Box::new(left), Box::new(right)), span }
    }

    pub fn call(function: Function, argument: Expr) -> Self {
        ExprKind::Call(function, vec![argument]).into()
    }

    pub fn either(test: Condition, yes: Expr, no: Expr) -> Self {
        ExprKind::If(test.into(), yes.into(), no.into()).into()
    }

    /// 1 where the condition holds, and 0 elsewhere.
    pub fn indicator(test: Condition) -> Self {
        Self::either(test, Self::integer(1), Self::integer(0))
    }

    /// An expression that has a value nowhere.
    pub fn no_value() -> Self {
        Self::binary(Operator::Divide, Self::integer(1), Self::integer(0))
    }

    /// `self + amount`, folded into a constant that is already added.
    pub fn plus(self, amount: impl Into<IBig>) -> Self {
        let amount = amount.into();
        if let ExprKind::Binary(sign @ (Operator::Add | Operator::Subtract), left, right) = &self.kind
            && let ExprKind::Integer(old) = &right.kind
        {
            return left.as_ref().clone().plus(if *sign == Operator::Add { amount + old } else { amount - old });
        }
        match &self.kind {
            ExprKind::Integer(old) => Self::integer(old + amount),
            _ if amount.is_zero() => self,
            _ if amount < IBig::ZERO => Self::binary(Operator::Subtract, self, Self::integer(-amount)),
            _ => Self::binary(Operator::Add, self, Self::integer(amount)),
        }
    }

    /// The sequences mentioned, each once.
    pub fn sequences(&self) -> Vec<String> {
        Node::Expr(self).sequences()
    }

    /// The free variables, in the order of the text.
    pub fn variables(&self) -> Vec<String> {
        Node::Expr(self).variables()
    }

    pub fn mentions(&self, variable: &str) -> bool {
        self.variables().iter().any(|name| name == variable)
    }

    /// Replaces each outermost subexpression for which `change` gives something.
    pub fn rewritten(&self, change: &mut dyn FnMut(&Expr) -> Option<Expr>) -> Self {
        if let Some(changed) = change(self) {
            return changed;
        }
        let kind = match &self.kind {
            ExprKind::Integer(_) | ExprKind::Variable(_) | ExprKind::Constant(..) | ExprKind::LargestRoot(_) => {
                self.kind.clone()
            }
            ExprKind::DigitSum(inner, system) => ExprKind::DigitSum(inner.rewritten(change).into(), system.clone()),
            ExprKind::Frequency(test, variable) => ExprKind::Frequency(test.rewritten(change).into(), variable.clone()),
            ExprKind::Growth(body, variable) => ExprKind::Growth(body.rewritten(change).into(), variable.clone()),
            ExprKind::Term(name, index) => ExprKind::Term(name.clone(), index.rewritten(change).into()),
            ExprKind::Negate(inner) => ExprKind::Negate(inner.rewritten(change).into()),
            ExprKind::Binary(operator, left, right) => {
                ExprKind::Binary(*operator, left.rewritten(change).into(), right.rewritten(change).into())
            }
            ExprKind::Call(function, arguments) => {
                ExprKind::Call(*function, arguments.iter().map(|argument| argument.rewritten(change)).collect())
            }
            ExprKind::If(test, yes, no) => {
                ExprKind::If(test.rewritten(change).into(), yes.rewritten(change).into(), no.rewritten(change).into())
            }
            ExprKind::Sum(range, body) => ExprKind::Sum(range.rewritten(change), body.rewritten(change).into()),
            ExprKind::Count(range, test) => ExprKind::Count(range.rewritten(change), test.rewritten(change).into()),
            ExprKind::Least(range, test) => ExprKind::Least(range.rewritten(change), test.rewritten(change).into()),
            ExprKind::Where { variable, condition, body } => ExprKind::Where {
                variable: variable.clone(),
                condition: condition.rewritten(change).into(),
                body: body.rewritten(change).into(),
            },
        };
        Self { kind, span: self.span }
    }

    /// `value` must not mention a variable that is bound within `self`.
    pub fn substituted(&self, variable: &str, value: &Expr) -> Self {
        self.rewritten(&mut |expr| expr.is_variable(variable).then(|| value.clone()))
    }

    pub fn is_variable(&self, variable: &str) -> bool {
        matches!(&self.kind, ExprKind::Variable(name) if name == variable)
    }
}

impl Condition {
    pub fn equal(left: Expr, right: Expr) -> Self {
        Self::Compare(left, Comparison::Equal, right)
    }

    /// The conjunction, without a needless `And` around one part.
    pub fn all(mut parts: Vec<Condition>) -> Self {
        if parts.len() == 1 { parts.remove(0) } else { Self::And(parts) }
    }

    pub fn negated(self) -> Self {
        match self {
            Self::Not(inner) => *inner,
            Self::Compare(left, comparison, right) => Self::Compare(left, comparison.negated(), right),
            other => Self::Not(Box::new(other)),
        }
    }

    /// The parts of nested conjunctions.
    pub fn conjuncts(&self) -> Vec<&Condition> {
        match self {
            Self::And(parts) => parts.iter().flat_map(Self::conjuncts).collect(),
            other => vec![other],
        }
    }

    /// The sequences mentioned, each once.
    pub fn sequences(&self) -> Vec<String> {
        Node::Condition(self).sequences()
    }

    /// The free variables, in the order of the text.
    pub fn variables(&self) -> Vec<String> {
        Node::Condition(self).variables()
    }

    /// See [`Expr::rewritten`].
    pub fn rewritten(&self, change: &mut dyn FnMut(&Expr) -> Option<Expr>) -> Self {
        match self {
            Self::Compare(left, how, right) => Self::Compare(left.rewritten(change), *how, right.rewritten(change)),
            Self::And(parts) => Self::And(parts.iter().map(|part| part.rewritten(change)).collect()),
            Self::Or(parts) => Self::Or(parts.iter().map(|part| part.rewritten(change)).collect()),
            Self::Not(inner) => Self::Not(inner.rewritten(change).into()),
            Self::Implies(left, right) => Self::Implies(left.rewritten(change).into(), right.rewritten(change).into()),
            Self::Iff(left, right) => Self::Iff(left.rewritten(change).into(), right.rewritten(change).into()),
            Self::ForAll(range, body) => Self::ForAll(range.rewritten(change), body.rewritten(change).into()),
            Self::Exists(range, body) => Self::Exists(range.rewritten(change), body.rewritten(change).into()),
            Self::Member(value, sequence) => Self::Member(value.rewritten(change), sequence.clone()),
        }
    }

    /// See [`Expr::substituted`].
    pub fn substituted(&self, variable: &str, value: &Expr) -> Self {
        self.rewritten(&mut |expr| expr.is_variable(variable).then(|| value.clone()))
    }
}

impl Bound {
    pub fn inclusive(value: Expr) -> Self {
        Self { value, strict: false }
    }

    /// How the smaller side compares with the larger.
    pub fn comparison(&self) -> Comparison {
        if self.strict { Comparison::Less } else { Comparison::AtMost }
    }
}

impl Range {
    /// All integers from `low` on.
    pub fn from(variable: &str, low: Expr) -> Self {
        Self { variable: variable.to_owned(), low: Bound::inclusive(low), high: None }
    }

    /// Says that the variable lies in the range.
    pub fn condition(&self) -> Condition {
        let variable = || Expr::variable(&self.variable);
        let low = Condition::Compare(self.low.value.clone(), self.low.comparison(), variable());
        let high = self.high.iter().map(|high| Condition::Compare(variable(), high.comparison(), high.value.clone()));
        Condition::all([low].into_iter().chain(high).collect())
    }

    fn rewritten(&self, change: &mut dyn FnMut(&Expr) -> Option<Expr>) -> Box<Self> {
        let mut bound = |bound: &Bound| Bound { value: bound.value.rewritten(change), strict: bound.strict };
        Box::new(Self { variable: self.variable.clone(), low: bound(&self.low), high: self.high.as_ref().map(bound) })
    }
}
