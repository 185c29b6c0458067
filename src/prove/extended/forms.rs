//! Differences, complements, characteristic words, run lengths and factor complexity.

use super::counts::{MAX_COUNT, small_count};
use super::{Rewriter, rules};
use crate::notation::{
    Bound, Claim, Condition, Definitions, Evaluator, Expr, Form, Operator, Range, Resolver, Statement, Variable,
};
use crate::numeration::Comparison;

/// The number of terms of a complexity function from which the bound on its differences is guessed.
const SAMPLE: usize = 256;

impl Rewriter<'_> {
    pub(super) fn plain_form(&mut self, name: &str, form: &Form) -> Option<Form> {
        let n = || Expr::variable("n");
        let step = |source: &str, index: Expr| {
            Expr::binary(Operator::Subtract, Expr::term(source, index.clone().plus(1)), Expr::term(source, index))
        };
        let offset_of = |sequence| self.original.offset(sequence, self.resolver).ok();
        Some(match form {
            Form::Differences { source } => rules("n", offset_of(source)?, &[], step(source, n())),
            Form::Complement { source } => Form::Set {
                variable: "n".into(),
                from: 1,
                condition: Condition::Member(n(), source.clone()).negated().into(),
            },
            Form::Characteristic { source } => {
                rules("n", 0, &[], Expr::indicator(Condition::Member(n(), source.clone())))
            }
            Form::RunLengths { source, offset } => {
                let from = offset_of(source)?;
                let is_first = Condition::equal(n(), Expr::integer(from));
                let changes = Condition::equal(Expr::term(source, n()), Expr::term(source, n().plus(-1))).negated();
                let condition = Condition::Or(vec![is_first, changes]);
                let starts = Form::Set { variable: "n".into(), from, condition: condition.into() };
                let starts = self.helper(&format!("{name}_run_starts"), &|_| starts.clone());
                rules("n", *offset, &[], step(&starts, n().plus(1 - offset)))
            }
            _ => return None,
        })
    }
}

/// Claims that only the true sequence meets, each with the reason for it, for a form that has no rewriting.
///
/// The complexity of an automatic word has bounded differences (Cassaigne, 1996), so that a formula can count them.
pub fn characterization(
    definitions: &Definitions,
    name: &str,
    resolver: &dyn Resolver,
) -> Option<Vec<(String, Claim)>> {
    let Form::Complexity { source } = &definitions.get(name)?.form else { return None };
    let mut evaluator = Evaluator::new(definitions, resolver);
    let offset = evaluator.offset(source).ok()?;
    let most = evaluator.small_terms(name, SAMPLE).ok()?.windows(2).map(|pair| pair[1] - pair[0]).max()?;
    let most = usize::try_from(most).ok().filter(|&most| most <= MAX_COUNT)?;

    let [n, i, j, t] = ["n", "i", "j", "t"].map(Expr::variable);
    let below = |variable: &str, from: i64, end: &Expr| {
        Box::new(Range {
            high: Some(Bound { value: end.clone(), strict: true }),
            ..Range::from(variable, Expr::integer(from))
        })
    };
    let letter =
        |start: &Expr, shift: &Expr| Expr::term(source, Expr::binary(Operator::Add, start.clone(), shift.clone()));
    // Ranging over the places of one block, rather than over a distance, keeps the automata small.
    let beside = Expr::binary(Operator::Subtract, t.clone(), j.clone());
    let agree = |length: &Expr| {
        let end = Bound { value: Expr::binary(Operator::Add, j.clone(), length.clone()), strict: true };
        let places = Range { high: Some(end), ..Range::from("t", j.clone()) };
        Condition::ForAll(places.into(), Condition::equal(Expr::term(source, t.clone()), letter(&i, &beside)).into())
    };
    let repeats = |length: &Expr| Condition::Exists(below("j", offset, &i), agree(length).into());
    let becomes_new = Condition::And(vec![repeats(&n), repeats(&n.clone().plus(1)).negated()]);
    let growth = small_count(&Range::from("i", Expr::integer(offset)), &becomes_new, most);

    let claim = |condition, variables| Claim { statement: Statement::Holds(condition), variables, guard: None };
    let next = Expr::binary(Operator::Add, Expr::term(name, n.clone()), growth);
    Some(vec![
        (
            "There is one block of length 0.".to_owned(),
            claim(Condition::equal(Expr::term(name, Expr::integer(0)), Expr::integer(1)), Vec::new()),
        ),
        (
            format!(
                "{name}(n) counts the places where a block of length n first occurs. Those are first for length n+1 too,\n\
                 so {name} grows by the number of places that are first for n+1 and not for n."
            ),
            claim(
                Condition::Compare(Expr::term(name, n.plus(1)), Comparison::Equal, next),
                vec![Variable { name: "n".into(), from: Some(0.into()) }],
            ),
        ),
    ])
}
