//! The points of a scan, and what a curve and a map of them share.

use super::canvas::Line;
use super::scale::{Axis, scientific};
use crate::OBSERVED_Y_B;

/// One point of a scan. Y_B is NaN where it failed.
#[derive(Clone, Copy)]
pub(super) struct Sample {
    pub at: [f64; 2],
    pub y_b: f64,
}

/// The observed value, and its negative if any point has the other sign.
pub(super) fn observed_levels(samples: &[Sample]) -> Vec<(f64, String, Line)> {
    let mut levels =
        vec![(OBSERVED_Y_B, format!("observed, {}", scientific(OBSERVED_Y_B, 2)), Line::Solid)];
    if samples.iter().any(|sample| sample.y_b < 0.0) {
        levels.push((-OBSERVED_Y_B, "the same with the opposite sign".into(), Line::Dashed));
    }
    levels
}

pub(super) fn failed_label(count: usize) -> String {
    format!("{count} failed")
}

/// Linear, unless a peak or the observed value exceeds the typical size by the factor `contrast`.
pub(super) fn yield_axis(values: impl Iterator<Item = f64>, contrast: f64) -> Axis {
    let mut sizes: Vec<_> = values.map(f64::abs).filter(|&size| size > 0.0).collect();
    sizes.sort_unstable_by(f64::total_cmp);
    let largest = sizes.last().map_or(OBSERVED_Y_B, |size| size.max(OBSERVED_Y_B));
    let typical = sizes.get(sizes.len() / 3).map_or(OBSERVED_Y_B, |size| size.min(OBSERVED_Y_B));
    if largest < contrast * typical {
        return Axis::linear("Y_{B}");
    }
    let small = sizes.get(sizes.len() / 10).map_or(typical, |size| size.min(typical));
    Axis::signed_log("Y_{B}", 0.5 * small.max(1e-8 * largest))
}
