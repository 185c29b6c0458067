//! Trees made ready to run: variables are slots, sequences are numbers, constants are folded.

use std::cell::RefCell;

use super::Evaluator;
use super::error::{EvalError, Outcome, invalid};
use super::finder::Finder;
use super::number::Number;
use crate::notation::logarithm::rounded_logarithm;
use crate::notation::{Bound, Condition, Expr, ExprKind, Function, Operator, Range};
use crate::numeration::{Comparison, System};

pub enum Code {
    Constant(Number),
    Slot(usize),
    Term(usize, Box<Code>),
    Binary(Operator, Box<[Code; 2]>),
    Floor(Box<Code>),
    Call(Function, Vec<Code>),
    /// `floor(sqrt(x))`
    IntegerRoot(Box<Code>),
    /// `floor(log_base(x))` of `[x, base]`, or the ceiling.
    IntegerLog {
        arguments: Box<[Code; 2]>,
        up: bool,
    },
    DigitSum(Box<Code>, System),
    If(Box<Test>, Box<[Code; 2]>),
    Sum(Box<Sum>),
    Count(Box<Finder>),
    /// The body at the least value that the finder gives its slot.
    At(Box<Finder>, Box<Code>),
}

pub enum Test {
    Compare(Code, Comparison, Code),
    All(Vec<Test>),
    Any(Vec<Test>),
    Not(Box<Test>),
    Iff(Box<[Test; 2]>),
    Exists(Box<Finder>),
}

pub struct Sum {
    pub slot: usize,
    pub low: Code,
    pub high: Code,
    pub body: Code,
    /// The sums of the first 1, 2, ... terms, kept when only the end of the range can change.
    pub prefixes: Option<RefCell<Vec<Number>>>,
}

/// The variables in scope with their slots, innermost last.
pub type Scope = Vec<(String, usize)>;

