//! Searching a range for the integers that meet a condition.
//!
//! Where every case of the condition has an equation `key(i) = target`, the candidates are looked up in an index of
//! the keys, or found by bisection. That only narrows the search: each candidate is still tested in full. A search
//! without an end stops at a horizon, and the evaluator then no longer calls its answer certain.

use std::cell::RefCell;
use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use super::cases::{cases, separated, upper_bound};
use super::code::{Code, Scope, Test, first_above, last_below};
use super::error::{EvalError, Outcome, invalid, too_many};
use super::greedy::Exclusion;
use super::number::Number;
use super::{Evaluator, MAX_TERMS};
use crate::notation::{Condition, ExprKind, Function, Node, Operator, Range};

/// A key this far beyond its target is taken not to come back.
const FAR_BITS: usize = 256;

pub struct Finder {
    pub slot: usize,
    low: Code,
    high: Option<Code>,
    test: Test,
    /// One for each case, or none at all.
    equations: Vec<Equation>,
    index: RefCell<Index>,
    /// The slots of the other variables, whose sizes set the horizon.
    outer: Vec<usize>,
    /// The condition has powers or Fibonacci numbers of the variable, so that the horizon can be near.
    is_steep: bool,
    pub exclusions: Vec<Exclusion>,
}

struct Equation {
    key: Code,
    target: Code,
    never_falls_from: Option<i64>,
}

/// The keys of the first `scanned` integers of the range.
#[derive(Default)]
struct Index {
    scanned: u32,
    /// For an equation and a value of its key: the first and the last entry of a list in `entries`.
    lists: FxHashMap<(u32, i64), (u32, u32)>,
    /// A distance from the start of the range, and the next entry, or 0.
    entries: Vec<(u32, u32)>,
    /// Some key could not be evaluated, so that only testing in order has the right meaning.
    broken: bool,
}

/// What to do with a value that meets the condition; true stops the search.
type Visit<'a> = &'a mut dyn FnMut(Number) -> bool;

