//! Finds where the profiles jump, where they have settled, and to what.

use super::evaluator::Evaluator;
use super::phase::Phase;
use super::side::Side;
use crate::error::SolveError;
use crate::problem::{Problem, Quantity};
use crate::validate;
use baryo_ir::network::Slot;
use baryo_math::dense::extremes;

/// The share of its peak by which a profile may still change at the last samples. A profile that
/// settles as 1/z just meets it.
const SETTLED: f64 = 1e-7;
/// A shape that is 0 at every sample is searched with this many times as many.
const SEARCH: u32 = 64;
/// This many widths out, a shape has left the wall.
const FAR: f64 = 10.0;

/// The shapes of one point, on both sides of the wall.
#[derive(Default)]
pub struct Survey {
    /// The shapes that some nonzero rate or source has.
    pub shapes: Vec<usize>,
    /// The largest size of each shape.
    pub peaks: Vec<f64>,
    /// The way to evaluate them.
    pub evaluator: Evaluator,
    /// The shapes that are 0 at every sample, although their formulas do not show why.
    pub blank: Vec<usize>,
    /// For each shape, the least and the greatest value that all of its profiles allow.
    allowed: Vec<[f64; 2]>,
    sides: [Side; 2],
}

impl Survey {
    pub fn take(&mut self, problem: Problem) -> Result<(), SolveError> {
        self.shapes.clear();
        self.shapes.extend(problem.profiles().map(|(_, _, shape)| shape));
        self.shapes.sort_unstable();
        self.shapes.dedup();
        self.evaluator.reset();
        self.explore(problem, 1);
        if !self.blank.is_empty() {
            self.explore(problem, SEARCH);
        }
        validate::allowed_shapes(problem, &self.peaks, &mut self.allowed);
        for phase in Phase::BOTH {
            let side = self.side(phase);
            self.validate(problem, &side.z, |shape| side.shape(shape))
                .map_err(|error| self.overflow_as_growth(problem, phase, error))?;
            self.settle(problem, phase)?;
            self.sides[phase as usize].resolve_features(problem, &self.shapes, &self.peaks);
        }
        Ok(())
    }

