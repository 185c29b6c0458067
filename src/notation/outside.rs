//! Sequences that a text names and does not define: A-numbers and names from the catalogue.

use std::sync::Arc;

use dashu::integer::IBig;

/// A [`LimitReached`](crate::support::limits::LimitReached) anywhere in its chain of sources is passed on as such.
pub type OutsideError = Box<dyn std::error::Error + Send + Sync>;

pub trait Resolver {
    /// `None` if the name is not known. An evaluator asks once for each name.
    fn resolve(&self, name: &str) -> Result<Option<Arc<dyn Terms>>, OutsideError>;
}

pub trait Terms: Send + Sync {
    fn offset(&self) -> i64;

    /// The term at `n >= offset`, or `None` past the end.
    fn term(&self, n: &IBig) -> Result<Option<IBig>, OutsideError>;

    /// `count` terms from the index `from` on, or fewer at the end. Worth overriding where streaming is faster.
    fn run(&self, from: i64, count: usize) -> Result<Vec<IBig>, OutsideError> {
        (from..).take(count).map_while(|n| self.term(&n.into()).transpose()).collect()
    }

    /// True only if it is certain that no term is less than the one before. Then `x in a` can be denied.
    fn never_falls(&self) -> bool {
        false
    }
}

/// Knows no names.
pub struct NoOutside;

impl Resolver for NoOutside {
    fn resolve(&self, _: &str) -> Result<Option<Arc<dyn Terms>>, OutsideError> {
        Ok(None)
    }
}
