//! Entries that agree on all their published terms: proved equal, or told apart further on.

use std::collections::BTreeSet;

use dashu::integer::IBig;
use rustc_hash::FxHashMap;

use super::outcome::{Finding, Pair};
use super::survey::{Surveyor, reworded};
use crate::catalogue::Catalogue;
use crate::mine::names::{MIN_TERMS, Reader, Reading};
use crate::notation::Claim;
use crate::oeis::ANumber;
use crate::prove::{self, Status, Verdict};
use crate::support::limits::LimitReached;

/// An entry is paired with at most so many earlier ones, since some sequences are in the OEIS dozens of times.
const MAX_PARTNERS: usize = 4;
/// Entries with different offsets are also compared from this index on.
const COMMON_INDEX: i64 = 2;

/// `first(n) = second(n + shift) for n >= from`
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Candidate {
    pub first: ANumber,
    pub second: ANumber,
    shift: i64,
    from: i64,
    terms_compared: usize,
}

struct Member {
    id: ANumber,
    offset: i64,
    terms: Vec<IBig>,
    proved: bool,
}

impl Member {
    fn from(&self, index: i64) -> &[IBig] {
        usize::try_from(index - self.offset).ok().and_then(|skipped| self.terms.get(skipped..)).unwrap_or_default()
    }
}

/// The pairs of entries with definitions, one of them proved, that agree term by term or index by index.
pub(super) fn candidates<'a>(reader: &Reader, findings: impl Iterator<Item = &'a Finding>) -> Vec<Candidate> {
    let member = |finding: &Finding| {
        let id = ANumber::parse(&finding.id).filter(|_| finding.definition.is_some())?;
        Some(Member { id, offset: finding.offset, terms: reader.terms(id), proved: finding.status == Status::Proved })
    };
    let members: Vec<Member> = findings.filter_map(member).collect();
    let mut found = BTreeSet::new();
    for by_index in [false, true] {
        let mut groups: FxHashMap<&[IBig], Vec<&Member>> = FxHashMap::default();
        for second in &members {
            let Some(key) = second.from(if by_index { COMMON_INDEX } else { second.offset }).get(..MIN_TERMS) else {
                continue;
            };
            let paired = |first: &&Member| {
                let (shift, from) = if by_index {
                    (0, first.offset.max(second.offset))
                } else {
                    (second.offset - first.offset, first.offset)
                };
                let (left, right) = (first.from(from), second.from(from + shift));
                let agree =
                    (first.proved || second.proved) && left.iter().zip(right).all(|(left, right)| left == right);
                agree.then_some(Candidate {
                    first: first.id,
                    second: second.id,
                    shift,
                    from,
                    terms_compared: left.len().min(right.len()),
                })
            };
            let group = groups.entry(key).or_default();
            found.extend(group.iter().filter_map(paired).take(MAX_PARTNERS));
            group.push(second);
        }
    }
    found.into_iter().collect()
}

impl Candidate {
    fn claim_about(&self, first: &str, second: &str) -> String {
        let shift = if self.shift == 0 { String::new() } else { format!("{:+}", self.shift) };
        format!("{first}(n) = {second}(n{shift}) for n >= {}", self.from)
    }

    pub fn claim(&self) -> String {
        self.claim_about(&self.first.to_string(), &self.second.to_string())
    }

    pub fn settle(&self, surveyor: &Surveyor) -> Result<Pair, LimitReached> {
        let readings = [surveyor.reader.read(self.first)?, surveyor.reader.read(self.second)?];
        let definitions = Reading::joined(readings.iter().flatten().map(AsRef::as_ref));
        let claim = self.claim_about(&Reading::local_name(self.first), &Reading::local_name(self.second));
        let settle = |claim| {
            prove::settle(&claim, &definitions, Catalogue::builtin(), &surveyor.options)
                .map_err(|error| error.to_string())
        };
        let verdict =
            surveyor.limited(|| Claim::parse(&claim, &definitions).map_err(|error| error.to_string()).and_then(settle));
        let verdict = verdict.unwrap_or_else(Verdict::unknown);
        Ok(Pair {
            first: self.first.to_string(),
            second: self.second.to_string(),
            claim: self.claim(),
            status: verdict.status,
            terms_compared: self.terms_compared,
            first_difference: verdict.counterexample.and_then(|values| values.first().map(IBig::to_string)),
            reason: reworded(&verdict.reason),
        })
    }
}
