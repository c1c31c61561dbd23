//! Each input's share of the band.
//!
//! Half the mean square change when one input alone is drawn anew is the variance that would be
//! left if all others were known: Sobol's total effect, by Jansen's estimator. It is taken not of
//! Y_B, whose variance a few extreme draws decide, but of its normal score: the place that a normal
//! variable of the same rank has. That is ln Y_B for a product of log-normal factors, and Y_B itself
//! for a sum of normal terms, and it needs no one sign.

use super::normal;

pub struct Estimate {
    pub share: f64,
    pub error: f64,
    pub pairs: usize,
}

/// `redrawn` has, for each of the first `draws`, the Y_B with each input in turn drawn anew. NaN is
/// a point that failed. Relative changes below `noise` are errors of the solves.
pub fn estimate(draws: &[f64], redrawn: &[f64], inputs: usize, noise: f64) -> Vec<Estimate> {
    // All of these points have the same distribution.
    let mut pool: Vec<_> =
        draws.iter().chain(redrawn).copied().filter(|y_b| !y_b.is_nan()).collect();
    pool.sort_by(f64::total_cmp);
    let score = |y_b: f64| {
        let twice_the_rank =
            pool.partition_point(|&x| x < y_b) + pool.partition_point(|&x| x <= y_b);
        normal::quantile(twice_the_rank as f64 / (2 * pool.len()) as f64)
    };
    let square = |a: f64, b: f64| {
        (!(a + b).is_nan()).then(|| {
            if (a - b).abs() > noise * a.abs() { (score(a) - score(b)).powi(2) } else { 0.0 }
        })
    };
    let rows = redrawn.chunks(inputs).zip(draws);
    let rows: Vec<Vec<_>> =
        rows.map(|(row, &draw)| row.iter().map(|&y_b| square(draw, y_b)).collect()).collect();
    let column = |input: usize| rows.iter().filter_map(move |row| row[input]);
    let means: Vec<_> =
        (0..inputs).map(|i| column(i).sum::<f64>() / column(i).count().max(1) as f64).collect();
    let total = means.iter().sum::<f64>().max(f64::MIN_POSITIVE);
    let totals: Vec<f64> = rows
        .iter()
        .map(|row| row.iter().zip(&means).map(|(x, mean)| x.unwrap_or(*mean)).sum())
        .collect();
    let estimate = |input: usize| {
        let (share, pairs) = (means[input] / total + 0.0, column(input).count());
        // The error of a ratio of two means, to first order.
        let residuals =
            rows.iter().zip(&totals).filter_map(|(row, sum)| Some(row[input]? - share * sum));
        let error = residuals.map(|x| x * x).sum::<f64>().sqrt() / pairs as f64 / total;
        Estimate { share, error: if pairs > 1 { error.min(1.0) } else { 1.0 }, pairs }
    };
    (0..inputs).map(estimate).collect()
}
