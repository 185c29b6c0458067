//! Acceptors over numbered variables, and the operations that line their tracks up.

use super::LogicError;
use crate::automata::{Acceptor, Digits};
use crate::numeration::{Order, Track};

/// An index into a [`Workspace`]'s tracks.
pub type Var = usize;

/// An acceptor whose tracks are these variables, in ascending order.
#[derive(Debug, Clone)]
pub struct Part {
    pub acceptor: Acceptor,
    pub variables: Vec<Var>,
    /// If set, the part stands for the valid words that the acceptor rejects. This saves building complements.
    pub negated: bool,
}

impl Part {
    pub fn constant(truth: bool) -> Self {
        Self { acceptor: Acceptor::universal(Vec::new()), variables: Vec::new(), negated: false }.negated_if(!truth)
    }

    pub fn negated_if(mut self, condition: bool) -> Self {
        self.negated ^= condition;
        self
    }

    /// Whether the part plainly holds everywhere or nowhere.
    pub fn truth(&self) -> Option<bool> {
        if self.acceptor.is_empty() { Some(self.negated) } else { self.variables.is_empty().then_some(!self.negated) }
    }

    pub fn positions_in(&self, variables: &[Var]) -> Vec<usize> {
        positions(&self.variables, variables)
    }
}

fn positions(some: &[Var], all: &[Var]) -> Vec<usize> {
    some.iter().map(|variable| all.partition_point(|other| other < variable)).collect()
}

pub fn union<'a>(lists: impl IntoIterator<Item = &'a [Var]>) -> Vec<Var> {
    let mut variables: Vec<Var> = lists.into_iter().flatten().copied().collect();
    variables.sort_unstable();
    variables.dedup();
    variables
}

/// The order of these tracks, if all are numbers of one order: only then does padding mean anything.
pub fn common_order<'a>(tracks: impl IntoIterator<Item = &'a Track>) -> Option<Order> {
    let mut orders = tracks.into_iter().map(|track| track.system().map(|system| system.order()));
    let first = orders.next()??;
    orders.all(|order| order == Some(first)).then_some(first)
}

#[derive(Debug, Clone, Default)]
pub struct Workspace {
    pub tracks: Vec<Track>,
    /// The padding to repair after every projection, where it is safe to do so.
    pub padding: Option<Order>,
}

impl Workspace {
    pub fn add(&mut self, track: Track) -> Var {
        self.tracks.push(track);
        self.tracks.len() - 1
    }

    pub fn alphabets(&self, variables: &[Var]) -> Vec<Digits> {
        variables.iter().map(|&variable| self.tracks[variable].digits().clone()).collect()
    }

    /// Whether a minimal acceptor is indifferent to this workspace's padding.
    pub fn ignores_padding(&self, acceptor: &Acceptor) -> bool {
        match self.padding {
            Some(Order::Lsd) => acceptor.ignores_trailing_zeros(),
            _ => acceptor.ignores_leading_zeros(),
        }
    }

    /// The acceptor applied to arguments in any order, repeats included.
    pub fn apply(&self, acceptor: &Acceptor, arguments: &[Var]) -> Result<Part, LogicError> {
        let variables = union([arguments]);
        let mut acceptor = acceptor.arranged(&positions(arguments, &variables), self.alphabets(&variables))?;
        if variables.len() < arguments.len() {
            acceptor = acceptor.minimized()?;
        }
        Ok(Part { acceptor, variables, negated: false })
    }

    /// The part's acceptor, whether negated or not, with free tracks for the other variables.
    fn widened(&self, part: &Part, variables: &[Var]) -> Result<Acceptor, LogicError> {
        Ok(part.acceptor.arranged(&part.positions_in(variables), self.alphabets(variables))?)
    }

    /// The valid representations of one variable, unless all strings are valid.
    pub fn validity(&self, variable: Var) -> Result<Option<Part>, LogicError> {
        let Some(system) = self.tracks[variable].system() else { return Ok(None) };
        Ok(system.validity()?.map(|valid| Part {
            acceptor: (*valid).clone(),
            variables: vec![variable],
            negated: false,
        }))
    }

    /// Drops from an acceptor over `variables` the words that are invalid on the `checked` ones. The result is minimal.
    pub fn valid_only(
        &self,
        mut acceptor: Acceptor,
        variables: &[Var],
        checked: &[Var],
    ) -> Result<Acceptor, LogicError> {
        for &variable in checked {
            if let Some(valid) = self.validity(variable)? {
                acceptor = acceptor.combined(&self.widened(&valid, variables)?, |left, right| left && right)?;
            }
        }
        Ok(acceptor.minimized()?)
    }

    /// A Boolean function of two parts, on the valid words.
    pub fn combine(&self, left: &Part, right: &Part, rule: impl Fn(bool, bool) -> bool) -> Result<Part, LogicError> {
        let rule = |first: bool, second: bool| rule(first != left.negated, second != right.negated);
        let negated = rule(false, false);
        let rule = |first, second| rule(first, second) != negated;
        let variables = union([&left.variables[..], &right.variables]);
        let product = self.widened(left, &variables)?.combined(&self.widened(right, &variables)?, rule)?;
        // A side that may accept alone leaves the other side's variables unchecked.
        let unchecked = |variable: &&Var| {
            (rule(true, false) && !left.variables.contains(variable))
                || (rule(false, true) && !right.variables.contains(variable))
        };
        let unchecked: Vec<Var> = variables.iter().filter(unchecked).copied().collect();
        Ok(Part { acceptor: self.valid_only(product, &variables, &unchecked)?, variables, negated })
    }

    /// The minimal acceptor for a part over `variables`, which must include its own; the new ones must be valid.
    pub fn spelled_out(&self, part: &Part, variables: &[Var]) -> Result<Acceptor, LogicError> {
        let acceptor = self.widened(part, variables)?;
        if part.negated {
            let valid = self.valid_only(Acceptor::universal(self.alphabets(variables)), variables, variables)?;
            return Ok(valid.minus(&acceptor)?);
        }
        let new: Vec<Var> = variables.iter().filter(|variable| !part.variables.contains(variable)).copied().collect();
        self.valid_only(acceptor, variables, &new)
    }

    /// Quantifies those of `erased` that the part has, and repairs the given padding.
    pub fn project(&self, part: &Part, erased: &[Var], padding: Option<Order>) -> Result<Part, LogicError> {
        let acceptor = if part.negated { self.spelled_out(part, &part.variables)? } else { part.acceptor.clone() };
        let (erased, variables): (Vec<Var>, Vec<Var>) =
            part.variables.iter().partition(|variable| erased.contains(variable));
        if variables.is_empty() {
            return Ok(Part::constant(!acceptor.is_empty()));
        }
        let erased = positions(&erased, &part.variables);
        let acceptor = match (padding, erased.is_empty()) {
            (None, true) => acceptor,
            (None, false) => acceptor.without_tracks(&erased)?,
            (Some(Order::Msd), true) => acceptor.with_leading_zeros()?,
            (Some(Order::Msd), false) => acceptor.without_tracks_padded(&erased)?,
            (Some(Order::Lsd), true) => acceptor.with_trailing_zeros_dropped()?,
            (Some(Order::Lsd), false) => acceptor.without_tracks_padded_behind(&erased)?,
        };
        Ok(Part { acceptor, variables, negated: false })
    }
}
