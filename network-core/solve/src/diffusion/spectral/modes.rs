//! The exact modes of one phase, whose coefficients are constant.
//!
//! With A = v_w/D, a mode x e^{λz} obeys (λ² − λA − L) x = 0. No root lies between 0 and the least
//! A, so λ = σ + μ with σ in that gap gives (μ² − μ(A − 2σ) − CᵀC) x = 0, where CᵀC = L + σ(A − σ)
//! is positive definite. The μ are then the eigenvalues of the symmetric matrix
//! \[A − 2σ, Cᵀ; C, 0\]: half are positive, half negative, and none is small. Conserved charges
//! sit at μ = −σ and need no threshold.

use crate::diffusion::system::System;
use crate::error::SolveError;
use crate::plan::Reaction;
use crate::wall::Phase;
use baryo_math::dense::{Matrix, SymmetricEigen, dot, gram_factor, orthonormalize};
use baryo_math::exact::{Echelon, rounded_vector};

/// How the modes are found.
#[derive(Clone, Copy, PartialEq)]
pub enum Eigensolver {
    /// Householder reduction and QR steps: accurate beside the fastest mode.
    Qr,
    /// Jacobi rotations: some twenty times slower, and accurate mode by mode.
    Jacobi,
}

/// Where √Γ is this many times σ, rounding it could pass for a slow reaction: ε times this is
/// 2 × 10⁻⁹, near the tightest tolerance that such a network can meet.
const STIFF: f64 = 1e7;

/// The modes that die away in one direction. The Green's function there is Σ a aᵀ e^{−κ|z|}.
#[derive(Default)]
pub struct Modes {
    /// κ = |λ| of each mode, padded with zeros.
    pub decay: Vec<f64>,
    /// Each mode's a.
    pub vectors: Matrix,
    /// Each mode's a, followed by μa: what must be continuous at the wall.
    pub states: Matrix,
    /// a · channel, by mode and channel.
    pub by_mode: Matrix,
    /// The same by channel and mode.
    pub by_channel: Matrix,
}

/// All the modes of one phase.
#[derive(Default)]
pub struct Eigenbasis {
    /// By [`Direction`](super::direction::Direction).
    pub modes: [Modes; 2],
    /// The largest |μ| divided by the smallest.
    pub stiffness: f64,
    reactions: Matrix,
    factor: Matrix,
    remaining: Vec<(usize, f64)>,
    eigen: SymmetricEigen,
    spare: [Matrix; 2],
}

impl Eigenbasis {
    /// Each `variant` rounds differently.
    pub fn set(
        &mut self,
        system: System,
        phase: Phase,
        eigensolver: Eigensolver,
        variant: u8,
    ) -> Result<(), SolveError> {
        let (size, drift) = (system.plan.unknowns, &system.coordinates.drift);
        // Any σ in the gap gives the same modes. The middle is farthest from them all, and the other
        // variants stay well inside.
        let shift = system.coordinates.slowest_drift() * (0.5 - 0.07 * f64::from(variant));
        self.stiffness = f64::INFINITY;
        self.factorize(system, phase, shift, eigensolver, variant);
        let converged = match eigensolver {
            Eigensolver::Qr => self.linearize(drift, shift) && self.eigen.solve(size),
            Eigensolver::Jacobi => self.solve_graded(drift, shift),
        };
        let roots = &self.eigen.values;
        let count = |sign: f64| roots.iter().filter(|&&root| sign * root > 0.0).count();
        if !converged || count(1.0) != size || count(-1.0) != size {
            return Err(SolveError::OutOfRange);
        }
        self.stiffness = roots.iter().fold(0.0, |largest, root| root.abs().max(largest)) / shift;
        for (modes, sign) in self.modes.iter_mut().zip([phase.sign(), -phase.sign()]) {
            modes.select(&self.eigen, sign, shift, &system.coordinates.channels);
        }
        Ok(())
    }

    /// Writes the symmetric matrix, and tells whether it is finite.
    fn linearize(&mut self, drift: &[f64], shift: f64) -> bool {
        let (size, matrix) = (drift.len(), &mut self.eigen.matrix);
        matrix.reset(2 * size, 2 * size);
        for i in 0..size {
            matrix[(i, i)] = drift[i] - 2.0 * shift;
            matrix.row_mut(size + i)[..size].copy_from_slice(&self.factor.row(i)[..size]);
            for j in 0..size {
                matrix[(j, size + i)] = self.factor[(i, j)];
            }
        }
        self.factor.entries().iter().all(|entry| entry.is_finite())
    }

