//! Linear representations from a full prefix of the terms, by elimination on the rows of the Hankel matrix (Berstel
//! and Reutenauer), modulo a prime.
//!
//! A row holds the terms below one prefix. Rows are only combined with those of the same state of the validity
//! automaton, so that no data is spent on learning which words are valid.

use std::collections::VecDeque;

use super::modular::{PRIME, fraction, fused, inverse, reduced};
use super::tree::{Prefix, Tree};
use crate::automata::Digits;
use crate::linear::{LinearRepresentation, Matrix, Vector};
use crate::support::limits::{self, LimitReached};

#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct Relations {
    /// For each basis prefix and digit, the longer prefix as a combination of the basis.
    rows: Vec<Vec<(usize, u64)>>,
    values: Vec<i64>,
    /// The most basis prefixes that one validity state has.
    pub widest: usize,
}

/// A row that is zero before its pivot and at all earlier rows' pivots.
struct Echelon {
    basis: usize,
    pivot: usize,
    minus_inverse: u64,
    cells: Vec<u64>,
    /// The row as a combination of the basis rows of its block, up to its own.
    origin: Vec<u64>,
}

/// Writes the row in terms of the block's basis; if that cannot be done, it joins the block as number `fresh`.
fn express(block: &mut Vec<Echelon>, mut cells: Vec<u64>, fresh: usize) -> Option<Vec<(usize, u64)>> {
    let mut origin = vec![0; block.len()];
    for row in block.iter() {
        let Some(&cell) = cells.get(row.pivot).filter(|&&cell| cell != 0) else { continue };
        let factor = fused(0, cell, row.minus_inverse);
        let pairs = cells[row.pivot..].iter_mut().zip(&row.cells[row.pivot..]);
        pairs.for_each(|(cell, &other)| *cell = fused(*cell, factor, other));
        origin.iter_mut().zip(&row.origin).for_each(|(cell, &other)| *cell = fused(*cell, factor, other));
    }
    let Some(pivot) = cells.iter().position(|&cell| cell != 0) else {
        let used = block.iter().zip(origin).filter(|&(_, weight)| weight != 0);
        return Some(used.map(|(row, weight)| (row.basis, PRIME - weight)).collect());
    };
    origin.push(1);
    block.push(Echelon { basis: fresh, pivot, minus_inverse: PRIME - inverse(cells[pivot]), cells, origin });
    None
}

/// `None` if some validity state needs more than `max_rank` basis prefixes.
pub(super) fn learn(tree: &Tree, terms: &[i64], max_rank: usize) -> Result<Option<Relations>, LimitReached> {
    let bound = terms.len() as u64;
    let mut blocks: Vec<Vec<Echelon>> = tree.validity.states().map(|_| Vec::new()).collect();
    let mut relations = Relations { rows: Vec::new(), values: Vec::new(), widest: 0 };
    // Each prefix with the row of the result that it decides.
    let mut open: VecDeque<(Prefix, Option<usize>)> = VecDeque::from([(tree.root(bound), None)]);
    while let Some((prefix, row)) = open.pop_front() {
        if terms.len() > 1 << 10 {
            limits::check()?;
        }
        let mut cells = Vec::new();
        for (level, complete) in tree.levels(&prefix, terms) {
            cells.extend(level.iter().map(|&term| reduced(term)));
            if !complete {
                break;
            }
        }
        let (block, fresh) = (&mut blocks[prefix.state], relations.values.len());
        let known = if prefix.code == 0 && row.is_some() { Some(vec![(0, 1)]) } else { express(block, cells, fresh) };
        relations.widest = relations.widest.max(block.len());
        if relations.widest > max_rank {
            return Ok(None);
        }
        if known.is_none() {
            let own = tree.levels(&prefix, terms).next().and_then(|(level, _)| level.first().copied());
            relations.values.push(own.unwrap_or(0));
            relations.rows.resize((fresh + 1) * tree.radix, Vec::new());
            let child = |digit| Some((tree.child(&prefix, digit, bound)?, Some(fresh * tree.radix + digit)));
            open.extend((0..tree.radix).filter_map(child));
        }
        if let Some(row) = row {
            relations.rows[row] = known.unwrap_or_else(|| vec![(fresh, 1)]);
        }
    }
    Ok(Some(relations))
}

impl Relations {
    /// Over the rationals, if every residue looks like a fraction.
    pub fn lifted(&self, digits: &Digits) -> Option<LinearRepresentation> {
        let vector = |row: &Vec<(usize, u64)>| {
            let entries = row.iter().map(|&(basis, residue)| Some((basis, fraction(residue)?)));
            entries.collect::<Option<_>>().map(Vector::from_entries)
        };
        let matrix = |digit| self.rows.iter().skip(digit).step_by(digits.len()).map(vector).collect::<Option<_>>();
        let matrices = (0..digits.len()).map(|digit| matrix(digit).map(Matrix::new)).collect::<Option<_>>()?;
        let initial = Vector::from_dense(self.values.first().map(|_| 1));
        Some(LinearRepresentation::new(digits.clone(), initial, matrices, Vector::from_dense(self.values.clone())))
    }
}
