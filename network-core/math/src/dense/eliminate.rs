//! Gaussian elimination with partial pivoting.
//!
//! It leaves a small residual however ill-conditioned the matrix is, which the quicker
//! [`Inverter`](super::Inverter) does not.

use super::lanes::*;
use super::matrix::Matrix;
use super::rows::combine_rows;
use crate::with_simd;

/// Overwrites `b` with `a⁻¹ b`, and spoils `a`. A singular `a` gives values that are not finite.
pub fn solve_in_place(a: &mut Matrix, b: &mut Matrix) {
    with_simd!(simd => eliminate(simd, a, b));
}

#[inline(always)]
fn eliminate<S: Simd>(simd: S, a: &mut Matrix, b: &mut Matrix) {
    let size = a.rows();
    for k in 0..size {
        let pivot = (k..size).rev().max_by_key(|&row| a[(row, k)].abs().to_bits()).unwrap_or(k);
        if pivot != k {
            for matrix in [&mut *a, &mut *b] {
                let (upper, lower) = matrix.two_rows(k, pivot);
                upper.swap_with_slice(lower);
            }
        }
        let (inverse, from) = (a[(k, k)].recip(), k - k % LANES);
        for row in k + 1..size {
            let factor = -a[(row, k)] * inverse;
            if factor != 0.0 {
                let (upper, lower) = a.two_rows(k, row);
                add_scaled_in(simd, &mut lower[from..], factor, &upper[from..]);
                let (upper, lower) = b.two_rows(k, row);
                add_scaled_in(simd, lower, factor, upper);
            }
        }
    }
    let (rows, width) = b.chunks_mut();
    for k in (0..size).rev() {
        let (row, solved) = rows[k * width..].split_at_mut(width);
        let weights = &a.row(k)[k + 1..size];
        combine_rows::<S, true>(simd, row.as_flattened_mut(), -1.0, weights, (solved, width));
        for chunk in row {
            (load(simd, chunk) * a[(k, k)].recip()).store_array(chunk);
        }
    }
}
