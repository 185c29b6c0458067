//! Lowers comparisons and calls. Every hidden variable is quantified around the atom whose term it stands for.

use std::collections::BTreeMap;
use std::sync::Arc;

use dashu::integer::IBig;

use super::WordBody;
use super::arithmetic::{Sum, Value};
use super::lower::{Lowering, is_statement};
use super::parser::Node;
use super::scope::Statement;
use crate::logic::{Connective, Formula, Relation, Variable};
use crate::numeration::{Comparison, System, Track};
use crate::walnut::error::{Result, fail};

/// What must hold for the terms of an atom to have their values.
#[derive(Clone, Default)]
pub struct Conditions {
    hidden: Vec<Variable>,
    pub statements: Vec<Statement>,
    /// Differences that must not be negative.
    pub bounds: Vec<(Sum, System)>,
    /// Whether padding is repaired even if nothing is hidden, as it is after a call or a word.
    pub repairs: bool,
    /// The arguments met so far, so that a repeated one gets a single track.
    arguments: Vec<(Statement, Sum, System, Variable)>,
}

impl Conditions {
    pub fn hide(&mut self, variable: Variable) -> Variable {
        self.hidden.push(variable.clone());
        variable
    }

    pub fn count(&self) -> usize {
        self.statements.len() + self.bounds.len() + self.arguments.len()
    }

    /// Drops the bounds that follow from `sum >= 0`.
    fn assume_natural(&mut self, sum: &Sum, system: &System) {
        self.bounds.retain(|(bound, other)| other != system || !bound.minus(sum).is_natural());
    }
}

