//! Minimization, and the test for zero.
//!
//! Both rest on the span of the vectors v·M(x), searched breadth first. Follows Schützenberger, "On the definition
//! of a family of automata" (1961).

use super::{LinearRepresentation, Matrix, Span, Vector};
use crate::support::limits::{self, LimitReached};

/// A vector of the search, and the last step of the least string that gives it.
struct Reached {
    vector: Vector,
    from: Option<(usize, i32)>,
}

impl LinearRepresentation {
    /// The representation of least rank. It is canonical: its basis is that of the least independent prefixes, so two
    /// representations have the same values exactly if they minimize to the same.
    pub fn minimized(&self) -> Result<Self, LimitReached> {
        let observable = self.reachable_part()?.transposed().reachable_part()?.transposed();
        let mut span = Span::tracked(observable.rank());
        let basis: Vec<_> = observable.search(&mut span, |_| false)?.into_iter().map(|found| found.vector).collect();
        observable.in_basis(&basis, &span)
    }

    /// The shortest string with a value other than 0, and the least of that length.
    pub fn least_nonzero(&self) -> Result<Option<Vec<i32>>, LimitReached> {
        let is_nonzero = |vector: &Vector| !vector.dot(self.terminal()).is_zero();
        let reached = self.search(&mut Span::echelon(self.rank()), is_nonzero)?;
        Ok(reached.last().filter(|last| is_nonzero(&last.vector)).map(|last| {
            let steps = std::iter::successors(last.from, |&(before, _)| reached[before].from);
            let mut word: Vec<i32> = steps.map(|(_, digit)| digit).collect();
            word.reverse();
            word
        }))
    }

    /// The restriction to the span of the vectors v·M(x).
    fn reachable_part(&self) -> Result<Self, LimitReached> {
        let mut span = Span::echelon(self.rank());
        self.search(&mut span, |_| false)?;
        if span.dimension() == self.rank() {
            return Ok(self.clone());
        }
        self.in_basis(span.rows(), &span)
    }

    /// The restriction to an invariant subspace, given by a basis and the span that reads coordinates in it.
    pub(super) fn in_basis(&self, basis: &[Vector], span: &Span) -> Result<Self, LimitReached> {
        let mut matrices = Vec::new();
        for matrix in self.matrices() {
            limits::check()?;
            matrices.push(Matrix::new(basis.iter().map(|vector| span.coordinates(&vector.times(matrix))).collect()));
        }
        let terminal = Vector::from_dense(basis.iter().map(|vector| vector.dot(self.terminal())));
        Ok(Self::new(self.digits().clone(), span.coordinates(self.initial()), matrices, terminal))
    }

    /// Fills the span, and returns the independent vectors in the order of their strings. Ends early at a wanted one.
    fn search(&self, span: &mut Span, wanted: impl Fn(&Vector) -> bool) -> Result<Vec<Reached>, LimitReached> {
        let mut reached = Vec::new();
        if span.add(self.initial()) {
            reached.push(Reached { vector: self.initial().clone(), from: None });
        }
        if wanted(self.initial()) {
            return Ok(reached);
        }
        let mut next = 0;
        while next < reached.len() {
            limits::check()?;
            for (&digit, matrix) in self.digits().as_slice().iter().zip(self.matrices()) {
                let vector = reached[next].vector.times(matrix);
                if span.add(&vector) {
                    let done = wanted(&vector);
                    reached.push(Reached { vector, from: Some((next, digit)) });
                    if done {
                        return Ok(reached);
                    }
                }
            }
            next += 1;
        }
        Ok(reached)
    }
}
