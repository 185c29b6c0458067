//! The parser: recursive descent without backtracking.
//!
//! Nesting and the size of a statement are bounded, so that no later walk over a tree can exhaust the stack.

mod arithmetic;
mod binders;
mod calls;
mod claims;
mod clauses;
mod conditions;
mod forms;
mod lexer;
mod scopes;
mod statements;

use std::collections::BTreeMap;

use dashu::integer::IBig;

pub(super) use self::conditions::COMPARISONS;
use self::lexer::{Kind, Token};
use super::{Claim, Condition, Definitions, Expr, ExprKind, Node, Quadratic, Span};
use crate::support::text::Place;

const MAX_NESTING: usize = 100;
const MAX_NODES: usize = 1000;

/// A text that is not in the notation.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{place}: {message}\n{}", place.excerpt())]
pub struct NotationError {
    pub message: String,
    pub place: Place,
}

struct Fault {
    span: Span,
    message: String,
}

impl Fault {
    fn new(span: Span, message: impl Into<String>) -> Self {
        Self { span, message: message.into() }
    }
}

type Parsed<T> = Result<T, Fault>;

/// Brackets may hold either, and which it is shows only afterwards.
enum Tree {
    Expr(Expr),
    Condition(Box<Condition>, Span),
}

impl Tree {
    fn expr(self) -> Parsed<Expr> {
        match self {
            Self::Expr(expr) => Ok(expr),
            Self::Condition(_, span) => {
                Err(Fault::new(span, "a number is needed here, not a condition; `[condition]` is 1 or 0"))
            }
        }
    }

    fn condition(self) -> Parsed<Condition> {
        match self {
            Self::Condition(condition, _) => Ok(*condition),
            Self::Expr(expr) => Err(Fault::new(expr.span, "a condition is needed here; compare this with =, < or >")),
        }
    }

    fn node(&self) -> Node<'_> {
        match self {
            Self::Expr(expr) => Node::Expr(expr),
            Self::Condition(condition, _) => Node::Condition(condition),
        }
    }
}

/// What a name stands for, as far as the parser must know.
#[derive(Clone)]
enum Meaning {
    Sequence,
    Constant(Quadratic),
    /// A constant whose value begins at this token and has not been read yet.
    Unread(usize),
    BeingRead,
}

struct Parser {
    tokens: Vec<Token>,
    at: usize,
    nesting: usize,
    operands: usize,
    names: BTreeMap<String, Meaning>,
    /// The variables bound around the current token.
    scope: Vec<String>,
    /// Within a recurrence: its index, and the offsets of the sequences of which only earlier terms are known.
    recurrence: Option<(Expr, Vec<(String, i64)>)>,
    invented_names: usize,
}

