//! Exact functions of one variable, each with its name in the certificate, and their arithmetic.

use std::rc::Rc;

use dashu::integer::IBig;
use dashu::rational::RBig;

use super::script::{self, list};
use super::{Algebra, Outcome, unsupported};
use crate::linear::{Recurrent, Regular};
use crate::numeration::Comparison;

#[derive(Clone)]
pub enum Value {
    Constant(RBig),
    /// A function of the digits of the variable.
    Regular(Rc<Regular>, String),
    /// A function of the number of steps that the variable has taken from its start.
    Recurrent(Rc<Recurrent>, String),
}

/// How functions of a variable are held.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Kind {
    Regular,
    Recurrent,
}

/// Where an expression is read. Outside the domain its value means nothing.
#[derive(Clone)]
pub struct Scope {
    pub kind: Kind,
    /// The least value of the variable.
    pub start: IBig,
    /// What each name stands for, as a function of the variable.
    pub bindings: Vec<(String, Value)>,
    /// 1 where the expression must have a value, and 0 elsewhere.
    pub domain: Value,
    /// The sequence whose recurrence is being verified, and its index.
    pub verifying: Option<(String, Value)>,
}

impl Value {
    pub fn integer(value: impl Into<IBig>) -> Self {
        Self::Constant(value.into().into())
    }

    pub fn is_zero(&self) -> bool {
        match self {
            Self::Constant(value) => value.is_zero(),
            Self::Regular(function, _) => function.rank() == 0,
            Self::Recurrent(sequence, _) => sequence.order() == 0,
        }
    }

    pub fn kind(&self) -> Option<Kind> {
        match self {
            Self::Constant(_) => None,
            Self::Regular(..) => Some(Kind::Regular),
            Self::Recurrent(..) => Some(Kind::Recurrent),
        }
    }

    /// Its name in the certificate.
    pub fn name(&self) -> String {
        match self {
            Self::Constant(value) => value.to_string(),
            Self::Regular(_, name) | Self::Recurrent(_, name) => name.clone(),
        }
    }
}

