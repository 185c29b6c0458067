//! Programs that compute a(n) in other languages, filled in from the templates in `programs/`.
//!
//! Each finds the digits of n and runs a table or multiplies matrices. The n-th member of a set is found by
//! bisection on the number of members up to a bound, which is itself a product of matrices.

use std::collections::BTreeMap;
use std::fmt::Display;

use dashu::rational::RBig;
use minijinja::Value;

use super::tables::check_size;
use super::{ExportError, Format};
use crate::automata::{Acceptor, WordAutomaton};
use crate::linear::{Regular, Vector, msd_acceptor};
use crate::numeration::{Definition, Order, System};
use crate::sequence::{Form, Sequence};

const MAX_TITLE_CHARACTERS: usize = 200;

/// The values that a template uses, already spelled in its language.
struct Fields {
    language: Format,
    values: BTreeMap<&'static str, Value>,
}

pub fn write(sequence: &Sequence, title: &str, language: Format) -> Result<String, ExportError> {
    let mut fields = Fields { language, values: BTreeMap::new() };
    fields.set("title", comment(title));
    fields.set("offset", sequence.offset);
    fields.set("sage", language == Format::Sage);
    fields.add_system(sequence.system())?;
    match &sequence.form {
        Form::Automatic(system, word) => fields.add_table(system, word),
        Form::Members(system, set) => fields.add_members(system, set)?,
        _ => fields.add_matrices(&sequence.to_regular()?.ok_or(ExportError::NoMatrices)?)?,
    }
    let template = match language {
        Format::Maple => include_str!("programs/maple.j2"),
        Format::Mathematica => include_str!("programs/mathematica.j2"),
        Format::Pari => include_str!("programs/pari.j2"),
        _ => include_str!("programs/python.j2"),
    };
    let text = minijinja::Environment::new().render_str(template, Value::from(fields.values))?;
    Ok(text.trim_end().to_owned() + "\n")
}

/// One line that can neither end a comment nor continue it onto the next line, in any of the languages.
fn comment(title: &str) -> String {
    let harmless =
        |character: char| (character.is_ascii_graphic() || character.is_alphabetic()) && !"\\{}".contains(character);
    let line: String = title.chars().take(MAX_TITLE_CHARACTERS).map(|c| if harmless(c) { c } else { ' ' }).collect();
    line.replace("(*", "( *").replace("*)", "* )").replace("...", ".. .")
}

impl Fields {
    fn set(&mut self, name: &'static str, value: impl Into<Value>) {
        self.values.insert(name, value.into());
    }

    fn list<T: Display>(&self, items: impl IntoIterator<Item = T>, separator: &str) -> String {
        let items = items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator);
        if self.language == Format::Mathematica { format!("{{{items}}}") } else { format!("[{items}]") }
    }

    fn add_system(&mut self, system: &System) -> Result<(), ExportError> {
        self.set("system", system.name());
        // The next place value is the dot product of a rule with the latest ones. The rules take turns.
        let (first_places, rules) =
            match system.definition().ok_or_else(|| ExportError::CustomBase(system.to_string()))? {
                definition @ (&Definition::Base(base) | &Definition::NegativeBase(base)) => {
                    let sign = if matches!(definition, Definition::Base(_)) { 1 } else { -1 };
                    self.set("base", sign * i64::from(base));
                    return Ok(());
                }
                Definition::NegativeFibonacci => return Ok(()),
                Definition::Greedy { recurrence, initial } => {
                    (initial.len().max(recurrence.len()), vec![recurrence.clone()])
                }
                Definition::Ostrowski { preperiod, period } => (
                    preperiod.len() + period.len() + 1,
                    period.iter().map(|&quotient| vec![quotient.into(), 1]).collect(),
                ),
            };
        self.set("places", self.list(system.place_values().take(first_places), ", "));
        self.set("first_places", first_places);
        self.set("rules", self.list(rules.iter().map(|rule| self.list(rule, ", ")), ", "));
        Ok(())
    }

    fn add_table(&mut self, system: &System, word: &WordAutomaton) {
        let target = |state, &digit: &i32| word.step(state, &[digit]).map_or(-1, |target| target.index() as i64);
        let row = |state| self.list(system.digits().as_slice().iter().map(|digit| target(state, digit)), ", ");
        self.set("table", self.list(word.states().map(row), ",\n  "));
        self.set("outputs", self.list(word.states().map(|state| word.output(state)), ", "));
        self.set("lsd", system.order() == Order::Lsd);
    }

    fn add_members(&mut self, system: &System, set: &Acceptor) -> Result<(), ExportError> {
        let counts = Regular::count(system, set, 0)?.partial_sums(0)?;
        // A finite set has no member with more digits than its automaton has states, and an infinite one has a
        // member with up to twice as many.
        let states = msd_acceptor(system, set)?.state_count();
        let count_below = |length| counts.value(&system.place_value(2 * length));
        if let size = count_below(states)?
            && size == count_below(2 * states)?
        {
            self.set("size", size.to_string());
        }
        self.set("members", true);
        self.add_matrices(&counts)
    }

    fn add_matrices(&mut self, regular: &Regular) -> Result<(), ExportError> {
        let representation = regular.representation();
        check_size(representation)?;
        // Not every language has empty matrices.
        let rank = representation.rank().max(1);
        let entry = |entry: RBig| match (self.language, entry.is_int()) {
            (Format::Python, false) => format!("Fraction({}, {})", entry.numerator(), entry.denominator()),
            _ => entry.to_string(),
        };
        let row = |vector: &Vector| self.list(vector.to_dense(rank).into_iter().map(entry), ", ");
        let rows =
            |rows: &[Vector]| self.list((0..rank).map(|at| row(rows.get(at).unwrap_or(&Vector::default()))), ",\n   ");
        let matrices = self.list(representation.matrices().iter().map(|matrix| rows(matrix.rows())), ",\n  ");
        let (initial, terminal) = (row(representation.initial()), row(representation.terminal()));
        self.set("fractions", [&matrices, &initial, &terminal].iter().any(|text| text.contains("Fraction")));
        self.set("matrices", matrices);
        self.set("initial", initial);
        self.set("terminal", terminal);
        Ok(())
    }
}
