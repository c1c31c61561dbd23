//! Finds where the profiles jump, where they have settled, and to what.

use super::phase::Phase;
use crate::error::SolveError;
use crate::problem::{Problem, Quantity};
use crate::validate;
use baryo_ir::network::Slot;
use std::sync::LazyLock;

/// Distances from the wall in widths: even steps, then steps of 8%, then a few leaps.
static SAMPLE_POINTS: LazyLock<Vec<f64>> = LazyLock::new(|| {
    let next = |&x: &f64| match x {
        ..4.0 => Some(x + 0.25),
        ..128.0 => Some(x * 1.08),
        ..1e10 => Some(x * 4.0),
        _ => None,
    };
    // Starting just off the wall keeps step(z) on one side.
    std::iter::successors(Some(1e-15), next).collect()
});

/// How often the corners may lead to more corners.
const MAX_ROUNDS: usize = 5;

/// The share of its peak by which a profile may still change at the last stations.
const SETTLED: f64 = 1e-7;

/// The shapes of one point, on both sides of the wall.
#[derive(Default)]
pub struct Survey {
    /// The shapes that some nonzero rate or source has.
    pub shapes: Vec<usize>,
    /// The largest size of each shape.
    pub peaks: Vec<f64>,
    sides: [Side; 2],
}

/// The shapes on one side of the wall.
#[derive(Default)]
pub struct Side {
    /// The stations, as far as the shapes are finite.
    pub z: Vec<f64>,
    /// The value at which each shape settles.
    pub limits: Vec<f64>,
    /// The distances from the wall at which a shape may jump or bend, in rising order.
    pub corners: Vec<f64>,
    samples: Vec<f64>,
    stride: usize,
}

impl Survey {
    pub fn take(&mut self, problem: Problem) -> Result<(), SolveError> {
        self.shapes.clear();
        self.shapes.extend(problem.profiles().map(|(_, _, shape)| shape));
        self.shapes.sort_unstable();
        self.shapes.dedup();
        self.peaks.clear();
        self.peaks.resize(problem.layout.shapes, 0.0);
        for (side, phase) in self.sides.iter_mut().zip(Phase::BOTH) {
            side.explore(problem, phase, &self.shapes);
            for &shape in &self.shapes {
                let larger =
                    |peak: f64, value: &f64| if value.abs() > peak { value.abs() } else { peak };
                self.peaks[shape] = side.shape(shape).iter().fold(self.peaks[shape], larger);
            }
        }
        for (side, phase) in self.sides.iter_mut().zip(Phase::BOTH) {
            validate::profiles(problem, &side.z, |shape| side.shape(shape), &self.peaks)?;
            side.settle(problem, phase, &self.peaks)?;
        }
        Ok(())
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
    pub fn settled_rate(&self, problem: Problem, reaction: usize, phase: Phase) -> f64 {
        let shape = problem.layout.shapes_of(Slot::Rate)[reaction];
        let rate = problem.constants[Slot::Rate][reaction]
            * shape.map_or(1.0, |shape| self.side(phase).limits[shape]);
        if rate > 0.0 { rate } else { 0.0 }
    }
}

impl Side {
    /// A shape, or after the shapes a switch, at each of `z`.
    pub fn shape(&self, shape: usize) -> &[f64] {
        &self.samples[shape * self.stride..][..self.z.len()]
    }

    /// Samples the shapes at the stations, and at new ones beside each corner that turns up: these
    /// may lie in a window that the first stations stepped over.
    fn explore(&mut self, problem: Problem, phase: Phase, shapes: &[usize]) {
        self.z.clear();
        self.z.extend(SAMPLE_POINTS.iter().map(|x| x * phase.sign() * problem.constants.width()));
        self.corners.clear();
        for round in 1..=MAX_ROUNDS {
            self.sample(problem, shapes);
            let known = self.corners.len();
            self.find_corners(problem);
            if self.corners.len() == known || round == MAX_ROUNDS {
                return;
            }
            let beside =
                |&corner: &f64| [1.0 - 1e-9, 1.0 + 1e-9].map(|near| phase.sign() * near * corner);
            self.z.extend(self.corners.iter().flat_map(beside));
            self.z.sort_unstable_by(|a, b| a.abs().total_cmp(&b.abs()));
            self.z.dedup();
        }
    }

