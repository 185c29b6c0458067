//! Sparse vectors and matrices over the rationals. A vector holds no zero, and its indices ascend.

use dashu::integer::IBig;
use dashu::rational::RBig;

#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub struct Vector(Vec<(usize, RBig)>);

/// A square matrix. Vectors multiply it from the left.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Matrix {
    rows: Vec<Vector>,
}

/// Nearly all entries are integers, and `RBig` would take a gcd for each.
pub(super) fn multiply(left: &RBig, right: &RBig) -> RBig {
    if left.is_int() && right.is_int() { RBig::from(left.numerator() * right.numerator()) } else { left * right }
}

pub(super) fn add_to(sum: &mut RBig, term: RBig) {
    if sum.is_zero() {
        *sum = term;
    } else if sum.is_int() && term.is_int() {
        *sum = RBig::from(std::mem::take(sum).into_parts().0 + term.into_parts().0);
    } else {
        *sum += term;
    }
}

impl Vector {
    pub fn unit(index: usize) -> Self {
        Self(vec![(index, RBig::ONE)])
    }

    pub fn from_dense<T: Into<RBig>>(entries: impl IntoIterator<Item = T>) -> Self {
        Self(entries.into_iter().map(Into::into).enumerate().filter(|(_, entry)| !entry.is_zero()).collect())
    }

    /// Entries may come in any order, and those with one index are added.
    pub fn from_entries(mut entries: Vec<(usize, RBig)>) -> Self {
        entries.sort_unstable_by_key(|entry| entry.0);
        entries.dedup_by(|next, kept| {
            let same = next.0 == kept.0;
            if same {
                add_to(&mut kept.1, std::mem::take(&mut next.1));
            }
            same
        });
        entries.retain(|entry| !entry.1.is_zero());
        Self(entries)
    }

    /// The sum of `factor · vector` over the terms.
    pub fn combination<'a>(terms: impl Iterator<Item = (&'a RBig, &'a Vector)> + Clone) -> Self {
        let (work, width) =
            terms.clone().fold((0, 0), |(work, width), (_, vector)| (work + vector.0.len(), vector.width().max(width)));
        let products =
            terms.flat_map(|(factor, vector)| vector.0.iter().map(move |(at, entry)| (*at, multiply(factor, entry))));
        if work < width {
            return Self::from_entries(products.collect());
        }
        let mut sums = vec![RBig::ZERO; width];
        products.for_each(|(at, product)| add_to(&mut sums[at], product));
        Self::from_dense(sums)
    }

    pub fn entries(&self) -> &[(usize, RBig)] {
        &self.0
    }

    pub fn get(&self, index: usize) -> Option<&RBig> {
        self.0.binary_search_by_key(&index, |entry| entry.0).ok().map(|found| &self.0[found].1)
    }

    pub fn to_dense(&self, length: usize) -> Vec<RBig> {
        (0..length).map(|index| self.get(index).cloned().unwrap_or_default()).collect()
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// One more than the last index in use.
    pub fn width(&self) -> usize {
        self.0.last().map_or(0, |entry| entry.0 + 1)
    }

    pub fn scaled(&self, factor: &RBig) -> Self {
        Self::combination([(factor, self)].into_iter())
    }

    /// `self + factor · other`.
    pub fn plus(&self, factor: &RBig, other: &Self) -> Self {
        Self::combination([(&RBig::ONE, self), (factor, other)].into_iter())
    }

    pub fn dot(&self, other: &Self) -> RBig {
        let mut sum = RBig::ZERO;
        for (index, entry) in &self.0 {
            if let Some(factor) = other.get(*index) {
                add_to(&mut sum, multiply(entry, factor));
            }
        }
        sum
    }

    pub fn times(&self, matrix: &Matrix) -> Self {
        Self::combination(self.0.iter().map(|(index, entry)| (entry, &matrix.rows[*index])))
    }

    /// This vector, followed from index `at` on by `other`.
    pub(super) fn joined(&self, at: usize, other: &Self) -> Self {
        let moved = other.0.iter().map(|(index, entry)| (at + index, entry.clone()));
        Self(self.0.iter().cloned().chain(moved).collect())
    }

    /// The least common denominator of the entries.
    pub fn denominator(&self) -> IBig {
        common_denominator(self.0.iter().map(|entry| &entry.1))
    }
}

pub fn common_denominator<'a>(numbers: impl IntoIterator<Item = &'a RBig>) -> IBig {
    numbers.into_iter().filter(|number| !number.is_int()).fold(IBig::ONE, |common, number| {
        let missing = (number * &common).into_parts().1;
        common * missing
    })
}

impl Matrix {
    /// No row may be wider than there are rows.
    pub fn new(rows: Vec<Vector>) -> Self {
        debug_assert!(rows.iter().all(|row| row.width() <= rows.len()));
        Self { rows }
    }

    pub fn from_dense<T: Into<RBig>>(rows: impl IntoIterator<Item = impl IntoIterator<Item = T>>) -> Self {
        Self::new(rows.into_iter().map(Vector::from_dense).collect())
    }

    pub fn identity(size: usize) -> Self {
        Self::new((0..size).map(Vector::unit).collect())
    }

    pub fn size(&self) -> usize {
        self.rows.len()
    }

    pub fn rows(&self) -> &[Vector] {
        &self.rows
    }

    pub fn transposed(&self) -> Self {
        let mut rows = vec![Vector::default(); self.size()];
        for (index, row) in self.rows.iter().enumerate() {
            for (column, entry) in &row.0 {
                rows[*column].0.push((index, entry.clone()));
            }
        }
        Self { rows }
    }

    pub fn times(&self, other: &Self) -> Self {
        Self::new(self.rows.iter().map(|row| row.times(other)).collect())
    }

    /// The block-diagonal matrix of the two.
    pub(super) fn beside(&self, other: &Self) -> Self {
        let lower = other.rows.iter().map(|row| Vector::default().joined(self.size(), row));
        Self::new(self.rows.iter().cloned().chain(lower).collect())
    }
}
