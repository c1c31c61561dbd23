//! `baryo export`.

use crate::command::files;
use crate::command::output::{self, Failure, Outcome};
use crate::command::point_args::PointArgs;
use baryo::Format;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    point: PointArgs,
    /// The format
    #[arg(long, value_name = "FORMAT", value_parser = formats())]
    to: Format,
    /// Write to a file instead of standard output
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
}

fn formats() -> impl TypedValueParser<Value = Format> {
    PossibleValuesParser::new(Format::ALL.iter().map(|format| format.name()))
        .try_map(|name| name.parse::<Format>())
}

pub fn run(args: &Args) -> Outcome {
    let is_reduced = !args.point.changes.fast.is_empty();
    if is_reduced && args.to != Format::Text {
        return Err(Failure::Usage(format!(
            "--fast cannot be exported to {}: the format holds only finite rates, but `text` shows the limit",
            args.to.name()
        )));
    }
    let mut point = args.point.load_to_write(&[("--out", &args.out)])?;
    let text =
        if is_reduced { point.reduce()?.to_string() } else { point.to_model()?.export(args.to)? };
    match &args.out {
        Some(path) => files::write(path, text.as_bytes()),
        None => output::print(&text),
    }
}
