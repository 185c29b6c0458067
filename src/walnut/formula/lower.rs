//! Lowers the connectives and quantifiers of a tree.

use std::ops::Range;

use super::lexer::{Infix, Prefix, Quantifier};
use super::parser::{Node, Syntax};
use super::scope::Statement;
use crate::logic::{self, Formula, Variable};
use crate::numeration::Track;
use crate::walnut::error::{Result, Warning, fail};
use crate::walnut::library::Library;
use crate::walnut::scanner::Span;

pub struct Lowering<'a> {
    text: &'a str,
    pub library: &'a Library,
    pub warnings: Vec<Warning>,
    /// The term that each hidden variable stands for. They are named `#0`, `#1` and so on.
    hidden: Vec<Range<usize>>,
    /// How many sentences have been met so far. Each may turn what surrounds it into a constant.
    sentences: usize,
}

impl<'a> Lowering<'a> {
    pub fn new(text: &'a str, library: &'a Library) -> Self {
        Self { text, library, warnings: Vec::new(), hidden: Vec::new(), sentences: 0 }
    }

    pub fn warn(&mut self, offset: usize, message: String) {
        if self.warnings.iter().all(|earlier| earlier.message != message) {
            self.warnings.push(Warning { offset, message });
        }
    }

    pub fn hide(&mut self, term: &Node) -> Variable {
        self.hidden.push(term.range.clone());
        format!("#{}", self.hidden.len() - 1).into()
    }

    /// A variable as the user knows it.
    pub fn describe(&self, variable: &str) -> String {
        let term = variable.strip_prefix('#').and_then(|index| self.hidden.get(index.parse::<usize>().ok()?));
        format!("`{:.60}`", term.map_or(variable, |range| &self.text[range.clone()]))
    }

    pub fn whole(&mut self, tree: &Node) -> Result<Formula> {
        let statement = self.statement(tree)?;
        self.report(statement.cramped);
        Ok(statement.formula)
    }

    pub fn statement(&mut self, node: &Node) -> Result<Statement> {
        let statement = match &node.syntax {
            Syntax::Infix(Infix::Connective(connective), left, right) => {
                let (left, right) = (self.statement(left)?, self.statement(right)?);
                self.join(*connective, left, right, node.at)
            }
            Syntax::Infix(Infix::Comparison(comparison), left, right) => {
                self.comparison(*comparison, left, right, node)
            }
            Syntax::Call(name, arguments) => self.call(name, arguments, node),
            Syntax::Prefix(Prefix::Not, body) => self.statement(body).map(|body| self.negation(body)),
            Syntax::Prefix(Prefix::Reverse, body) => self.statement(body).map(reversal),
            Syntax::Quantified(quantifier, names, body) => self.quantified(*quantifier, names, body, node.at),
            _ => fail(node.range.start, "this is a number, where a statement is needed; compare it with something"),
        };
        let statement = statement.map_err(|error| error.at(node.at))?;
        self.sentences += usize::from(statement.free.is_empty());
        Ok(statement)
    }

    pub fn negation(&mut self, body: Statement) -> Statement {
        self.report(body.cramped);
        Statement { formula: body.formula.negated(), free: body.free, cramped: None }
    }

    fn quantified(&mut self, quantifier: Quantifier, names: &[Span], body: &Node, at: usize) -> Result<Statement> {
        let sentences = self.sentences;
        let mut body = self.statement(body)?;
        if let Some(idle) = names.iter().find(|name| !body.free.contains_key(name.text))
            && !body.free.is_empty()
            && (self.sentences == sentences || logic::compile(&body.formula)?.relation.truth().is_none())
        {
            let message = format!("`{}` is quantified but does not occur free in what follows", idle.text);
            return fail(idle.at, format!("{message}; check its spelling, or remove it"));
        }
        let mut variables: Vec<Variable> = Vec::new();
        for name in names.iter().map(|name| Variable::from(name.text)) {
            if body.free.contains_key(&name) && !variables.contains(&name) {
                variables.push(name);
            }
        }
        if quantifier != Quantifier::Exists {
            self.report(body.cramped.take());
        }
        self.release(&mut body, &variables, at);
        if quantifier != Quantifier::Exists {
            self.report(body.cramped.take());
        }
        let wrap = match quantifier {
            Quantifier::Exists => Formula::Exists,
            Quantifier::Forall => Formula::Forall,
            Quantifier::Infinitely => Formula::Infinitely,
        };
        Ok(Statement { formula: wrap(variables, Box::new(body.formula)), ..body })
    }
}

fn reversal(mut body: Statement) -> Statement {
    for track in body.free.values_mut() {
        if let Track::Number(system) = track {
            *system = system.reversed();
        }
    }
    Statement { formula: Formula::Reverse(Box::new(body.formula)), ..body }
}

pub fn is_statement(node: &Node) -> bool {
    !matches!(
        node.syntax,
        Syntax::Number(_)
            | Syntax::Variable(_)
            | Syntax::Word(..)
            | Syntax::Prefix(Prefix::Minus, _)
            | Syntax::Infix(Infix::Arithmetic(_), ..)
    )
}
