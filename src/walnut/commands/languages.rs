//! The commands that treat acceptors as sets of words.

use std::collections::{HashMap, HashSet};

use super::Job;
use crate::automata::{Acceptor, StateId};
use crate::logic::Relation;
use crate::numeration::Track;
use crate::support::limits::{self, LimitReached};
use crate::walnut::Report;
use crate::walnut::error::{Result, fail};
use crate::walnut::files::header_text;
use crate::walnut::tracks::{alphabets, with_trailing_zeros};

type Operation = fn(&Acceptor, &Acceptor) -> Result<Acceptor, LimitReached>;

/// Reads operands with one header, at least `least` of them, and folds them.
fn folded(job: &mut Job, least: usize, operation: Operation) -> Result<Relation> {
    let first = job.acceptor()?;
    let mut others = Vec::new();
    while others.len() + 1 < least || !job.scanner.rest().is_empty() {
        let (at, next) = (job.scanner.offset(), job.acceptor()?);
        if next.tracks != first.tracks {
            let (own, wanted) = (header_text(&next.tracks), header_text(&first.tracks));
            return fail(
                at,
                format!("this reads {own}, but the first operand reads {wanted}; change one with `alphabet`"),
            );
        }
        others.push(next);
    }
    let acceptor = others.iter().try_fold(first.acceptor.clone(), |so_far, next| operation(&so_far, &next.acceptor))?;
    Ok(Relation::new(first.tracks.clone(), acceptor))
}

pub fn union(job: &mut Job) -> Result<Report> {
    let (name, result) = (job.name()?, folded(job, 1, Acceptor::or)?);
    job.save_acceptor(name.text, result.tracks, result.acceptor)
}

pub fn intersect(job: &mut Job) -> Result<Report> {
    let (name, result) = (job.name()?, folded(job, 1, Acceptor::and)?);
    job.save_acceptor(name.text, result.tracks, result.acceptor)
}

pub fn concat(job: &mut Job) -> Result<Report> {
    let (name, result) = (job.name()?, folded(job, 2, Acceptor::concat)?);
    let tracks = without_validity(job, &result.tracks, name.at)?;
    job.save_acceptor(name.text, tracks, result.acceptor)
}

pub fn star(job: &mut Job) -> Result<Report> {
    let (name, operand) = (job.name()?, job.acceptor()?);
    job.finish()?;
    let tracks = without_validity(job, &operand.tracks, name.at)?;
    job.save_acceptor(name.text, tracks, operand.acceptor.star()?)
}

/// Two valid representations side by side need not be one, so such a track moves to the base with the same digits.
fn without_validity(job: &mut Job, tracks: &[Track], at: usize) -> Result<Vec<Track>> {
    let mut changed = tracks.to_vec();
    for track in &mut changed {
        let Some(system) = track.system() else { continue };
        if system.validity()?.is_some() {
            let base = job.library.system(&format!("{}_{}", system.order().prefix(), system.digits().len()))?;
            *track = if base.digits() == system.digits() {
                Track::Number(base)
            } else {
                Track::Plain(system.digits().clone())
            };
        }
    }
    if changed != tracks {
        let (old, new) = (header_text(tracks), header_text(&changed));
        job.warn(
            at,
            format!(
                "the result may hold words that are invalid in {old}, so it reads {new}; change it back with `alphabet`"
            ),
        );
    }
    Ok(changed)
}

pub fn fix_leading_zeros(job: &mut Job) -> Result<Report> {
    let (name, operand) = (job.name()?, job.acceptor()?);
    job.finish()?;
    job.save_acceptor(name.text, operand.tracks.clone(), operand.acceptor.with_leading_zeros()?)
}

pub fn fix_trailing_zeros(job: &mut Job) -> Result<Report> {
    let (name, operand) = (job.name()?, job.acceptor()?);
    job.finish()?;
    job.save_acceptor(name.text, operand.tracks.clone(), with_trailing_zeros(&operand.acceptor)?)
}

pub fn left_quotient(job: &mut Job) -> Result<Report> {
    quotient(job, |whole, prefixes| {
        let pairs = Pairs::from(whole, prefixes, vec![StateId::START])?;
        let reached: HashSet<StateId> =
            pairs.list.iter().filter(|pair| prefixes.output(pair.1)).map(|pair| pair.0).collect();
        let mut edges = Vec::new();
        for state in whole.states() {
            whole.for_each_pattern(state, |pattern, target| {
                edges.push((state.index(), pattern.to_vec(), target.index()))
            });
        }
        let starts: Vec<usize> = whole.states().filter(|state| reached.contains(state)).map(StateId::index).collect();
        let accepting: Vec<bool> = whole.states().map(|state| whole.output(state)).collect();
        Acceptor::from_patterns(whole.alphabets().to_vec(), &starts, &accepting, &edges)
    })
}

pub fn right_quotient(job: &mut Job) -> Result<Report> {
    quotient(job, |whole, suffixes| {
        let pairs = Pairs::from(whole, suffixes, whole.states().collect())?;
        let mut finishes: Vec<bool> =
            pairs.list.iter().map(|pair| whole.output(pair.0) && suffixes.output(pair.1)).collect();
        let mut pending: Vec<usize> = (0..finishes.len()).filter(|&pair| finishes[pair]).collect();
        while let Some(pair) = pending.pop() {
            pending
                .extend(pairs.sources[pair].iter().filter(|&&source| !std::mem::replace(&mut finishes[source], true)));
        }
        let step = |&state: &StateId, letter: &[i32]| whole.step(state, letter);
        Acceptor::explore(whole.alphabets().to_vec(), StateId::START, step, |state| finishes[state.index()])?
            .minimized()
    })
}

fn quotient(job: &mut Job, operation: Operation) -> Result<Report> {
    let (name, whole, at, part) = (job.name()?, job.acceptor()?, job.scanner.offset(), job.acceptor()?);
    job.finish()?;
    if part.tracks.len() != whole.tracks.len() {
        return fail(at, format!("this needs {} track(s), like the operand before it", whole.tracks.len()));
    }
    let part = part.acceptor.arranged(&Vec::from_iter(0..whole.tracks.len()), alphabets(&whole.tracks))?;
    job.save_acceptor(name.text, whole.tracks.clone(), operation(&whole.acceptor, &part)?)
}

/// The pairs of states that two acceptors reach on a common word, with the pairs that lead to each.
struct Pairs {
    list: Vec<(StateId, StateId)>,
    sources: Vec<Vec<usize>>,
}

impl Pairs {
    /// The first acceptor may begin in any of `starts`, and those pairs come first in the list.
    fn from(first: &Acceptor, second: &Acceptor, starts: Vec<StateId>) -> Result<Self, LimitReached> {
        let mut list: Vec<_> = starts.into_iter().map(|start| (start, StateId::START)).collect();
        let mut numbers: HashMap<_, _> = list.iter().copied().zip(0..).collect();
        let mut sources = vec![Vec::new(); list.len()];
        let mut done = 0;
        while let Some(&(left, right)) = list.get(done) {
            limits::progress("quotient", list.len(), list.len() * 64)?;
            first.for_each_transition(left, |letter, target| {
                let Some(other) = second.step(right, letter) else { return };
                let number = *numbers.entry((target, other)).or_insert_with(|| {
                    list.push((target, other));
                    sources.push(Vec::new());
                    list.len() - 1
                });
                sources[number].push(done);
            });
            done += 1;
        }
        Ok(Self { list, sources })
    }
}
