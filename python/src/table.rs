//! A source's values.

use crate::error::{Failure, Outcome};

use pyo3::prelude::*;

#[pyclass(frozen, module = "baryo._native")]
pub struct Table(pub baryo::Table);

#[pymethods]
impl Table {
    #[new]
    fn new(edges: Vec<f64>, coefficients: Vec<f64>, corners: Vec<f64>) -> Outcome<Self> {
        Ok(Self(baryo::Table::from_parts([edges, coefficients, corners])?))
    }

    fn __getnewargs__(&self) -> (Vec<f64>, Vec<f64>, Vec<f64>) {
        self.0.parts().map(<[f64]>::to_vec).into()
    }

    #[staticmethod]
    fn spline(z: Vec<f64>, values: Vec<f64>) -> Outcome<Self> {
        Ok(Self(baryo::Table::spline(&z, &values)?))
    }

    #[staticmethod]
    fn sample(function: &Bound<PyAny>, width: f64) -> Outcome<Self> {
        let value = |z: f64| Ok::<f64, Failure>(function.call1((z,))?.extract()?);
        Ok(Self(baryo::Table::sample(value, width)?))
    }
}
