//! `baryo audit`.

use crate::output::{Failure, Outcome};

#[derive(clap::Args)]
pub struct Args {}

pub fn run(_: &Args) -> Outcome {
    Err(Failure::Usage("`audit` is not built yet".into()))
}
