//! Proofs that other programs can check: a Walnut home with its script, and PARI/GP scripts.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use super::ProveError;
use super::verify::{Lemma, Loaded};
use crate::numeration::{Definition, System};
use crate::support::files;
use crate::walnut::files::{custom_base_files, relation_text, word_text};

const WALNUT_SCRIPT: &str = "proof.txt";
const GP_SCRIPT: &str = "proof.gp";

const PREFACE: &str = "\
# A proof for Walnut 6.2 or later, with this folder as its home. Every eval must print TRUE.
# Variables are natural numbers. A call with a negative argument is false.
";

/// The files are made only when they are asked for.
#[derive(Debug, Clone, Default)]
pub struct Certificate {
    /// Each comes after those that it needs.
    lemmas: Vec<Arc<Lemma>>,
    written: Vec<(String, String)>,
}

impl Certificate {
    /// A PARI/GP script.
    pub fn gp(script: String) -> Self {
        Self::of_files(vec![(GP_SCRIPT.to_owned(), script)])
    }

    /// Files by their paths within the certificate's folder, such as `proof.txt` and `Automata Library/f.txt`.
    pub fn of_files(written: Vec<(String, String)>) -> Self {
        Self { lemmas: Vec::new(), written }
    }

    pub(super) fn of_lemma(lemma: &Arc<Lemma>) -> Self {
        let mut certificate = Self::default();
        certificate.add(lemma);
        certificate
    }

    fn add(&mut self, lemma: &Arc<Lemma>) {
        // The cache may have dropped a lemma that was then proved again.
        if !self.lemmas.iter().any(|old| Arc::ptr_eq(old, lemma) || old.script == lemma.script) {
            lemma.needs.iter().for_each(|needed| self.add(needed));
            self.lemmas.push(lemma.clone());
        }
    }

    /// This proof, and after it one that rests on it.
    pub fn followed_by(mut self, later: Self) -> Self {
        later.lemmas.iter().for_each(|lemma| self.add(lemma));
        for file in later.written {
            if !self.written.contains(&file) {
                self.written.push(file);
            }
        }
        self
    }

    /// What each lemma of the Walnut script shows.
    pub(super) fn steps(&self) -> Vec<String> {
        self.lemmas.iter().map(|lemma| lemma.summary.clone()).collect()
    }

    pub fn is_empty(&self) -> bool {
        self.lemmas.is_empty() && self.written.is_empty()
    }

    /// Each file's path within the certificate's folder, and its text.
    pub fn files(&self) -> Result<Vec<(String, String)>, ProveError> {
        let mut files = BTreeMap::new();
        let mut script = String::from(PREFACE);
        let mut systems: Vec<&System> = Vec::new();
        for lemma in &self.lemmas {
            if !systems.contains(&&lemma.system) && !matches!(lemma.system.definition(), Some(Definition::Base(_))) {
                systems.push(&lemma.system);
                let bases = custom_base_files(&lemma.system)?;
                files.extend(bases.into_iter().map(|(name, text)| (format!("Custom Bases/{name}"), text)));
                script += &adder_checks(&lemma.system);
            }
            for (name, automaton) in &lemma.files {
                let (folder, text) = match automaton {
                    Loaded::Relation(relation) => ("Automata Library", relation_text(relation)?),
                    Loaded::Word(word) => ("Word Automata Library", word_text(word)?),
                };
                files.insert(format!("{folder}/{name}.txt"), text);
            }
            let heading: String = lemma.summary.lines().map(|line| format!("## {line}\n")).collect();
            script += &format!("\n{heading}{}", lemma.script);
        }
        if !self.lemmas.is_empty() {
            files.insert(WALNUT_SCRIPT.to_owned(), script);
        }
        for (name, text) in &self.written {
            let old: &mut String = files.entry(name.clone()).or_default();
            if [WALNUT_SCRIPT, GP_SCRIPT].contains(&name.as_str()) { *old += text } else { old.clone_from(text) }
        }
        Ok(files.into_iter().collect())
    }

    pub fn write(&self, folder: &Path) -> Result<(), ProveError> {
        let files = self.files()?;
        if files.iter().any(|(name, _)| name == WALNUT_SCRIPT) {
            // Walnut does not make the folders that it writes to.
            for library in ["Automata Library", "Word Automata Library", "Custom Bases", "Command Files", "Result"] {
                let path = folder.join(library);
                std::fs::create_dir_all(&path).map_err(|source| files::write_error(&path, source))?;
            }
        }
        Ok(files.iter().try_for_each(|(name, text)| files::write(&folder.join(name), text))?)
    }
}

/// Nothing but their order is assumed of the representations.
fn adder_checks(system: &System) -> String {
    let (name, next) = (system.name(), format!("next_in_{}", system.short_name()));
    format!(
        "
## The files in Custom Bases define {name}. A number is the rank of its digits among the valid strings.
# ${next}(x,y) says that y comes right after x.
def {next} \"?{name} x<y & ~(Ez x<z & z<y)\";
# Counting starts with 0 and 1, and never ends.
eval {next}_check1 \"?{name} ${next}(0,1) & (Ax x>=0 => (Ey ${next}(x,y)))\";
# The adder is right by induction on y: x + 0 = x, and x + (y + 1) = (x + y) + 1.
eval {next}_check2 \"?{name} Ax,y,z y=0 => (x+y=z <=> x=z)\";
eval {next}_check3 \"?{name} Ax,y,z (Eu ${next}(y,u) & x+u=z) <=> (Eu x+y=u & ${next}(u,z))\";
"
    )
}
