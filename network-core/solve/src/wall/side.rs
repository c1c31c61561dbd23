//! The samples of the shapes on one side of the wall.

use super::evaluator::Evaluator;
use super::features::{self, Probe, RUNGS};
use super::phase::Phase;
use crate::problem::Problem;
use std::sync::LazyLock;

/// Distances from the wall in widths. The first is just off the wall, which keeps step(z) on one
/// side. Then come a ladder, even steps through the wall, steps of 8% as far as densities diffuse,
/// and leaps to where even a power law has settled.
static DISTANCES: LazyLock<Vec<f64>> = LazyLock::new(|| {
    let next = |&x: &f64| match x {
        ..4.0 => Some(x + 0.25),
        ..128.0 => Some(x * 1.08),
        ..1e10 => Some(x * 4.0),
        _ => None,
    };
    // The offset keeps the samples off round numbers, where a formula may be 0/0.
    let outward = std::iter::successors(Some(0.5 + 1e-15), next);
    [1e-15]
        .into_iter()
        .chain(features::rungs(1.0).into_iter().skip(1).rev())
        .chain(outward)
        .collect()
});

/// How often new samples may lead to more: once for each level of nested windows.
const MAX_ROUNDS: usize = 5;
/// Only a function that oscillates has more landmarks than this, and the nearest ones are kept.
const MAX_LANDMARKS: usize = 100;
/// The share of its largest value in the wall below which a sum's wiggles are rounding.
const ROUNDING: f64 = 1e-12;
/// The samples beside a corner lie this share of its distance from it.
const BESIDE: f64 = 1e-9;

/// The shapes on one side of the wall.
#[derive(Default)]
pub struct Side {
    /// The sample points, from the wall outward.
    pub z: Vec<f64>,
    /// The value at which each shape settles.
    pub limits: Vec<f64>,
    /// The distances from the wall at which a mesh needs a point, in rising order: where a shape
    /// may jump or bend, and around its narrow features.
    pub corners: Vec<f64>,
    /// The same for elements of high order that sample their own ends. Those resolve a feature at
    /// an end without its three nearest rungs.
    pub wide_corners: Vec<f64>,
    /// The distances near which a shape may have a narrow feature.
    landmarks: Vec<f64>,
    samples: Vec<f64>,
    scratch: Vec<f64>,
}

impl Side {
    /// A shape, or after the shapes a switch, at each of `z`.
    pub fn shape(&self, shape: usize) -> &[f64] {
        &self.samples[shape * self.z.len()..][..self.z.len()]
    }

    /// Samples the shapes, and again around each corner and landmark that turns up. `subdivisions`
    /// multiplies the samples that it starts from.
    pub(super) fn explore(
        &mut self,
        problem: Problem,
        evaluator: &Evaluator,
        phase: Phase,
        subdivisions: u32,
    ) {
        let unit = phase.sign() * problem.constants.width();
        self.z.clear();
        self.z.extend(DISTANCES.iter().map(|x| x * unit));
        if subdivisions > 1 {
            let shares = (1..subdivisions).map(|i| f64::from(i) / f64::from(subdivisions));
            let between = shares
                .flat_map(|share| DISTANCES.windows(2).map(move |x| x[0] + share * (x[1] - x[0])));
            self.add(between.map(|x| x * unit));
        }
        self.corners.clear();
        self.landmarks.clear();
        for round in 1..=MAX_ROUNDS {
            evaluator.evaluate(problem, &self.z, &mut self.samples);
            let known = (self.corners.len(), self.landmarks.len());
            self.find_zeros(problem, evaluator);
            if (self.corners.len(), self.landmarks.len()) == known || round == MAX_ROUNDS {
                return;
            }
            let beside = self
                .corners
                .iter()
                .flat_map(|corner| [1.0 - BESIDE, 1.0 + BESIDE].map(|near| near * corner));
            let ladders = self.landmarks[known.1..]
                .iter()
                .flat_map(|&centre| [-1.0, 1.0].map(|way| ladder(problem, centre, way)));
            let distances: Vec<_> = beside.chain(ladders.flatten()).filter(|&x| x > 0.0).collect();
            self.add(distances.into_iter().map(|x| x * phase.sign()));
        }
    }

