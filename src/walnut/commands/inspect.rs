//! The commands that say something about an automaton.

use super::Job;
use super::job::Machine;
use crate::automata::{Acceptor, Automaton, Output, StateId, regex};
use crate::numeration::Track;
use crate::support::limits::{self, LimitReached};
use crate::walnut::error::{Result, fail};
use crate::walnut::files::{Diagram, buchi_text, header_text, relation_text, word_text};
use crate::walnut::home::RESULTS;
use crate::walnut::scanner::is_name_character;
use crate::walnut::tracks::{only_valid, outputs, spelled, unpadded};
use crate::walnut::{Answer, Report};

const MAX_TESTED_WORDS: usize = 1_000_000;

type Letters = Vec<Vec<i32>>;

fn text(text: String) -> Result<Report> {
    Ok(Report::unnamed(Answer::Text(text)))
}

/// The first words that a minimal acceptor accepts: shortest first, then in the order of their letters.
pub fn first_words(acceptor: &Acceptor, count: usize) -> Result<Vec<Letters>, LimitReached> {
    // finishes[k][state]: some word of exactly k more letters is accepted from the state.
    let mut finishes: Vec<Vec<bool>> = vec![acceptor.states().map(|state| acceptor.output(state)).collect()];
    let (mut words, mut letters) = (Vec::new(), 0);
    while words.len() < count && finishes[finishes.len() - 1].contains(&true) {
        let length = finishes.len() - 1;
        let mut word = Vec::new();
        // Each entry is a depth, the letter that ends the word of that depth, and the state reached.
        let mut pending = Vec::from_iter(finishes[length][0].then_some((0usize, Vec::new(), StateId::START)));
        while let Some((depth, letter, state)) = pending.pop().filter(|_| words.len() < count) {
            word.truncate(depth.saturating_sub(1));
            word.extend((depth > 0).then_some(letter));
            if depth == length {
                letters += length;
                limits::reserve(letters * 48)?;
                words.push(word.clone());
                continue;
            }
            let first = pending.len();
            acceptor.for_each_transition(state, |letter, target| {
                if finishes[length - depth - 1][target.index()] && pending.len() - first < count {
                    pending.push((depth + 1, letter.to_vec(), target));
                }
            });
            pending[first..].reverse();
        }
        limits::reserve(finishes.len() * acceptor.state_count())?;
        finishes
            .push(acceptor.states().map(|state| leads_into(acceptor, state, &finishes[length]).is_some()).collect());
    }
    Ok(words)
}

/// The first transition from a state into a set.
fn leads_into(acceptor: &Acceptor, state: StateId, set: &[bool]) -> Option<(Vec<i32>, StateId)> {
    let mut found = None;
    acceptor.for_each_pattern(state, |pattern, target| {
        if found.is_none() && set[target.index()] {
            let digits = pattern.iter().zip(acceptor.alphabets());
            found = Some((digits.map(|(digit, digits)| digit.unwrap_or(digits.as_slice()[0])).collect(), target));
        }
    });
    found
}

pub fn test(job: &mut Job) -> Result<Report> {
    let (relation, at, count) = (job.acceptor()?, job.scanner.offset(), job.scanner.integer::<usize>("a count")?);
    job.finish()?;
    if count > MAX_TESTED_WORDS {
        return fail(at, format!("`test` lists at most {MAX_TESTED_WORDS} words; use `pinyon bfile` for more"));
    }
    let mut words = first_words(&unpadded(&relation.acceptor, &relation.tracks)?, count + 1)?;
    let accepts_empty = words.first().is_some_and(Vec::is_empty);
    words.truncate(count + usize::from(accepts_empty));
    let mut lines: Vec<String> = words.iter().filter(|word| !word.is_empty()).map(|word| spelled(word)).collect();
    if lines.len() < count {
        lines.push("(no more)".to_owned());
    }
    let values = words.iter().map(|word| value(word, &relation.tracks)).collect::<Option<Vec<_>>>();
    lines.extend(values.filter(|values| !values.is_empty()).map(|values| format!("as numbers: {}", values.join(", "))));
    text(lines.join("\n"))
}

fn value(word: &Letters, tracks: &[Track]) -> Option<String> {
    let number = |(position, track): (usize, &Track)| {
        let digits: Vec<i32> = word.iter().map(|letter| letter[position]).collect();
        Some(track.system()?.decode(&digits).ok()?.to_string())
    };
    let numbers = tracks.iter().enumerate().map(number).collect::<Option<Vec<_>>>()?.join(", ");
    Some(if tracks.len() == 1 { numbers } else { format!("({numbers})") })
}

