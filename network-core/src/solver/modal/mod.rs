//! The spectral method: exact modes of each phase, and polynomials for what the wall adds.

mod element;
mod estimate;
mod fields;
mod flow;
mod green;
mod junction;
pub mod legendre;
mod medium;
mod mesh;
mod propagator;
mod rounding;
mod sampling;
mod side;

pub use fields::Fields;

use super::{Integral, Phase, Reduced, SolveError};
use flow::Equations;
use legendre::{MAX_TERMS, Rule};
use medium::Arithmetic;
use mesh::Goal;
use side::Side;

/// Fewer polynomials would need so many more elements that nothing is gained.
const MIN_TERMS: usize = 8;
const MAX_ROUNDS: usize = 60;
const MAX_ELEMENTS: usize = 1000;
/// The most numbers that the elements' matrices may hold together.
const MAX_STORAGE: usize = 1 << 28;

pub struct Modal {
    sides: [Side; 2],
    junction: junction::Junction,
    scratch: element::Scratch,
    /// For each side: the error of each element from the wall outward, then that of truncation.
    errors: [Vec<f64>; 2],
}

impl Default for Modal {
    fn default() -> Self {
        let (junction, scratch, errors) = Default::default();
        Self { sides: Phase::BOTH.map(Side::new), junction, scratch, errors }
    }
}

/// The outcome of one solve on one mesh.
#[derive(Clone, Copy)]
struct Pass {
    value: f64,
    /// The error that a finer mesh would remove.
    mesh_error: f64,
    /// The rounding error that the solve itself shows.
    rounding: f64,
}

impl Modal {
    /// The integral of n_left, to the relative `tolerance` if that can be reached.
    pub(super) fn integral(
        &mut self,
        reduced: Reduced,
        tolerance: f64,
    ) -> Result<Integral, SolveError> {
        let digits = -tolerance.log10();
        let rule = Rule::get(((digits + 2.0).round() as usize).clamp(MIN_TERMS, MAX_TERMS));
        self.start_mesh(reduced, rule, tolerance, Goal::Integral)?;
        self.accurate_integral(reduced, rule, tolerance)
    }

    pub(super) fn fields(
        &mut self,
        reduced: Reduced,
        tolerance: f64,
    ) -> Result<Fields, SolveError> {
        if reduced.plan.unknowns == 0 {
            return Ok(Fields::zero(reduced));
        }
        let rule = Rule::get(12);
        self.start_mesh(reduced, rule, 1e-3 * tolerance, Goal::Profiles)?;
        // Quick modes cannot resolve the potential of a species that is very rare.
        let k = &reduced.problem.constants.k;
        let spread =
            k.iter().fold(0.0, |a, &b| b.max(a)) / k.iter().fold(f64::MAX, |a, &b| b.min(a));
        if spread > 1e10 || self.bounded_integral(reduced, rule, tolerance)?.is_none() {
            self.find_modes(reduced, Arithmetic::Graded, 0)?;
            let rounding = |sides: &[Side; 2]| estimate::rounding(sides, 1.0);
            self.adapt(reduced, rule, tolerance, rounding)?;
        }
        for side in &mut self.sides {
            let decays = || side.medium.modes.iter().flat_map(|modes| modes.decay.iter().copied());
            let washout =
                if side.phase == Phase::Symmetric { reduced.problem.washout() } else { 0.0 };
            let finest = 6.0 / decays().fold(washout, f64::max);
            let slowest = reduced.frame.slowest_drift();
            side.mesh.cover_modes(&reduced.survey.side(side.phase).corners, finest, 25.0 / slowest);
        }
        self.pass(reduced, rule)?;
        Ok(Fields::read(reduced, &self.sides))
    }

    fn start_mesh(
        &mut self,
        reduced: Reduced,
        rule: &Rule,
        tolerance: f64,
        goal: Goal,
    ) -> Result<(), SolveError> {
        self.sides
            .iter_mut()
            .try_for_each(|side| side.mesh.start(reduced, side.phase, rule, tolerance, goal))
    }

