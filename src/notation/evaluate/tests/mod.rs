mod meanings;

use std::sync::Arc;

use dashu::base::SquareRoot;
use dashu::integer::UBig;

use super::claims::Search;
use super::*;
use crate::notation::samples::SAMPLES;
use crate::notation::{Claim, NoOutside, Operator, OutsideError, Terms, parse_integer};

fn terms(text: &str, count: usize) -> Result<Vec<i64>, EvalError> {
    Evaluator::new(&Definitions::parse(text).unwrap(), &NoOutside).small_terms("a", count)
}

fn term(text: &str, index: &str) -> IBig {
    Evaluator::new(&Definitions::parse(text).unwrap(), &NoOutside).term("a", &parse_integer(index).unwrap()).unwrap()
}

/// Knows the squares from 1 on, as `A000290`.
struct Squares;

impl Terms for Squares {
    fn offset(&self) -> i64 {
        1
    }

    fn term(&self, n: &IBig) -> Result<Option<IBig>, OutsideError> {
        Ok(Some(n * n))
    }

    fn never_falls(&self) -> bool {
        true
    }
}

impl Resolver for Squares {
    fn resolve(&self, name: &str) -> Result<Option<Arc<dyn Terms>>, OutsideError> {
        Ok((name == "A000290").then(|| Arc::new(Squares) as _))
    }
}

fn search(claim: &str, lets: &str) -> Result<Search, EvalError> {
    let definitions = Definitions::parse(lets).unwrap();
    Evaluator::new(&definitions, &Squares).search(&Claim::parse(claim, &definitions).unwrap(), 500)
}

#[test]
fn definitions_give_the_published_terms() {
    for sample in SAMPLES {
        let definitions = Definitions::parse(sample.text).unwrap();
        assert_eq!(definitions.offset("a", &NoOutside).unwrap(), sample.offset, "{}", sample.id);
        assert_eq!(terms(sample.text, 600).unwrap()[..20], sample.terms, "{}", sample.id);
    }
}

#[test]
fn the_other_forms_give_what_they_say() {
    for (text, expected) in [
        ("b(n) = floor(n*phi) for n >= 1; a = complement(b)", &[2, 5, 7, 10, 13, 15][..]),
        ("b(n) = n^2; a = characteristic(b)", &[1, 1, 0, 0, 1, 0]),
        ("b(n) = n^2; a = differences(b)", &[1, 3, 5, 7, 9, 11]),
        ("b(n) = n + 1; a = partitions(b)", &[1, 1, 2, 3, 5, 7]),
        ("b(n) = 2^n; a = partitions(b, at_most=2)", &[1, 1, 2, 1, 3, 2]),
        ("b(0..3) = 5, 5, 7, 5; a = run_lengths(b)", &[2, 1, 1]),
        ("b(0..3) = 5, 5, 7, 5; a = positions(b, 5)", &[0, 1, 3]),
        ("a = complement(F)", &[4, 6, 7, 9, 10, 11]),
        ("a(0) = 3; a(1) = a(0) + 4; a(n) = 0", &[3, 7, 0, 0, 0, 0]),
        ("a(n) = F(n - 4)", &[-3, 2, -1, 1, 0, 1]),
        ("a(n) = L(n - 3)", &[-4, 3, -1, 2, 1, 3]),
        ("a(n) = (n - 3) mod -2", &[-1, 0, -1, 0, -1, 0]),
        ("a(n) = binomial(4, n) + gcd(n, 6)", &[7, 5, 8, 7, 3, 1]),
        ("a(n) = ceil(log_phi(n)) for n >= 1", &[0, 2, 3, 3, 4, 4]),
        ("a(n) = floor(log_2(n)/2 + 1/2) for n >= 1", &[0, 1, 1, 1, 1, 1]),
        ("a(n) = round(log_3(n)) for n >= 1", &[0, 1, 1, 1, 1, 2]),
        ("a(n) = digit_sum(n, fib)", &[0, 1, 1, 1, 2, 1]),
    ] {
        assert_eq!(terms(text, 6).unwrap(), expected, "{text}");
    }
}

