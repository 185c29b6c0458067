//! What the form of an expression alone shows: its value, its coefficients, that it never falls.

use std::cmp::Ordering;

use super::{Definitions, EvalError, Evaluator, Expr, ExprKind, Function, NoOutside, Node, Operator, Quadratic};

const MAX_DEGREE: usize = 200;
const MAX_COEFFICIENT_BITS: usize = 1 << 16;

impl Expr {
    /// The value, if the expression has no variable, term, sum or search, and can be evaluated.
    pub fn constant(&self) -> Option<Quadratic> {
        self.try_constant()?.ok()
    }

    pub(super) fn try_constant(&self) -> Option<Result<Quadratic, EvalError>> {
        if let ExprKind::Integer(value) = &self.kind {
            return Some(Ok(value.clone().into()));
        }
        let is_plain = |node: Node<'_>| {
            node.binds().is_none() && !matches!(node, Node::Expr(Expr { kind: ExprKind::Variable(_), .. }))
        };
        (Node::Expr(self).descendants().all(is_plain) && self.sequences().is_empty())
            .then(|| Evaluator::new(&Definitions::default(), &NoOutside).value(self, &[]))
    }

    /// The coefficients as a polynomial in the variable: the constant first, and the last not zero.
    pub fn polynomial(&self, variable: &str) -> Option<Vec<Quadratic>> {
        let of = |expr: &Expr| expr.polynomial(variable);
        let mut coefficients = match &self.kind {
            ExprKind::Variable(name) if name == variable => vec![0.into(), 1.into()],
            ExprKind::Negate(inner) => product(&of(inner)?, &[(-1).into()])?,
            ExprKind::Binary(Operator::Add, left, right) => sum(of(left)?, &of(right)?)?,
            ExprKind::Binary(Operator::Subtract, left, right) => {
                sum(of(left)?, &product(&of(right)?, &[(-1).into()])?)?
            }
            ExprKind::Binary(Operator::Multiply, left, right) => product(&of(left)?, &of(right)?)?,
            ExprKind::Binary(Operator::Divide, left, right) => product(&of(left)?, &[right.constant()?.inverse()?])?,
            ExprKind::Binary(Operator::Power, base, exponent) if base.mentions(variable) => {
                let times = usize::try_from(exponent.constant()?.to_integer()?).ok().filter(|&it| it <= MAX_DEGREE)?;
                let base = of(base)?;
                (0..times).try_fold(vec![1.into()], |power, _| product(&power, &base))?
            }
            _ => vec![self.constant()?],
        };
        while coefficients.last().is_some_and(Quadratic::is_zero) {
            coefficients.pop();
        }
        Some(coefficients)
    }

    /// A value of the variable from which on the expression certainly never falls. `rising` says that of a sequence.
    pub fn never_falls_from(&self, variable: &str, rising: &mut dyn FnMut(&str) -> bool) -> Option<i64> {
        let at_least = |expr: &Expr, least: i64| expr.constant().is_some_and(|it| it.compare(&least.into()).is_ge());
        match self.polynomial(variable).as_deref() {
            Some([] | [_]) => return Some(i64::MIN),
            Some([_, slope]) => return slope.sign().is_gt().then_some(i64::MIN),
            Some([_, rest @ ..]) => return rest.iter().all(|it| it.sign().is_ge()).then_some(0),
            None => {}
        }
        let mut of = |expr: &Expr| expr.never_falls_from(variable, rising);
        match &self.kind {
            ExprKind::Binary(Operator::Add, left, right) => Some(of(left)?.max(of(right)?)),
            ExprKind::Binary(Operator::Subtract, left, right) if right.constant().is_some() => of(left),
            ExprKind::Binary(Operator::Multiply | Operator::Divide, left, right) if at_least(right, 0) => of(left),
            ExprKind::Binary(Operator::Multiply, left, right) if at_least(left, 0) => of(right),
            ExprKind::Binary(Operator::Power, base, exponent) if at_least(base, 1) => of(exponent),
            ExprKind::Call(Function::Floor | Function::Ceil | Function::Round | Function::Sqrt, inner) => of(&inner[0]),
            ExprKind::Call(Function::Fibonacci | Function::Lucas, index) => match &index[0].polynomial(variable)?[..] {
                [shift, slope] if slope.sign() == Ordering::Greater => {
                    Quadratic::from(1).checked_sub(shift)?.checked_div(slope)?.ceil().try_into().ok()
                }
                _ => None,
            },
            ExprKind::Term(name, index) => of(index).filter(|_| rising(name)),
            _ => None,
        }
    }
}

fn sum(mut left: Vec<Quadratic>, right: &[Quadratic]) -> Option<Vec<Quadratic>> {
    left.resize(left.len().max(right.len()), 0.into());
    for (total, coefficient) in left.iter_mut().zip(right) {
        *total = total.checked_add(coefficient)?;
    }
    Some(left)
}

fn product(left: &[Quadratic], right: &[Quadratic]) -> Option<Vec<Quadratic>> {
    if left.len() + right.len() > MAX_DEGREE + 2 || left.iter().chain(right).any(|it| it.bits() > MAX_COEFFICIENT_BITS)
    {
        return None;
    }
    let mut result = vec![Quadratic::from(0); (left.len() + right.len()).saturating_sub(1)];
    for (i, x) in left.iter().enumerate() {
        for (j, y) in right.iter().enumerate() {
            result[i + j] = result[i + j].checked_add(&x.checked_mul(y)?)?;
        }
    }
    Some(result)
}
