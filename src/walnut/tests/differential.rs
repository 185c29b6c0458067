//! Seeded random formulas, given both to Walnut 6.2 and to us.
//!
//! The generator stays clear of what that version gets wrong: `I` beside a free variable, `0*` before a difference,
//! calls of expressions that are not padded or not valid, and the rounding of negative constant quotients.

use std::process::Command;

use super::{Transcript, canonical, copy_of_home, shared};
use crate::walnut::Session;

const FORMULAS: usize = 2000;

/// A system, and a word in it if there is one.
const SYSTEMS: [(&str, Option<&str>); 9] = [
    ("msd_2", Some("T")),
    ("msd_2", Some("RS")),
    ("lsd_2", Some("PR")),
    ("msd_3", Some("MW")),
    ("msd_fib", Some("F")),
    ("msd_fib", Some("FTM")),
    ("lsd_fib", None),
    ("msd_neg_2", None),
    ("lsd_neg_2", None),
];

struct Generator {
    random: fastrand::Rng,
    system: &'static str,
    word: Option<&'static str>,
}

impl Generator {
    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.random.usize(..choices.len())]
    }

    fn variable(&mut self) -> &'static str {
        self.pick(&["x", "y", "z"])
    }

    /// A term with at least one variable.
    fn term(&mut self, depth: u32) -> String {
        if depth == 0 {
            return self.variable().to_owned();
        }
        let (inner, constant) = (self.term(depth - 1), self.random.u32(1..4));
        match self.random.u8(..10) {
            0 => format!("{inner}+{}", self.variable()),
            1 => format!("{inner}-{}", self.variable()),
            2 => format!("{inner}+{constant}"),
            3 => format!("{inner}-{constant}"),
            4 => format!("{constant}-({inner})"),
            5 => format!("2*({inner})"),
            6 => format!("({inner})/{constant}"),
            7 if self.system.contains("neg") => format!("_({inner})"),
            _ => inner,
        }
    }

    fn atom(&mut self) -> String {
        let comparison = self.pick(&["=", "=", "!=", "<", "<=", ">", ">="]);
        let (first, second, constant) = (self.term(1), self.term(1), self.random.u32(..9));
        match (self.random.u8(..20), self.word) {
            (0..=2, Some(word)) => format!("{word}[{first}]{comparison}{word}[{second}]"),
            (3 | 4, Some(word)) => format!("{word}[{first}]{comparison}@{}", constant % 2),
            (5, Some(word)) => format!("{word}[{first}]{}{}{comparison}2", self.pick(&["+", "*"]), self.variable()),
            (6, Some(word)) => format!("{word}[{first}]-{word}[{}]{comparison}0", self.variable()),
            (7 | 8, _) => format!("$near_{}({first},{second})", self.system),
            (9, _) => format!("$near_{1}({constant},{0}>2)", self.variable(), self.system),
            (10, _) if self.system != "msd_3" => format!("$shift({first},{})", self.variable()),
            (11..=13, _) => format!("{}{comparison}{constant}", self.term(2)),
            _ => format!("{first}{comparison}{second}"),
        }
    }

    fn formula(&mut self, depth: u32) -> String {
        if depth == 0 {
            return self.atom();
        }
        let inner = self.formula(depth - 1);
        let occurring: Vec<_> = ["x", "y", "z"].into_iter().filter(|name| inner.contains(name)).collect();
        match self.random.u8(..20) {
            0..=3 => format!("({}{} {inner})", self.pick(&["E", "A"]), self.pick(&occurring)),
            4..=6 => format!("{}{} {inner}", self.pick(&["E", "A"]), self.pick(&occurring)),
            7 => format!("({}{} {inner})", self.pick(&["E", "A"]), occurring.join(",")),
            8 | 9 => format!("~({inner})"),
            10 => format!("`({inner})"),
            11..=14 => format!("{inner} {} {}", self.pick(&["&", "|", "^", "=>", "<=>"]), self.atom()),
            _ => format!("({}) {} ({inner})", self.atom(), self.pick(&["&", "&", "|", "=>", "<=>"])),
        }
    }
}

#[test]
#[ignore = "needs ../shared and Java"]
fn random_formulas_agree_with_walnut() {
    let mut random =
        fastrand::Rng::with_seed(std::env::var("PINYON_FUZZ_SEED").map_or(1, |seed| seed.parse().unwrap()));
    let formulas: Vec<String> = (0..FORMULAS)
        .map(|_| {
            let (system, word) = SYSTEMS[random.usize(..SYSTEMS.len())];
            format!("?{system} {}", Generator { random: random.fork(), system, word }.formula(random.u32(..4)))
        })
        .collect();
    let calls = SYSTEMS.iter().map(|(system, _)| format!("def near_{system} \"?{system} a<b & b<=a+2\";\n"));
    let evaluations = formulas.iter().enumerate().map(|(number, formula)| format!("eval r{number} \"{formula}\";\n"));
    let script: String = calls.chain(evaluations).collect();

    let [ours, theirs] = [(); 2].map(|()| copy_of_home(&shared("walnut/conformance/home")));
    let run = Transcript { session: Session::with_home(ours.path()), ..Transcript::default() }.then(&script);
    let file = theirs.path().join("script.txt");
    std::fs::write(&file, script).unwrap();
    let walnut = Command::new(shared("tools/walnut")).arg(theirs.path()).arg(file).output().unwrap();
    assert!(walnut.status.success(), "{}", String::from_utf8_lossy(&walnut.stderr));

    let (mut differences, mut answered) = (Vec::new(), 0);
    for (number, formula) in formulas.iter().enumerate() {
        let result = format!("Result/r{number}.txt");
        let [ours, theirs] =
            [&ours, &theirs].map(|home| canonical(&home.path().join(&result), false, &run.session.library).ok());
        answered += usize::from(theirs.is_some());
        if ours != theirs {
            let size = |text: Option<String>| {
                text.map_or("an error".into(), |text| format!("{:.30} ({})", text.lines().next().unwrap(), text.len()))
            };
            differences.push(format!("{formula}: we give {}, Walnut {}", size(ours), size(theirs)));
        }
    }
    assert!(answered > FORMULAS * 9 / 10, "Walnut answered only {answered}");
    assert!(differences.is_empty(), "{} differences:\n{}", differences.len(), differences.join("\n"));
}
