//! What the commands print, both as JSON and as text.

use crate::error::Outcome;
use crate::point::{Point, Solver};
use baryo::Error;
use baryo::audit::Using;
use baryo::command::shared::{self, Comparison};
use baryo::lagrangian::Expansion;
use pyo3::prelude::*;
use std::path::PathBuf;

/// The JSON and the text.
type Answer = (String, String);
/// The names of the columns, and the rows.
type Rows = (Vec<String>, Vec<Vec<f64>>);

/// It fails for a point outside the physics, and gives the warnings that need no solve.
#[pyfunction]
pub fn check(point: &Point) -> Outcome<Vec<String>> {
    let mut point = point.point.clone();
    point.check()?;
    Ok(point.input_warnings().into_iter().map(String::from).collect())
}

/// An empty list of `derivatives` means all.
#[pyfunction]
pub fn audit(
    py: Python,
    point: &Point,
    derivatives: Option<Vec<String>>,
    droppable: Option<f64>,
    solver: Solver,
) -> Outcome<Answer> {
    point.run(py, &solver, |point| {
        let mut audit = point.audit()?;
        if let Some(names) = derivatives {
            audit = audit.with_derivatives(match names.is_empty() {
                true => point.derivatives()?,
                false => {
                    names.iter().map(|name| point.derivative(name)).collect::<Result<_, _>>()?
                }
            });
        }
        if let Some(tolerance) = droppable {
            audit = audit.with_droppable(point.droppable(tolerance)?);
        }
        Ok((audit.to_json(), shared::audit_text(&audit)))
    })
}

#[pyfunction]
pub fn structure(py: Python, point: &Point) -> Outcome<Answer> {
    let structure = py.detach(|| point.point.clone().structure())?;
    Ok((structure.to_json(), shared::structure_text(&structure)))
}

/// `among` counts only without `using`.
#[pyfunction]
pub fn prove(
    py: Python,
    point: &Point,
    relation: &str,
    using: Option<Vec<String>>,
    among: &str,
) -> Outcome<Answer> {
    let names = using.as_ref().map(|names| names.iter().map(String::as_str).collect::<Vec<_>>());
    let using = match (&names, among) {
        (Some(names), _) => Using::Named(names),
        (_, "symmetric") => Using::Symmetric,
        (_, "broken") => Using::Broken,
        (_, "fast") => Using::Fast,
        _ => Err(Error::unknown("kind of reaction", among, ["symmetric", "broken", "fast"]))?,
    };
    let proof = py.detach(|| point.point.clone().prove(relation, using))?;
    Ok((proof.to_json(), shared::proof_text(&proof)))
}

#[pyfunction]
pub fn diff(before: &Point, after: &Point) -> Outcome<Answer> {
    let diff = before.point.to_model()?.diff(&after.point.to_model()?);
    Ok((shared::diff_json(&diff).to_string(), shared::diff_text(&diff)))
}

#[pyfunction]
pub fn reduce(py: Python, point: &Point) -> Outcome<Answer> {
    let reduction = py.detach(|| point.point.clone().reduce())?;
    Ok((shared::reduction_json(&reduction).to_string(), shared::reduction_text(&reduction)))
}

/// Also gives the profiles, and why the approximation is not to be trusted.
#[pyfunction]
pub fn analytic(
    py: Python,
    point: &Point,
    solver: Solver,
) -> Outcome<(Answer, Rows, Option<String>)> {
    point.run(py, &solver, |point| {
        let both = Comparison::new(point)?;
        Ok(((both.json().to_string(), both.text()), both.profiles(), both.warning()))
    })
}

/// The JSON is an empty object for a model without a Lagrangian.
#[pyfunction]
pub fn expand(name_or_path: Option<PathBuf>, text: &str) -> Outcome<Answer> {
    let expansion = name_or_path.map_or_else(|| Expansion::parse(text), Expansion::load)?;
    let json = expansion.coefficients().map(|all| shared::expansion_json(all).to_string());
    Ok((json.unwrap_or("{}".into()), expansion.text().into()))
}
