//! What is found for one entry or pair, in the form that the journals and the atlas store.

use serde::{Deserialize, Serialize};

use crate::oeis::Record;
use crate::prove::{Established, Status};

#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Outcome {
    TooFewTerms,
    /// No regular sequence grows faster than a polynomial.
    GrowsTooFast,
    /// The terms obey a linear recurrence; such a sequence is regular in every base or in none.
    LinearRecurrence,
    NoGuess,
    Listed {
        finding: Box<Finding>,
        automaton: Option<String>,
    },
    Pair(Box<Pair>),
}

impl Outcome {
    pub fn finding(&self) -> Option<&Finding> {
        if let Self::Listed { finding, .. } = self { Some(finding) } else { None }
    }

    pub fn may_gain_from_time(&self) -> bool {
        match self {
            Self::Listed { finding, .. } => {
                finding.status != Status::Proved && (finding.definition.is_some() || finding.status == Status::Unknown)
            }
            Self::Pair(pair) => matches!(pair.status, Status::Guessed | Status::Unknown),
            _ => false,
        }
    }
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Finding {
    pub id: String,
    pub name: String,
    pub status: Status,
    pub offset: i64,
    /// The store has no offset for this entry.
    pub offset_assumed: bool,
    /// The name in the notation; it gives all the published terms.
    pub definition: Option<String>,
    pub class: Option<String>,
    pub system: Option<String>,
    pub size: Option<usize>,
    pub published_terms: usize,
    /// For a guess, how many terms it fits, and how many of those played no part in making it.
    pub terms: Option<usize>,
    pub held_back: Option<usize>,
    /// The definition's first terms obey a linear recurrence, as those of `floor(n^2/3)` do. It is then no surprise
    /// that the sequence is regular.
    pub linear_recurrence: bool,
    pub reason: String,
}

impl Finding {
    pub(super) fn new(record: &Record, published_terms: usize) -> Self {
        Self {
            id: record.id.to_string(),
            name: record.name.to_string(),
            status: Status::Unknown,
            offset: record.offset.unwrap_or(0),
            offset_assumed: record.offset.is_none(),
            definition: None,
            class: None,
            system: None,
            size: None,
            published_terms,
            terms: None,
            held_back: None,
            linear_recurrence: false,
            reason: String::new(),
        }
    }

    pub(super) fn record(&mut self, established: &Established) {
        (self.status, self.reason) = (established.verdict.status, established.verdict.reason.clone());
        (self.terms, self.held_back) =
            established.evidence.map(|evidence| (evidence.terms, evidence.held_back)).unzip();
        if let Some(sequence) = &established.sequence {
            (self.class, self.system) = (Some(sequence.class().into()), Some(sequence.system().name().into()));
            self.size = Some(sequence.size());
        }
    }
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Pair {
    pub first: String,
    pub second: String,
    pub claim: String,
    /// `proved` if they are equal, `refuted` if they differ.
    pub status: Status,
    /// How many published terms they share.
    pub terms_compared: usize,
    /// The least `n` at which the claim fails, in decimal.
    pub first_difference: Option<String>,
    pub reason: String,
}
