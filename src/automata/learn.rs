//! Learning the minimal acceptor of a projection, without the subset construction.
//!
//! This is Kearns and Vazirani's learner with Rivest and Schapire's use of counterexamples. A prefix is kept as the
//! set of states that it reaches, and a suffix as the set that it is accepted from, so a membership query is one
//! intersection of bit sets. The learner only proposes: its caller must verify the hypothesis.

use super::Acceptor;
use super::automaton::{DEAD, START};
use super::bits;
use super::interner::RowInterner;
use super::nfa::Nfa;
use crate::support::limits::{self, LimitReached};

/// The sets of states that words lead to, each found once.
struct Sets {
    nfa: Nfa,
    words: usize,
    /// Set 0 is empty, and set 1 is the start.
    sets: RowInterner<u64>,
    targets: Vec<u32>,
}

impl Sets {
    const UNKNOWN: u32 = u32::MAX;

    fn new(nfa: Nfa) -> Self {
        let words = bits::words_for(nfa.states());
        let mut sets = RowInterner::new();
        sets.intern(&vec![0; words]);
        sets.intern(&bits::from_members(&nfa.starts, words));
        Self { targets: vec![Self::UNKNOWN; 2 * nfa.classes()], nfa, words, sets }
    }

    fn get(&self, set: u32) -> &[u64] {
        &self.sets.cells[set as usize * self.words..][..self.words]
    }

    fn step(&mut self, set: u32, class: usize) -> u32 {
        let cell = set as usize * self.nfa.classes() + class;
        if self.targets[cell] == Self::UNKNOWN {
            let mut next = vec![0; self.words];
            for state in bits::members(self.get(set)) {
                self.nfa.targets(state, class).iter().for_each(|&target| bits::insert(&mut next, target));
            }
            self.targets[cell] = self.sets.intern(&next);
            self.targets.resize(self.sets.len() * self.nfa.classes(), Self::UNKNOWN);
        }
        self.targets[cell]
    }
}

#[derive(Clone, Copy)]
enum Branch {
    Leaf(u32),
    /// The children, for "rejected" and "accepted", stand side by side.
    Test {
        suffix: u32,
        children: usize,
    },
}

struct State {
    prefix: u32,
    leaf: usize,
    /// The transitions that lead here.
    incoming: Vec<u32>,
}

pub struct Learner {
    prefixes: Sets,
    suffixes: Sets,
    /// States 0 and 1 of the hypothesis are the dead one and the start.
    states: Vec<State>,
    accepting: Vec<bool>,
    table: Vec<u32>,
    /// The prefix of each transition: that of its source, and one letter more.
    extended: Vec<u32>,
    tree: Vec<Branch>,
}

impl Learner {
    /// A learner for the language of `acceptor` without the `erased` tracks. `None` if that language is empty.
    pub fn new(acceptor: &Acceptor, erased: &[usize]) -> Result<Option<Self>, LimitReached> {
        let Some(member) = acceptor.shortest_word() else { return Ok(None) };
        let nfa = Nfa::projection(acceptor, erased)?;
        let mut learner = Self {
            suffixes: Sets::new(nfa.reversed()),
            prefixes: Sets::new(nfa),
            states: Vec::new(),
            accepting: Vec::new(),
            table: Vec::new(),
            extended: Vec::new(),
            tree: vec![Branch::Leaf(DEAD)],
        };
        let keep =
            |letter: &Vec<i32>| (0..letter.len()).filter(|at| !erased.contains(at)).map(|at| letter[at]).collect();
        let classes = learner.classes_of(&member.iter().map(keep).collect::<Vec<_>>());
        let suffix = classes.iter().rev().fold(START, |suffix, &class| learner.suffixes.step(suffix, class));
        learner.add_state(DEAD, 0);
        learner.split(DEAD, START, suffix);
        Ok(Some(learner))
    }

    pub fn hypothesis(&self) -> Acceptor {
        Acceptor::from_table(self.prefixes.nfa.letters.clone(), self.table.clone(), self.accepting.clone())
    }

