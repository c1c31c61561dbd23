//! Gaussian elimination with partial pivoting, a lane's width of columns at a time.

use super::lanes::{LANES, Lanes, add_scaled, chunks, chunks_mut};
use super::matrix::Matrix;
use super::product::combine_rows;
use multiversion::multiversion;
use std::array::from_fn;

/// Overwrites `b` with `a⁻¹ b`, and `a` with its factors. A singular `a` gives values that are not finite.
#[multiversion(targets("x86_64+avx2"))]
pub fn solve_in_place(a: &mut Matrix, b: &mut Matrix) {
    let size = a.rows();
    for first in (0..size).step_by(LANES) {
        let next = size.min(first + LANES);
        for k in first..next {
            eliminate_within_panel(a, b, k);
        }
        for row in first + 1..next {
            for k in first..row {
                let factor = -a[(row, k)];
                let (upper, lower) = a.two_rows(k, row);
                add_scaled(&mut lower[first + LANES..], factor, &upper[first + LANES..]);
                let (upper, lower) = b.two_rows(k, row);
                add_scaled(lower, factor, upper);
            }
        }
        if next < size {
            eliminate_below_panel(a, b, first);
        }
    }
    let stride = b.stride();
    for k in (0..size).rev() {
        let (row, solved) = b.entries_mut()[k * stride..].split_at_mut(stride);
        combine_rows(row, -1.0, &a.row(k)[k + 1..], solved, stride);
        let inverse = a[(k, k)].recip();
        chunks_mut(row).iter_mut().for_each(|entries| *entries = (Lanes(*entries) * inverse).0);
    }
}

/// Pivots on column `k` and leaves its multipliers there. Only its own lane is updated.
#[inline(always)]
fn eliminate_within_panel(a: &mut Matrix, b: &mut Matrix, k: usize) {
    let stride = a.stride();
    let (mut pivot, mut largest) = (k, 0.0);
    for row in k..a.rows() {
        let size = a[(row, k)].abs();
        if size > largest {
            (pivot, largest) = (row, size);
        }
    }
    if pivot != k {
        for matrix in [&mut *a, b] {
            let (upper, lower) = matrix.two_rows(k, pivot);
            upper.swap_with_slice(lower);
        }
    }
    let (panel, lane, inverse) = (k / LANES, k % LANES, a[(k, k)].recip());
    let entries = chunks(a.row(k))[panel];
    let later = Lanes(from_fn(|i| if i > lane { entries[i] } else { 0.0 }));
    let scale = Lanes(from_fn(|i| if i == lane { inverse } else { 1.0 }));
    for row in a.entries_mut()[(k + 1) * stride..].chunks_exact_mut(stride) {
        let entries = &mut chunks_mut(row)[panel];
        *entries = (Lanes(*entries) * scale - later * (entries[lane] * inverse)).0;
    }
}

/// Subtracts the panel's rows from all those below it.
#[inline(always)]
fn eliminate_below_panel(a: &mut Matrix, b: &mut Matrix, first: usize) {
    let (next, strides) = (first + LANES, [a.stride(), b.stride()]);
    let (a_above, a_below) = a.entries_mut().split_at_mut(next * strides[0]);
    let (b_above, b_below) = b.entries_mut().split_at_mut(next * strides[1]);
    let a_rows = from_fn(|i| &a_above[(first + i) * strides[0]..][next..strides[0]]);
    let b_rows = from_fn(|i| &b_above[(first + i) * strides[1]..][..strides[1]]);
    for (a, b) in a_below.chunks_exact_mut(strides[0]).zip(b_below.chunks_exact_mut(strides[1])) {
        let factors = chunks(a)[first / LANES];
        subtract_rows(&mut a[next..], factors, a_rows);
        subtract_rows(b, factors, b_rows);
    }
}

#[inline(always)]
fn subtract_rows(sum: &mut [f64], factors: [f64; LANES], rows: [&[f64]; LANES]) {
    let sum = chunks_mut(sum);
    let rows: [_; LANES] = from_fn(|i| &chunks(rows[i])[..sum.len()]);
    for (column, sum) in sum.iter_mut().enumerate() {
        let term = |i: usize| Lanes(rows[i][column]) * factors[i];
        *sum = (Lanes(*sum) - ((term(0) + term(1)) + (term(2) + term(3)))).0;
    }
}
