//! The command line: one file a command, each with its `Args` and its `run`.

mod allocator;
mod audit;
mod bfile;
mod check;
mod compared;
mod completions;
mod context;
mod expand;
mod failure;
mod guess;
mod input;
mod list;
mod lookup;
mod man;
mod mine;
mod oeis;
mod prove;
mod published;
mod repl;
mod report;
mod run;
mod show;
mod solve;
mod steps;
mod sweep;
mod term;
mod watchdog;

use std::process::ExitCode;

use clap::Parser;

pub use allocator::Allocator;
use context::{Context, GlobalOptions};
use failure::{Exit, Failure};

/// B-files, OEIS look-ups and checked proofs for automatic sequences
#[derive(Parser)]
#[command(name = "pinyon", version, after_help = "Example:\n  pinyon guess \"a(0) = 0; a(n) = n - a(a(n-1))\"")]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    options: GlobalOptions,
}

#[derive(clap::Subcommand)]
enum Command {
    Report(report::Args),
    List(list::Args),
    Bfile(bfile::Args),
    Term(term::Args),
    Show(show::Args),
    Check(check::Args),
    Match(lookup::Args),
    Guess(guess::Args),
    Prove(prove::Args),
    Solve(solve::Args),
    Mine(mine::Args),
    Audit(audit::Args),
    Sweep(sweep::Args),
    Expand(expand::Args),
    Run(run::Args),
    Repl(repl::Args),
    Oeis(oeis::Args),
    Completions(completions::Args),
    Man(man::Args),
}

impl Command {
    fn run(self, context: &Context) -> Result<Exit, Failure> {
        match self {
            Self::Report(args) => report::run(args, context),
            Self::List(args) => list::run(args, context),
            Self::Bfile(args) => bfile::run(args, context),
            Self::Term(args) => term::run(args, context),
            Self::Show(args) => show::run(args, context),
            Self::Check(args) => check::run(args, context),
            Self::Match(args) => lookup::run(args, context),
            Self::Guess(args) => guess::run(args, context),
            Self::Prove(args) => prove::run(args, context),
            Self::Solve(args) => solve::run(args, context),
            Self::Mine(args) => mine::run(args, context),
            Self::Audit(args) => audit::run(args, context),
            Self::Sweep(args) => sweep::run(args, context),
            Self::Expand(args) => expand::run(args, context),
            Self::Run(args) => run::run(args, context),
            Self::Repl(args) => repl::run(args, context),
            Self::Oeis(args) => oeis::run(args, context),
            Self::Completions(args) => completions::run(args),
            Self::Man(args) => man::run(args),
        }
    }
}

/// Room for the deepest nesting that the parsers allow.
const STACK_BYTES: usize = 64 << 20;

/// Runs the program on the process's arguments.
pub fn main() -> ExitCode {
    let cli = Cli::parse();
    let work = move || {
        let context = Context::new(cli.options);
        let outcome = context.budget.run(|| cli.command.run(&context));
        outcome.unwrap_or_else(|failure| failure.report(context.json()))
    };
    match std::thread::Builder::new().stack_size(STACK_BYTES).spawn(work) {
        Ok(worker) => worker.join().map_or(ExitCode::from(101), |exit| ExitCode::from(exit as u8)),
        Err(error) => ExitCode::from(Failure::usage(format!("cannot start a thread: {error}")).report(false) as u8),
    }
}
