//! Identities, inequalities and shared level sets, with other sequences and with the sequence itself.

use super::Material;
use super::idea::{Idea, Topic};
use super::view::{Lens, MAX_EXCEPTIONS, View, holds_from, line, set_text};
use crate::notation::{Definitions, Form};

/// A relation must be seen on this many terms.
const MIN_OVERLAP: i64 = 30;
const SHIFTS: [i64; 5] = [0, 1, -1, 2, -2];
const MAX_COEFFICIENT: i64 = 12;
/// Two sequences that agree for this long and then part are worth a line.
const LONG_AGREEMENT: i64 = 40;

/// A function of `n` that can stand in a linear relation.
struct Column<'a> {
    text: String,
    value: Box<dyn Fn(i64) -> Option<i64> + 'a>,
}

impl<'a> Column<'a> {
    fn shifted(view: &'a View, shift: i64) -> Self {
        Self { text: view.at(shift), value: Box::new(move |n| view.get(n + shift)) }
    }

    fn composed(outer: &'a View, inner: &'a View, shift: i64) -> Self {
        let text = outer.at_index(&line([(1, &*inner.at(0))], shift), "");
        Self { text, value: Box::new(move |n| outer.get(inner.get(n)? + shift)) }
    }

    fn index() -> Self {
        Self { text: "n".to_owned(), value: Box::new(Some) }
    }
}

/// `left = sum of small multiples of the columns + constant`
struct Relation {
    claim: String,
    factors: Vec<i64>,
    /// Grows with every number that must be read.
    clutter: f64,
}

/// The indices from `first` on at which every column has a value, which must come without gaps.
fn overlap(columns: &[&Column], first: i64) -> Option<std::ops::Range<i64>> {
    let is_known = |n: i64| columns.iter().all(|column| (column.value)(n).is_some());
    let start = (first..first + 8).rfind(|&n| !is_known(n)).map_or(first, |gap| gap + 1);
    let mut length = MIN_OVERLAP;
    is_known(start + length).then_some(())?;
    while length < 2048 && is_known(start + 2 * length) {
        length *= 2;
    }
    Some(start..start + length)
}

/// Least squares suggests the factors, and exact comparison keeps or drops them.
fn relation(left: &Column, columns: &[&Column], first: i64) -> Option<Relation> {
    let all: Vec<&Column> = columns.iter().copied().chain([left]).collect();
    let range = overlap(&all, first)?;
    let sample = range.start + MAX_EXCEPTIONS as i64..range.end.min(range.start + 96);
    let step = |column: &Column, n: i64| Some(((column.value)(n + 1)? - (column.value)(n)?) as f64);
    let size = columns.len();
    let mut normal = vec![vec![0.0; size + 1]; size];
    for n in sample {
        let row = all.iter().map(|column| step(column, n)).collect::<Option<Vec<f64>>>()?;
        let weight = 1.0 / row.iter().fold(1.0, |most: f64, x| most.max(x * x));
        for (equation, x) in normal.iter_mut().zip(&row) {
            equation.iter_mut().zip(&row).for_each(|(entry, y)| *entry += weight * x * y);
        }
    }
    let factors = solve(normal)?;
    let rest = |n: i64| {
        let mut parts = factors.iter().zip(columns).map(|(factor, column)| Some(factor * (column.value)(n)?));
        parts.try_fold((left.value)(n)?, |rest, part| rest.checked_sub(part?))
    };
    let constant = rest(range.end - 1).filter(|constant| constant.abs() <= 100)?;
    let from = holds_from(range.clone(), |n| rest(n) == Some(constant))?;
    let parts = factors.iter().zip(columns).map(|(&factor, column)| (factor, &*column.text));
    let claim = format!("{} = {} for n >= {from}", left.text, line(parts, constant));
    let numbers = factors.iter().map(|factor| factor.abs().min(2)).sum::<i64>() + i64::from(constant != 0);
    let clutter = 0.3 * (numbers + from - range.start) as f64;
    Some(Relation { claim, factors, clutter })
}

/// The solution of a square system with its right side, if it is unique and near small integers.
fn solve(mut rows: Vec<Vec<f64>>) -> Option<Vec<i64>> {
    let size = rows.len();
    for at in 0..size {
        let pivot = rows[at].clone();
        (pivot[at].abs() > 1e-9).then_some(())?;
        for (_, row) in rows.iter_mut().enumerate().filter(|(other, _)| *other != at) {
            let factor = row[at] / pivot[at];
            row.iter_mut().zip(&pivot).for_each(|(entry, above)| *entry -= factor * above);
        }
    }
    let whole =
        |x: f64| ((x - x.round()).abs() < 1e-4 && x.abs() <= MAX_COEFFICIENT as f64).then_some(x.round() as i64);
    rows.iter().enumerate().map(|(at, row)| whole(row[size] / row[at])).collect()
}

