//! The profiles inside one element, as Legendre moments.

use crate::diffusion::legendre::Galerkin;
use crate::diffusion::system::System;
use crate::error::SolveError;
use crate::wall::Phase;
use baryo_math::dense::Matrix;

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
    /// By shape: see [`Galerkin::moments`].
    pub moments: Matrix,
    z: Vec<f64>,
    raw: Vec<f64>,
}

impl Samples {
    pub fn take(
        &mut self,
        system: System,
        phase: Phase,
        interval: Interval,
        galerkin: &Galerkin,
    ) -> Result<(), SolveError> {
        let System { problem, survey, .. } = system;
        let (layout, points) = (problem.layout, galerkin.points.len());
        self.z.clear();
        self.z.extend(galerkin.points.iter().map(|&xi| phase.sign() * interval.distance(xi)));
        survey.evaluator.evaluate(problem, &self.z, &mut self.raw);
        let raw = |shape: usize| &self.raw[shape * points..][..points];
        survey.validate(problem, &self.z, raw)?;

        self.values.reset(layout.shapes, points);
        for &shape in &survey.shapes {
            let limit = survey.side(phase).limits[shape];
            self.values
                .row_mut(shape)
                .iter_mut()
                .zip(raw(shape))
                .for_each(|(x, raw)| *x = raw - limit);
        }
        self.moments.set_product(&self.values, &galerkin.moments);
        Ok(())
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.values.copy_from(&other.values);
        self.moments.copy_from(&other.moments);
    }

    /// Sets every shape to its settled value.
    pub fn clear(&mut self, shapes: usize, galerkin: &Galerkin) {
        self.values.reset(shapes, galerkin.points.len());
        self.moments.reset(shapes, galerkin.moments.columns());
    }
}
