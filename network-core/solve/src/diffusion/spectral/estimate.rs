//! The errors in the integral of n_left that come from beyond the mesh, from the weak forces and
//! from rounding.
//!
//! Every term counts by its size, so that no error hides by cancelling another.

use super::direction::Equations;
use super::direction::Equations::{Adjoint, Direct};
use super::element::Measures;
use super::rates::WeakTerm;
use super::side::{Cell, Side};
use crate::diffusion::system::System;
use baryo_ir::network::Slot;
use baryo_math::dense::Matrix;
use baryo_math::dense::lanes::dot_in;
use baryo_math::with_simd;

/// With unequal drifts, damping can raise G a little.
const WEAK_MARGIN: f64 = 2.0;
/// The rounding errors, in units of ε, that a number gathers on its way through an element or an
/// eigenproblem: the root of the length of their sums, which have some 64 terms.
pub const ROUNDINGS: f64 = 8.0;

/// By what factor 1 + M G changes across an element. Rounding grows by as much.
pub fn rate_contrast(system: System, side: &Side, cell: &Cell) -> f64 {
    let (element, mut largest) = (&cell.element, 1.0);
    for reaction in &system.plan.reactions {
        let Some((shape, channels)) = &reaction.profile else { continue };
        let own = |&(c, x): &(usize, f64)| Some(x * x * element.measures_of(c)?.green_lowest);
        let green: f64 = channels.iter().filter_map(own).sum();
        let settled = system.survey.settled_rate(system.problem, reaction.index, side.phase);
        let factor = system.problem.constants[Slot::Rate][reaction.index];
        let values = &element.samples.values;
        let factors = values.row(*shape)[..values.columns()]
            .iter()
            .map(|value| 1.0 + ((settled + factor * value) * green).abs());
        let (least, most) = factors.fold((f64::MAX, 0.0), |(a, b), x| (x.min(a), x.max(b)));
        largest = (most / least).max(largest);
    }
    largest
}

/// The error of taking the profiles as settled beyond the mesh.
pub fn truncation(system: System, side: &Side) -> f64 {
    let (plan, constants) = (system.plan, system.problem.constants);
    let [inward, outward] = &side.basis.modes;
    let bound = |couplings: &Matrix, channel: usize, amplitudes: &[f64]| -> f64 {
        couplings.row(channel).iter().zip(amplitudes).map(|(b, c)| (b * c).abs()).sum()
    };
    let direct = |channel| bound(&outward.by_channel, channel, &side.outward[Direct]);
    let adjoint = |channel| {
        bound(&inward.by_channel, channel, &side.outward[Adjoint])
            + bound(&outward.by_channel, channel, &side.beyond)
    };
    let mut error = 0.0;
    for reaction in &plan.reactions {
        let Some((shape, channels)) = &reaction.profile else { continue };
        let size = |solution: &dyn Fn(usize) -> f64| {
            channels.iter().map(|&(c, x)| x.abs() * solution(c)).sum::<f64>()
        };
        error += constants[Slot::Rate][reaction.index].abs()
            * side.mesh.remainder(*shape)
            * size(&direct)
            * size(&adjoint);
    }
    for (channel, &(source, shape)) in (plan.channels.len()..).zip(&plan.sources) {
        error +=
            constants[Slot::Source][source].abs() * side.mesh.remainder(shape) * adjoint(channel);
    }
    error
}

/// The error of second order in the weak forces, ∬ F̃ G F, with G at its largest.
pub fn second_order(sides: &[Side; 2], weak: &[WeakTerm]) -> f64 {
    let mut sums = [0.0; 2];
    for (cell, term) in
        sides.iter().flat_map(Side::cells).flat_map(|cell| weak.iter().map(move |t| (cell, t)))
    {
        for (sum, solution) in sums.iter_mut().zip(&cell.solutions) {
            let size = solution.force_square(term.channel).sqrt();
            *sum += cell.element.interval.length() * term.reach * size;
        }
    }
    WEAK_MARGIN * sums[0] * sums[1]
}

/// A bound on the rounding error, if each mode is blurred by ε times `stiffness`.
pub fn rounding(sides: &[Side; 2], stiffness: f64) -> f64 {
    let largest = |equations: Equations| {
        let mut square = 0f64;
        with_simd!(simd => for side in sides {
            for row in [&side.inward[equations], &side.outward[equations]] {
                square = square.max(dot_in(simd, row, row));
            }
            for cell in side.cells() {
                for series in &cell.solutions[equations].series {
                    square = square.max(dot_in(simd, series.row(0), series.row(0)));
                }
            }
        });
        square.sqrt()
    };
    ROUNDINGS * f64::EPSILON * (stiffness + ROUNDINGS) * largest(Direct) * largest(Adjoint)
}

/// What the rounding of G causes, ε |F̃| |G| |F|. It is large where strong forces cancel in a rare species.
pub fn rounding_of_green(sides: &[Side; 2]) -> f64 {
    let of_cell = |Cell { element, solutions }: &Cell| {
        let [direct, adjoint] = solutions.each_ref().map(|solution| {
            let size = |(&channel, measures): (&usize, &Measures)| {
                (measures.green_lowest * solution.force_square(channel)).sqrt()
            };
            element.channels.iter().zip(&element.measures).map(size).sum::<f64>()
        });
        element.interval.length() * direct * adjoint
    };
    ROUNDINGS * f64::EPSILON * sides.iter().flat_map(Side::cells).map(of_cell).sum::<f64>()
}

/// ∫ |S| max |ψ| dz: the integral of n_left if every part of every source went into the species
/// that counts most, with one sign.
pub fn uncancelled(system: System, sides: &[Side; 2]) -> f64 {
    let mut sum = 0.0;
    for side in sides {
        for Cell { element, solutions: [direct, adjoint] } in side.cells() {
            let psi = adjoint.by_species(&side.basis, &system.coordinates.to_species);
            let sizes = (0..psi.columns())
                .map(|species| psi.each_row().map(|row| row[species].powi(2)).sum::<f64>().sqrt());
            let weight = element.interval.length() * sizes.fold(0.0, f64::max);
            for (channel, &(source, _)) in (system.plan.channels.len()..).zip(&system.plan.sources)
            {
                let legs: f64 =
                    system.problem.layout.sources[source].legs.iter().map(|leg| leg.1.abs()).sum();
                sum += weight * legs * direct.force_square(channel).sqrt();
            }
        }
    }
    sum
}
