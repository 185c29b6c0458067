//! What a report says. This is the shape of `report.json`, and of what templates are given.

use std::sync::Arc;

use serde::Serialize;

use super::figures::Figures;
use crate::oeis::{Check, Hit};
use crate::prove::{Status, Verdict};
use crate::sequence::Sequence;

const FORMAT: u32 = 1;

#[derive(Serialize)]
pub struct Report {
    format: u32,
    version: &'static str,
    /// The cross-references come from a whole OEIS, and not just the catalogue and single entries.
    pub has_oeis: bool,
    pub summary: Summary,
    pub sequences: Vec<SequenceReport>,
    pub conjectures: Vec<ConjectureReport>,
}

#[derive(Serialize)]
pub struct Summary {
    pub bfiles: usize,
    pub compared: usize,
    pub terms_compared: usize,
    /// Sequences that differ from their published terms.
    pub differing: usize,
    pub proved: usize,
    pub refuted: usize,
    pub guessed: usize,
    pub unknown: usize,
    /// Conjectures that do not end as their files expect.
    pub unexpected: usize,
    pub cross_references: usize,
    pub findings: usize,
}

#[derive(Serialize)]
pub struct SequenceReport {
    pub id: String,
    pub name: String,
    pub is_a_number: bool,
    /// The argument that names it in a command.
    pub argument: String,
    pub offset: i64,
    pub source: Option<String>,
    pub note: Option<String>,
    /// In the notation.
    pub definition: Option<String>,
    /// In Walnut's language, with the way in which the terms are read from it.
    pub script: Option<String>,
    pub reading: Option<String>,
    /// The built-in relations that the script calls, and what they mean.
    pub glossary: Vec<(String, String)>,
    /// Of its automaton or linear representation.
    #[serde(flatten)]
    pub verdict: Verdict,
    pub certificate: Vec<CertificateFile>,
    pub class: Option<&'static str>,
    pub system: Option<String>,
    pub size: Option<usize>,
    pub terms: Vec<String>,
    pub bfile: Option<Bfile>,
    /// `None` if there are no published terms.
    pub agrees: Option<bool>,
    pub check: Option<Comparison>,
    pub departure: Option<Departure>,
    pub cross_references: Vec<CrossReference>,
    pub near_misses: Vec<CrossReference>,
    pub findings: Vec<Finding>,
    /// `None` if it was not mined, and false if the time for that ran out.
    pub mined_fully: Option<bool>,
    #[serde(skip)]
    pub figures: Figures,
    #[serde(skip)]
    pub proved: Option<Arc<Sequence>>,
}

#[derive(Serialize)]
pub struct Bfile {
    pub path: String,
    pub terms: u64,
    /// Why it is shorter than usual.
    pub remark: Option<String>,
}

#[derive(Serialize)]
pub struct Comparison {
    #[serde(flatten)]
    pub check: Check,
    pub summary: String,
    pub extension: Option<String>,
}

/// Where the published terms part from the published definition.
#[derive(Serialize)]
pub struct Departure {
    pub at: String,
    pub expansion: Option<String>,
    pub literal: String,
    pub note: String,
}

#[derive(Serialize)]
pub struct CrossReference {
    #[serde(flatten)]
    pub hit: Hit,
    pub evidence: String,
}

#[derive(Serialize)]
pub struct Finding {
    pub kind: &'static str,
    pub claim: String,
    #[serde(rename = "let")]
    pub lets: String,
    pub remark: Option<String>,
    #[serde(flatten)]
    pub outcome: Outcome,
}

#[derive(Serialize)]
pub struct ConjectureReport {
    pub id: String,
    pub title: String,
    pub source: Option<String>,
    pub note: Option<String>,
    /// Its source gives no proof.
    pub open: bool,
    pub claim: String,
    /// The claim is in Walnut's language.
    pub is_formula: bool,
    #[serde(rename = "let")]
    pub lets: String,
    pub script: String,
    pub glossary: Vec<(String, String)>,
    /// The sequences of this report that it speaks of.
    pub sequences: Vec<String>,
    #[serde(flatten)]
    pub outcome: Outcome,
    pub expect: Option<Status>,
    pub expected_counterexample: Option<String>,
    pub as_expected: bool,
    pub certificate: Vec<CertificateFile>,
}

#[derive(Serialize)]
pub struct Outcome {
    #[serde(flatten)]
    pub verdict: Verdict,
    /// Those of the counterexample, in order and without the `n` that its JSON always has.
    variables: Vec<String>,
}

#[derive(Serialize)]
pub struct CertificateFile {
    /// Within the certificate's folder.
    pub name: String,
    pub path: String,
    #[serde(skip)]
    pub text: String,
}

impl From<Verdict> for Outcome {
    fn from(verdict: Verdict) -> Self {
        let values = verdict.counterexample.iter().flat_map(|least| &least.0);
        Self { variables: values.map(|(name, _)| name.clone()).collect(), verdict }
    }
}

impl Report {
    pub(super) fn new(sequences: Vec<SequenceReport>, conjectures: Vec<ConjectureReport>, has_oeis: bool) -> Self {
        let checks = || sequences.iter().filter_map(|sequence| Some(&sequence.check.as_ref()?.check));
        let count =
            |status| conjectures.iter().filter(|conjecture| conjecture.outcome.verdict.status == status).count();
        let summary = Summary {
            bfiles: sequences.iter().filter(|sequence| sequence.bfile.is_some()).count(),
            compared: checks().count(),
            terms_compared: checks().map(|check| check.terms_compared).sum(),
            differing: checks().filter(|check| !check.agrees).count(),
            proved: count(Status::Proved),
            refuted: count(Status::Refuted),
            guessed: count(Status::Guessed),
            unknown: count(Status::Unknown),
            unexpected: conjectures.iter().filter(|conjecture| !conjecture.as_expected).count(),
            cross_references: sequences.iter().map(|sequence| sequence.cross_references.len()).sum(),
            findings: sequences.iter().map(|sequence| sequence.findings.len()).sum(),
        };
        Self { format: FORMAT, version: env!("CARGO_PKG_VERSION"), has_oeis, summary, sequences, conjectures }
    }

    /// All published terms agree, and all conjectures end as they expect.
    pub fn is_in_order(&self) -> bool {
        self.summary.differing == 0 && self.summary.unexpected == 0
    }
}
