//! Chooses the method, and turns its result into Y_B and the profiles.

use super::relaxation;
use super::spectral::Spectral;
use super::system::{System, SystemBuilder};
use crate::diagnosis::Diagnosis;
use crate::error::SolveError;
use crate::fields::Fields;
use crate::problem::Problem;
use crate::solution::{Integral, Method, Solution};
use crate::wall::Survey;

/// Relaxation is tried after the spectral method only down to this tolerance and up to this many
/// unknowns, where it takes seconds at most.
const FALLBACK_TOLERANCE: f64 = 1e-9;
const FALLBACK_UNKNOWNS: usize = 60;

/// Working memory for any number of solves of one model. No result depends on earlier ones.
#[derive(Default)]
pub struct Solver {
    builder: SystemBuilder,
    spectral: Spectral,
    diagnosis: Diagnosis,
}

impl Solver {
    /// What the last call found out about its point.
    pub fn diagnosis(&self) -> &Diagnosis {
        &self.diagnosis
    }

    /// Checks that every number is physical and that every profile settles.
    pub fn survey(&mut self, problem: Problem) -> Result<&Survey, SolveError> {
        self.diagnosis.clear();
        let survey = self.builder.survey(problem)?;
        self.diagnosis.read_survey(problem, survey);
        Ok(survey)
    }

    /// Y_B to the relative `tolerance`.
    pub fn solve(
        &mut self,
        problem: Problem,
        method: Method,
        tolerance: f64,
    ) -> Result<Solution, SolveError> {
        self.diagnosis.clear();
        asymmetry(
            self.builder.build(problem, method)?,
            &mut self.spectral,
            &mut self.diagnosis,
            method,
            tolerance,
        )
    }

    /// Y_B and the profiles, which share one survey and one set of modes.
    pub fn fields(
        &mut self,
        problem: Problem,
        method: Method,
        tolerance: f64,
    ) -> Result<Fields, SolveError> {
        self.diagnosis.clear();
        let system = self.builder.build(problem, method)?;
        let solution =
            asymmetry(system, &mut self.spectral, &mut self.diagnosis, method, tolerance)?;
        let (potentials, sensitivities) = match solution.method {
            Method::Spectral => {
                let (potentials, sensitivities) = self.spectral.fields(system, tolerance)?;
                if solution.y_b != 0.0 {
                    self.spectral.write_parts(system, &mut self.diagnosis.parts);
                }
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
            transported: None,
        })
    }
}

fn asymmetry(
    system: System,
    spectral: &mut Spectral,
    diagnosis: &mut Diagnosis,
    method: Method,
    tolerance: f64,
) -> Result<Solution, SolveError> {
    spectral.forget_modes();
    diagnosis.read_survey(system.problem, system.survey);
    let is_unsure = !diagnosis.blank_sources.is_empty();
    let factor = system.problem.yield_per_integral();
    if !system.plan.reaches_left || factor == 0.0 {
        diagnosis.parts.resize(system.problem.layout.sources.len(), 0.0);
        return Ok(Solution { method, ..Solution::default() });
    }
    let finish = |integral, method| -> Result<Solution, SolveError> {
        let solution = Solution::new(integral, [factor, system.source_scale], method, tolerance)?;
        // Samples that are all 0 do not prove a zero.
        Ok(match is_unsure && solution.y_b == 0.0 {
            true => Solution { error: 1.0, near_zero: true, ..solution },
            false => solution,
        })
    };
    if method == Method::Relaxation {
        return finish(relaxation::integral(system, tolerance)?, method);
    }
    let integral = spectral.integral(system, tolerance)?;
    spectral.summarise(system, diagnosis);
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
