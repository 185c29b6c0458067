//! Seeded random formulas, recurrences, morphisms and claims.

use fastrand::Rng;

use super::{Options, Status, established, in_system, settled};
use crate::notation::{Definitions, Evaluator, NoOutside, Quadratic};

const FIELDS: [(&str, &str); 3] = [("phi", "fib"), ("sqrt(2)", "pell"), ("3/2", "2")];

fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

/// An integer expression in `n`.
fn expression(rng: &mut Rng, depth: u32, number: &str) -> String {
    if depth == 0 {
        return pick(rng, &["n", "n", "(n - 3)", "(5 - n)", "(n + 1)", "2"]).to_owned();
    }
    let (x, y) = (expression(rng, depth - 1, number), expression(rng, rng.clone().u32(..depth), number));
    let (sign, small) = (pick(rng, &["+", "-"]), rng.u32(2..4));
    match rng.u32(..12) {
        0 => format!("({x} {sign} {y})"),
        1 => format!("{}({x}/{small} {sign} {y})", pick(rng, &["floor", "ceil", "round"])),
        2 | 3 => format!("{}({x}*({number}) {sign} 1/{small})", pick(rng, &["floor", "ceil", "round"])),
        4 => format!("floor({y} {sign} {x}/({number}))"),
        5 => format!("({x} mod {})", pick(rng, &["2", "3", "(-3)"])),
        6 => format!("{}({x} - {y})", pick(rng, &["abs", "sign"])),
        7 => format!("{}({x}, {y})", pick(rng, &["min", "max"])),
        8 => format!("(if {} then {x} else {y})", condition(rng, depth - 1, number)),
        9 => format!("((-1)^({x})*{y})"),
        10 => format!("floor({y}/(1 + ({x} mod 2)))"),
        _ => format!("(least k{depth} >= -2 such that k{depth}*({number}) > {x})"),
    }
}

fn condition(rng: &mut Rng, depth: u32, number: &str) -> String {
    let (x, y) = (expression(rng, depth, number), expression(rng, 0, number));
    let comparison = pick(rng, &["=", "!=", "<", "<=", ">", ">="]);
    match rng.u32(..if depth == 0 { 2 } else { 5 }) {
        0 => format!("{x} {comparison} {y} + {}", rng.u32(..9)),
        1 => format!("{x}*({number}) {comparison} 2*{y} - {}", rng.u32(..9)),
        2 => {
            let connective = pick(rng, &["and", "or", "implies", "iff"]);
            format!("(not ({x} {comparison} {y}) {connective} {})", condition(rng, depth - 1, number))
        }
        3 => format!("(exists n - 4 <= j{depth} <= n: floor(j{depth}*({number})) {comparison} {x})"),
        _ => format!("(for all -2 <= j{depth} < n mod 3: j{depth} + {y} {comparison} {x})"),
    }
}

#[test]
fn random_formulas_are_translated_exactly() {
    let (mut rng, shared) = (Rng::with_seed(5), Options::default());
    for round in 0..120 {
        let (number, system) = FIELDS[round % FIELDS.len()];
        let body = match round % 4 {
            0 => format!("if {} then 1 else 0", condition(&mut rng, 1, number)),
            _ => expression(&mut rng, 2, number),
        };
        let text = format!("a(n) = {body} for n >= {}", rng.u32(..3));
        let verdict = established(&text, &in_system(system, &shared)).unwrap().verdict;
        assert_eq!(verdict.status, Status::Proved, "{text}: {verdict}");
    }
}

