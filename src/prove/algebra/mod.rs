//! Proofs by exact algebra: identities and inequalities between regular sequences, closed forms along families, growth
//! rates and frequencies.
//!
//! Every expression of a claim becomes an exact function of its variable: regular in its digits, or recurrent in its
//! steps. A claim holds if some such function is 0, which is decidable. What is searched for (a pattern of digits, an
//! invariant subspace, a guess) is verified before it is used, and again by the PARI/GP script.

mod claim;
mod classes;
mod condition;
mod expression;
mod facts;
mod hints;
mod index;
mod limits;
mod logic;
mod rules;
mod script;
mod sign;
mod surds;
mod survey;
mod tables;
#[cfg(test)]
mod tests;
mod value;

use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use dashu::rational::RBig;
use rustc_hash::FxHashMap;

pub use facts::{Solution, solve};
pub(super) use hints::is_along_family;
pub use survey::survey;

use super::error::Obstacle;
use super::search::Workshop;
use super::{Certificate, Established, Verdict};
use crate::linear::Regular;
use crate::notation::{Claim, Expr, Form, Node, Statement};
use crate::numeration::System;
use crate::sequence::Sequence;
use crate::support::limits::Budget;
use claim::Decision;
use hints::{in_some_system, kinds};
use index::Table;
use script::Script;
use value::{Kind, Value};

type Outcome<T> = Result<T, Obstacle>;

/// The most terms for a guess. A linear representation needs far fewer than an automaton.
pub(super) const MAX_EFFORT: usize = 1 << 15;
const OUTSIDE_DOMAIN: &str = "a sequence is called where it may have no term";
/// The time for evaluating a counterexample directly. Along a family its indices can be far out of reach.
const RECHECK_TIME: Duration = Duration::from_secs(1);

/// No other numeration system would help.
fn unsupported<T>(reason: impl Into<String>) -> Outcome<T> {
    Err(Obstacle::Unsupported(reason.into()))
}

/// Another numeration system may help.
fn elsewhere<T>(reason: String) -> Outcome<T> {
    Err(Obstacle::NotFound(reason))
}

/// One proof in the making, in one numeration system.
struct Algebra<'a> {
    shop: &'a Workshop<'a>,
    system: System,
    /// The most terms for a guess.
    effort: usize,
    one: Rc<Regular>,
    identity: Rc<Regular>,
    tables: FxHashMap<(String, Kind), Table>,
    /// The sequences whose tables are guesses that are being verified.
    unverified: Vec<String>,
    numbers: Vec<(Expr, limits::Number)>,
    script: Script,
    lemmas: Vec<Certificate>,
    /// The proof in words, and the methods that it used.
    steps: Vec<String>,
    methods: Vec<&'static str>,
}

/// Proves or refutes a claim.
pub(super) fn settle<'a>(shop: &'a Workshop<'a>, claim: &Claim, systems: &[System], effort: usize) -> Outcome<Verdict> {
    let statement = claim.statement.node();
    let kinds = match claim.statement {
        Statement::Recurrence(..) => vec![Kind::Recurrent],
        _ => kinds(shop, statement),
    };
    in_some_system(shop, statement, systems, effort, |algebra| {
        let decision = algebra.or_else(
            |algebra| algebra.in_some_kind(&kinds, |algebra, kind| algebra.decide(claim, kind)),
            |algebra| algebra.decide_by_classes(claim),
        )?;
        let reason = algebra.reason();
        let (verdict, conclusion) = match decision {
            Decision::Holds => {
                (Verdict::proved(reason, Vec::new(), Certificate::default()), "It shows that".to_owned())
            }
            Decision::Fails(why) => {
                (Verdict::refuted(Vec::new(), format!("{why}, {reason}")), "It shows to be false that".to_owned())
            }
            Decision::FailsAt(value) => {
                let values: Vec<_> =
                    claim.variables.iter().map(|variable| (variable.name.clone(), value.clone())).collect();
                let checked = match Budget::current().with_time(RECHECK_TIME).run(|| shop.recheck(claim, &values)) {
                    Err(fault @ Obstacle::Unsupported(_)) => return Err(fault),
                    checked => checked.unwrap_or_default(),
                };
                let found =
                    algebra.numbers.iter().map(|(expr, number)| format!("; {expr} = {}", number.0)).collect::<String>();
                (
                    Verdict::refuted(values, format!("found {reason}{checked}{found}")),
                    "It shows to be false that".to_owned(),
                )
            }
        };
        Ok(algebra.certified(verdict, &format!("{conclusion} {claim}.")))
    })
}

