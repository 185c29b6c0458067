//! `pinyon guess`.

use std::path::PathBuf;

use serde::Serialize;

use super::input::{self, Source};
use super::prove::{exit_of, print_steps, write_certificate};
use super::show::shape;
use super::{Context, Exit, Failure};
use crate::prove::{Established, Evidence, Verdict, guess_terms};
use crate::sequence::Sequence;
use crate::support::files;

const SHOWN_TERMS: usize = 16;

/// Guess an automaton or a linear representation, and prove it if there is a definition
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  \
    pinyon guess \"a(0) = 0; a(n) = n - a(a(n-1))\" --certificate proof\n  \
    pinyon guess b000201.txt -o wythoff.txt")]
pub struct Args {
    /// A definition, a catalogue id, a sequence file, a list of terms, a b-file, or - for standard input
    #[arg(allow_hyphen_values = true)]
    input: String,
    /// Work in this numeration system, such as msd_fib [default: chosen from the definition, or by trying]
    #[arg(long, value_name = "S")]
    system: Option<String>,
    /// The index of the first term of a list [default: the b-file's, else 0]
    #[arg(long, value_name = "I", allow_negative_numbers = true)]
    offset: Option<i64>,
    /// Save the automaton in Walnut's format, or the linear representation
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Write a proof that Walnut or PARI/GP can check
    #[arg(long, value_name = "DIR")]
    certificate: Option<PathBuf>,
}

#[derive(Serialize)]
struct Document<'a> {
    #[serde(flatten)]
    verdict: &'a Verdict,
    class: Option<&'a str>,
    system: Option<&'a str>,
    size: Option<usize>,
    offset: Option<i64>,
    evidence: Option<Evidence>,
    /// The first terms, or after a list the next ones.
    terms: Vec<String>,
    terms_from: Option<i64>,
}

pub fn run(args: Args, context: &Context) -> Result<Exit, Failure> {
    let options = input::options(args.system.as_deref(), context)?;
    let (Established { verdict, sequence, evidence }, listed) = match Source::read(&args.input, context)? {
        Source::Terms(list) => {
            (guess_terms(args.offset.or(list.offset).unwrap_or(0), &list.terms, &options)?, list.terms.len())
        }
        Source::Sequence(_) if args.offset.is_some() => {
            return Err(Failure::usage(
                "--offset goes with a list of terms; a definition has its own, as in `for n >= 1`",
            ));
        }
        Source::Sequence(given) => (given.establish(context.catalogue(), &options)?, 0),
    };
    let sequence = sequence.as_deref();
    if let Some(folder) = &args.certificate {
        write_certificate(&verdict, folder, context)?;
    }
    if let (Some(path), Some(sequence)) = (&args.output, sequence) {
        files::write(path, sequence.file_text()?)?;
    }

    let terms_from = sequence.map(|sequence| sequence.offset.saturating_add(listed as i64));
    let terms = sequence.zip(terms_from).map(|(sequence, from)| sequence.terms(&from.into())).transpose()?;
    let terms: Vec<String> =
        terms.into_iter().flatten().take(SHOWN_TERMS).map_while(Result::ok).map(|it| it.to_string()).collect();
    if context.json() {
        context.print_json(&Document {
            verdict: &verdict,
            class: sequence.map(Sequence::class),
            system: sequence.map(|sequence| sequence.system().name()),
            size: sequence.map(Sequence::size),
            offset: sequence.map(|sequence| sequence.offset),
            evidence,
            terms,
            terms_from,
        })?;
    } else if let Some((sequence, from)) = sequence.zip(terms_from) {
        context.print(format!("{}: {}", verdict.status, shape(sequence)))?;
        context.print(format!("  {}", verdict.reason))?;
        print_steps(&verdict, context)?;
        context.print(format!("terms from n = {from}: {}", terms.join(", ")))?;
    } else {
        context.print(verdict.to_string())?;
    }
    Ok(exit_of(verdict.status))
}