    /// Turns the coordinates so that each fast reaction acts along one of them. Its large numbers
    /// then never have to cancel in a slow mode.
    fn solve_graded(&mut self, drift: &[f64], shift: f64) -> bool {
        let size = drift.len();
        let [axes, product] = &mut self.spare;
        axes.copy_from(&self.factor);
        orthonormalize(axes, &mut self.factor);
        product.copy_from(axes);
        for row in 0..size {
            product
                .row_mut(row)
                .iter_mut()
                .zip(drift)
                .for_each(|(x, drift)| *x *= drift - 2.0 * shift);
        }
        let is_finite = self.linearize(drift, shift);
        let [axes, product] = &mut self.spare;
        for (i, j) in (0..size).flat_map(|i| (0..size).map(move |j| (i, j))) {
            self.eigen.matrix[(i, j)] = dot(axes.row(i.max(j)), product.row(i.min(j)));
        }
        if !(is_finite && self.eigen.solve_graded(size)) {
            return false;
        }
        product.set_product(&self.eigen.vectors, axes);
        std::mem::swap(product, &mut self.eigen.vectors);
        true
    }

    /// Finds C from the reactions themselves, since adding them up into L would lose the slow ones.
    fn factorize(
        &mut self,
        system: System,
        phase: Phase,
        shift: f64,
        eigensolver: Eigensolver,
        variant: u8,
    ) {
        let System { problem, survey, plan, coordinates, .. } = system;
        self.reactions.reset(plan.unknowns, plan.unknowns + plan.reactions.len());
        for (i, drift) in coordinates.drift.iter().enumerate() {
            self.reactions[(i, i)] = (shift * (drift - shift)).sqrt();
        }
        let (mut stiff, mut column) = (Vec::new(), plan.unknowns);
        for reaction in &plan.reactions {
            let jitter = 1.0 + f64::EPSILON * f64::from(variant) * (reaction.index % 5) as f64;
            let root = jitter * survey.settled_rate(problem, reaction.index, phase).sqrt();
            if eigensolver == Eigensolver::Jacobi && root > STIFF * shift {
                stiff.push((root, reaction));
            } else if root > 0.0 {
                coordinates.add_column(&reaction.vector, root, &mut self.reactions, column);
                column += 1;
            }
        }
        if !stiff.is_empty() {
            let (basis, weights) = merge_dependent(stiff, plan.unknowns);
            for row in 0..basis.len() {
                for (reaction, &weight) in basis.iter().zip(weights.row(row)) {
                    coordinates.add_column(
                        &reaction.vector,
                        weight,
                        &mut self.reactions,
                        column + row,
                    );
                }
            }
        }
        gram_factor(&mut self.reactions, &mut self.factor, &mut self.remaining);
    }
}

/// Rewrites reactions, each with the root of its rate, as independent sums of some of them.
///
/// The algebra is exact: in floating point, a loop of very fast reactions would not close, and
/// would break the charges that it conserves.
fn merge_dependent(
    mut reactions: Vec<(f64, &Reaction)>,
    unknowns: usize,
) -> (Vec<&Reaction>, Matrix) {
    reactions.sort_by(|a, b| b.0.total_cmp(&a.0));
    let (mut span, mut basis) = (Echelon::new(unknowns), Vec::new());
    for (_, reaction) in &reactions {
        if span.insert_labelled(basis.len(), &reaction.exact) {
            basis.push(*reaction);
        }
    }
    let (mut sums, mut weights) = <(Matrix, Matrix)>::default();
    sums.reset(basis.len(), reactions.len());
    for (column, (root, reaction)) in reactions.iter().enumerate() {
        for (row, share) in rounded_vector(&span.express(&reaction.exact).unwrap_or_default()) {
            sums[(row, column)] = root * share;
        }
    }
    gram_factor(&mut sums, &mut weights, &mut Vec::new());
    (basis, weights)
}

impl Modes {
    /// Takes the modes whose μ has this sign.
    fn select(&mut self, eigen: &SymmetricEigen, sign: f64, shift: f64, channels: &Matrix) {
        let size = channels.rows();
        self.vectors.reset(size, size);
        self.states.reset(size, 2 * size);
        self.decay.clear();
        let chosen = eigen.values.iter().enumerate().filter(|(_, root)| sign * **root > 0.0);
        for (mode, (index, &root)) in chosen.enumerate() {
            self.decay.push((sign * (shift + root)).max(0.0));
            let norm = root.abs().sqrt().recip();
            let vector = &mut self.vectors.row_mut(mode)[..size];
            vector.iter_mut().zip(eigen.vectors.row(index)).for_each(|(a, x)| *a = norm * x);
            let (values, slopes) = self.states.row_mut(mode).split_at_mut(size);
            values.copy_from_slice(vector);
            slopes.iter_mut().zip(vector).for_each(|(slope, a)| *slope = root * *a);
        }
        self.decay.resize(self.vectors.stride(), 0.0);
        self.by_mode.set_product(&self.vectors, channels);
        self.by_channel.transpose_from(&self.by_mode);
    }
}
