//! The band of Y_B that a model's uncertainties cause.

use crate::error::Outcome;
use crate::point::{Point, Solver};
use crate::signals::Signals;
use crate::studies::{SamplingArgs, quantiles};
use baryo::uncertainty::{Sampling, Share};
use pyo3::prelude::*;

#[derive(IntoPyObject)]
pub struct Drawn {
    quantiles: [f64; 5],
    /// The sampling errors of the first three.
    errors: [f64; 3],
    values: Vec<f64>,
    /// An example of each cause, with its count.
    failures: Vec<(String, usize)>,
    inputs: Vec<Input>,
}

#[derive(IntoPyObject)]
struct Input {
    name: String,
    value: Option<f64>,
    spread: Vec<(&'static str, f64)>,
    reason: String,
    share: f64,
    error: f64,
    alone: [Option<f64>; 2],
    pairs: usize,
    failed_pairs: usize,
}

impl From<Share> for Input {
    fn from(Share { input, share, error, alone, pairs, failed_pairs, .. }: Share) -> Self {
        let spread = input.spread.options().into_iter().map(|(key, value)| (key, *value)).collect();
        let (name, value, reason) = (input.name, input.value, input.reason);
        Self { name, value, spread, reason, share, error, alone, pairs, failed_pairs }
    }
}

#[pyfunction]
pub fn draw_band(
    py: Python,
    point: &Point,
    sampling: SamplingArgs,
    shares: bool,
    threads: Option<usize>,
    solver: Solver,
) -> Outcome<Drawn> {
    let sampling = Sampling::from(sampling).shares(shares).threads(threads);
    let mut signals = Signals::new();
    let band = point.run(py, &solver, |point| {
        Ok(point.band_with(&sampling, |_, _| Outcome::Ok(signals.check()?)))
    })??;
    let [low, high] = band.interval_68_error();
    Ok(Drawn {
        quantiles: quantiles(&band),
        errors: [band.quantile_error(0.5), low, high],
        failures: band.failures.iter().map(|each| (each.example.to_string(), each.count)).collect(),
        values: band.values,
        inputs: band.shares.into_iter().map(Input::from).collect(),
    })
}
