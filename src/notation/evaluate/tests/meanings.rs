//! What each function and form means, and when an answer may be called certain.

use super::*;

fn value(text: &str) -> Result<String, EvalError> {
    let none = Definitions::default();
    let expr = Expr::parse(text, &none).unwrap_or_else(|error| panic!("{error}"));
    Ok(Evaluator::new(&none, &Squares).value(&expr, &[("n".into(), 7.into())])?.to_string())
}

#[test]
fn functions_have_their_usual_values() {
    for (text, expected) in [
        ("round(n/2) + 10*round(-n/2) + 100*round(n/3)", "174"),
        ("frac(-n/3)", "2/3"),
        ("sign(n) + 10*sign(-phi) + 100*sign(n - 7)", "-9"),
        ("min(n, 3, 5) + 10*max(phi, n, 2)", "73"),
        ("gcd(n - 7, 0) + gcd(0, -n)", "7"),
        ("log_2(n + 1) + log_3(1/9)", "1"),
        ("floor(log_2(2^3000 - 1)) + floor(log_2(1/2^3000))", "-1"),
        ("floor(log_10(10^15 - 1)) + floor(log_10(1000))", "17"),
        ("binomial(-n, 2) + binomial(n, 9) + binomial(n, -1)", "28"),
        ("binomial(10^6, 10^6 - 1)", "1000000"),
        ("(-1)^(10^30) + 10*(-1)^(10^30 + 1) + 0^(10^30) + 100*(-1)^(-3)", "-109"),
        ("(-2)^3 + 0^0 + 2^(-1)", "-13/2"),
        ("(10^30 + 1) mod -n", "-5"),
        ("sqrt(72) + sqrt(1/2)", "13*sqrt(2)/2"),
        ("sqrt(2*3*5*101^2)", "101*sqrt(30)"),
        ("sqrt(7^3*11)", "7*sqrt(77)"),
        ("sqrt(1/n)", "sqrt(7)/7"),
        ("n/2 + sqrt(2)/2 - sqrt(2)/2 + sqrt(3)", "(7 + 2*sqrt(3))/2"),
        ("[sqrt(2) + 1 > sqrt(3)] + 10*[1 + sqrt(3)/10^30 > 1 + sqrt(2)/10^30]", "11"),
        ("(2^(10^6) + 1)*n mod 2", "1"),
        ("floor(sqrt(10^40 + n))", "100000000000000000000"),
        ("[sqrt(2) < sqrt(3) - 3/10] + 10*[1 + sqrt(2)/10^30 > 1 + sqrt(3)/10^30]", "1"),
    ] {
        assert_eq!(value(text).unwrap(), expected, "{text}");
    }
    assert!((Quadratic::phi().to_f64() - 1.618_033_988_75).abs() < 1e-9);
}

#[test]
fn what_has_no_value_is_an_error() {
    for (text, cause) in [
        ("n mod 0", "division by zero"),
        ("0^(-n)", "division by zero"),
        ("floor(log_2(n - 7))", "a positive number"),
        ("floor(log(n, 1))", "a base above 1"),
        ("floor(2*log_2(-n))", "division by zero"),
        ("log_2(n)", "only within `floor`"),
        ("(sqrt(2) + n)*(sqrt(3) + n)", "one quadratic field"),
        ("binomial(10^7, 10^6)", "factors in a binomial"),
        ("binomial(10^1000, 10^4)", "bits in a number"),
        ("digit(n, phi, -10^6)", "digits in an expansion"),
        ("sum(k, k = 0..10^10)", "terms of a sum"),
        ("(10^1000)^(10^4)", "bits in a number"),
        ("(n/3)^(10^6)", "bits in a number"),
        ("n^(-10^6)", "bits in a number"),
        ("(2^(10^6) + 1)*(1/3)", "bits in a number"),
    ] {
        let error = value(text).unwrap_err().to_string();
        assert!(error.contains(cause), "{text}: {error}");
    }
}

