//! `pinyon check`.

use std::path::{Path, PathBuf};

use super::compared::Compared;
use super::{Context, Exit, Failure, published};
use crate::oeis::{ANumber, Check, Origin, Published, Reply, TermList};
use crate::support::files;

/// Compare a sequence with its published terms: the b-file, else the entry, the dump or the catalogue
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  pinyon check A362970\n  \
                        pinyon check \"a(n) = floor(n*phi) for n >= 1\" --against b000201.txt")]
pub struct Args {
    /// A catalogue id, a file or a definition
    #[arg(value_name = "SEQ")]
    sequence: String,
    /// Compare with this b-file, entry or list of terms, with an A-number's terms, or with - for standard input
    #[arg(long, value_name = "FILE", allow_hyphen_values = true)]
    against: Option<PathBuf>,
    /// Fetch the entry and its b-file first
    #[arg(long)]
    online: bool,
}

pub fn run(args: Args, context: &Context) -> Result<Exit, Failure> {
    let source = Compared::read(&args.sequence, context)?;
    let own_id = source.id.as_deref().and_then(ANumber::parse);
    let named_id =
        args.against.as_deref().filter(|path| !path.exists()).and_then(|path| ANumber::parse(path.to_str()?));
    let published = match (&args.against, named_id) {
        (Some(path), None) => read_file(path, own_id, context)?,
        (_, Some(id)) => stored(id, args.online, context)?.ok_or_else(|| {
            Failure::usage(format!("the local OEIS has no terms for {id}; add --online, or give a file"))
        })?,
        (None, None) => {
            let stored = own_id.map(|id| stored(id, args.online, context)).transpose()?.flatten();
            let (offset, terms) = (Some(source.terms.offset()), source.published.clone());
            let own = (!terms.is_empty()).then_some(Published { origin: Origin::Catalogue, offset, terms });
            stored.or(own).ok_or_else(|| {
                Failure::usage("this sequence has no published terms; give a file or an A-number with --against")
            })?
        }
    };
    let check = Check::new(source.terms.as_ref(), &published, None)?;
    if context.json() {
        let mut document = serde_json::to_value(&check)?;
        document["id"] = source.id.into();
        document["summary"] = check.to_string().into();
        context.print_json(&document)?;
    } else {
        context.print(format!("{}: {check}", source.id.as_deref().unwrap_or("a")))?;
        check.extension().iter().try_for_each(|line| context.print(line))?;
    }
    Ok(if check.agrees { Exit::Done } else { Exit::Negative })
}

fn stored(id: ANumber, online: bool, context: &Context) -> Result<Option<Published>, Failure> {
    if online {
        super::oeis::with_client(context, |client| Ok(client.fetch(id, true)?))?;
    }
    Ok(published::store(context)?.published(id)?)
}

fn read_file(path: &Path, own_id: Option<ANumber>, context: &Context) -> Result<Published, Failure> {
    let name = path.display().to_string();
    let text = match name.as_str() {
        "-" => files::read_stream(std::io::stdin(), path)?,
        terms if !path.exists() && crate::oeis::looks_like_terms(terms) => terms.to_owned(),
        _ => files::read_text(path)?,
    };
    if Reply::is_in(&text) {
        let own = Reply::read(&name, &text)?.into_entries().into_iter().find(|entry| Some(entry.id) == own_id);
        if let Some(entry) = own.filter(|entry| !entry.terms.is_empty()) {
            return Ok(Published { origin: Origin::Entry, offset: entry.offset, terms: entry.terms });
        }
    }
    let is_named_bfile = path.file_name().and_then(|name| name.to_str()).is_some_and(ANumber::is_bfile_name);
    let list = if is_named_bfile { TermList::read_bfile(&name, &text)? } else { TermList::read(&name, &text)? };
    if list.synthesized {
        context.note("note: the server synthesized this b-file from the entry, so nobody has uploaded one");
    }
    let origin = match list.offset {
        _ if list.synthesized || Reply::is_in(&text) => Origin::Entry,
        Some(_) => Origin::Bfile,
        None => Origin::List,
    };
    Ok(Published { origin, offset: list.offset, terms: list.terms })
}
