//! `pinyon solve`.

use super::{Context, Exit, Failure, input};
use crate::notation::{Definitions, Expr, parse_integer};
use crate::prove::algebra;

/// Find a closed form, a recurrence, a growth rate, bounds or the set of values of an expression
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  pinyon solve \"A289749(3*F(k))\"\n  pinyon solve \"A055778(n) - A007895(n)\"")]
pub struct Args {
    /// An expression in the notation, with at most one variable
    #[arg(allow_hyphen_values = true)]
    expression: String,
    /// Definitions of the sequences that it uses
    #[arg(long = "let", value_name = "DEFS")]
    definitions: Vec<String>,
    /// The first value of the variable [default: the least at which the expression has a value]
    #[arg(long, value_name = "I", allow_hyphen_values = true)]
    from: Option<String>,
    /// Use this numeration system alone, such as msd_fib
    #[arg(long, value_name = "S")]
    system: Option<String>,
}

pub fn run(args: Args, context: &Context) -> Result<Exit, Failure> {
    let definitions = Definitions::parse(&args.definitions.join("\n"))?;
    let expr = Expr::parse(&args.expression, &definitions)?;
    let from = args.from.as_deref().map(parse_integer).transpose()?;
    let options = input::options(args.system.as_deref(), context)?;
    let solution = algebra::solve(&expr, from.as_ref(), &definitions, context.catalogue(), &options)?;
    print(&solution, context)
}

pub fn print(solution: &algebra::Solution, context: &Context) -> Result<Exit, Failure> {
    if solution.facts.is_empty() {
        let why = solution.steps.first().map_or("exact algebra found no fact; try `pinyon mine`", String::as_str);
        return Err(Failure::Limit(why.to_owned()));
    }
    if context.json() {
        context
            .print_json(&serde_json::json!({ "status": "proved", "facts": solution.facts, "steps": solution.steps }))?;
        return Ok(Exit::Done);
    }
    for fact in &solution.facts {
        context.print(format!("{}: {}", fact.kind, fact.claim))?;
        fact.remark.iter().try_for_each(|remark| context.print(format!("  {remark}")))?;
    }
    solution.steps.iter().try_for_each(|step| context.print(format!("- {step}")))?;
    Ok(Exit::Done)
}