/// A definition, a system that may suit it, and numbers that its slope may be a small multiple of.
fn definition(rng: &mut Rng) -> (String, &'static str, &'static str) {
    match rng.u32(..4) {
        0 => {
            let (first, second, added) = (rng.u32(..2), rng.u32(..2), rng.u32(..2));
            (format!("a(0) = {first}; a(1) = {second}; a(2) = 1; a(n) = n - {added} - a(a(n-1))"), "fib", "phi")
        }
        1 => {
            let (even, odd) = (rng.i32(-1..2), rng.i32(-1..2));
            (format!("a(0) = 1; a(1) = 2; a(2*n) = 2*a(n) + {even}; a(2*n+1) = a(n) + a(n+1) + {odd}"), "2", "1")
        }
        2 => {
            let (p, q, r) = (rng.u32(1..3), rng.u32(..3), rng.u32(1..3));
            (format!("a(n) = floor((n*({p}*sqrt(2) + {q}) + {})/{r})", rng.i32(-2..3)), "pell", "sqrt(2)")
        }
        _ => {
            let (rules, system, number) =
                [("0->01, 1->0", "fib", "phi"), ("0->010, 1->10", "fib", "phi"), ("0->01, 1->10", "2", "1")]
                    [rng.usize(..3)];
            let mut block =
                |end: &str| (0..rng.u32(..2)).map(|_| pick(rng, &["0", "1"])).chain([end]).collect::<String>();
            let image = format!("0->{}, 1->{}", block("1"), block("0"));
            let text = format!("w = fixed_point({rules}, offset=1); g = image(w, {image}); a = positions(g, 1)");
            (text, system, number)
        }
    }
}

/// The simplest `(p + q*number)/r` that is close to the slope of the terms.
fn slope(terms: &[i64], number: &str) -> Option<String> {
    let value = crate::notation::Expr::parse(number, &Definitions::default())
        .ok()?
        .constant()
        .as_ref()
        .map(Quadratic::to_f64)?;
    let measured = *terms.last()? as f64 / terms.len() as f64;
    let mut fractions = (1..=5).flat_map(|r| (-8..=8).map(move |q| (q, r)));
    fractions.find_map(|(q, r)| {
        let p = measured * f64::from(r) - f64::from(q) * value;
        ((p - p.round()).abs() < 0.003).then(|| format!("({} + {q}*({number}))/{r}", p.round()))
    })
}

#[test]
fn random_definitions_and_claims_agree_with_evaluation() {
    let (mut rng, shared) = (Rng::with_seed(11), Options::default());
    let (mut proved, mut refuted, mut refuted_by_logic) = (0, 0, 0);
    for _ in 0..24 {
        let (lets, system, number) = definition(&mut rng);
        let options = in_system(system, &shared);
        // A random recurrence may call a term that does not exist.
        let Ok(found) = established(&lets, &options) else { continue };
        if found.verdict.status != Status::Proved || found.sequence.is_none_or(|it| it.class() == "regular") {
            continue;
        }
        let definitions = Definitions::parse(&lets).unwrap();
        let terms = Evaluator::new(&definitions, &NoOutside).small_terms("a", 8000).unwrap();
        let (far, bound) = (rng.u32(300..1200), rng.u32(1..4));
        let mut claims = vec![
            format!("a(n+1) - a(n) <= {bound} for n >= 1"),
            format!("a(n) mod 3 != {} or n < {far} for n >= 1", bound - 1),
            format!("abs(a(2*n) - 2*a(n)) <= {bound} for n >= 1"),
        ];
        claims.extend(slope(&terms, number).map(|slope| format!("-{bound} < n*{slope} - a(n) < {bound} for n >= 1")));
        for claim in claims {
            let verdict = settled(&claim, &lets, &options).unwrap();
            assert!(matches!(verdict.status, Status::Proved | Status::Refuted), "{claim} with {lets}: {verdict}");
            proved += usize::from(verdict.status == Status::Proved);
            refuted += usize::from(verdict.status == Status::Refuted);
            refuted_by_logic += usize::from(verdict.status == Status::Refuted && !verdict.certificate.is_empty());
        }
    }
    assert!(proved >= 15 && refuted >= 15 && refuted_by_logic >= 8, "{proved} {refuted} {refuted_by_logic}");
}
