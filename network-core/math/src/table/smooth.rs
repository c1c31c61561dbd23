//! A smooth function through rows that may be noisy, with no more pieces than they call for.
//!
//! A piece is halved while its rows stray from it by more than their own scatter, or all to one side
//! in long runs. So the pieces follow the shape of the function, and not the number of rows.

use super::bspline::{ORDER, Spline, rows_of_pieces};
use super::series::{self, Table, TableError};
use std::ops::Range;

/// The fewest rows that can be smoothed.
pub const MIN_ROWS: usize = 8;
/// A piece is good enough within this share of the range of the values.
const TOLERANCE: f64 = 1e-8;
/// An end value below this share of that range is 0.
const VANISHED: f64 = 1e-4;
const MAX_PIECES: usize = 400;
/// A piece has at most this many times the rows of its neighbour.
const GRADING: usize = 3;
/// A piece waits while its miss is below this share of the worst.
const URGENT: f64 = 0.05;
/// The neighbours on each side from which a row is predicted, to see its scatter.
const REACH: usize = 4;
/// The fewest rows over which scatter or runs mean anything.
const CROWD: usize = 16;

impl Table {
    /// The quintic spline that follows the rows down to their scatter. It keeps its end values
    /// beyond them, or is 0 there if it has all but vanished. `x` rises, and all numbers are finite.
    ///
    /// `is_finer` halves each piece once more, which shows what the smoothing has lost.
    pub fn smooth(x: &[f64], y: &[f64], is_finer: bool) -> Result<Self, TableError> {
        let failure = || TableError("has too few rows, or too uneven ones, to be smoothed".into());
        let (lowest, highest) =
            y.iter().fold((f64::MAX, f64::MIN), |(a, b), &y| (a.min(y), b.max(y)));
        // Fitting the change keeps a constant exact, and the squares within range.
        let unit = if highest > lowest { highest - lowest } else { 1.0 };
        let changes: Vec<_> = y.iter().map(|y| (y - lowest) / unit).collect();
        let rows = (x.len() >= MIN_ROWS).then(|| Rows::new(x, &changes)).ok_or_else(failure)?;
        let (spline, edges) = rows.refine(is_finer).ok_or_else(failure)?;

        let edges: Vec<_> = edges.iter().map(|&row| x[row]).collect();
        let piece = |(piece, ends): (usize, &[f64])| {
            let at = |t: f64| spline.at(piece, ends[0] + (ends[1] - ends[0]) * (t + 1.0) / 2.0);
            let mut series = series::fit::<ORDER>(series::nodes().map(at)).map(|c| unit * c);
            series[0] += lowest;
            series
        };
        let coefficients = edges.windows(2).enumerate().flat_map(piece).collect();
        let (first, last) = (x[0], x[x.len() - 1]);
        let ends = [(0, first), (edges.len() - 2, last)]
            .map(|(piece, x)| lowest + unit * spline.at(piece, x));
        let mut table =
            Self { ends, ..Self::from_parts([edges, coefficients, vec![first, last]])? };
        if lowest >= 0.0 {
            table.keep_above_zero();
        }
        // A field that ends at 0 but for its noise must not break a symmetry all the way to infinity.
        let crowd = CROWD.min(x.len());
        for (end, near) in table.ends.iter_mut().zip([0..crowd, x.len() - crowd..x.len()]) {
            let noise = rows.noise(near).min(0.01);
            *end = if end.abs() <= unit * VANISHED.max(3.0 * noise) && highest > lowest {
                0.0
            } else {
                *end
            };
        }
        Ok(table)
    }

    /// A fit wavers about a tail of zeros, but a rate or a mass squared must not turn negative.
    fn keep_above_zero(&mut self) {
        let within = |ends: &[f64]| {
            let [start, end] = [ends[0], ends[1]];
            (0..=16).map(move |i| start + (end - start) * f64::from(i) / 16.0)
        };
        let lift =
            -1.25 * self.edges.windows(2).flat_map(within).map(|x| self.at(x)).fold(0.0, f64::min);
        self.coefficients
            .iter_mut()
            .step_by(ORDER)
            .chain(&mut self.ends)
            .for_each(|value| *value += lift);
    }
}

/// A spline, and the rows at which its pieces meet.
type Fit = (Spline, Vec<usize>);

struct Rows<'a> {
    x: &'a [f64],
    y: &'a [f64],
    /// Each row's distance from what its neighbours predict, scaled to the noise of one row.
    scatter: Vec<f64>,
    /// The same with one neighbour fewer on each side.
    cruder: Vec<f64>,
}

impl<'a> Rows<'a> {
    fn new(x: &'a [f64], y: &'a [f64]) -> Self {
        // A divided difference vanishes for a polynomial, and leaves the noise.
        let scatter = |row: usize, reach: usize| {
            let span = (2 * reach + 1).min(x.len());
            let start = row.saturating_sub(reach).min(x.len() - span);
            let (near, step) = (start..start + span, (x[start + span - 1] - x[start]).recip());
            let weight = |i: usize| {
                near.clone()
                    .filter(|&j| j != i)
                    .map(|j| (x[i] - x[j]) * step)
                    .product::<f64>()
                    .recip()
            };
            let (sum, norm) = near.clone().fold((0.0, 0.0), |(sum, norm), i| {
                let weight = weight(i);
                (sum + weight * y[i], norm + weight * weight)
            });
            sum / f64::sqrt(norm)
        };
        let [scatter, cruder] =
            [REACH, REACH - 1].map(|reach| (0..x.len()).map(|row| scatter(row, reach)).collect());
        Self { x, y, scatter, cruder }
    }

