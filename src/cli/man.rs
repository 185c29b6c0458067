//! `pinyon man`: one manual page for all commands, made from their help.

use std::io::{self, Write};

use clap::{Command, CommandFactory};
use clap_mangen::Man;
use clap_mangen::roff::{Roff, bold, roman};

use super::{Cli, Exit, Failure};

const EXIT_STATUSES: [(&str, &str); 4] = [
    ("0", "Done, agreed, proved or found."),
    ("1", "Differs, refuted, or no match."),
    ("2", "Bad usage or input."),
    ("3", "Guessed or unknown."),
];

const ENVIRONMENT: [(&str, &str); 5] = [
    ("PINYON_DATA", "The data folder, in place of the platform's."),
    ("PINYON_OEIS_URL", "The server to ask in place of https://oeis.org."),
    ("PINYON_OEIS_DELAY", "The seconds between two requests. For oeis.org they are never fewer than 10."),
    ("PINYON_OEIS_TIMEOUT", "How many seconds the server may stay silent."),
    ("NO_COLOR", "Turns colours off."),
];

/// Print the manual page
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  pinyon man | man -l -\n  pinyon man > ~/.local/share/man/man1/pinyon.1")]
pub struct Args {}

pub fn run(_: Args) -> Result<Exit, Failure> {
    let (command, mut page) = (Cli::command(), Vec::new());
    let man = Man::new(command.clone());
    man.render_title(&mut page)?;
    man.render_name_section(&mut page)?;
    man.render_synopsis_section(&mut page)?;
    man.render_options_section(&mut page)?;
    page.extend(b".SH COMMANDS\n");
    describe_subcommands(&command, "pinyon", &mut page)?;
    for (heading, items) in [("EXIT STATUS", &EXIT_STATUSES[..]), ("ENVIRONMENT", &ENVIRONMENT)] {
        let mut section = Roff::new();
        section.control("SH", [heading]);
        for &(name, meaning) in items {
            section.control("TP", []).text([bold(name)]).text([roman(meaning)]);
        }
        section.to_writer(&mut page)?;
    }
    io::stdout().write_all(&page)?;
    Ok(Exit::Done)
}

fn describe_subcommands(parent: &Command, prefix: &str, page: &mut Vec<u8>) -> io::Result<()> {
    for command in parent.get_subcommands() {
        let name = format!("{prefix} {}", command.get_name());
        let man = Man::new(command.clone().bin_name(&name).disable_help_flag(true));
        let mut sections = Vec::new();
        man.render_synopsis_section(&mut sections)?;
        man.render_description_section(&mut sections)?;
        man.render_options_section(&mut sections)?;
        writeln!(page, ".SS \"{name}\"")?;
        for line in String::from_utf8_lossy(&sections).lines() {
            writeln!(page, "{}", if line.starts_with(".SH") { ".PP" } else { line })?;
        }
        let mut examples = Roff::new();
        examples.control("PP", []).control("nf", []);
        for line in command.get_after_help().map(ToString::to_string).unwrap_or_default().lines() {
            examples.text([roman(line)]);
        }
        examples.control("fi", []).to_writer(page)?;
        describe_subcommands(command, &name, page)?;
    }
    Ok(())
}
