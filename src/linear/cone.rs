//! The search for a representation with no negative entry, which shows that no value is negative.
//!
//! Its states are vectors whose cone holds v, is kept by every M(d), and is not negative on w. Each new vector is
//! reduced by whole multiples of the known ones for as long as it stays nonnegative on some columns M(y)·w, and what is left becomes a
//! state. If that goes wrong, one more column is kept and the search starts again. It need not end, so it is cut off.

use dashu::base::Signed;
use dashu::rational::RBig;

use super::{LinearRepresentation, Matrix, Span, Vector};
use crate::support::limits::{self, LimitReached};

const MAX_STATES: usize = 300;
const MAX_RESTARTS: usize = 40;

enum Round {
    Done(LinearRepresentation),
    Needs(Vector),
    Failed,
}

impl LinearRepresentation {
    /// The same values from entries that are not negative, if such are found. This must be minimal.
    pub fn without_negative_entries(&self) -> Result<Option<Self>, LimitReached> {
        let backwards: Vec<Matrix> = self.matrices().iter().map(Matrix::transposed).collect();
        // With a basis among the columns, a vector that is 0 on all of them is 0.
        let (mut span, mut columns, mut next) = (Span::echelon(self.rank()), vec![self.terminal().clone()], 0);
        while let Some(column) = columns.get(next).cloned() {
            if span.add(&column) {
                columns.extend(backwards.iter().map(|matrix| column.times(matrix)));
            }
            next += 1;
        }
        for _ in 0..MAX_RESTARTS {
            match self.round(&columns, &backwards)? {
                Round::Done(found) => return Ok(Some(found)),
                Round::Needs(column) => columns.push(column),
                Round::Failed => break,
            }
        }
        Ok(None)
    }

    fn round(&self, columns: &[Vector], backwards: &[Matrix]) -> Result<Round, LimitReached> {
        let profile = |vector: &Vector| Vector::from_dense(columns.iter().map(|column| vector.dot(column)));
        let negative =
            |profile: &Vector| profile.entries().iter().find(|entry| entry.1.is_negative()).map(|entry| entry.0);
        if negative(&profile(self.initial())).is_some() {
            return Ok(Round::Failed);
        }
        let mut states = Vec::new();
        let initial = decomposed(self.initial().clone(), profile(self.initial()), &mut states);
        let mut rows = vec![Vec::new(); backwards.len()];
        while let Some((state, _)) = states.get(rows[0].len()).cloned() {
            limits::check()?;
            if states.len() > MAX_STATES {
                return Ok(Round::Failed);
            }
            for ((matrix, backward), rows) in self.matrices().iter().zip(backwards).zip(&mut rows) {
                let image = state.times(matrix);
                let values = profile(&image);
                if let Some(column) = negative(&values) {
                    return Ok(Round::Needs(columns[column].times(backward)));
                }
                rows.push(decomposed(image, values, &mut states));
            }
        }
        let terminal = Vector::from_dense(states.iter().map(|(state, _)| state.dot(self.terminal())));
        Ok(Round::Done(Self::new(
            self.digits().clone(),
            initial,
            rows.into_iter().map(Matrix::new).collect(),
            terminal,
        )))
    }
}

/// A vector as a combination of states with no negative coefficient. A state comes with its values on the columns.
fn decomposed(mut vector: Vector, mut profile: Vector, states: &mut Vec<(Vector, Vector)>) -> Vector {
    let mut coefficients = Vec::new();
    for (index, (state, values)) in states.iter().enumerate() {
        let room = values.entries().iter().map(|(column, value)| Some((profile.get(*column)? / value).floor()));
        if let Some(share) = room.min().flatten().filter(|share| !share.is_zero()).map(RBig::from) {
            (vector, profile) = (vector.plus(&-&share, state), profile.plus(&-&share, values));
            coefficients.push((index, share));
        }
    }
    if !vector.is_zero() {
        coefficients.push((states.len(), RBig::ONE));
        states.push((vector, profile));
    }
    Vector::from_entries(coefficients)
}
