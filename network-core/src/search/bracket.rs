//! Narrows a crossing of the target down to a root, or to a jump.
//!
//! Each step is by inverse quadratic interpolation where the last three samples are monotone enough
//! for it, and else by bisection (Chandrupatla's test).

use super::curve::{Curve, Sample};

/// Where Y_B is too flat to place the root, the solves are tightened by this factor at a time.
const TIGHTEN: f64 = 0.01;
const TIGHTEST: f64 = 1e-13;

pub enum Crossing {
    /// The root lies within `error` of `value`.
    Root { value: f64, error: f64 },
    /// Y_B passes the target here without taking its value.
    Jump(f64),
    /// A point within the bracket fails.
    Failed(Sample),
}

pub struct Bracket<'a, 'b> {
    curve: &'a mut Curve<'b>,
    target: f64,
    /// How near to the target Y_B must come.
    reach: f64,
    /// That of the solves.
    tolerance: f64,
}

impl<'a, 'b> Bracket<'a, 'b> {
    pub fn new(curve: &'a mut Curve<'b>, target: f64, reach: f64) -> Self {
        Self { tolerance: curve.tolerance, curve, target, reach }
    }

    /// The two samples lie on opposite sides of the target, beyond doubt.
    pub fn narrow(mut self, mut newest: Sample, mut opposite: Sample) -> Crossing {
        let (target, mut share) = (self.target, 0.5);
        let miss = |sample: Sample| sample.y_b - target;
        loop {
            let sample = self.at(newest.x + share * (opposite.x - newest.x));
            if !sample.is_solved() {
                return Crossing::Failed(sample);
            }
            if sample.is_above(target).is_none() {
                match self.straddle(sample.x, [newest, opposite]) {
                    Some(error) => return Crossing::Root { value: sample.x, error },
                    None => continue,
                }
            }
            let is_across = sample.is_above(target) != newest.is_above(target);
            let dropped = if is_across { std::mem::replace(&mut opposite, newest) } else { newest };
            newest = sample;

            let best = if miss(newest).abs() < miss(opposite).abs() { newest } else { opposite };
            let (width, size) = ((opposite.x - newest.x).abs(), self.curve.search.size(best.x));
            let (goal, is_exhausted) =
                (self.curve.tolerance * size, width <= 8.0 * f64::EPSILON * size);
            if (width <= goal || is_exhausted) && miss(best).abs() <= self.reach {
                return Crossing::Root { value: best.x, error: width };
            } else if is_exhausted {
                return Crossing::Jump(best.x);
            }
            let [a, b, c] = [newest, opposite, dropped].map(miss);
            let (place, height) =
                ((newest.x - opposite.x) / (dropped.x - opposite.x), (a - b) / (c - b));
            share = if height.powi(2) < place && (1.0 - height).powi(2) < 1.0 - place {
                let far = (dropped.x - newest.x) / (opposite.x - newest.x);
                a / (b - a) * c / (b - c) + far * a / (c - a) * b / (c - b)
            } else {
                0.5
            };
            // A step must be long enough to land beyond a root that is already within the goal.
            let least = if width > goal { 0.4 * goal / width } else { 0.01 };
            let least = least.max(2.0 * f64::EPSILON * size / width);
            share = share.clamp(least, 1.0 - least);
        }
    }

    /// For a value whose Y_B is the target within its error: the distance at which both sides are
    /// off the target. `None` if the solves have been tightened instead.
    fn straddle(&mut self, x: f64, ends: [Sample; 2]) -> Option<f64> {
        let mut error =
            0.5 * self.curve.tolerance.max(8.0 * f64::EPSILON) * self.curve.search.size(x);
        let mut may_tighten = self.tolerance * TIGHTEN >= TIGHTEST;
        loop {
            let mut encloses = |end: &Sample| {
                (end.x - x).abs() <= error
                    || self.at(x + error.copysign(end.x - x)).is_above(self.target)
                        == end.is_above(self.target)
            };
            if ends.iter().all(&mut encloses) {
                return Some(error);
            }
            if std::mem::take(&mut may_tighten)
                && self.curve.solve(x, self.tolerance * TIGHTEN).is_ok()
            {
                self.tolerance *= TIGHTEN;
                return None;
            }
            error *= 4.0;
        }
    }

    fn at(&mut self, x: f64) -> Sample {
        let sample = self.curve.sample(x, self.tolerance);
        if sample.is_solved() || self.tolerance == self.curve.tolerance {
            sample
        } else {
            self.curve.at(x)
        }
    }
}
