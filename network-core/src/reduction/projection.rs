//! The chemical potentials that a set of reactions in equilibrium leaves free.

use crate::exact::{self, Fraction, Span, Vector, rounded};
use nalgebra::{DMatrix, DVector};

/// Below this share of the terms that made it, a number is taken for rounding error.
pub const ROUNDING: f64 = 1e-10;

/// u = P w, where w are the u of the species that remain.
///
/// Each column of P is a charge that the reactions conserve.
pub struct Projection {
    /// The species that remain, in rising order.
    pub kept: Vec<usize>,
    /// Each species' row of P.
    pub rows: Vec<Vector>,
}

impl Projection {
    /// `order` lists every species, and those that come first are the first to be eliminated.
    pub fn new<'a>(
        order: &[usize],
        reactions: impl IntoIterator<Item = &'a [(usize, i32)]>,
    ) -> Self {
        let mut place = vec![0; order.len()];
        order.iter().enumerate().for_each(|(position, &species)| place[species] = position);
        let mut span = Span::new(order.len());
        for legs in reactions {
            let legs: Vec<_> =
                legs.iter().map(|&(species, count)| (place[species], count)).collect();
            span.insert(exact::vector(&legs));
        }
        let with_species = |charge: Vector| Some((order[charge.last()?.0], charge));
        let mut charges: Vec<_> = span.null_space().into_iter().filter_map(with_species).collect();
        charges.sort_by_key(|charge| charge.0);

        let kept = charges.iter().map(|charge| charge.0).collect();
        let mut rows = vec![Vector::new(); order.len()];
        for (column, (_, charge)) in charges.into_iter().enumerate() {
            for (position, value) in charge {
                rows[order[position]].push((column, value));
            }
        }
        Self { kept, rows }
    }

    /// Pᵀν, which is empty for a reaction that is in equilibrium.
    pub fn reaction(&self, legs: &[(usize, i32)]) -> Vector {
        let add = |sum, (species, count): (usize, Fraction)| {
            exact::add_multiple(sum, &count, &self.rows[species])
        };
        exact::vector(legs).into_iter().fold(Vector::new(), add)
    }

    /// Pᵀx, with exact zeros where its terms cancel.
    pub fn combination(&self, legs: &[(usize, f64)]) -> DVector<f64> {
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

    /// A vector over the species that remain, with its zeros.
    pub fn dense(&self, vector: &Vector) -> DVector<f64> {
        let mut dense = DVector::zeros(self.kept.len());
        vector.iter().for_each(|(column, value)| dense[*column] = rounded(value));
        dense
    }

    /// P w.
    pub fn expand(&self, free: &DVector<f64>) -> Vec<f64> {
        self.rows.iter().map(|row| self.dense(row).dot(free)).collect()
    }

    /// Pᵀ diag(weights) P.
    pub fn gram(&self, weights: impl IntoIterator<Item = f64>) -> DMatrix<f64> {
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
