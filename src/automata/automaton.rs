//! Deterministic automata: the type, and reading words with it.

use std::fmt::Debug;
use std::hash::Hash;
use std::sync::Arc;

use super::Digits;
use super::letters::Letters;
use crate::support::limits::{self, LimitReached};

/// Row 0 of every table is the dead state, so the kernels need no branch for a missing transition.
pub(super) const DEAD: u32 = 0;
pub(super) const START: u32 = 1;

/// Keeps state numbers, and offsets into tables of them, within 32 bits.
const MAX_TABLE_CELLS: usize = 1 << 31;

/// Checks the limits for a table under construction that has `rows` rows so far.
pub(super) fn check_growth(step: &'static str, rows: usize, width: usize, extra: usize) -> Result<(), LimitReached> {
    let cells = rows.saturating_mul(width);
    if cells > MAX_TABLE_CELLS {
        return Err(LimitReached::Size { what: "transitions", limit: MAX_TABLE_CELLS as u64 });
    }
    limits::progress(step, rows, (cells * 4).max(extra))
}

/// How many rows of this width to build between two calls of [`check_growth`], less one, as a bit mask.
pub(super) fn check_mask(width: usize) -> usize {
    ((1 << 16) / width.max(16)).next_power_of_two() - 1
}

/// A live state.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StateId(u32);

impl StateId {
    pub const START: Self = Self(START);

    pub fn new(index: usize) -> Self {
        Self(index as u32 + 1)
    }

    pub fn index(self) -> usize {
        self.0 as usize - 1
    }
}

/// What a state can put out.
pub trait Output: Copy + Eq + Hash + Default + Debug {
    /// Whether the default output means the same as a missing transition.
    const DEFAULT_IS_DEAD: bool;
}

impl Output for bool {
    const DEFAULT_IS_DEAD: bool = true;
}

impl Output for i64 {
    const DEFAULT_IS_DEAD: bool = false;
}

/// A deterministic automaton whose transitions may be missing. Clones share their tables.
///
/// Two minimized automata are `==` exactly when they compute the same function.
#[derive(Debug, Clone)]
pub struct Automaton<O> {
    pub(super) letters: Arc<Letters>,
    /// The target of `state` on `class` is `table[state * classes + class]`.
    pub(super) table: Arc<Vec<u32>>,
    pub(super) outputs: Arc<Vec<O>>,
    pub(super) known: Known,
}

/// What is known of an automaton, so that minimizing it again costs little or nothing.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Known {
    Nothing,
    StatesDiffer,
    Canonical,
}

impl<O: PartialEq> PartialEq for Automaton<O> {
    fn eq(&self, other: &Self) -> bool {
        self.outputs == other.outputs && self.letters == other.letters && self.table == other.table
    }
}

impl<O: Eq> Eq for Automaton<O> {}

/// A missing transition rejects.
pub type Acceptor = Automaton<bool>;

/// A missing transition leaves the value undefined.
pub type WordAutomaton = Automaton<i64>;

impl<O: Output> Automaton<O> {
    /// `table` and `outputs` begin with the dead state, and the start comes next.
    pub(super) fn from_table(letters: impl Into<Arc<Letters>>, table: Vec<u32>, outputs: Vec<O>) -> Self {
        let letters = letters.into();
        debug_assert!(outputs.len() > 1 && table.len() == outputs.len() * letters.classes());
        Self { letters, table: Arc::new(table), outputs: Arc::new(outputs), known: Known::Nothing }
    }

    pub fn alphabets(&self) -> &[Digits] {
        self.letters.alphabets()
    }

    /// The number of states, without the dead one.
    pub fn state_count(&self) -> usize {
        self.outputs.len() - 1
    }

    /// The size of the alphabet, or `usize::MAX` if it is larger.
    pub fn letter_count(&self) -> usize {
        self.alphabets().iter().fold(1, |count, digits| count.saturating_mul(digits.len()))
    }

    /// The number of cells in the transition table.
    pub fn size(&self) -> usize {
        self.table.len()
    }

    pub fn states(&self) -> impl DoubleEndedIterator<Item = StateId> + ExactSizeIterator + Clone + use<O> {
        (0..self.state_count()).map(StateId::new)
    }

    pub fn output(&self, state: StateId) -> O {
        self.outputs[state.0 as usize]
    }

    #[inline]
    pub(super) fn row(&self, state: u32) -> &[u32] {
        let classes = self.letters.classes();
        &self.table[state as usize * classes..][..classes]
    }

    /// Follows a letter, which has one digit a track.
    #[inline]
    pub fn step(&self, state: StateId, letter: &[i32]) -> Option<StateId> {
        self.step_by(state, |track| letter.get(track).copied())
    }

    #[inline]
    fn step_by(&self, state: StateId, digit: impl Fn(usize) -> Option<i32>) -> Option<StateId> {
        let target = self.row(state.0)[self.letters.class_of(digit)?];
        (target != DEAD).then_some(StateId(target))
    }

    /// Reads equally long digit strings, one a track.
    pub fn run(&self, tracks: &[&[i32]]) -> Option<O> {
        let length = tracks.iter().map(|digits| digits.len()).max().unwrap_or(0);
        let read = |state, at: usize| self.step_by(state, |track| tracks.get(track)?.get(at).copied());
        (0..length).try_fold(StateId::START, read).map(|state| self.output(state))
    }

    /// Visits the transitions of a state letter by letter, with the first track varying fastest.
    pub fn for_each_transition(&self, state: StateId, mut visit: impl FnMut(&[i32], StateId)) {
        let row = self.row(state.0);
        self.letters.for_each_letter(|class| row[class] != DEAD, |letter, class| visit(letter, StateId(row[class])));
    }

    /// Visits the transitions of a state as disjoint patterns, in which `None` is any digit.
    pub fn for_each_pattern(&self, state: StateId, mut visit: impl FnMut(&[Option<i32>], StateId)) {
        self.letters.for_each_pattern(
            self.row(state.0),
            |target| target != DEAD,
            |pattern, target| visit(pattern, StateId(target)),
        );
    }

    pub fn map_outputs<P: Output>(&self, mut map: impl FnMut(O) -> P) -> Automaton<P> {
        let outputs = std::iter::once(P::default()).chain(self.outputs[1..].iter().map(|&output| map(output)));
        Automaton {
            letters: self.letters.clone(),
            table: self.table.clone(),
            outputs: Arc::new(outputs.collect()),
            known: Known::Nothing,
        }
    }

    /// The same automaton with another start. The two states exchange their numbers.
    pub fn started_at(&self, state: StateId) -> Self {
        let swap = |other: u32| match other {
            START => state.0,
            _ if other == state.0 => START,
            _ => other,
        };
        let order = (0..self.outputs.len() as u32).map(swap);
        let table = order.clone().flat_map(|old| self.row(old).iter().map(|&target| swap(target))).collect();
        Self::from_table(self.letters.clone(), table, order.map(|old| self.outputs[old as usize]).collect())
    }
}
