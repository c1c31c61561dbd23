//! `baryo report`.

use crate::command::files;
use crate::command::output::{self, Outcome};
use crate::command::point_args::{PointArgs, SolverArgs, warn_of_solution};
use std::ffi::OsString;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    point: PointArgs,
    #[command(flatten)]
    solver: SolverArgs,
    /// Write to a file instead of standard output
    #[arg(long, value_name = "F.html")]
    out: Option<PathBuf>,
}

pub fn run(args: &Args, words: &[OsString]) -> Outcome {
    let mut point = args.point.load_to_write(&[("--out", &args.out)])?;
    args.solver.apply(&mut point)?;
    let solver =
        format!("{:?}, tolerance {:e}", args.solver.method, args.solver.tol).to_lowercase();
    let page =
        baryo::report::html(&mut point, &[("Command", &command(words)), ("Solver", &solver)])?;
    warn_of_solution(&mut point);
    match &args.out {
        Some(path) => files::write(path, page.as_bytes()),
        None => output::print(&page),
    }
}

/// This run's command, quoted for a shell.
fn command(words: &[OsString]) -> String {
    let words = words.iter().map(|word| {
        let word = word.to_string_lossy();
        let is_plain = word.chars().all(|c| c.is_alphanumeric() || "_-+=./,:".contains(c));
        if is_plain { format!(" {word}") } else { format!(" '{}'", word.replace('\'', "'\\''")) }
    });
    words.fold("baryo".to_owned(), |command, word| command + &word)
}
