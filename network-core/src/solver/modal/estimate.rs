//! The error in the integral of n_left: what each element leaves unresolved, times the adjoint.
//!
//! Every term counts by its size, so that no error hides by cancelling another.

use super::flow::Flow;
use super::legendre::Rule;
use super::side::{Cell, Side};
use crate::dense::{Matrix, dot};
use crate::solver::Reduced;

/// Where the terms of a series fall slowly, the omitted ones add up to a few times the last.
const SAFETY: f64 = 6.0;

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

    fn force(flow: &Flow, channel: usize) -> Self {
        Self::of(flow.forces.columns(), |a| flow.forces[(channel, a)])
    }

    fn value(flow: &Flow, channel: usize) -> Self {
        Self::of(flow.values.rows(), |a| flow.values[(a, channel)])
    }
}

/// The error that splitting the element would remove, and the rounding error of its rates.
pub fn element(reduced: Reduced, rule: &Rule, cell: &Cell) -> (f64, f64) {
    let Cell { element, flows: [direct, adjoint] } = cell;
    let (plan, constants) = (reduced.plan, reduced.problem.constants);
    let (mut error, mut rounding) = (0.0, 0.0);
    // The scheme is charged with its own two highest terms; those that it omits are smaller.
    for channel in 0..direct.forces.rows() {
        let (force, adjoint_force) = (Size::force(direct, channel), Size::force(adjoint, channel));
        let compliance = element.compliance.get(channel).unwrap_or(&0.0);
        let highest = force.highest * Size::value(adjoint, channel).highest
            + adjoint_force.highest * Size::value(direct, channel).highest
            + force.highest * adjoint_force.highest * compliance;
        // A series that has hardly begun to fall has many more terms of the same size.
        error += highest * (1.0 + 30.0 * force.tail_share().max(adjoint_force.tail_share()));
    }
    // A layer too thin for the polynomials hardly shows in their terms, but it shows at the ends.
    for channel in 0..element.channels {
        let [u, psi] = [direct, adjoint].map(|flow| misfits(flow, channel, rule));
        let share = 4.0 / (rule.terms * rule.terms) as f64;
        error += share * element.layer_rates[channel] * (u[0] * psi[0] + u[1] * psi[1]);
    }
    let moments = &element.samples.moments;
    for reaction in &plan.reactions {
        let Some((shape, channels)) = &reaction.profile else { continue };
        let size =
            |flow| channels.iter().map(|&(c, x)| x.abs() * Size::value(flow, c).whole).sum::<f64>();
        let weight = constants.rates[reaction.index].abs() * size(direct) * size(adjoint);
        error += weight * rule.roughness(moments.row(*shape));
        rounding += weight * f64::EPSILON * Size::of(rule.terms, |a| moments[(*shape, a)]).whole;
    }
    for (channel, &(source, shape)) in (plan.channels.len()..).zip(&plan.sources) {
        let weight = constants.sources[source].abs() * Size::value(adjoint, channel).whole;
        error += weight * rule.roughness(moments.row(shape));
    }
    (element.interval.length() * SAFETY * error, element.interval.length() * 8.0 * rounding)
}

/// By how much a channel's series misses the exact potential at each end.
fn misfits(flow: &Flow, channel: usize, rule: &Rule) -> [f64; 2] {
    let mut misfits = [flow.ends[(0, channel)], flow.ends[(1, channel)]];
    for (a, at_inner_end) in rule.at_one.iter().enumerate() {
        let term = at_inner_end * flow.values[(a, channel)];
        misfits[0] -= if a % 2 == 0 { term } else { -term };
        misfits[1] -= term;
    }
    misfits.map(f64::abs)
}

