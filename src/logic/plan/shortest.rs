//! The shortest solutions of a conjunction whose whole acceptor may be out of reach.

use super::evaluate::evaluate;
use super::node::Node;
use crate::automata::Acceptor;
use crate::logic::LogicError;
use crate::logic::workspace::{Part, Workspace, union};
use crate::numeration::Order;
use crate::support::race::race;

/// Beyond this many digits, bounding the length no longer makes the products small.
const LONGEST: usize = 40;

pub fn shortest(workspace: &mut Workspace, node: Node) -> Result<Part, LogicError> {
    let parts = node.conjuncts().iter().map(|conjunct| evaluate(workspace, conjunct)).collect::<Result<Vec<_>, _>>()?;
    if parts.len() <= 2 {
        return workspace.conjoin(parts);
    }
    race(&[&|| by_growing_length(workspace, &parts), &|| workspace.conjoin(parts.clone()).map(Some)])
}

fn by_growing_length(workspace: &Workspace, parts: &[Part]) -> Result<Option<Part>, LogicError> {
    let variables = union(parts.iter().map(|part| &part.variables[..]));
    for length in 0..=LONGEST {
        let step = |&read: &usize, &zero: &bool| match workspace.padding {
            Some(Order::Lsd) if read == length => zero.then_some(read),
            Some(Order::Msd) if read == 0 && zero => Some(0),
            _ => (read < length).then_some(read + 1),
        };
        let is_zero = |&zero: &bool, _, digit| zero && digit == 0;
        let short = Acceptor::explore_grouped(workspace.alphabets(&variables), true, is_zero, 0, step, |_| true)?;
        let acceptor = workspace.valid_only(short, &variables, &variables)?;
        // Each part is cut down first, so that their products are small too.
        let short = Part { acceptor, variables: variables.clone(), negated: false };
        let cut = parts.iter().map(|part| workspace.combine(&short, part, |left, right| left && right));
        let solutions = workspace.conjoin(cut.collect::<Result<_, _>>()?)?;
        if solutions.truth() != Some(false) {
            return Ok(Some(solutions));
        }
    }
    Ok(None)
}
