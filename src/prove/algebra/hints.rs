//! What the text of a statement suggests: which kind of function to try first, and in which numeration systems.

use itertools::Itertools;

use super::value::Kind;
use super::{Algebra, Outcome, unsupported};
use crate::notation::{Claim, Expr, ExprKind, Form, Function, Node, Operator};
use crate::numeration::System;
use crate::prove::error::Obstacle;
use crate::prove::search::Workshop;

/// Whether a claim calls a sequence or sums along a family, where direct evaluation is soon out of reach and
/// first-order logic does not apply.
pub fn is_along_family(shop: &Workshop, claim: &Claim) -> bool {
    let is_along = |node: Node| match node {
        Node::Expr(Expr { kind: ExprKind::Term(..) | ExprKind::DigitSum(..) | ExprKind::Sum(..), .. }) => {
            node.descendants().any(|part| is_exponential(&part))
        }
        _ => false,
    };
    nodes(shop, claim.statement.node()).any(is_along)
}

/// The statement, and the rules and conditions of the definitions behind it.
fn nodes<'n>(shop: &'n Workshop, statement: Node<'n>) -> impl Iterator<Item = Node<'n>> {
    let of_form = |form: &'n Form| match form {
        Form::Rules(rules) => rules.rules.iter().map(|rule| Node::Expr(&rule.body)).collect(),
        Form::Set { condition, .. } => vec![Node::Condition(condition)],
        _ => Vec::new(),
    };
    let defined = shop.theory.definitions.sequences.iter().flat_map(move |definition| of_form(&definition.form));
    [statement].into_iter().chain(defined).flat_map(Node::descendants)
}

fn is_fibonacci(node: &Node) -> bool {
    matches!(node, Node::Expr(Expr { kind: ExprKind::Call(Function::Fibonacci | Function::Lucas, _), .. }))
}

/// The constant base of a power with a variable exponent.
fn base_of_power(node: &Node) -> Option<dashu::integer::IBig> {
    let Node::Expr(Expr { kind: ExprKind::Binary(Operator::Power, base, exponent), .. }) = node else { return None };
    base.constant()?.to_integer().filter(|base| *base > 1.into() && exponent.constant().is_none())
}

fn is_exponential(node: &Node) -> bool {
    is_fibonacci(node) || base_of_power(node).is_some()
}

/// Both kinds, the likelier first.
pub(super) fn kinds(shop: &Workshop, statement: Node) -> Vec<Kind> {
    let mut kinds = vec![Kind::Regular, Kind::Recurrent];
    if nodes(shop, statement).any(|node| is_exponential(&node)) {
        kinds.reverse();
    }
    kinds
}

/// The first success, or else the first failure. Digit sums name their system, and indices hint at one.
pub(super) fn in_some_system<'a, T>(
    shop: &'a Workshop<'a>,
    statement: Node,
    likely: &[System],
    effort: usize,
    mut work: impl FnMut(&mut Algebra<'a>) -> Outcome<T>,
) -> Outcome<T> {
    let named = nodes(shop, statement).filter_map(|node| match node {
        Node::Expr(Expr { kind: ExprKind::DigitSum(_, system), .. }) => Some(system.clone()),
        _ => None,
    });
    let hinted = nodes(shop, statement).filter_map(|node| {
        is_fibonacci(&node).then(|| "fib".to_owned()).or(base_of_power(&node).map(|base| base.to_string()))
    });
    let known = |names: Vec<String>| {
        names.into_iter().filter(|_| shop.options.system.is_none()).filter_map(|name| System::named(&name).ok())
    };
    let systems = known(named.collect()).chain(likely.iter().cloned()).chain(known(hinted.collect()));
    let mut first = None;
    for system in systems.unique() {
        match Algebra::new(shop, system, effort).and_then(|mut algebra| work(&mut algebra)) {
            Err(obstacle @ Obstacle::NotFound(_)) => first = first.or(Some(obstacle)),
            outcome => return outcome,
        }
    }
    first.map_or_else(|| unsupported("no numeration system of the natural numbers fits"), Err)
}