pub fn ideas(material: &Material, ideas: &mut Vec<Idea>) {
    let own = &material.plain;
    ideas.extend(with_itself(material));
    for (number, other) in material.others.iter().enumerate() {
        ideas.extend(identity(material, other).or_else(|| near_miss(own, other)));
        ideas.extend(inequality(own, other));
        ideas.extend(composition(own, other));
        ideas.extend(shared_levels(material, other));
        ideas.extend(material.others[..number].iter().filter_map(|third| three_terms(own, third, other)));
    }
}

/// An A-number means more to a reader than a name.
fn strangeness(other: &View) -> f64 {
    if other.name.starts_with('A') { 0.0 } else { 0.3 }
}

fn identity(material: &Material, other: &View) -> Option<Idea> {
    let (sums, steps, parity) = (other.through(Lens::Sums)?, other.through(Lens::Steps)?, other.through(Lens::Parity)?);
    let own = material.views(&[Lens::Plain, Lens::Steps, Lens::Parity]).map(|view| (view, other));
    let pairs = own.chain([(&material.plain, &sums), (&material.plain, &steps), (&material.plain, &parity)]);
    let found = pairs.flat_map(|pair| SHIFTS.map(|shift| (pair, shift))).filter_map(|((own, other), shift)| {
        let mut theirs = Column::shifted(other, shift);
        if matches!(other.lens, Lens::Steps | Lens::Parity) {
            theirs.text = format!("({})", theirs.text);
        }
        let found = relation(&Column::shifted(own, 0), &[&theirs, &Column::index()], own.offset)?;
        let score = 10.0 - found.clutter - own.cost() - other.cost() - 0.2 * shift.abs() as f64 - strangeness(other);
        (found.factors[0] != 0).then(|| Idea::new(Topic::Identity(vec![other.name.clone()]), score, found.claim))
    });
    found.max_by(|one, other| one.score.total_cmp(&other.score))
}

fn near_miss(own: &View, other: &View) -> Option<Idea> {
    let from = own.offset.max(other.offset);
    let parting = (from..own.end().min(other.end())).find(|&n| own.get(n) != other.get(n))?;
    let changes = (from..parting).filter(|&n| own.get(n) != own.get(n + 1)).count() as i64;
    let claim = format!("{} = {} for n >= {from}", own.at(0), other.at(0));
    (changes >= LONG_AGREEMENT).then(|| Idea::new(Topic::Identity(vec![other.name.clone()]), 7.0, claim))
}

fn three_terms(own: &View, first: &View, second: &View) -> Option<Idea> {
    // A quick look at two terms rules out nearly all pairs.
    let fits = |n: i64, (p, q): (i64, i64)| Some(own.get(n)? - p * first.get(n)? - q * second.get(n)?);
    let is_steady = |signs| (20..28).all(|n| fits(n, signs).is_some() && fits(n, signs) == fits(n + 1, signs));
    [(1, 1), (1, -1), (-1, 1)].into_iter().find(|&signs| is_steady(signs))?;
    let found =
        relation(&Column::shifted(own, 0), &[&Column::shifted(first, 0), &Column::shifted(second, 0)], own.offset)?;
    let topic = Topic::Identity(vec![first.name.clone(), second.name.clone()]);
    Some(Idea::new(topic, 9.0 - found.clutter - strangeness(first) - strangeness(second), found.claim))
}

/// One sequence along the other is a constant, or linear in the inner one.
fn composition(own: &View, other: &View) -> Option<Idea> {
    let pairs = [(own, other), (other, own)].into_iter().filter(|(_, inner)| inner.increases());
    let found = pairs.filter_map(|(outer, inner)| {
        let found = relation(
            &Column::composed(outer, inner, 0),
            &[&Column::shifted(inner, 0), &Column::index()],
            inner.offset,
        )?;
        Some(Idea::new(Topic::Composition(other.name.clone()), 5.5 - found.clutter - strangeness(other), found.claim))
    });
    found.max_by(|one, other| one.score.total_cmp(&other.score))
}

