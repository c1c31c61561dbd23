//! The error that the rounding of the modes causes, from how far they miss their equations.
//!
//! With λ = σ + μ, exact modes have r = (λ² − λA − L) a = 0, E₁ = Σ sign(μ) a aᵀ = 0 and
//! E₂ = Σ |μ| a aᵀ − 1 = 0. Others solve the equations with a load f whose error is known, and
//! the adjoint turns that into
//!
//! ```text
//! δI = ∫ ψ · (E₂ f − Σ r α) − (ψ′ + (A − σ) ψ) · E₁ f dz.
//! ```

use super::direction::Direction::{Inward, Outward};
use super::direction::Equations::{Adjoint, Direct};
use super::side::Side;
use crate::diffusion::system::System;
use crate::wall::Phase;
use baryo_math::dense::Matrix;

/// The working memory of [`error`](Self::error).
#[derive(Default)]
pub struct Residual {
    /// ∫ β α dz, by mode of ψ and mode of x. It is indexed by their sets.
    overlaps: [[Matrix; 2]; 2],
    /// ∫ F β dz, by channel and mode of one set.
    loads: Matrix,
    /// By channel and coordinate: E₁ and E₂ times the channel, and the integrals that each meets.
    defects: [Matrix; 2],
    weights: [Matrix; 2],
    spare: [Matrix; 3],
}

impl Residual {
    /// The sum of the sizes of one side's terms of δI, mode by mode and channel by channel.
    pub fn error(&mut self, system: System, side: &Side) -> f64 {
        self.integrate_overlaps(system, side);
        self.of_equations(system, side) + self.of_completeness(system, side)
    }

    fn integrate_overlaps(&mut self, system: System, side: &Side) {
        let (size, modes) = (side.basis.size(), &side.basis.modes);
        for (of_psi, of_x) in
            [Inward, Outward].into_iter().flat_map(|a| [(a, Inward), (a, Outward)])
        {
            let overlaps = &mut self.overlaps[of_psi][of_x];
            overlaps.reset(size, size);
            for cell in side.cells() {
                let [x, psi] = &cell.solutions;
                let (beta, alpha) = (psi.coefficients(of_psi), x.coefficients(of_x));
                overlaps.add_product(cell.element.interval.length(), beta.transposed(), alpha);
            }
        }
        // Beyond the mesh x has outward modes alone. Ahead of the wall, n_left drives ψ there.
        let is_ahead = side.phase == Phase::Symmetric;
        let washout = system.problem.washout();
        let weight = if is_ahead { (-washout * side.mesh.end()).exp() } else { 0.0 };
        let left = modes[Inward].by_channel.row(modes[Inward].by_channel.rows() - 1);
        let [[_, of_inward], [_, of_outward]] = &mut self.overlaps;
        for j in 0..size {
            let (alpha, decay) = (side.outward[Direct][j], modes[Outward].decay[j]);
            let driven = if is_ahead { alpha / (decay + washout) } else { 0.0 };
            for i in 0..size {
                of_inward[(i, j)] += (side.outward[Adjoint][i] * alpha + weight * left[i] * driven)
                    / (modes[Inward].decay[i] + decay);
                of_outward[(i, j)] += side.beyond[i] * driven;
            }
        }
    }

    /// The terms with r.
    fn of_equations(&mut self, system: System, side: &Side) -> f64 {
        let (basis, coordinates) = (&side.basis, system.coordinates);
        let [by_coordinate, fluxes, residuals] = &mut self.spare;
        let mut error = 0.0;
        for (set, sign) in [(Inward, side.phase.sign()), (Outward, -side.phase.sign())] {
            let modes = &basis.modes[set];
            // L a is summed reaction by reaction. A fast one's rounding then lies along its own ν,
            // where ψ is small.
            by_coordinate.transpose_from(&modes.vectors);
            fluxes.set_product(coordinates.reactions.transposed(), &*by_coordinate);
            for (fluxes, rate) in fluxes.each_row_mut().zip(&basis.rates) {
                fluxes.iter_mut().for_each(|flux| *flux *= rate);
            }
            residuals.set_product(&coordinates.reactions, &*fluxes);
            let rows = residuals.each_row_mut().zip(by_coordinate.each_row());
            for ((residuals, components), drift) in rows.zip(&coordinates.drift) {
                for ((residual, a), root) in residuals.iter_mut().zip(components).zip(&modes.roots)
                {
                    let lambda = basis.shift + root;
                    *residual -= lambda * (lambda - drift) * a;
                }
            }
            for of_psi in [Inward, Outward] {
                fluxes.set_product(&basis.modes[of_psi].vectors, &*residuals);
                error += sum_of_sizes(fluxes, &self.overlaps[of_psi][set]);
            }
            // A λ that rounding has put on the wrong side of 0 is used as 0.
            for (j, (root, decay)) in modes.roots.iter().zip(&modes.decay).enumerate() {
                let moved = sign * (basis.shift + root) - decay;
                error += (moved * self.overlaps[set][set][(j, j)]).abs();
            }
        }
        error
    }

    /// The terms with E₁ and E₂.
    fn of_completeness(&mut self, system: System, side: &Side) -> f64 {
        let Self { loads, defects: [first, second], weights: [slope, value], spare, .. } = self;
        let (basis, coordinates) = (&side.basis, system.coordinates);
        let [times_root, steep, _] = spare;
        let channels = coordinates.channels.columns();
        second.transpose_from(&coordinates.channels);
        second.entries_mut().iter_mut().for_each(|entry| *entry = -*entry);
        for sum in [&mut *first, slope, value] {
            sum.reset(channels, basis.size());
        }
        for (set, sign) in [(Inward, side.phase.sign()), (Outward, -side.phase.sign())] {
            let modes = &basis.modes[set];
            times_root.copy_from(&modes.vectors);
            steep.copy_from(&modes.vectors);
            let rows = times_root.each_row_mut().zip(steep.each_row_mut());
            for ((times_root, steep), root) in rows.zip(&modes.roots) {
                times_root.iter_mut().for_each(|a| *a *= root);
                for (a, drift) in steep.iter_mut().zip(&coordinates.drift) {
                    *a *= drift - 2.0 * basis.shift - root;
                }
            }
            first.add_product(sign, &modes.by_channel, &modes.vectors);
            second.add_product(sign, &modes.by_channel, &*times_root);
            loads.reset(channels, basis.size());
            for cell in side.cells() {
                let [x, psi] = &cell.solutions;
                loads.add_product(cell.element.interval.length(), &x.forces, psi.coefficients(set));
            }
            value.add_product(1.0, &*loads, &modes.vectors);
            slope.add_product(1.0, &*loads, &*steep);
        }
        sum_of_sizes(first, slope) + sum_of_sizes(second, value)
    }
}

/// Σ |a b|, entry by entry.
fn sum_of_sizes(a: &mut Matrix, b: &Matrix) -> f64 {
    a.entries_mut().iter_mut().zip(b.entries()).for_each(|(a, b)| *a = a.copysign(*b));
    baryo_math::dense::dot(a.entries(), b.entries())
}
