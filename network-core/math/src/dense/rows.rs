//! Products of a matrix with vectors, row by row.

use super::lanes::*;
use super::matrix::Matrix;
use crate::with_simd;

impl Matrix {
    /// `sum += factor * self * vector`, or the same with the transpose. Both are padded. If one is
    /// short, the last rows or columns are left out.
    pub fn apply(&self, transposed: bool, factor: f64, vector: &[f64], sum: &mut [f64]) {
        if transposed {
            let (rows, columns) = (self.rows().min(vector.len()), self.stride().min(sum.len()));
            with_simd!(simd => {
                combine_rows::<_, true>(simd, &mut sum[..columns], factor, &vector[..rows], self.chunks());
            });
        } else {
            with_simd!(simd => dot_rows(simd, self, factor, vector, sum));
        }
    }
}

#[inline(always)]
fn dot_rows<S: Simd>(simd: S, matrix: &Matrix, factor: f64, vector: &[f64], sums: &mut [f64]) {
    let ((entries, width), vector) = (matrix.chunks(), chunks(vector));
    let (rows, width, stride) = (matrix.rows(), width.min(vector.len()), width);
    for (block, sums) in chunks_mut(&mut sums[..padded(rows)]).iter_mut().enumerate() {
        let (mut products, count) = ([splat(simd, 0.0); LANES], rows - block * LANES);
        let mut lines = [&entries[..0]; LANES];
        for (i, line) in lines.iter_mut().enumerate() {
            *line = &entries[(block * LANES + i.min(count - 1)) * stride..][..width];
        }
        for (column, chunk) in vector[..width].iter().enumerate() {
            for (product, line) in products.iter_mut().zip(lines) {
                *product = load(simd, &line[column]).mul_add(load(simd, chunk), *product);
            }
        }
        // Each round adds neighbouring lanes and halves the vectors, until each row has one lane.
        for half in [4, 2, 1] {
            for i in 0..half {
                let (even, odd) = products[2 * i].deinterleave(products[2 * i + 1]);
                products[i] = even + odd;
            }
        }
        let total = products[0].mul_add(factor, load(simd, sums));
        below(simd, count).select(total, load(simd, sums)).store_array(sums);
    }
}

/// Writes or adds `factor * Σ weights[k] * rows[k]` to all chunks of `sum`. The rows come with their
/// distance in chunks.
#[inline(always)]
pub(super) fn combine_rows<S: Simd, const ADD: bool>(
    simd: S,
    sum: &mut [f64],
    factor: f64,
    weights: &[f64],
    (rows, stride): (&[Chunk], usize),
) {
    let sum = chunks_mut(sum);
    for_each_tile!(sum.len(), first, WIDTH => {
        let mut tile = [splat(simd, 0.0); WIDTH];
        for (&weight, row) in weights.iter().zip(tiles::<WIDTH>(rows, stride, first)) {
            for (sum, chunk) in tile.iter_mut().zip(row) {
                *sum = load(simd, chunk).mul_add(weight, *sum);
            }
        }
        for (sum, tile) in sum[first..first + WIDTH].iter_mut().zip(tile) {
            if ADD { tile.mul_add(factor, load(simd, sum)) } else { tile * factor }.store_array(sum);
        }
    });
}

/// `rows[k] += Σ weights[k] * vector` for each pair of weights and a vector, over as many rows as
/// there are weights and as many chunks as the vectors have.
#[inline(always)]
pub(super) fn add_outer_products<S: Simd, const RANK: usize>(
    simd: S,
    (rows, stride): (&mut [Chunk], usize),
    pairs: [(&[f64], &[f64]); RANK],
) {
    let count = pairs[0].0.len();
    for_each_tile!(chunks(pairs[0].1).len(), first, WIDTH => {
        let mut terms = [(&pairs[0].0[..0], [splat(simd, 0.0); WIDTH]); RANK];
        for (term, (weights, vector)) in terms.iter_mut().zip(pairs) {
            *term = (&weights[..count], load_tile(simd, &chunks(vector)[first..].as_chunks().0[0]));
        }
        for (k, row) in (0..count).zip(tiles_mut::<WIDTH>(rows, stride, first)) {
            let mut sums = load_tile(simd, row);
            for (weights, vector) in &terms {
                for (sum, lanes) in sums.iter_mut().zip(vector) {
                    *sum = lanes.mul_add(weights[k], *sum);
                }
            }
            store_tile(sums, row);
        }
    });
}
