//! Looks a sequence up in the store, as it is and through transforms.
//!
//! Fingerprints find candidates, exact comparison scores them, and each hit that is reported has then been compared
//! with every term that the store has for its entry, as far as the query reaches.

mod align;
mod candidates;
mod hit;
mod judge;
mod probe;
mod surprise;
#[cfg(test)]
mod tests;
mod transform;

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use super::store::Index;
use super::{ANumber, MatchError, Published, Store};
use crate::support::{limits, parallel};
use judge::{Finding, Judge};
use probe::Probe;

pub use hit::{Fit, Hit};
pub use probe::Query;

/// The most transforms in a row. Scaling and adding a line come on top of these.
pub const MAX_DEPTH: usize = 2;
/// How many places with the right shape are examined for each anchor, by the number of transforms.
const PLACES: [usize; MAX_DEPTH + 1] = [1200, 400, 100];
/// The most terms computed in order to compare a transform with a long entry.
const MAX_TRANSFORMED_TERMS: usize = 1 << 17;
/// Pieces of a list with this much surprise occur seldom enough for a glance.
const RARE_BITS: f32 = 40.0;
const MAX_NEAR_MISSES: usize = 5;

#[derive(Debug, Clone)]
pub struct Search {
    /// The most transforms in a row. By default it is [`MAX_DEPTH`], or 1 for a list that is found as it is.
    pub depth: Option<usize>,
    /// The most matches to report.
    pub limit: usize,
    /// Report every match that is exact but for signs, whatever the limit.
    pub keeps_all_exact: bool,
    /// An entry to leave out, such as the sequence's own.
    pub excluded: Option<ANumber>,
    /// Keep only entries whose name this fits.
    pub name: Option<regex::Regex>,
}

impl Default for Search {
    fn default() -> Self {
        Self { depth: None, limit: 10, keeps_all_exact: false, excluded: None, name: None }
    }
}

/// Best first, and each entry at most once.
#[derive(Debug, Default, serde::Serialize)]
pub struct Matches {
    pub matches: Vec<Hit>,
    pub near_misses: Vec<Hit>,
    /// How many more entries seemed to match, past the limit.
    pub left_out: usize,
}

/// A list that is found as it is gets only a glance at its relatives, so that the answer comes at once.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Effort {
    ExactOnly,
    Glance,
    Full,
}

struct Found {
    id: ANumber,
    probe: usize,
    finding: Finding,
}

impl Search {
    pub fn run(&self, store: &Store, query: Query) -> Result<Matches, MatchError> {
        let plain = query.first()?;
        let query_bits = plain.surprise().bits(0..plain.run.terms.len());
        let search = |number: usize, probe: &Probe, effort: Effort| {
            search_probe(store, number, &Judge { probe, query_bits, is_list: query.is_list() }, effort)
        };
        let mut found = if query.is_list() { search(0, &plain, Effort::ExactOnly)? } else { Vec::new() };
        found.retain(|found| found.finding.is_direct && Some(found.id) != self.excluded);
        let is_open = self.depth.is_some() || self.name.is_some() || found.is_empty();
        if !is_open && found.len() >= self.limit {
            return self.confirm(store, query, &[plain], found);
        }
        let (effort, depth) = if is_open { (Effort::Full, MAX_DEPTH) } else { (Effort::Glance, 1) };
        let probes = query.probes(plain, self.depth.unwrap_or(depth).min(MAX_DEPTH))?;
        let numbered: Vec<_> = probes.iter().enumerate().collect();
        let search = |&(number, probe): &(usize, &Probe)| search(number, probe, effort);
        // A glance takes less time than starting threads.
        for more in if is_open { parallel::map(&numbered, search) } else { numbered.iter().map(search).collect() } {
            found.extend(more?);
        }
        found.retain(|found| Some(found.id) != self.excluded);

        self.confirm(store, query, &probes, found)
    }

    /// Compares the best findings with all published terms, until there are enough.
    fn confirm(
        &self,
        store: &Store,
        query: Query,
        probes: &[Probe],
        mut found: Vec<Found>,
    ) -> Result<Matches, MatchError> {
        found.sort_by_key(|found| (Reverse(found.finding.rank()), found.probe, found.id));
        let mut result = Matches::default();
        let (mut matched, mut missed) = (FxHashSet::default(), FxHashSet::default());
        let mut longer = Longer { query, searched: probes[0].run.terms.len(), plain: None };
        for Found { id, probe, mut finding } in found {
            limits::check()?;
            if let Some(pattern) = &self.name
                && !store.record(id)?.is_some_and(|(_, record)| pattern.is_match(&record.name))
            {
                continue;
            }
            let agreement = &finding.agreement;
            let departs = agreement.fault.is_some() && !(query.is_list() && agreement.fault_is_alone);
            // An entry that our own terms nearly are is a near miss, whatever else can be made to fit it.
            if matched.contains(&id) || missed.contains(&id) || (departs && result.near_misses.len() >= MAX_NEAR_MISSES)
            {
                continue;
            }
            if !departs && result.matches.len() >= self.limit && !(self.keeps_all_exact && finding.is_direct) {
                result.left_out += usize::from(matched.insert(id));
                continue;
            }
            let (Some((_, record)), Some(published)) = (store.record(id)?, store.published(id)?) else { continue };
            let extended = longer.probe(&probes[probe], &finding, &published)?;
            let probe = extended.as_ref().unwrap_or(&probes[probe]);
            let agreement = finding.link.compare(probe, &published.terms);
            // A later layer's terms for this entry may have been corrected since.
            if agreement.window().len() * 2 < finding.agreement.window().len().min(12) {
                continue;
            }
            finding.agreement = agreement;
            let hit = Hit::new((id, record.name.into_owned()), &published, probe, &finding, query.is_list());
            if hit.fit != Fit::Departs {
                matched.insert(id);
                result.matches.push(hit);
            } else if missed.insert(id) && result.near_misses.len() < MAX_NEAR_MISSES {
                result.near_misses.push(hit);
            }
        }
        Ok(result)
    }
}

