//! `pinyon term`.

use super::{Context, Exit, Failure, input};
use crate::notation::parse_integer;

/// Print single terms of a sequence, one a line
#[derive(clap::Args)]
#[command(after_help = "Example:\n  pinyon term A362970 100 10^30")]
pub struct Args {
    /// A catalogue id, a file or a definition
    #[arg(value_name = "SEQ")]
    sequence: String,
    /// Indices of any size, also as 10^100 or F(90)-1
    #[arg(value_name = "N", required = true, allow_negative_numbers = true)]
    indices: Vec<String>,
}

pub fn run(args: Args, context: &Context) -> Result<Exit, Failure> {
    let indices = args.indices.iter().map(|text| parse_integer(text)).collect::<Result<Vec<_>, _>>()?;
    let subject = input::sequence(&args.sequence, context)?;
    // All terms come first, so that a bad index prints nothing.
    let terms = indices.iter().map(|n| subject.sequence.term(n)).collect::<Result<Vec<_>, _>>()?;
    if context.json() {
        let pair = |(n, term): (&_, &_)| serde_json::json!({ "n": format!("{n}"), "value": format!("{term}") });
        let terms: Vec<_> = indices.iter().zip(&terms).map(pair).collect();
        context.print_json(&serde_json::json!({ "id": subject.id, "terms": terms }))?;
    } else {
        terms.iter().try_for_each(|term| context.print(term.to_string()))?;
    }
    Ok(Exit::Done)
}
