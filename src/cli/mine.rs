//! `pinyon mine`.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use serde::Serialize;

use super::input::{self, Source};
use super::{Context, Exit, Failure, published};
use crate::mine::{Finding, Miner, Subject};
use crate::prove::Options;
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
    let read =
        |argument: &String| Source::read(argument, context)?.given("try `pinyon match` or `pinyon guess` on them");
    let sequences = args.sequences.iter().map(read).collect::<Result<Vec<_>, _>>()?;
    let (options, store) = (input::options(None, context)?, published::store(context)?);
    // The user's limit is for all sequences together, and leaves room to print.
    let time = context.timeout().map_or(USUAL_TIME, |all| all.mul_f64(0.9 / sequences.len() as f64));
    let store = store.has_dump().then_some(&store);
    let mut miner = Miner { store, limit: args.limit, ..Miner::new(context.catalogue(), &options) };
    let mut lines = Vec::new();
    for (given, argument) in sequences.iter().zip(&args.sequences) {
        let started = Instant::now();
        let established = given.establish(context.catalogue(), &Options { time: time / 3, ..options.clone() })?;
        let proved = established.proved_sequence();
        let subject = Subject::new(given, proved, context.catalogue());
        miner.time = time.saturating_sub(started.elapsed());
        let findings = miner.mine(&subject)?;
        let title = given.entry().map_or(argument, |entry| &entry.id);
        if !context.json() {
            let name = given.entry().map(|entry| format!(": {}", entry.name)).unwrap_or_default();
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
