//! Gaussian elimination with partial pivoting.

use super::{LANES, Matrix, add_scaled};
use multiversion::multiversion;

/// Overwrites `b` with `a⁻¹ b`, and `a` with scratch. A singular `a` gives values that are not finite.
#[multiversion(targets("x86_64+avx2"))]
pub fn solve_in_place(a: &mut Matrix, b: &mut Matrix) {
    let size = a.rows();
    for k in 0..size {
        let larger = |best: (usize, f64), row: usize| match a[(row, k)].abs() {
            size if size > best.1 => (row, size),
            _ => best,
        };
        let (pivot, _) = (k..size).fold((k, 0.0), larger);
        if pivot != k {
            for matrix in [&mut *a, &mut *b] {
                let (upper, lower) = matrix.two_rows(k, pivot);
                upper.swap_with_slice(lower);
            }
        }
        let inverse = a[(k, k)].recip();
        let first = k / LANES * LANES;
        for row in k + 1..size {
            let (upper, lower) = a.two_rows(k, row);
            let factor = -lower[k] * inverse;
            add_scaled(&mut lower[first..], factor, &upper[first..]);
            let (upper, lower) = b.two_rows(k, row);
            add_scaled(lower, factor, upper);
        }
    }
    let stride = b.stride();
    for k in (0..size).rev() {
        let (row, solved) = b.entries_mut()[k * stride..].split_at_mut(stride);
        super::product::combine_rows(row, -1.0, &a.row(k)[k + 1..], solved, stride);
        let inverse = a[(k, k)].recip();
        row.iter_mut().for_each(|entry| *entry *= inverse);
    }
}
