//! `pinyon match`.

use std::io::{self, BufWriter, Write};

use regex::RegexBuilder;
use serde_json::json;

use super::published::{self, Input};
use super::{Context, Exit, Failure};
use crate::oeis::{Hit, MAX_DEPTH, Matches, Query, Reply, Search, Store};
use crate::support::text::printable;

const DEFAULT_LIMIT: usize = 10;
/// A program can take more hits than a reader.
const DEFAULT_JSON_LIMIT: usize = 30;

/// Look terms up in the local OEIS, as they are and through transforms; best first
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  pinyon match 1,3,4,6,_,9,11,12,14\n  pinyon match phi_digit_minus_1\n  \
                        pinyon match --name \"base.phi\"")]
pub struct Args {
    /// A list of terms with _ for any term, a b-file, a sequence, or - for standard input
    #[arg(value_name = "INPUT", required_unless_present = "name", allow_hyphen_values = true)]
    input: Option<String>,
    /// More terms, if the list is not in quotes
    #[arg(value_name = "TERM", allow_negative_numbers = true)]
    more: Vec<String>,
    /// Search the names with a regular expression, in any case; with INPUT, keep the matches that it fits
    #[arg(long, value_name = "REGEX")]
    name: Option<String>,
    /// Try this many transforms in a row [default: 2, or 1 for a list that is found as it is]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(..=MAX_DEPTH as i64))]
    depth: Option<u8>,
    /// Show at most this many matches [default: 10; with --json, 30 and all exact ones]
    #[arg(long, value_name = "N")]
    limit: Option<std::num::NonZeroUsize>,
    /// The index of a list's first term [default: 0]
    #[arg(long, value_name = "I", allow_negative_numbers = true)]
    offset: Option<i32>,
    /// Ask the server's search first, and add the entries that it finds to the local copy
    #[arg(long, conflicts_with = "name")]
    online: bool,
}

pub fn run(args: Args, context: &Context) -> Result<Exit, Failure> {
    let pattern = args.name.as_deref().map(|name| RegexBuilder::new(name).case_insensitive(true).build()).transpose();
    let pattern = pattern.map_err(|error| Failure::usage(format!("--name is not a regular expression: {error}")))?;
    let limit = args.limit.map_or(if context.json() { DEFAULT_JSON_LIMIT } else { DEFAULT_LIMIT }, usize::from);
    if let (Some(pattern), None) = (&pattern, &args.input) {
        return by_name(&open_store(context)?, pattern, args.limit.map_or(usize::MAX, usize::from), context);
    }
    let words: Vec<String> = args.input.into_iter().chain(args.more).collect();
    let mut input = Input::read(&words.join(" "), context)?;
    match (&mut input, args.offset) {
        (Input::List(list), _) if list.terms.iter().all(Option::is_none) => {
            return Err(Failure::usage("every term is `_`; give some terms"));
        }
        (Input::List(list), Some(offset)) => list.offset = Some(offset.into()),
        (Input::Sequence(_), Some(_)) => return Err(Failure::usage("a sequence has its own offset; drop --offset")),
        (_, None) => {}
    }
    let query = match &input {
        Input::List(list) => Query::List(list),
        Input::Sequence(source) => Query::Sequence { terms: source.terms.as_ref(), is_fast: source.is_fast },
    };
    if args.online {
        let terms = query.first_terms()?;
        if super::oeis::with_client(context, |client| Ok(client.search(&terms)?))? == Reply::TooMany {
            context.note("note: the server found too many entries to list; give more terms");
        }
    }
    let search = Search {
        depth: args.depth.map(usize::from),
        limit,
        keeps_all_exact: context.json() && args.limit.is_none(),
        name: pattern,
        ..Search::default()
    };
    let found = search.run(&open_store(context)?, query)?;
    if context.json() {
        context.print_json(&found)?;
    } else {
        print(&found, context)?;
    }
    Ok(if found.matches.is_empty() { Exit::Negative } else { Exit::Done })
}

fn open_store(context: &Context) -> Result<Store, Failure> {
    let store = published::store()?;
    if !store.has_dump() {
        let searched = if store.has_entries() { "the catalogue and single entries" } else { "the catalogue" };
        context.note(format!("note: searching only {searched}; {}", published::HOW_TO_GET));
    }
    Ok(store)
}

fn print(found: &Matches, context: &Context) -> Result<(), Failure> {
    let describe = |hit: &Hit| {
        let counting = if hit.offset_known { "" } else { "; offset not known, so counted from 0" };
        format!("{}  {}\n    {}\n    {}{counting}", hit.id, hit.name, hit.relation, hit.evidence())
    };
    found.matches.iter().try_for_each(|hit| context.print(describe(hit)))?;
    if found.matches.is_empty() {
        context.print("no match")?;
    } else if found.left_out > 0 {
        context.print(format!("and about {} more; raise --limit to see them", found.left_out))?;
    }
    found.near_misses.iter().try_for_each(|hit| context.print(format!("near miss: {}", describe(hit))))
}

fn by_name(store: &Store, pattern: &regex::Regex, limit: usize, context: &Context) -> Result<Exit, Failure> {
    let records = store.records()?;
    let found: Vec<_> = records.iter().filter(|record| pattern.is_match(&record.name)).take(limit).collect();
    if context.json() {
        let matches = found.iter().map(|record| {
            json!({ "id": record.id, "name": record.name, "transform": "name", "shift": 0, "terms_compared": 0 })
        });
        context.print_json(&json!({ "matches": matches.collect::<Vec<_>>() }))?;
    } else if found.is_empty() {
        context.print("no match")?;
    } else {
        let mut out = BufWriter::new(io::stdout());
        found.iter().try_for_each(|record| writeln!(out, "{}  {}", record.id, printable(&record.name)))?;
        out.flush()?;
    }
    Ok(if found.is_empty() { Exit::Negative } else { Exit::Done })
}