/// Proves a linear representation for a sequence, or an automaton for a set that regular sequences define.
pub(super) fn establish<'a>(
    shop: &'a Workshop<'a>,
    name: &str,
    systems: &[System],
    effort: usize,
) -> Outcome<Established> {
    let call = Expr::term(name, Expr::variable("n"));
    let offset = shop.offset(name)?;
    let is_set = |form: &Form| matches!(form, Form::Set { .. } | Form::Positions { .. } | Form::Complement { .. });
    in_some_system(shop, Node::Expr(&call), systems, effort, |algebra| {
        let (sequence, value) = if shop.theory.definitions.get(name).is_some_and(|definition| is_set(&definition.form))
        {
            let members = algebra.set(name)?;
            (algebra.members(&members, offset)?, members)
        } else {
            let scope = algebra.scope(Kind::Regular, "n", &offset.into())?;
            let terms = algebra.value(&call, &scope)?;
            let terms = algebra.times(&terms, &scope.domain).and_then(|terms| algebra.lifted(&terms, Kind::Regular))?;
            let Value::Regular(function, _) = &terms else { return unsupported("the terms are not regular") };
            (Sequence::of_regular(offset, function)?, terms)
        };
        if let Value::Regular(function, result) = &value {
            let told = script::representation(function.representation());
            algebra.script.check(format!("same({result}, {told})"), &format!("these matrices give {name}"));
        }
        let verdict =
            Verdict::proved(format!("from the definition, {}", algebra.reason()), Vec::new(), Certificate::default());
        let verdict =
            algebra.certified(verdict, &format!("It derives a linear representation for {name} from its definition."));
        Ok(Established { verdict, sequence: Some(Arc::new(sequence)), evidence: None })
    })
}

impl<'a> Algebra<'a> {
    fn new(shop: &'a Workshop<'a>, system: System, effort: usize) -> Outcome<Self> {
        let counts_from_zero = system.digits().as_slice().iter().zip(0..).all(|(&digit, place)| digit == place);
        if system.is_signed() || !counts_from_zero || !crate::sequence::sorts_by_digits(&system)? {
            return elsewhere(format!("the strings of {system} do not sort as their values"));
        }
        let (one, identity) = (Regular::constant(&system, RBig::ONE)?.into(), Regular::identity(&system)?.into());
        let (tables, unverified, numbers, script, lemmas, steps, methods) = Default::default();
        Ok(Self { shop, system, effort, one, identity, tables, unverified, numbers, script, lemmas, steps, methods })
    }

    /// Runs some work, and forgets all of it if it fails.
    fn attempt<T>(&mut self, work: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        let tables = self.tables.clone();
        let lengths = [self.numbers.len(), self.script.len(), self.lemmas.len(), self.steps.len(), self.methods.len()];
        work(self).inspect_err(|_| {
            self.tables = tables;
            self.numbers.truncate(lengths[0]);
            self.script.truncate(lengths[1]);
            self.lemmas.truncate(lengths[2]);
            self.steps.truncate(lengths[3]);
            self.methods.truncate(lengths[4]);
        })
    }

    /// The first way, or else the second. If both fail, a failure that another system may mend is the one to report.
    fn or_else<T>(
        &mut self,
        first: impl FnOnce(&mut Self) -> Outcome<T>,
        second: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Outcome<T> {
        use crate::support::limits::LimitReached::Size;
        match self.attempt(first) {
            Err(obstacle @ (Obstacle::Unsupported(_) | Obstacle::NotFound(_) | Obstacle::Limit(Size { .. }))) => {
                self.attempt(second).map_err(|later| match (obstacle, later) {
                    (Obstacle::Unsupported(reason), later @ Obstacle::NotFound(_)) if reason != OUTSIDE_DOMAIN => later,
                    (_, later @ Obstacle::Limit(_)) => later,
                    (obstacle, _) => obstacle,
                })
            }
            outcome => outcome,
        }
    }

    fn in_some_kind<T>(&mut self, kinds: &[Kind], work: impl Fn(&mut Self, Kind) -> Outcome<T>) -> Outcome<T> {
        match *kinds {
            [first, second] => self.or_else(|this| work(this, first), |this| work(this, second)),
            _ => work(self, kinds[0]),
        }
    }

    fn note(&mut self, step: String) {
        if !self.steps.contains(&step) {
            self.steps.push(step);
        }
    }

    fn note_method(&mut self, method: &'static str) {
        if !self.methods.contains(&method) {
            self.methods.push(method);
        }
    }

    fn reason(&self) -> String {
        if self.methods.is_empty() {
            "by exact algebra".to_owned()
        } else {
            format!("by exact algebra ({})", self.methods.join(", "))
        }
    }

    fn certified(&self, verdict: Verdict, conclusion: &str) -> Verdict {
        let setting = format!(
            "\\\\ The numeration system is {}.\nbase = {};\none = {};\n\
             check(same(mul(one, one), one) && one[1] * one[2][1] == one[1], \"this is a set of strings with any padding\");\n\
             id = lsums(one);\n",
            self.system,
            self.system.digits().len(),
            script::representation(self.one.representation()),
        );
        let by_logic = self.lemmas.iter().cloned().fold(Certificate::default(), Certificate::followed_by);
        let steps = [by_logic.steps(), self.steps.clone()].concat();
        Verdict {
            steps,
            certificate: by_logic.followed_by(Certificate::gp(self.script.text(&setting, conclusion))),
            ..verdict
        }
    }
}
