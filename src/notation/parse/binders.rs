//! Whatever binds a variable: quantifiers, `least`, sums and counts. A body reaches as far right as it can.

use super::lexer::Kind;
use super::{Fault, Parsed, Parser, Tree};
use crate::notation::{Bound, Condition, Expr, ExprKind, Node, Range, Span};
use crate::numeration::Comparison;

type Quantifier = fn(Box<Range>, Box<Condition>) -> Condition;

impl Parser {
    /// An operand that begins with a keyword.
    pub(super) fn keyword_operand(&mut self) -> Parsed<Tree> {
        let start = self.peek().span;
        if self.eat("if") {
            self.conditional(start)
        } else if self.eat("least") {
            let range = self.range()?;
            let test = self.body(std::slice::from_ref(&range))?;
            Ok(self.expr_since(start, ExprKind::Least(range.into(), test.into())))
        } else if self.eat("# {") {
            let count = self.count_arguments()?;
            self.expect("}")?;
            Ok(self.expr_since(start, count))
        } else if ["exists", "there exists", "there is", "for some"].iter().any(|words| self.eat(words)) {
            self.quantified(start, Condition::Exists)
        } else if ["forall", "for all", "for every", "for"].iter().any(|words| self.eat(words)) {
            self.quantified(start, Condition::ForAll)
        } else {
            Err(self.expected("a number, a name or `(`"))
        }
    }

    fn quantified(&mut self, start: Span, quantifier: Quantifier) -> Parsed<Tree> {
        let ranges = self.ranges()?;
        let body = self.body(&ranges)?;
        let whole = ranges.into_iter().rev().fold(body, |body, range| quantifier(range.into(), body.into()));
        Ok(self.condition_since(start, whole))
    }

    /// `i < n, j < i`, or `i, j >= 1`, where both share the bounds.
    fn ranges(&mut self) -> Parsed<Vec<Range>> {
        let (mut ranges, mut bare): (Vec<Range>, usize) = (Vec::new(), 0);
        let outer = self.scope.len();
        loop {
            let first_token = self.at;
            let range = self.range()?;
            self.scope.push(range.variable.clone());
            if self.at > first_token + 1 {
                let bounds = range.condition();
                for earlier in ranges.iter_mut().skip(bare).filter(|it| !bounds.variables().contains(&it.variable)) {
                    self.grow(Node::Condition(&bounds).descendants().count())?;
                    (earlier.low, earlier.high) = (range.low.clone(), range.high.clone());
                }
                bare = ranges.len() + 1;
            }
            ranges.push(range);
            if !(self.sees(",") && self.ranges_go_on()) {
                self.scope.truncate(outer);
                return Ok(ranges);
            }
            self.advance();
        }
    }

    /// A comma may also open the body. It does not if a `:` or `such that` follows before any other keyword.
    fn ranges_go_on(&self) -> bool {
        let mut depth = 0;
        let stop = self.tokens.iter().skip(self.at).find(|token| {
            depth += token.nesting();
            let is_keyword = token.kind == Kind::Symbol && token.text.starts_with(char::is_alphabetic);
            depth < 0 || (depth == 0 && (token.is(":") || token.is(";") || (is_keyword && !token.is("mod"))))
        });
        stop.is_some_and(|token| token.is(":") || token.is("such") || token.is("with"))
    }

    fn body(&mut self, ranges: &[Range]) -> Parsed<Condition> {
        if !["such that", ":", "with", ",", "|"].iter().any(|words| self.eat(words)) {
            return Err(self.expected("`:` or `such that`"));
        }
        let outer = self.scope.len();
        self.scope.extend(ranges.iter().map(|range| range.variable.clone()));
        let mut body = self.tree()?.condition()?;
        while let Some(quantifier) = self.trailing_quantifier(&body) {
            body = quantifier(self.range()?.into(), body.into());
        }
        self.scope.truncate(outer);
        Ok(body)
    }