impl Parser {
    fn run<T>(
        label: &str,
        text: &str,
        known: &Definitions,
        read: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Result<T, NotationError> {
        let constants = known.constants.iter().map(|(name, value)| (name.clone(), Meaning::Constant(value.clone())));
        let names = constants.chain(known.sequences.iter().map(|it| (it.name.clone(), Meaning::Sequence))).collect();
        let parsed = lexer::tokens(text).and_then(|tokens| {
            let (scope, recurrence) = (Vec::new(), None);
            let mut parser =
                Self { tokens, at: 0, nesting: 0, operands: 0, names, scope, recurrence, invented_names: 0 };
            let result = read(&mut parser)?;
            while parser.eat(".") || parser.eat(";") {}
            if parser.peek().kind == Kind::End { Ok(result) } else { Err(parser.expected("an operator or the end")) }
        });
        parsed.map_err(|Fault { span, message }| NotationError { message, place: Place::new(label, text, span.start) })
    }

    fn ahead(&self, distance: usize) -> &Token {
        &self.tokens[(self.at + distance).min(self.tokens.len() - 1)]
    }

    fn peek(&self) -> &Token {
        self.ahead(0)
    }

    fn advance(&mut self) -> Token {
        let token = self.peek().clone();
        self.at += 1;
        token
    }

    /// Whether these symbols, separated by spaces, come next.
    fn sees(&self, symbols: &str) -> bool {
        symbols.split(' ').enumerate().all(|(distance, symbol)| self.ahead(distance).is(symbol))
    }

    fn eat(&mut self, symbols: &str) -> bool {
        let seen = self.sees(symbols);
        if seen {
            self.at += symbols.split(' ').count();
        }
        seen
    }

    /// Passes over a word that is no keyword.
    fn eat_word(&mut self, word: &str) -> bool {
        let seen = self.peek().kind == Kind::Name && self.peek().text == word;
        self.at += usize::from(seen);
        seen
    }

    fn expect(&mut self, symbols: &str) -> Parsed<()> {
        if self.eat(symbols) { Ok(()) } else { Err(self.expected(&format!("`{symbols}`"))) }
    }

    fn expected(&self, what: &str) -> Fault {
        let token = self.peek();
        let found = match token.kind {
            Kind::End => "the end".to_owned(),
            _ if token.is(";") => "the end of the statement".to_owned(),
            _ => format!("`{:.20}`", token.text),
        };
        Fault::new(token.span, format!("expected {what}, found {found}"))
    }

    fn name(&mut self, what: &str) -> Parsed<Token> {
        if self.peek().kind == Kind::Name { Ok(self.advance()) } else { Err(self.expected(what)) }
    }

    /// From `start` to the end of the last token read.
    fn since(&self, start: Span) -> Span {
        let last = self.tokens.get(self.at.saturating_sub(1));
        Span { start: start.start, end: last.map_or(start.end, |token| token.span.end) }
    }

    fn expr_since(&self, start: Span, kind: ExprKind) -> Tree {
        Tree::Expr(Expr { kind, span: self.since(start) })
    }

    fn condition_since(&self, start: Span, condition: Condition) -> Tree {
        Tree::Condition(Box::new(condition), self.since(start))
    }

    fn nested(&mut self, read: fn(&mut Self) -> Parsed<Tree>) -> Parsed<Tree> {
        if self.nesting >= MAX_NESTING {
            let message = format!("this is nested more than {MAX_NESTING} deep; give its parts names");
            return Err(Fault::new(self.peek().span, message));
        }
        self.nesting += 1;
        let tree = read(self);
        self.nesting -= 1;
        tree
    }

    /// Counts new parts of the current statement.
    fn grow(&mut self, operands: usize) -> Parsed<()> {
        self.operands = self.operands.saturating_add(operands);
        if self.operands > MAX_NODES {
            let message = format!("this statement has more than {MAX_NODES} parts; give some of them names");
            return Err(Fault::new(self.peek().span, message));
        }
        Ok(())
    }

    /// A name that the text does not use.
    fn invent_name(&mut self, stem: &str) -> String {
        loop {
            self.invented_names += 1;
            let name = format!("{stem}{}", self.invented_names);
            if !self.names.contains_key(&name) && self.tokens.iter().all(|token| token.text != name) {
                return name;
            }
        }
    }

    fn integer(&mut self) -> Parsed<IBig> {
        integer_value(&self.expr()?)
    }

    fn small_integer(&mut self) -> Parsed<i64> {
        let expr = self.expr()?;
        small(&integer_value(&expr)?, expr.span)
    }
}

fn constant_value(expr: &Expr) -> Parsed<Quadratic> {
    if let Some(name) = expr.variables().into_iter().chain(expr.sequences()).next() {
        return Err(Fault::new(expr.span, format!("a constant is needed here, but `{name}` is not defined as one")));
    }
    match expr.try_constant() {
        Some(value) => value.map_err(|error| Fault::new(expr.span, error.to_string())),
        None => Err(Fault::new(expr.span, "a constant is needed here, without sums, searches or limits")),
    }
}

fn integer_value(expr: &Expr) -> Parsed<IBig> {
    constant_value(expr)?.to_integer().ok_or_else(|| Fault::new(expr.span, "an integer is needed here"))
}

/// Offsets, letters and the like. The bound leaves room to add and multiply them.
fn small(value: &IBig, span: Span) -> Parsed<i64> {
    i32::try_from(value).map(i64::from).map_err(|_| Fault::new(span, "this number must lie between -2^31 and 2^31"))
}

impl Definitions {
    /// Reads statements that are separated by `;`, `,` or line breaks. There may be none.
    pub fn parse(text: &str) -> Result<Self, NotationError> {
        Parser::run("definition", text, &Self::default(), Parser::definitions)
    }
}

impl Claim {
    pub fn parse(text: &str, definitions: &Definitions) -> Result<Self, NotationError> {
        Parser::run("claim", text, definitions, Parser::claim)
    }
}

impl Expr {
    /// Any name that is not defined, and has no argument, is a variable.
    pub fn parse(text: &str, definitions: &Definitions) -> Result<Self, NotationError> {
        Parser::run("expression", text, definitions, |parser| parser.open_tree()?.expr())
    }
}

/// Reads a constant expression with an integer value, such as `10^100` or `F(90) - 1`.
pub fn parse_integer(text: &str) -> Result<IBig, NotationError> {
    Parser::run("number", text, &Definitions::default(), Parser::integer)
}

#[cfg(test)]
mod tests;
