//! `pinyon list`.

use serde_json::json;

use super::{Context, Exit, Failure};
use crate::catalogue::Conjecture;

/// List the sequences of the catalogue
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  pinyon list\n  pinyon list palindrome\n  pinyon list --conjectures")]
pub struct Args {
    /// Show only those whose id or name has all these words
    words: Vec<String>,
    /// List the built-in conjectures instead
    #[arg(long)]
    conjectures: bool,
}

struct Row {
    id: String,
    name: String,
    document: serde_json::Value,
}

pub fn run(args: Args, context: &Context) -> Result<Exit, Failure> {
    let (kind, mut rows) =
        if args.conjectures { ("conjectures", conjectures()?) } else { ("sequences", sequences(context)) };
    rows.retain(|row| {
        let text = format!("{} {}", row.id, row.name).to_lowercase();
        args.words.iter().all(|word| text.contains(&word.to_lowercase()))
    });
    if context.json() {
        context.print_json(&json!({ kind: rows.iter().map(|row| &row.document).collect::<Vec<_>>() }))?;
    } else if rows.is_empty() {
        context.note(format!("no {kind} have all these words; `pinyon match TERMS` searches the OEIS"));
    } else {
        let width = rows.iter().map(|row| row.id.len()).max().unwrap_or(0);
        let lines: Vec<String> = rows.iter().map(|row| format!("{:width$}  {}", row.id, row.name)).collect();
        context.print(lines.join("\n"))?;
    }
    Ok(if rows.is_empty() { Exit::Negative } else { Exit::Done })
}

fn sequences(context: &Context) -> Vec<Row> {
    let catalogue = context.catalogue();
    // One broken file of the user's should not hide the rest.
    let load = |id: &String| catalogue.entry(id).inspect_err(|error| context.note(format!("warning: {error}"))).ok()?;
    let row = |id| {
        let entry = load(id)?;
        let document = json!({ "id": entry.id, "name": entry.name, "offset": entry.offset, "source": entry.source });
        Some(Row { id: entry.id.clone(), name: entry.name.clone(), document })
    };
    catalogue.ids().iter().filter_map(row).collect()
}

fn conjectures() -> Result<Vec<Row>, Failure> {
    let row = |Conjecture { id, title, claim, expect, source, .. }| {
        let document = json!({ "id": id, "title": title, "claim": claim, "expect": expect, "source": source });
        Row { id, name: title, document }
    };
    Ok(Conjecture::builtin()?.into_iter().map(row).collect())
}
