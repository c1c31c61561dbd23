//! `baryo diff`.

use crate::command::output::{self, Failure, Outcome};
use crate::command::point_args::Changes;
use baryo::Diff;
use serde_json::{Value, json};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Args {
    /// A shipped model's name, or the path of a .net file
    a: PathBuf,
    /// The model to compare it with. --set, --off and --scale change this one
    b: PathBuf,
    #[command(flatten)]
    changes: Changes,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

pub fn run(args: &Args) -> Outcome {
    if !args.changes.fast.is_empty() {
        return Err(Failure::Usage(
            "`diff` does not take --fast: a model holds only finite rates".into(),
        ));
    }
    let a = baryo::load(&args.a)?;
    a.warnings().iter().for_each(output::note);
    let diff = a.diff(&args.changes.load(&args.b)?.to_model()?);
    if args.json { output::print_json(&to_json(&diff)) } else { output::print(&text(&diff)) }
}

/// What `baryo diff` prints.
pub fn text(diff: &Diff) -> String {
    if diff.changes.is_empty() {
        return "The models have the same equations and parameters.\n".into();
    }
    diff.to_string()
}

/// What it prints with `--json`.
pub fn to_json(diff: &Diff) -> Value {
    let changes = diff.changes.iter().map(|change| {
        json!({"part": change.part.name(), "name": change.name, "before": change.before, "after": change.after})
    });
    json!({"changes": changes.collect::<Value>()})
}
