//! Coordinates x in which the equations read  (v_w / D) x′ − x″ + Σ Γ ν νᵀ x = S.

use super::charges::Reflections;
use crate::error::SolveError;
use crate::plan::Plan;
use crate::problem::Problem;
use crate::wall::Survey;
use baryo_ir::network::Slot;
use baryo_math::dense::{Matrix, SymmetricEigen};
use nalgebra::DMatrix;

/// A share of the largest k that no tolerance can tell from nothing.
const NEGLIGIBLE: f64 = 1e-20;

/// Whether the directions of the plan's absent charges get coordinates.
#[derive(Clone, Copy, PartialEq)]
pub enum AbsentCharges {
    Kept,
    Dropped,
}

/// The change from a plan's unknowns to coordinates that make D K the identity and K diagonal.
///
/// Each matrix has a row for each coordinate.
#[derive(Default)]
pub struct Coordinates {
    /// v_w / D of each coordinate.
    pub drift: Vec<f64>,
    /// Column by column: the plan's channels, its sources, and last the weights of n_left.
    pub channels: Matrix,
    /// Column by column: the ν of the plan's reactions.
    pub reactions: Matrix,
    /// Takes a row of coordinates to a row of each species' u.
    pub to_species: Matrix,
    /// Each species' k, raised where it is too small to matter.
    floored_k: Vec<f64>,
    /// 1/√(D k) of each unknown.
    scales: Vec<f64>,
    /// The coordinates as sums of the scaled unknowns, unless they are those themselves.
    axes: Matrix,
    reflections: Reflections,
    spare: Matrix,
}

impl Coordinates {
    pub fn set(
        &mut self,
        problem: Problem,
        survey: &Survey,
        plan: &Plan,
        absent: AbsentCharges,
    ) -> Result<(), SolveError> {
        self.floor_k(problem, survey, plan);
        self.scale(problem, plan);
        self.write_columns(problem, plan);
        if plan.species.iter().any(|species| species.len() > 1) {
            self.decouple(problem, plan).ok_or(SolveError::OutOfRange)?;
        } else if absent == AbsentCharges::Kept || !self.drop_charges(plan) {
            return Ok(());
        }
        for columns in [&mut self.channels, &mut self.reactions, &mut self.to_species] {
            self.spare.set_product(&self.axes, &*columns);
            std::mem::swap(columns, &mut self.spare);
        }
        Ok(())
    }

    /// The number of coordinates.
    pub fn size(&self) -> usize {
        self.drift.len()
    }

    /// The least v_w / D: nothing dies away ahead of the wall more slowly than this.
    pub fn slowest_drift(&self) -> f64 {
        self.drift.iter().copied().fold(f64::MAX, f64::min)
    }

    fn scale(&mut self, problem: Problem, plan: &Plan) {
        let (velocity, diffusion) =
            (problem.constants.velocity(), &problem.constants[Slot::Diffusion]);
        for sums in [&mut self.drift, &mut self.scales] {
            sums.clear();
            sums.resize(plan.unknowns, 0.0);
        }
        for (index, species) in plan.species.iter().enumerate() {
            for &(unknown, weight) in species {
                let k = weight * weight * self.floored_k[index];
                self.drift[unknown] += velocity * k;
                self.scales[unknown] += diffusion[index] * k;
            }
        }
        for (drift, scale) in self.drift.iter_mut().zip(&mut self.scales) {
            *drift /= *scale;
            *scale = scale.sqrt().recip();
        }
    }

    /// Writes the three matrices over the scaled unknowns.
    fn write_columns(&mut self, problem: Problem, plan: &Plan) {
        let Self { channels, reactions, to_species, scales, .. } = self;
        let add = |sum: &mut Matrix, column: usize, factor: f64, vector: &[(usize, f64)]| {
            for &(unknown, weight) in vector {
                sum[(unknown, column)] += factor * weight * scales[unknown];
            }
        };
        let left = plan.channels.len() + plan.sources.len();
        channels.reset(plan.unknowns, left + 1);
        for (column, channel) in plan.channels.iter().enumerate() {
            add(channels, column, 1.0, channel);
        }
        for (column, &(source, _)) in (plan.channels.len()..).zip(&plan.sources) {
            for &(species, weight) in &problem.layout.sources[source].legs {
                add(channels, column, weight, &plan.species[species]);
            }
        }
        for (species, weight) in problem.constants.left_weights(problem.layout) {
            add(channels, left, weight, &plan.species[species]);
        }
        reactions.reset(plan.unknowns, plan.reactions.len());
        for (column, reaction) in plan.reactions.iter().enumerate() {
            add(reactions, column, 1.0, &reaction.vector);
        }
        to_species.reset(plan.unknowns, plan.species.len());
        for (column, species) in plan.species.iter().enumerate() {
            add(to_species, column, 1.0, species);
        }
    }

