//! Profiles and sensitivities, from a solve whose mesh follows every mode.

use super::direction::Direction::Outward;
use super::direction::Equations::Direct;
use super::sampling::Interval;
use super::side::{Cell, Side};
use crate::diffusion::legendre::MAX_TERMS;
use crate::diffusion::system::System;
use crate::potentials::{Piece, Potentials};
use crate::wall::Phase;
use baryo_ir::network::Slot;
use baryo_math::dense::Matrix;
use baryo_math::exact::{Echelon, Row};

/// The profiles, and d ln Y_B / d ln Γ of each reaction, or 0 where Y_B is 0.
pub fn read(system: System, sides: &[Side; 2]) -> (Potentials, Vec<f64>) {
    let (mut potentials, mut sensitivities) = zero(system);
    let to_species = &system.coordinates.to_species;
    for side in sides {
        let stored = potentials.side_mut(side.phase);
        for cell in side.cells().iter().rev() {
            let [u, psi] = cell
                .solutions
                .each_ref()
                .map(|solution| solution.by_species(&side.basis, to_species));
            add_derivatives(system, side.phase, cell, [&u, &psi], &mut sensitivities);
            let Interval { inner, outer } = cell.element.interval;
            if inner < side.mesh.settled {
                stored.pieces.push(Piece { inner, outer, series: u });
            }
        }
        let first_settled = side.cells().iter().rev().nth(stored.pieces.len());
        let amplitudes = first_settled
            .map_or(&side.outward[Direct][..], |cell| cell.solutions[Direct].at_inner_end(Outward));
        stored.tails = tails(system, side, amplitudes, to_species);
    }
    let integral: f64 = sides[Phase::Symmetric as usize].contributions(Direct).sum();
    for derivative in &mut sensitivities {
        *derivative = if integral == 0.0 { 0.0 } else { *derivative / integral + 0.0 };
    }
    (potentials, sensitivities)
}

/// The same for a network without a source.
pub fn zero(system: System) -> (Potentials, Vec<f64>) {
    let layout = system.problem.layout;
    (
        Potentials { species: layout.species.len(), ..Potentials::default() },
        vec![0.0; layout.reactions.len()],
    )
}

/// Adds the element's part of −∫ Γ (ν·u) (ν·ψ) dz for each reaction.
fn add_derivatives(
    system: System,
    phase: Phase,
    cell: &Cell,
    series: [&Matrix; 2],
    sums: &mut [f64],
) {
    let (problem, element, terms) = (system.problem, &cell.element, series[0].rows());
    let mut imbalances = [[0.0; MAX_TERMS]; 2];
    for reaction in &system.plan.reactions {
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
        let mut integral = system.survey.settled_rate(problem, index, phase) * overlap(u);
        if let Some((shape, _)) = reaction.profile.as_ref().filter(|_| !element.channels.is_empty())
        {
            let rows = element.products.row(*shape).chunks_exact(terms).zip(u);
            integral += problem.constants[Slot::Rate][index]
                * rows.map(|(row, u)| u * overlap(row)).sum::<f64>();
        }
        sums[index] -= element.interval.length() * integral;
    }
}

/// The modes beyond the wall. Those of conserved charges, counted exactly, do not decay at all.
fn tails(
    system: System,
    side: &Side,
    amplitudes: &[f64],
    to_species: &Matrix,
) -> Vec<(f64, Vec<f64>)> {
    let System { problem, survey, plan, .. } = system;
    let modes = &side.basis.modes[Outward];
    let mut vectors = Matrix::default();
    vectors.set_product(&modes.vectors, to_species);
    let tail = |mode: usize| {
        (modes.decay[mode], vectors.row(mode).iter().map(|a| a * amplitudes[mode]).collect())
    };
    let mut tails: Vec<(f64, Vec<f64>)> = (0..side.basis.size()).map(tail).collect();
    if side.phase == Phase::Broken {
        let mut span = Echelon::new(plan.unknowns);
        for reaction in &plan.reactions {
            if survey.settled_rate(problem, reaction.index, side.phase) > 0.0 {
                span.insert(Row::cleared(&reaction.exact));
            }
        }
        tails.sort_by(|a, b| a.0.total_cmp(&b.0));
        tails[..side.basis.size() - span.rank()].iter_mut().for_each(|tail| tail.0 = 0.0);
    }
    tails
}
