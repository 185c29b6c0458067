//! One entry: from its name if that can be read, else from its terms alone.

use std::time::Duration;

use dashu::integer::IBig;
use serde::Serialize;

use super::Progress;
use super::outcome::{Finding, Outcome};
use crate::catalogue::Catalogue;
use crate::guess::{self, Guess, Standard};
use crate::mine::names::{MIN_TERMS, Reader, Reading};
use crate::numeration::System;
use crate::oeis::Record;
use crate::prove::{self, Established, Evidence, Options, Verdict};
use crate::sequence::Sequence;
use crate::support::limits::{self, Budget, LimitReached};
use crate::support::parallel;

/// The largest table that the work on one entry may build.
const TABLE_BYTES: usize = 64 << 20;
/// Doubling the index may multiply the terms by this, as a polynomial of degree 7 does.
const MAX_GROWTH: u64 = 128;
const MAX_LINEAR_GROWTH: u64 = 2;
/// An entry that is of little interest or will hardly be proved gets the budget divided by this.
const LESSER_SHARE: u32 = 8;
/// A linear recurrence explains the terms if there are so many of them for each of its coefficients.
const TERMS_A_COEFFICIENT: usize = 4;
/// How many terms of a definition are searched for a linear recurrence. Fewer would find one in a Beatty sequence.
const RECURRENCE_TERMS: usize = 400;
const MAX_AUTOMATON_BYTES: usize = 1 << 18;

pub(super) struct Surveyor<'a> {
    pub reader: &'a Reader<'a>,
    pub options: Options,
    systems: Vec<System>,
}

/// How often guessing goes wrong on terms that have no order.
#[derive(Debug, Serialize)]
pub struct Control {
    pub shuffled: usize,
    /// The entries whose shuffled terms gave a guess.
    pub false_guesses: Vec<String>,
}

/// The terms as machine integers, or why they are not worth a try.
fn screened(terms: &[IBig]) -> Result<Vec<i64>, Outcome> {
    if terms.len() < MIN_TERMS {
        return Err(Outcome::TooFewTerms);
    }
    let small: Vec<i64> =
        terms.iter().map(i64::try_from).collect::<Result<_, _>>().map_err(|_| Outcome::GrowsTooFast)?;
    if growth(&small) > MAX_GROWTH { Err(Outcome::GrowsTooFast) } else { Ok(small) }
}

/// The largest term over the largest of the first half, rounded down.
fn growth(terms: &[i64]) -> u64 {
    let largest = |terms: &[i64]| terms.iter().map(|term| term.unsigned_abs()).max().unwrap_or(0).max(1);
    largest(terms) / largest(&terms[..terms.len() / 2])
}

fn has_recurrence(terms: &[i64]) -> bool {
    // The search is quadratic in the order, so a long b-file is tried in full only if its start passes.
    let passes = |terms: &[i64]| guess::recurrence_order(terms) * TERMS_A_COEFFICIENT <= terms.len();
    let start = &terms[..terms.len().min(RECURRENCE_TERMS)];
    passes(start) && (start.len() == terms.len() || guess::recurrence_order(terms) == guess::recurrence_order(start))
}

/// The prover's reason, with the names and the options that a user of the sweep knows.
pub(super) fn reworded(reason: &str) -> String {
    let too_large = "it needs more memory than one entry gets; try `pinyon guess` on its definition";
    Reading::with_a_numbers(reason)
        .replace(&LimitReached::Memory.to_string(), too_large)
        .replace("--timeout", "--budget")
}

impl<'a> Surveyor<'a> {
    pub fn new(reader: &'a Reader<'a>, time: Duration) -> Self {
        Self { reader, options: Options { time, ..Options::default() }, systems: guess::trial_systems() }
    }

    /// Runs under the limits for one entry.
    pub fn limited<T>(&self, work: impl FnOnce() -> T) -> T {
        Budget::current().with_memory(TABLE_BYTES).run(work)
    }

