//! Rewriting that keeps a formula's meaning over the integers and makes its automata smaller.

use dashu::base::UnsignedAbs;
use dashu::integer::UBig;

use super::node::{Node, Sign};
use super::term::Term;
use crate::logic::workspace::{Var, Workspace};

/// `∃ bound: body`, with inner quantifiers merged in and with equations solved where that pays.
pub fn exists(workspace: &Workspace, mut bound: Vec<Var>, body: Node) -> Node {
    let mut conjuncts = Vec::new();
    for conjunct in simplified(workspace, body).conjuncts() {
        match conjunct {
            // A bounded quantifier stays whole, for `range` to find.
            Node::Exists { bound: inner, conjuncts: more, negated: false }
                if !super::range::applies(workspace, &inner, &more) =>
            {
                bound.extend(inner);
                conjuncts.extend(more);
            }
            other => conjuncts.push(other),
        }
    }
    while let Some((at, variable, value)) = solvable_equation(&bound, &conjuncts) {
        conjuncts.remove(at);
        conjuncts.iter_mut().for_each(|conjunct| conjunct.substitute(variable, &value));
        if workspace.is_natural(variable) && !value.is_nonnegative(workspace) {
            conjuncts.push(Node::Sign(value, Sign::NonNegative));
        }
    }
    quantified(bound, conjuncts)
}

/// Leaves outside the quantifier the conjuncts that do not need it.
fn quantified(mut bound: Vec<Var>, conjuncts: Vec<Node>) -> Node {
    bound.retain(|&variable| conjuncts.iter().any(|conjunct| conjunct.mentions(variable)));
    let (inside, mut outside): (Vec<Node>, Vec<Node>) =
        conjuncts.into_iter().partition(|conjunct| bound.iter().any(|&variable| conjunct.mentions(variable)));
    if !inside.is_empty() {
        outside.push(Node::Exists { bound, conjuncts: inside, negated: false });
    }
    Node::and(outside)
}

/// An equation, a bound variable that it determines, and the variable's value.
fn solvable_equation(bound: &[Var], conjuncts: &[Node]) -> Option<(usize, Var, Term)> {
    let mut candidates = Vec::new();
    for (at, conjunct) in conjuncts.iter().enumerate() {
        let Node::Sign(term, Sign::Zero) = conjunct else { continue };
        for (variable, coefficient) in &term.coefficients {
            if !bound.contains(variable) || !coefficient.unsigned_abs().is_one() {
                continue;
            }
            let value = Term::default().plus(-coefficient, &term.without(*variable));
            let uses = || conjuncts.iter().filter(|conjunct| conjunct.mentions(*variable));
            let constraints = uses().filter(|conjunct| matches!(conjunct, Node::Sign(..))).count() - 1;
            // A term inside another connective would widen it, and big coefficients are dear to repeat.
            let shallow = uses().all(|conjunct| matches!(conjunct, Node::Sign(..) | Node::Atom(_)));
            let weight: UBig = value.coefficients.iter().map(|entry| (&entry.1).unsigned_abs()).sum();
            let free = value.as_variable().is_some();
            if free || (shallow && (constraints == 0 || weight <= UBig::from(3u8))) {
                candidates.push((!free, constraints, at, *variable, value));
            }
        }
    }
    let best = candidates.into_iter().min_by_key(|candidate| (candidate.0, candidate.1));
    best.map(|(_, _, at, variable, value)| (at, variable, value))
}

/// Decides the comparisons that follow from, or contradict, the inequalities around them.
pub fn simplified(workspace: &Workspace, node: Node) -> Node {
    Simplifier { workspace, known: Vec::new() }.simplify(node)
}

struct Simplifier<'a> {
    workspace: &'a Workspace,
    /// Terms that are at least 0 wherever the current subformula matters.
    known: Vec<Term>,
}

impl Simplifier<'_> {
    fn simplify(&mut self, node: Node) -> Node {
        match node {
            Node::Sign(term, sign) => self.decide(&term, sign).map_or(Node::Sign(term, sign), Node::constant),
            Node::Atom(_) => node,
            Node::And(parts) => Node::and(self.siblings(parts, true)),
            Node::Or(parts) => Node::or(self.siblings(parts, false)),
            Node::Iff(sides) => Node::Iff(Box::new(sides.map(|side| self.simplify(side)))),
            Node::Exists { bound, conjuncts, negated } => {
                let node = quantified(bound, Node::and(self.siblings(conjuncts, true)).conjuncts());
                if negated { node.negated() } else { node }
            }
        }
    }

    /// A conjunct matters only where its siblings hold, and a disjunct only where they fail.
    fn siblings(&mut self, mut parts: Vec<Node>, conjoined: bool) -> Vec<Node> {
        let outer = self.known.len();
        // Each is simplified against the others as they stand now, so two equal ones cannot both go.
        for at in 0..parts.len() {
            if matches!(parts[at], Node::Atom(_)) {
                continue;
            }
            let part = std::mem::replace(&mut parts[at], Node::constant(conjoined));
            self.known.extend(parts.iter().filter_map(|sibling| match sibling {
                Node::Sign(term, Sign::NonNegative) => Some(if conjoined { term.clone() } else { term.opposite() }),
                _ => None,
            }));
            parts[at] = self.simplify(part);
            self.known.truncate(outer);
        }
        parts
    }

    fn decide(&self, term: &Term, sign: Sign) -> Option<bool> {
        let holds = |term: &Term| term.follows_from(&self.known, self.workspace);
        if sign == Sign::NonNegative {
            return if holds(term) { Some(true) } else { holds(&term.opposite()).then_some(false) };
        }
        let zero = if term.coefficients.is_empty() {
            Some(term.constant.is_zero())
        } else {
            (holds(&term.opposite()) || holds(&term.clone().shifted(-1))).then_some(false)
        };
        zero.map(|zero| zero == (sign == Sign::Zero))
    }
}
