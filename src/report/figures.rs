//! What a sequence's page shows of its terms and of its automaton or matrices.

use dashu::integer::IBig;
use serde::Serialize;

use super::plot::{self, Plot};
use crate::automata::{Automaton, Output};
use crate::linear::{LinearRepresentation, Vector};
use crate::sequence::{Form, Sequence};

/// Larger matrices and tables are left to `pinyon show`.
const MAX_RANK: usize = 48;
const MAX_TABLE_CELLS: usize = 1600;

#[derive(Default, Serialize)]
pub struct Figures {
    pub spark: String,
    plots: Vec<Plot>,
    /// The path of the automaton's SVG file.
    pub drawing: Option<String>,
    automaton: Option<Transitions>,
    matrices: Option<Matrices>,
}

#[derive(Serialize)]
struct Transitions {
    count: usize,
    /// How many states have an output other than 0 or false.
    accepting: usize,
    letters: Vec<String>,
    /// For each state, its output and its target on each letter. It is empty if there are too many.
    rows: Vec<(i64, Vec<Option<usize>>)>,
}

#[derive(Serialize)]
struct Matrices {
    initial: Vec<String>,
    /// Each digit with the rows of its matrix.
    digits: Vec<(i32, Vec<Vec<String>>)>,
    terminal: Vec<String>,
}

impl Figures {
    pub(super) fn new(offset: i64, terms: &[IBig], sequence: Option<&Sequence>) -> Self {
        let mut figures = Self { spark: plot::spark(terms), plots: plot::plots(offset, terms), ..Self::default() };
        match sequence.map(|sequence| &sequence.form) {
            Some(Form::Automatic(_, word)) => figures.automaton = Some(Transitions::of(word)),
            Some(Form::Synchronized(_, acceptor) | Form::Members(_, acceptor)) => {
                figures.automaton = Some(Transitions::of(acceptor));
            }
            Some(Form::Regular(_, representation)) => figures.matrices = Matrices::of(representation),
            None => {}
        }
        figures
    }
}

impl Transitions {
    fn of<O: Output + Into<i64>>(automaton: &Automaton<O>) -> Self {
        let (mut count, mut letters) = (0, std::collections::BTreeSet::new());
        for state in automaton.states() {
            automaton.for_each_transition(state, |letter, _| {
                count += 1;
                if letters.len() <= MAX_TABLE_CELLS {
                    letters.insert(letter.to_vec());
                }
            });
        }
        let output = |state| automaton.output(state).into();
        let row = |state| {
            (output(state), letters.iter().map(|letter| Some(automaton.step(state, letter)?.index())).collect())
        };
        let is_small = automaton.state_count() * letters.len() <= MAX_TABLE_CELLS;
        Self {
            count,
            accepting: automaton.states().filter(|&state| output(state) != 0).count(),
            rows: automaton.states().filter(|_| is_small).map(row).collect(),
            letters: letters
                .iter()
                .map(|letter| letter.iter().map(i32::to_string).collect::<Vec<_>>().join(","))
                .collect(),
        }
    }
}

impl Matrices {
    fn of(representation: &LinearRepresentation) -> Option<Self> {
        let (rank, digits) = (representation.rank(), representation.digits().as_slice());
        let texts = |vector: &Vector| vector.to_dense(rank).iter().map(ToString::to_string).collect();
        let matrices = representation.matrices().iter().map(|matrix| matrix.rows().iter().map(texts).collect());
        (rank * rank * digits.len() <= 3 * MAX_RANK * MAX_RANK && rank <= MAX_RANK).then(|| Self {
            initial: texts(representation.initial()),
            digits: digits.iter().copied().zip(matrices).collect(),
            terminal: texts(representation.terminal()),
        })
    }
}
