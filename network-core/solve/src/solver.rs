//! Hands a problem to the solver of its formalism.

use crate::diagnosis::Diagnosis;
use crate::error::SolveError;
use crate::fields::Fields;
use crate::problem::Problem;
use crate::solution::{Method, Solution};
use crate::wall::{Evaluator, Phase, Survey};
use crate::{diffusion, moments};
use baryo_ir::kernel::Constants;
use baryo_ir::network::Slot;

/// Working memory for any number of solves of one model. No result depends on earlier ones.
#[derive(Default)]
pub struct Solver {
    diffusion: diffusion::Solver,
    moments: Option<Box<moments::Solver>>,
}

impl Solver {
    /// Checks that every number is physical and that every profile settles.
    pub fn check(&mut self, problem: Problem) -> Result<(), SolveError> {
        self.survey(problem).map(drop)
    }

    /// What the last call found out about its point.
    pub fn diagnosis(&self) -> &Diagnosis {
        self.moments.as_ref().map_or(self.diffusion.diagnosis(), |solver| &solver.diagnosis)
    }

    /// The way to evaluate a point's shapes at any z, and rising values of z that resolve them.
    pub fn sampling(&mut self, problem: Problem) -> Result<(Evaluator, Vec<f64>), SolveError> {
        let survey = self.survey(problem)?;
        let sides = Phase::BOTH.into_iter().flat_map(|phase| {
            let side = survey.side(phase);
            side.z
                .iter()
                .copied()
                .chain(side.corners.iter().map(move |corner| corner * phase.sign()))
        });
        let mut z: Vec<_> = sides.chain([0.0]).collect();
        z.sort_unstable_by(f64::total_cmp);
        Ok((survey.evaluator.clone(), z))
    }

    /// The rate of each reaction far ahead of the wall and far behind it, whether or not it is
    /// taken as infinite.
    pub fn settled_rates(&mut self, problem: Problem) -> Result<[Vec<f64>; 2], SolveError> {
        Ok(self.survey(problem)?.settled_rates(problem))
    }

    /// Y_B to the relative `tolerance`.
    pub fn solve(
        &mut self,
        problem: Problem,
        method: Method,
        tolerance: f64,
    ) -> Result<Solution, SolveError> {
        match moment_solver(&mut self.moments, problem) {
            Some(solver) => solver.solve(problem, method, tolerance),
            None => self.diffusion.solve(problem, method, tolerance),
        }
    }

    /// Y_B and the profiles.
    pub fn fields(
        &mut self,
        problem: Problem,
        method: Method,
        tolerance: f64,
    ) -> Result<Fields, SolveError> {
        match moment_solver(&mut self.moments, problem) {
            Some(solver) => solver.fields(problem, method, tolerance),
            None => self.diffusion.fields(problem, method, tolerance),
        }
    }

    /// After any of those, gives each mass, k and D of the moment equations the value
    /// that it has far ahead of the wall.
    pub fn write_species(&self, constants: &mut Constants) {
        for (species, values) in self.moments.iter().flat_map(|solver| &solver.ahead).enumerate() {
            for (slot, value) in [Slot::Mass, Slot::K, Slot::Diffusion].into_iter().zip(values) {
                constants[slot][species] = *value;
            }
        }
    }

    fn survey(&mut self, problem: Problem) -> Result<&Survey, SolveError> {
        match moment_solver(&mut self.moments, problem) {
            Some(solver) => solver.survey(problem),
            None => self.diffusion.survey(problem),
        }
    }
}

/// The diffusion equations are two moments with constant coefficients. So that solver also takes
/// them where the sphaleron rate depends on z, which the other's exact integrals do not allow.
fn moment_solver<'a>(
    solver: &'a mut Option<Box<moments::Solver>>,
    problem: Problem,
) -> Option<&'a mut moments::Solver> {
    let layout = problem.layout;
    let is_needed = layout.scheme.is_some() || layout.shapes_of(Slot::SphaleronRate)[0].is_some();
    is_needed.then(|| &mut **solver.get_or_insert_default())
}
