//! From the planner's formulas to acceptors. Every part accepts only valid words and ignores padding.

use dashu::integer::IBig;

use super::node::{Atom, Node, Sign};
use super::range;
use super::term::Term;
use crate::logic::LogicError;
use crate::logic::workspace::{Part, Var, Workspace};
use crate::numeration::{Comparison, System, Track};

pub fn evaluate(workspace: &mut Workspace, node: &Node) -> Result<Part, LogicError> {
    match node {
        Node::Sign(term, sign) => comparison(workspace, term, *sign),
        Node::Atom(_) => exists(workspace, &[], std::slice::from_ref(node)),
        Node::And(conjuncts) => exists(workspace, &[], conjuncts),
        Node::Or(disjuncts) => {
            let parts = disjuncts.iter().map(|disjunct| Ok(evaluate(workspace, disjunct)?.negated_if(true)));
            let parts = parts.collect::<Result<_, LogicError>>()?;
            Ok(workspace.exists(&[], parts, workspace.padding)?.negated_if(true))
        }
        Node::Iff(sides) => {
            let (left, right) = (evaluate(workspace, &sides[0])?, evaluate(workspace, &sides[1])?);
            workspace.combine(&left, &right, |left, right| left == right)
        }
        Node::Exists { bound, conjuncts, negated } => {
            let evaluate = if range::applies(workspace, bound, conjuncts) { range::exists } else { exists };
            Ok(evaluate(workspace, bound, conjuncts)?.negated_if(*negated))
        }
    }
}

/// `∃ bound: ⋀ conjuncts`, by products and projections.
pub fn exists(workspace: &mut Workspace, bound: &[Var], conjuncts: &[Node]) -> Result<Part, LogicError> {
    let mut query = Query { workspace, bound: bound.to_vec(), parts: Vec::new(), named: Vec::new() };
    for conjunct in conjuncts {
        if let Node::Atom(atom) = conjunct {
            query.add_atom(atom)?;
        }
    }
    for conjunct in conjuncts {
        match conjunct {
            Node::Atom(_) => {}
            Node::Sign(term, Sign::NonNegative) if query.has_natural_name(term) => {}
            other => query.parts.push(evaluate(query.workspace, other)?),
        }
    }
    let Query { workspace, bound, parts, .. } = query;
    workspace.exists(&bound, parts, workspace.padding)
}

struct Query<'a> {
    workspace: &'a mut Workspace,
    bound: Vec<Var>,
    parts: Vec<Part>,
    /// The variables that stand for arguments, so that equal arguments share one.
    named: Vec<((System, Term), Var)>,
}

impl Query<'_> {
    fn add_atom(&mut self, atom: &Atom) -> Result<(), LogicError> {
        let variables = atom.arguments.iter().map(|argument| self.name(argument)).collect::<Result<Vec<_>, _>>()?;
        self.parts.push(self.workspace.apply(&atom.acceptor, &variables)?.negated_if(atom.rejects));
        Ok(())
    }

    fn name(&mut self, argument: &(System, Term)) -> Result<Var, LogicError> {
        let (system, term) = argument;
        let known = self.named.iter().find(|(other, _)| other == argument).map(|&(_, variable)| variable);
        if let Some(variable) = term.as_variable().or(known) {
            return Ok(variable);
        }
        let variable = self.workspace.add(Track::Number(system.clone()));
        self.parts.push(comparison(self.workspace, &term.plus(-1, &Term::variable(variable)), Sign::Zero)?);
        self.bound.push(variable);
        self.named.push((argument.clone(), variable));
        Ok(variable)
    }

    fn has_natural_name(&self, term: &Term) -> bool {
        self.named.iter().any(|((system, named), _)| named == term && !system.is_signed())
    }
}

pub fn comparison(workspace: &Workspace, term: &Term, sign: Sign) -> Result<Part, LogicError> {
    let comparison = if sign == Sign::NonNegative { Comparison::AtLeast } else { Comparison::Equal };
    let Some(system) = term.variables().next().and_then(|variable| workspace.tracks[variable].system()) else {
        return Ok(Part::constant(comparison.holds(term.constant.cmp(&IBig::ZERO))).negated_if(sign == Sign::NonZero));
    };
    // Constraints that differ only in the order of their variables share one cached acceptor.
    let mut entries = term.coefficients.clone();
    entries.sort_by(|left, right| right.1.cmp(&left.1));
    let (variables, coefficients): (Vec<Var>, Vec<IBig>) = entries.into_iter().unzip();
    let acceptor = system.constraint(&coefficients, comparison, &-&term.constant)?;
    Ok(workspace.apply(&acceptor, &variables)?.negated_if(sign == Sign::NonZero))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_comparison_without_variables_is_a_constant() {
        let truth = |sign| comparison(&Workspace::default(), &Term::default().shifted(3), sign).unwrap().truth();
        assert_eq!([Sign::Zero, Sign::NonZero, Sign::NonNegative].map(truth), [false, true, true].map(Some));
    }
}
