//! The profiles and the sensitivities, on a mesh that reaches as far as the densities do.

use super::ends::End;
use super::estimate::Estimate;
use super::media::FLUX;
use super::mesh::{Mesh, Site, most_elements};
use super::rule::{FINE, RULES, add, dot, times};
use crate::error::SolveError;
use crate::fields::{Fields, Transported};
use crate::potentials::{Piece, Potentials};
use crate::solution::Solution;
use crate::wall::Phase;
use baryo_ir::network::Slot;
use baryo_math::dense::Matrix;
use std::array::from_fn;

/// How far the profiles reach on each side, in units of 1/σ. Ahead of the wall they have then
/// fallen by e^−30. Behind it slow reactions may still be at work, and the profiles are held constant.
const REACH: [f64; 2] = [12.0, 1e6];

/// Y_B converges twice as fast as the profiles do, so these may need a few halvings more.
const MAX_PASSES: usize = 8;

/// A function at the nodes of the fine rule.
type Values = [f64; FINE];

/// The solution in one element, for each species.
#[derive(Default)]
struct Inside {
    potentials: Vec<Values>,
    densities: Vec<Values>,
    fluxes: Vec<Values>,
    left: Values,
}

/// Integrals over the elements so far.
struct Sums {
    /// The derivative of the Y_B integral by ln Γ of each reaction.
    reactions: Vec<f64>,
    /// The parts of it from each `source!`, and from the force on each species.
    sources: Vec<f64>,
    forces: Vec<f64>,
    absorbed: Vec<Vec<f64>>,
}

/// Continues from a solve that has converged. Also gives the share of Y_B that comes from each
/// `source!`, and from the force on each species.
pub fn solve(
    site: &mut Site,
    mesh: &mut Mesh,
    ends: &[End; 2],
    estimate: &mut Estimate,
    tolerance: f64,
    solution: Solution,
) -> Result<(Fields, [Vec<f64>; 2]), SolveError> {
    for phase in Phase::BOTH {
        mesh.extend(site, phase, REACH[phase as usize] / ends[phase as usize].shift)?;
    }
    let mut pass = 0;
    let (integral, insides, sums) = loop {
        let integral =
            estimate.chain.sweep(ends, mesh.elements.iter().map(|element| &element.fine));
        estimate.chain.states(&mut estimate.states);
        estimate.chain.adjoint(&mut estimate.adjoint);
        let mut sums = Sums::new(site);
        let mut insides = Vec::new();
        for index in 0..mesh.elements.len() {
            mesh.revisit(site, index)?;
            insides.push(sums.enter(site, mesh, estimate, index));
        }
        let potentials = insides.iter().flat_map(|inside| inside.potentials.as_flattened());
        let allowed = tolerance.max(1e-10) * potentials.fold(0.0, |most: f64, u| most.max(u.abs()));
        let is_rough = |index: usize| {
            insides[index].potentials.iter().any(|u| RULES.fine.series(u)[FINE - 1].abs() > allowed)
        };
        pass += 1;
        let is_last = pass == MAX_PASSES || mesh.elements.len() >= most_elements(site.equations);
        if is_last || !mesh.split(site, is_rough)? {
            break (integral, insides, sums);
        }
    };

    let profile = |part: fn(&Inside) -> &[Values]| piecewise(mesh, &insides, part);
    let shares = |parts: Vec<f64>| -> Vec<f64> {
        parts.iter().map(|part| if solution.y_b == 0.0 { 0.0 } else { part / integral }).collect()
    };
    let mut sensitivities = shares(sums.reactions);
    sensitivities
        .iter_mut()
        .zip(site.problem.fast)
        .filter(|entry| *entry.1)
        .for_each(|entry| *entry.0 = 0.0);
    let fields = Fields {
        solution,
        potentials: profile(|inside| &inside.potentials)?,
        sensitivities: Some(sensitivities),
        settled_rates: site.survey.settled_rates(site.problem),
        transported: Some(Transported {
            densities: profile(|inside| &inside.densities)?,
            fluxes: profile(|inside| &inside.fluxes)?,
            left: profile(|inside| std::slice::from_ref(&inside.left))?,
            absorbed: sums.absorbed,
        }),
    };
    Ok((fields, [sums.sources, sums.forces].map(shares)))
}

impl Sums {
    fn new(site: &Site) -> Self {
        let layout = site.problem.layout;
        Self {
            reactions: vec![0.0; layout.reactions.len()],
            sources: vec![0.0; layout.sources.len()],
            forces: vec![0.0; layout.species.len()],
            absorbed: layout
                .reactions
                .iter()
                .map(|reaction| vec![0.0; reaction.legs.len()])
                .collect(),
        }
    }

