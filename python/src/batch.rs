//! Many points on many threads, without the interpreter's lock.

use crate::error::Outcome;
use baryo::{ParamName, Point, Solution};
use numpy::IntoPyArray;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

const MAX_CHUNK: usize = 64;
/// How often to look for Ctrl-C.
const POLL: Duration = Duration::from_millis(100);

/// A parameter's value at each point.
pub struct Column {
    pub name: String,
    pub position: usize,
    pub values: Vec<f64>,
}

impl ParamName for Column {
    fn name(&self) -> &str {
        &self.name
    }

    fn position(&self) -> usize {
        self.position
    }
}

/// The indices of the points that each text applies to.
type Notes = BTreeMap<String, Vec<usize>>;

pub struct Results {
    solutions: Vec<Option<Solution>>,
    failures: Notes,
    warnings: Notes,
}

/// Solves `len` points, with a thread for each of `points`.
pub fn solve(points: &mut [Point], columns: &[Column], len: usize) -> Outcome<Results> {
    let size = (len / (16 * points.len())).clamp(1, MAX_CHUNK);
    let mut solutions = vec![None; len];
    let chunks = Mutex::new(solutions.chunks_mut(size).enumerate());
    let next_chunk = &|| chunks.lock().unwrap_or_else(PoisonError::into_inner).next();
    let is_interrupted = &AtomicBool::new(false);
    let [mut failures, mut warnings] = [Notes::new(), Notes::new()];
    std::thread::scope(|scope| {
        let (sender, finished) = channel();
        for (point, sender) in points.iter_mut().zip(std::iter::repeat(sender)) {
            let work = move || {
                let mut notes = [Notes::new(), Notes::new()];
                while let Some((chunk, results)) = next_chunk() {
                    for (index, result) in (chunk * size..).zip(results) {
                        if is_interrupted.load(Ordering::Relaxed) {
                            return;
                        }
                        *result = solve_one(point, columns, index, &mut notes);
                    }
                }
                let _ = sender.send(notes);
            };
            std::thread::Builder::new().spawn_scoped(scope, work)?;
        }
        loop {
            match finished.recv_timeout(POLL) {
                Ok(notes) => {
                    for (all, more) in [&mut failures, &mut warnings].into_iter().zip(notes) {
                        more.into_iter()
                            .for_each(|(text, at)| all.entry(text).or_default().extend(at));
                    }
                }
                Err(RecvTimeoutError::Timeout) => Python::attach(|py| py.check_signals())
                    .inspect_err(|_| is_interrupted.store(true, Ordering::Relaxed))?,
                Err(RecvTimeoutError::Disconnected) => return PyResult::Ok(()),
            }
        }
    })?;
    Ok(Results { solutions, failures, warnings })
}

fn solve_one(
    point: &mut Point,
    columns: &[Column],
    index: usize,
    [failures, warnings]: &mut [Notes; 2],
) -> Option<Solution> {
    let note = |notes: &mut Notes, text: &str| match notes.get_mut(text) {
        Some(indices) => indices.push(index),
        None => _ = notes.insert(text.to_owned(), vec![index]),
    };
    let moved =
        columns.iter().try_for_each(|column| point.set(column, column.values[index]).map(drop));
    let solution = moved.and_then(|()| point.solve());
    let solution = solution.inspect_err(|error| note(failures, &error.to_string())).ok()?;
    point.warnings().into_iter().for_each(|text| note(warnings, text));
    Some(solution)
}

impl Results {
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
