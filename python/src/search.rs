//! The value of a parameter at which Y_B is a given one.

use crate::error::Outcome;
use crate::point::{Point, Solver};
use baryo::search::Search;
use pyo3::prelude::*;

/// The attributes of a `baryo.Search`.
#[derive(FromPyObject)]
pub struct SearchArgs {
    name: String,
    low: f64,
    high: f64,
    target: f64,
    either_sign: bool,
    log: bool,
    steps: usize,
}

impl From<SearchArgs> for Search {
    fn from(args: SearchArgs) -> Self {
        let search = Self::new(args.name, args.low, args.high).target(args.target);
        search.either_sign(args.either_sign).logarithmic(args.log).steps(args.steps)
    }
}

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
