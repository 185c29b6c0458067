//! Reading a sequence at an index that is itself a function of the variable.

use std::rc::Rc;

use dashu::integer::IBig;
use dashu::rational::RBig;

use super::script;
use super::value::{Kind, Scope, Value};
use super::{Algebra, Outcome, elsewhere, unsupported};
use crate::automata::Acceptor;
use crate::linear::{Family, Polynomial, Recurrent, Regular, common_denominator};
use crate::notation::Expr;
use crate::numeration::Comparison;

/// A sequence as a function of its own index.
#[derive(Clone)]
pub struct Table {
    pub values: Value,
    /// 1 where there is a term.
    pub defined: Value,
    /// The index of the first term, from which a recurrent sequence counts its steps.
    pub offset: IBig,
    /// The pairs (n, a(n)), if it is known to be synchronized.
    pub pairs: Option<Rc<Acceptor>>,
}

/// An index, in the shape that a table can be read with. Where it is no index of the table, the result is 0.
enum Reader {
    Same,
    Pairs(Rc<Acceptor>, String),
    Family(Family, String),
    Steps { slope: usize, shift: isize },
}

/// The value of an index, and the text that it came from, if any.
#[derive(Clone, Copy)]
pub struct Index<'a> {
    pub value: &'a Value,
    pub text: Option<&'a Expr>,
}

impl<'a> From<&'a Value> for Index<'a> {
    fn from(value: &'a Value) -> Self {
        Self { value, text: None }
    }
}

