//! The options that every command takes, and the ways a command prints.

use std::io::{self, IsTerminal, Write};
use std::num::NonZeroUsize;
use std::sync::OnceLock;
use std::time::Duration;

use super::{Failure, watchdog};
use crate::catalogue::Catalogue;
use crate::oeis::data_folder;
use crate::support::limits::Budget;
use crate::support::text::printable;

#[derive(clap::Args)]
#[command(next_help_heading = "Options for every command")]
pub struct GlobalOptions {
    /// Print one JSON document on standard output
    #[arg(long, global = true)]
    json: bool,
    /// Give up with `unknown` after this long
    #[arg(long, global = true, value_name = "SECONDS", value_parser = parse_seconds)]
    timeout: Option<Duration>,
    /// Give up with `unknown` above this much memory, such as 500M or 4G [default: 3/4 of what is available]
    #[arg(long, global = true, value_name = "SIZE", value_parser = parse_size)]
    max_memory: Option<usize>,
    /// Use this many threads [default: one a core]
    #[arg(long, global = true, value_name = "N")]
    threads: Option<NonZeroUsize>,
}

pub struct Context {
    options: GlobalOptions,
    /// The limits that the user set. Commands already run under them.
    pub(super) budget: Budget,
    catalogue: OnceLock<Catalogue>,
}

impl Context {
    pub fn new(options: GlobalOptions) -> Self {
        if let Some(threads) = options.threads {
            crate::support::parallel::set_threads(threads);
        }
        let budget = watchdog::start(options.timeout, options.max_memory, options.json);
        Self { options, budget, catalogue: OnceLock::new() }
    }

    /// The built-in catalogue, with the user's own sequences from the data folder.
    pub fn catalogue(&self) -> &Catalogue {
        self.catalogue.get_or_init(|| data_folder().map(Catalogue::with_data_folder).unwrap_or_default())
    }

    pub fn json(&self) -> bool {
        self.options.json
    }

    /// The time limit that the user gave, if any.
    pub fn timeout(&self) -> Option<Duration> {
        self.options.timeout
    }

    pub fn shows_progress(&self) -> bool {
        io::stderr().is_terminal()
    }

    /// Prints a line of the result, without control characters.
    pub fn print(&self, text: impl AsRef<str>) -> Result<(), Failure> {
        Ok(writeln!(io::stdout(), "{}", printable(text.as_ref()))?)
    }

    pub fn print_json(&self, document: &impl serde::Serialize) -> Result<(), Failure> {
        self.print(serde_json::to_string_pretty(document)?)
    }

    /// Prints a note or a warning on standard error.
    pub fn note(&self, text: impl AsRef<str>) {
        // A note that cannot be shown must not fail the command.
        let _ = writeln!(io::stderr(), "{}", printable(text.as_ref()));
    }
}

pub fn parse_seconds(text: &str) -> Result<Duration, String> {
    let seconds = text.trim_end_matches('s').parse::<f64>().ok().filter(|seconds| *seconds > 0.0);
    seconds
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or_else(|| "expected a positive number of seconds, such as 30 or 0.5".to_owned())
}

fn parse_size(text: &str) -> Result<usize, String> {
    let (number, unit) = text.split_at(text.find(|c: char| c.is_ascii_alphabetic()).unwrap_or(text.len()));
    let unit = unit.to_ascii_uppercase();
    let power = ["", "K", "M", "G", "T"].iter().position(|&known| known == unit.trim_end_matches(['B', 'I']));
    match (number.trim().parse::<f64>(), power) {
        (Ok(number), Some(power)) if number > 0.0 => Ok((number * 1024f64.powi(power as i32)) as usize),
        _ => Err("expected a size such as 500M or 4G".to_owned()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_take_the_usual_units() {
        assert_eq!(parse_size("1.5G"), Ok(3 << 29));
        assert_eq!(parse_size("200 MiB"), Ok(200 << 20));
        assert_eq!(parse_size("64kb"), Ok(64 << 10));
        assert_eq!(parse_size("1000"), Ok(1000));
        assert!(parse_size("lots").is_err());
    }
}
