//! Finds the cheapest arithmetic whose rounding is known to meet the tolerance.

use super::legendre::Rule;
use super::medium::Arithmetic;
use super::{Modal, estimate, most_elements};
use crate::solver::{Integral, Reduced, SolveError};

/// Beyond this, quick arithmetic could lose the slow modes in the same way every time.
const MAX_QUICK_STIFFNESS: f64 = 1e10;
/// Beyond this, rounding could itself make Y_B vanish, so a Y_B near zero is not believed.
const MAX_GRADED_STIFFNESS: f64 = 1e18;
/// The most by which screening may change within an element, where rounding is the limit.
const MAX_CONTRAST: f64 = 30.0;
/// A scatter this far below the tolerance needs no second look.
const AMPLE: f64 = 1e-3;

impl Modal {
    pub(super) fn accurate_integral(
        &mut self,
        reduced: Reduced,
        rule: &Rule,
        tolerance: f64,
    ) -> Result<Integral, SolveError> {
        // Rounding is first bounded, then measured, and only then reduced: each costs more.
        if let Some(integral) = self.bounded_integral(reduced, rule, tolerance)? {
            return Ok(integral);
        }
        if self.stiffness() < MAX_QUICK_STIFFNESS {
            let integral = self.measured_integral(reduced, rule, tolerance, Arithmetic::Quick)?;
            if integral.error <= tolerance * integral.value.abs() {
                return Ok(integral);
            }
        }
        let integral = self.measured_integral(reduced, rule, tolerance, Arithmetic::Graded)?;
        if self.stiffness() > MAX_GRADED_STIFFNESS {
            return Ok(integral);
        }
        Ok(Integral { uncancelled: estimate::uncancelled(reduced, &self.sides), ..integral })
    }

    /// The integral by quick arithmetic, if even a bound on its rounding meets the tolerance.
    pub(super) fn bounded_integral(
        &mut self,
        reduced: Reduced,
        rule: &Rule,
        tolerance: f64,
    ) -> Result<Option<Integral>, SolveError> {
        if self.find_modes(reduced, Arithmetic::Quick, 0).is_err()
            || self.stiffness() > MAX_QUICK_STIFFNESS
        {
            return Ok(None);
        }
        let stiffness = self.stiffness();
        let (pass, rounding) =
            self.adapt(reduced, rule, tolerance, |sides| estimate::rounding(sides, stiffness))?;
        let integral =
            Integral { value: pass.value, error: pass.mesh_error + rounding, uncancelled: 0.0 };
        Ok((integral.error <= tolerance * pass.value.abs()).then_some(integral))
    }

    /// The integral, with the rounding error that repeated solves show.
    fn measured_integral(
        &mut self,
        reduced: Reduced,
        rule: &Rule,
        tolerance: f64,
        arithmetic: Arithmetic,
    ) -> Result<Integral, SolveError> {
        self.find_modes(reduced, arithmetic, 0)?;
        if arithmetic == Arithmetic::Graded {
            self.even_out(reduced, rule)?;
        }
        let mut scatter = self.scatter(reduced, rule, tolerance, arithmetic)?;
        let first_mesh = self.elements();
        let (pass, _) = self.adapt(reduced, rule, tolerance, |_| scatter)?;
        if self.elements() > first_mesh && scatter > AMPLE * tolerance * pass.value.abs() {
            self.find_modes(reduced, arithmetic, 0)?;
            scatter = self.scatter(reduced, rule, tolerance, arithmetic)?;
        }
        Ok(Integral {
            value: pass.value,
            error: pass.mesh_error + pass.rounding + scatter,
            uncancelled: 0.0,
        })
    }

    /// Splits the elements in which a strong rate changes by a large factor.
    fn even_out(&mut self, reduced: Reduced, rule: &Rule) -> Result<(), SolveError> {
        loop {
            let before = self.elements();
            self.pass(reduced, rule)?;
            for side in &mut self.sides {
                let contrasts =
                    side.cells().iter().rev().map(|cell| estimate::contrast(reduced, side, cell));
                for (index, contrast) in contrasts.collect::<Vec<_>>().into_iter().enumerate().rev()
                {
                    if contrast > MAX_CONTRAST {
                        side.mesh.split(index, 2, reduced.problem.constants.width);
                    }
                }
            }
            if self.elements() == before || self.elements() > most_elements(reduced, rule) / 4 {
                return Ok(());
            }
        }
    }

    /// Solves with the present modes, and again with modes that are rounded differently.
    fn scatter(
        &mut self,
        reduced: Reduced,
        rule: &Rule,
        tolerance: f64,
        arithmetic: Arithmetic,
    ) -> Result<f64, SolveError> {
        let value = self.pass(reduced, rule)?.value;
        let mut difference = |variant| {
            self.find_modes(reduced, arithmetic, variant)?;
            Ok((self.pass(reduced, rule)?.value - value).abs())
        };
        let (first, ample) = (difference(1)?, AMPLE * tolerance * value.abs());
        // One difference may be small by luck, so it is trusted only with a wide margin.
        let scatter =
            if 100.0 * first < ample { 0.5 * ample } else { 16.0 * first.max(difference(2)?) };
        // What is rounded away altogether is lost alike in every variant.
        let may_be_lost = arithmetic == Arithmetic::Quick || scatter >= 1e-2 * value.abs();
        Ok(scatter + if may_be_lost { estimate::rounding(&self.sides, 1.0) } else { 0.0 })
    }
}
