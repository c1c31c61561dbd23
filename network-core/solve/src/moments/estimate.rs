//! The Y_B integral on one mesh, and where its error comes from.
//!
//! The fine solution does not satisfy the coarse rule's relations. What it leaves of each, weighted
//! by the coarse adjoint, is exactly that element's part of the difference between the two results.
//! The sum of the sizes of these parts bounds the coarse rule's error, and the fine rule's by far.

use super::chain::{Adjoint, Chain};
use super::element::{Element, Relation};
use super::ends::End;
use super::equations::FAST;
use super::media::FLUX;
use super::mesh::{Mesh, Site};
use crate::error::SolveError;
use crate::solution::Integral;
use crate::wall::Phase;
use baryo_ir::network::Slot;
use baryo_math::dense::{Matrix, dot};

/// At a singularity that no corner marks, the fine rule errs by up to 0.6 of what the coarse one
/// does. That is 1.5 times their difference.
const SAFETY: f64 = 2.0;

/// Where neither rule resolves the solution, their difference is only a sample of the error. So it is
/// with the short waves of a flux that is not damped,
const DOUBTFUL_SAFETY: f64 = 50.0;
/// and with the washout in an element that fewer baryons than this survive.
const LEAST_SURVIVAL: f64 = 1e-3;

/// Where a profile jumps by more than this share, a stiff reaction makes a layer of some width ℓ.
const JUMP: f64 = 1e-6;
/// A rule takes ℓ to be h times the weight of its end node, so that the two differ by only 34 ℓ/h
/// times the layer's true effect. This stands for the 34, with a margin for layers that overlap.
const RESOLVED_LAYERS: f64 = 6.0;
/// A layer that is thinner still has no effect that a tolerance could ask for.
const MOST_SAFETY: f64 = 1e9;

/// The rounding of a relation, as a share of the sizes of its terms. Each has been through some
/// hundred operations.
const ROUNDING: f64 = 16.0 * f64::EPSILON;

/// The error of the thermal averages and of the conditions at the ends, as a share of the result.
const COEFFICIENTS: f64 = 1e-11;

#[derive(Default)]
pub struct Estimate {
    /// Each element's error, and the rounding below which that says nothing.
    pub elements: Vec<[f64; 2]>,
    /// The error from ending the mesh ahead of the wall, and behind it.
    pub tails: [f64; 2],
    pub chain: Chain,
    pub states: Matrix,
    pub adjoint: Adjoint,
    matrix: Matrix,
    /// The response of the integral to a jump in the state.
    response: Vec<f64>,
    production: Vec<f64>,
}

impl Estimate {
    pub fn solve(
        &mut self,
        site: &mut Site,
        mesh: &Mesh,
        ends: &[End; 2],
    ) -> Result<Integral, SolveError> {
        self.chain.sweep(ends, mesh.elements.iter().map(|element| &element.fine));
        self.chain.states(&mut self.states);
        self.chain.sweep(ends, mesh.elements.iter().map(|element| &element.coarse));
        self.chain.adjoint(&mut self.adjoint);

        let tail =
            ends[0].tail.iter().zip(self.states.row(0)).map(|(weight, state)| weight * state).sum();
        let mut made = tail;
        self.elements.clear();
        for (index, element) in mesh.elements.iter().enumerate() {
            self.weigh(index, element, safety(&mesh.elements, index), &mut made);
        }
        // The sweep's own integral has rounding that nothing measures. That of this sum over the
        // states is in the residuals.
        let value = made;
        let uncancelled = self.uncancelled(site, mesh, |element| &element.coarse);
        self.weigh_tails(site, mesh, ends, [tail, value])?;
        // All that a fast reaction leaves of a source that it wholly absorbs is its finite rate.
        let finite_rates =
            if site.problem.fast.contains(&true) { 100.0 / FAST * uncancelled } else { 0.0 };
        let elements: f64 = self.elements.iter().flatten().sum();
        let error = elements
            + self.tails[0]
            + self.tails[1]
            + COEFFICIENTS * value.abs()
            + finite_rates
            + self.misfit_at_ends(ends);
        Ok(Integral { value, error, uncancelled })
    }

    /// What rounding has left of the conditions at the two ends, weighted by the adjoint.
    fn misfit_at_ends(&self, ends: &[End; 2]) -> f64 {
        let size = ends[0].tail.len();
        let states = [self.states.row(0), &self.states.row(self.states.rows() - 1)[size..]];
        let misfit = |side: usize| -> f64 {
            let residual = |row| -> f64 {
                ends[side].conditions.row(row)[..size]
                    .iter()
                    .zip(states[side])
                    .map(|(a, b)| a * b)
                    .sum()
            };
            (0..size / 2).map(|row| self.adjoint.ends[side][row] * residual(row)).sum()
        };
        misfit(0).abs() + misfit(1).abs()
    }

    /// Whether the fine rule's adjoint is near the coarse one's, by which `uncancelled` was found.
    pub fn confirms(
        &mut self,
        site: &Site,
        mesh: &Mesh,
        ends: &[End; 2],
        uncancelled: f64,
    ) -> bool {
        self.chain.sweep(ends, mesh.elements.iter().map(|element| &element.fine));
        self.chain.adjoint(&mut self.adjoint);
        (self.uncancelled(site, mesh, |element| &element.fine) - uncancelled).abs()
            <= 0.1 * uncancelled
    }

