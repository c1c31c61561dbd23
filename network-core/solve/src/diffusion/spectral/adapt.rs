//! One pass over the mesh, and refinement until the estimate meets the tolerance.

use super::direction::Equations::{Adjoint, Direct};
use super::eigenproblem::Eigensolver;
use super::element::Scratch;
use super::estimate;
use super::interface::Interface;
use super::modes::Eigenbasis;
use super::residual::Residual;
use super::side::Side;
use super::unresolved::Unresolved;
use crate::diffusion::legendre::Galerkin;
use crate::diffusion::system::System;
use crate::error::SolveError;
use crate::wall::Phase;
use baryo_math::dense::Matrix;

/// Each round at most halves an element, and this many halvings reach the spacing of doubles.
const MAX_ROUNDS: usize = 60;
/// A smooth wall takes about five elements, and a jump that only refinement finds about fifty.
const MAX_ELEMENTS: usize = 1000;
/// The most numbers that the elements' matrices may hold together: 2 GiB for each kind of matrix.
const MAX_STORAGE: usize = 1 << 28;

/// The working memory of the method.
pub struct Spectral {
    pub(super) sides: [Side; 2],
    /// How the modes in `sides` were found, if they are those of the present system.
    pub(super) found_by: Option<Eigensolver>,
    interface: Interface,
    pub(super) residual: Residual,
    unresolved: Unresolved,
    scratch: Scratch,
    /// For each side: the error of each element from the wall outward, then that of truncation.
    errors: [Vec<f64>; 2],
    /// The strength below which a channel is weak, and the error that this causes.
    pub(super) weakest: f64,
    second_order: f64,
    /// Working memory for the summary.
    pub(super) spare: [Matrix; 3],
}

impl Default for Spectral {
    fn default() -> Self {
        let (interface, residual, unresolved, scratch, errors, spare) = Default::default();
        Self {
            sides: Phase::BOTH.map(Side::new),
            found_by: None,
            interface,
            residual,
            unresolved,
            scratch,
            errors,
            weakest: 0.0,
            second_order: 0.0,
            spare,
        }
    }
}

/// The outcome of one solve on one mesh.
#[derive(Clone, Copy)]
pub struct Pass {
    pub value: f64,
    /// The error that refining would remove.
    pub mesh_error: f64,
    /// The rounding error that the solve itself shows.
    pub rounding: f64,
}

impl Spectral {
    /// Must be called when the system changes.
    pub fn forget_modes(&mut self) {
        self.found_by = None;
    }

    pub(super) fn stiffness(&self) -> f64 {
        self.sides[0].basis.stiffness.max(self.sides[1].basis.stiffness)
    }

    pub(super) fn elements(&self) -> usize {
        self.sides.iter().map(|side| side.mesh.count()).sum()
    }

    pub(super) fn find_modes(
        &mut self,
        system: System,
        eigensolver: Eigensolver,
        variant: u8,
    ) -> Result<(), SolveError> {
        self.found_by = None;
        let bases = self.sides.each_mut().map(|side| &mut side.basis);
        Eigenbasis::set_both(bases, system, eigensolver, variant)?;
        self.found_by = Some(eigensolver);
        Ok(())
    }

    /// Refines until the tolerance is met, or until rounding hides what refining would gain.
    /// Returns the last pass and its whole rounding error.
    pub(super) fn adapt(
        &mut self,
        system: System,
        galerkin: &Galerkin,
        tolerance: f64,
        rounding_of_modes: impl Fn(&mut Self, Pass) -> f64,
    ) -> Result<(Pass, f64), SolveError> {
        let most = most_elements(system, galerkin);
        let mut rounds = 0..MAX_ROUNDS;
        loop {
            let pass = self.pass(system, galerkin)?;
            let rounding = pass.rounding + rounding_of_modes(self, pass);
            let allowed = (tolerance * pass.value.abs() - rounding).max(rounding);
            let elements = self.elements();
            let done = pass.mesh_error <= allowed || elements > most || rounds.next().is_none();
            if done || !self.refine(system, allowed / (elements + 2) as f64) {
                return Ok((pass, rounding));
            }
        }
    }

    /// Refines wherever the error is above `allowed`. Tells whether anything changed.
    fn refine(&mut self, system: System, allowed: f64) -> bool {
        let mut changed = self.second_order > allowed;
        if changed {
            self.weakest = 0.0;
        }
        for (side, errors) in self.sides.iter_mut().zip(&self.errors) {
            let count = side.mesh.count();
            if errors[count] > allowed {
                // Ten times farther than needed spares another round, but no single step gains over 10⁸.
                changed |=
                    side.mesh.extend(system, side.phase, (0.1 * allowed / errors[count]).max(1e-8));
            }
            for index in (0..count).rev().filter(|&index| errors[index] > allowed) {
                changed |= side.mesh.split(index, 2, system.problem.constants.width());
            }
        }
        changed
    }

    pub(super) fn pass(&mut self, system: System, galerkin: &Galerkin) -> Result<Pass, SolveError> {
        let sides = &self.sides;
        let unsettled = |shape| sides.iter().map(|side| side.mesh.unsettled(shape)).sum();
        let green = |phase: Phase, channel| sides[phase as usize].basis.green(channel);
        self.scratch.rates.set(system, self.weakest, unsettled, green);
        for side in &mut self.sides {
            side.sweep_in(system, galerkin, &mut self.scratch)?;
        }
        self.interface.join(&mut self.sides);
        let (mut value, mut adjoint_value, mut mesh_error, mut rounding) = (0.0, 0.0, 0.0, 0.0);
        for (side, errors) in self.sides.iter_mut().zip(&mut self.errors) {
            side.sweep_out(&self.scratch.rates.weak);
            for term in side.contributions(Direct) {
                value += term;
                rounding += 2.0 * estimate::ROUNDINGS * f64::EPSILON * term.abs();
            }
            adjoint_value += side.contributions(Adjoint).sum::<f64>();
            errors.clear();
            for cell in side.cells().iter().rev() {
                let (error, noise) = self.unresolved.error(system, side.phase, galerkin, cell);
                errors.push(error);
                rounding += noise;
            }
            errors.push(estimate::truncation(system, side));
            mesh_error += errors.iter().sum::<f64>();
        }
        self.second_order = estimate::second_order(&self.sides, &self.scratch.rates.weak);
        mesh_error += self.second_order;
        // The two values are equal but for rounding, whose size their difference samples.
        rounding += 2.0 * (value - adjoint_value).abs();
        let pass = Pass { value, mesh_error, rounding };
        if (value + mesh_error + rounding).is_finite() {
            Ok(pass)
        } else {
            Err(SolveError::OutOfRange)
        }
    }
}

pub fn most_elements(system: System, galerkin: &Galerkin) -> usize {
    let size = system.plan.channels.len() * galerkin.terms + system.plan.unknowns;
    MAX_ELEMENTS.min(MAX_STORAGE / (size * size))
}
