//! A conjecture file: a claim, where it comes from, and how it is expected to end.

use std::sync::Arc;

use dashu::integer::IBig;
use serde::{Deserialize, Serialize};

use super::entry::EntryFile;
use super::file::{self, FORMAT, Integers};
use super::{CONJECTURES, Catalogue, CatalogueError, Entry, Script, script, toml_stem};
use crate::notation::{Claim, Definitions};
use crate::prove::digits::{self, DigitClaim, Scope};
use crate::prove::{self, Options, Status, Verdict};
use crate::support::limits::Budget;
use crate::support::text::plain;

#[derive(Debug, Clone)]
pub struct Conjecture {
    /// The name of its file, without `.toml`.
    pub id: String,
    pub title: String,
    pub source: Option<String>,
    pub note: Option<String>,
    /// The source states it without proof, as a conjecture or a question.
    pub open: bool,
    /// Definitions in the notation.
    pub lets: String,
    pub script: Script,
    pub claim: String,
    /// The claim is a formula in Walnut's language.
    pub is_formula: bool,
    pub expect: Option<Status>,
    /// The expected least counterexample: the value of n, or else of the first variable.
    pub counterexample: Option<IBig>,
    /// Sequences that only this file knows.
    sequences: Vec<Arc<Entry>>,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct ConjectureFile {
    format: Option<i64>,
    title: Option<String>,
    source: Option<String>,
    note: Option<String>,
    open: Option<bool>,
    #[serde(rename = "let")]
    lets: Option<String>,
    base: Option<String>,
    script: Option<String>,
    claim: Option<String>,
    formula: Option<String>,
    expect: Option<Status>,
    counterexample: Option<Integers>,
    #[serde(default, skip_serializing)]
    sequences: Vec<EntryFile>,
}

impl Conjecture {
    /// All built-in conjectures, by id.
    pub fn builtin() -> Result<Vec<Self>, CatalogueError> {
        let texts = CONJECTURES.files().filter_map(|file| Some((toml_stem(file.path())?, file.contents_utf8()?)));
        let mut all =
            texts.map(|(id, text)| Self::parse(&format!("{id}.toml"), text)).collect::<Result<Vec<_>, _>>()?;
        all.sort_by(|one, other| one.id.cmp(&other.id));
        Ok(all)
    }

    /// `file` names the text in messages, and gives the id.
    pub fn parse(file: &str, text: &str) -> Result<Self, CatalogueError> {
        let keys = file::parse(file, text, |keys: &ConjectureFile| keys.format)?;
        keys.into_conjecture(file::stem(file)).map_err(|error| error.within(file))
    }

    /// A claim that comes from no file, and so has no id and expects nothing.
    pub fn of_claim(claim: &str, lets: &str) -> Self {
        Self {
            id: String::new(),
            title: String::new(),
            source: None,
            note: None,
            open: false,
            lets: lets.to_owned(),
            script: Script::default(),
            claim: claim.to_owned(),
            is_formula: false,
            expect: None,
            counterexample: None,
            sequences: Vec::new(),
        }
    }

    /// An error means bad input. A limit gives the verdict `unknown`.
    pub fn settle(&self, catalogue: &Catalogue, options: &Options) -> Result<Verdict, CatalogueError> {
        self.decide(catalogue, options).or_else(|error| match error.limit() {
            Some(limit) => Ok(Verdict::unknown(limit.to_string())),
            None if self.id.is_empty() => Err(error),
            None => Err(error.within(&self.id)),
        })
    }

