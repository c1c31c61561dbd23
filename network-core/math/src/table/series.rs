//! A function of z as Chebyshev series on consecutive pieces.

use std::f64::consts::PI;

/// Why some numbers make no table, in words that follow "the table" or "the function".
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TableError(pub String);

/// A piecewise polynomial, which is 0 outside its pieces.
#[derive(Clone, Debug, PartialEq)]
pub struct Table {
    pub(super) edges: Vec<f64>,
    /// The same number for each piece.
    pub(super) coefficients: Vec<f64>,
    /// Where it jumps or bends, so that the solver can start an element there.
    pub(super) corners: Vec<f64>,
}

impl Table {
    /// Its value.
    pub fn at(&self, z: f64) -> f64 {
        let after = self.edges.partition_point(|&edge| edge <= z);
        if after == 0 || after == self.edges.len() {
            return 0.0;
        }
        let (start, end) = (self.edges[after - 1], self.edges[after]);
        let terms = self.coefficients.len() / (self.edges.len() - 1);
        let series = &self.coefficients[(after - 1) * terms..][..terms];
        // Clenshaw's recurrence.
        let t = 2.0 * (z - start) / (end - start) - 1.0;
        let step = |(next, later): (f64, f64), c: &f64| (c + 2.0 * t * next - later, next);
        let (next, later) = series[1..].iter().rev().fold((0.0, 0.0), step);
        series[0] + t * next - later
    }

    /// Where it jumps or bends.
    pub fn corners(&self) -> &[f64] {
        &self.corners
    }

    /// The edges, coefficients and corners, for storing it.
    pub fn parts(&self) -> [&[f64]; 3] {
        [&self.edges, &self.coefficients, &self.corners]
    }

    /// The table with these [`parts`](Self::parts).
    pub fn from_parts(parts: [Vec<f64>; 3]) -> Result<Self, TableError> {
        let is_finite = parts.iter().flatten().all(|number| number.is_finite());
        let [edges, coefficients, corners] = parts;
        let fits = edges.len() > 1
            && !coefficients.is_empty()
            && coefficients.len() % (edges.len() - 1) == 0;
        if is_finite && fits && edges.is_sorted() {
            return Ok(Self { edges, coefficients, corners });
        }
        Err(TableError("is not a finite piecewise polynomial".into()))
    }
}

/// `N` Chebyshev points of the second kind, rising from −1 to 1.
pub(super) fn nodes<const N: usize>() -> [f64; N] {
    std::array::from_fn(|j| -(PI * j as f64 / (N - 1) as f64).cos())
}

/// The Chebyshev series through these values at the [`nodes`].
pub(super) fn fit<const N: usize>(values: [f64; N]) -> [f64; N] {
    let degree = N - 1;
    let weight = |i| if i == 0 || i == degree { 0.5 } else { 1.0 };
    std::array::from_fn(|k| {
        let basis = |j| (PI * (k * (degree - j)) as f64 / degree as f64).cos();
        let sum: f64 = (0..N).map(|j| weight(j) * values[j] * basis(j)).sum();
        2.0 * weight(k) * sum / degree as f64
    })
}