impl Algebra<'_> {
    pub fn regular(&mut self, function: Regular, code: String) -> Value {
        Value::Regular(function.into(), self.script.bind(code))
    }

    pub fn recurrent(&mut self, sequence: Recurrent, code: String) -> Value {
        Value::Recurrent(sequence.into(), self.script.bind(code))
    }

    /// A function that the certificate is told, and does not compute.
    pub fn given(&mut self, function: Regular) -> Value {
        let code = format!("given({})", script::representation(function.representation()));
        self.regular(function, code)
    }

    pub fn identity(&self) -> Value {
        Value::Regular(self.identity.clone(), "id".to_owned())
    }

    /// The scope of one variable that runs from `start` on.
    pub fn scope(&mut self, kind: Kind, variable: &str, start: &IBig) -> Outcome<Scope> {
        let (value, domain) = match kind {
            Kind::Regular if *start < IBig::ZERO => return unsupported("an automaton reads no negative index"),
            Kind::Regular => (self.identity(), self.at_least(start)?),
            Kind::Recurrent => {
                let steps = Recurrent::fit(&[0, 1, 2, 3].map(|step: u8| RBig::from(start + step)))?;
                let code = script::recurrent(&steps);
                (self.recurrent(steps, code), Value::integer(1))
            }
        };
        self.script.label(&value.name(), format!("{variable}, from {start} on"));
        Ok(Scope { kind, start: start.clone(), bindings: vec![(variable.to_owned(), value)], domain, verifying: None })
    }

    /// The same scope, where an indicator is 1.
    pub fn narrowed(&mut self, scope: &Scope, indicator: &Value) -> Outcome<Scope> {
        Ok(Scope { domain: self.times(&scope.domain, indicator)?, ..scope.clone() })
    }

    /// The regular function that is 1 from `least` on and 0 before.
    pub fn at_least(&mut self, least: &IBig) -> Outcome<Value> {
        if *least <= IBig::ZERO {
            return Ok(Value::integer(1));
        }
        let set = self.system.constraint(&[IBig::ONE], Comparison::AtLeast, least)?;
        let code = format!("atleast({least}, {})", list(self.system.encode(&(least - IBig::ONE))?));
        Ok(self.regular(Regular::count(&self.system, &set, 0)?, code))
    }

    /// A constant as a function of this kind. Other values stay as they are.
    pub fn lifted(&mut self, value: &Value, kind: Kind) -> Outcome<Value> {
        let Value::Constant(constant) = value else { return Ok(value.clone()) };
        Ok(match kind {
            Kind::Regular if constant.is_one() => Value::Regular(self.one.clone(), "one".to_owned()),
            Kind::Regular => Value::Regular(self.one.scaled(constant)?.into(), format!("scale(one, {constant})")),
            Kind::Recurrent => {
                Value::Recurrent(Recurrent::constant(constant.clone())?.into(), format!("constant({constant})"))
            }
        })
    }

    pub fn scaled(&mut self, value: &Value, factor: &RBig) -> Outcome<Value> {
        let code = format!("scale({}, {factor})", value.name());
        Ok(match value {
            _ if factor.is_one() => value.clone(),
            _ if factor.is_zero() => Value::integer(0),
            Value::Constant(constant) => Value::Constant(constant * factor),
            Value::Regular(function, _) => self.regular(function.scaled(factor)?, code),
            Value::Recurrent(sequence, _) => self.recurrent(sequence.scaled(factor)?, code),
        })
    }

    pub fn plus(&mut self, left: &Value, right: &Value) -> Outcome<Value> {
        let code = format!("add({}, {})", left.name(), right.name());
        Ok(match (left, right) {
            (Value::Constant(left), Value::Constant(right)) => Value::Constant(left + right),
            (Value::Constant(zero), other) | (other, Value::Constant(zero)) if zero.is_zero() => other.clone(),
            (constant @ Value::Constant(_), other) | (other, constant @ Value::Constant(_)) => {
                let lifted = self.lifted(constant, other.kind().unwrap_or(Kind::Recurrent))?;
                self.plus(other, &lifted)?
            }
            (Value::Regular(left, _), Value::Regular(right, _)) => self.regular(left.plus(right)?, code),
            (Value::Recurrent(left, _), Value::Recurrent(right, _)) => self.recurrent(left.plus(right)?, code),
            _ => return unsupported("the terms are functions of different variables"),
        })
    }

    pub fn minus(&mut self, left: &Value, right: &Value) -> Outcome<Value> {
        let negated = self.scaled(right, &RBig::NEG_ONE)?;
        self.plus(left, &negated)
    }

    pub fn times(&mut self, left: &Value, right: &Value) -> Outcome<Value> {
        let code = format!("mul({}, {})", left.name(), right.name());
        Ok(match (left, right) {
            (Value::Constant(factor), other) | (other, Value::Constant(factor)) => self.scaled(other, factor)?,
            (Value::Regular(left, _), Value::Regular(right, _)) => self.regular(left.times(right)?, code),
            (Value::Recurrent(left, _), Value::Recurrent(right, _)) => self.recurrent(left.times(right)?, code),
            _ => return unsupported("the factors are functions of different variables"),
        })
    }

    /// `slope·value + constant`.
    pub fn affine(&mut self, value: &Value, slope: &RBig, constant: &RBig) -> Outcome<Value> {
        let scaled = self.scaled(value, slope)?;
        self.plus(&scaled, &Value::Constant(constant.clone()))
    }

    /// The opposite of an indicator.
    pub fn not(&mut self, indicator: &Value) -> Outcome<Value> {
        self.minus(&Value::integer(1), indicator)
    }

    /// `value − floor(value)`.
    pub fn fraction(&mut self, value: &Value) -> Outcome<Value> {
        let too_many = || unsupported("the residues take too many states");
        Ok(match value {
            Value::Constant(constant) => Value::Constant(constant - constant.floor()),
            Value::Regular(function, name) => {
                let Some((fraction, integral)) = function.fraction()? else { return too_many() };
                let [told, integral] = [fraction.representation(), &integral].map(script::representation);
                self.regular(fraction, format!("lfraction({told}, {name}, {integral})"))
            }
            Value::Recurrent(sequence, name) => {
                let Some(fraction) = sequence.fraction()? else { return too_many() };
                self.recurrent(fraction, format!("rfraction({name})"))
            }
        })
    }

    pub fn floor(&mut self, value: &Value) -> Outcome<Value> {
        let fraction = self.fraction(value)?;
        self.minus(value, &fraction)
    }

    pub fn ceil(&mut self, value: &Value) -> Outcome<Value> {
        let negated = self.scaled(value, &RBig::NEG_ONE)?;
        let gap = self.fraction(&negated)?;
        self.plus(value, &gap)
    }

    /// Whether a value is 0 everywhere. If it is, the certificate checks so.
    pub fn vanishes(&mut self, value: &Value, what: &str) -> bool {
        if value.is_zero() && value.kind().is_some() {
            self.script.check(format!("iszero({})", value.name()), what);
        }
        value.is_zero()
    }

    /// Whether a value is 0 throughout the domain.
    pub fn vanishes_in(&mut self, value: &Value, scope: &Scope, what: &str) -> Outcome<bool> {
        let restricted = self.times(value, &scope.domain)?;
        Ok(self.vanishes(&restricted, what))
    }

    /// The slope and the value at 0 of a line. A recurrent sequence is a line in its number of steps.
    pub fn as_line(&self, value: &Value) -> Outcome<Option<(RBig, RBig)>> {
        Ok(match value {
            Value::Constant(constant) => Some((RBig::ZERO, constant.clone())),
            Value::Recurrent(sequence, _) => sequence.as_affine(),
            Value::Regular(function, _) if function.rank() > self.identity.rank() + self.one.rank() => None,
            Value::Regular(function, _) => {
                let constant = function.value(&IBig::ZERO)?;
                let slope = function.value(&IBig::ONE)? - &constant;
                (self.identity.scaled(&slope)?.plus(&self.one.scaled(&constant)?)? == **function)
                    .then_some((slope, constant))
            }
        })
    }
}
