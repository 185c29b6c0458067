//! What the OEIS matcher finds. Agreement with published terms proves nothing by itself.

use dashu::integer::IBig;

use super::idea::{Idea, Topic};
use super::view::View;
use super::{Material, Subject};
use crate::notation::{Claim, Definitions, OutsideError, Statement, Terms};
use crate::oeis::{ANumber, Fit, Hit, Query, Search, Store};

const MAX_HITS: usize = 6;
/// Of the matcher's score, in bits of surprise.
const MIN_SURPRISE: f64 = 40.0;

pub fn ideas(store: &Store, subject: &Subject, material: &Material, ideas: &mut Vec<Idea>) {
    let search = Search { limit: MAX_HITS, excluded: ANumber::parse(&subject.name), ..Search::default() };
    let terms: &dyn Terms = material.sequence.as_deref().map_or(&material.plain, |sequence| sequence);
    let Ok(found) = search.run(store, Query::Sequence { terms, is_fast: subject.sequence.is_some() }) else { return };
    let good = found.matches.iter().filter(|hit| hit.offset_known && hit.score >= MIN_SURPRISE);
    ideas.extend(good.filter_map(|hit| idea(hit, subject)));
}

/// The matcher calls our sequence `a`, and its transforms `b` and `c`.
fn idea(hit: &Hit, subject: &Subject) -> Option<Idea> {
    let id = hit.id.to_string();
    let rename = |name: &str| match name {
        "a" => subject.name.clone(),
        "b" | "c" => format!("{}_{name}", subject.name.to_lowercase()),
        other => other.to_owned(),
    };
    let definitions = Definitions::parse(&hit.definitions.join("; ")).ok()?;
    let mut claim = Claim::parse(&hit.claim, &definitions).ok()?;
    let Statement::Holds(condition) = &mut claim.statement else { return None };
    condition.rename(&rename);
    let score = 8.0 - 1.5 * hit.definitions.len() as f64 - if hit.fit == Fit::Whole { 0.0 } else { 1.0 };
    Some(Idea {
        helpers: definitions.sequences.iter().map(|definition| definition.renamed(&rename).to_string()).collect(),
        remark: Some(format!("{id}: {}", hit.name)),
        published: Some(hit.terms_compared),
        ..Idea::new(Topic::Match(id), score, claim.to_string())
    })
}

impl Terms for View {
    fn offset(&self) -> i64 {
        self.offset
    }

    fn term(&self, n: &IBig) -> Result<Option<IBig>, OutsideError> {
        Ok(i64::try_from(n).ok().and_then(|n| self.get(n)).map(IBig::from))
    }
}
