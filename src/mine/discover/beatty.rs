//! Sequences that stay near a line: floor formulas, generalized Beatty forms, and the best linear bounds.
//!
//! The forms `p*floor(n*theta) + q*n + r` are those of Allouche and Dekking, "Generalized Beatty sequences and
//! complementary triples" (2019).

use super::Material;
use super::idea::{Idea, Topic};
use super::numbers::{self, factor_text, generator, in_basis, simplest_between};
use super::view::{Lens, MAX_EXCEPTIONS, View, holds_from, line};
use crate::notation::Quadratic;

const MIN_TERMS: usize = 200;
/// The most that terms may stray from a line, to either side, for the line to count.
const MAX_WIDTH: f64 = 40.0;

/// A formula that fits from an index on.
pub struct Fit {
    pub text: String,
    pub from: i64,
}

/// The slope of a line near which the terms stay.
pub fn slope(view: &View, radicands: &[u64]) -> Option<Quadratic> {
    if view.terms.len() < MIN_TERMS {
        return None;
    }
    // Means over the two halves cancel most of the wobble.
    let half = view.terms.len() / 2;
    let mean = |terms: &[i64]| terms.iter().map(|&term| term as f64).sum::<f64>() / terms.len() as f64;
    let estimate = (mean(&view.terms[half..2 * half]) - mean(&view.terms[..half])) / half as f64;
    let (low, high) = strip(view, estimate);
    let tolerances = [0.002, 0.05, 0.5].map(|share| share * (high - low + 1e-6) / half as f64);
    let mut slopes =
        tolerances.iter().filter_map(|error| simplest_between(estimate - error, estimate + error, radicands));
    slopes.find(|slope| {
        let (least, most) = strip(view, slope.to_f64());
        high - low < MAX_WIDTH && most - least < high - low + 0.05
    })
}

/// The least and the greatest `term - slope*n`, past the first few terms.
fn strip(view: &View, slope: f64) -> (f64, f64) {
    range_of(view.points().skip(MAX_EXCEPTIONS).map(|(n, term)| term as f64 - slope * n as f64))
}

fn range_of(values: impl Iterator<Item = f64>) -> (f64, f64) {
    values.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), value| (low.min(value), high.max(value)))
}

/// The terms by one floor, in the given variable.
pub fn floor_formula(view: &View, radicands: &[u64], variable: &str) -> Option<Fit> {
    let slope = slope(view, radicands)?;
    generalized_beatty(view, &slope, variable).or_else(|| single_floor(view, &slope, variable))
}

fn generalized_beatty(view: &View, slope: &Quadratic, variable: &str) -> Option<Fit> {
    let (factor, linear) = in_basis(slope).filter(|_| slope.radicand() > 1)?;
    let theta = generator(slope.radicand());
    let fits = [0, -1, 1, -2, 2, -3, 3].into_iter().filter_map(|shift: i64| {
        let rest = |n: i64| {
            view.get(n).map(|term| term - factor * ((n + shift) as f64 * theta.to_f64()).floor() as i64 - linear * n)
        };
        let constant = rest(view.end() - 1)?;
        let from = holds_from(view.offset..view.end(), |n| rest(n) == Some(constant))?;
        let index = if shift == 0 { variable.to_owned() } else { format!("({})", line([(1, variable)], shift)) };
        let floor = format!("floor({index}*{})", numbers::text(&theta));
        Some(Fit { text: line([(factor, &*floor), (linear, variable)], constant), from })
    });
    fits.min_by_key(|fit| fit.from)
}

fn single_floor(view: &View, slope: &Quadratic, variable: &str) -> Option<Fit> {
    let (low, high) = strip(view, slope.to_f64());
    let top = if slope.radicand() == 1 { high + 1e-9 } else { low + 1.0 };
    let intercept = simplest_between(high - 1e-9, top, &[slope.radicand()]).filter(|_| high - low < 1.0)?;
    let value = |n: i64| (slope.to_f64() * n as f64 + intercept.to_f64() + 1e-9).floor() as i64;
    let from = holds_from(view.offset..view.end(), |n| view.get(n) == Some(value(n)))?;
    let shift = intercept.checked_div(slope).and_then(|shift| i64::try_from(shift.to_integer()?).ok());
    let inside = match shift {
        Some(shift) if shift != 0 && slope.radicand() > 1 => {
            format!("({})*{}", line([(1, variable)], shift), factor_text(slope))
        }
        _ => affine_text(slope, variable, &intercept),
    };
    let is_whole = slope.to_integer().is_some() && intercept.to_integer().is_some();
    Some(Fit { text: if is_whole { inside } else { format!("floor({inside})") }, from })
}

