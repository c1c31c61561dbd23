//! Chooses the method, and turns its result into Y_B and the profiles.

use super::potentials::Potentials;
use super::relaxation;
use super::spectral::Spectral;
use super::system::{System, SystemBuilder};
use crate::error::SolveError;
use crate::problem::Problem;
use crate::solution::{Integral, Method, Solution};

/// Relaxation is tried after the spectral method only down to this tolerance and up to this many
/// unknowns, where it takes seconds at most.
const FALLBACK_TOLERANCE: f64 = 1e-9;
const FALLBACK_UNKNOWNS: usize = 60;

/// Working memory for any number of solves of one model. No result depends on earlier ones.
#[derive(Default)]
pub struct Solver {
    builder: SystemBuilder,
    spectral: Spectral,
}

/// All that one solve tells.
#[derive(Clone, Debug)]
pub struct Fields {
    /// Y_B.
    pub solution: Solution,
    /// The solution at every z.
    pub potentials: Potentials,
    /// d ln Y_B / d ln Γ of each reaction, or 0 where Y_B is 0. Relaxation gives none.
    pub sensitivities: Option<Vec<f64>>,
    /// As [`Solver::settled_rates`] gives them.
    pub settled_rates: [Vec<f64>; 2],
}

impl Solver {
    /// Checks that every number is physical and that every profile settles.
    pub fn check(&mut self, problem: Problem) -> Result<(), SolveError> {
        self.builder.survey(problem).map(drop)
    }

    /// The rate of each reaction far ahead of the wall and far behind it, whether or not it is
    /// taken as infinite.
    pub fn settled_rates(&mut self, problem: Problem) -> Result<[Vec<f64>; 2], SolveError> {
        Ok(self.builder.survey(problem)?.settled_rates(problem))
    }

    /// Y_B to the relative `tolerance`.
    pub fn solve(
        &mut self,
        problem: Problem,
        method: Method,
        tolerance: f64,
    ) -> Result<Solution, SolveError> {
        asymmetry(self.builder.build(problem)?, &mut self.spectral, method, tolerance)
    }

    /// Y_B and the profiles, which share one survey and one set of modes.
    pub fn fields(
        &mut self,
        problem: Problem,
        method: Method,
        tolerance: f64,
    ) -> Result<Fields, SolveError> {
        let system = self.builder.build(problem)?;
        let solution = asymmetry(system, &mut self.spectral, method, tolerance)?;
        let (potentials, sensitivities) = match solution.method {
            Method::Spectral => {
                let (potentials, sensitivities) = self.spectral.fields(system, tolerance)?;
                (potentials, Some(sensitivities))
            }
            Method::Relaxation => (relaxation::potentials(system)?, None),
        };
        let potentials = potentials.scaled(system.source_scale).ok_or(SolveError::OutOfRange)?;
        Ok(Fields {
            solution,
            potentials,
            sensitivities,
            settled_rates: system.survey.settled_rates(problem),
        })
    }
}

fn asymmetry(
    system: System,
    spectral: &mut Spectral,
    method: Method,
    tolerance: f64,
) -> Result<Solution, SolveError> {
    spectral.forget_modes();
    let factor = system.problem.yield_per_integral();
    if !system.plan.reaches_left || factor == 0.0 {
        return Ok(Solution { method, ..Solution::default() });
    }
    let finish = |integral, method| {
        Solution::new(integral, [factor, system.source_scale], method, tolerance)
    };
    if method == Method::Relaxation {
        return finish(relaxation::integral(system, tolerance)?, method);
    }
    let integral = spectral.integral(system, tolerance)?;
    finish(integral, method).or_else(|failure| {
        // Modes lose digits where a source is almost wholly absorbed on the spot. Finite
        // differences do not, and they count if they bear out the digits that are left.
        if tolerance < FALLBACK_TOLERANCE || system.plan.unknowns > FALLBACK_UNKNOWNS {
            return Err(failure);
        }
        let agrees = |relaxed: &Integral| {
            (relaxed.value - integral.value).abs() <= integral.error + relaxed.error
        };
        let relaxed = relaxation::integral(system, tolerance).ok().filter(agrees);
        let relaxed =
            relaxed.map(|relaxed| Integral { uncancelled: integral.uncancelled, ..relaxed });
        relaxed.and_then(|relaxed| finish(relaxed, Method::Relaxation).ok()).ok_or(failure)
    })
}
