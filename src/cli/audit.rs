//! `pinyon audit`.

use super::{Context, Exit, Failure};

#[derive(clap::Args)]
pub struct Args {}

pub fn run(_args: Args, _context: &Context) -> Result<Exit, Failure> {
    Err(Failure::usage("`audit` is not implemented yet"))
}
