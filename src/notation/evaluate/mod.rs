//! Direct, exact evaluation of definitions and claims. It shares nothing with the decision procedure, and so can
//! check it.
//!
//! Recurrences fill tables in order, and never recurse over the index without bound.

mod cases;
mod claims;
mod code;
mod derived;
mod error;
mod factors;
mod finder;
mod functions;
mod greedy;
mod number;
mod run;
mod tables;

use dashu::integer::IBig;

use self::code::Scope;
pub use self::error::EvalError;
use self::error::{Outcome, from_outside, invalid, too_many};
use self::number::Number;
use self::tables::{Source, Table};
use super::{Condition, Definitions, Expr, Form, Quadratic, Resolver};
use crate::support::limits;

/// The length of a table, a sum or a search.
const MAX_TERMS: usize = 1 << 27;
/// The sum of the depths of all rules that are running at once. It keeps the stack below a megabyte.
const MAX_DEPTH: usize = 3000;
const MAX_KEPT_BYTES: usize = u32::MAX as usize;

/// The outcome of a condition.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Truth {
    pub value: bool,
    /// False if a search without an end was cut off on the way.
    pub certain: bool,
}

/// Keeps the terms that it has computed, so that one evaluator should serve many calls. An error leaves it sound.
pub struct Evaluator<'a> {
    definitions: &'a Definitions,
    resolver: &'a dyn Resolver,
    tables: Vec<Table>,
    slots: Vec<Number>,
    depth: usize,
    steps: u32,
    kept_bytes: usize,
    /// A search was cut off in this call, or for a term that is now in a table.
    assumed: bool,
    tables_assumed: bool,
}

impl<'a> Evaluator<'a> {
    pub fn new(definitions: &'a Definitions, resolver: &'a dyn Resolver) -> Self {
        let (tables, slots) = Default::default();
        Self {
            definitions,
            resolver,
            tables,
            slots,
            depth: 0,
            steps: 0,
            kept_bytes: 0,
            assumed: false,
            tables_assumed: false,
        }
    }

    pub fn offset(&mut self, name: &str) -> Result<i64, EvalError> {
        self.sequence(name).map(|id| self.tables[id].offset).map_err(|error| *error)
    }

    pub fn term(&mut self, name: &str, index: &IBig) -> Result<IBig, EvalError> {
        let term = self.sequence(name).and_then(|id| self.term_at(id, &index.clone().into()));
        term.and_then(|term| term.integer("a term")).map_err(|error| *error)
    }

    /// The first `count` terms, or all of a shorter sequence.
    pub fn terms(&mut self, name: &str, count: usize) -> Result<Vec<IBig>, EvalError> {
        let mut terms = Vec::new();
        self.for_each_term(name, count, &mut |term| term.integer("a term").map(|term| terms.push(term)))?;
        Ok(terms)
    }

    /// `count` terms from an index on, or fewer if the sequence ends.
    pub fn terms_from(&mut self, name: &str, from: &IBig, count: usize) -> Result<Vec<IBig>, EvalError> {
        let mut terms = Vec::new();
        for index in (0..count).map(|step| from + step) {
            match self.term(name, &index) {
                Err(EvalError::Undefined { .. })
                    if i32::try_from(&index).is_ok_and(|at| self.may_end(name, at.into())) =>
                {
                    break;
                }
                term => terms.push(term?),
            }
        }
        Ok(terms)
    }

    /// Like [`Self::terms`], for terms that fit in 64 bits.
    pub fn small_terms(&mut self, name: &str, count: usize) -> Result<Vec<i64>, EvalError> {
        let mut terms = Vec::new();
        self.for_each_term(name, count, &mut |term| {
            let Number::Int(term) = term else { return too_many("bits in a term", 63) };
            terms.push(term);
            Ok(())
        })?;
        Ok(terms)
    }

    fn for_each_term(
        &mut self,
        name: &str,
        count: usize,
        take: &mut dyn FnMut(Number) -> Outcome<()>,
    ) -> Result<(), EvalError> {
        let id = self.sequence(name).map_err(|error| *error)?;
        let offset = self.tables[id].offset;
        for index in (offset..).take(count) {
            match self.tick().and_then(|()| self.term_at(id, &Number::Int(index))).and_then(&mut *take) {
                Err(error)
                    if index > offset && matches!(*error, EvalError::Undefined { .. }) && self.may_end(name, index) =>
                {
                    break;
                }
                outcome => outcome.map_err(|error| *error)?,
            }
        }
        Ok(())
    }

    /// A missing term is an end, rather than a gap, unless a rule or a given value covers a term soon after it.
    fn may_end(&mut self, name: &str, index: i64) -> bool {
        let Some(Form::Rules(rules)) = self.definitions.get(name).map(|definition| &definition.form) else {
            return true;
        };
        rules.given.last().is_none_or(|(last, _)| *last < index)
            && rules.rules.iter().all(|rule| rule.guard.is_some())
            && (1..=64).all(|step| matches!(self.term(name, &(index + step).into()), Err(EvalError::Undefined { .. })))
    }

    pub fn value(&mut self, expr: &Expr, variables: &[(String, IBig)]) -> Result<Quadratic, EvalError> {
        let scope = self.bind(variables);
        self.compile(expr, &scope).and_then(|code| self.run(&code)).map(|value| value.exact()).map_err(|error| *error)
    }

