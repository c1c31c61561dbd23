//! Many points on many threads, without the interpreter's lock.

use crate::error::Outcome;
use crate::signals::Signals;
use crate::studies::{SamplingArgs, SearchArgs, quantiles};
use baryo::batch::{Batch, Task};
use baryo::command::shared::Column;
use baryo::search::Search;
use baryo::slha::Spectrum;
use baryo::uncertainty::Sampling;
use baryo::{Error, Model, Parameter, Point, Solution};
use numpy::IntoPyArray;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, Ordering};

const FAILED_DRAWS: &str =
    "some draws have no Y_B, and the band is that of the others; `failed_draws` counts them";
/// The quantiles of a band, and its failed draws.
const BAND_NUMBERS: usize = 6;

/// A search, a band's sampling, and the names of columns.
pub type StudyArgs = (Option<SearchArgs>, Option<SamplingArgs>, Vec<String>);

/// What is done at each point beside solving it.
pub struct Studies {
    search: Option<Search>,
    sampling: Option<Sampling>,
    columns: Vec<Column>,
}

impl Studies {
    pub fn new((search, sampling, columns): StudyArgs, model: &Model) -> Result<Self, Error> {
        let search = search.map(Search::from);
        // The points already fill the threads.
        let sampling = sampling.map(|args| Sampling::from(args).shares(false).threads(1));
        search.iter().try_for_each(|search| search.check(model).map(drop))?;
        sampling.iter().try_for_each(|sampling| sampling.check(model).map(drop))?;
        let columns = columns.iter().map(|text| Column::parse(text, model));
        Ok(Self { search, sampling, columns: columns.collect::<Result<_, _>>()? })
    }
}

struct Row {
    solution: Result<Solution, Error>,
    warnings: Vec<String>,
    /// The value that was found, the band and the columns, as far as they were asked for.
    numbers: Vec<f64>,
}

#[derive(Clone)]
struct Worker<'a, F> {
    /// Moves a point to the one with this index, and gives the warnings about that.
    place: F,
    studies: &'a Studies,
    is_cancelled: &'a AtomicBool,
    /// If the point has all the values of the last index: the warnings so far, and what was found.
    placed: Option<(Vec<String>, f64)>,
}

impl<F> Task for Worker<'_, F>
where
    F: Fn(usize, &mut Point) -> Result<Vec<String>, Error> + Clone + Send,
{
    type Input = usize;
    type Output = Row;

    fn prepare(&mut self, index: &mut usize, point: &mut Point) -> Result<(), Error> {
        let mut warnings = (self.place)(*index, point)?;
        let root = self.studies.search.as_ref().map(|search| point.find(search)).transpose()?;
        warnings.extend(root.iter().flat_map(|root| &root.warnings).map(|&text| text.to_owned()));
        self.placed = Some((warnings, root.map_or(f64::NAN, |root| root.value)));
        Ok(())
    }

    fn finish(&mut self, _: usize, point: &mut Point, solution: Result<Solution, Error>) -> Row {
        let (Studies { search, sampling, columns }, placed) = (self.studies, self.placed.take());
        let is_placed = placed.is_some();
        let (mut warnings, found) =
            placed.filter(|_| solution.is_ok()).unwrap_or((Vec::new(), f64::NAN));
        let mut numbers = Vec::from_iter(search.as_ref().map(|_| found));
        if solution.is_ok() {
            warnings.extend(point.warnings().into_iter().map(String::from));
        }
        if let Some(sampling) = sampling {
            let band = solution.is_ok().then(|| self.band(point, sampling, &mut warnings));
            numbers.extend(band.flatten().unwrap_or([f64::NAN; BAND_NUMBERS]));
        }
        let values = Column::numbers(columns, point, solution.as_ref().ok());
        numbers.extend(values.map(|value| value.filter(|_| is_placed).unwrap_or(f64::NAN)));
        Row { solution, warnings, numbers }
    }
}