impl Lowering<'_> {
    fn atom(&mut self, core: Statement, mut conditions: Conditions, at: usize) -> Result<Statement> {
        let mut bounds = Vec::new();
        while let Some((sum, system)) = conditions.bounds.pop() {
            conditions.assume_natural(&sum, &system);
            bounds.push(sum.compared(Comparison::AtLeast, &system));
        }
        let definitions = conditions.arguments.into_iter().map(|(definition, ..)| definition);
        let mut atom = core;
        for part in conditions.statements.into_iter().chain(definitions).chain(bounds) {
            atom = self.join(Connective::And, atom, part, at)?;
        }
        if conditions.repairs || !conditions.hidden.is_empty() {
            self.release(&mut atom, &conditions.hidden, at);
            atom.formula = Formula::exists(conditions.hidden, atom.formula);
        }
        Ok(atom)
    }

    pub fn comparison(&mut self, comparison: Comparison, left: &Node, right: &Node, node: &Node) -> Result<Statement> {
        let mut conditions = Conditions::default();
        let holds = |left: &IBig, right: &IBig| comparison.holds(left.cmp(right));
        let core = match (self.value(left, &mut conditions)?, self.value(right, &mut conditions)?) {
            (Value::Constant(left), Value::Constant(right)) => {
                Statement::closed(Formula::Constant(holds(&left, &right)))
            }
            (Value::Table(table), Value::Constant(right)) => {
                self.output_passes(&table, |left| holds(&left.into(), &right), node.at)?
            }
            (Value::Constant(left), Value::Table(table)) => {
                self.output_passes(&table, |right| holds(&left, &right.into()), node.at)?
            }
            (Value::Table(left), Value::Table(right)) => {
                self.output_passes(&left.compared(comparison, &right)?, |holds| holds == 1, node.at)?
            }
            (left, right) => {
                let (left, right) = (self.sum(left, node, &mut conditions)?, self.sum(right, node, &mut conditions)?);
                let difference = left.minus(&right);
                if matches!(comparison, Comparison::Equal | Comparison::AtLeast | Comparison::Greater) {
                    conditions.assume_natural(&difference, &node.system);
                }
                if matches!(comparison, Comparison::Equal | Comparison::AtMost | Comparison::Less) {
                    conditions.assume_natural(&right.minus(&left), &node.system);
                }
                difference.compared(comparison, &node.system)
            }
        };
        self.atom(core, conditions, node.at)
    }

    pub fn call(&mut self, name: &str, arguments: &[Node], node: &Node) -> Result<Statement> {
        let (relation, remark) = self.library.callable(name)?;
        if arguments.len() != relation.tracks.len() {
            let (wanted, given) = (relation.tracks.len(), arguments.len());
            let rule = "one for each free variable of its definition, in alphabetical order";
            return fail(node.at, format!("${name} takes {wanted} argument(s), {rule}, but has {given} here"));
        }
        if let Some(remark) = remark {
            self.warn(node.at, format!("${name} {remark}"));
        }
        let mut conditions = Conditions { repairs: true, ..Conditions::default() };
        let variables = self.arguments(arguments, &relation.tracks, &mut conditions)?;
        let core = self.application(relation, variables, node.at)?;
        self.atom(core, conditions, node.at)
    }

    pub fn application(&mut self, relation: Arc<Relation>, variables: Vec<Variable>, at: usize) -> Result<Statement> {
        let mut free = BTreeMap::new();
        for (variable, track) in variables.iter().zip(&relation.tracks) {
            self.bind(&mut free, variable.clone(), track.clone(), at)?;
        }
        Ok(Statement { formula: Formula::Apply(relation, variables), free, cramped: None })
    }

    pub fn arguments(
        &mut self,
        nodes: &[Node],
        tracks: &[Track],
        conditions: &mut Conditions,
    ) -> Result<Vec<Variable>> {
        let mut variables = Vec::new();
        for (node, track) in nodes.iter().zip(tracks) {
            let variable = self.argument(node, track, conditions)?;
            // Walnut ties a repeated variable to itself with `=`, which gives a plain track the system in force.
            if variables.contains(&variable)
                && !variable.starts_with('#')
                && *track == Track::Plain(node.system.digits().clone())
            {
                let itself = Sum::variable(variable.clone());
                conditions.statements.push(itself.minus(&itself).compared(Comparison::Equal, &node.system));
            }
            variables.push(variable);
        }
        Ok(variables)
    }

    fn argument(&mut self, node: &Node, track: &Track, conditions: &mut Conditions) -> Result<Variable> {
        if is_statement(node) {
            let statement = self.statement(node)?;
            let (Some(variable), 1) = (statement.free.keys().next().cloned(), statement.free.len()) else {
                return fail(node.range.start, "a statement that is an argument needs exactly one free variable");
            };
            conditions.statements.push(statement);
            return Ok(variable);
        }
        let mut inner = Conditions::default();
        let (sum, system) = match self.value(node, &mut inner)? {
            Value::Variable(variable) => return Ok(variable),
            Value::Sum(sum, system) => (sum, system),
            // The output of a word has no digits yet, so it takes those of the track that reads it.
            table @ Value::Table(_) => {
                let reader = node.in_system(track.system().unwrap_or(&node.system));
                (self.sum(table, &reader, &mut inner)?, reader.system)
            }
            constant => (self.sum(constant, node, &mut inner)?, node.system.clone()),
        };
        inner.assume_natural(&sum, &system);
        let same = conditions.arguments.iter().find(|(_, known, other, _)| *known == sum && *other == system);
        if let (Some((.., variable)), 0) = (same, inner.count()) {
            return Ok(variable.clone());
        }
        let variable = conditions.hide(self.hide(node));
        let equation = Sum::variable(variable.clone()).minus(&sum).compared(Comparison::Equal, &system);
        conditions.arguments.push((self.atom(equation, inner, node.at)?, sum, system, variable.clone()));
        Ok(variable)
    }

    /// A statement gives the word that is 1 where it holds and 0 elsewhere.
    pub fn word_body(&mut self, node: &Node) -> Result<WordBody> {
        if is_statement(node) {
            let formula = self.whole(node)?;
            return Ok(WordBody::Cases(vec![(0, formula.clone().negated()), (1, formula)]));
        }
        let mut conditions = Conditions::default();
        match self.value(node, &mut conditions)? {
            Value::Table(table) => {
                let case = |output| {
                    let core = self.output_passes(&table, |other| other == output, node.at)?;
                    Ok((output, self.atom(core, conditions.clone(), node.at)?.formula))
                };
                table.outputs().into_iter().map(case).collect::<Result<_>>().map(WordBody::Cases)
            }
            value => {
                let (sum, output) = (self.sum(value, node, &mut conditions)?, self.hide(node));
                let equation = Sum::variable(output.clone()).minus(&sum).compared(Comparison::Equal, &node.system);
                Ok(WordBody::Graph(output, self.atom(equation, conditions, node.at)?.formula))
            }
        }
    }
}
