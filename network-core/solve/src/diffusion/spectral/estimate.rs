//! The error in the integral of n_left: what each element leaves unresolved, times the adjoint.
//!
//! Every term counts by its size, so that no error hides by cancelling another.

use super::direction::Equations;
use super::direction::Equations::{Adjoint, Direct};
use super::local::{LocalSolution, series_by_species};
use super::side::{Cell, Side};
use crate::diffusion::legendre::Galerkin;
use crate::diffusion::system::System;
use baryo_ir::network::Slot;
use baryo_math::dense::{Matrix, dot};

/// Where the terms of a series fall slowly, the omitted ones add up to a few times the last: six
/// times it if each is 6/7 of the one before. Random networks need this much, and no more.
const SAFETY: f64 = 6.0;
/// A series whose last terms are a share s of the whole has hardly begun to fall if s is large, and
/// counts 1 + this × s times. That doubles the estimate at s = 3%, and leaves alone a resolved
/// series, whose s is near the root of the tolerance. Like [`SAFETY`], it is empirical.
const UNRESOLVED: f64 = 30.0;
/// The rounding errors, in units of ε, that a number gathers on its way through an element or an
/// eigenproblem: the root of the length of their sums, which have some 64 terms.
pub const ROUNDINGS: f64 = 8.0;

/// The sizes of a series: of all of it, and of its two highest terms.
#[derive(Clone, Copy)]
struct Size {
    whole: f64,
    highest: f64,
}

impl Size {
    fn of(terms: usize, coefficient: impl Fn(usize) -> f64) -> Self {
        let norm = |from: usize| (from..terms).map(|a| coefficient(a).powi(2)).sum::<f64>().sqrt();
        Self { whole: norm(0), highest: norm(terms - 2) }
    }

    fn tail_share(self) -> f64 {
        if self.whole > 0.0 { self.highest / self.whole } else { 0.0 }
    }

    fn force(solution: &LocalSolution, channel: usize) -> Self {
        Self::of(solution.forces.columns(), |a| solution.forces[(channel, a)])
    }

    fn value(solution: &LocalSolution, channel: usize) -> Self {
        Self::of(solution.values.rows(), |a| solution.values[(a, channel)])
    }
}

/// The error that splitting the element would remove, and the rounding error of its rates.
pub fn element(system: System, galerkin: &Galerkin, cell: &Cell) -> (f64, f64) {
    let Cell { element, solutions: [direct, adjoint] } = cell;
    let (plan, constants) = (system.plan, system.problem.constants);
    let (mut error, mut rounding) = (0.0, 0.0);
    // The scheme is charged with its own two highest terms; those that it omits are smaller.
    for channel in 0..direct.forces.rows() {
        let (force, adjoint_force) = (Size::force(direct, channel), Size::force(adjoint, channel));
        let green = element.green_highest.get(channel).unwrap_or(&0.0);
        let highest = force.highest * Size::value(adjoint, channel).highest
            + adjoint_force.highest * Size::value(direct, channel).highest
            + force.highest * adjoint_force.highest * green;

        error += highest * (1.0 + UNRESOLVED * force.tail_share().max(adjoint_force.tail_share()));
    }
    // A layer too thin for the polynomials hardly shows in their terms, but it shows at the ends.
    for channel in 0..element.channels {
        let [u, psi] = [direct, adjoint].map(|solution| misfits(solution, channel, galerkin));
        // Polynomials of degree p resolve about 4/p² of an element at each end.
        let share = 4.0 / (galerkin.terms * galerkin.terms) as f64;
        error += share * element.layer_rates[channel] * (u[0] * psi[0] + u[1] * psi[1]);
    }
    let moments = &element.samples.moments;
    for reaction in &plan.reactions {
        let Some((shape, channels)) = &reaction.profile else { continue };
        let size = |solution| {
            channels.iter().map(|&(c, x)| x.abs() * Size::value(solution, c).whole).sum::<f64>()
        };
        let weight = constants[Slot::Rate][reaction.index].abs() * size(direct) * size(adjoint);
        error += weight * galerkin.roughness(moments.row(*shape));
        rounding +=
            weight * f64::EPSILON * Size::of(galerkin.terms, |a| moments[(*shape, a)]).whole;
    }
    for (channel, &(source, shape)) in (plan.channels.len()..).zip(&plan.sources) {
        let weight = constants[Slot::Source][source].abs() * Size::value(adjoint, channel).whole;
        error += weight * galerkin.roughness(moments.row(shape));
    }
    (element.interval.length() * SAFETY * error, element.interval.length() * ROUNDINGS * rounding)
}

/// By how much a channel's series misses the exact potential at each end.
fn misfits(solution: &LocalSolution, channel: usize, galerkin: &Galerkin) -> [f64; 2] {
    let mut misfits = [solution.ends[(0, channel)], solution.ends[(1, channel)]];
    for (a, at_inner_end) in galerkin.at_one.iter().enumerate() {
        let term = at_inner_end * solution.values[(a, channel)];
        misfits[0] -= if a % 2 == 0 { term } else { -term };
        misfits[1] -= term;
    }
    misfits.map(f64::abs)
}

/// By what factor 1 + M G changes across an element. Rounding grows by as much.
pub fn rate_contrast(system: System, side: &Side, cell: &Cell) -> f64 {
    let (element, mut largest) = (&cell.element, 1.0);
    for reaction in system.plan.reactions.iter().filter(|_| element.channels > 0) {
        let Some((shape, channels)) = &reaction.profile else { continue };
        let green: f64 = channels.iter().map(|&(c, x)| x * x * element.green_lowest[c]).sum();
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

/// A bound on the rounding error, if each mode is blurred by ε times `stiffness`.
pub fn rounding(sides: &[Side; 2], stiffness: f64) -> f64 {
    let largest = |equations: Equations| {
        let cells = sides.iter().flat_map(Side::cells);
        let means =
            cells.flat_map(|cell| &cell.solutions[equations].series).map(|series| series.row(0));
        let ends =
            sides.iter().flat_map(|side| [&side.inward[equations][..], &side.outward[equations]]);
        means.chain(ends).map(|row| dot(row, row)).fold(0.0, f64::max).sqrt()
    };
    ROUNDINGS * f64::EPSILON * (stiffness + ROUNDINGS) * largest(Direct) * largest(Adjoint)
}

/// ∫ |S| max |ψ| dz: the integral of n_left if every part of every source went into the species
/// that counts most, with one sign.
pub fn uncancelled(system: System, sides: &[Side; 2]) -> f64 {
    let to_species = system.coordinates.to_species(system.plan);
    let mut sum = 0.0;
    for side in sides {
        for Cell { element, solutions: [direct, adjoint] } in side.cells() {
            let psi = series_by_species(&side.basis, adjoint, &to_species);
            let sizes =
                (0..psi.columns()).map(|species| Size::of(psi.rows(), |a| psi[(a, species)]).whole);
            let weight = element.interval.length() * sizes.fold(0.0, f64::max);
            for (channel, &(source, _)) in (system.plan.channels.len()..).zip(&system.plan.sources)
            {
                let legs: f64 =
                    system.problem.layout.sources[source].legs.iter().map(|leg| leg.1.abs()).sum();
                sum += weight * legs * Size::force(direct, channel).whole;
            }
        }
    }
    sum
}
