//! `pinyon show`: a sequence's definition and its automaton or matrices, in many formats.

use std::path::{Path, PathBuf};

use super::input::{self, Subject};
use super::{Context, Exit, Failure};
use crate::numeration::Definition;
use crate::prove::algebra;
use crate::report::export::{self, Format};
use crate::sequence::{Form, Sequence};
use crate::support::files;
use crate::walnut;

/// Show a sequence's definition and its automaton or matrices, or export them
#[derive(clap::Args)]
#[command(after_help = "Example:\n  pinyon show A055778\n  pinyon show A003849 --as svg -o fibonacci.svg\n  \
                        pinyon show \"a(n) = floor(n*phi)\" --as pari")]
pub struct Args {
    /// A catalogue id, a file or a definition
    #[arg(value_name = "SEQ")]
    sequence: String,
    /// What to print
    #[arg(long = "as", value_name = "FORMAT", default_value = "text", ignore_case = true)]
    format: Format,
    /// Write to this file, not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Put the automaton, and its number system if Walnut lacks it, into the libraries of this Walnut folder
    #[arg(long, value_name = "DIR", conflicts_with_all = ["output", "format"])]
    home: Option<PathBuf>,
    /// Print closed forms along families, block sums, sets of values and frequencies, all proved
    #[arg(long, conflicts_with_all = ["output", "format", "home"])]
    facts: bool,
    /// The automaton's name in that folder [default: the sequence's id after `seq`, or `a`]
    #[arg(long, value_name = "NAME", requires = "home")]
    name: Option<String>,
}

pub fn run(args: Args, context: &Context) -> Result<Exit, Failure> {
    let subject = input::sequence(&args.sequence, context)?;
    if let Some(home) = &args.home {
        return install(&subject, home, args.name, context);
    }
    if args.facts {
        let facts =
            algebra::survey(subject.id.as_deref().unwrap_or("a"), &subject.sequence, &input::options(None, context)?);
        return super::solve::print(&algebra::Solution { facts, steps: Vec::new() }, context);
    }
    let title = subject.id.as_ref().map_or_else(|| subject.name.clone(), |id| format!("{id}: {}", subject.name));
    let text = match args.format {
        Format::Text if !context.json() => {
            summary(&subject, &title) + &export::export(&subject.sequence, &title, Format::Text)?
        }
        Format::Text | Format::Json => format!("{:#}\n", document(&subject)?),
        format if context.json() && args.output.is_none() => {
            let mut document = document(&subject)?;
            document["text"] = export::export(&subject.sequence, &title, format)?.into();
            format!("{document:#}\n")
        }
        format => export::export(&subject.sequence, &title, format)?,
    };
    if args.format == Format::Walnut && !is_known_to_walnut(&subject) {
        context
            .note(format!("note: Walnut needs the files of {}; --home DIR writes them too", subject.sequence.system()));
    }
    match args.output {
        Some(path) => {
            files::write(&path, text)?;
            written(&[path], context)
        }
        None => context.print(text.trim_end_matches('\n')).map(|()| Exit::Done),
    }
}

fn document(subject: &Subject) -> Result<serde_json::Value, Failure> {
    let mut document = export::json(&subject.sequence)?;
    document["id"] = subject.id.clone().into();
    document["name"] = subject.name.clone().into();
    document["definition"] = subject.definition.clone().into();
    Ok(document)
}

fn summary(subject: &Subject, title: &str) -> String {
    let sequence = &subject.sequence;
    let mut text = format!("{title}\n");
    if let Some(definition) = subject.definition.as_ref().filter(|definition| *definition != title) {
        text += "definition:\n";
        text.extend(definition.trim().lines().map(|line| format!("  {line}").trim_end().to_owned() + "\n"));
    }
    // A file may define a function with gaps, and is still worth showing.
    let terms = sequence.first_terms(12).unwrap_or_default();
    let terms: Vec<String> = terms.iter().map(ToString::to_string).collect();
    text + &format!("offset: {}\nterms: {}\nform: {}\n\n", sequence.offset, terms.join(", "), shape(sequence))
}

pub fn shape(sequence: &Sequence) -> String {
    let size = match (&sequence.form, sequence.size()) {
        (Form::Regular(..), rank) => format!("rank {rank}"),
        (_, 1) => "1 state".to_owned(),
        (_, states) => format!("{states} states"),
    };
    format!("{} in {}, {size}", sequence.class(), sequence.system().name())
}

fn is_known_to_walnut(subject: &Subject) -> bool {
    let system = subject.sequence.system();
    matches!(system.definition(), Some(Definition::Base(_) | Definition::NegativeBase(_)))
        || ["fib", "neg_fib", "trib", "pell"].contains(&system.short_name())
}

fn install(subject: &Subject, home: &Path, name: Option<String>, context: &Context) -> Result<Exit, Failure> {
    // No name in a Walnut formula can begin with A, as an A-number does.
    let name = name.unwrap_or_else(|| subject.id.as_ref().map_or("a".to_owned(), |id| format!("seq{id}")));
    if !walnut::is_name(&name) {
        return Err(Failure::usage(format!(
            "`{name}` is no name for Walnut; give --name a letter, then letters, digits or _"
        )));
    }
    let is_word = matches!(subject.sequence.form, Form::Automatic(..) | Form::Regular(..));
    let shelf = home.join(if is_word { "Word Automata Library" } else { "Automata Library" });
    let mut contents =
        vec![(shelf.join(format!("{name}.txt")), export::export(&subject.sequence, "", Format::Walnut)?)];
    if !is_known_to_walnut(subject) {
        let base = walnut::files::custom_base_files(subject.sequence.system())?.into_iter();
        contents.extend(
            base.map(|(file, text)| (home.join("Custom Bases").join(file), text)).filter(|(path, _)| !path.exists()),
        );
    }
    contents.iter().try_for_each(|(path, text)| files::write(path, text))?;
    written(&contents.into_iter().map(|(path, _)| path).collect::<Vec<_>>(), context)
}

fn written(paths: &[PathBuf], context: &Context) -> Result<Exit, Failure> {
    let names: Vec<String> = paths.iter().map(|path| path.display().to_string()).collect();
    if context.json() {
        context.print_json(&serde_json::json!({ "files": names }))?;
    } else {
        names.iter().for_each(|name| context.note(format!("wrote {name}")));
    }
    Ok(Exit::Done)
}
