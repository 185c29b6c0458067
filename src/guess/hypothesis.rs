//! What the learners give, how much data it rests on, and the sequence that it stands for.

use super::hankel::{self, Relations};
use super::residuals::{self, Table};
use super::tree::Tree;
use super::{Class, Effort, GuessError};
use crate::automata::{Acceptor, Automaton, Digits, Output};
use crate::linear::Regular;
use crate::numeration::Order;
use crate::sequence::{Form, Sequence, SequenceError};
use crate::support::limits::LimitReached;

/// Two hypotheses are equal when the one from fewer terms predicts the other's terms.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) enum Hypothesis {
    Word(Table),
    Pairs(Table),
    Linear(Relations),
}

impl Hypothesis {
    pub fn learn(tree: &Tree, class: Class, terms: &[i64], effort: &Effort) -> Result<Option<Self>, LimitReached> {
        Ok(match class {
            Class::Automatic => residuals::learn(tree, terms, false, effort.max_states)?.map(Self::Word),
            Class::Synchronized => residuals::learn(tree, terms, true, effort.max_states)?.map(Self::Pairs),
            Class::Regular => hankel::learn(tree, terms, effort.max_rank)?.map(Self::Linear),
        })
    }

    /// Whether these terms lead to the same hypothesis.
    pub fn follows_from(&self, tree: &Tree, terms: &[i64]) -> Result<bool, LimitReached> {
        let (class, size) = match self {
            Self::Word(table) => (Class::Automatic, table.outputs.len()),
            Self::Pairs(table) => (Class::Synchronized, table.outputs.len()),
            Self::Linear(relations) => (Class::Regular, relations.widest),
        };
        let effort = Effort { max_terms: terms.len(), max_states: size, max_rank: size };
        Ok(Self::learn(tree, class, terms, &effort)?.as_ref() == Some(self))
    }

    /// How few of the terms that it was learned from would have been enough.
    pub fn terms_needed(&self, tree: &Tree, terms: &[i64]) -> Result<usize, LimitReached> {
        let (mut too_few, mut enough) = (0, terms.len());
        while too_few + 1 < enough {
            let middle = too_few.midpoint(enough);
            if self.follows_from(tree, &terms[..middle])? { enough = middle } else { too_few = middle }
        }
        Ok(enough)
    }

    /// In the tree's system and order; `None` if it is not a total function.
    pub fn to_form(&self, tree: &Tree) -> Result<Option<Form>, GuessError> {
        let system = tree.system.clone();
        let (digits, msd) = (system.digits(), system.order() == Order::Msd);
        Ok(Some(match self {
            Self::Word(table) => {
                let word = automaton(table, vec![digits.clone()], |output| output)?;
                Form::Automatic(system, if msd { word } else { word.reversed()? })
            }
            Self::Pairs(table) => {
                let pairs = automaton(table, vec![digits.clone(); 2], |output| output == 1)?;
                if !is_total_function(&pairs, &tree.validity)? {
                    return Ok(None);
                }
                Form::Synchronized(system, if msd { pairs } else { pairs.reversed()? })
            }
            Self::Linear(relations) => {
                let Some(representation) = relations.lifted(digits) else { return Ok(None) };
                let regular = Regular::new(&system.in_order(Order::Msd), &representation)?;
                if msd { regular.into() } else { Form::Regular(system, regular.representation().transposed()) }
            }
        }))
    }
}

fn automaton<O: Output>(
    table: &Table,
    alphabets: Vec<Digits>,
    output: fn(i64) -> O,
) -> Result<Automaton<O>, LimitReached> {
    let digits = alphabets[0].clone();
    let step = |&state: &u32, letter: &[i32]| {
        let at = letter.iter().try_fold(state as usize, |at, &digit| Some(at * digits.len() + digits.index_of(digit)?));
        table.targets[at?]
    };
    Automaton::explore(alphabets, 0, step, |&state| output(table.outputs[state as usize]))?.minimized()
}

fn is_total_function(pairs: &Acceptor, validity: &Acceptor) -> Result<bool, LimitReached> {
    let triples = vec![pairs.alphabets()[0].clone(); 3];
    let both = pairs.arranged(&[0, 1], triples.clone())?.and(&pairs.arranged(&[0, 2], triples.clone())?)?;
    let step = |&differ: &bool, letter: &[i32]| Some(differ || letter[0] != letter[1]);
    let different = Acceptor::explore(triples[1..].to_vec(), false, step, |&differ| differ)?;
    Ok(both.and(&different.arranged(&[1, 2], triples)?)?.is_empty()
        && pairs.without_tracks_padded(&[1])?.same_language(validity)?)
}

/// The first terms of a form, as far as they are machine integers.
pub(super) fn small_terms(form: &Form, offset: i64, count: usize) -> Result<Vec<i64>, GuessError> {
    let sequence = Sequence { offset, form: form.clone() };
    let mut terms = Vec::new();
    for term in sequence.terms(&offset.into())?.take(count) {
        match term.map(i64::try_from) {
            Ok(Ok(term)) => terms.push(term),
            Ok(Err(_)) | Err(SequenceError::NotAnInteger { .. } | SequenceError::NoTerm { .. }) => break,
            Err(other) => return Err(other.into()),
        }
    }
    Ok(terms)
}
