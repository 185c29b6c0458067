//! Expressions: calls, cases, and the functions that reduce to floors and signs.

use dashu::rational::RBig;

use super::{Affine, Cases, Formula, Obstacle, Path, Real, Translator, one_field};
use crate::notation::{Expr, ExprKind, Function, Operator, Range};
use crate::numeration::Comparison;

impl Translator<'_> {
    /// The cases in which the expression has a value. No two of them hold at once with different values.
    pub(super) fn value(&mut self, path: Path, expr: &Expr) -> Cases<Real> {
        if let Some(constant) = expr.constant() {
            return Ok(vec![(path, Real::from(&constant))]);
        }
        match &expr.kind {
            ExprKind::Variable(name) => {
                let (_, value) = self.bindings.iter().rfind(|(bound, _)| bound == name).ok_or_else(|| beyond(expr))?;
                Ok(vec![(path, value.clone().into())])
            }
            ExprKind::Term(sequence, index) => {
                let indices = self.value(path, index)?;
                self.each(indices, |this, path, index| this.term(path, sequence, &index))
            }
            ExprKind::Negate(inner) => Ok(mapped(self.value(path, inner)?, |value| value.negated())),
            ExprKind::Binary(operator, left, right) => {
                let pairs = self.values(path, left, right)?;
                self.each(pairs, |this, path, (x, y)| match operator {
                    Operator::Add => Ok(vec![(path, one_field(x.plus(&y))?)]),
                    Operator::Subtract => Ok(vec![(path, one_field(x.plus(&y.negated()))?)]),
                    Operator::Multiply => this.product(path, &x, &y, expr),
                    Operator::Divide => this.ratio(path, &x, &y, expr),
                    Operator::Modulo => this.modulo(path, &x, &y, expr),
                    Operator::Power => this.power(path, &x, &y, expr),
                })
            }
            ExprKind::Call(function, arguments) => match (function, arguments.as_slice()) {
                (Function::Min | Function::Max, [left, right]) => {
                    let pairs = self.values(path, left, right)?;
                    self.each(pairs, |this, path, (x, y)| {
                        let difference = one_field(x.plus(&y.negated()))?;
                        let (below, above) = if *function == Function::Min { (x, y) } else { (y, x) };
                        this.by_sign(path, &difference, [(Comparison::Less, below), (Comparison::AtLeast, above)])
                    })
                }
                (_, [argument]) => {
                    let values = self.value(path, argument)?;
                    self.each(values, |this, path, value| this.function(path, *function, &value, expr))
                }
                _ => Err(beyond(expr)),
            },
            ExprKind::If(test, yes, no) => {
                let branches = vec![
                    (path.clone().with(self.has_truth(test, true)?), yes),
                    (path.with(self.has_truth(test, false)?), no),
                ];
                self.each(branches, |this, path, branch| this.value(path, branch))
            }
            ExprKind::Least(range, condition) => Ok(mapped(self.least(path, range, condition)?, Real::from)),
            ExprKind::Where { variable, condition, body } => {
                let solutions = self.least(path, &Range::from(variable, Expr::integer(0)), condition)?;
                self.each(solutions, |this, path, value| this.under(variable, value, |this| this.value(path, body)))
            }
            _ => Err(beyond(expr)),
        }
    }

    pub(super) fn values(&mut self, path: Path, left: &Expr, right: &Expr) -> Cases<(Real, Real)> {
        let lefts = self.value(path, left)?;
        self.each(lefts, |this, path, x| Ok(mapped(this.value(path, right)?, |y| (x.clone(), y))))
    }

    fn term(&mut self, path: Path, sequence: &str, index: &Real) -> Cases<Real> {
        let graph = self.vocabulary.graph(sequence)?;
        let (mut path, index) = self.integer(path, index);
        if let Some(descent) = &self.descent
            && let Some((_, comparison)) = descent.sequences.iter().find(|(name, _)| name == sequence)
        {
            path.conditions.push(Formula::compare(&index, *comparison, &descent.index));
        }
        let argument = index.minus(&Affine::number(graph.origin));
        let result = self.apply(&mut path, &graph.relation, &argument);
        self.bounds.extend(result.variables().cloned().zip(graph.bound));
        Ok(vec![(path, graph.value(&argument, &result).into())])
    }

    /// The second track of a function's graph. The path ends where the argument is outside the domain.
    pub(super) fn apply(&mut self, path: &mut Path, relation: &str, argument: &Affine) -> Affine {
        if let Some((.., result)) = path.calls.iter().find(|(name, old, _)| name == relation && old == argument) {
            return result.clone();
        }
        let result = self.hide(path, "v");
        path.conditions.push(Formula::call(relation, &[argument, &result]));
        path.calls.push((relation.to_owned(), argument.clone(), result.clone()));
        result
    }

    fn function(&mut self, path: Path, function: Function, x: &Real, whole: &Expr) -> Cases<Real> {
        let number = |value: i64| Real::from(Affine::number(value));
        match function {
            Function::Floor => Ok(mapped(self.floor(path, x)?, Real::from)),
            Function::Ceil => Ok(mapped(self.ceiling(path, x)?, Real::from)),
            Function::Round => {
                let raised = Real { rational: x.rational.shifted(RBig::ONE / RBig::from(2)), ..x.clone() };
                Ok(mapped(self.floor(path, &raised)?, Real::from))
            }
            Function::Frac => {
                Ok(mapped(self.floor(path, x)?, |floor| Real { rational: x.rational.minus(&floor), ..x.clone() }))
            }
            Function::Abs => self.by_sign(path, x, [(Comparison::Less, x.negated()), (Comparison::AtLeast, x.clone())]),
            Function::Sign => {
                let signs = [(Comparison::Less, -1), (Comparison::Equal, 0), (Comparison::Greater, 1)];
                self.by_sign(path, x, signs.map(|(comparison, sign)| (comparison, number(sign))))
            }
            _ => Err(beyond(whole)),
        }
    }

    /// The value that goes with the way `x` compares with zero.
    fn by_sign<const N: usize>(&mut self, path: Path, x: &Real, choices: [(Comparison, Real); N]) -> Cases<Real> {
        let mut cases = Vec::new();
        for (comparison, value) in choices {
            let signs = self.sign(path.clone(), x, comparison)?;
            cases.extend(signs.into_iter().map(|(path, holds)| (path.with(holds), value.clone())));
        }
        Ok(cases)
    }
}

pub(super) fn mapped<T, U>(cases: Vec<(Path, T)>, change: impl Fn(T) -> U) -> Vec<(Path, U)> {
    cases.into_iter().map(|(path, value)| (path, change(value))).collect()
}

pub(super) fn beyond(expr: &Expr) -> Obstacle {
    // The names that proofs give to variables end in a space.
    let expr = expr.rewritten(&mut |part| match &part.kind {
        ExprKind::Variable(name) => Some(Expr::variable(name.trim_end())),
        _ => None,
    });
    Obstacle::Unsupported(format!("`{expr}` is beyond first-order logic with addition"))
}
