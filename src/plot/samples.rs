//! The points of a scan, and what a curve and a map of them share.

use super::label::Label;
use super::scale::{Axis, scientific};
use super::scene::Line;
use crate::OBSERVED_Y_B;

/// One point of a scan. The value is NaN where it failed.
#[derive(Clone, Copy, Debug)]
pub(super) struct Sample {
    pub at: [f64; 2],
    pub value: f64,
}

/// What the values of a scan are.
#[derive(Clone, Debug)]
pub(super) enum Shown {
    Asymmetry,
    /// Y_B over the observed value.
    Ratio,
    /// Something else, with its own axis.
    Other(Axis),
}

impl Shown {
    /// What a value is divided by before it is drawn.
    pub fn divisor(&self) -> f64 {
        if matches!(self, Self::Ratio) { OBSERVED_Y_B } else { 1.0 }
    }

    /// The observed value, and its negative if any value has the other sign.
    pub fn levels(&self, mut values: impl Iterator<Item = f64>) -> Vec<(f64, Label, Line)> {
        let observed = OBSERVED_Y_B / self.divisor();
        let text = format!("observed, {}", scientific(OBSERVED_Y_B, 2));
        let levels = [
            (observed, Label::from(&*text), Line::Solid),
            (-observed, "with the opposite sign".into(), Line::Dashed),
        ];
        let count = match self {
            Self::Other(_) => 0,
            _ => 1 + usize::from(values.any(|value| value < 0.0)),
        };
        levels.into_iter().take(count).collect()
    }

    /// Linear, unless a peak or the observed value exceeds the typical size by the factor `contrast`.
    pub fn axis(&self, values: impl Iterator<Item = f64>, contrast: f64) -> Axis {
        let label = match self {
            Self::Other(axis) => return axis.clone(),
            _ => Label::asymmetry(matches!(self, Self::Ratio)),
        };
        let observed = OBSERVED_Y_B / self.divisor();
        let mut sizes: Vec<_> = values.map(f64::abs).filter(|&size| size > 0.0).collect();
        sizes.sort_unstable_by(f64::total_cmp);
        let largest = sizes.last().map_or(observed, |size| size.max(observed));
        let typical = sizes.get(sizes.len() / 3).map_or(observed, |size| size.min(observed));
        if largest < contrast * typical {
            return Axis::linear("").label(label);
        }
        let small = sizes.get(sizes.len() / 10).map_or(typical, |size| size.min(typical));
        Axis::signed_log("", 0.5 * small.max(1e-8 * largest)).label(label)
    }

    /// The key to the points that have no value.
    pub fn missing(&self, count: usize) -> Label {
        let word = if matches!(self, Self::Other(_)) { "without a value" } else { "failed" };
        Label::from(&*format!("{count} {word}"))
    }
}
