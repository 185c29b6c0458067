//! Where named sequences come from: the library, first-order logic, or a guess that is then verified.

use std::rc::Rc;

use dashu::integer::IBig;
use dashu::rational::RBig;

use super::index::{Index, Table};
use super::script;
use super::value::{Kind, Scope, Value};
use super::{Algebra, Outcome, elsewhere, unsupported};
use crate::guess::Class;
use crate::linear::{Recurrent, Regular, msd_acceptor, msd_system};
use crate::notation::{Condition, Expr, Form, Rules};
use crate::sequence::{self, Sequence};

/// How many terms a recurrence with constant coefficients is guessed from, one try after another.
const GUESS_TERMS: [usize; 3] = [24, 80, 240];
/// So many of them must be left over beyond twice the order.
const SPARE_TERMS: usize = 8;
/// The most linear representations that are tried for one recurrence.
const MAX_GUESSES: usize = 3;

impl Algebra<'_> {
    /// A named sequence as a function of its own index.
    pub fn table(&mut self, name: &str, kind: Kind) -> Outcome<Table> {
        let key = (name.to_owned(), kind);
        if !self.tables.contains_key(&key) {
            let theory = self.shop.theory;
            let is_recursive = !theory.definitions.recursive_group(name).is_empty();
            let table = match (kind, theory.built(name)) {
                (Kind::Recurrent, _) if is_recursive => self.solved(name, kind)?,
                (Kind::Recurrent, _) => self.thin_set(name)?,
                (Kind::Regular, Some(sequence)) => self.or_else(
                    |this| this.table_of(sequence, &format!("{name}, as it is defined")),
                    |this| this.table_by_logic(name),
                )?,
                (Kind::Regular, None) if is_recursive => {
                    self.or_else(|this| this.solved(name, kind), |this| this.table_by_logic(name))?
                }
                (Kind::Regular, None) => self.table_by_logic(name)?,
            };
            self.tables.insert(key.clone(), table);
        }
        Ok(self.tables[&key].clone())
    }

    pub fn given_table(&mut self, function: Regular, offset: i64, what: &str) -> Outcome<Table> {
        self.script.comment(&format!("Given: {what}."));
        self.table_from(function, offset)
    }

    fn table_from(&mut self, function: Regular, offset: i64) -> Outcome<Table> {
        Ok(Table {
            values: self.given(function),
            defined: self.at_least(&offset.into())?,
            offset: offset.into(),
            pairs: None,
        })
    }

    pub fn table_of(&mut self, sequence: &Sequence, what: &str) -> Outcome<Table> {
        self.require_system(sequence, what)?;
        let Some(function) = sequence.to_regular()? else {
            return unsupported(format!("the terms are not regular in {what}"));
        };
        self.note(format!("A linear representation of rank {} gives {what}.", function.rank()));
        let mut table = self.given_table(function, sequence.offset, what)?;
        if let Some(domain) = sequence.domain()? {
            let domain = Regular::count(sequence.system(), &domain, 0)?;
            if domain != *self.one {
                let domain = self.given(domain);
                table.defined = self.times(&table.defined, &domain)?;
            }
        }
        if let sequence::Form::Synchronized(system, pairs) = &sequence.form {
            table.pairs = Some(Rc::new(msd_acceptor(system, pairs)?.into_owned()));
        }
        Ok(table)
    }

    fn require_system(&self, sequence: &Sequence, what: &str) -> Outcome<()> {
        if msd_system(sequence.system()) == self.system {
            Ok(())
        } else {
            elsewhere(format!("{what} is not in {}", self.system))
        }
    }

    /// Guesses the sequences that are defined in a circle with this one, and verifies them together.
    fn solved(&mut self, name: &str, kind: Kind) -> Outcome<Table> {
        let definitions = &self.shop.theory.definitions;
        let names = definitions.recursive_group(name);
        let rules = |definition: &crate::notation::Definition| match &definition.form {
            Form::Rules(rules) => Some((definition.name.clone(), rules.clone())),
            _ => None,
        };
        let group = definitions.sequences.iter().filter(|definition| names.contains(&definition.name)).map(rules);
        let Some(group) = group.collect::<Option<Vec<(String, Rules)>>>() else {
            return unsupported("only rules may go in a circle");
        };
        let mut outcome = elsewhere(format!("no linear representation was found for {name}"));
        for round in 0..MAX_GUESSES {
            let reversed: Vec<_> = group.iter().rev().cloned().collect();
            let verified = |this: &mut Self, group: &[(String, Rules)]| {
                let guesses = group.iter().map(|(name, rules)| this.guess(name, rules.offset, kind, round));
                let Some(guesses) = guesses.collect::<Outcome<Option<Vec<_>>>>()? else { return Ok(false) };
                this.verify(group, guesses, kind).map(|()| true)
            };
            outcome = match self.or_else(
                |this| verified(this, &group),
                |this| if group.len() > 1 { verified(this, &reversed) } else { unsupported("") },
            ) {
                Ok(false) => break,
                Ok(true) => {
                    self.note_method("a guess verified against its recurrence");
                    self.note(format!("The guess for {name} satisfies its rules, and they have one solution."));
                    return Ok(self.tables[&(name.to_owned(), kind)].clone());
                }
                Err(obstacle @ super::Obstacle::NotFound(_)) => Err(obstacle),
                Err(obstacle) => return Err(obstacle),
            };
        }
        outcome
    }

    /// A guess from the first terms. Each round gives a later one.
    fn guess(&mut self, name: &str, offset: i64, kind: Kind, round: usize) -> Outcome<Option<Table>> {
        if kind == Kind::Recurrent {
            let count = GUESS_TERMS[round.min(GUESS_TERMS.len() - 1)..].iter();
            let guess = recurrence_of(count, |count| Ok(self.shop.evaluator.borrow_mut().terms(name, count)?))?;
            let Some(guess) = guess else {
                return unsupported(format!("{name} has no recurrence with constant coefficients"));
            };
            return Ok(Some(self.steps_table(guess, offset)));
        }
        let mut target = self.shop.target(name)?;
        let mut guesser = target.guesser(std::slice::from_ref(&self.system), &[Class::Regular], self.effort)?;
        let mut guess = target.next_guess(&mut guesser)?;
        for _ in 0..round {
            guess = if guess.is_some() { target.next_guess(&mut guesser)? } else { None };
        }
        let Some(function) =
            guess.map(|guess| Sequence { offset, form: guess.form }.to_regular()).transpose()?.flatten()
        else {
            return Ok(None);
        };
        self.note(format!("Guessed a linear representation of rank {} for {name}.", function.rank()));
        self.script.comment(&format!("A guess for {name}."));
        self.table_from(function, offset).map(Some)
    }

    fn steps_table(&mut self, sequence: Recurrent, offset: i64) -> Table {
        let code = script::recurrent(&sequence);
        Table { values: self.recurrent(sequence, code), defined: Value::integer(1), offset: offset.into(), pairs: None }
    }

    /// The indicator of the terms of a sequence that is defined as a set.
    pub fn set(&mut self, name: &str) -> Outcome<Value> {
        let name = self.shop.theory.original(name);
        let n = || Expr::variable("n");
        let (variable, from, condition) =
            match self.shop.theory.definitions.get(name).map(|definition| &definition.form) {
                Some(Form::Set { variable, from, condition }) => {
                    (variable.as_str(), *from, Condition::clone(condition))
                }
                Some(Form::Complement { source }) => ("n", 1, Condition::Member(n(), source.clone()).negated()),
                Some(Form::Positions { source, value }) => (
                    "n",
                    self.shop.offset(source)?,
                    Condition::equal(Expr::term(source, n()), Expr::integer(value.clone())),
                ),
                _ => return self.built_set(name),
            };
        let scope = self.scope(Kind::Regular, variable, &from.into())?;
        let truth = self.truth(&condition, &scope)?;
        let members = self.times(&truth, &scope.domain)?;
        self.lifted(&members, Kind::Regular)
    }

    fn built_set(&mut self, name: &str) -> Outcome<Value> {
        match self.shop.theory.built(name).map(|sequence| (sequence, &sequence.form)) {
            Some((sequence, sequence::Form::Members(system, members))) => {
                self.require_system(sequence, name)?;
                self.script.comment(&format!("Given: the members of {name}."));
                Ok(self.given(Regular::count(system, members, 0)?))
            }
            _ => unsupported(format!("{name} is not defined as a set")),
        }
    }

    pub fn membership(&mut self, element: &Expr, name: &str, scope: &Scope) -> Outcome<Value> {
        let (values, value) = (self.set(name)?, self.value(element, scope)?);
        let table = Table { values, defined: Value::integer(1), offset: IBig::ZERO, pairs: None };
        self.read(&table, Index { value: &value, text: Some(element) }, scope)
    }

    /// The members of a set as a sequence.
    pub fn members(&self, indicator: &Value, offset: i64) -> Outcome<Sequence> {
        let Value::Regular(function, _) = indicator else { return unsupported("a set needs digits") };
        let Some(word) = function.to_word(usize::MAX)? else { return unsupported("a set needs an automaton") };
        Ok(Sequence {
            offset,
            form: sequence::Form::Members(self.system.clone(), word.where_output(|output| output == 1)?),
        })
    }

    /// The members of a set with few of each length. A guess is right if each of its terms is a member, and has as
    /// many members below it as terms before it.
    fn thin_set(&mut self, name: &str) -> Outcome<Table> {
        let (indicator, offset) = (self.set(name)?, self.shop.offset(name)?);
        let members = self.members(&indicator, offset)?;
        let Some(guess) = recurrence_of(GUESS_TERMS.iter(), |count| Ok(members.first_terms(count)?))? else {
            return unsupported(format!("the members of {name} have no recurrence with constant coefficients"));
        };
        self.script.comment(&format!("A guess for the members of {name}."));
        let guess = self.steps_table(guess, offset);
        let everywhere = self.scope(Kind::Regular, "n", &IBig::ZERO)?;
        let below = self.sums_below(&indicator, &everywhere)?;
        let scope = self.scope(Kind::Recurrent, "j", &IBig::ZERO)?;
        let set = Table { values: indicator, ..below.clone() };
        for (table, expected, what) in [
            (set, Value::integer(1), "each term is a member"),
            (below, scope.bindings[0].1.clone(), "no member is left out"),
        ] {
            let found = self.read(&table, (&guess.values).into(), &scope)?;
            let error = self.minus(&found, &expected)?;
            if !self.vanishes(&error, what) {
                return unsupported(format!("the recurrence of the first members of {name} does not last"));
            }
        }
        self.note(format!(
            "The guessed terms are members of {name}, and counting the members below each shows that none is left out."
        ));
        Ok(guess)
    }
}

/// The recurrence of some first terms, if it is short enough to be believed.
fn recurrence_of<'c>(
    counts: impl Iterator<Item = &'c usize>,
    mut terms: impl FnMut(usize) -> Outcome<Vec<IBig>>,
) -> Outcome<Option<Recurrent>> {
    for &count in counts {
        let terms: Vec<RBig> = terms(count)?.into_iter().map(RBig::from).collect();
        let guess = Recurrent::fit(&terms)?;
        if 2 * guess.order() + SPARE_TERMS <= terms.len() {
            return Ok(Some(guess));
        }
    }
    Ok(None)
}
