//! Transposition, a square of chunks at a time.

use super::lanes::*;
use super::matrix::Matrix;
use crate::with_simd;

impl Matrix {
    /// Makes this the transpose of `other`.
    pub fn transpose_from(&mut self, other: &Self) {
        self.reshape(other.columns(), other.rows());
        with_simd!(simd => transpose(simd, self, other));
    }
}

#[inline(always)]
fn transpose<S: Simd>(simd: S, result: &mut Matrix, matrix: &Matrix) {
    let ((from, width), (to, height)) = (matrix.chunks(), result.chunks_mut());
    for down in 0..height {
        for across in 0..width {
            let mut square = [splat(simd, 0.0); LANES];
            for (lanes, [chunk]) in
                square.iter_mut().zip(tiles(&from[down * LANES * width..], width, across))
            {
                *lanes = load(simd, chunk);
            }
            // Three perfect shuffles of the halves transpose it.
            square = shuffled(shuffled(shuffled(square)));
            let places = tiles_mut(&mut to[across * LANES * height..], height, down);
            for (lanes, [chunk]) in square.iter().zip(places) {
                lanes.store_array(chunk);
            }
        }
    }
}

#[inline(always)]
fn shuffled<S: Simd>(square: [Lanes<S>; LANES]) -> [Lanes<S>; LANES] {
    let mut result = square;
    for i in 0..LANES / 2 {
        (result[2 * i], result[2 * i + 1]) = square[i].interleave(square[i + LANES / 2]);
    }
    result
}
