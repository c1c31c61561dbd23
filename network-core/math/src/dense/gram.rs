//! Orthogonal factorisations.

use super::lanes::{add_scaled, dot};
use super::matrix::Matrix;
use multiversion::multiversion;

/// Finds a square `factor` with factorᵀ factor = vectors vectorsᵀ, and overwrites `vectors`.
///
/// Householder reflections, pivoted on both rows and columns, keep each column accurate on its own
/// scale: a slow reaction survives beside one 10²⁰ times faster, where their sum would round it away.
#[multiversion(targets("x86_64+avx2"))]
pub fn gram_factor(vectors: &mut Matrix, factor: &mut Matrix, remaining: &mut Vec<(usize, f64)>) {
    let size = vectors.rows();
    factor.reset(size, size);
    remaining.clear();
    remaining.extend((0..size).map(|row| (row, dot(vectors.row(row), vectors.row(row)))));
    for k in 0..size {
        let largest = (0..size - k).max_by(|&a, &b| remaining[a].1.total_cmp(&remaining[b].1));
        let (pivot, square) = remaining.swap_remove(largest.unwrap_or(0));
        let normal = vectors.row_mut(pivot);
        let (mut column, mut entry) = (0, 0.0f64);
        for (index, &candidate) in normal.iter().enumerate() {
            if candidate.abs() > entry.abs() {
                (column, entry) = (index, candidate);
            }
        }
        let norm = -square.sqrt().copysign(entry);
        normal[column] -= norm;
        factor[(k, pivot)] = norm;
        let scale = (square - entry * norm).recip();
        for (row, row_square) in remaining.iter_mut() {
            let (upper, lower) = vectors.two_rows(pivot.min(*row), pivot.max(*row));
            let (normal, rest) = if pivot < *row { (upper, lower) } else { (lower, upper) };
            let overlap = dot(normal, rest) * scale;
            if overlap != 0.0 {
                add_scaled(rest, -overlap, normal);
                factor[(k, *row)] = std::mem::take(&mut rest[column]);
                *row_square = dot(rest, rest);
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
