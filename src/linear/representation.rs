//! Linear representations: the value of a digit string d₁…dₖ is v·M(d₁)⋯M(dₖ)·w.
//!
//! All vectors and matrices of one representation have the same size, its rank. This file knows strings only;
//! [`Regular`](super::Regular) reads them as numbers. Follows Berstel and Reutenauer, *Noncommutative Rational Series
//! with Applications*, chapter 1.

use dashu::rational::RBig;

use super::{Matrix, Vector};
use crate::automata::{Automaton, Digits, Output, StateId};
use crate::numeration::Order;
use crate::support::limits::{self, LimitReached};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct LinearRepresentation {
    digits: Digits,
    initial: Vector,
    /// One for each digit, in the order of `digits`.
    matrices: Vec<Matrix>,
    terminal: Vector,
}

impl LinearRepresentation {
    /// There must be one matrix a digit, all of one size, and the vectors may not be wider.
    pub fn new(digits: Digits, initial: Vector, matrices: Vec<Matrix>, terminal: Vector) -> Self {
        let result = Self { digits, initial, matrices, terminal };
        debug_assert!(result.matrices.len() == result.digits.len());
        debug_assert!(result.matrices.iter().all(|matrix| matrix.size() == result.rank()));
        debug_assert!(result.initial.width().max(result.terminal.width()) <= result.rank());
        result
    }

    pub fn constant(digits: Digits, value: RBig) -> Self {
        let matrices = vec![Matrix::identity(1); digits.len()];
        Self::new(digits, Vector::unit(0), matrices, Vector::from_dense([value]))
    }

    /// The outputs of an automaton with one track, and 0 where it has no run.
    pub fn from_automaton<O: Output + Into<i64>>(automaton: &Automaton<O>) -> Self {
        let digits = automaton.alphabets()[0].clone();
        let row = |state, digit| automaton.step(state, &[digit]).map(|to| Vector::unit(to.index())).unwrap_or_default();
        let matrix = |&digit| Matrix::new(automaton.states().map(|state| row(state, digit)).collect());
        let matrices = digits.as_slice().iter().map(matrix).collect();
        let outputs = Vector::from_dense(automaton.states().map(|state| Into::<i64>::into(automaton.output(state))));
        Self::new(digits, Vector::unit(StateId::START.index()), matrices, outputs)
    }

    pub fn digits(&self) -> &Digits {
        &self.digits
    }

    pub fn rank(&self) -> usize {
        self.matrices.first().map_or(0, Matrix::size)
    }

    pub fn initial(&self) -> &Vector {
        &self.initial
    }

    /// One matrix a digit, in the order of the digits.
    pub fn matrices(&self) -> &[Matrix] {
        &self.matrices
    }

    pub fn terminal(&self) -> &Vector {
        &self.terminal
    }

    pub fn matrix(&self, digit: i32) -> Option<&Matrix> {
        self.digits.index_of(digit).map(|index| &self.matrices[index])
    }

    pub fn with_initial(self, initial: Vector) -> Self {
        Self::new(self.digits, initial, self.matrices, self.terminal)
    }

    /// `vector · M(word)`. A foreign digit has the zero matrix.
    pub fn advanced(&self, vector: &Vector, word: &[i32]) -> Result<Vector, LimitReached> {
        let mut vector = vector.clone();
        for part in word.chunks(256) {
            for &digit in part {
                vector = self.matrix(digit).map(|matrix| vector.times(matrix)).unwrap_or_default();
            }
            if part.len() == 256 {
                limits::check()?;
            }
        }
        Ok(vector)
    }

    pub fn value(&self, word: &[i32]) -> Result<RBig, LimitReached> {
        Ok(self.advanced(&self.initial, word)?.dot(&self.terminal))
    }

    /// The same values, for strings read backwards.
    pub fn transposed(&self) -> Self {
        let matrices = self.matrices.iter().map(Matrix::transposed).collect();
        Self::new(self.digits.clone(), self.terminal.clone(), matrices, self.initial.clone())
    }

    pub fn scaled(&self, factor: &RBig) -> Self {
        Self { terminal: self.terminal.scaled(factor), ..self.clone() }
    }

    /// The sum of two representations over the same digits. It is not minimized.
    pub fn plus(&self, other: &Self) -> Self {
        Self::new(
            self.digits.clone(),
            self.initial.joined(self.rank(), &other.initial),
            self.matrices.iter().zip(&other.matrices).map(|(left, right)| left.beside(right)).collect(),
            self.terminal.joined(self.rank(), &other.terminal),
        )
    }

    pub fn minus(&self, other: &Self) -> Self {
        self.plus(&other.scaled(&RBig::NEG_ONE))
    }

    /// The same function of a number, read from its most significant digit with any padding.
    pub fn most_significant_first(&self, order: Order) -> Self {
        match order {
            Order::Msd => self.ignoring_leading_zeros(),
            Order::Lsd => self.transposed().ignoring_leading_zeros(),
        }
    }

    /// Skips leading zeros, and from the first other digit on is this representation.
    pub fn ignoring_leading_zeros(&self) -> Self {
        if self.matrix(0).is_none_or(|zero| self.initial.times(zero) == self.initial) {
            return self.clone();
        }
        let start = Vector::unit(self.rank());
        let extended = |(&digit, matrix): (&i32, &Matrix)| {
            let last = if digit == 0 { start.clone() } else { self.initial.times(matrix) };
            Matrix::new(matrix.rows().iter().cloned().chain([last]).collect())
        };
        let matrices = self.digits.as_slice().iter().zip(&self.matrices).map(extended).collect();
        let terminal = self.terminal.plus(&self.initial.dot(&self.terminal), &start);
        Self::new(self.digits.clone(), start, matrices, terminal)
    }
}
