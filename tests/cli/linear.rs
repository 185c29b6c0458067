//! Proofs by exact algebra on the base-phi sequences, and their PARI/GP certificates.

use crate::harness::{Outcome, Sandbox, pinyon};

const STERN: &str = "a(0) = 0; a(1) = 1; a(2*n) = a(n); a(2*n+1) = a(n) + a(n+1)";
const RUDIN_SHAPIRO_SUMS: &str = "r(0) = 1; r(2*n) = r(n); r(4*n+1) = r(n); r(4*n+3) = -r(2*n+1); a = partial_sums(r)";
const WALK: &str = "s(n) = 1 - 2*(floor(n*sqrt(2)) mod 2) for n >= 1; a = partial_sums(s)";

/// A claim for each method, and a change that makes it false.
const CLAIMS: [(&str, &str, &str); 8] = [
    ("A289749(3*F(n)) = F(n+2) - F(n-4) for n >= 4", "n-4", "n-3"),
    ("A104626(n) = L(2*n-4) + 1 for n >= 4", ">= 4", ">= 3"),
    ("growth(sum(A362716(n), n = F(i)..F(i+1)-1), i) = largest_root(x^2 - x - 1, x)", "x - 1", "x - 2"),
    ("frequency(phi_digit_minus_1(n) = 1, n) = 1/(3*phi + 1)", "+ 1", "+ 2"),
    ("A007895(n) <= A055778(n) + 0", "+ 0", "- 1"),
    ("values(A362692(n+1) - A362692(n)) = {0, 1}", "{0, 1}", "{0, 1, 2}"),
    ("A330037(n) = A055778(n) mod 2", "mod 2", "mod 4"),
    ("A362970(n) >= 1", ">= 1", ">= 2"),
];

fn prove(claim: &str) -> Outcome {
    pinyon(&["prove", claim, "--json", "--timeout", "600"])
}

#[test]
fn each_method_proves_its_claim_and_refutes_a_changed_one() {
    for (claim, old, new) in CLAIMS {
        assert_eq!(prove(claim).json()["status"], "proved", "{claim}");
        assert_eq!(prove(&claim.replace(old, new)).json()["status"], "refuted", "{claim} with {new}");
    }
}

#[test]
fn a_counterexample_beyond_any_search_is_the_least() {
    // The least number with 60 ones in its Zeckendorf representation is F(121) - 1.
    let verdict = prove("A007895(n) < 60").json();
    assert_eq!(verdict["counterexample"]["n"], "8670007398507948658051920");
}

#[test]
fn regular_sequences_are_proved_from_their_definitions() {
    for definition in [STERN, RUDIN_SHAPIRO_SUMS, WALK] {
        let verdict = pinyon(&["guess", definition, "--json", "--timeout", "600"]).json();
        assert_eq!((&verdict["status"], &verdict["class"]), (&"proved".into(), &"regular".into()), "{definition}");
    }
}

#[test]
fn what_is_found_can_be_proved() {
    let found = pinyon(&["show", "A362692", "--facts", "--json", "--timeout", "600"]).json();
    let claims: Vec<&str> =
        found["facts"].as_array().unwrap().iter().map(|fact| fact["claim"].as_str().unwrap()).collect();
    assert!(claims.contains(&"values(A362692(n + 1) - A362692(n)) = {0, 1} for n >= 0"), "{claims:?}");
    for claim in claims {
        assert_eq!(prove(claim).json()["status"], "proved", "{claim}");
    }
}

/// Whether PARI/GP accepts a script.
fn replays(sandbox: &Sandbox, script: &str) -> bool {
    let path = sandbox.write("replay.gp", script);
    let output = std::process::Command::new("gp")
        .args(["-q", "-f"])
        .arg(path)
        .stdin(std::process::Stdio::null())
        .output()
        .unwrap();
    assert_eq!(output.status.success(), output.stdout == b"TRUE\n", "{output:?}");
    output.status.success()
}

#[test]
#[ignore = "needs PARI/GP"]
fn certificates_replay_and_fail_when_damaged() {
    let sandbox = Sandbox::new();
    let claims = CLAIMS.map(|(claim, ..)| vec!["prove", claim]);
    let others = [vec!["guess", STERN], vec!["prove", "a(4^k-2^k+1) > k", "--let", STERN]];
    for args in claims.into_iter().chain(others) {
        assert_eq!(
            sandbox.run(&[&args[..], &["--certificate", "proof", "--timeout", "600"]].concat()).status,
            0,
            "{args:?}"
        );
        let script = sandbox.read("proof/proof.gp");
        assert!(replays(&sandbox, &script), "{args:?}");
        // Scales the first sequence that the proof is given or has guessed. Growth does not depend on the sign.
        let factor = if args[1].starts_with("growth") { 0 } else { -1 };
        let given = script.find(" = given([[").unwrap();
        let end = given + script[given..].find("]~]").unwrap() + 2;
        assert!(!replays(&sandbox, &format!("{}*({factor}){}", &script[..end], &script[end..])), "{args:?}");
    }
}
