//! `pinyon bfile`.

use std::io;
use std::path::{Path, PathBuf};

use dashu::integer::IBig;
use serde_json::{Value, json};

use super::input::{self, Subject};
use super::{Context, Exit, Failure};
use crate::notation::parse_integer;
use crate::oeis::ANumber;
use crate::sequence::bfile::{self, BfileError, DEFAULT_MAX_DIGITS, DEFAULT_TERMS, End, Extent, Written};
use crate::support::files;

/// A JSON document is held in memory, which a b-file is not.
const MAX_JSON_TERMS: u64 = 1_000_000;

/// Write a b-file in the OEIS's strict form
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  pinyon bfile A362970 --terms 1000\n  pinyon bfile --all -o bfiles")]
pub struct Args {
    /// A catalogue id, a file or a definition
    #[arg(value_name = "SEQ", required_unless_present = "all")]
    sequence: Option<String>,
    /// Write the b-file of every catalogue sequence into the folder given by -o
    #[arg(long, conflicts_with = "sequence", requires = "output")]
    all: bool,
    /// The number of terms [default: 10000]
    #[arg(long, value_name = "N", conflicts_with = "to", allow_hyphen_values = true)]
    terms: Option<String>,
    /// The first index, of any size [default: the offset]
    #[arg(long, value_name = "I", allow_hyphen_values = true)]
    from: Option<String>,
    /// The last index
    #[arg(long, value_name = "J", allow_hyphen_values = true)]
    to: Option<String>,
    /// Stop before a term with more digits than this; 0 means never
    #[arg(long, value_name = "D", default_value_t = DEFAULT_MAX_DIGITS)]
    max_digits: usize,
    /// Write to this file, or into this folder, instead of standard output
    #[arg(short, long, value_name = "PATH")]
    output: Option<PathBuf>,
}

pub fn run(args: Args, context: &Context) -> Result<Exit, Failure> {
    // Faults in the numbers show before any sequence is proved.
    for number in [&args.terms, &args.from, &args.to].into_iter().flatten() {
        parse_integer(number)?;
    }
    let document = match &args.sequence {
        Some(argument) => write(&input::sequence(argument, context)?, &args, context)?,
        None => {
            let one = |id: &String| write(&input::sequence(id, context)?, &args, context);
            json!({ "sequences": context.catalogue().ids().iter().map(one).collect::<Result<Vec<_>, _>>()? })
        }
    };
    if context.json() {
        context.print_json(&document)?;
    }
    Ok(Exit::Done)
}

/// Writes one b-file, and describes it.
fn write(subject: &Subject, args: &Args, context: &Context) -> Result<Value, Failure> {
    let (sequence, extent) = (&subject.sequence, args.extent(subject.sequence.offset)?);
    let mut document = json!({ "id": subject.id, "offset": sequence.offset, "from": extent.from.to_string() });
    let written = match &args.output {
        Some(output) => {
            let is_folder = args.all || output.is_dir() || output.to_string_lossy().ends_with(std::path::is_separator);
            let path = if is_folder { output.join(file_name(subject)) } else { output.clone() };
            document["file"] = path.display().to_string().into();
            to_file(subject, &extent, &path)?
        }
        None if !context.json() => bfile::write(sequence, &extent, &mut io::stdout().lock())?,
        None if extent.terms > MAX_JSON_TERMS => {
            return Err(Failure::usage(format!(
                "--json holds at most {MAX_JSON_TERMS} terms; write more to a file with -o"
            )));
        }
        None => {
            let mut text = Vec::new();
            let written = bfile::write(sequence, &extent, &mut text)?;
            document["terms"] = String::from_utf8_lossy(&text).split_whitespace().skip(1).step_by(2).collect();
            written
        }
    };
    document["count"] = written.terms.into();
    let (name, next) = (subject.id.as_deref().unwrap_or("the sequence"), &extent.from + written.terms);
    let note = match written.end {
        End::Complete => return Ok(document),
        End::Exhausted => format!("stopped after {} terms: {name} has no term at index {next}", written.terms),
        End::TooLong => format!(
            "stopped after {} terms: at index {next}, {name} has more than {} digits; --max-digits allows more",
            written.terms, args.max_digits
        ),
    };
    context.note(format!("note: {note}"));
    document["note"] = note.into();
    Ok(document)
}

fn to_file(subject: &Subject, extent: &Extent, path: &Path) -> Result<Written, Failure> {
    files::write_with(path, |out| {
        bfile::write(&subject.sequence, extent, out).map_err(|error| match error {
            BfileError::Write(source) => files::write_error(path, source).into(),
            other => other.into(),
        })
    })
}

/// An id is an identifier, so the name stays within its folder.
fn file_name(subject: &Subject) -> String {
    let id = subject.id.as_deref().unwrap_or("bfile");
    ANumber::parse(id).map_or_else(|| format!("{id}.txt"), |number| number.bfile_name())
}

impl Args {
    fn extent(&self, offset: i64) -> Result<Extent, Failure> {
        let number = |text: &Option<String>| text.as_deref().map(parse_integer).transpose();
        let from = number(&self.from)?.unwrap_or(offset.into());
        let terms = match (number(&self.terms)?, number(&self.to)?) {
            (_, Some(to)) if to < from => {
                return Err(Failure::usage(format!("--to {to} is below the first index, {from}; give a larger one")));
            }
            (_, Some(to)) => to - &from + IBig::ONE,
            (terms, None) => terms.unwrap_or(DEFAULT_TERMS.into()),
        };
        if terms < IBig::ZERO {
            return Err(Failure::usage(format!("--terms {terms} is negative; give the number of terms to write")));
        }
        // No run reaches 2^64 terms, so more than that is as good as endless.
        Ok(Extent {
            from,
            terms: terms.try_into().unwrap_or(u64::MAX),
            max_digits: Some(self.max_digits).filter(|&digits| digits > 0),
        })
    }
}
