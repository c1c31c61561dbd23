//! baryo beside its baselines, as ratios measured in one run.
//! `docs/reference/speed.md` explains each table.
//!
//! `cargo bench` runs every section; `cargo bench -- growth` runs one.

mod baselines;
mod command;
mod growth;
mod lagrangian;
mod moments;
mod point;
#[path = "../../tests/common/random.rs"]
#[allow(dead_code, reason = "only the generator is needed")]
mod random;
mod wide;

use std::path::{Path, PathBuf};
use std::time::Instant;

type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

type Section = (&'static str, fn() -> Outcome);

const SECTIONS: [Section; 12] = [
    ("baselines", baselines::baselines),
    ("stages", point::stages),
    ("wide", wide::wide),
    ("kept", point::kept),
    ("tolerances", point::tolerances),
    ("models", point::models),
    ("derived", lagrangian::derived),
    ("audit", point::audit),
    ("moments", moments::moments),
    ("scans", command::scans),
    ("growth", growth::solves),
    ("builds", growth::builds),
];

fn main() -> Outcome {
    let chosen: Vec<_> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    for (name, run) in SECTIONS {
        if chosen.is_empty() || chosen.iter().any(|word| word == name) {
            println!("\n## {name}\n");
            run()?;
        }
    }
    Ok(())
}

fn path(relative: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(relative)
}

/// The shortest of several runs, in seconds: other work on the machine can only add time.
fn fastest(runs: usize, mut job: impl FnMut() -> Outcome) -> Outcome<f64> {
    let mut best = f64::INFINITY;
    for _ in 0..runs {
        let start = Instant::now();
        job()?;
        best = best.min(start.elapsed().as_secs_f64());
    }
    Ok(best)
}
