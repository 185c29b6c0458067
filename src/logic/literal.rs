//! Compiling a formula as it is written, on words, handing to the planner the subformulas that are plain arithmetic.

use std::collections::{BTreeMap, BTreeSet};

use super::infinite::infinitely;
use super::plan::Extent;
use super::workspace::{Part, Var, Workspace, common_order};
use super::{Connective, Constraint, Formula, LogicError, Predicate, Relation, Variable, plan};
use crate::numeration::Track;

/// The minimal acceptor of a formula, with one track for each free variable.
pub fn compile(formula: &Formula) -> Result<Predicate, LogicError> {
    Compiler { plans: true }.compile(formula)
}

/// Like [`compile`], but the predicate may lack tuples other than its shortest ones. That can be far cheaper.
pub fn compile_shortest(formula: &Formula) -> Result<Predicate, LogicError> {
    let compiler = Compiler { plans: true };
    let mut formula = formula.clone();
    compiler.fold_constants(&mut formula)?;
    plan::compile(&formula, Extent::Shortest)?.map_or_else(|| compiler.evaluate(&formula), Ok)
}

pub(super) struct Compiler {
    /// Off only to test the planner against the literal meaning.
    pub plans: bool,
}

impl Compiler {
    pub fn compile(&self, formula: &Formula) -> Result<Predicate, LogicError> {
        let mut formula = formula.clone();
        self.fold_constants(&mut formula)?;
        self.evaluate(&formula)
    }

    /// Decides the sentences inside a formula, since a constant absorbs its neighbour's variables.
    /// Returns the variables that are still free.
    fn fold_constants(&self, formula: &mut Formula) -> Result<BTreeSet<Variable>, LogicError> {
        let free = match formula {
            Formula::Constant(_) => return Ok(BTreeSet::new()),
            Formula::Linear(constraint) => constraint.coefficients.keys().cloned().collect(),
            Formula::Apply(_, arguments) => arguments.iter().cloned().collect(),
            Formula::Not(body) | Formula::Reverse(body) => self.fold_constants(body)?,
            Formula::Exists(bound, body) | Formula::Forall(bound, body) | Formula::Infinitely(bound, body) => {
                let mut free = self.fold_constants(body)?;
                free.retain(|variable| !bound.contains(variable));
                free
            }
            Formula::Binary(connective, left, right) => {
                let mut free = self.fold_constants(left)?;
                free.append(&mut self.fold_constants(right)?);
                let Some(simpler) = absorbed(*connective, left, right) else { return Ok(free) };
                *formula = simpler;
                if matches!(formula, Formula::Constant(_)) { BTreeSet::new() } else { free }
            }
        };
        if free.is_empty() {
            *formula = Formula::Constant(self.evaluate(formula)?.relation.truth() == Some(true));
        }
        Ok(free)
    }

    fn evaluate(&self, formula: &Formula) -> Result<Predicate, LogicError> {
        if let Formula::Constant(truth) = formula {
            return Ok(Predicate::constant(*truth));
        }
        if self.plans
            && let Some(predicate) = plan::compile(formula, Extent::Whole)?
        {
            return Ok(predicate);
        }
        match formula {
            Formula::Constant(truth) => Ok(Predicate::constant(*truth)),
            Formula::Linear(constraint) => linear(constraint),
            Formula::Apply(relation, arguments) => {
                let scope = Scope::of([(&arguments[..], &relation.tracks[..])])?;
                scope.predicate(&scope.apply(relation, arguments)?)
            }
            Formula::Not(body) => negation(&self.evaluate(body)?),
            Formula::Binary(Connective::And, ..) => self.conjunction(formula, None),
            Formula::Binary(connective, left, right) => {
                let (scope, parts) = Scope::lined_up(&[self.evaluate(left)?, self.evaluate(right)?])?;
                let part =
                    scope.workspace.combine(&parts[0], &parts[1], |left, right| connective.holds(left, right))?;
                let acceptor = scope.workspace.valid_only(part.acceptor, &part.variables, &part.variables)?;
                scope.predicate(&Part { acceptor, ..part })
            }
            Formula::Exists(bound, body) => self.conjunction(body, Some(bound)),
            Formula::Forall(bound, body) => negation(&exists(&[negation(&self.evaluate(body)?)?], Some(bound))?),
            Formula::Infinitely(bound, body) => infinitely(bound, self.evaluate(body)?),
            Formula::Reverse(body) => {
                let Predicate { variables, relation } = self.evaluate(body)?;
                let flip = |track: &Track| {
                    track.system().map_or_else(|| track.clone(), |system| Track::Number(system.reversed()))
                };
                Ok(Predicate {
                    variables,
                    relation: Relation::new(relation.tracks.iter().map(flip).collect(), relation.acceptor.reversed()?),
                })
            }
        }
    }

