//! Jacobi's method for a symmetric matrix.

use super::lanes::*;
use super::matrix::Matrix;
use crate::with_simd;

const MAX_SWEEPS: usize = 100;
/// Below the coupling √k of the heaviest species, whose k is 10⁻³⁰⁰.
const NEGLIGIBLE: f64 = 1e-170;

/// `(a, b) = (c a + s b, c b − s a)`.
#[inline(always)]
fn rotate<S: Simd>(simd: S, a: &mut [f64], b: &mut [f64], cosine: f64, sine: f64) {
    for (a, b) in chunks_mut(a).iter_mut().zip(chunks_mut(b)) {
        let (x, y) = (load(simd, a), load(simd, b));
        x.mul_add(cosine, y * sine).store_array(a);
        y.mul_sub(cosine, x * sine).store_array(b);
    }
}

/// Rotates `matrix` to diagonal form, and the rows of `vectors` with it. Tells whether it converged.
pub fn diagonalize(matrix: &mut Matrix, vectors: &mut Matrix) -> bool {
    with_simd!(simd => sweep(simd, matrix, vectors))
}

#[inline(always)]
fn sweep<S: Simd>(simd: S, matrix: &mut Matrix, vectors: &mut Matrix) -> bool {
    let size = matrix.rows();
    // The diagonal must show each row's size before rows mix, or a large one would swamp a small one.
    for p in 0..size {
        let largest =
            (p + 1..size).max_by(|&a, &b| matrix[(p, a)].abs().total_cmp(&matrix[(p, b)].abs()));
        if let Some(q) = largest {
            annihilate(simd, matrix, vectors, [p, q]);
        }
    }
    for _ in 0..MAX_SWEEPS {
        let mut rotated = false;
        for p in 0..size {
            for q in p + 1..size {
                rotated |= annihilate(simd, matrix, vectors, [p, q]);
            }
        }
        if !rotated {
            return true;
        }
    }
    false
}

/// Makes one entry zero. Tells whether that took a rotation.
#[inline(always)]
fn annihilate<S: Simd>(
    simd: S,
    matrix: &mut Matrix,
    vectors: &mut Matrix,
    [p, q]: [usize; 2],
) -> bool {
    let (first, second, link) = (matrix[(p, p)], matrix[(q, q)], matrix[(p, q)]);
    (matrix[(p, q)], matrix[(q, p)]) = (0.0, 0.0);
    let gap = 0.5 * (first - second);
    // Rounding noise between equal eigenvalues would mix them through a large angle.
    let is_noise =
        link.abs() <= f64::EPSILON * first.abs().min(second.abs()) && link.abs() > 1e-3 * gap.abs();
    if is_noise || link.abs() < NEGLIGIBLE {
        return false;
    }
    let (tangent, cosine) = if link.abs() < 1e-9 * gap.abs() {
        (0.5 * link / gap, 1.0)
    } else {
        let ratio = gap / link;
        let tangent = (ratio + (1.0 + ratio * ratio).sqrt().copysign(ratio)).recip();
        (tangent, (1.0 + tangent * tangent).sqrt().recip())
    };
    for rows in [&mut *matrix, vectors] {
        let (a, b) = rows.two_rows(p, q);
        rotate(simd, a, b, cosine, tangent * cosine);
    }
    (matrix[(p, p)], matrix[(q, q)]) = (first + tangent * link, second - tangent * link);
    (matrix[(p, q)], matrix[(q, p)]) = (0.0, 0.0);
    let (size, stride, entries) = (matrix.rows(), matrix.stride(), matrix.entries_mut());
    for k in 0..size {
        (entries[k * stride + p], entries[k * stride + q]) =
            (entries[p * stride + k], entries[q * stride + k]);
    }
    true
}
