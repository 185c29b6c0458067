//! Conditions: connectives, quantifiers and the least solution.

use super::{Affine, Cases, Formula, Obstacle, Path, Real, Translator, one_field, small};
use crate::notation::{Condition, Expr, Range};
use crate::numeration::Comparison;

/// The integers from `low` to `high`.
struct Interval {
    low: Affine,
    high: Option<Affine>,
}

impl Translator<'_> {
    /// Says that the condition has a truth value, and that it is `truth`.
    pub fn has_truth(&mut self, condition: &Condition, truth: bool) -> Result<Formula, Obstacle> {
        let join = |all: bool, left: Formula, right| small(if all { left.and(right) } else { left.or(right) });
        match condition {
            Condition::Compare(left, comparison, right) => {
                self.comparison(left, if truth { *comparison } else { comparison.negated() }, right)
            }
            Condition::And(parts) | Condition::Or(parts) => {
                let all = matches!(condition, Condition::And(_)) == truth;
                parts
                    .iter()
                    .try_fold(Formula::constant(all), |so_far, part| join(all, so_far, self.has_truth(part, truth)?))
            }
            Condition::Not(inner) => self.has_truth(inner, !truth),
            Condition::Implies(left, right) => {
                join(!truth, self.has_truth(left, !truth)?, self.has_truth(right, truth)?)
            }
            Condition::Iff(left, right) => {
                let left_holds = self.has_truth(left, true)?.and(self.has_truth(right, truth)?);
                small(left_holds.or(self.has_truth(left, false)?.and(self.has_truth(right, !truth)?)))
            }
            Condition::ForAll(range, body) | Condition::Exists(range, body) => {
                let all = matches!(condition, Condition::ForAll(..)) == truth;
                let intervals = self.interval(Path::default(), range)?;
                Self::any(self.each(intervals, |this, path, interval| {
                    Ok(vec![(path, this.quantified(all, &range.variable, &interval, body, truth)?)])
                })?)
            }
            Condition::Member(value, sequence) => {
                let values = self.value(Path::default(), value)?;
                Self::any(self.each(values, |this, path, value| {
                    let member = this.member(&value, sequence)?;
                    Ok(vec![(path, if truth { member } else { member.negated() })])
                })?)
            }
        }
    }

    fn comparison(&mut self, left: &Expr, comparison: Comparison, right: &Expr) -> Result<Formula, Obstacle> {
        let pairs = self.values(Path::default(), left, right)?;
        Self::any(self.each(pairs, |this, path, (left, right)| {
            this.sign(path, &one_field(left.plus(&right.negated()))?, comparison)
        })?)
    }

    fn member(&mut self, value: &Real, sequence: &str) -> Result<Formula, Obstacle> {
        if self.descent.iter().flat_map(|descent| &descent.sequences).any(|(name, _)| name == sequence) {
            return Err(Obstacle::Unsupported(format!("a recurrence asks about all the terms of {sequence}")));
        }
        let mut path = Path::default();
        let term = match self.vocabulary.members(sequence)? {
            Some(set) => {
                let member = self.hide(&mut path, "v");
                path.conditions.push(Formula::call(&set, &[&member]));
                member
            }
            None => {
                let graph = self.vocabulary.graph(sequence)?;
                let (index, result) = (self.hide(&mut path, "i"), self.hide(&mut path, "v"));
                path.conditions.push(Formula::call(&graph.relation, &[&index, &result]));
                graph.value(&index, &result)
            }
        };
        Self::any(self.sign(path, &one_field(value.plus(&term.negated().into()))?, Comparison::Equal)?)
    }

    fn interval(&mut self, path: Path, range: &Range) -> Cases<Interval> {
        let lows = self.value(path, &range.low.value)?;
        let lows = self.each(lows, |this, path, low| this.least_above(path, &low, range.low.strict))?;
        self.each(lows, |this, path, low| {
            let Some(bound) = &range.high else { return Ok(vec![(path, Interval { low, high: None })]) };
            let highs = this.value(path, &bound.value)?;
            let highs = this.each(highs, |this, path, high| this.least_above(path, &high.negated(), bound.strict))?;
            let interval = |high: Affine| Interval { low: low.clone(), high: Some(high.negated()) };
            Ok(highs.into_iter().map(|(path, high)| (path, interval(high))).collect())
        })
    }

    fn least_above(&mut self, path: Path, bound: &Real, strict: bool) -> Cases<Affine> {
        if !strict {
            return self.ceiling(path, bound);
        }
        Ok(self.floor(path, bound)?.into_iter().map(|(path, floor)| (path, floor.shifted(1))).collect())
    }

    /// Says that the body has this truth value for all, or for some, integers of the interval.
    fn quantified(
        &mut self,
        all: bool,
        variable: &str,
        interval: &Interval,
        body: &Condition,
        truth: bool,
    ) -> Result<Formula, Obstacle> {
        let name = self.fresh(variable);
        let (value, inside) = interval.ranged_by(&Affine::variable(&name));
        let body = self.under(variable, value, |this| this.has_truth(body, truth))?;
        small(if all { inside.implies(body).for_all(&[name]) } else { inside.and(body).exists(&[name]) })
    }

    /// The least integer of the range that meets the condition, which must be false at all before it.
    pub(super) fn least(&mut self, path: Path, range: &Range, condition: &Condition) -> Cases<Affine> {
        let intervals = self.interval(path, range)?;
        self.each(intervals, |this, mut path, interval| {
            let (value, inside) = interval.ranged_by(&this.hide(&mut path, &range.variable));
            let holds = this.under(&range.variable, value.clone(), |this| this.has_truth(condition, true))?;
            let before = Interval { low: interval.low, high: Some(value.shifted(-1)) };
            let fails_before = this.quantified(true, &range.variable, &before, condition, false)?;
            Ok(vec![(path.with(inside).with(holds).with(fails_before), value)])
        })
    }

    pub(super) fn under<T>(&mut self, variable: &str, value: Affine, work: impl FnOnce(&mut Self) -> T) -> T {
        self.bind(variable, value);
        let result = work(self);
        self.bindings.pop();
        result
    }
}

impl Interval {
    /// A value that covers the interval as `natural` runs through the natural numbers, and when it lies within.
    fn ranged_by(&self, natural: &Affine) -> (Affine, Formula) {
        let value = natural.minus(&self.low.negative_part());
        let below = self.high.as_ref().map(|high| Formula::compare(&value, Comparison::AtMost, high));
        let inside = below.into_iter().fold(Formula::compare(&value, Comparison::AtLeast, &self.low), Formula::and);
        (value, inside)
    }
}