fn affine_text(slope: &Quadratic, variable: &str, intercept: &Quadratic) -> String {
    let product = match slope.to_integer().and_then(|slope| i64::try_from(slope).ok()) {
        Some(slope) => line([(slope, variable)], 0),
        None => format!("{variable}*{}", factor_text(slope)).replace("*1/", "/"),
    };
    match intercept.sign() {
        _ if slope.is_zero() => numbers::text(intercept),
        std::cmp::Ordering::Equal => product,
        std::cmp::Ordering::Greater => format!("{product} + {}", factor_text(intercept)),
        std::cmp::Ordering::Less => format!("{product} - {}", factor_text(&-intercept)),
    }
}

pub fn ideas(material: &Material, ideas: &mut Vec<Idea>) {
    for view in material.views(&[Lens::Plain, Lens::Sums]).filter(|view| view.few_values().is_none()) {
        if let Some(Fit { text, from }) = floor_formula(view, &material.radicands, "n") {
            let claim = format!("{} = {text} for n >= {from}", view.at(0));
            ideas.push(Idea::new(Topic::Formula(view.lens), 10.0 - 2.0 * view.cost(), claim));
        }
        match slope(view, &material.radicands) {
            Some(slope) => ideas.push(narrow_strip(view, &slope)),
            None => ideas.extend(wedge(view, &material.radicands)),
        }
    }
}

/// `low < term - slope*n < high`, with the bounds that the data approach, and failing that with rounder ones.
fn narrow_strip(view: &View, slope: &Quadratic) -> Idea {
    let from = view.offset.max(1);
    let distances = view.points().filter(|&(n, _)| n >= from).map(|(n, term)| term as f64 - slope.to_f64() * n as f64);
    let (low, high) = range_of(distances);
    let distance = format!("{} - {}", view.at(0), affine_text(slope, "n", &0.into()));
    let field = [slope.radicand()];
    let sharp = |edge: f64| {
        let slack = 8.0 * (high - low) / view.terms.len() as f64;
        simplest_between(edge - 1e-9, edge + 1e-9, &field)
            .map(|attained| (attained, "<="))
            .or_else(|| simplest_between(edge, edge + slack, &field).map(|approached| (approached, "<")))
    };
    let round = |edge: f64, scale: i64| {
        let above = ((edge + 1e-3) * scale as f64).ceil() as i64;
        (Quadratic::new(above.into(), 0.into(), scale.into(), 1), "<")
    };
    let claim = |(below, left): (Quadratic, &str), (above, right): (Quadratic, &str)| {
        format!("{} {left} {distance} {right} {} for n >= {from}", numbers::text(&-&below), numbers::text(&above))
    };
    let best = claim(sharp(-low).unwrap_or(round(-low, 2)), sharp(high).unwrap_or(round(high, 2)));
    let mut claims = vec![best, claim(round(-low, 1), round(high, 1))];
    claims.dedup();
    Idea { claims, ..Idea::new(Topic::Bounds(view.lens), 8.0 - 2.0 * view.cost(), String::new()) }
}

/// Two lines of different slopes that the terms touch again and again.
fn wedge(view: &View, radicands: &[u64]) -> Option<Idea> {
    let from = view.offset.max(1);
    let touching = |sign: f64| {
        let points = view.points().filter(|&(n, _)| n >= from).map(|(n, term)| (n as f64, sign * term as f64));
        let ratio = range_of(points.clone().skip(view.terms.len() / 8).map(|(n, term)| term / n)).1;
        let error = 24.0 / view.terms.len() as f64;
        let slope = simplest_between(ratio - error, ratio + error, radicands).filter(|slope| !slope.is_zero())?;
        let excess = |count| range_of(points.clone().take(count).map(|(n, term)| term - slope.to_f64() * n)).1;
        let most = excess(view.terms.len());
        let intercept = simplest_between(most - 1e-9, most + 1e-9, &[slope.radicand()]);
        let intercept = intercept.unwrap_or(Quadratic::from((most + 1e-3).ceil() as i64));
        let settled = most < excess(view.terms.len() / 16) + 0.01;
        let (slope, intercept) = if sign < 0.0 { (-&slope, -&intercept) } else { (slope, intercept) };
        settled.then(|| affine_text(&slope, "n", &intercept))
    };
    let sides = [touching(-1.0), Some(view.at(0)), touching(1.0)];
    let sides: Vec<String> = sides.into_iter().flatten().collect();
    let score = 3.0 + 1.5 * sides.len() as f64 - 2.0 * view.cost();
    let claim = format!("{} for n >= {from}", sides.join(" <= "));
    (sides.len() > 1 && view.terms.len() >= MIN_TERMS).then(|| Idea::new(Topic::Bounds(view.lens), score, claim))
}
