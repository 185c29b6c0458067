//! First-order logic alone, with no search before it and no algebra after it.

use std::sync::Arc;

use dashu::integer::IBig;

use super::{Options, established};
use crate::automata::WordAutomaton;
use crate::linear::Regular;
use crate::notation::{Claim, Definitions, Evaluator, OutsideError, Resolver, Terms};
use crate::numeration::{Comparison, Order, System};
use crate::prove::error::Obstacle;
use crate::prove::establish::sequence_of;
use crate::prove::search::{Attempt, Workshop};
use crate::prove::theory::Theory;
use crate::prove::verify::Supplier;
use crate::prove::{Known, Library, Status};
use crate::sequence::{Form, Sequence};

/// Sequences of each form that are their own definition, and two that are defined through each other.
struct Shelf;

impl Library for Shelf {
    fn known(&self, name: &str) -> Result<Option<Known>, OutsideError> {
        let defined = |text| Ok(Some(Known::Defined(Arc::new(Definitions::parse(text).unwrap()))));
        let system = System::named("2")?.in_order(if name.ends_with("_lsd") { Order::Lsd } else { Order::Msd });
        let last_digit = |_: &i64, letter: &[i32]| Some(i64::from(letter[0]));
        let parity = WordAutomaton::explore(vec![system.digits().clone()], 0, last_digit, |&digit| 3 * digit - 1)?;
        let form = match name {
            "parity" => Form::Automatic(system, parity),
            "parity_lsd" => Form::Automatic(system, parity.reversed()?),
            "regular" => Regular::from_word(&system, &parity)?.into(),
            "triple" | "triple_lsd" => {
                let pairs = system.constraint(&[3.into(), IBig::NEG_ONE], Comparison::Equal, &IBig::ZERO)?;
                Form::Synchronized(system, (*pairs).clone())
            }
            "large" => Form::Members(
                system.clone(),
                (*system.constraint(&[IBig::ONE], Comparison::AtLeast, &5.into())?).clone(),
            ),
            "half" => {
                let pairs = system.constraint(&[IBig::ONE, (-2).into()], Comparison::Equal, &IBig::ZERO)?;
                Form::Synchronized(system, (*pairs).clone())
            }
            "summand" => Regular::constant(&system, 100.into())?.into(),
            "hen" => return defined("a = partial_sums(egg)"),
            "egg" => return defined("a = partial_sums(hen)"),
            _ => return Ok(None),
        };
        Ok(Some(Known::Built(Arc::new(Sequence { offset: 0, form }))))
    }
}

impl Resolver for Shelf {
    fn resolve(&self, name: &str) -> Result<Option<Arc<dyn Terms>>, OutsideError> {
        Ok(match self.known(name)? {
            Some(Known::Built(sequence)) => Some(sequence),
            _ => None,
        })
    }
}

/// Proves a graph for `a`, whose terms must then be those of the definition.
fn by_logic(text: &str, system: &str) -> Result<(), Obstacle> {
    let definitions = Definitions::parse(text).unwrap_or_else(|error| panic!("{error}"));
    let (theory, options) = (Theory::new(&definitions, &["a".into()], &Shelf)?, Options::default());
    let shop = Workshop::new(&theory, &options)?;
    let proved = Attempt { shop: &shop, system: System::named(system)?, effort: 1 << 11 }.graph("a")?;
    let terms = Evaluator::new(&definitions, &Shelf).terms("a", 130).unwrap();
    assert_eq!(sequence_of(&proved, shop.offset("a")?)?.first_terms(130).unwrap(), terms, "{text}");
    Ok(())
}

fn assert_proved(system: &str, texts: &[&str]) {
    for text in texts {
        by_logic(text, system).unwrap_or_else(|obstacle| panic!("{text}: {obstacle}"));
    }
}

