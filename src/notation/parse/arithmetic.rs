//! Sums, products, powers and their operands.

use dashu::integer::IBig;
use dashu::rational::RBig;

use super::lexer::Kind;
use super::{Fault, Meaning, Parsed, Parser, Tree};
use crate::notation::{Expr, ExprKind, Function, Operator};

impl Parser {
    pub(super) fn expr(&mut self) -> Parsed<Expr> {
        self.sum()?.expr()
    }

    pub(super) fn sum(&mut self) -> Parsed<Tree> {
        let mut tree = self.product()?;
        while self.sees("+") || self.sees("-") {
            let operator = if self.advance().is("+") { Operator::Add } else { Operator::Subtract };
            tree = Tree::Expr(Expr::binary(operator, tree.expr()?, self.product()?.expr()?));
        }
        Ok(tree)
    }

    pub(super) fn product(&mut self) -> Parsed<Tree> {
        let mut tree = self.signed()?;
        let mut divided = false;
        loop {
            let written = [("*", Operator::Multiply), ("/", Operator::Divide), ("mod", Operator::Modulo)];
            let operator = match written.into_iter().find(|(symbol, _)| self.eat(symbol)) {
                Some((_, operator)) => operator,
                None if !self.sees_juxtaposed_factor() => return Ok(tree),
                None if divided || ends_in_bare_exponent(&tree) => {
                    return Err(Fault::new(
                        self.peek().span,
                        "this product can be read in two ways; add `*` or brackets",
                    ));
                }
                None => Operator::Multiply,
            };
            divided = operator != Operator::Multiply;
            tree = Tree::Expr(quotient_or_logarithm(operator, tree.expr()?, self.signed()?.expr()?));
        }
    }

    /// `2n`, `2(n+1)`, `(n+1)phi`, `n sqrt(2)`; but two plain words side by side are no product.
    fn sees_juxtaposed_factor(&self) -> bool {
        let next = self.peek();
        let after_name = self.tokens.get(self.at.wrapping_sub(1)).is_some_and(|last| last.kind == Kind::Name);
        let is_known = next.text == "phi" || next.text == "sqrt" || self.names.contains_key(&next.text);
        (next.is("(") && !self.sees("( mod"))
            || (next.kind == Kind::Name && (!after_name || is_known || self.ahead(1).is("(")))
    }

    fn signed(&mut self) -> Parsed<Tree> {
        self.grow(1)?;
        let start = self.peek().span;
        if self.eat("+") {
            return self.nested(Self::signed)?.expr().map(Tree::Expr);
        }
        if self.eat("-") {
            let kind = match self.nested(Self::signed)?.expr()? {
                Expr { kind: ExprKind::Integer(value), .. } => ExprKind::Integer(-value),
                other => ExprKind::Negate(Box::new(other)),
            };
            return Ok(self.expr_since(start, kind));
        }
        let base = self.nested(Self::operand)?;
        if !self.eat("^") {
            return Ok(base);
        }
        let (base, exponent) = (base.expr()?, self.nested(Self::signed)?.expr()?);
        Ok(self.expr_since(start, ExprKind::Binary(Operator::Power, base.into(), exponent.into())))
    }

    pub(super) fn operand(&mut self) -> Parsed<Tree> {
        let start = self.peek().span;
        match self.peek().kind {
            Kind::Integer | Kind::Decimal => return self.number(),
            Kind::Name => return self.named_operand(),
            Kind::Symbol | Kind::End => {}
        }
        if self.eat("(") {
            let mut inner = self.qualified_tree()?;
            self.expect(")")?;
            let (Tree::Expr(Expr { span, .. }) | Tree::Condition(_, span)) = &mut inner;
            *span = self.since(start);
            Ok(inner)
        } else if self.eat("[") {
            let test = self.qualified_tree()?.condition()?;
            self.expect("]")?;
            Ok(self.expr_since(start, Expr::indicator(test).kind))
        } else if self.eat("|") {
            let inner = self.expr()?;
            self.expect("|")?;
            Ok(self.expr_since(start, ExprKind::Call(Function::Abs, vec![inner])))
        } else if self.eat("mod (") {
            let left = self.expr()?;
            self.expect(",")?;
            let right = self.expr()?;
            self.expect(")")?;
            Ok(self.expr_since(start, ExprKind::Binary(Operator::Modulo, left.into(), right.into())))
        } else {
            self.keyword_operand()
        }
    }

