//! What a header means for the words of an automaton: which are numbers, and how they are padded.

use std::collections::BTreeSet;

use super::error::Result;
use crate::automata::{Acceptor, Automaton, Digits, Output, WordAutomaton};
use crate::logic::{Relation, Word};
use crate::numeration::{Order, Track};

pub fn alphabets<'a>(tracks: impl IntoIterator<Item = &'a Track>) -> Vec<Digits> {
    tracks.into_iter().map(|track| track.digits().clone()).collect()
}

/// The header of an automaton that reads the other way.
pub fn reversed(tracks: &[Track]) -> Vec<Track> {
    tracks.iter().map(|track| track.system().map_or_else(|| track.clone(), |s| Track::Number(s.reversed()))).collect()
}

pub fn mirrored(word: &Word) -> Result<Word> {
    Ok(Word { tracks: reversed(&word.tracks), automaton: word.automaton.reversed()? })
}

/// Whether every track is a number read in this order.
pub fn all_in(order: Order, tracks: &[Track]) -> bool {
    tracks.iter().all(|track| track.system().is_some_and(|system| system.order() == order))
}

/// Drops the words that are not valid representations on some track.
pub fn only_valid<O: Output>(automaton: &Automaton<O>, tracks: &[Track]) -> Result<Automaton<O>> {
    let mut automaton = automaton.clone();
    for (position, track) in tracks.iter().enumerate() {
        if let Some(validity) = track.system().map(|system| system.validity()).transpose()?.flatten() {
            automaton = automaton.restricted(&validity.arranged(&[position], alphabets(tracks))?)?;
        }
    }
    Ok(automaton)
}

/// The words of all-zero letters.
fn zeros(alphabets: &[Digits]) -> Result<Acceptor> {
    Ok(Acceptor::from_patterns(alphabets.to_vec(), &[0], &[true], &[(0, vec![Some(0); alphabets.len()], 0)])?)
}

/// Accepts a word if the acceptor does with more or fewer trailing zeros.
pub fn with_trailing_zeros(acceptor: &Acceptor) -> Result<Acceptor> {
    if acceptor.ignores_trailing_zeros() {
        return Ok(acceptor.clone());
    }
    Ok(acceptor.with_trailing_zeros_dropped()?.concat(&zeros(acceptor.alphabets())?)?)
}

/// The relation on valid representations, with any number of zero letters at the end that `order` pads.
pub fn on_padded_numbers(relation: &Relation, order: Order) -> Result<Relation> {
    let valid = only_valid(&relation.acceptor, &relation.tracks)?;
    let padded = if order == Order::Msd { valid.with_leading_zeros()? } else { with_trailing_zeros(&valid)? };
    Ok(Relation::new(relation.tracks.clone(), padded))
}

/// The accepted words that have no padding: no zero letter at the most significant end of the number tracks.
pub fn unpadded(acceptor: &Acceptor, tracks: &[Track]) -> Result<Acceptor> {
    let mut padded = Acceptor::universal(alphabets(tracks));
    for order in [Order::Msd, Order::Lsd] {
        let zero: Vec<_> =
            tracks.iter().map(|track| track.system().filter(|s| s.order() == order).map(|_| 0)).collect();
        if zero.contains(&Some(0)) {
            let elsewhere = usize::from(order == Order::Msd);
            let edges = [(0, zero, 1), (elsewhere, vec![None; tracks.len()], elsewhere)];
            padded = padded.and(&Acceptor::from_patterns(alphabets(tracks), &[0], &[false, true], &edges)?)?;
        }
    }
    let has_numbers = tracks.iter().any(|track| track.system().is_some());
    Ok(if has_numbers { acceptor.minus(&padded)? } else { acceptor.clone() })
}

/// A word as people write it: `0110` for one track of small digits, else `[0,1][1,0]`.
pub fn spelled(word: &[Vec<i32>]) -> String {
    let letter = |letter: &Vec<i32>| match letter[..] {
        [digit @ 0..=9] => digit.to_string(),
        _ => format!("[{}]", letter.iter().map(i32::to_string).collect::<Vec<_>>().join(",")),
    };
    if word.is_empty() { "()".to_owned() } else { word.iter().map(letter).collect() }
}

pub fn outputs(automaton: &WordAutomaton) -> BTreeSet<i64> {
    automaton.states().map(|state| automaton.output(state)).collect()
}

/// Gives 0 where the automaton has no value, on every valid representation.
pub fn totalized(automaton: &WordAutomaton, tracks: &[Track]) -> Result<WordAutomaton> {
    let everything = Acceptor::universal(alphabets(tracks));
    only_valid(&automaton.product(&everything, |output, _| Some(output.unwrap_or(0)))?.minimized()?, tracks)
}

/// The word that has the output of the last case that accepts, and 0 on all other valid representations.
pub fn combined(tracks: Vec<Track>, cases: &[(i64, Acceptor)]) -> Result<Word> {
    let mut automaton = Acceptor::universal(alphabets(&tracks)).map_outputs(|_| 0);
    for (output, domain) in cases {
        let overwrite = |old, inside| if inside == Some(true) { Some(*output) } else { old };
        automaton = automaton.product(domain, overwrite)?.minimized()?;
    }
    Ok(Word { automaton: only_valid(&automaton, &tracks)?, tracks })
}
