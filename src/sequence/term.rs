//! Single terms, in time polynomial in the number of digits of the index.

use dashu::integer::IBig;
use dashu::rational::RBig;
use rustc_hash::FxHashMap;

use super::members::Members;
use super::{Form, Sequence, SequenceError};
use crate::automata::{Acceptor, StateId};
use crate::numeration::{Order, System};
use crate::support::limits::{self, LimitReached};

impl Sequence {
    pub fn term(&self, n: &IBig) -> Result<IBig, SequenceError> {
        self.check_index(n)?;
        let missing = || SequenceError::NoTerm { n: n.clone() };
        match &self.form {
            Form::Automatic(system, automaton) => Ok(automaton.run(&[&system.encode(n)?]).ok_or_else(missing)?.into()),
            Form::Regular(system, representation) => integer(representation.value(&system.encode(n)?)?, n),
            Form::Synchronized(system, pairs) => Ok(system.decode(&partner(system, pairs, n)?)?),
            Form::Members(system, set) => {
                Members::starting_at(system, set, &(n - self.offset))?.next()?.ok_or_else(missing)
            }
        }
    }
}

pub(super) fn integer(value: RBig, n: &IBig) -> Result<IBig, SequenceError> {
    if value.is_int() { Ok(value.into_parts().0) } else { Err(SequenceError::NotAnInteger { n: n.clone() }) }
}

/// The digits of the one number that is accepted together with n.
fn partner(system: &System, acceptor: &Acceptor, n: &IBig) -> Result<Vec<i32>, SequenceError> {
    let digits = system.encode(n)?;
    // It may be longer than n, but by fewer digits than there are states.
    let mut padding = 8;
    loop {
        let zeros = vec![0; padding];
        let word = if system.order() == Order::Msd { [&zeros[..], &digits] } else { [&digits[..], &zeros] }.concat();
        let paths = Paths::along(acceptor, &word)?;
        let mut ends = paths.last_layer().filter(|&node| acceptor.output(paths.nodes[node].state));
        match ends.next() {
            Some(end) if ends.next().is_none() && !paths.nodes[end].merged => return Ok(paths.digits_to(end)),
            Some(_) => return Err(SequenceError::NotAFunction { n: n.clone() }),
            None if padding >= acceptor.state_count() => return Err(SequenceError::NoTerm { n: n.clone() }),
            None => padding *= 4,
        }
    }
}

struct Node {
    state: StateId,
    parent: usize,
    /// The digit on the second track that leads here.
    digit: i32,
    /// Whether more than one path leads here.
    merged: bool,
}

/// The paths of an acceptor whose first track is given, in layers.
struct Paths {
    nodes: Vec<Node>,
    layer_start: usize,
}

impl Paths {
    fn along(acceptor: &Acceptor, word: &[i32]) -> Result<Self, LimitReached> {
        let start = Node { state: StateId::START, parent: 0, digit: 0, merged: false };
        let mut paths = Self { nodes: vec![start], layer_start: 0 };
        let mut node_of_state = FxHashMap::default();
        for (position, &digit) in word.iter().enumerate() {
            if position % 256 == 255 {
                limits::reserve(size_of_val(&paths.nodes[..]))?;
            }
            let layer = paths.last_layer();
            paths.layer_start = layer.end;
            node_of_state.clear();
            for parent in layer {
                let Node { state, merged, .. } = paths.nodes[parent];
                acceptor.for_each_transition(state, |letter: &[i32], state| {
                    if letter[0] != digit {
                        return;
                    }
                    let node = *node_of_state.entry(state).or_insert(paths.nodes.len());
                    if let Some(known) = paths.nodes.get_mut(node) {
                        known.merged = true;
                    } else {
                        paths.nodes.push(Node { state, parent, digit: letter[1], merged });
                    }
                });
            }
        }
        Ok(paths)
    }

    fn last_layer(&self) -> std::ops::Range<usize> {
        self.layer_start..self.nodes.len()
    }

    fn digits_to(&self, end: usize) -> Vec<i32> {
        let backwards = std::iter::successors(Some(end), |&node| Some(self.nodes[node].parent));
        let mut digits: Vec<i32> = backwards.take_while(|&node| node != 0).map(|node| self.nodes[node].digit).collect();
        digits.reverse();
        digits
    }
}
