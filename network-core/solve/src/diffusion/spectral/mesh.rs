//! Where the elements of one side lie.

use super::sampling::{Interval, Samples};
use crate::diffusion::legendre::Galerkin;
use crate::diffusion::system::System;
use crate::error::SolveError;
use crate::wall::Phase;
use baryo_math::dense::Matrix;

/// The first mesh stops splitting here, and leaves the rest to the error estimate.
const FIRST_ELEMENTS: usize = 64;
/// About how much smaller halving an element makes its highest moments. The limit is 2⁷ for the
/// fewest terms; a tanh wall on elements as long as its width gives this.
const HALVING_GAIN: f64 = 32.0;
/// The first mesh is laid out for a tolerance in this range. A coarser one usually needs a second
/// pass, which costs more than it saves, and a finer one is lost in rounding.
const FIRST_TOLERANCES: [f64; 2] = [1e-14, 1e-3];
/// The highest moments of a shape that the first mesh allows, over the root of the tolerance: ahead
/// of the wall and behind it, where the rates damp an error. A wrong guess costs only a second pass.
const ROUGHEST: [f64; 2] = [2.0, 3.0];
/// The share of the tolerance that the profiles beyond the first mesh may have, ahead of the wall
/// and behind it. Ahead, no large rate damps a small one's effect, which in the MSSM is up to 10⁴
/// times its share of the peak.
const OMITTED: [f64; 2] = [1e-4, 0.02];
/// The most e-folds of the washout in the first element. Its first quadrature point, at 0.2% of its
/// length, then still sees nine tenths of the weight.
const MOST_WASHOUT: f64 = 50.0;
/// An element is not split below this share of its distance, where its quadrature points would be
/// neighbouring doubles.
const SHORTEST: f64 = 1e-13;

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
    /// The elements of the first mesh, with their samples. More are kept for their memory.
    sampled: Vec<Interval>,
    samples: Vec<Samples>,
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

    /// The same from the wall on.
    pub fn unsettled(&self, shape: usize) -> f64 {
        self.remainders[(shape, 0)]
    }

    /// The samples of an element that the first mesh had too.
    pub fn samples(&self, interval: Interval) -> Option<&Samples> {
        self.sampled.iter().position(|&first| first == interval).map(|index| &self.samples[index])
    }

    /// A first guess, from the shapes alone, at a mesh that meets the tolerance.
    pub fn start(
        &mut self,
        system: System,
        phase: Phase,
        galerkin: &Galerkin,
        tolerance: f64,
        goal: Goal,
    ) -> Result<(), SolveError> {
        // The error is a product of two unresolved parts, so each may be as large as a square root.
        let root = tolerance.clamp(FIRST_TOLERANCES[0], FIRST_TOLERANCES[1]).sqrt();
        let unresolved = ROUGHEST[phase as usize] * root;
        let omitted = tolerance.max(FIRST_TOLERANCES[0]) * OMITTED[phase as usize];
        let (survey, width) = (system.survey, system.problem.constants.width());
        self.measure_remainders(system, phase, goal);
        self.ends.clear();
        self.ends.push(0.0);
        (self.station, self.settled) = (0, 0.0);
        self.reach(system, phase, |mesh| {
            survey
                .shapes
                .iter()
                .all(|&shape| mesh.remainder(shape) <= omitted * width * survey.peaks[shape])
        });

        let washout = if phase == Phase::Symmetric { system.problem.washout() } else { 0.0 };
        while self.count() > 0 && washout * self.ends[1] > MOST_WASHOUT && self.split(0, 2, width) {
        }

        self.sampled.clear();
        while self.sampled.len() < self.count() && self.count() < FIRST_ELEMENTS {
            let index = self.sampled.len();
            self.samples.resize_with(self.samples.len().max(index + 1), Samples::default);
            let interval = Interval { inner: self.ends[index], outer: self.ends[index + 1] };
            self.samples[index].take(system, phase, interval, galerkin)?;
            let allowed = unresolved * (width / interval.length()).sqrt();
            let excess = |&shape: &usize| {
                let highest =
                    &self.samples[index].moments.row(shape)[galerkin.terms - 2..galerkin.terms];
                highest[0].abs().max(highest[1].abs()) / (allowed * survey.peaks[shape])
            };
            let excess = survey.shapes.iter().map(excess).fold(0.0, f64::max);
            let pieces = if excess > HALVING_GAIN { 3 } else { 2 };
            if excess <= 1.0 || !self.split(index, pieces, width) {
                self.sampled.push(interval);
            }
        }
        Ok(())
    }

    /// Extends the mesh until it leaves out at most `share` of what it leaves out now.
    /// Tells whether it grew.
    pub fn extend(&mut self, system: System, phase: Phase, share: f64) -> bool {
        let (from, shapes) = (self.station, &system.survey.shapes);
        self.reach(system, phase, |mesh| {
            shapes
                .iter()
                .all(|&shape| mesh.remainder(shape) <= share * mesh.remainders[(shape, from)])
        });
        self.station > from
    }

    /// Splits an element, more finely toward the wall. Tells whether it was long enough to split.
    pub fn split(&mut self, index: usize, pieces: usize, width: f64) -> bool {
        let (inner, outer) = (self.ends[index], self.ends[index + 1]);
        // The pieces are even in ln(distance + offset), since a wall changes fastest near its middle.
        let offset = 0.45 * width.min(outer);
        let is_long = outer - inner > SHORTEST * outer.max(1e-3 * width);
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
        let finest = finest.max(10.0 * SHORTEST * distance.min(self.settled));
        while self.end() < distance {
            self.ends.push(finest.max(3.0 * self.end()));
        }
        let corners = corners.iter().filter(|&&corner| corner <= self.settled);
        for &corner in corners.chain(&[0.0]) {
            let mut index = 0;
            while index < self.count() {
                let (inner, outer) = (self.ends[index], self.ends[index + 1]);
                let gap = (inner - corner).max(corner - outer).max(0.0);
                // Lengths triple with the distance from the corner; the 0.01 is for rounding.
                if outer - inner > finest.max(2.01 * gap).max(10.0 * SHORTEST * corner) {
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
    fn reach(&mut self, system: System, phase: Phase, far_enough: impl Fn(&Self) -> bool) {
        let (side, width) = (system.survey.side(phase), system.problem.constants.width());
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

    fn measure_remainders(&mut self, system: System, phase: Phase, goal: Goal) {
        let System { problem, survey, plan, coordinates, .. } = system;
        let side = survey.side(phase);
        self.remainders.reset(problem.layout.shapes, side.z.len());
        for &shape in &survey.shapes {
            // u dies away ahead of the wall and ψ behind it, at least as fast as the slowest
            // drift. A rate meets both, a source only ψ.
            let is_source = plan.sources.iter().any(|source| source.1 == shape);
            let undamped = is_source && (phase == Phase::Symmetric || goal == Goal::Profiles);
            let damping = if undamped { 0.0 } else { coordinates.slowest_drift() };
            let noise = 4.0
                * f64::EPSILON
                * if undamped { survey.peaks[shape] } else { side.limits[shape].abs() };
            let (values, remainders) = (side.shape(shape), self.remainders.row_mut(shape));
            let limit = side.limits[shape];
            let unsettled = |station: usize| (values[station] - limit).abs();
            let last = values.iter().rposition(|value| (value - limit).abs() > noise);
            let count = last.map_or(0, |last| (last + 1).min(side.z.len() - 1));
            let gaps = remainders[..count].iter_mut().zip(&side.z[..count]).zip(&values[..count]);
            let (mut outer_z, mut outer, mut sum) = (side.z[count], unsettled(count), 0.0);
            for ((remainder, &z), value) in gaps.rev() {
                let (step, inner) = ((outer_z - z).abs(), (value - limit).abs());
                let larger = if inner > outer { inner } else { outer };
                sum = (sum + larger * step) * (1.0 + 0.5 * damping * step).recip();
                (*remainder, outer_z, outer) = (sum, z, inner);
            }
        }
    }
}
