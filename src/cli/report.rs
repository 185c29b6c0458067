//! `pinyon report`.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use indicatif::ProgressBar;

use super::input::{self, Source};
use super::{Context, Exit, Failure, published};
use crate::catalogue::{Conjecture, Given};
use crate::report::{Folder, Report, Reporter, Subject, Templates};
use crate::support::files::{self, FileError};

/// Leaves room in a file's name for a number and an extension.
const MAX_ID_LENGTH: usize = 100;

/// Write b-files, compare them with the published terms, settle the conjectures, and make a site of it all
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  pinyon report\n  pinyon report A055778 \"a(n) = floor(n*phi) for n >= 1\" -o out\n  \
                        pinyon report my-sequences/ my-conjecture.toml"
)]
pub struct Args {
    /// Catalogue ids, definitions, sequence or conjecture files, or folders of TOML files [default: the whole catalogue]
    #[arg(value_name = "SEQ")]
    inputs: Vec<String>,
    /// The folder to write to
    #[arg(short, long, value_name = "DIR", default_value = "report")]
    output: PathBuf,
    /// Do not look for new statements about the sequences
    #[arg(long)]
    no_mining: bool,
    /// Use the templates in this folder in place of the built-in ones of the same names
    #[arg(long, value_name = "DIR")]
    templates: Option<PathBuf>,
    /// Only write the built-in templates to this folder, to be changed
    #[arg(long, value_name = "DIR", conflicts_with_all = ["inputs", "output", "templates"])]
    save_templates: Option<PathBuf>,
}

pub fn run(args: Args, context: &Context) -> Result<Exit, Failure> {
    if let Some(folder) = &args.save_templates {
        Templates::save(folder)?;
        return Ok(Exit::Done);
    }
    let Contents { subjects, conjectures, .. } = Contents::read(&args.inputs, context)?;
    let templates = Templates::load(args.templates.as_deref(), subjects.iter().map(|it| it.id.clone()).collect())?;
    let folder = Folder::open(&args.output)?;
    let mut options = input::options(None, context)?;
    // One hard sequence must not use up the time that the pages need.
    options.time = context.timeout().map_or(options.time, |time| time / 2);

    let mines = !args.no_mining;
    let length = (subjects.len() * (1 + usize::from(mines)) + conjectures.len()) as u64;
    let bar = if context.shows_progress() { ProgressBar::new(length) } else { ProgressBar::hidden() };
    let (catalogue, store) = (context.catalogue(), &published::store(context)?);
    let reporter = Reporter { catalogue, store, options: &options, folder: &folder, mines, progress: &|| bar.inc(1) };
    let report = reporter.gather(&subjects, &conjectures);
    bar.finish_and_clear();
    let report = report?;
    report.write(&templates, &folder)?;
    for path in folder.commit()? {
        context.note(format!("note: a file had been edited since the last report; it is now {}", path.display()));
    }
    let printed = if context.json() { context.print_json(&report) } else { print(&report, &args.output, context) };
    match printed {
        Ok(()) | Err(Failure::ClosedPipe) => Ok(if report.is_in_order() { Exit::Done } else { Exit::Negative }),
        Err(failure) => Err(failure),
    }
}

#[derive(Default)]
struct Contents {
    subjects: Vec<Subject>,
    conjectures: Vec<Conjecture>,
    /// The ids in use, in lower case, as some file systems see them.
    taken: BTreeSet<(bool, String)>,
}

impl Contents {
    /// A built-in conjecture is part of the report if it speaks of one of its sequences.
    fn read(arguments: &[String], context: &Context) -> Result<Self, Failure> {
        let (mut contents, mut seen) = (Self::default(), BTreeSet::new());
        let everything = if arguments.is_empty() { context.catalogue().ids() } else { Vec::new() };
        for argument in arguments.iter().chain(&everything) {
            let is_folder = Path::new(argument).is_dir() && context.catalogue().entry(argument)?.is_none();
            for argument in if is_folder { toml_files(Path::new(argument))? } else { vec![argument.clone()] } {
                let usual = context.catalogue().entry(argument.trim())?.map_or(argument, |entry| entry.id.clone());
                if seen.insert(usual.clone()) {
                    contents.add(usual, context)?;
                }
            }
        }
        for conjecture in Conjecture::builtin()? {
            let is_wanted = arguments.is_empty() || contents.subjects.iter().any(|it| it.is_named_in(&conjecture));
            let is_given = |given: &Conjecture| given.id == conjecture.id && given.claim == conjecture.claim;
            if is_wanted && !contents.conjectures.iter().any(is_given) {
                contents.add_conjecture(conjecture);
            }
        }
        Ok(contents)
    }

