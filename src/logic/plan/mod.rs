//! The planner, for formulas in which every track is a number and padding changes nothing.
//!
//! There the meaning on words is the meaning in arithmetic, so any rewriting that is valid for integers is allowed:
//! equations are substituted, side conditions that follow from others are dropped, and quantifiers are reordered.

mod evaluate;
mod induction;
mod node;
mod range;
mod rewrite;
mod shortest;
mod term;
mod translate;

use super::{Formula, LogicError, Predicate, Relation};

/// How much of a formula's predicate is asked for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    Whole,
    /// Any part of it that has all its shortest tuples.
    Shortest,
}

/// The formula's predicate, or `None` if it is not plain arithmetic.
pub fn compile(formula: &Formula, extent: Extent) -> Result<Option<Predicate>, LogicError> {
    let Some(translate::Translation { mut workspace, node, free }) = translate::translate(formula)? else {
        return Ok(None);
    };
    let node = rewrite::simplified(&workspace, node);
    let part = match extent {
        Extent::Whole => evaluate::evaluate(&mut workspace, &node)?,
        Extent::Shortest => shortest::shortest(&mut workspace, node)?,
    };
    let (variables, by_name): (Vec<_>, Vec<_>) = free.into_iter().unzip();
    if variables.is_empty() {
        return Ok(Some(Predicate::constant(part.truth() == Some(true))));
    }
    // The variables are numbered as they first appear, and the tracks must go by name.
    let tracks: Vec<_> = by_name.iter().map(|&variable| workspace.tracks[variable].clone()).collect();
    let renumbered: Vec<_> = tracks.iter().map(|track| workspace.add(track.clone())).collect();
    let arguments = part.variables.iter().filter_map(|variable| by_name.iter().position(|other| other == variable));
    let arguments: Vec<_> = arguments.map(|at| renumbered[at]).collect();
    let part = workspace.apply(&part.acceptor, &arguments)?.negated_if(part.negated);
    Ok(Some(Predicate { variables, relation: Relation::new(tracks, workspace.spelled_out(&part, &renumbered)?) }))
}
