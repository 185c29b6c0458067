//! Signs of functions, and from them the indicators of comparisons.
//!
//! A regular function has an automatic sign if it is bounded, if it is a line plus a bounded function, or if it is the
//! weight of paths with a bound on one side. A recurrent sequence has a periodic sign if a power of each root is a
//! positive number in one real quadratic field.

use std::cmp::Ordering;

use dashu::integer::IBig;
use dashu::rational::RBig;

use super::script::{self, list};
use super::value::{Scope, Value};
use super::{Algebra, Outcome, unsupported};
use crate::linear::{Paths, Polynomial, Potential, Recurrent, Regular};
use crate::notation::Quadratic;
use crate::numeration::Comparison;
use crate::support::limits;

const MAX_SIGN_PERIOD: usize = 240;
/// The latest index from which the signs of a recurrent sequence may repeat.
const MAX_SIGN_START: usize = 512;
/// The most values that the bounded part beside a line may take.
const MAX_DEVIATIONS: usize = 64;
const MAX_DEVIATION_STATES: usize = 4000;
/// The largest denominator of the slope of that line.
const MAX_SLOPE_DENOMINATOR: u32 = 1_000_000;

/// A function that is a line plus one of a few values.
pub struct NearLine {
    pub slope: RBig,
    pub deviations: Vec<RBig>,
}

