//! The same sequence, read in another order, in another power of the base, or across the sign of a negative base.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::error::{Result, WalnutError};
use super::files::read_base_change;
use super::library::Library;
use super::tracks;
use crate::automata::{Acceptor, Automaton, Digits, Output, StateId};
use crate::logic::{self, Constraint, Formula, Relation, Variable, Word};
use crate::numeration::{Comparison, Definition, Order, System, Track};

/// The automaton for base `to`, in the order of `from`. The bases must be powers of one integer.
pub fn rebased<O: Output>(automaton: &Automaton<O>, from: &System, to: &System) -> Result<Automaton<O>> {
    let radix = |system: &System| match system.definition() {
        Some(Definition::Base(base)) => Ok(*base as i32),
        _ => Err(WalnutError::invalid(format!(
            "`convert` works between bases such as msd_2 and lsd_4, and {system} is none"
        ))),
    };
    let (old, new) = (radix(from)?, radix(to)?);
    let Some(root) = common_root(old, new) else {
        let fact = format!("{old} and {new} are not powers of one integer");
        return Err(WalnutError::invalid(format!(
            "{fact}, so by Cobham's theorem no automaton need exist; choose such a base"
        )));
    };
    let narrow = narrowed(automaton, from.order(), root, old.ilog(root) as usize)?;
    let step = |&state: &StateId, letter: &[i32]| {
        let mut digits: Vec<i32> = (0..new.ilog(root)).map(|place| letter[0] / root.pow(place) % root).collect();
        if from.order() == Order::Msd {
            digits.reverse();
        }
        digits.into_iter().try_fold(state, |state, digit| narrow.step(state, &[digit]))
    };
    Ok(Automaton::explore(vec![Digits::below(new)], StateId::START, step, |&state| narrow.output(state))?
        .minimized()?)
}

/// Euclid's algorithm on the exponents.
fn common_root(mut first: i32, mut second: i32) -> Option<i32> {
    while first != second {
        (first, second) = (first.min(second), first.max(second));
        second = (second % first == 0).then_some(second / first)?;
    }
    Some(first)
}

/// Reads `width` digits of base `root` for each digit of the automaton's base.
fn narrowed<O: Output>(automaton: &Automaton<O>, order: Order, root: i32, width: usize) -> Result<Automaton<O>> {
    /// A state, the value of the digits read since, and their number.
    type Run = Option<(StateId, i32, usize)>;
    let advance = |run: &Run, digit: i32| -> Run {
        let (state, value, count) = (*run)?;
        let value = if order == Order::Msd { value * root + digit } else { value + digit * root.pow(count as u32) };
        if count + 1 == width {
            Some((automaton.step(state, &[value])?, 0, 0))
        } else {
            Some((state, value, count + 1))
        }
    };
    // From the most significant end the length is not known, so there is a run for each amount of padding.
    let paddings = if order == Order::Msd { width } else { 1 };
    let start: Vec<Run> = (0..paddings).map(|zeros| Some((StateId::START, 0, zeros))).collect();
    let step = |runs: &Vec<Run>, letter: &[i32]| {
        Some(runs.iter().map(|run| advance(run, letter[0])).collect::<Vec<_>>())
            .filter(|runs| runs.iter().any(Option::is_some))
    };
    let finish = |&(state, value, count): &(StateId, i32, usize)| match (count, order) {
        (0, _) => Some(state),
        (_, Order::Lsd) => automaton.step(state, &[value]),
        (_, Order::Msd) => None,
    };
    let output =
        |runs: &Vec<Run>| runs.iter().flatten().find_map(finish).map_or(O::default(), |end| automaton.output(end));
    Ok(Automaton::explore(vec![Digits::below(root)], start, step, output)?.minimized()?)
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sign {
    Plus,
    Minus,
}

/// How `split` and `rsplit` change one track: the relation of n in the positive base to ±n in the negative one.
fn signed_copy(track: &Track, sign: Sign, library: &Library) -> Result<Relation> {
    let Track::Number(system) = track else {
        return Err(WalnutError::invalid("a plain track has no sign; leave it alone with []"));
    };
    let (prefix, short) = (system.order().prefix(), system.short_name().trim_start_matches("neg_"));
    let (natural, signed) =
        (library.system(&format!("{prefix}_{short}"))?, library.system(&format!("{prefix}_neg_{short}"))?);
    let from_file = if signed.definition().is_some() { None } else { read_base_change(&signed, library)? };
    let acceptor = from_file.map_or_else(|| signed.base_change().map(|(_, change)| change), Ok)?;
    let tracks = vec![Track::Number(natural), Track::Number(signed.clone())];
    let acceptor = tracks::only_valid(&acceptor.arranged(&[0, 1], tracks::alphabets(&tracks))?.minimized()?, &tracks)?;
    let same = Relation::new(tracks, acceptor);
    if sign == Sign::Plus {
        return Ok(same);
    }
    let [n, opposite, copy] = ["a", "b", "c"].map(Variable::from);
    let coefficients = BTreeMap::from([(opposite, 1.into()), (copy.clone(), 1.into())]);
    let cancel = Constraint { system: signed, coefficients, comparison: Comparison::Equal, constant: 0.into() };
    let body = Formula::Apply(Arc::new(same), vec![n, copy.clone()]).and(Formula::Linear(cancel));
    Ok(logic::compile(&Formula::exists(vec![copy], body))?.relation)
}

/// With `to_signed`, the tracks that have a sign go from the positive base to the negative one; else the other way.
pub fn split(word: &Word, signs: &[Option<Sign>], to_signed: bool, library: &Library) -> Result<Word> {
    let (mut old_tracks, mut new_tracks) = (word.tracks.clone(), word.tracks.clone());
    let mut inputs: Vec<Variable> = (0..signs.len()).map(|track| format!("new{track:03}").into()).collect();
    let (mut links, mut hidden) = (Formula::Constant(true), Vec::new());
    for (track, sign) in signs.iter().enumerate() {
        let Some(sign) = *sign else { continue };
        let link = signed_copy(&word.tracks[track], sign, library)?;
        if link.tracks.iter().any(|side| side.digits() != word.tracks[track].digits()) {
            return Err(WalnutError::invalid(
                "the positive and the negative base have different digits; mend their files",
            ));
        }
        old_tracks[track] = link.tracks[usize::from(!to_signed)].clone();
        new_tracks[track] = link.tracks[usize::from(to_signed)].clone();
        let old = Variable::from(format!("old{track:03}"));
        let mut pair = vec![std::mem::replace(&mut inputs[track], old.clone()), old.clone()];
        pair.rotate_left(usize::from(to_signed));
        links = links.and(Formula::Apply(Arc::new(link), pair));
        hidden.push(old);
    }
    let case = |output: i64| -> Result<(i64, Acceptor)> {
        let source = Relation::new(old_tracks.clone(), word.automaton.where_output(|other| other == output)?);
        let body = Formula::Apply(Arc::new(source), inputs.clone()).and(links.clone());
        Ok((output, logic::compile(&Formula::exists(hidden.clone(), body))?.relation.acceptor))
    };
    let cases = tracks::outputs(&word.automaton).into_iter().map(case).collect::<Result<Vec<_>>>()?;
    tracks::combined(new_tracks, &cases)
}
