//! Passing over the candidates of a `least` that earlier terms have used up.
//!
//! A demand "`k + shift` is not among the first so many keys" only grows stricter as more keys count. What it has
//! excluded once can be skipped ever after, which makes most greedy sequences linear instead of quadratic.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::Evaluator;
use super::cases::{cases, demands, shift_in};
use super::code::{Code, Scope, Test};
use super::error::{Outcome, invalid};
use super::finder::Finder;
use super::number::Number;
use crate::notation::{Condition, Expr, Node, Operator, Range};

/// All demands with one shift.
pub struct Exclusion {
    shift: Code,
    tests: Vec<Test>,
    /// Where the ranges of the keys end.
    ends: Vec<Code>,
    memory: RefCell<Memory>,
}

#[derive(Default)]
struct Memory {
    ends: Vec<Number>,
    /// For a value of `k + shift` that is excluded, a larger one before which all are.
    jumps: FxHashMap<i64, i64>,
}

impl Evaluator<'_> {
    pub(super) fn exclusions(&mut self, range: &Range, test: &Condition, scope: &Scope) -> Outcome<Vec<Exclusion>> {
        let (mut shifts, mut exclusions): (Vec<Expr>, Vec<Exclusion>) = Default::default();
        for demand in demands(test, true) {
            let Some((earlier, forbidden)) = forbidden_cases(&demand) else { continue };
            let Some(end) = earlier.high.as_ref().filter(|end| !end.value.mentions(&range.variable)) else { continue };
            for case in forbidden.into_iter().filter(|_| earlier.low.value.constant().is_some()) {
                let case = Condition::all(case);
                let is_flat = Node::Condition(&case).descendants().all(|node| node.binds().is_none());
                let is_closed =
                    case.variables().iter().all(|name| [&range.variable, &earlier.variable].contains(&name));
                let shift = if is_closed {
                    Some(Expr::integer(0))
                } else {
                    shift_in(&case, &earlier.variable, &range.variable)
                };
                let Some(shift) = shift.filter(|_| is_flat) else { continue };
                if !shifts.contains(&shift) {
                    let (tests, ends, memory) = Default::default();
                    exclusions.push(Exclusion { shift: self.compile(&shift, scope)?, tests, ends, memory });
                    shifts.push(shift.clone());
                }
                for (_, exclusion) in shifts.iter().zip(&mut exclusions).filter(|(known, _)| **known == shift) {
                    exclusion.tests.push(Test::Exists(self.finder(earlier, &case, scope)?));
                    exclusion.ends.push(self.compile(&end.value, scope)?);
                }
            }
        }
        Ok(exclusions)
    }

    /// A candidate from `low` on, before which every one is excluded.
    pub(super) fn next_allowed(&mut self, finder: &Finder, low: &Number) -> Outcome<Number> {
        finder.exclusions.iter().try_fold(low.clone(), |low, exclusion| self.pass_over(finder.slot, exclusion, &low))
    }

    fn pass_over(&mut self, slot: usize, exclusion: &Exclusion, low: &Number) -> Outcome<Number> {
        let shift = self.run(&exclusion.shift)?;
        let ends = exclusion.ends.iter().map(|end| self.run(end)).collect::<Outcome<Vec<_>>>()?;
        let (Number::Int(mut value), Ok(mut memory)) =
            (low.apply(Operator::Add, &shift)?, exclusion.memory.try_borrow_mut())
        else {
            return invalid("only small candidates are remembered");
        };
        if memory.ends.iter().zip(&ends).any(|(old, new)| old.compare(new).is_gt()) {
            memory.jumps.clear();
        }
        memory.ends = ends;
        let mut passed = Vec::new();
        let allowed = loop {
            while let Some(&later) = memory.jumps.get(&value) {
                passed.push(std::mem::replace(&mut value, later));
            }
            let candidate = Number::Int(value).apply(Operator::Subtract, &shift)?;
            self.slots[slot] = candidate.clone();
            let mut answers = exclusion.tests.iter().map(|test| self.test(test));
            if value == i64::MAX || answers.find(|answer| !matches!(answer, Ok(false))).transpose()?.is_none() {
                break candidate;
            }
            self.tick()?;
            self.keep(32);
            passed.push(value);
            value += 1;
        };
        memory.jumps.extend(passed.into_iter().map(|excluded| (excluded, value)));
        Ok(allowed)
    }
}

/// For "no integer of this range meets any of these cases".
fn forbidden_cases(demand: &Condition) -> Option<(&Range, Vec<Vec<Condition>>)> {
    match demand {
        Condition::ForAll(range, body) => Some((range, cases(body, false))),
        Condition::Not(inner) => match inner.as_ref() {
            Condition::Exists(range, body) => Some((range, cases(body, true))),
            _ => None,
        },
        _ => None,
    }
}
