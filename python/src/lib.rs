//! `baryo._native`, which the Python code in `baryo/` wraps.

mod batch;
mod error;
mod point;
mod table;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::{point::Point, table::Table};
    use pyo3::prelude::*;

    #[pyfunction]
    fn version() -> &'static str {
        env!("CARGO_PKG_VERSION")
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
