//! Where the elements of one side lie.

use super::legendre::Rule;
use super::sampling::{Interval, Samples};
use crate::dense::Matrix;
use crate::solver::survey::profiles;
use crate::solver::{Phase, Quantity, Reduced, SolveError};

/// The first mesh stops splitting here, and leaves the rest to the error estimate.
const FIRST_ELEMENTS: usize = 64;
/// About how much smaller halving an element makes its highest moments.
const HALVING_GAIN: f64 = 32.0;

/// What a mesh is for. Profiles also need the sources that lie too far behind the wall to affect Y_B.
#[derive(Clone, Copy, PartialEq)]
pub enum Goal {
    Integral,
    Profiles,
}

#[derive(Default)]
pub struct Mesh {
    /// The distance beyond which the profiles count as settled.
    pub settled: f64,
    /// The ends of the elements, by distance, from 0.
    ends: Vec<f64>,
    /// The survey's station at `settled`.
    station: usize,
    /// By shape and station: a bound on the integral of the unsettled part from there outward.
    remainders: Matrix,
    samples: Samples,
}

impl Mesh {
    pub fn count(&self) -> usize {
        self.ends.len() - 1
    }

    pub fn end(&self) -> f64 {
        self.ends[self.count()]
    }

    /// From the wall outward.
    pub fn intervals(&self) -> impl DoubleEndedIterator<Item = Interval> {
        self.ends.windows(2).map(|ends| Interval { inner: ends[0], outer: ends[1] })
    }

    /// A bound on the integral of the part of a shape that the mesh leaves out.
    pub fn remainder(&self, shape: usize) -> f64 {
        self.remainders[(shape, self.station)]
    }

    /// A first guess, from the shapes alone, at a mesh that meets the tolerance.
    pub fn start(
        &mut self,
        reduced: Reduced,
        phase: Phase,
        rule: &Rule,
        tolerance: f64,
        goal: Goal,
    ) -> Result<(), SolveError> {
        // The error is a product of two unresolved parts, so each may be as large as a square root.
        // A mesh coarser than that for 10⁻⁶ usually needs a second pass, which costs more than it saves.
        let unresolved = tolerance.clamp(1e-14, 1e-6).sqrt();
        // Ahead of the wall nothing screens a rate's tail, so it counts for more than its size.
        let omitted = tolerance.max(1e-14) * if phase == Phase::Symmetric { 1e-4 } else { 0.3 };
        let (survey, width) = (reduced.survey, reduced.problem.constants.width);
        self.measure_remainders(reduced, phase, goal);
        self.ends.clear();
        self.ends.push(0.0);
        (self.station, self.settled) = (0, 0.0);
        self.reach(reduced, phase, |mesh| {
            survey
                .shapes
                .iter()
                .all(|&shape| mesh.remainder(shape) <= omitted * width * survey.peaks[shape])
        });

        // The weight of n_left must not die away before the first quadrature point.
        let washout = if phase == Phase::Symmetric { reduced.problem.washout() } else { 0.0 };
        while self.count() > 0 && washout * self.ends[1] > 50.0 && self.split(0, 2, width) {}

        let mut index = 0;
        while index < self.count() && self.count() < FIRST_ELEMENTS {
            let interval = Interval { inner: self.ends[index], outer: self.ends[index + 1] };
            self.samples.take(reduced, phase, interval, rule)?;
            let allowed = unresolved * (width / interval.length()).sqrt();
            let excess = |&shape: &usize| {
                let highest = &self.samples.moments.row(shape)[rule.terms - 2..rule.terms];
                highest[0].abs().max(highest[1].abs()) / (allowed * survey.peaks[shape])
            };
            let excess = survey.shapes.iter().map(excess).fold(0.0, f64::max);
            let pieces = if excess > HALVING_GAIN { 3 } else { 2 };
            if excess <= 1.0 || !self.split(index, pieces, width) {
                index += 1;
            }
        }
        Ok(())
    }

    /// Extends the mesh until it leaves out at most `share` of what it leaves out now.
    /// Tells whether it grew.
    pub fn extend(&mut self, reduced: Reduced, phase: Phase, share: f64) -> bool {
        let (from, shapes) = (self.station, &reduced.survey.shapes);
        self.reach(reduced, phase, |mesh| {
            shapes
                .iter()
                .all(|&shape| mesh.remainder(shape) <= share * mesh.remainders[(shape, from)])
        });
        self.station > from
    }

