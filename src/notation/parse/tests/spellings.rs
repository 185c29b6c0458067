//! Other ways to write the same thing, and texts that must be refused.

use super::*;

#[test]
fn each_spelling_of_a_claim_means_the_plain_one() {
    for (written, plain) in [
        ("∀ k: ∃ j: ¬ j ≡ ⌈k ÷ 2⌉ ∧ j > 0 ∨ j < k", "for all k: exists j: not j = ceil(k/2) and j > 0 or j < k"),
        ("a(n) = ∑(k, k = 1..n);.", "a(n) = sum(k, k = 1..n)"),
        ("a(n) = n sqrt 2 + n r", "a(n) = n*sqrt(2) + n*r"),
        ("a(n) = the least k with k > n", "a(n) = least k such that k > n"),
        ("a(n) = min(1, 2, 3, 4, n)", "a(n) = min(1, min(2, min(3, min(4, n))))"),
        ("a(n) = if(min(n, 1) = 1, 2, 3)", "a(n) = if min(n, 1) = 1 then 2 else 3"),
        ("a(n) = if (min(n, 1) = 1) then 2, otherwise min(3, 4)", "a(n) = if min(n, 1) = 1 then 2 else min(3, 4)"),
        ("n in a(1..min(n, 3))", "exists 1 <= i1 <= min(n, 3): a(i1) = n"),
        ("i1 in a(1..3) for i1 >= 0", "(exists 1 <= i2 <= 3: a(i2) = i1) for i1 >= 0"),
        ("a(n) = 1..3", "1 <= a(n) and a(n) <= 3"),
        ("n > 0 if and only if a(n) > 0", "n > 0 iff a(n) > 0"),
        ("exists k: a(k) > j for all j < n", "exists k: for all j < n: a(k) > j"),
        ("exists k: a(k) > j for every j < n", "exists k: for all j < n: a(k) > j"),
        ("exists k: a(k) > n for all n", "exists k: a(k) > n for n"),
        ("n > 0 or (a(j) > n for all j > n)", "n > 0 or (for all j > n: a(j) > n)"),
        ("n > 0 or (a(j) > n for every j > n)", "n > 0 or (for all j > n: a(j) > n)"),
        ("n > 0 or (a(j) > n for some j)", "n > 0 or (exists j: a(j) > n)"),
        ("exists i < 3, j < 5 with i = j", "exists i < 3: exists j < 5: i = j"),
        (
            "exists i, j < min(n, n mod 2) such that i = j",
            "exists i < min(n, n mod 2): exists j < min(n, n mod 2): i = j",
        ),
        ("exists i, j < n mod 2: i = j", "exists i < n mod 2: exists j < n mod 2: i = j"),
        ("(exists i, i = n) and (exists j: j = n)", "(exists i: i = n) and (exists j: j = n)"),
        ("a(m) > 0 and exists k: k > 0 for all m >= 1", "a(m) > 0 and (exists k: k > 0) for m >= 1"),
        ("(exists k: k = s) where s = n + 1", "exists k: k = n + 1"),
        ("a(n) > s where s = 2, for n >= 1", "a(n) > 2 for n >= 1"),
        ("a(t) > 0 for every t", "a(t) > 0 for t"),
        ("a(n) > s + t, with s = 2 and t = 3", "a(n) > 2 + 3"),
        ("a(n) > 0, if n > 3", "a(n) > 0 for n >= 4"),
        ("a(n) > s*phi where s = 2, phi = (1 + sqrt(5))/2", "a(n) > 2*phi"),
        ("digit_sum(n, msd_fib) = digit_sum(n, lsd_2)", "digit_sum(n, fib) = digit_sum(n, lsd_2)"),
        ("a(n) > sum for sum >= 0", "a(n) > (sum) for sum > -1"),
    ] {
        let [written, plain] = [written, plain].map(|text| claim(text).unwrap_or_else(|error| panic!("{error}")));
        assert_eq!(written, plain);
    }
}

#[test]
fn each_spelling_of_a_definition_means_the_plain_one() {
    for (written, plain) in [
        ("a(n) = n -\n1; b(0..1) = 1,\n2", "a(n) = n - 1; b(0) = 1; b(1) = 2"),
        ("a(n) = min(n\n, 2)\nb(n) = 1", "a(n) = min(n, 2); b(n) = 1"),
        ("a(0) = 1. b(n) = a(0), r = 2, c(min(1, 2)) = r", "a(0) = 1; b(n) = a(0); r = 2; c(1) = 2"),
        ("a(n) = 1 if n < 2, b(n) = 2", "a(n) = 1 for n < 2; b(n) = 2"),
        ("b(n) = 2; a(n) = 1 if n < 2, b(n) otherwise", "b(n) = 2; a(n) = 1 for n < 2; a(n) = b(n)"),
        ("a(0) = 1; a(0) = 1", "a(0) = 1"),
        ("a = {k > 2 | k mod 2 = 0}", "a = {k >= 3 : k mod 2 = 0}"),
        ("a = {k > 2 such that k mod 2 = 0}", "a = {k >= 3 : k mod 2 = 0}"),
        ("a(m) = k where m = 2*k", "a(m) = (k where (m = 2*k))"),
        ("a(n) = s where s = 2, b(n) = 1", "a(n) = 2; b(n) = 1"),
    ] {
        let [written, plain] =
            [written, plain].map(|text| Definitions::parse(text).unwrap_or_else(|error| panic!("{error}")));
        assert_eq!(written, plain);
    }
    let own_fibonacci = Definitions::parse("F(n) = n; a = differences(F)").unwrap();
    assert_eq!(own_fibonacci.dependencies("a"), ["F"]);
    let siblings: String = (0..30).map(|at| format!("a{at} = differences(partial_sums(A27));")).collect();
    assert!(Definitions::parse(&siblings).is_ok());
    for (text, offset) in [("a(3*n - 1) = n", 2), ("a(2*n + 3) = n", 3), ("a(2*n + 3) = n for n >= 4", 11)] {
        assert_eq!(Definitions::parse(text).unwrap().offset("a", &NoOutside).unwrap(), offset, "{text}");
    }
}

