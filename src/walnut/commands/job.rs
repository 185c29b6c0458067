//! What a command has at hand: its operands, the library, and the ways to save a result.

use std::sync::Arc;

use crate::automata::{Automaton, Output};
use crate::logic::{Relation, Variable, Word};
use crate::numeration::Track;
use crate::walnut::error::{Result, Warning, fail};
use crate::walnut::files::{Diagram, write_relation, write_word};
use crate::walnut::home::RESULTS;
use crate::walnut::library::{Function, Library, Shelved};
use crate::walnut::scanner::{Scanner, Span, is_name_character};
use crate::walnut::tracks::combined;
use crate::walnut::{Answer, Report};

/// Nobody can read a larger drawing, so it is made only on request.
const MAX_DRAWN_STATES: usize = 100;
const MAX_DRAWN_CELLS: usize = 2000;

pub struct Job<'text, 'library> {
    pub library: &'library mut Library,
    pub scanner: Scanner<'text>,
    pub warnings: Vec<Warning>,
    /// Whether a sentence is to come with a witness or a counterexample.
    pub examples: bool,
    pub(super) usage: &'static str,
}

/// An operand that may be of either kind.
#[derive(Clone)]
pub enum Machine {
    Acceptor(Arc<Relation>),
    Word(Arc<Word>),
}

impl Machine {
    pub fn tracks(&self) -> &[Track] {
        match self {
            Self::Acceptor(relation) => &relation.tracks,
            Self::Word(word) => &word.tracks,
        }
    }

    /// An acceptor becomes its characteristic word.
    pub fn to_word(&self) -> Result<Word> {
        Ok(match self {
            Self::Word(word) => Word::clone(word),
            Self::Acceptor(relation) => combined(relation.tracks.clone(), &[(1, relation.acceptor.clone())])?,
        })
    }
}

impl<'text, 'library> Job<'text, 'library> {
    pub fn new(library: &'library mut Library, scanner: Scanner<'text>, examples: bool) -> Self {
        Self { library, scanner, warnings: Vec::new(), examples, usage: "W[n] := term" }
    }

    pub fn name(&mut self) -> Result<Span<'text>> {
        self.scanner.name(&format!("a name, as in `{}`", self.usage))
    }

    pub fn quoted(&mut self) -> Result<Span<'text>> {
        self.scanner.quoted(&format!("the last part of `{}`,", self.usage))
    }

    pub fn finish(&mut self) -> Result<()> {
        self.scanner.end(&format!("`;` to end `{}`", self.usage))
    }

    pub fn bare(&mut self, answer: Answer) -> Result<Report> {
        self.finish().map(|()| Report::unnamed(answer))
    }

    pub fn operand<T: Shelved>(&mut self) -> Result<Arc<T>> {
        let name = self.name()?;
        self.library.get(name.text).map_err(|error| error.at(name.at))
    }

    /// An acceptor with at least one track. A `$` before its name does no harm.
    pub fn acceptor(&mut self) -> Result<Arc<Relation>> {
        self.scanner.eat("$");
        let at = self.scanner.offset();
        let relation = self.operand::<Function>()?.relation.clone();
        if relation.tracks.is_empty() {
            return fail(at, "this is the answer to a sentence; use an automaton that has tracks");
        }
        Ok(relation)
    }

    /// `$X` is an acceptor. `X` is a word or, if there is none, an acceptor.
    pub fn machine(&mut self) -> Result<Machine> {
        let name = self.scanner.clone().take_while(is_name_character).text;
        let only_acceptor =
            self.library.find::<Word>(name)?.is_none() && self.library.find::<Function>(name)?.is_some();
        if only_acceptor || self.scanner.peek() == Some('$') {
            return self.acceptor().map(Machine::Acceptor);
        }
        self.operand().map(Machine::Word)
    }

    pub fn warn(&mut self, offset: usize, message: String) {
        self.warnings.push(Warning { offset, message });
    }

    pub fn save_function(&mut self, name: &str, function: Function, variables: Vec<Variable>) -> Result<Report> {
        let relation = function.relation.clone();
        let states = relation.acceptor.state_count();
        self.library.define(name, function);
        if relation.truth().is_none() {
            self.save_drawing(name, &relation.acceptor)?;
        }
        if let Some(home) = &self.library.home {
            home.save(&[Function::SHELF, RESULTS], &format!("{name}.txt"), move |sink| {
                write_relation(&relation, sink)
            })?;
        }
        Ok(Report::named(name, Answer::Automaton { states, variables }))
    }

    pub fn save_acceptor(&mut self, name: &str, tracks: Vec<Track>, acceptor: Automaton<bool>) -> Result<Report> {
        self.save_function(name, Function::new(Relation::new(tracks, acceptor)), Vec::new())
    }

    pub fn save_word(&mut self, name: &str, word: Word) -> Result<Report> {
        let states = word.automaton.state_count();
        self.library.define(name, word.clone());
        self.save_drawing(name, &word.automaton)?;
        if let Some(home) = &self.library.home {
            home.save(&[Word::SHELF, RESULTS], &format!("{name}.txt"), move |sink| write_word(&word, sink))?;
        }
        Ok(Report::named(name, Answer::Word { states }))
    }

    pub fn save_text(&self, shelves: &[&str], file: &str, text: String) -> Result<()> {
        self.library.home.as_ref().map_or(Ok(()), |home| home.save(shelves, file, move |sink| sink(text.as_bytes())))
    }

    fn save_drawing<O: Output + Into<i64> + Send + Sync + 'static>(
        &self,
        name: &str,
        automaton: &Automaton<O>,
    ) -> Result<()> {
        let Some(home) = &self.library.home else { return Ok(()) };
        let letters = automaton.letter_count();
        if automaton.state_count() > MAX_DRAWN_STATES
            || automaton.state_count().saturating_mul(letters) > MAX_DRAWN_CELLS
        {
            return Ok(());
        }
        let (title, automaton) = (name.to_owned(), automaton.clone());
        home.save(&[RESULTS], &format!("{name}.gv"), move |sink| {
            sink(Diagram::of(&automaton)?.graphviz(&title).as_bytes())
        })
    }
}
