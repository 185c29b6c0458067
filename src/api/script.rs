//! Running a script in Walnut's language.

use std::fmt;

use super::Error;
use crate::walnut::{Answer, Report, Session};

/// What one command gave. It prints as `pinyon run` prints it.
#[derive(Debug, Clone)]
pub struct Outcome(Report);

/// Runs a script in memory, with the built-in words and numeration systems, up to its first error.
pub fn run_script(script: &str) -> Result<Vec<Outcome>, Error> {
    let reports = Session::new().with_examples().run("script", script).map_err(Error::of)?;
    Ok(reports.into_iter().map(Outcome).collect())
}

impl Outcome {
    /// The name under which the result was saved.
    pub fn name(&self) -> Option<&str> {
        self.0.name.as_deref()
    }

    /// The answer, if the command decided a sentence.
    pub fn truth(&self) -> Option<bool> {
        self.0.truth()
    }

    /// The number of states without the dead one, if the command made an automaton.
    pub fn states(&self) -> Option<usize> {
        match self.0.answer {
            Answer::Automaton { states, .. } | Answer::Word { states } => Some(states),
            _ => None,
        }
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