impl Evaluator<'_> {
    pub(super) fn new_slot(&mut self, variable: &str, scope: &mut Scope) -> usize {
        scope.push((variable.to_owned(), self.slots.len()));
        self.slots.push(Number::Int(0));
        self.slots.len() - 1
    }

    pub(super) fn compile(&mut self, expr: &Expr, scope: &Scope) -> Outcome<Code> {
        let code = match &expr.kind {
            ExprKind::Integer(value) => Code::Constant(value.clone().into()),
            ExprKind::Constant(_, value) => Code::Constant(value.clone().into()),
            ExprKind::Variable(name) => match scope.iter().rfind(|(known, _)| known == name) {
                Some((_, slot)) => Code::Slot(*slot),
                None => return Err(EvalError::UnknownVariable(name.clone()).into()),
            },
            ExprKind::Term(name, index) => Code::Term(self.sequence(name)?, self.compile(index, scope)?.into()),
            ExprKind::Negate(inner) => Code::Binary(Operator::Subtract, self.pair(&Expr::integer(0), inner, scope)?),
            ExprKind::Binary(operator, left, right) => Code::Binary(*operator, self.pair(left, right, scope)?),
            ExprKind::Call(function, arguments) => self.compile_call(*function, arguments, scope)?,
            ExprKind::If(test, yes, no) => Code::If(self.compile_test(test, scope)?.into(), self.pair(yes, no, scope)?),
            _ => self.compile_rare(expr, scope)?,
        };
        let is_constant = |code: &Code| matches!(code, Code::Constant(_));
        let folds = match &code {
            Code::Binary(_, operands) => operands.iter().all(is_constant),
            Code::Call(_, operands) => operands.iter().all(is_constant),
            Code::Floor(operand) => is_constant(operand),
            _ => false,
        };
        // A failure is left for later, as this branch may never be taken.
        Ok(match folds.then(|| self.run(&code)) {
            Some(Ok(value)) => Code::Constant(value.exact().into()),
            _ => code,
        })
    }

    /// Apart from `compile`, to keep the frames of that recursion small.
    #[inline(never)]
    fn compile_rare(&mut self, expr: &Expr, scope: &Scope) -> Outcome<Code> {
        Ok(match &expr.kind {
            ExprKind::DigitSum(number, system) => match System::named(system) {
                Ok(system) => Code::DigitSum(self.compile(number, scope)?.into(), system),
                Err(error) => return invalid(error.to_string()),
            },
            ExprKind::Sum(range, body) => self.compile_sum(range, body, scope)?,
            ExprKind::Count(range, test) if range.high.is_some() && only_mentions(test.variables(), range) => {
                self.compile_sum(range, &Expr::indicator(Condition::clone(test)), scope)?
            }
            ExprKind::Count(range, test) => Code::Count(self.finder(range, test, scope)?),
            ExprKind::Least(range, test) => self.compile_at(range, test, &Expr::variable(&range.variable), scope)?,
            ExprKind::Where { variable, condition, body } => {
                self.compile_at(&Range::from(variable, Expr::integer(0)), condition, body, scope)?
            }
            _ => {
                return Err(
                    EvalError::NotDirect("frequencies, growth rates and roots cannot be evaluated directly").into()
                );
            }
        })
    }

    fn pair(&mut self, first: &Expr, second: &Expr, scope: &Scope) -> Outcome<Box<[Code; 2]>> {
        Ok(Box::new([self.compile(first, scope)?, self.compile(second, scope)?]))
    }

    #[inline(never)]
    fn compile_call(&mut self, function: Function, arguments: &[Expr], scope: &Scope) -> Outcome<Code> {
        if let (Function::Floor | Function::Ceil | Function::Round, [inner]) = (function, arguments) {
            if let Some(rewritten) = rounded_logarithm(function, inner) {
                return self.compile(&rewritten, scope);
            }
            match (&inner.kind, function) {
                (ExprKind::Call(Function::Log, pair), _) if pair.len() == 2 => {
                    let arguments = self.pair(&pair[0], &pair[1], scope)?;
                    return Ok(Code::IntegerLog { arguments, up: function == Function::Ceil });
                }
                (ExprKind::Call(Function::Sqrt, square), Function::Floor) => {
                    return Ok(Code::IntegerRoot(self.compile(&square[0], scope)?.into()));
                }
                (_, Function::Floor) => return Ok(Code::Floor(self.compile(inner, scope)?.into())),
                _ => {}
            }
        }
        Ok(Code::Call(function, arguments.iter().map(|it| self.compile(it, scope)).collect::<Outcome<_>>()?))
    }

    fn compile_sum(&mut self, range: &Range, body: &Expr, scope: &Scope) -> Outcome<Code> {
        let Some(high) = &range.high else { return invalid("a sum needs an end") };
        let (low, high) = (self.compile(&first_above(&range.low), scope)?, self.compile(&last_below(high), scope)?);
        let mut inner = scope.clone();
        let slot = self.new_slot(&range.variable, &mut inner);
        let keeps = matches!(low, Code::Constant(_)) && only_mentions(body.variables(), range);
        let body = self.compile(body, &inner)?;
        Ok(Code::Sum(Box::new(Sum { slot, low, high, body, prefixes: keeps.then(RefCell::default) })))
    }

    fn compile_at(&mut self, range: &Range, test: &Condition, body: &Expr, scope: &Scope) -> Outcome<Code> {
        let mut finder = self.finder(range, test, scope)?;
        let inner = [&scope[..], &[(range.variable.clone(), finder.slot)]].concat();
        finder.exclusions = self.exclusions(range, test, &inner)?;
        Ok(Code::At(finder, self.compile(body, &inner)?.into()))
    }

    pub(super) fn compile_test(&mut self, condition: &Condition, scope: &Scope) -> Outcome<Test> {
        let mut of = |condition: &Condition| self.compile_test(condition, scope);
        Ok(match condition {
            Condition::And(parts) => Test::All(parts.iter().map(of).collect::<Outcome<_>>()?),
            Condition::Or(parts) => Test::Any(parts.iter().map(of).collect::<Outcome<_>>()?),
            Condition::Not(inner) => Test::Not(of(inner)?.into()),
            Condition::Implies(left, right) => Test::Any(vec![Test::Not(of(left)?.into()), of(right)?]),
            Condition::Iff(left, right) => Test::Iff(Box::new([of(left)?, of(right)?])),
            Condition::Compare(left, how, right) => {
                Test::Compare(self.compile(left, scope)?, *how, self.compile(right, scope)?)
            }
            Condition::Exists(range, body) => Test::Exists(self.finder(range, body, scope)?),
            Condition::ForAll(range, body) => {
                Test::Not(Test::Exists(self.finder(range, &body.as_ref().clone().negated(), scope)?).into())
            }
            Condition::Member(value, name) => {
                let spelled_out = self.membership(value, name)?;
                self.deeper(100, |evaluator| evaluator.compile_test(&spelled_out, scope))?
            }
        })
    }
}

fn only_mentions(variables: Vec<String>, range: &Range) -> bool {
    variables.iter().all(|name| *name == range.variable)
}

/// The least integer that a lower bound allows.
pub fn first_above(low: &Bound) -> Expr {
    let value = low.value.clone();
    if low.strict { Expr::call(Function::Floor, value).plus(1) } else { Expr::call(Function::Ceil, value) }
}

/// The greatest integer that an upper bound allows.
pub fn last_below(high: &Bound) -> Expr {
    let value = high.value.clone();
    if high.strict { Expr::call(Function::Ceil, value).plus(-1) } else { Expr::call(Function::Floor, value) }
}
