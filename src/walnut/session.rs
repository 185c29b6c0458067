//! Runs scripts against a library.

use std::collections::BTreeSet;
use std::ops::ControlFlow::{self, Break, Continue};
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;
use std::time::Instant;

use super::commands::{self, Job, Request};
use super::error::{Result, WalnutError, Warning, fail};
use super::home::{COMMAND_FILES, Home};
use super::library::{CUSTOM_BASES, Function, Library, Shelved, Template};
use super::scanner::{Scanner, Span};
use super::script::Script;
use super::{Answer, Event, Report, formula};
use crate::logic::{self, Predicate, Relation, Word};
use crate::numeration::System;
use crate::support::files::read_text;
use crate::support::limits::{self, LimitReached};
use crate::support::text::{Place, plain};

const MAX_LOAD_DEPTH: usize = 32;

/// The names defined so far, and where the others come from. A clone is cheap and independent.
#[derive(Clone, Default)]
pub struct Session {
    pub(super) library: Library,
    finds_examples: bool,
    /// Where `load` looks after the home's `Command Files`.
    script_folder: Option<PathBuf>,
    /// The files that `load` is in the middle of.
    loading: Vec<PathBuf>,
}

type Listener<'a> = &'a mut dyn FnMut(Event) -> ControlFlow<()>;

impl Session {
    /// A session in memory, with the built-in words and systems.
    pub fn new() -> Self {
        Self::default()
    }

    /// A session that also reads the libraries in a folder, and saves its results there.
    pub fn with_home(folder: impl Into<PathBuf>) -> Self {
        Self { library: Library::with_home(Home::new(folder.into())), ..Self::default() }
    }

    /// Makes a sentence come with its least witness or counterexample.
    pub fn with_examples(self) -> Self {
        Self { finds_examples: true, ..self }
    }

    pub fn loading_from(self, folder: impl Into<PathBuf>) -> Self {
        Self { script_folder: Some(folder.into()), ..self }
    }

    /// Runs a script up to its first error. `name` stands for it in messages.
    pub fn run(&mut self, name: &str, script: &str) -> Result<Vec<Report>> {
        let mut outcome = Ok(Vec::new());
        self.run_each(name, script, &mut |event| {
            match (event, &mut outcome) {
                (Event::Done(report), Ok(reports)) => reports.push(report),
                (Event::Failed(error), Ok(_)) => outcome = Err(error),
                _ => {}
            }
            if outcome.is_ok() { Continue(()) } else { Break(()) }
        });
        outcome
    }

    /// Runs a script and tells the listener of everything that happens. A failed command does not end the script,
    /// unless time is up or the user interrupted it.
    pub fn run_each(&mut self, name: &str, script: &str, listener: Listener) {
        let _ = self.run_text(name, script, listener);
        if let Some(Err(error)) = self.library.home.as_ref().map(|home| home.flush()) {
            let _ = listener(Event::Failed(error));
        }
    }

    fn run_text(&mut self, name: &str, source: &str, listener: Listener) -> ControlFlow<()> {
        let source = plain(source);
        let script = Script::split(&source);
        for statement in &script.statements {
            let mut scanner = Scanner::over(&script.text, statement.range.clone());
            let (start, clock) = (scanner.offset(), Instant::now());
            let mut job = Job::new(&mut self.library, scanner, self.finds_examples);
            let request = limits::check().map_err(WalnutError::from).and_then(|()| commands::run(&mut job));
            let message = "this text after the terminator is ignored; begin a comment with #";
            let ignored = statement.ignored.map(|offset| Warning { offset, message: message.to_owned() });
            for Warning { offset, message } in job.warnings.into_iter().chain(ignored) {
                listener(Event::Warning(format!("{}: {message}", Place::new(name, &source, offset))))?;
            }
            let error = match request {
                Ok(Request::Report(report)) => {
                    let exits = matches!(report.answer, Answer::Exit);
                    let time = (statement.verbose == Some(true)).then(|| clock.elapsed());
                    listener(Event::Done(Report { time, ..report }))?;
                    // Command files end in `exit` out of habit, so there it ends only the file.
                    if exits { return Continue(()) } else { continue }
                }
                Ok(Request::Load(file)) => match self.command_file(file) {
                    Ok((path, text)) => {
                        self.load(path, &text, listener)?;
                        continue;
                    }
                    Err(error) => error,
                },
                Err(error) => error,
            };
            let fatal = matches!(error.limit(), Some(LimitReached::Time | LimitReached::Interrupted));
            listener(Event::Failed(error.at(start).within(name, &source)))?;
            if fatal {
                return Break(());
            }
        }
        Continue(())
    }