#[test]
fn floors_are_exact_at_every_size() {
    for exponent in [0, 9, 18, 19, 37, 100] {
        let n = UBig::from(10u8).pow(exponent);
        let expected = (&n + (&n * &n * 5u8).sqrt()) / 2u8;
        assert_eq!(term("a(n) = floor(n*phi)", &n.to_string()), expected.into());
    }
    // These products lie within 10^-17 of an integer, on alternate sides.
    assert_eq!(term("a(n) = floor(F(n)*phi) - F(n+1)", "88"), IBig::NEG_ONE);
    assert_eq!(term("a(n) = floor(F(n)*phi) - F(n+1)", "89"), IBig::ZERO);
    assert_eq!(term("a(n) = floor(log_phi(L(n)))", "2001"), 2000.into());
}

#[test]
fn machine_words_agree_with_big_numbers() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..20_000 {
        let mut part = |least: i64| {
            let size = i64::MAX >> random.choice([0, 1, 31, 32, 33, 58, 61]).unwrap();
            IBig::from(random.i64(least.max(-size - 1)..=size))
        };
        let [x, y] = [(); 2].map(|()| Quadratic::new(part(i64::MIN), part(i64::MIN), part(1), 7));
        let (quick_x, quick_y) = (Number::from(x.clone()), Number::from(y.clone()));
        assert_eq!(quick_x.floor().exact(), x.floor().into());
        assert_eq!(quick_x.compare(&quick_y), x.compare(&y));
        for (operator, exact) in [
            (Operator::Add, x.checked_add(&y)),
            (Operator::Subtract, x.checked_sub(&y)),
            (Operator::Multiply, x.checked_mul(&y)),
            (Operator::Divide, x.checked_div(&y)),
        ] {
            assert_eq!(quick_x.apply(operator, &quick_y).ok().map(|it| it.exact()), exact);
        }
    }
}

#[test]
fn long_and_far_recurrences_need_no_stack() {
    assert_eq!(term("a(0) = 0; a(n) = n - a(a(n-1))", "5000000"), term("a(n) = floor((n+1)/phi)", "5000000"));
    assert_eq!(term("a(0) = 0; a(1) = 1; a(2n) = a(n); a(2n+1) = a(n) + a(n+1)", "2^200 - 1"), 200.into());
}

#[test]
fn a_faulty_recurrence_is_named_with_its_n() {
    for (text, message) in [
        ("a(0) = 1; a(n) = a(n - 1) + a(floor(n^2/5))", "in a(5): a(5) is needed before it is known"),
        ("a(1) = 1; a(n) = a(n - 2*a(n-1))", "in a(2): a(0) is needed, but a begins at a(1)"),
        ("a(n) = b(n); b(n) = a(n)", "in b(0): a(0) is needed before"),
        ("a(0) = 0; a(2n) = 1", "a(1) is not defined"),
        ("a(n) = n/2", "in a(1): a term must be an integer, but is 1/2"),
        ("a(n) = floor(1/(n - 3))", "in a(3): division by zero"),
        ("a(n) = c(n)", "`c` is not defined"),
        ("a = image(fixed_point(0->01, 1->0), 0->1)", "a_1(1) is 1, which has no rule"),
    ] {
        let error = terms(text, 10).unwrap_err().to_string();
        assert!(error.starts_with(message), "{error}");
    }
}

