//! The profiles inside one element, as Legendre moments.

use super::legendre::Rule;
use crate::dense::Matrix;
use crate::solver::{Phase, Reduced, SolveError, validate};

/// A stretch of one side, by distance from the wall. Its variable ξ runs from outer to inner.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Interval {
    pub inner: f64,
    pub outer: f64,
}

impl Interval {
    pub fn length(self) -> f64 {
        self.outer - self.inner
    }

    pub fn distance(self, xi: f64) -> f64 {
        self.outer - xi * self.length()
    }
}

/// Each shape less its settled value.
#[derive(Default)]
pub struct Samples {
    /// By shape and point.
    pub values: Matrix,
    /// By shape: see [`Rule::moments`].
    pub moments: Matrix,
    z: Vec<f64>,
    raw: Vec<f64>,
}

impl Samples {
    pub fn take(
        &mut self,
        reduced: Reduced,
        phase: Phase,
        interval: Interval,
        rule: &Rule,
    ) -> Result<(), SolveError> {
        let Reduced { problem, survey, .. } = reduced;
        let (layout, points) = (problem.layout, rule.points.len());
        self.z.clear();
        self.z.extend(rule.points.iter().map(|&xi| phase.sign() * interval.distance(xi)));
        self.raw.resize((layout.shapes + layout.switches) * points, 0.0);
        problem.kernel.shapes(&problem.constants.carried, &self.z, &mut self.raw);
        let raw = |shape: usize| &self.raw[shape * points..][..points];
        validate::profiles(problem, &self.z, raw, &survey.peaks)?;

        self.values.reset(layout.shapes, points);
        for &shape in &survey.shapes {
            let limit = survey.side(phase).limits[shape];
            self.values
                .row_mut(shape)
                .iter_mut()
                .zip(raw(shape))
                .for_each(|(x, raw)| *x = raw - limit);
        }
        self.moments.set_product(&self.values, &rule.moments);
        Ok(())
    }

    /// Sets every shape to its settled value.
    pub fn clear(&mut self, shapes: usize, rule: &Rule) {
        self.values.reset(shapes, rule.points.len());
        self.moments.reset(shapes, rule.moments.columns());
    }
}
