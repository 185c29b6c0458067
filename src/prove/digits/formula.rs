//! Claims in Walnut's language. The free variables are universally quantified, and a failure names their least values.

use dashu::integer::IBig;

use super::{DigitsError, spelled, without_leading_zeros};
use crate::logic::{self, Formula, Predicate};
use crate::numeration::{Comparison, Order, System};
use crate::prove::{Certificate, Verdict};

pub fn settle_predicate(Predicate { variables, relation }: &Predicate) -> Result<Verdict, DigitsError> {
    let failures = logic::compile(&Formula::Apply(relation.clone().into(), variables.clone()).negated())?;
    let Some(strings) = failures.relation.least_member()? else {
        let steps = vec!["The decision procedure finds no values for which the formula is false.".to_owned()];
        return Ok(Verdict::proved("by the decision procedure", steps, Certificate::default()));
    };
    let numbers = |system: &&System| system.order() == Order::Msd && system.definition().is_some();
    let systems: Option<Vec<_>> = failures.relation.tracks.iter().map(|track| track.system().filter(numbers)).collect();
    let mut values = Vec::new();
    let mut shown = Vec::new();
    if let Some(systems) = systems {
        for (track, value) in least_numbers(&failures, &systems)? {
            let name = &failures.variables[track];
            let digits = spelled(without_leading_zeros(&systems[track].encode(&value)?));
            shown.push(format!("{name} is {digits:0>1} in {}", systems[track].name()));
            values.push((name.to_string(), value));
        }
    } else {
        for ((name, track), digits) in failures.variables.iter().zip(&failures.relation.tracks).zip(&strings) {
            shown.push(format!("{name} is \"{}\"", spelled(digits)));
            if let Some(system) = track.system() {
                values.push((name.to_string(), system.decode(digits)?));
            }
        }
    }
    let reason = match shown.is_empty() {
        true => "the decision procedure finds the sentence false".to_owned(),
        false => format!("the formula is false where {}", shown.join(", ")),
    };
    Ok(Verdict::refuted(values, reason))
}

/// The least value of n, then with it the least of the next track, and so on. A shortest word would not do: a small n
/// may need long strings on the other tracks.
fn least_numbers(predicate: &Predicate, systems: &[&System]) -> Result<Vec<(usize, IBig)>, DigitsError> {
    let mut tracks: Vec<usize> = (0..systems.len()).collect();
    tracks.sort_by_key(|&track| &*predicate.variables[track] != "n");
    let mut rest = predicate.relation.acceptor.clone();
    let mut values = Vec::new();
    for &track in &tracks {
        let others: Vec<usize> = (0..systems.len()).filter(|&other| other != track).collect();
        let word = rest.without_tracks_padded(&others)?.shortest_word().unwrap_or_default();
        let value = systems[track].decode(&word.concat())?;
        let only = systems[track].constraint(&[IBig::ONE], Comparison::Equal, &value)?;
        rest = rest.and(&only.arranged(&[track], rest.alphabets().to_vec())?)?;
        values.push((track, value));
    }
    Ok(values)
}