/// The best finding for each entry that one probe leads to.
fn search_probe(store: &Store, number: usize, judge: &Judge, effort: Effort) -> Result<Vec<Found>, MatchError> {
    let mut found = Vec::new();
    for index in store.layers() {
        limits::check()?;
        let mut candidates = candidates_in(index, judge, effort);
        candidates.sort_unstable();
        candidates.dedup_by_key(|candidate| (candidate.row, candidate.placement, candidate.anchor.is_some()));
        for in_row in candidates.chunk_by(|one, other| one.row == other.row) {
            let record = index.record(in_row[0].row)?;
            let theirs = record.terms();
            let best =
                in_row.iter().filter_map(|candidate| judge.examine(candidate, &theirs)).max_by_key(Finding::rank);
            found.extend(best.map(|finding| Found { id: record.id, probe: number, finding }));
        }
    }
    // The more entries share a probe, the less each of them says. This keeps one family from burying the rest.
    found.sort_by_key(|found| (Reverse(found.finding.rank()), found.id));
    for (place, found) in found.iter_mut().enumerate().filter(|(_, found)| !found.finding.is_direct) {
        found.finding.score -= (1.0 + place as f32).log2();
    }
    Ok(found)
}

fn candidates_in(index: &Index, judge: &Judge, effort: Effort) -> Vec<candidates::Candidate> {
    let (probe, depth) = (judge.probe, judge.probe.steps.len());
    let is_promising = |agreement: &_| judge.is_promising(agreement);
    if effort == Effort::ExactOnly {
        return candidates::by_whole_signature(index, probe);
    }
    let mut found = Vec::new();
    let needs_scan = match effort {
        Effort::Full => depth == 0 || (depth == 1 && judge.is_list && candidates::lacks_shape(&probe.run.terms)),
        _ => depth == 0 && judge.query_bits >= RARE_BITS,
    };
    if needs_scan {
        found.extend(candidates::by_signature(index, probe, &is_promising));
    }
    if depth == 0 && effort == Effort::Full {
        found.extend(candidates::by_alternate_signature(index, probe, &is_promising));
    }
    if !probe.steps.last().is_some_and(|step| step.is_linear()) {
        let places = if effort == Effort::Full { PLACES[depth] } else { PLACES[depth] / 32 };
        found.extend(candidates::by_shape(index, probe, places));
    }
    found
}

/// More terms of the query, computed when an entry is longer than the terms that were searched for.
struct Longer<'a> {
    query: Query<'a>,
    searched: usize,
    /// The longest plain probe so far, and how many terms were asked for.
    plain: Option<(usize, Probe)>,
}

impl Longer<'_> {
    fn probe(&mut self, short: &Probe, finding: &Finding, published: &Published) -> Result<Option<Probe>, MatchError> {
        let needed = finding.link.placement.overlap(usize::MAX, published.terms.len()).end;
        let is_spent = matches!(self.query, Query::List(list) if list.terms.len() <= self.searched);
        if needed <= short.run.terms.len() || finding.agreement.fault.is_some() && !self.query.is_list() || is_spent {
            return Ok(None);
        }
        let is_fast = !matches!(self.query, Query::Sequence { is_fast: false, .. });
        let most = needed.max(if is_fast { MAX_TRANSFORMED_TERMS } else { 4096 });
        let (mut count, mut length) = (needed, 0);
        loop {
            let plain = match self.plain.take() {
                Some((asked, plain)) if asked >= count => &self.plain.insert((asked, plain)).1,
                _ => &self.plain.insert((count, self.query.plain(count)?)).1,
            };
            let probe = short.steps.iter().fold(plain.first(count), |probe, step| probe.then(step.clone()));
            let bits: f32 = plain.run.terms.iter().map(surprise::size_in_bits).sum();
            // Records and values at F(k) come so slowly that more terms are not worth their time.
            let is_stalled = probe.run.terms.len() < 2 * length || bits > 1e7;
            length = probe.run.terms.len();
            if length >= needed || plain.run.terms.len() < count || count >= most || is_stalled {
                return Ok((length > short.run.terms.len()).then_some(probe));
            }
            count = most.min(4 * count.max(256));
        }
    }
}
