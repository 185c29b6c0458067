//! Builds the tree of a formula, by precedence climbing. Terms and statements share one grammar, as in Walnut.

use std::ops::Range;

use dashu::integer::IBig;

use super::lexer::{Arithmetic, Infix, Kind, Prefix, Quantifier, Token};
use crate::logic::Connective;
use crate::numeration::System;
use crate::walnut::error::{Result, fail};
use crate::walnut::scanner::Span;

/// How deep brackets, quantifiers and prefixes may nest.
const MAX_NESTING: usize = 200;
/// How tall the tree may grow, which bounds a chain such as `a & b & ...`.
const MAX_HEIGHT: usize = 2000;

#[derive(Debug)]
pub enum Syntax<'a> {
    Number(IBig),
    Variable(&'a str),
    Word(&'a str, Vec<Node<'a>>),
    Call(&'a str, Vec<Node<'a>>),
    Prefix(Prefix, Box<Node<'a>>),
    Infix(Infix, Box<Node<'a>>, Box<Node<'a>>),
    Quantified(Quantifier, Vec<Span<'a>>, Box<Node<'a>>),
}

#[derive(Debug)]
pub struct Node<'a> {
    pub syntax: Syntax<'a>,
    /// The whole of this part of the formula.
    pub range: Range<usize>,
    /// The offset of its operator, and the system in force there.
    pub at: usize,
    pub system: System,
    height: usize,
}

impl Node<'_> {
    /// A leaf in the same place, under another system.
    pub fn in_system(&self, system: &System) -> Node<'static> {
        let (range, system) = (self.range.clone(), system.clone());
        Node { syntax: Syntax::Number(IBig::ZERO), range, at: self.at, system, height: 1 }
    }
}

pub fn parse<'a>(tokens: &[Token<'a>]) -> Result<Node<'a>> {
    let mut parser = Parser { tokens, next: 0, nesting: 0 };
    let tree = parser.expression(0)?;
    match parser.peek().kind {
        Kind::End => Ok(tree),
        Kind::Mark(bracket @ (')' | ']')) => {
            fail(parser.offset(), format!("this `{bracket}` closes nothing; remove it"))
        }
        _ => parser.missing_operator("the end of the formula"),
    }
}

const COMPARISON: u8 = 4;
const UNARY_MINUS: u8 = 7;

fn precedence(operator: Infix) -> u8 {
    match operator {
        Infix::Connective(Connective::Iff) => 1,
        Infix::Connective(Connective::Implies) => 2,
        Infix::Connective(_) => 3,
        Infix::Comparison(_) => COMPARISON,
        Infix::Arithmetic(Arithmetic::Add | Arithmetic::Subtract) => 5,
        Infix::Arithmetic(_) => 6,
    }
}

struct Parser<'t, 'a> {
    tokens: &'t [Token<'a>],
    next: usize,
    nesting: usize,
}

impl<'t, 'a> Parser<'t, 'a> {
    fn peek(&self) -> &'t Token<'a> {
        &self.tokens[self.next.min(self.tokens.len() - 1)]
    }

    fn offset(&self) -> usize {
        self.peek().range.start
    }

    fn eat(&mut self, wanted: char) -> bool {
        let found = matches!(self.peek().kind, Kind::Mark(mark) if mark == wanted);
        self.next += usize::from(found);
        found
    }

    fn missing_operator<T>(&self, alternative: &str) -> Result<T> {
        let after_number = matches!(self.tokens[self.next - 1].kind, Kind::Number(_));
        let hint = if after_number { "; write a product as 2*x" } else { "" };
        fail(self.offset(), format!("expected an operator or {alternative}{hint}"))
    }

    fn close(&mut self, bracket: char, opening: usize) -> Result<()> {
        match self.peek().kind {
            _ if self.eat(bracket) => Ok(()),
            Kind::End => fail(opening, format!("this bracket is never closed; add a `{bracket}`")),
            _ => self.missing_operator(&format!("`{bracket}`")),
        }
    }

