//! `baryo diff`.

use crate::command::output::{self, Failure, Outcome};
use crate::command::point_args::Changes;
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
    if args.json {
        let changes = diff.changes.iter().map(|change| {
            json!({"part": change.part.name(), "name": change.name, "before": change.before, "after": change.after})
        });
        return output::print_json(&json!({"changes": changes.collect::<Value>()}));
    }
    if diff.changes.is_empty() {
        return output::print("The models have the same equations and parameters.\n");
    }
    output::print(&diff.to_string())
}
