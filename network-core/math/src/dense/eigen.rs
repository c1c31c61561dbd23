//! Eigenvalues of a symmetric matrix, with the leading components of its eigenvectors.

use super::jacobi;
use super::lanes::*;
use super::matrix::Matrix;
use super::rows::{add_outer_products, combine_rows};
use super::tridiagonal::Tridiagonal;
use crate::with_simd;

/// The most QR steps for each eigenvalue. Two are usual.
const MAX_STEPS: usize = 30;

/// A symmetric eigenproblem and its solution.
#[derive(Clone, Debug, Default)]
pub struct SymmetricEigen {
    /// The matrix, both triangles. Solving overwrites it.
    pub matrix: Matrix,
    /// An entry of this size may be taken as 0 by the QR steps, even if it is above their rounding.
    pub negligible: f64,
    /// The eigenvalues, in no order.
    pub values: Vec<f64>,
    /// Row j holds the leading components of the unit eigenvector of `values[j]`.
    pub vectors: Matrix,
    tridiagonal: Tridiagonal,
    scratch: Matrix,
}

impl SymmetricEigen {
    /// Householder reduction and QR steps: errors are small beside the largest eigenvalue.
    /// Tells whether it converged.
    pub fn solve(&mut self, components: usize) -> bool {
        Self::solve_together(&mut [self], components)
    }

    /// The same for several problems of one size. Each step of one must wait for the last, so taking
    /// turns is quicker. No result depends on the other problems.
    pub fn solve_together(problems: &mut [&mut Self], components: usize) -> bool {
        let size = problems.first().map_or(0, |problem| problem.matrix.rows());
        problems.iter_mut().for_each(|problem| problem.start(components));
        // Constant widths unroll the loops along a row.
        with_simd!(simd => for k in (0..size).rev() {
            for problem in &mut *problems {
                match (k.div_ceil(LANES), components.div_ceil(LANES)) {
                    (1, 2) => problem.reflect(simd, k, [1, 2]),
                    (2, 2) => problem.reflect(simd, k, [2, 2]),
                    (3, 2) => problem.reflect(simd, k, [3, 2]),
                    (4, 2) => problem.reflect(simd, k, [4, 2]),
                    (width, components) => problem.reflect(simd, k, [width, components]),
                }
            }
        });
        let mut chunks = 0;
        with_simd!(simd => {
            problems.iter_mut().for_each(#[inline(always)] |problem| problem.tridiagonal.normalise(problem.negligible));
            for _ in 0..=MAX_STEPS * size {
                chunks = 0;
                for problem in &mut *problems {
                    chunks = problem.tridiagonal.begin_step(simd).max(chunks);
                }
                if chunks == 0 {
                    break;
                }
                for chunk in 0..chunks {
                    for problem in &mut *problems {
                        problem.tridiagonal.recur(simd, chunk);
                    }
                }
                for problem in &mut *problems {
                    problem.tridiagonal.finish_step(simd, &mut problem.vectors);
                }
            }
        });
        for Self { values, tridiagonal, .. } in problems.iter_mut().map(|problem| &mut **problem) {
            values.clear();
            values.extend(tridiagonal.values());
        }
        chunks == 0
    }

    /// Jacobi rotations: several times slower, but in a graded matrix the small eigenvalues and
    /// the small components keep their own digits. Tells whether it converged.
    pub fn solve_graded(&mut self, components: usize) -> bool {
        self.start(components);
        let converged = jacobi::diagonalize(&mut self.matrix, &mut self.vectors);
        for (j, value) in self.values.iter_mut().enumerate() {
            *value = self.matrix[(j, j)];
        }
        converged
    }

    fn start(&mut self, components: usize) {
        let size = self.matrix.rows();
        self.values.resize(size, 0.0);
        self.tridiagonal.reset(size);
        self.scratch.reshape(2, size);
        self.vectors.reset(size, components);
        for j in 0..components {
            self.vectors[(j, j)] = 1.0;
        }
    }

    /// Brings row `k` into tridiagonal form. Those below it must have that already. The widths are
    /// those of the row before its diagonal, and of the vectors, in chunks.
    #[inline(always)]
    fn reflect<S: Simd>(&mut self, simd: S, k: usize, [active, components]: [usize; 2]) {
        let Self { matrix, vectors, tridiagonal, scratch, .. } = self;
        let (image, overlaps) = scratch.two_rows(0, 1);
        let (overlaps, zero) = (&mut overlaps[..components * LANES], splat(simd, 0.0));
        let ((entries, width), (vectors, _)) = (matrix.chunks_mut(), vectors.chunks_mut());
        let (above, row) = entries.split_at_mut(k * width);
        let (diagonal, last) = (row.as_flattened()[k], row.as_flattened()[k.saturating_sub(1)]);
        if k < 2 {
            return tridiagonal.set_row(k, if k == 0 { 0.0 } else { last }, diagonal);
        }
        // Whole chunks are written, since a vector load would have to wait for a single number.
        let (end, lane) = (active - 1, (k - 1) % LANES);
        let ending = below(simd, lane + 1).select(load(simd, &row[end]), zero);
        ending.store_array(&mut row[end]);
        let square = dot_in(simd, row[..active].as_flattened(), row[..active].as_flattened());
        if square < f64::MIN_POSITIVE {
            return tridiagonal.set_row(k, last, diagonal);
        }
        let link = -square.sqrt().copysign(last);
        tridiagonal.set_row(k, link, diagonal);
        only(simd, 0, lane).select(ending - link, ending).store_array(&mut row[end]);
        let (normal, scale) = (row[..active].as_flattened(), (last * link - square).recip());

        let image = &mut image[..normal.len()];
        combine_rows::<S, false>(simd, image, scale, &normal[..k], (above, width));
        combine_rows::<S, false>(simd, overlaps, scale, &normal[..k], (vectors, components));
        add_scaled_in(simd, image, 0.5 * scale * dot_in(simd, image, normal), normal);
        add_outer_products(simd, (vectors, components), [(&normal[..k], overlaps)]);
        add_outer_products(simd, (above, width), [(&normal[..k], image), (&image[..k], normal)]);
    }
}
