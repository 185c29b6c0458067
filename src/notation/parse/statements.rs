//! Definitions, statement by statement: constants, given values and rules. Their order matters only among rules.

use super::clauses::Domain;
use super::lexer::{Kind, Token};
use super::scopes::check_scopes;
use super::{Fault, Meaning, Parsed, Parser, Tree, constant_value, integer_value, small};
use crate::notation::{Condition, Definition, Definitions, Expr, ExprKind, Form, Node, Quadratic, Rule, Rules};

const MAX_DEFINITIONS: usize = 100;
const MAX_RULES: usize = 1000;

/// Marks an offset, or a rule's bound, that the text has not given.
const UNSET: i64 = i64::MAX;

impl Parser {
    pub(super) fn definitions(&mut self) -> Parsed<Definitions> {
        self.collect_names()?;
        // What `x in a` means depends on whether `a` is still being defined there, which a first reading shows.
        let draft = self.statements(&Definitions::default())?;
        for definition in draft.sequences.iter().filter(|it| !matches!(it.form, Form::Rules(_))) {
            if draft.dependencies(&definition.name).contains(&definition.name) {
                let message = format!("`{}` is defined through itself; write it as a recurrence", definition.name);
                return Err(Fault::new(definition.span, message));
            }
        }
        (self.at, self.invented_names) = (0, 0);
        self.statements(&draft)
    }

    /// Notes which names are defined, since a name may be used before its statement.
    fn collect_names(&mut self) -> Parsed<()> {
        let (mut depth, mut at_start) = (0, true);
        let mut aliases = Vec::new();
        for at in 0..self.tokens.len() {
            self.at = at;
            let token = self.peek().clone();
            if at_start && token.kind == Kind::Name {
                let ends = self.ahead(3).kind == Kind::End || [";", ",", "."].iter().any(|end| self.ahead(3).is(end));
                self.at += 2;
                let is_form = self.sees_form();
                self.at = at;
                if self.ahead(1).is("(") || (self.ahead(1).is("=") && is_form) {
                    self.names.entry(token.text.clone()).or_insert(Meaning::Sequence);
                } else if self.ahead(1).is("=") && !self.names.contains_key(&token.text) {
                    self.names.insert(token.text.clone(), Meaning::Unread(at + 2));
                    if ends && self.ahead(2).kind == Kind::Name && !self.ahead(2).text.eq_ignore_ascii_case("phi") {
                        aliases.push((token.text.clone(), self.ahead(2).text.clone()));
                    }
                }
            }
            if self.names.len() > MAX_DEFINITIONS {
                return Err(Fault::new(token.span, format!("more than {MAX_DEFINITIONS} names are defined")));
            }
            depth += token.nesting();
            at_start = depth == 0 && (token.is(";") || token.is(".") || (token.is(",") && self.statement_follows(1)));
        }
        // `a = b` makes a sequence unless it leads to a constant.
        for _ in 0..aliases.len() {
            for (name, source) in &aliases {
                if matches!(self.names.get(source), None | Some(Meaning::Sequence)) {
                    self.names.insert(name.clone(), Meaning::Sequence);
                }
            }
        }
        self.at = 0;
        Ok(())
    }

    /// Whether `name(...) =` comes here, or `name =` outside a `where` clause.
    fn statement_follows(&self, distance: usize) -> bool {
        if self.ahead(distance).kind != Kind::Name {
            return false;
        }
        if self.ahead(distance + 1).is("=") {
            let mut before = self.tokens[..self.at].iter().rev().take(super::MAX_NODES).take_while(|it| !it.is(";"));
            return !before.any(|token| token.is("where") || token.is("with"));
        }
        let mut depth = 0;
        let closing = (distance + 1..distance + super::MAX_NESTING).find(|&at| {
            depth += self.ahead(at).nesting();
            depth <= 0
        });
        self.ahead(distance + 1).is("(") && closing.is_some_and(|at| self.ahead(at + 1).is("="))
    }

    /// The value of the name, if it is a defined constant.
    pub(super) fn constant(&mut self, name: &Token) -> Parsed<Option<Quadratic>> {
        match self.names.get(&name.text).cloned() {
            None | Some(Meaning::Sequence) => Ok(None),
            Some(Meaning::Constant(value)) => Ok(Some(value)),
            Some(Meaning::BeingRead) => {
                Err(Fault::new(name.span, format!("`{}` is defined through itself", name.text)))
            }
            Some(Meaning::Unread(start)) => {
                self.names.insert(name.text.clone(), Meaning::BeingRead);
                let resume = (std::mem::replace(&mut self.at, start), std::mem::take(&mut self.scope), self.operands);
                let expr = self.nested(Self::sum)?.expr()?;
                (self.at, self.scope, self.operands) = resume;
                if expr.mentions("n") {
                    return Err(Fault::new(expr.span, format!("write `{}(n) = ...` to define a sequence", name.text)));
                }
                check_scopes(Node::Expr(&expr), &mut Vec::new(), expr.span)?;
                let value = constant_value(&expr)?;
                self.names.insert(name.text.clone(), Meaning::Constant(value.clone()));
                Ok(Some(value))
            }
        }
    }