    /// `... for all i < n` within a body. `for all n` is left to the statement.
    fn trailing_quantifier(&mut self, body: &Condition) -> Option<Quantifier> {
        let mut names = self.tokens.iter().skip(self.at).filter(|token| token.kind == Kind::Name);
        let name = &names.next()?.text;
        if name == "n" || self.scope.contains(name) || !body.variables().contains(name) {
            None
        } else if self.eat("for all") || self.eat("for every") {
            Some(Condition::ForAll)
        } else {
            self.eat("for some").then_some(Condition::Exists)
        }
    }

    /// `k`, `k >= 1`, `k < n`, `1 <= k < n` or `k = 1..n`.
    pub(super) fn range(&mut self) -> Parsed<Range> {
        self.grow(1)?;
        let start = self.peek().span;
        let malformed = || Fault::new(start, "expected a new variable and its range, as `k >= 1` or `1 <= k < n`");
        let new_variable = |parser: &Self, expr: &Expr| match &expr.kind {
            ExprKind::Variable(name) if !parser.scope.contains(name) => Some(Range::from(name, Expr::integer(0))),
            _ => None,
        };
        let first = self.expr()?;
        if self.eat("=") || self.eat("in") {
            let range = new_variable(self, &first).ok_or_else(malformed)?;
            let low = Bound::inclusive(self.expr()?);
            self.expect("..")?;
            return Ok(Range { low, high: Some(Bound::inclusive(self.expr()?)), ..range });
        }
        let Some(comparison) = self.comparison() else { return new_variable(self, &first).ok_or_else(malformed) };
        let second = self.expr()?;
        let last = self.comparison();
        let limit = |range: &mut Range, how, value, variable_is_left| {
            let bound = Bound { value, strict: matches!(how, Comparison::Less | Comparison::Greater) };
            match how {
                Comparison::Equal | Comparison::NotEqual => return Err(malformed()),
                _ if rises(how) == variable_is_left => range.high = Some(bound),
                _ => range.low = bound,
            }
            Ok(())
        };
        if let (None, Some(mut range)) = (last, new_variable(self, &first)) {
            return limit(&mut range, comparison, second, true).map(|()| range);
        }
        let mut range = new_variable(self, &second).ok_or_else(malformed)?;
        limit(&mut range, comparison, first, false)?;
        match last {
            Some(last) if rises(last) != rises(comparison) => Err(malformed()),
            Some(last) => limit(&mut range, last, self.expr()?, true).map(|()| range),
            None => Ok(range),
        }
    }

    pub(super) fn count_arguments(&mut self) -> Parsed<ExprKind> {
        let range = self.range()?;
        let test = self.body(std::slice::from_ref(&range))?;
        Ok(ExprKind::Count(range.into(), test.into()))
    }

    /// `body, k = 1..n` or `k = 1..n, body`.
    pub(super) fn sum_arguments(&mut self) -> Parsed<ExprKind> {
        if self.ahead(1).is("=") {
            let range = self.finite_range()?;
            self.expect(",")?;
            return Ok(ExprKind::Sum(range.into(), self.expr()?.into()));
        }
        let body = self.expr()?;
        self.expect(",")?;
        Ok(ExprKind::Sum(self.finite_range()?.into(), body.into()))
    }

    /// After `Sum_{`. The body is a product.
    pub(super) fn subscripted_sum(&mut self) -> Parsed<ExprKind> {
        let range = self.finite_range()?;
        self.expect("}")?;
        self.scope.push(range.variable.clone());
        let body = self.product()?.expr()?;
        self.scope.pop();
        Ok(ExprKind::Sum(range.into(), body.into()))
    }

    fn finite_range(&mut self) -> Parsed<Range> {
        let start = self.peek().span;
        let range = self.range()?;
        range.high.is_some().then_some(range).ok_or_else(|| Fault::new(start, "a sum needs an end, as in `k = 1..n`"))
    }
}

fn rises(comparison: Comparison) -> bool {
    matches!(comparison, Comparison::Less | Comparison::AtMost)
}
