//! A model with its settings. It never changes, so Python threads can share it.

use crate::batch::{self, Column};
use crate::error::Outcome;
use crate::table::Table;
use baryo::slha::Spectrum;
use baryo::{Error, Method, Model};
use baryo_core::tabulated;
use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// The tolerance and the method's name.
type Solver = (f64, String);
/// Y_B, its relative and its absolute error, whether it is near zero, and the model's warnings.
type Solved = (f64, f64, f64, bool, Vec<String>);
/// Each parameter with its value and origin, and the warnings.
type Read = (Vec<(String, f64, String)>, Vec<String>);

#[derive(Clone)]
struct Source {
    name: String,
    legs: Vec<(String, f64)>,
    table: Arc<tabulated::Table>,
}

#[pyclass(frozen, module = "baryo._native")]
pub struct Point {
    /// Without `sources`, which must be added after every definition.
    plain: baryo::Point,
    sources: Vec<Source>,
    whole: baryo::Point,
    /// Points whose working memory is warm.
    spares: Mutex<Vec<baryo::Point>>,
}

impl Point {
    fn new(plain: baryo::Point, sources: Vec<Source>) -> Outcome<Self> {
        let whole = sources.iter().try_fold(plain.clone(), |point, source| {
            tabulated::add_source(&point, &source.name, &source.legs, source.table.clone())
        })?;
        Ok(Self { plain, sources, whole, spares: Mutex::default() })
    }

    fn changed(
        &self,
        change: impl FnOnce(&mut baryo::Point) -> Result<&mut baryo::Point, Error>,
    ) -> Outcome<Self> {
        let mut plain = self.plain.clone();
        change(&mut plain)?;
        Self::new(plain, self.sources.clone())
    }

    fn model(&self) -> &Model {
        self.whole.model()
    }

    fn spares(&self) -> MutexGuard<'_, Vec<baryo::Point>> {
        self.spares.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn borrow(&self, (tolerance, method): &Solver) -> Result<baryo::Point, Error> {
        let method = match &**method {
            "spectral" => Method::Spectral,
            "relaxation" => Method::Relaxation,
            other => return Err(Error::unknown("method", other, ["spectral", "relaxation"])),
        };
        let mut point = self.spares().pop().unwrap_or_else(|| self.whole.clone());
        point.reset_to(&self.whole);
        point.tolerance(*tolerance)?.method(method);
        Ok(point)
    }

    /// Runs a job on a copy of this point, without the interpreter's lock.
    fn run<T: Send>(
        &self,
        py: Python,
        solver: &Solver,
        job: impl FnOnce(&mut baryo::Point) -> Result<T, Error> + Send,
    ) -> Outcome<T> {
        let mut point = self.borrow(solver)?;
        let result = py.detach(|| job(&mut point));
        self.spares().push(point);
        Ok(result?)
    }

    fn position(&self, name: &str) -> Result<usize, Error> {
        let position = self.model().params().position(|known| known == name);
        position.ok_or_else(|| Error::unknown("parameter", name, self.model().params()))
    }
}

#[pymethods]
impl Point {
    #[staticmethod]
    fn load(name_or_path: PathBuf) -> Outcome<Self> {
        Self::new(baryo::load(name_or_path)?.point(), Vec::new())
    }

    #[staticmethod]
    fn parse(text: &str) -> Outcome<Self> {
        Self::new(baryo::parse(text)?.point(), Vec::new())
    }

    fn name(&self) -> &str {
        self.model().name()
    }

    fn species(&self) -> Vec<&str> {
        self.model().species().collect()
    }

    fn reactions(&self) -> Vec<&str> {
        self.model().reactions().collect()
    }

    fn model_warnings(&self) -> Vec<String> {
        self.model().warnings().iter().map(ToString::to_string).collect()
    }

    fn unused_params(&self) -> Vec<&str> {
        self.model().unused_params()
    }

    fn profile_params(&self) -> Vec<&str> {
        let params = self.model().network().params.iter();
        params.filter(|param| param.is_profile).map(|param| &*param.name).collect()
    }

    fn define(&self, definitions: Vec<(String, String)>) -> Outcome<Self> {
        self.changed(|point| point.define(definitions))
    }

    fn scale(&self, group: &str, factor: f64) -> Outcome<Self> {
        self.changed(|point| point.scale(group, factor))
    }

    fn fast(&self, group: &str) -> Outcome<Self> {
        self.changed(|point| point.fast(group))
    }

    fn without_sources(&self) -> Outcome<Self> {
        let mut plain = self.plain.clone();
        tabulated::drop_sources(&mut plain);
        Self::new(plain, Vec::new())
    }

