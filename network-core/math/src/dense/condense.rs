//! Elimination of some of the unknowns of a linear system, with partial pivoting.

use super::lanes::{LANES, Lanes, add_scaled, chunks, chunks_mut, dot, padded};
use super::matrix::Matrix;
use multiversion::multiversion;
use std::array::from_fn;

/// Equations `row · (inner, outer) = 0`, from which the inner unknowns are eliminated.
///
/// That uses up as many rows as there are inner unknowns. The others remain, as equations among
/// the outer unknowns. Rows at the end may be *passive*: they are never pivots and keep their
/// places, so they can stand for linear functions of the unknowns.
#[derive(Clone, Debug, Default)]
pub struct Condensation {
    /// The inner columns, and from a whole lane on the outer ones. It ends up as L and U.
    matrix: Matrix,
    inner: usize,
    /// The row that each step swapped in.
    swaps: Vec<usize>,
}

impl Condensation {
    /// Makes all coefficients zero.
    pub fn reset(&mut self, rows: usize, inner: usize, outer: usize) {
        self.inner = inner;
        self.matrix.reset(rows, padded(inner) + outer);
    }

    /// The coefficients of the inner and of the outer unknowns in a row, both padded.
    #[inline(always)]
    pub fn row_mut(&mut self, row: usize) -> (&mut [f64], &mut [f64]) {
        self.matrix.row_mut(row).split_at_mut(padded(self.inner))
    }

    /// Eliminates, with the last `passive` rows passive. A singular system gives values that are
    /// not finite.
    pub fn eliminate(&mut self, passive: usize) {
        self.swaps.clear();
        let candidates = self.matrix.rows() - passive;
        factorise(&mut self.matrix, self.inner, candidates, &mut self.swaps);
    }

    /// One of the rows that remain, over the outer unknowns and padded.
    #[inline(always)]
    pub fn remaining(&self, row: usize) -> &[f64] {
        &self.matrix.row(self.inner + row)[padded(self.inner)..]
    }

    /// Sets `unknowns` to the inner unknowns that go with the `outer` ones.
    pub fn recover(&self, outer: &[f64], unknowns: &mut Vec<f64>) {
        unknowns.clear();
        unknowns.resize(self.matrix.stride(), 0.0);
        unknowns[padded(self.inner)..][..outer.len()].copy_from_slice(outer);
        for k in (0..self.inner).rev() {
            let (row, from) = (self.matrix.row(k), k - k % LANES);
            unknowns[k] = -dot(&row[from..], &unknowns[from..]) / row[k];
        }
        unknowns.truncate(self.inner);
    }

    /// Sets `original` to the weights of the first rows whose sum is that of the remaining rows
    /// with the weights `remaining`. This is the adjoint of the elimination.
    pub fn pull_back(&self, remaining: &[f64], original: &mut Vec<f64>) {
        let rows = self.matrix.rows();
        original.clear();
        original.resize(self.inner, 0.0);
        original.extend(remaining);
        for row in (1..rows).rev() {
            let (weight, multipliers) =
                (original[row], &self.matrix.row(row)[..row.min(self.inner)]);
            original.iter_mut().zip(multipliers).for_each(|(sum, entry)| *sum -= weight * entry);
        }
        self.swaps.iter().enumerate().rev().for_each(|(k, &pivot)| original.swap(k, pivot));
    }
}

/// Takes a lane's width of columns at a time, and then subtracts their rows from all below.
#[multiversion(targets("x86_64+avx2"))]
fn factorise(matrix: &mut Matrix, inner: usize, candidates: usize, swaps: &mut Vec<usize>) {
    let stride = matrix.stride();
    for first in (0..inner).step_by(LANES) {
        let (next, right) = (inner.min(first + LANES), first + LANES);
        for k in first..next {
            swaps.push(pivot_within_panel(matrix, k, candidates));
        }
        for row in first + 1..next {
            for k in first..row {
                let (upper, lower) = matrix.two_rows(k, row);
                let factor = -lower[k];
                add_scaled(&mut lower[right..], factor, &upper[right..]);
            }
        }
        let (above, below) = matrix.entries_mut().split_at_mut(next * stride);
        // A short last panel repeats a row. Its factors are the padding, which is zero.
        let pivots: [_; LANES] =
            from_fn(|i| chunks(&above[(first + i).min(next - 1) * stride..][right..stride]));
        for row in below.chunks_exact_mut(stride) {
            let factors = chunks(row)[first / LANES];
            if factors == [0.0; LANES] {
                continue;
            }
            let terms = pivots[0].iter().zip(pivots[1]).zip(pivots[2].iter().zip(pivots[3]));
            for (sum, ((a, b), (c, d))) in chunks_mut(&mut row[right..]).iter_mut().zip(terms) {
                let first_two = Lanes(*a) * factors[0] + Lanes(*b) * factors[1];
                let last_two = Lanes(*c) * factors[2] + Lanes(*d) * factors[3];
                *sum = (Lanes(*sum) - (first_two + last_two)).0;
            }
        }
    }
}

/// Pivots on column `k`, leaves the multipliers there and returns the pivot's row. Only the
/// column's own lane is updated.
#[inline(always)]
fn pivot_within_panel(matrix: &mut Matrix, k: usize, candidates: usize) -> usize {
    let stride = matrix.stride();
    let (mut pivot, mut largest) = (k, 0.0);
    let rows = matrix.entries()[k * stride..candidates * stride].chunks_exact(stride);
    for (row, entries) in (k..).zip(rows) {
        if entries[k].abs() > largest {
            (pivot, largest) = (row, entries[k].abs());
        }
    }
    if pivot != k {
        let (upper, lower) = matrix.two_rows(k, pivot);
        upper.swap_with_slice(lower);
    }
    let (panel, lane, inverse) = (k / LANES, k % LANES, matrix[(k, k)].recip());
    let entries = chunks(matrix.row(k))[panel];
    let later = Lanes(from_fn(|i| if i > lane { entries[i] } else { 0.0 }));
    let scale = Lanes(from_fn(|i| if i == lane { inverse } else { 1.0 }));
    for row in matrix.entries_mut()[(k + 1) * stride..].chunks_exact_mut(stride) {
        let entries = &mut chunks_mut(row)[panel];
        *entries = (Lanes(*entries) * scale - later * (entries[lane] * inverse)).0;
    }
    pivot
}
