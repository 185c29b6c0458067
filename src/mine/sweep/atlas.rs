//! What a sweep has found, and the files that it leaves.

use std::path::Path;

use serde::Serialize;

use super::SweepError;
use super::outcome::{Finding, Outcome, Pair};
use crate::mine::names::{Reader, Reading};
use crate::oeis::ANumber;
use crate::prove::Status;
use crate::support::files::{self, FileError};
use crate::support::limits;

const FORMAT: u32 = 1;
/// A sequence file holds so many published terms at most.
const SAVED_TERMS: usize = 200;

/// Each entry is counted in `entries` and in one of the fields from `proved` on.
#[derive(Debug, Default, Serialize)]
pub struct Counts {
    pub entries: usize,
    /// Taken from a journal.
    pub resumed: usize,
    pub proved: usize,
    pub proved_with_linear_recurrence: usize,
    pub guessed_from_definition: usize,
    pub guessed_from_terms: usize,
    pub unknown: usize,
    pub no_guess: usize,
    pub linear_recurrence: usize,
    pub grows_too_fast: usize,
    pub too_few_terms: usize,
}

#[derive(Debug, Default, Serialize)]
pub struct Atlas {
    format: u32,
    pub counts: Counts,
    pub sequences: Vec<Finding>,
    pub pairs: Vec<Pair>,
    #[serde(skip)]
    automata: Vec<(ANumber, String)>,
}

#[derive(Serialize)]
struct SequenceFile<'a> {
    format: u32,
    id: String,
    name: &'a str,
    offset: i64,
    definition: &'a str,
    terms: String,
    source: String,
}

/// Most files of a repeated sweep are there already.
fn write_if_changed(path: &Path, text: &str) -> Result<(), FileError> {
    if std::fs::read(path).is_ok_and(|old| old == text.as_bytes()) { Ok(()) } else { files::write(path, text) }
}

impl Atlas {
    pub(super) fn new(outcomes: impl Iterator<Item = Outcome>, resumed: usize) -> Self {
        let mut atlas = Self { format: FORMAT, counts: Counts { resumed, ..Counts::default() }, ..Self::default() };
        let counts = &mut atlas.counts;
        for outcome in outcomes {
            let count = match outcome {
                Outcome::Pair(pair) => {
                    atlas.pairs.push(*pair);
                    continue;
                }
                Outcome::TooFewTerms => &mut counts.too_few_terms,
                Outcome::GrowsTooFast => &mut counts.grows_too_fast,
                Outcome::LinearRecurrence => &mut counts.linear_recurrence,
                Outcome::NoGuess => &mut counts.no_guess,
                Outcome::Listed { finding, automaton } => {
                    let count = match finding.status {
                        Status::Proved if finding.linear_recurrence => &mut counts.proved_with_linear_recurrence,
                        Status::Proved => &mut counts.proved,
                        Status::Guessed if finding.definition.is_some() => &mut counts.guessed_from_definition,
                        Status::Guessed => &mut counts.guessed_from_terms,
                        Status::Refuted | Status::Unknown => &mut counts.unknown,
                    };
                    atlas.automata.extend(ANumber::parse(&finding.id).zip(automaton));
                    atlas.sequences.push(*finding);
                    count
                }
            };
            *count += 1;
            counts.entries += 1;
        }
        atlas
    }

    pub(super) fn write(&self, folder: &Path) -> Result<(), SweepError> {
        for (id, text) in &self.automata {
            limits::check()?;
            write_if_changed(&folder.join("automata").join(format!("{id}.txt")), text)?;
        }
        let mut table = String::from("id\tstatus\tclass\tsystem\tsize\tdefinition\tname\n");
        for it in &self.sequences {
            let (status, size) = (it.status.to_string(), it.size.map(|size| size.to_string()));
            let cells = [
                Some(&it.id),
                Some(&status),
                it.class.as_ref(),
                it.system.as_ref(),
                size.as_ref(),
                it.definition.as_ref(),
                Some(&it.name),
            ];
            table +=
                &cells.map(|cell| cell.map_or(String::new(), |text| text.replace(char::is_control, " "))).join("\t");
            table.push('\n');
        }
        files::write(&folder.join("atlas.tsv"), table)?;
        let path = folder.join("atlas.json");
        let json = serde_json::to_string_pretty(self).map_err(|error| files::write_error(&path, error.into()))?;
        Ok(files::write(&path, json + "\n")?)
    }

    /// Saves the definitions of the proved entries, and those that they name, as sequence files. They hold no
    /// verdict: whoever uses one proves it again.
    pub(super) fn install(&self, reader: &Reader, library: &Path) -> Result<(), SweepError> {
        let mut readings = Vec::new();
        for finding in self.sequences.iter().filter(|finding| finding.status == Status::Proved) {
            readings.extend(ANumber::parse(&finding.id).map(|id| reader.read(id)).transpose()?.flatten());
        }
        for (id, reading) in Reading::closure(readings.iter().map(AsRef::as_ref)) {
            let Some(record) = reader.record(id) else { continue };
            let terms: Vec<String> = reader.terms(id).iter().take(SAVED_TERMS).map(ToString::to_string).collect();
            let caveat = if record.offset.is_some() { "" } else { "; the offset is assumed" };
            let file = SequenceFile {
                format: FORMAT,
                id: id.to_string(),
                name: &record.name,
                offset: reading.offset,
                definition: &reading.text,
                terms: terms.join(", "),
                source: format!("OEIS {id} (CC BY-SA 4.0), read from its name by `pinyon sweep`{caveat}"),
            };
            let path = library.join(format!("{id}.toml"));
            let text =
                toml::to_string(&file).map_err(|error| files::write_error(&path, std::io::Error::other(error)))?;
            write_if_changed(&path, &text)?;
        }
        Ok(())
    }
}
