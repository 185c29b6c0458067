//! `pinyon match`.

use std::io::{self, BufWriter, Write};

use regex::RegexBuilder;
use serde_json::json;

use super::compared::Input;
use super::{Context, Exit, Failure, published};
use crate::notation::Resolver;
use crate::oeis::{ANumber, Entry, Hit, MAX_DEPTH, Matches, Origin, Query, Reply, Search, Store};
use crate::support::parallel;
use crate::support::text::printable;

/// How many terms of a catalogue sequence without published ones are searched.
const NAMED_TERMS: usize = 200;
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
    let store = open_store(context)?;
    let mut found = search.run(&store, query)?;
    let mut names = Vec::new();
    if query.is_list() && !store.has_dump() && !found.matches.iter().any(|hit| hit.exact) {
        names = add_named_entries(&mut found, &search, query, context)?;
    }
    let named = |text: String| names.iter().fold(text, |text, (id, name)| text.replace(&id.to_string(), name));
    if context.json() {
        context.print(named(serde_json::to_string_pretty(&found)?))?;
    } else {
        context.print(named(describe(&found)))?;
    }
    Ok(if found.matches.is_empty() { Exit::Negative } else { Exit::Done })
}

/// Also searches the catalogue's sequences that have no A-number. They borrow numbers that no entry has, and the
/// result says which.
fn add_named_entries(
    found: &mut Matches,
    search: &Search,
    query: Query,
    context: &Context,
) -> Result<Vec<(ANumber, String)>, Failure> {
    let catalogue = context.catalogue();
    let borrowed = (9_000_000..).map_while(ANumber::new);
    let names: Vec<_> = borrowed.zip(catalogue.ids().into_iter().filter(|id| ANumber::parse(id).is_none())).collect();
    let entry = |(id, name): &(ANumber, String)| {
        // One that cannot be built is for `list` and `check` to report.
        let (entry, terms) = (catalogue.entry(name).ok()??, catalogue.resolve(name).ok()??);
        let terms = terms.run(entry.offset, NAMED_TERMS).ok()?;
        Some(Entry { name: entry.name.clone(), offset: Some(entry.offset), terms, ..Entry::new(*id) })
    };
    let entries: Vec<Entry> = parallel::map(&names, entry).into_iter().flatten().collect();
    found.matches.extend(search.run(&Store::default().with_entries(Origin::Catalogue, &entries)?, query)?.matches);
    found.matches.sort_by(|one, other| other.exact.cmp(&one.exact).then(other.score.total_cmp(&one.score)));
    found.left_out += found.matches.drain(search.limit.min(found.matches.len())..).count();
    Ok(names)
}

fn open_store(context: &Context) -> Result<Store, Failure> {
    let store = published::store(context)?;
    if !store.has_dump() {
        let searched = if store.has_entries() { "the catalogue and single entries" } else { "the catalogue" };
        context.note(format!("note: searching only {searched}; {}", published::HOW_TO_GET));
    }
    Ok(store)
}

fn describe(found: &Matches) -> String {
    let describe = |hit: &Hit| {
        let counting = if hit.offset_known { "" } else { "; offset not known, so counted from 0" };
        format!("{}  {}\n    {}\n    {}{counting}", hit.id, hit.name, hit.relation, hit.evidence())
    };
    let mut lines: Vec<String> = found.matches.iter().map(describe).collect();
    if found.matches.is_empty() {
        lines.push("no match".to_owned());
    } else if found.left_out > 0 {
        lines.push(format!("and about {} more; raise --limit to see them", found.left_out));
    }
    lines.extend(found.near_misses.iter().map(|hit| format!("near miss: {}", describe(hit))));
    lines.join("\n")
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