/// `abs(x - y) < 1` hides an equation from every shortcut.
#[test]
fn shortcuts_agree_with_plain_search() {
    let lets = "q(0) = 1; q(n) = (5*q(n-1) + n) mod 23; m(n) = floor(n*sqrt(2)/3); ";
    let call = regex::Regex::new(r"EQ\(([^,]*), ((?:[^()]|\([^()]*\))*)\)").unwrap();
    for pattern in [
        "a(n) = count(k <= 2*n : EQ(q(k), n mod 23) or EQ(m(k), n))",
        "a(n) = count(n <= k <= 9*n : EQ(m(k), n))",
        "a(n) = least k >= 3 such that EQ(q(k) + 1, n mod 7 + 1) and k > n",
        "a(n) = count(k < n : k > 0 and EQ(q(k - 1), q(n)))",
        "a(n) = least k such that for all i < n: not EQ(a(i), k) and not EQ(a(i) + q(i), k + q(n))",
        "a(n) = least k > q(n) such that for all i < n: not EQ(a(i) - m(i), k - m(n)) and not EQ(n - k, q(i))",
        "a(n) = least k such that for all i < q(n) - k: not EQ(i, k)",
        "a(n) = least k such that not exists i < q(n): EQ(m(i), k)",
    ] {
        let [quick, plain] = ["($1 = $2)", "(abs($1 - ($2)) < 1)"].map(|form| call.replace_all(pattern, form));
        assert_eq!(
            terms(&format!("{lets}{quick}"), 80).unwrap(),
            terms(&format!("{lets}{plain}"), 80).unwrap(),
            "{quick}"
        );
    }
}

#[test]
fn a_search_finds_the_least_counterexample() {
    let failing = |claim, lets| {
        let found = search(claim, lets).unwrap();
        assert!(found.certain, "{claim}");
        found
            .counterexample
            .map(|case| case.into_iter().map(|(_, value)| value.try_into().unwrap()).collect::<Vec<i64>>())
    };
    let near_phi = "a(n) = n + floor(n*(6-sqrt(2))/(6+sqrt(2))) for n >= 1";
    assert_eq!(failing("a(n) = floor(n*phi) for n >= 1", near_phi), Some(vec![55]));
    assert_eq!(failing("A000290(n) = sum(2*k - 1, k = 1..n)", ""), None);
    assert_eq!(failing("n in A000290 iff floor(sqrt(n))^2 = n for n >= 1", ""), None);
    assert_eq!(failing("n + 10^60 not in A000290 for n >= -3", ""), Some(vec![0]));
    assert_eq!(failing("n*m != 6 for n >= 1, m >= 1", ""), Some(vec![2, 3]));
    assert_eq!(failing("values(n^2 mod 8) = {0, 1}", ""), Some(vec![2]));
    assert_eq!(failing("recurrence(L(k) + 1) = x^3 - 2*x^2 + 1", ""), None);
    assert_eq!(failing("sqrt(2) > sqrt(3)", ""), Some(vec![]));
    let error = search("A000290(n) >= 0 for n >= 0", "").unwrap_err();
    assert!(error.to_string().starts_with("in the case n = 0: A000290(0) is needed"), "{error}");
}

#[test]
fn a_search_that_was_cut_off_is_not_certain() {
    let found = search("exists k: a(k) = n", "a(n) = if n = 10^9 then 1 else 0").unwrap();
    assert_eq!((found.counterexample, found.certain), (Some(vec![("n".to_owned(), IBig::ONE)]), false));
}

#[test]
fn work_resumes_rightly_after_an_interruption() {
    let alarm = limits::Alarm::default();
    alarm.interrupt();
    for sample in SAMPLES {
        let definitions = Definitions::parse(sample.text).unwrap();
        let mut evaluator = Evaluator::new(&definitions, &NoOutside);
        // Each call gets a few steps further before it notices the alarm.
        let attempt = |_: &u32| evaluator.small_terms("a", 400).is_err_and(|error| error.limit().is_some());
        let stops = limits::Budget::current().with_alarm(alarm.clone()).run(|| (0..40).filter(attempt).count());
        assert!(stops > 0, "{}", sample.id);
        assert_eq!(evaluator.small_terms("a", 400).unwrap(), terms(sample.text, 400).unwrap(), "{}", sample.id);
    }
}