    /// The integral if all of every source went, with one sign, into the species that counts most.
    fn uncancelled(&mut self, site: &Site, mesh: &Mesh, rule: fn(&Element) -> &Relation) -> f64 {
        let (equations, mut sum) = (&site.equations, 0.0);
        for (index, element) in mesh.elements.iter().enumerate() {
            let rows = &rule(element).rows;
            self.response.clear();
            self.response.resize(rows.stride(), 0.0);
            rows.apply(true, 1.0, self.adjoint.elements.row(index), &mut self.response);
            let fluxes = (0..equations.media.len()).map(|species| equations.place(species, FLUX));
            let responses = fluxes.flat_map(|place| [place, equations.size() + place]);
            sum += element.load
                * responses.map(|place| self.response[place].abs()).fold(0.0, f64::max);
        }
        sum
    }

    /// `made` is the integral up to the element, and becomes that up to the next.
    fn weigh(&mut self, index: usize, element: &Element, safety: f64, made: &mut f64) {
        let (state, weights) = (self.states.row(index), self.adjoint.elements.row(index));
        let (coarse, fine) = (&element.coarse, &element.fine);
        let last = coarse.rows.rows() - 1;
        let (mut difference, mut sizes) = (0.0, 0.0);
        for (row, weight) in weights[..=last].iter().enumerate() {
            let row = coarse.rows.row(row);
            difference += weight * dot(row, state);
            sizes += weight.abs() * row.iter().zip(state).map(|(a, b)| (a * b).abs()).sum::<f64>();
        }
        let before = *made;
        *made = fine.survival * before + dot(fine.rows.row(last), state);
        difference += weights[last] * (coarse.survival * before - *made);
        let (difference, rounding) = (difference.abs(), ROUNDING * sizes);
        let error = SAFETY * difference + (safety - SAFETY) * (difference - rounding).max(0.0);
        self.elements.push([error, rounding]);
    }

    /// What the coefficients at an edge of the mesh still differ from their limits, acting on the state
    /// there over a distance as long again. `made` has the integral up to each edge.
    fn weigh_tails(
        &mut self,
        site: &mut Site,
        mesh: &Mesh,
        ends: &[End; 2],
        made: [f64; 2],
    ) -> Result<(), SolveError> {
        let (equations, edges) = (&mut *site.equations, mesh.edges());
        // Just outside, in case an edge is a jump.
        equations.samples.of_places(site.problem, site.survey, edges.map(|z| z * (1.0 + 1e-12)))?;
        equations.evaluate(site.problem)?;
        let (size, washout) = (equations.size(), site.problem.constants.scalar(Slot::Washout));
        for phase in Phase::BOTH {
            let (side, end) = (phase as usize, &ends[phase as usize]);
            let weights = &self.adjoint.ends[side];
            let (state, survival, length) = match phase {
                Phase::Symmetric => (&self.states.row(0)[..size], weights[size / 2], -edges[0]),
                Phase::Broken => {
                    let state = &self.states.row(mesh.elements.len() - 1)[size..2 * size];
                    (state, 1.0, (equations.last_sphaleron - edges[1]).max(0.0))
                }
            };
            equations.matrix(side, &mut self.matrix);
            let mut transport = 0.0;
            for i in 0..size {
                let conditions = (0..size / 2).map(|row| weights[row] * end.conditions[(row, i)]);
                let response =
                    conditions.sum::<f64>() + end.tail.get(i).map_or(0.0, |tail| survival * tail);
                let changes = self
                    .matrix
                    .row(i)
                    .iter()
                    .zip(end.matrix.row(i))
                    .zip(state.iter().chain(&[1.0]));
                transport += (response
                    * changes.map(|((own, limit), w)| (own - limit) * w).sum::<f64>())
                .abs();
            }
            equations.production(side, &mut self.production);
            let changes = self.production.iter().zip(&end.production).zip(state);
            let production: f64 = changes.map(|((own, limit), w)| ((own - limit) * w).abs()).sum();
            let loss = (washout * (equations.sphaleron[side] - end.sphaleron) * made[side]).abs();
            self.tails[side] =
                transport * edges[side].abs() + survival * (production + loss) * length;
        }
        Ok(())
    }
}

/// How many times the difference of its two rules an element may err.
fn safety(elements: &[Element], index: usize) -> f64 {
    let element = &elements[index];
    let neighbours =
        [index.checked_sub(1).map(|before| &elements[before]), elements.get(index + 1)];
    let at_end = |(end, neighbour): (usize, Option<&Element>)| {
        let jumps = |(own, other): (&[f64; 2], &[f64; 2])| {
            // A shape that passes through zero at the end is measured by its size in the element.
            (own[end] - other[1 - end]).abs()
                > JUMP * own[0].abs().max(own[1].abs()).max(other[end].abs())
        };
        let has_jump =
            neighbour.is_some_and(|other| element.shapes.iter().zip(&other.shapes).any(jumps));
        let layers = (element.ends[1] - element.ends[0]) * element.sharpness[end];
        if has_jump { (layers / RESOLVED_LAYERS).clamp(1.0, MOST_SAFETY) } else { 1.0 }
    };
    let is_doubtful = element.undamped.is_some() || element.fine.survival < LEAST_SURVIVAL;
    let usual = if is_doubtful { DOUBTFUL_SAFETY } else { SAFETY };
    usual * neighbours.into_iter().enumerate().map(at_end).fold(1.0, f64::max)
}
