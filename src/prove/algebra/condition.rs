//! Conditions of the notation as their indicators, 1 or 0.
//!
//! As in direct evaluation, a part of a condition needs a value only where the parts before it leave the answer open.

use super::value::{Scope, Value};
use super::{Algebra, Outcome};
use crate::notation::{Condition, Expr, Node};

impl Algebra<'_> {
    pub fn truth(&mut self, condition: &Condition, scope: &Scope) -> Outcome<Value> {
        let by_logic = |this: &mut Self| this.value_by_logic(&Expr::indicator(condition.clone()), scope);
        let truth = match condition {
            Condition::Compare(left, comparison, right) if super::limits::has_limit(Node::Condition(condition)) => {
                Value::integer(u8::from(self.compare_numbers(left, *comparison, right)?))
            }
            Condition::Compare(left, comparison, right) => {
                let direct = |this: &mut Self| {
                    this.difference(left, right, scope).and_then(|gap| this.compared(&gap, *comparison, scope))
                };
                self.or_else(direct, by_logic)?
            }
            Condition::Member(value, name) => self.or_else(|this| this.membership(value, name, scope), by_logic)?,
            Condition::ForAll(..) | Condition::Exists(..) => by_logic(self)?,
            Condition::Not(inner) => self.truth(inner, scope).and_then(|inner| self.not(&inner))?,
            Condition::And(parts) => self.all(parts.iter().map(|part| (part, true)), scope)?,
            Condition::Or(parts) => {
                self.all(parts.iter().map(|part| (part, false)), scope).and_then(|none| self.not(&none))?
            }
            Condition::Implies(premise, conclusion) => self
                .all([(&**premise, true), (&**conclusion, false)].into_iter(), scope)
                .and_then(|fails| self.not(&fails))?,
            Condition::Iff(left, right) => {
                let (left, right) = (self.truth(left, scope)?, self.truth(right, scope)?);
                let differ = self.minus(&left, &right).and_then(|gap| self.times(&gap, &gap))?;
                self.not(&differ)?
            }
        };
        self.script.label(&truth.name(), format!("1 where {condition}"));
        Ok(truth)
    }

    /// The indicator that each condition has the truth value beside it.
    pub fn all<'c>(&mut self, mut parts: impl Iterator<Item = (&'c Condition, bool)>, scope: &Scope) -> Outcome<Value> {
        parts.try_fold(Value::integer(1), |so_far, (part, wanted)| {
            self.branch(&so_far, scope, |this, scope| {
                let truth = this.truth(part, scope)?;
                if wanted { Ok(truth) } else { this.not(&truth) }
            })
        })
    }

    /// The value where an indicator is 1, and 0 elsewhere.
    pub fn branch(
        &mut self,
        here: &Value,
        scope: &Scope,
        value: impl FnOnce(&mut Self, &Scope) -> Outcome<Value>,
    ) -> Outcome<Value> {
        let narrowed = self.narrowed(scope, here)?;
        if self.vanishes(&narrowed.domain, "this case does not occur") {
            return Ok(Value::integer(0));
        }
        let value = value(self, &narrowed)?;
        self.times(&value, here)
    }

    pub fn difference(&mut self, left: &Expr, right: &Expr, scope: &Scope) -> Outcome<Value> {
        let (left, right) = (self.value(left, scope)?, self.value(right, scope)?);
        self.minus(&left, &right)
    }
}
