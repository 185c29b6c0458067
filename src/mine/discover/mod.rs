//! Proposing statements about a sequence, and settling them.
//!
//! Everything here only searches. An idea is a text in the notation, and its verdict comes from the prover alone.

mod beatty;
mod closed;
mod families;
mod idea;
mod levels;
mod matches;
mod material;
mod numbers;
mod relations;
mod view;

use std::sync::Arc;
use std::time::Duration;

use serde::Serialize;

use self::idea::{Idea, Topic};
use self::material::{Material, Seen, Shelf, is_plain_formula};
use self::view::Lens;
use crate::catalogue::{Catalogue, Conjecture, Entry, Given};
use crate::notation::{Claim, Definitions, EvalError, NotationError};
use crate::oeis::Store;
use crate::prove::{self, Known, Library, Options, Status, Verdict};
use crate::sequence::{Sequence, SequenceError};
use crate::support::limits::{self, Budget};

const TERMS: usize = 1 << 16;
const QUICK_TERMS: usize = 1 << 13;
/// The prover scales its effort to the time that it is given.
const QUICK_PROOF: Duration = Duration::from_millis(400);
const MIN_SCORE: f64 = 3.0;
/// What a finding loses for each better one of its kind, so that the first lines differ.
const REPETITION_COST: f64 = 0.7;
const UNPROVED_COST: f64 = 1.5;
const MAX_AUTOMATON_STATES: usize = 5000;

/// The sequence that statements are sought about.
#[derive(Debug, Clone)]
pub struct Subject {
    /// Its name in claims: an id of the catalogue, a name that `lets` defines, or any name for `sequence`.
    pub name: String,
    /// Definitions in the notation.
    pub lets: String,
    /// Its proved automaton or linear representation, if it has one.
    sequence: Option<Arc<Sequence>>,
}

impl Subject {
    /// `sequence` must have been proved.
    pub fn new(given: &Given, sequence: Option<Arc<Sequence>>, catalogue: &Catalogue) -> Self {
        // A sequence file from elsewhere may share its id with an entry.
        let is_listed =
            |entry: &&Arc<Entry>| matches!(catalogue.entry(&entry.id), Ok(Some(it)) if Arc::ptr_eq(&it, entry));
        if let Some(entry) = given.entry().filter(is_listed) {
            return Self { name: entry.id.clone(), lets: String::new(), sequence };
        }
        let lets = given.notation().unwrap_or_default();
        let name = Definitions::parse(lets).ok().and_then(|all| Some(all.main()?.name.clone()));
        Self { name: name.unwrap_or_else(|| "a".to_owned()), lets: lets.to_owned(), sequence }
    }
}

#[derive(Debug, Clone, Serialize)]
pub struct Finding {
    pub kind: &'static str,
    pub claim: String,
    /// The definitions that `prove` needs beside the claim.
    #[serde(rename = "let")]
    pub lets: String,
    pub remark: Option<String>,
    #[serde(flatten)]
    pub verdict: Verdict,
}

