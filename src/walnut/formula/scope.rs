//! The free variables of a statement, with the track that each is read on, and the warnings that come of them.

use std::collections::BTreeMap;

use super::lower::Lowering;
use crate::logic::{Connective, Formula, Variable};
use crate::numeration::{Order, Track};
use crate::walnut::error::{Result, Warning, fail};
use crate::walnut::files::{MAX_TRACKS, track_text};

#[derive(Clone)]
pub struct Statement {
    pub formula: Formula,
    pub free: BTreeMap<Variable, Track>,
    /// Set while a quantified variable had to fit in the length of tracks that cannot be padded. An existential
    /// quantifier further out may still make up for that, so it is reported only at a negation or at the top.
    pub cramped: Option<Warning>,
}

impl Statement {
    pub fn closed(formula: Formula) -> Self {
        Self { formula, free: BTreeMap::new(), cramped: None }
    }
}

impl Lowering<'_> {
    /// Adds a use of a variable. An earlier use decides its track, unless that was plain.
    pub fn bind(
        &mut self,
        free: &mut BTreeMap<Variable, Track>,
        name: Variable,
        track: Track,
        at: usize,
    ) -> Result<()> {
        let Some(earlier) = free.get(&name) else {
            free.insert(name, track);
            if free.len() > MAX_TRACKS {
                return fail(at, format!("more than {MAX_TRACKS} variables are free here; quantify some sooner"));
            }
            return Ok(());
        };
        if *earlier == track {
            return Ok(());
        }
        let shown = self.describe(&name);
        let (first, second) = (track_text(earlier), track_text(&track));
        if earlier.digits() != track.digits() {
            let clash = format!("{shown} is read in {first} and in {second}, which have different digits");
            return fail(at, format!("{clash}; give both uses one system, with an annotation such as ?msd_fib"));
        }
        match (earlier, &track) {
            (Track::Plain(_), _) => drop(free.insert(name, track)),
            (_, Track::Plain(_)) => {}
            _ => {
                let meant = if first == "msd_2" && second != "lsd_2" { &second } else { &first };
                let mend =
                    format!("if one number is meant, use one system, as with ?{meant} at the start of the formula");
                let fact = format!("{shown} is read in two systems, {first} and {second}, which share its digits");
                self.warn(at, format!("{fact} but not its value; {mend}"));
            }
        }
        Ok(())
    }

    pub fn join(&mut self, connective: Connective, left: Statement, right: Statement, at: usize) -> Result<Statement> {
        let Statement { formula, mut free, cramped } = left;
        for (name, track) in right.free {
            self.bind(&mut free, name, track, at)?;
        }
        let mut cramped = cramped.or(right.cramped);
        if !matches!(connective, Connective::And | Connective::Or) {
            self.report(cramped.take());
        }
        Ok(Statement { formula: formula.joined(connective, right.formula), free, cramped })
    }

    /// Takes quantified variables out of the free ones. The caller wraps the formula.
    pub fn release(&mut self, statement: &mut Statement, variables: &[Variable], at: usize) {
        variables.iter().for_each(|variable| drop(statement.free.remove(variable)));
        let in_order = |order| statement.free.iter().find(|(_, track)| track.system().map(|s| s.order()) == order);
        let obstacle = match (in_order(None), in_order(Some(Order::Msd)), in_order(Some(Order::Lsd))) {
            (Some((plain, track)), ..) => format!(
                "{}, whose track {} is plain and so never padded; if it is a number, give it a system with `alphabet`",
                self.describe(plain),
                track_text(track)
            ),
            (None, Some((msd, _)), Some((lsd, _))) => format!(
                "{} and {}, since msd and lsd tracks cannot be padded together; put them in one order with `reverse`",
                self.describe(msd),
                self.describe(lsd)
            ),
            _ => return statement.cramped = None,
        };
        if let Some(variable) = variables.first() {
            let message = format!("{} must fit in the length of {obstacle}", self.describe(variable));
            statement.cramped = Some(Warning { offset: at, message });
        }
    }

    pub fn report(&mut self, warning: Option<Warning>) {
        warning.into_iter().for_each(|warning| self.warn(warning.offset, warning.message));
    }
}
