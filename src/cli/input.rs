//! What a SEQ or an INPUT argument stands for: a catalogue entry, a file, a definition, or terms.

use std::io;
use std::path::Path;
use std::sync::Arc;

use super::{Context, Failure};
use crate::catalogue::{Entry, Given};
use crate::notation::Definitions;
use crate::numeration::System;
use crate::oeis::{ANumber, TermList, looks_like_terms};
use crate::prove::{Options, Status, Verdict};
use crate::sequence::{Sequence, WalnutSource};
use crate::support::files;

/// A sequence whose terms are certain.
pub struct Subject {
    /// Its id in the catalogue or in its file.
    pub id: Option<String>,
    pub name: String,
    pub definition: Option<String>,
    pub sequence: Arc<Sequence>,
    pub verdict: Verdict,
}

/// An argument that has been read, before anything is computed.
pub enum Source {
    Sequence(Given),
    Terms(TermList),
}

/// The sequence that a SEQ names. One that is not proved ends the command with `unknown`.
pub fn sequence(argument: &str, context: &Context) -> Result<Subject, Failure> {
    let given = Source::read(argument, context)?.given("`pinyon guess` finds an automaton for them")?;
    let established = given.establish(context.catalogue(), &options(None, context)?)?;
    let Some(sequence) = established.proved_sequence() else {
        let verdict = established.verdict;
        let guessed = if verdict.status == Status::Guessed { "there is only a guess: " } else { "" };
        return Err(Failure::Limit(format!("{guessed}{}", verdict.reason)));
    };
    let (id, name, definition) = match given {
        Given::Entry(entry) => (Some(entry.id.clone()), entry.name.clone(), Some(entry.definition.to_string())),
        Given::Definition { text, .. } => (None, text.lines().collect::<Vec<_>>().join("; "), Some(text)),
        Given::Stored { file, .. } => (None, file, None),
    };
    Ok(Subject { id, name, definition, sequence, verdict: established.verdict })
}

/// The prover's options under the user's time limit.
pub fn options(system: Option<&str>, context: &Context) -> Result<Options, Failure> {
    let usual = Options::default();
    let system = system.map(System::named).transpose()?;
    Ok(Options { system, time: context.timeout().unwrap_or(usual.time), ..usual })
}

impl Source {
    /// A catalogue id wins over a file of the same name; `./NAME` is always the file.
    pub fn read(argument: &str, context: &Context) -> Result<Self, Failure> {
        let path = Path::new(argument);
        if argument == "-" {
            let name = Path::new("standard input");
            return Self::of_text(name, &files::read_stream(io::stdin().lock(), name)?);
        }
        if let Some(entry) = context.catalogue().entry(argument.trim())? {
            return Ok(Self::Sequence(Given::Entry(entry)));
        }
        if let Some(source) = WalnutSource::recognize(argument) {
            let (sequence, remark) = source.read()?;
            remark.into_iter().for_each(|remark| context.note(format!("note: {remark}")));
            return Ok(Self::Sequence(Given::Stored { file: argument.to_owned(), sequence: Arc::new(sequence) }));
        }
        if path.exists() {
            return Self::of_text(path, &files::read_text(path)?);
        }
        if looks_like_terms(argument) {
            return Ok(Self::Terms(TermList::read("the terms", argument)?));
        }
        if argument.contains(['=', '(']) {
            return Self::of_definition(argument);
        }
        Err(Failure::usage(match ANumber::parse(argument.trim()) {
            Some(id) => format!("{id} is not in the catalogue; see `pinyon list`, or give its definition"),
            None if argument.contains(['/', '\\', '.']) => format!("there is no file {argument}; check the path"),
            None => format!(
                "`{argument}` is no catalogue id, file or definition; see `pinyon list`, or write one such as \
                 \"a(n) = floor(n*phi)\""
            ),
        }))
    }

    pub fn of_text(path: &Path, text: &str) -> Result<Self, Failure> {
        let name = path.display().to_string();
        let lines = || text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#'));
        let has_key = |key: &str| lines().any(|line| line.split('=').next().is_some_and(|before| before.trim() == key));
        let first = lines().next().unwrap_or_default();
        if Sequence::is_linear_file(text) {
            let sequence = Sequence::read_linear_file(&name, text)?;
            Ok(Self::Sequence(Given::Stored { file: name, sequence: Arc::new(sequence) }))
        } else if path.extension().is_some_and(|it| it == "toml") || has_key("definition") || has_key("script") {
            Ok(Self::Sequence(Given::Entry(Arc::new(Entry::parse(&name, text)?))))
        } else if first.contains('=') && !first.starts_with('%') && TermList::read(&name, text).is_err() {
            Self::of_definition(text).map_err(|failure| failure.within(&name))
        } else {
            Ok(Self::Terms(TermList::read(&name, text)?))
        }
    }

    fn of_definition(text: &str) -> Result<Self, Failure> {
        let definitions = Definitions::parse(text)?;
        let name = definitions.main().map(|main| main.name.clone());
        let name = name.ok_or_else(|| Failure::usage("this defines no sequence; add a rule such as a(n) = ..."))?;
        Ok(Self::Sequence(Given::Definition { text: text.trim().to_owned(), definitions, name }))
    }

    /// Refuses bare terms, and says with `advice` what to do with them instead.
    pub fn given(self, advice: &str) -> Result<Given, Failure> {
        match self {
            Self::Sequence(given) => Ok(given),
            Self::Terms(_) => Err(Failure::usage(format!("terms alone define no sequence; {advice}"))),
        }
    }
}
