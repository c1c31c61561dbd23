//! Coordinates x in which the equations read  (v_w / D) x′ − x″ + Σ Γ ν νᵀ x = S.

use crate::error::SolveError;
use crate::plan::Plan;
use crate::problem::Problem;
use crate::wall::Survey;
use baryo_ir::network::Slot;
use baryo_math::dense::{Matrix, SymmetricEigen};
use nalgebra::DMatrix;

/// A share of the largest k that no tolerance can tell from nothing.
const NEGLIGIBLE: f64 = 1e-20;

/// The change from a plan's unknowns to coordinates that make D K the identity and K diagonal.
#[derive(Default)]
pub struct Coordinates {
    /// v_w / D of each coordinate.
    pub drift: Vec<f64>,
    /// Column by column: the plan's channels, its sources, and last the weights of n_left.
    pub channels: Matrix,
    /// Each species' k, raised where it is too small to matter.
    floored_k: Vec<f64>,
    scales: Vec<f64>,
    /// Needed only where fast reactions leave a species as a sum of several unknowns.
    rotation: Option<DMatrix<f64>>,
}

impl Coordinates {
    pub fn set(
        &mut self,
        problem: Problem,
        survey: &Survey,
        plan: &Plan,
    ) -> Result<(), SolveError> {
        self.floor_k(problem, survey, plan);
        let (layout, constants) = (problem.layout, problem.constants);
        for sums in [&mut self.drift, &mut self.scales] {
            sums.clear();
            sums.resize(plan.unknowns, 0.0);
        }
        for (index, species) in plan.species.iter().enumerate() {
            for &(unknown, weight) in species {
                let k = weight * weight * self.floored_k[index];
                self.drift[unknown] += constants.velocity() * k;
                self.scales[unknown] += constants[Slot::Diffusion][index] * k;
            }
        }
        for (drift, scale) in self.drift.iter_mut().zip(&mut self.scales) {
            *drift /= *scale;
            *scale = scale.sqrt().recip();
        }
        self.rotation = None;
        if plan.species.iter().any(|species| species.len() > 1) {
            self.rotation = Some(self.decouple(problem, plan).ok_or(SolveError::OutOfRange)?);
        }

        let mut channels = std::mem::take(&mut self.channels);
        let left = plan.channels.len() + plan.sources.len();
        channels.reset(plan.unknowns, left + 1);
        for (column, channel) in plan.channels.iter().enumerate() {
            self.add_column(channel, 1.0, &mut channels, column);
        }
        for (column, &(source, _)) in (plan.channels.len()..).zip(&plan.sources) {
            for &(species, weight) in &layout.sources[source].legs {
                self.add_column(&plan.species[species], weight, &mut channels, column);
            }
        }
        for (species, weight) in constants.left_weights(layout) {
            self.add_column(&plan.species[species], weight, &mut channels, left);
        }
        self.channels = channels;
        Ok(())
    }

    /// The least v_w / D: nothing dies away ahead of the wall more slowly than this.
    pub fn slowest_drift(&self) -> f64 {
        self.drift.iter().copied().fold(f64::MAX, f64::min)
    }

    /// Adds `factor` times a vector over the unknowns, in these coordinates, to a column.
    pub fn add_column(
        &self,
        vector: &[(usize, f64)],
        factor: f64,
        sum: &mut Matrix,
        column: usize,
    ) {
        for &(unknown, weight) in vector {
            let weight = factor * weight * self.scales[unknown];
            match &self.rotation {
                None => sum[(unknown, column)] += weight,
                Some(rotation) => {
                    for (row, entry) in rotation.row(unknown).iter().enumerate() {
                        sum[(row, column)] += weight * entry;
                    }
                }
            }
        }
    }

    /// The value at the coordinates `x` of a sum of unknowns.
    pub fn value(&self, vector: &[(usize, f64)], x: &[f64]) -> f64 {
        let unscaled = |unknown: usize| match &self.rotation {
            None => x[unknown],
            Some(rotation) => rotation.row(unknown).iter().zip(x).map(|(entry, x)| entry * x).sum(),
        };
        vector
            .iter()
            .map(|&(unknown, weight)| weight * self.scales[unknown] * unscaled(unknown))
            .sum()
    }

    /// The matrix that takes a row of coordinates to a row of each species' u.
    pub fn to_species(&self, plan: &Plan) -> Matrix {
        let mut matrix = Matrix::default();
        matrix.reset(plan.unknowns, plan.species.len());
        for (column, species) in plan.species.iter().enumerate() {
            self.add_column(species, 1.0, &mut matrix, column);
        }
        matrix
    }

    /// A species that is all but absent, such as one of 100 TeV, and yet has ordinary rates, only
    /// passes charge on. It still does with a k that is merely negligible, and then nothing overflows.
    fn floor_k(&mut self, problem: Problem, survey: &Survey, plan: &Plan) {
        let (layout, constants) = (problem.layout, problem.constants);
        let negligible = NEGLIGIBLE * constants[Slot::K].iter().copied().fold(0.0, f64::max);
        constants[Slot::K].clone_into(&mut self.floored_k);
        let mut sourced = plan.sources.iter().flat_map(|&(source, _)| &layout.sources[source].legs);
        if sourced.any(|leg| constants[Slot::K][leg.0] < negligible) {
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

    /// Diagonalises v_w K and D K together, and stores the eigenvalues as the drifts.
    fn decouple(&mut self, problem: Problem, plan: &Plan) -> Option<DMatrix<f64>> {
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
        for (i, j) in (0..size).flat_map(|i| (0..size).map(move |j| (i, j))) {
            eigen.matrix[(i, j)] = drift[(i.max(j), i.min(j))];
        }
        eigen.solve_graded(size).then_some(())?;
        self.drift.copy_from_slice(&eigen.values);
        Some(inverse.tr_mul(&DMatrix::from_fn(size, size, |i, j| eigen.vectors[(j, i)])))
    }
}