    /// Tells whether the axes now leave any out.
    fn drop_charges(&mut self, plan: &Plan) -> bool {
        let kept = self.reflections.find(&plan.absent_charges, &self.scales, &self.channels);
        if kept.len() == plan.unknowns {
            return false;
        }
        for (coordinate, &unknown) in kept.iter().enumerate() {
            self.drift[coordinate] = self.drift[unknown];
        }
        self.drift.truncate(kept.len());
        self.reflections.write_axes(&mut self.axes);
        true
    }

    /// A species that is all but absent, such as one of 100 TeV, and yet has ordinary rates, only
    /// passes charge on. It still does with a k that is merely negligible, and then nothing overflows.
    fn floor_k(&mut self, problem: Problem, survey: &Survey, plan: &Plan) {
        let (layout, constants) = (problem.layout, problem.constants);
        let negligible = NEGLIGIBLE * constants[Slot::K].iter().copied().fold(0.0, f64::max);
        constants[Slot::K].clone_into(&mut self.floored_k);
        let mut sourced = plan.sources.iter().flat_map(|&(source, _)| &layout.sources[source].legs);
        let is_negligible = |species: usize| self.floored_k[species] < negligible;
        if !(0..layout.species.len()).any(is_negligible) || sourced.any(|leg| is_negligible(leg.0))
        {
            return;
        }
        for reaction in &plan.reactions {
            let peak = reaction.profile.as_ref().map_or(1.0, |(shape, _)| survey.peaks[*shape]);
            // With this k it would still reach equilibrium within 10⁻¹⁰ of a wall width.
            let slaved = NEGLIGIBLE
                * constants[Slot::Rate][reaction.index].abs()
                * peak
                * constants.width().powi(2);
            for &(species, _) in &layout.reactions[reaction.index].legs {
                let floored = &mut self.floored_k[species];
                if *floored < negligible {
                    *floored =
                        floored.max(negligible.min(slaved / constants[Slot::Diffusion][species]));
                }
            }
        }
    }

    /// Diagonalises v_w K and D K together, and stores the drifts and the axes.
    fn decouple(&mut self, problem: Problem, plan: &Plan) -> Option<()> {
        let (size, constants) = (plan.unknowns, problem.constants);
        let mut convection = DMatrix::<f64>::zeros(size, size);
        let mut diffusion = DMatrix::<f64>::zeros(size, size);
        for (index, species) in plan.species.iter().enumerate() {
            for (&(i, a), &(j, b)) in
                species.iter().flat_map(|a| species.iter().map(move |b| (a, b)))
            {
                let k = self.floored_k[index] * a * self.scales[i] * b * self.scales[j];
                convection[(i, j)] += constants.velocity() * k;
                diffusion[(i, j)] += constants[Slot::Diffusion][index] * k;
            }
        }
        let inverse =
            diffusion.cholesky()?.l().solve_lower_triangular(&DMatrix::identity(size, size))?;
        let drift = &inverse * convection * inverse.transpose();
        let mut eigen = SymmetricEigen::default();
        eigen.matrix.reset(size, size);
        let entries = || (0..size).flat_map(|i| (0..size).map(move |j| (i, j)));
        for (i, j) in entries() {
            eigen.matrix[(i, j)] = drift[(i.max(j), i.min(j))];
        }
        eigen.solve_graded(size).then_some(())?;
        self.drift.copy_from_slice(&eigen.values);
        let axes = DMatrix::from_fn(size, size, |i, j| eigen.vectors[(i, j)]) * inverse;
        self.axes.reset(size, size);
        entries().for_each(|place| self.axes[place] = axes[place]);
        Some(())
    }
}
