//! The states that a start reaches under the digits, if they are few: the semigroup trick and its relatives.

use std::collections::{BTreeSet, VecDeque};
use std::hash::Hash;

use dashu::base::RemEuclid;
use dashu::integer::IBig;
use dashu::rational::RBig;

use super::numbering::Numbering;
use super::{LinearError, LinearRepresentation, Matrix, Regular, Span, Vector};
use crate::automata::{Automaton, Digits, WordAutomaton};
use crate::numeration::System;
use crate::support::limits::{self, LimitReached};

/// The most states of an automaton for the values modulo 1.
const MAX_RESIDUE_STATES: usize = 50_000;
/// A lattice that has grown this often for each dimension is taken to grow for ever.
const LATTICE_GROWTHS: usize = 64;

/// States in breadth-first order, the start first.
pub struct Orbit<S> {
    pub states: Vec<S>,
    /// For each state that was followed, its target under each digit.
    pub targets: Vec<Vec<usize>>,
}

impl<S: Hash + Eq + Clone> Orbit<S> {
    /// Follows states until all are known or there are more than `max_states`. A digit is given by its index.
    pub fn of(start: S, base: usize, max_states: usize, step: impl Fn(&S, usize) -> S) -> Result<Self, LimitReached> {
        let mut states = Numbering::default();
        states.number(start);
        let mut targets: Vec<Vec<usize>> = Vec::new();
        while let Some(state) = states.get(targets.len()).filter(|_| states.len() <= max_states).cloned() {
            limits::check()?;
            targets.push((0..base).map(|digit| states.number(step(&state, digit))).collect());
        }
        Ok(Self { states: states.into_items(), targets })
    }

    pub fn complete(self) -> Option<Self> {
        (self.targets.len() == self.states.len()).then_some(self)
    }

    /// The digits of the least string that leads to a state.
    pub fn path_to(&self, mut state: usize) -> Vec<usize> {
        let mut path = Vec::new();
        let arrival = |to| {
            self.targets.iter().zip(0..).find_map(|(row, from)| Some((from, row.iter().position(|&at| at == to)?)))
        };
        while let Some((from, digit)) = arrival(state).filter(|_| state != 0) {
            path.insert(0, digit);
            state = from;
        }
        path
    }

    /// The minimal automaton of a complete orbit.
    pub fn automaton(&self, digits: &Digits, output: impl Fn(usize) -> i64) -> Result<WordAutomaton, LimitReached> {
        let step = |&state: &usize, letter: &[i32]| Some(self.targets[state][digits.index_of(letter[0])?]);
        Automaton::explore(vec![digits.clone()], 0, step, |&state| output(state))?.minimized()
    }
}

impl Regular {
    /// The automaton with the same values, by the semigroup trick: its states are the vectors v·M(x), and a minimal
    /// representation with finitely many values has finitely many. `None` if there are more than `max_states`, or if
    /// a value is not a machine integer.
    pub fn to_word(&self, max_states: usize) -> Result<Option<WordAutomaton>, LinearError> {
        let representation = self.representation();
        let Some(orbit) = representation.orbit(max_states)? else { return Ok(None) };
        let small = |value: RBig| i64::try_from(value.numerator()).ok().filter(|_| value.is_int());
        let values = orbit.states.iter().map(|vector| small(vector.dot(representation.terminal())));
        let Some(values) = values.collect::<Option<Vec<i64>>>() else { return Ok(None) };
        let automaton = orbit.automaton(representation.digits(), |state| values[state])?;
        Ok(Some(automaton.restricted(&super::valid_strings(self.system())?)?.minimized()?))
    }

    /// The values, in ascending order, where the indicator `domain` is 1. `None` if that takes more than `max_states`.
    pub fn values(&self, domain: &Self, max_states: usize) -> Result<Option<Vec<RBig>>, LinearError> {
        let restricted = self.times(domain)?;
        let both = [restricted.representation(), domain.representation()];
        let step =
            |pair: &[Vector; 2], digit: usize| [0, 1].map(|side| pair[side].times(&both[side].matrices()[digit]));
        let orbit = Orbit::of(both.map(|side| side.initial().clone()), both[0].digits().len(), max_states, step)?;
        Ok(orbit.complete().map(|orbit| {
            let inside = orbit.states.iter().filter(|[_, domain]| !domain.dot(both[1].terminal()).is_zero());
            let values: BTreeSet<RBig> = inside.map(|[state, _]| state.dot(both[0].terminal())).collect();
            values.into_iter().collect()
        }))
    }

