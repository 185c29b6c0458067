//! The commands that make something from quoted text.

use std::sync::Arc;
use std::time::Instant;

use super::Job;
use super::inspect::first_words;
use crate::automata::Acceptor;
use crate::automata::regex::Regex;
use crate::logic::{self, Formula, Predicate, Relation, Variable};
use crate::numeration::{Comparison, Track};
use crate::walnut::error::{Result, WalnutError, fail};
use crate::walnut::example::least_example;
use crate::walnut::files::{Dialect, Matrices, scan_tracks};
use crate::walnut::formula::{self, WordBody};
use crate::walnut::home::RESULTS;
use crate::walnut::library::{Function, Shelved, Template};
use crate::walnut::morphism::Morphism;
use crate::walnut::scanner::Span;
use crate::walnut::tracks::{alphabets, combined, only_valid, spelled, unpadded};
use crate::walnut::{Answer, Report};

/// Above this many states, dense matrices are written for Maple alone.
const MAX_STATES_FOR_ALL_DIALECTS: usize = 500;
const MAX_WORD_OUTPUTS: usize = 1000;

pub fn formula(job: &mut Job) -> Result<Report> {
    let mut names = Vec::new();
    while job.scanner.at_name() {
        names.push(job.name()?);
    }
    if let (&[name], Some('[')) = (&names[..], job.scanner.peek()) {
        return word(job, name);
    }
    let source = job.quoted()?;
    job.finish()?;
    let formula = formula::statement(source, job.library, &mut job.warnings)?;
    let clock = Instant::now();
    let predicate = logic::compile(&formula)?;
    let answer = match predicate.relation.truth() {
        Some(holds) if job.examples => {
            Answer::Truth { holds, example: least_example(&formula, holds, clock.elapsed())? }
        }
        Some(holds) => Answer::Truth { holds, example: Vec::new() },
        None => Answer::Automaton {
            states: predicate.relation.acceptor.state_count(),
            variables: predicate.variables.clone(),
        },
    };
    let Some((name, listed)) = names.split_first() else { return Ok(Report::unnamed(answer)) };
    if !listed.is_empty() {
        save_matrices(job, name.text, &predicate, listed)?;
    }
    let report = job.save_function(name.text, Function::compiled(predicate.relation), predicate.variables)?;
    Ok(Report { answer, ..report })
}

/// The track of each listed variable.
fn positions(variables: &[Variable], listed: &[Span]) -> Result<Vec<usize>> {
    let mut positions = Vec::new();
    for name in listed {
        match variables.iter().position(|variable| **variable == *name.text) {
            Some(position) if positions.contains(&position) => return fail(name.at, "this variable is listed twice"),
            Some(position) => positions.push(position),
            None => {
                return fail(name.at, format!("`{}` is not free in the formula; list only free variables", name.text));
            }
        }
    }
    Ok(positions)
}

fn save_matrices(job: &Job, name: &str, predicate: &Predicate, listed: &[Span]) -> Result<()> {
    let listed: Vec<_> = listed.iter().map(|name| name.text).zip(positions(&predicate.variables, listed)?).collect();
    let Some(home) = &job.library.home else { return Ok(()) };
    let matrices = Arc::new(Matrices::new(&predicate.relation, &listed)?);
    let small = predicate.relation.acceptor.state_count() <= MAX_STATES_FOR_ALL_DIALECTS;
    Dialect::ALL.iter().take(if small { usize::MAX } else { 1 }).try_for_each(|dialect| {
        let matrices = matrices.clone();
        home.save(&[RESULTS], &format!("{name}.{}", dialect.extension), move |sink| matrices.write(dialect, sink))
    })
}

