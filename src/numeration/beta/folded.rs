//! The folded automata: a number beside the left part x and the reversed right part y of an expansion of it.
//!
//! They check one equation, Σ digit·place = 0, in which the place k of every track is, up to a common factor,
//! `conjugate(u·β^-k) + h·β^-k` for weights u and h in Z[β] that depend only on the parity of k. So with r digits
//! left to read, all that matters is the parity of r and two sums of the form Σ_{k >= r} digit·weight·β^(r-k). These
//! are bounded on every input. Going backwards from the sums that satisfy the equation, their conjugates are bounded
//! too, so that search is finite. The automaton follows both parities at once, since it cannot know r.

use std::sync::{Arc, Mutex, PoisonError};

use dashu::base::{Gcd, UnsignedAbs};
use dashu::integer::{IBig, UBig};
use rustc_hash::FxHashMap;

use super::{Beta, BetaError, Element};
use crate::automata::{Acceptor, Digits, StateId};
use crate::numeration::System;
use crate::support::limits::{self, LimitReached};

/// What is expanded.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Subject {
    /// A natural number n, on one track in [`Beta::integers`].
    Natural,
    /// mφ + n, on two tracks in the negaFibonacci system.
    Pair,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Folding {
    pub beta: Beta,
    pub subject: Subject,
    /// Otherwise every finite expansion is accepted.
    pub canonical: bool,
}

impl Folding {
    /// The system of each track: those of the subject, then x and y.
    pub fn systems(self) -> Result<Vec<System>, BetaError> {
        let mut systems = match self.subject {
            Subject::Natural => vec![self.beta.integers()?],
            Subject::Pair => {
                self.beta.require_phi("automata for pairs (m, n)")?;
                vec![System::named("msd_neg_fib")?; 2]
            }
        };
        systems.extend([self.beta.strings()?, self.beta.strings()?]);
        Ok(systems)
    }

