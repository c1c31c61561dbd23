//! Many points on many threads, without the interpreter's lock.

use crate::error::Outcome;
use baryo::batch::{Batch, Task};
use baryo::slha::Spectrum;
use baryo::{Error, Parameter, Point, Solution};
use numpy::IntoPyArray;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use std::collections::BTreeMap;
use std::time::{Duration, Instant};

/// How often to look for Ctrl-C, which needs the lock.
const POLL: Duration = Duration::from_millis(100);

/// A point's solution and its warnings.
type Output = Result<(Solution, Vec<String>), Error>;

/// Each parameter with its value at each point.
#[derive(Clone)]
struct Columns<'a>(&'a [(Parameter, Vec<f64>)]);

impl Task for Columns<'_> {
    type Input = usize;
    type Output = Output;

    fn prepare(&mut self, index: &mut usize, point: &mut Point) -> Result<(), Error> {
        self.0.iter().try_for_each(|(param, values)| point.set(param, values[*index]).map(drop))
    }

    fn finish(
        &mut self,
        _: usize,
        point: &mut Point,
        result: Result<Solution, Error>,
    ) -> Self::Output {
        Ok((result?, point.warnings().into_iter().map(String::from).collect()))
    }
}

/// A spectrum for each point.
#[derive(Clone)]
struct Spectra<'a> {
    spectra: &'a [Spectrum],
    /// The parameters that they must leave alone.
    supplied: &'a [&'a str],
    /// Those of the spectrum that the point has.
    warnings: Vec<String>,
}

impl Task for Spectra<'_> {
    type Input = usize;
    type Output = Output;

    fn prepare(&mut self, index: &mut usize, point: &mut Point) -> Result<(), Error> {
        self.warnings = self.spectra[*index].apply(point, self.supplied)?.warnings;
        Ok(())
    }

    fn finish(&mut self, _: usize, point: &mut Point, result: Result<Solution, Error>) -> Output {
        let (solution, mut warnings) = (result?, std::mem::take(&mut self.warnings));
        warnings.extend(point.warnings().into_iter().map(String::from));
        Ok((solution, warnings))
    }
}

/// The indices of the points that each text applies to.
type Notes = BTreeMap<String, Vec<usize>>;

#[derive(Default)]
pub struct Results {
    solutions: Vec<Option<Solution>>,
    failures: Notes,
    warnings: Notes,
}

pub fn solve(batch: &Batch, columns: &[(Parameter, Vec<f64>)]) -> Outcome<Results> {
    let len = columns.iter().map(|column| column.1.len()).min().unwrap_or(1);
    run(batch, len, &Columns(columns))
}

pub fn solve_spectra(batch: &Batch, spectra: &[Spectrum], supplied: &[&str]) -> Outcome<Results> {
    run(batch, spectra.len(), &Spectra { spectra, supplied, warnings: Vec::new() })
}

fn run(
    batch: &Batch,
    len: usize,
    task: &impl Task<Input = usize, Output = Output>,
) -> Outcome<Results> {
    let (mut results, mut polled) = (Results::default(), Instant::now());
    batch.run(0..len, task, |outputs| {
        outputs.into_iter().for_each(|output| results.push(output));
        if polled.elapsed() >= POLL {
            polled = Instant::now();
            Python::attach(|py| py.check_signals())?;
        }
        Outcome::Ok(())
    })?;
    Ok(results)
}

impl Results {
    fn push(&mut self, output: Output) {
        let (solution, notes, texts) = match output {
            Ok((solution, warnings)) => (Some(solution), &mut self.warnings, warnings),
            Err(error) => (None, &mut self.failures, vec![error.to_string()]),
        };
        texts
            .into_iter()
            .for_each(|text| notes.entry(text).or_default().push(self.solutions.len()));
        self.solutions.push(solution);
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
        dict.set_item("failures", self.failures)?;
        dict.set_item("warnings", self.warnings)?;
        Ok(dict)
    }
}
