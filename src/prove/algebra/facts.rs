//! Finding results: closed forms, recurrences, growth rates, sets of values, bounds and frequencies.
//!
//! Each is computed exactly, so it is proved, and is written as a claim that `settle` proves again with a certificate.

use dashu::integer::IBig;
use dashu::rational::RBig;
use serde::Serialize;

use super::sign::quadratic_roots;
use super::value::{Kind, Scope, Value};
use super::{Algebra, Obstacle, Outcome, in_some_system, kinds, unsupported};
use crate::linear::{Algebraic, Frequency, Paths, Polynomial, Recurrent, Regular, power_text, sum_text};
use crate::notation::{Definitions, Expr, Node};
use crate::numeration::Comparison;
use crate::prove::search::Workshop;
use crate::prove::theory::Theory;
use crate::prove::{Library, Options, ProveError};
use crate::support::limits::{Budget, LimitReached};

const MAX_STATES: usize = 20_000;
/// Frequencies are given for a function with at most so many values.
const MAX_FREQUENCIES: usize = 6;
const SHOWN_MEMBERS: usize = 10;

#[derive(Debug, Clone, Serialize)]
pub struct Fact {
    /// One of `closed form`, `recurrence`, `growth`, `values`, `frequency`, `bound` and `number`.
    pub kind: &'static str,
    /// In the notation.
    pub claim: String,
    pub remark: Option<String>,
}

/// What is known of an expression. If nothing is, the one step says why.
#[derive(Debug, Clone, Default, Serialize)]
pub struct Solution {
    pub facts: Vec<Fact>,
    pub steps: Vec<String>,
}

/// Finds what exact algebra can say of an expression in one variable, which starts at `from` or as early as it can.
pub fn solve(
    expr: &Expr,
    from: Option<&IBig>,
    definitions: &Definitions,
    library: &dyn Library,
    options: &Options,
) -> Result<Solution, ProveError> {
    let theory = Theory::new(definitions, &expr.sequences(), library)?;
    let shop = Workshop::new(&theory, options)?;
    let work = || {
        let (systems, kinds) = (shop.systems(&expr.sequences(), &[Node::Expr(expr)]), kinds(&shop, Node::Expr(expr)));
        in_some_system(&shop, Node::Expr(expr), &systems, super::MAX_EFFORT, |algebra| {
            let facts = match expr.variables().as_slice() {
                [] => algebra.number_facts(expr)?,
                [variable] => algebra.in_some_kind(&kinds, |algebra, kind| match from {
                    Some(from) => algebra.facts(expr, variable, from, kind),
                    None => algebra.at_some_start(|algebra, start| algebra.facts(expr, variable, start, kind)),
                })?,
                _ => return unsupported("exact algebra takes expressions with one variable"),
            };
            Ok(Solution { facts, steps: algebra.steps.clone() })
        })
    };
    match Budget::current().with_time(options.time).run(work) {
        Ok(solution) => Ok(solution),
        Err(Obstacle::BadInput(error)) => Err(error),
        Err(Obstacle::Limit(limit @ LimitReached::Interrupted)) => Err(limit.into()),
        Err(obstacle) => Ok(Solution { facts: Vec::new(), steps: vec![obstacle.to_string()] }),
    }
}

