//! Refines the mesh until Y_B meets the tolerance.

use super::ends::{End, EndBuilder};
use super::equations::Equations;
use super::estimate::Estimate;
use super::fields;
use super::media::Medium;
use super::mesh::{Mesh, Site, most_elements};
use crate::diagnosis::Diagnosis;
use crate::error::SolveError;
use crate::fields::Fields;
use crate::problem::Problem;
use crate::solution::{Integral, Method, Solution};
use crate::validate;
use crate::wall::{Phase, Survey};
use baryo_ir::network::Slot;

/// Each pass halves the elements at a singularity once, and double precision allows some forty.
const MAX_PASSES: usize = 50;

/// Refinement gives up when twice the elements and this many more have not halved the error. That
/// is enough to close in on a few thin layers at once.
const PATIENCE: usize = 80;

/// An error below this share of the uncancelled integral is rounding, which no mesh removes.
const NOISE: f64 = 1e-15;

/// The error of Y_B from rounding the terms D/h of an element, over D/(hv). It allows for a source
/// that cancels to 10⁻³.
const STIFFNESS_ROUNDING: f64 = 3e-10;

/// The mesh reaches this many times as far after a pass in which its tail had too much error.
const EXTENSION: f64 = 1.7;

/// Working memory for any number of solves of one model. No result depends on earlier ones.
#[derive(Default)]
pub struct Solver {
    /// The mass, k and D of each species far ahead of the wall; empty for the diffusion equations.
    pub ahead: Vec<[f64; 3]>,
    pub diagnosis: Diagnosis,
    survey: Survey,
    equations: Equations,
    end_builder: EndBuilder,
    ends: [End; 2],
    mesh: Mesh,
    estimate: Estimate,
}

impl Solver {
    /// Checks that every number is physical and that every profile settles.
    pub fn survey(&mut self, problem: Problem) -> Result<&Survey, SolveError> {
        self.diagnosis.clear();
        self.ahead.clear();
        validate::constants(problem)?;
        self.survey.take(problem)?;
        self.diagnosis.read_survey(problem, &self.survey);
        self.equations.prepare(problem, &self.survey)?;

        let (constants, equations) = (problem.constants, &self.equations);
        let ahead = |(species, medium): (usize, &Medium)| {
            let squared = equations.samples.get(problem, Slot::MassSquared, species)[0];
            // D = D_2/(D_0 Γ_tot), of which the drift of the plasma takes v² away.
            let drift = constants.velocity().powi(2) / medium.total_rate[0];
            let diffusion = match constants[Slot::TotalRate][species] {
                0.0 => constants[Slot::Diffusion][species],
                _ => (medium.diffusion[0] + drift) * constants[Slot::Kappa][species],
            };
            [squared.max(0.0).sqrt(), medium.k[0], diffusion]
        };
        let media = equations.media.iter().enumerate().filter(|_| problem.layout.scheme.is_some());
        self.ahead.extend(media.map(ahead));
        Ok(&self.survey)
    }

    pub fn solve(
        &mut self,
        problem: Problem,
        method: Method,
        tolerance: f64,
    ) -> Result<Solution, SolveError> {
        if method == Method::Relaxation {
            return Err(SolveError::NotApplicable(
                "relaxation solves only the diffusion equations with a constant sphaleron rate"
                    .into(),
            ));
        }
        self.survey(problem)?;
        let [velocity, washout, prefactor, entropy] =
            [Slot::Velocity, Slot::Washout, Slot::Prefactor, Slot::Entropy]
                .map(|slot| problem.constants.scalar(slot));
        for (phase, end) in Phase::BOTH.into_iter().zip(&mut self.ends) {
            self.end_builder.build(&self.equations, phase, velocity, washout, end)?;
        }
        let integral = self.integral(problem, tolerance)?;
        // The edges follow the sources, so a peak of u is not much higher than its value at one.
        let states = &self.estimate.states;
        let largest = |terms: &Vec<(usize, f64)>| {
            let at = |row| terms.iter().map(|term| term.1 * states[(row, term.0)]).sum::<f64>();
            (0..states.rows()).map(|row| at(row).abs()).fold(0.0, f64::max)
        };
        self.diagnosis
            .largest_potentials
            .extend(self.equations.unknowns.species.iter().map(largest));
        let solution = Solution::new(integral, [-prefactor, entropy.recip()], method, tolerance)
            .map_err(|error| {
                self.undamped(problem).or_else(|| self.unstable(problem)).unwrap_or(error)
            })?;
        // Samples that are all 0 do not prove a zero.
        let is_unsure = solution.y_b == 0.0 && !self.diagnosis.blank_sources.is_empty();
        Ok(if is_unsure { Solution { error: 1.0, near_zero: true, ..solution } } else { solution })
    }

