//! Y_B and the profiles of any network, from numbers alone. `docs/solver.md` gives the method.

mod error;
mod frame;
mod modal;
mod plan;
mod potentials;
mod relaxation;
mod survey;
mod symmetry;
mod validate;

pub use error::{Quantity, SolveError};
pub use modal::Fields;
pub use potentials::Potentials;
pub use survey::Phase;

use crate::kernel::{Constants, Kernel, Layout};
use frame::Frame;
use plan::{Plan, Plans};
use survey::Survey;

/// A network at one parameter point.
#[derive(Clone, Copy)]
pub struct Problem<'a> {
    /// The names and vectors.
    pub layout: &'a Layout,
    /// The functions of z.
    pub kernel: &'a dyn Kernel,
    /// The numbers.
    pub constants: &'a Constants,
    /// For each reaction, whether its rate is infinite.
    pub fast: &'a [bool],
}

impl Problem<'_> {
    /// The inverse length over which baryons made ahead of the wall are washed out.
    fn washout(&self) -> f64 {
        let constants = self.constants;
        constants.washout * constants.sphaleron_rate / constants.velocity
    }

    /// Y_B divided by the integral of n_left.
    fn yield_per_integral(&self) -> f64 {
        let constants = self.constants;
        -constants.prefactor * constants.sphaleron_rate / (constants.velocity * constants.entropy)
    }
}

/// How to solve the equations.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Exact modes outside the wall and adaptive polynomials inside it.
    #[default]
    Spectral,
    /// Finite differences with Richardson extrapolation: slow, and independent of the other.
    Relaxation,
}

/// The baryon asymmetry, with the estimated error of the solve.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Solution {
    /// Y_B = n_B / s.
    pub y_b: f64,
    /// The estimated relative error: at most the tolerance, unless [`near_zero`](Self::near_zero).
    pub error: f64,
    /// The estimated absolute error.
    pub absolute_error: f64,
    /// Y_B cancels so nearly that no relative tolerance can be met. Its absolute error is below
    /// 10⁻⁴ times the tolerance times the Y_B that the source would give if nothing cancelled.
    pub near_zero: bool,
}

/// Below this share of its uncancelled size, Y_B is held to an absolute tolerance.
const NEAR_ZERO: f64 = 1e-4;

/// The integral of n_left, as a method returns it.
#[derive(Clone, Copy, Debug)]
struct Integral {
    value: f64,
    error: f64,
    /// Its size if nothing cancelled. A method need only compute it when it misses the tolerance.
    uncancelled: f64,
}

/// Working memory for any number of solves of one model. No result depends on earlier ones.
#[derive(Default)]
pub struct Solver {
    survey: Survey,
    plans: Plans,
    frame: Frame,
    modal: modal::Modal,
}

/// A checked problem, in the coordinates that are solved for.
#[derive(Clone, Copy)]
struct Reduced<'a> {
    problem: Problem<'a>,
    survey: &'a Survey,
    plan: &'a Plan,
    frame: &'a Frame,
}

impl Solver {
    /// Checks that every number is physical and that every profile settles.
    pub fn check(&mut self, problem: Problem) -> Result<(), SolveError> {
        validate::constants(problem)?;
        self.survey.take(problem)
    }

    /// The rate of each reaction far from the wall, whether or not it is taken as infinite.
    pub fn settled_rates(&mut self, problem: Problem) -> Result<[Vec<f64>; 2], SolveError> {
        self.check(problem)?;
        let reactions = 0..problem.layout.reactions.len();
        Ok(Phase::BOTH.map(|phase| {
            reactions.clone().map(|index| self.survey.settled_rate(problem, index, phase)).collect()
        }))
    }

    /// Y_B to the relative `tolerance`.
    pub fn solve(
        &mut self,
        problem: Problem,
        method: Method,
        tolerance: f64,
    ) -> Result<Solution, SolveError> {
        let (reduced, modal) = self.reduce(problem)?;
        let factor = problem.yield_per_integral();
        if !reduced.plan.reaches_left || factor == 0.0 {
            return Ok(Solution::default());
        }
        let integral = match method {
            Method::Spectral => modal.integral(reduced, tolerance)?,
            Method::Relaxation => relaxation::integral(reduced, tolerance)?,
        };
        let Integral { value, error, uncancelled } = integral;
        let (y_b, absolute_error) = (factor * value + 0.0, factor.abs() * error);
        if !(y_b + absolute_error).is_finite() {
            return Err(SolveError::OutOfRange);
        }
        let near_zero = error > tolerance * value.abs();
        let relative = if error > 0.0 { error / value.abs().max(error) } else { 0.0 };
        if near_zero && error > tolerance * NEAR_ZERO * uncancelled {
            return Err(SolveError::NotConverged { tolerance, reached: relative });
        }
        Ok(Solution { y_b, error: relative, absolute_error, near_zero })
    }

    /// The profiles and the sensitivities. [`solve`](Self::solve) tells whether they can be trusted.
    pub fn fields(&mut self, problem: Problem, tolerance: f64) -> Result<Fields, SolveError> {
        let (reduced, modal) = self.reduce(problem)?;
        modal.fields(reduced, tolerance)
    }

    /// The profiles by finite differences.
    pub fn relaxed_potentials(&mut self, problem: Problem) -> Result<Potentials, SolveError> {
        relaxation::potentials(self.reduce(problem)?.0)
    }

    fn reduce<'a>(
        &'a mut self,
        problem: Problem<'a>,
    ) -> Result<(Reduced<'a>, &'a mut modal::Modal), SolveError> {
        self.check(problem)?;
        let plan = self.plans.find(problem);
        self.frame.set(problem, plan)?;
        Ok((Reduced { problem, survey: &self.survey, plan, frame: &self.frame }, &mut self.modal))
    }
}
