//! A table of values as a cubic spline.

use super::series::{Table, TableError, fit, nodes};

/// A table that ends below this share of its peak needs no corner there.
const NEGLIGIBLE: f64 = 1e-12;
const MAX_JUMPS: usize = 100;

impl Table {
    /// The not-a-knot cubic spline through the points, whose error falls as the fourth power of
    /// their spacing. `z` rises; where it repeats, the function may jump or bend.
    pub fn spline(z: &[f64], values: &[f64]) -> Result<Self, TableError> {
        let refuse = |reason: String| Err(TableError(reason));
        if z.len() != values.len() || z.len() < 2 {
            let (z, values) = (z.len(), values.len());
            return refuse(format!("needs two or more z and as many values, not {z} and {values}"));
        }
        if let Some(i) = (0..z.len()).find(|&i| !z[i].is_finite() || !values[i].is_finite()) {
            return refuse(format!("has z = {} and the value {} at index {i}", z[i], values[i]));
        }
        if let Some(i) = (1..z.len()).find(|&i| z[i] < z[i - 1]) {
            return refuse(format!("must rise in z, but falls to {} at index {i}", z[i]));
        }
        let (mut edges, mut coefficients, mut corners) = (vec![z[0]], Vec::new(), Vec::new());
        let mut start = 0;
        for run in z.chunk_by(|a, b| a < b) {
            if run.len() < 2 {
                return refuse(format!("has no interval beside the repeated z at index {start}"));
            }
            let values = &values[start..][..run.len()];
            let slopes = slopes(run, values);
            for i in 0..run.len() - 1 {
                let (width, rise) = (run[i + 1] - run[i], values[i + 1] - values[i]);
                let [left, right] = [i, i + 1].map(|end| slopes[end] * width - rise);
                let hermite =
                    |s: f64| values[i] + s * (rise + (1.0 - s) * (left * (1.0 - s) - right * s));
                coefficients.extend(fit(nodes::<4>().map(|t| hermite((1.0 + t) / 2.0))));
            }
            edges.extend(&run[1..]);
            corners.extend((start > 0).then_some(run[0]));
            start += run.len();
        }
        if corners.len() > MAX_JUMPS {
            return refuse(format!("repeats more than {MAX_JUMPS} values of z"));
        }
        let peak = values.iter().fold(0.0, |peak, value| value.abs().max(peak));
        let ends = [0, z.len() - 1].into_iter().filter(|&i| values[i].abs() > NEGLIGIBLE * peak);
        corners.extend(ends.map(|i| z[i]));
        Self::from_parts([edges, coefficients, corners])
    }
}

/// The spline's slope at each knot. Two points give a line, and three a parabola.
fn slopes(z: &[f64], values: &[f64]) -> Vec<f64> {
    let h: Vec<_> = z.windows(2).map(|pair| pair[1] - pair[0]).collect();
    let chord: Vec<_> = values.windows(2).zip(&h).map(|(y, h)| (y[1] - y[0]) / h).collect();
    let last = h.len();
    if last <= 2 {
        let bend = (chord[last - 1] - chord[0]) / (z[last] - z[0]);
        return z.iter().map(|x| chord[0] + bend * ((x - z[0]) + (x - z[1]))).collect();
    }
    // At an end, the third derivative is the same on the outer and the inner interval.
    let end = |outer: usize, inner: usize| {
        let span = h[outer] + h[inner];
        let sum =
            (h[outer] + 2.0 * span) * h[inner] * chord[outer] + h[outer].powi(2) * chord[inner];
        (h[inner], span, sum / span)
    };
    let ((diagonal, above, first_sum), (last_diagonal, below, last_sum)) =
        (end(0, 1), end(last - 1, last - 2));
    let inner_rows = (1..last).map(|i| {
        [h[i], 2.0 * (h[i - 1] + h[i]), h[i - 1], 3.0 * (h[i] * chord[i - 1] + h[i - 1] * chord[i])]
    });
    // Thomas's algorithm for the tridiagonal system.
    let (mut ratios, mut slopes) = (vec![above / diagonal], vec![first_sum / diagonal]);
    for (i, [below, diagonal, above, sum]) in
        inner_rows.chain([[below, last_diagonal, 0.0, last_sum]]).enumerate()
    {
        let pivot = diagonal - below * ratios[i];
        ratios.push(above / pivot);
        slopes.push((sum - below * slopes[i]) / pivot);
    }
    (0..last).rev().for_each(|i| slopes[i] -= ratios[i] * slopes[i + 1]);
    slopes
}
