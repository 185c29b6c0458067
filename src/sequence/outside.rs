//! A sequence as one that the notation can call.

use dashu::integer::IBig;

use super::{Form, Sequence, SequenceError};
use crate::notation::{OutsideError, Terms};

impl Terms for Sequence {
    fn offset(&self) -> i64 {
        self.offset
    }

    fn term(&self, n: &IBig) -> Result<Option<IBig>, OutsideError> {
        match Sequence::term(self, n) {
            Err(SequenceError::NoTerm { .. }) => Ok(None),
            term => Ok(Some(term?)),
        }
    }

    fn run(&self, from: i64, count: usize) -> Result<Vec<IBig>, OutsideError> {
        Ok(self.terms(&from.into())?.take(count).collect::<Result<_, _>>()?)
    }

    fn never_falls(&self) -> bool {
        matches!(self.form, Form::Members(..))
    }
}
