//! Transducers that emit one letter for each letter read, applied to automatic sequences.
//!
//! The construction follows Dekking ("Iteration of maps by an automaton", 1994), and Shallit and Zavyalov
//! ("Transduction of automatic sequences and applications", 2023). The words of d more digits below a state of the
//! automaton spell a block of the sequence, and that block moves the transducer. These moves repeat as d grows. So
//! the new automaton need only remember, for each d up to the first repeat, where the transducer is at the start
//! of the current block.

use std::collections::{BTreeMap, HashMap};

use super::error::{Result, WalnutError, fail};
use super::files::scan_digits;
use super::scanner::{Scanner, content_lines};
use super::tracks::mirrored;
use super::tracks::only_valid;
use crate::automata::{Acceptor, Digits, StateId, WordAutomaton};
use crate::logic::Word;
use crate::numeration::{Order, Track};
use crate::support::limits;

pub struct Transducer {
    alphabet: Digits,
    /// For each state, from a letter to the next state and the output. The start comes first.
    states: Vec<BTreeMap<i64, (usize, i64)>>,
}

/// `moves[q][t]` is where the block below automaton state `q` takes transducer state `t`.
type Moves = Vec<Vec<usize>>;

impl Transducer {
    pub fn parse(text: &str) -> Result<Self> {
        let mut lines = content_lines(text).map(|line| Scanner::over(text, line));
        let mut header = lines.next().unwrap_or(Scanner::new(""));
        let alphabet = scan_digits(&mut header)?;
        header.end("the end of the line, since a transducer has one track")?;
        let (mut names, mut edges) = (HashMap::new(), Vec::new());
        for mut line in lines {
            let at = line.offset();
            if !line.rest().contains("->") {
                let position = names.len();
                if names.insert(line.integer::<u32>("the number of a state")?, position).is_some() {
                    return fail(at, "this state is declared twice; give each state its own number");
                }
            } else {
                let letter = if line.eat("*") { None } else { Some(line.integer::<i32>("a letter")?) };
                let (Some(source), true) =
                    (names.len().checked_sub(1), letter.is_none_or(|l| alphabet.index_of(l).is_some()))
                else {
                    return fail(at, "a transition needs a state declared above it and a letter from the header");
                };
                line.expect("->")?;
                let target: u32 = line.integer("the number of a state")?;
                line.expect("/")?;
                edges.push((at, source, letter, target, line.integer("an output")?));
            }
            line.end("the end of the line")?;
        }
        let mut states = vec![BTreeMap::new(); names.len().max(1)];
        for (at, source, letter, target, output) in edges {
            let Some(&target) = names.get(&target) else {
                return fail(at, format!("state {target} is never declared; add a line with its number"));
            };
            for &letter in letter.as_ref().map_or(alphabet.as_slice(), std::slice::from_ref) {
                if states[source].insert(letter.into(), (target, output)).is_some_and(|old| old != (target, output)) {
                    return fail(at, "this letter already leads elsewhere; a transducer must be deterministic");
                }
            }
        }
        Ok(Self { alphabet, states })
    }

    /// Emits the sum of the letters so far, modulo a number.
    pub fn running_sum(modulus: usize) -> Self {
        let step =
            |sum: usize, letter: usize| (letter as i64, ((sum + letter) % modulus, ((sum + letter) % modulus) as i64));
        let states = (0..modulus).map(|sum| (0..modulus).map(|letter| step(sum, letter)).collect()).collect();
        Self { alphabet: Digits::below(modulus as i32), states }
    }

    pub fn applied(&self, word: &Word) -> Result<Word> {
        let [track] = &word.tracks[..] else {
            return Err(WalnutError::invalid("only an automaton with one track can be transduced"));
        };
        match track {
            Track::Number(system) if system.is_signed() => {
                Err(WalnutError::invalid("a word over all integers has no first letter; `split` it before transducing"))
            }
            Track::Number(system) if system.order() == Order::Lsd => mirrored(&self.applied(&mirrored(word)?)?),
            _ => {
                let domain = only_valid(&Acceptor::universal(word.automaton.alphabets().to_vec()), &word.tracks)?;
                let source = word.automaton.product(&domain, |output, valid| valid.and(output))?;
                let numbers = word.automaton.product(&domain, |output, valid| output.and(valid).map(i64::from))?;
                Ok(Word { tracks: word.tracks.clone(), automaton: self.transduced(&source, &numbers)? })
            }
        }
    }

    /// `numbers` has the states of `source`, with output 1 on those that stand for a position.
    fn transduced(&self, source: &WordAutomaton, numbers: &WordAutomaton) -> Result<WordAutomaton> {
        let (blocks, repeat) = self.block_moves(source, numbers)?;
        let digits = source.alphabets()[0].as_slice();
        let step = |(state, starts): &(StateId, Vec<usize>), letter: &[i32]| {
            let target = source.step(*state, letter)?;
            let earlier = digits.iter().take_while(|&&digit| digit < letter[0]);
            let earlier: Vec<StateId> = earlier.filter_map(|&digit| source.step(*state, &[digit])).collect();
            let start = |(depth, moves): (usize, &Moves)| {
                let outer = starts.get(depth + 1).copied().unwrap_or(starts[repeat]);
                earlier.iter().fold(outer, |at, sibling| moves[sibling.index()][at])
            };
            Some((target, blocks.iter().enumerate().map(start).collect()))
        };
        let output = |(state, starts): &(StateId, Vec<usize>)| {
            let emitted = self.states[starts[0]].get(&source.output(*state)).filter(|_| numbers.output(*state) == 1);
            emitted.map_or(0, |&(_, output)| output)
        };
        let start = (StateId::START, vec![0; blocks.len()]);
        Ok(WordAutomaton::explore(source.alphabets().to_vec(), start, step, output)?.minimized()?)
    }

    /// The moves for each depth before the first repeat, and the depth that would come again.
    fn block_moves(&self, source: &WordAutomaton, numbers: &WordAutomaton) -> Result<(Vec<Moves>, usize)> {
        let single = |state: StateId| {
            let letter = source.output(state);
            let next = |(at, edges): (usize, &BTreeMap<i64, (usize, i64)>)| match edges.get(&letter) {
                _ if numbers.output(state) == 0 => Ok(at),
                Some(&(target, _)) => Ok(target),
                None => {
                    let header = super::files::track_text(&Track::Plain(self.alphabet.clone()));
                    let fact =
                        format!("the word has the letter {letter}, which the transducer over {header} cannot read");
                    Err(WalnutError::invalid(format!("{fact}; give each of its states a transition on {letter}")))
                }
            };
            self.states.iter().enumerate().map(next).collect()
        };
        let mut moves: Moves = source.states().map(single).collect::<Result<_>>()?;
        let (mut blocks, mut depths) = (Vec::new(), HashMap::new());
        loop {
            if let Some(&repeat) = depths.get(&moves) {
                return Ok((blocks, repeat));
            }
            limits::reserve(blocks.len() * moves.len() * self.states.len() * 16)?;
            let deeper = |state| {
                let mut ends: Vec<usize> = (0..self.states.len()).collect();
                source.for_each_transition(state, |_, child| {
                    ends.iter_mut().for_each(|at| *at = moves[child.index()][*at])
                });
                ends
            };
            let next = source.states().map(deeper).collect();
            depths.insert(moves.clone(), blocks.len());
            blocks.push(std::mem::replace(&mut moves, next));
        }
    }
}
