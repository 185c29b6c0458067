//! Families of numbers whose digits follow a pattern such as u·vⁱ·w, and regular functions along them.
//!
//! Along u·vⁱ·w a representation gives (v·M(u))·M(v)ⁱ·(M(w)·w), so the values have a linear recurrence whose order is at
//! most the rank. The pattern of a family is guessed from three members, and then proved by reading the identity
//! function along it. Follows Shallit, *The Logical Approach to Automatic Sequences*, chapter 9.

use dashu::rational::RBig;

use super::recurrent::terms_needed;
use super::{LinearError, LinearRepresentation, Matrix, Polynomial, Recurrent, Regular};
use crate::numeration::System;
use crate::support::limits::{self, LimitReached};

/// The most repeated blocks in a pattern. The bound on the order is a product over them.
const MAX_BLOCKS: usize = 3;
const MAX_PERIOD: usize = 60;
/// How many first members may stand outside the patterns.
const HEAD_LENGTHS: [usize; 4] = [0, 4, 12, 40];

/// The strings `pieces[0] · pieces[1]ⁱ · pieces[2] · pieces[3]ⁱ ⋯`: every second piece is repeated.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Pattern {
    pub pieces: Vec<Vec<i32>>,
}

/// The digits of e(0), e(1), …: first those of the head, then the patterns in turn.
#[derive(Debug, Clone)]
pub struct Family {
    /// `None` where e is not a natural number. Every function counts as 0 there.
    pub head: Vec<Option<Vec<i32>>>,
    pub patterns: Vec<Pattern>,
}

impl Family {
    /// The digits of `members`, if they follow patterns. The system reads the most significant digit first.
    pub fn of(system: &System, members: &Recurrent) -> Result<Option<Self>, LinearError> {
        let (identity, one) = (Regular::identity(system)?, Regular::constant(system, RBig::ONE)?);
        let mut words: Vec<Option<Vec<i32>>> = Vec::new();
        for period in 1..=MAX_PERIOD {
            for head_length in HEAD_LENGTHS {
                for member in members.terms(head_length + 4 * period)?.iter().skip(words.len()) {
                    let is_natural = member.is_int() && *member >= RBig::ZERO;
                    words.push(is_natural.then(|| system.encode(member.numerator())).transpose()?);
                }
                let class = |residue: usize| {
                    let word = |turn: usize| words[head_length + residue + turn * period].as_deref();
                    let pattern = Pattern { pieces: pieces([word(0)?, word(1)?, word(2)?], MAX_BLOCKS)? };
                    (pattern.word(3, 0) == word(3)?).then_some(pattern)
                };
                let Some(patterns) = (0..period).map(class).collect() else { continue };
                let family = Self { head: words[..head_length].to_vec(), patterns };
                let valid = family.values(&one)?;
                let always_valid = valid.at_affine(1, head_length as isize)? == Recurrent::constant(RBig::ONE)?;
                if always_valid && family.values(&identity)? == members.times(&valid)? {
                    return Ok(Some(family));
                }
            }
        }
        Ok(None)
    }

    /// The values of a function at the members.
    pub fn values(&self, function: &Regular) -> Result<Recurrent, LimitReached> {
        let representation = function.representation();
        let value = |word: &Option<Vec<i32>>| word.as_ref().map_or(Ok(RBig::ZERO), |word| representation.value(word));
        let head = self.head.iter().map(value).collect::<Result<Vec<_>, _>>()?;
        let parts =
            self.patterns.iter().map(|pattern| pattern.values(representation)).collect::<Result<Vec<_>, _>>()?;
        Recurrent::woven(&head, &parts)
    }
}

impl Pattern {
    pub fn blocks(&self) -> impl Iterator<Item = &Vec<i32>> {
        self.pieces.iter().skip(1).step_by(2)
    }

    /// The string with so many repeats, from one of the pieces on.
    fn word(&self, repeats: usize, first_piece: usize) -> Vec<i32> {
        let pieces = self.pieces.iter().enumerate().skip(first_piece);
        pieces.flat_map(|(at, piece)| piece.repeat(if at % 2 == 1 { repeats } else { 1 })).collect()
    }

    fn values(&self, representation: &LinearRepresentation) -> Result<Recurrent, LimitReached> {
        let bound = match self.blocks().count() {
            1 => representation.rank(),
            _ => self.blocks().try_fold(1usize, |bound, block| {
                Ok(bound.saturating_mul(Polynomial::minimal(&representation.matrix_of(block))?.degree()))
            })?,
        };
        let mut left = representation.advanced(representation.initial(), &self.pieces[0])?;
        let mut terms = Vec::new();
        for repeats in 0..terms_needed(bound)? {
            limits::check()?;
            terms.push(representation.advanced(&left, &self.word(repeats, 2))?.dot(representation.terminal()));
            left = representation.advanced(&left, self.pieces.get(1).map_or(&[], Vec::as_slice))?;
        }
        Recurrent::fit(&terms)
    }
}

impl std::fmt::Display for Pattern {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let digit = |&digit: &i32| if (0..10).contains(&digit) { digit.to_string() } else { format!("[{digit}]") };
        self.pieces.iter().enumerate().try_for_each(|(at, piece)| {
            // Copies of a block just before it are shown as part of its star.
            let mut piece = piece.as_slice();
            while let Some(shorter) =
                self.pieces.get(at + 1).filter(|_| at % 2 == 0).and_then(|block| piece.strip_suffix(&block[..]))
            {
                piece = shorter;
            }
            let digits: String = piece.iter().map(digit).collect();
            if at % 2 == 1 { write!(f, "({digits})*") } else { f.write_str(&digits) }
        })
    }
}

impl LinearRepresentation {
    /// The product of the matrices of some digits, all of which must be this representation's.
    pub fn matrix_of(&self, word: &[i32]) -> Matrix {
        let matrices = word.iter().filter_map(|&digit| self.matrix(digit));
        matrices.fold(Matrix::identity(self.rank()), |product, matrix| product.times(matrix))
    }
}

/// Pieces that give the three strings with 0, 1 and 2 repeats.
fn pieces([none, once, twice]: [&[i32]; 3], blocks: usize) -> Option<Vec<Vec<i32>>> {
    if none == once && once == twice {
        return Some(vec![none.to_vec()]);
    }
    let growth =
        once.len().checked_sub(none.len()).filter(|&growth| blocks > 0 && twice.len() == once.len() + growth)?;
    let shared = none.iter().zip(once).take_while(|(left, right)| left == right).count();
    (1..=growth).rev().find_map(|length| {
        let block = &once[shared..shared + length];
        let after = twice.strip_prefix(&once[..shared + length])?.strip_prefix(block)?;
        let rest = pieces([&none[shared..], &once[shared + length..], after], blocks - 1)?;
        Some([vec![none[..shared].to_vec(), block.to_vec()], rest].concat())
    })
}