impl Algebra<'_> {
    fn number_facts(&mut self, expr: &Expr) -> Outcome<Vec<Fact>> {
        let number = if super::limits::has_limit(Node::Expr(expr)) || expr.constant().is_some() {
            self.number(expr)?.0
        } else {
            let scope = self.scope(Kind::Recurrent, "n", &IBig::ZERO)?;
            let Value::Constant(value) = self.value(expr, &scope)? else { return unsupported("it is not a number") };
            value.into()
        };
        Ok(vec![number_fact("number", &expr.to_string(), &number)?])
    }

    fn facts(&mut self, expr: &Expr, variable: &str, start: &IBig, kind: Kind) -> Outcome<Vec<Fact>> {
        let scope = self.scope(kind, variable, start)?;
        let value = self.value(expr, &scope)?;
        match &self.lifted(&value, kind)? {
            Value::Recurrent(sequence, _) => recurrent_facts(expr, variable, start, sequence),
            value @ Value::Regular(function, _) => {
                let Value::Regular(domain, _) = self.lifted(&scope.domain, kind)? else { return Ok(Vec::new()) };
                self.note(format!(
                    "{expr} is regular in {}, of rank {}.",
                    self.system,
                    function.times(&domain)?.rank()
                ));
                let facts = self.regular_facts(expr, variable, value, &domain, &scope)?;
                if facts.is_empty() {
                    unsupported(format!(
                        "{expr} is regular, but no bound or recurrence was found; try it along a family such as F(k) or 2^k"
                    ))
                } else {
                    Ok(facts)
                }
            }
            Value::Constant(_) => Ok(Vec::new()),
        }
    }

    fn regular_facts(
        &mut self,
        expr: &Expr,
        variable: &str,
        value: &Value,
        domain: &Regular,
        scope: &Scope,
    ) -> Outcome<Vec<Fact>> {
        let range = format!("for {variable} >= {}", scope.start);
        let Value::Regular(function, _) = value else { return Ok(Vec::new()) };
        // With the first value taken off, the 0 outside the domain is no new value.
        let first = function.value(&scope.start)?;
        let Some(mut paths) = Paths::of(&function.minus(&self.one.scaled(&first)?)?.times(domain)?)? else {
            return Ok(Vec::new());
        };
        let mut facts = Vec::new();
        if let Some(values) = paths.is_bounded().then(|| function.values(domain, MAX_STATES)).transpose()?.flatten() {
            let listed = values.iter().map(ToString::to_string).collect::<Vec<_>>().join(", ");
            let claim = format!("values({expr}) = {{{listed}}} {range}");
            facts.extend(values.iter().all(RBig::is_int).then_some(Fact { kind: "values", claim, remark: None }));
            for wanted in values.iter().filter(|_| (2..=MAX_FREQUENCIES).contains(&values.len())) {
                let Value::Regular(here, _) = self.level(value, wanted, scope)? else { continue };
                if let Frequency::Limit(density) = here.frequency()? {
                    facts.push(number_fact(
                        "frequency",
                        &format!("frequency({expr} = {wanted}, {variable})"),
                        &density.value,
                    )?);
                }
            }
        }
        for (relation, side) in
            [(">=", RBig::ONE), ("<=", RBig::NEG_ONE)].into_iter().filter(|_| facts.is_empty()).collect::<Vec<_>>()
        {
            if let Some(potential) = paths.potential()? {
                let bound = &first + paths.minimum(&potential) * side;
                let equality = self.level(value, &bound, scope).and_then(|here| self.members(&here, 1))?;
                let members: Vec<String> =
                    equality.first_terms(SHOWN_MEMBERS + 1)?.iter().map(ToString::to_string).collect();
                let shown = if members.len() > SHOWN_MEMBERS {
                    members[..SHOWN_MEMBERS].join(", ") + ", ..."
                } else {
                    members.join(", ")
                };
                let remark = format!("equality at {variable} = {shown}, a set of {} states", equality.size());
                facts.push(Fact {
                    kind: "bound",
                    claim: format!("{expr} {relation} {bound} {range}"),
                    remark: Some(remark),
                });
            }
            paths = paths.negated();
        }
        Ok(facts)
    }

    /// The indicator of where in the domain a function has this value.
    fn level(&mut self, value: &Value, wanted: &RBig, scope: &Scope) -> Outcome<Value> {
        let gap = self.plus(value, &Value::Constant(-wanted))?;
        let here = self.compared(&gap, Comparison::Equal, scope)?;
        self.times(&here, &scope.domain).and_then(|here| self.lifted(&here, Kind::Regular))
    }
}

fn recurrent_facts(expr: &Expr, variable: &str, start: &IBig, sequence: &Recurrent) -> Outcome<Vec<Fact>> {
    let mut facts = Vec::new();
    if let Some(form) = sequence.closed_form(variable, start)? {
        for (residue, formula) in form.classes.iter().enumerate() {
            let class = if form.classes.len() > 1 {
                format!(", {variable} mod {} = {residue}", form.classes.len())
            } else {
                String::new()
            };
            facts.push(Fact {
                kind: "closed form",
                claim: format!("{expr} = {formula} for {variable} >= {}{class}", form.from),
                remark: None,
            });
        }
    }
    let delay = sequence.recurrence().zero_roots();
    let lasting = Polynomial::new(sequence.recurrence().coefficients()[delay..].iter().cloned());
    if lasting.degree() > 0 {
        let claim = format!("recurrence({expr}) = {} for {variable} >= {}", lasting.factored_text()?, start + delay);
        facts.push(Fact { kind: "recurrence", claim, remark: None });
    }
    if let Some((rate, _)) =
        sequence.growth()?.filter(|(rate, _)| rate.to_rational().is_none_or(|rate| !rate.is_zero() && !rate.is_one()))
    {
        facts.push(number_fact("growth", &format!("growth({expr}, {variable})"), &rate)?);
    }
    Ok(facts)
}

/// A claim that gives a number exactly: by square roots, as a largest root, or else as a root between two decimals.
fn number_fact(kind: &'static str, left: &str, number: &Algebraic) -> Outcome<Fact> {
    let mut larger = 0;
    for root in Algebraic::roots(number.minimal())? {
        larger += usize::from(root.compare(number)?.is_gt());
    }
    let minimal = number.minimal().integral();
    let claim = match quadratic_roots(number.minimal()).and_then(|roots| roots.into_iter().nth_back(larger)) {
        Some(value) => format!("{left} = {value}"),
        None if larger == 0 => format!("{left} = largest_root({minimal}, x)"),
        None => {
            let terms = minimal.coefficients().iter().enumerate().rev();
            let equation = sum_text(
                terms.map(|(power, coefficient)| (coefficient.clone(), power_text(&format!("({left})"), power))),
            );
            format!("{equation} = 0 and {0} - 1/10^16 < {left} < {0} + 1/10^16", number.decimals(16))
        }
    };
    Ok(Fact { kind, claim, remark: number.to_rational().is_none().then(|| number.to_string()) })
}