impl<F> Worker<'_, F> {
    fn band(
        &self,
        point: &mut Point,
        sampling: &Sampling,
        warnings: &mut Vec<String>,
    ) -> Option<[f64; BAND_NUMBERS]> {
        // One band can take minutes, for which Ctrl-C should not have to wait.
        let go_on = |_, _| match self.is_cancelled.load(Ordering::Relaxed) {
            true => Err(Error::input("the scan was cancelled".into())),
            false => Ok(()),
        };
        let band = point.band_with(sampling, go_on);
        let band =
            band.map_err(|error| warnings.push(format!("there is no band: {error}"))).ok()?;
        warnings.extend((band.failed() > 0).then(|| FAILED_DRAWS.into()));
        let [median, low, high, lower, higher] = quantiles(&band);
        Some([median, low, high, lower, higher, band.failed() as f64])
    }
}

/// The indices of the points that each text applies to.
type Notes = BTreeMap<String, Vec<usize>>;

#[derive(Default)]
pub struct Results {
    solutions: Vec<Option<Solution>>,
    /// Those of each row in turn.
    numbers: Vec<f64>,
    failures: Notes,
    warnings: Notes,
}

/// `columns` has each parameter with its value at each point.
pub fn solve(
    batch: &Batch,
    columns: &[(Parameter, Vec<f64>)],
    studies: &Studies,
) -> Outcome<Results> {
    let len = columns.iter().map(|column| column.1.len()).min().unwrap_or(1);
    run(batch, len, studies, |index, point| {
        columns.iter().try_for_each(|(param, values)| point.set(param, values[index]).map(drop))?;
        Ok(Vec::new())
    })
}

/// `supplied` are the parameters that the spectra must leave alone.
pub fn solve_spectra(
    batch: &Batch,
    spectra: &[Spectrum],
    supplied: &[&str],
    studies: &Studies,
) -> Outcome<Results> {
    run(batch, spectra.len(), studies, |index, point| {
        Ok(spectra[index].apply(point, supplied)?.warnings)
    })
}

fn run(
    batch: &Batch,
    len: usize,
    studies: &Studies,
    place: impl Fn(usize, &mut Point) -> Result<Vec<String>, Error> + Clone + Send,
) -> Outcome<Results> {
    let (mut results, mut signals) = (Results::default(), Signals::new());
    let is_cancelled = &AtomicBool::new(false);
    batch.run(0..len, &Worker { place, studies, is_cancelled, placed: None }, |rows| {
        rows.into_iter().for_each(|row| results.push(row));
        Outcome::Ok(signals.check().inspect_err(|_| is_cancelled.store(true, Ordering::Relaxed))?)
    })?;
    Ok(results)
}

impl Results {
    fn push(&mut self, Row { solution, warnings, numbers }: Row) {
        let index = self.solutions.len();
        if let Err(error) = &solution {
            self.failures.entry(error.to_string()).or_default().push(index);
        }
        warnings.into_iter().for_each(|text| self.warnings.entry(text).or_default().push(index));
        self.numbers.extend(numbers);
        self.solutions.push(solution.ok());
    }

    pub fn into_dict(self, py: Python) -> PyResult<Bound<PyDict>> {
        let numbers = |field: fn(Solution) -> f64| {
            let values = self.solutions.iter().map(|solution| solution.map_or(f64::NAN, field));
            values.collect::<Vec<_>>().into_pyarray(py)
        };
        let near_zero = self.solutions.iter().map(|solution| solution.is_some_and(|s| s.near_zero));
        let dict = PyDict::new(py);
        dict.set_item("Y_B", numbers(|solution| solution.y_b))?;
        dict.set_item("error", numbers(|solution| solution.error))?;
        dict.set_item("absolute_error", numbers(|solution| solution.absolute_error))?;
        dict.set_item("near_zero", near_zero.collect::<Vec<_>>().into_pyarray(py))?;
        dict.set_item("numbers", self.numbers.into_pyarray(py))?;
        dict.set_item("failures", self.failures)?;
        dict.set_item("warnings", self.warnings)?;
        Ok(dict)
    }
}