    /// Splits an element, more finely toward the wall. Tells whether it was long enough to split.
    pub fn split(&mut self, index: usize, pieces: usize, width: f64) -> bool {
        let (inner, outer) = (self.ends[index], self.ends[index + 1]);
        let offset = width.min(outer) / 3.0;
        let is_long = outer - inner > 1e-13 * outer.max(1e-3 * width);
        let growth = (outer - inner) / (inner + offset);
        for piece in (1..pieces).rev().filter(|_| is_long) {
            let share = (growth.ln_1p() * piece as f64 / pieces as f64).exp_m1();
            self.ends.insert(index + 1, inner + share * (inner + offset));
        }
        is_long
    }

    /// Adds elements beyond the wall, out to `distance`, and splits those beside the wall or a
    /// corner down to the length `finest`: then polynomials can follow every mode everywhere.
    pub fn cover_modes(&mut self, corners: &[f64], finest: f64, distance: f64) {
        let finest = finest.max(1e-12 * distance.min(self.settled));
        while self.end() < distance {
            self.ends.push(finest.max(3.0 * self.end()));
        }
        let corners = corners.iter().filter(|&&corner| corner <= self.settled);
        for &corner in corners.chain(&[0.0]) {
            let mut index = 0;
            while index < self.count() {
                let (inner, outer) = (self.ends[index], self.ends[index + 1]);
                let gap = (inner - corner).max(corner - outer).max(0.0);
                if outer - inner > finest.max(2.01 * gap).max(1e-12 * corner) {
                    let near =
                        if corner <= inner { 2.0 * inner + outer } else { inner + 2.0 * outer };
                    self.ends.insert(index + 1, near / 3.0);
                } else {
                    index += 1;
                }
            }
        }
    }

    /// Adds elements out to the first station that is far enough, or to the last.
    fn reach(&mut self, reduced: Reduced, phase: Phase, far_enough: impl Fn(&Self) -> bool) {
        let (side, width) = (reduced.survey.side(phase), reduced.problem.constants.width);
        while self.station + 1 < side.z.len() && !far_enough(self) {
            self.station += 1;
            self.settled = side.z[self.station].abs();
        }
        let corners = side.corners.iter().copied().filter(|&corner| corner < self.settled);
        for end in corners.chain([self.settled]) {
            // Longer elements could hide a bump between their points.
            while end > 4.0 * width.max(self.ends[self.ends.len() - 1]) {
                self.ends.push(2.0 * width.max(self.ends[self.ends.len() - 1]));
            }
            if end > self.ends[self.ends.len() - 1] {
                self.ends.push(end);
            }
        }
    }

    fn measure_remainders(&mut self, reduced: Reduced, phase: Phase, goal: Goal) {
        let Reduced { problem, survey, frame, .. } = reduced;
        let side = survey.side(phase);
        self.remainders.reset(problem.layout.shapes, side.z.len());
        for &shape in &survey.shapes {
            // u dies away ahead of the wall and ψ behind it, at least as fast as the slowest
            // drift. A rate meets both, a source only ψ.
            let is_source = |term: (Quantity, f64, usize)| {
                matches!(term.0, Quantity::Source(_)) && term.2 == shape
            };
            let undamped = (phase == Phase::Symmetric || goal == Goal::Profiles)
                && profiles(problem).any(is_source);
            let damping = if undamped { 0.0 } else { frame.slowest_drift() };
            let noise = 4.0
                * f64::EPSILON
                * if undamped { survey.peaks[shape] } else { side.limits[shape].abs() };
            let (values, remainders) = (side.shape(shape), self.remainders.row_mut(shape));
            let unsettled = |station: usize| (values[station] - side.limits[shape]).abs();
            let last = (0..side.z.len()).rfind(|&station| unsettled(station) > noise);
            for station in (0..last.map_or(0, |last| (last + 1).min(side.z.len() - 1))).rev() {
                let step = (side.z[station + 1] - side.z[station]).abs();
                let sum =
                    unsettled(station).max(unsettled(station + 1)) * step + remainders[station + 1];
                remainders[station] = sum / (1.0 + 0.5 * damping * step);
            }
        }
    }
}
