//! A curve, with the bands about it.

use super::label::Label;
use super::scale::Scale;
use super::scene::{Colour, GREY, Line, PALETTE};

/// A longer curve is cut down to what this many columns can show.
const COLUMNS: usize = 1200;

/// Points in the order of rising x. One that is not finite leaves a gap.
#[derive(Clone, Debug)]
pub struct Curve {
    pub(super) label: Label,
    pub(super) points: Vec<(f64, f64)>,
    pub(super) line: Line,
    pub(super) width: f64,
    pub(super) colour: Option<Colour>,
    /// The widest first.
    pub(super) bands: Vec<Band>,
}

/// Each point has x, and the lower and the upper edge there.
#[derive(Clone, Debug)]
pub(super) struct Band {
    pub label: Label,
    pub points: Vec<(f64, f64, f64)>,
}

impl Curve {
    /// A solid curve in the next colour. With an empty label it stays out of the legend.
    pub fn new(label: &str, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        Self {
            label: label.into(),
            points: points.into_iter().collect(),
            line: Line::Solid,
            width: 2.0,
            colour: None,
            bands: Vec::new(),
        }
    }

    /// Replaces its label by one that may hold symbols.
    #[must_use]
    pub fn label(self, label: Label) -> Self {
        Self { label, ..self }
    }

    /// Shades a band in its colour. Each point has x, and the lower and the upper edge there.
    ///
    /// A point that is not finite leaves a gap. Of several bands the inner ones look darker.
    #[must_use]
    pub fn band(mut self, label: &str, points: impl IntoIterator<Item = (f64, f64, f64)>) -> Self {
        let mut points: Vec<_> = points.into_iter().filter(|p| p.0.is_finite()).collect();
        points.sort_by(|a, b| a.0.total_cmp(&b.0));
        self.bands.push(Band { label: label.into(), points });
        self.bands.sort_by(|a, b| b.breadth().total_cmp(&a.breadth()));
        self
    }

    /// Sets how it is drawn.
    #[must_use]
    pub fn line(self, line: Line) -> Self {
        Self { line, ..self }
    }

    /// Makes it thin.
    #[must_use]
    pub fn thin(self) -> Self {
        Self { width: 1.2, ..self }
    }

    /// Picks a colour: 0 blue, 1 red, 2 green, 3 orange, 4 purple, 5 sky blue, 6 black, and so round.
    #[must_use]
    pub fn color(self, index: usize) -> Self {
        Self { colour: Some(PALETTE[index % PALETTE.len()]), ..self }
    }

    /// Makes it thin and grey, and puts it behind the others.
    pub(super) fn faint(self) -> Self {
        Self { colour: Some(GREY), ..self.thin() }
    }

    /// All that the axes must reach.
    pub(super) fn extent(&self) -> impl Iterator<Item = (f64, f64)> {
        let edges = self.bands.iter().flat_map(|band| &band.points);
        self.points.iter().copied().chain(edges.flat_map(|&(x, low, high)| [(x, low), (x, high)]))
    }

    /// The stretches between gaps. Of many points in one column, only the extremes stay.
    pub(super) fn stretches(&self, x: &Scale, y: &Scale) -> Vec<Vec<(f64, f64)>> {
        let is_shown = |p: &(f64, f64)| x.share(p.0).is_finite() && y.share(p.1).is_finite();
        let mut points = Vec::new();
        for group in self.points.chunk_by(|a, b| column(x, a.0) == column(x, b.0)) {
            if self.points.len() <= COLUMNS {
                points.extend(group);
                continue;
            }
            let shown = || group.iter().copied().filter(is_shown);
            let by_height = |a: &(f64, f64), b: &(f64, f64)| a.1.total_cmp(&b.1);
            let mut ends = [shown().min_by(by_height), shown().max_by(by_height)]
                .map(|p| p.unwrap_or(group[0]));
            ends.sort_by(|a, b| a.0.total_cmp(&b.0));
            points.extend(ends);
        }
        points.dedup();
        points.split(|p| !is_shown(p)).filter(|part| !part.is_empty()).map(<[_]>::to_vec).collect()
    }
}

impl Band {
    fn breadth(&self) -> f64 {
        self.points.iter().map(|p| (p.2 - p.1).abs()).filter(|size| size.is_finite()).sum()
    }

    /// The stretches between gaps. The points in one column become one that spans them all.
    pub fn stretches(&self, x: &Scale) -> Vec<Vec<(f64, f64, f64)>> {
        let is_shown = |p: &(f64, f64, f64)| [x.share(p.0), p.1, p.2].iter().all(|x| x.is_finite());
        let span = |group: &[(f64, f64, f64)]| {
            let empty = (group[0].0, f64::NAN, f64::NAN);
            let shown = group.iter().filter(|p| is_shown(p));
            shown.fold(empty, |all, p| (all.0, all.1.min(p.1).min(p.2), all.2.max(p.1).max(p.2)))
        };
        let columns = self.points.chunk_by(|a, b| column(x, a.0) == column(x, b.0));
        let points: Vec<_> = columns.map(span).collect();
        points.split(|p| !is_shown(p)).filter(|part| !part.is_empty()).map(<[_]>::to_vec).collect()
    }
}

fn column(x: &Scale, value: f64) -> i64 {
    (x.share(value) * COLUMNS as f64) as i64
}
