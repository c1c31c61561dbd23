//! Finds what lies between the samples: zeros, dips, and narrow features around them.

use super::evaluator::Evaluator;
use crate::problem::Problem;

/// A ladder has this many rungs, each a quarter as far from its centre as the one before. The last
/// is at 4 × 10⁻⁹ of the first.
pub const RUNGS: usize = 15;
/// A change below this share of a shape's peak may be rounding.
const NOISE: f64 = 1e-11;
/// A shape that is smooth on the scale of a rung changes a quarter as much from the next one on. A
/// narrower feature shows as a change above this share.
const NARROW: f64 = 0.55;
/// The golden-section steps that narrow a dip to 10⁻¹⁰ of the gap around it.
const DIP_STEPS: usize = 48;

/// One of the kernel's functions of z, to evaluate at single points.
pub struct Probe<'a> {
    pub problem: Problem<'a>,
    pub evaluator: &'a Evaluator,
    pub row: usize,
    pub values: &'a mut Vec<f64>,
}

impl Probe<'_> {
    pub fn at(&mut self, z: f64) -> f64 {
        self.evaluator.evaluate(self.problem, &[z], self.values);
        self.values[self.row]
    }

    /// The z between `ends`, where it has these `values`, at which it changes sign.
    ///
    /// This is the Illinois form of false position. It bisects whenever three steps have not halved
    /// the gap, as at a jump.
    pub fn zero(&mut self, mut ends: [f64; 2], mut values: [f64; 2]) -> f64 {
        let (starts_negative, mut moved, mut gaps) = (values[0] < 0.0, None, [f64::INFINITY; 3]);
        loop {
            let (middle, gap) = (0.5 * (ends[0] + ends[1]), (ends[1] - ends[0]).abs());
            if ends.contains(&middle) {
                return middle;
            }
            let secant = ends[0] + (ends[1] - ends[0]) * (values[0] / (values[0] - values[1]));
            // Kept a little inside, so that the far end closes in once the near one is at the zero.
            let inside = [ends[0].min(ends[1]).next_up(), ends[0].max(ends[1]).next_down()];
            let is_quick = gap < 0.5 * gaps[0] && !secant.is_nan();
            let z = if is_quick { secant.max(inside[0]).min(inside[1]) } else { middle };
            gaps = [gaps[1], gaps[2], gap];
            let value = self.at(z);
            let side = usize::from((value < 0.0) != starts_negative);
            if moved.replace(side) == Some(side) {
                values[1 - side] *= 0.5;
            }
            (ends[side], values[side]) = (z, value);
        }
    }

    /// Where it comes nearest to zero between `ends`, or crosses it, from the side of `sign`.
    pub fn dip(&mut self, [mut near, mut far]: [f64; 2], sign: f64) -> f64 {
        let golden = 0.5 * (5f64.sqrt() - 1.0);
        let mut best = far - golden * (far - near);
        let mut least = sign * self.at(best);
        for _ in 0..DIP_STEPS {
            let trial = near + golden * (far - near);
            let value = sign * self.at(trial);
            if value < least {
                (near, best, least) = (best, trial, value);
            } else {
                (near, far) = (trial, near);
            }
        }
        best
    }
}

/// Whether a function with these three values in a row may come much nearer to zero between them.
/// `floor` is the size below which its values are rounding.
pub fn may_dip([before, middle, after]: [f64; 3], floor: f64) -> bool {
    let [before, middle, after] = [before, middle, after].map(|value| value * middle.signum());
    // A parabola that touches zero between even samples has a neighbour at least nine times as
    // large as the middle one, and a V has one three times as large.
    middle < before && middle <= after && before.max(after) > (1.5 * middle).max(floor)
}

/// The distance of each rung from its ladder's centre.
pub fn rungs(first: f64) -> [f64; RUNGS] {
    let mut distance = 4.0 * first;
    [(); RUNGS].map(|()| {
        distance *= 0.25;
        distance
    })
}

/// How many rungs a mesh needs as ends of its elements, for a shape with these values on them.
/// The gaps before `first_gap`, and those that `has_corner`, are resolved without that.
pub fn rungs_to_resolve(
    values: &[f64],
    peak: f64,
    first_gap: usize,
    has_corner: impl Fn(usize) -> bool,
) -> usize {
    let change = |gap: usize| values[gap] - values[gap + 1];
    let is_narrow = |&gap: &usize| {
        // Where the shape turns, its change over the gap before can be small by accident.
        let turns = gap >= 2 && change(gap - 2) * change(gap) < 0.0;
        let before =
            change(gap - 1).abs().max(if turns { 0.5 * change(gap - 2).abs() } else { 0.0 });
        change(gap).abs() > (NARROW * before).max(NOISE * peak) && !has_corner(gap)
    };
    (first_gap..RUNGS - 1).rfind(is_narrow).map_or(0, |gap| gap + 2)
}