#[test]
fn rational_arithmetic_is_translated_exactly() {
    assert_proved(
        "2",
        &[
            "a(n) = -(n mod 3) + min(n, 5) + 2*max(n, 9)",
            "a(n) = round(n/3) + 4*frac(n/4) + abs(n - 6) + sign(n - 4)",
            "a(n) = 2*((n/2) mod 3) + floor(n/4 + n/6)",
            "a(n) = (n mod 3 + 1)*n + n*(n mod 2) + (n - 1)^1 + (-1)^n",
            "a(n) = (1 + n mod 2)^(n mod 3)",
            "p(n) = n mod 3; a(n) = p(n)*n",
            "a(n) = [not (n > 3 iff n mod 2 = 0)]",
            "a(n) = 2*k where 3*k >= n",
            "a(n) = digit(n, 2, 1) + digit(n, 3, 0)",
            "a(n) = F(n) mod 3 + 3*(L(n) mod 2)",
            "a(n) = count(0 < k <= n : k mod 3 = 1) + sum(k, k = n..n)",
            "a(n) = count(k < 3 : k > 0) + n",
            "a(n) = if n < 70 then 0 else -3",
            "a(n) = if n < 70 then 0 else -2*n",
        ],
    );
}

#[test]
fn quadratic_arithmetic_is_translated_exactly() {
    assert_proved(
        "pell",
        &[
            "a(n) = floor((9 - n)*sqrt(2)) + 2*n",
            "a(n) = floor((n*sqrt(2) + 1)*sqrt(2)/2)",
            "a(n) = floor(n*sqrt(2)/2 + n/2)",
            "a(n) = floor((n*sqrt(2)) mod 2)",
        ],
    );
    assert_proved("2", &["a(n) = floor(n*(sqrt(2) + 1) - sqrt(2)*n + sqrt(3))"]);
    assert!(matches!(
        by_logic("a(n) = floor(n*sqrt(2) + n*sqrt(3))", "pell"),
        Err(Obstacle::Unsupported(_) | Obstacle::BadInput(_))
    ));
}

#[test]
fn each_form_has_its_sentences() {
    assert_proved(
        "2",
        &[
            "a = {k >= 2 : k mod 3 = 1}",
            "b(n) = 3*n; a = complement(b)",
            "b(n) = 3*n; a = characteristic(b)",
            "b(n) = [n mod 7 in {0, 2, 3}]; a = run_lengths(b, offset=3)",
            "a = image(fixed_point(0->01, 1->10), 0->[-1, 2], 1->33)",
            "a = image(fixed_point(0->01, 1->01), 0->1, 1->23)",
            "a = complexity(fixed_point(0->01, 1->01, offset=1))",
            "a(0) = 0; b(0) = 0; c(0) = 0; a(n) = c(n); b(n) = a(n-1) + 1; c(n) = b(n)",
            "a(0) = 0; b(0) = 0; c(0) = 0; a(n) = b(n); b(n) = c(n); c(n) = a(n-1) + 1",
            "a(n) = parity(n) + 2*parity_lsd(n + 1) + 4*regular(n)",
            "a(n) = triple(n) + triple_lsd(n + 1) + [n in large]",
            "a(n) = summand(n) + sum(1, k = 0..n)",
        ],
    );
}

#[test]
fn what_logic_cannot_say_is_not_proved() {
    for (text, system, reason) in [
        ("a(n) = n*n", "2", "`n*n` is beyond"),
        ("a(n) = (n mod 100)*n", "2", "is beyond"),
        ("a(n) = triple(n)", "3", "is given in msd_2"),
        ("a = hen", "2", "goes in a circle"),
        ("a(n) = [exists j: 2^j + j = n]", "2", "is beyond"),
        ("a(0) = 1; a(n) = if n < 10^9 then 1 else a(n)", "2", "fails near"),
    ] {
        let obstacle = by_logic(text, system).unwrap_err().to_string();
        assert!(obstacle.contains(reason), "{text}: {obstacle}");
    }
}

#[test]
fn a_floor_function_is_guessed_in_a_system_that_is_not_its_own() {
    assert_proved("rec_3_m1_from_1_3", &["a(n) = floor(n*phi)"]);
}

