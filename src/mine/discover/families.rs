//! Values along Fibonacci numbers, Lucas numbers and powers, and sums between them.

use dashu::integer::IBig;

use super::Material;
use super::closed::ClosedForm;
use super::idea::{Idea, Topic};
use super::view::Lens;
use crate::notation::{Definitions, Expr};
use crate::sequence::{Form, Sequence};
use crate::support::limits;

/// How many members of a family are looked at, if far terms can be had.
const MEMBERS: i64 = 64;

/// The families that suit a numeration system, as `k` and as `k + 1`.
fn families(material: &Material) -> Vec<[String; 2]> {
    let numbers = ["F", "L"].into_iter().filter(|_| material.radicands.contains(&5));
    let powers = material.base.map(|base| [format!("{base}^k"), format!("{base}^(k + 1)")]);
    numbers.map(|name| [format!("{name}(k)"), format!("{name}(k + 1)")]).chain(powers).collect()
}

fn member(family: &str, k: i64) -> Option<IBig> {
    Expr::parse(family, &Definitions::default()).ok()?.substituted("k", &Expr::integer(k)).constant()?.to_integer()
}

pub fn ideas(material: &Material, ideas: &mut Vec<Idea>) {
    let own = &material.plain;
    let term = |n: IBig| match &material.sequence {
        Some(sequence) => sequence.term(&n).ok(),
        None => own.get(n.try_into().ok()?).map(IBig::from),
    };
    // A set or a permutation along a family says less than a count or a digit sum does.
    let worth = if own.few_values().is_some() || own.increases() { 6.0 } else { 8.5 };
    for [family, next] in families(material) {
        for (index, score) in [(family.clone(), worth), (format!("{family} - 1"), worth - 2.5)] {
            let found = along(&|k| member(&index, k).filter(|n| *n >= own.offset.into()).and_then(term));
            ideas.extend(found.map(|form| idea(&own.at_index(&index, ""), score, &form)));
        }
        let Some(sums) = material.sequence.as_deref().filter(|_| !family.starts_with('L')).and_then(partial_sums)
        else {
            continue;
        };
        let before = |family: &str, k| {
            sums.term(&member(family, k).filter(|n| *n > own.offset.into()).map(|n| n - IBig::ONE)?).ok()
        };
        let text = format!("sum({}, i = {family}..{next} - 1)", own.at_index("i", ""));
        ideas.extend(
            along(&|k| Some(before(&next, k)? - before(&family, k)?)).map(|form| idea(&text, worth - 2.0, &form)),
        );
    }
    // A sequence that grows exponentially is a family itself.
    let thin = ClosedForm::fit(&material.first_terms, own.offset, "n").filter(|form| form.is_explicit());
    ideas.extend(thin.map(|form| Idea::new(Topic::Formula(Lens::Plain), 10.0, form.claim(&own.at(0)))));
}

fn along(value: &dyn Fn(i64) -> Option<IBig>) -> Option<ClosedForm> {
    let first = (0..8).find(|&k| value(k).is_some() && value(k + 1).is_some())?;
    let terms: Vec<IBig> = (first..MEMBERS).map_while(|k| limits::check().ok().and_then(|()| value(k))).collect();
    ClosedForm::fit(&terms, first, "k")
}

fn idea(left: &str, score: f64, form: &ClosedForm) -> Idea {
    Idea::new(Topic::Family(left.to_owned()), score - form.clutter(), form.claim(left))
}

fn partial_sums(sequence: &Sequence) -> Option<Sequence> {
    let sums = sequence.to_regular().ok()??.partial_sums(sequence.offset).ok()?;
    Some(Sequence { offset: sequence.offset, form: Form::from(sums) })
}
