//! `baryo merge`.

use crate::output::{Failure, Outcome};

#[derive(clap::Args)]
pub struct Args {}

pub fn run(_: &Args) -> Outcome {
    Err(Failure::Usage("`merge` is not built yet".into()))
}