    fn add(&mut self, z: impl Iterator<Item = f64>) {
        self.z.extend(z);
        self.z.sort_unstable_by(|a, b| a.abs().total_cmp(&b.abs()));
        self.z.dedup();
    }

    /// Finds the corners anew, and adds to the landmarks.
    fn find_zeros(&mut self, problem: Problem, evaluator: &Evaluator) {
        let Self { z, corners, landmarks, samples, scratch, .. } = self;
        let layout = problem.layout;
        corners.clear();
        let in_wall = z.partition_point(|z| z.abs() < 4.0 * problem.constants.width());
        for (row, values) in samples.chunks_exact(z.len()).enumerate().skip(layout.shapes) {
            let mut probe = Probe { problem, evaluator, row, values: scratch };
            let is_sharp = row < layout.shapes + layout.sharp_switches;
            let floor = ROUNDING * values[..in_wall].iter().fold(0.0, |a, b| b.abs().max(a));
            for i in 1..z.len() {
                let [before, here] = [values[i - 1], values[i]];
                let is_new = |landmarks: &[f64], last: usize| {
                    let gap = z[i - 1].abs()..=z[last].abs();
                    landmarks.len() < MAX_LANDMARKS
                        && !landmarks.iter().any(|known| gap.contains(known))
                };
                if is_sharp && (before < 0.0) != (here < 0.0) {
                    corners.push(probe.zero([z[i - 1], z[i]], [before, here]).abs());
                } else if before * here < 0.0 {
                    if before.abs().max(here.abs()) > floor && is_new(landmarks, i) {
                        landmarks.push(probe.zero([z[i - 1], z[i]], [before, here]).abs());
                    }
                } else if i + 1 < z.len()
                    && features::may_dip([before, here, values[i + 1]], floor)
                    && is_new(landmarks, i + 1)
                {
                    landmarks.push(probe.dip([z[i - 1], z[i + 1]], here.signum()).abs());
                }
            }
        }
        tidy(corners);
    }

    /// Adds corners that grade a mesh toward each narrow feature of the `shapes`.
    pub(super) fn resolve_features(&mut self, problem: Problem, shapes: &[usize], peaks: &[f64]) {
        let (width, sharp) = (problem.constants.width(), self.corners.len());
        self.wide_corners.clone_from(&self.corners);
        let ladders = self.landmarks.iter().flat_map(|&centre| [(centre, -1.0), (centre, 1.0)]);
        for (centre, way) in [(0.0, 1.0)].into_iter().chain(ladders) {
            let rungs = ladder(problem, centre, way);
            // Rungs beyond the wall take the value at it.
            let samples =
                rungs.map(|rung| self.z.partition_point(|z| z.abs() < rung).min(self.z.len() - 1));
            // In the wall the first mesh is finer than the first two gaps; outside, than the first.
            let first_gap = if centre <= 4.0 * width { 2 } else { 1 };
            let has_corner = |gap: usize| {
                let between =
                    |corner: &f64| (corner - rungs[gap]) * (corner - rungs[gap + 1]) <= 0.0;
                self.corners[..sharp].iter().any(between)
            };
            let needed = |&shape: &usize| {
                let values = samples.map(|sample| self.shape(shape)[sample]);
                features::rungs_to_resolve(&values, peaks[shape], first_gap, has_corner)
            };
            let needed = shapes.iter().map(needed).max().unwrap_or(0);
            for (corners, spared) in [(&mut self.corners, 0), (&mut self.wide_corners, 3)] {
                let ends = rungs[..needed.saturating_sub(spared)]
                    .iter()
                    .chain((needed > 0).then_some(&centre));
                corners.extend(ends.filter(|&&distance| distance > 0.0));
            }
        }
        tidy(&mut self.corners);
        tidy(&mut self.wide_corners);
    }
}

fn tidy(corners: &mut Vec<f64>) {
    corners.sort_unstable_by(f64::total_cmp);
    // Two switches may find one corner a few roundings apart.
    corners.dedup_by(|far, near| *far - *near < 1e-13 * *near);
}

/// Distances from the wall that close in on `centre` from one `way`, −1 or 1.
fn ladder(problem: Problem, centre: f64, way: f64) -> [f64; RUNGS] {
    features::rungs(problem.constants.width().max(centre / 4.0)).map(|rung| centre + way * rung)
}
