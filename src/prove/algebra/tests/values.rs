//! Each construct of the notation as an exact function, against its values; and what must stay out of reach.

use super::*;

const LETS: &str = "s(0) = 0; s(1) = 1; s(2*n) = s(n); s(2*n+1) = s(n) + s(n+1); d = differences(s)
    e = {k >= 2 : s(k) mod 2 = 0}; o = complement(e); c = characteristic(e); late(n) = 2*n for n >= 3
    p(0) = 0; p(1) = 1; p(n) = 2*p(n-1) + p(n-2); two = {k >= 1 : digit_sum(k, 2) = 1}
    u(0) = 1; u(n) = v(n) + 1; v(0) = 0; v(n) = 2*u(n-1); f(0) = 9; f(n+3) = n for n >= 2; f(n) = 7
    g(2) = 0; g(2*n) = 1 for n >= 2; g(n) = 5 for n >= 6; g(n) = 3; h(3) = 0; h(2*n) = 1 for n >= 3; h(n) = 2; part(n) = 9";

fn with_algebra<T>(lets: &str, wanted: &[String], work: impl FnOnce(&mut Algebra, &Definitions) -> T) -> T {
    let definitions = Definitions::parse(lets).unwrap();
    let (theory, options) = (Theory::new(&definitions, wanted, &NoOutside).unwrap(), Options::default());
    let shop = Workshop::new(&theory, &options).unwrap();
    work(&mut Algebra::new(&shop, System::named("msd_2").unwrap(), 1 << 11).unwrap(), &definitions)
}

/// Whether algebra has a function for the expression from n = 2 on. If so, it has the right values.
fn is_computed(text: &str, kind: Kind) -> bool {
    let expr = Expr::parse(text, &Definitions::parse(LETS).unwrap()).unwrap_or_else(|error| panic!("{error}"));
    with_algebra(LETS, &expr.sequences(), |algebra, definitions| {
        let scope = algebra.scope(kind, "n", &2.into()).unwrap();
        let Ok(value) = algebra.value(&expr, &scope) else { return false };
        let mut evaluator = Evaluator::new(definitions, &NoOutside);
        for step in 0..if kind == Kind::Regular { 70 } else { 12 } {
            let n = IBig::from(step + 2);
            let found = match &value {
                Value::Constant(constant) => constant.clone(),
                Value::Regular(function, _) => function.value(&n).unwrap(),
                Value::Recurrent(sequence, _) => sequence.terms(step + 1).unwrap()[step].clone(),
            };
            assert_eq!(evaluator.value(&expr, &[("n".into(), n)]).unwrap(), found.into(), "{text} at step {step}");
        }
        true
    })
}

#[test]
fn arithmetic_has_its_values_in_both_kinds() {
    for text in [
        "ceil(n^2/3) + round(n^2/4) + frac(n^2/5)",
        "sign(3*n - 20) + abs(n - 9)",
        "min(n, 7) + 2*max(2*n, 11)",
        "binomial(n + 1, 3) + binomial(n, 0) + binomial(n, 1)",
        "(-1)^(n^2) + n^2 mod -3",
        "sum(k^2, 1 < k < n) + sum(k, k = n..2*n) + count(k <= n : k mod 3 = 1)",
        "[n > 4 iff n mod 2 = 0] + 2*[n > 6 implies n = 9] + 4*[not n = 5 or n > 8]",
        "f(n) + late(n + 1)",
        "g(n) + 10*h(n + 1)",
        "s(5)*n + n/s(5)",
    ] {
        assert!(is_computed(text, Kind::Regular) && is_computed(text, Kind::Recurrent), "{text}");
    }
}