#[test]
fn searches_respect_the_bounds_that_their_conditions_state() {
    for (text, expected) in [
        ("count(k >= 0 : k < n)", "7"),
        ("count(k >= 0 : n >= k)", "8"),
        ("count(k >= 0 : 3 < n and k < n)", "7"),
        ("count(0 <= k < 20 : k < 2*k)", "19"),
        ("[exists k: k < 2*k - 30]", "1"),
        ("[exists k: 3 < n and k = 9]", "1"),
        ("count(0 <= k < 20 : -k + n = 2 or -(k - 1) = -n)", "2"),
        ("count(0 <= k < 20 : not (k != 3 and k != n))", "2"),
        ("count(0 <= k < 20 : not (k != 3 implies k = n))", "18"),
        ("count(0 <= k < 20 : k != 3 implies k = n)", "2"),
        ("count(0 <= k < 20 : not (not (k = 3 or k = n)) and k > 4)", "1"),
        ("sum(count(0 <= k < j : k mod 5 = 0 and j > 0), j = 0..n)", "9"),
        ("sum(count(0 <= k < 20 - j : k^2 mod 20 = 1 + j - j), j = 0..11)", "33"),
        ("sum(sum(j*k, k = 1..3), j = 1..n)", "168"),
        ("count(0 <= k < 12 : k != 5 and floor(9/(k - 5)) = 1)", "2"),
        ("[exists k: not k < n] + 10*[exists k: n > 3 and k = 9]", "11"),
        ("count(0 <= k < 20 : k > 0 and not k = n)", "18"),
        ("count(0 <= k < 12 : k != 5 and floor(9/(k - 5)) = n - 6)", "2"),
        ("sum(count(k < 5 : (k mod 3)*10^30 = j*10^30), j = 0..2)", "5"),
        ("least k such that k mod 1000 > 998", "999"),
        ("least k such that F(k) > 10^100", "481"),
    ] {
        assert_eq!(value(text).unwrap(), expected, "{text}");
    }
}

#[test]
fn an_answer_is_certain_only_if_no_search_was_cut_off() {
    let lets = "w(n) = n mod 5; p = positions(w, 2); c = complement(p); s = {k >= 2 : k mod 4 = 1}; same = s
        f(0..2) = 7, 3, 5; d = differences(w); x = characteristic(s); hoped(n) = [exists k: w(k) = n]
        few = positions(f, 3); ways = partitions(s); b(n) = n + 1 + n mod 1; unsure = partitions(b)";
    let definitions = Definitions::parse(lets).unwrap();
    for (text, value, certain) in [
        ("10^30 + 2 in p and 3 not in p and 5/2 not in p and -3 not in p", true, true),
        ("10^30 in c and 7 not in c and 0 not in c", true, true),
        ("10^30 + 1 in same and 1 not in same and 6 not in same", true, true),
        ("5 in f and 4 not in f", true, true),
        ("d(10^30 + 4) = -4 and x(10^30 + 1) = 1", true, true),
        ("exists k < 50: w(k) = 7", false, true),
        ("exists k: k < 50 and w(k) > 7", false, true),
        ("exists k: w(k) = 3", true, true),
        ("exists k >= 1: few(k) = 9", false, true),
        ("ways(10) = 1", true, true),
        ("unsure(4) = 5", true, false),
        ("exists k: F(k) mod 2 = 3", false, false),
        ("exists k: 2^k mod 3 = 0", false, false),
        ("7 in w", false, false),
        ("hoped(7) = 0", true, false),
    ] {
        let claim = Claim::parse(text, &definitions).unwrap().pointwise().unwrap();
        let mut evaluator = Evaluator::new(&definitions, &NoOutside);
        // The second time, the terms come from their tables.
        for _ in 0..2 {
            assert_eq!(evaluator.holds(&claim, &[]).unwrap(), Truth { value, certain }, "{text}");
        }
        assert_eq!(evaluator.terms_are_certain(), certain || text.starts_with(['e', '7']), "{text}");
    }
}

#[test]
fn a_sequence_is_said_never_to_fall_only_if_its_form_shows_it() {
    for (text, expected) in [
        ("a(n) = n^2 + floor(n*phi) + 2^n", true),
        ("a(n) = 3*floor(sqrt(n)) - 2 + floor(F(n)/2)*2", true),
        ("a(n) = L(n + 1)", true),
        ("a(n + 2) = F(n - 1) for n >= 1", true),
        ("a(n + 3) = F(n) for n >= 0", true),
        ("a(n) = A000290(n + 1)", true),
        ("b = {k >= 0 : k mod 2 = 0}; a = b", true),
        ("a(n) = L(n)", false),
        ("a(n + 3) = L(n) for n >= 0", false),
        ("a(n) = F(n - 40)", false),
        ("a(n) = F(1 - n)", false),
        ("a(n) = F(30 - n)", false),
        ("a(n) = n^2 - 90*n", false),
        ("a(n) = 2^n - floor(n*phi)^9", false),
        ("a(n) = -2*floor(n/2)", false),
        ("a(n) = floor(n/2)*(-2)", false),
        ("a(n) = floor(1000*(1/2)^n)", false),
        ("a(0) = 9; a(n) = n", false),
        ("a(2*n) = n", false),
        ("a(n) = n for n mod 2 = 0", false),
    ] {
        let definitions = Definitions::parse(text).unwrap();
        let mut evaluator = Evaluator::new(&definitions, &Squares);
        assert_eq!(evaluator.never_falls("a"), expected, "{text}");
        assert!(!expected || evaluator.terms("a", 60).unwrap().is_sorted(), "{text}");
    }
}