#[test]
fn names_that_only_look_built_in_are_left_alone() {
    let definitions = Definitions::parse("values(n) = n").unwrap();
    assert!(matches!(
        Claim::parse("values(n) = n", &definitions).unwrap().statement,
        crate::notation::Statement::Holds(_)
    ));
    assert_eq!(claim("Ax(n) = A(n)").unwrap().sequences(), ["Ax", "A"]);
    // Only a constant lower bound can become that of a free variable.
    assert_eq!(claim("for all k >= -n: a(n + k) >= 0").unwrap().variables.len(), 1);
}

#[test]
fn doubtful_claims_are_refused() {
    for (text, cause) in [
        ("a > 0", "is a sequence"),
        ("A201 > 0", "is a sequence"),
        ("a(n) > pi", "no quadratic field"),
        ("a(n) > floor(n, 2)", "takes one argument"),
        ("a(n) > digit(n)", "takes three arguments"),
        ("a(n) > floor(log_2(n)/log(3))", "needs a base"),
        ("a(n) > if n > 0 then 1", "expected `else`, found the end"),
        ("a(n) >; 1", "found the end of the statement"),
        ("a(n) > )", "found `)`"),
        ("n is 3", "`in`, `odd` or `even`"),
        ("exists k != 3: k = n", "a new variable and its range"),
        ("exists 1 < k > 0: k = n", "a new variable and its range"),
        ("exists k: exists k: k = n", "a new variable and its range"),
        ("a(n) > (j + k where j + k > n)", "one new variable"),
        ("a(n) > phi where phi = 2", "call this something else"),
        ("(exists k: k = s) where s = k + 1", "already a variable"),
        ("a(n) > ß", "no meaning"),
        ("z + c + d + e + f + g + h + i + j > 0 for z, c, d, e, f, g, h, i, j", "at most 8 variables"),
    ] {
        let error = claim(text).unwrap_err();
        assert!(error.message.contains(cause), "{text}: {error}");
    }
    assert!(claim("c + d + e + f + g + h + i + j > 0 for c, d, e, f, g, h, i, j").is_ok());
}

#[test]
fn doubtful_definitions_are_refused() {
    let many = |count, statement: fn(usize) -> String| (0..count).map(statement).collect::<String>();
    for (text, cause) in [
        ("a = partitions(A27, at_most=0)", "must be positive"),
        ("r = 2; a = differences(r)", "the name of a sequence"),
        ("r = 2; r = 3", "already defined"),
        ("a = A27; a = A28", "already defined"),
        ("a(1 - n) = 0", "an index on the left"),
        (&many(101, |at| format!("r{at} = 1;")), "more than 100 names"),
        (&many(51, |at| format!("a{at} = differences(differences(A27));")), "more than 100 sequences"),
        (&many(1001, |at| format!("a(n) = 0 for n = {at};")), "at most 1000 rules"),
        (&format!("a = image(A27, 0->{0}, 1->{0})", "0".repeat(10_001)), "letters at most"),
        (&format!("a(n) = x{} where x = n{}", "+x".repeat(40), "+1".repeat(40)), "parts"),
    ] {
        let error = Definitions::parse(text).unwrap_err();
        assert!(error.message.contains(cause), "{text:.60}: {}", error.message);
    }
    assert!(Definitions::parse(&many(100, |at| format!("a{at}(n) = 1;"))).is_ok());
}

#[test]
fn renaming_and_shifting_reach_every_part() {
    let definitions = Definitions::parse("a(n) = sum(b(k), k = b(0)..b(n))").unwrap();
    let renamed = definitions.sequences[0].renamed(&|name| name.to_uppercase());
    assert_eq!(renamed.to_string(), "A(n) = sum(B(k), k = B(0)..B(n))");
    let shifted = |text: &str, by: i64| Expr::parse(text, &definitions).unwrap().plus(by).to_string();
    assert_eq!([shifted("3", 4), shifted("n", -2), shifted("n", 2)], ["7", "n - 2", "n + 2"]);
}
