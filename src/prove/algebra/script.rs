//! The PARI/GP certificate of a proof, written line by line as the proof goes.
//!
//! Each value has a name in the script, which computes it again by its own code. What came from a search is written out
//! and checked there. The script takes nothing on trust but the valid strings and the sequences that it calls given.

use std::fmt::Display;

use crate::automata::Acceptor;
use crate::linear::{Family, LinearRepresentation, Matrix, Recurrent, Vector};
use crate::support::text::printable;

const COMMON: &str = include_str!("gp/common.gp");

/// Each part of the library, with the calls that need it.
const PARTS: [(&str, &[&str]); 5] = [
    (include_str!("gp/regular.gp"), &["base = "]),
    (include_str!("gp/recurrent.gp"), &["fit(", "constant("]),
    (include_str!("gp/family.gp"), &["family("]),
    (include_str!("gp/paths.gp"), &["graph("]),
    (include_str!("gp/numbers.gp"), &["acompare("]),
];

#[derive(Default)]
pub struct Script {
    lines: Vec<String>,
}

impl Script {
    /// Gives the value of some code a new name.
    pub fn bind(&mut self, code: impl Display) -> String {
        let name = format!("s{}", self.lines.len());
        self.lines.push(format!("{name} = {code};"));
        name
    }

    pub fn check(&mut self, code: impl Display, what: &str) {
        let what: String = one_line(what).chars().filter(|character| !['"', '\\'].contains(character)).collect();
        self.lines.push(format!("check({code}, \"{what}\");"));
    }

    pub fn comment(&mut self, text: &str) {
        self.lines.push(format!("\\\\ {}", one_line(text)));
    }

    /// Says what the value with this name is, if the last line made it.
    pub fn label(&mut self, name: &str, text: impl Display) {
        let is_its = |line: &&mut String| line.split(' ').next() == Some(name) && line.ends_with(';');
        if let Some(line) = self.lines.last_mut().filter(is_its) {
            *line += &format!(" \\\\ {}", one_line(&text.to_string()));
        }
    }

    pub fn len(&self) -> usize {
        self.lines.len()
    }

    pub fn truncate(&mut self, length: usize) {
        self.lines.truncate(length);
    }

    /// The whole script. `setting` defines the numeration system, and `conclusion` says what has been shown.
    pub fn text(&self, setting: &str, conclusion: &str) -> String {
        let proof = format!("{setting}{}\n", self.lines.join("\n"));
        let needed = PARTS.iter().filter(|(_, calls)| calls.iter().any(|call| proof.contains(call)));
        let library: String = needed.map(|(part, _)| format!("\n{part}")).collect();
        format!("{COMMON}{library}\n\\\\ THE PROOF. {}\n{proof}print(\"TRUE\");\nquit(0);\n", one_line(conclusion))
    }
}

/// Text from the user must not end a comment, nor continue it.
fn one_line(text: &str) -> String {
    printable(text).replace(['\n', '\t', '\\'], " ")
}

pub fn list<T: Display>(items: impl IntoIterator<Item = T>) -> String {
    format!("[{}]", items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(","))
}

pub fn vector(vector: &Vector, length: usize) -> String {
    list(vector.to_dense(length))
}

/// PARI has no empty matrix to multiply with, so rank 0 is written as rank 1.
pub fn representation(function: &LinearRepresentation) -> String {
    let rank = function.rank().max(1);
    let matrix = |matrix: &Matrix| {
        let rows: Vec<String> = matrix.rows().iter().map(|row| vector(row, rank)).collect();
        if rows.is_empty() { "Mat(0)".to_owned() } else { format!("Mat({})", rows.concat().replace("][", ";")) }
    };
    let matrices = list(function.matrices().iter().map(matrix));
    format!("[{}, {matrices}, {}~]", vector(function.initial(), rank), vector(function.terminal(), rank))
}

pub fn recurrent(sequence: &Recurrent) -> String {
    format!("fit({})", list(sequence.terms(2 * sequence.order()).unwrap_or_default()))
}

pub fn relation(pairs: &Acceptor) -> String {
    let mut edges = Vec::new();
    for from in pairs.states() {
        pairs.for_each_transition(from, |letter, to| {
            edges.push(format!("[{},{},{},{}]", from.index() + 1, letter[0], letter[1], to.index() + 1));
        });
    }
    let accepting = pairs.states().filter(|&state| pairs.output(state)).map(|state| state.index() + 1);
    format!("[{}, {}, {}]", pairs.state_count(), list(edges), list(accepting))
}

pub fn family(family: &Family) -> String {
    let head = family.head.iter().map(|word| word.as_ref().map_or_else(|| "-1".to_owned(), list));
    let patterns = family.patterns.iter().map(|pattern| list(pattern.pieces.iter().map(list)));
    format!("[{}, {}]", list(head), list(patterns))
}
