//! `pinyon run`: a script in Walnut's language.

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use super::steps::StepLine;
use super::{Context, Exit, Failure};
use crate::support::files;
use crate::support::limits::LimitReached;
use crate::walnut::{Answer, Event, Report, Session};

/// Run a script in Walnut's language
#[derive(clap::Args)]
#[command(after_help = "Example:\n  echo 'eval overlap \"Ei,n n>0 & Ak k<=n => T[i+k]=T[i+n+k]\";' | pinyon run -\n  \
                        pinyon run paper.txt --home ~/Walnut")]
pub struct Args {
    /// The script: a file, the name of one in the home's `Command Files`, or - for standard input
    script: PathBuf,
    #[command(flatten)]
    home: HomeOption,
}

#[derive(clap::Args)]
pub struct HomeOption {
    /// Read the libraries in this Walnut folder, and save results there [default: keep everything in memory]
    #[arg(long, value_name = "DIR", alias = "home-dir")]
    home: Option<PathBuf>,
}

impl HomeOption {
    pub fn session(&self) -> Result<Session, Failure> {
        let Some(folder) = &self.home else { return Ok(Session::new().with_examples()) };
        std::fs::create_dir_all(folder).map_err(|source| files::write_error(folder, source))?;
        Ok(Session::with_home(folder).with_examples())
    }
}

pub fn run(args: Args, context: &Context) -> Result<Exit, Failure> {
    let in_home = args.home.home.as_ref().map(|home| home.join("Command Files").join(&args.script));
    let path = in_home.filter(|other| !args.script.exists() && other.exists()).unwrap_or(args.script);
    let (name, script) = match path.to_str() {
        Some("-") => ("<stdin>".to_owned(), files::read_stream(std::io::stdin(), &path)?),
        _ => (path.display().to_string(), files::read_text(&path)?),
    };
    let mut session = args.home.session()?.loading_from(path.parent().unwrap_or(Path::new(".")));
    let mut console = Console::new(context);
    console.run(&mut session, &name, &script);
    if context.json() {
        context.print_json(&console.document())?;
    }
    console.output_failure.map_or(Ok(console.exit), Err)
}

/// Shows what a session does, and keeps what the exit status and `--json` need.
pub struct Console<'a> {
    context: &'a Context,
    pub exit: Exit,
    pub asked_to_exit: bool,
    pub output_failure: Option<Failure>,
    results: Vec<Value>,
    warnings: Vec<String>,
    errors: Vec<String>,
}

impl<'a> Console<'a> {
    pub fn new(context: &'a Context) -> Self {
        let (results, warnings, errors) = Default::default();
        Self { context, exit: Exit::Done, asked_to_exit: false, output_failure: None, results, warnings, errors }
    }

    pub fn run(&mut self, session: &mut Session, name: &str, script: &str) {
        let steps = StepLine::new(self.context);
        steps.budget().run(|| {
            session.run_each(name, script, &mut |event| {
                steps.clear();
                self.output_failure = self.show(event).err();
                if self.output_failure.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            });
        });
    }

    pub fn document(&self) -> Value {
        let mut document = json!({ "results": self.results, "warnings": self.warnings, "errors": self.errors });
        if self.exit == Exit::Open {
            document["status"] = "unknown".into();
        }
        document
    }

    fn show(&mut self, event: Event) -> Result<(), Failure> {
        match event {
            Event::Warning(warning) => {
                self.context.note(format!("warning: {warning}"));
                self.warnings.push(warning);
            }
            Event::Failed(error) if error.limit() == Some(LimitReached::Interrupted) => {
                self.context.note("interrupted; what was defined before is kept");
            }
            Event::Failed(error) => {
                self.errors.push(error.to_string());
                let exit = Failure::from(error).report(false);
                // After a command that reached a limit, later ones fail for want of its result.
                self.exit = if self.exit == Exit::Done { exit } else { self.exit };
            }
            Event::Done(Report { answer: Answer::Exit, .. }) => self.asked_to_exit = true,
            Event::Done(Report { answer: Answer::Nothing, .. }) => {}
            Event::Done(Report { answer: Answer::ClearScreen, .. }) if self.context.shows_progress() => {
                std::io::Write::write_all(&mut std::io::stderr(), b"\x1b[2J\x1b[H")?;
            }
            Event::Done(Report { answer: Answer::ClearScreen, .. }) => {}
            Event::Done(report) if self.context.json() => self.results.push(as_json(report)),
            Event::Done(report) => {
                self.context.print(report.to_string())?;
                if let Some(time) = report.time.filter(|_| self.context.shows_progress()) {
                    self.context.note(format!("  ({:.1} ms)", time.as_secs_f64() * 1000.0));
                }
            }
        }
        Ok(())
    }
}

fn as_json(Report { name, answer, .. }: Report) -> Value {
    match answer {
        Answer::Truth { holds, example } => {
            let mut result = json!({ "name": name, "kind": "sentence", "truth": holds });
            if !example.is_empty() {
                let values = example.into_iter().map(|(variable, value)| (variable.to_string(), value.into()));
                result[if holds { "witness" } else { "counterexample" }] = Value::Object(values.collect());
            }
            result
        }
        Answer::Automaton { states, variables } => {
            let variables: Vec<&str> = variables.iter().map(|variable| &**variable).collect();
            json!({ "name": name, "kind": "automaton", "states": states, "variables": variables })
        }
        Answer::Word { states } => json!({ "name": name, "kind": "word", "states": states }),
        Answer::Text(text) => json!({ "name": name, "kind": "text", "text": text }),
        Answer::ClearScreen | Answer::Exit | Answer::Nothing => Value::Null,
    }
}
