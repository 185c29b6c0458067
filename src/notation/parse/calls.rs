//! The functions that are built in. A definition of the same name hides one.

use dashu::integer::IBig;

use super::lexer::{Kind, Token};
use super::{Fault, Parsed, Parser, Tree};
use crate::notation::{Condition, Expr, ExprKind, Function, Node, Operator, Quadratic, Span};
use crate::numeration::System;

/// Spellings in lower case, with the number of arguments.
const FUNCTIONS: [(&str, Function, usize); 14] = [
    ("floor", Function::Floor, 1),
    ("ceil", Function::Ceil, 1),
    ("ceiling", Function::Ceil, 1),
    ("round", Function::Round, 1),
    ("frac", Function::Frac, 1),
    ("abs", Function::Abs, 1),
    ("sign", Function::Sign, 1),
    ("sgn", Function::Sign, 1),
    ("sqrt", Function::Sqrt, 1),
    ("min", Function::Min, 2),
    ("max", Function::Max, 2),
    ("gcd", Function::Gcd, 2),
    ("binomial", Function::Binomial, 2),
    ("digit", Function::Digit, 3),
];

impl Parser {
    /// Reads what follows the name, if that is built in.
    pub(super) fn built_in(&mut self, name: &Token) -> Parsed<Option<ExprKind>> {
        if let Some(function) = self.numbers_named(&name.text).filter(|_| self.sees("(")) {
            return self.call(name, function, 1).map(Some);
        }
        let spelling = name.text.to_ascii_lowercase();
        Ok(Some(match spelling.as_str() {
            "phi" => ExprKind::Constant("phi".to_owned(), Quadratic::phi()),
            "pi" => return Err(Fault::new(name.span, "pi lies in no quadratic field, and cannot be used")),
            "sqrt" if self.peek().kind == Kind::Integer => {
                ExprKind::Call(Function::Sqrt, vec![self.operand()?.expr()?])
            }
            "log_" => self.logarithm_to_base()?,
            "sum_" if self.eat("{") => self.subscripted_sum()?,
            _ if !self.sees("(") => return Ok(None),
            "log" | "ln" | "log2" | "log10" => {
                let mut arguments = self.arguments()?;
                arguments
                    .extend(spelling.strip_prefix("log").and_then(|base| base.parse::<u8>().ok()).map(Expr::integer));
                if arguments.len() > 2 {
                    return Err(Fault::new(name.span, "write a logarithm as `log_2(n)` or `log(n, 2)`"));
                }
                ExprKind::Call(Function::Log, arguments)
            }
            "sum" => self.bracketed(Self::sum_arguments)?,
            "count" => self.bracketed(Self::count_arguments)?,
            "digit_sum" => self.bracketed(Self::digit_sum_arguments)?,
            "frequency" => self.bracketed(|parser| {
                let test = parser.tree()?.condition()?;
                let variable = parser.limit_variable(test.variables())?;
                Ok(ExprKind::Frequency(test.into(), variable))
            })?,
            "growth" => self.bracketed(|parser| {
                let body = parser.expr()?;
                let variable = parser.limit_variable(body.variables())?;
                Ok(ExprKind::Growth(body.into(), variable))
            })?,
            "largest_root" => self.bracketed(|parser| {
                let body = parser.expr()?;
                parser.limit_variable(body.variables())?;
                Ok(ExprKind::LargestRoot(integer_polynomial(&body)?))
            })?,
            _ => match FUNCTIONS.iter().find(|(known, ..)| *known == spelling) {
                Some(&(_, function, arity)) => self.call(name, function, arity)?,
                None => return Ok(None),
            },
        }))
    }

    /// The Fibonacci or Lucas numbers, if the name means them.
    pub(super) fn numbers_named(&self, name: &str) -> Option<Function> {
        match self.sequence_name(name).as_str() {
            _ if self.names.contains_key(name) => None,
            "F" | "Fibonacci" | "fibonacci" | "fib" | "A000045" => Some(Function::Fibonacci),
            "L" | "Lucas" | "lucas" | "A000032" => Some(Function::Lucas),
            _ => None,
        }
    }

    pub(super) fn bracketed<T>(&mut self, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.expect("(")?;
        let inner = read(self)?;
        self.expect(")")?;
        Ok(inner)
    }

    fn arguments(&mut self) -> Parsed<Vec<Expr>> {
        self.bracketed(|parser| {
            let mut arguments = vec![parser.tree()?.expr()?];
            while parser.eat(",") {
                arguments.push(parser.tree()?.expr()?);
            }
            Ok(arguments)
        })
    }

