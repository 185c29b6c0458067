//! From a linear representation to the automaton of the pairs `(n, a(n))`.
//!
//! Where the smaller roots of a system are close to 1, that automaton is too large to learn from any prefix of the
//! terms, while the representation is small. It gives the terms after a prefix `x` of any length. Two pairs of
//! prefixes `(x, y)` are merged if `a(x·z) - y·0…0` is the same for a sample of suffixes `z`, modulo a prime.

use std::collections::VecDeque;
use std::hash::{Hash, Hasher};

use dashu::base::RemEuclid;
use dashu::integer::IBig;
use dashu::rational::RBig;
use rustc_hash::{FxHashMap, FxHasher};

use super::GuessError;
use super::modular::{PRIME, fused, inverse};
use crate::automata::{Acceptor, StateId};
use crate::linear::{LinearRepresentation, Matrix, Vector, valid_strings};
use crate::numeration::System;
use crate::support::limits;

const MAX_STATES: usize = 20_000;
const MAX_PREFIX: usize = 96;
/// Suffixes are no longer than their place values stay below this, so that small differences survive the modulus.
const MAX_PLACE: i64 = 1 << 32;
const MAX_SUFFIX: usize = 48;
const SUFFIXES_A_LENGTH: usize = 5;

type Residues = Vec<u64>;

struct Prefixes {
    /// The states of the validity automaton after `x` and after `y`.
    valid: [StateId; 2],
    /// The representation's vector after `x`.
    vector: Residues,
    /// The value of `y` with 0, 1, 2, … zeros after it.
    shifted: Residues,
}

/// `None` if the automaton would be too large, as it is when there is none. The system is unsigned and reads the most
/// significant digit first, and the representation ignores leading zeros.
pub fn pairs_of(system: &System, representation: &LinearRepresentation) -> Result<Option<Acceptor>, GuessError> {
    let (rank, digits, validity) = (representation.rank(), system.digits().as_slice(), valid_strings(system)?);
    let dense = |vector: &Vector| -> Residues {
        let of = |number: &RBig| {
            fused(0, residue(number.numerator()), inverse(residue(&number.denominator().clone().into())))
        };
        vector.to_dense(rank).iter().map(of).collect()
    };
    let rows = |matrix: &Matrix| matrix.rows().iter().map(dense).collect::<Vec<_>>();
    let matrices: Vec<Vec<Residues>> = representation.matrices().iter().map(rows).collect();
    let transposed: Vec<Vec<Residues>> =
        representation.matrices().iter().map(|matrix| rows(&matrix.transposed())).collect();
    let times =
        |matrix: &[Residues], column: &Residues| matrix.iter().map(|row| dot(row, column)).collect::<Residues>();

    let small = |place: IBig| i64::try_from(place).ok().filter(|&place| place <= MAX_PLACE);
    let widths: Vec<i64> = system.place_values().take(MAX_SUFFIX).map_while(small).collect();
    let places: Residues = system.place_values().take(widths.len() + MAX_PREFIX).map(|place| residue(&place)).collect();
    // For each state of the validity automaton and each length, the columns of some suffixes.
    let (mut rng, mut columns) = (fastrand::Rng::with_seed(1), Vec::new());
    for state in validity.states() {
        limits::check()?;
        let of_length = |length| {
            let words = (0..SUFFIXES_A_LENGTH).filter_map(|kind| suffix(&validity, state, length, kind, &mut rng));
            let column = |word: Vec<usize>| {
                word.iter().rfold(dense(representation.terminal()), |it, &d| times(&matrices[d], &it))
            };
            words.map(column).collect::<Vec<_>>()
        };
        columns.push((0..widths.len()).map(of_length).collect::<Vec<_>>());
    }
    let terms_after = |state: StateId, vector: &Residues| -> Vec<Residues> {
        columns[state.index()].iter().map(|level| level.iter().map(|column| dot(vector, column)).collect()).collect()
    };

    let start = Prefixes {
        valid: [StateId::START; 2],
        vector: dense(representation.initial()),
        shifted: vec![0; places.len()],
    };
    let (signature, _, accepts) = judge(&start, &terms_after(StateId::START, &start.vector), &widths);
    let mut numbers = FxHashMap::from_iter([(signature, 0)]);
    let (mut queue, mut accepting, mut edges) = (VecDeque::from([(0, start)]), vec![accepts], Vec::new());
    while let Some((source, Prefixes { valid, vector, shifted })) = queue.pop_front() {
        limits::reserve(edges.len() * 64)?;
        if accepting.len() > MAX_STATES || shifted.len() <= widths.len() {
            return Ok(None);
        }
        for (&d, matrix) in digits.iter().zip(&transposed) {
            let Some(after_x) = validity.step(valid[0], &[d]) else { continue };
            let vector = times(matrix, &vector);
            let terms = terms_after(after_x, &vector);
            for (e, after_y) in digits.iter().filter_map(|&e| Some((e, validity.step(valid[1], &[e])?))) {
                let shifted =
                    shifted[1..].iter().zip(&places).map(|(&old, &place)| fused(old, e as u64, place)).collect();
                let next = Prefixes { valid: [after_x, after_y], vector: vector.clone(), shifted };
                let (signature, is_alive, accepts) = judge(&next, &terms, &widths);
                if is_alive {
                    let target = *numbers.entry(signature).or_insert_with(|| {
                        queue.push_back((accepting.len(), next));
                        accepting.push(accepts);
                        accepting.len() - 1
                    });
                    edges.push((source, vec![Some(d), Some(e)], target));
                }
            }
        }
    }
    let alphabets = vec![system.digits().clone(); 2];
    let pairs = Acceptor::from_patterns(alphabets.clone(), &[0], &accepting, &edges)?;
    Ok(Some(pairs.and(&validity.arranged(&[1], alphabets)?)?))
}