/// A bound by the other sequence that the later terms still reach.
fn inequality(own: &View, other: &View) -> Option<Idea> {
    let from = own.offset.max(other.offset);
    let gaps: Vec<i64> = (from..own.end().min(other.end())).filter_map(|n| Some(own.get(n)? - other.get(n)?)).collect();
    if gaps.len() < 1000 || own.few_values().is_some() || other.few_values().is_some() {
        return None;
    }
    let topic = Topic::Inequality(other.name.clone());
    if let Some(counts) = View::plain("", from, gaps.clone()).few_values() {
        let score = 8.0 - 0.3 * counts.len() as f64 - strangeness(other);
        let values = set_text(counts.into_keys());
        return Some(Idea::new(
            topic,
            score,
            format!("values({} - {}) = {values} for n >= {from}", own.at(0), other.at(0)),
        ));
    }
    let (early, late) = gaps.split_at(gaps.len() / 8);
    let bounds = [(1, "<="), (-1, ">=")].into_iter().filter_map(|(sign, symbol)| {
        let most = late.iter().map(|gap| sign * gap).max()?;
        let start = holds_from(0..early.len() as i64, |at| sign * early[at as usize] <= most)?;
        let touches = gaps.iter().filter(|&gap| sign * gap == most).count();
        (early[MAX_EXCEPTIONS..].contains(&(sign * most))).then_some(())?;
        let claim =
            format!("{} {symbol} {} for n >= {}", own.at(0), line([(1, &*other.at(0))], sign * most), from + start);
        // The more often it is reached, the less a bound is a mere difference in size.
        let closeness = (touches as f64 / gaps.len() as f64).log10().max(-3.0) / 2.0;
        let score = 8.0 + closeness - most.abs().min(3) as f64 - 0.3 * start as f64 - strangeness(other);
        Some(Idea::new(topic.clone(), score, claim))
    });
    bounds.max_by(|one, other| one.score.total_cmp(&other.score))
}

/// A level set of ours that is the other sequence's set of terms, or one of its level sets.
fn shared_levels(material: &Material, other: &View) -> Option<Idea> {
    let theirs = other.through(Lens::Member).unwrap_or_else(|| other.clone());
    let mut best: Option<Idea> = None;
    for (own, values) in &material.levels {
        let their_values = match theirs.lens {
            Lens::Member => vec![1, 0],
            // Two plain sequences with a level set in common are better compared as wholes.
            _ if own.lens != Lens::Member => continue,
            _ => theirs.few_values().map_or_else(|| theirs.notable_values(), |counts| counts.into_keys().collect()),
        };
        let cases = values
            .iter()
            .flat_map(|&value| their_values.iter().flat_map(move |&it| SHIFTS.map(|shift| (value, it, shift))));
        for (value, their_value, shift) in cases {
            let range = own.offset.max(theirs.offset - shift)..own.end().min(theirs.end() - shift);
            let agrees = |n: i64| (own.get(n) == Some(value)) == (theirs.get(n + shift) == Some(their_value));
            // The sets may be thin, and then they differ soonest at the start.
            let early = range.start + MAX_EXCEPTIONS as i64..range.end.min(range.start + 256);
            let from = early.clone().all(agrees).then(|| holds_from(range.clone(), agrees)).flatten();
            let seen = || range.clone().filter(|&n| own.get(n) == Some(value)).count();
            let Some(from) =
                from.filter(|_| (2 * MAX_EXCEPTIONS..(range.end - range.start) as usize / 16 * 15).contains(&seen()))
            else {
                continue;
            };
            let claim = format!("{} iff {} for n >= {from}", own.is(0, value), theirs.is(shift, their_value));
            let score = 9.8 - own.cost() - 0.2 * (shift.abs() + from - range.start) as f64 - strangeness(other);
            if best.as_ref().is_none_or(|best| best.score < score) {
                best = Some(Idea::new(Topic::LevelIn(own.lens, value, other.name.clone()), score, claim));
            }
        }
    }
    best
}

/// `a(a(n))` in terms of `a(n)` and `n`; and in base `b`, each `a(b*n + r)` in terms of `a(n)` and `a(n+1)`.
fn with_itself(material: &Material) -> Vec<Idea> {
    let own = &material.plain;
    let (this, next, index) = (Column::shifted(own, 0), Column::shifted(own, 1), Column::index());
    let mut ideas = Vec::new();
    if own.terms.iter().max() > Some(&(own.end() / 8)) {
        let nested = [0, 1, -1]
            .into_iter()
            .find_map(|shift| relation(&Column::composed(own, own, shift), &[&this, &index], own.offset));
        ideas
            .extend(nested.map(|found| Idea::new(Topic::SelfSimilar("composition"), 8.0 - found.clutter, found.claim)));
    }
    for base in material.base.iter().copied().filter(|&base| base <= 4) {
        for remainder in 0..base {
            let text = own.at_index(&line([(base, "n")], remainder), "");
            let left = Column { text, value: Box::new(move |n| own.get(base * n + remainder)) };
            let found = relation(&left, &[&this, &next, &index], own.offset);
            let topic = Topic::SelfSimilar(["0", "1", "2", "3"][remainder as usize]);
            ideas.extend(found.map(|found| Idea::new(topic, 8.0 - found.clutter, found.claim)));
        }
    }
    ideas
}

/// Whether the definition of `name` has a rule for the very terms that the claim is about.
pub fn is_rule(claim: &str, definitions: &Definitions, name: &str, known_as: &str) -> bool {
    let Some(Form::Rules(rules)) = definitions.get(name).map(|definition| &definition.form) else { return false };
    rules.rules.iter().any(|rule| {
        let index = line([(rule.step, "n")], rule.shift.rem_euclid(rule.step));
        rule.step > 1 && claim.starts_with(&format!("{known_as}({index})"))
    })
}
