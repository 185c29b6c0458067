//! `pinyon sweep`.

use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use super::context::parse_seconds;
use super::published::HOW_TO_GET;
use super::{Context, Exit, Failure};
use crate::mine::sweep::{Atlas, Progress, Shard, Sweep};
use crate::oeis::{ANumber, Store, data_folder};
use crate::prove::Status;

/// Without a terminal, progress is a line at this interval.
const NOTE_INTERVAL: Duration = Duration::from_secs(30);
/// A short atlas is printed in full.
const MAX_LISTED: usize = 30;

/// Guess and prove across the whole local OEIS
///
/// A name that is a definition is turned into the notation, tested against all published terms, and proved. Other
/// entries are guessed from their terms. A sweep that is stopped goes on where it was when it is run again.
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  pinyon sweep -o atlas\n  parallel pinyon sweep -o atlas --threads 1 --shard {}/8 ::: 1 2 3 4 5 6 7 8\n  pinyon sweep -o atlas --merge"
)]
pub struct Args {
    /// Only these entries [default: all]
    #[arg(value_name = "ID")]
    ids: Vec<ANumber>,
    /// The folder for the atlas and the journals
    #[arg(short, long, value_name = "DIR", default_value = "atlas")]
    output: PathBuf,
    /// Only the I-th of N parts, with I from 1 to N or from 0 to N-1
    #[arg(long, value_name = "I/N", conflicts_with = "merge")]
    shard: Option<Shard>,
    /// Assemble the atlas from the shards in the output folder, and in these others
    #[arg(long, value_name = "DIR", num_args = 0..)]
    merge: Option<Vec<PathBuf>>,
    /// The time for one entry; a larger one than before tries the open entries again
    #[arg(long, value_name = "SECONDS", default_value = "1", value_parser = parse_seconds)]
    budget: Duration,
    /// Measure the rate of false guesses on the shuffled terms of N entries, and write nothing
    #[arg(long, value_name = "N", conflicts_with = "merge")]
    shuffle: Option<usize>,
}

pub fn run(args: Args, context: &Context) -> Result<Exit, Failure> {
    let store = Store::open(&Store::default_folder()?)?;
    if !store.has_dump() && !store.has_entries() {
        return Err(Failure::usage(format!("there is no local OEIS to sweep; {HOW_TO_GET}")));
    }
    let bar = if context.shows_progress() { ProgressBar::no_length() } else { ProgressBar::hidden() };
    bar.set_style(ProgressStyle::with_template("{wide_bar} {human_pos}/{human_len} {msg}, {eta} left")?);
    let noted = Mutex::new(Instant::now());
    let progress = |Progress { stage, done, total }| {
        let mut noted = noted.lock().unwrap_or_else(PoisonError::into_inner);
        if bar.length() != Some(total as u64) {
            bar.set_length(total as u64);
            bar.set_message(stage);
            bar.set_position(done as u64);
            bar.reset_eta();
        }
        bar.set_position(done as u64);
        if bar.is_hidden() && noted.elapsed() >= NOTE_INTERVAL {
            *noted = Instant::now();
            context.note(format!("{done} of {total} {stage} done"));
        }
    };
    let library = data_folder().map(|folder| folder.join("atlas"));
    let sweep = Sweep {
        store: &store,
        folder: &args.output,
        library: library.as_deref(),
        budget: args.budget,
        shard: args.shard.unwrap_or(Shard::ALL),
        only: &args.ids,
        merge: args.merge.as_deref(),
        progress: &progress,
    };
    if let Some(count) = args.shuffle {
        let control = sweep.control(count).inspect_err(|_| bar.finish_and_clear())?;
        bar.finish_and_clear();
        let (wrong, all) = (control.false_guesses.len(), control.shuffled);
        match context.json() {
            true => context.print_json(&control)?,
            false => context.print(format!("{wrong} false guesses from the shuffled terms of {all} entries"))?,
        }
        return Ok(Exit::Done);
    }
    let atlas = sweep.run();
    bar.finish_and_clear();
    let atlas = atlas?;
    if context.json() {
        context.print_json(&atlas)?
    } else {
        print(&atlas, context)?
    }
    match sweep.shard {
        Shard::ALL => context.note(format!("wrote {}", args.output.join("atlas.json").display())),
        _ => context.note(format!("when all shards are done: pinyon sweep -o {} --merge", args.output.display())),
    }
    Ok(Exit::Done)
}

fn print(atlas: &Atlas, context: &Context) -> Result<(), Failure> {
    for it in atlas.sequences.iter().filter(|_| atlas.sequences.len() <= MAX_LISTED) {
        let form = it.class.as_ref().zip(it.system.as_ref()).zip(it.size);
        let form =
            form.map_or(it.reason.clone(), |((class, system), size)| format!("{class} in {system}, size {size}"));
        context.print(format!("{} {:7} {form}", it.id, it.status))?;
    }
    for pair in &atlas.pairs {
        match &pair.first_difference {
            Some(n) => context.print(format!(
                "refuted at n = {n}, after {} equal published terms: {}",
                pair.terms_compared, pair.claim
            ))?,
            None if atlas.pairs.len() <= MAX_LISTED => context.print(format!("{}: {}", pair.status, pair.claim))?,
            None => {}
        }
    }
    let counts = &atlas.counts;
    let pairs = |status| atlas.pairs.iter().filter(|pair| pair.status == status).count();
    let rows = [
        (counts.entries, "entries"),
        (counts.resumed, "of them from an earlier run"),
        (counts.proved, "proved"),
        (counts.proved_with_linear_recurrence, "proved, but with a linear recurrence"),
        (counts.guessed_from_definition, "guessed from a definition"),
        (counts.guessed_from_terms, "guessed from the published terms"),
        (counts.unknown, "unknown, with a definition"),
        (counts.no_guess, "without a definition or a guess"),
        (counts.linear_recurrence, "left out for a linear recurrence"),
        (counts.grows_too_fast, "left out for their growth"),
        (counts.too_few_terms, "left out for too few terms"),
        (pairs(Status::Proved), "pairs proved equal"),
        (pairs(Status::Refuted), "pairs that differ after their published terms"),
        (pairs(Status::Guessed) + pairs(Status::Unknown), "pairs left open"),
    ];
    rows.iter()
        .enumerate()
        .filter(|(row, (count, _))| *row == 0 || *count > 0)
        .try_for_each(|(_, (count, what))| context.print(format!("{count:7} {what}")))
}