impl Algebra<'_> {
    /// The kind of table that an index can read: only a line in steps keeps a recurrence.
    pub fn kind_for(&self, index: &Value) -> Kind {
        match index {
            Value::Recurrent(sequence, _) if sequence.as_affine().is_some() => Kind::Recurrent,
            _ => Kind::Regular,
        }
    }

    /// The terms at the index, which must be one of the table's throughout the domain.
    pub fn read(&mut self, table: &Table, index: Index, scope: &Scope) -> Outcome<Value> {
        let kind = table.values.kind().unwrap_or(Kind::Regular);
        let position = self.lifted(index.value, Kind::Recurrent)?;
        let reader = match (&position, kind) {
            (Value::Recurrent(position, name), Kind::Regular) => self.family(position, name)?,
            (Value::Recurrent(_, _), Kind::Recurrent) => self.steps(&position, &table.offset)?,
            (Value::Regular(position, name), Kind::Regular) => self.pairs(position, name, index.text, scope)?,
            _ => return unsupported("a sequence that is known by its recurrence needs a line as its index"),
        };
        if let (Reader::Family(family, _), Value::Regular(function, _), Some(_)) = (&reader, &table.values, index.text)
        {
            for block in family.patterns.iter().take(1).flat_map(|pattern| pattern.blocks()) {
                let minimal = Polynomial::minimal(&function.representation().matrix_of(block))?.factored_text()?;
                let block: String = block.iter().map(ToString::to_string).collect();
                self.note(format!("The matrix of the block {block} has the minimal polynomial {minimal}."));
            }
        }
        let mut at_index = |function: &Value| {
            let function = self.lifted(function, kind)?;
            let value = self.composed(&function, &reader)?;
            if index.value.kind().is_some() { Ok(value) } else { self.as_constant(value) }
        };
        let (values, defined) = (at_index(&table.values)?, at_index(&table.defined)?);
        let missing = self.not(&defined)?;
        if !self.vanishes_in(&missing, scope, "the sequence has a term at every index that is used")? {
            return unsupported(super::OUTSIDE_DOMAIN);
        }
        Ok(values)
    }

    fn composed(&mut self, function: &Value, reader: &Reader) -> Outcome<Value> {
        Ok(match (function, reader) {
            (_, Reader::Same) => function.clone(),
            (Value::Regular(function, name), Reader::Pairs(pairs, relation)) => {
                self.regular(function.summed_over(pairs)?, format!("through({relation}, {name})"))
            }
            (Value::Regular(function, name), Reader::Family(family, patterns)) => {
                self.recurrent(family.values(function)?, format!("onfamily({patterns}, {name})"))
            }
            (Value::Recurrent(sequence, name), &Reader::Steps { slope, shift }) => {
                self.recurrent(sequence.at_affine(slope, shift)?, format!("affine({name}, {slope}, {shift})"))
            }
            _ => return unsupported("the index does not suit the sequence"),
        })
    }

    /// A recurrent sequence that stays the same, as a number.
    fn as_constant(&mut self, value: Value) -> Outcome<Value> {
        let Some((_, constant)) = self.as_line(&value)? else { return Ok(value) };
        let difference = self.plus(&value, &Value::Constant(-&constant))?;
        Ok(if self.vanishes(&difference, &format!("the term is {constant}")) {
            Value::Constant(constant)
        } else {
            value
        })
    }

    /// The slope and the constant of a line in steps, once the certificate has checked them.
    pub fn line_in_steps(&mut self, line: &Value) -> Outcome<(IBig, IBig)> {
        let found = self.as_line(line)?.filter(|(slope, constant)| slope.is_int() && constant.is_int());
        let Some((slope, constant)) = found.filter(|_| line.kind() == Some(Kind::Recurrent)) else {
            return unsupported("an index or an exponent is not of the form a*k + b");
        };
        let terms = script::list((0..4).map(|step| &slope * RBig::from(step) + &constant));
        self.script.check(format!("same({}, fit({terms}))", line.name()), "this is a line");
        Ok((slope.floor(), constant.floor()))
    }

    fn steps(&mut self, position: &Value, offset: &IBig) -> Outcome<Reader> {
        let (slope, constant) = self.line_in_steps(position)?;
        match (usize::try_from(slope), isize::try_from(constant - offset)) {
            (Ok(1), Ok(0)) => Ok(Reader::Same),
            (Ok(slope), Ok(shift)) => Ok(Reader::Steps { slope, shift }),
            _ => unsupported("an index falls, or is too large"),
        }
    }

    fn family(&mut self, members: &Recurrent, name: &str) -> Outcome<Reader> {
        let Some(family) = Family::of(&self.system, members)? else {
            return elsewhere(format!("the digits of an index follow no pattern in {}", self.system));
        };
        if family.patterns.iter().any(|pattern| pattern.blocks().count() > 0) {
            let patterns: Vec<String> = family.patterns.iter().map(ToString::to_string).collect();
            self.note_method("a recurrence along a family");
            self.note(format!("In {} the digits of an index follow {}.", self.system, patterns.join(" and ")));
        }
        let patterns = self.script.bind(format!("family({}, {name})", script::family(&family)));
        Ok(Reader::Family(family, patterns))
    }

    fn pairs(&mut self, index: &Regular, name: &str, text: Option<&Expr>, scope: &Scope) -> Outcome<Reader> {
        if *index == *self.identity {
            if name != "id" {
                self.script.check(format!("same({name}, id)"), "the index is the variable");
            }
            return Ok(Reader::Same);
        }
        let pairs = match (self.pairs_near_line(index)?, text) {
            (Some(pairs), _) => Rc::new(pairs),
            (None, Some(text)) => self.pairs_by_logic(text, scope)?,
            (None, None) => return unsupported("an index is not synchronized"),
        };
        // The certificate's own check, so that neither rests on where the pairs came from.
        let count = self.one.summed_over(&pairs)?;
        if count.times(&count)? != count || self.identity.summed_over(&pairs)? != count.times(index)? {
            return unsupported("an index is not synchronized");
        }
        let relation = self.script.bind(format!("relation({}, {name})", script::relation(&pairs)));
        Ok(Reader::Pairs(pairs, relation))
    }

    /// The pairs (n, index(n)) where the index is a natural number, if it stays near a line.
    fn pairs_near_line(&mut self, index: &Regular) -> Outcome<Option<Acceptor>> {
        let Some(near) = self.near_line(index)? else { return Ok(None) };
        let scale = RBig::from(common_denominator(near.deviations.iter().chain([&near.slope])));
        let rest = index.minus(&self.identity.scaled(&near.slope)?)?.scaled(&scale)?;
        let Some(rest) = rest.to_word(usize::MAX)? else { return Ok(None) };
        let alphabets = vec![self.system.digits().clone(); 2];
        let mut pairs = Acceptor::empty(alphabets.clone());
        for deviation in near.deviations.iter().map(|deviation| (deviation * &scale).floor()) {
            let line = self.system.constraint(
                &[(-&near.slope * &scale).floor(), scale.floor()],
                Comparison::Equal,
                &deviation,
            )?;
            let here = rest.where_output(|output| deviation == output.into())?.arranged(&[0], alphabets.clone())?;
            pairs = pairs.or(&here.and(&line)?)?;
        }
        Ok(Some(pairs))
    }

    /// n ↦ the sum of the terms before n, of a function that is read in `scope`.
    pub fn sums_below(&mut self, terms: &Value, scope: &Scope) -> Outcome<Table> {
        let restricted = self.times(terms, &scope.domain)?;
        let values = match self.lifted(&restricted, scope.kind)? {
            Value::Regular(function, name) => {
                let below = self.system.constraint(&[IBig::ONE, IBig::NEG_ONE], Comparison::Greater, &IBig::ZERO)?;
                self.regular(function.summed_over(&below)?, format!("lsums({name})"))
            }
            Value::Recurrent(sequence, name) => self.recurrent(sequence.sums_below()?, format!("rsums({name})")),
            constant => constant,
        };
        Ok(Table { values, defined: Value::integer(1), offset: scope.start.clone(), pairs: None })
    }
}