impl Evaluator<'_> {
    pub(super) fn finder(&mut self, range: &Range, condition: &Condition, scope: &Scope) -> Outcome<Box<Finder>> {
        let variable = &range.variable;
        let low = self.compile(&first_above(&range.low), scope)?;
        let high = upper_bound(range, condition).map(|high| self.compile(&last_below(&high), scope)).transpose()?;
        let mut inner = scope.clone();
        let slot = self.new_slot(variable, &mut inner);
        let is_flat = |node: Node<'_>| node.descendants().all(|node| node.binds().is_none());
        let solvable = |demand: &Condition| separated(demand, variable).filter(|_| is_flat(Node::Condition(demand)));
        let solved: Option<Vec<_>> = cases(condition, true).iter().map(|case| case.iter().find_map(solvable)).collect();
        let mut equations = Vec::new();
        for (key, target) in solved.unwrap_or_default() {
            let never_falls_from = key.never_falls_from(variable, &mut |name| self.never_falls(name));
            let (key, target) = (self.compile(&key, &inner)?, self.compile(&target, &inner)?);
            equations.push(Equation { key, target, never_falls_from });
        }
        let used = condition.variables();
        let outer = scope.iter().filter(|(name, _)| used.contains(name)).map(|(_, slot)| *slot).collect();
        let is_steep = Node::Condition(condition).descendants().any(|node| match node {
            Node::Expr(expr) => match &expr.kind {
                ExprKind::Call(Function::Fibonacci | Function::Lucas, _) => expr.mentions(variable),
                ExprKind::Binary(Operator::Power, base, exponent) => {
                    exponent.mentions(variable) && base.constant() != Some((-1).into())
                }
                _ => false,
            },
            Node::Condition(_) => false,
        });
        let test = self.compile_test(condition, &inner)?;
        let index = RefCell::default();
        Ok(Box::new(Finder { slot, low, high, test, equations, index, outer, is_steep, exclusions: Vec::new() }))
    }

    pub(super) fn exists(&mut self, finder: &Finder) -> Outcome<bool> {
        let low = self.run(&finder.low)?;
        self.search_range(finder, low, false, &mut |_| true)
    }

    pub(super) fn count(&mut self, finder: &Finder) -> Outcome<Number> {
        let (low, mut count) = (self.run(&finder.low)?, 0);
        self.search_range(finder, low, false, &mut |_| {
            count += 1;
            false
        })?;
        Ok(Number::Int(count))
    }

    pub(super) fn least(&mut self, finder: &Finder) -> Outcome<Number> {
        let mut low = self.run(&finder.low)?;
        if !finder.exclusions.is_empty() && finder.equations.is_empty() && finder.high.is_none() {
            for _ in 0..MAX_TERMS {
                let Some(allowed) = unless_limit(self.next_allowed(finder, &low))? else { break };
                if self.meets(finder, &allowed)? {
                    return Ok(allowed);
                }
                low = allowed.apply(Operator::Add, &Number::Int(1))?;
            }
        }
        let mut found = None;
        self.search_range(finder, low, true, &mut |value| {
            found = Some(value);
            true
        })?;
        found.map_or_else(|| invalid("no number meets the condition after `least` or `where`"), Ok)
    }

    /// Visits the values that meet the condition, in order, and says whether a visit stopped it.
    fn search_range(&mut self, finder: &Finder, low: Number, must_find: bool, visit: Visit<'_>) -> Outcome<bool> {
        let high = finder.high.as_ref().map(|high| self.run(high)).transpose()?;
        if high.as_ref().is_some_and(|high| high.compare(&low).is_lt()) {
            return Ok(false);
        }
        let span = high.as_ref().map(|high| high.apply(Operator::Subtract, &low)).transpose()?;
        let length = span.map(|span| span.magnitude().saturating_add(1));
        let scale = finder.outer.iter().map(|&slot| self.slots[slot].magnitude()).fold(low.magnitude(), i64::max);
        let horizon = |factor: i64, least: i64| match length {
            Some(length) => length,
            None if finder.is_steep && must_find => 1 << 14,
            None if finder.is_steep && scale < i64::MAX => 200,
            None if finder.is_steep => 2000,
            None if must_find => i64::MAX,
            None => scale.saturating_mul(factor).saturating_add(least),
        };
        let mut candidates = None;
        if let Some(targets) = self.targets(finder)? {
            if let ([equation], [target]) = (&finder.equations[..], &targets[..])
                && equation.never_falls_from.is_some_and(|from| low.compare(&Number::Int(from)).is_ge())
                && let Some(stopped) = self.bisect(finder, equation, target, (&low, high.as_ref()), visit)?
            {
                return Ok(stopped);
            }
            let end = horizon(32, 4096);
            candidates = self.look_up(finder, &targets, end, visit)?;
        }
        let stopped = match candidates {
            Some(stopped) => stopped,
            None => self.scan(finder, low, horizon(4, 256), visit)?,
        };
        if !stopped && length.is_none() {
            self.assume();
        }
        Ok(stopped)
    }

    fn targets(&mut self, finder: &Finder) -> Outcome<Option<Vec<Number>>> {
        let targets = finder.equations.iter().map(|equation| self.run(&equation.target)).collect::<Outcome<Vec<_>>>();
        Ok(unless_limit(targets)?.filter(|targets| !targets.is_empty()))
    }

    fn meets(&mut self, finder: &Finder, value: &Number) -> Outcome<bool> {
        self.tick()?;
        self.slots[finder.slot] = value.clone();
        self.test(&finder.test)
    }

    fn scan(&mut self, finder: &Finder, mut value: Number, length: i64, visit: Visit<'_>) -> Outcome<bool> {
        for _ in 0..length.min(MAX_TERMS as i64) {
            if self.meets(finder, &value)? && visit(value.clone()) {
                return Ok(true);
            }
            value = value.apply(Operator::Add, &Number::Int(1))?;
        }
        if length > MAX_TERMS as i64 { too_many("steps of a search", MAX_TERMS) } else { Ok(false) }
    }

    /// For one key that never falls. `None` if that fails, before any visit.
    fn bisect(
        &mut self,
        finder: &Finder,
        equation: &Equation,
        target: &Number,
        (low, high): (&Number, Option<&Number>),
        visit: Visit<'_>,
    ) -> Outcome<Option<bool>> {
        let compare = |evaluator: &mut Self, value: &Number| -> Outcome<Ordering> {
            evaluator.tick()?;
            if high.is_some_and(|high| value.compare(high).is_gt()) {
                return Ok(Ordering::Greater);
            }
            evaluator.slots[finder.slot] = value.clone();
            match evaluator.run(&equation.key) {
                // A sequence that never falls has no gaps, so this is its end.
                Err(error) if matches!(*error, EvalError::Undefined { .. }) => Ok(Ordering::Greater),
                key => Ok(key?.compare(target)),
            }
        };
        let (one, two) = (Number::Int(1), Number::Int(2));
        let mut first_reaching = || {
            let (mut below, mut step) = (low.apply(Operator::Subtract, &one)?, one.clone());
            let most = target.exact().bits() + FAR_BITS;
            let mut steps = Vec::new();
            while compare(self, &below.apply(Operator::Add, &step)?)?.is_lt() {
                if steps.len() > most {
                    return invalid("the key never reaches its target");
                }
                below = below.apply(Operator::Add, &step)?;
                steps.push(step.clone());
                step = step.apply(Operator::Multiply, &two)?;
            }
            for step in steps.iter().rev() {
                let probe = below.apply(Operator::Add, step)?;
                if compare(self, &probe)?.is_lt() {
                    below = probe;
                }
            }
            below.apply(Operator::Add, &one)
        };
        let Some(mut value) = unless_limit(first_reaching())? else { return Ok(None) };
        for _ in 0..MAX_TERMS {
            if compare(self, &value)?.is_ne() {
                return Ok(Some(false));
            }
            if self.meets(finder, &value)? && visit(value.clone()) {
                return Ok(Some(true));
            }
            value = value.apply(Operator::Add, &one)?;
        }
        too_many("steps of a search", MAX_TERMS)
    }

    /// Searches the first `length` integers of the range through the index. `None` if there is none to use.
    fn look_up(&mut self, finder: &Finder, targets: &[Number], length: i64, visit: Visit<'_>) -> Outcome<Option<bool>> {
        let (&Code::Constant(Number::Int(low)), Ok(mut index)) = (&finder.low, finder.index.try_borrow_mut()) else {
            return Ok(None);
        };
        let is_small = |target: &Number| matches!(target, Number::Int(_));
        if index.broken || finder.is_steep || low > i64::MAX / 2 || !targets.iter().all(is_small) {
            return Ok(None);
        }
        let mut known = Vec::new();
        for (equation, target) in (0..).zip(targets) {
            let &Number::Int(target) = target else { continue };
            let mut entry = index.lists.get(&(equation, target)).map(|&(first, _)| first);
            while let Some((distance, next)) = entry.map(|at| index.entries[at as usize]) {
                known.push(distance);
                entry = (next != 0).then_some(next);
            }
        }
        known.sort_unstable();
        known.dedup();
        for distance in known.into_iter().map(i64::from).take_while(|&distance| distance < length) {
            if self.meets(finder, &Number::Int(low + distance))? && visit(Number::Int(low + distance)) {
                return Ok(Some(true));
            }
        }
        while i64::from(index.scanned) < length {
            if index.entries.len().max(index.scanned as usize) >= MAX_TERMS / 4 {
                return too_many("steps of a search", MAX_TERMS / 4);
            }
            self.tick()?;
            self.keep(40 * targets.len());
            let value = Number::Int(low + i64::from(index.scanned));
            self.slots[finder.slot] = value.clone();
            let keys = finder.equations.iter().map(|equation| self.run(&equation.key)).collect::<Outcome<Vec<_>>>();
            let Some(keys) = unless_limit(keys)? else {
                index.broken = true;
                return self.scan(finder, value, length - i64::from(index.scanned), visit).map(Some);
            };
            index.push(&keys);
            let hits = keys.iter().zip(targets).any(|(key, target)| key.compare(target).is_eq());
            if hits && self.meets(finder, &value)? && visit(value) {
                return Ok(Some(true));
            }
            let is_far = |key: &Number| matches!(key, Number::Big(key) if key.bits() > FAR_BITS);
            if finder.high.is_none() && keys.iter().all(is_far) {
                break;
            }
        }
        Ok(Some(false))
    }
}

impl Index {
    fn push(&mut self, keys: &[Number]) {
        for (equation, key) in (0..).zip(keys) {
            let &Number::Int(key) = key else { continue };
            let entry = self.entries.len() as u32;
            self.entries.push((self.scanned, 0));
            let (_, last) = self.lists.entry((equation, key)).or_insert((entry, entry));
            if *last != entry {
                self.entries[std::mem::replace(last, entry) as usize].1 = entry;
            }
        }
        self.scanned += 1;
    }
}

/// A shortcut that fails is given up, unless a limit stopped it.
fn unless_limit<T>(outcome: Outcome<T>) -> Outcome<Option<T>> {
    match outcome {
        Err(error) if error.limit().is_some() => Err(error),
        other => Ok(other.ok()),
    }
}
