//! Recognizing the formulas whose meaning on words is their meaning in arithmetic.
//!
//! That needs one order for all tracks, one system for each variable, and relations that ignore padding. A relation
//! may accept invalid representations only if something else rules them out before the variable is quantified.

use std::collections::{BTreeMap, BTreeSet};

use super::node::{Atom, Node, Sign};
use super::term::Term;
use crate::logic::workspace::{Var, Workspace};
use crate::logic::{Connective, Constraint, Formula, LogicError, Relation, Variable};
use crate::numeration::{Comparison, System, Track};

pub struct Translation {
    pub workspace: Workspace,
    pub node: Node,
    pub free: BTreeMap<Variable, Var>,
}

pub fn translate(formula: &Formula) -> Result<Option<Translation>, LogicError> {
    if !is_numeric(formula) {
        return Ok(None);
    }
    let mut translator = Translator::default();
    match translator.translate(formula) {
        Ok(piece) if piece.unchecked.is_empty() => {
            Ok(Some(Translation { workspace: translator.workspace, node: piece.node, free: translator.scope }))
        }
        Ok(_) | Err(Stop::NotArithmetic) => Ok(None),
        Err(Stop::Failed(error)) => Err(error),
    }
}

/// A first look that builds no automaton.
fn is_numeric(formula: &Formula) -> bool {
    match formula {
        Formula::Constant(_) | Formula::Linear(_) => true,
        Formula::Apply(relation, arguments) => {
            arguments.len() == relation.tracks.len() && relation.tracks.iter().all(|track| track.system().is_some())
        }
        Formula::Not(body) | Formula::Exists(_, body) | Formula::Forall(_, body) => is_numeric(body),
        Formula::Binary(_, left, right) => is_numeric(left) && is_numeric(right),
        Formula::Infinitely(..) | Formula::Reverse(_) => false,
    }
}

enum Stop {
    NotArithmetic,
    Failed(LogicError),
}

impl<E: Into<LogicError>> From<E> for Stop {
    fn from(error: E) -> Self {
        Self::Failed(error.into())
    }
}

struct Piece {
    node: Node,
    /// The free variables that are valid in every accepted word, and those that may not be.
    checked: BTreeSet<Var>,
    unchecked: BTreeSet<Var>,
}

impl Piece {
    fn all_checked(node: Node, variables: impl IntoIterator<Item = Var>) -> Self {
        Self { node, checked: variables.into_iter().collect(), unchecked: BTreeSet::new() }
    }

    fn negated(self) -> Self {
        Self::all_checked(self.node.negated(), self.checked.into_iter().chain(self.unchecked))
    }
}

#[derive(Default)]
struct Translator {
    workspace: Workspace,
    scope: BTreeMap<Variable, Var>,
}

impl Translator {
    fn translate(&mut self, formula: &Formula) -> Result<Piece, Stop> {
        match formula {
            Formula::Constant(truth) => Ok(Piece::all_checked(Node::constant(*truth), [])),
            Formula::Linear(constraint) => self.linear(constraint),
            Formula::Apply(relation, arguments) => self.apply(relation, arguments),
            Formula::Not(body) => Ok(self.translate(body)?.negated()),
            Formula::Binary(connective, left, right) => {
                Ok(joined(*connective, self.translate(left)?, self.translate(right)?))
            }
            Formula::Exists(names, body) => self.exists(names, body, false),
            Formula::Forall(names, body) => Ok(self.exists(names, body, true)?.negated()),
            Formula::Infinitely(..) | Formula::Reverse(_) => Err(Stop::NotArithmetic),
        }
    }

    fn variable(&mut self, name: &Variable, system: &System) -> Result<Var, Stop> {
        let workspace = &mut self.workspace;
        let variable = *self.scope.entry(name.clone()).or_insert_with(|| workspace.add(Track::Number(system.clone())));
        let order = *workspace.padding.get_or_insert(system.order());
        let fits = order == system.order() && workspace.tracks[variable].system() == Some(system);
        if fits { Ok(variable) } else { Err(Stop::NotArithmetic) }
    }

