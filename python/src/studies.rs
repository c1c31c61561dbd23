//! What Python asks of a search or a band, at one point or at each of a batch.

use baryo::search::Search;
use baryo::uncertainty::{Band, Sampling};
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

/// The attributes of a `baryo.Sampling`.
#[derive(FromPyObject)]
pub struct SamplingArgs {
    draws: usize,
    seed: u64,
    fixed: Vec<String>,
}

impl From<SamplingArgs> for Sampling {
    fn from(args: SamplingArgs) -> Self {
        args.fixed.iter().fold(Self::new().draws(args.draws).seed(args.seed), Self::fixed)
    }
}

/// The median, and the edges of the central 68% and 95%.
pub fn quantiles(band: &Band) -> [f64; 5] {
    let ([low, high], [lower, higher]) = (band.interval_68(), band.interval_95());
    [band.median(), low, high, lower, higher]
}