    fn with_source(&self, name: String, legs: Vec<(String, f64)>, table: &Table) -> Outcome<Self> {
        let mut sources = self.sources.clone();
        sources.push(Source { name, legs, table: table.0.clone() });
        Self::new(self.plain.clone(), sources)
    }

    fn read_spectrum(&self, path: PathBuf, supplied: Vec<String>) -> Outcome<Read> {
        let supplied: Vec<_> = supplied.iter().map(String::as_str).collect();
        let reading = Spectrum::read(path)?.apply(&mut self.plain.clone(), &supplied)?;
        let values = reading.values.into_iter().map(|value| {
            let entries: Vec<_> = value.entries.iter().map(ToString::to_string).collect();
            (value.param, value.value, entries.join("; "))
        });
        Ok((values.collect(), reading.warnings))
    }

    fn wall_width(&self) -> f64 {
        tabulated::wall_width(&mut self.plain.clone())
    }

    fn params(&self) -> Vec<(String, Option<f64>)> {
        let mut point = self.whole.clone();
        point.params().into_iter().map(|(name, value)| (name.to_owned(), value)).collect()
    }

    fn rates<'py>(&self, py: Python<'py>) -> Outcome<[Vec<Bound<'py, PyAny>>; 2]> {
        let rates = self.whole.clone().rates()?;
        let species = rates.species.into_iter().map(|s| (s.name, s.k, s.diffusion, s.mass));
        let reactions = rates.reactions.into_iter();
        let reactions =
            reactions.map(|r| (r.name, r.stoichiometry, r.symmetric, r.broken, r.groups));
        Ok([
            species.map(|row| row.into_bound_py_any(py)).collect::<PyResult<_>>()?,
            reactions.map(|row| row.into_bound_py_any(py)).collect::<PyResult<_>>()?,
        ])
    }

    fn export(&self, format: &str) -> Outcome<String> {
        Ok(self.whole.to_model()?.export(format.parse()?)?)
    }

    /// None of `values` may be a profile.
    fn solve(&self, py: Python, values: Vec<(String, f64)>, solver: Solver) -> Outcome<Solved> {
        self.run(py, &solver, |point| {
            values.iter().try_for_each(|(name, value)| point.set(name, *value).map(drop))?;
            let solution = point.solve()?;
            let warnings = point.warnings().into_iter().map(String::from).collect();
            Ok((
                solution.y_b,
                solution.error,
                solution.absolute_error,
                solution.near_zero,
                warnings,
            ))
        })
    }

    fn audit(&self, py: Python, derivatives: bool, solver: Solver) -> Outcome<String> {
        self.run(py, &solver, |point| {
            let audit = point.audit()?;
            Ok(if derivatives { audit.with_derivatives(point.derivatives()?) } else { audit }
                .to_json())
        })
    }

    /// z, n_left, and at each z the densities and the chemical potentials, which may be absent.
    fn profiles<'py>(
        &self,
        py: Python<'py>,
        z: Option<Vec<f64>>,
        solver: Solver,
    ) -> Outcome<[Bound<'py, PyArray1<f64>>; 4]> {
        let arrays = self.run(py, &solver, |point| {
            let profiles = point.profiles()?;
            let z = z.unwrap_or_else(|| profiles.grid(801));
            let n_left = z.iter().map(|&z| profiles.n_left(z)).collect();
            let densities = z.iter().flat_map(|&z| profiles.densities(z)).collect();
            let mu = z.iter().filter_map(|&z| profiles.chemical_potentials(z)).flatten().collect();
            Ok([z, n_left, densities, mu])
        })?;
        Ok(arrays.map(|array| array.into_pyarray(py)))
    }

    /// None of `columns` may be a profile.
    fn scan<'py>(
        &self,
        py: Python<'py>,
        columns: Vec<(String, PyReadonlyArray1<f64>)>,
        threads: Option<usize>,
        solver: Solver,
    ) -> Outcome<Bound<'py, PyDict>> {
        // Copies, since other threads may write to the arrays once the lock is released.
        let columns = columns.into_iter().map(|(name, values)| {
            Ok(Column { position: self.position(&name)?, name, values: values.as_array().to_vec() })
        });
        let columns = columns.collect::<Outcome<Vec<_>>>()?;
        let len = columns.iter().map(|column| column.values.len()).min().unwrap_or(1);
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        let threads = threads.unwrap_or_else(cores).min(len).max(1);
        let points = (0..threads).map(|_| self.borrow(&solver));
        let mut points = points.collect::<Result<Vec<_>, _>>()?;
        let results = py.detach(|| batch::solve(&mut points, &columns, len))?;
        self.spares().append(&mut points);
        Ok(results.into_dict(py)?)
    }
}
