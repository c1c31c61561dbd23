//! Y_B and the profiles of any network, from numbers alone. `docs/solver.md` gives the method.

mod error;
mod frame;
mod modal;
mod plan;
mod potentials;
mod relaxation;
mod solution;
mod survey;
mod symmetry;
mod validate;

pub use error::{Quantity, SolveError};
pub use modal::Fields;
pub use potentials::Potentials;
pub use solution::{Method, Solution};
pub use survey::Phase;

use crate::kernel::{Constants, Kernel, Layout};
use frame::Frame;
use plan::{Plan, Plans};
use solution::Integral;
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

/// Unknowns, with each channel counted as four more. This many take minutes and gigabytes.
const MAX_SIZE: usize = 2000;
/// The second method is tried after the first only within these bounds, where it takes seconds at most.
const FALLBACK_TOLERANCE: f64 = 1e-9;
const FALLBACK_UNKNOWNS: usize = 60;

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

impl Reduced<'_> {
    /// The largest value of any source.
    fn source_strength(&self) -> f64 {
        let size = |&(source, shape): &(usize, usize)| {
            self.problem.constants.sources[source].abs() * self.survey.peaks[shape]
        };
        self.plan.sources.iter().map(size).fold(0.0, f64::max)
    }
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
            return Ok(Solution { method, ..Solution::default() });
        }
        let strength = reduced.source_strength();
        if strength > 0.0 && !(1e-50..1e50).contains(&strength) {
            // The error estimate squares the solution, and Y_B is linear in the sources.
            let mut constants = problem.constants.clone();
            constants.sources.iter_mut().for_each(|source| *source /= strength);
            let unit =
                self.solve(Problem { constants: &constants, ..problem }, method, tolerance)?;
            let (y_b, absolute_error) = (unit.y_b * strength, unit.absolute_error * strength);
            return y_b
                .is_finite()
                .then_some(Solution { y_b, absolute_error, ..unit })
                .ok_or(SolveError::OutOfRange);
        }
        let finish = |integral, method| Solution::new(integral, factor, method, tolerance);
        if method == Method::Relaxation {
            return finish(relaxation::integral(reduced, tolerance)?, method);
        }
        let integral = modal.integral(reduced, tolerance)?;
        finish(integral, method).or_else(|failure| {
            // Modes lose digits where a source is almost wholly absorbed on the spot. Finite
            // differences do not, and they count if they bear out the digits that are left.
            if tolerance < FALLBACK_TOLERANCE || reduced.plan.unknowns > FALLBACK_UNKNOWNS {
                return Err(failure);
            }
            let relaxed = relaxation::integral(reduced, tolerance).ok();
            let agrees = |relaxed: &Integral| {
                (relaxed.value - integral.value).abs() <= integral.error + relaxed.error
            };
            let relaxed = relaxed
                .filter(agrees)
                .map(|relaxed| Integral { uncancelled: integral.uncancelled, ..relaxed });
            relaxed.and_then(|relaxed| finish(relaxed, Method::Relaxation).ok()).ok_or(failure)
        })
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
        validate::size(plan.unknowns + 4 * plan.channels.len(), MAX_SIZE)?;
        self.frame.set(problem, &self.survey, plan)?;
        Ok((Reduced { problem, survey: &self.survey, plan, frame: &self.frame }, &mut self.modal))
    }
}
