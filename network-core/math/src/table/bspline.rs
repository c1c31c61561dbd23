//! The quintic spline with given knots that lies nearest to some points.

/// The number of B-splines that overlap at any x.
pub const ORDER: usize = 6;

pub struct Spline {
    /// The edges of the pieces, with each end repeated.
    knots: Vec<f64>,
    weights: Vec<f64>,
}

impl Spline {
    /// By least squares. `edges` are the rows at which pieces meet, with the first and the last.
    /// There is none if the rows do not fix it.
    pub fn fit(x: &[f64], y: &[f64], edges: &[usize]) -> Option<Self> {
        let padded = [edges[0]; ORDER - 1]
            .into_iter()
            .chain(edges.iter().copied())
            .chain([x.len() - 1; ORDER - 1]);
        let mut spline = Self {
            knots: padded.map(|row| x[row]).collect(),
            weights: vec![0.0; edges.len() + ORDER - 2],
        };
        let mut band = vec![[0.0; ORDER]; spline.weights.len()];
        for (piece, rows) in rows_of_pieces(edges).enumerate() {
            for row in rows {
                let basis = spline.basis(piece, x[row]);
                for i in 0..ORDER {
                    spline.weights[piece + i] += basis[i] * y[row];
                    (i..ORDER).for_each(|j| band[piece + i][j - i] += basis[i] * basis[j]);
                }
            }
        }
        solve_banded(&mut band, &mut spline.weights).map(|()| spline)
    }

    pub fn at(&self, piece: usize, x: f64) -> f64 {
        self.basis(piece, x).iter().zip(&self.weights[piece..]).map(|(b, weight)| b * weight).sum()
    }

    /// The recurrence of Cox and de Boor.
    fn basis(&self, piece: usize, x: f64) -> [f64; ORDER] {
        let (mut values, left) = ([1.0; ORDER], piece + ORDER - 1);
        for degree in 1..ORDER {
            let mut carried = 0.0;
            for (i, value) in values.iter_mut().enumerate().take(degree) {
                let (low, high) = (self.knots[left + 1 + i - degree], self.knots[left + 1 + i]);
                let share = *value / (high - low);
                (*value, carried) = (carried + (high - x) * share, (x - low) * share);
            }
            values[degree] = carried;
        }
        values
    }
}

/// Each row belongs to one piece.
pub fn rows_of_pieces(edges: &[usize]) -> impl Iterator<Item = std::ops::Range<usize>> {
    let last = edges[edges.len() - 1];
    edges.windows(2).map(move |ends| ends[0]..ends[1] + usize::from(ends[1] == last))
}

/// Elimination for a positive definite matrix, of which `band[i][d]` is the entry (i, i + d).
fn solve_banded(band: &mut [[f64; ORDER]], x: &mut [f64]) -> Option<()> {
    let size = x.len();
    for i in 0..size {
        let row = Some(band[i]).filter(|row| row[0] > 0.0)?;
        for d in 1..ORDER.min(size - i) {
            let factor = row[d] / row[0];
            (d..ORDER).for_each(|e| band[i + d][e - d] -= factor * row[e]);
            x[i + d] -= factor * x[i];
        }
    }
    for i in (0..size).rev() {
        let later: f64 = (1..ORDER.min(size - i)).map(|d| band[i][d] * x[i + d]).sum();
        x[i] = (x[i] - later) / band[i][0];
    }
    x.iter().all(|value| value.is_finite()).then_some(())
}