    fn call(&mut self, name: &Token, function: Function, arity: usize) -> Parsed<ExprKind> {
        let mut arguments = self.arguments()?;
        while arguments.len() > 2 && matches!(function, Function::Min | Function::Max | Function::Gcd) {
            let pair = arguments.split_off(arguments.len() - 2);
            arguments.push(Expr { kind: ExprKind::Call(function, pair), span: name.span });
        }
        if arguments.len() != arity {
            let wanted = ["one argument", "two arguments", "three arguments"][arity - 1];
            return Err(Fault::new(name.span, format!("`{}` takes {wanted}", name.text)));
        }
        Ok(ExprKind::Call(function, arguments))
    }

    /// After `log_`: `2(n)`, `phi(n)` or `{1+sqrt(2)}(n)`.
    fn logarithm_to_base(&mut self) -> Parsed<ExprKind> {
        let base = if self.eat("{") {
            let base = self.expr()?;
            self.expect("}")?;
            base
        } else {
            self.nested(Self::operand)?.expr()?
        };
        Ok(ExprKind::Call(Function::Log, vec![self.bracketed(Self::expr)?, base]))
    }

    fn digit_sum_arguments(&mut self) -> Parsed<ExprKind> {
        let number = self.expr()?;
        self.expect(",")?;
        let Token { text, span, .. } = self.advance();
        let name = if text.starts_with("msd_") || text.starts_with("lsd_") { text } else { format!("msd_{text}") };
        System::named(&name).map_err(|error| Fault::new(span, error.to_string()))?;
        Ok(ExprKind::DigitSum(number.into(), name))
    }

    /// The last argument of `frequency` and its kin, which may be left out when there is only one variable.
    fn limit_variable(&mut self, used: Vec<String>) -> Parsed<String> {
        match &used[..] {
            _ if self.eat(",") => Ok(self.name("a variable")?.text),
            [only] => Ok(only.clone()),
            _ => Err(self.expected("`,` and the variable")),
        }
    }

    /// `if c then x else y`, `if c then d`, or `if(c, x, y)`; the `if` has been read.
    pub(super) fn conditional(&mut self, start: Span) -> Parsed<Tree> {
        if self.sees("(") && self.bracket_holds(",") {
            let kind = self.bracketed(|parser| {
                let test = parser.tree()?.condition()?;
                let mut branch = || parser.expect(",").and_then(|()| parser.tree()?.expr());
                Ok(ExprKind::If(test.into(), branch()?.into(), branch()?.into()))
            })?;
            return Ok(self.expr_since(start, kind));
        }
        let test = self.tree()?.condition()?;
        self.eat(",");
        self.expect("then")?;
        let yes = self.tree()?;
        let has_else = self.eat("else") || self.eat(", else") || self.eat(", otherwise");
        match yes {
            Tree::Expr(yes) if has_else => {
                let no = self.expr()?;
                Ok(self.expr_since(start, ExprKind::If(test.into(), yes.into(), no.into())))
            }
            Tree::Expr(_) => Err(self.expected("`else`")),
            Tree::Condition(yes, _) => {
                self.grow(if has_else { Node::Condition(&test).descendants().count() } else { 0 })?;
                let mut cases = vec![Condition::Implies(test.clone().into(), yes)];
                if has_else {
                    cases.push(Condition::Implies(test.negated().into(), self.tree()?.condition()?.into()));
                }
                Ok(self.condition_since(start, Condition::all(cases)))
            }
        }
    }

    /// Whether the bracket that opens here holds the symbol, outside any inner bracket.
    pub(super) fn bracket_holds(&self, symbol: &str) -> bool {
        let mut depth = 0;
        let inside = self.tokens.iter().skip(self.at).map_while(|token| {
            depth += token.nesting();
            (depth > 0).then_some((token, depth))
        });
        inside.filter(|&(_, depth)| depth == 1).any(|(token, _)| token.is(symbol))
    }
}

/// The coefficients of a polynomial in one variable, the constant first.
pub(super) fn integer_polynomial(expr: &Expr) -> Parsed<Vec<IBig>> {
    let variable = expr.variables().pop().unwrap_or_default();
    let coefficients = expr.polynomial(&variable).and_then(|all| all.iter().map(Quadratic::to_integer).collect());
    let coefficients: Option<Vec<IBig>> = coefficients;
    coefficients
        .filter(|all| !all.is_empty())
        .ok_or_else(|| Fault::new(expr.span, "a polynomial with integer coefficients is needed here, as `x^2 - x - 1`"))
}

/// `x mod m = remainder`
pub(super) fn has_remainder(x: Expr, m: Expr, remainder: u8) -> Condition {
    Condition::equal(Expr::binary(Operator::Modulo, x, m), Expr::integer(remainder))
}
