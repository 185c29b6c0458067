mod spellings;

use std::time::Duration;

use super::*;
use crate::notation::samples::SAMPLES;
use crate::notation::{Evaluator, NoOutside};
use crate::support::limits::Budget;
use crate::support::mutator::mutants;

const LETS: &str = "r = sqrt(2); a(n) = floor(n*r); b = positions(fixed_point(0->01, 1->0), 1)";

/// As written, and as printed.
const CLAIMS: &[(&str, &str)] = &[
    ("-1 < n*(4-sqrt(5)) - a(n) < 2 for n >= 1", "-1 < n*(4 - sqrt(5)) - a(n) < 2 for n >= 1"),
    ("a(2n) ≤ ⌊2nφ⌋ − n² for all n > 0.", "a(2*n) <= floor(2*n*phi) - n^2 for n >= 1"),
    ("for all n >= 2, a(n) = r(n+1)", "a(n) = r*(n + 1) for n >= 2"),
    ("a(n) = ceiling(log(n)/log(phi))", "a(n) = ceil(log_phi(n))"),
    ("a000201(A45(k)) = Lucas(k) + (-1)^k for k>=1", "A000201(F(k)) = L(k) + (-1)^k for k >= 1"),
    ("a(n) == 1 (mod 3) for odd n", "(a(n) - 1) mod 3 = 0 for n mod 2 = 1"),
    ("n ∈ a ⟺ n ∉ b", "n in a iff n not in b"),
    ("a(m + n) >= a(m) + a(n) for m, n >= 1", "a(m + n) >= a(m) + a(n) for n >= 1, m >= 1"),
    ("a(t) <= a(n) for 0 <= t <= n", "a(t) <= a(n) for t >= 0, t <= n"),
    ("a(n) = 2*k for some k", "exists k >= 0: a(n) = 2*k"),
    ("if n is even then a(n) in {0, 2}", "n mod 2 = 0 implies a(n) = 0 or a(n) = 2"),
    ("a(n) = Sum_{k=1..n} k*b(k) + 1", "a(n) = sum(k*b(k), k = 1..n) + 1"),
    ("a(n) = floor(s*n), where s = 1 + sqrt(3)", "a(n) = floor((1 + sqrt(3))*n)"),
    ("a(n) = #{k < n : 3 divides k} + [n > 2]", "a(n) = count(0 <= k < n : k mod 3 = 0) + (if n > 2 then 1 else 0)"),
    ("exists i, j >= 1: n = a(i) + b(j)", "exists i >= 1: exists j >= 1: n = a(i) + b(j)"),
    ("values(a(n+1) - a(n)) = {2, 1} for n >= 0", "values(a(n + 1) - a(n)) = {1, 2} for n >= 0"),
    ("recurrence(a(F(k))) = (x-1)*(x+1) for k >= 2", "recurrence(a(F(k))) = x^2 - 1 for k >= 2"),
    ("frequency(a(n) mod 2 = 1) = 1/2", "frequency(a(n) mod 2 = 1, n) = 1/2"),
    ("1.3 < growth(a(2^k)) < largest_root(y^2 - 5)", "1.3 < growth(a(2^k), k) < largest_root(x^2 - 5, x)"),
    ("digit_sum(n, fib) <= |-n^2| - -1", "digit_sum(n, fib) <= abs(-n^2) - -1"),
];

fn claim(text: &str) -> Result<Claim, NotationError> {
    Claim::parse(text, &Definitions::parse(LETS).unwrap())
}

#[test]
fn claims_are_read_as_people_write_them() {
    for (written, printed) in CLAIMS {
        let parsed = claim(written).unwrap_or_else(|error| panic!("{error}"));
        assert_eq!(parsed.to_string(), *printed);
        assert_eq!(claim(printed).unwrap().to_string(), *printed);
    }
}

