//! A claim: its statement, and the variables that it is made for.

use itertools::Itertools;

use super::calls::integer_polynomial;
use super::clauses::Domain;
use super::scopes::check_scopes;
use super::{Fault, Parsed, Parser, Tree};
use crate::notation::{Claim, Condition, Node, Span, Statement, Variable};

/// Any other letter without a range is more likely a constant that was never defined.
const USUAL_VARIABLES: [&str; 5] = ["n", "m", "i", "j", "k"];
const MAX_VARIABLES: usize = 8;

impl Parser {
    pub(super) fn claim(&mut self) -> Parsed<Claim> {
        let start = self.peek().span;
        let opens_form = self.ahead(1).is("(") && !self.names.contains_key(&self.peek().text);
        let (statement, domain) = if opens_form && self.eat_word("values") {
            let subject = self.bracketed(Self::qualified_tree)?;
            self.expect("= {")?;
            let mut values = vec![self.integer()?];
            while self.eat(",") {
                values.push(self.integer()?);
            }
            self.expect("}")?;
            values.sort();
            values.dedup();
            let (subject, domain) = self.clauses(subject, true)?;
            (Statement::Values(subject.expr()?, values), domain)
        } else if opens_form && self.eat_word("recurrence") {
            let subject = self.bracketed(Self::qualified_tree)?;
            self.expect("=")?;
            let polynomial = integer_polynomial(&self.expr()?)?;
            let (subject, domain) = self.clauses(subject, true)?;
            (Statement::Recurrence(subject.expr()?, polynomial), domain)
        } else {
            let tree = self.tree()?;
            let (tree, mut domain) = self.clauses(tree, true)?;
            (Statement::Holds(open_leading_quantifiers(tree, &mut domain, start)?), domain)
        };
        with_variables(statement, domain, start)
    }
}

/// `for all n >= 1: ...` is the claim `... for n >= 1`, so that a counterexample can name its `n`.
fn open_leading_quantifiers(tree: Tree, domain: &mut Domain, span: Span) -> Parsed<Condition> {
    let mut condition = tree.condition()?;
    let mut outer = condition.variables();
    outer.extend(domain.conditions.iter().flat_map(Condition::variables));
    check_scopes(Node::Condition(&condition), &mut outer, span)?;
    loop {
        match condition {
            Condition::ForAll(range, body) if range.low.value.constant().is_some() => {
                domain.conditions.extend(range.condition().conjuncts().into_iter().cloned());
                condition = *body;
            }
            other => return Ok(other),
        }
    }
}

fn with_variables(statement: Statement, mut domain: Domain, span: Span) -> Parsed<Claim> {
    let subject = statement.node();
    let ranged: Vec<String> = domain.conditions.iter().flat_map(Condition::variables).collect();
    let mut names = subject.variables();
    names.retain(|name| {
        USUAL_VARIABLES.contains(&name.as_str()) || domain.named.contains(name) || ranged.contains(name)
    });
    let mut names: Vec<String> = names.into_iter().chain(ranged).unique().collect();
    names.sort_by_key(|name| name != "n");
    let mut variables = Vec::new();
    for name in names.iter().cloned() {
        let from = domain.take_lower_bound(&name);
        if from.is_none() {
            domain.refuse_negative_bound(&name)?;
        }
        variables.push(Variable { name, from });
    }
    let guard = domain.guard();
    for node in [subject].into_iter().chain(guard.iter().map(Node::Condition)) {
        // `frequency(a(n) = 1) = 1/2 for n >= 1` may reuse a letter that the statement leaves unused.
        let mut scope = node.variables();
        scope.retain(|name| names.contains(name));
        check_scopes(node, &mut scope, span)?;
    }
    let is_used = |name: &String| subject.variables().contains(name) || guard.is_some();
    variables.retain(|variable| is_used(&variable.name));
    if let Some(bound) =
        subject.descendants().filter_map(Node::binds).find(|it| variables.iter().any(|v| v.name == *it))
    {
        return Err(Fault::new(span, format!("`{bound}` is already a variable here; choose another letter")));
    }
    if variables.len() > MAX_VARIABLES {
        return Err(Fault::new(span, format!("a claim may have at most {MAX_VARIABLES} variables")));
    }
    if matches!(statement, Statement::Recurrence(..)) && variables.len() != 1 {
        return Err(Fault::new(span, "`recurrence` needs an expression in exactly one variable"));
    }
    Ok(Claim { statement, variables, guard })
}