    fn load(&mut self, path: PathBuf, text: &str, listener: Listener) -> ControlFlow<()> {
        let name = path.display().to_string();
        self.loading.push(path);
        let flow = self.run_text(&name, text, &mut |event| match event {
            Event::Done(Report { answer: Answer::Exit, .. }) => Continue(()),
            event => listener(event),
        });
        self.loading.pop();
        flow
    }

    fn command_file(&self, file: Span) -> Result<(PathBuf, String)> {
        if !Path::new(file.text).components().all(|part| matches!(part, Component::Normal(_))) {
            return fail(
                file.at,
                format!("`load` reads only below `{COMMAND_FILES}` and the script's folder; move the file there"),
            );
        }
        let in_home = self.library.home.iter().map(|home| home.path(COMMAND_FILES, file.text));
        let mut paths = in_home.chain(self.script_folder.iter().map(|folder| folder.join(file.text)));
        let Some(path) = paths.find(|path| path.is_file()) else {
            return fail(
                file.at,
                format!("there is no file `{}`; put it in `{COMMAND_FILES}` or beside the script", file.text),
            );
        };
        if self.loading.contains(&path) || self.loading.len() == MAX_LOAD_DEPTH {
            return fail(file.at, format!("`{}` loads itself, or loads nest too deep; remove a `load`", file.text));
        }
        let text = read_text(&path)?;
        Ok((path, text))
    }

    /// The automaton of one formula. Nothing is saved.
    pub fn evaluate(&self, formula: &str) -> Result<Predicate> {
        let text = plain(formula);
        let statement = formula::statement(Span { text: &text, at: 0 }, &self.library, &mut Vec::new());
        Ok(logic::compile(&statement.map_err(|error| error.within("formula", &text))?)?)
    }

    /// Makes `$name(...)` available, in memory only.
    pub fn define(&mut self, name: &str, relation: impl Into<Arc<Relation>>) {
        self.library.define(name, Function::new(relation));
    }

    /// Makes `name[...]` available, in memory only.
    pub fn define_word(&mut self, name: &str, word: impl Into<Arc<Word>>) {
        self.library.define::<Word>(name, word);
    }

    /// Makes a system available under its name, in both orders.
    pub fn define_system(&mut self, system: System) {
        self.library.define_system(system);
    }

    pub fn relation(&self, name: &str) -> Result<Arc<Relation>> {
        self.library.relation(name)
    }

    #[cfg(test)]
    pub fn word(&self, name: &str) -> Result<Arc<Word>> {
        self.library.get(name)
    }

    /// Makes the next use of a name read its file again, in case it has been edited.
    pub fn forget_files(&mut self) {
        self.library.forget_files();
    }

    /// Everything that could be typed, each with the mark that goes before it in a formula.
    pub fn vocabulary(&self) -> BTreeSet<String> {
        let marked = [("$", Function::SHELF), ("", Function::SHELF), ("", Word::SHELF), ("#", Template::SHELF)];
        let marked = marked.into_iter().chain([("?", CUSTOM_BASES), ("", CUSTOM_BASES)]);
        let marked = marked.chain([("", super::morphism::Morphism::SHELF), ("", super::transducer::Transducer::SHELF)]);
        let names = marked
            .flat_map(|(mark, shelf)| self.library.names(shelf).into_iter().map(move |name| mark.to_owned() + &name));
        let is_part_of_base =
            |name: &String| ["_addition", "_less_than", "_base_change"].iter().any(|end| name.ends_with(end));
        names.filter(|name| !is_part_of_base(name)).chain(commands::names().map(str::to_owned)).collect()
    }
}
