//! The greedy system of a Pisot recurrence: a word is valid if its last `r` digits are always worth less than `U(r)`.
//!
//! Floating point finds the expansion of 1 in the dominant root (Parry). What the carries rely on, the identities
//! `x·form[j] = digit[j] + form[j+1]` with natural digits, holds exactly whichever digits were found.

use std::cell::{Cell, RefCell};

use dashu::integer::IBig;

use super::Comparison;
use super::carry::{ALL_LANES, Carries, Problem};
use super::places::Places;
use crate::automata::{Acceptor, Digits};
use crate::support::limits::LimitReached;

const MAX_DEGREE: usize = 12;
const MAX_NUMBER: i64 = 10_000;
const MAX_EXPANSION: usize = 200;
/// The ratio of neighbouring place values has long settled after so many.
const SETTLED_PLACES: usize = 300;

/// The place values and the number of digits, for `U(n) = recurrence[0]·U(n-1) + recurrence[1]·U(n-2) + …`.
pub(super) fn places(recurrence: &[i64], initial: &[i64]) -> Result<(Places, u32), String> {
    let degree = initial.len();
    if recurrence.is_empty() || recurrence.len() > degree || degree > MAX_DEGREE {
        return Err(format!("give 1 to {MAX_DEGREE} coefficients, and at least as many first place values"));
    }
    if recurrence.iter().chain(initial).any(|number| !(-MAX_NUMBER..=MAX_NUMBER).contains(number)) {
        return Err(format!("coefficients and first place values may not exceed {MAX_NUMBER}"));
    }
    // Further first values are a preperiod, which is the same as further coefficients that are zero.
    let rule: Vec<i64> = (0..degree).rev().map(|j| recurrence.get(j).copied().unwrap_or(0)).collect();
    let cone = pisot_root(&rule)
        .and_then(|root| parry_forms(&rule, root))
        .ok_or("the recurrence must have one root above 1 and all others inside the unit circle, or no adder exists")?;
    let initial = initial.iter().map(|&value| value.into()).collect();
    let places = Places { initial, rules: vec![rule], preperiod: 0, cone, cone_step: 1 };
    let values: Vec<IBig> = places.values().take(SETTLED_PLACES).collect();
    if values[0] != IBig::ONE || !values.is_sorted_by(|lower, higher| lower < higher) {
        return Err("the place values must start at 1 and increase".into());
    }
    let largest = values.windows(2).map(|pair| (&pair[1] - 1) / &pair[0]).max().unwrap_or_default();
    Ok((places, u32::try_from(largest + 1).map_err(|_| "there would be too many digits")?))
}

/// The dominant root of `x^d = Σ rule[j]·x^j`, if it seems to be a Pisot number with no other large root.
fn pisot_root(rule: &[i64]) -> Option<f64> {
    // Horner's partial values are the coefficients of the quotient by x - root.
    let horner = |x: f64| {
        let mut partial = vec![1.0];
        for &coefficient in rule.iter().rev() {
            partial.push(partial[partial.len() - 1] * x - coefficient as f64);
        }
        partial
    };
    let (mut low, mut high) = (1.0, 1.0 + rule.iter().map(|coefficient| coefficient.abs() as f64).sum::<f64>());
    if horner(low)[rule.len()] >= 0.0 {
        return None;
    }
    for _ in 0..80 {
        let middle = f64::midpoint(low, high);
        if horner(middle)[rule.len()] < 0.0 { low = middle } else { high = middle }
    }
    // The Schur-Cohn test.
    let mut quotient = horner(high)[..rule.len()].to_vec();
    while let [first, .., last] = quotient[..] {
        let reflection = last / first;
        if reflection.abs() > 1.0 - 1e-6 {
            return None;
        }
        quotient = quotient.iter().zip(quotient[1..].iter().rev()).map(|(a, b)| a - reflection * b).collect();
    }
    Some(high)
}

/// The orbit of 1 under `y ↦ root·y - ⌊root·y⌋`, as polynomials in the root.
fn parry_forms(rule: &[i64], root: f64) -> Option<Vec<Vec<i64>>> {
    let mut form = vec![0i64; rule.len()];
    form[0] = 1;
    let mut forms = Vec::new();
    while form.iter().any(|&entry| entry != 0) && !forms.contains(&form) {
        if forms.len() == MAX_EXPANSION || form.iter().any(|entry| entry.abs() > 1 << 30) {
            return None;
        }
        forms.push(form.clone());
        let top = form.pop()?;
        form.insert(0, 0);
        form.iter_mut().zip(rule).for_each(|(entry, coefficient)| *entry += top * coefficient);
        let digit = (form.iter().rev().fold(0.0, |sum, &entry| sum * root + entry as f64) + 1e-9).floor() as i64;
        if digit < i64::from(forms.len() == 1) {
            return None;
        }
        form[0] = form[0].checked_sub(digit)?;
    }
    Some(forms)
}

/// The valid words, most significant digit first.
///
/// At every position a test of `suffix - U(r) ≤ -1` begins. A test assumes that the suffix is valid after its
/// first digit, and the shortest suffix that is too large is such a one.
pub(super) fn validity(places: &Places, digits: &Digits) -> Result<Acceptor, LimitReached> {
    let multiple = |factor: i32| (0..places.degree()).map(|j| IBig::from(if j == 0 { factor } else { 0 })).collect();
    let problem = Problem {
        places,
        additions: digits.as_slice().iter().map(|&digit| [multiple(digit), multiple(digit)]).collect(),
        low: (multiple(0), IBig::ZERO),
        high: (multiple(1), IBig::NEG_ONE),
        comparison: Comparison::AtMost,
        constant: &IBig::NEG_ONE,
    };
    // Big integers never overflow.
    let mut carries = Carries::<IBig>::new(&problem).map_err(|_| LimitReached::Memory)?;
    let fresh = carries.start(-1).map_err(|_| LimitReached::Memory)?;
    let (carries, status) = (RefCell::new(carries), Cell::new(Ok(())));
    let step = |tests: &Vec<u32>, letter: &[i32]| {
        let advance = |&test: &u32| {
            let next = carries.borrow_mut().step(test, letter[0] as usize, ALL_LANES);
            next.inspect_err(|_| status.set(Err(LimitReached::Memory))).ok()?
        };
        let mut tests: Vec<u32> = tests.iter().map(advance).chain([Some(fresh)]).collect::<Option<_>>()?;
        tests.sort_unstable();
        tests.dedup();
        Some(tests)
    };
    let passes = |tests: &Vec<u32>| tests.iter().all(|&test| carries.borrow().accepts(test));
    let acceptor = Acceptor::explore(vec![digits.clone()], vec![fresh], step, passes)?;
    status.get()?;
    acceptor.minimized()
}