impl Algebra<'_> {
    /// The indicator of `value ⋈ 0`.
    pub fn compared(&mut self, value: &Value, comparison: Comparison, scope: &Scope) -> Outcome<Value> {
        let sign = self.sign(value, scope)?;
        let square = self.times(&sign, &sign)?;
        // The parabola through the three truth values.
        let truth = |ordering| RBig::from(u8::from(comparison.holds(ordering)));
        let [below, at, above] = [Ordering::Less, Ordering::Equal, Ordering::Greater].map(truth);
        let even = self.affine(&square, &((&above + &below) / RBig::from(2) - &at), &at)?;
        let odd = self.scaled(&sign, &((above - below) / RBig::from(2)))?;
        self.plus(&even, &odd)
    }

    pub fn sign(&mut self, value: &Value, scope: &Scope) -> Outcome<Value> {
        match self.sign_everywhere(value)? {
            Some(sign) => Ok(sign),
            None => {
                let restricted = self.times(value, &scope.domain)?;
                self.sign_everywhere(&restricted)?
                    .map_or_else(|| unsupported("no method finds where this inequality holds"), Ok)
            }
        }
    }

    fn sign_everywhere(&mut self, value: &Value) -> Outcome<Option<Value>> {
        match value {
            Value::Constant(constant) => Ok(Some(Value::Constant(constant.signum()))),
            Value::Recurrent(sequence, name) => self.periodic_sign(sequence, name),
            Value::Regular(function, name) => match self.as_line(value)? {
                Some((slope, constant)) => {
                    let line = self.affine(&self.identity(), &slope, &constant)?;
                    let difference = self.minus(value, &line)?;
                    self.vanishes(&difference, "this is a line");
                    self.sign_of_line(&slope, &constant).map(Some)
                }
                None => match self.sign_by_paths(function, name)? {
                    None => self.sign_near_line(value, function),
                    found => Ok(found),
                },
            },
        }
    }

    fn sign_of_line(&mut self, slope: &RBig, constant: &RBig) -> Outcome<Value> {
        if slope.is_zero() {
            return Ok(Value::Constant(constant.signum()));
        }
        let zero = -constant / slope;
        let (reached, passed) = (self.at_least(&zero.ceil())?, self.at_least(&(zero.floor() + IBig::ONE))?);
        let both = self.plus(&reached, &passed)?;
        self.affine(&both, &slope.signum(), &-slope.signum())
    }

    fn sign_by_paths(&mut self, function: &Regular, name: &str) -> Outcome<Option<Value>> {
        let Some(mut paths) = Paths::of(function)? else { return Ok(None) };
        for side in [RBig::ONE, RBig::NEG_ONE] {
            if let Some(potential) = paths.potential()? {
                let Some(sign) = paths.sign(&potential)? else { return Ok(None) };
                let graph = self.graph(function, name, &side, &paths, &potential);
                let code = format!("lsign({}, {graph})", script::representation(sign.representation()));
                let sign = self.regular(sign, code);
                return self.scaled(&sign, &side).map(Some);
            }
            paths = paths.negated();
        }
        Ok(None)
    }

    /// Writes the graph of `side · function` with its potential into the certificate, and gives its name there.
    pub fn graph(
        &mut self,
        function: &Regular,
        name: &str,
        side: &RBig,
        paths: &Paths,
        potential: &Potential,
    ) -> String {
        // The subspace is given in this basis, which the certificate's own computation need not have found.
        let told = self.script.bind(script::representation(function.representation()));
        self.script.check(format!("same({told}, {name})"), "these matrices give the same values");
        let rows = list(paths.subspace.rows().iter().map(|row| script::vector(row, function.rank())));
        let pivots = list(paths.subspace.pivots().iter().map(|pivot| pivot + 1));
        let heights = list(potential.0.chunks(paths.suffix_count()).map(list));
        let (rank, nodes) = (function.rank(), paths.node_count());
        if paths.is_bounded() {
            self.note_method("the semigroup trick");
            self.note(format!("A function of rank {rank} is bounded: its prefixes give {nodes} vectors."));
        } else {
            self.note_method("weighted paths");
            self.note(format!(
                "A function of rank {rank} is the weight of a path through {nodes} nodes, and a potential bounds it."
            ));
        }
        self.script.bind(format!("graph(scale({told}, {side}), {}, {rows}, {pivots}, {heights})", paths.scale))
    }

    /// Splits a function into a line and a bounded rest, if it is such a sum.
    pub fn near_line(&self, function: &Regular) -> Outcome<Option<NearLine>> {
        let far = IBig::from(10).pow(40);
        let mean = function.value(&far)? / &far;
        let margin = RBig::ONE / RBig::from(MAX_SLOPE_DENOMINATOR).sqr() / RBig::from(4);
        let slope = RBig::simplest_in(&mean - &margin, mean + margin);
        if *slope.denominator() > MAX_SLOPE_DENOMINATOR.into() {
            return Ok(None);
        }
        let rest = function.minus(&self.identity.scaled(&slope)?)?;
        let deviations = rest.values(&self.one, MAX_DEVIATION_STATES)?.filter(|values| values.len() <= MAX_DEVIATIONS);
        Ok(deviations.map(|deviations| NearLine { slope, deviations }))
    }

    fn sign_near_line(&mut self, value: &Value, function: &Regular) -> Outcome<Option<Value>> {
        let Some(NearLine { slope, deviations }) = self.near_line(function)?.filter(|near| !near.slope.is_zero())
        else {
            return Ok(None);
        };
        let line = self.scaled(&self.identity(), &slope)?;
        let rest = self.minus(value, &line)?;
        let everywhere = self.scope(super::value::Kind::Regular, "n", &IBig::ZERO)?;
        let (mut sign, mut uncovered) = (Value::integer(0), Value::integer(1));
        for deviation in deviations {
            let gap = self.plus(&rest, &Value::Constant(-&deviation))?;
            let here = self.compared(&gap, Comparison::Equal, &everywhere)?;
            let sign_here = self.sign_of_line(&slope, &deviation)?;
            let part = self.times(&here, &sign_here)?;
            (sign, uncovered) = (self.plus(&sign, &part)?, self.minus(&uncovered, &here)?);
        }
        Ok(self.vanishes(&uncovered, "these are all the deviations from the line").then_some(sign))
    }

    fn periodic_sign(&mut self, sequence: &Recurrent, name: &str) -> Outcome<Option<Value>> {
        let Some((period, roots)) = positive_roots(sequence.recurrence())? else { return Ok(None) };
        let mut start = sequence.recurrence().zero_roots();
        while start <= MAX_SIGN_START {
            limits::check()?;
            let terms = sequence.terms(start + period * (roots.len() + 1))?;
            let class = |residue| lasting_sign(terms[start + residue..].iter().step_by(period), &roots);
            if let Some(signs) = (0..period).map(class).collect::<Option<Vec<_>>>() {
                let parts = signs.into_iter().map(Recurrent::constant).collect::<Result<Vec<_>, _>>()?;
                let sign = Recurrent::woven(&terms[..start].iter().map(RBig::signum).collect::<Vec<_>>(), &parts)?;
                let written = |root: &Quadratic| match root.to_rational() {
                    Some(rational) => rational.to_string(),
                    None => format!("{}+{}*quadgen(4*{})", root.rational_part(), root.surd_part(), root.radicand())
                        .replace("+-", "-"),
                };
                let code = format!("rsign({name}, {start}, {period}, {})", list(roots.iter().map(written)));
                return Ok(Some(self.recurrent(sign, code)));
            }
            start = 2 * start + 1;
        }
        Ok(None)
    }
}