pub fn infinite(job: &mut Job) -> Result<Report> {
    let relation = job.acceptor()?;
    job.finish()?;
    let acceptor = unpadded(&only_valid(&relation.acceptor, &relation.tracks)?, &relation.tracks)?;
    // What is left are the states from which a path goes on for ever.
    let mut endless = vec![true; acceptor.state_count()];
    let mut changed = true;
    while std::mem::take(&mut changed) {
        limits::check()?;
        for state in acceptor.states().rev() {
            if endless[state.index()] && leads_into(&acceptor, state, &endless).is_none() {
                (endless[state.index()], changed) = (false, true);
            }
        }
    }
    let (mut state, mut path, mut visited) = (StateId::START, Vec::new(), vec![None; endless.len()]);
    let cycle_start = loop {
        if let Some(earlier) = visited[state.index()].replace(path.len()) {
            break earlier;
        }
        let Some((letter, target)) = leads_into(&acceptor, state, &endless) else {
            return text("accepts finitely many values".to_owned());
        };
        path.push(letter);
        state = target;
    };
    let ending = acceptor.started_at(state).shortest_word().unwrap_or_default();
    let [before, cycle, after] =
        [&path[..cycle_start], &path[cycle_start..], &ending].map(|part| spelled(part).replace("()", ""));
    text(format!("accepts infinitely many values, among them {before}({cycle})*{after}"))
}

pub fn regex(job: &mut Job) -> Result<Report> {
    let operand = job.machine()?;
    job.finish()?;
    match operand {
        Machine::Acceptor(relation) => text(regex::describe(&relation.acceptor)?),
        Machine::Word(word) => text(regex::describe_outputs(&word.automaton)?),
    }
}

pub fn describe(job: &mut Job) -> Result<Report> {
    let operand = job.machine()?;
    job.finish()?;
    let (kind, size) = match &operand {
        Machine::Acceptor(relation) => ("acceptor".to_owned(), size(&relation.acceptor)?),
        Machine::Word(word) => (format!("word with outputs {:?}", outputs(&word.automaton)), size(&word.automaton)?),
    };
    text(format!("{kind}\ntracks: {}\n{size}", header_text(operand.tracks())))
}

fn size<O: Output>(automaton: &Automaton<O>) -> Result<String> {
    let mut transitions = 0u128;
    for state in automaton.states() {
        limits::check()?;
        automaton.for_each_pattern(state, |pattern, _| {
            let free = pattern.iter().zip(automaton.alphabets()).filter(|(digit, _)| digit.is_none());
            let letters = free.fold(1u128, |letters, (_, digits)| letters.saturating_mul(digits.len() as u128));
            transitions = transitions.saturating_add(letters);
        });
    }
    Ok(format!("states: {}\ntransitions: {transitions}", automaton.state_count()))
}

pub fn export(job: &mut Job) -> Result<Report> {
    write_out(job, None)
}

pub fn draw(job: &mut Job) -> Result<Report> {
    write_out(job, Some("gv"))
}

fn write_out(job: &mut Job, format: Option<&str>) -> Result<Report> {
    let name = job.scanner.clone().take_while(|c| c == '$' || is_name_character(c)).text.trim_start_matches('$');
    let (operand, at) = (job.machine()?, job.scanner.offset());
    let format = format.map_or_else(|| job.name().map(|format| format.text), Ok)?.to_ascii_lowercase();
    job.finish()?;
    let contents = match (&*format, &operand) {
        ("gv", Machine::Acceptor(relation)) => Diagram::of(&relation.acceptor)?.graphviz(name),
        ("gv", Machine::Word(word)) => Diagram::of(&word.automaton)?.graphviz(name),
        ("txt", Machine::Acceptor(relation)) => relation_text(relation)?,
        ("txt", Machine::Word(word)) => word_text(word)?,
        ("ba", Machine::Acceptor(relation)) => buchi_text(relation)?,
        ("ba", Machine::Word(_)) => return fail(at, "BA holds only acceptors; use GV or TXT for a word"),
        _ => return fail(at, "there is no such format; use GV, BA or TXT"),
    };
    let file = format!("{name}.{format}");
    match &job.library.home {
        None => text(contents.trim_end().to_owned()),
        Some(home) => {
            job.save_text(&[RESULTS], &file, contents)?;
            text(format!("wrote {}", home.path(RESULTS, &file).display()))
        }
    }
}
