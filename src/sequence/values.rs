//! The values of a linear representation at n, n + 1, …, a block for each prefix, in memory that does not grow.

use dashu::integer::IBig;

use super::suffixes::Suffixes;
use super::walk::{Language, Walk};
use super::{Block, SequenceError, term};
use crate::automata::Acceptor;
use crate::linear::{LinearRepresentation, Vector, valid_strings};
use crate::numeration::{Comparison, System};
use crate::support::limits;

/// Blocks start small, so that a few terms come at once, and grow with the number of terms taken.
const FIRST_BLOCK: usize = 32;
const FULL_BLOCK: usize = 4096;

/// The vectors of this many last digits of a prefix are kept. A carry that goes further starts again from the top.
const KEPT_VECTORS: usize = 64;

pub struct Values {
    system: System,
    representation: LinearRepresentation,
    walk: Walk,
    /// Without a table, each block is one term.
    suffixes: Option<Suffixes>,
    /// `vectors[i]` is v·M(x), where x is the first `first_kept + i` digits of the walk.
    vectors: Vec<Vector>,
    first_kept: usize,
    taken: usize,
    /// How many terms are to be taken before the table grows.
    next_growth: usize,
}

impl Values {
    /// The system must read the most significant digit first, be unsigned, and [`sorts_by_digits`]. The
    /// representation must ignore leading zeros.
    pub fn new(system: System, representation: LinearRepresentation) -> Result<Self, SequenceError> {
        let walk = Walk::new(Language::new(&valid_strings(&system)?, false));
        let suffixes = Suffixes::empty(&representation, &walk.language);
        Ok(Self {
            system,
            representation,
            walk,
            suffixes,
            vectors: Vec::new(),
            first_kept: 0,
            taken: 0,
            next_growth: 0,
        })
    }

    /// The values from n on. After the first call, n must be the index that follows the last block.
    pub fn block(&mut self, n: &IBig) -> Result<Block, SequenceError> {
        let skipped = if self.taken >= self.next_growth {
            self.grow_table();
            self.seek(n)?
        } else {
            let kept = self.walk.advance()?.ok_or_else(|| SequenceError::NoTerm { n: n.clone() })?;
            self.follow_walk(kept)?;
            0
        };
        let prefix = &self.vectors[self.vectors.len() - 1];
        let Some(suffixes) = &self.suffixes else {
            return Ok(Block::Large(vec![term::integer(prefix.dot(self.representation.terminal()), n)?]));
        };
        let Some(mut block) = suffixes.block(prefix, self.walk.state()) else {
            // Some value is a fraction. One term at a time, the error names the right index, if it is reached at all.
            self.suffixes = None;
            self.next_growth = 0;
            return self.block(n);
        };
        block.skip(skipped);
        self.taken = self.taken.saturating_add(block.len());
        Ok(block)
    }

    fn grow_table(&mut self) {
        let wanted = self.taken.clamp(FIRST_BLOCK, FULL_BLOCK);
        self.next_growth = usize::MAX;
        while let Some(suffixes) = &mut self.suffixes {
            if suffixes.largest_block() >= wanted {
                self.next_growth = if wanted < FULL_BLOCK { 16 * wanted } else { usize::MAX };
                return;
            }
            let Some(longer) = suffixes.longer(&self.representation, &self.walk.language) else { return };
            *suffixes = longer;
        }
    }

    /// Goes to the block of n, and returns the position of n in it.
    fn seek(&mut self, n: &IBig) -> Result<usize, SequenceError> {
        let suffix_length = self.suffixes.as_ref().map_or(0, Suffixes::length);
        let digits = self.system.encode(n)?;
        let mut word = vec![0; suffix_length.saturating_sub(digits.len())];
        word.extend(digits.iter().filter_map(|&digit| self.system.digits().index_of(digit)));
        let (prefix, suffix) = word.split_at(word.len() - suffix_length);
        self.walk.seek(prefix, suffix_length)?;
        self.follow_walk(0)?;
        Ok(self.suffixes.as_ref().map_or(0, |table| table.position(&self.walk.language, self.walk.state(), suffix)))
    }

    /// Brings the vectors up to date with the walk, whose first `kept` digits did not change.
    fn follow_walk(&mut self, mut kept: usize) -> Result<(), SequenceError> {
        limits::check()?;
        if kept == 0 || kept < self.first_kept {
            self.first_kept = self.walk.digits.len().saturating_sub(KEPT_VECTORS);
            kept = self.first_kept;
            let head: Vec<i32> =
                self.walk.digits[..kept].iter().map(|&at| self.system.digits().as_slice()[at]).collect();
            self.vectors = vec![self.representation.advanced(self.representation.initial(), &head)?];
        }
        self.vectors.truncate(kept - self.first_kept + 1);
        for &digit in &self.walk.digits[kept..] {
            self.vectors.push(self.vectors[self.vectors.len() - 1].times(&self.representation.matrices()[digit]));
        }
        Ok(())
    }
}

/// Whether valid strings of one length compare as their first different digits do, with alternating sign in a signed
/// system. Constructed systems do; one from a user's files need not.
pub fn sorts_by_digits(system: &System) -> Result<bool, SequenceError> {
    if system.definition().is_some() {
        return Ok(true);
    }
    if system.digits().index_of(0) != Some(0) {
        return Ok(false);
    }
    let pair = vec![system.digits().clone(); 2];
    let step = |known: &std::cmp::Ordering, letter: &[i32]| {
        Some(if system.is_signed() { known.reverse() } else { *known }.then(letter[0].cmp(&letter[1])))
    };
    let by_digits = Acceptor::explore(pair, std::cmp::Ordering::Equal, step, |known| known.is_lt())?;
    let less = system.constraint(&[IBig::ONE, IBig::NEG_ONE], Comparison::Less, &IBig::ZERO)?;
    Ok(less.minus(&by_digits)?.is_empty())
}
