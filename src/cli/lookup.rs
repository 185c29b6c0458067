//! `pinyon match`.

use super::{Context, Exit, Failure};

#[derive(clap::Args)]
pub struct Args {}

pub fn run(_args: Args, _context: &Context) -> Result<Exit, Failure> {
    Err(Failure::usage("`match` is not implemented yet"))
}