    fn linear(&mut self, constraint: &Constraint) -> Result<Piece, Stop> {
        let mut term = Term::default().shifted(-&constraint.constant);
        let mut variables = Vec::new();
        for (name, coefficient) in &constraint.coefficients {
            let variable = self.variable(name, &constraint.system)?;
            term = term.plus(coefficient.clone(), &Term::variable(variable));
            variables.push(variable);
        }
        let node = match constraint.comparison {
            Comparison::Equal => Node::Sign(term, Sign::Zero),
            Comparison::NotEqual => Node::Sign(term, Sign::NonZero),
            Comparison::AtLeast => Node::Sign(term, Sign::NonNegative),
            Comparison::Greater => Node::Sign(term.shifted(-1), Sign::NonNegative),
            Comparison::AtMost => Node::Sign(term.negative(), Sign::NonNegative),
            Comparison::Less => Node::Sign(term.opposite(), Sign::NonNegative),
        };
        Ok(Piece::all_checked(node, variables))
    }

    fn apply(&mut self, relation: &Relation, names: &[Variable]) -> Result<Piece, Stop> {
        let systems: Vec<&System> = relation.tracks.iter().filter_map(Track::system).collect();
        let variables = names.iter().zip(&systems).map(|(name, system)| self.variable(name, system));
        let variables = variables.collect::<Result<Vec<Var>, Stop>>()?;
        if let Some(truth) = relation.truth() {
            return Ok(Piece::all_checked(Node::constant(truth), []));
        }
        let own = Workspace { tracks: relation.tracks.clone(), padding: None };
        let tracks: Vec<Var> = (0..names.len()).collect();
        let given = relation.acceptor.minimized()?;
        if !self.workspace.ignores_padding(&given) {
            return Err(Stop::NotArithmetic);
        }
        let acceptor = own.valid_only(given.clone(), &tracks, &tracks)?;
        let all_valid = acceptor == given;
        let mut piece = Piece::all_checked(Node::constant(true), []);
        for (&variable, system) in variables.iter().zip(&systems) {
            let checked = all_valid || system.validity()?.is_none();
            if checked { &mut piece.checked } else { &mut piece.unchecked }.insert(variable);
        }
        let arguments = systems.into_iter().cloned().zip(variables.into_iter().map(Term::variable)).collect();
        Ok(Piece { node: Node::Atom(Atom { acceptor, arguments, rejects: false }), ..piece })
    }

    fn exists(&mut self, names: &[Variable], body: &Formula, negate_body: bool) -> Result<Piece, Stop> {
        let shadowed: Vec<_> = names.iter().filter_map(|name| self.scope.remove_entry(name)).collect();
        let mut piece = self.translate(body)?;
        if negate_body {
            piece = piece.negated();
        }
        let bound: Vec<Var> = names.iter().filter_map(|name| self.scope.remove(name)).collect();
        self.scope.extend(shadowed);
        if bound.iter().any(|variable| piece.unchecked.contains(variable)) {
            return Err(Stop::NotArithmetic);
        }
        piece.checked.retain(|variable| !bound.contains(variable));
        Ok(Piece { node: super::rewrite::exists(&self.workspace, bound, piece.node), ..piece })
    }
}

fn joined(connective: Connective, left: Piece, right: Piece) -> Piece {
    let checked = &left.checked | &right.checked;
    let unchecked = &(&left.unchecked | &right.unchecked) - &checked;
    let node = match connective {
        Connective::And => return Piece { node: Node::and([left.node, right.node]), checked, unchecked },
        Connective::Or => Node::or([left.node, right.node]),
        Connective::Implies => Node::or([left.node.negated(), right.node]),
        Connective::Iff => Node::Iff(Box::new([left.node, right.node])),
        Connective::Xor => Node::Iff(Box::new([left.node, right.node.negated()])),
    };
    Piece::all_checked(node, &checked | &unchecked)
}