    fn number(&mut self) -> Parsed<Tree> {
        let token = self.advance();
        let digits = token.text.replace('.', "").parse::<IBig>();
        let digits = digits.map_err(|_| Fault::new(token.span, "this is not a number"))?;
        let kind = match token.text.split_once('.') {
            None => ExprKind::Integer(digits),
            Some((_, places)) => {
                let value = RBig::from_parts_signed(digits, IBig::from(10).pow(places.len()));
                ExprKind::Constant(token.text.clone(), value.into())
            }
        };
        Ok(self.expr_since(token.span, kind))
    }

    fn named_operand(&mut self) -> Parsed<Tree> {
        if self.peek().text == "the" && self.ahead(1).is("least") {
            self.advance();
            return self.keyword_operand();
        }
        let token = self.advance();
        let name = token.text.clone();
        if self.scope.contains(&name) {
            return Ok(self.expr_since(token.span, ExprKind::Variable(name)));
        }
        if let Some(value) = self.constant(&token)? {
            return Ok(self.expr_since(token.span, ExprKind::Constant(name, value)));
        }
        let is_defined = matches!(self.names.get(&name), Some(Meaning::Sequence));
        if !is_defined && let Some(kind) = self.built_in(&token)? {
            return Ok(self.expr_since(token.span, kind));
        }
        if (is_defined || name != "n") && self.eat("(") {
            let index = self.qualified_tree()?.expr()?;
            if self.sees(",") {
                let message = format!("`{name}` is not a function of the notation, and a sequence takes one index");
                return Err(Fault::new(token.span, message));
            }
            self.expect(")")?;
            return Ok(self.expr_since(token.span, ExprKind::Term(self.sequence_name(&name), index.into())));
        }
        if is_defined || a_number(&name).is_some() {
            return Err(Fault::new(token.span, format!("`{name}` is a sequence; write `{name}(n)` for its term")));
        }
        Ok(self.expr_since(token.span, ExprKind::Variable(name)))
    }

    pub(super) fn sequence_name(&self, written: &str) -> String {
        a_number(written).filter(|_| !self.names.contains_key(written)).unwrap_or_else(|| written.to_owned())
    }
}

/// `a000201` and `A201` are `A000201`; `a1` is just a name.
fn a_number(name: &str) -> Option<String> {
    let digits = name.strip_prefix('A').or(name.strip_prefix('a').filter(|digits| digits.len() >= 6))?;
    (!digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())).then(|| format!("A{digits:0>6}"))
}

/// `2^2n` could mean `2^(2*n)`.
fn ends_in_bare_exponent(tree: &Tree) -> bool {
    let Tree::Expr(whole) = tree else { return false };
    let mut last = whole;
    while let ExprKind::Negate(inner) | ExprKind::Binary(Operator::Multiply, _, inner) = &last.kind {
        last = inner;
    }
    matches!(&last.kind, ExprKind::Binary(Operator::Power, _, exponent)
        if matches!(exponent.kind, ExprKind::Integer(_)) && exponent.span.end == whole.span.end)
}

/// A natural logarithm is a `Log` of one argument until it is divided by another.
fn quotient_or_logarithm(operator: Operator, left: Expr, right: Expr) -> Expr {
    let natural = |expr: &Expr| match &expr.kind {
        ExprKind::Call(Function::Log, arguments) if arguments.len() == 1 => Some(arguments[0].clone()),
        _ => None,
    };
    let span = left.span;
    let logarithm = |number, base| Expr { kind: ExprKind::Call(Function::Log, vec![number, base]), span };
    if let (Operator::Divide, Some(base)) = (operator, natural(&right)) {
        if let Some(number) = natural(&left) {
            return logarithm(number, base);
        }
        if let ExprKind::Binary(Operator::Multiply, factor, last) = &left.kind
            && let Some(number) = natural(last)
        {
            return Expr::binary(Operator::Multiply, factor.as_ref().clone(), logarithm(number, base));
        }
    }
    Expr::binary(operator, left, right)
}
