//! How Y_B changes with each parameter, by differences with Richardson extrapolation.

use crate::error::{Error, ErrorKind, Reason};
use crate::model::{ParamName, Point};
use baryo_ir::network::Slot;
use baryo_solve::Solution;
use serde::Serialize;

/// The tolerance of each solve, where it can be reached.
const TOLERANCE: f64 = 1e-8;
/// The first step, relative to the parameter; absolute if that is 0.
const FIRST_STEP: f64 = 1e-3;
/// The step shrinks tenfold, at most this often, until the derivative has this relative error.
const SHRINKS: i32 = 10;
const GOAL: f64 = 1e-4;
/// A parameter this small may be a zero with a rounding error, such as cos(π/2).
const ROUNDING: f64 = 1e-12;

/// The derivative of Y_B by one parameter. Those that depend on the parameter follow it.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Derivative {
    /// The parameter.
    pub name: String,
    /// Its value p.
    pub value: f64,
    /// dY_B/dp; from one side where the other is unphysical.
    pub derivative: f64,
    /// The estimated absolute error of that.
    pub error: f64,
    /// d ln Y_B / d ln p; `None` where Y_B is 0.
    pub sensitivity: Option<f64>,
}

impl Point {
    /// The derivative of Y_B by one parameter. It takes about five solves.
    pub fn derivative(&mut self, param: impl ParamName) -> Result<Derivative, Error> {
        let index = self.model.param_index(&param)?;
        Probe::new(self)?.derivative(index)
    }

    /// The derivatives by every parameter that enters Y_B and is a number, with the largest
    /// |d ln Y_B / d ln p| first. Each takes about four solves.
    pub fn derivatives(&mut self) -> Result<Vec<Derivative>, Error> {
        let (mut probe, unused) = (Probe::new(self)?, self.model.network().unused_params());
        let values = probe.point.constants[Slot::Param].to_vec();
        let wanted = (0..values.len()).filter(|i| values[*i].is_finite() && !unused.contains(i));
        let mut all = wanted.map(|index| probe.derivative(index)).collect::<Result<Vec<_>, _>>()?;
        let size = |entry: &Derivative| (entry.derivative * entry.value).abs();
        all.sort_by(|a, b| size(b).total_cmp(&size(a)));
        Ok(all)
    }
}

/// A copy of a point, to move about.
struct Probe {
    point: Point,
    centre: Solution,
    /// The user's tolerance, for where the tighter one is out of reach.
    fallback: f64,
}

/// A difference quotient, the error that the solves give it, and its order in the step.
struct Quotient {
    value: f64,
    noise: f64,
    order: i32,
}

struct Estimate {
    derivative: f64,
    error: f64,
    /// A smaller step would gain nothing.
    is_settled: bool,
}

impl Probe {
    fn new(point: &Point) -> Result<Self, Error> {
        let fallback = point.choices.tolerance;
        let mut probe = Self { point: point.clone(), centre: Solution::default(), fallback };
        probe.centre = probe.solve()?;
        Ok(probe)
    }

    fn solve(&mut self) -> Result<Solution, Error> {
        match self.point.tolerance(TOLERANCE.min(self.fallback))?.solve() {
            Err(error) if error.kind() == ErrorKind::NotConverged => {
                self.point.tolerance(self.fallback)?.solve()
            }
            outcome => outcome,
        }
    }

    fn solve_at(&mut self, index: usize, value: f64) -> Result<Solution, Error> {
        let before = self.point.choices.overrides[index].replace(value);
        let solution = self.solve();
        self.point.choices.overrides[index] = before;
        solution
    }

    fn quotient(&mut self, index: usize, value: f64, step: f64) -> Result<Quotient, Error> {
        let (low, high, order) = match [value - step, value + step].map(|p| self.solve_at(index, p))
        {
            [Ok(low), Ok(high)] => (low, high, 2),
            [Ok(low), Err(_)] => (low, self.centre, 1),
            [Err(_), high] => (self.centre, high?, 1),
        };
        let width = step * f64::from(order);
        let noise = (low.absolute_error + high.absolute_error) / width;
        Ok(Quotient { value: (high.y_b - low.y_b) / width, noise, order })
    }

    /// The derivative and its error, from steps that start at a small part of `scale`.
    fn extrapolate(&mut self, index: usize, value: f64, scale: f64) -> Result<(f64, f64), Error> {
        let mut step = scale * FIRST_STEP;
        let mut estimate = self.estimate(index, value, step);
        for _ in 0..SHRINKS {
            if estimate.as_ref().is_ok_and(|estimate| estimate.is_settled) {
                break;
            }
            step /= 10.0;
            estimate = self.estimate(index, value, step).or(estimate);
        }
        estimate.map(|estimate| (estimate.derivative, estimate.error))
    }

    fn estimate(&mut self, index: usize, value: f64, step: f64) -> Result<Estimate, Error> {
        let coarse = self.quotient(index, value, step)?;
        let fine = self.quotient(index, value, step / 2.0)?;
        let change = (fine.value - coarse.value) / f64::from((1 << fine.order) - 1);
        let (derivative, noise) = (fine.value + change + 0.0, 2.0 * fine.noise);
        let is_settled = change.abs() <= (GOAL * derivative.abs()).max(noise);
        Ok(Estimate { derivative, error: change.abs() + noise, is_settled })
    }

    fn derivative(&mut self, index: usize) -> Result<Derivative, Error> {
        self.point.refresh();
        let name = self.point.model.layout().params[index].name.clone();
        let value = self.point.constants[Slot::Param][index];
        if !value.is_finite() {
            return Err(Error::new(
                Reason::NotApplicable,
                format!(
                    "there is no derivative by `{name}`: it is a profile, or has no real value here"
                ),
            ));
        }
        let immovable = |failure| {
            Error::new(
                Reason::Immovable(name.clone()),
                format!(
                    "there is no derivative by `{name}`, which cannot move either way: {failure}"
                ),
            )
        };
        let scale = if value == 0.0 { 1.0 } else { value.abs() };
        let (mut derivative, mut error) =
            self.extrapolate(index, value, scale).map_err(immovable)?;
        if scale < ROUNDING && error > derivative.abs() {
            (derivative, error) = self.extrapolate(index, value, 1.0).map_err(immovable)?;
        }
        let sensitivity =
            (self.centre.y_b != 0.0).then(|| derivative * value / self.centre.y_b + 0.0);
        Ok(Derivative { name, value, derivative, error, sensitivity })
    }
}