    /// Adds the element that the equations and the mesh's builder are at.
    fn enter(&mut self, site: &Site, mesh: &Mesh, estimate: &Estimate, index: usize) -> Inside {
        let (problem, equations, rule) = (site.problem, &*site.equations, &RULES.fine);
        let (size, columns, media) = (equations.size(), &equations.columns, &equations.media);
        let (state, [low, high]) = (estimate.states.row(index), mesh.elements[index].ends);
        let (mut inner, mut weights) = (Vec::new(), Vec::new());
        mesh.builder.system.recover(state, &mut inner);
        mesh.builder.system.pull_back(&estimate.adjoint.elements.row(index)[..=size], &mut weights);
        let sum_of = |terms: &[(usize, f64)]| {
            let mut sum = [0.0; FINE];
            for &(unknown, share) in terms {
                let values = from_fn(|node| match node {
                    0 => state[unknown],
                    _ if node == FINE - 1 => state[size + unknown],
                    _ => inner[unknown * (FINE - 2) + node - 1],
                });
                add(&mut sum, share, &values);
            }
            sum
        };
        // The response of the Y_B integral to each column of a species' stencil.
        let own = FINE + columns.moments - 2;
        let responses =
            mesh.builder.stencils.iter().zip(weights.chunks(own)).map(|(stencil, weights)| {
                let mut response = vec![0.0; stencil.rows.stride()];
                stencil.rows.apply(true, 1.0, weights, &mut response);
                response.truncate(stencil.rows.columns());
                response
            });
        let responses: Vec<_> = responses.collect();
        let response =
            |species: usize, input: usize| &responses[species].as_chunks::<FINE>().0[1 + input];

        let mut slopes: Vec<Values> =
            media.iter().map(|medium| rule.pick(medium.slope(FLUX, columns.force()))).collect();
        self.forces
            .iter_mut()
            .zip(&responses)
            .for_each(|(sum, response)| *sum += response[response.len() - 1]);
        for flow in &equations.collisions.flows {
            let rate = rule.pick(&flow.rate(problem, &equations.samples));
            let events = times(&rate, &sum_of(flow.potential(problem, &equations.unknowns)));
            for (leg, &(species, count)) in
                problem.layout.reactions[flow.reaction].legs.iter().enumerate()
            {
                let gained = times(
                    &events,
                    &rule.pick(media[species].slope(FLUX, columns.moments + flow.channel)),
                );
                add(&mut slopes[species], count.into(), &gained);
                self.absorbed[flow.reaction][leg] -=
                    f64::from(count) * (high - low) * rule.mean(&gained);
                self.reactions[flow.reaction] +=
                    f64::from(count) * dot(response(species, flow.channel), &events);
            }
        }
        for (index, source) in
            problem.layout.sources.iter().enumerate().filter(|_| columns.has_sources)
        {
            let values = rule.pick(&equations.samples.get(problem, Slot::Source, index));
            for &(species, weight) in &source.legs {
                add(&mut slopes[species], weight, &values);
                self.sources[index] -=
                    weight * dot(response(species, columns.channels.len()), &values);
            }
        }

        let mut inside = Inside::default();
        for (species, (medium, slopes)) in media.iter().zip(&slopes).enumerate() {
            let (u, near) = (
                sum_of(&equations.unknowns.species[species]),
                state[equations.place(species, FLUX)],
            );
            inside.potentials.push(u);
            inside.densities.push(times(&u, &rule.pick(&medium.k)));
            inside.fluxes.push(
                rule.integral.each_ref().map(|passed| near + (high - low) * dot(passed, slopes)),
            );
        }
        for (species, weights) in &equations.left {
            add(&mut inside.left, 1.0, &times(&inside.potentials[*species], &rule.pick(weights)));
        }
        inside
    }
}

/// One part of the solution as polynomials, by the distance from the wall.
fn piecewise(
    mesh: &Mesh,
    insides: &[Inside],
    part: fn(&Inside) -> &[Values],
) -> Result<Potentials, SolveError> {
    let mut profile = Potentials { species: part(&insides[0]).len(), ..Potentials::default() };
    for (element, inside) in mesh.elements.iter().zip(insides) {
        let [low, high] = element.ends;
        let mut series = Matrix::default();
        series.reset(FINE, profile.species);
        for (column, &(mut values)) in part(inside).iter().enumerate() {
            if high > 0.0 {
                values.reverse();
            }
            RULES
                .fine
                .series(&values)
                .iter()
                .enumerate()
                .for_each(|(degree, &term)| series[(degree, column)] = term);
        }
        let phase = if high > 0.0 { Phase::Broken } else { Phase::Symmetric };
        let (inner, outer) = if high > 0.0 { (low, high) } else { (-high, -low) };
        profile.side_mut(phase).pieces.push(Piece { inner, outer, series });
    }
    profile.side_mut(Phase::Symmetric).pieces.reverse();
    let last = part(&insides[insides.len() - 1]).iter().map(|values| values[FINE - 1]);
    profile.side_mut(Phase::Broken).tails.push((0.0, last.collect()));
    profile.scaled(1.0).ok_or(SolveError::OutOfRange)
}
