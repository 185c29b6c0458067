//! A sequence in other people's formats: automaton files, drawings, and programs that compute its terms.

mod drawing;
mod layout;
mod program;
mod tables;

pub use tables::json;

use crate::automata::regex;
use crate::linear::{LinearError, LinearRepresentation};
use crate::logic::{Relation, Word};
use crate::numeration::Track;
use crate::sequence::{Form, Sequence};
use crate::support::limits::LimitReached;
use crate::walnut::WalnutError;
use crate::walnut::files::{self, Diagram, Node};

/// A drawing in a report with more states or arrows than this cannot be read.
const MAX_READABLE_STATES: usize = 24;
const MAX_READABLE_ARROWS: usize = 60;
/// Placing the states takes time that grows as the square of their number.
const MAX_DRAWN_STATES: usize = 300;
/// A regular sequence that takes few values has an automaton, which is sought up to this size.
const MAX_FOUND_STATES: usize = 20_000;

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// A table of the automaton, or the matrices
    Text,
    /// An automaton file for Walnut
    Walnut,
    /// A drawing for Graphviz
    Dot,
    /// A drawing for a browser
    Svg,
    /// A drawing for LaTeX
    Tikz,
    /// The automaton or the matrices as data
    Json,
    /// A regular expression for the automaton
    Regex,
    /// A linear representation, in a file that Pinyon reads back
    Linear,
    /// A Maple program that defines a(n)
    Maple,
    /// A Mathematica program that defines a[n]
    Mathematica,
    /// A SageMath program that defines a(n)
    Sage,
    /// A PARI/GP program that defines a(n)
    #[value(alias = "gp")]
    Pari,
    /// A Python program that defines a(n)
    Python,
}

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ExportError {
    #[error("this regular sequence has no automaton of up to {MAX_FOUND_STATES} states; use --as linear or --as maple")]
    NoAutomaton,
    #[error("the members of a set have no linear representation; use --as walnut for the set")]
    NoMatrices,
    #[error("{0} states are too many to place; use --as dot and lay it out with Graphviz")]
    TooManyStates(usize),
    #[error("the place values of the custom base {0} are not known, so no program can find digits; use --as json")]
    CustomBase(String),
    #[error("a program could not be written: {0}")]
    Template(#[from] minijinja::Error),
    #[error("{0}")]
    Walnut(#[from] WalnutError),
    #[error("{0}")]
    Linear(#[from] LinearError),
    #[error("{0}")]
    Limit(#[from] LimitReached),
}

/// The text of a sequence in a format. The title may come from anywhere: each format makes it harmless.
pub fn export(sequence: &Sequence, title: &str, format: Format) -> Result<String, ExportError> {
    Ok(match format {
        Format::Text => tables::text(sequence)?,
        Format::Json => format!("{:#}\n", tables::json(sequence)?),
        Format::Dot => diagram(sequence)?.graphviz(title),
        Format::Svg => drawing::svg(&drawable(sequence)?, title),
        Format::Tikz => drawing::tikz(&drawable(sequence)?),
        Format::Walnut => match machine(sequence)? {
            Machine::Word(word) => files::word_text(&word)?,
            Machine::Acceptor(relation) => files::relation_text(&relation)?,
        },
        Format::Regex => match machine(sequence)? {
            Machine::Word(word) => regex::describe_outputs(&word.automaton)? + "\n",
            Machine::Acceptor(relation) => regex::describe(&relation.acceptor)? + "\n",
        },
        Format::Linear => {
            let regular = sequence.to_regular()?.ok_or(ExportError::NoMatrices)?;
            Sequence::linear_file(regular.system(), sequence.offset, regular.representation())
        }
        language => program::write(sequence, title, language)?,
    })
}

/// A standalone SVG of the sequence's automaton, if it has one that is small enough to read.
pub fn drawing(sequence: &Sequence) -> Result<Option<String>, ExportError> {
    if matches!(sequence.form, Form::Regular(..)) || sequence.size() > MAX_READABLE_STATES {
        return Ok(None);
    }
    let diagram = diagram(sequence)?;
    Ok((diagram.arrows.len() <= MAX_READABLE_ARROWS).then(|| drawing::svg(&diagram, "automaton")))
}

enum Machine {
    Word(Word),
    Acceptor(Relation),
}

fn machine(sequence: &Sequence) -> Result<Machine, ExportError> {
    let track = Track::Number(sequence.system().clone());
    Ok(match &sequence.form {
        Form::Automatic(_, automaton) => Machine::Word(Word { tracks: vec![track], automaton: automaton.clone() }),
        Form::Synchronized(_, pairs) => Machine::Acceptor(Relation::new(vec![track; 2], pairs.clone())),
        Form::Members(_, set) => Machine::Acceptor(Relation::new(vec![track], set.clone())),
        Form::Regular(..) => {
            let regular = sequence.to_regular()?.ok_or(ExportError::NoAutomaton)?;
            let automaton = regular.to_word(MAX_FOUND_STATES)?.ok_or(ExportError::NoAutomaton)?;
            Machine::Word(Word { tracks: vec![Track::Number(regular.system().clone())], automaton })
        }
    })
}

fn drawable(sequence: &Sequence) -> Result<Diagram, ExportError> {
    if sequence.size() > MAX_DRAWN_STATES {
        return Err(ExportError::TooManyStates(sequence.size()));
    }
    Ok(diagram(sequence)?)
}

fn diagram(sequence: &Sequence) -> Result<Diagram, LimitReached> {
    match &sequence.form {
        Form::Automatic(_, automaton) => Diagram::of(automaton),
        Form::Synchronized(_, acceptor) | Form::Members(_, acceptor) => Diagram::of(acceptor),
        Form::Regular(_, representation) => Ok(weighted_diagram(representation)),
    }
}

/// A linear representation is an automaton with weights: nodes are `row/final weight`, and arrows `digit:weight`.
fn weighted_diagram(representation: &LinearRepresentation) -> Diagram {
    let node = |row: usize| Node {
        label: format!("{row}/{}", representation.terminal().get(row).cloned().unwrap_or_default()),
        accepting: false,
        entry: representation.initial().get(row).map(ToString::to_string),
    };
    let mut diagram = Diagram { nodes: (0..representation.rank()).map(node).collect(), ..Diagram::default() };
    for (digit, matrix) in representation.digits().as_slice().iter().zip(representation.matrices()) {
        for (from, row) in matrix.rows().iter().enumerate() {
            row.entries().iter().for_each(|(to, weight)| *diagram.label(from, *to) += &format!("{digit}:{weight}"));
        }
    }
    diagram
}
