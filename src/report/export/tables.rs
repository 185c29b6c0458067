//! The automaton or the matrices of a sequence, for people and as JSON.

use serde_json::{Value, json};

use crate::automata::{Automaton, Output};
use crate::linear::{LinearRepresentation, Vector};
use crate::sequence::{Form, Sequence};
use crate::support::limits::{self, LimitReached};

/// Dense matrices with more entries in all are refused.
const MAX_ENTRIES: usize = 1 << 25;

pub fn check_size(representation: &LinearRepresentation) -> Result<(), LimitReached> {
    if representation.rank().pow(2).saturating_mul(representation.matrices().len()) > MAX_ENTRIES {
        return Err(LimitReached::Size { what: "matrix entries", limit: MAX_ENTRIES as u64 });
    }
    Ok(())
}

fn entries(vector: &Vector, length: usize) -> Vec<String> {
    vector.to_dense(length).iter().map(ToString::to_string).collect()
}

pub fn text(sequence: &Sequence) -> Result<String, LimitReached> {
    Ok(match &sequence.form {
        Form::Automatic(_, word) => format!("a(n) is the output on the digits of n.\n\n{}", table(word, "output")?),
        Form::Synchronized(_, pairs) => {
            format!("The automaton accepts the digits of n beside those of a(n).\n\n{}", table(pairs, "accepts")?)
        }
        Form::Members(_, set) => format!("The terms are the accepted numbers, in order.\n\n{}", table(set, "accepts")?),
        Form::Regular(_, representation) => {
            check_size(representation)?;
            let rank = representation.rank();
            let mut text = "a(n) = v M(d1) ... M(dk) w, for the digits d1 ... dk of n.\n".to_owned();
            text += &format!("\nv =\n{}", aligned(&[entries(representation.initial(), rank)]));
            for (digit, matrix) in representation.digits().as_slice().iter().zip(representation.matrices()) {
                let rows: Vec<_> = matrix.rows().iter().map(|row| entries(row, rank)).collect();
                text += &format!("\nM({digit}) =\n{}", aligned(&rows));
            }
            text + &format!("\nw, transposed =\n{}", aligned(&[entries(representation.terminal(), rank)]))
        }
    })
}

/// A row for each state, and a column for each letter that is used.
fn table<O: Output + Into<i64>>(automaton: &Automaton<O>, heading: &str) -> Result<String, LimitReached> {
    let mut letters = std::collections::BTreeSet::new();
    for state in automaton.states() {
        automaton.for_each_transition(state, |letter, _| letters.extend([letter.to_vec()]));
        limits::reserve(automaton.state_count().saturating_mul(letters.len()).saturating_mul(32))?;
    }
    let spell = |letter: &Vec<i32>| match letter[..] {
        [digit] => digit.to_string(),
        _ => format!("{letter:?}").replace(' ', ""),
    };
    let mut rows =
        vec![["state".to_owned(), heading.to_owned()].into_iter().chain(letters.iter().map(spell)).collect()];
    for state in automaton.states() {
        let output = match (O::DEFAULT_IS_DEAD, automaton.output(state).into()) {
            (true, accepts) => (if accepts == 0 { "no" } else { "yes" }).to_owned(),
            (false, output) => output.to_string(),
        };
        let target =
            |letter: &Vec<i32>| automaton.step(state, letter).map_or("-".to_owned(), |to| to.index().to_string());
        rows.push([state.index().to_string(), output].into_iter().chain(letters.iter().map(target)).collect());
    }
    Ok(aligned(&rows))
}

fn aligned(rows: &[Vec<String>]) -> String {
    let columns = 0..rows.first().map_or(0, Vec::len);
    let widths: Vec<usize> =
        columns.map(|column| rows.iter().map(|row| row[column].len()).max().unwrap_or(0)).collect();
    let line = |row: &Vec<String>| {
        row.iter().zip(&widths).map(|(cell, width)| format!("  {cell:>width$}")).collect::<String>()
    };
    rows.iter().map(|row| line(row) + "\n").collect()
}

/// Matrix entries are strings, since they may be large or fractions.
pub fn json(sequence: &Sequence) -> Result<Value, LimitReached> {
    let (key, value) = match &sequence.form {
        Form::Automatic(_, word) => ("automaton", states(word)?),
        Form::Synchronized(_, acceptor) | Form::Members(_, acceptor) => ("automaton", states(acceptor)?),
        Form::Regular(_, representation) => {
            check_size(representation)?;
            let row = |vector: &Vector| entries(vector, representation.rank());
            let matrices = representation.matrices().iter().map(|matrix| matrix.rows().iter().map(row).collect());
            let (initial, terminal) = (row(representation.initial()), row(representation.terminal()));
            (
                "linear_representation",
                json!({ "initial": initial, "matrices": matrices.collect::<Vec<Value>>(), "terminal": terminal }),
            )
        }
    };
    Ok(json!({
        "format": 1,
        "offset": sequence.offset,
        "class": sequence.class(),
        "system": sequence.system().name(),
        "digits": sequence.system().digits().as_slice(),
        "size": sequence.size(),
        key: value,
    }))
}

fn states<O: Output + Into<Value>>(automaton: &Automaton<O>) -> Result<Value, LimitReached> {
    let (mut states, mut count) = (Vec::new(), 0);
    for state in automaton.states() {
        let mut transitions = Vec::new();
        automaton
            .for_each_transition(state, |letter, to| transitions.push(json!({ "letter": letter, "to": to.index() })));
        count += transitions.len();
        limits::reserve(count * 400)?;
        let key = if O::DEFAULT_IS_DEAD { "accepts" } else { "output" };
        states.push(json!({ key: automaton.output(state).into(), "transitions": transitions }));
    }
    Ok(json!({ "start": 0, "states": states }))
}
