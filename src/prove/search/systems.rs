//! Which numeration systems to try, best first. Floating point is harmless here: a wrong choice only fails.

use std::sync::LazyLock;

use itertools::Itertools;

use super::{Workshop, with_share};
use crate::notation::{ExprKind, Form, Function, Morphism, Node, Quadratic};
use crate::numeration::{Order, System};
use crate::prove::verify::Slope;

const MAX_DEGREE: usize = 6;
const MAX_PREPERIOD: usize = 3;
const MAX_BASE: f64 = 64.0;
/// The largest coefficient of a quadratic equation that a sequence's slope is tested against.
const MAX_SLOPE_COEFFICIENT: i64 = 12;
const SLOPE_TERMS: usize = 1 << 12;
const SLOPE_ERROR: f64 = 2e-5;

/// Tried when a definition gives no hint, each as its recurrence. The quadratic units stand for their fields.
const USUAL: [&[i64]; 20] = [
    &[2],
    &[1, 1],
    &[3],
    &[2, 1],
    &[1, 1, 1],
    &[1, 0, 1],
    &[2, 2],
    &[4, -1],
    &[3, 1],
    &[5],
    &[1, 0, 0, 1],
    &[1, 1, 1, 1],
    &[0, 1, 1],
    &[2, -1, 1],
    &[3, 2],
    &[3, 3],
    &[2, 0, 1],
    &[6],
    &[7],
    &[10],
];

static USUAL_SYSTEMS: LazyLock<Vec<(f64, System)>> = LazyLock::new(|| {
    let with_system = |recurrence: &&[i64]| Some(dominant_root(recurrence)).zip(of_recurrence(recurrence));
    USUAL.iter().filter_map(with_system).collect()
});

/// The systems for some sequences and a statement about them.
pub fn choose(shop: &Workshop, names: &[String], statement: &[Node]) -> Vec<System> {
    let theory = shop.theory;
    let (mut fixed, mut likely, mut nodes) = (Vec::new(), Vec::new(), statement.to_vec());
    let mut without_hint = Vec::new();
    for name in theory.closure(names) {
        fixed.extend(theory.built(&name).map(|sequence| sequence.system().in_order(Order::Msd)));
        match theory.form(&name) {
            // With any other rate of growth, only a word that ends in repeats has an automaton.
            Some(Form::FixedPoint { morphism, .. }) => fixed.extend(of_root(growth(morphism))),
            Some(Form::Rules(rules)) => {
                for rule in &rules.rules {
                    likely.extend(of_root(rule.step as f64));
                    nodes.push(Node::Expr(&rule.body));
                    nodes.extend(rule.guard.iter().map(Node::Condition));
                }
                without_hint.extend((!theory.is_formula(&name)).then_some(name));
            }
            Some(Form::Set { condition, .. }) => nodes.push(Node::Condition(condition)),
            Some(Form::Alias(_) | Form::Image { .. } | Form::Positions { .. } | Form::PartialSums { .. }) | None => {}
            Some(_) => without_hint.push(name),
        }
    }
    let mut systems = fixed;
    if systems.is_empty() {
        systems.extend(nodes.iter().flat_map(|node| node.descendants()).filter_map(radicand).filter_map(of_field));
        systems.extend(likely);
        // Formulas alone suit any system that has their floors.
        let usual = if without_hint.is_empty() { usize::from(systems.is_empty()) } else { USUAL.len() };
        systems.extend(USUAL_SYSTEMS.iter().take(usual).map(|(_, system)| system.clone()));
        systems.extend(without_hint.iter().flat_map(|name| of_slope(shop, name)));
    }
    systems.into_iter().filter(|system| !system.is_signed()).unique().collect()
}

fn radicand(node: Node) -> Option<u64> {
    let Node::Expr(expr) = node else { return None };
    let number = match &expr.kind {
        ExprKind::Constant(_, value) => value.clone(),
        ExprKind::Call(Function::Sqrt, _) => expr.constant()?,
        _ => return None,
    };
    Some(number.radicand()).filter(|&radicand| radicand > 1)
}

pub fn of_field(radicand: u64) -> Option<System> {
    System::ostrowski(Order::Msd, &[], &Slope::of_field(radicand).ok()?.period).ok()
}

/// The systems that suit a sequence that stays close to a line whose slope seems to be quadratic.
fn of_slope(shop: &Workshop, name: &str) -> Vec<System> {
    let terms = with_share(0.05, || shop.terms(name, SLOPE_TERMS)).unwrap_or_default();
    // The means of the two halves smooth out a bounded deviation.
    let half = terms.len() / 2;
    let rise: f64 = terms.iter().zip(&terms[half..]).take(half).map(|(&early, &late)| late as f64 - early as f64).sum();
    let (slope, error) = (rise / (half * half).max(1) as f64, SLOPE_ERROR);
    let limit = MAX_SLOPE_COEFFICIENT;
    let mut equations = Vec::new();
    for (a, b) in (1..=limit).flat_map(|a| (-3 * limit..=3 * limit).map(move |b| (a, b))) {
        let value = (a as f64 * slope + b as f64) * slope;
        if (value - value.round()).abs() <= error * (2.0 * a as f64 * slope + b as f64).abs() {
            equations.push((a + b.abs() + value.abs().round() as i64, b * b + 4 * a * value.round() as i64));
        }
    }
    let field = equations.into_iter().min().map(|(_, discriminant)| square_free(discriminant)).filter(|&d| d > 1);
    let Some(field) = field else { return Vec::new() };
    let in_field = |&(p, q): &(i64, i64)| q.abs() > 1 && square_free(p * p + 4 * q) == field;
    let non_units = (2..=8).flat_map(|p| (2 - p..=p).map(move |q| (p, q))).filter(in_field);
    of_field(field).into_iter().chain(non_units.take(2).filter_map(|(p, q)| of_recurrence(&[p, q]))).collect()
}