    fn conjunction(&self, formula: &Formula, bound: Option<&[Variable]>) -> Result<Predicate, LogicError> {
        let mut pending = vec![formula];
        let mut conjuncts = Vec::new();
        while let Some(next) = pending.pop() {
            match next {
                Formula::Binary(Connective::And, left, right) => pending.extend([&**right, &**left]),
                conjunct => conjuncts.push(self.evaluate(conjunct)?),
            }
        }
        exists(&conjuncts, bound)
    }
}

/// What a connective comes to when a side is constant.
fn absorbed(connective: Connective, left: &mut Formula, right: &mut Formula) -> Option<Formula> {
    let (results, other) = match (left, right) {
        (Formula::Constant(truth), other) => ([false, true].map(|value| connective.holds(*truth, value)), other),
        (other, Formula::Constant(truth)) => ([false, true].map(|value| connective.holds(value, *truth)), other),
        _ => return None,
    };
    let other = std::mem::replace(other, Formula::Constant(false));
    Some(match results {
        [false, true] => other,
        [true, false] => other.negated(),
        [truth, _] => Formula::Constant(truth),
    })
}

fn linear(constraint: &Constraint) -> Result<Predicate, LogicError> {
    let Constraint { system, coefficients, comparison, constant } = constraint;
    if coefficients.is_empty() {
        return Ok(Predicate::constant(comparison.holds(dashu::integer::IBig::ZERO.cmp(constant))));
    }
    let acceptor = system.constraint(&coefficients.values().cloned().collect::<Vec<_>>(), *comparison, constant)?;
    let relation = Relation::new(vec![Track::Number(system.clone()); coefficients.len()], (*acceptor).clone());
    Ok(Predicate { variables: coefficients.keys().cloned().collect(), relation })
}

fn negation(predicate: &Predicate) -> Result<Predicate, LogicError> {
    let (scope, mut parts) = Scope::lined_up(std::slice::from_ref(predicate))?;
    scope.predicate(&parts.remove(0).negated_if(true))
}

/// The conjunction; with `bound`, projected and with its padding repaired.
fn exists(conjuncts: &[Predicate], bound: Option<&[Variable]>) -> Result<Predicate, LogicError> {
    let (scope, parts) = Scope::lined_up(conjuncts)?;
    let Some(bound) = bound else { return scope.predicate(&scope.workspace.conjoin(parts)?) };
    let (erased, kept): (Vec<Var>, Vec<Var>) = (0..scope.names.len()).partition(|&at| bound.contains(&scope.names[at]));
    let padding = common_order(kept.iter().map(|&at| &scope.workspace.tracks[at]));
    scope.predicate(&scope.workspace.exists(&erased, parts, padding)?)
}

/// The variables of some operands, numbered in ascending order of name.
struct Scope {
    names: Vec<Variable>,
    workspace: Workspace,
}

impl Scope {
    fn of<'a>(uses: impl IntoIterator<Item = (&'a [Variable], &'a [Track])>) -> Result<Self, LogicError> {
        let mut tracks: BTreeMap<Variable, Track> = BTreeMap::new();
        for (names, kinds) in uses {
            if names.len() != kinds.len() {
                return Err(LogicError::Arity { tracks: kinds.len(), arguments: names.len() });
            }
            for (name, kind) in names.iter().zip(kinds) {
                let known = tracks.entry(name.clone()).or_insert_with(|| kind.clone());
                if known.digits() != kind.digits() {
                    return Err(LogicError::DigitSets(name.clone()));
                }
                if known.system().is_none() {
                    *known = kind.clone();
                }
            }
        }
        let (names, tracks) = tracks.into_iter().unzip();
        Ok(Self { names, workspace: Workspace { tracks, padding: None } })
    }

    fn lined_up(predicates: &[Predicate]) -> Result<(Self, Vec<Part>), LogicError> {
        let scope =
            Self::of(predicates.iter().map(|predicate| (&predicate.variables[..], &predicate.relation.tracks[..])))?;
        let parts = predicates
            .iter()
            .map(|predicate| scope.apply(&predicate.relation, &predicate.variables))
            .collect::<Result<_, _>>()?;
        Ok((scope, parts))
    }

    fn apply(&self, relation: &Relation, arguments: &[Variable]) -> Result<Part, LogicError> {
        let arguments: Vec<Var> =
            arguments.iter().map(|name| self.names.partition_point(|other| other < name)).collect();
        self.workspace.apply(&relation.acceptor, &arguments)
    }

    fn predicate(&self, part: &Part) -> Result<Predicate, LogicError> {
        if let (true, Some(truth)) = (part.variables.is_empty(), part.truth()) {
            return Ok(Predicate::constant(truth));
        }
        let tracks = part.variables.iter().map(|&at| self.workspace.tracks[at].clone()).collect();
        let relation = Relation::new(tracks, self.workspace.spelled_out(part, &part.variables)?);
        Ok(Predicate { variables: part.variables.iter().map(|&at| self.names[at].clone()).collect(), relation })
    }
}
