//! Changing trees in place, and giving sequences other names.

use super::{Condition, Definition, Expr, ExprKind, Form, Range};

pub enum NodeMut<'a> {
    Expr(&'a mut Expr),
    Condition(&'a mut Condition),
}

type Change<'a> = &'a mut dyn FnMut(NodeMut<'_>);
type Renaming<'a> = &'a dyn Fn(&str) -> String;

impl Expr {
    /// Offers every node for change, children before their parent.
    pub fn edit(&mut self, change: Change<'_>) {
        match &mut self.kind {
            ExprKind::Integer(_) | ExprKind::Variable(_) | ExprKind::Constant(..) | ExprKind::LargestRoot(_) => {}
            ExprKind::Term(_, inner)
            | ExprKind::Negate(inner)
            | ExprKind::DigitSum(inner, _)
            | ExprKind::Growth(inner, _) => {
                inner.edit(change);
            }
            ExprKind::Binary(_, left, right) => [left, right].into_iter().for_each(|side| side.edit(change)),
            ExprKind::Call(_, arguments) => arguments.iter_mut().for_each(|argument| argument.edit(change)),
            ExprKind::Frequency(test, _) => test.edit(change),
            ExprKind::If(test, yes, no) => {
                test.edit(change);
                [yes, no].into_iter().for_each(|branch| branch.edit(change));
            }
            ExprKind::Sum(range, body) => {
                range.edit(change);
                body.edit(change);
            }
            ExprKind::Count(range, test) | ExprKind::Least(range, test) => {
                range.edit(change);
                test.edit(change);
            }
            ExprKind::Where { condition, body, .. } => {
                condition.edit(change);
                body.edit(change);
            }
        }
        change(NodeMut::Expr(self));
    }
}

impl Condition {
    /// Offers every node for change, children before their parent.
    pub fn edit(&mut self, change: Change<'_>) {
        match self {
            Self::Compare(left, _, right) => [left, right].into_iter().for_each(|side| side.edit(change)),
            Self::And(parts) | Self::Or(parts) => parts.iter_mut().for_each(|part| part.edit(change)),
            Self::Not(inner) => inner.edit(change),
            Self::Implies(left, right) | Self::Iff(left, right) => {
                [left, right].into_iter().for_each(|side| side.edit(change));
            }
            Self::ForAll(range, body) | Self::Exists(range, body) => {
                range.edit(change);
                body.edit(change);
            }
            Self::Member(value, _) => value.edit(change),
        }
        change(NodeMut::Condition(self));
    }

    pub fn rename(&mut self, new_name: Renaming<'_>) {
        self.edit(&mut |node| node.rename(new_name));
    }
}

impl Range {
    fn edit(&mut self, change: Change<'_>) {
        [&mut self.low].into_iter().chain(&mut self.high).for_each(|bound| bound.value.edit(change));
    }
}

impl NodeMut<'_> {
    fn rename(self, new_name: Renaming<'_>) {
        if let Self::Expr(Expr { kind: ExprKind::Term(name, _), .. }) | Self::Condition(Condition::Member(_, name)) =
            self
        {
            *name = new_name(name);
        }
    }
}

impl Form {
    /// Offers every node of its rules or its condition for change.
    pub fn edit(&mut self, change: Change<'_>) {
        match self {
            Self::Rules(rules) => {
                for rule in &mut rules.rules {
                    rule.body.edit(change);
                    rule.guard.iter_mut().for_each(|guard| guard.edit(change));
                }
            }
            Self::Set { condition, .. } => condition.edit(change),
            _ => {}
        }
    }
}

impl Definition {
    /// Renames the sequence itself and every sequence that it mentions.
    pub fn renamed(&self, new_name: Renaming<'_>) -> Self {
        let mut form = self.form.clone();
        match &mut form {
            Form::Rules(_) | Form::Set { .. } | Form::FixedPoint { .. } => form.edit(&mut |node| node.rename(new_name)),
            Form::Alias(source)
            | Form::Image { source, .. }
            | Form::Positions { source, .. }
            | Form::PartialSums { source }
            | Form::Differences { source }
            | Form::Complement { source }
            | Form::Characteristic { source }
            | Form::RunLengths { source, .. }
            | Form::Complexity { source }
            | Form::Partitions { source, .. } => *source = new_name(source),
        }
        Self { name: new_name(&self.name), form, span: self.span }
    }
}