/// The rest of `W[i][j] := term`, or of `def W[i][j] "term"`.
pub fn word(job: &mut Job, name: Span) -> Result<Report> {
    let mut indices = Vec::new();
    while job.scanner.eat("[") {
        indices.push(job.scanner.name("a variable")?);
        job.scanner.expect("]")?;
    }
    let unquoted = job.scanner.eat(":=") && job.scanner.peek() != Some('"');
    let source = if unquoted { job.scanner.take_while(|_| true) } else { job.quoted()? };
    job.finish()?;
    let cases = match formula::word_body(source, job.library, &mut job.warnings)? {
        WordBody::Cases(cases) => cases,
        WordBody::Graph(output, graph) => cases_of_graph(&output, &graph).map_err(|error| error.at(source.at))?,
    };
    let (mut tracks, mut domains) = (Vec::new(), Vec::new());
    for (output, condition) in cases {
        let Predicate { variables, relation } = logic::compile(&condition)?;
        let order = positions(&variables, &indices)?;
        if let Some(loose) = variables.iter().find(|variable| indices.iter().all(|index| *index.text != ***variable)) {
            return fail(
                source.at,
                format!("`{loose}` is free here; make it an index of {}, or quantify it", name.text),
            );
        }
        tracks = order.iter().map(|&track| relation.tracks[track].clone()).collect();
        let places: Vec<usize> =
            (0..order.len()).filter_map(|track| order.iter().position(|&old| old == track)).collect();
        domains.push((output, relation.acceptor.arranged(&places, alphabets(&tracks))?));
    }
    if domains.is_empty() {
        return fail(source.at, "this term never has a value; check its subtractions");
    }
    let defined = domains.iter().try_fold(Acceptor::empty(alphabets(&tracks)), |all, (_, domain)| all.or(domain))?;
    if let Some(word) = only_valid(&defined.complement()?, &tracks)?.shortest_word() {
        let fact = format!("this term has no value on some inputs, such as {}", spelled(&word));
        job.warn(source.at, format!("{fact}; {} is 0 there", name.text));
    }
    job.save_word(name.text, combined(tracks, &domains)?)
}

/// Splits a function by its values, of which there must be few.
fn cases_of_graph(output: &Variable, graph: &Formula) -> Result<Vec<(i64, Formula)>> {
    let Predicate { variables, relation } = logic::compile(graph)?;
    let inputs = variables.iter().filter(|&variable| variable != output).cloned().collect();
    let graph = Formula::Apply(Arc::new(relation), variables);
    let Relation { tracks, acceptor } = logic::compile(&Formula::exists(inputs, graph.clone()))?.relation;
    let spellings = first_words(&unpadded(&acceptor, &tracks)?, MAX_WORD_OUTPUTS + 1)?;
    let ([Track::Number(system)], true) = (&tracks[..], spellings.len() <= MAX_WORD_OUTPUTS) else {
        let fact = format!("this term takes more than {MAX_WORD_OUTPUTS} values, so it is no word");
        return Err(WalnutError::invalid(format!("{fact}; define its graph instead, as in def f \"y = term\"")));
    };
    let case = |spelling: Vec<Vec<i32>>| {
        let constant = system.decode(&spelling.concat())?;
        let value = i64::try_from(&constant).map_err(|_| WalnutError::invalid("an output must fit in 64 bits"))?;
        let (coefficients, comparison) = ([(output.clone(), 1.into())].into(), Comparison::Equal);
        let equation =
            Formula::Linear(logic::Constraint { system: system.clone(), coefficients, comparison, constant });
        Ok((value, Formula::exists(vec![output.clone()], graph.clone().and(equation))))
    };
    spellings.into_iter().map(case).collect()
}

pub fn regular_expression(job: &mut Job) -> Result<Report> {
    let name = job.name()?;
    let tracks = scan_tracks(&mut job.scanner, job.library, |rest| rest.is_empty() || rest.starts_with('"'))?;
    let source = job.quoted()?;
    job.finish()?;
    let regex =
        Regex::parse(source.text, tracks.len()).or_else(|error| fail(source.at + error.offset, error.to_string()))?;
    let acceptor = regex.acceptor(&alphabets(&tracks))?;
    job.save_acceptor(name.text, tracks, acceptor)
}

pub fn template(job: &mut Job) -> Result<Report> {
    let (name, source) = (job.name()?, job.quoted()?);
    job.finish()?;
    job.library.define(name.text, Template(source.text.to_owned()));
    job.save_text(&[Template::SHELF], &format!("{}.txt", name.text), source.text.to_owned())?;
    Ok(Report::named(name.text, Answer::Nothing))
}

pub fn morphism(job: &mut Job) -> Result<Report> {
    let (name, source) = (job.name()?, job.quoted()?);
    job.finish()?;
    let morphism = Morphism::parse(source.text).map_err(|error| error.moved(|offset| source.at + offset))?;
    job.save_text(&[Morphism::SHELF, RESULTS], &format!("{}.txt", name.text), morphism.to_string())?;
    job.library.define(name.text, morphism);
    Ok(Report::named(name.text, Answer::Nothing))
}
