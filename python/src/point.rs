//! A model with its settings. It never changes, so Python threads can share it.

use crate::batch::{self, Studies, StudyArgs};
use crate::error::Outcome;
use crate::table::Table;
use baryo::Wall;
use baryo::batch::Batch;
use baryo::plot::Label;
use baryo::slha::Spectrum;
use baryo::{Error, Method, Model, ParamName, Unit};
use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// The tolerance and the method's name.
pub type Solver = (f64, String);
/// Y_B, its relative and its absolute error, whether it is near zero, and the model's warnings.
type Solved = (f64, f64, f64, bool, Vec<String>);
/// Each parameter with its value and origin, and the warnings.
type Read = (Vec<(String, f64, String)>, Vec<String>);

#[pyclass(frozen, module = "baryo._native")]
pub struct Point {
    pub point: baryo::Point,
    /// Points whose working memory is warm.
    spares: Mutex<Vec<baryo::Point>>,
}

impl Point {
    fn new(point: baryo::Point) -> Self {
        Self { point, spares: Mutex::default() }
    }

    fn changed(
        &self,
        change: impl FnOnce(&mut baryo::Point) -> Result<&mut baryo::Point, Error>,
    ) -> Outcome<Self> {
        let mut point = self.point.clone();
        change(&mut point)?;
        Ok(Self::new(point))
    }

    fn with_wall(&self, wall: Wall, formulas: &[(String, String)]) -> Outcome<Self> {
        let wall = formulas.iter().fold(wall, |wall, (name, formula)| wall.with(name, formula));
        self.changed(|point| point.set_wall(&wall))
    }

    pub fn model(&self) -> &Model {
        self.point.model()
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
        let mut point = self.spares().pop().unwrap_or_else(|| self.point.clone());
        point.clone_from(&self.point);
        point.tolerance(*tolerance)?.method(method);
        Ok(point)
    }

    /// Runs a job on a copy of this point, without the interpreter's lock.
    pub fn run<T: Send>(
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
}

#[pymethods]
impl Point {
    #[staticmethod]
    fn load(name_or_path: PathBuf) -> Outcome<Self> {
        Ok(Self::new(baryo::load(name_or_path)?.point()))
    }

    #[staticmethod]
    fn parse(text: &str) -> Outcome<Self> {
        Ok(Self::new(baryo::parse(text)?.point()))
    }

    fn name(&self) -> &str {
        self.model().name()
    }

    fn description(&self) -> &str {
        self.model().description()
    }

