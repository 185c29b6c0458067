//! What running a command gives.

use std::fmt;

use super::WalnutError;
use crate::logic::Variable;

#[derive(Debug)]
pub enum Event {
    /// Begins with the file, line and column.
    Warning(String),
    Done(Report),
    Failed(WalnutError),
}

#[derive(Debug, Clone)]
pub struct Report {
    /// The name under which the result was saved.
    pub name: Option<String>,
    pub answer: Answer,
    /// How long the command took, if its terminator asked for details.
    pub time: Option<std::time::Duration>,
}

#[derive(Debug, Clone)]
pub enum Answer {
    /// The example is the least witness of a true statement, or the least counterexample to a false one.
    Truth {
        holds: bool,
        example: Vec<(Variable, String)>,
    },
    /// The variables are known only for the result of a formula.
    Automaton {
        states: usize,
        variables: Vec<Variable>,
    },
    Word {
        states: usize,
    },
    Text(String),
    ClearScreen,
    Exit,
    Nothing,
}

impl Report {
    pub(super) fn named(name: &str, answer: Answer) -> Self {
        Self { name: Some(name.to_owned()), answer, time: None }
    }

    pub(super) fn unnamed(answer: Answer) -> Self {
        Self { name: None, answer, time: None }
    }

    pub fn truth(&self) -> Option<bool> {
        if let Answer::Truth { holds, .. } = self.answer { Some(holds) } else { None }
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = self.name.as_deref().unwrap_or("result");
        let count = |states: usize| format!("{states} state{}", if states == 1 { "" } else { "s" });
        match &self.answer {
            Answer::Truth { holds, example } => {
                // Programs that drive Walnut look for exactly the last two of these lines.
                write!(f, "{name}:\n____\n{}", if *holds { "TRUE" } else { "FALSE" })?;
                let values: Vec<_> = example.iter().map(|(variable, value)| format!("{variable} = {value}")).collect();
                match (values.is_empty(), holds) {
                    (true, _) => Ok(()),
                    (false, true) => write!(f, "\nwitness: {}", values.join(", ")),
                    (false, false) => write!(f, "\ncounterexample: {}", values.join(", ")),
                }
            }
            Answer::Automaton { states, variables } if variables.is_empty() => write!(f, "{name}: {}", count(*states)),
            Answer::Automaton { states, variables } => {
                write!(f, "{name}({}): {}", variables.join(", "), count(*states))
            }
            Answer::Word { states } => write!(f, "{name}: word, {}", count(*states)),
            Answer::Text(text) => f.write_str(text),
            Answer::ClearScreen | Answer::Exit | Answer::Nothing => Ok(()),
        }
    }
}
