//! Jacobi's method for a symmetric matrix.

use super::{Lanes, Matrix, chunks_mut};
use multiversion::multiversion;

const MAX_SWEEPS: usize = 100;
/// Below the coupling √k of the heaviest species, whose k is 10⁻³⁰⁰.
const NEGLIGIBLE: f64 = 1e-170;

/// `(a, b) = (c a + s b, c b − s a)`.
#[inline(always)]
pub fn rotate(a: &mut [f64], b: &mut [f64], cosine: f64, sine: f64) {
    for (a, b) in chunks_mut(a).iter_mut().zip(chunks_mut(b)) {
        let (x, y) = (Lanes(*a), Lanes(*b));
        (*a, *b) = ((x * cosine + y * sine).0, (y * cosine - x * sine).0);
    }
}

/// Rotates `matrix` to diagonal form, and the rows of `vectors` with it. Tells whether it converged.
#[multiversion(targets("x86_64+avx2"))]
pub fn diagonalize(matrix: &mut Matrix, vectors: &mut Matrix) -> bool {
    let size = matrix.rows();
    for _ in 0..MAX_SWEEPS {
        let mut rotated = false;
        for (p, q) in (0..size).flat_map(|p| (p + 1..size).map(move |q| (p, q))) {
            let (first, second, link) = (matrix[(p, p)], matrix[(q, q)], matrix[(p, q)]);
            let gap = 0.5 * (first - second);
            // Rounding noise between equal eigenvalues would mix them through a large angle.
            let is_noise = link.abs() <= f64::EPSILON * first.abs().min(second.abs())
                && link.abs() > 1e-3 * gap.abs();
            if is_noise || link.abs() < NEGLIGIBLE {
                (matrix[(p, q)], matrix[(q, p)]) = (0.0, 0.0);
                continue;
            }
            rotated = true;
            let tangent = link / (gap + gap.hypot(link).copysign(gap));
            let cosine = (1.0 + tangent * tangent).sqrt().recip();
            for rows in [&mut *matrix, &mut *vectors] {
                let (a, b) = rows.two_rows(p, q);
                rotate(a, b, cosine, tangent * cosine);
            }
            (matrix[(p, p)], matrix[(q, q)]) = (first + tangent * link, second - tangent * link);
            (matrix[(p, q)], matrix[(q, p)]) = (0.0, 0.0);
            for k in 0..size {
                (matrix[(k, p)], matrix[(k, q)]) = (matrix[(p, k)], matrix[(q, k)]);
            }
        }
        if !rotated {
            return true;
        }
    }
    false
}