    fn has_written_equations(&self) -> bool {
        self.model().has_written_equations()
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

    fn frozen_params(&self) -> Vec<&str> {
        self.point.frozen_params()
    }

    fn profile_params(&self) -> Vec<&str> {
        let is_profile =
            |name: &&str| self.model().param(name).is_ok_and(|param| param.is_profile());
        self.model().params().filter(is_profile).collect()
    }

    fn define(&self, definitions: Vec<(String, String)>) -> Outcome<Self> {
        self.changed(|point| point.define(definitions))
    }

    /// It replaces an earlier factor, and stored pickles rely on that.
    fn scale(&self, group: &str, factor: f64) -> Outcome<Self> {
        self.changed(|point| point.scale(group, factor))
    }

    fn multiply(&self, group: &str, factor: f64) -> Outcome<Self> {
        self.changed(|point| point.multiply(group, factor))
    }

    fn fast(&self, group: &str) -> Outcome<Self> {
        self.changed(|point| point.fast(group))
    }

    fn wall_from_text(
        &self,
        name: &str,
        text: &str,
        formulas: Vec<(String, String)>,
    ) -> Outcome<Self> {
        self.with_wall(Wall::from_text(name, text), &formulas)
    }

    fn wall_from_columns(
        &self,
        columns: Vec<(String, Vec<f64>)>,
        formulas: Vec<(String, String)>,
    ) -> Outcome<Self> {
        self.with_wall(Wall::from_columns(columns), &formulas)
    }

    fn wall_summary(&self) -> Option<&str> {
        self.point.wall_summary()
    }

    fn table_error(&self, py: Python) -> Outcome<Option<f64>> {
        Ok(py.detach(|| self.point.table_error())?)
    }

    fn without_sources(&self) -> Outcome<Self> {
        self.changed(|point| Ok(point.remove_sources()))
    }

    fn with_source(&self, name: String, legs: Vec<(String, f64)>, table: &Table) -> Outcome<Self> {
        self.changed(|point| point.add_source(&name, &legs, &table.0))
    }

    fn read_spectrum(&self, path: PathBuf, supplied: Vec<String>) -> Outcome<Read> {
        let supplied: Vec<_> = supplied.iter().map(String::as_str).collect();
        let reading = Spectrum::read(path)?.apply(&mut self.point.clone(), &supplied)?;
        let values = reading.values.into_iter().map(|value| {
            let entries: Vec<_> = value.entries.iter().map(ToString::to_string).collect();
            (value.param, value.value, entries.join("; "))
        });
        Ok((values.collect(), reading.warnings))
    }

    fn wall_width(&self) -> f64 {
        self.point.clone().wall_width()
    }

    fn params(&self) -> Vec<(String, Option<f64>)> {
        let mut point = self.point.clone();
        point.params().into_iter().map(|(name, value)| (name.to_owned(), value)).collect()
    }

    fn definitions(&self) -> Outcome<Vec<(String, String)>> {
        let model = self.point.to_model()?;
        model.params().map(|name| Ok((name.into(), model.param(name)?.definition()))).collect()
    }

    /// A parameter's name as the model spells it, its symbol for matplotlib, and its unit.
    fn parameter(&self, name: &str) -> Outcome<(String, String, String)> {
        let param = self.model().param(name)?;
        let unit = param.unit().filter(|&unit| unit != Unit::NUMBER).map(|unit| unit.to_string());
        let symbol = Label::parameter(self.model(), &param)?.to_mathtext();
        Ok((param.name().into(), symbol, unit.unwrap_or_default()))
    }

    fn species_symbol(&self, name: &str) -> Outcome<String> {
        Ok(Label::species(self.model(), name)?.to_mathtext())
    }

    fn has_fast(&self) -> bool {
        let rates = self.point.clone().rates();
        rates.is_ok_and(|rates| rates.reactions.iter().any(|rate| rate.symmetric.is_infinite()))
    }

    fn rates<'py>(&self, py: Python<'py>) -> Outcome<[Vec<Bound<'py, PyAny>>; 2]> {
        let rates = self.point.clone().rates()?;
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
        Ok(self.point.to_model()?.export(format.parse()?)?)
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

    /// z and n_left, and at each z the densities, n/k, the chemical potentials and the fluxes. The
    /// last two may be absent.
    fn profiles<'py>(
        &self,
        py: Python<'py>,
        z: Option<Vec<f64>>,
        solver: Solver,
    ) -> Outcome<[Bound<'py, PyArray1<f64>>; 6]> {
        let arrays = self.run(py, &solver, |point| {
            let profiles = point.profiles()?;
            let z = z.unwrap_or_else(|| profiles.grid(801));
            let n_left = z.iter().map(|&z| profiles.n_left(z)).collect();
            let densities = z.iter().flat_map(|&z| profiles.densities(z)).collect();
            let u = z.iter().flat_map(|&z| profiles.potentials(z)).collect();
            let mu = z.iter().filter_map(|&z| profiles.chemical_potentials(z)).flatten().collect();
            let fluxes = z.iter().filter_map(|&z| profiles.fluxes(z)).flatten().collect();
            Ok([z, n_left, densities, u, mu, fluxes])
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
        studies: StudyArgs,
    ) -> Outcome<Bound<'py, PyDict>> {
        // Copies, since other threads may write to the arrays once the lock is released.
        let copy = |(name, values): (_, PyReadonlyArray1<f64>)| {
            Ok((self.model().param(name)?, values.as_array().to_vec()))
        };
        let columns = columns.into_iter().map(copy).collect::<Outcome<Vec<_>>>()?;
        let point = self.borrow(&solver)?;
        let (batch, studies) =
            (Batch::new(&point).threads(threads), Studies::new(studies, self.model())?);
        let results = py.detach(|| batch::solve(&batch, &columns, &studies))?;
        Ok(results.into_dict(py)?)
    }

    /// A point for each spectrum in the file, and the names of the parameters that they give.
    fn scan_spectra<'py>(
        &self,
        py: Python<'py>,
        path: PathBuf,
        supplied: Vec<String>,
        threads: Option<usize>,
        solver: Solver,
        studies: StudyArgs,
    ) -> Outcome<(Bound<'py, PyDict>, Vec<String>)> {
        let supplied: Vec<_> = supplied.iter().map(String::as_str).collect();
        let (spectra, point) = (py.detach(|| Spectrum::read_all(path))?, self.borrow(&solver)?);
        let reading = spectra.iter().find_map(|s| s.apply(&mut point.clone(), &supplied).ok());
        let names = reading.into_iter().flat_map(|reading| reading.values).map(|value| value.param);
        let (batch, studies) =
            (Batch::new(&point).threads(threads), Studies::new(studies, self.model())?);
        let results = py.detach(|| batch::solve_spectra(&batch, &spectra, &supplied, &studies))?;
        Ok((results.into_dict(py)?, names.collect()))
    }
}
