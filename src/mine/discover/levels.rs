//! Which values a sequence takes, and where: level sets, their frequencies, runs, residues and records.

use std::collections::BTreeSet;

use super::Material;
use super::beatty::{self, Fit};
use super::closed::ClosedForm;
use super::idea::{Idea, Topic};
use super::numbers;
use super::view::{Lens, MAX_EXCEPTIONS, View, holds_from, set_text};

const MIN_TERMS: usize = 200;
const MAX_MODULUS: i64 = 12;
const MAX_PERIOD: i64 = 24;
const MAX_RUN: usize = 30;

pub fn ideas(material: &Material, ideas: &mut Vec<Idea>) {
    let lenses = [Lens::Plain, Lens::Steps, Lens::Parity, Lens::Member];
    for view in material.views(&lenses).filter(|view| view.terms.len() >= MIN_TERMS) {
        ideas.extend(values(view));
        for value in view.notable_values() {
            // The members of a sequence are where it says they are.
            if view.lens != Lens::Member || value == 0 {
                ideas.extend(level_formula(view, value, &material.radicands));
            }
            if view.few_values().is_some() && view.lens != Lens::Member {
                ideas.extend(frequency(view, value, &material.radicands));
                ideas.extend(runs(view, value));
            }
        }
    }
    if material.plain.terms.len() >= MIN_TERMS && material.plain.few_values().is_none() {
        ideas.extend(residues(&material.plain));
        ideas.extend(records(&material.plain));
    }
}

fn values(view: &View) -> Option<Idea> {
    let (term, from) = (view.at(0), view.offset);
    if let Some(counts) = view.few_values() {
        let score = match view.lens {
            Lens::Steps => 8.5,
            Lens::Plain if counts.len() > 2 || counts.keys().any(|value| !(0..=1).contains(value)) => 5.0,
            _ => return None,
        };
        return Some(Idea::new(
            Topic::Values(view.lens),
            score,
            format!("values({term}) = {} for n >= {from}", set_text(counts.into_keys())),
        ));
    }
    // An extreme that the later terms still reach, on one side only.
    let (early, late) = view.terms.split_at(view.terms.len() / 16);
    let [least, most] = [|x: &[i64]| x.iter().copied().min(), |x: &[i64]| x.iter().copied().max()]
        .map(|extreme: fn(&[i64]) -> Option<i64>| extreme(early).filter(|&it| extreme(late) == Some(it)));
    let claim = match (least, most) {
        _ if view.lens != Lens::Steps => return None,
        (Some(least), Some(most)) => format!("{least} <= {term} <= {most}"),
        (Some(least), None) if !(0..=1).contains(&least) => format!("{term} >= {least}"),
        (None, Some(most)) => format!("{term} <= {most}"),
        _ => return None,
    };
    Some(Idea::new(Topic::Bounds(view.lens), 6.0, format!("{claim} for n >= {from}")))
}

fn level_formula(view: &View, value: i64, radicands: &[u64]) -> Option<Idea> {
    let members: Vec<i64> = view.points().filter(|&(_, term)| term == value).map(|(n, _)| n).collect();
    let (form, from) = set_formula(&members, view.offset, radicands)?;
    let claim = format!("{} iff {form} for n >= {from}", view.is(0, value));
    Some(Idea::new(Topic::Level(view.lens, value), 9.0 - view.cost(), claim))
}

/// Says that `n` is in the set, for `n` from the bound that it gives.
fn set_formula(members: &[i64], offset: i64, radicands: &[u64]) -> Option<(String, i64)> {
    let after = |skipped: usize| skipped.checked_sub(1).map_or(offset, |last| members[last] + 1);
    if let Some(Fit { text, from }) = beatty::floor_formula(&View::plain("", 1, members.to_vec()), radicands, "k") {
        return Some((format!("exists k >= {from}: n = {text}"), after(from as usize - 1)));
    }
    let (form, skipped) = ClosedForm::of_set(members)?;
    Some((form, after(skipped)))
}

fn frequency(view: &View, value: i64, radicands: &[u64]) -> Option<Idea> {
    let marks = View::plain("", view.offset, view.terms.iter().map(|&term| i64::from(term == value)).collect());
    let density = beatty::slope(&marks.through(Lens::Sums)?, radicands).filter(|density| !density.is_zero())?;
    let claim = format!("frequency({}, n) = {}", view.is(0, value), numbers::text(&density));
    Some(Idea::new(Topic::Frequency(view.lens, value), 7.0 - 1.5 * view.cost(), claim))
}

