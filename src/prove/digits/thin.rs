//! The language of a thin automaton as patterns u v^i w x^j ….
//!
//! An automaton is thin if no state lies on two cycles. Its words then have finitely many such shapes, and each has one.

use super::{DigitsError, spelled};
use crate::automata::{Acceptor, StateId};
use crate::support::limits::{self, LimitReached};

const MAX_STATES: usize = 2000;
const MAX_SHAPES: usize = 1000;

type Letter = Vec<i32>;

/// Blocks of letters. Those marked `true` stand any number of times, each independently of the others.
#[derive(Debug, Clone, Default)]
pub struct Shape(Vec<(Vec<Letter>, bool)>);

struct Paths<'a> {
    acceptor: &'a Acceptor,
    /// By state, the transition that stays on its cycle.
    around: Vec<Option<(Letter, StateId)>>,
    /// By state, the other transitions.
    exits: Vec<Vec<(Letter, StateId)>>,
    shapes: Vec<Shape>,
}

/// The shapes of the words without leading zeros, shortest first, or `None` if the acceptor is not thin.
pub fn shapes(acceptor: &Acceptor) -> Result<Option<Vec<Shape>>, DigitsError> {
    let acceptor = &acceptor.with_leading_zeros()?.minimized()?;
    if acceptor.state_count() > MAX_STATES {
        return Err(LimitReached::Size { what: "states to write as patterns", limit: MAX_STATES as u64 }.into());
    }
    let mut moves = vec![Vec::new(); acceptor.state_count()];
    for state in acceptor.states() {
        acceptor.for_each_transition(state, |letter, target| moves[state.index()].push((letter.to_vec(), target)));
    }
    let reach: Vec<Vec<bool>> = acceptor.states().map(|state| reachable(&moves, state)).collect();
    let mut paths = Paths { acceptor, around: Vec::new(), exits: Vec::new(), shapes: Vec::new() };
    for (state, moves) in moves.into_iter().enumerate() {
        let (mut around, exits): (Vec<_>, _) = moves.into_iter().partition(|(_, target)| reach[target.index()][state]);
        if around.len() > 1 {
            return Ok(None);
        }
        // The cycle at the start is the padding.
        paths.around.push(around.pop().filter(|_| state != StateId::START.index()));
        paths.exits.push(exits);
    }
    paths.follow(StateId::START, Shape::default())?;
    paths.shapes.sort_by_key(|shape| shape.0.iter().filter(|block| !block.1).map(|block| block.0.len()).sum::<usize>());
    Ok(Some(paths.shapes))
}

fn reachable(moves: &[Vec<(Letter, StateId)>], from: StateId) -> Vec<bool> {
    let (mut seen, mut pending) = (vec![false; moves.len()], vec![from]);
    while let Some(state) = pending.pop() {
        if !std::mem::replace(&mut seen[state.index()], true) {
            pending.extend(moves[state.index()].iter().map(|&(_, target)| target));
        }
    }
    seen
}

impl Paths<'_> {
    fn follow(&mut self, entered: StateId, mut shape: Shape) -> Result<(), LimitReached> {
        limits::check()?;
        let (mut cycle, mut states) = (Vec::new(), vec![entered]);
        while let Some((letter, next)) = &self.around[states[cycle.len()].index()] {
            cycle.push(letter.clone());
            if *next == entered {
                shape.0.push((cycle.clone(), true));
                break;
            }
            states.push(*next);
        }
        for (walked, state) in states.into_iter().enumerate() {
            let so_far = shape.followed_by(&cycle[..walked]);
            for (letter, target) in self.exits[state.index()].clone() {
                self.follow(target, so_far.followed_by(&[letter]))?;
            }
            if self.acceptor.output(state) {
                if self.shapes.len() == MAX_SHAPES {
                    return Err(LimitReached::Size { what: "patterns", limit: MAX_SHAPES as u64 });
                }
                self.shapes.push(so_far);
            }
        }
        Ok(())
    }
}

impl Shape {
    fn followed_by(&self, letters: &[Letter]) -> Self {
        let mut longer = self.clone();
        match longer.0.last_mut() {
            Some((block, false)) => block.extend_from_slice(letters),
            _ => longer.0.push((letters.to_vec(), false)),
        }
        longer
    }

    /// One track as a pattern, without zeros that only pad it. The exponents are i, j, k, … on every track alike.
    pub fn track(&self, track: usize, reversed: bool) -> String {
        let mut exponents = ('i'..='m').map(String::from).chain((1..).map(|number| format!("(i{number})")));
        let mut pieces = Vec::new();
        for (letters, repeated) in &self.0 {
            let exponent = repeated.then(|| exponents.next()).flatten();
            let mut digits: Vec<i32> = letters.iter().map(|letter| letter[track]).collect();
            if pieces.is_empty() && (!repeated || digits.iter().all(|&digit| digit == 0)) {
                digits = super::without_leading_zeros(&digits).to_vec();
            }
            if reversed {
                digits.reverse();
            }
            pieces.extend((!digits.is_empty()).then(|| piece(&digits, exponent)));
        }
        if reversed {
            pieces.reverse();
        }
        pieces.join(" ")
    }
}

fn piece(digits: &[i32], exponent: Option<String>) -> String {
    match (exponent, digits) {
        (None, _) => spelled(digits),
        (Some(exponent), [_]) => format!("{}^{exponent}", spelled(digits)),
        (Some(exponent), _) if digits.iter().all(|digit| *digit == digits[0]) => {
            format!("{}^({}{exponent})", spelled(&digits[..1]), digits.len())
        }
        (Some(exponent), _) => format!("({})^{exponent}", spelled(digits)),
    }
}
