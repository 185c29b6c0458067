//! `pinyon mine`.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use serde::Serialize;

use super::input::{self, Source};
use super::{Context, Exit, Failure, published};
use crate::catalogue::Definition;
use crate::mine::{Finding, Miner, Subject};
use crate::notation::Definitions;
use crate::prove::{Options, Status};
use crate::support::files;

/// For one sequence, with the proof of its own automaton.
const USUAL_TIME: Duration = Duration::from_secs(9);

/// Find conjectures about sequences, and settle them
#[derive(clap::Args)]
#[command(after_help = "Examples:
  pinyon mine A214971
  pinyon mine \"a(0) = 0; a(n) = n - a(a(n-1))\" --limit 5 --save conjectures")]
pub struct Args {
    /// A catalogue id, a file or a definition
    #[arg(required = true, value_name = "SEQ")]
    sequences: Vec<String>,
    /// The most findings for one sequence
    #[arg(long, value_name = "N", default_value_t = 12)]
    limit: usize,
    /// Write each finding to this folder as a conjecture file
    #[arg(long, value_name = "DIR")]
    save: Option<PathBuf>,
}

#[derive(Serialize)]
struct Line<'a> {
    sequence: &'a str,
    #[serde(flatten)]
    finding: Finding,
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<PathBuf>,
}

pub fn run(args: Args, context: &Context) -> Result<Exit, Failure> {
    let sources = args.sequences.iter().map(|it| Source::read(it, context)).collect::<Result<Vec<_>, _>>()?;
    let (options, store) = (input::options(None, context)?, published::store(context)?);
    // The user's limit is for all sequences together, and leaves room to print.
    let time = context.timeout().map_or(USUAL_TIME, |all| all.mul_f64(0.9 / sources.len() as f64));
    let store = store.has_dump().then_some(&store);
    let mut miner = Miner { store, limit: args.limit, ..Miner::new(context.catalogue(), &options) };
    let mut lines = Vec::new();
    for (source, argument) in sources.iter().zip(&args.sequences) {
        let started = Instant::now();
        let subject = subject(source, &Options { time: time / 3, ..options.clone() }, context)?;
        miner.time = time.saturating_sub(started.elapsed());
        let findings = miner.mine(&subject)?;
        let title = if let Source::Entry(entry) = source { &entry.id } else { argument };
        if !context.json() {
            let name = if let Source::Entry(entry) = source { format!(": {}", entry.name) } else { String::new() };
            context.print(format!("{}{title}{name}", if lines.is_empty() { "" } else { "\n" }))?;
            if findings.is_empty() {
                context.print("  nothing was found; a longer --timeout may find more")?;
            }
        }
        for finding in findings {
            let file = args.save.as_deref().map(|folder| save(&finding, &subject.name, folder)).transpose()?;
            if !context.json() {
                context.print(describe(&finding, &subject, file.as_deref()))?;
            }
            lines.push(Line { sequence: title, finding, file });
        }
    }
    if context.json() {
        context.print_json(&serde_json::json!({ "conjectures": lines }))?;
    }
    Ok(Exit::Done)
}

fn subject(source: &Source, options: &Options, context: &Context) -> Result<Subject, Failure> {
    let (name, lets) = match source {
        Source::Terms(_) => {
            return Err(Failure::usage("terms alone define no sequence; try `pinyon match` or `pinyon guess` on them"));
        }
        Source::Definition { text, name, .. } => (name.clone(), text.clone()),
        Source::Entry(entry) if context.catalogue().entry(&entry.id)?.is_some_and(|it| Arc::ptr_eq(&it, entry)) => {
            (entry.id.clone(), String::new())
        }
        Source::Entry(entry) => match &entry.definition {
            Definition::Notation(text) => {
                (Definitions::parse(text)?.main().map_or(String::new(), |main| main.name.clone()), text.clone())
            }
            Definition::Script(..) => ("a".to_owned(), String::new()),
        },
        Source::Stored(..) => ("a".to_owned(), String::new()),
    };
    let established = source.establish(options, context)?;
    let sequence = established.sequence.filter(|_| established.verdict.status == Status::Proved);
    Ok(Subject { name, lets, sequence })
}

fn describe(finding: &Finding, subject: &Subject, file: Option<&Path>) -> String {
    let mut text = format!("  {:<8} {}", finding.verdict.status, finding.claim);
    let helpers =
        finding.lets.strip_prefix(subject.lets.trim()).unwrap_or_default().trim_start_matches([';', ' ', '\n']);
    let notes = [
        (!helpers.is_empty()).then(|| format!("where {helpers}")),
        finding.verdict.counterexample.as_ref().map(|least| format!("it first fails at {least}")),
        finding.remark.clone(),
        file.map(|file| format!("saved as {}", file.display())),
    ];
    for note in notes.into_iter().flatten() {
        text += &format!("\n           {note}");
    }
    text
}

/// Writes the finding under the first free name, unless a file of its kind already holds it.
fn save(finding: &Finding, name: &str, folder: &Path) -> Result<PathBuf, Failure> {
    let text = finding.conjecture(name).to_toml()?;
    let stem = format!("{name}-{}", finding.kind).to_lowercase().replace(|it: char| !it.is_ascii_alphanumeric(), "-");
    let mut path = folder.join(format!("{stem}.toml"));
    for number in 2.. {
        if !path.exists() {
            files::write(&path, &text)?;
        } else if files::read_text(&path).ok().as_ref() != Some(&text) {
            path = folder.join(format!("{stem}-{number}.toml"));
            continue;
        }
        break;
    }
    Ok(path)
}
