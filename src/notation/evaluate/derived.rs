//! Terms of the forms that make one sequence from another. Each step adds terms to the end of the table.

use std::cell::RefCell;

use dashu::integer::IBig;

use super::code::Test;
use super::error::{EvalError, Outcome, invalid, too_many};
use super::factors::factor_counts;
use super::number::Number;
use super::tables::stack_weight;
use super::{Evaluator, MAX_TERMS};
use crate::notation::{Bound, Condition, Expr, Form, Morphism, Node, Operator, Range};
use crate::numeration::Comparison;
use crate::support::limits;

/// A search for the next term ends after this many steps, or after 8 times as many as all before it.
const LEAST_PATIENCE: i64 = 1 << 22;
/// Blocks of length `n` are counted in a prefix that is at least this many times as long.
const PREFIX_PER_BLOCK: usize = 32;
const MAX_RECOUNTED_TERMS: usize = 1 << 20;

pub struct Generator {
    step: Step,
    /// The table that is read, and the next index to read.
    source: Option<usize>,
    next: i64,
}

enum Step {
    /// A fixed point reads its own table.
    Image(Morphism),
    /// The values of `slot` that pass a test, or with `marks` a 1 or a 0 for each.
    Select {
        slot: usize,
        test: Test,
        depth: usize,
        marks: bool,
    },
    PartialSums,
    Differences,
    RunLengths,
    Complexity,
    Partitions(Option<u32>),
}