/// A hash of what follows the prefixes, whether some suffixes may still make a pair of them, and whether they are one.
fn judge(prefixes: &Prefixes, terms: &[Residues], widths: &[i64]) -> (u64, bool, bool) {
    let mut hasher = FxHasher::default();
    prefixes.valid.hash(&mut hasher);
    let (mut is_alive, mut accepts) = (false, false);
    for (length, level) in terms.iter().enumerate().filter(|(_, level)| !level.is_empty()) {
        let (mut low, mut high) = (i64::MAX, i64::MIN);
        for &term in level {
            let difference = fused(term, PRIME - 1, prefixes.shifted[length]) as i64;
            let difference = if difference > PRIME as i64 / 2 { difference - PRIME as i64 } else { difference };
            hasher.write_i64(difference);
            (low, high) = (low.min(difference), high.max(difference));
        }
        // The sample may miss the extremes.
        let margin = (high - low) / 2 + 2;
        is_alive |= low - margin < widths[length] && high + margin >= 0;
        accepts |= length == 0 && low == 0;
    }
    (hasher.finish(), is_alive, accepts)
}

/// The positions of the digits of a valid suffix: of kind 0 the least, of kind 1 the greatest, else any.
fn suffix(
    validity: &Acceptor,
    mut state: StateId,
    length: usize,
    kind: usize,
    rng: &mut fastrand::Rng,
) -> Option<Vec<usize>> {
    let digits = validity.alphabets()[0].as_slice();
    // The states from which a valid word of each length starts.
    let mut can_end = vec![validity.states().map(|state| validity.output(state)).collect::<Vec<bool>>()];
    let choices = |state, ends: &[bool]| -> Vec<(usize, StateId)> {
        let steps = digits.iter().enumerate().filter_map(|(at, &digit)| Some((at, validity.step(state, &[digit])?)));
        steps.filter(|(_, target)| ends[target.index()]).collect()
    };
    for shorter in 0..length {
        can_end.push(validity.states().map(|state| !choices(state, &can_end[shorter]).is_empty()).collect());
    }
    let mut word = Vec::new();
    if !can_end[length][state.index()] {
        return None;
    }
    for ends in can_end[..length].iter().rev() {
        let choices = choices(state, ends);
        let (at, target) =
            choices[[0, choices.len() - 1].get(kind).copied().unwrap_or_else(|| rng.usize(..choices.len()))];
        word.push(at);
        state = target;
    }
    Some(word)
}

fn dot(left: &Residues, right: &Residues) -> u64 {
    left.iter().zip(right).fold(0, |sum, (&a, &b)| fused(sum, a, b))
}

fn residue(number: &IBig) -> u64 {
    u64::try_from(number.rem_euclid(IBig::from(PRIME))).unwrap_or_default()
}
