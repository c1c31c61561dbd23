//! The exact projection of the fast limit, in floating point.

use baryo_math::exact::{self, Projection, Vector, rounded};
use nalgebra::{DMatrix, DVector};

/// Below this share of the terms that made it, a number is taken for rounding error.
pub const ROUNDING: f64 = 1e-10;

/// The projection of the species that these reactions leave free. Those that come first in `order`
/// are the first to be eliminated.
pub fn in_equilibrium<'a>(
    order: &[usize],
    reactions: impl IntoIterator<Item = &'a [(usize, i32)]>,
) -> Projection {
    Projection::new(order, reactions.into_iter().map(exact::vector))
}

/// A projection's matrix P, applied to real numbers.
pub trait Rounded {
    /// Pᵀx, with exact zeros where its terms cancel.
    fn combination(&self, legs: &[(usize, f64)]) -> DVector<f64>;
    /// A vector over the species that remain, with its zeros.
    fn dense(&self, vector: &Vector) -> DVector<f64>;
    /// P w.
    fn expand(&self, free: &DVector<f64>) -> Vec<f64>;
    /// Pᵀ diag(weights) P.
    fn gram(&self, weights: impl IntoIterator<Item = f64>) -> DMatrix<f64>;
}

impl Rounded for Projection {
    fn combination(&self, legs: &[(usize, f64)]) -> DVector<f64> {
        let [mut sum, mut size] = [(); 2].map(|()| DVector::<f64>::zeros(self.kept.len()));
        for &(species, weight) in legs {
            for (column, value) in &self.rows[species] {
                let term = weight * rounded(value);
                sum[*column] += term;
                size[*column] += term.abs();
            }
        }
        sum.zip_map(&size, |sum, size| if sum.abs() < ROUNDING * size { 0.0 } else { sum })
    }

    fn dense(&self, vector: &Vector) -> DVector<f64> {
        let mut dense = DVector::zeros(self.kept.len());
        vector.iter().for_each(|(column, value)| dense[*column] = rounded(value));
        dense
    }

    fn expand(&self, free: &DVector<f64>) -> Vec<f64> {
        self.rows.iter().map(|row| self.dense(row).dot(free)).collect()
    }

    fn gram(&self, weights: impl IntoIterator<Item = f64>) -> DMatrix<f64> {
        let mut gram = DMatrix::zeros(self.kept.len(), self.kept.len());
        for (row, weight) in self.rows.iter().zip(weights) {
            let row: Vec<_> = row.iter().map(|(column, value)| (*column, rounded(value))).collect();
            for &(i, a) in &row {
                row.iter().for_each(|&(j, b)| gram[(i, j)] += weight * (a * b));
            }
        }
        gram
    }
}

/// Whether one vector is a nonzero multiple of the other.
pub fn are_parallel(a: &DVector<f64>, b: &DVector<f64>) -> bool {
    let (a, b) = (a.normalize(), b.normalize());
    (&a - &b * a.dot(&b)).norm() < ROUNDING
}