    pub fn fields(
        &mut self,
        problem: Problem,
        method: Method,
        tolerance: f64,
    ) -> Result<Fields, SolveError> {
        let solution = self.solve(problem, method, tolerance)?;
        let Self { survey, equations, ends, mesh, estimate, diagnosis, .. } = self;
        let site = &mut Site { problem, survey, equations };
        let (fields, [sources, forces]) =
            fields::solve(site, mesh, ends, estimate, tolerance, solution)?;
        diagnosis.parts.extend(sources.iter().map(|share| share * solution.y_b));
        diagnosis.force_parts.extend(forces.iter().map(|share| share * solution.y_b));
        Ok(fields)
    }

    /// The reason for a failure, if more than rounding is left where a flux is not damped.
    fn undamped(&self, problem: Problem) -> Option<SolveError> {
        let elements = self.mesh.elements.iter().zip(&self.estimate.elements);
        let suspects = elements.filter(|(element, [error, rounding])| {
            element.undamped.is_some() && (error > rounding || error.is_nan())
        });
        let (worst, _) = suspects.max_by(|a, b| a.1[0].total_cmp(&b.1[0]))?;
        let species = problem.layout.species[worst.undamped?].clone();
        Some(SolveError::Undamped { species, z: worst.ends[0].midpoint(worst.ends[1]) })
    }

    /// Another reason. The estimate has left the equations at the two edges of the mesh.
    fn unstable(&self, problem: Problem) -> Option<SolveError> {
        let reaction =
            problem.layout.reactions[self.equations.unstable_reaction(problem)?].name.clone();
        Some(SolveError::Unstable { reaction })
    }

    fn integral(&mut self, problem: Problem, tolerance: f64) -> Result<Integral, SolveError> {
        let Self { survey, equations, ends, mesh, estimate, .. } = self;
        let site = &mut Site { problem, survey, equations };
        mesh.builder.shortest = STIFFNESS_ROUNDING / (tolerance * problem.constants.velocity());
        mesh.start(site, tolerance)?;
        let mut best = estimate.solve(site, mesh, ends)?;
        // Where the source cancels further, no element may take the short way for two moments.
        let rounding: f64 = estimate.elements.iter().map(|errors| errors[1]).sum();
        if site.equations.columns.moments == 2 && rounding > 0.05 * tolerance * best.value.abs() {
            mesh.builder.shortest = f64::INFINITY;
            mesh.start(site, tolerance)?;
            best = estimate.solve(site, mesh, ends)?;
        }
        let (mut last, mut progress) = (best, (best.error, mesh.elements.len()));
        for _ in 0..MAX_PASSES {
            let allowed = (tolerance * last.value.abs()).max(NOISE * last.uncancelled);
            let count = mesh.elements.len();
            if last.error < 0.5 * progress.0 {
                progress = (last.error, count);
            }
            let is_stuck = count >= most_elements(site.equations).min(2 * progress.1 + PATIENCE);
            if last.error <= allowed || !last.error.is_finite() || is_stuck {
                break;
            }
            let share = negligible(estimate, 0.7 * allowed);
            let worst = estimate.elements.iter().map(|errors| errors[0]).fold(0.0, f64::max);
            // One bad element spoils the weights of all, so the far better ones wait for the next pass.
            let is_bad =
                |[error, rounding]: [f64; 2]| error > share.max(rounding).max(1e-3 * worst);
            let mut has_changed = mesh.split(site, |index| is_bad(estimate.elements[index]))?;
            for phase in
                Phase::BOTH.into_iter().filter(|&phase| estimate.tails[phase as usize] > share)
            {
                let distance = EXTENSION * mesh.edges()[phase as usize].abs();
                mesh.extend(site, phase, distance)?;
                has_changed = true;
            }
            if !has_changed {
                break;
            }
            last = estimate.solve(site, mesh, ends)?;
            if last.error <= best.error || last.error <= tolerance * last.value.abs() {
                best = last;
            }
        }
        // Only an adjoint that has converged may excuse a result as near zero.
        let is_short = best.error > tolerance * best.value.abs();
        if is_short && !estimate.confirms(site, mesh, ends, best.uncancelled) {
            best.uncancelled = 0.0;
        }
        Ok(best)
    }
}

/// The largest error that an element or a tail may keep, if all that do so may have `allowed`.
fn negligible(estimate: &Estimate, allowed: f64) -> f64 {
    let mut errors: Vec<_> =
        estimate.elements.iter().map(|errors| errors[0]).chain(estimate.tails).collect();
    errors.sort_unstable_by(f64::total_cmp);
    let mut sum: f64 =
        estimate.elements.iter().map(|errors| errors[1]).sum::<f64>().min(0.5 * allowed);
    let kept = errors.into_iter().take_while(|error| {
        sum += error;
        sum <= allowed
    });
    kept.last().unwrap_or(0.0)
}