#[test]
fn sequences_have_their_values_at_any_index() {
    for text in [
        "d(n) + s(3*n + 1) + s(floor(2*n/3))",
        "c(n) + 2*[n in o]",
        "ceil(s(n)/3) + round(s(n)/3) + frac(s(n)/2)",
        "sign(2*n - 31 + 3*(s(n) mod 2))",
        "abs(digit_sum(n, 2) - 2)",
        "sum(s(k), k = floor(n/2)..n)",
        "least k such that 3*k > n + part(n)",
        "s(least k such that 3*k > n)",
    ] {
        assert!(is_computed(text, Kind::Regular), "{text}");
    }
    for text in [
        "p(2*n + 1) + p(n - 2) + u(n)",
        "s(2^n + 1) + two(n)",
        "-(phi^n + (1 - phi)^n) + F(n)/(2*3^n)",
        "(phi^n - (-phi)^(-n))/sqrt(5) mod 3",
        "sum(s(k), k = 0..2^n) + sum(s(k), k = 2^n..3*2^n)",
        "(2/3)^n",
    ] {
        assert!(is_computed(text, Kind::Recurrent), "{text}");
    }
}

#[test]
fn what_may_have_no_value_has_no_function() {
    for text in [
        "n/0",
        "n mod 0",
        "n^(1/2)",
        "0^(n - 5)",
        "0^(5 - n)",
        "(-1)^(n/2)",
        "binomial(n/2, 2)",
        "binomial(n, 1/2)",
        "F(n/2)",
        "F(n + 1/2)",
        "1/n^2",
        "phi^n",
        "late(n)",
        "f(n/2)",
        "f(n - 3)",
    ] {
        assert!(!is_computed(text, Kind::Regular) && !is_computed(text, Kind::Recurrent), "{text}");
    }
    assert!(!is_computed("binomial(n - 5, 2)", Kind::Regular));
    with_algebra(LETS, &[], |algebra, _| assert!(algebra.scope(Kind::Regular, "n", &(-1).into()).is_err()));
}

#[test]
fn a_guess_counts_only_if_each_call_goes_to_an_earlier_term() {
    // The guess a(n) = b(n) = n meets all of these rules but the one that adds 2.
    let passes = |text: &str| {
        with_algebra(text, &["a".into()], |algebra, definitions| {
            let rules = |it: &crate::notation::Definition| match &it.form {
                Form::Rules(rules) => (it.name.clone(), rules.clone()),
                other => panic!("{other:?}"),
            };
            let group: Vec<_> = definitions.sequences.iter().map(rules).collect();
            let guess =
                Table { values: algebra.identity(), defined: Value::integer(1), offset: IBig::ZERO, pairs: None };
            algebra.verify(&group, vec![guess; group.len()], Kind::Regular).is_ok()
        })
    };
    assert!(passes("a(0) = 0; a(n) = a(n-1) + 1"));
    assert!(passes("a(0) = 0; a(n) = b(n-1) + 1; b(0) = 0; b(n) = a(n)"));
    for text in [
        "a(0) = 0; a(n) = a(n-1) + 2",
        "a(0) = 0; a(n) = a(n+1) - 1",
        "a(0) = 0; a(n) = 2*a(n) - n",
        "a(0) = 0; a(n) = b(n); b(0) = 0; b(n) = a(n)",
        "a(0) = 0; a(n) = b(n-1) + 1; b(0) = 0; b(n) = 2*b(n) - a(n)",
        "a(0) = 0; a(n) = sum(a(k), k = n..n)",
    ] {
        assert!(!passes(text), "{text}");
    }
}