#[test]
fn definitions_are_read_as_people_write_them() {
    for (written, printed) in [
        ("a(1)=a(2)=1, a(n)=a(n-1)+a(n-2) for n>2.", "a(1) = 1; a(2) = 1; a(n) = a(n - 1) + a(n - 2) for n >= 3"),
        ("a(n) = floor(n*r) # Beatty\r\nr = s + 1\ns = √2", "r = 1 + sqrt(2); s = sqrt(2); a(n) = floor(n*r)"),
        ("a(n) = n +\n 1\n  for n >= 1", "a(n) = n + 1 for n >= 1"),
        ("F(0) = 1; F(n) = 2F(n-1)", "F(0) = 1; F(n) = 2*F(n - 1)"),
        ("a = b; b = A201", "a = b; b = A000201"),
        ("a(n) = n/2 if n even, 0 otherwise", "a(n) = n/2 for n mod 2 = 0; a(n) = 0"),
        ("a(n) = 1 if n < 2 else 2 if n < 5 else 3", "a(n) = if n < 2 then 1 else if n < 5 then 2 else 3"),
        ("a(n) = k + j where k = floor(n/2), j = k + 1", "a(n) = floor(n/2) + (floor(n/2) + 1)"),
        ("a = image(A3849, 0->[-1, 10], 1->[])", "a = image(A003849, 0->[-1, 10], 1->[])"),
        ("a(-2) = 5; a(n) = n", "a(-2) = 5; a(n) = n for n >= -2"),
    ] {
        assert_eq!(Definitions::parse(written).unwrap_or_else(|error| panic!("{error}")).to_string(), printed);
    }
}

#[test]
fn printed_definitions_parse_back() {
    for sample in SAMPLES {
        let parsed = Definitions::parse(sample.text).unwrap_or_else(|error| panic!("{error}"));
        assert_eq!(Definitions::parse(&parsed.to_string()), Ok(parsed), "{}", sample.id);
    }
}

#[test]
fn offsets_follow_given_values_then_bounds() {
    for (text, offset) in [
        ("a(n) = n", 0),
        ("a(n) = n for n > 2", 3),
        ("a(3) = 1; a(2) = 1; a(n) = n", 2),
        ("a(2n) = 0 for n >= 1; a(2n+1) = 1", 1),
        ("a(n) = 1 for 1 <= n <= 2; a(n) = a(n-1) + a(n-2)", 1),
        ("a = differences(image(fixed_point(0->01, 1->0, offset=4), 0->1, 1->0))", 4),
    ] {
        assert_eq!(Definitions::parse(text).unwrap().offset("a", &NoOutside).unwrap(), offset, "{text}");
    }
}

#[test]
fn errors_name_the_cause_and_the_place() {
    for (text, line, column, cause) in [
        ("a(0) = 0\na(n) = n - a(a(n-1)", 2, 20, "expected `)`"),
        ("a(n) = ⌊nφ⌋ + q", 1, 15, "`q` is not defined"),
        ("a(n) = n/2n", 1, 11, "two ways"),
        ("a(n) = 2^2n", 1, 11, "two ways"),
        ("a(n*n) = 1", 1, 3, "an index on the left"),
        ("a(0) = 1; a(0) = 2", 1, 18, "another value"),
        ("a(n) = 1; a(n) = 2", 1, 11, "an earlier rule"),
        ("a(0) = 1/2", 1, 8, "an integer"),
        ("a = n + 1", 1, 5, "`a(n) = ...`"),
        ("r = s; s = r", 1, 12, "through itself"),
        ("a = partial_sums(a)", 1, 1, "through itself"),
        ("a = fixed_point(0->10, 1->0)", 1, 5, "must begin with 0"),
        ("a = fixed_point(0->02, 1->0)", 1, 5, "2 has no rule"),
        ("a = fixed_point(0->01, 1->[])", 1, 5, "does not grow"),
        ("a(n) = sum(sum(k, k = 1..2), k = 1..3)", 1, 12, "already a variable"),
        ("a(n) = floor(log(n))", 1, 14, "needs a base"),
        ("r = sqrt(2) + sqrt(3)", 1, 5, "one quadratic field"),
        ("r = 10^10^10", 1, 5, "bits in a number"),
        ("a(n) = n \u{1b}[2J", 1, 10, "no meaning"),
    ] {
        let error = Definitions::parse(text).unwrap_err();
        assert!(error.message.contains(cause), "{error}");
        assert_eq!((error.place.line, error.place.column), (line, column), "{error}");
    }
    assert!(claim("a(n) = floor(n*s)").unwrap_err().message.contains("`s` is not defined"));
    assert!(claim("a(k + n) >= 0 for k >= -n").unwrap_err().message.contains("may be negative"));
    assert!(claim("a(n) + 1").unwrap_err().message.contains("a condition is needed"));
}

