//! Counts that stay small, as a formula: "at least m" is m nested quantifiers.

use std::time::Duration;

use super::{Rewriter, rules};
use crate::notation::{Bound, Condition, Definition, Evaluator, Expr, ExprKind, Range, Span};
use crate::support::limits::Budget;

pub const MAX_COUNT: usize = 8;
const SAMPLE: usize = 500;
const SAMPLING_TIME: Duration = Duration::from_secs(2);

impl Rewriter<'_> {
    pub(super) fn count(&mut self, expr: &Expr) -> Option<Expr> {
        let ExprKind::Count(range, test) = &expr.kind else { return None };
        Some(small_count(range, test, self.likely_bound(expr)?))
    }

    /// The most that a count in one variable is seen to be, if that is small.
    fn likely_bound(&self, count: &Expr) -> Option<usize> {
        let variable = match &count.variables()[..] {
            [] => "n ".to_owned(),
            [only] => only.clone(),
            _ => return None,
        };
        let mut definitions = self.original.clone();
        definitions.sequences.extend(self.helpers.iter().cloned());
        let form = rules(&variable, 0, &[], count.clone());
        definitions.sequences.push(Definition { name: String::new(), form, span: Span::default() });
        let mut evaluator = Evaluator::new(&definitions, self.resolver);
        let mut most = None;
        Budget::current().with_time(SAMPLING_TIME).run(|| {
            for n in 0..SAMPLE {
                match evaluator.term("", &n.into()) {
                    Ok(count) => {
                        most = most.max(Some(usize::try_from(count).ok().filter(|&count| count <= MAX_COUNT)?))
                    }
                    Err(error) if error.limit().is_some() => break,
                    // The count may not be meant for this n.
                    Err(_) => {}
                }
            }
            most
        })
    }
}

/// The count where it is at most `most`, and no value elsewhere.
pub fn small_count(range: &Range, test: &Condition, most: usize) -> Expr {
    (0..=most).rev().fold(Expr::no_value(), |more, count| {
        Expr::either(at_least(range, test, count + 1), more, Expr::integer(count))
    })
}

fn at_least(range: &Range, test: &Condition, count: usize) -> Condition {
    // No text can spell these names, so that they capture nothing.
    let name = |number: usize| format!("{} {number}", range.variable);
    (0..count).rev().fold(Condition::And(Vec::new()), |later, number| {
        let low = match number {
            0 => range.low.clone(),
            _ => Bound { value: Expr::variable(&name(number - 1)), strict: true },
        };
        let here = test.substituted(&range.variable, &Expr::variable(&name(number)));
        let range = Range { variable: name(number), low, high: range.high.clone() };
        Condition::Exists(range.into(), Condition::And(vec![here, later]).into())
    })
}