    fn statements(&mut self, draft: &Definitions) -> Parsed<Definitions> {
        let mut all = Definitions::default();
        loop {
            while self.eat(";") || self.eat(".") {}
            if self.peek().kind == Kind::End {
                all.sequences.iter_mut().for_each(settle_bounds);
                return Ok(all);
            }
            self.operands = 0;
            let name = self.name("a definition such as `a(n) = ...`")?;
            if self.sees("(") {
                self.indexed_statement(&name, draft, &mut all)?;
            } else {
                self.expect("=")?;
                if all.get(&name.text).is_some() || all.constants.iter().any(|(known, _)| *known == name.text) {
                    return Err(defined_twice(&name));
                }
                if let Some(value) = self.constant(&name)? {
                    self.expr()?;
                    all.constants.push((name.text, value));
                } else {
                    let form = self.form(&name.text, &mut all)?;
                    all.sequences.push(Definition { name: name.text, form, span: self.since(name.span) });
                }
            }
            if all.sequences.len() > MAX_DEFINITIONS {
                return Err(Fault::new(name.span, format!("more than {MAX_DEFINITIONS} sequences are defined")));
            }
            if !(self.eat(",") || self.sees(";") || self.sees(".") || self.peek().kind == Kind::End) {
                return Err(self.expected("an operator, `for` or `;`"));
            }
        }
    }

    /// `a(0) = 1`, `a(1) = a(2) = 1`, `a(0..2) = 0, 1, 1` or a rule.
    fn indexed_statement(&mut self, name: &Token, draft: &Definitions, all: &mut Definitions) -> Parsed<()> {
        self.expect("(")?;
        let index = self.expr()?;
        if self.eat("..") {
            let (first, last) = (small(&integer_value(&index)?, index.span)?, self.small_integer()?);
            self.expect(") =")?;
            for at in first..=last.max(first) {
                if at > first && !self.eat(",") {
                    return Err(self.expected(&format!("`,` and the value of {}({at})", name.text)));
                }
                self.operands = 0;
                let value = self.expr()?;
                self.give(name, at, value, all)?;
            }
            return Ok(());
        }
        self.expect(") =")?;
        if let Some(variable) = index.variables().pop() {
            return self.rule(name, &index, variable, draft, all);
        }
        let mut targets = vec![(name.clone(), index)];
        let mut value = self.expr()?;
        while let ExprKind::Term(other, index) = &value.kind
            && self.eat("=")
        {
            targets.push((Token { kind: Kind::Name, text: other.clone(), span: value.span }, index.as_ref().clone()));
            value = self.expr()?;
        }
        for (name, index) in targets {
            self.give(&name, small(&integer_value(&index)?, index.span)?, value.clone(), all)?;
        }
        Ok(())
    }

    fn give(&mut self, name: &Token, index: i64, value: Expr, all: &mut Definitions) -> Parsed<()> {
        check_scopes(Node::Expr(&value), &mut Vec::new(), value.span)?;
        let rules = self.rules_of(name, all)?;
        rules.offset = rules.offset.min(index);
        if !value.sequences().is_empty() {
            // A value that rests on other terms is a rule for one index.
            let is_taken = |name: &String| Node::Expr(&value).descendants().any(|node| node.binds() == Some(name));
            let variable = (1..).map(|length| "n".repeat(length)).find(|name| !is_taken(name)).unwrap_or_default();
            let guard = Some(Condition::equal(Expr::variable(&variable), Expr::integer(index)));
            rules.rules.insert(0, Rule { guard, ..Rule::plain(&variable, index, value) });
            return Ok(());
        }
        let number = integer_value(&value)?;
        match rules.given.binary_search_by_key(&index, |(at, _)| *at) {
            Err(position) => rules.given.insert(position, (index, number)),
            Ok(position) if rules.given[position].1 == number => {}
            Ok(_) => {
                return Err(Fault::new(value.span, format!("{}({index}) has been given another value", name.text)));
            }
        }
        Ok(())
    }

