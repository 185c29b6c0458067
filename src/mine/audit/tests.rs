use super::*;
use crate::notation::Definitions;
use crate::support::mutator::mutants;

/// How the formula lines of A900001, with offset 0, are understood.
fn understood(lines: &str) -> Vec<String> {
    let (name, formulas) = ("Made up, where s = sqrt(3).".to_owned(), lines.lines().map(String::from).collect());
    let entry = Entry { name, formulas, ..Entry::new(ANumber::new(900_001).unwrap()) };
    let show = |reading: Reading| shown(&reading, &reading.claims);
    readings(&entry, 0).into_iter().map(|(_, _, reading)| reading.map_or("unread".to_owned(), show)).collect()
}

const READ: [(&str, &str); 20] = [
    ("a(n) = floor(n*tau) + 2n. - _Some One_, Jun 09 2024", "a(n) = floor(n*phi) + 2*n"),
    ("Conjecture: a(n) = ceiling(n/2) for n>1 (see the link).", "a(n) = ceil(n/2) for n >= 2"),
    ("a(n) = Lucas(2*n-4) + Fibonacci(n), n > 3.", "a(n) = L(2*n - 4) + F(n) for n >= 4"),
    ("a(n) = [nr], where r = sqrt(2) = 1.414... and [ ] = floor.", "a(n) = floor(n*r), where r = sqrt(2)"),
    ("a(n) = floor(n*s).", "a(n) = floor(n*s), where s = sqrt(3)"),
    ("Let r = phi^2. a(n) = floor(n*r).", "a(n) = floor(n*r), where r = phi^2"),
    ("a(n) = n*m, where m = floor(n/2).", "a(n) = n*floor(n/2)"),
    ("For n>0, A900001(n) = F(n)*L(n) with F(k) = A000045(k).", "a(n) = F(n)*L(n) for n >= 1"),
    ("a(0)=1, a(1)=3, a(n) = a(n-1) + 1.", "a(0) = 1; a(1) = 3; a(n) = a(n - 1) + 1 for n >= 2"),
    ("a(2n) = a(n), a(2n+1) = 1 for n >= 1.", "a(2*n) = a(n) for n >= 1; a(2*n + 1) = 1 for n >= 1"),
    ("For k>=1, a(2^k) = 1; a(3^k) = 2.", "a(2^k) = 1 for k >= 1; a(3^k) = 2 for k >= 1"),
    ("a(n) = 0 if n < 3, a(n) = 1 otherwise.", "a(n) = 0 for n < 3; a(n) = 1 for not n < 3"),
    ("If n = 1 mod 3, then a(n) = 2.", "a(n) = 2 for (n - 1) mod 3 = 0"),
    ("a(n) == n mod 2.", "(a(n) - n) mod 2 = 0"),
    ("a(n) = A000201(n) modulo 2.", "a(n) = A000201(n) mod 2"),
    ("a(L(k)) = 2k+1 for k=1,2,...(cf. Theorem 2.)", "a(L(k)) = 2*k + 1 for k >= 1"),
    ("{n: A000201(n) = 3}.", "n in a iff A000201(n) = 3 for n >= 1"),
    ("k and 2k are terms of this sequence for all positive k.", "k in a for k >= 1; 2*k in a for k >= 1"),
    ("Empirical g.f.: 1/(1-2x).", "a(0) = 1; a(n) = 2*a(n - 1) for n >= 1"),
    ("From _Some One_, May 01 2020: (Start)\nFor all n > 2:\na(n) = C(n,2). (End)", "a(n) = binomial(n, 2) for n >= 3"),
];

/// Compares parsed claims, so that the printer may space and bracket them as it likes.
fn normalized(text: &str) -> Vec<String> {
    let (claims, definitions) = text.split_once(", where ").unwrap_or((text, ""));
    let definitions = Definitions::parse(definitions).unwrap();
    let claims =
        claims.split("; ").map(|claim| Claim::parse(claim, &definitions).map_or(claim.to_owned(), |it| it.to_string()));
    claims.chain(definitions.constants.iter().map(|(name, value)| format!("{name} = {value}"))).collect()
}

#[test]
fn formulas_are_read_as_people_write_them() {
    let is_wrong =
        |(line, expected): &(&str, &str)| !understood(line).iter().map(|it| normalized(it)).eq([normalized(expected)]);
    let wrong: Vec<_> = READ.into_iter().filter(is_wrong).map(|(line, _)| (line, understood(line))).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn what_is_not_certain_stays_unread() {
    for line in [
        "a(n) = n + 5 for prime n.",
        "a(n) = n, except at squares.",
        "a(n) = 2*n (for large n).",
        "a(n) ~ 2^n.",
        "a(n) = floor(1.618*n).",
        "a(n) = n + 1 mod 2.",
        "a(n) = phi(n) + 1.",
        "a(n) = floor(n*phi), where phi = (sqrt(5)-1)/2.",
        "a(n) = floor(n*t).",
        "a(p) = p + 1.",
        "a(n) = T(n).",
        "G.f.: exp(x).",
        "Let F(x) be the g.f. of the primes. a(n) = F(n).",
        "From _Some One_, May 01 2020: (Start)\nFor squarefree n:\na(n) = 1. (End)",
    ] {
        assert_eq!(understood(line).last().map(String::as_str), Some("unread"), "{line}");
    }
}

#[test]
fn any_line_is_read_or_left_unread() {
    let samples = READ.map(|(line, _)| line);
    let outcomes: Vec<String> = mutants(&samples, 7).take(3000).flat_map(|line| understood(&line)).collect();
    assert!(outcomes.iter().filter(|outcome| *outcome != "unread").count() > 100);
}
