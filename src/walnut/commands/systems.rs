//! The commands that change how an automaton reads numbers, and `ost`, which makes a system.

use super::Job;
use super::job::Machine;
use crate::logic::Word;
use crate::numeration::{Order, System, Track};
use crate::walnut::error::{Result, fail};
use crate::walnut::files::{custom_base_files, scan_tracks};
use crate::walnut::library::CUSTOM_BASES;
use crate::walnut::rebase::{self, Sign, rebased};
use crate::walnut::scanner::{Scanner, is_name_character};
use crate::walnut::tracks::mirrored;
use crate::walnut::tracks::{self, alphabets, only_valid, totalized};
use crate::walnut::{Answer, Report};

pub fn reverse(job: &mut Job) -> Result<Report> {
    job.scanner.eat("$");
    let (name, operand) = (job.name()?, job.machine()?);
    job.finish()?;
    match operand {
        Machine::Acceptor(old) => job.save_acceptor(name.text, tracks::reversed(&old.tracks), old.acceptor.reversed()?),
        Machine::Word(old) => job.save_word(name.text, mirrored(&old)?),
    }
}

pub fn convert(job: &mut Job) -> Result<Report> {
    let to_acceptor = job.scanner.eat("$");
    let (name, to) = (job.name()?, job.library.scan_system(&mut job.scanner)?);
    let (at, operand) = (job.scanner.offset(), job.machine()?);
    job.finish()?;
    let [Track::Number(from)] = operand.tracks() else {
        return fail(at, "`convert` needs an automaton with one track, in a base such as msd_2");
    };
    if *from == to {
        return fail(at, format!("this is in {to} already; name another system"));
    }
    let (tracks, turns) = (vec![Track::Number(to.clone())], from.order() != to.order());
    match &operand {
        Machine::Acceptor(old) if to_acceptor => {
            let acceptor = rebased(&tracks::on_padded_numbers(old, from.order())?.acceptor, from, &to)?;
            job.save_acceptor(name.text, tracks, if turns { acceptor.reversed()? } else { acceptor })
        }
        Machine::Word(_) if to_acceptor => fail(name.at, "a word cannot be converted to an acceptor; remove the `$`"),
        _ => {
            let automaton = rebased(&operand.to_word()?.automaton, from, &to)?;
            job.save_word(name.text, Word { tracks, automaton: if turns { automaton.reversed()? } else { automaton } })
        }
    }
}

pub fn alphabet(job: &mut Job) -> Result<Report> {
    let name = job.name()?;
    let is_last = |rest: &str| rest.starts_with('$') || rest.trim_end().chars().all(is_name_character);
    let tracks = scan_tracks(&mut job.scanner, job.library, is_last)?;
    let (at, operand) = (job.scanner.offset(), job.machine()?);
    job.finish()?;
    if operand.tracks().len() != tracks.len() {
        return fail(at, format!("this has {} track(s); give one alphabet for each", operand.tracks().len()));
    }
    let places = Vec::from_iter(0..tracks.len());
    match operand {
        Machine::Acceptor(old) => {
            let acceptor = only_valid(&old.acceptor.arranged(&places, alphabets(&tracks))?.minimized()?, &tracks)?;
            job.save_acceptor(name.text, tracks, acceptor)
        }
        Machine::Word(old) => {
            let automaton = totalized(&old.automaton.arranged(&places, alphabets(&tracks))?, &tracks)?;
            job.save_word(name.text, Word { tracks, automaton })
        }
    }
}

pub fn split(job: &mut Job) -> Result<Report> {
    let (name, operand, at, signs) = (job.name()?, job.machine()?, job.scanner.offset(), signs(&mut job.scanner)?);
    let word = split_tracks(job, &operand, &signs, false, at)?;
    job.save_word(name.text, word)
}

pub fn rsplit(job: &mut Job) -> Result<Report> {
    let (name, at, signs, operand) = (job.name()?, job.scanner.offset(), signs(&mut job.scanner)?, job.machine()?);
    let word = split_tracks(job, &operand, &signs, true, at)?;
    job.save_word(name.text, word)
}

fn split_tracks(job: &mut Job, operand: &Machine, signs: &[Option<Sign>], to_signed: bool, at: usize) -> Result<Word> {
    job.finish()?;
    if signs.len() != operand.tracks().len() {
        let message = format!("the operand has {} track(s); give [+], [-] or [] for each", operand.tracks().len());
        return fail(at, message);
    }
    let reinterpreted = |(track, sign): (&Track, &Option<Sign>)| {
        sign.and(track.system()).filter(|system| system.is_signed() == to_signed).cloned()
    };
    if let Some(system) = operand.tracks().iter().zip(signs).find_map(reinterpreted) {
        let wanted = if to_signed { "positive" } else { "negative" };
        let fact = format!(
            "the operand is read in two systems: it is in {system}, but its digits are taken in the {wanted} base"
        );
        job.warn(at, format!("{fact}; if that is meant, say so with `alphabet`"));
    }
    rebase::split(&operand.to_word()?, signs, to_signed, job.library)
}

fn signs(scanner: &mut Scanner) -> Result<Vec<Option<Sign>>> {
    let mut signs = Vec::new();
    while scanner.eat("[") {
        signs.push(
            [("+", Sign::Plus), ("-", Sign::Minus)].into_iter().find(|(mark, _)| scanner.eat(mark)).map(|pair| pair.1),
        );
        scanner.expect("]")?;
    }
    Ok(signs)
}

pub fn ostrowski(job: &mut Job) -> Result<Report> {
    let (name, preperiod, period) = (job.name()?, quotients(&mut job.scanner)?, quotients(&mut job.scanner)?);
    job.finish()?;
    let system = System::ostrowski(Order::Msd, &preperiod, &period)?.renamed(name.text);
    if job.library.home.is_some() {
        custom_base_files(&system)?
            .into_iter()
            .try_for_each(|(file, text)| job.save_text(&[CUSTOM_BASES], &file, text))?;
    }
    let places = (0..8).map(|place| system.place_value(place).to_string()).collect::<Vec<_>>();
    let answer = Answer::Text(format!("{system}: place values {}, ...", places.join(", ")));
    job.library.define_system(system);
    Ok(Report::named(name.text, answer))
}

fn quotients(scanner: &mut Scanner) -> Result<Vec<u32>> {
    scanner.expect("[")?;
    let mut quotients = Vec::new();
    while !scanner.eat("]") {
        quotients.push(scanner.integer("a partial quotient")?);
        scanner.eat(",");
    }
    Ok(quotients)
}
