//! The vectors M(y)·w for all valid suffixes y of one length, in machine integers.
//!
//! Neighbouring n share a prefix x, so their terms are the products of the one vector v·M(x) with this table. It is
//! stored by coordinate, which makes a block of terms a few sweeps that the compiler vectorizes. The width of the
//! arithmetic is chosen from an exact bound on the sums, so nothing overflows.

use dashu::base::{Gcd, UnsignedAbs};
use dashu::integer::{IBig, UBig};
use dashu::rational::RBig;

use super::Block;
use super::walk::Language;
use crate::linear::{LinearRepresentation, Vector, common_denominator};

/// The most entries in a table, so that it stays in the cache.
const MAX_CELLS: usize = 1 << 19;

pub struct Suffixes {
    /// For each length up to this table's, and each state of the language, the number of suffixes.
    counts: Vec<Vec<usize>>,
    /// For each state of the language and each coordinate, the entries in the order of the suffixes.
    columns: Vec<Vec<Column>>,
    /// What all entries are to be divided by.
    denominator: IBig,
}

struct Column {
    entries: Vec<i32>,
    largest: u32,
}

impl Column {
    fn new(entries: Vec<i32>) -> Self {
        Self { largest: entries.iter().map(|entry| entry.unsigned_abs()).max().unwrap_or(0), entries }
    }
}

impl Suffixes {
    /// The table for the empty suffix, if it fits.
    pub fn empty(representation: &LinearRepresentation, language: &Language) -> Option<Self> {
        let denominator = representation.terminal().denominator();
        let terminal = representation.terminal().to_dense(representation.rank());
        let terminal: Vec<i32> =
            terminal.iter().map(|entry| scaled(entry, &denominator).try_into().ok()).collect::<Option<_>>()?;
        let counts: Vec<usize> = language.accepting.iter().map(|&accepts| accepts.into()).collect();
        let columns =
            counts.iter().map(|&count| terminal.iter().map(|&entry| Column::new(vec![entry; count])).collect());
        Some(Self { columns: columns.collect(), counts: vec![counts], denominator })
    }

    pub fn length(&self) -> usize {
        self.counts.len() - 1
    }

    pub fn largest_block(&self) -> usize {
        self.counts[self.length()].iter().copied().max().unwrap_or(0)
    }

    /// The table for suffixes one digit longer, if it fits.
    pub fn longer(&self, representation: &LinearRepresentation, language: &Language) -> Option<Self> {
        let states = 0..language.state_count();
        let count = |state| language.edges(state, 0).map(|(_, target)| self.counts[self.length()][target]).sum();
        let counts: Vec<usize> = states.clone().map(count).collect();
        if counts.iter().sum::<usize>().saturating_mul(representation.rank().max(1)) > MAX_CELLS {
            return None;
        }
        let rows = representation.matrices().iter().flat_map(|matrix| matrix.rows());
        let scale = common_denominator(rows.flat_map(|row| row.entries()).map(|entry| &entry.1));
        let column = |state, row: usize| {
            let mut entries = Vec::with_capacity(counts[state]);
            for (digit, target) in language.edges(state, 0) {
                let factors = integer_entries(&representation.matrices()[digit].rows()[row], &scale);
                i32::try_from(self.bound(&factors, target)).ok()?;
                entries.extend(self.sweep::<i32>(&factors, target));
            }
            Some(Column::new(entries))
        };
        let columns = states.map(|state| (0..representation.rank()).map(|row| column(state, row)).collect());
        let columns = columns.collect::<Option<_>>()?;
        let counts = self.counts.iter().cloned().chain([counts]).collect();
        Some(Self { counts, columns, denominator: &self.denominator * scale }.reduced())
    }