    fn rule(
        &mut self,
        name: &Token,
        index: &Expr,
        variable: String,
        draft: &Definitions,
        all: &mut Definitions,
    ) -> Parsed<()> {
        let line = index
            .polynomial(&variable)
            .and_then(|line| line.iter().map(Quadratic::to_integer).collect::<Option<Vec<_>>>());
        let (shift, step) = match line.as_deref() {
            Some([shift, step]) if *step > 0.into() => (small(shift, index.span)?, small(step, index.span)?),
            _ => return Err(Fault::new(index.span, "an index on the left must look like `n`, `n + 1` or `2*n + 1`")),
        };
        let offset_of = |member: String| match &draft.get(&member)?.form {
            Form::Rules(rules) => Some((member, rules.offset)),
            _ => None,
        };
        self.scope = vec![variable.clone()];
        let asks_membership = self.tokens.iter().skip(self.at).take_while(|it| !it.is(";")).any(|it| it.is("in"));
        let group = if asks_membership { draft.recursive_group(&name.text) } else { Vec::new() };
        self.recurrence = Some((index.clone(), group.into_iter().filter_map(offset_of).collect()));
        loop {
            let body = self.sum()?;
            let (body, domain) = self.clauses(body, false)?;
            let has_cases = !domain.conditions.is_empty();
            let rule = self.checked_rule(body, domain, &variable, (step, shift))?;
            let rules = self.rules_of(name, all)?;
            let covers = |old: &Rule| (old.step, old.shift, old.from, &old.guard) == (step, shift, rule.from, &None);
            if rules.rules.iter().any(covers) {
                let message = "an earlier rule covers these terms; limit that one with `for` or `if`";
                return Err(Fault::new(name.span, message));
            }
            rules.rules.push(rule);
            // `a(n) = x if c, y otherwise` lists further cases.
            if !(has_cases && self.sees(",") && !self.statement_follows(1)) {
                (self.scope, self.recurrence) = (Vec::new(), None);
                return Ok(());
            }
            self.advance();
            self.eat("otherwise");
        }
    }

    fn checked_rule(
        &mut self,
        body: Tree,
        mut domain: Domain,
        variable: &str,
        (step, shift): (i64, i64),
    ) -> Parsed<Rule> {
        let body = body.expr()?;
        let from = domain.take_lower_bound(variable).map_or(Ok(UNSET), |from| small(&from, body.span))?;
        let guard = domain.guard();
        for node in guard.iter().map(Node::Condition).chain([Node::Expr(&body)]) {
            check_scopes(node, &mut self.scope, body.span)?;
        }
        Ok(Rule { variable: variable.to_owned(), step, shift, from, guard, body })
    }

    fn rules_of<'a>(&self, name: &Token, all: &'a mut Definitions) -> Parsed<&'a mut Rules> {
        if !matches!(self.names.get(&name.text), Some(Meaning::Sequence)) {
            return Err(Fault::new(name.span, format!("`{}` needs a statement of its own, as a sequence", name.text)));
        }
        let position = all.sequences.iter().position(|it| it.name == name.text).unwrap_or_else(|| {
            let form = Form::Rules(Rules { offset: UNSET, given: Vec::new(), rules: Vec::new() });
            all.sequences.push(Definition { name: name.text.clone(), form, span: name.span });
            all.sequences.len() - 1
        });
        match &mut all.sequences[position].form {
            Form::Rules(rules) if rules.rules.len() < MAX_RULES => Ok(rules),
            Form::Rules(_) => Err(Fault::new(name.span, format!("a sequence may have at most {MAX_RULES} rules"))),
            _ => Err(defined_twice(name)),
        }
    }
}

fn defined_twice(name: &Token) -> Fault {
    Fault::new(name.span, format!("`{}` is already defined; choose another name", name.text))
}

/// The offset is the least given index, else the least that a bound after `for` allows, else 0.
fn settle_bounds(definition: &mut Definition) {
    let Form::Rules(Rules { offset, rules, .. }) = &mut definition.form else { return };
    if *offset == UNSET {
        let first_index = |rule: &Rule| match rule.from {
            UNSET if rule.step == 1 && rule.shift <= 0 => None,
            UNSET => Some(if rule.shift < 0 { rule.shift.rem_euclid(rule.step) } else { rule.shift }),
            from => Some(rule.step * from + rule.shift),
        };
        *offset = rules.iter().filter_map(first_index).min().unwrap_or(0);
    }
    for rule in rules.iter_mut().filter(|rule| rule.from == UNSET) {
        rule.from = if *offset < 0 { (-(rule.shift - *offset).div_euclid(rule.step)).min(0) } else { 0 };
    }
}
