//! Sequences that are defined by rules: formulas are read in place, and recurrences are verified.
//!
//! A guess is the sequence if it satisfies the rules at every index, and every call in a rule goes to an index that
//! comes earlier. Then the rules have one solution, by induction.

use dashu::integer::IBig;
use dashu::rational::RBig;

use super::index::{Index, Table};
use super::value::{Kind, Scope, Value};
use super::{Algebra, Outcome, unsupported};
use crate::notation::{Bound, Condition, Expr, ExprKind, Form, Operator, Range, Rules};
use crate::numeration::Comparison;

impl Algebra<'_> {
    /// The terms of a named sequence at an index.
    pub fn term(&mut self, name: &str, index: Index, scope: &Scope) -> Outcome<Value> {
        let name = self.shop.theory.original(name);
        if let Some(position) = self.unverified.iter().position(|unverified| unverified == name) {
            self.require_earlier(position, index.value, scope)?;
            return self.tabled(name, index, scope);
        }
        match self.formula(name)? {
            Some(rules) => {
                self.or_else(|this| this.by_rules(&rules, index, scope), |this| this.tabled(name, index, scope))
            }
            None => self.tabled(name, index, scope),
        }
    }

    fn tabled(&mut self, name: &str, index: Index, scope: &Scope) -> Outcome<Value> {
        let is_known_by_steps =
            index.value.kind().is_none() && self.tables.contains_key(&(name.to_owned(), Kind::Recurrent));
        let table = self.table(name, if is_known_by_steps { Kind::Recurrent } else { self.kind_for(index.value) })?;
        self.read(&table, index, scope)
    }

    /// The rules of a sequence that is computed from others, and not from itself.
    pub fn formula(&self, name: &str) -> Outcome<Option<Rules>> {
        let definitions = &self.shop.theory.definitions;
        let Some(definition) = definitions.get(name).filter(|_| definitions.recursive_group(name).is_empty()) else {
            return Ok(None);
        };
        let (n, offset) = (|| Expr::variable("n"), self.shop.offset(name)?);
        let body = match &definition.form {
            Form::Rules(rules) => return Ok(Some(rules.clone())),
            Form::Differences { source } => {
                Expr::binary(Operator::Subtract, Expr::term(source, n().plus(1)), Expr::term(source, n()))
            }
            Form::Characteristic { source } => Expr::indicator(Condition::Member(n(), source.clone())),
            Form::PartialSums { source } => {
                let range = Range { high: Some(Bound::inclusive(n())), ..Range::from("k", Expr::integer(offset)) };
                ExprKind::Sum(range.into(), Expr::term(source, Expr::variable("k")).into()).into()
            }
            _ => return Ok(None),
        };
        Ok(Some(Rules::formula("n", offset, body)))
    }

    /// What the rules give at an index: the given value, else that of the first rule that applies.
    pub fn by_rules(&mut self, rules: &Rules, index: Index, scope: &Scope) -> Outcome<Value> {
        let index = index.value;
        self.require_integers(index, scope)?;
        let early = self.index_is(index, Comparison::Less, rules.offset, scope)?;
        if !self.vanishes_in(&early, scope, "no index is below the offset")? {
            return unsupported(super::OUTSIDE_DOMAIN);
        }
        let (mut total, mut open) = (Value::integer(0), Value::integer(1));
        for (at, value) in &rules.given {
            let here = self.index_is(index, Comparison::Equal, *at, scope)?;
            let part = self.scaled(&here, &value.clone().into())?;
            (total, open) = (self.plus(&total, &part)?, self.minus(&open, &here)?);
        }
        for rule in &rules.rules {
            let step = RBig::from(rule.step);
            let variable = self.affine(index, &(RBig::ONE / &step), &(-RBig::from(rule.shift) / step))?;
            let inner = Scope { bindings: vec![(rule.variable.clone(), variable)], ..scope.clone() };
            let variable = || Expr::variable(&rule.variable);
            let is_whole =
                Condition::equal(Expr::binary(Operator::Modulo, variable(), Expr::integer(1)), Expr::integer(0));
            let is_late = Condition::Compare(variable(), Comparison::AtLeast, Expr::integer(rule.from));
            // An index from the offset on needs no test that the offset implies.
            let is_implied = rule.step == 1 && i128::from(rule.from) + i128::from(rule.shift) <= rules.offset.into();
            let tests = [(rule.step > 1).then_some(&is_whole), (!is_implied).then_some(&is_late), rule.guard.as_ref()];
            let tests = tests.into_iter().flatten().map(|test| (test, true));
            let told = (self.steps.len(), self.methods.len());
            let here = self.branch(&open, &inner, |this, scope| this.all(tests, scope))?;
            if rule.guard.is_none() {
                // How the parity of an index was told is of no interest to a reader.
                self.steps.truncate(told.0);
                self.methods.truncate(told.1);
            }
            let part = self.branch(&here, &inner, |this, scope| this.value(&rule.body, scope))?;
            (total, open) = (self.plus(&total, &part)?, self.minus(&open, &here)?);
        }
        if !self.vanishes_in(&open, scope, "a rule applies at every index")? {
            return unsupported(super::OUTSIDE_DOMAIN);
        }
        self.require_integers(&total, scope)?;
        Ok(total)
    }

    fn index_is(&mut self, index: &Value, comparison: Comparison, bound: i64, scope: &Scope) -> Outcome<Value> {
        let gap = self.minus(index, &Value::integer(bound))?;
        self.compared(&gap, comparison, scope)
    }

    /// Proves that the guesses, one for each sequence of a recursive group, are those sequences, and records them.
    pub fn verify(&mut self, group: &[(String, Rules)], guesses: Vec<Table>, kind: Kind) -> Outcome<()> {
        let outer = std::mem::replace(&mut self.unverified, group.iter().map(|(name, _)| name.clone()).collect());
        self.tables.extend(group.iter().map(|(name, _)| (name.clone(), kind)).zip(guesses.clone()));
        let outcome = group.iter().zip(&guesses).try_for_each(|((name, rules), guess)| {
            self.script.comment(&format!("The guess for {name} satisfies its rules, which call earlier terms only."));
            let mut scope = self.scope(kind, "n", &IBig::from(rules.offset))?;
            let index = scope.bindings[0].1.clone();
            scope.verifying = Some((name.clone(), index.clone()));
            let demanded = self.by_rules(rules, (&index).into(), &scope)?;
            let error = self.minus(&guess.values, &demanded)?;
            if !self.vanishes_in(&error, &scope, &format!("{name} satisfies its rules"))? {
                return super::elsewhere(format!("the guess for {name} does not satisfy its rules"));
            }
            Ok(())
        });
        self.unverified = outer;
        outcome
    }

    /// A call goes to a smaller index, or to the same index of a sequence that comes earlier in the group.
    fn require_earlier(&mut self, called: usize, index: &Value, scope: &Scope) -> Outcome<()> {
        let Some((caller, own_index)) = &scope.verifying else {
            return unsupported("a sum runs over the sequence that it defines");
        };
        let may_be_equal = self.unverified.iter().skip(called + 1).any(|later| later == caller);
        let gap = self.minus(index, own_index)?;
        let late = self.compared(&gap, if may_be_equal { Comparison::Greater } else { Comparison::AtLeast }, scope)?;
        if self.vanishes_in(&late, scope, "the call goes to an earlier term")? {
            return Ok(());
        }
        unsupported("a rule calls a term that is not known to come earlier")
    }
}
