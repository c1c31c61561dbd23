//! `baryo._native`, which the Python code in `baryo/` wraps.

mod answers;
mod band;
mod batch;
mod error;
mod figure;
mod pages;
mod point;
mod search;
mod signals;
mod studies;
mod table;
mod thermal;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::{
        answers::{analytic, audit, check, diff, expand, prove, reduce, structure},
        band::draw_band,
        figure::Figure,
        pages::{audit_html, model_html, report},
        point::Point,
        search::find,
        table::Table,
        thermal::evaluate_thermal,
    };
    use pyo3::prelude::*;

    #[pymodule_export]
    const OBSERVED_Y_B: f64 = baryo::OBSERVED_Y_B;

    #[pyfunction]
    fn version() -> &'static str {
        env!("CARGO_PKG_VERSION")
    }

    /// Runs the command with the words that follow its name, and returns the exit status.
    #[pyfunction]
    fn command(py: Python, words: Vec<std::ffi::OsString>) -> u8 {
        py.detach(|| baryo::command::run(&words))
    }

    #[pyfunction]
    fn write(py: Python, path: std::path::PathBuf, contents: &[u8]) -> crate::error::Outcome<()> {
        Ok(py.detach(|| baryo::command::shared::write(&path, contents))?)
    }

    #[pyfunction]
    fn models() -> Vec<String> {
        baryo::models::all().iter().map(|model| model.name().to_owned()).collect()
    }

    #[pyfunction]
    fn read_wall(path: std::path::PathBuf) -> crate::error::Outcome<String> {
        Ok(baryo::Wall::read(path)?.text().unwrap_or_default().into())
    }

    #[pyfunction]
    fn formats() -> Vec<&'static str> {
        baryo::Format::ALL.iter().map(|format| format.name()).collect()
    }
}