    /// Checks the rates and sources at the points `z`, where shape `s` has the values `shape(s)`.
    pub fn validate<'a>(
        &self,
        problem: Problem,
        z: &[f64],
        shape: impl Fn(usize) -> &'a [f64],
    ) -> Result<(), SolveError> {
        let is_allowed = |&index: &usize| {
            let [least, greatest] = self.allowed[index];
            let [found_least, found_greatest] = extremes(shape(index));
            least <= found_least && found_greatest <= greatest
        };
        if self.shapes.iter().all(is_allowed) {
            return Ok(());
        }
        validate::profiles(problem, z, shape, &self.peaks)
    }

    pub fn side(&self, phase: Phase) -> &Side {
        &self.sides[phase as usize]
    }

    /// [`settled_rate`](Self::settled_rate) of every reaction, ahead of the wall and behind it.
    pub fn settled_rates(&self, problem: Problem) -> [Vec<f64>; 2] {
        let reactions = 0..problem.layout.reactions.len();
        Phase::BOTH.map(|phase| {
            reactions.clone().map(|index| self.settled_rate(problem, index, phase)).collect()
        })
    }

    /// A reaction's rate far from the wall.
    #[inline]
    pub fn settled_rate(&self, problem: Problem, reaction: usize, phase: Phase) -> f64 {
        let shape = problem.layout.shapes_of(Slot::Rate)[reaction];
        let rate = problem.constants[Slot::Rate][reaction]
            * shape.map_or(1.0, |shape| self.side(phase).limits[shape]);
        if rate > 0.0 { rate } else { 0.0 }
    }

    /// The sources whose shapes are [`blank`](Self::blank).
    pub fn blank_sources(&self, problem: Problem) -> impl Iterator<Item = usize> {
        let shapes =
            problem.layout.shapes_of(Slot::Source).iter().zip(&problem.constants[Slot::Source]);
        let is_blank = |(shape, factor): (&Option<usize>, &f64)| {
            *factor != 0.0 && shape.is_some_and(|shape| self.blank.contains(&shape))
        };
        shapes.enumerate().filter(move |entry| is_blank(entry.1)).map(|entry| entry.0)
    }

    fn explore(&mut self, problem: Problem, subdivisions: u32) {
        let Self { shapes, peaks, evaluator, blank, sides, .. } = self;
        let mut is_stale = true;
        while std::mem::take(&mut is_stale) {
            for (side, phase) in sides.iter_mut().zip(Phase::BOTH) {
                side.explore(problem, evaluator, phase, subdivisions);
            }
            peaks.clear();
            peaks.resize(problem.layout.shapes, 0.0);
            for (&shape, side) in
                shapes.iter().flat_map(|shape| sides.iter().map(move |side| (shape, side)))
            {
                let [least, greatest] = extremes(side.shape(shape));
                if least.is_finite() && greatest.is_finite() {
                    peaks[shape] = peaks[shape].max(least.abs()).max(greatest.abs());
                    continue;
                }
                let finite = side.shape(shape).iter().filter(|value| value.is_finite());
                peaks[shape] = finite.fold(peaks[shape], |peak, x| peak.max(x.abs()));
                is_stale |= evaluator.mark(shape);
            }
        }
        let is_plainly_zero = |shape| {
            problem.lowered.interpreter().is_plainly_zero(problem.constants.carried(), shape)
        };
        blank.clear();
        blank
            .extend(shapes.iter().filter(|&&shape| peaks[shape] == 0.0 && !is_plainly_zero(shape)));
    }

    /// A rate that overflows far from the wall has grown without bound.
    fn overflow_as_growth(&self, problem: Problem, phase: Phase, error: SolveError) -> SolveError {
        let overflows = |rate: usize, z: f64| {
            let side = self.side(phase);
            let sample = side.z.partition_point(|other| other.abs() < z.abs());
            let shape = problem.layout.shapes_of(Slot::Rate)[rate];
            z.abs() > FAR * problem.constants.width()
                && shape.is_some_and(|shape| side.shape(shape)[sample].is_infinite())
        };
        match error {
            SolveError::NotFinite { quantity, name, z: Some(z) }
                if quantity.slot == Slot::Rate && overflows(quantity.index, z) =>
            {
                SolveError::RateUnsettled { quantity, name, side: phase.words(), z }
            }
            error => error,
        }
    }

    fn settle(&mut self, problem: Problem, phase: Phase) -> Result<(), SolveError> {
        let (side, words) = (&mut self.sides[phase as usize], phase.words());
        let persists = |index, value, z| {
            let quantity = Quantity { slot: Slot::Source, index };
            Err(SolveError::SourcePersists {
                quantity,
                name: problem.describe(quantity),
                side: words,
                value,
                z,
            })
        };
        let sources =
            problem.layout.shapes_of(Slot::Source).iter().zip(&problem.constants[Slot::Source]);
        if let Some((index, (_, &value))) =
            sources.enumerate().find(|(_, (shape, value))| shape.is_none() && **value != 0.0)
        {
            return persists(index, value, side.z[side.z.len() - 1]);
        }
        side.limits.clear();
        side.limits.resize(problem.layout.shapes, 0.0);
        let mut last_seen = None;
        for (quantity, factor, shape) in problem.profiles() {
            if last_seen.replace((quantity.slot, shape)) == Some((quantity.slot, shape)) {
                continue;
            }
            // The last sample, and the last that are half and an eighth as far out: a feature's
            // samples may crowd anywhere.
            let within = |distance: f64| side.z.partition_point(|z| z.abs() <= distance) - 1;
            let z = side.z[within(self.evaluator.reach(problem, shape))];
            let [early, late, last] =
                [0.125, 0.5, 1.0].map(|share| side.shape(shape)[within(share * z.abs())]);
            let peak = self.peaks[shape];
            if quantity.slot == Slot::Source {
                // What remains must be negligible even summed over the whole distance.
                let allowed = SETTLED * problem.constants.width() / z.abs() + 4.0 * f64::EPSILON;
                if last.abs() > allowed * peak || late.abs() > SETTLED * peak {
                    return persists(quantity.index, factor * last, z);
                }
                continue;
            }
            let change = (last - late).abs().max((last - early).abs());
            if change > SETTLED * peak {
                return Err(SolveError::RateUnsettled {
                    quantity,
                    name: problem.describe(quantity),
                    side: words,
                    z,
                });
            }
            side.limits[shape] = if last.abs() <= change { 0.0 } else { last };
        }
        Ok(())
    }
}