#[derive(Debug, thiserror::Error)]
pub enum MineError {
    #[error("{0}")]
    Notation(#[from] NotationError),
    #[error("{0}")]
    Evaluation(#[from] EvalError),
    #[error("{0}")]
    Sequence(#[from] SequenceError),
}

pub struct Miner<'a> {
    pub catalogue: &'a Catalogue,
    /// The local OEIS, to look the subject up in.
    pub store: Option<&'a Store>,
    pub options: &'a Options,
    /// For one subject. What has been settled by then is the result.
    pub time: Duration,
    /// The most findings to give.
    pub limit: usize,
    /// Look at fewer terms, and give up on an idea sooner.
    pub quick: bool,
    /// The catalogue's terms, kept from one subject to the next.
    pub seen: Seen,
}

impl<'a> Miner<'a> {
    pub fn new(catalogue: &'a Catalogue, options: &'a Options) -> Self {
        Self { catalogue, store: None, options, time: options.time, limit: 10, quick: false, seen: Seen::default() }
    }

    /// The findings, best first. None follows at once from another.
    pub fn mine(&self, subject: &Subject) -> Result<Vec<Finding>, MineError> {
        let definitions = Definitions::parse(&subject.lets)?;
        let is_known =
            definitions.get(&subject.name).is_some() || matches!(self.catalogue.entry(&subject.name), Ok(Some(_)));
        let loose = subject.sequence.as_ref().filter(|_| !is_known).map(|sequence| (&*subject.name, sequence));
        let shelf = Shelf { catalogue: self.catalogue, loose };
        Budget::current().with_time(self.time).run(|| {
            let ideas = self.ideas(subject, &definitions, &shelf)?;
            Ok(self.settle_best(ideas, subject, &shelf))
        })
    }

    fn ideas(&self, subject: &Subject, definitions: &Definitions, shelf: &Shelf) -> Result<Vec<Idea>, MineError> {
        let share = |part: u32| Budget::current().with_time(self.time / part);
        let mut material = share(6)
            .run(|| Material::new(subject, definitions, shelf, if self.quick { QUICK_TERMS } else { TERMS }))?;
        // A catalogue entry in the notation has a definition too, which is no finding.
        let (own, name) = match shelf.known(&subject.name) {
            Ok(Some(Known::Defined(own))) if subject.lets.is_empty() => {
                let name = own.main().map_or(String::new(), |main| main.name.clone());
                (own.as_ref().clone(), name)
            }
            _ => (definitions.clone(), subject.name.clone()),
        };
        share(3).run(|| material.add_catalogue(&subject.name, &own.dependencies(&name), definitions, self));

        let mut ideas = Vec::new();
        for search in [beatty::ideas, levels::ideas, relations::ideas, families::ideas] {
            share(8).run(|| search(&material, &mut ideas));
        }
        if let Some(store) = self.store {
            share(8).run(|| matches::ideas(store, subject, &material, &mut ideas));
        }
        let restates = |idea: &Idea| match &idea.topic {
            Topic::Formula(Lens::Plain) => is_plain_formula(&own, &name),
            Topic::SelfSimilar(_) => relations::is_rule(&idea.claims[0], &own, &name, &subject.name),
            _ => false,
        };
        ideas.iter_mut().filter(|idea| restates(idea)).for_each(|idea| idea.is_given = true);
        Ok(ideas)
    }

    fn settle_best(&self, mut ideas: Vec<Idea>, subject: &Subject, shelf: &Shelf) -> Vec<Finding> {
        let given: Vec<Topic> = ideas.iter().filter(|idea| idea.is_given).map(|idea| idea.topic.clone()).collect();
        ideas.retain(|idea| given.iter().all(|known| !idea.topic.follows_from(known)));
        let mut kept: Vec<(Topic, f64, Finding)> = Vec::new();
        while kept.len() < self.limit && limits::check().is_ok() {
            let like = |idea: &Idea| kept.iter().filter(|(known, ..)| known.kind() == idea.topic.kind()).count();
            let worth = |idea: &Idea| idea.score - REPETITION_COST * like(idea) as f64;
            let has_formula =
                given.iter().chain(kept.iter().map(|it| &it.0)).any(|it| *it == Topic::Formula(Lens::Plain));
            ideas.retain(|idea| {
                worth(idea) >= MIN_SCORE
                    && like(idea) < idea.topic.quota(has_formula)
                    && kept.iter().all(|(known, ..)| !idea.topic.follows_from(known))
            });
            let Some(best) = (0..ideas.len()).rev().max_by(|&i, &j| worth(&ideas[i]).total_cmp(&worth(&ideas[j])))
            else {
                break;
            };
            let idea = ideas.remove(best);
            if let Some(finding) = self.settle(&idea, subject, shelf) {
                let score = worth(&idea) - if finding.verdict.status == Status::Guessed { UNPROVED_COST } else { 0.0 };
                kept.retain(|(known, _, _)| {
                    !known.follows_from(&idea.topic) || finding.verdict.status != Status::Proved
                });
                kept.push((idea.topic, score, finding));
            }
        }
        kept.sort_by(|one, other| other.1.total_cmp(&one.1));
        kept.into_iter().map(|(.., finding)| finding).collect()
    }

    /// `None` if the data misled, or nothing could be found out.
    fn settle(&self, idea: &Idea, subject: &Subject, shelf: &Shelf) -> Option<Finding> {
        let parts =
            [&subject.lets].into_iter().chain(&idea.helpers).map(|part| part.trim()).filter(|part| !part.is_empty());
        let lets = parts.collect::<Vec<_>>().join(if subject.lets.contains('#') { "\n" } else { "; " });
        let definitions = Definitions::parse(&lets).ok()?;
        idea.claims.iter().find_map(|text| {
            let claim = Claim::parse(text, &definitions).ok()?;
            let verdict = match (idea.published, &idea.topic) {
                (Some(terms), Topic::Match(id)) if !matches!(self.catalogue.entry(id), Ok(Some(_))) => {
                    Verdict::guessed(format!("it fits {terms} published terms of {id}, which has no definition here"))
                }
                _ => {
                    let time = Budget::current().time_left().unwrap_or(self.time).min(self.time / 2) / 3;
                    let time = if self.quick { time.min(QUICK_PROOF) } else { time };
                    prove::settle(&claim, &definitions, shelf, &Options { time, ..self.options.clone() }).ok()?
                }
            };
            // Two sequences that part late are news; a wrong bound is not.
            let is_news = match verdict.status {
                Status::Proved | Status::Guessed => true,
                Status::Refuted => matches!(idea.topic, Topic::Identity(_) | Topic::Match(_) | Topic::LevelIn(..)),
                Status::Unknown => false,
            };
            let remark = idea.remark.clone().or_else(|| automatic_steps(&idea.topic, subject, &verdict));
            is_news.then(|| Finding {
                kind: idea.topic.kind(),
                claim: claim.to_string(),
                lets: lets.clone(),
                remark,
                verdict,
            })
        })
    }
}

/// A regular sequence with finitely many values is automatic.
fn automatic_steps(topic: &Topic, subject: &Subject, verdict: &Verdict) -> Option<String> {
    let sequence = subject
        .sequence
        .as_ref()
        .filter(|_| *topic == Topic::Values(Lens::Steps) && verdict.status == Status::Proved)?;
    let terms = sequence.to_regular().ok()??;
    let steps = terms.at_affine(1, 1).and_then(|next| next.minus(&terms)?.starting_at(sequence.offset)).ok()?;
    let states = steps.to_word(MAX_AUTOMATON_STATES).ok()??.state_count();
    Some(format!("the difference is automatic: {states} states in {}", steps.system().name()))
}

impl Finding {
    /// A conjecture that expects the verdict that this one got.
    pub fn conjecture(&self, subject: &str) -> Conjecture {
        let mut conjecture = Conjecture::of_claim(&self.claim, &self.lets);
        conjecture.title = format!("{subject}: {}", self.kind);
        conjecture.source = Some("found by `pinyon mine`".to_owned());
        conjecture.note.clone_from(&self.remark);
        conjecture.expect = Some(self.verdict.status).filter(|status| *status != Status::Guessed);
        conjecture.counterexample = self.verdict.counterexample.as_ref().and_then(|least| least.first().cloned());
        conjecture
    }
}
