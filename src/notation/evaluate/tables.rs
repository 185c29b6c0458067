//! The terms of each sequence, computed in order and kept.
//!
//! A table holds the terms from the offset on, without gaps. A sequence that is asked for a term while it is
//! computing that one or an earlier one refers forward.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

use dashu::integer::IBig;
use rustc_hash::FxHashMap;

use super::code::{Code, Test};
use super::derived::Generator;
use super::error::{EvalError, Outcome, from_outside, too_many};
use super::number::Number;
use super::{Evaluator, MAX_TERMS};
use crate::notation::{Condition, Form, Node, Operator, Rules, Terms};

/// Stands in a table for a term that is kept in `large`.
const LARGE: i64 = i64::MIN;
/// A recurrence is followed down from a term this far beyond its table, in case it halves its index.
const FAR: usize = 1 << 22;
/// An outside sequence is streamed up to a term that is no further ahead than this.
const NEAR: usize = 256;

pub struct Table {
    pub name: String,
    pub offset: i64,
    terms: Vec<i64>,
    large: FxHashMap<usize, Number>,
    /// Single terms of a recurrence, far beyond the table.
    scattered: FxHashMap<IBig, Number>,
    /// The index whose rule is running.
    computing: Option<Number>,
    pub source: Source,
    /// Once it has been asked.
    pub never_falls: Option<bool>,
}

#[derive(Clone)]
pub enum Source {
    /// Compiled at first use, since rules may name each other.
    Uncompiled,
    Rules(Rc<Program>),
    Alias(usize),
    Derived(Rc<RefCell<Generator>>),
    Outside(Arc<dyn Terms>),
}

pub struct Program {
    given: Vec<(i64, Number)>,
    slot: usize,
    rules: Vec<CompiledRule>,
    is_recursive: bool,
    /// With binders, which keep state, a rule cannot run within itself.
    is_reentrant: bool,
    depth: usize,
}

struct CompiledRule {
    step: i64,
    shift: i64,
    from: i64,
    guard: Option<Test>,
    body: Code,
}

impl Table {
    pub fn new(name: &str, offset: i64, source: Source) -> Self {
        let (large, scattered) = Default::default();
        Self {
            name: name.to_owned(),
            offset,
            terms: Vec::new(),
            large,
            scattered,
            computing: None,
            source,
            never_falls: None,
        }
    }

    pub fn len(&self) -> usize {
        self.terms.len()
    }

    #[inline]
    pub fn get(&self, position: usize) -> Option<Number> {
        match *self.terms.get(position)? {
            LARGE => self.large.get(&position).cloned(),
            term => Some(Number::Int(term)),
        }
    }
}