#[test]
fn what_is_only_guessed_says_so_with_its_evidence() {
    let options = super::in_system("2", &Options { time: std::time::Duration::from_secs(3600), ..Options::default() });
    let found = established("a(n) = gcd(n, n + 2)", &options).unwrap();
    assert_eq!(found.verdict.status, Status::Guessed, "{}", found.verdict);
    let evidence = found.evidence.unwrap();
    assert!(found.proved_sequence().is_none() && evidence.terms == 1 << 19, "{evidence:?}");
    assert!((evidence.terms - 1000..evidence.terms).contains(&evidence.held_back), "{evidence:?}");
}

#[test]
fn a_steep_line_is_proved_as_a_linear_representation() {
    let class = |text| established(text, &Options::default()).unwrap().proved_sequence().unwrap().class();
    assert_eq!(
        [class("a(n) = 5000*n"), class("a(n) = 50*n"), class("a(n) = n mod 3")],
        ["regular", "synchronized", "automatic"]
    );
}

#[test]
fn algebra_reads_a_given_sequence_only_in_its_system_and_its_domain() {
    let by_algebra = |text: &str, system: &str| {
        let (none, options) = (Definitions::default(), super::in_system(system, &Options::default()));
        let claim = Claim::parse(text, &none).unwrap();
        let theory = Theory::new(&none, &claim.sequences(), &Shelf).unwrap();
        let shop = Workshop::new(&theory, &options).unwrap();
        let verdict = crate::prove::algebra::settle(&shop, &claim, &[System::named(system).unwrap()], 1 << 11);
        verdict.map_or_else(|obstacle| obstacle.to_string(), |verdict| verdict.status.to_string())
    };
    assert_eq!(by_algebra("half(2*n) = n", "2"), "proved");
    assert_eq!(by_algebra("(least k such that k > triple(n)) = 3*n + 1", "2"), "proved");
    assert!(by_algebra("half(n) >= 0", "2").contains("may have no term"));
    assert!(by_algebra("triple(n) = 3*n", "fib").contains("is not in msd_fib"));
}

#[test]
fn only_the_true_complexity_meets_its_laws() {
    let word = "w(n) = n mod 2";
    let complexity = Definitions::parse(&format!("{word}; a = complexity(w)")).unwrap();
    let laws = crate::prove::extended::characterization(&complexity, "a", &Shelf).unwrap();
    let meets_all = |guess: &str| {
        let definitions = Definitions::parse(&format!("{word}; {guess}")).unwrap();
        let (theory, options) =
            (Theory::new(&definitions, &["a".into(), "w".into()], &Shelf).unwrap(), Options::default());
        let shop = Workshop::new(&theory, &options).unwrap();
        let attempt = Attempt { shop: &shop, system: System::named("2").unwrap(), effort: 1 << 11 };
        laws.iter().all(|(why, law)| attempt.proof("law").claim(why, law).is_ok())
    };
    assert!(meets_all("a(0) = 1; a(n) = 2"));
    assert!(!meets_all("a(0) = 2; a(n) = 3") && !meets_all("a(0) = 1; a(n) = if n < 900 then 2 else 3"));
}

#[test]
fn a_constructed_sequence_says_how_it_was_built() {
    let steps = established("a(n) = digit(n, phi, 0)", &Options::default()).unwrap().verdict.steps;
    assert_eq!(steps, ["a(n) is read off the automaton that pairs n with its canonical expansion."]);
}

#[test]
fn a_formula_that_would_grow_without_bound_is_refused() {
    let many_cases = (0..10).map(|at| format!("abs(n - {at})")).collect::<Vec<_>>().join(" + ");
    let doubling = (0..18).fold("n > 0".to_owned(), |inner, at| format!("({inner}) iff n > {at}"));
    for (body, limit) in [(many_cases, "cases in one formula"), (format!("[{doubling}]"), "characters in one formula")]
    {
        let obstacle = by_logic(&format!("a(n) = {body}"), "2").unwrap_err().to_string();
        assert!(obstacle.contains(limit), "{obstacle}");
    }
}
