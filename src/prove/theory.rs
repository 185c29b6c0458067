//! The definitions that some names rest on, the library's among them, side by side under distinct names.

use std::fmt::Write;
use std::sync::Arc;

use itertools::Itertools;

use super::cache::Key;
use super::{Known, Library, ProveError, extended};
use crate::notation::{Claim, Definition, Definitions, Form, OutsideError, Resolver, Terms};
use crate::sequence::Sequence;
use crate::support::limits::LimitReached;

/// Proofs recurse along definitions.
const MAX_SEQUENCES: usize = 200;

pub struct Theory<'a> {
    /// The user's sequences keep their names, and so do those that the user calls from the library.
    pub definitions: Definitions,
    /// The same sequences in the forms that first-order logic takes. Terms come faster from the others.
    pub simple: Definitions,
    built: Vec<(String, Arc<Sequence>)>,
    /// How each sequence was built that has a definition too.
    constructions: Vec<(String, String)>,
    /// Each name here of a library's sequence, with its name there.
    imported: Vec<(String, String)>,
    library: &'a dyn Library,
}

impl<'a> Theory<'a> {
    pub fn new(own: &Definitions, names: &[String], library: &'a dyn Library) -> Result<Self, ProveError> {
        let mut theory = Self::merged(own, names, library)?;
        theory.simplify();
        Ok(theory)
    }

    /// Also gives the claim in the form that first-order logic takes.
    pub fn of_claim(own: &Definitions, claim: &Claim, library: &'a dyn Library) -> Result<(Self, Claim), ProveError> {
        let mut theory = Self::merged(own, &claim.sequences(), library)?;
        let (simple, with_helpers) = extended::simplified_claim(claim, &theory.definitions, &theory);
        theory.definitions = with_helpers;
        theory.simplify();
        Ok((theory, simple))
    }

    fn simplify(&mut self) {
        self.simple = extended::simplified(&self.definitions, self);
        let helpers = self.simple.sequences.iter().skip(self.definitions.sequences.len());
        self.definitions.sequences.extend(helpers.cloned());
        for Definition { name, .. } in &self.definitions.sequences {
            if let Some((sequence, how)) = extended::constructed(&self.definitions, name, self) {
                self.built.push((name.clone(), Arc::new(sequence)));
                self.constructions.push((name.clone(), how));
            }
        }
    }

    fn merged(own: &Definitions, names: &[String], library: &'a dyn Library) -> Result<Self, ProveError> {
        let (built, constructions, imported) = Default::default();
        let mut theory =
            Self { definitions: own.clone(), simple: own.clone(), built, constructions, imported, library };
        let needed = theory.closure(names);
        theory.definitions.sequences.retain(|definition| needed.contains(&definition.name));
        let outside = needed.iter().filter(|name| own.get(name).is_none());
        theory.imported = outside.map(|name| (name.clone(), name.clone())).collect();
        let mut next = 0;
        loop {
            if theory.definitions.sequences.len() + theory.built.len() > MAX_SEQUENCES {
                return Err(LimitReached::Size { what: "sequences in one proof", limit: MAX_SEQUENCES as u64 }.into());
            }
            let Some((here, there)) = theory.imported.get(next).cloned() else { return Ok(theory) };
            match library.known(&there)?.ok_or(ProveError::UnknownSequence(there))? {
                Known::Built(sequence) => theory.built.push((here, sequence)),
                Known::Defined(definitions) => theory.inline(&here, &definitions)?,
            }
            next += 1;
        }
    }

    fn inline(&mut self, here: &str, definitions: &Definitions) -> Result<(), ProveError> {
        let main = &definitions.main().ok_or_else(|| ProveError::UnknownSequence(here.to_owned()))?.name;
        let mut names = vec![(main.clone(), here.to_owned())];
        for name in definitions.dependencies(main).into_iter().filter(|name| name != main) {
            let is_local = definitions.get(&name).is_some();
            let old = self.imported.iter().find(|(_, there)| !is_local && *there == name);
            if let Some((old, _)) = old {
                names.push((name, old.clone()));
                continue;
            }
            let mut new = if is_local { format!("{here}_{name}") } else { name.clone() };
            while self.is_taken(&new) || names.iter().any(|(_, taken)| *taken == new) {
                new.push('_');
            }
            if !is_local {
                self.imported.push((new.clone(), name.clone()));
            }
            names.push((name, new));
        }
        let rename = |name: &str| names.iter().find(|(old, _)| old == name).map_or(name, |(_, new)| new).to_owned();
        let used = names.iter().filter_map(|(name, _)| definitions.get(name));
        self.definitions.sequences.extend(used.map(|definition| definition.renamed(&rename)));
        Ok(())
    }

    fn is_taken(&self, name: &str) -> bool {
        self.definitions.get(name).is_some() || self.imported.iter().any(|(here, _)| here == name)
    }

    pub fn built(&self, name: &str) -> Option<&Arc<Sequence>> {
        self.built.iter().find(|(here, _)| here == name).map(|(_, sequence)| sequence)
    }

    pub fn construction(&self, name: &str) -> Option<String> {
        self.constructions.iter().find(|(here, _)| here == name).map(|(_, how)| format!("{how}."))
    }

    pub fn form(&self, name: &str) -> Option<&Form> {
        self.simple.get(name).map(|definition| &definition.form)
    }

    /// The sequence that a name stands for, through any aliases.
    pub fn original<'n>(&'n self, mut name: &'n str) -> &'n str {
        for _ in 0..MAX_SEQUENCES {
            let Some(Form::Alias(source)) = self.form(name) else { break };
            name = source;
        }
        name
    }

    /// The names, and all that they depend on.
    pub fn closure(&self, names: &[String]) -> Vec<String> {
        names
            .iter()
            .flat_map(|name| [name.clone()].into_iter().chain(self.simple.dependencies(name)))
            .unique()
            .collect()
    }

    /// Whether a term is computed from a few others, and not from all before it.
    pub fn is_formula(&self, name: &str) -> bool {
        matches!(self.form(name), Some(Form::Rules(_) | Form::Alias(_))) && self.simple.recursive_group(name).is_empty()
    }

    /// Only rules may go in a circle. The parser sees to that within one text, but not across a library.
    pub fn is_circular(&self, name: &str) -> bool {
        let group = self.simple.recursive_group(name);
        group.iter().any(|member| !matches!(self.form(member), Some(Form::Rules(_))))
    }

    pub(super) fn key(&self, purpose: &str, name: &str) -> Key {
        let mut key = Key { text: purpose.to_owned(), built: Vec::new() };
        for used in self.closure(&[name.to_owned()]) {
            // Writing to a string cannot fail. The debug form shows the values of named constants.
            let _ = write!(key.text, ";{used}={:?}{:?}", self.form(&used), self.built(&used).map(Arc::as_ptr));
            key.built.extend(self.built(&used).cloned());
        }
        key
    }
}

impl Resolver for Theory<'_> {
    fn resolve(&self, name: &str) -> Result<Option<Arc<dyn Terms>>, OutsideError> {
        let there = self.imported.iter().find(|(here, _)| here == name).map_or(name, |(_, there)| there);
        self.library.resolve(there)
    }
}