/// The rate at which the images of the first letter grow.
fn growth(morphism: &Morphism) -> f64 {
    let place = |letter: &i64| morphism.rules.iter().position(|(from, _)| from == letter);
    let mut images = vec![Vec::new(); morphism.rules.len()];
    for (places, (_, image)) in images.iter_mut().zip(&morphism.rules) {
        places.extend(image.iter().filter_map(place));
    }
    let mut counts: Vec<f64> = (0..images.len()).map(|letter| f64::from(letter == 0)).collect();
    let mut rate = 1.0;
    let letters: usize = images.iter().map(Vec::len).sum();
    for _ in 0..((1 << 22) / (letters + 1)).min(2000) {
        // Keeping each letter beside its image adds 1 to the rate, and stops the counts from oscillating.
        let mut next = counts.clone();
        for (image, count) in images.iter().zip(&counts) {
            image.iter().for_each(|&letter| next[letter] += count);
        }
        rate = next.iter().sum();
        counts = next.iter().map(|count| count / rate).collect();
    }
    rate - 1.0
}

/// A system whose place values grow as a root of this number, if it is an integer or a Pisot number.
fn of_root(root: f64) -> Option<System> {
    if !(1.1..1e9).contains(&root) {
        return None;
    }
    let is_power_of = |base: f64| {
        let exponent = root.ln() / base.ln();
        (exponent - exponent.round()).abs() < 1e-9
    };
    if let Some((_, system)) = USUAL_SYSTEMS.iter().find(|(base, _)| is_power_of(*base)) {
        return Some(system.clone());
    }
    let recurrence = (1..=MAX_DEGREE).find_map(|degree| pisot_recurrence(root, degree, &mut Vec::new(), 1.0));
    // A repeated eigenvalue makes the rate converge slowly.
    let nearly_whole = || ((root - root.round()).abs() < 0.01).then(|| vec![root.round() as i64]);
    of_recurrence(&recurrence.or_else(nearly_whole)?)
}

/// Horner's partial values are the coefficients of a polynomial with small roots, so binomials bound them.
fn pisot_recurrence(root: f64, degree: usize, so_far: &mut Vec<i64>, partial: f64) -> Option<Vec<i64>> {
    if so_far.len() == degree {
        return Some(so_far.clone());
    }
    let binomial = (0..=so_far.len()).map(|i| (degree - 1 - i) as f64 / (i + 1) as f64).product::<f64>();
    let (centre, reach) = (partial * root, binomial + 1e-9 * root);
    ((centre - reach).ceil() as i64..=(centre + reach).floor() as i64).find_map(|coefficient| {
        so_far.push(coefficient);
        let found = pisot_recurrence(root, degree, so_far, centre - coefficient as f64);
        so_far.pop();
        found
    })
}

fn of_recurrence(recurrence: &[i64]) -> Option<System> {
    if let [trace, norm @ (1 | -1)] = *recurrence {
        return of_field(square_free(trace * trace + 4 * norm));
    }
    let root = Some(dominant_root(recurrence)).filter(|&root| root <= MAX_BASE + 0.5)?;
    // Bertrand's place values, from the expansion of 1 in the root, give the smallest automata.
    let (mut rest, mut digits, mut places) = (1.0, Vec::new(), vec![1]);
    for _ in 0..recurrence.len() + MAX_PREPERIOD {
        if places.len() >= recurrence.len()
            && let Ok(system) = System::greedy(Order::Msd, recurrence, &places)
        {
            return Some(system);
        }
        let digit = (rest * root + 1e-9).floor();
        rest = (rest * root - digit).max(0.0);
        digits.push(digit as i64);
        places.push(digits.iter().zip(places.iter().rev()).map(|(digit, place)| digit * place).sum::<i64>() + 1);
    }
    None
}

fn dominant_root(recurrence: &[i64]) -> f64 {
    let (mut low, mut high) = (1.0, 1.0 + recurrence.iter().map(|&c| c.abs() as f64).sum::<f64>());
    for _ in 0..100 {
        let middle = f64::midpoint(low, high);
        if recurrence.iter().fold(1.0, |sum, &c| sum * middle - c as f64) < 0.0 { low = middle } else { high = middle }
    }
    high
}

fn square_free(number: i64) -> u64 {
    let root = Quadratic::sqrt(&number.into());
    root.map_or(1, |root| root.radicand())
}
