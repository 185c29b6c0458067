//! The file of a linear representation: TOML with the system, the offset, two vectors and a matrix for each digit.

use std::collections::BTreeMap;

use dashu::rational::RBig;
use serde::Deserialize;
use toml::Spanned;

use super::{Form, Sequence};
use crate::linear::{LinearRepresentation, Matrix, Vector};
use crate::logic::{Relation, Word};
use crate::numeration::{System, Track};
use crate::support::text::{Place, plain_toml};
use crate::walnut::WalnutError;
use crate::walnut::files::{relation_text, word_text};

const FORMAT: i64 = 1;
const KIND: &str = "linear-representation";
const MAX_ENTRY_CHARACTERS: usize = 10_000;

#[derive(Debug, thiserror::Error)]
#[error("{place}: {problem}\n{}", place.excerpt())]
pub struct FormatError {
    place: Place,
    problem: String,
}

#[derive(Deserialize)]
struct Header {
    format: Spanned<i64>,
}

type Entries = Spanned<Vec<Spanned<toml::Value>>>;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Stored {
    #[serde(rename = "format")]
    _format: i64,
    #[serde(rename = "kind")]
    _kind: String,
    system: Spanned<String>,
    #[serde(default)]
    offset: i64,
    initial: Entries,
    terminal: Entries,
    matrices: BTreeMap<String, Spanned<Vec<Entries>>>,
}

impl Sequence {
    /// Whether a text says that it is a linear representation.
    pub fn is_linear_file(text: &str) -> bool {
        text.lines().any(|line| line.trim_start().starts_with("kind") && line.contains(KIND))
    }

    /// Reads a linear representation; `name` names the file in errors.
    pub fn read_linear_file(name: &str, text: &str) -> Result<Self, FormatError> {
        let text = &*plain_toml(text);
        let error = |at: usize, problem: String| FormatError { place: Place::new(name, text, at), problem };
        let malformed =
            |found: toml::de::Error| error(found.span().map_or(0, |span| span.start), found.message().to_owned());
        let Header { format } = toml::from_str(text).map_err(malformed)?;
        if *format.get_ref() != FORMAT {
            let problem = format!("this version reads format {FORMAT}, not {}; upgrade Pinyon", format.get_ref());
            return Err(error(format.span().start, problem));
        }
        let stored: Stored = toml::from_str(text).map_err(malformed)?;
        let at_system = |problem| error(stored.system.span().start, problem);
        let system = System::named(stored.system.get_ref()).map_err(|found| at_system(found.to_string()))?;
        let rank = stored.initial.get_ref().len();
        let wrong_size = |at, what| error(at, format!("expected {rank} {what}, as `initial` has {rank} entries"));
        let vector = |entries: &Entries| {
            if entries.get_ref().len() != rank {
                return Err(wrong_size(entries.span().start, "entries"));
            }
            let not_a_number =
                |at| error(at, "expected an integer, or a fraction in quotes such as \"-1/2\"".to_owned());
            let read =
                |entry: &Spanned<toml::Value>| number(entry.get_ref()).ok_or_else(|| not_a_number(entry.span().start));
            Ok(Vector::from_dense(entries.get_ref().iter().map(read).collect::<Result<Vec<_>, _>>()?))
        };
        let is_digit = |key: &str| key.parse().is_ok_and(|digit| system.digits().index_of(digit).is_some());
        if let Some((key, rows)) = stored.matrices.iter().find(|(key, _)| !is_digit(key)) {
            return Err(error(
                rows.span().start,
                format!("{key} is not a digit of {}; remove its matrix", system.name()),
            ));
        }
        let matrix = |digit: &i32| match stored.matrices.get(&digit.to_string()) {
            None => Err(at_system(format!("the digit {digit} has no matrix; add one under [matrices]"))),
            Some(rows) if rows.get_ref().len() != rank => Err(wrong_size(rows.span().start, "rows")),
            Some(rows) => rows.get_ref().iter().map(vector).collect::<Result<_, _>>().map(Matrix::new),
        };
        let matrices = system.digits().as_slice().iter().map(matrix).collect::<Result<_, _>>()?;
        let (initial, terminal) = (vector(&stored.initial)?, vector(&stored.terminal)?);
        let representation = LinearRepresentation::new(system.digits().clone(), initial, matrices, terminal);
        Ok(Self { offset: stored.offset, form: Form::Regular(system, representation) })
    }

    /// Walnut's file for an automaton, or the file of a linear representation.
    pub fn file_text(&self) -> Result<String, WalnutError> {
        let tracks = |count| vec![Track::Number(self.system().clone()); count];
        match &self.form {
            Form::Automatic(_, word) => word_text(&Word { tracks: tracks(1), automaton: word.clone() }),
            Form::Synchronized(_, pairs) => relation_text(&Relation::new(tracks(2), pairs.clone())),
            Form::Members(_, members) => relation_text(&Relation::new(tracks(1), members.clone())),
            Form::Regular(system, representation) => Ok(Self::linear_file(system, self.offset, representation)),
        }
    }

    /// The text that [`Self::read_linear_file`] reads.
    pub fn linear_file(system: &System, offset: i64, representation: &LinearRepresentation) -> String {
        let list = |vector: &Vector| {
            let text = |entry: &RBig| match i64::try_from(entry.numerator()) {
                Ok(small) if entry.is_int() => small.to_string(),
                _ => format!("\"{entry}\""),
            };
            format!("[{}]", vector.to_dense(representation.rank()).iter().map(text).collect::<Vec<_>>().join(", "))
        };
        let mut text = format!(
            "format = {FORMAT}\nkind = \"{KIND}\"\nsystem = {}\noffset = {offset}\ninitial = {}\nterminal = {}\n\n[matrices]\n",
            toml::Value::from(system.name()),
            list(representation.initial()),
            list(representation.terminal()),
        );
        for (digit, matrix) in representation.digits().as_slice().iter().zip(representation.matrices()) {
            let rows: String = matrix.rows().iter().map(|row| format!("  {},\n", list(row))).collect();
            text += &format!("{digit} = [\n{rows}]\n");
        }
        text
    }
}

fn number(value: &toml::Value) -> Option<RBig> {
    if let Some(small) = value.as_integer() {
        return Some(small.into());
    }
    let text = value.as_str().filter(|text| text.len() <= MAX_ENTRY_CHARACTERS)?;
    let (numerator, denominator) = text.split_once('/').unwrap_or((text, "1"));
    let denominator = denominator.trim().parse::<dashu::integer::UBig>().ok().filter(|number| !number.is_zero())?;
    Some(RBig::from_parts(numerator.trim().parse().ok()?, denominator))
}
