//! `pinyon oeis`: the local copy of the OEIS.

use std::path::PathBuf;
use std::time::Duration;

use indicatif::{HumanBytes, ProgressBar};

use super::{Context, Exit, Failure};
use crate::oeis::{ANumber, Client, Event, Fetched, Import, Imported, Settings, Store};

/// Keep a local copy of the OEIS, for `match`, `check`, `audit` and `sweep`
#[derive(clap::Args)]
#[command(after_help = "Example:\n  pinyon oeis sync")]
pub struct Args {
    #[command(subcommand)]
    action: Action,
}

#[derive(clap::Subcommand)]
enum Action {
    /// Download the terms and names of all entries, if they have changed
    #[command(after_help = "Example:\n  pinyon oeis sync")]
    Sync,
    /// Add dumps, offsets, entries, b-files or a clone of oeisdata, without the network
    #[command(after_help = "Example:\n  pinyon oeis import stripped.gz names.gz b000045.txt")]
    Import {
        /// Files, packed with gzip or not, or folders to search for them
        #[arg(required = true, value_name = "FILE")]
        paths: Vec<PathBuf>,
    },
    /// Download whole entries and their b-files, ten seconds apart
    #[command(after_help = "Example:\n  pinyon oeis fetch A000201 A001950")]
    Fetch {
        /// A-numbers
        #[arg(required = true, value_name = "ID")]
        ids: Vec<ANumber>,
        /// Ask whether entries that were fetched before have changed
        #[arg(long)]
        refresh: bool,
    },
    /// Say what the local copy holds, and check it for damage
    #[command(after_help = "Example:\n  pinyon oeis status")]
    Status,
}

pub fn run(args: Args, context: &Context) -> Result<Exit, Failure> {
    match args.action {
        Action::Sync => match with_client(context, |client| Ok(client.sync()?))? {
            Some(imported) => print_imported(&imported, context),
            None if context.json() => print_imported(&Imported::default(), context),
            None => context.print("the local copy is up to date").map(|()| Exit::Done),
        },
        Action::Import { paths } => {
            let mut import = Import::default();
            paths.iter().try_for_each(|path| import.add_path(path))?;
            print_imported(&import.commit(&Store::default_folder()?)?, context)
        }
        Action::Fetch { ids, refresh } => fetch(&ids, refresh, context),
        Action::Status => status(context),
    }
}

/// Runs `work` with a client that shows its progress. This is the only way to the network.
pub fn with_client<T>(context: &Context, work: impl FnOnce(&Client) -> Result<T, Failure>) -> Result<T, Failure> {
    let bar = if context.shows_progress() { ProgressBar::new_spinner() } else { ProgressBar::hidden() };
    bar.enable_steady_tick(Duration::from_millis(200));
    let show = |event: Event| {
        bar.set_message(match event {
            Event::Waiting { why, left } => format!("{why}: {} s", left.as_secs() + 1),
            Event::Received { url, bytes, total: Some(total) } => {
                format!("{url}: {} of {}", HumanBytes(bytes), HumanBytes(total))
            }
            Event::Received { url, bytes, total: None } => format!("{url}: {}", HumanBytes(bytes)),
        });
    };
    let result = work(&Client::new(Settings::from_environment()?, &Store::default_folder()?, &show)?);
    bar.finish_and_clear();
    result
}

fn print_imported(imported: &Imported, context: &Context) -> Result<Exit, Failure> {
    imported.notes.iter().for_each(|note| context.note(format!("note: {note}")));
    let Imported { sequences, names, offsets, entries, bfiles, .. } = *imported;
    if context.json() {
        context.print_json(imported)?;
    } else {
        context.print(format!("imported {}", counted([sequences, names, offsets, entries, bfiles])))?;
    }
    let is_empty = sequences + names + offsets + entries + bfiles == 0;
    Ok(if is_empty && !imported.notes.is_empty() { Exit::BadInput } else { Exit::Done })
}

fn counted(counts: [usize; 5]) -> String {
    let words = [
        ["sequence", "sequences"],
        ["name", "names"],
        ["offset", "offsets"],
        ["entry", "entries"],
        ["b-file", "b-files"],
    ];
    let parts = counts.iter().zip(words).filter(|(count, _)| **count > 0);
    let parts: Vec<String> = parts.map(|(&count, word)| format!("{count} {}", word[usize::from(count > 1)])).collect();
    if parts.is_empty() { "nothing".to_owned() } else { parts.join(", ") }
}

fn fetch(ids: &[ANumber], refresh: bool, context: &Context) -> Result<Exit, Failure> {
    let (mut fetched, mut missing) = (Vec::new(), Vec::new());
    let outcome = with_client(context, |client| {
        for &id in ids {
            match client.fetch(id, refresh) {
                Ok(one) => fetched.push(one),
                // A wrong number says nothing about the others, but a refusal is a reason to stop asking.
                Err(error) if error.is_no_entry() => missing.push(error.to_string()),
                Err(error) => return Err(error.into()),
            }
        }
        Ok(())
    });
    if !context.json() {
        fetched.iter().try_for_each(|one| context.print(describe(one)))?;
    }
    missing.iter().for_each(|message| context.note(format!("error: {message}")));
    outcome?;
    if context.json() {
        context.print_json(&serde_json::json!({ "entries": fetched, "errors": missing }))?;
    }
    Ok(if missing.is_empty() { Exit::Done } else { Exit::BadInput })
}

fn describe(fetched: &Fetched) -> String {
    let bfile = match fetched.bfile_terms {
        Some(terms) => format!("a b-file of {terms}"),
        None if fetched.synthesized => "no uploaded b-file (the server's is synthesized from the entry)".to_owned(),
        None => "no uploaded b-file".to_owned(),
    };
    let cached = if fetched.cached { "; from the cache" } else { "" };
    format!("{}  {}\n    {} terms and {bfile}{cached}", fetched.id, fetched.name, fetched.terms)
}

fn status(context: &Context) -> Result<Exit, Failure> {
    let folder = Store::default_folder()?;
    let status = Store::open(&folder)?.status()?;
    if context.json() {
        let mut document = serde_json::to_value(&status)?;
        document["folder"] = folder.to_string_lossy().into();
        context.print_json(&document)?;
    } else if status.index_bytes == 0 {
        context.print(format!("no local copy in {}; {}", folder.display(), super::published::HOW_TO_GET))?;
    } else {
        context.print(counted([status.sequences, status.names, status.offsets, status.entries, status.bfiles]))?;
        status.dump_date.iter().try_for_each(|date| context.print(format!("dump of {date}")))?;
        context.print(format!("{} of indexes in {}", HumanBytes(status.index_bytes as u64), folder.display()))?;
    }
    Ok(Exit::Done)
}
