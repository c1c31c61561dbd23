//! The figures that `--plot` draws.

use crate::error::Outcome;
use crate::point::{Point, Solver};
use baryo::plot::{self, FileFormat, ScanPlot};
use numpy::PyReadonlyArray2;
use pyo3::prelude::*;
use std::path::PathBuf;

/// A label, and at each x the lower and the upper edge.
type Band = (String, Vec<(f64, f64, f64)>);

#[pyclass(frozen, module = "baryo._native")]
pub struct Figure(plot::Figure);

#[pymethods]
impl Figure {
    #[staticmethod]
    fn of_profiles(py: Python, point: &Point, solver: Solver) -> Outcome<Self> {
        point.run(py, &solver, |point| plot::Figure::profiles(&point.profiles()?).map(Self))
    }

    /// Each row has a value for each axis, and then Y_B or the parameter that is `shown`.
    #[staticmethod]
    fn of_scan(
        point: &Point,
        axes: Vec<(String, bool)>,
        rows: PyReadonlyArray2<f64>,
        bands: Vec<Band>,
        shown: Option<&str>,
        ratio: bool,
    ) -> Outcome<Self> {
        let axes: Vec<_> = axes.iter().map(|(name, is_log)| (&**name, *is_log)).collect();
        let rows = rows.as_array();
        let rows = rows.outer_iter().map(|row| {
            let mut values = row.to_vec();
            let result = values.pop();
            (values, result)
        });
        let plot = ScanPlot::new(point.model(), &axes, rows)?.ratio(ratio);
        let plot = bands.into_iter().fold(plot, |plot, (label, edges)| plot.band(&label, edges));
        Ok(Self(shown.into_iter().fold(plot, ScanPlot::showing).figure()?))
    }

    /// The file in the format of this name's extension.
    fn encode(&self, py: Python, name: PathBuf) -> Outcome<Vec<u8>> {
        Ok(py.detach(|| self.0.encode(FileFormat::of(name)?))?)
    }
}