impl Evaluator<'_> {
    /// `value in name`, spelled out so that a "no" is certain wherever it can be.
    pub(super) fn membership(&mut self, value: &Expr, name: &str) -> Outcome<Condition> {
        let whole_from = |from: i64, rest: Condition| {
            let is_whole =
                Condition::equal(Expr::binary(Operator::Modulo, value.clone(), Expr::integer(1)), Expr::integer(0));
            Condition::And(vec![
                Condition::Compare(value.clone(), Comparison::AtLeast, Expr::integer(from)),
                is_whole,
                rest,
            ])
        };
        // No text can spell these names, so that they capture nothing.
        let fresh = format!("#{}", self.slots.len());
        self.slots.push(Number::Int(0));
        Ok(match self.definitions.get(name).map(|definition| &definition.form) {
            Some(Form::Alias(source)) => Condition::Member(value.clone(), source.clone()),
            Some(Form::Positions { source, value: wanted }) => {
                let is_wanted = Condition::equal(Expr::term(source, value.clone()), Expr::integer(wanted.clone()));
                whole_from(self.offset(source)?, is_wanted)
            }
            Some(Form::Complement { source }) => {
                whole_from(1, Condition::Member(value.clone(), source.clone()).negated())
            }
            Some(Form::Set { variable, from, condition }) => {
                let only = Range { high: Some(Bound::inclusive(value.clone())), ..Range::from(&fresh, value.clone()) };
                whole_from(
                    *from,
                    Condition::Exists(only.into(), condition.substituted(variable, &Expr::variable(&fresh)).into()),
                )
            }
            _ => {
                let mut range = Range::from(&fresh, Expr::integer(self.offset(name)?));
                if let Some(Form::Rules(rules)) = self.definitions.get(name).map(|definition| &definition.form)
                    && rules.rules.is_empty()
                {
                    range.high = rules.given.last().map(|(last, _)| Bound::inclusive(Expr::integer(*last)));
                }
                Condition::Exists(
                    range.into(),
                    Condition::equal(Expr::term(name, Expr::variable(&fresh)), value.clone()).into(),
                )
            }
        })
    }

    pub(super) fn generator(&mut self, form: &Form) -> Outcome<Generator> {
        let n = Expr::variable("n");
        let (step, source) = match form {
            Form::FixedPoint { morphism, offset } => {
                return Ok(Generator { step: Step::Image(morphism.clone()), source: None, next: *offset });
            }
            Form::Set { variable, from, condition } => return self.selection(variable, *from, condition, false),
            Form::Positions { source, value } => {
                let from = self.offset(source)?;
                return self.selection(
                    "n",
                    from,
                    &Condition::equal(Expr::term(source, n), Expr::integer(value.clone())),
                    false,
                );
            }
            Form::Complement { source } => {
                return self.selection("n", 1, &Condition::Member(n, source.clone()).negated(), false);
            }
            Form::Characteristic { source } => {
                return self.selection("n", 0, &Condition::Member(n, source.clone()), true);
            }
            Form::Image { source, morphism } => (Step::Image(morphism.clone()), source),
            Form::PartialSums { source } => (Step::PartialSums, source),
            Form::Differences { source } => (Step::Differences, source),
            Form::RunLengths { source, .. } => (Step::RunLengths, source),
            Form::Complexity { source } => (Step::Complexity, source),
            Form::Partitions { source, at_most } => (Step::Partitions(*at_most), source),
            Form::Rules(_) | Form::Alias(_) => return invalid("this form is not derived from another sequence"),
        };
        let source = self.sequence(source)?;
        Ok(Generator { step, source: Some(source), next: self.tables[source].offset })
    }

    fn selection(&mut self, variable: &str, from: i64, condition: &Condition, marks: bool) -> Outcome<Generator> {
        let mut scope = Vec::new();
        let slot = self.new_slot(variable, &mut scope);
        let (test, depth) = (self.compile_test(condition, &scope)?, stack_weight(Node::Condition(condition)));
        Ok(Generator { step: Step::Select { slot, test, depth, marks }, source: None, next: from })
    }

    /// The term at `index`, which is at `position` in the table, or `None` if the sequence ends before it.
    pub(super) fn derive(
        &mut self,
        id: usize,
        generator: &RefCell<Generator>,
        index: &Number,
        position: Option<usize>,
    ) -> Outcome<Option<Number>> {
        let Ok(mut generator) = generator.try_borrow_mut() else { return self.forward(id, index) };
        if position != Some(self.tables[id].len()) {
            match (&generator.step, generator.source) {
                (Step::Differences, Some(source)) => return self.difference(source, index).map(Some),
                (Step::Select { slot, test, marks: true, .. }, _) => {
                    self.slots[*slot] = index.clone();
                    return Ok(Some(Number::Int(self.test(test)?.into())));
                }
                _ => {}
            }
        }
        let Some(position) = position.filter(|&position| position < MAX_TERMS) else {
            return too_many("terms of a sequence", MAX_TERMS);
        };
        let mut last_found = generator.next;
        while self.tables[id].len() <= position {
            let length = self.tables[id].len();
            self.tick()?;
            match self.advance(id, &mut generator, position) {
                Err(error) if matches!(*error, EvalError::Undefined { .. }) => return Ok(None),
                other => other?,
            }
            let patience = last_found.saturating_mul(8).clamp(LEAST_PATIENCE, MAX_TERMS as i64);
            if self.tables[id].len() > length {
                last_found = generator.next;
            } else if generator.next - last_found > patience {
                return too_many("steps to find the next term, if there is one,", patience as usize);
            }
        }
        Ok(self.tables[id].get(position))
    }

    fn difference(&mut self, source: usize, index: &Number) -> Outcome<Number> {
        let this = self.term_at(source, index)?;
        self.term_at(source, &index.apply(Operator::Add, &Number::Int(1))?)?.apply(Operator::Subtract, &this)
    }

    fn advance(&mut self, id: usize, generator: &mut Generator, wanted: usize) -> Outcome<()> {
        let (source, at) = (generator.source.unwrap_or(id), Number::Int(generator.next));
        match &generator.step {
            Step::Image(morphism) => {
                let starts = source == id && self.tables[id].len() == 0;
                let letter = if starts { Number::Int(morphism.rules[0].0) } else { self.term_at(source, &at)? };
                let Some(image) = (if let Number::Int(letter) = letter { morphism.image(letter) } else { None }) else {
                    let (name, letter) = (&self.tables[source].name, letter.exact());
                    return invalid(format!(
                        "{name}({}) is {letter}, which has no rule; add `{letter}->...`",
                        generator.next
                    ));
                };
                image.iter().for_each(|&letter| self.push(id, Number::Int(letter)));
            }
            Step::Select { slot, test, depth, marks } => {
                self.slots[*slot] = at.clone();
                match self.deeper(*depth, |evaluator| evaluator.test(test))? {
                    holds if *marks => self.push(id, Number::Int(holds.into())),
                    true => self.push(id, at),
                    false => {}
                }
            }
            Step::PartialSums => {
                let before = self.tables[id].get(self.tables[id].len().wrapping_sub(1)).unwrap_or(Number::Int(0));
                let total = before.apply(Operator::Add, &self.term_at(source, &at)?)?;
                self.push(id, total);
            }
            Step::Differences => self.difference(source, &at).map(|difference| self.push(id, difference))?,
            Step::RunLengths => {
                let length = self.run_length(source, generator.next)?;
                generator.next += length - 1;
                self.push(id, Number::Int(length));
            }
            Step::Complexity | Step::Partitions(_) => {
                if wanted >= MAX_RECOUNTED_TERMS {
                    return too_many("terms of a count", MAX_RECOUNTED_TERMS);
                }
                let count = (wanted + 1).next_power_of_two().max(128);
                let terms = match generator.step {
                    Step::Partitions(at_most) => self.partitions(source, at_most, count)?,
                    _ => self.complexity(source, count)?,
                };
                terms.into_iter().skip(self.tables[id].len()).for_each(|term| self.push(id, term.into()));
            }
        }
        generator.next += 1;
        Ok(())
    }

    /// The term, or `None` past the end.
    fn term_if_any(&mut self, source: usize, index: i64) -> Outcome<Option<Number>> {
        self.tick()?;
        match self.term_at(source, &Number::Int(index)) {
            Err(error) if matches!(*error, EvalError::Undefined { .. }) => Ok(None),
            term => term.map(Some),
        }
    }

    fn run_length(&mut self, source: usize, start: i64) -> Outcome<i64> {
        let first = self.term_at(source, &Number::Int(start))?;
        let patience = start.saturating_mul(8).clamp(LEAST_PATIENCE, MAX_TERMS as i64);
        for length in 1..patience {
            if self.term_if_any(source, start + length)?.is_none_or(|term| term.compare(&first).is_ne()) {
                return Ok(length);
            }
        }
        too_many("steps to find the end of a run, if it has one,", patience as usize)
    }

    fn complexity(&mut self, source: usize, count: usize) -> Outcome<Vec<IBig>> {
        self.assume();
        self.keep(count * PREFIX_PER_BLOCK * 64);
        self.check_limits()?;
        let mut prefix = Vec::new();
        for index in (self.tables[source].offset..).take(count * PREFIX_PER_BLOCK) {
            match self.term_if_any(source, index)? {
                Some(Number::Int(letter)) => prefix.push(letter),
                Some(_) => return invalid("`complexity` needs a word of small letters"),
                None => break,
            }
        }
        Ok(factor_counts(&prefix, count)?.into_iter().map(IBig::from).collect())
    }

    fn partitions(&mut self, source: usize, at_most: Option<u32>, count: usize) -> Outcome<Vec<IBig>> {
        let name = self.tables[source].name.clone();
        if !self.never_falls(&name) {
            self.assume();
        }
        let mut ways = vec![IBig::ZERO; count];
        ways[0] = IBig::ONE;
        let mut last = Number::Int(0);
        for index in self.tables[source].offset.. {
            let Some(part) = self.term_if_any(source, index)? else { break };
            if part.compare(&last).is_le() {
                return invalid(format!(
                    "`partitions` needs positive parts that increase, but {name}({index}) is {}",
                    part.exact()
                ));
            }
            let size = part.magnitude() as usize;
            if size >= count {
                break;
            }
            limits::check()?;
            // Multiplies the generating function by (1 - x^(size*(at_most+1))) / (1 - x^size).
            let cut = at_most.map_or(count, |times| size * (times as usize + 1));
            for n in (cut..count).rev() {
                ways[n] = &ways[n] - &ways[n - cut];
            }
            for n in size..count {
                ways[n] = &ways[n] + &ways[n - size];
            }
            last = part;
        }
        Ok(ways)
    }
}