    /// A common denominator of the values, if they have one.
    pub fn denominator(&self) -> Result<Option<IBig>, LimitReached> {
        Ok(self.representation().with_integer_matrices()?.map(|integral| integral.terminal().denominator()))
    }

    /// n ↦ f(n) − ⌊f(n)⌋, and the representation with integer matrices that shows it. With such matrices only the
    /// residues of v·M(x) matter, and those are finitely many.
    pub fn fraction(&self) -> Result<Option<(Self, LinearRepresentation)>, LinearError> {
        let Some(integral) = self.representation().with_integer_matrices()? else { return Ok(None) };
        let modulus = integral.terminal().denominator();
        let residue = |value: &RBig| IBig::from(value.numerator().rem_euclid(&modulus));
        let reduced = |vector: &Vector| {
            Vector::from_entries(vector.entries().iter().map(|(at, entry)| (*at, residue(entry).into())).collect())
        };
        let step = |vector: &Vector, digit: usize| reduced(&vector.times(&integral.matrices()[digit]));
        let orbit = Orbit::of(reduced(integral.initial()), integral.digits().len(), MAX_RESIDUE_STATES, step)?;
        let (Some(orbit), Ok(_)) = (orbit.complete(), i64::try_from(&modulus)) else { return Ok(None) };
        let terminal = integral.terminal().scaled(&modulus.clone().into());
        let numerators =
            Self::from_orbit(self.system(), &orbit, |vector| residue(&vector.dot(&terminal)).try_into().unwrap_or(0))?;
        Ok(Some((numerators.scaled(&(RBig::ONE / modulus))?, integral)))
    }

    pub(super) fn from_orbit<S: Hash + Eq + Clone>(
        system: &System,
        orbit: &Orbit<S>,
        output: impl Fn(&S) -> i64,
    ) -> Result<Self, LinearError> {
        Self::from_word(system, &orbit.automaton(system.digits(), |state| output(&orbit.states[state]))?)
    }
}

impl LinearRepresentation {
    /// The vectors v·M(x), unless there are more than `max_states`.
    pub fn orbit(&self, max_states: usize) -> Result<Option<Orbit<Vector>>, LimitReached> {
        let step = |vector: &Vector, digit: usize| vector.times(&self.matrices()[digit]);
        Ok(Orbit::of(self.initial().clone(), self.digits().len(), max_states, step)?.complete())
    }

    /// The same values with integers in v and in the matrices: the basis is one of the lattice of all v·M(x). A minimal
    /// representation has one if its values have a common denominator.
    fn with_integer_matrices(&self) -> Result<Option<Self>, LimitReached> {
        let vectors = self.matrices().iter().flat_map(Matrix::rows).chain([self.initial()]);
        if vectors.flat_map(Vector::entries).all(|entry| entry.1.is_int()) {
            return Ok(Some(self.clone()));
        }
        // Row i, if not 0, begins at index i.
        let mut rows = vec![Vector::default(); self.rank()];
        let (mut pending, mut growths) = (VecDeque::from([self.initial().clone()]), 0);
        while let Some(vector) = pending.pop_front() {
            limits::check()?;
            if add_to_lattice(&mut rows, vector.clone()) {
                pending.extend(self.matrices().iter().map(|matrix| vector.times(matrix)));
                growths += 1;
            }
            if growths > LATTICE_GROWTHS * self.rank() {
                return Ok(None);
            }
        }
        let mut span = Span::tracked(self.rank());
        rows.retain(|row| span.add(row));
        self.in_basis(&rows, &span).map(Some)
    }
}

/// Euclid's algorithm on the leading entries. Says whether the lattice grew.
fn add_to_lattice(rows: &mut [Vector], mut vector: Vector) -> bool {
    let mut grew = false;
    while let Some((at, leading)) = vector.entries().first().cloned() {
        if let Some(pivot) = rows[at].get(at) {
            vector = vector.plus(&-RBig::from((leading / pivot).round()), &rows[at]);
        }
        if vector.get(at).is_some() {
            std::mem::swap(&mut vector, &mut rows[at]);
            grew = true;
        }
    }
    grew
}
