//! Solves the draws.

use super::band::{self, Band, Share};
use super::inputs::{Input, with_handles};
use super::sampling::Sampling;
use super::{normal, shares};
use crate::batch::{Batch, Task};
use crate::error::Error;
use crate::model::Point;
use baryo_solve::Solution;

/// One in this many draws also serves the shares, which need less precision than the band.
const DRAWS_PER_PAIR: usize = 4;

/// One point to solve.
#[derive(Clone, Copy)]
enum Job {
    /// The draw with this number, in which one input may be drawn anew.
    Draw(usize, Option<usize>),
    /// One input at a quantile, and the others at their values.
    Alone(usize, f64),
}

#[derive(Clone)]
struct Draws<'a> {
    inputs: &'a [Input],
    sampling: &'a Sampling,
}

impl Task for Draws<'_> {
    type Input = Job;
    type Output = Result<Solution, Error>;

    fn prepare(&mut self, job: &mut Job, point: &mut Point) -> Result<(), Error> {
        self.inputs.iter().enumerate().try_for_each(|(index, input)| {
            let probability = match *job {
                Job::Draw(draw, anew) => {
                    Some(self.sampling.uniform(&input.declared.name, draw, anew == Some(index)))
                }
                Job::Alone(moved, probability) => (moved == index).then_some(probability),
            };
            input.set(point, probability)
        })
    }

    fn finish(&mut self, _: Job, _: &mut Point, result: Self::Output) -> Self::Output {
        result
    }
}

impl Point {
    /// Draws the inputs that the model declares [uncertain](Self::uncertainties), independently and
    /// about their values at this point, and solves each draw.
    ///
    /// It fails if this point does, or if every draw does.
    pub fn band(&mut self, sampling: &Sampling) -> Result<Band, Error> {
        self.band_with(sampling, |_, _| Ok(()))
    }

    /// The same, with calls of `progress` at least ten times a second. It gets the number of solves
    /// that are done, and of all. Its error cancels the rest.
    pub fn band_with<E: From<Error>>(
        &mut self,
        sampling: &Sampling,
        mut progress: impl FnMut(usize, usize) -> Result<(), E>,
    ) -> Result<Band, E> {
        let (drawn, central) = (sampling.check(&self.model)?, self.solve()?);
        let mut declared = self.uncertainties()?;
        declared.retain(|input| drawn.contains(&input.name));
        let (point, inputs) = with_handles(self, declared)?;

        let (draws, shared) = (sampling.draws, if sampling.has_shares { inputs.len() } else { 0 });
        let pairs = draws.div_ceil(DRAWS_PER_PAIR);
        let (alone, total) = (draws + pairs * shared, draws + (pairs + 2) * shared);
        let job = |index: usize| match index.checked_sub(draws) {
            None => Job::Draw(index, None),
            Some(pair) if index < alone => Job::Draw(pair / shared, Some(pair % shared)),
            Some(_) => {
                Job::Alone((index - alone) / 2, normal::below([-1.0, 1.0][(index - alone) % 2]))
            }
        };
        let (mut y_b, mut failures) = (Vec::new(), Vec::new());
        let (batch, task) =
            (Batch::new(&point).threads(sampling.threads), Draws { inputs: &inputs, sampling });
        batch.run((0..total).map(job), &task, |results| {
            for result in results {
                y_b.push(result.as_ref().map_or(f64::NAN, |solution| solution.y_b));
                if let Err(error) = result
                    && y_b.len() <= draws
                {
                    band::count(&mut failures, error);
                }
            }
            progress(y_b.len(), total)
        })?;

        failures.sort_by_key(|failure| std::cmp::Reverse(failure.count));
        let mut values: Vec<_> = y_b[..draws].iter().copied().filter(|y_b| !y_b.is_nan()).collect();
        values.sort_by(f64::total_cmp);
        if values.is_empty() {
            let cause = &failures[0].example;
            return Err(Error::new(
                cause.reason().clone(),
                format!("all {draws} draws fail: {cause}"),
            )
            .into());
        }
        let noise = 2.0 * self.choices.tolerance.min(central.error.max(1e-12));
        let estimates = (shared > 0)
            .then(|| shares::estimate(&y_b[..draws], &y_b[draws..alone], shared, noise));
        let all = inputs.into_iter().zip(estimates.unwrap_or_default()).zip(y_b[alone..].chunks(2));
        let shares = all.map(|((input, estimate), edges)| Share {
            input: input.declared,
            share: estimate.share,
            error: estimate.error,
            alone: [edges[0], edges[1]].map(|y_b| (!y_b.is_nan()).then_some(y_b)),
            pairs: estimate.pairs,
            failed_pairs: pairs - estimate.pairs,
        });
        let mut shares: Vec<_> = shares.collect();
        shares.sort_by(|a, b| b.share.total_cmp(&a.share));
        Ok(Band { central, values, failures, shares })
    }
}
