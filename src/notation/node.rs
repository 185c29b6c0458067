//! Walking expressions and conditions alike.

use itertools::Itertools;

use super::{Condition, Expr, ExprKind, Range};

/// A node of either kind, as a walk meets it.
#[derive(Clone, Copy)]
pub enum Node<'a> {
    Expr(&'a Expr),
    Condition(&'a Condition),
}

impl<'a> Node<'a> {
    /// The direct parts, in the order of the text.
    pub fn children(self) -> Vec<Node<'a>> {
        let ranged = |range: &'a Range, body: Node<'a>| {
            [&range.low].into_iter().chain(&range.high).map(|bound| Node::Expr(&bound.value)).chain([body]).collect()
        };
        match self {
            Self::Expr(expr) => match &expr.kind {
                ExprKind::Integer(_) | ExprKind::Variable(_) | ExprKind::Constant(..) | ExprKind::LargestRoot(_) => {
                    Vec::new()
                }
                ExprKind::DigitSum(inner, _) | ExprKind::Growth(inner, _) => vec![Self::Expr(inner)],
                ExprKind::Frequency(test, _) => vec![Self::Condition(test)],
                ExprKind::Term(_, inner) | ExprKind::Negate(inner) => vec![Self::Expr(inner)],
                ExprKind::Binary(_, left, right) => vec![Self::Expr(left), Self::Expr(right)],
                ExprKind::Call(_, arguments) => arguments.iter().map(Self::Expr).collect(),
                ExprKind::If(test, yes, no) => vec![Self::Condition(test), Self::Expr(yes), Self::Expr(no)],
                ExprKind::Sum(range, body) => ranged(range, Self::Expr(body)),
                ExprKind::Count(range, test) | ExprKind::Least(range, test) => ranged(range, Self::Condition(test)),
                ExprKind::Where { condition, body, .. } => vec![Self::Expr(body), Self::Condition(condition)],
            },
            Self::Condition(condition) => match condition {
                Condition::Compare(left, _, right) => vec![Self::Expr(left), Self::Expr(right)],
                Condition::And(parts) | Condition::Or(parts) => parts.iter().map(Self::Condition).collect(),
                Condition::Not(inner) => vec![Self::Condition(inner)],
                Condition::Implies(left, right) | Condition::Iff(left, right) => {
                    vec![Self::Condition(left), Self::Condition(right)]
                }
                Condition::ForAll(range, body) | Condition::Exists(range, body) => ranged(range, Self::Condition(body)),
                Condition::Member(value, _) => vec![Self::Expr(value)],
            },
        }
    }

    /// This node and all below it, parents first.
    pub fn descendants(self) -> impl Iterator<Item = Node<'a>> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let node = pending.pop()?;
            pending.extend(node.children().into_iter().rev());
            Some(node)
        })
    }

    /// The variable that this node binds.
    pub fn binds(self) -> Option<&'a str> {
        match self {
            Self::Expr(expr) => match &expr.kind {
                ExprKind::Sum(range, _) | ExprKind::Count(range, _) | ExprKind::Least(range, _) => {
                    Some(&range.variable)
                }
                ExprKind::Where { variable, .. } | ExprKind::Frequency(_, variable) | ExprKind::Growth(_, variable) => {
                    Some(variable)
                }
                _ => None,
            },
            Self::Condition(Condition::ForAll(range, _) | Condition::Exists(range, _)) => Some(&range.variable),
            Self::Condition(_) => None,
        }
    }

    pub fn sequences(self) -> Vec<String> {
        let called = |node| match node {
            Self::Expr(Expr { kind: ExprKind::Term(name, _), .. }) | Self::Condition(Condition::Member(_, name)) => {
                Some(name)
            }
            _ => None,
        };
        self.descendants().filter_map(called).unique().cloned().collect()
    }

    pub fn variables(self) -> Vec<String> {
        if let Self::Expr(Expr { kind: ExprKind::Variable(name), .. }) = self {
            return vec![name.clone()];
        }
        // This runs at every node, and the names are too few for a hash set to pay.
        let mut free = Vec::new();
        for name in self.children().into_iter().flat_map(Self::variables) {
            if self.binds() != Some(&name) && !free.contains(&name) {
                free.push(name);
            }
        }
        free
    }
}