    fn sample(&mut self, problem: Problem, shapes: &[usize]) {
        let layout = problem.layout;
        self.stride = self.z.len();
        self.samples.resize((layout.shapes + layout.switches) * self.stride, 0.0);
        problem.kernel.shapes(problem.constants.carried(), &self.z, &mut self.samples);

        // A profile such as exp(z) / (1 + exp(z)) overflows far out, long after it has settled.
        let finite =
            |&shape: &usize| self.shape(shape).iter().take_while(|x| x.is_finite()).count();
        let usable = shapes.iter().map(finite).min().unwrap_or(self.stride);
        if self.z.get(usable).is_some_and(|z| z.abs() > 4.0 * problem.constants.width()) {
            self.z.truncate(usable);
        }
    }

    fn settle(&mut self, problem: Problem, phase: Phase, peaks: &[f64]) -> Result<(), SolveError> {
        let (layout, side) = (problem.layout, phase.words());
        let last = self.z.len() - 1;
        let z = self.z[last];
        let persists = |index, value| {
            let quantity = Quantity { slot: Slot::Source, index };
            Err(SolveError::SourcePersists {
                quantity,
                name: problem.describe(quantity),
                side,
                value,
                z,
            })
        };
        for (index, (shape, &value)) in
            layout.shapes_of(Slot::Source).iter().zip(&problem.constants[Slot::Source]).enumerate()
        {
            if shape.is_none() && value != 0.0 {
                return persists(index, value);
            }
        }
        self.limits.clear();
        self.limits.resize(layout.shapes, 0.0);
        for (quantity, factor, shape) in problem.profiles() {
            let (end, peak) = (&self.shape(shape)[last - 2..], peaks[shape]);
            if let Quantity { slot: Slot::Source, index } = quantity {
                // What remains must be negligible even summed over the whole distance.
                let allowed = SETTLED * problem.constants.width() / z.abs() + 4.0 * f64::EPSILON;
                if end[2].abs() > allowed * peak || end[1].abs() > SETTLED * peak {
                    return persists(index, factor * end[2]);
                }
                continue;
            }
            let change = (end[2] - end[1]).abs().max((end[2] - end[0]).abs());
            if change > SETTLED * peak {
                return Err(SolveError::RateUnsettled {
                    quantity,
                    name: problem.describe(quantity),
                    side,
                    z,
                });
            }
            self.limits[shape] = if end[2].abs() <= change { 0.0 } else { end[2] };
        }
        Ok(())
    }

    fn find_corners(&mut self, problem: Problem) {
        let layout = problem.layout;
        self.corners.clear();
        for switch in layout.shapes..layout.shapes + layout.switches {
            for station in 1..self.z.len() {
                let values = &self.shape(switch)[station - 1..=station];
                if (values[0] < 0.0) != (values[1] < 0.0) {
                    let ends = [self.z[station - 1], self.z[station]];
                    self.corners.push(bisect(problem, switch, ends, values[0] < 0.0).abs());
                }
            }
        }
        self.corners.sort_unstable_by(f64::total_cmp);
        self.corners.dedup_by(|far, near| *far - *near < 1e-13 * *near);
    }
}

/// The z between `ends` at which a switch changes sign.
fn bisect(problem: Problem, switch: usize, mut ends: [f64; 2], starts_negative: bool) -> f64 {
    let mut values = vec![0.0; problem.layout.shapes + problem.layout.switches];
    loop {
        let middle = 0.5 * (ends[0] + ends[1]);
        if ends.contains(&middle) {
            return middle;
        }
        problem.kernel.shapes(problem.constants.carried(), &[middle], &mut values);
        ends[usize::from((values[switch] < 0.0) != starts_negative)] = middle;
    }
}
