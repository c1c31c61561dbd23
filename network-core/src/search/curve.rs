//! Y_B as a function of the one parameter.

use super::request::Search;
use crate::error::{Error, ErrorKind};
use crate::model::{Parameter, Point};

/// Y_B at one value.
#[derive(Clone, Copy)]
pub struct Sample {
    pub x: f64,
    /// NaN where the point fails.
    pub y_b: f64,
    /// The absolute error of Y_B.
    pub noise: f64,
    /// Whether the solver gave up, which takes far longer than any other outcome.
    pub is_costly: bool,
}

impl Sample {
    pub fn is_solved(&self) -> bool {
        !self.y_b.is_nan()
    }

    /// Whether it is above the target, if the error of the solve leaves no doubt.
    pub fn is_above(&self, target: f64) -> Option<bool> {
        ((self.y_b - target).abs() > self.noise).then_some(self.y_b > target)
    }
}

pub struct Curve<'a> {
    pub search: &'a Search,
    /// That of the user's point, which is also what the value must reach.
    pub tolerance: f64,
    pub solves: usize,
    point: &'a mut Point,
    param: Parameter,
}

impl<'a> Curve<'a> {
    pub fn new(point: &'a mut Point, search: &'a Search) -> Result<Self, Error> {
        let (param, tolerance) = (search.check(point.model())?, point.choices.tolerance);
        Ok(Self { search, tolerance, solves: 0, point, param })
    }

    pub fn solve(&mut self, x: f64, tolerance: f64) -> Result<baryo_solve::Solution, Error> {
        self.solves += 1;
        self.point.tolerance(tolerance)?.set(&self.param, x)?.solve()
    }

    pub fn at(&mut self, x: f64) -> Sample {
        self.sample(x, self.tolerance)
    }

    pub fn sample(&mut self, x: f64, tolerance: f64) -> Sample {
        match self.solve(x, tolerance) {
            Ok(solution) => {
                Sample { x, y_b: solution.y_b, noise: solution.absolute_error, is_costly: false }
            }
            Err(error) => Sample {
                x,
                y_b: f64::NAN,
                noise: 0.0,
                is_costly: error.kind() == ErrorKind::NotConverged,
            },
        }
    }
}
