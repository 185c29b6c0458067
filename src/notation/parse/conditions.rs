//! Comparisons and connectives. From loose to tight: `iff`, `implies`, `or`, `and`, `not`.

use super::calls::has_remainder;
use super::{Parsed, Parser, Tree};
use crate::notation::{Bound, Condition, Expr, Node, Operator, Range};
use crate::numeration::Comparison;

pub const COMPARISONS: [(&str, Comparison); 6] = [
    ("=", Comparison::Equal),
    ("!=", Comparison::NotEqual),
    ("<", Comparison::Less),
    ("<=", Comparison::AtMost),
    (">", Comparison::Greater),
    (">=", Comparison::AtLeast),
];

impl Parser {
    /// An expression or a condition.
    pub(super) fn tree(&mut self) -> Parsed<Tree> {
        let start = self.peek().span;
        let left = self.implication()?;
        let spelled_out = self.sees("if and") && self.ahead(2).text == "only" && self.ahead(3).is("if");
        if spelled_out {
            self.at += 4;
        } else if !self.eat("iff") {
            return Ok(left);
        }
        let both = Condition::Iff(left.condition()?.into(), self.implication()?.condition()?.into());
        Ok(self.condition_since(start, both))
    }

    fn implication(&mut self) -> Parsed<Tree> {
        let start = self.peek().span;
        let left = self.joined("or", |parser| parser.joined("and", Self::negation, Condition::And), Condition::Or)?;
        if !self.eat("implies") {
            return Ok(left);
        }
        let whole = Condition::Implies(left.condition()?.into(), self.nested(Self::implication)?.condition()?.into());
        Ok(self.condition_since(start, whole))
    }

    fn joined(
        &mut self,
        word: &str,
        part: fn(&mut Self) -> Parsed<Tree>,
        join: fn(Vec<Condition>) -> Condition,
    ) -> Parsed<Tree> {
        let start = self.peek().span;
        let first = part(self)?;
        if !self.sees(word) {
            return Ok(first);
        }
        let mut parts = vec![first.condition()?];
        while self.eat(word) {
            parts.push(part(self)?.condition()?);
        }
        Ok(self.condition_since(start, join(parts)))
    }

    fn negation(&mut self) -> Parsed<Tree> {
        let start = self.peek().span;
        if self.eat("not") {
            let inner = self.nested(Self::negation)?.condition()?;
            return Ok(self.condition_since(start, Condition::Not(inner.into())));
        }
        match self.sum()? {
            Tree::Expr(left) => self.relation(left),
            condition => Ok(condition),
        }
    }

    pub(super) fn comparison(&mut self) -> Option<Comparison> {
        COMPARISONS.into_iter().find(|(symbol, _)| self.eat(symbol)).map(|(_, comparison)| comparison)
    }

    /// What is said of `left`, or else `left` itself.
    fn relation(&mut self, left: Expr) -> Parsed<Tree> {
        let start = left.span;
        let has_verb = self.eat("is");
        let denied = self.eat("not");
        let said = if self.sees("odd") || self.sees("even") {
            has_remainder(left, Expr::integer(2), u8::from(self.advance().is("odd")))
        } else if self.eat("in") {
            self.membership(left)?
        } else if has_verb || denied {
            return Err(self.expected("`in`, `odd` or `even`"));
        } else if self.eat("divides") {
            has_remainder(self.expr()?, left, 0)
        } else if let Some(comparison) = self.comparison() {
            self.chain(left, comparison)?
        } else {
            return Ok(Tree::Expr(left));
        };
        Ok(self.condition_since(start, if denied { Condition::Not(said.into()) } else { said }))
    }

    fn chain(&mut self, mut left: Expr, mut comparison: Comparison) -> Parsed<Condition> {
        let mut links = Vec::new();
        loop {
            let right = self.expr()?;
            if links.is_empty() && comparison == Comparison::Equal && self.eat("..") {
                return self.between(right, left);
            }
            if links.is_empty() && matches!(comparison, Comparison::Equal | Comparison::NotEqual) && self.eat("( mod") {
                let congruent = has_remainder(Expr::binary(Operator::Subtract, left, right), self.expr()?, 0);
                self.expect(")")?;
                return Ok(if comparison == Comparison::Equal { congruent } else { congruent.negated() });
            }
            let Some(next) = self.comparison() else {
                links.push(Condition::Compare(left, comparison, right));
                return Ok(Condition::all(links));
            };
            links.push(Condition::Compare(left, comparison, self.copy(&right)?));
            (left, comparison) = (right, next);
        }
    }

    /// A copy counts towards the statement's size, or nested copies would grow without bound.
    pub(super) fn copy(&mut self, expr: &Expr) -> Parsed<Expr> {
        self.grow(Node::Expr(expr).descendants().count())?;
        Ok(expr.clone())
    }

    /// `value = low..high`, after the dots.
    fn between(&mut self, low: Expr, value: Expr) -> Parsed<Condition> {
        let above = Condition::Compare(low, Comparison::AtMost, self.copy(&value)?);
        Ok(Condition::And(vec![above, Condition::Compare(value, Comparison::AtMost, self.expr()?)]))
    }

    /// After `in`: `{1, 2}`, `a`, or `a(1..n-1)`.
    fn membership(&mut self, value: Expr) -> Parsed<Condition> {
        if self.eat("{") {
            let mut cases = Vec::new();
            while cases.is_empty() || self.eat(",") {
                cases.push(Condition::equal(self.copy(&value)?, self.expr()?));
            }
            self.expect("}")?;
            return Ok(if cases.len() == 1 { cases.remove(0) } else { Condition::Or(cases) });
        }
        let written = self.name("a sequence, or a set such as `{1, 2}`")?.text;
        let sequence = self.sequence_name(&written);
        let (low, high) = if self.sees("(") && self.bracket_holds("..") {
            self.bracketed(|parser| {
                let low = parser.expr()?;
                parser.expect("..")?;
                Ok((low, Some(Bound::inclusive(parser.expr()?))))
            })?
        } else if let Some((index, group)) = &self.recurrence
            && let Some((_, offset)) = group.iter().find(|(name, _)| *name == sequence)
        {
            (Expr::integer(*offset), Some(Bound { value: index.clone(), strict: true }))
        } else if self.numbers_named(&sequence).is_some() {
            (Expr::integer(0), None)
        } else {
            return Ok(Condition::Member(value, sequence));
        };
        let variable = self.invent_name("i");
        let term = match self.numbers_named(&sequence) {
            Some(function) => Expr::call(function, Expr::variable(&variable)),
            None => Expr::term(&sequence, Expr::variable(&variable)),
        };
        let range = Range { high, ..Range::from(&variable, low) };
        Ok(Condition::Exists(range.into(), Condition::equal(term, value).into()))
    }
}
