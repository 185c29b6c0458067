//! Running two automata side by side, and the Boolean operations.

use super::automaton::{DEAD, START, check_growth, check_mask};
use super::interner::{IdTable, mix};
use super::letters::Letters;
use super::{Acceptor, Automaton, Output};
use crate::support::limits::LimitReached;

/// Up to this many possible pairs, a plain matrix numbers them faster than a hash table.
const MATRIX_PAIRS: usize = 1 << 18;

/// Which sides must stay alive for the pair to matter.
#[derive(Clone, Copy)]
struct Needs {
    left: bool,
    right: bool,
}

struct Pairs {
    letters: Letters,
    table: Vec<u32>,
    pairs: Vec<(u32, u32)>,
}

/// One side of a product, with its outputs left out so that the kernel is compiled once.
struct Side<'a> {
    letters: &'a Letters,
    table: &'a [u32],
    states: usize,
}

fn reachable_pairs(left: Side, right: Side, needs: Needs) -> Result<Pairs, LimitReached> {
    let (letters, classes) = left.letters.meet(right.letters)?;
    let (left_width, right_width) = (left.letters.classes(), right.letters.classes());
    let possible = left.states.saturating_mul(right.states);
    let mut matrix = vec![DEAD; if possible <= MATRIX_PAIRS { possible } else { 0 }];
    let mut hashed = IdTable::with_capacity(if matrix.is_empty() { left.states.max(right.states) } else { 0 });
    let mut pairs = vec![(DEAD, DEAD)];
    let mut number = |pair: (u32, u32), pairs: &mut Vec<(u32, u32)>| {
        let fresh = pairs.len() as u32;
        let id = if let Some(cell) = matrix.get_mut(pair.0 as usize * right.states + pair.1 as usize) {
            if *cell == DEAD {
                *cell = fresh;
            }
            *cell
        } else {
            let hash = mix(u64::from(pair.0) << 32 | u64::from(pair.1));
            hashed.get_or_insert(hash, fresh, |id| pairs[id as usize] == pair)
        };
        if id == fresh {
            pairs.push(pair);
        }
        id
    };
    number((START, START), &mut pairs);
    let mut table = vec![DEAD; classes.len()];
    let mask = check_mask(classes.len());
    let mut next = 1;
    while let Some(&(first, second)) = pairs.get(next) {
        if next & mask == 0 {
            check_growth("product", next, classes.len(), pairs.len() * 24)?;
        }
        next += 1;
        let left_row = &left.table[first as usize * left_width..][..left_width];
        let right_row = &right.table[second as usize * right_width..][..right_width];
        table.extend(classes.iter().map(|&(left_class, right_class)| {
            let pair = (left_row[left_class as usize], right_row[right_class as usize]);
            let (left_dead, right_dead) = (pair.0 == DEAD, pair.1 == DEAD);
            let dead = (left_dead & (needs.left | right_dead)) | (right_dead & needs.right);
            if dead { DEAD } else { number(pair, &mut pairs) }
        }));
    }
    Ok(Pairs { letters, table, pairs })
}

impl<O: Output> Automaton<O> {
    fn side(&self) -> Side<'_> {
        Side { letters: &self.letters, table: &self.table, states: self.outputs.len() }
    }

    /// Combines the outputs of two automata over the same alphabets; `None` is a missing transition, on either
    /// side and in the result. The result is not minimized.
    pub fn product<P: Output, Q: Output>(
        &self,
        other: &Automaton<P>,
        mut merge: impl FnMut(Option<O>, Option<P>) -> Option<Q>,
    ) -> Result<Automaton<Q>, LimitReached> {
        let needs = Needs {
            left: other.outputs[1..].iter().all(|&right| merge(None, Some(right)).is_none()),
            right: self.outputs[1..].iter().all(|&left| merge(Some(left), None).is_none()),
        };
        let Pairs { letters, mut table, pairs } = reachable_pairs(self.side(), other.side(), needs)?;
        let mut merged: Vec<Option<Q>> = vec![None];
        merged.extend(pairs[1..].iter().map(|&(left, right)| {
            let left = (left != DEAD).then(|| self.outputs[left as usize]);
            merge(left, (right != DEAD).then(|| other.outputs[right as usize]))
        }));
        if !Q::DEFAULT_IS_DEAD && merged[1..].contains(&None) {
            table.iter_mut().filter(|target| merged[**target as usize].is_none()).for_each(|target| *target = DEAD);
        }
        Ok(Automaton::from_table(letters, table, merged.into_iter().map(Option::unwrap_or_default).collect()))
    }

    /// Keeps the words that `domain` accepts. An automaton with output loses the transitions that lead out of the
    /// domain for good, and gives its default on other words outside it. The result is minimal.
    pub fn restricted(&self, domain: &Acceptor) -> Result<Self, LimitReached> {
        let keep = |output: Option<O>, inside: Option<bool>| {
            Some(if inside? { output? } else { output.and(Some(O::default()))? })
        };
        self.product(domain, keep)?.minimized()
    }
}

impl Acceptor {
    /// Applies a Boolean function that is false on (false, false). The result is not minimized.
    pub fn combined(&self, other: &Self, rule: impl Fn(bool, bool) -> bool) -> Result<Self, LimitReached> {
        let needs = Needs { left: !rule(false, true), right: !rule(true, false) };
        let Pairs { letters, table, pairs } = reachable_pairs(self.side(), other.side(), needs)?;
        let accepts = |&(left, right): &(u32, u32)| rule(self.outputs[left as usize], other.outputs[right as usize]);
        Ok(Self::from_table(letters, table, pairs.iter().map(accepts).collect()))
    }

    pub fn and(&self, other: &Self) -> Result<Self, LimitReached> {
        self.combined(other, |left, right| left && right)?.minimized()
    }

    pub fn or(&self, other: &Self) -> Result<Self, LimitReached> {
        self.combined(other, |left, right| left || right)?.minimized()
    }

    pub fn minus(&self, other: &Self) -> Result<Self, LimitReached> {
        self.combined(other, |left, right| left && !right)?.minimized()
    }

    pub fn complement(&self) -> Result<Self, LimitReached> {
        Self::universal(self.alphabets().to_vec()).minus(self)
    }

    pub fn same_language(&self, other: &Self) -> Result<bool, LimitReached> {
        Ok(self.alphabets() == other.alphabets() && self.combined(other, |left, right| left != right)?.is_empty())
    }
}
