//! Writes automaton files as Walnut does: no dead state, and the first track varying fastest.

use super::header_text;
use crate::automata::{Automaton, Output, StateId};
use crate::logic::{Relation, Word};
use crate::numeration::Track;
use crate::support::limits;
use crate::walnut::error::Result;

/// With more letters than this, a track that does not matter is written as `*`.
const MAX_LISTED_LETTERS: usize = 1 << 16;
const CHUNK_BYTES: usize = 1 << 17;

/// Takes the text piece by piece, so that a large automaton is never held twice.
pub type Sink<'a> = &'a mut dyn FnMut(&[u8]) -> Result<()>;

pub fn write_relation(relation: &Relation, sink: Sink) -> Result<()> {
    match relation.truth() {
        Some(truth) => sink(truth.to_string().as_bytes()),
        None => write_automaton(&relation.tracks, &relation.acceptor, sink),
    }
}

pub fn write_word(word: &Word, sink: Sink) -> Result<()> {
    write_automaton(&word.tracks, &word.automaton, sink)
}

pub fn relation_text(relation: &Relation) -> Result<String> {
    collected(|sink| write_relation(relation, sink))
}

pub fn word_text(word: &Word) -> Result<String> {
    collected(|sink| write_word(word, sink))
}

fn collected(write: impl FnOnce(Sink) -> Result<()>) -> Result<String> {
    let mut text = String::new();
    write(&mut |chunk| {
        text.push_str(&String::from_utf8_lossy(chunk));
        Ok(limits::reserve(text.len())?)
    })?;
    Ok(text)
}

fn write_automaton<O: Output + Into<i64>>(tracks: &[Track], automaton: &Automaton<O>, sink: Sink) -> Result<()> {
    let letters = automaton.letter_count();
    let mut out = Lines { text: header_text(tracks).into_bytes(), sink, result: Ok(()) };
    out.text.push(b'\n');
    for state in automaton.states() {
        out.text.push(b'\n');
        out.number(state.index() as i64, b' ');
        out.number(automaton.output(state).into(), b'\n');
        if letters <= MAX_LISTED_LETTERS {
            automaton
                .for_each_transition(state, |letter, target| out.transition(letter.iter().copied().map(Some), target));
        } else {
            automaton.for_each_pattern(state, |pattern, target| out.transition(pattern.iter().copied(), target));
        }
        std::mem::replace(&mut out.result, Ok(()))?;
    }
    (out.sink)(&out.text)
}

struct Lines<'a> {
    text: Vec<u8>,
    sink: Sink<'a>,
    result: Result<()>,
}

impl Lines<'_> {
    #[inline]
    fn number(&mut self, number: i64, then: u8) {
        if let Ok(digit @ 0..=9) = u8::try_from(number) {
            return self.text.extend_from_slice(&[b'0' + digit, then]);
        }
        self.text.extend_from_slice(itoa::Buffer::new().format(number).as_bytes());
        self.text.push(then);
    }

    #[inline]
    fn transition(&mut self, letter: impl Iterator<Item = Option<i32>>, target: StateId) {
        for digit in letter {
            match digit {
                Some(digit) => self.number(digit.into(), b' '),
                None => self.text.extend_from_slice(b"* "),
            }
        }
        self.text.extend_from_slice(b"-> ");
        self.number(target.index() as i64, b'\n');
        if self.text.len() >= CHUNK_BYTES {
            if self.result.is_ok() {
                self.result = (self.sink)(&self.text);
            }
            self.text.clear();
        }
    }
}

/// The BA format of RABIT and GOAL: the start, then `letter,source->target` lines, then the accepting states.
/// A letter is its position in the alphabet.
pub fn buchi_text(relation: &Relation) -> Result<String> {
    let acceptor = &relation.acceptor;
    let mut text = String::from("0\n");
    for state in acceptor.states() {
        acceptor.for_each_transition(state, |letter, target| {
            let position = letter.iter().zip(acceptor.alphabets()).rev().fold(0usize, |position, (&digit, digits)| {
                position.saturating_mul(digits.len()).saturating_add(digits.index_of(digit).unwrap_or(0))
            });
            text += &format!("{position},{}->{}\n", state.index(), target.index());
        });
        limits::reserve(text.len())?;
    }
    text.extend(acceptor.states().filter(|&state| acceptor.output(state)).map(|state| format!("{}\n", state.index())));
    Ok(text)
}