    pub fn holds(&mut self, condition: &Condition, variables: &[(String, IBig)]) -> Result<Truth, EvalError> {
        let scope = self.bind(variables);
        let value = self.compile_test(condition, &scope).and_then(|test| self.test(&test)).map_err(|error| *error)?;
        Ok(Truth { value, certain: !self.assumed })
    }

    /// Whether all terms so far are certain, that is, rest on no search that was cut off.
    pub fn terms_are_certain(&self) -> bool {
        !self.tables_assumed
    }

    fn bind(&mut self, variables: &[(String, IBig)]) -> Scope {
        self.assumed = self.tables_assumed;
        let mut scope = Vec::new();
        for (name, value) in variables {
            let slot = self.new_slot(name, &mut scope);
            self.slots[slot] = value.clone().into();
        }
        scope
    }

    /// The number of the sequence's table.
    fn sequence(&mut self, name: &str) -> Outcome<usize> {
        if let Some(id) = self.tables.iter().position(|table| table.name == name) {
            return Ok(id);
        }
        let table = match self.definitions.get(name).map(|definition| &definition.form) {
            Some(form) => Table::new(name, self.offset_of(form)?, Source::Uncompiled),
            None => match self.resolver.resolve(name).map_err(from_outside)? {
                Some(terms) if terms.offset().unsigned_abs() > 1 << 62 => {
                    return invalid(format!("the offset of {name} is too large"));
                }
                Some(terms) => Table::new(name, terms.offset(), Source::Outside(terms)),
                None => return Err(EvalError::UnknownSequence(name.to_owned()).into()),
            },
        };
        self.tables.push(table);
        Ok(self.tables.len() - 1)
    }

    fn offset_of(&mut self, form: &Form) -> Outcome<i64> {
        match form {
            Form::Rules(rules) => Ok(rules.offset),
            Form::FixedPoint { offset, .. } | Form::RunLengths { offset, .. } => Ok(*offset),
            Form::Positions { .. } | Form::Complement { .. } | Form::Set { .. } => Ok(1),
            Form::Characteristic { .. } | Form::Complexity { .. } | Form::Partitions { .. } => Ok(0),
            Form::Alias(source)
            | Form::Image { source, .. }
            | Form::PartialSums { source }
            | Form::Differences { source } => self.deeper(10, |evaluator| Ok(evaluator.offset(source)?)),
        }
    }

    /// True only if the form of its definition shows that no term is less than the one before.
    pub fn never_falls(&mut self, name: &str) -> bool {
        let Ok(id) = self.sequence(name) else { return false };
        if let Some(known) = self.tables[id].never_falls {
            return known;
        }
        // A recurrence that asks about itself is told no.
        self.tables[id].never_falls = Some(false);
        let never_falls = match self.definitions.get(name).map(|definition| &definition.form) {
            None => matches!(&self.tables[id].source, Source::Outside(terms) if terms.never_falls()),
            Some(Form::Positions { .. } | Form::Complement { .. } | Form::Set { .. }) => true,
            Some(Form::Alias(source)) => self.never_falls(source),
            Some(Form::Rules(rules)) => match &rules.rules[..] {
                [rule] if rules.given.is_empty() && rule.step == 1 && rule.guard.is_none() => {
                    let from = rule.body.never_falls_from(&rule.variable, &mut |name| self.never_falls(name));
                    from.is_some_and(|from| {
                        let mut term = |n: i64| self.term(name, &(n + rule.shift).into()).ok();
                        from <= rule.from + 8
                            && (rule.from..from).all(|n| term(n).zip(term(n + 1)).is_some_and(|(x, y)| x <= y))
                    })
                }
                _ => false,
            },
            Some(_) => false,
        };
        self.tables[id].never_falls = Some(never_falls);
        never_falls
    }

    fn deeper<T>(&mut self, weight: usize, work: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        if self.depth + weight > MAX_DEPTH {
            return too_many("levels of rules within rules", MAX_DEPTH);
        }
        self.depth += weight;
        let outcome = work(self);
        self.depth -= weight;
        outcome
    }

    fn assume(&mut self) {
        self.assumed = true;
        self.tables_assumed |= self.depth > 0;
    }

    /// Call it before a step that changes what is stored, never within one: work may be resumed after a limit.
    #[inline]
    fn tick(&mut self) -> Outcome<()> {
        self.steps = self.steps.wrapping_add(1);
        if self.steps.is_multiple_of(256) { self.check_limits() } else { Ok(()) }
    }

    fn check_limits(&self) -> Outcome<()> {
        if self.kept_bytes >= MAX_KEPT_BYTES {
            return too_many("bytes of stored terms", MAX_KEPT_BYTES);
        }
        Ok(limits::reserve(self.kept_bytes)?)
    }

    /// Accounts for memory that stays in use.
    fn keep(&mut self, bytes: usize) {
        self.kept_bytes = self.kept_bytes.saturating_add(bytes);
    }
}

impl Definitions {
    /// The first index of a sequence, defined here or outside.
    pub fn offset(&self, name: &str, resolver: &dyn Resolver) -> Result<i64, EvalError> {
        Evaluator::new(self, resolver).offset(name)
    }
}

#[cfg(test)]
mod tests;