    fn stiffness(&self) -> f64 {
        self.sides[0].medium.stiffness.max(self.sides[1].medium.stiffness)
    }

    fn elements(&self) -> usize {
        self.sides.iter().map(|side| side.mesh.count()).sum()
    }

    fn find_modes(
        &mut self,
        reduced: Reduced,
        arithmetic: Arithmetic,
        variant: u8,
    ) -> Result<(), SolveError> {
        self.sides
            .iter_mut()
            .try_for_each(|side| side.medium.set(reduced, side.phase, arithmetic, variant))
    }

    /// Refines until the tolerance is met, or until rounding hides what refining would gain.
    /// Returns the last pass and its whole rounding error.
    fn adapt(
        &mut self,
        reduced: Reduced,
        rule: &Rule,
        tolerance: f64,
        rounding_of_modes: impl Fn(&[Side; 2]) -> f64,
    ) -> Result<(Pass, f64), SolveError> {
        let most = most_elements(reduced, rule);
        let mut rounds = 0..MAX_ROUNDS;
        loop {
            let pass = self.pass(reduced, rule)?;
            let rounding = pass.rounding + rounding_of_modes(&self.sides);
            let allowed = (tolerance * pass.value.abs() - rounding).max(rounding);
            let elements = self.elements();
            let done = pass.mesh_error <= allowed || elements > most || rounds.next().is_none();
            if done || !self.refine(reduced, allowed / (elements + 2) as f64) {
                return Ok((pass, rounding));
            }
        }
    }

    /// Refines wherever the error is above `allowed`. Tells whether any mesh changed.
    fn refine(&mut self, reduced: Reduced, allowed: f64) -> bool {
        let mut changed = false;
        for (side, errors) in self.sides.iter_mut().zip(&self.errors) {
            let count = side.mesh.count();
            if errors[count] > allowed {
                changed |= side.mesh.extend(
                    reduced,
                    side.phase,
                    (0.1 * allowed / errors[count]).max(1e-8),
                );
            }
            for index in (0..count).rev().filter(|&index| errors[index] > allowed) {
                changed |= side.mesh.split(index, 2, reduced.problem.constants.width);
            }
        }
        changed
    }

    fn pass(&mut self, reduced: Reduced, rule: &Rule) -> Result<Pass, SolveError> {
        for side in &mut self.sides {
            side.sweep_in(reduced, rule, &mut self.scratch)?;
        }
        for equations in Equations::BOTH {
            self.junction.join(&mut self.sides, equations);
        }
        let (mut value, mut adjoint_value, mut mesh_error, mut rounding) = (0.0, 0.0, 0.0, 0.0);
        for (side, errors) in self.sides.iter_mut().zip(&mut self.errors) {
            side.sweep_out();
            for term in side.contributions(Equations::Direct) {
                value += term;
                rounding += 16.0 * f64::EPSILON * term.abs();
            }
            adjoint_value += side.contributions(Equations::Adjoint).sum::<f64>();
            errors.clear();
            for cell in side.cells().iter().rev() {
                let (error, noise) = estimate::element(reduced, rule, cell);
                errors.push(error);
                rounding += noise;
            }
            errors.push(estimate::truncation(reduced, side));
            mesh_error += errors.iter().sum::<f64>();
        }
        rounding += 2.0 * (value - adjoint_value).abs();
        let pass = Pass { value, mesh_error, rounding };
        if (value + mesh_error + rounding).is_finite() {
            Ok(pass)
        } else {
            Err(SolveError::OutOfRange)
        }
    }
}

fn most_elements(reduced: Reduced, rule: &Rule) -> usize {
    let size = reduced.plan.channels.len() * rule.terms + reduced.plan.unknowns;
    MAX_ELEMENTS.min(MAX_STORAGE / (size * size))
}