#[test]
fn each_shape_of_claim_fails_first_where_evaluation_says() {
    for (claim, least) in [
        ("s(n) <= n and s(n) >= 0", None),
        ("s(n) mod 5 != 4 and s(n) mod 7 != 6 for n >= 3", Some(9)),
        ("n < 9 or n mod 3 = 0 or s(n) mod 2 = 1", None),
        ("n < 3 or n mod 2 = 0 or s(n) mod 3 != 0", Some(5)),
        ("n > 3 implies digit_sum(n, 2) < 3", Some(7)),
        ("digit_sum(n, 2)/2 < 2", Some(15)),
        ("digit_sum(n, 2)/2 > 0 for n >= 1", None),
        ("n^2 >= digit_sum(n, 2)", None),
        ("recurrence(2^k + [k = 5]) = x - 2 for k >= 2", Some(4)),
        ("recurrence(k^2 + 2^k) = (x - 1)^2*(x - 2) for k >= 3", Some(3)),
        ("F(floor(k/2)) != 3 for k >= 3", Some(8)),
        ("F(floor(k/2)) + k mod 2 != 9", Some(13)),
        ("recurrence(2^k) = x - 3", Some(0)),
        ("values(s(n) mod 2) = {0}", Some(1)),
    ] {
        let verdict = settled(claim, LETS, 40).unwrap_or_else(|| panic!("{claim}"));
        assert_eq!(verdict.counterexample.and_then(|it| it.first().cloned()), least.map(IBig::from), "{claim}");
        assert_eq!(verdict.status == Status::Proved, least.is_none(), "{claim}");
    }
    assert_ne!(status("n^2 + 20 >= 9*n + digit_sum(n, 2)", ""), Some(Status::Proved));
    assert_eq!(status("recurrence(2^k) = x - 2 for k >= 0, k mod 2 = 0", ""), None);
}

#[test]
fn limits_are_compared_exactly() {
    for (claim, expected) in [
        ("-growth(F(k), k)^2 + growth(L(k), k) = -1", Status::Proved),
        ("growth(p(k)/2^k, k)/growth(2^k, k) - 1/4 = sqrt(2)/4", Status::Proved),
        ("growth(late(k)*3^k, k) = 3", Status::Proved),
        ("growth(F(k), k) > largest_root(x^3 - x - 1, x)", Status::Proved),
        ("growth(F(k), k) = growth(2^k, k)", Status::Refuted),
    ] {
        assert_eq!(status(claim, LETS), Some(expected), "{claim}");
    }
}

#[test]
fn every_fact_that_is_found_is_a_true_claim() {
    let definitions = Definitions::parse(LETS).unwrap();
    for (text, expected) in [
        ("3 - 2*digit_sum(n, 2)", &["3 - 2*digit_sum(n, 2) <= 3 for n >= 0"][..]),
        ("digit_sum(n, 2) - digit_sum(2*n, 2)", &["values"]),
        ("digit_sum(n + 1, 2) - digit_sum(n, 2) - 4*(n mod 2)", &["<= 1 for n >= 0"]),
        ("digit_sum(n + 3, 2)", &[">= 1 for n >= 0"]),
        ("digit_sum(n, 2) mod 2", &["= {0, 1}", "= 0, n) = 1/2", "= 1, n) = 1/2"]),
        ("3*k + 1", &["= 3*k + 1 for k >= 0", "= (x - 1)^2 for"]),
        ("s(2^k + 1)*2^k", &["= k*2^k + 2^k for k >= 0", "= (x - 2)^2 for", "k) = 2"]),
        ("-largest_root(x^3 - 3*x - 1, x)", &["^3 - 3*"]),
        ("largest_root(x^3 - x - 1, x)^2", &["= largest_root(x^3 - 2*x^2 + x - 1, x)"]),
        ("1 - largest_root(x^2 - x - 1, x)", &["= (1 - sqrt(5))/2"]),
        ("s(11)", &["s(11) = 5"]),
    ] {
        let found =
            solve(&Expr::parse(text, &definitions).unwrap(), None, &definitions, &NoOutside, &Options::default());
        let facts = found.unwrap().facts;
        assert!(
            facts.len() == expected.len() && facts.iter().zip(expected).all(|(fact, part)| fact.claim.contains(part)),
            "{facts:?}"
        );
        assert!(facts.iter().all(|fact| status(&fact.claim, LETS) == Some(Status::Proved)), "{facts:?}");
    }
}

