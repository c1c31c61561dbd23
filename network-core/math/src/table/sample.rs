//! A function as a table, by adaptive sampling.

use super::series::{Table, TableError, fit, nodes};

const TERMS: usize = 12;
/// The error that a piece may have, integrated over it, as a share of peak × width.
const TOLERANCE: f64 = 1e-12;
/// A piece that keeps this error, as a share of the peak, is accepted only for being narrow.
const ROUGH: f64 = 1e-9;
const MAX_PIECES: usize = 100_000;
const MAX_CORNERS: usize = 32;
/// Distances in widths: the function is sampled out to the first, until it is other than 0 out to
/// the second, and must have died away by the third.
const REACH: [f64; 3] = [32.0, 1e3, 1e9];

struct Piece {
    ends: [f64; 2],
    series: [f64; TERMS],
}

impl Piece {
    fn width(&self) -> f64 {
        self.ends[1] - self.ends[0]
    }

    fn middle(&self) -> f64 {
        0.5 * (self.ends[0] + self.ends[1])
    }

    fn size(&self) -> f64 {
        self.series.iter().map(|c| c.abs()).sum()
    }

    fn error(&self) -> f64 {
        self.series[TERMS - 2].abs() + self.series[TERMS - 1].abs()
    }
}

impl Table {
    /// Samples a function that changes on the scale `width` and dies away on both sides of z = 0.
    /// Jumps and bends are found. The function's own error ends the sampling and is returned.
    pub fn sample<E: From<TableError>>(
        mut function: impl FnMut(f64) -> Result<f64, E>,
        width: f64,
    ) -> Result<Self, E> {
        let refuse = |reason: String| E::from(TableError(reason));
        if !(width > 0.0 && width.is_finite()) {
            return Err(refuse(format!("needs a width above 0, not {width}")));
        }
        let mut piece = |ends: [f64; 2]| {
            let mut values = nodes::<TERMS>();
            for value in &mut values {
                // Just inside the ends, so that a jump at z = 0 stays between two pieces.
                let z = ends[0] + (ends[1] - ends[0]) * (0.5 + 0.5 * *value * (1.0 - 1e-14));
                *value = function(z)?;
                if !value.is_finite() {
                    return Err(refuse(format!("is {value} at z = {z:e}")));
                }
            }
            Ok(Piece { ends, series: fit(values) })
        };

        let (mut pending, mut peak) = (Vec::new(), 0.0);
        let (mut fronts, mut is_quiet) = ([0.0f64; 2], [false; 2]);
        while is_quiet != [true; 2] {
            for side in (0..2).filter(move |&side| !is_quiet[side]) {
                let near = fronts[side];
                let far = near + (near / 8.0).max(0.25);
                let next = piece([[-far, -near], [near, far]][side].map(|x| x * width))?;
                peak = next.size().max(peak);
                is_quiet[side] =
                    next.size() * far <= TOLERANCE * peak && far > REACH[usize::from(peak == 0.0)];
                if far > REACH[2] {
                    return Err(refuse(format!("has not died away at z = {:.1e}", next.middle())));
                }
                fronts[side] = far;
                pending.push(next);
            }
        }

        let mut pieces = Vec::new();
        while let Some(next) = pending.pop() {
            let (ends, middle) = (next.ends, next.middle());
            peak = next.size().max(peak);
            if next.error() * next.width() <= TOLERANCE * peak * width || ends.contains(&middle) {
                pieces.push(next);
            } else if pieces.len() + pending.len() < MAX_PIECES {
                pending.extend([piece([ends[0], middle])?, piece([middle, ends[1]])?]);
            } else {
                return Err(refuse(format!(
                    "is too noisy near z = {middle:.3e}; give a table instead"
                )));
            }
        }
        pieces.sort_by(|a, b| a.ends[0].total_cmp(&b.ends[0]));
        let edges = pieces.iter().map(|piece| piece.ends[0]).chain([fronts[1] * width]).collect();
        let coefficients = pieces.iter().flat_map(|piece| piece.series).collect();
        Ok(Self::from_parts([edges, coefficients, corners(&pieces, peak)])?)
    }
}

/// The middle of the roughest piece in each run of rough ones, the roughest first.
fn corners(pieces: &[Piece], peak: f64) -> Vec<f64> {
    let is_rough = |piece: &Piece| piece.error() > ROUGH * peak;
    let by_error = |a: &&Piece, b: &&Piece| b.error().total_cmp(&a.error());
    let runs = pieces.chunk_by(|a, b| is_rough(a) && is_rough(b)).filter(|run| is_rough(&run[0]));
    let mut roughest: Vec<_> = runs.filter_map(|run| run.iter().min_by(by_error)).collect();
    roughest.sort_by(by_error);
    roughest.into_iter().take(MAX_CORNERS).map(Piece::middle).collect()
}