/// The distances from one occurrence of the value to the next.
fn runs(view: &View, value: i64) -> Option<Idea> {
    let lengths = |terms: &[i64], inside: bool| -> BTreeSet<usize> {
        let all: Vec<&[i64]> = terms.chunk_by(|x, y| (*x == value) == (*y == value)).collect();
        let whole = all.get(1..all.len().saturating_sub(1)).unwrap_or_default();
        whole.iter().filter(|run| (run[0] == value) == inside).map(|run| run.len()).collect()
    };
    let stable = |inside| {
        let all = lengths(&view.terms, inside);
        (all == lengths(&view.terms[..view.terms.len() / 16], inside) && *all.last()? <= MAX_RUN).then_some(all)
    };
    let (here, later) = (view.is(0, value), view.at_index("n + k", "n + k + 1"));
    let (inside, outside) = (stable(true), stable(false));
    let claim = match (inside, outside) {
        (Some(inside), _) if inside.last() > Some(&1) => {
            let (set, before) = (set_text(inside.into_iter().map(|length| length as i64)), view.at(-1));
            format!(
                "values(least k >= 1 such that {later} != {value}) = {set} for n >= {}, {here}, {before} != {value}",
                view.offset + 1
            )
        }
        (Some(_), Some(outside)) => {
            let set = set_text(outside.into_iter().map(|length| length as i64 + 1));
            format!("values(least k >= 1 such that {later} = {value}) = {set} for n >= {}, {here}", view.offset)
        }
        _ => return None,
    };
    Some(Idea::new(Topic::Runs(view.lens, value), 5.5 - 2.0 * view.cost(), claim))
}

/// The least modulus for which the residues repeat, or miss a class.
fn residues(view: &View) -> Option<Idea> {
    (2..=MAX_MODULUS).find_map(|modulus| {
        let residue = |n: i64| view.get(n).map(|term| term.rem_euclid(modulus));
        let text = format!("{} mod {modulus}", view.at(0));
        let repeats = |period| {
            Some(period).zip(holds_from(view.offset..view.end() - period, |n| residue(n) == residue(n + period)))
        };
        let claim = if let Some((period, from)) = (1..=MAX_PERIOD).find_map(repeats) {
            let with =
                |wanted| (0..period).filter(move |class| residue((from / period + 2) * period + class) == wanted);
            match period {
                1 => format!("{text} = {} for n >= {from}", residue(from)?),
                _ if modulus == 2 => match &with(Some(0)).collect::<Vec<_>>()[..] {
                    [class] => format!("{text} = 0 iff n mod {period} = {class} for n >= {from}"),
                    classes => {
                        format!("{text} = 0 iff n mod {period} in {} for n >= {from}", set_text(classes.to_vec()))
                    }
                },
                _ => format!("{} mod {modulus} = {text} for n >= {from}", view.at(period)),
            }
        } else {
            let from = view.offset.max(1);
            let seen: BTreeSet<i64> = (from..view.end()).filter_map(residue).collect();
            let spread = view.terms.iter().max()? - view.terms.iter().min()?;
            (seen.len() < modulus as usize && spread > 4 * modulus).then_some(())?;
            format!("values({text}) = {} for n >= {from}", set_text(seen))
        };
        Some(Idea::new(Topic::Residues, 6.5, claim))
    })
}

fn records(view: &View) -> Option<Idea> {
    let mut best = i64::MIN;
    let records = view.points().filter(|&(_, term)| {
        let is_record = term > best;
        best = best.max(term);
        is_record
    });
    let members: Vec<i64> = records.map(|(n, _)| n).collect();
    let (form, from) = set_formula(&members, view.offset, &[]).filter(|_| !view.terms[MAX_EXCEPTIONS..].is_sorted())?;
    let is_record = format!("for all {} <= i < n: {} < {}", view.offset, view.at_index("i", ""), view.at(0));
    Some(Idea::new(Topic::Records, 6.0, format!("({is_record}) iff {form} for n >= {from}")))
}
