//! Claims as sentences.

use dashu::integer::IBig;

use super::{Proof, at_least};
use crate::notation::{Claim, Condition, Expr, Range, Statement};
use crate::prove::Counterexample;
use crate::prove::error::Obstacle;
use crate::prove::translate::{Affine, Formula, Translator};

impl Proof<'_> {
    /// Checks that the condition is defined and true for all values of the variables from their bounds on.
    /// It fails with the least values at which that is not so.
    pub fn holds(&mut self, why: &str, variables: &[(&str, IBig)], condition: &Condition) -> Result<(), Obstacle> {
        let mut translator = Translator::new(self);
        let (mut names, mut hypothesis) = (Vec::new(), Formula::constant(true));
        let origin = |from: &IBig| from.clone().min(IBig::ZERO);
        for (variable, from) in variables {
            let name = translator.fresh(variable);
            let track = Affine::variable(&name);
            translator.bind(variable, track.shifted(origin(from)));
            hypothesis = hypothesis.and(at_least(&track, from - origin(from)));
            names.push(name);
        }
        let conclusion = translator.has_truth(condition, true)?;
        self.check(why, &names, hypothesis, conclusion).map_err(|obstacle| match obstacle {
            Obstacle::Fails { sentence, at } => {
                let at = at.iter().zip(variables).map(|(track, (_, from))| (track + origin(from)).max(from.clone()));
                Obstacle::Fails { sentence, at: at.collect() }
            }
            other => other,
        })
    }

    /// Checks that the claim is false, and not just undefined, at these values.
    pub fn counterexample(&mut self, claim: &Claim, values: &[(String, IBig)]) -> Result<(), Obstacle> {
        let fails = claim.pointwise().map(Condition::negated);
        let at_values = |condition: Condition, (name, value): &(String, IBig)| {
            condition.substituted(name, &Expr::integer(value.clone()))
        };
        let case = values.iter().fold(Condition::And(claim.guard.iter().cloned().chain(fails).collect()), at_values);
        let place = if values.is_empty() { String::new() } else { format!(" at {}", Counterexample(values.to_vec())) };
        self.holds(&format!("The claim is false{place}."), &[], &case)
    }

    /// It fails with the least values of the claim's variables, or with none if a value is said to occur and does not.
    pub fn claim(&mut self, why: &str, claim: &Claim) -> Result<(), Obstacle> {
        let variables: Vec<(&str, IBig)> =
            claim.variables.iter().map(|free| (free.name.as_str(), free.start())).collect();
        let guarded = |condition: Condition| match &claim.guard {
            Some(guard) => Condition::Implies(guard.clone().into(), condition.into()),
            None => condition,
        };
        match &claim.statement {
            Statement::Holds(condition) => self.holds(why, &variables, &guarded(condition.clone())),
            Statement::Values(expr, values) => {
                let is = |value: &IBig| Condition::equal(expr.clone(), Expr::integer(value.clone()));
                let why = format!("{why}\nNo other value occurs.");
                self.holds(&why, &variables, &guarded(Condition::Or(values.iter().map(is).collect())))?;
                values.iter().try_for_each(|value| {
                    let somewhere = |body: Condition, (name, from): &(&str, IBig)| {
                        Condition::Exists(Range::from(name, Expr::integer(from.clone())).into(), body.into())
                    };
                    let here = Condition::And(claim.guard.iter().cloned().chain([is(value)]).collect());
                    self.holds(&format!("The value {value} occurs."), &[], &variables.iter().fold(here, somewhere))
                })
            }
            Statement::Recurrence(..) => {
                Err(Obstacle::Unsupported("a least recurrence is beyond first-order logic".into()))
            }
        }
    }
}