    /// Fails only when a limit of the whole run is reached.
    pub fn entry(&self, record: &Record) -> Result<Outcome, LimitReached> {
        let terms = self.reader.terms(record.id);
        let small = match screened(&terms) {
            Ok(small) => small,
            Err(outcome) => return Ok(outcome),
        };
        let mut finding = Finding::new(record, terms.len());
        let established = match self.reader.read(record.id)? {
            Some(reading) => {
                let more = reading.evaluated(RECURRENCE_TERMS)?.and_then(|(_, terms)| screened(&terms).ok());
                finding.linear_recurrence = more.as_deref().is_some_and(has_recurrence);
                if finding.linear_recurrence && more.is_some_and(|terms| growth(&terms) > MAX_LINEAR_GROWTH) {
                    return Ok(Outcome::LinearRecurrence);
                }
                (finding.offset, finding.definition) = (reading.offset, Some(reading.text.clone()));
                let is_lesser = finding.linear_recurrence || !reading.is_nearly_linear();
                let time = self.options.time / if is_lesser { LESSER_SHARE } else { 1 };
                self.prove(&reading, &terms, time)
            }
            None => match self.guess(finding.offset, &small) {
                Ok(guessed) => guessed,
                Err(outcome) => return Ok(outcome),
            },
        };
        let automaton = established.sequence.as_deref().and_then(automaton_text);
        finding.record(&established);
        Ok(Outcome::Listed { finding: Box::new(finding), automaton })
    }

    fn prove(&self, reading: &Reading, terms: &[IBig], time: Duration) -> Established {
        let options = Options { time, ..self.options.clone() };
        let unknown =
            |reason: String| Established { verdict: Verdict::unknown(reason), sequence: None, evidence: None };
        let (definitions, name) = (Reading::joined([reading]), Reading::local_name(reading.id));
        let established = self.limited(|| prove::establish(&definitions, &name, Catalogue::builtin(), &options));
        let mut established = established.unwrap_or_else(|error| unknown(error.to_string()));
        established.verdict.reason = reworded(&established.verdict.reason);
        match established.sequence.as_ref().map(|sequence| sequence.first_terms(terms.len())) {
            Some(Ok(found)) if found != terms => {
                unknown("the automaton that was found differs from the published terms".into())
            }
            Some(Err(error)) => unknown(error.to_string()),
            _ => established,
        }
    }

    /// A guess whose held-back terms no plainer explanation would have predicted.
    fn guess(&self, offset: i64, terms: &[i64]) -> Result<Established, Outcome> {
        if has_recurrence(terms) {
            return Err(Outcome::LinearRecurrence);
        }
        let big: Vec<IBig> = terms.iter().map(|&term| term.into()).collect();
        let search = || guess::from_terms_by(Standard::ManyLists, offset, &big, &self.systems);
        let found = self.limited(|| Budget::current().with_time(self.options.time).run(search));
        let Guess { form, terms, held_back } = found.ok().flatten().ok_or(Outcome::NoGuess)?;
        Ok(Established {
            verdict: Verdict::guessed(format!(
                "made from the first {} published terms, it predicts the other {held_back}",
                terms - held_back
            )),
            sequence: Some(Sequence { offset, form }.into()),
            evidence: Some(Evidence { terms, held_back }),
        })
    }

    /// Takes entries at random from those whose terms would be guessed from, whatever their names.
    pub fn control(
        &self,
        records: &[&Record],
        count: usize,
        progress: &(dyn Fn(Progress) + Sync),
    ) -> Result<Control, LimitReached> {
        let mut records = records.to_vec();
        fastrand::Rng::with_seed(0).shuffle(&mut records);
        let eligible = |record: &&Record| {
            let mut terms = screened(&self.reader.terms(record.id)).ok().filter(|terms| !has_recurrence(terms))?;
            fastrand::Rng::with_seed(record.id.number().into()).shuffle(&mut terms);
            Some((record.id, record.offset.unwrap_or(0), terms))
        };
        let sample: Vec<_> = records.iter().filter_map(eligible).take(count).collect();
        let mut false_guesses = Vec::new();
        for (batch, entries) in sample.chunks(100).enumerate() {
            let guessed = parallel::map(entries, |(id, offset, terms)| {
                self.guess(*offset, terms).is_ok().then(|| id.to_string())
            });
            limits::check()?;
            false_guesses.extend(guessed.into_iter().flatten());
            progress(Progress { stage: "entries", done: batch * 100 + entries.len(), total: sample.len() });
        }
        Ok(Control { shuffled: sample.len(), false_guesses })
    }
}

/// In Walnut's format, or that of a linear representation.
fn automaton_text(sequence: &Sequence) -> Option<String> {
    sequence.file_text().ok().filter(|text| text.len() <= MAX_AUTOMATON_BYTES)
}
