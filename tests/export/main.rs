//! Exports, diffs, plots and the report. `tests/consumers` runs them through other programs.

#[path = "../common/mod.rs"]
mod common;

mod compiled;
mod diff;
mod formats;
mod plots;
mod report;

/// A model in `tests/export/models`.
fn fixture(name: &str) -> baryo::Model {
    baryo::load(common::path(&format!("tests/export/models/{name}.net"))).unwrap()
}

/// The shipped models, and those made to be difficult.
fn every_model() -> Vec<baryo::Model> {
    baryo::models::all()
        .into_iter()
        .chain(["small", "bare", "awkward", "functions"].map(fixture))
        .collect()
}
