//! The value of a parameter at which Y_B is a given one.

use crate::error::Outcome;
use crate::point::{Point, Solver};
use crate::studies::SearchArgs;
use pyo3::prelude::*;

#[derive(IntoPyObject)]
pub struct Found {
    /// Each value with its error and the search's warnings.
    roots: Vec<(f64, f64, Vec<&'static str>)>,
    jumps: Vec<f64>,
    gaps: Vec<(f64, f64, String)>,
    /// The gaps as sentences.
    warnings: Vec<String>,
    /// What Y_B does instead of having one root.
    fault: Option<String>,
}

#[pyfunction]
pub fn find(py: Python, point: &Point, search: SearchArgs, solver: Solver) -> Outcome<Found> {
    let all = point.run(py, &solver, |point| point.roots(&search.into()))?;
    Ok(Found {
        fault: all.unique().err().map(|error| error.to_string()),
        warnings: all.gaps.iter().map(ToString::to_string).collect(),
        gaps: all.gaps.iter().map(|gap| (gap.from, gap.to, gap.cause.to_string())).collect(),
        roots: all.roots.into_iter().map(|root| (root.value, root.error, root.warnings)).collect(),
        jumps: all.jumps,
    })
}
