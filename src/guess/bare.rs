//! Guessing from a fixed list of terms, the last of which are held back as a test.
//!
//! A short list often settles the automaton of a shift, of the differences or of the set of terms long before that
//! of the sequence itself. Such a hypothesis then serves as the oracle for the sequence.

use dashu::integer::IBig;
use rustc_hash::FxHashSet;

use super::hypothesis::{Hypothesis, small_terms};
use super::rivals::surprise;
use super::tree::Tree;
use super::{Class, Effort, Guess, GuessError, Guesser, Oracle};
use crate::numeration::System;
use crate::sequence::Form;
use crate::support::limits::{self, LimitReached};

const MIN_HELD_BACK: usize = 12;
/// Enough for 100 hypotheses about each of 100,000 lists.
const MIN_SURPRISE_BITS: f64 = 25.0;
const MAX_OFFSET: usize = 1 << 10;
/// The terms are read as a set if, on average, they lie no further apart.
const MAX_MEAN_GAP: i64 = 128;
const EXTENSION: Effort = Effort { max_terms: 1 << 17, max_states: 600, max_rank: 48 };

/// How much a guess must predict.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Standard {
    /// A quarter of the terms.
    OneList,
    /// Among many lists some fit by chance. So the terms that are predicted must be hard to predict, and must reach
    /// indices with more digits.
    ManyLists,
}