/// A period p and, in ascending order, positive roots that give a recurrence for each residue class modulo p.
fn positive_roots(recurrence: &Polynomial) -> Outcome<Option<(usize, Vec<Quadratic>)>> {
    let mut factors = recurrence.factors()?;
    factors.retain(|(factor, _)| factor.zero_roots() == 0);
    'periods: for period in 1..=MAX_SIGN_PERIOD {
        let mut roots: Vec<(Quadratic, usize)> = Vec::new();
        for (factor, multiplicity) in factors.iter().rev() {
            // The degree of a power falls by at most the period.
            if factor.degree() > 2 * period {
                continue 'periods;
            }
            let power = Polynomial::new([0, 1]).stretched(period).divided(factor).1;
            let found = quadratic_roots(&factor.of_element(&power)?);
            let Some(found) = found.filter(|found| found.iter().all(|root| root.sign().is_gt())) else {
                continue 'periods;
            };
            for root in found {
                match roots.iter_mut().find(|(known, _)| *known == root) {
                    Some((_, most)) => *most = (*most).max(*multiplicity),
                    None => roots.push((root, *multiplicity)),
                }
            }
        }
        if roots.iter().any(|(left, _)| roots.iter().any(|(right, _)| left.checked_sub(right).is_none())) {
            return Ok(None);
        }
        roots.sort_by(|(left, _), (right, _)| left.compare(right));
        return Ok(Some((period, roots.into_iter().flat_map(|(root, count)| vec![root; count]).collect())));
    }
    Ok(None)
}

/// The real roots, in ascending order, of a monic polynomial of degree 1 or 2.
pub fn quadratic_roots(monic: &Polynomial) -> Option<Vec<Quadratic>> {
    match monic.coefficients() {
        [constant, _] => Some(vec![(-constant).into()]),
        [constant, linear, _] => {
            let middle = -linear / RBig::from(2);
            let square = middle.sqr() - constant;
            let (distance, middle) =
                (Quadratic::sqrt(&square).filter(|_| square > RBig::ZERO)?, Quadratic::from(middle));
            Some(vec![middle.checked_sub(&distance)?, middle.checked_add(&distance)?])
        }
        _ => None,
    }
}

/// The sign of all terms of a sequence with these roots, if induction shows it from the first ones: g keeps the sign
/// of g(0) if g(j+1) − root·g(j) never has the opposite sign, and after all the roots nothing is left.
fn lasting_sign<'a>(terms: impl Iterator<Item = &'a RBig>, roots: &[Quadratic]) -> Option<RBig> {
    let mut terms: Vec<Quadratic> = terms.map(|term| term.clone().into()).collect();
    let sign = terms.first()?.sign();
    for root in roots {
        if ![sign, Ordering::Equal].contains(&terms.first()?.sign()) {
            return None;
        }
        terms = terms.windows(2).map(|pair| pair[1].checked_sub(&pair[0].checked_mul(root)?)).collect::<Option<_>>()?;
    }
    terms.iter().all(Quadratic::is_zero).then(|| RBig::from(sign as i8))
}
