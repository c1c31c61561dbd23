//! The report, and the cells of a notebook.

use crate::error::Outcome;
use crate::point::{Point, Solver};
use baryo::report::{self as page, notebook};
use pyo3::prelude::*;

#[pyfunction]
pub fn report(
    py: Python,
    point: &Point,
    notes: Vec<(String, String)>,
    solver: Solver,
) -> Outcome<String> {
    let notes: Vec<_> = notes.iter().map(|(label, text)| (&**label, &**text)).collect();
    point.run(py, &solver, |point| page::html(point, &notes))
}

#[pyfunction]
pub fn model_html(py: Python, point: &Point) -> Outcome<String> {
    Ok(py.detach(|| notebook::model(&mut point.point.clone()))?)
}

#[pyfunction]
pub fn audit_html(py: Python, point: &Point, solver: Solver) -> Outcome<String> {
    point.run(py, &solver, |point| point.audit().and_then(|audit| notebook::audit(point, &audit)))
}