/// Claims that between them use every part of the script's library.
const CERTIFIED: [&str; 13] = [
    "s(3*n + 1) >= 1 and d(n) = s(n + 1) - s(n)",
    "s(2^k + 1) = k + 1",
    "s(floor(2*n/3)) mod 2 = [floor(2*n/3) mod 3 != 0]",
    "digit_sum(n + 1, 2) - digit_sum(n, 2) <= 1",
    "digit_sum(n, 2) < 7",
    "sign(2*n - 31 + 3*(s(n) mod 2)) != 0",
    "p(3*k + 2) > 7^k and p(k + 1) mod 2 != k mod 2 for k >= 1",
    "two(n) = 2^(n - 1) for n >= 1",
    "recurrence(u(k)) = (x - 1)*(x - 2)",
    "frequency(n in e, n) < growth(p(k), k) - 2",
    "s(n) + (least k such that 2*k >= n) = ceil(n/2) + s(2*n)",
    "s(5) = 3",
    "F(floor(k/2)) != 3 for k >= 3",
];

fn script(claim: &str) -> String {
    let files = settled(claim, LETS, 0).unwrap_or_else(|| panic!("{claim}")).certificate.files().unwrap();
    files.into_iter().find(|(name, _)| name == "proof.gp").unwrap().1
}

#[test]
fn a_verdict_tells_its_methods_and_its_script_checks_each_step() {
    let verdict = settled(CERTIFIED[1], LETS, 0).unwrap();
    assert_eq!(
        verdict.reason,
        "by exact algebra (a guess verified against its recurrence, a recurrence along a family, equal recurrences)"
    );
    assert!(
        verdict.steps.contains(&"In msd_2 the digits of an index follow 1(0)*1.".to_owned()),
        "{:?}",
        verdict.steps
    );
    assert!(script("digit_sum(n, 2) < 7").contains("\"at 127, digit_sum(n, 2) < 7\");"));
    assert!(script("digit_sum(2*n - n, 2) >= 0").contains("the index is the variable"));
    let script = script(CERTIFIED[1]);
    let proof = script.split_once("THE PROOF. It shows that s(2^k + 1) = k + 1").unwrap().1;
    for part in [
        "\\\\ A guess for s.",
        "; \\\\ 2^k + 1",
        "\"the call goes to an earlier term\");",
        "\"s satisfies its rules\");",
    ] {
        assert!(proof.contains(part), "{part} in {proof}");
    }
}

#[test]
#[ignore = "needs PARI/GP"]
fn the_script_of_each_method_replays() {
    for claim in CERTIFIED {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, script(claim)).unwrap();
        let mut gp = std::process::Command::new("gp");
        let output = gp.args(["-q", "-f"]).arg(file.path()).stdin(std::process::Stdio::null()).output().unwrap();
        assert_eq!(String::from_utf8_lossy(&output.stdout), "TRUE\n", "{claim}: {output:?}");
    }
}

#[test]
fn the_text_suggests_the_system_and_the_families_to_survey() {
    for claim in ["digit_sum(F(k), fib) = 1 for k >= 2", "digit_sum(3^k - 1, 3) = 2*k"] {
        assert_eq!(status(claim, ""), Some(Status::Proved), "{claim}");
    }
    for (name, expected) in [("3", "a(3^k - 1) = 2*k for k >= 0"), ("fib", "a(F(k)) = 1 for k >= 1")] {
        let system = System::named(name).unwrap();
        let form = crate::sequence::Form::Regular(
            system.clone(),
            crate::linear::LinearRepresentation::radix(system.digits(), 1),
        );
        let facts = survey(
            "a",
            &Arc::new(Sequence { offset: 0, form }),
            &Options { time: Duration::from_secs(600), ..Options::default() },
        );
        assert!(facts.iter().any(|fact| fact.claim == expected), "{facts:?}");
    }
}
