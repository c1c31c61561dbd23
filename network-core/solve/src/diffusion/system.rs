//! A problem in the form that both methods solve.

use super::coordinates::{AbsentCharges, Coordinates};
use crate::error::SolveError;
use crate::plan::{Plan, Plans};
use crate::problem::Problem;
use crate::solution::Method;
use crate::validate;
use crate::wall::Survey;
use baryo_ir::kernel::Constants;
use baryo_ir::network::Slot;

/// The limit on the unknowns plus four times the channels: a system of this size takes minutes and
/// gigabytes. A channel counts more because each element has several unknowns in it.
const MAX_SIZE: usize = 2000;

/// A checked problem, in the coordinates that are solved for, and with sources of order 1.
#[derive(Clone, Copy)]
pub struct System<'a> {
    pub problem: Problem<'a>,
    pub survey: &'a Survey,
    pub plan: &'a Plan,
    pub coordinates: &'a Coordinates,
    /// The true solution is this times the system's.
    pub source_scale: f64,
}

/// The memory behind a [`System`].
#[derive(Default)]
pub struct SystemBuilder {
    survey: Survey,
    plans: Plans,
    coordinates: Coordinates,
    normalised: Constants,
}

impl SystemBuilder {
    /// Checks that every number is physical and that every profile settles.
    pub fn survey(&mut self, problem: Problem) -> Result<&Survey, SolveError> {
        validate::constants(problem)?;
        self.survey.take(problem)?;
        Ok(&self.survey)
    }

    pub fn build<'a>(
        &'a mut self,
        problem: Problem<'a>,
        method: Method,
    ) -> Result<System<'a>, SolveError> {
        self.survey(problem)?;
        let plan = self.plans.find(problem);
        validate::size(plan.unknowns + 4 * plan.channels.len(), MAX_SIZE)?;
        // Relaxation is there to check the other method, so it takes fewer short cuts.
        let absent = match method {
            Method::Spectral => AbsentCharges::Dropped,
            Method::Relaxation => AbsentCharges::Kept,
        };
        self.coordinates.set(problem, &self.survey, plan, absent)?;

        // The error estimate squares the solution, which must therefore stay near 1.
        let sources = &problem.constants[Slot::Source];
        let peak =
            |&(source, shape): &(usize, usize)| sources[source].abs() * self.survey.peaks[shape];
        let source_scale = power_of_two_below(plan.sources.iter().map(peak).fold(0.0, f64::max));
        self.normalised.copy_from(problem.constants);
        self.normalised[Slot::Source].iter_mut().for_each(|source| *source /= source_scale);
        let problem = Problem { constants: &self.normalised, ..problem };
        Ok(System {
            problem,
            survey: &self.survey,
            plan,
            coordinates: &self.coordinates,
            source_scale,
        })
    }
}

/// Dividing by it changes no digit. It is 1 for 0.
fn power_of_two_below(value: f64) -> f64 {
    const EXPONENT_BITS: u64 = f64::INFINITY.to_bits();
    if value == 0.0 {
        1.0
    } else {
        f64::from_bits(value.max(f64::MIN_POSITIVE).to_bits() & EXPONENT_BITS)
    }
}
