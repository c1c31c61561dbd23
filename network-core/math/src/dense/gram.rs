//! Orthogonal factorisations.

use super::lanes::*;
use super::matrix::Matrix;
use crate::with_simd;

/// Finds a square C with CᵀC = V Vᵀ + diag(d)², without adding those up.
///
/// Householder reflections, pivoted on both rows and columns, keep each column of V accurate on its
/// own scale: a slow reaction survives beside one 10²⁰ times faster, where their sum would round it
/// away.
#[derive(Debug, Default)]
pub struct GramFactor {
    /// V, whose last column must be zero. Solving overwrites it.
    pub vectors: Matrix,
    /// C.
    pub factor: Matrix,
    /// The rows that have not been pivots, and the square of each.
    remaining: Vec<(usize, f64)>,
    /// The normal of a reflection, and ones in all but the pivot's column.
    scratch: Matrix,
}

impl GramFactor {
    /// `diagonal` is d.
    pub fn solve(&mut self, diagonal: &[f64]) {
        self.factor.reset(diagonal.len(), diagonal.len());
        self.scratch.reshape(2, self.vectors.columns());
        // A constant width unrolls the loops along a row.
        with_simd!(simd => match self.vectors.stride() / LANES {
            3 => self.reflect(simd, diagonal, 3),
            4 => self.reflect(simd, diagonal, 4),
            5 => self.reflect(simd, diagonal, 5),
            width => self.reflect(simd, diagonal, width),
        });
    }

    /// A row's entry of d takes part only once that row is the pivot. It then goes into the column
    /// that the last step has emptied.
    #[inline(always)]
    fn reflect<S: Simd>(&mut self, simd: S, diagonal: &[f64], width: usize) {
        let Self { vectors, factor, remaining, scratch } = self;
        let (mut column, zero) = (vectors.columns() - 1, splat(simd, 0.0));
        let (rows, (normal, others)) = (vectors.chunks_mut().0, scratch.two_rows(0, 1));
        let (normal, others) = (&mut chunks_mut(normal)[..width], &mut chunks_mut(others)[..width]);
        remaining.clear();
        for (index, entry) in diagonal.iter().enumerate() {
            let row = rows[index * width..][..width].as_flattened();
            remaining.push((index, dot_in(simd, row, row) + entry * entry));
        }
        for factor in factor.each_row_mut() {
            // Squares compare as their bits do.
            let squares = remaining.iter().map(|row| row.1.to_bits()).enumerate();
            let largest = squares.max_by_key(|square| square.1).map_or(0, |square| square.0);
            let (pivot, square) = remaining.swap_remove(largest);
            let mut sizes = zero;
            for (index, (to, from)) in normal.iter_mut().zip(&rows[pivot * width..]).enumerate() {
                let own = splat(simd, diagonal[pivot]);
                let lanes = only(simd, index, column).select(own, load(simd, from));
                lanes.store_array(to);
                sizes = sizes.max(lanes.abs());
            }
            let largest = sizes.reduce_max();
            for (index, chunk) in normal.iter().enumerate() {
                let found = load(simd, chunk).abs().simd_eq(largest).to_bitmask();
                let place = index * LANES + found.trailing_zeros() as usize;
                column = std::hint::select_unpredictable(found != 0, place, column);
            }
            let entry = normal.as_flattened()[column];
            let norm = -square.sqrt().copysign(entry);
            for (index, (chunk, others)) in normal.iter_mut().zip(&mut *others).enumerate() {
                let (is_pivot, lanes) = (only(simd, index, column), load(simd, chunk));
                is_pivot.select(lanes - norm, lanes).store_array(chunk);
                is_pivot.select(zero, splat(simd, 1.0)).store_array(others);
            }
            factor[pivot] = norm;
            let scale = (entry * norm - square).recip();
            // Apart from the loop below, these sums do not hold it up.
            for (index, weight) in remaining.iter_mut() {
                let row = rows[*index * width..][..width].as_flattened();
                *weight = dot_in(simd, normal.as_flattened(), row) * scale;
                factor[*index] = row[column] + *weight * (entry - norm);
            }
            for (index, square) in remaining.iter_mut() {
                let (row, weight) = (&mut rows[*index * width..][..width], *square);
                let mut squares = zero;
                for ((chunk, normal), others) in row.iter_mut().zip(&*normal).zip(&*others) {
                    let rest = load(simd, normal).mul_add(weight, load(simd, chunk));
                    let rest = rest * load(simd, others);
                    rest.store_array(chunk);
                    squares = rest.mul_add(rest, squares);
                }
                *square = squares.reduce_sum() + diagonal[*index] * diagonal[*index];
            }
        }
    }
}

/// Makes the rows orthonormal in their order. They were `lower` times the new rows.
pub fn orthonormalize(rows: &mut Matrix, lower: &mut Matrix) {
    let size = rows.rows();
    lower.reset(size, size);
    for k in 0..size {
        // The second pass removes what rounding left of the first.
        for earlier in (0..k).chain(0..k) {
            let (axis, row) = rows.two_rows(earlier, k);
            let overlap = dot(axis, row);
            add_scaled(row, -overlap, axis);
            lower[(k, earlier)] += overlap;
        }
        let norm = dot(rows.row(k), rows.row(k)).sqrt();
        rows.row_mut(k).iter_mut().for_each(|entry| *entry /= norm);
        lower[(k, k)] = norm;
    }
}
