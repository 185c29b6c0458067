//! Morphisms on integer letters, and the words that they make (Cobham).

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::sync::Arc;

use dashu::integer::IBig;

use super::error::{Result, WalnutError, fail};
use super::scanner::{Scanner, content_lines};
use super::tracks::{combined, only_valid};
use crate::automata::{Acceptor, WordAutomaton};
use crate::logic::{self, Constraint, Formula, Relation, Variable, Word};
use crate::numeration::{Comparison, System, Track};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Morphism(BTreeMap<i64, Vec<i64>>);

fn scan_letter(scanner: &mut Scanner) -> Result<i64> {
    if scanner.eat("[") {
        let letter = scanner.integer("a letter")?;
        return scanner.expect("]").map(|()| letter);
    }
    let digit = ["0", "1", "2", "3", "4", "5", "6", "7", "8", "9"].iter().position(|digit| scanner.eat(digit));
    digit.map(|digit| digit as i64).ok_or_else(|| scanner.unexpected("a digit, or an integer in brackets such as [10]"))
}

impl Morphism {
    /// Reads rules such as `0->01 1->10`. An image goes on until the letter before the next arrow.
    pub fn parse(text: &str) -> Result<Self> {
        let mut rules = BTreeMap::new();
        let mut current = None;
        for line in content_lines(text) {
            let mut scanner = Scanner::over(text, line);
            while !scanner.rest().is_empty() {
                let (at, letter) = (scanner.offset(), scan_letter(&mut scanner)?);
                if scanner.eat("->") {
                    if rules.insert(letter, Vec::new()).is_some() {
                        return fail(at, format!("the letter {letter} has two rules; remove one"));
                    }
                    current = Some(letter);
                } else {
                    let image = current.and_then(|letter| rules.get_mut(&letter));
                    image.ok_or_else(|| scanner.unexpected("`->` (a letter above 9 is written as [10])"))?.push(letter);
                }
                scanner.eat(",");
            }
        }
        if rules.is_empty() { fail(0, "the morphism has no rules; write them as 0->01 1->10") } else { Ok(Self(rules)) }
    }

    fn image_of(&self, letter: i64) -> Result<&[i64]> {
        let missing = || WalnutError::invalid(format!("{letter} has no image; add a rule for it to the morphism"));
        self.0.get(&letter).map(Vec::as_slice).ok_or_else(missing)
    }

    /// The automaton whose states are the letters, and in which digit d leads from a to the letter d of a's image.
    pub fn promoted(&self) -> Result<Word> {
        self.0.values().flatten().try_for_each(|&letter| self.image_of(letter).map(drop))?;
        if !matches!(self.image_of(0)?, [0, _, ..]) {
            let fact = "the morphism has no infinite fixed point starting with 0";
            return Err(WalnutError::invalid(format!("{fact}; the image of 0 must be 0 followed by more letters")));
        }
        let system = System::named(&format!("msd_{}", self.0.values().map(Vec::len).max().unwrap_or(0)))?;
        let step = |letter: &i64, digit: &[i32]| self.0.get(letter)?.get(digit[0] as usize).copied();
        let automaton = WordAutomaton::explore(vec![system.digits().clone()], 0, step, |&letter| letter)?;
        Ok(Word { tracks: vec![Track::Number(system)], automaton })
    }

    /// The word W with W[kq + r] = h(V[q])[r], for a morphism h whose images all have length k.
    pub fn applied(&self, word: &Word) -> Result<Word> {
        let [Track::Number(system)] = &word.tracks[..] else {
            return Err(WalnutError::invalid("`image` needs a word with one track, in a number system"));
        };
        let length = self.0.values().map(Vec::len).max().unwrap_or(0);
        if length == 0 || self.0.values().any(|image| image.len() != length) {
            return Err(WalnutError::invalid("`image` needs a uniform morphism; give all images one positive length"));
        }
        let source = only_valid(&word.automaton, &word.tracks)?;
        let mut places = BTreeSet::new();
        for state in source.states() {
            places.extend(self.image_of(source.output(state))?.iter().copied().zip(0..));
        }
        let mut cases = Vec::new();
        for (letter, place) in places {
            let blocks = source.where_output(|output| self.0[&output][place] == letter)?;
            let blocks = Relation::new(word.tracks.clone(), only_valid(&blocks, &word.tracks)?);
            cases.push((letter, positions(blocks, system, length, place)?));
        }
        combined(word.tracks.clone(), &cases)
    }
}

/// The numbers `length * q + place`, for q in `blocks`.
fn positions(blocks: Relation, system: &System, length: usize, place: usize) -> Result<Acceptor> {
    let (position, block): (Variable, Variable) = ("n".into(), "q".into());
    let coefficients = BTreeMap::from([(position, IBig::ONE), (block.clone(), -IBig::from(length))]);
    let equation =
        Constraint { system: system.clone(), coefficients, comparison: Comparison::Equal, constant: place.into() };
    let member = Formula::exists(Vec::new(), Formula::Apply(Arc::new(blocks), vec![block.clone()]));
    Ok(logic::compile(&Formula::exists(vec![block], member.and(Formula::Linear(equation))))?.relation.acceptor)
}

impl fmt::Display for Morphism {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let spell = |letter: &i64| if (0..10).contains(letter) { letter.to_string() } else { format!("[{letter}]") };
        self.0.iter().try_for_each(|(letter, image)| {
            writeln!(f, "{} -> {}", spell(letter), image.iter().map(spell).collect::<String>())
        })
    }
}