    /// Noise is the same however well a row is predicted. Scatter that falls with more neighbours
    /// comes from coarse rows, which should be followed.
    fn noise(&self, rows: Range<usize>) -> f64 {
        let [scatter, cruder] =
            [&self.scatter, &self.cruder].map(|all| root_mean_square(&all[rows.clone()]));
        scatter * (1.1 * scatter / cruder).min(1.0).powi(4)
    }

    fn refine(&self, is_finer: bool) -> Option<Fit> {
        let ends = vec![0, self.x.len() - 1];
        let mut fit = (Spline::fit(self.x, self.y, &ends)?, ends);
        while let Some(better) = self.halved(&fit.1, &self.too_long(&fit)) {
            fit = better;
        }
        Some(
            is_finer
                .then(|| self.halved(&fit.1, &vec![true; fit.1.len()]))
                .flatten()
                .unwrap_or(fit),
        )
    }

    /// The poor pieces, and those so much longer than a neighbour that they keep it from bending.
    fn too_long(&self, (spline, edges): &Fit) -> Vec<bool> {
        let pieces: Vec<_> = rows_of_pieces(edges).collect();
        let can_halve =
            |rows: &Range<usize>| (rows.start + 1..rows.end).contains(&self.middle(rows));
        let misses = pieces.iter().enumerate().map(|(piece, rows)| {
            can_halve(rows).then(|| self.excess_miss(spline, piece, rows)).flatten()
        });
        let misses: Vec<_> = misses.map(Option::unwrap_or_default).collect();
        // A bad piece makes its neighbours ring, so the worst come first.
        let urgent = URGENT * misses.iter().copied().fold(0.0, f64::max);
        let is_too_long = |(piece, rows): (usize, &Range<usize>)| {
            let mut neighbours = pieces[piece.saturating_sub(1)..].iter().take(2 + piece.min(1));
            misses[piece] > urgent || neighbours.any(|other| rows.len() > GRADING * other.len())
        };
        pieces.iter().enumerate().map(is_too_long).collect()
    }

    /// The rows nearest to the ends are no knots, so that a spline through all rows is fixed.
    fn middle(&self, rows: &Range<usize>) -> usize {
        rows.start.midpoint(rows.end).clamp(ORDER / 2, self.x.len() - 1 - ORDER / 2)
    }

    /// The fit with the chosen pieces halved, if any can be.
    fn halved(&self, edges: &[usize], is_chosen: &[bool]) -> Option<Fit> {
        let chosen = rows_of_pieces(edges).zip(is_chosen).filter(|entry| *entry.1);
        let middles = chosen.map(|(rows, _)| self.middle(&rows));
        let mut finer: Vec<_> = middles.chain(edges.iter().copied()).collect();
        finer.sort_unstable();
        finer.dedup();
        let is_new = finer.len() > edges.len() && finer.len() <= MAX_PIECES;
        Some((is_new.then(|| Spline::fit(self.x, self.y, &finer))??, finer))
    }

    /// How far the rows stray from a piece, if that is more than their noise explains.
    fn excess_miss(&self, spline: &Spline, piece: usize, rows: &Range<usize>) -> Option<f64> {
        let misses: Vec<_> =
            rows.clone().map(|row| self.y[row] - spline.at(piece, self.x[row])).collect();
        let miss = root_mean_square(&misses);
        let margin = CROWD.saturating_sub(rows.len()) / 2;
        let around = rows.start.saturating_sub(margin)..self.x.len().min(rows.end + margin);
        let step = self.last_digit(around.clone());
        let noise = self.noise(around).max(step.unwrap_or(0.0) / 3.0);
        let runs = misses.windows(2).map(|pair| pair[0] * pair[1]).sum::<f64>() / (miss * miss);
        // Rounding makes runs too, with a miss of 0.29 steps.
        let has_trend = rows.len() >= CROWD
            && step.is_none_or(|step| miss > 0.32 * step)
            && runs > 2.5 * (rows.len() as f64).sqrt();
        (miss > TOLERANCE && (miss > 1.2 * noise || has_trend)).then_some(miss)
    }

    /// The size of the last digit, if rounding has made a staircase of these rows.
    fn last_digit(&self, rows: Range<usize>) -> Option<f64> {
        let steps = || self.y[rows.clone()].windows(2).map(|pair| (pair[1] - pair[0]).abs());
        let least = steps().filter(|&step| step > 0.0).reduce(f64::min)?;
        (least < 0.01 && steps().any(|step| step == 0.0)).then_some(least)
    }
}

fn root_mean_square(values: &[f64]) -> f64 {
    (values.iter().map(|x| x * x).sum::<f64>() / values.len() as f64).sqrt()
}
