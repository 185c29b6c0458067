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

#[cfg(test)]
mod tests {
    use super::super::translate::translate;
    use super::*;
    use crate::logic::tests::linear;
    use crate::numeration::{Comparison, System};

    /// Tried by itself, since the whole product wins most races on small formulas.
    #[test]
    fn growing_lengths_give_exactly_the_shortest_solutions() {
        for system in ["msd_2", "lsd_2", "msd_fib"].map(|name| System::named(name).unwrap()) {
            for sum in [0, 1, 2, 9] {
                let at_least = |terms: &[(&str, i64)], bound| linear(&system, terms, Comparison::AtLeast, bound);
                let formula = at_least(&[("x", 1), ("y", 1)], sum).and(linear(
                    &system,
                    &[("x", 1), ("y", -1)],
                    Comparison::NotEqual,
                    1,
                ));
                let mut translation = translate(&formula).unwrap().unwrap();
                let workspace = &mut translation.workspace;
                let parts: Vec<Part> =
                    translation.node.conjuncts().iter().map(|it| evaluate(workspace, it).unwrap()).collect();
                let spelled = |part: Part| workspace.spelled_out(&part, &[0, 1]).unwrap();
                let whole = spelled(workspace.conjoin(parts.clone()).unwrap());
                let short = spelled(by_growing_length(workspace, &parts).unwrap().unwrap());
                let length = whole.shortest_word().unwrap().len();
                for (x, y) in (0..20).flat_map(|x| (0..20).map(move |y| (x, y))) {
                    let digits = [x, y].map(|value| system.encode(&value.into()).unwrap());
                    let padded = digits.clone().map(|digits| {
                        let zeros = vec![0; 8 - digits.len()];
                        if system.order() == Order::Msd { [zeros, digits] } else { [digits, zeros] }.concat()
                    });
                    let accepts = |acceptor: &Acceptor| acceptor.run(&[&padded[0], &padded[1]]) == Some(true);
                    assert_eq!(accepts(&short), accepts(&whole) && digits.iter().all(|it| it.len() <= length));
                }
            }
        }
    }
}
