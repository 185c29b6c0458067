//! A Walnut home in which a formula can be checked again: the folded automata as files, and all else as commands.

use std::collections::BTreeMap;

use super::script::{Builtin, calls};
use super::{CatalogueError, Script};
use crate::logic::Variable;
use crate::numeration::{Definition, System};
use crate::prove::Certificate;
use crate::walnut::files::{custom_base_files, relation_text};

const PREFACE: &str = "\
# A proof for Walnut 6.2 or later, with this folder as its home. Every eval must print TRUE.
# The folded automata in Automata Library are taken as given.
";

impl Script {
    pub(super) fn certificate(&self, formula: &str, free: &[Variable]) -> Result<Certificate, CatalogueError> {
        let sentence = if free.is_empty() { formula.to_owned() } else { format!("A{} ({formula})", free.join(",")) };
        let own = format!("{}\neval claim \"{}\";\n", self.text.trim(), sentence.replace('\n', " "));
        let (mut proof, mut files) = (PREFACE.to_owned(), BTreeMap::new());
        self.gather(&own, &mut proof, &mut files)?;
        let texts = files.values().chain([&proof]);
        let words = texts.flat_map(|text| text.split(|c: char| !c.is_ascii_alphanumeric() && c != '_'));
        let names = words.filter(|word| word.starts_with("msd_") || word.starts_with("lsd_"));
        let systems: BTreeMap<_, _> =
            names.filter_map(|name| Some((name.to_owned(), System::named(name).ok()?))).collect();
        for system in systems.values().filter(|system| !matches!(system.definition(), Some(Definition::Base(_)))) {
            files.extend(
                custom_base_files(system)?.into_iter().map(|(name, text)| (format!("Custom Bases/{name}"), text)),
            );
        }
        files.insert("proof.txt".to_owned(), proof);
        Ok(Certificate::of_files(files.into_iter().collect()))
    }

    /// Appends `text` to the proof, after everything built in that it calls.
    fn gather(
        &self,
        text: &str,
        proof: &mut String,
        files: &mut BTreeMap<String, String>,
    ) -> Result<(), CatalogueError> {
        for name in calls(text) {
            match self.builtin(name) {
                Some(Builtin::Script(needed)) if !proof.contains(needed) => self.gather(needed, proof, files)?,
                Some(folded @ Builtin::Folded(_)) => {
                    files.insert(format!("Automata Library/{name}.txt"), relation_text(&*folded.relation(name)?)?);
                }
                _ => {}
            }
        }
        proof.extend(["\n", text]);
        Ok(())
    }
}