    fn decide(&self, catalogue: &Catalogue, options: &Options) -> Result<Verdict, CatalogueError> {
        let budget = Budget::current().with_time(options.time);
        if self.is_formula {
            let formula = plain(&self.claim);
            let predicate = budget
                .run(|| Ok::<_, CatalogueError>(self.script.run(script::calls(&formula))?.evaluate(&formula)?))?;
            let mut verdict = budget.run(|| digits::settle_predicate(&predicate))?;
            if verdict.status == Status::Proved {
                verdict.certificate = self.script.certificate(&formula, &predicate.variables)?;
            }
            return Ok(verdict);
        }
        let library = &catalogue.extended(&self.sequences)?;
        let definitions =
            &if self.lets.trim().is_empty() { Definitions::default() } else { Definitions::parse(&self.lets)? };
        if let Some(claim) = DigitClaim::parse(&self.claim, definitions)? {
            return budget.run(|| {
                let session = &self.script.run(claim.relations())?;
                Ok(claim.settle(&Scope { session, definitions, library, options })?)
            });
        }
        if !self.script.text.is_empty() {
            return Err(CatalogueError::invalid(
                "a claim in the notation cannot use `script`; move it to a [[sequences]] table, or state a `formula`",
            ));
        }
        Ok(prove::settle(&Claim::parse(&self.claim, definitions)?, definitions, library, options)?)
    }

    /// Any verdict will do for a conjecture that expects none.
    pub fn ends_as_expected(&self, verdict: &Verdict) -> bool {
        let least = verdict.counterexample.as_ref().and_then(|counterexample| counterexample.first());
        self.expect.is_none_or(|status| status == verdict.status)
            && self.counterexample.as_ref().is_none_or(|expected| least == Some(expected))
    }

    /// The text of a file that holds this conjecture, except for sequences of its own.
    pub fn to_toml(&self) -> Result<String, CatalogueError> {
        let given = |text: &str| (!text.is_empty()).then(|| text.to_owned());
        let small = |n: &IBig| i64::try_from(n).map_or_else(|_| Integers::Text(n.to_string()), Integers::One);
        let keys = ConjectureFile {
            format: Some(FORMAT),
            title: given(&self.title),
            source: self.source.clone(),
            note: self.note.clone(),
            open: self.open.then_some(true),
            lets: given(&self.lets),
            base: (self.script.beta != Script::default().beta).then(|| self.script.beta.to_string()),
            script: given(&self.script.text),
            claim: (!self.is_formula).then(|| self.claim.clone()),
            formula: self.is_formula.then(|| self.claim.clone()),
            expect: self.expect,
            counterexample: self.counterexample.as_ref().map(small),
            sequences: Vec::new(),
        };
        toml::to_string(&keys).map_err(|error| CatalogueError::Other(error.into()))
    }
}

impl ConjectureFile {
    fn into_conjecture(self, id: String) -> Result<Conjecture, CatalogueError> {
        let (claim, is_formula) = match (self.claim, self.formula) {
            (Some(claim), None) => (claim, false),
            (None, Some(formula)) if self.lets.is_none() && self.sequences.is_empty() => (formula, true),
            (None, Some(_)) => {
                return Err(CatalogueError::invalid("a `formula` can use only `script`; state a `claim`"));
            }
            _ => return Err(CatalogueError::invalid("give either `claim` or `formula`")),
        };
        if self.counterexample.is_some() && self.expect != Some(Status::Refuted) {
            return Err(CatalogueError::invalid(
                "`counterexample` goes with expect = \"refuted\"; add that or remove it",
            ));
        }
        Ok(Conjecture {
            id,
            title: file::unwrapped(&self.title.unwrap_or_default()),
            source: self.source,
            note: self.note.as_deref().map(file::unwrapped),
            open: self.open == Some(true),
            lets: self.lets.unwrap_or_default(),
            script: Script::new(self.script.unwrap_or_default(), self.base.as_deref())?,
            claim: claim.trim().to_owned(),
            is_formula,
            expect: self.expect,
            counterexample: self.counterexample.map(|least| least.value("counterexample")).transpose()?,
            sequences: self
                .sequences
                .into_iter()
                .map(|keys| keys.into_entry("").map(Arc::new))
                .collect::<Result<_, _>>()?,
        })
    }
}