    /// How many suffixes that follow `state` come before this one.
    pub fn position(&self, language: &Language, mut state: usize, suffix: &[usize]) -> usize {
        let mut before = 0;
        for (&digit, counts) in suffix.iter().zip(self.counts.iter().rev().skip(1)) {
            before += language.edges(state, 0).filter(|edge| edge.0 < digit).map(|edge| counts[edge.1]).sum::<usize>();
            state = language.target(state, digit).unwrap_or_default();
        }
        before
    }

    /// The terms of all suffixes after a prefix with this vector and state. `None` if one is not an integer.
    pub fn block(&self, prefix: &Vector, state: usize) -> Option<Block> {
        let scale = prefix.denominator();
        let factors = integer_entries(prefix, &scale);
        let bound = self.bound(&factors, state);
        let block = if i32::try_from(&bound).is_ok() {
            Block::Small(self.sweep::<i32>(&factors, state).into_iter().map(i64::from).collect())
        } else if i64::try_from(&bound).is_ok() {
            Block::Small(self.sweep(&factors, state))
        } else {
            let mut sums = vec![IBig::ZERO; self.counts[self.length()][state]];
            for (index, factor) in &factors {
                let entries = sums.iter_mut().zip(&self.columns[state][*index].entries);
                entries.filter(|(_, entry)| **entry != 0).for_each(|(sum, &entry)| *sum += factor * entry);
            }
            Block::Large(sums)
        };
        divided(block, scale * &self.denominator)
    }

    /// No partial sum of a sweep is larger than this in absolute value.
    fn bound(&self, factors: &[(usize, IBig)], state: usize) -> UBig {
        factors.iter().map(|(index, factor)| factor.unsigned_abs() * self.columns[state][*index].largest).sum()
    }

    /// The combination of columns. The bound must fit in `T`.
    fn sweep<T>(&self, factors: &[(usize, IBig)], state: usize) -> Vec<T>
    where
        T: Copy + From<i32> + for<'a> TryFrom<&'a IBig> + std::ops::AddAssign + std::ops::Mul<Output = T>,
    {
        let mut sums = vec![T::from(0); self.counts[self.length()][state]];
        for (index, factor) in factors {
            let column = &self.columns[state][*index];
            // By the bound, a factor that does not fit has a column of zeros.
            if let (Ok(factor), 1..) = (T::try_from(factor), column.largest) {
                sums.iter_mut().zip(&column.entries).for_each(|(sum, &entry)| *sum += factor * T::from(entry));
            }
        }
        sums
    }

    /// Cancels what the entries have in common with the denominator, which would else grow with the length.
    fn reduced(mut self) -> Self {
        let Ok(mut common @ 2..) = i32::try_from(&self.denominator) else { return self };
        for entry in self.columns.iter().flatten().flat_map(|column| &column.entries) {
            common = common.unsigned_abs().gcd(entry.unsigned_abs()) as i32;
        }
        for column in self.columns.iter_mut().flatten() {
            *column = Column::new(column.entries.iter().map(|entry| entry / common).collect());
        }
        self.denominator /= common;
        self
    }
}

fn scaled(entry: &RBig, scale: &IBig) -> IBig {
    if scale.is_one() { entry.numerator().clone() } else { (entry * scale).into_parts().0 }
}

fn integer_entries(vector: &Vector, scale: &IBig) -> Vec<(usize, IBig)> {
    vector.entries().iter().map(|(index, entry)| (*index, scaled(entry, scale))).collect()
}

fn divided(block: Block, divisor: IBig) -> Option<Block> {
    match (block, i64::try_from(&divisor)) {
        (block, Ok(1)) => Some(block),
        (Block::Small(terms), Ok(divisor)) => terms
            .into_iter()
            .map(|term| (term % divisor == 0).then(|| term / divisor))
            .collect::<Option<_>>()
            .map(Block::Small),
        (block, _) => {
            let exact = |term: IBig| (&term % &divisor).is_zero().then(|| term / &divisor);
            block.into_terms().into_iter().map(exact).collect::<Option<_>>().map(Block::Large)
        }
    }
}