/// By what factor the screening changes across an element. Rounding grows by as much.
pub fn contrast(reduced: Reduced, side: &Side, cell: &Cell) -> f64 {
    let (element, mut largest) = (&cell.element, 1.0);
    for reaction in reduced.plan.reactions.iter().filter(|_| element.channels > 0) {
        let Some((shape, channels)) = &reaction.profile else { continue };
        let compliance: f64 =
            channels.iter().map(|&(c, x)| x * x * element.mean_compliance[c]).sum();
        let settled = reduced.survey.settled_rate(reduced.problem, reaction.index, side.phase);
        let factor = reduced.problem.constants.rates[reaction.index];
        let values = &element.samples.values;
        let screenings = values.row(*shape)[..values.columns()]
            .iter()
            .map(|value| 1.0 + ((settled + factor * value) * compliance).abs());
        let (least, most) = screenings.fold((f64::MAX, 0.0), |(a, b), x| (x.min(a), x.max(b)));
        largest = (most / least).max(largest);
    }
    largest
}

/// The error of taking the profiles as settled beyond the mesh.
pub fn truncation(reduced: Reduced, side: &Side) -> f64 {
    let (plan, constants) = (reduced.plan, reduced.problem.constants);
    let [inward, outward] = &side.medium.modes;
    let bound = |couplings: &Matrix, channel: usize, amplitudes: &[f64]| -> f64 {
        couplings.row(channel).iter().zip(amplitudes).map(|(b, c)| (b * c).abs()).sum()
    };
    let direct = |channel| bound(&outward.by_channel, channel, &side.outward[0]);
    let adjoint = |channel| {
        bound(&inward.by_channel, channel, &side.outward[1])
            + bound(&outward.by_channel, channel, &side.beyond)
    };
    let mut error = 0.0;
    for reaction in &plan.reactions {
        let Some((shape, channels)) = &reaction.profile else { continue };
        let size = |flow: &dyn Fn(usize) -> f64| {
            channels.iter().map(|&(c, x)| x.abs() * flow(c)).sum::<f64>()
        };
        error += constants.rates[reaction.index].abs()
            * side.mesh.remainder(*shape)
            * size(&direct)
            * size(&adjoint);
    }
    for (channel, &(source, shape)) in (plan.channels.len()..).zip(&plan.sources) {
        error += constants.sources[source].abs() * side.mesh.remainder(shape) * adjoint(channel);
    }
    error
}

/// A bound on the rounding error, if each mode is blurred by ε times `stiffness`.
pub fn rounding(sides: &[Side; 2], stiffness: f64) -> f64 {
    let largest = |equations: usize| {
        let cells = sides.iter().flat_map(Side::cells);
        let means =
            cells.flat_map(|cell| &cell.flows[equations].series).map(|series| series.row(0));
        let ends =
            sides.iter().flat_map(|side| [&side.inward[equations][..], &side.outward[equations]]);
        means.chain(ends).map(|row| dot(row, row)).fold(0.0, f64::max).sqrt()
    };
    8.0 * f64::EPSILON * (stiffness + 8.0) * largest(0) * largest(1)
}

/// ∫ |S| max |ψ| dz: the integral of n_left if every part of every source went into the species
/// that counts most, with one sign.
pub fn uncancelled(reduced: Reduced, sides: &[Side; 2]) -> f64 {
    let to_species = reduced.frame.to_species(reduced.plan);
    let mut sum = 0.0;
    for side in sides {
        for Cell { element, flows: [direct, adjoint] } in side.cells() {
            let psi = super::fields::series_by_species(&side.medium, adjoint, &to_species);
            let sizes =
                (0..psi.columns()).map(|species| Size::of(psi.rows(), |a| psi[(a, species)]).whole);
            let weight = element.interval.length() * sizes.fold(0.0, f64::max);
            for (channel, &(source, _)) in
                (reduced.plan.channels.len()..).zip(&reduced.plan.sources)
            {
                let legs: f64 =
                    reduced.problem.layout.sources[source].legs.iter().map(|leg| leg.1.abs()).sum();
                sum += weight * legs * Size::force(direct, channel).whole;
            }
        }
    }
    sum
}
