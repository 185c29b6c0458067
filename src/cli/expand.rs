//! `pinyon expand`.

use std::path::{Path, PathBuf};

use serde_json::json;

use super::{Context, Exit, Failure, input};
use crate::catalogue::builtin_relations;
use crate::numeration::beta::{Beta, Folding, Subject};
use crate::numeration::{Comparison, Order};
use crate::prove::Status;
use crate::prove::digits::{self, Shape};
use crate::sequence::Form;
use crate::support::files;
use crate::walnut::files::{custom_base_files, relation_text};

/// Write numbers in base phi or a base like it, or the members of a thin set as patterns of digits
#[derive(clap::Args)]
#[command(after_help = "Examples:
  pinyon expand 2024
  pinyon expand \"3*phi - 2\" --as knott
  pinyon expand 10^30 --base \"1+sqrt(2)\"
  pinyon expand --patterns lucas_numbers")]
pub struct Args {
    /// Natural numbers, or numbers m*phi + n >= 0; write -- before one that begins with a minus sign
    #[arg(value_name = "N", required_unless_present_any = ["patterns", "automata"], allow_negative_numbers = true)]
    numbers: Vec<String>,
    /// Which expansion
    #[arg(long = "as", value_enum, default_value = "canonical", value_name = "KIND")]
    kind: Kind,
    /// The root of x^2 = a*x + 1 for an integer a from 1 to 9
    #[arg(long, default_value = "phi")]
    base: String,
    /// Print at most this many Knott expansions of a number
    #[arg(long, default_value_t = 1000, value_name = "COUNT")]
    limit: usize,
    /// Print the members of this set, and their canonical expansions, as patterns
    #[arg(long, value_name = "SEQ", conflicts_with_all = ["numbers", "kind"])]
    patterns: Option<String>,
    /// Write the automata of the base into this Walnut home, for `pinyon run --home` or for Walnut
    #[arg(long, value_name = "DIR", conflicts_with_all = ["numbers", "kind", "patterns"])]
    automata: Option<PathBuf>,
}

#[derive(Clone, Copy, clap::ValueEnum, serde::Serialize)]
#[serde(rename_all = "lowercase")]
enum Kind {
    /// The greedy one, which in base phi has no 11
    Canonical,
    /// Dekking and Van Loon's, in which the left part may end in 11
    Dvl,
    /// The one without 00 that ends where the canonical one does
    Maximal,
    /// All that do not end in 011
    Knott,
}

pub fn run(args: Args, context: &Context) -> Result<Exit, Failure> {
    let beta = digits::parse_base(&args.base)?;
    if let Some(set) = &args.patterns {
        return patterns(set, beta, context);
    }
    if let Some(home) = &args.automata {
        return automata(home, beta, context);
    }
    let mut documents = Vec::new();
    for text in &args.numbers {
        let number = digits::parse_element(text, beta)?;
        let knott;
        let (count, expansions): (String, Box<dyn Iterator<Item = _>>) = match args.kind {
            Kind::Canonical => ("1".to_owned(), Box::new([beta.canonical(&number)?].into_iter())),
            Kind::Dvl => ("1".to_owned(), Box::new([beta.dvl(&number)?].into_iter())),
            Kind::Maximal => ("1".to_owned(), Box::new([beta.maximal(&number)?].into_iter())),
            Kind::Knott => {
                knott = beta.knott(&number)?;
                if *knott.count() > args.limit.into() {
                    context.note(format!("note: these are {} of {}; --limit gives more", args.limit, knott.count()));
                }
                (knott.count().to_string(), Box::new(knott.iter().take(args.limit)))
            }
        };
        let mut expansions = expansions.map(|expansion| expansion.to_string());
        if context.json() {
            documents.push(json!({ "number": text, "count": count, "expansions": expansions.collect::<Vec<_>>() }));
        } else {
            expansions.try_for_each(|expansion| context.print(expansion))?;
        }
    }
    if context.json() {
        context.print_json(&json!({ "base": beta.to_string(), "kind": args.kind, "numbers": documents }))?;
    }
    Ok(Exit::Done)
}

fn automata(home: &Path, beta: Beta, context: &Context) -> Result<Exit, Failure> {
    let mut written = Vec::new();
    for (name, relation) in builtin_relations(beta)? {
        files::write(&home.join(format!("Automata Library/{name}.txt")), relation_text(&relation)?)?;
        written.push((name, relation.acceptor.state_count()));
    }
    for (name, text) in custom_base_files(&beta.integers()?)? {
        files::write(&home.join("Custom Bases").join(name), text)?;
    }
    if context.json() {
        let rows: Vec<_> = written.iter().map(|(name, states)| json!({ "name": name, "states": states })).collect();
        context.print_json(&json!({ "base": beta.to_string(), "automata": rows }))?;
    } else {
        written.iter().try_for_each(|(name, states)| context.print(format!("{name}: {states} states")))?;
    }
    Ok(Exit::Done)
}

fn patterns(set: &str, beta: Beta, context: &Context) -> Result<Exit, Failure> {
    let subject = input::sequence(set, context)?;
    let (system, mut acceptor) = match &subject.sequence.form {
        Form::Members(system, members) => (system, members.clone()),
        Form::Synchronized(system, pairs) => {
            let indices =
                system.constraint(&[1.into(), 0.into()], Comparison::AtLeast, &subject.sequence.offset.into())?;
            (system, pairs.and(&indices)?.without_tracks(&[0])?)
        }
        _ => return Err(Failure::usage(format!("{set} is not a set; give one, such as \"a = positions({set}, 1)\""))),
    };
    if system.order() == Order::Lsd {
        acceptor = acceptor.reversed()?;
    }
    let system = system.in_order(Order::Msd);
    let is_folded = system == beta.integers()?;
    acceptor = acceptor.with_leading_zeros()?;
    if is_folded {
        let canonical = Folding { beta, subject: Subject::Natural, canonical: true }.acceptor()?;
        acceptor = canonical.and(&acceptor.arranged(&[0], canonical.alphabets().to_vec())?)?;
    }
    let Some(shapes) = digits::shapes(&acceptor)? else {
        return Err(Failure::usage(format!(
            "{set} has too many members for patterns; `pinyon show` gives its automaton"
        )));
    };
    let or_zero = |pattern: String| if pattern.is_empty() { "0".to_owned() } else { pattern };
    let number = |shape: &Shape| or_zero(shape.track(0, false));
    let expansion = |shape: &Shape| {
        is_folded
            .then(|| format!("{} . {}", or_zero(shape.track(1, false)), shape.track(2, true)).trim_end().to_owned())
    };
    if context.json() {
        let rows: Vec<_> = shapes.iter().map(|s| json!({ "number": number(s), "expansion": expansion(s) })).collect();
        context.print_json(&json!({ "system": system.name(), "base": beta.to_string(), "patterns": rows }))?;
    } else {
        let heading = (system.name().to_owned(), is_folded.then(|| format!("base {beta}")));
        let rows: Vec<_> = [heading].into_iter().chain(shapes.iter().map(|s| (number(s), expansion(s)))).collect();
        let width = rows.iter().map(|(number, _)| number.len()).max().unwrap_or(0);
        for (number, expansion) in rows {
            context.print(format!("{number:width$}  {}", expansion.unwrap_or_default()).trim_end())?;
        }
    }
    if subject.verdict.status == Status::Proved {
        return Ok(Exit::Done);
    }
    context.note(format!("note: the automaton of {set} is {}", subject.verdict));
    Ok(Exit::Open)
}