impl Evaluator<'_> {
    #[inline]
    pub(super) fn term_at(&mut self, id: usize, index: &Number) -> Outcome<Number> {
        let table = &self.tables[id];
        let position = match index {
            Number::Int(index) => index.checked_sub(table.offset).and_then(|it| usize::try_from(it).ok()),
            _ => None,
        };
        match position.and_then(|position| table.get(position)) {
            Some(term) => Ok(term),
            None => self.new_term(id, index, position),
        }
    }

    pub(super) fn push(&mut self, id: usize, term: Number) {
        let table = &mut self.tables[id];
        let bytes = match term {
            Number::Int(term) if term != LARGE => {
                table.terms.push(term);
                8
            }
            _ => {
                let bytes = 128 + term.exact().bits() / 8;
                table.large.insert(table.terms.len(), term);
                table.terms.push(LARGE);
                bytes
            }
        };
        self.keep(bytes);
    }

    #[inline(never)]
    fn new_term(&mut self, id: usize, index: &Number, position: Option<usize>) -> Outcome<Number> {
        let Table { name, offset, .. } = &self.tables[id];
        if position.is_none() && index.integer("an index")? < (*offset).into() {
            let (name, index, offset) = (name.clone(), index.integer("an index")?, *offset);
            return Err(EvalError::BeforeOffset { name, index, offset }.into());
        }
        let ahead = position.map_or(usize::MAX, |position| position - self.tables[id].len());
        let term = match self.source(id)? {
            Source::Rules(program) => return self.deeper(program.depth, |it| it.by_rules(id, &program, index, ahead)),
            Source::Alias(other) => return self.deeper(10, |it| it.term_at(other, index)),
            Source::Outside(terms) if ahead <= NEAR => {
                self.check_limits()?;
                let length = self.tables[id].len();
                let count = ahead + 1 + (length / 2).min(1 << 16);
                for term in terms.run(self.tables[id].offset + length as i64, count).map_err(from_outside)? {
                    self.push(id, term.into());
                }
                position.and_then(|position| self.tables[id].get(position))
            }
            Source::Outside(terms) => terms.term(&index.integer("an index")?).map_err(from_outside)?.map(Number::from),
            Source::Derived(generator) => self.deeper(50, |it| it.derive(id, &generator, index, position))?,
            Source::Uncompiled => None,
        };
        term.map_or_else(|| self.undefined(id, index), Ok)
    }

    fn undefined<T>(&self, id: usize, index: &Number) -> Outcome<T> {
        Err(EvalError::Undefined { name: self.tables[id].name.clone(), index: index.integer("an index")? }.into())
    }

    pub(super) fn forward<T>(&self, id: usize, index: &Number) -> Outcome<T> {
        Err(EvalError::Forward { name: self.tables[id].name.clone(), index: index.integer("an index")? }.into())
    }

    fn source(&mut self, id: usize) -> Outcome<Source> {
        if let (Source::Uncompiled, Some(definition)) =
            (&self.tables[id].source, self.definitions.get(&self.tables[id].name))
        {
            self.tables[id].source = match &definition.form {
                Form::Rules(rules) => Source::Rules(Rc::new(self.program(&definition.name, rules)?)),
                Form::Alias(other) => Source::Alias(self.sequence(other)?),
                form => Source::Derived(Rc::new(self.generator(form)?.into())),
            };
        }
        Ok(self.tables[id].source.clone())
    }

    fn program(&mut self, name: &str, rules: &Rules) -> Outcome<Program> {
        let slot = self.new_slot("", &mut Vec::new());
        let given = rules.given.iter().map(|(index, value)| (*index, value.clone().into())).collect();
        let is_recursive = self.definitions.dependencies(name).iter().any(|used| used == name);
        let mut program = Program { given, slot, rules: Vec::new(), is_recursive, is_reentrant: true, depth: 0 };
        for rule in &rules.rules {
            for node in rule.guard.iter().map(Node::Condition).chain([Node::Expr(&rule.body)]) {
                let keeps_state =
                    |node: Node<'_>| node.binds().is_some() || matches!(node, Node::Condition(Condition::Member(..)));
                program.is_reentrant &= !node.descendants().any(keeps_state);
                program.depth = program.depth.max(stack_weight(node) + 3);
            }
            let scope = vec![(rule.variable.clone(), slot)];
            let guard = rule.guard.as_ref().map(|guard| self.compile_test(guard, &scope)).transpose()?;
            let body = self.compile(&rule.body, &scope)?;
            program.rules.push(CompiledRule { step: rule.step, shift: rule.shift, from: rule.from, guard, body });
        }
        Ok(program)
    }

    /// The term at `index`, which lies `ahead` places beyond the end of the table.
    fn by_rules(&mut self, id: usize, program: &Program, index: &Number, ahead: usize) -> Outcome<Number> {
        if let Some(given) = program.given_at(index).filter(|_| ahead > 0) {
            return Ok(given);
        }
        if self.tables[id].computing.as_ref().is_some_and(|running| index.compare(running).is_ge()) {
            return self.forward(id, index);
        }
        if !program.is_recursive && ahead > 0 {
            self.tick()?;
            return self.apply_rules(id, program, index);
        }
        if ahead > FAR && program.is_reentrant {
            let key = index.integer("an index")?;
            if let Some(term) = self.tables[id].scattered.get(&key) {
                return Ok(term.clone());
            }
            let is_outermost = self.tables[id].computing.is_none();
            match self.apply_rules(id, program, index) {
                Ok(term) => {
                    self.tables[id].scattered.insert(key, term.clone());
                    self.keep(256);
                    return self.tick().map(|()| term);
                }
                // It steps down too slowly, and the table must do.
                Err(error) if is_outermost && error.limit().is_some() => {}
                Err(error) => return Err(error),
            }
        }
        if ahead.saturating_add(self.tables[id].len()) >= MAX_TERMS {
            return too_many("terms of a sequence", MAX_TERMS);
        }
        let mut term = Number::Int(0);
        for _ in 0..=ahead {
            self.tick()?;
            let next = Number::Int(self.tables[id].offset + self.tables[id].len() as i64);
            term = self.apply_rules(id, program, &next)?;
            self.push(id, term.clone());
        }
        Ok(term)
    }

    fn apply_rules(&mut self, id: usize, program: &Program, index: &Number) -> Outcome<Number> {
        if let Some(given) = program.given_at(index) {
            return Ok(given);
        }
        let outer_index = self.tables[id].computing.replace(index.clone());
        let outer_variable = std::mem::replace(&mut self.slots[program.slot], Number::Int(0));
        let term = self.first_rule(program, index);
        (self.tables[id].computing, self.slots[program.slot]) = (outer_index, outer_variable);
        match term {
            Ok(Some(term)) => Ok(term),
            Ok(None) => self.undefined(id, index),
            Err(error) if matches!(*error, EvalError::Within { .. } | EvalError::Limit(_)) => Err(error),
            Err(cause) => {
                Err(EvalError::Within { place: format!("{}({})", self.tables[id].name, index.exact()), cause }.into())
            }
        }
    }

    #[inline]
    fn first_rule(&mut self, program: &Program, index: &Number) -> Outcome<Option<Number>> {
        for rule in &program.rules {
            let mut variable = index.apply(Operator::Subtract, &Number::Int(rule.shift))?;
            if rule.step > 1 {
                let step = Number::Int(rule.step);
                if !matches!(variable.apply(Operator::Modulo, &step)?, Number::Int(0)) {
                    continue;
                }
                variable = match variable {
                    Number::Int(multiple) => Number::Int(multiple / rule.step),
                    large => large.apply(Operator::Divide, &step)?,
                };
            }
            if variable.compare(&Number::Int(rule.from)).is_lt() {
                continue;
            }
            self.slots[program.slot] = variable;
            if rule.guard.as_ref().map_or(Ok(true), |guard| self.test(guard))? {
                let term = self.run(&rule.body)?;
                if !matches!(term, Number::Int(_)) {
                    term.integer("a term")?;
                }
                return Ok(Some(term));
            }
        }
        Ok(None)
    }
}

impl Program {
    #[inline]
    fn given_at(&self, index: &Number) -> Option<Number> {
        let &Number::Int(index) = index else { return None };
        self.given.last().filter(|(last, _)| index <= *last)?;
        self.given.binary_search_by_key(&index, |(at, _)| *at).ok().map(|position| self.given[position].1.clone())
    }
}

/// The depth of a tree, where a search counts for the several frames that it takes.
pub fn stack_weight(node: Node<'_>) -> usize {
    let own = if node.binds().is_some() { 10 } else { 1 };
    own + node.children().into_iter().map(stack_weight).max().unwrap_or(0)
}
