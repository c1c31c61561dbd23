//! A function of z as Chebyshev series on consecutive pieces.

use std::f64::consts::PI;

/// Why some numbers make no table, in words that follow "the table" or "the function".
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TableError(pub String);

/// A piecewise polynomial, which is constant outside its pieces.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Table {
    pub(super) edges: Vec<f64>,
    /// The same number for each piece.
    pub(super) coefficients: Vec<f64>,
    /// Where it jumps or bends, so that the solver can start an element there.
    pub(super) corners: Vec<f64>,
    /// Its values before the first edge and after the last.
    pub(super) ends: [f64; 2],
    /// Tables that were fitted to the same rows in other ways. Their spread shows its error.
    pub(super) rivals: Vec<Table>,
}

impl Table {
    /// Its value.
    pub fn at(&self, z: f64) -> f64 {
        let after = self.edges.partition_point(|&edge| edge <= z);
        if after == 0 || after == self.edges.len() {
            return self.ends[usize::from(after > 0)];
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

    /// Whether it is 0 everywhere.
    pub fn is_zero(&self) -> bool {
        self.coefficients.iter().chain(&self.ends).all(|&number| number == 0.0)
    }

    /// Its slope, which leaves out any jump.
    #[must_use]
    pub fn derivative(&self) -> Self {
        let terms = self.coefficients.len() / (self.edges.len() - 1);
        let pieces = self.coefficients.chunks(terms).zip(self.edges.windows(2));
        let coefficients = pieces.flat_map(|(series, ends)| {
            let mut slope = vec![0.0; terms + 1];
            for k in (1..terms).rev() {
                slope[k - 1] = slope[k + 1] + 4.0 * k as f64 * series[k] / (ends[1] - ends[0]);
            }
            slope[0] /= 2.0;
            slope.into_iter().take(terms.max(2) - 1)
        });
        let (edges, corners) = (self.edges.clone(), self.corners.clone());
        Self { edges, coefficients: coefficients.collect(), corners, ..Self::default() }
    }

    /// The same function of the distance from `origin`, which is counted backward if `is_mirrored`.
    /// Its values are multiplied by `factor`.
    #[must_use]
    pub fn moved(&self, origin: f64, is_mirrored: bool, factor: f64) -> Self {
        let terms = self.coefficients.len() / (self.edges.len() - 1);
        let way: f64 = if is_mirrored { -1.0 } else { 1.0 };
        let places = |list: &[f64]| {
            let mut list: Vec<_> = list.iter().map(|x| way * (x - origin)).collect();
            list.sort_by(f64::total_cmp);
            list
        };
        let (mut pieces, mut ends) =
            (self.coefficients.chunks(terms).collect::<Vec<_>>(), self.ends);
        if is_mirrored {
            pieces.reverse();
            ends.reverse();
        }
        let coefficients = pieces
            .into_iter()
            .flat_map(|series| series.iter().zip(0..))
            .map(|(c, k)| factor * way.powi(k) * c);
        Self {
            edges: places(&self.edges),
            coefficients: coefficients.collect(),
            corners: places(&self.corners),
            ends: ends.map(|end| factor * end),
            rivals: Vec::new(),
        }
    }

    /// Its values before the first edge and after the last.
    pub fn ends(&self) -> [f64; 2] {
        self.ends
    }

    /// The tables that were fitted to the same rows in other ways.
    pub fn rivals(&self) -> &[Self] {
        &self.rivals
    }

    /// The same, with these [`rivals`](Self::rivals).
    #[must_use]
    pub fn with_rivals(self, rivals: Vec<Self>) -> Self {
        Self { rivals, ..self }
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
            return Ok(Self { edges, coefficients, corners, ..Self::default() });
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