    /// A node that reaches from `start` to the last token read.
    fn node(&self, syntax: Syntax<'a>, start: usize, operator: &Token) -> Result<Node<'a>> {
        let height = 1 + match &syntax {
            Syntax::Number(_) | Syntax::Variable(_) => 0,
            Syntax::Word(_, parts) | Syntax::Call(_, parts) => parts.iter().map(|part| part.height).max().unwrap_or(0),
            Syntax::Prefix(_, body) | Syntax::Quantified(_, _, body) => body.height,
            Syntax::Infix(_, left, right) => left.height.max(right.height),
        };
        let at = operator.range.start;
        if height > MAX_HEIGHT {
            return fail(
                at,
                format!("more than {MAX_HEIGHT} operators are chained; name parts of the formula with def"),
            );
        }
        let range = start..self.tokens[self.next - 1].range.end;
        Ok(Node { syntax, range, at, system: operator.system.clone(), height })
    }

    fn expression(&mut self, loosest: u8) -> Result<Node<'a>> {
        let start = self.offset();
        if self.nesting == MAX_NESTING {
            return fail(start, format!("the formula nests more than {MAX_NESTING} deep; name parts of it with def"));
        }
        self.nesting += 1;
        let mut left = self.operand()?;
        while let token @ &Token { kind: Kind::Infix(operator), .. } = self.peek()
            && precedence(operator) >= loosest
        {
            self.next += 1;
            let right = self.expression(precedence(operator) + 1)?;
            left = self.node(Syntax::Infix(operator, Box::new(left), Box::new(right)), start, token)?;
        }
        self.nesting -= 1;
        Ok(left)
    }

    fn operand(&mut self) -> Result<Node<'a>> {
        let token = self.peek();
        let start = token.range.start;
        self.next += 1;
        let syntax = match &token.kind {
            Kind::Number(value) => Syntax::Number(value.clone()),
            Kind::Variable(name) if matches!(self.peek().kind, Kind::Mark('(')) => {
                return fail(start, format!("write ${name}(...) to call an automaton, or {name}[...] to index a word"));
            }
            Kind::Variable(name) => Syntax::Variable(name),
            Kind::Word(name) => Syntax::Word(name, self.indices()?),
            Kind::Call(name) => Syntax::Call(name, self.arguments()?),
            Kind::Quantifier(quantifier, variables) => {
                Syntax::Quantified(*quantifier, variables.clone(), Box::new(self.expression(0)?))
            }
            Kind::Prefix(Prefix::Minus) => Syntax::Prefix(Prefix::Minus, Box::new(self.expression(UNARY_MINUS)?)),
            Kind::Prefix(prefix) => Syntax::Prefix(*prefix, Box::new(self.expression(COMPARISON)?)),
            Kind::Mark('(') => {
                let inner = self.expression(0)?;
                return self.close(')', start).map(|()| inner);
            }
            Kind::Infix(Infix::Arithmetic(Arithmetic::Subtract)) => {
                return fail(start, "`-` needs a left side; write _1 for minus one, or @-1 for the output of a word");
            }
            Kind::End => return fail(start, "the formula ends too early; expected a term or a statement"),
            Kind::Infix(_) | Kind::Mark(_) => return fail(start, "expected a term or a statement here"),
        };
        self.node(syntax, start, token)
    }

    fn indices(&mut self) -> Result<Vec<Node<'a>>> {
        let mut indices = Vec::new();
        while let opening = self.offset()
            && self.eat('[')
        {
            indices.push(self.expression(0)?);
            self.close(']', opening)?;
        }
        Ok(indices)
    }

    fn arguments(&mut self) -> Result<Vec<Node<'a>>> {
        let opening = self.offset();
        if !self.eat('(') {
            return fail(opening, "expected `(` and the arguments of the call");
        }
        let mut arguments = vec![self.expression(0)?];
        while self.eat(',') {
            arguments.push(self.expression(0)?);
        }
        self.close(')', opening).map(|()| arguments)
    }
}
