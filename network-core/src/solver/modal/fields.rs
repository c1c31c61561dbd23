//! Profiles and sensitivities, from a solve whose mesh follows every mode.

use super::flow::{Equations, Flow};
use super::medium::Medium;
use super::sampling::Interval;
use super::side::{Cell, Side};
use crate::dense::Matrix;
use crate::exact::Span;
use crate::solver::potentials::Piece;
use crate::solver::{Phase, Potentials, Reduced};

/// What one direct and one adjoint solve tell besides Y_B.
#[derive(Clone, Debug)]
pub struct Fields {
    /// The solution.
    pub potentials: Potentials,
    /// d ln Y_B / d ln Γ of each reaction; 0 where Y_B is 0.
    pub sensitivities: Vec<f64>,
}

impl Fields {
    /// For a network without a source.
    pub(super) fn zero(reduced: Reduced) -> Self {
        let layout = reduced.problem.layout;
        Self {
            potentials: Potentials { species: layout.species.len(), ..Potentials::default() },
            sensitivities: vec![0.0; layout.reactions.len()],
        }
    }

    pub(super) fn read(reduced: Reduced, sides: &[Side; 2]) -> Self {
        let mut fields = Self::zero(reduced);
        let to_species = reduced.frame.to_species(reduced.plan);
        for side in sides {
            let stored = fields.potentials.side_mut(side.phase);
            for cell in side.cells().iter().rev() {
                let [u, psi] = cell
                    .flows
                    .each_ref()
                    .map(|flow| series_by_species(&side.medium, flow, &to_species));
                add_derivatives(reduced, side.phase, cell, [&u, &psi], &mut fields.sensitivities);
                let Interval { inner, outer } = cell.element.interval;
                if inner < side.mesh.settled {
                    stored.pieces.push(Piece { inner, outer, series: u });
                }
            }
            let first_settled = side.cells().iter().rev().nth(stored.pieces.len());
            let amplitudes =
                first_settled.map_or(&side.outward[0], |cell| &cell.flows[0].departing);
            stored.tails = tails(reduced, side, amplitudes, &to_species);
        }
        let integral: f64 = sides[0].contributions(Equations::Direct).sum();
        for derivative in &mut fields.sensitivities {
            *derivative = if integral == 0.0 { 0.0 } else { *derivative / integral + 0.0 };
        }
        fields
    }
}

/// A flow's Legendre coefficients, by degree and species.
pub fn series_by_species(medium: &Medium, flow: &Flow, to_species: &Matrix) -> Matrix {
    let (mut coordinates, mut species) = (Matrix::default(), Matrix::default());
    coordinates.set_product(&flow.series[0], &medium.modes[0].vectors);
    coordinates.add_product(1.0, &flow.series[1], &medium.modes[1].vectors);
    species.set_product(&coordinates, to_species);
    species
}

/// Adds the element's part of −∫ Γ (ν·u) (ν·ψ) dz for each reaction.
fn add_derivatives(
    reduced: Reduced,
    phase: Phase,
    cell: &Cell,
    series: [&Matrix; 2],
    sums: &mut [f64],
) {
    let (problem, element, terms) = (reduced.problem, &cell.element, series[0].rows());
    let mut imbalances = [[0.0; super::legendre::MAX_TERMS]; 2];
    for reaction in &reduced.plan.reactions {
        let (index, legs) = (reaction.index, &problem.layout.reactions[reaction.index].legs);
        for (imbalance, series) in imbalances.iter_mut().zip(series) {
            for (a, term) in imbalance[..terms].iter_mut().enumerate() {
                *term = legs
                    .iter()
                    .map(|&(species, count)| f64::from(count) * series[(a, species)])
                    .sum();
            }
        }
        let [u, psi] = &imbalances;
        let overlap = |a: &[f64]| a.iter().zip(psi).map(|(a, psi)| a * psi).sum::<f64>();
        let mut integral = reduced.survey.settled_rate(problem, index, phase) * overlap(u);
        if let Some((shape, _)) = reaction.profile.as_ref().filter(|_| element.channels > 0) {
            let rows = element.products.row(*shape).chunks_exact(terms).zip(u);
            integral +=
                problem.constants.rates[index] * rows.map(|(row, u)| u * overlap(row)).sum::<f64>();
        }
        sums[index] -= element.interval.length() * integral;
    }
}

/// The modes beyond the wall. Those of conserved charges, counted exactly, do not decay at all.
fn tails(
    reduced: Reduced,
    side: &Side,
    amplitudes: &[f64],
    to_species: &Matrix,
) -> Vec<(f64, Vec<f64>)> {
    let Reduced { problem, survey, plan, .. } = reduced;
    let modes = &side.medium.modes[1];
    let mut vectors = Matrix::default();
    vectors.set_product(&modes.vectors, to_species);
    let tail = |mode: usize| {
        (modes.decay[mode], vectors.row(mode).iter().map(|a| a * amplitudes[mode]).collect())
    };
    let mut tails: Vec<(f64, Vec<f64>)> = (0..plan.unknowns).map(tail).collect();
    if side.phase == Phase::Broken {
        let mut span = Span::new(plan.unknowns);
        for reaction in &plan.reactions {
            if survey.settled_rate(problem, reaction.index, side.phase) > 0.0 {
                span.insert(reaction.exact.clone());
            }
        }
        tails.sort_by(|a, b| a.0.total_cmp(&b.0));
        tails[..plan.unknowns - span.rank()].iter_mut().for_each(|tail| tail.0 = 0.0);
    }
    tails
}
