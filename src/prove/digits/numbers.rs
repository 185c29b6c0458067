//! Numbers of the notation as bases β, and as elements of Z[β].

use dashu::rational::RBig;

use super::DigitsError;
use crate::notation::{Definitions, Evaluator, Expr, NoOutside, Quadratic};
use crate::numeration::beta::{Beta, Element, MAX_DIGIT};

fn number(text: &str) -> Result<Quadratic, DigitsError> {
    let definitions = Definitions::default();
    Ok(Evaluator::new(&definitions, &NoOutside).value(&Expr::parse(text, &definitions)?, &[])?)
}

/// A base such as `phi` or `1+sqrt(2)`.
pub fn parse_base(text: &str) -> Result<Beta, DigitsError> {
    if text == "phi" {
        return Ok(Beta::PHI);
    }
    let value = number(text)?;
    value.to_beta().ok_or_else(|| {
        DigitsError::Invalid(format!(
            "{value} is no base here; use the root of x^2 = a*x + 1 for an a from 1 to {MAX_DIGIT}, such as phi or 1+sqrt(2)"
        ))
    })
}

/// A number such as `10^30` or `3*phi - 2`, which must lie in Z[β].
pub fn parse_element(text: &str, beta: Beta) -> Result<Element, DigitsError> {
    let value = number(text)?;
    element(&value, beta).ok_or_else(|| {
        DigitsError::Invalid(format!("{value} has no finite expansion; give m*({beta}) + n for integers m and n"))
    })
}

pub(super) fn element(value: &Quadratic, beta: Beta) -> Option<Element> {
    let a = i64::from(beta.largest_digit());
    let root = Quadratic::sqrt(&RBig::from(a * a + 4))?;
    // With β = (a + root)/2, the value minus its conjugate is betas·root.
    let betas = value.checked_sub(&value.conjugate())?.checked_div(&root)?.to_integer()?;
    let whole = value.rational_part() - RBig::from_parts(&betas * a, 2u8.into());
    whole.is_int().then(|| Element::new(whole.numerator().clone(), betas))
}
