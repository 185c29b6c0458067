//! The four verdicts, and what goes with each.

use std::fmt;

use dashu::integer::IBig;
use serde::ser::SerializeMap;
use serde::{Deserialize, Serialize};

use super::Certificate;

/// The four verdicts.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    /// True for all values, by the decision procedure or by exact algebra.
    Proved,
    /// False, with the least counterexample if the claim has variables.
    Refuted,
    /// Fits the terms that were tried.
    Guessed,
    /// Nothing was found, or a limit was reached.
    Unknown,
}

#[derive(Debug, Clone, Serialize)]
pub struct Verdict {
    pub status: Status,
    /// A refuted claim with no free variable has none.
    pub counterexample: Option<Counterexample>,
    /// One sentence without its full stop: the method, what fails, or what stopped the proof and what to try.
    pub reason: String,
    /// The proof in words, one sentence a step.
    pub steps: Vec<String>,
    #[serde(skip)]
    pub certificate: Certificate,
}

/// The least values of a claim's variables at which it fails. In JSON it is an object of decimal strings.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Counterexample(pub Vec<(String, IBig)>);

impl Verdict {
    pub fn proved(reason: impl Into<String>, steps: Vec<String>, certificate: Certificate) -> Self {
        Self { steps, certificate, ..Self::bare(Status::Proved, reason.into()) }
    }

    pub fn refuted(values: Vec<(String, IBig)>, reason: impl Into<String>) -> Self {
        let counterexample = (!values.is_empty()).then_some(Counterexample(values));
        Self { counterexample, ..Self::bare(Status::Refuted, reason.into()) }
    }

    pub fn guessed(reason: impl Into<String>) -> Self {
        Self::bare(Status::Guessed, reason.into())
    }

    pub fn unknown(reason: impl Into<String>) -> Self {
        Self::bare(Status::Unknown, reason.into())
    }

    fn bare(status: Status, reason: String) -> Self {
        Self { status, counterexample: None, reason, steps: Vec::new(), certificate: Certificate::default() }
    }
}

impl Counterexample {
    /// The value of the first variable, which is `n` if the claim has one.
    pub fn first(&self) -> Option<&IBig> {
        self.0.first().map(|(_, value)| value)
    }
}

impl Serialize for Counterexample {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        // Readers rely on the key `n`, whatever the claim calls its first variable.
        if let Some(first) = self.first().filter(|_| self.0.iter().all(|(name, _)| name != "n")) {
            map.serialize_entry("n", &first.to_string())?;
        }
        for (name, value) in &self.0 {
            map.serialize_entry(name, &value.to_string())?;
        }
        map.end()
    }
}

impl fmt::Display for Counterexample {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let values: Vec<String> = self.0.iter().map(|(name, value)| format!("{name} = {value}")).collect();
        f.write_str(&values.join(", "))
    }
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Proved => "proved",
            Self::Refuted => "refuted",
            Self::Guessed => "guessed",
            Self::Unknown => "unknown",
        })
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.counterexample {
            Some(counterexample) => write!(f, "{} at {counterexample}: {}", self.status, self.reason),
            None => write!(f, "{}: {}", self.status, self.reason),
        }
    }
}
