//! Bounded quantifiers, `∃ k: low ≤ k < high & Q`, where projection is most apt to explode.
//!
//! The quantifier is moved to `0 ≤ k < length`, and the rest of each argument of `Q` becomes a parameter. That turns
//! periods, borders and overlaps alike into the comparison of two factors, whose acceptor is small and can be found
//! by `induction`. The usual projection races against it.

use dashu::integer::IBig;

use super::evaluate::{self, evaluate};
use super::induction;
use super::node::{Atom, Node, Sign};
use super::term::Term;
use crate::logic::LogicError;
use crate::logic::workspace::{Part, Var, Workspace};
use crate::numeration::{System, Track};
use crate::support::race::race_frugally;

/// Whether this is one natural variable with a variable upper bound, on which more than arithmetic depends.
pub fn applies(workspace: &Workspace, bound: &[Var], conjuncts: &[Node]) -> bool {
    let &[k] = bound else { return false };
    workspace.is_natural(k)
        && upper_bound(k, conjuncts).is_some()
        && conjuncts.iter().any(|conjunct| !matches!(conjunct, Node::Sign(..)))
        && !conjuncts.iter().any(|conjunct| matches!(conjunct, Node::Sign(_, Sign::Zero)))
}

pub fn exists(workspace: &mut Workspace, bound: &[Var], conjuncts: &[Node]) -> Result<Part, LogicError> {
    // Inner quantifiers are evaluated once, not once by each runner.
    let conjuncts = conjuncts.iter().map(|conjunct| flattened(workspace, conjunct)).collect::<Result<Vec<_>, _>>()?;
    let directly = || evaluate::exists(&mut workspace.clone(), bound, &conjuncts).map(Some);
    race_frugally(&directly, &|| by_induction(&mut workspace.clone(), bound[0], &conjuncts))
}

fn flattened(workspace: &mut Workspace, node: &Node) -> Result<Node, LogicError> {
    if matches!(node, Node::Sign(..) | Node::Atom(_)) {
        return Ok(node.clone());
    }
    let part = evaluate(workspace, node)?;
    let arguments = part.variables.iter().filter_map(|&variable| argument(workspace, variable)).collect();
    Ok(Node::Atom(Atom { acceptor: part.acceptor, arguments, rejects: part.negated }))
}

fn argument(workspace: &Workspace, variable: Var) -> Option<(System, Term)> {
    Some((workspace.tracks[variable].system()?.clone(), Term::variable(variable)))
}

/// The place of an inequality in which `k` has the given coefficient, and the rest of its term.
fn bounds(k: Var, coefficient: IBig, conjuncts: &[Node]) -> impl Iterator<Item = (usize, Term)> {
    conjuncts.iter().enumerate().filter_map(move |(at, conjunct)| match conjunct {
        Node::Sign(term, Sign::NonNegative) if term.coefficient(k) == coefficient => Some((at, term.without(k))),
        _ => None,
    })
}

fn upper_bound(k: Var, conjuncts: &[Node]) -> Option<(usize, Term)> {
    bounds(k, IBig::NEG_ONE, conjuncts).find(|(_, rest)| !rest.coefficients.is_empty())
}

fn by_induction(workspace: &mut Workspace, k: Var, conjuncts: &[Node]) -> Result<Option<Part>, LogicError> {
    let (Some((at, last)), Some((system, _))) = (upper_bound(k, conjuncts), argument(workspace, k)) else {
        return Ok(None);
    };
    let mut body = conjuncts.to_vec();
    body.remove(at);
    let mut length = last.shifted(1);
    let low = bounds(k, IBig::ONE, &body)
        .map(|(at, rest)| (at, rest.negative()))
        .find(|(_, low)| low.is_nonnegative(workspace));
    if let Some((at, low)) = low {
        body.remove(at);
        body.iter_mut().for_each(|conjunct| conjunct.substitute(k, &low.plus(1, &Term::variable(k))));
        length = length.plus(-1, &low);
    }
    let in_range = [length.plus(-1, &Term::variable(k)).shifted(-1)];
    body.retain(
        |conjunct| !matches!(conjunct, Node::Sign(term, Sign::NonNegative) if term.follows_from(&in_range, workspace)),
    );
    let parameters = abstract_parameters(workspace, k, &mut body, &length.clone().shifted(-1));

    let witnesses = evaluate::exists(workspace, &[], &body)?;
    let Some(below) = induction::witness_below(workspace, &witnesses, k)? else { return Ok(None) };
    let value = |&variable: &Var| match parameters.iter().find(|(parameter, _)| *parameter == variable) {
        Some((_, value)) => Some(value.clone()),
        None if variable == k => Some((system.clone(), length.clone())),
        None => argument(workspace, variable),
    };
    let atom = Atom {
        arguments: below.variables.iter().filter_map(value).collect(),
        acceptor: below.acceptor,
        rejects: false,
    };
    evaluate(workspace, &Node::Atom(atom)).map(Some)
}

/// Replaces what is added to `k` in each argument by a new variable, where it is known not to be negative.
/// `last` is the greatest value of `k`, so it is at least 0 whenever there is a witness.
fn abstract_parameters(
    workspace: &mut Workspace,
    k: Var,
    body: &mut [Node],
    last: &Term,
) -> Vec<(Var, (System, Term))> {
    let mut parameters: Vec<(Var, (System, Term))> = Vec::new();
    let atoms = body.iter_mut().filter_map(|conjunct| if let Node::Atom(atom) = conjunct { Some(atom) } else { None });
    for (system, term) in atoms.flat_map(|atom| &mut atom.arguments) {
        let offset = term.without(k);
        let plain = offset.coefficients.is_empty() || offset.as_variable().is_some();
        // If `k` is subtracted, a negative offset makes the atom false anyway.
        let natural = term.coefficient(k) <= IBig::ZERO || offset.follows_from(std::slice::from_ref(last), workspace);
        if plain || !natural || system.is_signed() {
            continue;
        }
        let value = (system.clone(), offset);
        let known = parameters.iter().find(|(_, other)| *other == value).map(|&(parameter, _)| parameter);
        let parameter = known.unwrap_or_else(|| workspace.add(Track::Number(system.clone())));
        *term = Term::variable(parameter).plus(term.coefficient(k), &Term::variable(k));
        parameters.push((parameter, value));
    }
    parameters
}

