//! From a point to the solver.

use super::point::Point;
use crate::error::Error;
use baryo_solve::{Problem, Solution, SolveError, Solver};

impl Point {
    /// Computes every rate and solves for Y_B.
    pub fn solve(&mut self) -> Result<Solution, Error> {
        let (method, tolerance) = (self.choices.method, self.choices.tolerance);
        self.run(|solver, problem| solver.solve(problem, method, tolerance))
    }

    /// Checks that the point is physical, without solving.
    pub fn check(&mut self) -> Result<(), Error> {
        self.run(|solver, problem| solver.check(problem))
    }

    /// The Y_B of each source alone, in the last solve of the profiles, and then that of the force on
    /// each species that feels one.
    pub(crate) fn parts(&self) -> Vec<f64> {
        let diagnosis = self.solver.diagnosis();
        let forces =
            self.model.network().forced_species().map(|species| diagnosis.force_parts[species]);
        diagnosis.parts.iter().copied().chain(forces).collect()
    }

    /// Does something with the solver, and puts a failure into the model's terms.
    pub(crate) fn run<T>(
        &mut self,
        job: impl FnOnce(&mut Solver, Problem) -> Result<T, SolveError>,
    ) -> Result<T, Error> {
        self.refresh();
        let Self { model, choices, constants, solver, diagnosed, .. } = self;
        let outcome = job(solver, model.problem(constants, &choices.fast));
        diagnosed.record(constants, choices, solver.diagnosis().is_solved());
        solver.write_species(constants);
        outcome.map_err(|error| self.explain(&error))
    }
}
