//! The counting matrices that `def f n "..."` writes, for four algebra systems.
//!
//! Entry (p, q) of a digit's matrix counts the transitions from p to q with that digit on the listed tracks. The last
//! line of a file pads the input with zeros, so that values of the other variables that are longer count too.

use super::{Sink, header_text};
use crate::automata::{Acceptor, StateId};
use crate::logic::Relation;
use crate::numeration::{Order, Track};
use crate::support::limits::{self, LimitReached};
use crate::walnut::error::Result;
use crate::walnut::tracks::all_in;

/// Walnut's files do not say which system their digits are in. Ours do, after these words.
pub const READS_COMMENT: &str = "Number system: ";

const MAX_CELLS: usize = 1 << 30;

/// How an algebra system spells things. In each pair, the value goes between the two halves.
pub struct Dialect {
    pub extension: &'static str,
    preamble: &'static str,
    comment: [&'static str; 2],
    /// Between the parts of a matrix's name.
    joiner: &'static str,
    assignment: &'static str,
    row: [&'static str; 2],
    column: [&'static str; 2],
    matrix: [&'static str; 2],
    between_rows: &'static str,
    pad_row: [&'static str; 2],
    pad_column: [&'static str; 2],
}

impl Dialect {
    /// Maple comes first.
    pub const ALL: [Dialect; 4] = [
        Dialect {
            extension: "mpl",
            preamble: "with(ArrayTools):\n",
            comment: ["# ", ""],
            joiner: "_",
            assignment: " := ",
            row: ["Vector[row]([", "]);"],
            column: ["Vector[column]([", "]);"],
            matrix: ["Matrix([[", "]]);"],
            between_rows: "],\n[",
            pad_row: ["for i from 1 to Size(v)[2] do v := v.", "; od;"],
            pad_column: ["for i from 1 to Size(v)[2] do w := ", ".w; od;"],
        },
        Dialect {
            extension: "m",
            preamble: "",
            comment: ["% ", ""],
            joiner: "_",
            assignment: " = ",
            row: ["[", "];"],
            column: ["[", "]';"],
            matrix: ["[", "];"],
            between_rows: ";\n",
            pad_row: ["v = v * ", " ^ numel(v);"],
            pad_column: ["w = ", " ^ numel(w) * w;"],
        },
        Dialect {
            extension: "wl",
            preamble: "",
            comment: ["(* ", " *)"],
            // An underscore makes a pattern in the Wolfram Language.
            joiner: "$",
            assignment: " = ",
            row: ["{", "};"],
            column: ["{", "};"],
            matrix: ["{{", "}};"],
            between_rows: "},\n{",
            pad_row: ["Do[v = v.", ", {Length[v]}];"],
            pad_column: ["Do[w = ", ".w, {Length[w]}];"],
        },
        Dialect {
            extension: "sage",
            preamble: "",
            comment: ["# ", ""],
            joiner: "_",
            assignment: " = ",
            row: ["vector(ZZ, [", "])"],
            column: ["vector(ZZ, [", "])"],
            matrix: ["matrix(ZZ, [[", "]])"],
            between_rows: "],\n[",
            pad_row: ["v = v * ", " ** len(v)"],
            pad_column: ["w = ", " ** len(w) * w"],
        },
    ];
}

pub struct Matrices {
    acceptor: Acceptor,
    variables: Vec<String>,
    tracks: Vec<Track>,
    /// For each choice of digits, the first variable's varying slowest, the transitions as (source, target).
    transitions: Vec<Vec<(u32, u32)>>,
}

impl Matrices {
    /// `listed` gives the name and the track of each variable that the matrices read.
    pub fn new(relation: &Relation, listed: &[(&str, usize)]) -> Result<Self, LimitReached> {
        let acceptor = relation.acceptor.clone();
        let tracks: Vec<Track> = listed.iter().map(|&(_, track)| relation.tracks[track].clone()).collect();
        let count = tracks.iter().fold(1usize, |count, track| count.saturating_mul(track.digits().len()));
        if count.saturating_mul(acceptor.state_count().pow(2).max(64)) > MAX_CELLS {
            return Err(LimitReached::Size { what: "matrix entries", limit: MAX_CELLS as u64 });
        }
        let mut transitions = vec![Vec::new(); count];
        for state in acceptor.states() {
            limits::check()?;
            acceptor.for_each_transition(state, |letter, target| {
                let index = listed.iter().fold(0, |index, &(_, track)| {
                    let digits = &acceptor.alphabets()[track];
                    index * digits.len() + digits.index_of(letter[track]).unwrap_or(0)
                });
                transitions[index].push((state.index() as u32, target.index() as u32));
            });
        }
        let variables = listed.iter().map(|&(name, _)| name.to_owned()).collect();
        Ok(Self { acceptor, variables, tracks, transitions })
    }

    fn name(&self, digits: impl Iterator<Item = i32>, dialect: &Dialect) -> String {
        let digits = digits.map(|digit| digit.to_string().replace('-', "m"));
        let parts: Vec<_> = ["M".to_owned()].into_iter().chain(self.variables.iter().cloned()).chain(digits).collect();
        parts.join("_").replace('_', dialect.joiner)
    }

    fn digits(&self, mut index: usize) -> impl Iterator<Item = i32> {
        let mut digits = Vec::new();
        for alphabet in self.tracks.iter().rev().map(Track::digits) {
            digits.push(alphabet.as_slice()[index % alphabet.len()]);
            index /= alphabet.len();
        }
        digits.into_iter().rev()
    }

    pub fn write(&self, dialect: &Dialect, sink: Sink) -> Result<()> {
        let Dialect { comment: [open, close], assignment, row, column, matrix, .. } = dialect;
        let vector = |test: &dyn Fn(StateId) -> bool| {
            self.acceptor.states().map(|state| if test(state) { "1" } else { "0" }).collect::<Vec<_>>().join(",")
        };
        let mut text = format!("{}{open}{READS_COMMENT}{}{close}\n", dialect.preamble, header_text(&self.tracks));
        text += &format!("{open}The count is v, times one matrix for each digit read, times w.{close}\n");
        text += &format!("v{assignment}{}{}{}\n", row[0], vector(&|state| state == StateId::START), row[1]);
        sink(text.as_bytes())?;
        for (index, transitions) in self.transitions.iter().enumerate() {
            sink(format!("\n{}{assignment}{}", self.name(self.digits(index), dialect), matrix[0]).as_bytes())?;
            self.write_rows(transitions, dialect.between_rows, sink)?;
            sink(format!("{}\n", matrix[1]).as_bytes())?;
        }
        text = format!("\nw{assignment}{}{}{}\n", column[0], vector(&|state| self.acceptor.output(state)), column[1]);
        if self.tracks.iter().all(|track| track.digits().index_of(0).is_some()) {
            let [before, after] = if all_in(Order::Lsd, &self.tracks) { dialect.pad_column } else { dialect.pad_row };
            text += &format!("\n{before}{}{after}\n", self.name(self.tracks.iter().map(|_| 0), dialect));
        }
        sink(text.as_bytes())
    }

    fn write_rows(&self, mut transitions: &[(u32, u32)], between_rows: &str, sink: Sink) -> Result<()> {
        let states = self.acceptor.state_count();
        let (zeros, mut line, mut targets) = ("0,".repeat(states), String::new(), Vec::new());
        for source in 0..states as u32 {
            let (own, later) = transitions.split_at(transitions.partition_point(|edge| edge.0 == source));
            transitions = later;
            targets.clear();
            targets.extend(own.iter().map(|edge| edge.1 as usize));
            targets.sort_unstable();
            line.clear();
            line += if source == 0 { "" } else { between_rows };
            let mut written = 0;
            for equal in targets.chunk_by(|a, b| a == b) {
                line += &zeros[2 * written..2 * equal[0]];
                line += itoa::Buffer::new().format(equal.len());
                line += ",";
                written = equal[0] + 1;
            }
            line += &zeros[2 * written..];
            sink(&line.as_bytes()[..line.len() - 1])?;
        }
        Ok(())
    }
}
