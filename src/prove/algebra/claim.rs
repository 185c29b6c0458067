//! Deciding a claim in one variable: where it first fails, if anywhere.

use dashu::base::Signed;
use dashu::integer::IBig;
use dashu::rational::RBig;

use super::script::{self, list};
use super::value::{Kind, Scope, Value};
use super::{Algebra, Outcome, unsupported};
use crate::linear::{Paths, Polynomial, Recurrent, Regular};
use crate::notation::{Claim, Condition, Expr, Node, Statement};
use crate::numeration::Comparison;

pub enum Decision {
    Holds,
    /// The least value of the variable at which the claim is false.
    FailsAt(IBig),
    /// It is false for this reason, though not at one value.
    Fails(String),
}

/// The least value of the variable at which something fails.
type Failure = Option<IBig>;

impl Algebra<'_> {
    pub fn decide(&mut self, claim: &Claim, kind: Kind) -> Outcome<Decision> {
        let mut scope = match claim.variables.as_slice() {
            [] => Scope { bindings: Vec::new(), ..self.scope(kind, "n", &IBig::ZERO)? },
            [variable] => self.scope(kind, &variable.name, &variable.start())?,
            _ => return unsupported("exact algebra takes claims with one variable"),
        };
        if let Some(guard) = &claim.guard {
            let holds = self.truth(guard, &scope)?;
            scope = self.narrowed(&scope, &holds)?;
        }
        match &claim.statement {
            Statement::Holds(condition) => {
                Ok(self.failure(condition, &scope)?.map_or(Decision::Holds, Decision::FailsAt))
            }
            Statement::Values(expr, values) => self.value_set(expr, values, &scope),
            Statement::Recurrence(_, _) if claim.guard.is_some() => {
                unsupported("a recurrence holds from an index on, with no other condition")
            }
            Statement::Recurrence(expr, coefficients) => {
                let value = self.value(expr, &scope)?;
                self.least_recurrence(&value, &Polynomial::new(coefficients.iter().cloned()).monic(), &scope)
            }
        }
    }

    fn failure(&mut self, condition: &Condition, scope: &Scope) -> Outcome<Failure> {
        if self.vanishes(&scope.domain, "no case is left") {
            return Ok(None);
        }
        let (premises, conclusion): (Vec<_>, _) = match condition {
            Condition::And(parts) => {
                let failures = parts.iter().map(|part| self.failure(part, scope)).collect::<Outcome<Vec<_>>>()?;
                return Ok(failures.into_iter().flatten().min());
            }
            Condition::Compare(left, comparison, right) if !super::limits::has_limit(Node::Condition(condition)) => {
                let gap = self.difference(left, right, scope)?;
                return self.comparison_failure(&gap, *comparison, scope, &condition.to_string());
            }
            Condition::Implies(premise, conclusion) => (vec![(&**premise, true)], &**conclusion),
            Condition::Or(parts) if parts.len() > 1 => {
                (parts[..parts.len() - 1].iter().map(|part| (part, false)).collect(), &parts[parts.len() - 1])
            }
            _ => {
                let fails = self.truth(condition, scope).and_then(|truth| self.not(&truth))?;
                return self.least_nonzero(&fails, scope, &condition.to_string());
            }
        };
        let open = self.all(premises.into_iter(), scope)?;
        let scope = self.narrowed(scope, &open)?;
        self.failure(conclusion, &scope)
    }

    fn comparison_failure(
        &mut self,
        gap: &Value,
        comparison: Comparison,
        scope: &Scope,
        what: &str,
    ) -> Outcome<Failure> {
        if comparison == Comparison::Equal {
            self.note_method(match gap {
                Value::Regular(..) => "equal linear representations",
                _ => "equal recurrences",
            });
            return self.least_nonzero(gap, scope, what);
        }
        let by_sign = |this: &mut Self| {
            let fails = this.compared(gap, comparison.negated(), scope)?;
            this.least_nonzero(&fails, scope, what)
        };
        if gap.kind() != Some(Kind::Regular) || comparison == Comparison::NotEqual {
            return by_sign(self);
        }
        self.or_else(|this| this.least_negative(gap, comparison, scope, what), by_sign)
    }

    /// An inequality between regular functions, by a lower bound that needs no automaton for where it holds.
    fn least_negative(&mut self, gap: &Value, comparison: Comparison, scope: &Scope, what: &str) -> Outcome<Failure> {
        let side = if comparison.holds(std::cmp::Ordering::Greater) { RBig::ONE } else { RBig::NEG_ONE };
        let mut surplus = self.scaled(gap, &side)?;
        if let (Value::Regular(function, _), false) = (&surplus, comparison.holds(std::cmp::Ordering::Equal)) {
            // A positive integer is at least 1.
            let Some(denominator) = function.denominator()? else {
                return unsupported("the values have no common denominator");
            };
            surplus = self.affine(&surplus, &denominator.into(), &RBig::NEG_ONE)?;
            self.require_integers(&surplus, scope)?;
        }
        let surplus = self.times(&surplus, &scope.domain)?;
        let Value::Regular(function, name) = &surplus else { return unsupported("no case is left") };
        let Some(paths) = Paths::of(function)? else {
            return self.nonnegative_by_cone(function, name, what).map(|()| None);
        };
        if let Some(potential) = paths.potential()?.filter(|potential| !paths.minimum(potential).is_negative()) {
            let graph = self.graph(function, name, &RBig::ONE, &paths, &potential);
            self.script.check(format!("nonnegative({graph})"), what);
            return Ok(None);
        }
        self.note_method("weighted paths");
        let n = paths.least_negative()?;
        self.check_at(name, &n, "< 0", what)?;
        Ok(Some(n))
    }

    /// For functions that grow too fast for weighted paths.
    fn nonnegative_by_cone(&mut self, function: &Regular, name: &str, what: &str) -> Outcome<()> {
        let Some(positive) = function.representation().without_negative_entries()? else {
            return unsupported("no method decides this inequality between fast-growing regular sequences");
        };
        let mut vectors = positive
            .matrices()
            .iter()
            .flat_map(|matrix| matrix.rows())
            .chain([positive.initial(), positive.terminal()]);
        let has_negative = vectors.any(|vector| vector.entries().iter().any(|entry| entry.1.is_negative()));
        if has_negative || positive.minimized()? != *function.representation() {
            return unsupported(
                "the search for a representation with no negative entry went wrong, which is a fault in Pinyon",
            );
        }
        self.note_method("an invariant cone");
        self.note(format!(
            "The difference of the sides has a linear representation of rank {} with no negative entry.",
            positive.rank()
        ));
        let told = self.script.bind(script::representation(&positive));
        let least = format!("vecmin([vecmin({told}[1]), vecmin(apply(vecmin, {told}[2])), vecmin({told}[3])])");
        self.script.check(format!("same({told}, {name}) && {least} >= 0"), what);
        Ok(())
    }

    /// The least value in the domain at which a function is not 0.
    fn least_nonzero(&mut self, value: &Value, scope: &Scope, what: &str) -> Outcome<Failure> {
        let restricted = self.times(value, &scope.domain)?;
        if self.vanishes(&restricted, what) {
            return Ok(None);
        }
        self.witness(&restricted, scope, &format!("it is false that {what}")).map(Some)
    }

    /// The least value of the variable at which a function other than 0 is not 0.
    fn witness(&mut self, value: &Value, scope: &Scope, what: &str) -> Outcome<IBig> {
        Ok(match value {
            Value::Constant(_) => scope.start.clone(),
            Value::Regular(function, name) => {
                let n = function.least_nonzero()?.unwrap_or_default();
                self.check_at(name, &n, "!= 0", what)?;
                n
            }
            Value::Recurrent(sequence, name) => {
                let steps = sequence.least_nonzero().unwrap_or_default();
                let check = format!("terms({name}, {steps}) == 0 && terms({name}, {steps} + 1) != 0");
                self.script.check(check, &format!("first at {}, {what}", &scope.start + steps));
                &scope.start + steps
            }
        })
    }

    fn check_at(&mut self, function: &str, n: &IBig, test: &str, what: &str) -> Outcome<()> {
        let word = self.script.bind(list(self.system.encode(n)?));
        self.script
            .check(format!("value(id, {word}) == {n} && value({function}, {word}) {test}"), &format!("at {n}, {what}"));
        Ok(())
    }

    fn value_set(&mut self, expr: &Expr, values: &[IBig], scope: &Scope) -> Outcome<Decision> {
        let value = self.value(expr, scope)?;
        let (mut others, mut missing) = (Value::integer(1), None);
        for wanted in values {
            let gap = self.minus(&value, &Value::integer(wanted.clone()))?;
            let here = self.compared(&gap, Comparison::Equal, scope)?;
            others = self.minus(&others, &here)?;
            let taken = self.times(&here, &scope.domain)?;
            if self.vanishes(&taken, &format!("{expr} is never {wanted}")) {
                missing = missing.or(Some(wanted));
            } else {
                let first = self.witness(&taken, scope, &format!("{expr} = {wanted}"))?;
                self.note(format!("The value {wanted} is first taken at {first}."));
            }
        }
        Ok(match (self.least_nonzero(&others, scope, &format!("{expr} takes no other value"))?, missing) {
            (Some(n), _) => Decision::FailsAt(n),
            (None, Some(wanted)) => Decision::Fails(format!("{expr} is never {wanted}")),
            (None, None) => Decision::Holds,
        })
    }

    fn least_recurrence(&mut self, value: &Value, claimed: &Polynomial, scope: &Scope) -> Outcome<Decision> {
        let Value::Recurrent(sequence, name) = self.lifted(value, scope.kind)? else {
            return unsupported("the terms have no recurrence");
        };
        let least = sequence.recurrence();
        self.script.check(format!("{name}[1] == {least}"), "this is the least recurrence");
        let found = format!("the least recurrence is {}", least.factored_text()?);
        self.note_method("a recurrence of bounded order");
        self.note(format!("From {} on, {found}.", scope.start));
        let terms = sequence.terms(2 * sequence.order() + claimed.degree())?;
        let error = |window: &[RBig]| {
            window.iter().zip(claimed.coefficients()).fold(RBig::ZERO, |sum, (term, factor)| sum + term * factor)
        };
        let errors: Vec<RBig> = terms.windows(claimed.degree() + 1).map(error).collect();
        Ok(match Recurrent::fit(&errors)?.least_nonzero() {
            Some(steps) => Decision::FailsAt(&scope.start + steps),
            None if claimed == least => Decision::Holds,
            None => Decision::Fails(found),
        })
    }
}
