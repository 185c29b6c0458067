//! Learning the minimal acceptor of a projection, without the subset construction.
//!
//! This is Kearns and Vazirani's learner with Rivest and Schapire's use of counterexamples. A prefix is kept as the
//! set of states that it reaches, and a suffix as the set that it is accepted from, so a membership query is one
//! intersection of bit sets. The learner only proposes: its caller must verify the hypothesis.

use super::Acceptor;
use super::automaton::DEAD;
use super::bits;
use super::nfa::Nfa;
use crate::support::limits::{self, LimitReached};

pub struct Learner {
    forward: Nfa,
    backward: Nfa,
    words: usize,
    /// One set for each state of the hypothesis, whose states 0 and 1 are the dead one and the start.
    reached: Vec<u64>,
    accepting: Vec<bool>,
    /// One set for each transition of the hypothesis.
    reached_after: Vec<u64>,
    table: Vec<u32>,
    /// For each state, the transitions that lead to it, and its place in the tree.
    incoming: Vec<Vec<u32>>,
    leaves: Vec<usize>,
    tree: Vec<Branch>,
    /// One set for each suffix that the tree tests.
    suffixes: Vec<u64>,
}

#[derive(Clone, Copy)]
enum Branch {
    Leaf(u32),
    /// The children, for "rejected" and "accepted", stand side by side.
    Test {
        suffix: usize,
        children: usize,
    },
}

impl Learner {
    /// A learner for the language of `acceptor` without the `erased` tracks. `None` if that language is empty.
    pub fn new(acceptor: &Acceptor, erased: &[usize]) -> Result<Option<Self>, LimitReached> {
        let forward = Nfa::projection(acceptor, erased)?;
        let Some(member) = acceptor.shortest_word() else { return Ok(None) };
        let words = bits::words_for(forward.states());
        let mut learner = Self {
            backward: forward.reversed(),
            forward,
            words,
            reached: Vec::new(),
            accepting: Vec::new(),
            reached_after: Vec::new(),
            table: Vec::new(),
            incoming: Vec::new(),
            leaves: Vec::new(),
            tree: vec![Branch::Leaf(DEAD)],
            suffixes: Vec::new(),
        };
        let keep =
            |letter: &Vec<i32>| (0..letter.len()).filter(|at| !erased.contains(at)).map(|at| letter[at]).collect();
        let member: Vec<Vec<i32>> = member.iter().map(keep).collect();
        let Some(classes) = learner.classes_of(&member) else { return Ok(None) };
        learner.add_state(&vec![0; words], 0);
        let start = bits::from_members(&learner.forward.starts, words);
        learner.split(DEAD, &start, &learner.suffix_sets(&classes)[..words]);
        Ok(Some(learner))
    }

    pub fn hypothesis(&self) -> Acceptor {
        Acceptor::from_table(self.forward.letters.clone(), self.table.clone(), self.accepting.clone())
    }

    pub fn state_count(&self) -> usize {
        self.accepting.len()
    }

    /// Adds states until the hypothesis is right about `word`.
    pub fn correct(&mut self, word: &[Vec<i32>]) -> Result<(), LimitReached> {
        self.classes_of(word).map_or(Ok(()), |classes| self.correct_classes(&classes))
    }

    fn correct_classes(&mut self, classes: &[usize]) -> Result<(), LimitReached> {
        let (words, width) = (self.words, self.forward.classes());
        let suffixes = self.suffix_sets(classes);
        let suffix = |at: usize| &suffixes[at * words..][..words];
        loop {
            limits::progress("learning", self.state_count(), self.reached_after.len() * 8)?;
            let truth = bits::intersect(self.set_of(1), suffix(0));
            let mut state = 1;
            // Where the hypothesis's state stops agreeing with the truth, a transition has joined two different states.
            let fault = classes.iter().enumerate().find_map(|(at, &class)| {
                let transition = state as usize * width + class;
                state = self.table[transition];
                (bits::intersect(self.set_of(state), suffix(at + 1)) != truth).then_some((transition, at + 1))
            });
            let Some((transition, at)) = fault else { return Ok(()) };
            let set = self.reached_after[transition * words..][..words].to_vec();
            self.split(state, &set, suffix(at));
        }
    }

    fn classes_of(&self, word: &[Vec<i32>]) -> Option<Vec<usize>> {
        word.iter().map(|letter| self.forward.letters.class_of(|track| letter.get(track).copied())).collect()
    }

    fn set_of(&self, state: u32) -> &[u64] {
        &self.reached[state as usize * self.words..][..self.words]
    }

    /// For each position of the word, and its end, the states from which the rest is accepted.
    fn suffix_sets(&self, classes: &[usize]) -> Vec<u64> {
        let mut sets = vec![0; classes.len() * self.words];
        sets.extend(bits::from_members(&self.backward.starts, self.words));
        for (at, &class) in classes.iter().enumerate().rev() {
            let (before, after) = sets[at * self.words..].split_at_mut(self.words);
            self.backward.step_set(&after[..self.words], class, before);
        }
        sets
    }

    /// Makes a new state of `set`, which `suffix` tells from the state `old`.
    fn split(&mut self, old: u32, set: &[u64], suffix: &[u64]) {
        let (words, new) = (self.words, self.state_count() as u32);
        let (children, side) = (self.tree.len(), bits::intersect(set, suffix));
        self.tree[self.leaves[old as usize]] = Branch::Test { suffix: self.suffixes.len(), children };
        self.suffixes.extend_from_slice(suffix);
        self.tree.extend(if side { [old, new] } else { [new, old] }.map(Branch::Leaf));
        self.leaves[old as usize] = children + usize::from(!side);
        let moves = |transition: &mut u32| {
            bits::intersect(&self.reached_after[*transition as usize * words..][..words], suffix) == side
        };
        let moved: Vec<u32> = self.incoming[old as usize].extract_if(.., moves).collect();
        moved.iter().for_each(|&transition| self.table[transition as usize] = new);
        self.add_state(set, children + usize::from(side));
        self.incoming[new as usize].extend(moved);
    }

    fn add_state(&mut self, set: &[u64], leaf: usize) {
        self.reached.extend_from_slice(set);
        self.accepting.push(bits::members(set).any(|state| self.forward.accepting[state as usize]));
        self.incoming.push(Vec::new());
        self.leaves.push(leaf);
        let mut next = vec![0; self.words];
        for class in 0..self.forward.classes() {
            next.fill(0);
            self.forward.step_set(set, class, &mut next);
            let target = self.sift(&next);
            // A transition to the empty set is final.
            if next.iter().any(|&word| word != 0) {
                self.incoming[target as usize].push(self.table.len() as u32);
            }
            self.table.push(target);
            self.reached_after.extend_from_slice(&next);
        }
    }

    fn sift(&self, set: &[u64]) -> u32 {
        let mut at = 0;
        loop {
            match self.tree[at] {
                Branch::Leaf(state) => return state,
                Branch::Test { suffix, children } => {
                    at = children + usize::from(bits::intersect(set, &self.suffixes[suffix..][..self.words]));
                }
            }
        }
    }
}

impl Nfa {
    fn step_set(&self, from: &[u64], class: usize, to: &mut [u64]) {
        for state in bits::members(from) {
            self.targets(state, class).iter().for_each(|&target| bits::insert(to, target));
        }
    }
}
