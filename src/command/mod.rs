//! The `baryo` command, which the binary and the Python package both run.

mod analytic;
mod audit;
mod band;
mod diff;
mod expand;
mod export;
mod files;
mod find;
mod inspect;
mod merge;
mod output;
mod point_args;
mod reduce;
mod report;
mod scan;
pub mod shared;
mod solve;

use clap::{Parser, Subcommand};
use std::ffi::OsString;
use std::io::Write;

/// A compiler and solver for the transport networks of electroweak baryogenesis.
#[derive(Parser)]
#[command(
    name = "baryo",
    version,
    after_help = "Exit status: 0 done, 1 bad model or input, 2 bad usage."
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// List the shipped models
    Models(inspect::ModelsArgs),
    /// Check a model and its parameter point, without solving
    Check(inspect::Args),
    /// Show the value of every parameter
    Params(inspect::Args),
    /// Show the k-factors, diffusion constants and rates
    Rates(inspect::Args),
    /// Solve for the baryon asymmetry Y_B
    Solve(solve::Args),
    /// Solve many points, and write CSV
    Scan(scan::Args),
    /// Give the band of Y_B that the model's uncertainties cause, and each input's share of it
    #[command(alias = "uncertainty")]
    Band(band::Args),
    /// Write out the species, reactions and sources that follow from a Lagrangian
    Expand(expand::Args),
    /// Write a model's equations in another form
    Export(export::Args),
    /// Find conservation laws, equilibrium chains, bottlenecks and what controls Y_B
    Audit(audit::Args),
    /// Show the network that remains when the --fast reactions are in equilibrium
    Reduce(reduce::Args),
    /// Set the analytic approximation beside the numerical solution
    Analytic(analytic::Args),
    /// Join the shards of a scan
    Merge(merge::Args),
    /// List what differs between two models
    Diff(diff::Args),
    /// Write a self-contained HTML report
    Report(report::Args),
}

/// Runs the command with the words that follow its name, and returns the exit status.
pub fn run(words: &[OsString]) -> u8 {
    let status = match Cli::try_parse_from(["baryo".into()].iter().chain(words)) {
        Ok(cli) => dispatch(cli.command, words).map_or_else(output::Failure::report, |()| 0),
        Err(usage_or_help) => {
            let _ = usage_or_help.print();
            if usage_or_help.use_stderr() { 2 } else { 0 }
        }
    };
    // Only a Rust program does this by itself when it ends.
    let _ = std::io::stdout().flush();
    status
}

fn dispatch(command: Command, words: &[OsString]) -> output::Outcome {
    match command {
        Command::Models(args) => inspect::models(&args),
        Command::Check(args) => inspect::check(&args),
        Command::Params(args) => inspect::params(&args),
        Command::Rates(args) => inspect::rates(&args),
        Command::Solve(args) => solve::run(&args),
        Command::Scan(args) => scan::run(&args),
        Command::Band(args) => band::run(&args),
        Command::Expand(args) => expand::run(&args),
        Command::Export(args) => export::run(&args),
        Command::Audit(args) => audit::run(&args),
        Command::Reduce(args) => reduce::run(&args),
        Command::Analytic(args) => analytic::run(&args),
        Command::Merge(args) => merge::run(&args),
        Command::Diff(args) => diff::run(&args),
        Command::Report(args) => report::run(&args, words),
    }
}