impl Standard {
    fn held_back(self, terms: usize, tree: &Tree) -> usize {
        match self {
            Self::OneList => terms / 4,
            Self::ManyLists if tree.radix <= 3 => terms.div_ceil(2),
            Self::ManyLists => terms - terms / 4,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum View {
    /// The terms, after so many zeros.
    Terms(usize),
    Differences(usize),
    /// 1 at each term, and 0 between them.
    Set,
}

impl View {
    fn classes(self) -> &'static [Class] {
        if matches!(self, Self::Terms(_)) { &Class::ALL } else { &[Class::Automatic] }
    }

    fn of(self, terms: &[i64]) -> Option<Vec<i64>> {
        match self {
            Self::Terms(zeros) => Some([&vec![0; zeros], terms].concat()),
            Self::Differences(zeros) => {
                let differences = terms.windows(2).map(|pair| pair[1].checked_sub(pair[0]));
                std::iter::repeat_n(Some(0), zeros).chain(differences).collect()
            }
            Self::Set => {
                let (first, last) = (*terms.first()?, *terms.last()?);
                if first < 0 || last / MAX_MEAN_GAP > terms.len() as i64 || !terms.is_sorted_by(|a, b| a < b) {
                    return None;
                }
                let mut word = vec![0; last as usize + 1];
                terms.iter().for_each(|&member| word[member as usize] = 1);
                Some(word)
            }
        }
    }

    /// How long the view of the first `count` terms is; `count` is positive.
    fn length(self, terms: &[i64], count: usize) -> usize {
        match self {
            Self::Terms(zeros) => zeros + count,
            Self::Differences(zeros) => zeros + count - 1,
            Self::Set => terms[count - 1] as usize + 1,
        }
    }
}

struct Found<'a> {
    view: View,
    tree: &'a Tree,
    hypothesis: Hypothesis,
    /// How many terms it was made from.
    needed: usize,
}

/// The terms that a view's form predicts, after zeros up to the offset.
struct Extension {
    view: View,
    form: Form,
    offset: usize,
    first: i64,
    terms: Vec<i64>,
    error: Option<GuessError>,
}

impl Oracle for Extension {
    fn prefix(&mut self, count: usize) -> &[i64] {
        if self.terms.len() >= count || self.error.is_some() {
            return &self.terms;
        }
        let start = if let View::Terms(zeros) | View::Differences(zeros) = self.view { zeros as i64 } else { 0 };
        let predicted = small_terms(&self.form, start, count).map_err(|error| self.error = Some(error));
        let mut predicted = predicted.unwrap_or_default().into_iter();
        self.terms = vec![0; self.offset];
        if let View::Differences(_) = self.view {
            self.terms.extend(std::iter::successors(Some(self.first), |term| term.checked_add(predicted.next()?)));
        } else {
            self.terms.extend(predicted);
        }
        &self.terms
    }
}

/// The guess, in one of the systems, that needs the fewest of the terms and predicts all the others.
pub fn from_terms(offset: i64, terms: &[IBig], systems: &[System]) -> Result<Option<Guess>, GuessError> {
    from_terms_by(Standard::OneList, offset, terms, systems)
}

pub fn from_terms_by(
    standard: Standard,
    offset: i64,
    terms: &[IBig],
    systems: &[System],
) -> Result<Option<Guess>, GuessError> {
    let trees: Vec<Tree> = systems.iter().map(Tree::new).collect::<Result<_, _>>()?;
    let small: Option<Vec<i64>> = terms.iter().map(|term| term.try_into().ok()).collect();
    let offset = usize::try_from(offset).ok().filter(|&offset| offset <= MAX_OFFSET);
    let (Some(terms), Some(offset)) = (small, offset) else { return Ok(None) };
    let shown = |tree: &Tree| terms.len().saturating_sub(MIN_HELD_BACK.max(standard.held_back(terms.len(), tree)));
    let convinces = |held_back| standard == Standard::OneList || surprise(&terms, held_back) >= MIN_SURPRISE_BITS;
    let Some(most_shown) = trees.iter().map(shown).max().filter(|&shown| shown > 1 && convinces(terms.len())) else {
        return Ok(None);
    };
    let mut views = vec![View::Terms(offset)];
    views.extend([0, 1].into_iter().filter(|&zeros| zeros != offset).map(View::Terms));
    views.extend([View::Differences(0), View::Differences(1), View::Set]);
    let mut found = Vec::new();
    for view in views {
        let Some(data) = view.of(&terms) else { continue };
        let seen = view.length(&terms, most_shown);
        for &class in view.classes().iter().filter(|&&class| may_predict(class, &data, seen)) {
            // A large base is tried only with enough terms for its letters, or when there is no other.
            let letters = |tree: &Tree| tree.radix.pow(if class == Class::Synchronized { 2 } else { 1 });
            for tree in
                trees.iter().filter(|tree| trees.len() == 1 || tree.radix <= 3 || 4 * letters(tree) <= data.len())
            {
                let sample = &terms[..shown(tree).max(2)];
                found.extend(
                    test(view, tree, class, sample, &data)?.filter(|found| convinces(terms.len() - found.needed)),
                );
            }
        }
    }
    found.sort_by_key(|found| found.needed);
    for found in found {
        if let Some(form) = complete(&found, offset, terms[0])?
            && small_terms(&form, offset as i64, terms.len())? == terms
        {
            return Ok(Some(Guess { form, terms: terms.len(), held_back: terms.len() - found.needed }));
        }
    }
    Ok(None)
}

/// A quick test that spares most attempts: an automaton has no new outputs, and a synchronized function no fast growth.
fn may_predict(class: Class, data: &[i64], seen: usize) -> bool {
    let largest = |terms: &[i64]| terms.iter().copied().max().unwrap_or(0);
    match class {
        Class::Automatic => {
            let outputs: FxHashSet<&i64> = data[..seen].iter().collect();
            data[seen..].iter().all(|term| outputs.contains(term))
        }
        Class::Synchronized => {
            let is_flat = largest(data) / MAX_MEAN_GAP <= data.len() as i64;
            is_flat || largest(data) / 3 <= largest(&data[..data.len() / 2])
        }
        Class::Regular => true,
    }
}

/// Learns from the view of the `shown` terms, and keeps the result if it predicts the rest of `data`.
fn test<'a>(
    view: View,
    tree: &'a Tree,
    class: Class,
    shown: &[i64],
    data: &[i64],
) -> Result<Option<Found<'a>>, LimitReached> {
    limits::check()?;
    let sample = &data[..view.length(shown, shown.len())];
    // Anything at all fits an automaton with a state for every other term, or a matrix with an entry for each.
    let most = Effort::default();
    let effort = Effort {
        max_states: most.max_states.min(shown.len() / 2 + 4),
        max_rank: most.max_rank.min(shown.len().isqrt() + 1),
        ..most
    };
    let Some(hypothesis) = Hypothesis::learn(tree, class, sample, &effort)? else { return Ok(None) };
    if !hypothesis.follows_from(tree, data)? {
        return Ok(None);
    }
    let length = hypothesis.terms_needed(tree, sample)?;
    let needed = (1..shown.len()).find(|&count| view.length(shown, count) >= length).unwrap_or(shown.len());
    Ok(Some(Found { view, tree, hypothesis, needed }))
}

/// The most useful form of the sequence that a hypothesis about a view predicts.
fn complete(found: &Found, offset: usize, first: i64) -> Result<Option<Form>, GuessError> {
    let Some(form) = found.hypothesis.to_form(found.tree)? else { return Ok(None) };
    let (form, classes, fallback): (_, &[Class], _) = match (found.view, form) {
        (View::Set, Form::Automatic(system, word)) => {
            let mut members = word.where_output(|output| output == 1)?;
            if let Some(validity) = system.validity()? {
                members = members.and(&validity)?;
            }
            (Form::Members(system, members), &[Class::Synchronized], true)
        }
        (view, form @ Form::Regular(..)) if view == View::Terms(offset) => (form, &Class::ALL[..2], true),
        (view, form) if view == View::Terms(offset) => return Ok(Some(form)),
        (_, form) => (form, &Class::ALL, false),
    };
    let mut oracle = Extension { view: found.view, form, offset, first, terms: Vec::new(), error: None };
    let guess = Guesser::new(std::slice::from_ref(&found.tree.system), classes, EXTENSION)?.next(&mut oracle)?;
    oracle.error.map_or(Ok(()), Err)?;
    Ok(guess.map(|guess| guess.form).or(fallback.then_some(oracle.form)))
}