    pub fn state_count(&self) -> usize {
        self.states.len()
    }

    /// What the hypothesis says of a word.
    pub fn guesses(&self, word: &[Vec<i32>]) -> bool {
        let transitions = self.transitions(&self.classes_of(word));
        self.accepting[transitions.last().map_or(START, |&last| self.table[last]) as usize]
    }

    /// Adds states until the hypothesis is right about `word`.
    pub fn correct(&mut self, word: &[Vec<i32>]) -> Result<(), LimitReached> {
        let classes = self.classes_of(word);
        'again: loop {
            limits::progress("learning", self.state_count(), self.prefixes.sets.bytes() + self.suffixes.sets.bytes())?;
            // If every transition's prefix agrees with its target on the rest of the word, the hypothesis is right.
            // Going backwards finds short suffixes, which tell more states apart.
            let mut suffix = START;
            for (&transition, &class) in self.transitions(&classes).iter().zip(&classes).rev() {
                let (target, prefix) = (self.table[transition], self.extended[transition]);
                if self.is_member(prefix, suffix) != self.is_member(self.states[target as usize].prefix, suffix) {
                    self.split(target, prefix, suffix);
                    continue 'again;
                }
                suffix = self.suffixes.step(suffix, class);
            }
            return Ok(());
        }
    }

    fn classes_of(&self, word: &[Vec<i32>]) -> Vec<usize> {
        word.iter()
            .filter_map(|letter| self.prefixes.nfa.letters.class_of(|track| letter.get(track).copied()))
            .collect()
    }

    fn transitions(&self, classes: &[usize]) -> Vec<usize> {
        let follow = |state: &mut u32, &class: &usize| {
            let transition = *state as usize * self.prefixes.nfa.classes() + class;
            *state = self.table[transition];
            Some(transition)
        };
        classes.iter().scan(START, follow).collect()
    }

    fn is_member(&self, prefix: u32, suffix: u32) -> bool {
        bits::intersect(self.prefixes.get(prefix), self.suffixes.get(suffix))
    }

    /// Makes a new state of `prefix`, which `suffix` tells from the state `old`.
    fn split(&mut self, old: u32, prefix: u32, suffix: u32) {
        let new = self.state_count() as u32;
        let (children, side) = (self.tree.len(), self.is_member(prefix, suffix));
        let incoming = std::mem::take(&mut self.states[old as usize].incoming);
        let (moved, stay): (Vec<u32>, Vec<u32>) = incoming
            .iter()
            .partition(|&&transition| self.is_member(self.extended[transition as usize], suffix) == side);
        moved.iter().for_each(|&transition| self.table[transition as usize] = new);
        let old_state = &mut self.states[old as usize];
        self.tree[old_state.leaf] = Branch::Test { suffix, children };
        self.tree.extend(if side { [old, new] } else { [new, old] }.map(Branch::Leaf));
        (old_state.leaf, old_state.incoming) = (children + usize::from(!side), stay);
        self.add_state(prefix, children + usize::from(side));
        self.states[new as usize].incoming.extend(moved);
    }

    fn add_state(&mut self, prefix: u32, leaf: usize) {
        self.accepting.push(self.is_member(prefix, START));
        self.states.push(State { prefix, leaf, incoming: Vec::new() });
        for class in 0..self.prefixes.nfa.classes() {
            let extended = self.prefixes.step(prefix, class);
            // A transition to the empty set is final.
            let target = if extended == DEAD { DEAD } else { self.sift(extended) };
            if extended != DEAD {
                self.states[target as usize].incoming.push(self.table.len() as u32);
            }
            self.table.push(target);
            self.extended.push(extended);
        }
    }

    fn sift(&self, prefix: u32) -> u32 {
        let mut at = 0;
        loop {
            match self.tree[at] {
                Branch::Leaf(state) => return state,
                Branch::Test { suffix, children } => at = children + usize::from(self.is_member(prefix, suffix)),
            }
        }
    }
}
