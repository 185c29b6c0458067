//! A closed form that fits a list of terms, or failing that a linear recurrence, as a claim.

use dashu::integer::IBig;
use dashu::rational::RBig;

use super::view::{line, set_text};
use crate::linear::{Recurrent, power_text, sum_text};
use crate::notation::{Definitions, Expr, ExprKind, Function, Operator, Quadratic};

/// A recurrence must predict this many terms beyond those that determine it.
const HELD_BACK: usize = 5;
const MAX_ORDER: usize = 16;
const MAX_CLASSES: usize = 4;

pub struct ClosedForm {
    variable: &'static str,
    from: i64,
    /// One formula for each residue of the variable. There are none if only the recurrence is known.
    classes: Vec<String>,
    recurrence: Vec<RBig>,
}

impl ClosedForm {
    pub fn fit(terms: &[IBig], first: i64, variable: &'static str) -> Option<Self> {
        let sequence = Recurrent::fit(&terms.iter().cloned().map(RBig::from).collect::<Vec<_>>()).ok()?;
        (sequence.order() <= MAX_ORDER && 2 * sequence.order() + HELD_BACK <= terms.len()).then_some(())?;
        let irregular = sequence.recurrence().zero_roots();
        let form = sequence.closed_form(variable, &first.into()).ok()?;
        let classes = form.map(|form| form.classes).filter(|classes| classes.len() <= MAX_CLASSES).unwrap_or_default();
        let recurrence = sequence.recurrence().integral().coefficients().get(irregular..)?.to_vec();
        Some(Self { variable, from: first + irregular as i64, classes, recurrence })
    }

    /// Says that `n` is a member of a thin set, unless it is among the first members; also how many those are.
    pub fn of_set(members: &[i64]) -> Option<(String, usize)> {
        let terms: Vec<IBig> = members.iter().take(100).map(|&member| member.into()).collect();
        let form = Self::fit(&terms, 0, "k").filter(|form| form.is_explicit() && members.len() < 100)?;
        // With whole periods, the classes share one range.
        let period = form.classes.len() as i64;
        let cases = (form.from..form.from + period).map(|first| {
            let formula = Expr::parse(&form.classes[(first % period) as usize], &Definitions::default()).ok()?;
            let index = Expr::binary(Operator::Multiply, Expr::integer(period), Expr::variable("k")).plus(first);
            Some(format!("n = {}", tidied(&formula.substituted("k", &index))))
        });
        Some((format!("exists k >= 0: {}", cases.collect::<Option<Vec<_>>>()?.join(" or ")), form.from as usize))
    }

    pub fn is_explicit(&self) -> bool {
        !self.classes.is_empty()
    }

    /// Grows with what must be read.
    pub fn clutter(&self) -> f64 {
        let length: usize = self.classes.iter().map(String::len).sum();
        if self.is_explicit() { (length as f64 / 25.0).min(3.0) } else { 0.3 * self.recurrence.len() as f64 }
    }

    pub fn claim(&self, left: &str) -> String {
        let Self { variable, from, classes, recurrence } = self;
        let count = |formula: &&String| classes.iter().filter(|other| other == formula).count();
        let Some(commonest) = classes.iter().max_by_key(count) else {
            let terms =
                recurrence.iter().enumerate().rev().map(|(power, factor)| (factor.clone(), power_text("x", power)));
            return format!("recurrence({left}) = {} for {variable} >= {from}", sum_text(terms));
        };
        let mut cases = String::new();
        for (first, formula) in classes.iter().enumerate() {
            if formula != commonest && !classes[..first].contains(formula) {
                let residues: Vec<i64> =
                    (0..).zip(classes).filter(|(_, it)| *it == formula).map(|(at, _)| at).collect();
                cases += &format!("if {variable} mod {} in {} then {formula} else ", classes.len(), set_text(residues));
            }
        }
        format!("{left} = {cases}{commonest} for {variable} >= {from}")
    }
}

/// With every index and exponent multiplied out.
fn tidied(formula: &Expr) -> Expr {
    let tidy = |index: &Expr| {
        let whole = |number: &Quadratic| i64::try_from(number.to_integer()?).ok();
        let [shift, step] = &index.polynomial("k")?[..] else { return None };
        Expr::parse(&line([(whole(step)?, "k")], whole(shift)?), &Definitions::default()).ok()
    };
    formula.rewritten(&mut |part| match &part.kind {
        ExprKind::Call(function @ (Function::Fibonacci | Function::Lucas), index) => {
            Some(Expr::call(*function, tidy(&index[0])?))
        }
        ExprKind::Binary(Operator::Power, base, exponent) => {
            Some(Expr::binary(Operator::Power, base.as_ref().clone(), tidy(exponent)?))
        }
        _ => None,
    })
}
