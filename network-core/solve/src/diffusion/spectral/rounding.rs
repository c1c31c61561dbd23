//! Finds the cheapest eigensolver whose rounding is known to meet the tolerance.

use super::adapt::{Pass, Spectral, most_elements};
use super::eigenproblem::Eigensolver;
use super::estimate;
use crate::diffusion::legendre::Galerkin;
use crate::diffusion::system::System;
use crate::error::SolveError;
use crate::solution::Integral;

/// QR steps blur each mode by ε times the stiffness. Beyond this that is over 10⁻⁶, and the error
/// is no longer linear in the residuals.
const MAX_QR_STIFFNESS: f64 = 1e10;
/// The share of the tolerance by which QR steps may leave a mode blurred, up to [`LOOSEST`]. It
/// leaves room for the cancellations in Y_B.
const BLUR: f64 = 1e-5;
const LOOSEST: f64 = 1e-3;
/// A bound on the rounding below this share of the tolerance is not worth sharpening.
const SMALL_SHARE: f64 = 0.25;
/// The residuals are themselves rounded, and beside a strong rate the adjoint that weighs them is
/// blurred too. This margin is empirical.
const RESIDUAL_MARGIN: f64 = 10.0;
/// Beyond this, which is far past 1/ε, rounding could itself make Y_B vanish, so a Y_B near zero is
/// not believed.
const MAX_JACOBI_STIFFNESS: f64 = 1e18;
/// The most by which 1 + M G may change within an element, where rounding is the limit. The
/// elimination there then loses no more than a digit and a half.
const MAX_CONTRAST: f64 = 30.0;
/// A scatter this far below the tolerance needs no second look.
const AMPLE: f64 = 1e-3;
/// A difference between two roundings is below 1/n of their typical one about once in n times. So
/// one difference is trusted only this far below [`AMPLE`],
const MARGIN_OF_ONE: f64 = 100.0;
/// and the larger of two is multiplied by this, which falls short once in some 400 solves that are
/// limited by rounding. The estimate's other terms then usually cover it.
const MARGIN_OF_TWO: f64 = 16.0;

impl Spectral {
    pub(super) fn accurate_integral(
        &mut self,
        system: System,
        galerkin: &Galerkin,
        tolerance: f64,
    ) -> Result<Integral, SolveError> {
        if let Some(integral) = self.bounded_integral(system, galerkin, tolerance)? {
            return Ok(integral);
        }
        let integral = self.measured_integral(system, galerkin, tolerance)?;
        if self.stiffness() > MAX_JACOBI_STIFFNESS {
            return Ok(integral);
        }
        Ok(Integral { uncancelled: estimate::uncancelled(system, &self.sides), ..integral })
    }

    /// The integral by the quick eigensolver, if its rounding meets the tolerance: by a bound, or
    /// else by the residuals of the modes.
    pub(super) fn bounded_integral(
        &mut self,
        system: System,
        galerkin: &Galerkin,
        tolerance: f64,
    ) -> Result<Option<Integral>, SolveError> {
        let blur = BLUR * tolerance.min(LOOSEST);
        let has_modes = self.find_modes(system, Eigensolver::Qr { blur }, 0).is_ok();
        if !has_modes || self.stiffness() > MAX_QR_STIFFNESS {
            return Ok(None);
        }
        let rounding = |spectral: &mut Self, pass: Pass| {
            let stiffness = spectral.stiffness() + blur / (estimate::ROUNDINGS * f64::EPSILON);
            let Self { sides, residual, .. } = spectral;
            let (bound, of_green) =
                (estimate::rounding(sides, stiffness), estimate::rounding_of_green(sides));
            let room = tolerance * pass.value.abs() - pass.rounding - of_green;
            if bound <= (room - pass.mesh_error).max(SMALL_SHARE * room) {
                return of_green + bound;
            }
            let caused: f64 = sides.iter().map(|side| residual.error(system, side)).sum();
            of_green + bound.min(estimate::rounding(sides, 1.0) + RESIDUAL_MARGIN * caused)
        };
        let (pass, rounding) = self.adapt(system, galerkin, tolerance, rounding)?;
        let integral =
            Integral { value: pass.value, error: pass.mesh_error + rounding, uncancelled: 0.0 };
        Ok((integral.error <= tolerance * pass.value.abs()).then_some(integral))
    }

    /// The integral by Jacobi rotations, with the rounding error that repeated solves show.
    fn measured_integral(
        &mut self,
        system: System,
        galerkin: &Galerkin,
        tolerance: f64,
    ) -> Result<Integral, SolveError> {
        self.find_modes(system, Eigensolver::Jacobi, 0)?;
        self.even_out(system, galerkin)?;
        let mut scatter = self.scatter(system, galerkin, tolerance)?;
        let first_mesh = self.elements();
        let (pass, _) = self.adapt(system, galerkin, tolerance, |_, _| scatter)?;
        if self.elements() > first_mesh && scatter > AMPLE * tolerance * pass.value.abs() {
            self.find_modes(system, Eigensolver::Jacobi, 0)?;
            scatter = self.scatter(system, galerkin, tolerance)?;
        }
        Ok(Integral {
            value: pass.value,
            error: pass.mesh_error + pass.rounding + scatter,
            uncancelled: 0.0,
        })
    }

    /// Splits the elements in which a strong rate changes by a large factor.
    fn even_out(&mut self, system: System, galerkin: &Galerkin) -> Result<(), SolveError> {
        loop {
            let before = self.elements();
            self.pass(system, galerkin)?;
            for side in &mut self.sides {
                let contrasts = side
                    .cells()
                    .iter()
                    .rev()
                    .map(|cell| estimate::rate_contrast(system, side, cell));
                for (index, rate_contrast) in
                    contrasts.collect::<Vec<_>>().into_iter().enumerate().rev()
                {
                    if rate_contrast > MAX_CONTRAST {
                        side.mesh.split(index, 2, system.problem.constants.width());
                    }
                }
            }
            // Three quarters of the elements are left for refinement.
            if self.elements() == before || self.elements() > most_elements(system, galerkin) / 4 {
                return Ok(());
            }
        }
    }

    /// Solves with the present modes, and again with modes that are rounded differently.
    fn scatter(
        &mut self,
        system: System,
        galerkin: &Galerkin,
        tolerance: f64,
    ) -> Result<f64, SolveError> {
        let value = self.pass(system, galerkin)?.value;
        let mut difference = |variant| {
            self.find_modes(system, Eigensolver::Jacobi, variant)?;
            Ok((self.pass(system, galerkin)?.value - value).abs())
        };
        let (first, ample) = (difference(1)?, AMPLE * tolerance * value.abs());

        let scatter = if MARGIN_OF_ONE * first < ample {
            0.5 * ample
        } else {
            MARGIN_OF_TWO * first.max(difference(2)?)
        };
        // What is rounded away altogether is lost alike in every variant.
        let may_be_lost = scatter >= 1e-2 * value.abs();
        Ok(scatter + if may_be_lost { estimate::rounding(&self.sides, 1.0) } else { 0.0 })
    }
}
