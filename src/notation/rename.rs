//! Giving sequences other names, so that definitions from several texts can stand side by side.

use super::{Condition, Definition, Expr, ExprKind, Form, Range};

type Renaming<'a> = &'a dyn Fn(&str) -> String;

impl Definition {
    /// Renames the sequence itself and every sequence that it mentions.
    pub fn renamed(&self, new_name: Renaming<'_>) -> Self {
        let mut form = self.form.clone();
        match &mut form {
            Form::Rules(rules) => {
                for rule in &mut rules.rules {
                    rule.body.rename(new_name);
                    rule.guard.iter_mut().for_each(|guard| guard.rename(new_name));
                }
            }
            Form::Set { condition, .. } => condition.rename(new_name),
            Form::FixedPoint { .. } => {}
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

impl Expr {
    pub fn rename(&mut self, new_name: Renaming<'_>) {
        match &mut self.kind {
            ExprKind::Integer(_) | ExprKind::Variable(_) | ExprKind::Constant(..) | ExprKind::LargestRoot(_) => {}
            ExprKind::Term(name, index) => {
                *name = new_name(name);
                index.rename(new_name);
            }
            ExprKind::Negate(inner) | ExprKind::DigitSum(inner, _) | ExprKind::Growth(inner, _) => {
                inner.rename(new_name)
            }
            ExprKind::Binary(_, left, right) => [left, right].into_iter().for_each(|side| side.rename(new_name)),
            ExprKind::Call(_, arguments) => arguments.iter_mut().for_each(|argument| argument.rename(new_name)),
            ExprKind::Frequency(test, _) => test.rename(new_name),
            ExprKind::If(test, yes, no) => {
                test.rename(new_name);
                [yes, no].into_iter().for_each(|branch| branch.rename(new_name));
            }
            ExprKind::Sum(range, body) => {
                range.rename(new_name);
                body.rename(new_name);
            }
            ExprKind::Count(range, test) | ExprKind::Least(range, test) => {
                range.rename(new_name);
                test.rename(new_name);
            }
            ExprKind::Where { condition, body, .. } => {
                condition.rename(new_name);
                body.rename(new_name);
            }
        }
    }
}

impl Condition {
    pub fn rename(&mut self, new_name: Renaming<'_>) {
        match self {
            Self::Compare(left, _, right) => [left, right].into_iter().for_each(|side| side.rename(new_name)),
            Self::And(parts) | Self::Or(parts) => parts.iter_mut().for_each(|part| part.rename(new_name)),
            Self::Not(inner) => inner.rename(new_name),
            Self::Implies(left, right) | Self::Iff(left, right) => {
                [left, right].into_iter().for_each(|side| side.rename(new_name));
            }
            Self::ForAll(range, body) | Self::Exists(range, body) => {
                range.rename(new_name);
                body.rename(new_name);
            }
            Self::Member(value, name) => {
                *name = new_name(name);
                value.rename(new_name);
            }
        }
    }
}

impl Range {
    fn rename(&mut self, new_name: Renaming<'_>) {
        [&mut self.low].into_iter().chain(&mut self.high).for_each(|bound| bound.value.rename(new_name));
    }
}