#[test]
fn polynomials_are_read_off_the_form() {
    let coefficients = |text: &str| {
        let found = Expr::parse(text, &Definitions::default()).unwrap().polynomial("x");
        found.map(|all| all.iter().map(ToString::to_string).collect::<Vec<_>>().join(" "))
    };
    assert_eq!(coefficients("-(x + 1)*(x^2 - 2*x + 3)/2").unwrap(), "-3/2 -1/2 1/2 -1/2");
    assert_eq!(coefficients("2^(-1)*x").unwrap(), "0 1/2");
    assert_eq!(coefficients("[exists k: k > 10^50]"), None);
    assert!(coefficients("x^200").is_some());
    assert!(
        ["x + y", "2^x", "x^200*x^2", "(2^70000*x)*x", "a(3)"].into_iter().all(|text| coefficients(text).is_none())
    );
}

#[test]
fn a_missing_term_is_an_end_only_if_none_follows() {
    let from_one = |text: &str| {
        let definitions = Definitions::parse(text).unwrap();
        Evaluator::new(&definitions, &NoOutside).terms_from("a", &IBig::ONE, 5).ok()
    };
    assert_eq!(from_one("a(n) = 2*n for n < 3"), Some(vec![2.into(), 4.into()]));
    assert_eq!([from_one("a(n) = n for n != 3"), from_one("a(1) = 1; a(900) = 1")], [None, None]);
    assert!(terms("a(n) = n for n > 0 and n < 0", 3).is_err());
}

#[test]
fn far_terms_need_no_table() {
    assert_eq!(term("a(0) = 1; a(10^9) = 4; a(n) = a(n-1)", "10^9"), 4.into());
    assert_eq!(term("a(n) = count(k < 5 : k < n)", "10^30"), 5.into());
    assert_eq!(terms("a(n) = if n = 0 then -2^63 else a(n-1) + 1", 2).unwrap(), [i64::MIN, i64::MIN + 1]);
    // With a binder a rule cannot run within itself, so it needs the table after all.
    let halving = Definitions::parse("a(0) = 0; a(n) = sum(a(k) + k, k = floor(n/2)..floor(n/2))").unwrap();
    assert!(Evaluator::new(&halving, &NoOutside).term("a", &(IBig::ONE << 60)).unwrap_err().limit().is_some());
}

#[test]
fn blocks_are_counted_as_a_plain_list_of_them_would() {
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..50 {
        let word: Vec<i64> = (0..30).map(|_| random.i64(0..2)).collect();
        let count = |length| word.windows(length).collect::<std::collections::HashSet<_>>().len() as i64;
        assert_eq!(factors::factor_counts(&word, 12).unwrap()[1..], (1..12).map(count).collect::<Vec<_>>());
    }
}

#[test]
fn a_claim_without_bounds_skips_only_its_first_cases() {
    let lets = "a(n) = n for n >= 3";
    assert_eq!(search("a(n) = n", lets).unwrap().checked, 497);
    assert!(search("a(m) + a(n) = m + n", lets).unwrap().checked > 300);
    let late = search("a(20 - n) > 0", lets).unwrap_err().to_string();
    assert!(late.starts_with("in the case n = 18: a(2)"), "{late}");
    assert!(search("1/0 = 1", "").unwrap_err().to_string().starts_with("division"));
    assert!(search("b(n) = 0", "b(n) = 1/n").unwrap_err().to_string().starts_with("in b(0)"));
    assert!(search("2^(10^9*n) > 0", "").unwrap().stopped.is_some());
}

#[test]
fn a_search_past_the_terms_of_a_sequence_says_so() {
    assert!(search("exists k: a(k) = 9", "a(n) = n for n >= 3").is_err());
    let ended = search("a(2) = 0", "b(0..2) = 7, 3, 5; a = positions(b, 3)").unwrap_err();
    assert!(ended.to_string().starts_with("a(2) is not defined"), "{ended}");
    assert!(terms("a = {k >= 0 : k < 3}", 4).unwrap_err().to_string().contains("the next term"));
}

#[test]
fn long_blocks_are_counted_in_a_long_enough_prefix() {
    // The Thue-Morse word has 320 blocks of length 97, and 2 more for each further letter up to 129.
    assert_eq!(term("a = complexity(fixed_point(0->01, 1->10))", "120"), 366.into());
}
