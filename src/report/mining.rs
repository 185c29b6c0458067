//! The report's findings.
//!
//! Mining runs against the clock. A finding that the clock left unsettled is dropped, so a busy machine lists fewer
//! findings and never another verdict.

use std::time::{Duration, Instant};

use super::model::{Finding, SequenceReport};
use super::{Reporter, Subject};
use crate::mine::{self, Miner};
use crate::prove::Status;
use crate::support::limits::{self, Budget};
use crate::support::parallel;

/// Mining ends when the report has run this long, but has at least `LEAST_TIME` and at most `MOST_TIME`.
const REPORT_TIME: Duration = Duration::from_secs(22);
const LEAST_TIME: Duration = Duration::from_secs(2);
const MOST_TIME: Duration = Duration::from_secs(14);
/// One hard sequence may take this many times its share.
const SHARES: u32 = 3;
const MAX_FINDINGS: usize = 6;
/// A report on no more sequences than this has the time to look at each closely.
const FEW: usize = 4;

impl Reporter<'_> {
    pub(super) fn mine(&self, subjects: &[Subject], sequences: &mut [SequenceReport], started: Instant) {
        let time = REPORT_TIME.saturating_sub(started.elapsed()).clamp(LEAST_TIME, MOST_TIME);
        let time = Budget::current().time_left().map_or(time, |left| time.min(left / 2));
        let rounds = subjects.len().div_ceil(parallel::threads()).max(1);
        let each = time.min((time * SHARES).div_f64(rounds as f64));
        let quick = subjects.len() > FEW;
        let miner = Miner { quick, time: each, limit: MAX_FINDINGS, ..Miner::new(self.catalogue, self.options) };
        let quarry = |(subject, report): (&Subject, &SequenceReport)| {
            mine::Subject::new(&subject.given, report.proved.clone(), self.catalogue)
        };
        let quarries: Vec<_> = subjects.iter().zip(&*sequences).map(quarry).collect();
        let mine = |quarry: &mine::Subject| {
            // A sequence whose terms end in an error has had that reported with its b-file.
            let found = limits::check().ok().and_then(|()| miner.mine(quarry).ok()).unwrap_or_default();
            (self.progress)();
            (found, limits::check().is_ok())
        };
        let results = Budget::current().with_time(time).run(|| parallel::map(&quarries, mine));
        for (sequence, (found, in_time)) in sequences.iter_mut().zip(results) {
            let is_open = sequence.verdict.status != Status::Proved;
            let listed = found.into_iter().filter(|finding| is_open || finding.verdict.status != Status::Guessed);
            sequence.findings = listed.map(Finding::from).collect();
            sequence.mined_fully = Some(in_time);
        }
    }
}

impl From<mine::Finding> for Finding {
    fn from(mine::Finding { kind, claim, lets, remark, verdict }: mine::Finding) -> Self {
        Self { kind, claim, lets, remark, outcome: verdict.into() }
    }
}
