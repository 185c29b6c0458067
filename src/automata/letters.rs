//! A partition of a multi-track alphabet into classes, as a layered decision diagram.
//!
//! Invariants: every class has a letter, and classes are numbered by their least letter, where the last track is the
//! most significant. That is Walnut's order of letters, so numbering states breadth first by class agrees with it.

use std::hash::Hash;

use super::Digits;
use super::interner::{Interner, RowInterner};
use crate::support::limits::{self, LimitReached};

const MAX_LAYER_CELLS: usize = 1 << 25;

/// Stands for "no class" where letters are matched with the classes of another partition.
pub const NO_CLASS: u32 = u32::MAX;

#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Letters {
    alphabets: Vec<Digits>,
    /// `layers[t][node * radix + digit]` is a node of layer `t - 1`, or a class if `t` is 0.
    /// The root is node 0 of the last layer.
    layers: Vec<Vec<u32>>,
    classes: usize,
}

impl Letters {
    /// Folds every letter to a key, last track first, by digit *index*. Returns the partition by key, and the keys.
    pub fn fold<K: Hash + Eq>(
        alphabets: Vec<Digits>,
        seed: K,
        mut next: impl FnMut(&K, usize, usize) -> K,
    ) -> Result<(Self, Vec<K>), LimitReached> {
        let mut layers = vec![Vec::new(); alphabets.len()];
        let mut keys = vec![seed];
        for (track, digits) in alphabets.iter().enumerate().rev() {
            let cells = keys.len() * digits.len();
            if cells > MAX_LAYER_CELLS {
                return Err(LimitReached::Size { what: "classes of letters", limit: MAX_LAYER_CELLS as u64 });
            }
            let mut children = Interner::new();
            layers[track].reserve_exact(cells);
            for (node, key) in keys.iter().enumerate() {
                if node % 1024 == 1023 {
                    limits::reserve(children.bytes())?;
                }
                layers[track].extend((0..digits.len()).map(|digit| children.intern(next(key, track, digit))));
            }
            keys = children.keys;
        }
        Ok((Self { alphabets, layers, classes: keys.len() }, keys))
    }

    /// One class that holds every letter.
    pub fn single(alphabets: Vec<Digits>) -> Self {
        let layers = alphabets.iter().map(|digits| vec![0; digits.len()]).collect();
        Self { alphabets, layers, classes: 1 }
    }

    pub fn alphabets(&self) -> &[Digits] {
        &self.alphabets
    }

    pub fn classes(&self) -> usize {
        self.classes
    }

    #[inline]
    fn child(&self, track: usize, node: u32, digit: usize) -> u32 {
        self.layers[track][node as usize * self.alphabets[track].len() + digit]
    }

    /// The class of the letter that has `digit(t)` on track `t`.
    #[inline]
    pub fn class_of(&self, digit: impl Fn(usize) -> Option<i32>) -> Option<usize> {
        let mut node = 0;
        for (track, digits) in self.alphabets.iter().enumerate().rev() {
            node = self.child(track, node, digits.index_of(digit(track)?)?);
        }
        Some(node as usize)
    }

    pub fn zero_class(&self) -> Option<usize> {
        self.class_of(|_| Some(0))
    }

    pub fn least_letter(&self, class: usize) -> Vec<i32> {
        let mut node = class as u32;
        let digit = |(layer, digits): (&Vec<u32>, &Digits)| {
            let cell = layer.iter().position(|&child| child == node).unwrap_or(0);
            node = (cell / digits.len()) as u32;
            digits.as_slice()[cell % digits.len()]
        };
        self.layers.iter().zip(&self.alphabets).map(digit).collect()
    }

    /// Visits the letters of the wanted classes in order, without looking at the others.
    pub fn for_each_letter(&self, wanted: impl Fn(usize) -> bool, mut visit: impl FnMut(&[i32], usize)) {
        let mut useful: Vec<bool> = (0..self.classes).map(wanted).collect();
        let mut starts = vec![0];
        for (layer, digits) in self.layers.iter().zip(&self.alphabets) {
            let below = starts[starts.len() - 1];
            starts.push(useful.len());
            for children in layer.chunks_exact(digits.len().max(1)) {
                useful.push(children.iter().any(|&child| useful[below + child as usize]));
            }
        }
        if useful.last() == Some(&true) {
            let mut letter = vec![0; self.layers.len()];
            self.descend(letter.len(), 0, &mut letter, &|height, node| useful[starts[height] + node], &mut visit);
        }
    }

    fn descend(
        &self,
        height: usize,
        node: u32,
        letter: &mut [i32],
        useful: &impl Fn(usize, usize) -> bool,
        visit: &mut impl FnMut(&[i32], usize),
    ) {
        let Some(track) = height.checked_sub(1) else { return visit(letter, node as usize) };
        for (index, &digit) in self.alphabets[track].as_slice().iter().enumerate() {
            let child = self.child(track, node, index);
            if useful(track, child as usize) {
                letter[track] = digit;
                self.descend(track, child, letter, useful, visit);
            }
        }
    }

