//! A hit as it is reported: the entry, the relation as a formula, and how far it was seen to hold.

use serde::Serialize;

use super::align::Agreement;
use super::judge::{Finding, Link};
use super::probe::Probe;
use crate::oeis::{ANumber, Difference, Origin, Published};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Fit {
    /// All terms that were compared agree.
    Whole,
    DifferingStart,
    /// A list agrees but for one term, which is likely a slip.
    OneWrongTerm,
    /// The terms agree at first and differ later. This is a near miss, and never a match.
    Departs,
}

#[derive(Debug, Clone, Serialize)]
pub struct Hit {
    pub id: ANumber,
    pub name: String,
    /// What was done to our terms, in words: `identity` if nothing.
    pub transform: String,
    /// The claim and its definitions in one line.
    pub relation: String,
    /// The relation in the notation. Our sequence is `a`, and its transforms are `b` and `c`.
    pub claim: String,
    /// The definitions of `b` and `c`, where the claim uses them.
    pub definitions: Vec<String>,
    /// How many of the entry's terms come before the first of ours. It is negative if ours begin earlier.
    pub shift: i64,
    pub terms_compared: usize,
    pub fit: Fit,
    /// The first difference after any differing first terms, at the entry's index.
    pub first_difference: Option<Difference>,
    pub source: Origin,
    /// Where the store has no offset for the entry, the relation counts its terms from 0.
    pub offset_known: bool,
    /// Our terms stand in the entry as they are.
    pub exact: bool,
    /// The surprise of the agreement in bits, less the cost of the relation.
    pub score: f64,
}

impl Hit {
    pub(super) fn new(
        (id, name): (ANumber, String),
        published: &Published,
        probe: &Probe,
        finding: &Finding,
        is_list: bool,
    ) -> Self {
        let Finding { link, agreement, .. } = finding;
        let their_index = |position| published.offset.unwrap_or(0) + link.placement.theirs(position) as i64;
        let fit = match agreement.fault {
            None if agreement.is_whole() => Fit::Whole,
            None => Fit::DifferingStart,
            Some(_) if is_list && agreement.fault_is_alone => Fit::OneWrongTerm,
            Some(_) => Fit::Departs,
        };
        let first_difference = agreement.fault.map(|position| {
            let (n, ours) = (probe.run.offset + position as i64, &probe.run.terms[position]);
            let image = link.affine.numerator(n, ours);
            let divisor = &link.affine.divisor;
            let is_integer = (&image % divisor).is_zero();
            Difference {
                n: their_index(position),
                ours: Some(if is_integer { (image / divisor).to_string() } else { format!("{image}/{divisor}") }),
                published: Some(published.terms[link.placement.theirs(position)].to_string()),
            }
        });
        let names = ["a", "b", "c"];
        let stages: Vec<_> = names.into_iter().zip(probe.offsets.iter().copied().chain([probe.run.offset])).collect();
        let steps = probe.steps.iter().zip(stages.windows(2));
        let definitions: Vec<_> = steps.map(|(step, pair)| step.definition(pair[0], pair[1])).collect();
        let claim = claim(id, published.offset.unwrap_or(0), probe, names[definitions.len()], link, agreement);
        let relation =
            if definitions.is_empty() { claim.clone() } else { format!("{claim}, where {}", definitions.join("; ")) };
        Self {
            id,
            name,
            transform: transform_name(probe, link),
            relation,
            claim,
            definitions,
            shift: link.placement.delta,
            terms_compared: agreement.overlap.clone().filter(|&position| !probe.is_hole(position)).count(),
            fit,
            first_difference,
            source: published.origin,
            offset_known: published.offset.is_some(),
            exact: finding.is_exact && fit == Fit::Whole,
            score: (f64::from(finding.score) * 10.0).round() / 10.0,
        }
    }

    /// How far the relation was seen to hold, in words.
    pub fn evidence(&self) -> String {
        let compared = format!("{} terms compared", self.terms_compared);
        match (self.fit, &self.first_difference) {
            (Fit::OneWrongTerm, Some(difference)) => format!("{compared}; one differs, at {difference}"),
            (_, Some(difference)) => format!("{compared}; departs at {difference}"),
            (Fit::DifferingStart, None) => format!("{compared}; the first terms differ"),
            (_, None) => compared,
        }
    }
}

fn claim(id: ANumber, their_offset: i64, probe: &Probe, ours: &str, link: &Link, agreement: &Agreement) -> String {
    let stride = link.placement.stride as i64;
    let multiple = if stride == 1 { "n".to_owned() } else { format!("{stride}*n") };
    let theirs = match their_offset + link.placement.delta - stride * probe.run.offset {
        0 => format!("{id}({multiple})"),
        shift => format!("{id}({multiple}{shift:+})"),
    };
    let from = probe.run.offset + agreement.start as i64;
    if link.ignores_signs {
        format!("abs({theirs}) = abs({ours}(n)) for n >= {from}")
    } else {
        format!("{theirs} = {} for n >= {from}", link.affine.formula(&format!("{ours}(n)")))
    }
}

fn transform_name(probe: &Probe, link: &Link) -> String {
    let mut names: Vec<String> = probe.steps.iter().map(|step| step.name()).chain(link.affine.names()).collect();
    if link.ignores_signs {
        names.push("signs dropped".to_owned());
    }
    if link.placement.stride > 1 {
        names.push("bisection of the entry".to_owned());
    }
    if names.is_empty() { "identity".to_owned() } else { names.join(", then ") }
}
