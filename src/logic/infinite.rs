//! The quantifier "for infinitely many".

use std::sync::Arc;

use super::workspace::common_order;
use super::{Connective, Formula, LogicError, Predicate, Relation, Variable, compile};
use crate::automata::{Acceptor, Digits};
use crate::numeration::{Order, Track};

pub fn infinitely(quantified: &[Variable], body: Predicate) -> Result<Predicate, LogicError> {
    let Predicate { variables, relation } = body;
    let (bound, tracks): (Vec<Variable>, Vec<Track>) = variables
        .iter()
        .cloned()
        .zip(relation.tracks.iter().cloned())
        .filter(|(name, _)| quantified.contains(name))
        .unzip();
    if bound.is_empty() {
        return Ok(Predicate { variables, relation });
    }
    if bound.len() == variables.len() {
        return Ok(Predicate::constant(!relation.acceptor.and(&unpadded(&tracks)?)?.is_finite()));
    }
    // There are infinitely many exactly when, for every number, one of them is longer than it.
    let order = common_order(&relation.tracks).ok_or(LogicError::UnpaddedInfinity)?;
    let yardstick: Variable = "#length".into();
    let longer_than_yardstick = |(name, track): (&Variable, &Track)| {
        let longer =
            Relation::new(vec![track.clone(), tracks[0].clone()], longer(track.digits(), tracks[0].digits(), order)?);
        Ok(Formula::Apply(Arc::new(longer), vec![name.clone(), yardstick.clone()]))
    };
    let longer = bound.iter().zip(&tracks).map(longer_than_yardstick).collect::<Result<Vec<_>, LogicError>>()?;
    let one_is_longer = longer.into_iter().fold(Formula::Constant(false), |any, next| any.joined(Connective::Or, next));
    let body = Formula::Apply(Arc::new(relation), variables).and(one_is_longer);
    compile(&Formula::forall(vec![yardstick], Formula::exists(bound, body)))
}

/// The words in which some track has no padding. Plain tracks have none.
fn unpadded(tracks: &[Track]) -> Result<Acceptor, LogicError> {
    let alphabets = tracks.iter().map(|track| track.digits().clone()).collect();
    if tracks.iter().any(|track| track.system().is_none()) {
        return Ok(Acceptor::universal(alphabets));
    }
    let nonzero = |&(msd, lsd): &(bool, bool), track: usize, digit: i32| match common_order([&tracks[track]]) {
        Some(Order::Lsd) => (msd, lsd || digit != 0),
        _ => (msd || digit != 0, lsd),
    };
    let step = |&(began, _): &(Option<bool>, bool), &(msd, lsd): &(bool, bool)| Some((began.or(Some(msd)), lsd));
    let accepts = |&(began, ends): &(Option<bool>, bool)| began == Some(true) || ends;
    Ok(Acceptor::explore_grouped(alphabets, (false, false), nonzero, (None, false), step, accepts)?)
}

/// The pairs in which the first number has more significant digits than the second.
fn longer(first: &Digits, second: &Digits, order: Order) -> Result<Acceptor, LogicError> {
    let step = |&longer: &bool, letter: &[i32]| (longer || letter[1] == 0).then_some(longer || letter[0] != 0);
    let msd = Acceptor::explore(vec![first.clone(), second.clone()], false, step, |&longer| longer)?;
    Ok(if order == Order::Msd { msd } else { msd.reversed()? })
}
