//! Settles the formulas and conjectures that are written in an OEIS entry.
//!
//! Reading may be wrong, so each verdict comes with the claim as it was understood, and is about that claim. Only
//! the prover says `proved`, and only when every sequence in the claim has a definition.

mod clauses;
mod meanings;
mod mend;
mod reader;
mod sentences;
mod series;
#[cfg(test)]
mod tests;
mod trial;
mod wording;

use serde::Serialize;

use crate::catalogue::{Catalogue, CatalogueError};
use crate::notation::Claim;
use crate::oeis::{ANumber, Entry, Record, Store, StoreError};
use crate::prove::{self, Options, Status, Verdict};
use crate::support::limits::LimitReached;
use crate::support::parallel;
use meanings::{Meanings, Setting, Subject};
use reader::{Reader, Reading};
use trial::Trial;

pub use meanings::Basis;
pub use sentences::Section;

/// More cases than any b-file of a usual length allows.
const MAX_CASES: usize = 20_000;

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum AuditError {
    #[error("{0} has no terms or no offset, so its formulas cannot be tested; give the whole entry")]
    NoTerms(ANumber),
    #[error("{0}")]
    Store(#[from] StoreError),
    #[error("{0}")]
    Catalogue(#[from] CatalogueError),
    #[error("{0}")]
    Limit(#[from] LimitReached),
}

#[derive(Debug, Serialize)]
pub struct Audit {
    pub id: ANumber,
    pub name: String,
    pub basis: Basis,
    pub published_terms: usize,
    #[serde(skip)]
    pub statements: Vec<Statement>,
}

#[derive(Debug, Serialize)]
pub struct Statement {
    pub id: ANumber,
    pub section: Section,
    /// The sentence as the entry has it.
    pub text: String,
    #[serde(flatten)]
    pub outcome: Outcome,
}

#[derive(Debug, Serialize)]
#[serde(untagged)]
pub enum Outcome {
    Settled {
        #[serde(flatten)]
        settled: Settled,
        mended: Option<Box<Mended>>,
    },
    Unread(Unread),
}

#[derive(Debug, Serialize)]
#[serde(tag = "status", rename = "unread")]
pub struct Unread {
    pub reason: String,
}

#[derive(Debug, Serialize)]
pub struct Settled {
    /// The statement as it was understood, in the notation. Several claims are separated by `;`.
    pub claim: String,
    #[serde(flatten)]
    pub verdict: Verdict,
}

#[derive(Debug, Serialize)]
pub struct Mended {
    /// What was changed, in words.
    pub change: String,
    #[serde(flatten)]
    pub settled: Settled,
}

pub struct Auditor<'a> {
    meanings: Meanings<'a>,
    options: &'a Options,
}

impl<'a> Auditor<'a> {
    /// The store must hold the entries to be audited, and `records` are all of its records.
    pub fn new(catalogue: &'a Catalogue, store: &'a Store, records: &'a [Record<'a>], options: &'a Options) -> Self {
        Self { meanings: Meanings::new(catalogue, store, records), options }
    }

    pub fn audit(&self, entry: &Entry) -> Result<Audit, AuditError> {
        let subject = self.meanings.subject(entry.id)?.ok_or(AuditError::NoTerms(entry.id))?;
        let settle = |(section, text, reading): &(Section, String, Result<Reading, String>)| {
            let outcome = match reading {
                Ok(reading) => self.outcome(&subject, reading)?,
                Err(reason) => Outcome::Unread(Unread { reason: reason.clone() }),
            };
            Ok(Statement { id: entry.id, section: *section, text: text.clone(), outcome })
        };
        let statements = parallel::map(&readings(entry, subject.offset()), settle);
        Ok(Audit {
            id: entry.id,
            name: entry.name.clone(),
            basis: subject.basis(),
            published_terms: subject.published_terms(),
            statements: statements.into_iter().collect::<Result<_, AuditError>>()?,
        })
    }

    fn outcome(&self, subject: &Subject, reading: &Reading) -> Result<Outcome, AuditError> {
        let names = reader::names_in(&reading.claims, &reading.definitions);
        let setting = match self.meanings.setting(subject, &reading.definitions, &names)? {
            Ok(setting) => setting,
            Err(id) => {
                let verdict =
                    Verdict::unknown(format!("{id} or its offset is not at hand; try `pinyon oeis fetch {id}`"));
                let settled = Settled { claim: shown(reading, &reading.claims), verdict };
                return Ok(Outcome::Settled { settled, mended: None });
            }
        };
        let offset = subject.offset();
        let claims: Vec<Claim> =
            reading.claims.iter().map(|claim| trial::with_start(claim, &setting, offset)).collect();
        let (verdict, weakest) = self.settle_all(&claims, &setting);
        let proposal = || match &reading.series {
            Some((series, text)) => mend::shifted_series(series, text, &setting, offset),
            None => mend::mended(&claims[weakest], &setting, offset)
                .map(|(claim, change)| ([&claims[..weakest], &[claim], &claims[weakest + 1..]].concat(), change)),
        };
        let mended = (verdict.status == Status::Refuted).then(proposal).flatten().map(|(claims, change)| {
            let settled = Settled { claim: shown(reading, &claims), verdict: self.settle_all(&claims, &setting).0 };
            Box::new(Mended { change, settled })
        });
        let mended = mended.filter(|mended| matches!(mended.settled.verdict.status, Status::Proved | Status::Guessed));
        Ok(Outcome::Settled { settled: Settled { claim: shown(reading, &claims), verdict }, mended })
    }

    /// The verdict on all the claims together, and the position of the claim that decides it.
    fn settle_all(&self, claims: &[Claim], setting: &Setting) -> (Verdict, usize) {
        let weakness = |status| [Status::Proved, Status::Guessed, Status::Unknown].iter().position(|&it| it == status);
        let mut weakest: Option<(Verdict, usize)> = None;
        for (at, claim) in claims.iter().enumerate() {
            let verdict = self.settle(claim, setting);
            if verdict.status == Status::Refuted {
                return (verdict, at);
            }
            // Of equal verdicts, that on a rule says more than that on a first term.
            let is_weaker = |(old, _): &(Verdict, usize)| {
                weakness(verdict.status) > weakness(old.status)
                    || verdict.status == old.status && !claim.variables.is_empty()
            };
            if weakest.as_ref().is_none_or(is_weaker) {
                weakest = Some((verdict, at));
            }
        }
        weakest.unwrap_or((Verdict::unknown("nothing is claimed"), 0))
    }

    fn settle(&self, claim: &Claim, setting: &Setting) -> Verdict {
        if setting.undefined.is_empty() {
            let verdict = prove::settle(claim, &setting.definitions, setting.catalogue, self.options);
            return verdict.unwrap_or_else(|error| Verdict::unknown(error.to_string()));
        }
        let undefined: Vec<String> = setting.undefined.iter().map(|(id, _)| id.to_string()).collect();
        let undefined = undefined.join(", ");
        let trial = Trial::of(claim, setting, MAX_CASES);
        match (trial.failures.into_iter().next(), trial.held) {
            (Some(case), _) => Verdict::refuted(case, format!("{claim} fails on the published terms of {undefined}")),
            (None, 0) => Verdict::unknown(trial.obstacle.unwrap_or("the published terms decide no case".to_owned())),
            (None, held) => Verdict::guessed(format!(
                "it holds in the {held} cases that the published terms allow; a proof needs a definition of {undefined}"
            )),
        }
    }
}

/// The entry's statements, each with its reading or the reason why it has none.
fn readings(entry: &Entry, offset: i64) -> Vec<(Section, String, Result<Reading, String>)> {
    let fresh = Reader::new(entry.id, offset, &entry.name);
    let mut found = Vec::new();
    for passage in sentences::passages(entry) {
        let mut reader = fresh.clone();
        for sentence in passage.sentences {
            match reader.read(&sentence).transpose() {
                Some(Err(_)) if !sentences::is_statement(passage.section, &sentence) => {}
                Some(reading) => found.push((passage.section, sentence, reading)),
                None => {}
            }
        }
    }
    found
}

fn shown(reading: &Reading, claims: &[Claim]) -> String {
    let claims = claims.iter().map(Claim::to_string).collect::<Vec<_>>().join("; ");
    let definitions = reading.definitions.to_string();
    if definitions.is_empty() { claims } else { format!("{claims}, where {definitions}") }
}
