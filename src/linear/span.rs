//! A growing subspace, kept in reduced echelon form: each row is 1 at its own pivot and 0 at every other.

use dashu::base::BitTest;
use dashu::rational::RBig;

use super::Vector;

pub struct Span {
    width: usize,
    rows: Vec<Vector>,
    row_of_pivot: Vec<Option<usize>>,
    /// Whether each row records, from index `width` on, how it is made of the vectors that were added.
    tracked: bool,
}

impl Span {
    /// A span whose basis is its echelon rows. This is the cheaper kind.
    pub fn echelon(width: usize) -> Self {
        Self { width, rows: Vec::new(), row_of_pivot: vec![None; width], tracked: false }
    }

    /// A span whose basis is the independent vectors as they were added.
    pub fn tracked(width: usize) -> Self {
        Self { tracked: true, ..Self::echelon(width) }
    }

    pub fn dimension(&self) -> usize {
        self.rows.len()
    }

    pub fn rows(&self) -> &[Vector] {
        &self.rows
    }

    /// Adds the vector, and says whether the span grew.
    pub fn add(&mut self, vector: &Vector) -> bool {
        let mut rest = self.remainder(vector);
        // A small pivot keeps the entries integers for as long as it can.
        let size = |entry: &RBig| entry.numerator().clone().into_parts().1.bit_len() + entry.denominator().bit_len();
        let candidates = rest.entries().iter().rev().filter(|entry| entry.0 < self.width);
        let Some((pivot, leading)) = candidates.min_by_key(|entry| size(&entry.1)).cloned() else {
            return false;
        };
        if self.tracked {
            rest = rest.joined(self.width, &Vector::unit(self.rows.len()));
        }
        let added = rest.scaled(&(RBig::ONE / leading));
        for row in &mut self.rows {
            if let Some(entry) = row.get(pivot) {
                *row = row.plus(&-entry, &added);
            }
        }
        self.row_of_pivot[pivot] = Some(self.rows.len());
        self.rows.push(added);
        true
    }

    /// The pivot of each row.
    pub fn pivots(&self) -> Vec<usize> {
        let mut pivots: Vec<usize> = (0..self.width).filter(|&index| self.row_of_pivot[index].is_some()).collect();
        pivots.sort_by_key(|&index| self.row_of_pivot[index]);
        pivots
    }

    /// The vector less its part in the span. It is 0 at every pivot.
    pub fn remainder(&self, vector: &Vector) -> Vector {
        vector.plus(&RBig::NEG_ONE, &self.projection(vector))
    }

    /// The coordinates in the basis of the part of a vector that lies in the span.
    pub fn coordinates(&self, vector: &Vector) -> Vector {
        let entries = if self.tracked {
            let made_of = self.projection(vector);
            made_of
                .entries()
                .iter()
                .filter_map(|(at, entry)| Some((at.checked_sub(self.width)?, entry.clone())))
                .collect()
        } else {
            self.at_pivots(vector).map(|(row, entry)| (row, entry.clone())).collect()
        };
        Vector::from_entries(entries)
    }

    fn at_pivots<'a>(&'a self, vector: &'a Vector) -> impl Iterator<Item = (usize, &'a RBig)> + Clone {
        vector.entries().iter().filter_map(|(index, entry)| Some((self.row_of_pivot[*index]?, entry)))
    }

    fn projection(&self, vector: &Vector) -> Vector {
        Vector::combination(self.at_pivots(vector).map(|(row, entry)| (entry, &self.rows[row])))
    }
}