#[cfg(test)]
mod tests {
    use super::super::translate::{Translation, translate};
    use super::*;
    use crate::logic::tests::{call, linear, odd_weight};
    use crate::logic::{Connective, Formula};
    use crate::numeration::Comparison;

    #[test]
    fn induction_and_projection_give_the_same_acceptor() {
        let mut random = fastrand::Rng::with_seed(3);
        let mut learned = 0;
        for name in ["msd_2", "lsd_2", "msd_2", "msd_3"].repeat(10) {
            let system = System::named(name).unwrap();
            let mut letter = |offset| {
                let terms = [("k", [1, 1, -1][random.usize(..3)]), (offset, 1), ("n", random.i64(0..=1))];
                call(&odd_weight(&system), &system, &terms, random.i64(-1..=1))
            };
            let differs = letter("i").joined(Connective::And, letter("i").negated());
            let low = linear(&system, &[("k", 1), ("i", -random.i64(0..=1))], Comparison::AtLeast, random.i64(0..=1));
            let high = linear(&system, &[("k", 1), ("n", -1)], Comparison::Less, random.i64(-1..=1));
            let translation =
                translate(&Formula::exists(vec!["k".into()], low.and(high).and(differs))).unwrap().unwrap();
            let mut workspace = translation.workspace;
            for node in translation.node.conjuncts() {
                let Node::Exists { bound, conjuncts, .. } = node else { continue };
                let Some(by_induction) = by_induction(&mut workspace, bound[0], &conjuncts).unwrap() else { continue };
                let directly = evaluate::exists(&mut workspace, &bound, &conjuncts).unwrap();
                assert_eq!(workspace.combine(&by_induction, &directly, |a, b| a != b).unwrap().truth(), Some(false));
                learned += 1;
            }
        }
        assert!(learned >= 20, "{learned}");
    }

    #[test]
    fn offsets_become_parameters_only_where_they_cannot_be_negative() {
        let system = System::named("msd_2").unwrap();
        let letter = |terms: &[(&str, i64)], constant| call(&odd_weight(&system), &system, terms, constant);
        let from = |terms: &[(&str, i64)], constant| linear(&system, terms, Comparison::AtLeast, constant);
        let (k, i, n) = (("k", 1), ("i", 1), ("n", 1));
        let (minus_k, minus_i) = (("k", -1), ("i", -1));
        for body in [
            letter(&[k, i], 1).and(letter(&[k, n], -1)),
            letter(&[k, i], -1),
            letter(&[k, n], -2),
            letter(&[k, i], -1).negated(),
            letter(&[minus_k, i], -1),
            letter(&[k], 0).and(from(&[k, minus_i], 1)),
            letter(&[k], 0).and(from(&[k, minus_i], -1)),
            letter(&[k], 0).and(from(&[minus_k, n], 2)),
            letter(&[k], 0).and(from(&[minus_k, i], 0)),
            letter(&[k], 0).and(from(&[("k", 2), minus_i], 0)),
        ] {
            let formula = Formula::exists(vec!["k".into()], from(&[minus_k, n], 1).and(body));
            let Translation { mut workspace, node, .. } = translate(&formula).unwrap().unwrap();
            let Some(Node::Exists { bound, conjuncts, .. }) = node.conjuncts().pop() else { panic!("{formula:?}") };
            assert!(applies(&workspace, &bound, &conjuncts));
            let flat: Vec<Node> =
                conjuncts.iter().map(|conjunct| flattened(&mut workspace, conjunct).unwrap()).collect();
            let learned = by_induction(&mut workspace, bound[0], &flat).unwrap().unwrap();
            let directly = evaluate::exists(&mut workspace, &bound, &conjuncts).unwrap();
            assert_eq!(
                workspace.combine(&learned, &directly, |a, b| a != b).unwrap().truth(),
                Some(false),
                "{formula:?}"
            );
        }
    }

    #[test]
    fn induction_is_offered_only_one_natural_variable_below_a_bound() {
        let applies_in = |name, bound: &[&str], high: Comparison, has_letter: bool| {
            let system = System::named(name).unwrap();
            let mut body = linear(&system, &[("k", 3), ("j", 2), ("n", -2)], Comparison::NotEqual, 0);
            body = body.and(linear(&system, &[("k", 1), ("n", -1)], high, 0));
            if has_letter {
                body = body.and(call(&odd_weight(&system), &system, &[("k", 1)], 0));
            }
            let formula = Formula::exists(bound.iter().map(|&name| name.into()).collect(), body);
            let Translation { workspace, node, .. } = translate(&formula).unwrap().unwrap();
            let Node::Exists { bound, conjuncts, .. } = node else { panic!("{node:?}") };
            applies(&workspace, &bound, &conjuncts)
        };
        assert!(applies_in("2", &["k"], Comparison::Less, true));
        assert!(
            !applies_in("2", &["k", "j"], Comparison::Less, true)
                && !applies_in("neg_2", &["k"], Comparison::Less, true)
        );
        assert!(
            !applies_in("2", &["k"], Comparison::Greater, true) && !applies_in("2", &["k"], Comparison::Less, false)
        );
    }
}
