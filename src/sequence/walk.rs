//! The strings of a one-track acceptor in the order of their values: counted, and walked like an odometer.
//!
//! Digits are read most significant first, and are named by their index in the alphabet, where 0 comes first.

use dashu::integer::UBig;

use crate::automata::Acceptor;
use crate::support::limits::{self, LimitReached};

/// An acceptor as a flat table. The start is state 0.
pub struct Language {
    targets: Vec<Option<usize>>,
    pub accepting: Vec<bool>,
    pub base: usize,
    /// In a negative base a larger digit at an odd place makes a smaller number.
    alternating: bool,
}

impl Language {
    pub fn new(acceptor: &Acceptor, alternating: bool) -> Self {
        let digits = acceptor.alphabets()[0].as_slice();
        let row = |state| digits.iter().map(move |&digit| acceptor.step(state, &[digit]).map(|to| to.index()));
        Self {
            targets: acceptor.states().flat_map(row).collect(),
            accepting: acceptor.states().map(|state| acceptor.output(state)).collect(),
            base: digits.len(),
            alternating,
        }
    }

    pub fn state_count(&self) -> usize {
        self.accepting.len()
    }

    pub fn target(&self, state: usize, digit: usize) -> Option<usize> {
        self.targets[state * self.base + digit]
    }

    /// The digits that leave a state and their targets, in ascending order of value when `place` digits follow.
    pub fn edges(&self, state: usize, place: usize) -> impl Iterator<Item = (usize, usize)> {
        let digits = (0..self.base).map(move |turn| self.turn(turn, place));
        digits.filter_map(move |digit| Some((digit, self.target(state, digit)?)))
    }

    /// Where a digit stands in the order of value, and which digit stands there: the map is its own inverse.
    fn turn(&self, digit: usize, place: usize) -> usize {
        if self.alternating && place % 2 == 1 { self.base - 1 - digit } else { digit }
    }

    /// For each state, how many strings of length 0 it accepts.
    pub fn empty_counts(&self) -> Vec<UBig> {
        self.accepting.iter().map(|&accepts| u8::from(accepts).into()).collect()
    }

    /// From the counts for one length, those for the next.
    pub fn longer_counts(&self, counts: &[UBig]) -> Vec<UBig> {
        (0..self.state_count()).map(|state| self.edges(state, 0).map(|(_, to)| &counts[to]).sum()).collect()
    }
}

/// A prefix of an accepted string, which leaves out the last `suffix_length` digits.
pub struct Walk {
    pub language: Language,
    pub digits: Vec<usize>,
    /// The state before each digit, and after the last.
    states: Vec<usize>,
    suffix_length: usize,
    /// For each length, and in it each state, whether the state accepts a string that long.
    can_finish: Vec<bool>,
}

impl Walk {
    pub fn new(language: Language) -> Self {
        Self { can_finish: language.accepting.clone(), language, digits: Vec::new(), states: vec![0], suffix_length: 0 }
    }

    /// Goes to a prefix of an accepted string.
    pub fn seek(&mut self, prefix: &[usize], suffix_length: usize) -> Result<(), LimitReached> {
        self.suffix_length = suffix_length;
        self.digits = prefix.to_vec();
        self.states.truncate(1);
        for &digit in prefix {
            self.states.push(self.language.target(self.state(), digit).unwrap_or_default());
        }
        self.learn_length(prefix.len() + suffix_length)
    }

    pub fn state(&self) -> usize {
        self.states.last().copied().unwrap_or_default()
    }

    /// Goes to the next prefix, and returns how many digits stayed as they were. `None` at the end of a finite set.
    pub fn advance(&mut self) -> Result<Option<usize>, LimitReached> {
        let length = self.digits.len();
        while let Some(digit) = self.digits.pop() {
            self.states.pop();
            let kept = self.digits.len();
            let place = length - 1 - kept + self.suffix_length;
            if self.push_least(self.language.turn(digit, place) + 1, place) {
                self.complete(length);
                return Ok(Some(kept));
            }
        }
        // If a longer string is accepted, then by pumping so is one at most this much longer.
        for length in length + 1..=length + 1 + self.language.state_count() {
            self.learn_length(length + self.suffix_length)?;
            if self.push_least(0, length - 1 + self.suffix_length) {
                self.complete(length);
                return Ok(Some(0));
            }
        }
        Ok(None)
    }

    fn complete(&mut self, length: usize) {
        for left in (0..length - self.digits.len()).rev() {
            self.push_least(0, left + self.suffix_length);
        }
    }

    /// Appends the first digit, from a turn on, after which `place` more can follow. The leading digit is never 0.
    fn push_least(&mut self, first_turn: usize, place: usize) -> bool {
        let (state, language) = (self.state(), &self.language);
        let found = (first_turn..language.base).find_map(|turn| {
            let digit = language.turn(turn, place);
            let target = language.target(state, digit).filter(|_| digit != 0 || !self.digits.is_empty())?;
            self.can_finish[place * language.state_count() + target].then_some((digit, target))
        });
        if let Some((digit, target)) = found {
            self.digits.push(digit);
            self.states.push(target);
        }
        found.is_some()
    }

    fn learn_length(&mut self, length: usize) -> Result<(), LimitReached> {
        let count = self.language.state_count();
        let needed = (length + 1).saturating_mul(count);
        limits::reserve(needed)?;
        while self.can_finish.len() < needed {
            let shorter = self.can_finish.len() - count;
            for state in 0..count {
                let can = self.language.edges(state, 0).any(|(_, target)| self.can_finish[shorter + target]);
                self.can_finish.push(can);
            }
        }
        Ok(())
    }
}