    fn add(&mut self, argument: String, context: &Context) -> Result<(), Failure> {
        let path = Path::new(&argument);
        if is_toml(path) {
            let text = files::read_text(path)?;
            if text
                .lines()
                .filter_map(|line| line.split_once('='))
                .any(|(key, _)| ["claim", "formula"].contains(&key.trim()))
            {
                self.add_conjecture(Conjecture::parse(&argument, &text)?);
                return Ok(());
            }
        }
        let stem = path.file_stem().filter(|_| path.is_file()).map(|stem| stem.to_string_lossy().into_owned());
        let given = Source::read(&argument, context)?.given("try `pinyon match` or `pinyon guess` on them")?;
        let id = match &given {
            Given::Entry(entry) => entry.id.clone(),
            Given::Definition { name, .. } => stem.unwrap_or_else(|| name.clone()),
            Given::Stored { .. } => stem.unwrap_or_default(),
        };
        let id = self.free_id(&id, false);
        self.subjects.push(Subject { id, argument, given });
        Ok(())
    }

    fn add_conjecture(&mut self, mut conjecture: Conjecture) {
        conjecture.id = self.free_id(&conjecture.id, true);
        self.conjectures.push(conjecture);
    }

    /// An id that is safe in a path and in an address, and that no other of its kind has.
    fn free_id(&mut self, wanted: &str, is_conjecture: bool) -> String {
        let safe = |c: char| if c.is_ascii_alphanumeric() || is_conjecture && c == '-' { c } else { '_' };
        let stem: String = if wanted.is_empty() { "a" } else { wanted }.chars().take(MAX_ID_LENGTH).map(safe).collect();
        let mut ids = std::iter::once(stem.clone()).chain((2u64..).map(|number| format!("{stem}_{number}")));
        ids.find(|id| self.taken.insert((is_conjecture, id.to_lowercase()))).unwrap_or_default()
    }
}

fn is_toml(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "toml") && path.is_file()
}

fn toml_files(folder: &Path) -> Result<Vec<String>, Failure> {
    let listed = folder.read_dir().map_err(|source| FileError::Read { path: folder.to_owned(), source })?;
    let paths = listed.flatten().map(|file| file.path()).filter(|path| is_toml(path));
    let paths: BTreeSet<String> = paths.map(|path| path.display().to_string()).collect();
    if paths.is_empty() {
        return Err(Failure::usage(format!(
            "{} holds no TOML file; to write there, put -o before it",
            folder.display()
        )));
    }
    Ok(paths.into_iter().collect())
}

fn print(report: &Report, folder: &Path, context: &Context) -> Result<(), Failure> {
    for sequence in &report.sequences {
        let id = &sequence.id;
        if let Some(comparison) = sequence.check.as_ref().filter(|comparison| !comparison.check.agrees) {
            context.print(format!("{id}: {}", comparison.summary))?;
        }
        if let Some(departure) = &sequence.departure {
            let shown = departure.expansion.iter().map(|expansion| format!(" = {expansion}")).collect::<String>();
            context.print(format!("{id}: its published terms and its definition part at {}{shown}", departure.at))?;
        }
        if sequence.verdict.status != crate::prove::Status::Proved {
            context.print(format!("{id}: {}", sequence.verdict))?;
        }
    }
    for conjecture in report.conjectures.iter().filter(|conjecture| !conjecture.as_expected) {
        context.print(format!("{}: not as its file expects: {}", conjecture.id, conjecture.outcome.verdict))?;
    }
    let summary = &report.summary;
    context.print(format!(
        "sequences:   {} with a b-file, {} agree with their published terms, {} differ",
        summary.bfiles,
        summary.compared - summary.differing,
        summary.differing
    ))?;
    context.print(format!(
        "conjectures: {} proved, {} refuted, {} guessed, {} unknown; {} not as expected",
        summary.proved, summary.refuted, summary.guessed, summary.unknown, summary.unexpected
    ))?;
    context.print(format!("report:      {}", folder.join("index.html").display()))
}