    /// Visits the wanted letters as disjoint patterns, in which `None` is any digit. Labels unite the classes.
    pub fn for_each_pattern(
        &self,
        labels: &[u32],
        wanted: impl Fn(u32) -> bool,
        mut visit: impl FnMut(&[Option<i32>], u32),
    ) {
        let mut kinds = Interner::new();
        let merged = self.merged(&labels.iter().map(|&label| kinds.intern(label)).collect::<Vec<_>>());
        let mut pattern = vec![None; self.layers.len()];
        let mut pending = vec![(self.layers.len(), 0, None)];
        while let Some((height, node, digit)) = pending.pop() {
            if let Some(slot) = pattern.get_mut(height) {
                *slot = digit;
            }
            let Some(track) = height.checked_sub(1) else {
                let label = kinds.keys[node as usize];
                if wanted(label) {
                    visit(&pattern, label);
                }
                continue;
            };
            let digits = self.alphabets[track].as_slice();
            let children = &merged.layers[track][node as usize * digits.len()..][..digits.len()];
            if children.iter().all(|&child| child == children[0]) {
                pending.extend(children.first().map(|&child| (track, child, None)));
            } else {
                pending.extend(children.iter().zip(digits).rev().map(|(&child, &digit)| (track, child, Some(digit))));
            }
        }
    }

    /// The common refinement of two partitions of one alphabet, and for each new class the two old ones.
    pub fn meet(&self, other: &Self) -> Result<(Self, Vec<(u32, u32)>), LimitReached> {
        debug_assert_eq!(self.alphabets, other.alphabets);
        Self::fold(self.alphabets.clone(), (0, 0), |&(left, right), track, digit| {
            (self.child(track, left, digit), other.child(track, right, digit))
        })
    }

    /// Unites the classes that have the same label. Labels must be numbered from 0 in order of first use.
    pub fn merged(&self, labels: &[u32]) -> Self {
        let classes = labels.iter().max().map_or(0, |&last| last as usize + 1);
        let mut labels = labels.to_vec();
        let mut row = Vec::new();
        let reduce = |(layer, digits): (&Vec<u32>, &Digits)| {
            let mut nodes = RowInterner::new();
            let intern = |children: &[u32]| {
                row.clear();
                row.extend(children.iter().map(|&child| labels[child as usize]));
                nodes.intern(&row)
            };
            labels = layer.chunks_exact(digits.len().max(1)).map(intern).collect();
            nodes.cells
        };
        let layers = self.layers.iter().zip(&self.alphabets).map(reduce).collect();
        Self { alphabets: self.alphabets.clone(), layers, classes }
    }

    /// The partition after erasing some tracks, and for each new class the old ones that it may come from.
    pub fn without(&self, erased: &[usize]) -> Result<(Self, Vec<Vec<u32>>), LimitReached> {
        let kept: Vec<usize> = (0..self.layers.len()).filter(|track| !erased.contains(track)).collect();
        // From nodes of height `from`, all that any digits lead to at the height of the next kept track.
        let skip = |mut nodes: Vec<u32>, from: usize, kept_below: usize| {
            let to = kept_below.checked_sub(1).map_or(0, |below| kept[below] + 1);
            for track in (to..from).rev() {
                let radix = self.alphabets[track].len();
                nodes.sort_unstable();
                nodes.dedup();
                nodes = nodes
                    .iter()
                    .flat_map(|&node| &self.layers[track][node as usize * radix..][..radix])
                    .copied()
                    .collect();
            }
            nodes.sort_unstable();
            nodes.dedup();
            nodes
        };
        let alphabets = kept.iter().map(|&track| self.alphabets[track].clone()).collect();
        Self::fold(alphabets, skip(vec![0], self.layers.len(), kept.len()), |nodes, position, digit| {
            let track = kept[position];
            skip(nodes.iter().map(|&node| self.child(track, node, digit)).collect(), track, position)
        })
    }

    /// The partition after moving track `i` to `positions[i]` among `alphabets`, and for each new class the old one,
    /// or [`NO_CLASS`] for the letters with a digit that the old track lacks.
    pub fn arranged(&self, positions: &[usize], alphabets: Vec<Digits>) -> Result<(Self, Vec<u32>), LimitReached> {
        let mut positions = positions.to_vec();
        let mut sorted = Self { alphabets: self.alphabets.clone(), layers: self.layers.clone(), classes: self.classes };
        while let Some(track) = positions.windows(2).position(|pair| pair[0] > pair[1]) {
            positions.swap(track, track + 1);
            sorted.swap_with_next(track)?;
        }
        Self::fold(alphabets.clone(), 0, |&node, position, digit| {
            let digit = alphabets[position].as_slice()[digit];
            let mut tracks = (0..positions.len()).rev().filter(|&track| positions[track] == position);
            let read = |node, track: usize| Some(sorted.child(track, node, sorted.alphabets[track].index_of(digit)?));
            if node == NO_CLASS { NO_CLASS } else { tracks.try_fold(node, read).unwrap_or(NO_CLASS) }
        })
    }

    /// Exchanges two neighbouring tracks. The classes keep their numbers, so the order invariant is lost.
    fn swap_with_next(&mut self, low: usize) -> Result<(), LimitReached> {
        let (low_radix, high_radix) = (self.alphabets[low].len(), self.alphabets[low + 1].len());
        limits::reserve(self.layers[low + 1].len().saturating_mul(low_radix * 4))?;
        let mut lower = RowInterner::new();
        let mut upper = Vec::new();
        let mut row = Vec::new();
        for children in self.layers[low + 1].chunks_exact(high_radix.max(1)) {
            for digit in 0..low_radix {
                row.clear();
                row.extend(children.iter().map(|&child| self.child(low, child, digit)));
                upper.push(lower.intern(&row));
            }
        }
        (self.layers[low], self.layers[low + 1]) = (lower.cells, upper);
        self.alphabets.swap(low, low + 1);
        Ok(())
    }
}
