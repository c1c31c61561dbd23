//! Products of matrices and vectors.

use super::lanes::{LANES, Lanes, chunks, chunks_mut, dot};
use super::matrix::Matrix;
use multiversion::multiversion;

/// A product takes this many rows of its right factor at a time, so that they stay in the cache.
const SLAB: usize = 48;

impl Matrix {
    /// `self = a * b`.
    pub fn set_product(&mut self, a: &Self, b: &Self) {
        self.reset(a.rows(), b.columns());
        self.add_product(1.0, a, b);
    }

    /// `self = a * b`, for an `a` whose rows each have their nonzero entries close together.
    pub fn set_sparse_product(&mut self, a: &Self, b: &Self) {
        self.reset(a.rows(), b.columns());
        for row in 0..a.rows() {
            let weights = a.row(row);
            let Some(first) = weights.iter().position(|&x| x != 0.0) else { continue };
            let last = weights.iter().rposition(|&x| x != 0.0).unwrap_or(first);
            let rows = &b.entries()[first * b.stride()..(last + 1) * b.stride()];
            combine_rows(self.row_mut(row), 1.0, &weights[first..], rows, b.stride());
        }
    }

    /// `self += factor * a * b`.
    pub fn add_product(&mut self, factor: f64, a: &Self, b: &Self) {
        let a = Strided { entries: a.entries(), row_step: a.stride(), column_step: 1 };
        multiply(self.entries_mut(), factor, a, b.entries(), b.stride());
    }

    /// `self += factor * aᵀ * b`.
    pub fn add_transposed_product(&mut self, factor: f64, a: &Self, b: &Self) {
        let a = Strided { entries: a.entries(), row_step: 1, column_step: a.stride() };
        multiply(self.entries_mut(), factor, a, b.entries(), b.stride());
    }

    /// `sum += factor * self * vector`, or the same with the transpose. Both are padded.
    pub fn apply(&self, transposed: bool, factor: f64, vector: &[f64], sum: &mut [f64]) {
        if transposed {
            combine_rows(sum, factor, vector, self.entries(), self.stride());
        } else {
            dot_rows(self, factor, vector, sum);
        }
    }
}

#[derive(Clone, Copy)]
struct Strided<'a> {
    entries: &'a [f64],
    row_step: usize,
    column_step: usize,
}

#[multiversion(targets("x86_64+avx2"))]
fn dot_rows(matrix: &Matrix, factor: f64, vector: &[f64], sum: &mut [f64]) {
    for (row, sum) in sum[..matrix.rows()].iter_mut().enumerate() {
        *sum += factor * dot(matrix.row(row), vector);
    }
}

/// `sum += factor * Σ weights[k] * rows[k]`, where the rows lie `stride` apart.
#[multiversion(targets("x86_64+avx2"))]
pub fn combine_rows(sum: &mut [f64], factor: f64, weights: &[f64], rows: &[f64], stride: usize) {
    let weights = Strided { entries: weights, row_step: 0, column_step: 1 };
    if stride > 0 {
        band::<1>(&mut sum[..stride], factor, weights, rows, stride);
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn multiply(sum: &mut [f64], factor: f64, a: Strided, b: &[f64], stride: usize) {
    if stride == 0 || b.is_empty() {
        return;
    }
    for (slab, b) in b.chunks(SLAB * stride).enumerate() {
        for (pair, sum) in sum.chunks_mut(2 * stride).enumerate() {
            let first = 2 * pair * a.row_step + slab * SLAB * a.column_step;
            let a = Strided { entries: &a.entries[first..], ..a };
            if sum.len() > stride {
                band::<2>(sum, factor, a, b, stride);
            } else {
                band::<1>(sum, factor, a, b, stride);
            }
        }
    }
}

/// `ROWS` rows of the product, in tiles whose sums stay in registers.
#[inline(always)]
fn band<const ROWS: usize>(sum: &mut [f64], factor: f64, a: Strided, b: &[f64], stride: usize) {
    let mut column = 0;
    while column < stride {
        let tile = Tile { factor, a, b, stride, column };
        column += match (stride - column) / LANES {
            1 => tile.add::<ROWS, 1>(sum),
            2 => tile.add::<ROWS, 2>(sum),
            3 | 6 => tile.add::<ROWS, 3>(sum),
            4 | 7 | 8 => tile.add::<ROWS, 4>(sum),
            _ => tile.add::<ROWS, 5>(sum),
        };
    }
}

struct Tile<'a> {
    factor: f64,
    a: Strided<'a>,
    b: &'a [f64],
    stride: usize,
    column: usize,
}

impl Tile<'_> {
    /// Adds the tile to `sum`, and returns the number of columns done.
    #[inline(always)]
    fn add<const ROWS: usize, const WIDTH: usize>(&self, sum: &mut [f64]) -> usize {
        let Self { factor, a, b, stride, column } = *self;
        let mut tile = [[Lanes::default(); WIDTH]; ROWS];
        for (k, b) in b.chunks_exact(stride).enumerate() {
            let b = chunks(&b[column..column + WIDTH * LANES]);
            for (row, tile) in tile.iter_mut().enumerate() {
                let weight = a.entries[row * a.row_step + k * a.column_step];
                for (tile, b) in tile.iter_mut().zip(b) {
                    *tile = *tile + Lanes(*b) * weight;
                }
            }
        }
        for (row, tile) in tile.iter().enumerate() {
            let sum = chunks_mut(&mut sum[row * stride + column..][..WIDTH * LANES]);
            for (sum, tile) in sum.iter_mut().zip(tile) {
                *sum = (Lanes(*sum) + *tile * factor).0;
            }
        }
        WIDTH * LANES
    }
}
