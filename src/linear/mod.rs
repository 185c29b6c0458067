//! Exact linear algebra: matrices, polynomials, linear representations and closed forms. Nothing here is rounded.

mod algebraic;
mod closed_form;
mod cone;
mod counting;
mod factor;
mod family;
mod frequency;
mod matrix;
mod minimize;
mod modular;
mod numbering;
mod orbit;
mod paths;
mod polynomial;
mod recurrent;
mod regular;
mod representation;
mod span;
#[cfg(test)]
pub mod tests;
mod weights;

use dashu::integer::IBig;

pub use algebraic::Algebraic;
pub use counting::Weight;
pub use family::Family;
pub use frequency::Frequency;
pub use matrix::{Matrix, Vector, common_denominator};
pub use paths::{Paths, Potential};
pub use polynomial::{Polynomial, power_text, sum_text};
pub use recurrent::Recurrent;
pub use regular::{Regular, msd_acceptor, msd_system, valid_strings};
pub use representation::LinearRepresentation;
pub use span::Span;

use crate::numeration::NumerationError;
use crate::support::limits::LimitReached;

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum LinearError {
    #[error("the count is infinite at n = {n}; bound the variables that are counted")]
    Infinite { n: IBig },
    #[error("one sequence is regular in {0} and the other in {1}; give both in one numeration system")]
    MixedSystems(String, String),
    #[error("{0}")]
    Numeration(#[from] NumerationError),
    #[error("{0}")]
    Limit(#[from] LimitReached),
}
