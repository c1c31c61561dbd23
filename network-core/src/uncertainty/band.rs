//! The result.

use super::declared::Uncertainty;
use super::normal;
use crate::error::{Error, Reason};
use baryo_solve::Solution;
use std::mem::discriminant;

/// The distribution of Y_B that follows from those of a model's inputs.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Band {
    /// Y_B with every input at its value.
    pub central: Solution,
    /// The Y_B of each draw that was solved, in rising order.
    pub values: Vec<f64>,
    /// The draws that have no Y_B, by cause, with the most frequent first.
    pub failures: Vec<Failure>,
    /// Each input with its share, the largest first; none if they were not asked for.
    pub shares: Vec<Share>,
}

/// Draws that failed for one cause.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Failure {
    /// How many.
    pub count: usize,
    /// The error of the first.
    pub example: Error,
}

/// What one input does to the band.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Share {
    /// The input.
    pub input: Uncertainty,
    /// Its share of the variance, from 0 to 1. The shares add up to 1, unless the band has no width.
    pub share: f64,
    /// The standard error of that, from the finite number of draws.
    pub error: f64,
    /// Y_B with this input alone at the lower and the upper edge of its own 68% interval; `None`
    /// where that point fails.
    pub alone: [Option<f64>; 2],
    /// The pairs of draws that the share rests on.
    pub pairs: usize,
    /// Those that it lacks, because one of the two failed.
    pub failed_pairs: usize,
}

impl Band {
    /// The number of draws that have no Y_B. All quantiles are of the others.
    pub fn failed(&self) -> usize {
        self.failures.iter().map(|failure| failure.count).sum()
    }

    /// The Y_B below which this share of the solved draws lies.
    pub fn quantile(&self, probability: f64) -> f64 {
        let last = self.values.len() - 1;
        let place = (probability * self.values.len() as f64 - 0.5).clamp(0.0, last as f64);
        let [below, above] = [place.floor(), place.ceil()].map(|index| self.values[index as usize]);
        below + (above - below) * place.fract()
    }

    /// The standard error of a [`quantile`](Self::quantile), from the finite number of draws.
    pub fn quantile_error(&self, probability: f64) -> f64 {
        let binomial = (probability * (1.0 - probability) / self.values.len() as f64).sqrt();
        (self.quantile(probability + binomial) - self.quantile(probability - binomial)) / 2.0
    }

    /// The median.
    pub fn median(&self) -> f64 {
        self.quantile(0.5)
    }

    /// The lower and the upper edge of the central 68%: one standard deviation, if Y_B were normal.
    pub fn interval_68(&self) -> [f64; 2] {
        [-1.0, 1.0].map(|x| self.quantile(normal::below(x)))
    }

    /// Those of the central 95%.
    pub fn interval_95(&self) -> [f64; 2] {
        [0.025, 0.975].map(|probability| self.quantile(probability))
    }

    /// The standard errors of the [`interval_68`](Self::interval_68).
    pub fn interval_68_error(&self) -> [f64; 2] {
        [-1.0, 1.0].map(|x| self.quantile_error(normal::below(x)))
    }
}

/// Adds one failed draw to its kind.
pub(super) fn count(failures: &mut Vec<Failure>, error: Error) {
    let is_alike = |known: &&mut Failure| match (known.example.reason(), error.reason()) {
        (Reason::OutOfRange { quantity: a, .. }, Reason::OutOfRange { quantity: b, .. }) => a == b,
        (a @ Reason::NotConverged { .. }, b) => discriminant(a) == discriminant(b),
        (a, b) => a == b,
    };
    match failures.iter_mut().find(is_alike) {
        Some(known) => known.count += 1,
        None => failures.push(Failure { count: 1, example: error }),
    }
}
