//! `pinyon repl`: Walnut's language at a prompt.

use std::collections::BTreeSet;
use std::io::IsTerminal;

use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::history::DefaultHistory;
use rustyline::{CompletionType, Config, Editor};

use super::run::{Console, HomeOption};
use super::{Context, Exit, Failure};
use crate::support::limits::{Alarm, Budget};
use crate::walnut::is_unfinished;

const HISTORY_FILE: &str = "repl-history.txt";
const HISTORY_ENTRIES: usize = 2000;

/// Type commands in Walnut's language, with history and completion
#[derive(clap::Args)]
#[command(after_help = "Example:\n  pinyon repl --home ~/Walnut")]
pub struct Args {
    #[command(flatten)]
    home: HomeOption,
}

pub fn run(args: Args, context: &Context) -> Result<Exit, Failure> {
    let mut session = args.home.session()?.loading_from(".");
    let config = Config::builder().completion_type(CompletionType::List).max_history_size(HISTORY_ENTRIES)?.build();
    let mut editor = Editor::<Names, DefaultHistory>::with_config(config)?;
    let interactive = std::io::stdin().is_terminal();
    let history = crate::oeis::data_folder().filter(|_| interactive).map(|folder| folder.join(HISTORY_FILE));
    let interruption = Alarm::default();
    if interactive {
        let alarm = interruption.clone();
        ctrlc::set_handler(move || alarm.interrupt())?;
        context.note(
            "Walnut's language. `help` lists the commands, Tab completes, Ctrl-C stops a command, Ctrl-D leaves.",
        );
    }
    // The prompt works without a history, so trouble with its file is passed over.
    if let Some(file) = &history {
        let _ = file.parent().map(std::fs::create_dir_all);
        let _ = editor.load_history(file);
    }
    let mut console = Console::new(context);
    while !console.asked_to_exit && console.output_failure.is_none() {
        editor.set_helper(interactive.then(|| Names(session.vocabulary())));
        let Some(entry) = read_entry(&mut editor, interactive)? else { break };
        if let (Some(file), false) = (&history, entry.trim().is_empty()) {
            let _ = editor.add_history_entry(entry.trim_end()).and_then(|_| editor.append_history(file));
        }
        interruption.reset();
        session.forget_files();
        Budget::current().with_alarm(interruption.clone()).run(|| console.run(&mut session, "<input>", &entry));
    }
    if context.json() {
        context.print_json(&console.document())?;
    }
    // A person has seen each error and gone on; a pipe has not.
    console.output_failure.map_or(Ok(if interactive { Exit::Done } else { console.exit }), Err)
}

/// Reads lines until they end a command. `None` is the end of the input.
fn read_entry(editor: &mut Editor<Names, DefaultHistory>, interactive: bool) -> Result<Option<String>, Failure> {
    let mut entry = String::new();
    loop {
        let prompt = if entry.is_empty() { "pinyon> " } else { "   ...> " };
        let line = match editor.readline(if interactive { prompt } else { "" }) {
            Ok(line) => line,
            Err(ReadlineError::Interrupted) => return Ok(Some(String::new())),
            Err(ReadlineError::Eof) => return Ok((!entry.is_empty()).then_some(entry)),
            Err(error) => return Err(error.into()),
        };
        entry += line.trim_end_matches('\r');
        entry += "\n";
        let needs_no_terminator =
            matches!(entry.split_whitespace().next(), Some("help" | "exit" | "quit" | "clear" | "cls"));
        if !is_unfinished(&entry) || needs_no_terminator || (interactive && line.trim().is_empty()) {
            return Ok(Some(entry));
        }
    }
}

struct Names(BTreeSet<String>);

impl Completer for Names {
    type Candidate = String;

    fn complete(&self, line: &str, cursor: usize, _: &rustyline::Context) -> rustyline::Result<(usize, Vec<String>)> {
        let before_name = line[..cursor].trim_end_matches(|c: char| c.is_ascii_alphanumeric() || c == '_');
        let start = before_name.strip_suffix(['$', '#', '?']).unwrap_or(before_name).len();
        Ok((start, self.0.iter().filter(|name| name.starts_with(&line[start..cursor])).cloned().collect()))
    }
}

impl rustyline::hint::Hinter for Names {
    type Hint = String;
}

impl rustyline::highlight::Highlighter for Names {}

impl rustyline::validate::Validator for Names {}

impl rustyline::Helper for Names {}
