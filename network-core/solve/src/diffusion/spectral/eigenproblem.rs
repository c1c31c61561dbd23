//! The symmetric eigenproblem behind the modes of a phase.
//!
//! With A = v_w/D, a mode x e^{λz} obeys (λ² − λA − L) x = 0. No root lies between 0 and the least
//! A, so λ = σ + μ with σ in that gap gives (μ² − μ(A − 2σ) − CᵀC) x = 0, where CᵀC = L + σ(A − σ)
//! is positive definite. The μ are then the eigenvalues of the symmetric matrix
//! \[A − 2σ, Cᵀ; C, 0\]: half are positive, half negative, and none is small. Conserved charges
//! sit at μ = −σ and need no threshold.

use crate::diffusion::system::System;
use crate::plan::Plan;
use baryo_math::dense::lanes::{dot, set_product_in};
use baryo_math::dense::{GramFactor, Matrix, SymmetricEigen, orthonormalize};
use baryo_math::exact::{Echelon, rounded_vector};
use baryo_math::with_simd;

/// How the modes are found.
#[derive(Clone, Copy, PartialEq)]
pub enum Eigensolver {
    /// Householder reduction and QR steps: accurate beside the fastest mode. The steps stop once
    /// they would move a mode by less than `blur` times σ.
    Qr { blur: f64 },
    /// Jacobi rotations: some twenty times slower, and accurate mode by mode.
    Jacobi,
}

/// Where √Γ is this many times σ, rounding it could pass for a slow reaction: ε times this is
/// 2 × 10⁻⁹, near the tightest tolerance that such a network can meet.
const STIFF: f64 = 1e7;

/// The eigensolver, and a variant of it. Each variant rounds differently.
pub type Way = (Eigensolver, u8);

#[derive(Default)]
pub struct Eigenproblem {
    pub eigen: SymmetricEigen,
    gram: GramFactor,
    diagonal: Vec<f64>,
    spare: [Matrix; 2],
}

impl Eigenproblem {
    /// Sets it up for the settled `rates` and σ = `shift`, and tells whether that succeeded. Jacobi
    /// rotations solve it at once. QR steps are left to the caller, who takes both phases together.
    pub fn set(&mut self, system: System, rates: &[f64], shift: f64, way: Way) -> bool {
        self.factorize(system, rates, shift, way);
        match way.0 {
            Eigensolver::Qr { blur } => {
                self.eigen.negligible = blur * shift;
                self.linearize(&system.coordinates.drift, shift)
            }
            Eigensolver::Jacobi => self.solve_graded(&system.coordinates.drift, shift),
        }
    }

    /// Writes the symmetric matrix, and tells whether it is finite.
    fn linearize(&mut self, drift: &[f64], shift: f64) -> bool {
        let (size, matrix, factor) = (drift.len(), &mut self.eigen.matrix, &self.gram.factor);
        matrix.reset(2 * size, 2 * size);
        self.spare[1].transpose_from(factor);
        for (i, (row, column)) in factor.each_row().zip(self.spare[1].each_row()).enumerate() {
            let (upper, lower) = matrix.two_rows(i, size + i);
            upper[i] = drift[i] - 2.0 * shift;
            upper[size..2 * size].copy_from_slice(&column[..size]);
            lower[..size].copy_from_slice(&row[..size]);
        }
        dot(factor.entries(), factor.entries()).is_finite()
    }

    /// Turns the coordinates so that each fast reaction acts along one of them. Its large numbers
    /// then never have to cancel in a slow mode.
    fn solve_graded(&mut self, drift: &[f64], shift: f64) -> bool {
        let size = drift.len();
        let [axes, _] = &mut self.spare;
        axes.copy_from(&self.gram.factor);
        orthonormalize(axes, &mut self.gram.factor);
        let is_finite = self.linearize(drift, shift);
        let [axes, product] = &mut self.spare;
        product.copy_from(axes);
        for row in 0..size {
            product
                .row_mut(row)
                .iter_mut()
                .zip(drift)
                .for_each(|(x, drift)| *x *= drift - 2.0 * shift);
        }
        for (i, j) in (0..size).flat_map(|i| (0..size).map(move |j| (i, j))) {
            self.eigen.matrix[(i, j)] = dot(axes.row(i.max(j)), product.row(i.min(j)));
        }
        if !(is_finite && self.eigen.solve_graded(size)) {
            return false;
        }
        product.set_product(&self.eigen.vectors, &*axes);
        std::mem::swap(product, &mut self.eigen.vectors);
        true
    }

    /// Finds C from the reactions themselves, since adding them up into L would lose the slow ones.
    fn factorize(
        &mut self,
        system: System,
        rates: &[f64],
        shift: f64,
        (eigensolver, variant): Way,
    ) {
        let System { plan, coordinates, .. } = system;
        let [roots, _] = &mut self.spare;
        // The reactions that are off in one phase come last.
        let count = rates.iter().rposition(|&rate| rate > 0.0).map_or(0, |last| last + 1);
        roots.reset(1, count + 1);
        let (roots, mut stiff) = (roots.row_mut(0), Vec::new());
        for (column, (reaction, rate)) in plan.reactions.iter().zip(&rates[..count]).enumerate() {
            let jitter = 1.0 + f64::EPSILON * f64::from(variant) * (reaction.index % 5) as f64;
            let root = jitter * rate.sqrt();
            if eigensolver == Eigensolver::Jacobi && root > STIFF * shift {
                stiff.push((root, column));
            } else {
                roots[column] = root;
            }
        }
        let vectors = &mut self.gram.vectors;
        vectors.reset(coordinates.size(), count + 1);
        let rows = vectors.each_row_mut().zip(coordinates.reactions.each_row());
        with_simd!(simd => for (row, reactions) in rows {
            set_product_in(simd, row, 1.0, reactions, roots);
        });
        if !stiff.is_empty() {
            let (basis, weights) = merge_dependent(stiff, plan);
            for (row, reactions) in vectors.each_row_mut().zip(coordinates.reactions.each_row()) {
                for (&column, weights) in basis.iter().zip(weights.each_row()) {
                    row[column] = basis.iter().zip(weights).map(|(&r, w)| w * reactions[r]).sum();
                }
            }
        }
        self.diagonal.clear();
        self.diagonal
            .extend(coordinates.drift.iter().map(|drift| (shift * (drift - shift)).sqrt()));
        self.gram.solve(&self.diagonal);
    }
}

/// Rewrites reactions, each given by the root of its rate and its place in the plan, as independent
/// sums of some of them.
///
/// The algebra is exact: in floating point, a loop of very fast reactions would not close, and
/// would break the charges that it conserves.
fn merge_dependent(mut reactions: Vec<(f64, usize)>, plan: &Plan) -> (Vec<usize>, Matrix) {
    reactions.sort_by(|a, b| b.0.total_cmp(&a.0));
    let (mut span, mut basis) = (Echelon::new(plan.unknowns), Vec::new());
    for &(_, reaction) in &reactions {
        if span.insert_labelled(basis.len(), &plan.reactions[reaction].exact) {
            basis.push(reaction);
        }
    }
    let mut sums = GramFactor::default();
    sums.vectors.reset(basis.len(), reactions.len() + 1);
    for (column, &(root, reaction)) in reactions.iter().enumerate() {
        let shares = span.express(&plan.reactions[reaction].exact).unwrap_or_default();
        for (row, share) in rounded_vector(&shares) {
            sums.vectors[(row, column)] = root * share;
        }
    }
    sums.solve(&vec![0.0; basis.len()]);
    (basis, sums.factor)
}
