//! Scripts in Walnut's language, over the folded automata of a base and the relations in `sequences/relations/`.
//!
//! A script is given only the relations that it calls, so nothing else is ever built.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError};

use super::{CatalogueError, SEQUENCES};
use crate::automata::Acceptor;
use crate::logic::Relation;
use crate::numeration::Track;
use crate::numeration::beta::{Beta, Folding, Subject};
use crate::prove::digits::parse_base;
use crate::walnut::Session;

/// The name of each folded automaton, what it expands, and whether only canonically.
const FOLDED: [(&str, Subject, bool); 4] = [
    ("expansion", Subject::Natural, false),
    ("canonical", Subject::Natural, true),
    ("pair_expansion", Subject::Pair, false),
    ("pair_canonical", Subject::Pair, true),
];

#[derive(Debug, Clone)]
pub struct Script {
    pub text: String,
    pub beta: Beta,
}

impl Default for Script {
    fn default() -> Self {
        Self { text: String::new(), beta: Beta::PHI }
    }
}

impl Script {
    pub(super) fn new(text: String, base: Option<&str>) -> Result<Self, CatalogueError> {
        Ok(Self { text, beta: base.map_or(Ok(Beta::PHI), parse_base)? })
    }

    /// Runs the script. The session also has the built-in relations among `wanted`.
    pub(super) fn run<'a>(&'a self, wanted: impl IntoIterator<Item = &'a str>) -> Result<Session, CatalogueError> {
        let mut session = Session::new();
        for name in calls(&self.text).chain(wanted) {
            if let Some(builtin) = self.builtin(name) {
                session.define(name, builtin.relation(name)?);
            }
        }
        session.run("script", &self.text)?;
        Ok(session)
    }

    pub(super) fn builtin(&self, name: &str) -> Option<Builtin> {
        match FOLDED.iter().find(|folded| folded.0 == name) {
            Some(&(_, subject, canonical)) => Some(Builtin::Folded(Folding { beta: self.beta, subject, canonical })),
            None if self.beta != Beta::PHI => None,
            None => SEQUENCES.get_file(format!("relations/{name}.txt"))?.contents_utf8().map(Builtin::Script),
        }
    }
}

/// Every relation that a script in this base can call, with its name.
pub fn builtin_relations(beta: Beta) -> Result<Vec<(String, Arc<Relation>)>, CatalogueError> {
    let script = Script { text: String::new(), beta };
    let folded =
        FOLDED.iter().filter(|folded| beta == Beta::PHI || folded.1 == Subject::Natural).map(|folded| folded.0);
    let files = SEQUENCES.get_dir("relations").into_iter().flat_map(|folder| folder.files());
    let names = folded.chain(files.filter_map(|file| file.path().file_stem()?.to_str()));
    let known = names.filter_map(|name| Some((name, script.builtin(name)?)));
    known.map(|(name, builtin)| Ok((name.to_owned(), builtin.relation(name)?))).collect()
}

pub(super) enum Builtin {
    Folded(Folding),
    /// The text of `relations/NAME.txt`, which defines NAME and may call the others.
    Script(&'static str),
}

impl Builtin {
    pub(super) fn relation(&self, name: &str) -> Result<Arc<Relation>, CatalogueError> {
        static BUILT: Mutex<BTreeMap<String, Arc<Relation>>> = Mutex::new(BTreeMap::new());
        let built = || BUILT.lock().unwrap_or_else(PoisonError::into_inner);
        match *self {
            Self::Folded(folding) => {
                let tracks = folding.systems()?.into_iter().map(Track::Number).collect();
                Ok(Arc::new(Relation::new(tracks, Acceptor::clone(&*folding.acceptor()?))))
            }
            Self::Script(text) => {
                if let Some(relation) = built().get(name) {
                    return Ok(relation.clone());
                }
                let relation = Script { text: text.to_owned(), beta: Beta::PHI }.run([])?.relation(name)?;
                built().insert(name.to_owned(), relation.clone());
                Ok(relation)
            }
        }
    }
}

/// The names that follow a `$`, outside comments.
pub(super) fn calls(text: &str) -> impl Iterator<Item = &str> {
    let lines = text.lines().filter(|line| !line.trim_start().starts_with("# "));
    lines
        .flat_map(|line| line.split('$').skip(1))
        .filter_map(|call| call.trim_start().split(|c: char| !c.is_ascii_alphanumeric() && c != '_').next())
}
