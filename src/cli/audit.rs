//! `pinyon audit`.

use std::path::Path;
use std::time::Duration;

use indicatif::ProgressBar;
use serde_json::json;

use super::{Context, Exit, Failure, published};
use crate::mine::audit::{Audit, Auditor, Basis, Outcome, Statement};
use crate::oeis::{ANumber, Entry, Origin, Reply};
use crate::prove::Options;
use crate::support::files;

const STATUSES: [&str; 5] = ["proved", "refuted", "guessed", "unknown", "unread"];

/// Settle the formulas and conjectures written in OEIS entries
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  pinyon audit A214971.seq\n  pinyon audit A000201 --online")]
pub struct Args {
    /// A-numbers of entries in the local OEIS, .seq or JSON files, or - for standard input
    #[arg(required = true, value_name = "ENTRY")]
    entries: Vec<String>,
    /// Give each claim this many seconds
    #[arg(long, value_name = "SECONDS", default_value = "5", value_parser = super::context::parse_seconds)]
    each: Duration,
    /// Say why each unread statement was not read
    #[arg(long)]
    unread: bool,
    /// Fetch the entries that are given by A-number first
    #[arg(long)]
    online: bool,
}

pub fn run(args: Args, context: &Context) -> Result<Exit, Failure> {
    let (mut entries, mut from_files) = (Vec::new(), Vec::new());
    for argument in &args.entries {
        match ANumber::parse(argument).filter(|_| !Path::new(argument).is_file()) {
            Some(id) => entries.push(stored_entry(id, args.online, context)?),
            None => {
                let read = file_entries(argument)?;
                from_files.extend(read.iter().cloned());
                entries.extend(read);
            }
        }
    }
    let store = published::store(context)?.with_entries(Origin::Entry, &from_files)?;
    let (records, options) = (store.records()?, Options { time: args.each, ..Options::default() });
    let auditor = Auditor::new(context.catalogue(), &store, &records, &options);
    let bar = if context.shows_progress() { ProgressBar::new(entries.len() as u64) } else { ProgressBar::hidden() };
    let mut audits = Vec::new();
    for entry in &entries {
        bar.tick();
        let audit = auditor.audit(entry)?;
        if !context.json() {
            bar.suspend(|| print(&audit, args.unread, context))?;
        }
        audits.push(audit);
        bar.inc(1);
    }
    bar.finish_and_clear();
    let statements: Vec<&Statement> = audits.iter().flat_map(|audit| &audit.statements).collect();
    let counts = STATUSES.map(|wanted| (wanted, statements.iter().filter(|it| status(it) == wanted).count()));
    if context.json() {
        let counts: serde_json::Map<_, _> = counts.into_iter().map(|(key, count)| (key.into(), count.into())).collect();
        context.print_json(&json!({ "entries": audits, "statements": statements, "counts": counts }))?;
    } else {
        context.print(counts.map(|(status, count)| format!("{count} {status}")).join(", "))?;
    }
    Ok(Exit::Done)
}

fn stored_entry(id: ANumber, online: bool, context: &Context) -> Result<Entry, Failure> {
    if online {
        super::oeis::with_client(context, |client| Ok(client.fetch(id, true)?))?;
    }
    published::store(context)?.entry(id)?.ok_or_else(|| {
        Failure::usage(format!(
            "the local OEIS does not have the text of {id}, and the dumps hold no formulas; run `pinyon oeis fetch \
             {id}`, or give its .seq file"
        ))
    })
}

fn file_entries(argument: &str) -> Result<Vec<Entry>, Failure> {
    let path = Path::new(argument);
    let text = if argument == "-" { files::read_stream(std::io::stdin(), path)? } else { files::read_text(path)? };
    let entries = Reply::read(argument, &text)?.into_entries();
    if entries.is_empty() { Err(Failure::usage(format!("{argument} holds no entry"))) } else { Ok(entries) }
}

fn status(statement: &Statement) -> String {
    match &statement.outcome {
        Outcome::Settled { settled, .. } => settled.verdict.status.to_string(),
        Outcome::Unread(_) => "unread".to_owned(),
    }
}

fn print(audit: &Audit, shows_unread: bool, context: &Context) -> Result<(), Failure> {
    let terms = audit.published_terms;
    context.print(format!("{}  {}", audit.id, audit.name))?;
    context.print(match &audit.basis {
        Basis::Catalogue => format!("a is the catalogue's sequence, which gives all {terms} published terms"),
        Basis::Name(text) => format!("a is read from the name, and gives all {terms} published terms: {text}"),
        Basis::Terms => format!("a has no definition that gives its {terms} published terms, so nothing can be proved"),
    })?;
    for Statement { text, outcome, .. } in &audit.statements {
        match outcome {
            Outcome::Unread(unread) if shows_unread => {
                context.print(format!("\n  {text}\n    unread: {}", unread.reason))?
            }
            Outcome::Unread(_) => {}
            Outcome::Settled { settled, mended } => {
                context.print(format!("\n  {text}\n    read as {}\n    {}", settled.claim, settled.verdict))?;
                if let Some(mended) = mended {
                    let (claim, verdict) = (&mended.settled.claim, &mended.settled.verdict);
                    context.print(format!("    mended, as {}: {claim}\n    {verdict}", mended.change))?;
                }
            }
        }
    }
    context.print("")
}
