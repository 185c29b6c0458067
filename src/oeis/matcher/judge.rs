//! Compares a candidate with a probe exactly, and scores what it finds.
//!
//! A score is the surprise of the agreement in bits, less the bits that it takes to describe the relation.

use dashu::base::AbsOrd;
use dashu::integer::IBig;

use super::align::{Affine, Agreement, Placement};
use super::candidates::Candidate;
use super::probe::Probe;
use super::transform::Transform;

/// Past this much agreement chance is ruled out, and the simpler relation is the better one.
const CONVINCING_BITS: f32 = 32.0;
/// Values at F(k) and the like tend to obey short recurrences, which many entries share.
const SAMPLED_BITS: f32 = 29.0;
/// A score that chance seldom reaches among some hundred thousand entries.
const SIGNIFICANT: f32 = 16.0;
const WRONG_TERM_BITS: f32 = 5.0;
const DEPARTURE_BITS: f32 = 6.0;

/// How an entry's terms follow from a probe's.
#[derive(Debug, Clone)]
pub struct Link {
    pub placement: Placement,
    pub affine: Affine,
    pub ignores_signs: bool,
}

impl Link {
    pub fn compare(&self, probe: &Probe, theirs: &[IBig]) -> Agreement {
        let ours = &probe.run.terms;
        let is_plain = self.affine == Affine::IDENTITY;
        Agreement::of(self.placement.overlap(ours.len(), theirs.len()), |position| {
            let (one, other) = (&ours[position], &theirs[self.placement.theirs(position)]);
            probe.is_hole(position)
                || match (self.ignores_signs, is_plain) {
                    (true, _) => one.abs_cmp(other).is_eq(),
                    (false, true) => one == other,
                    (false, false) => self.affine.takes(probe.run.offset + position as i64, one, other),
                }
        })
    }

    fn is_literal(&self) -> bool {
        self.affine == Affine::IDENTITY && self.placement.stride == 1
    }

    fn cost(&self) -> f32 {
        let shift = 1.2 * (1.0 + self.placement.delta.abs() as f32).log2();
        let part = |is_used: bool, bits: f32| if is_used { bits } else { 0.0 };
        shift + self.affine.cost() + part(self.ignores_signs, 2.0) + part(self.placement.stride > 1, 4.5)
    }
}

#[derive(Debug, Clone)]
pub struct Finding {
    pub link: Link,
    pub agreement: Agreement,
    pub score: f32,
    /// All our terms stand in the entry just as they are.
    pub is_exact: bool,
    /// They do so but for their signs, or exactly.
    pub is_direct: bool,
}

impl Finding {
    /// Orders findings from worst to best.
    pub fn rank(&self) -> (bool, bool, i64) {
        (self.is_exact, self.is_direct, (self.score * 64.0) as i64)
    }
}

pub struct Judge<'a> {
    pub probe: &'a Probe,
    /// The surprise of the query itself. No transform of it can hold more.
    pub query_bits: f32,
    pub is_list: bool,
}

impl Judge<'_> {
    /// What the candidate amounts to, if anything.
    pub fn examine(&self, candidate: &Candidate, theirs: &[IBig]) -> Option<Finding> {
        let placement = candidate.placement;
        let Some(anchor) = candidate.anchor else {
            let link = |ignores_signs| Link { placement, affine: Affine::IDENTITY, ignores_signs };
            let signed = self.weigh(link(false), theirs);
            if signed.as_ref().is_some_and(|finding| finding.agreement.is_whole()) {
                return signed;
            }
            return signed.into_iter().chain(self.weigh(link(true), theirs)).max_by_key(Finding::rank);
        };
        let ours = self.probe.run.terms.get(anchor..)?.first_chunk()?;
        let n = self.probe.run.offset + anchor as i64;
        let affine = Affine::through(n, ours, theirs.get(placement.theirs(anchor)..)?.first_chunk()?)?;
        self.weigh(Link { placement, affine, ignores_signs: false }, theirs)
    }

    /// Whether an agreement of signatures could turn out to be worth reporting.
    pub fn is_promising(&self, agreement: &Agreement) -> bool {
        self.is_complete(agreement) || self.score(agreement, 0.0).is_some()
    }

    fn weigh(&self, link: Link, theirs: &[IBig]) -> Option<Finding> {
        let agreement = link.compare(self.probe, theirs);
        let covers_either = [self.probe.run.terms.len(), theirs.len()].contains(&agreement.overlap.len());
        let is_direct = link.is_literal() && covers_either && self.is_complete(&agreement);
        // With a transform and a free linear map, something always agrees for a while.
        if agreement.fault.is_some() && !self.probe.steps.is_empty() && !link.is_literal() {
            return None;
        }
        let score = match self.score(&agreement, link.cost()) {
            Some(score) => score,
            None if is_direct => self.evidence(&agreement) - link.cost(),
            None => return None,
        };
        Some(Finding { is_exact: is_direct && !link.ignores_signs, link, agreement, score, is_direct })
    }

    /// Whether the entry has all that was asked for, however little that says. A sequence has no end, so a fair
    /// share of its surprise will do.
    fn is_complete(&self, agreement: &Agreement) -> bool {
        let length = self.probe.run.terms.len();
        let has_share = || !self.is_list && self.evidence(agreement) >= 0.5 * self.query_bits.min(CONVINCING_BITS);
        self.probe.steps.is_empty() && agreement.is_whole() && (agreement.overlap.len() == length || has_share())
    }

    fn evidence(&self, agreement: &Agreement) -> f32 {
        let surprise = self.probe.surprise();
        let wrong = agreement.fault.filter(|_| agreement.fault_is_alone).map_or(0.0, |at| surprise.bits(at..at + 1));
        let is_sampled = self.probe.steps.iter().any(|step| matches!(step, Transform::ValuesAt(_)));
        let most = if is_sampled { SAMPLED_BITS } else { f32::INFINITY };
        // A transform spreads the query's bits over more terms, so its one wrong term stands for more than it seems to.
        let wrong = wrong * (1 + self.probe.steps.len()) as f32;
        (surprise.bits(agreement.window()).min(self.query_bits + 2.0) - wrong).min(most)
    }

    /// The score, if the agreement is worth reporting.
    fn score(&self, agreement: &Agreement, link_cost: f32) -> Option<f32> {
        let (window, length) = (agreement.window().len(), self.probe.run.terms.len());
        if window < 4 {
            return None;
        }
        let flaws = match (agreement.fault, agreement.start - agreement.overlap.start) {
            (None, 0) => 0.0,
            (None, differing) => 3.0 + differing as f32 / 2.0,
            (Some(_), _) if agreement.fault_is_alone => WRONG_TERM_BITS,
            (Some(_), differing) => DEPARTURE_BITS + differing as f32,
        };
        let evidence = self.evidence(agreement);
        let score = evidence - link_cost - flaws - self.probe.steps.iter().map(Transform::cost).sum::<f32>();
        // A simple query never reaches a significant score, yet its user wants the entries that account for it.
        let explains_query = self.is_list
            && self.probe.steps.iter().all(Transform::loses_little)
            && window >= 6
            && window * 3 >= length * 2
            && evidence >= 0.6 * self.query_bits
            && agreement.fault.is_none_or(|_| agreement.fault_is_alone);
        let enough = if explains_query {
            (10.0 - window as f32 * 0.8).max(0.0) + 1.0
        } else {
            SIGNIFICANT + 1.5 * self.probe.steps.len() as f32
        };
        let surplus = (evidence - CONVINCING_BITS).max(0.0);
        (score >= enough).then_some(score - surplus + (1.0 + surplus).log2() / 2.0)
    }
}
