//! Automata from a full prefix of the terms, by merging prefixes that no known suffix tells apart (Trakhtenbrot and
//! Barzdin).
//!
//! A prefix is only merged into one that has at least as much data, so the result fits every term. And if it fits
//! further terms too, then learning from those gives the very same table.

use std::collections::BTreeMap;
use std::hash::Hasher;
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHasher};

use super::tree::{MAX_NUMBER, Prefix, Tree};
use crate::support::limits::{self, LimitReached};

/// A synchronized function is at most linear; one that is steeper than this would take too many states.
const MAX_SLOPE: u64 = 1 << 12;
const MAX_PAIRED_DIGITS: usize = 64;
const NO_PAIR: i64 = -1;

#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct Table {
    /// A row for each state. For pairs, the digit of the value varies fastest.
    pub targets: Vec<Option<u32>>,
    /// For pairs, 1 accepts.
    pub outputs: Vec<i64>,
}

/// A prefix of the index and, when pairs are learned, an equally long one of the value.
struct Node {
    index: Prefix,
    value: Option<Prefix>,
}

struct Learner<'a> {
    tree: &'a Tree,
    terms: &'a [i64],
    states: Vec<Node>,
    entries: Vec<u32>,
    /// The states by the hash of their first levels, for each number of complete levels.
    by_hash: FxHashMap<u64, Vec<u32>>,
}

/// A term as seen from a node: itself, or its rank among the values with the node's prefix.
#[inline]
fn seen(term: i64, values: &Option<Range<u64>>) -> i64 {
    match values {
        None => term,
        Some(values) if values.contains(&(term as u64)) => term - values.start as i64,
        Some(_) => NO_PAIR,
    }
}

impl Learner<'_> {
    fn values(&self, node: &Node, r: usize) -> Option<Range<u64>> {
        node.value.as_ref().map(|value| self.tree.numbers(value, r).unwrap_or(0..0))
    }

    fn has_pair(&self, index: &Prefix, value: &Prefix) -> bool {
        let ranges = (0..).map_while(|r| self.tree.numbers(value, r));
        let mut levels = self.tree.levels(index, self.terms).zip(ranges);
        levels.any(|((level, _), values)| level.iter().any(|&term| values.contains(&(term as u64))))
    }

    /// The hashes of the first 0, 1, 2, … levels, as far as they are complete.
    fn hashes(&self, node: &Node) -> Vec<u64> {
        let mut hasher = FxHasher::with_seed(1);
        hasher.write_usize(node.index.state);
        hasher.write_usize(node.value.as_ref().map_or(0, |value| value.state));
        let mut hashes = vec![hasher.finish()];
        for (r, (level, _)) in self.tree.levels(&node.index, self.terms).take_while(|level| level.1).enumerate() {
            let values = self.values(node, r);
            hasher.write_usize(r + 1);
            level.iter().for_each(|&term| hasher.write_i64(seen(term, &values)));
            hashes.push(hasher.finish());
        }
        hashes
    }

    fn agree(&self, node: &Node, state: &Node) -> bool {
        let levels = self.tree.levels(&node.index, self.terms).zip(self.tree.levels(&state.index, self.terms));
        levels.enumerate().all(|(r, ((ours, _), (theirs, _)))| {
            let (our_values, their_values) = (self.values(node, r), self.values(state, r));
            ours.iter().zip(theirs).all(|(&our, &their)| seen(our, &our_values) == seen(their, &their_values))
        })
    }

    /// Of the states that the node agrees with, the one with most transitions into it so far, since a state that is
    /// entered once is likely to be an exception. If there is none, the node becomes a new state.
    fn place(&mut self, node: Node) -> u32 {
        let hashes = self.hashes(&node);
        let mut best: Option<usize> = None;
        for &state in hashes.last().and_then(|hash| self.by_hash.get(hash)).into_iter().flatten() {
            let state = state as usize;
            if best.is_none_or(|best| self.entries[state] > self.entries[best])
                && self.agree(&node, &self.states[state])
            {
                best = Some(state);
            }
        }
        if let Some(state) = best {
            self.entries[state] += 1;
            return state as u32;
        }
        self.entries.push(0);
        let state = self.states.len() as u32;
        hashes.into_iter().for_each(|hash| self.by_hash.entry(hash).or_default().push(state));
        self.states.push(node);
        state
    }

    fn output(&self, node: &Node) -> i64 {
        let term = self.tree.levels(&node.index, self.terms).next().and_then(|(level, _)| level.first().copied());
        match &node.value {
            // Where no word ends, any output will do, and a term adds no new value.
            None => term.unwrap_or(self.terms[0]),
            Some(_) => term.is_some_and(|term| seen(term, &self.values(node, 0)) != NO_PAIR).into(),
        }
    }
}

/// The automaton with output, or with `pairs` the acceptor of `(n, a(n))`. `None` if it has too many states.
pub(super) fn learn(tree: &Tree, terms: &[i64], pairs: bool, max_states: usize) -> Result<Option<Table>, LimitReached> {
    let index_bound = terms.len() as u64;
    let value_bound =
        if pairs { terms.iter().map(|&term| term as u64).max().unwrap_or(0).saturating_add(1) } else { 0 };
    if terms.is_empty()
        || value_bound > MAX_NUMBER.min(index_bound * MAX_SLOPE)
        || pairs && tree.radix > MAX_PAIRED_DIGITS
    {
        return Ok(None);
    }
    let value_digits = if pairs { tree.radix } else { 1 };
    let letters = tree.radix * value_digits;
    let mut learner = Learner { tree, terms, states: Vec::new(), entries: Vec::new(), by_hash: FxHashMap::default() };
    learner.place(Node { index: tree.root(index_bound), value: pairs.then(|| tree.root(value_bound)) });
    let mut targets = Vec::new();
    // The transitions still to be found, those with the most data first.
    let mut open: BTreeMap<(u64, usize, usize), Prefix> = BTreeMap::new();
    loop {
        for state in targets.len() / letters..learner.states.len() {
            targets.resize(targets.len() + letters, None);
            for digit in 0..tree.radix {
                let child = tree.child(&learner.states[state].index, digit, index_bound);
                open.extend(child.map(|child| ((child.code, state, digit), child)));
            }
        }
        let Some(((_, state, digit), index)) = open.pop_first() else { break };
        if terms.len() > 1 << 10 {
            limits::reserve(targets.len() * size_of::<Option<u32>>())?;
        }
        for value_digit in 0..value_digits {
            let value = match &learner.states[state].value {
                Some(value) => match tree.child(value, value_digit, value_bound) {
                    None => continue,
                    child => child,
                },
                None => None,
            };
            let padding = state == 0 && digit == 0 && value_digit == 0;
            if padding || value.as_ref().is_none_or(|value| learner.has_pair(&index, value)) {
                let target = if padding { 0 } else { learner.place(Node { index: index.clone(), value }) };
                targets[state * letters + digit * value_digits + value_digit] = Some(target);
            }
        }
        if learner.states.len() > max_states {
            return Ok(None);
        }
    }
    Ok(Some(Table { targets, outputs: learner.states.iter().map(|node| learner.output(node)).collect() }))
}
