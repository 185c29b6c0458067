//! The commands that make word automata.

use std::collections::BTreeMap;

use super::Job;
use crate::automata::Acceptor;
use crate::logic::Word;
use crate::numeration::Track;
use crate::walnut::Report;
use crate::walnut::error::{Result, fail};
use crate::walnut::files::{header_text, track_text};
use crate::walnut::morphism::Morphism;
use crate::walnut::tracks::{alphabets, combined, totalized};
use crate::walnut::transducer::Transducer;

pub fn promote(job: &mut Job) -> Result<Report> {
    let (name, at, morphism) = (job.name()?, job.scanner.offset(), job.operand::<Morphism>()?);
    job.finish()?;
    job.save_word(name.text, morphism.promoted().map_err(|error| error.at(at))?)
}

pub fn image(job: &mut Job) -> Result<Report> {
    let (name, morphism, word) = (job.name()?, job.operand::<Morphism>()?, job.machine()?);
    job.finish()?;
    job.save_word(name.text, morphism.applied(&word.to_word()?)?)
}

pub fn transduce(job: &mut Job) -> Result<Report> {
    let (name, transducer, word) = (job.name()?, job.operand::<Transducer>()?, job.machine()?);
    job.finish()?;
    job.save_word(name.text, transducer.applied(&word.to_word()?)?)
}

pub fn minimize(job: &mut Job) -> Result<Report> {
    let (name, word) = (job.name()?, job.operand::<Word>()?);
    job.finish()?;
    job.save_word(name.text, Word { tracks: word.tracks.clone(), automaton: word.automaton.minimized()? })
}

pub fn combine(job: &mut Job) -> Result<Report> {
    let name = job.name()?;
    let (mut tracks, mut cases) = (Vec::new(), Vec::new());
    while cases.is_empty() || !job.scanner.rest().is_empty() {
        let (at, relation) = (job.scanner.offset(), job.acceptor()?);
        let output = if job.scanner.eat("=") { job.scanner.integer("an output")? } else { cases.len() as i64 + 1 };
        if cases.is_empty() {
            tracks.clone_from(&relation.tracks);
        }
        let (own, first) = (header_text(&relation.tracks), header_text(&tracks));
        if relation.acceptor.alphabets() != alphabets(&tracks) {
            return fail(
                at,
                format!("this reads {own}, but the first operand reads {first}; give all the same tracks"),
            );
        }
        for (track, other) in tracks.iter_mut().zip(&relation.tracks) {
            match (&*track, other) {
                (Track::Plain(_), _) => *track = other.clone(),
                (_, Track::Number(_)) if track != other => {
                    job.warn(
                        at,
                        format!("this is in {own}, but its digits are read in {first}; define all in one system"),
                    );
                }
                _ => {}
            }
        }
        cases.push((output, relation.acceptor.clone()));
    }
    job.save_word(name.text, combined(tracks, &cases)?)
}

pub fn join(job: &mut Job) -> Result<Report> {
    let name = job.name()?;
    let (mut named_tracks, mut operands) = (BTreeMap::<&str, Track>::new(), Vec::new());
    while operands.is_empty() || !job.scanner.rest().is_empty() {
        let (at, word) = (job.scanner.offset(), job.machine()?.to_word()?);
        let mut variables = Vec::new();
        while job.scanner.eat("[") {
            variables.push(job.scanner.name("a variable")?.text);
            job.scanner.expect("]")?;
        }
        if variables.len() != word.tracks.len() {
            return fail(at, format!("this has {} track(s); name each in brackets, as in U[a][b]", word.tracks.len()));
        }
        for (variable, track) in variables.iter().zip(&word.tracks) {
            let first = named_tracks.entry(variable).or_insert_with(|| track.clone());
            let clash =
                format!("`{variable}` is read in {} and in {}; use one system", track_text(first), track_text(track));
            if first.digits() != track.digits() {
                return fail(at, clash);
            } else if first.system().is_none() {
                *first = track.clone();
            } else if track.system().is_some() && first != track {
                job.warn(at, clash);
            }
        }
        operands.push((word, variables));
    }
    let tracks: Vec<Track> = named_tracks.values().cloned().collect();
    let mut automaton = Acceptor::universal(alphabets(&tracks)).map_outputs(|_| 0);
    for (word, variables) in operands {
        let positions: Vec<usize> =
            variables.iter().map(|variable| named_tracks.keys().filter(|&other| other < variable).count()).collect();
        let next = word.automaton.arranged(&positions, alphabets(&tracks))?;
        let first_nonzero = |old: Option<i64>, new: Option<i64>| old.filter(|&old| old != 0).or(new).or(old);
        automaton = automaton.product(&next, first_nonzero)?.minimized()?;
    }
    job.save_word(name.text, Word { automaton: totalized(&automaton, &tracks)?, tracks })
}