#[test]
fn huge_texts_are_refused() {
    let doubling: String = (0..40).map(|i| format!(" where x{i} = x{0} + x{0}", i + 1)).collect();
    for (text, cause) in [
        (format!("a(n) = {}n", "(".repeat(50_000)), "nested"),
        (format!("a(n) = {}n", "-".repeat(50_000)), "nested"),
        (format!("a(n) = [{}n = 1]", "not ".repeat(50_000)), "nested"),
        (format!("a(n) = n{}", "+1".repeat(50_000)), "parts"),
        (format!("a(n) = x0{doubling}"), "parts"),
        (format!("a = {}b", "differences(".repeat(5000)), "nested"),
        (format!("a(n) = {}", "9".repeat(50_000)), "digits"),
        ("1".repeat(2 << 20), "longer"),
    ] {
        assert!(Definitions::parse(&text).unwrap_err().message.contains(cause), "{text:.40}");
    }
}

#[test]
fn the_largest_trees_fit_the_stack() {
    let chain: String = (0..90).map(|i| format!("b{i}(n) = b{}(n){};", i + 1, "+1".repeat(990))).collect();
    let definitions =
        Definitions::parse(&format!("{chain} b90(n) = {}n{}", "abs(".repeat(98), ")".repeat(98))).unwrap();
    assert_eq!(Definitions::parse(&definitions.to_string()).as_ref(), Ok(&definitions));
    let mut evaluator = Evaluator::new(&definitions, &NoOutside);
    assert_eq!(evaluator.small_terms("b88", 2).unwrap(), [1980, 1981]);
    assert!(evaluator.small_terms("b0", 2).unwrap_err().limit().is_some());
}

#[test]
fn constant_expressions_are_integers() {
    assert_eq!(parse_integer("10^100 + 1"), Ok(IBig::from(10).pow(100) + 1));
    assert_eq!(parse_integer("−F(10)"), Ok((-55).into()));
    assert!(parse_integer("n").is_err() && parse_integer("1.5").is_err() && parse_integer("").is_err());
}

/// Whatever parses must print as something that parses and has the same terms.
#[test]
fn mutated_definitions_never_panic_and_print_faithfully() {
    let samples: Vec<&str> = SAMPLES.iter().map(|sample| sample.text).collect();
    let terms = |definitions: &Definitions, name: &str| {
        let budget = Budget::current().with_time(Duration::from_millis(20));
        budget.run(|| Evaluator::new(definitions, &NoOutside).terms(name, 8)).ok()
    };
    let mut compared = 0;
    for text in mutants(&samples, 1).take(8000) {
        let Ok(parsed) = Definitions::parse(&text) else { continue };
        let again = Definitions::parse(&parsed.to_string()).unwrap_or_else(|error| panic!("{text}\n{error}"));
        if let Some((first, second)) =
            parsed.main().and_then(|it| terms(&parsed, &it.name).zip(terms(&again, &it.name)))
        {
            assert_eq!(first, second, "{text}");
            compared += 1;
        }
    }
    assert!(compared > 50, "{compared}");
}

#[test]
fn mutated_claims_never_panic_and_print_faithfully() {
    let definitions = Definitions::parse(LETS).unwrap();
    let samples: Vec<&str> = CLAIMS.iter().flat_map(|&(written, printed)| [written, printed]).collect();
    let search = |claim: &Claim| {
        let budget = Budget::current().with_time(Duration::from_millis(20));
        let search = budget.run(|| Evaluator::new(&definitions, &NoOutside).search(claim, 8));
        search.ok().filter(|search| search.stopped.is_none()).map(|search| search.counterexample.is_some())
    };
    let mut compared = 0;
    for text in mutants(&samples, 2).take(20_000) {
        let Ok(parsed) = Claim::parse(&text, &definitions) else { continue };
        let again = Claim::parse(&parsed.to_string(), &definitions).unwrap_or_else(|error| panic!("{text}\n{error}"));
        if let Some((first, second)) = search(&parsed).zip(search(&again)) {
            assert_eq!(first, second, "{text}");
            compared += 1;
        }
    }
    assert!(compared > 50, "{compared}");
}
