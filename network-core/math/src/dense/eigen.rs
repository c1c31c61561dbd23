//! Eigenvalues of a symmetric matrix, with the leading components of its eigenvectors.

use super::jacobi;
use super::lanes::{Lanes, add_scaled, chunks, chunks_mut, dot, padded};
use super::matrix::Matrix;
use super::product::combine_rows;
use multiversion::multiversion;

/// A symmetric eigenproblem and its solution.
#[derive(Clone, Debug, Default)]
pub struct SymmetricEigen {
    /// The matrix, both triangles. Solving overwrites it.
    pub matrix: Matrix,
    /// The eigenvalues, in no order.
    pub values: Vec<f64>,
    /// Row j holds the leading components of the unit eigenvector of `values[j]`.
    pub vectors: Matrix,
    off_diagonal: Vec<f64>,
    scratch: Matrix,
}

impl SymmetricEigen {
    /// Householder reduction and QR steps: errors are small beside the largest eigenvalue.
    /// Tells whether it converged.
    pub fn solve(&mut self, components: usize) -> bool {
        self.start(components);
        tridiagonalize(self);
        iterate(&mut self.values, &mut self.off_diagonal, &mut self.vectors)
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
        self.off_diagonal.resize(size, 0.0);
        self.vectors.reset(size, components);
        for j in 0..components {
            self.vectors[(j, j)] = 1.0;
        }
    }
}

/// Reflects the rows from the last up. `off_diagonal[k]` ends up linking `k` and `k + 1`.
#[multiversion(targets("x86_64+avx2"))]
fn tridiagonalize(eigen: &mut SymmetricEigen) {
    let SymmetricEigen { matrix, values, vectors, off_diagonal, scratch } = eigen;
    let (size, stride) = (matrix.rows(), matrix.stride());
    scratch.reset(2, size);
    for k in (1..size).rev() {
        values[k] = matrix[(k, k)];
        let (above, row) = matrix.entries_mut().split_at_mut(k * stride);
        let normal = &mut row[..padded(k)];
        normal[k..].fill(0.0);
        let square = dot(normal, normal);
        let last = normal[k - 1];
        off_diagonal[k - 1] = last;
        if k == 1 || square < f64::MIN_POSITIVE {
            continue;
        }
        off_diagonal[k - 1] = -square.sqrt().copysign(last);
        normal[k - 1] -= off_diagonal[k - 1];
        let scale = (square - last * off_diagonal[k - 1]).recip();

        let (image, overlaps) = scratch.two_rows(0, 1);
        image.fill(0.0);
        combine_rows(image, scale, normal, above, stride);
        let image = &mut image[..padded(k)];
        add_scaled(image, -0.5 * scale * dot(image, normal), normal);
        for (i, row) in above.chunks_exact_mut(stride).enumerate() {
            let update = chunks(image).iter().zip(chunks(normal));
            for (entry, (p, v)) in chunks_mut(row).iter_mut().zip(update) {
                *entry = (Lanes(*entry) - (Lanes(*p) * normal[i] + Lanes(*v) * image[i])).0;
            }
        }

        let width = vectors.stride();
        overlaps.fill(0.0);
        combine_rows(overlaps, -scale, normal, &vectors.entries()[..k * width], width);
        for (i, weight) in normal[..k].iter().enumerate() {
            add_scaled(vectors.row_mut(i), *weight, overlaps);
        }
    }
    if size > 0 {
        values[0] = matrix[(0, 0)];
    }
}

/// Implicit QR steps with Wilkinson's shift, deflating from the bottom.
#[multiversion(targets("x86_64+avx2"))]
fn iterate(diagonal: &mut [f64], off: &mut [f64], vectors: &mut Matrix) -> bool {
    let size = diagonal.len();
    let links = &off[..size.saturating_sub(1)];
    let negligible = f64::EPSILON * diagonal.iter().chain(links).fold(0.0, |a, b| b.abs().max(a));
    let mut steps_left = 30 * size;
    for last in (1..size).rev() {
        while off[last - 1].abs() > negligible {
            if steps_left == 0 {
                return false;
            }
            steps_left -= 1;
            let first = (1..last).rev().find(|&k| off[k - 1].abs() <= negligible).unwrap_or(0);
            let (gap, link) = (0.5 * (diagonal[last - 1] - diagonal[last]), off[last - 1]);
            let root = (gap * gap + link * link).sqrt().copysign(gap);
            let shift = diagonal[last] - link * link / (gap + root);

            step(&mut diagonal[first..=last], &mut off[first..last], shift, vectors, first);
        }
    }
    true
}

/// Factors the shifted matrix as Q R, and replaces it by R Q.
///
/// The pivots follow from the leading minors, whose recurrence has no square root or division to
/// wait for: pivot = minor / √norm.
#[inline(always)]
fn step(diagonal: &mut [f64], off: &mut [f64], shift: f64, vectors: &mut Matrix, first: usize) {
    let (mut cosine, mut sine, mut pivot) = (1.0, 0.0, diagonal[0] - shift);
    let (mut earlier_minor, mut minor, mut norm) = (1.0, pivot, 1.0);
    let (mut root, mut inverse_root) = (1.0, 1.0);
    for k in 0..off.len() {
        if !(1e-60..1e60).contains(&norm) {
            (earlier_minor, minor) = (cosine, pivot);
            (norm, root, inverse_root) = (1.0, 1.0, 1.0);
        }
        let (link, next) = (off[k], diagonal[k + 1] - shift);
        let (upper, product) = (cosine * link, cosine * pivot);
        norm = minor * minor + link * link * norm;
        let next_root = norm.sqrt();
        if k > 0 {
            off[k - 1] = sine * next_root * inverse_root;
        }
        inverse_root = next_root.recip();
        (cosine, sine, root) = (minor * inverse_root, link * root * inverse_root, next_root);
        (earlier_minor, minor) = (minor, next * minor - link * link * earlier_minor);
        pivot = minor * inverse_root;
        diagonal[k] = shift + product + sine * (cosine * upper + sine * next);
        let (upper_row, lower_row) = vectors.two_rows(first + k, first + k + 1);
        jacobi::rotate(upper_row, lower_row, cosine, sine);
    }
    off[off.len() - 1] = sine * pivot;
    diagonal[off.len()] = shift + cosine * pivot;
}
