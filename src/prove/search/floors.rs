//! A candidate for the graph of `floor(n*theta)` in the Ostrowski system of `theta`, made without any terms.
//!
//! With `p(i)/q(i)` the convergents and `n = Σ d(i) q(i)`, the floor is `Σ d(i) p(i)`, less 1 if the lowest digit that
//! is not zero has an odd index. The automaton keeps the
//! difference between that sum and the second track. Over lengths one period apart it obeys the convergents' own
//! recurrence, so two values of it stand for all.

use rustc_hash::FxHashMap;

use crate::automata::Acceptor;
use crate::numeration::System;
use crate::prove::error::Obstacle;
use crate::support::limits::{self, LimitReached};

const MAX_STATES: usize = 1 << 18;
/// A difference that can be made up at all can be made up within so many periods.
const PERIODS: usize = 4;
/// Keeps the products of convergents within 128 bits.
const MAX_UNIT: i128 = 1 << 20;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct State {
    /// The index of the last digit read, but for whole periods.
    index: usize,
    /// If that is its index, and if it lies one period higher.
    differences: [i128; 2],
    /// Whether an odd number of zeros has followed the last other digit of `n`, if there was one.
    odd_zeros: Option<bool>,
}

/// `theta` is `[0; period, period, ...]`, and the system is its own.
pub fn floor_graph(system: &System, period: &[u32]) -> Result<Acceptor, Obstacle> {
    let too_large = || LimitReached::Size { what: "states for a floor function", limit: MAX_STATES as u64 };
    let (length, quotient) = (period.len(), |index: usize| i128::from(period[index % period.len()]));
    let (mut p, mut q) = (vec![0, 1], vec![1, quotient(0)]);
    for index in 1..=PERIODS * length {
        if index == length && q[length] > MAX_UNIT {
            return Err(too_large().into());
        }
        p.push(quotient(index) * p[index] + p[index - 1]);
        q.push(quotient(index) * q[index] + q[index - 1]);
    }
    let (trace, norm) = (q[length] + p[length - 1], if length % 2 == 0 { 1 } else { -1 });
    let later = |[low, high]: [i128; 2]| [high, trace * high - norm * low];
    // Only one place may be worth 1.
    let lowest = usize::from(period[0] == 1);

    let step = |state: State, d: i128, e: i128| {
        let (index, [low, high]) = match state.index - lowest {
            0 => (lowest + length - 1, later(state.differences)),
            _ => (state.index - 1, state.differences),
        };
        let added = |at: usize| d * p[at] - e * q[at];
        let differences = [low + added(index), high + added(index + length)];
        let mut ahead =
            std::iter::successors(Some(differences), |&pair| Some(later(pair))).zip((index..).step_by(length));
        let can_end =
            ahead.by_ref().take(PERIODS).any(|([difference, _], at)| (-p[at] - 1..=q[at] + 1).contains(&difference));
        let odd_zeros = if d == 0 { state.odd_zeros.map(|odd| !odd) } else { Some(false) };
        (can_end && d.max(e) <= quotient(index)).then_some(State { index, differences, odd_zeros })
    };
    let start = |index| State { index, differences: [0, 0], odd_zeros: None };
    let mut states: Vec<State> = (lowest..lowest + length).map(start).collect();
    let mut numbers: FxHashMap<State, usize> = states.iter().copied().zip(0..).collect();
    let (digits, mut edges, mut next) = (system.digits().as_slice(), Vec::new(), 0);
    while let Some(&state) = states.get(next) {
        limits::reserve(edges.len() * 64)?;
        for (&d, &e) in digits.iter().flat_map(|d| digits.iter().map(move |e| (d, e))) {
            let Some(target) = step(state, d.into(), e.into()) else { continue };
            let number = *numbers.entry(target).or_insert_with(|| {
                states.push(target);
                states.len() - 1
            });
            edges.push((next, vec![Some(d), Some(e)], number));
        }
        if states.len() > MAX_STATES {
            return Err(too_large().into());
        }
        next += 1;
    }

    let excess = |state: &State| i128::from(state.odd_zeros.is_some_and(|odd| odd != (lowest == 1)));
    let accepting: Vec<bool> = states.iter().map(|it| it.index == lowest && it.differences[0] == excess(it)).collect();
    let alphabets = vec![system.digits().clone(); 2];
    let graph = Acceptor::from_patterns(alphabets, &(0..length).collect::<Vec<_>>(), &accepting, &edges)?;
    Ok(system.valid_on(system.valid_on(graph, 0)?, 1)?)
}
