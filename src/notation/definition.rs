//! Definitions of sequences.
//!
//! Names are unique. Only sequences given by [`Rules`] may refer to one another in a circle.

use dashu::integer::IBig;
use itertools::Itertools;

use super::Operator;
use super::{Condition, Expr, Quadratic, Span};

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Definitions {
    /// Their uses already carry the value.
    pub constants: Vec<(String, Quadratic)>,
    /// In the order of the text. A nested form such as `positions(image(f, ...), 1)` gets a name of its own.
    pub sequences: Vec<Definition>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Definition {
    pub name: String,
    pub form: Form,
    pub span: Span,
}

/// A source is the name of a defined sequence, or of one from outside.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Form {
    Rules(Rules),
    /// `a = A000201`, with the source's offset.
    Alias(String),
    /// Begins with the first rule's letter, whose image begins with that letter. The parser has checked that the
    /// word is infinite and that every letter has a rule.
    FixedPoint {
        morphism: Morphism,
        offset: i64,
    },
    /// Keeps the source's offset.
    Image {
        source: String,
        morphism: Morphism,
    },
    /// The `n` with `source(n) = value`. Offset 1.
    Positions {
        source: String,
        value: IBig,
    },
    /// Includes `source(n)`, and keeps the offset.
    PartialSums {
        source: String,
    },
    /// `source(n+1) - source(n)`, keeping the offset.
    Differences {
        source: String,
    },
    /// The positive integers that are no term of the source. Offset 1.
    Complement {
        source: String,
    },
    /// 1 at the terms of the source and 0 elsewhere. Offset 0.
    Characteristic {
        source: String,
    },
    /// The lengths of the longest blocks of equal terms.
    RunLengths {
        source: String,
        offset: i64,
    },
    /// The number of different blocks of `n` consecutive terms. Offset 0.
    Complexity {
        source: String,
    },
    /// The number of ways to write `n` as a sum of terms of an increasing source, none used more than `at_most`
    /// times. Offset 0.
    Partitions {
        source: String,
        at_most: Option<u32>,
    },
    /// `{n >= from : condition}` in increasing order. Offset 1.
    Set {
        variable: String,
        from: i64,
        condition: Box<Condition>,
    },
}

/// A formula or a recurrence. A term is its given value if it has one, else that of the first rule that applies.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Rules {
    pub offset: i64,
    /// Sorted by index, without repeats.
    pub given: Vec<(i64, IBig)>,
    pub rules: Vec<Rule>,
}

/// `a(step*variable + shift) = body for variable >= from and guard`
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Rule {
    pub variable: String,
    /// At least 1.
    pub step: i64,
    pub shift: i64,
    /// Where the text gives no bound: 0, or less if the offset is negative.
    pub from: i64,
    pub guard: Option<Condition>,
    pub body: Expr,
}

/// Each letter with its image, in the order of the text. No letter has two rules; an image may be empty.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Morphism {
    pub rules: Vec<(i64, Vec<i64>)>,
}

impl Rules {
    /// One formula for every index from the offset on.
    pub fn formula(variable: &str, offset: i64, body: Expr) -> Self {
        Self { offset, given: Vec::new(), rules: vec![Rule::plain(variable, offset, body)] }
    }
}

impl Rule {
    /// `a(variable) = body for variable >= from`
    pub fn plain(variable: &str, from: i64, body: Expr) -> Self {
        Self { variable: variable.to_owned(), step: 1, shift: 0, from, guard: None, body }
    }

    /// `step*variable + shift`
    pub fn index(&self) -> Expr {
        let variable = Expr::variable(&self.variable);
        let scaled = if self.step == 1 {
            variable
        } else {
            Expr::binary(Operator::Multiply, Expr::integer(self.step), variable)
        };
        scaled.plus(self.shift)
    }
}

impl Morphism {
    pub fn image(&self, letter: i64) -> Option<&[i64]> {
        self.rules.iter().find(|(from, _)| *from == letter).map(|(_, image)| image.as_slice())
    }
}

impl Definitions {
    pub fn get(&self, name: &str) -> Option<&Definition> {
        self.sequences.iter().find(|definition| definition.name == name)
    }

    /// The sequence that the text stands for: `a`, or else the last one defined.
    pub fn main(&self) -> Option<&Definition> {
        self.get("a").or(self.sequences.last())
    }

    /// The names that `name` depends on, directly or not, defined here or outside. It is among them if recursive.
    pub fn dependencies(&self, name: &str) -> Vec<String> {
        let direct = |name: &str| self.get(name).map(|definition| definition.form.sequences()).unwrap_or_default();
        let mut found = direct(name);
        let mut next = 0;
        while next < found.len() {
            for used in direct(&found[next]) {
                if !found.contains(&used) {
                    found.push(used);
                }
            }
            next += 1;
        }
        found
    }

    /// The sequences that are defined in a circle with `name`, itself included. Empty if it is not recursive.
    pub fn recursive_group(&self, name: &str) -> Vec<String> {
        let mut group = self.dependencies(name);
        group.retain(|other| self.dependencies(other).iter().any(|used| used == name));
        group
    }
}

impl Form {
    /// The sequences that this form mentions, each once.
    pub fn sequences(&self) -> Vec<String> {
        match self {
            Self::Rules(rules) => {
                let called = |rule: &Rule| {
                    rule.guard.iter().flat_map(Condition::sequences).chain(rule.body.sequences()).collect::<Vec<_>>()
                };
                rules.rules.iter().flat_map(called).unique().collect()
            }
            Self::Set { condition, .. } => condition.sequences(),
            Self::FixedPoint { .. } => Vec::new(),
            Self::Alias(source)
            | Self::Image { source, .. }
            | Self::Positions { source, .. }
            | Self::PartialSums { source }
            | Self::Differences { source }
            | Self::Complement { source }
            | Self::Characteristic { source }
            | Self::RunLengths { source, .. }
            | Self::Complexity { source }
            | Self::Partitions { source, .. } => vec![source.clone()],
        }
    }
}
