//! `pinyon completions`.

use std::io::{self, Write};

use clap::CommandFactory;

use super::{Cli, Exit, Failure};

/// Print a script that lets a shell complete Pinyon's commands and options
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  pinyon completions bash > ~/.local/share/bash-completion/completions/pinyon\n  \
                        pinyon completions fish > ~/.config/fish/completions/pinyon.fish")]
pub struct Args {
    /// The shell that the script is for
    shell: clap_complete::Shell,
}

pub fn run(args: Args) -> Result<Exit, Failure> {
    // The generator panics if it cannot write, so it gets a buffer.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "pinyon", &mut script);
    io::stdout().write_all(&script)?;
    Ok(Exit::Done)
}