    /// The minimal automaton. Leading zeros change nothing.
    pub fn acceptor(self) -> Result<Arc<Acceptor>, BetaError> {
        static BUILT: Mutex<Vec<(Folding, Arc<Acceptor>)>> = Mutex::new(Vec::new());
        let built = || BUILT.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, acceptor)) = built().iter().find(|(folding, _)| *folding == self) {
            return Ok(acceptor.clone());
        }
        let acceptor = Arc::new(self.build()?);
        built().push((self, acceptor.clone()));
        Ok(acceptor)
    }

    fn build(self) -> Result<Acceptor, BetaError> {
        let systems = self.systems()?;
        let numbers = &systems[..systems.len() - 2];
        let alphabets: Vec<Digits> = systems.iter().map(|system| system.digits().clone()).collect();
        let sizes: Vec<usize> = alphabets.iter().map(Digits::len).collect();
        let graph = Graph::search(self.beta, &self.places(numbers), &sizes)?;
        let step = |sums: &[Option<u32>; 2], letter: &[i32]| {
            let letter = letter.iter().zip(&sizes).rev().fold(0, |code, (&digit, size)| code * size + digit as usize);
            let mut next = [None; 2];
            for (parity, node) in sums.iter().enumerate() {
                next[1 - parity] = node.and_then(|node| graph.next[node as usize * graph.letters + letter]);
            }
            (next != [None; 2]).then_some(next)
        };
        let validities = numbers.iter().map(System::validity).collect::<Result<Vec<_>, _>>()?;
        let x = numbers.len();
        let accepts = |state: &State| {
            let valid = validities.iter().zip(state.validity).all(|(v, at)| v.as_ref().is_none_or(|v| v.output(at)));
            let [last_left, first_right] = state.last_digits;
            valid
                && state.sums[0].is_some_and(|node| (node as usize) < graph.balanced)
                && self.beta.may_follow(last_left, first_right)
        };
        let start = State { sums: graph.starts, validity: [StateId::START; 2], last_digits: [0; 2] };
        let advance = |state: &State, letter: &[i32]| {
            let mut next = State { sums: step(&state.sums, letter)?, ..*state };
            for (track, validity) in validities.iter().enumerate() {
                if let Some(validity) = validity {
                    next.validity[track] = validity.step(state.validity[track], &letter[track..=track])?;
                }
            }
            if self.canonical {
                let [left, right] = state.last_digits;
                (self.beta.may_follow(left, letter[x]) && self.beta.may_follow(letter[x + 1], right)).then_some(())?;
                next.last_digits = [letter[x], letter[x + 1]];
            }
            Some(next)
        };
        Ok(Acceptor::explore(alphabets, start, advance, accepts)?.minimized()?)
    }

    /// The first four place values of each track, with the subject's negated.
    fn places(self, numbers: &[System]) -> Vec<[Element; 4]> {
        let (beta, one) = (self.beta, Element::new(1, 0));
        let number = |(track, system): (usize, &System)| {
            let exponent = (numbers.len() - 1 - track) as i32;
            [0, 1, 2, 3].map(|k| beta.shifted(&Element::new(-system.place_value(k), 0), exponent))
        };
        let parts = [[0, 1, 2, 3], [-1, -2, -3, -4]].map(|exponents| exponents.map(|k| beta.shifted(&one, k)));
        numbers.iter().enumerate().map(number).chain(parts).collect()
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct State {
    /// By the parity of the number of digits still to come, the node of the [`Graph`].
    sums: [Option<u32>; 2],
    validity: [StateId; 2],
    /// On x and y. They stay 0 where any expansion will do.
    last_digits: [i32; 2],
}

/// The pairs of sums from which the equation can still be satisfied.
struct Graph {
    letters: usize,
    /// By node, then letter.
    next: Vec<Option<u32>>,
    /// The nodes below this satisfy the equation.
    balanced: usize,
    /// By parity, the node at which both sums are 0.
    starts: [Option<u32>; 2],
}

impl Graph {
    fn search(beta: Beta, places: &[[Element; 4]], sizes: &[usize]) -> Result<Self, LimitReached> {
        let [mut u, mut h] = weights(beta, places).map(|weights| Sums::new(beta, &weights, sizes));
        let letters = sizes.iter().product();
        let mut nodes = Vec::new();
        // The equation is conjugate(u) = -h. Then h + u is `betas`·√D, which bounds the search for such pairs.
        let (reach, whole_reach) = (u.magnitude() + h.magnitude(), h.magnitude());
        for betas in -reach..=reach {
            let centre = -beta.floor(&Element::new(0, betas));
            for offset in -whole_reach..=whole_reach {
                let sum = Element::new(&centre + offset, betas);
                let partner = &beta.conjugate(&sum) * -1;
                if u.is_possible(&partner, 0) && h.is_possible(&sum, 0) {
                    nodes.extend(u.index(partner, 0).zip(h.index(sum, 0)));
                }
            }
        }
        let balanced = nodes.len();
        let mut ids: FxHashMap<(u32, u32), u32> = nodes.iter().copied().zip(0..).collect();
        let mut next = vec![None; balanced * letters];
        let mut node = 0;
        while let Some(&(u_sum, h_sum)) = nodes.get(node) {
            limits::check()?;
            for (letter, pair) in u.before(u_sum).iter().zip(h.before(h_sum)).enumerate() {
                let (&Some(u_before), &Some(h_before)) = pair else { continue };
                let source = *ids.entry((u_before, h_before)).or_insert_with(|| {
                    nodes.push((u_before, h_before));
                    next.resize(nodes.len() * letters, None);
                    nodes.len() as u32 - 1
                });
                next[source as usize * letters + letter] = Some(node as u32);
            }
            node += 1;
        }
        let starts = [0, 1].map(|parity| {
            let zeros = u.index(Element::default(), parity).zip(h.index(Element::default(), parity))?;
            ids.get(&zeros).copied()
        });
        Ok(Self { letters, next, balanced, starts })
    }
}

/// The weights u and h, by parity and track. They solve for places p and p + 2, times β² - β^-2.
fn weights(beta: Beta, places: &[[Element; 4]]) -> [[Vec<Element>; 2]; 2] {
    let u = |c: &[Element; 4], p: usize| {
        let growing = beta.shifted(&(c[p + 2].clone() - &beta.shifted(&c[p], -2)), -(p as i32));
        &beta.conjugate(&growing) * if p == 0 { 1 } else { -1 }
    };
    let h = |c: &[Element; 4], p: usize| beta.shifted(&(beta.shifted(&c[p], 2) - &c[p + 2]), p as i32);
    let mut weights: [[Vec<Element>; 2]; 2] = [
        [0, 1].map(|parity| places.iter().map(|c| u(c, parity)).collect()),
        [0, 1].map(|parity| places.iter().map(|c| h(c, parity)).collect()),
    ];
    // A common factor would only add sums that no input reaches.
    let coordinates = weights.iter().flatten().flatten().flat_map(|weight| [&weight.whole, &weight.betas]);
    let factor = coordinates.filter(|c| !c.is_zero()).fold(UBig::ZERO, |factor, c| factor.gcd(c.unsigned_abs()));
    let factor = IBig::from(factor);
    for weight in weights.iter_mut().flatten().flatten() {
        *weight = Element::new(&weight.whole / &factor, &weight.betas / &factor);
    }
    weights
}

/// The values of one of the two sums, each with the parity of its lowest place, numbered as they are met.
struct Sums {
    beta: Beta,
    /// By parity and letter, what the letter adds.
    gains: [Vec<Element>; 2],
    /// By parity, `a` times the least and the greatest value of the sum.
    bounds: [[Element; 2]; 2],
    values: Vec<(Element, usize)>,
    indices: FxHashMap<(Element, usize), Option<u32>>,
    /// By value and letter, the value before that letter was read. Empty until asked for.
    before: Vec<Vec<Option<u32>>>,
}

impl Sums {
    fn new(beta: Beta, weights: &[Vec<Element>; 2], sizes: &[usize]) -> Self {
        let gains = weights.each_ref().map(|weights| {
            weights.iter().zip(sizes).fold(vec![Element::default()], |gains, (weight, &size)| {
                (0..size as i32).flat_map(|digit| gains.iter().map(move |gain| weight * digit + gain)).collect()
            })
        });
        let extremes = gains.each_ref().map(|gains| {
            let order = |x: &&Element, y: &&Element| beta.compare(x, y);
            [gains.iter().min_by(order), gains.iter().max_by(order)].map(|gain| gain.cloned().unwrap_or_default())
        });
        // A geometric series in β^-2, and 1 - β^-2 = a/β.
        let bounds = [0, 1].map(|p| [0, 1].map(|end| beta.shifted(&extremes[p][end], 1) + &extremes[1 - p][end]));
        Self { beta, gains, bounds, values: Vec::new(), indices: FxHashMap::default(), before: Vec::new() }
    }

    /// An integer that exceeds the absolute value of every sum of parity 0 by at least 1.
    fn magnitude(&self) -> i64 {
        let ends = self.bounds[0].iter().filter_map(|end| i64::try_from(self.beta.floor(end)).ok());
        ends.map(i64::abs).max().unwrap_or(0) / i64::from(self.beta.a) + 3
    }

    fn is_possible(&self, value: &Element, parity: usize) -> bool {
        let (scaled, [least, greatest]) = (value * self.beta.a, &self.bounds[parity]);
        self.beta.compare(least, &scaled).is_le() && self.beta.compare(&scaled, greatest).is_le()
    }

    fn index(&mut self, value: Element, parity: usize) -> Option<u32> {
        let key = (value, parity);
        if let Some(&known) = self.indices.get(&key) {
            return known;
        }
        let index = self.is_possible(&key.0, parity).then(|| {
            self.values.push(key.clone());
            self.before.push(Vec::new());
            self.values.len() as u32 - 1
        });
        self.indices.insert(key, index);
        index
    }

    fn before(&mut self, index: u32) -> &[Option<u32>] {
        let index = index as usize;
        if self.before[index].is_empty() {
            let (value, parity) = self.values[index].clone();
            self.before[index] = (0..self.gains[parity].len())
                .map(|letter| {
                    self.index(self.beta.shifted(&(value.clone() - &self.gains[parity][letter]), 1), 1 - parity)
                })
                .collect();
        }
        &self.before[index]
    }
}
