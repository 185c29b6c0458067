//! Running compiled expressions and tests.

use dashu::integer::IBig;

use super::code::{Code, Sum, Test};
use super::error::{Outcome, invalid, too_many};
use super::number::Number;
use super::{Evaluator, MAX_TERMS, functions};
use crate::notation::Operator;
use crate::support::limits;

impl Evaluator<'_> {
    /// Leaves are the commonest nodes, and are not worth a call.
    #[inline(always)]
    pub(super) fn run(&mut self, code: &Code) -> Outcome<Number> {
        match code {
            Code::Constant(value) => Ok(value.clone()),
            Code::Slot(slot) => Ok(self.slots[*slot].clone()),
            _ => self.run_branch(code),
        }
    }

    fn run_branch(&mut self, code: &Code) -> Outcome<Number> {
        match code {
            Code::Term(sequence, index) => {
                let index = self.run(index)?;
                self.term_at(*sequence, &index)
            }
            Code::Binary(operator, operands) => self.run(&operands[0])?.apply(*operator, &self.run(&operands[1])?),
            Code::Floor(inner) => Ok(self.run(inner)?.floor()),
            _ => self.run_rare(code),
        }
    }

    #[inline(never)]
    fn run_rare(&mut self, code: &Code) -> Outcome<Number> {
        match code {
            Code::Call(function, arguments) => match &arguments[..] {
                [only] => functions::apply(*function, &[self.run(only)?]),
                all => functions::apply(*function, &all.iter().map(|it| self.run(it)).collect::<Outcome<Vec<_>>>()?),
            },
            Code::IntegerRoot(square) => functions::integer_root(&self.run(square)?),
            Code::IntegerLog { arguments, up } => {
                let (floor, is_exact) =
                    functions::integer_logarithm(&self.run(&arguments[0])?, &self.run(&arguments[1])?)?;
                Ok(Number::Int(floor + i64::from(*up && !is_exact)))
            }
            Code::DigitSum(number, system) => match system.encode(&self.run(number)?.integer("what has digits")?) {
                Ok(digits) => Ok(Number::Int(digits.into_iter().map(i64::from).sum())),
                Err(error) => limits::check().map_err(Into::into).and_then(|()| invalid(error.to_string())),
            },
            Code::If(test, branches) => {
                let holds = self.test(test)?;
                self.run(&branches[usize::from(!holds)])
            }
            Code::Sum(sum) => self.sum(sum),
            Code::Count(finder) => self.count(finder),
            Code::At(finder, body) => {
                self.slots[finder.slot] = self.least(finder)?;
                self.run(body)
            }
            Code::Constant(_) | Code::Slot(_) | Code::Term(..) | Code::Binary(..) | Code::Floor(_) => self.run(code),
        }
    }

    pub(super) fn test(&mut self, test: &Test) -> Outcome<bool> {
        match test {
            Test::Compare(left, how, right) => Ok(how.holds(self.run(left)?.compare(&self.run(right)?))),
            Test::All(parts) | Test::Any(parts) => {
                let deciding = matches!(test, Test::Any(_));
                for part in parts {
                    if self.test(part)? == deciding {
                        return Ok(deciding);
                    }
                }
                Ok(!deciding)
            }
            Test::Not(inner) => Ok(!self.test(inner)?),
            Test::Iff(sides) => Ok(self.test(&sides[0])? == self.test(&sides[1])?),
            Test::Exists(finder) => self.exists(finder),
        }
    }

    fn sum(&mut self, sum: &Sum) -> Outcome<Number> {
        let (low, high) = (self.run(&sum.low)?, self.run(&sum.high)?);
        let length = high.apply(Operator::Subtract, &low)?.integer("a bound")? + IBig::ONE;
        if length > MAX_TERMS.into() {
            return too_many("terms of a sum", MAX_TERMS);
        }
        let length = usize::try_from(length).unwrap_or(0);
        let mut kept = sum.prefixes.as_ref().and_then(|prefixes| prefixes.try_borrow_mut().ok());
        let done = kept.as_ref().map_or(0, |kept| kept.len().min(length));
        let mut total =
            kept.as_ref().and_then(|kept| kept.get(done.checked_sub(1)?).cloned()).unwrap_or(Number::Int(0));
        for step in done..length {
            self.tick()?;
            self.slots[sum.slot] = low.apply(Operator::Add, &Number::Int(step as i64))?;
            total = total.apply(Operator::Add, &self.run(&sum.body)?)?;
            if let Some(kept) = &mut kept {
                kept.push(total.clone());
                self.keep(size_of::<Number>());
            }
        }
        Ok(total)
    }
}
