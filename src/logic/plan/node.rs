//! The planner's formulas: negations are pushed inwards as far as a quantifier.

use super::term::Term;
use crate::automata::Acceptor;
use crate::logic::workspace::Var;
use crate::numeration::System;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Sign {
    Zero,
    NonZero,
    NonNegative,
}

/// An acceptor of valid, padded numbers, applied to terms. If an argument is negative and its system has no negative
/// numbers, the atom is false whether `rejects` is set or not.
#[derive(Debug, Clone)]
pub struct Atom {
    pub acceptor: Acceptor,
    pub arguments: Vec<(System, Term)>,
    pub rejects: bool,
}

#[derive(Debug, Clone)]
pub enum Node {
    /// All variables of a term are of one system.
    Sign(Term, Sign),
    Atom(Atom),
    And(Vec<Node>),
    Or(Vec<Node>),
    Iff(Box<[Node; 2]>),
    /// A quantified conjunction, or its negation. No variable is bound twice in one formula.
    Exists {
        bound: Vec<Var>,
        conjuncts: Vec<Node>,
        negated: bool,
    },
}

impl Node {
    pub fn constant(truth: bool) -> Self {
        if truth { Self::And(Vec::new()) } else { Self::Or(Vec::new()) }
    }

    pub fn truth(&self) -> Option<bool> {
        match self {
            Self::And(parts) if parts.is_empty() => Some(true),
            Self::Or(parts) if parts.is_empty() => Some(false),
            _ => None,
        }
    }

    pub fn and(parts: impl IntoIterator<Item = Self>) -> Self {
        let mut parts: Vec<Self> = parts.into_iter().flat_map(Self::conjuncts).collect();
        if parts.iter().any(|part| part.truth() == Some(false)) {
            return Self::constant(false);
        }
        if parts.len() == 1 { parts.remove(0) } else { Self::And(parts) }
    }

    pub fn or(parts: impl IntoIterator<Item = Self>) -> Self {
        let disjuncts = |part| if let Self::Or(parts) = part { parts } else { vec![part] };
        let mut parts: Vec<Self> = parts.into_iter().flat_map(disjuncts).collect();
        if parts.iter().any(|part| part.truth() == Some(true)) {
            return Self::constant(true);
        }
        if parts.len() == 1 { parts.remove(0) } else { Self::Or(parts) }
    }

    pub fn conjuncts(self) -> Vec<Self> {
        if let Self::And(parts) = self { parts } else { vec![self] }
    }

    pub fn negated(self) -> Self {
        match self {
            Self::Sign(term, Sign::Zero) => Self::Sign(term, Sign::NonZero),
            Self::Sign(term, Sign::NonZero) => Self::Sign(term, Sign::Zero),
            Self::Sign(term, Sign::NonNegative) => Self::Sign(term.opposite(), Sign::NonNegative),
            Self::Atom(atom) => {
                let undefined: Vec<Self> =
                    atom.natural_arguments().map(|term| Self::Sign(term.opposite(), Sign::NonNegative)).collect();
                Self::or(undefined.into_iter().chain([Self::Atom(Atom { rejects: !atom.rejects, ..atom })]))
            }
            Self::And(parts) => Self::or(parts.into_iter().map(Self::negated)),
            Self::Or(parts) => Self::and(parts.into_iter().map(Self::negated)),
            Self::Iff(sides) => {
                let [left, right] = *sides;
                Self::Iff(Box::new([left, right.negated()]))
            }
            Self::Exists { bound, conjuncts, negated } => Self::Exists { bound, conjuncts, negated: !negated },
        }
    }

    pub fn for_each_term(&mut self, visit: &mut dyn FnMut(&mut Term)) {
        match self {
            Self::Sign(term, _) => visit(term),
            Self::Atom(atom) => atom.arguments.iter_mut().for_each(|(_, term)| visit(term)),
            Self::Iff(sides) => sides.iter_mut().for_each(|side| side.for_each_term(visit)),
            Self::And(parts) | Self::Or(parts) | Self::Exists { conjuncts: parts, .. } => {
                parts.iter_mut().for_each(|part| part.for_each_term(visit));
            }
        }
    }

    pub fn substitute(&mut self, variable: Var, value: &Term) {
        self.for_each_term(&mut |term| term.substitute(variable, value));
    }

    pub fn mentions(&self, variable: Var) -> bool {
        let has = |term: &Term| term.variables().any(|other| other == variable);
        match self {
            Self::Sign(term, _) => has(term),
            Self::Atom(atom) => atom.arguments.iter().any(|(_, term)| has(term)),
            Self::Iff(sides) => sides.iter().any(|side| side.mentions(variable)),
            Self::And(parts) | Self::Or(parts) | Self::Exists { conjuncts: parts, .. } => {
                parts.iter().any(|part| part.mentions(variable))
            }
        }
    }
}

impl Atom {
    /// The arguments that must not be negative, apart from bare variables, which cannot be.
    fn natural_arguments(&self) -> impl Iterator<Item = &Term> {
        let natural = |(system, term): &&(System, Term)| !system.is_signed() && term.as_variable().is_none();
        self.arguments.iter().filter(natural).map(|(_, term)| term)
    }
}

#[cfg(test)]
mod tests {
    use super::super::evaluate::evaluate;
    use super::*;
    use crate::logic::workspace::Workspace;
    use crate::numeration::{Order, Track};

    #[test]
    fn the_negation_of_an_atom_holds_where_an_argument_is_negative() {
        let system = System::named("msd_2").unwrap();
        let mut workspace = Workspace { tracks: vec![Track::Number(system.clone())], padding: Some(Order::Msd) };
        let acceptor = Acceptor::universal(vec![system.digits().clone()]);
        let atom = Atom { acceptor, arguments: vec![(system, Term::variable(0).shifted(-1))], rejects: false };
        let part = evaluate(&mut workspace, &Node::Atom(atom).negated()).unwrap();
        let negation = workspace.spelled_out(&part, &[0]).unwrap();
        assert_eq!([0, 1].map(|x| negation.run(&[&[x]]) == Some(true)), [true, false]);
    }
}
