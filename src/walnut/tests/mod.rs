mod commands;
mod conformance;
mod damaged;
mod differential;
mod faults;
mod formulas;
mod lowering;

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use super::files::{read_relation, read_word};
use super::home::parse_file;
use super::library::Library;
use super::{Event, Session, files};
use crate::automata::regex::Regex;
use crate::logic::Word;

/// Everything that a script gave.
#[derive(Default)]
struct Transcript {
    session: Session,
    output: Vec<String>,
    truths: Vec<bool>,
    warnings: Vec<String>,
    errors: Vec<String>,
    home: Option<tempfile::TempDir>,
}

impl Transcript {
    fn of(script: &str) -> Self {
        Self { session: Session::new().with_examples(), ..Self::default() }.then(script)
    }

    /// Runs in a new home that holds these files.
    fn in_home(files: &[(&str, &str)], script: &str) -> Self {
        let home = tempfile::tempdir().unwrap();
        files.iter().for_each(|(name, text)| crate::support::files::write(&home.path().join(name), text).unwrap());
        Self { session: Session::with_home(home.path()), home: Some(home), ..Self::default() }.then(script)
    }

    fn then(mut self, script: &str) -> Self {
        self.session.run_each("script", script, &mut |event| {
            match event {
                Event::Warning(warning) => self.warnings.push(warning),
                Event::Failed(error) => self.errors.push(error.to_string()),
                Event::Done(report) => {
                    self.truths.extend(report.truth());
                    self.output.push(report.to_string());
                }
            }
            ControlFlow::Continue(())
        });
        self
    }

    fn file(&self, name: &str) -> String {
        std::fs::read_to_string(self.home.as_ref().unwrap().path().join(name)).unwrap()
    }

    #[track_caller]
    fn assert_truths(&self, expected: &[bool]) {
        assert_eq!((&self.truths[..], &self.errors[..]), (expected, &[][..]));
    }

    #[track_caller]
    fn assert_language(&self, name: &str, expression: &str) {
        assert_eq!(self.errors, [""; 0]);
        let acceptor = &self.session.relation(name).unwrap().acceptor;
        let expected = Regex::parse(expression, acceptor.alphabets().len()).unwrap().acceptor(acceptor.alphabets());
        assert!(acceptor.same_language(&expected.unwrap()).unwrap(), "{name} is not {expression}");
    }

    #[track_caller]
    fn assert_only_error(&self, parts: &[&str]) {
        assert!(self.errors.len() == 1 && parts.iter().all(|part| self.errors[0].contains(part)), "{:?}", self.errors);
    }

    #[track_caller]
    fn assert_warns(&self, parts: &[&str]) {
        let matches = |warning: &String| parts.iter().all(|part| warning.contains(part));
        assert!(self.warnings.iter().any(matches), "{:?}", self.warnings);
    }

    /// The values of a word with one track.
    #[track_caller]
    fn values(&self, name: &str, indices: impl IntoIterator<Item = i64>) -> Vec<i64> {
        assert_eq!(self.errors, [""; 0]);
        let word = self.session.word(name).unwrap();
        let digits = |n: i64| word.tracks[0].system().unwrap().encode(&n.into()).unwrap();
        indices.into_iter().map(|n| word.automaton.run(&[&digits(n)]).unwrap()).collect()
    }
}

fn thue_morse(n: i64) -> i64 {
    i64::from(n.count_ones() % 2)
}

/// A text that two files share exactly when they have one header and compute one function.
fn canonical(path: &Path, is_word: bool, library: &Library) -> Result<String, String> {
    let text = parse_file(path, |text| {
        if !is_word {
            return files::relation_text(&read_relation(text, library)?);
        }
        let word = read_word(text, library)?;
        files::word_text(&Word { automaton: word.automaton.minimized()?, ..word })
    });
    text.map_err(|error| error.to_string())
}

/// A file of the reference data that lies beside the project.
fn shared(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared").join(name)
}

/// A home that can be written to, with the libraries of another.
fn copy_of_home(original: &Path) -> tempfile::TempDir {
    let copy = tempfile::tempdir().unwrap();
    let entries = |folder: &Path| std::fs::read_dir(folder).into_iter().flatten().map(|entry| entry.unwrap().path());
    for file in entries(original).flat_map(|shelf| entries(&shelf)) {
        let target = copy.path().join(file.strip_prefix(original).unwrap());
        crate::support::files::write(&target, std::fs::read(&file).unwrap()).unwrap();
    }
    copy
}
