//! Values that are read off a word automaton. Arithmetic among them is done on the outputs, over the integers.

use std::collections::BTreeSet;
use std::sync::Arc;

use dashu::integer::IBig;

use super::arithmetic::{DIVISION_BY_ZERO, Sum, Value, calculate, check_sign};
use super::atoms::Conditions;
use super::lexer::Arithmetic;
use super::lower::Lowering;
use super::parser::Node;
use super::scope::Statement;
use crate::automata::{Acceptor, Automaton, WordAutomaton};
use crate::logic::{Connective, Relation, Variable, Word};
use crate::numeration::{Comparison, Track};
use crate::walnut::error::{Result, WalnutError, fail};
use crate::walnut::tracks::{alphabets, only_valid, outputs};

const MAX_CASES: usize = 1000;

/// A word automaton and the variable that each of its tracks reads.
pub struct Table {
    pub inputs: Vec<(Variable, Track)>,
    automaton: WordAutomaton,
}

impl Table {
    pub fn outputs(&self) -> BTreeSet<i64> {
        outputs(&self.automaton)
    }

    pub fn where_output(&self, test: impl FnMut(i64) -> bool) -> Result<Acceptor> {
        Ok(self.automaton.where_output(test)?)
    }

    /// `change` gives `None` for a division by zero.
    pub fn map(self, change: impl Fn(&IBig) -> Option<IBig>, at: usize) -> Result<Value> {
        let mut failure = None;
        let automaton = self.automaton.map_outputs(|output| narrowed(change(&output.into()), &mut failure));
        failure.map_or(Ok(Value::Table(Self { automaton, ..self })), |message| fail(at, message))
    }

    pub fn operate(&self, operator: Arithmetic, right: &Self, at: usize) -> Result<Value> {
        let mut failure = None;
        let table = self.paired(right, |a, b| narrowed(calculate(operator, &a.into(), &b.into()), &mut failure))?;
        let table = Self { automaton: table.automaton.minimized()?, ..table };
        failure.map_or(Ok(Value::Table(table)), |message| fail(at, message))
    }

    /// Has output 1 where the comparison holds.
    pub fn compared(&self, comparison: Comparison, right: &Self) -> Result<Self> {
        self.paired(right, |left, right| comparison.holds(left.cmp(&right)).into())
    }

    /// Runs both, on one track for each input that they share.
    fn paired(&self, other: &Self, mut merge: impl FnMut(i64, i64) -> i64) -> Result<Self> {
        let mut inputs = Vec::new();
        let mut place = |input: &(Variable, Track)| {
            inputs.iter().position(|known| known == input).unwrap_or_else(|| {
                inputs.push(input.clone());
                inputs.len() - 1
            })
        };
        let positions = [self, other].map(|table| table.inputs.iter().map(&mut place).collect::<Vec<_>>());
        let digits = alphabets(inputs.iter().map(|(_, track)| track));
        let left = self.automaton.arranged(&positions[0], digits.clone())?;
        let right = other.automaton.arranged(&positions[1], digits)?;
        let automaton: Automaton<i64> = left.product(&right, |left, right| Some(merge(left?, right?)))?;
        Ok(Self { inputs, automaton })
    }
}

fn narrowed(output: Option<IBig>, failure: &mut Option<&'static str>) -> i64 {
    let too_large = "this gives an output that does not fit in 64 bits; use smaller constants";
    let output = output.ok_or(DIVISION_BY_ZERO).and_then(|output| i64::try_from(output).or(Err(too_large)));
    output.inspect_err(|message| *failure = Some(message)).unwrap_or(0)
}

impl Lowering<'_> {
    pub fn table(&mut self, name: &str, indices: &[Node], node: &Node, conditions: &mut Conditions) -> Result<Table> {
        let word = self.library.get::<Word>(name).map_err(|error| error.at(node.at))?;
        if indices.len() != word.tracks.len() {
            let (wanted, given) = (word.tracks.len(), indices.len());
            return fail(node.at, format!("{name} takes {wanted} index(es), each in its own [], but has {given} here"));
        }
        conditions.repairs = true;
        let variables = self.arguments(indices, &word.tracks, conditions)?;
        let inputs = variables.into_iter().zip(word.tracks.iter().cloned()).collect();
        Ok(Table { inputs, automaton: word.automaton.clone() })
    }

    /// The statement that the inputs are numbers on which the table's output passes a test.
    pub fn output_passes(&mut self, table: &Table, test: impl FnMut(i64) -> bool, at: usize) -> Result<Statement> {
        let (variables, tracks): (_, Vec<_>) = table.inputs.iter().cloned().unzip();
        let acceptor = only_valid(&table.where_output(test)?, &tracks)?;
        self.application(Arc::new(Relation::new(tracks, acceptor)), variables, at)
    }

    /// A hidden variable, which `define` ties down once for each output that the table may have.
    pub fn by_cases(
        &mut self,
        table: &Table,
        node: &Node,
        conditions: &mut Conditions,
        define: impl Fn(&mut Self, &IBig, &Sum) -> Result<Statement>,
    ) -> Result<Sum> {
        let outputs = table.outputs();
        if outputs.len() > MAX_CASES {
            return fail(node.at, format!("a word with more than {MAX_CASES} outputs cannot meet a variable"));
        }
        let name = Sum::variable(conditions.hide(self.hide(node)));
        let mut cases = None;
        for output in outputs {
            check_sign(&output.into(), &node.system, node.at)?;
            let applies = self.output_passes(table, |other| other == output, node.at)?;
            let definition = define(self, &output.into(), &name)?;
            let case = self.join(Connective::And, applies, definition, node.at)?;
            cases = Some(match cases {
                Some(earlier) => self.join(Connective::Or, earlier, case, node.at)?,
                None => case,
            });
        }
        // It goes first, so that a variable keeps the system of the word that it indexes.
        conditions.statements.insert(0, cases.ok_or_else(|| WalnutError::invalid("this word has no outputs"))?);
        Ok(name)
    }
}
