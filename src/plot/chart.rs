//! Curves on a pair of axes.

use super::canvas::{self, Area, Drawn, Legend, Line, PALETTE, Pen, ZOOM};
use super::scale::{Axis, Scale};
use crate::Error;
use plotters::prelude::{Color, RGBColor, Rectangle};

/// A panel's size in pixels, without its legend: alone, and beside others.
const LARGE: (i32, i32) = (680, 390);
const SMALL: (i32, i32) = (490, 310);
/// A longer curve is cut down to what this many columns can show.
const COLUMNS: usize = 1200;

/// Points in the order of rising x. One that is not finite leaves a gap.
#[derive(Clone, Debug)]
pub struct Curve {
    label: String,
    points: Vec<(f64, f64)>,
    line: Line,
    width: f64,
    colour: Option<RGBColor>,
}

impl Curve {
    /// A solid curve in the next colour. With an empty label it stays out of the legend.
    pub fn new(label: &str, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        let points = points.into_iter().collect();
        Self { label: label.to_owned(), points, line: Line::Solid, width: 2.0, colour: None }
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
        Self { colour: Some(canvas::GREY), ..self.thin() }
    }

    /// The stretches between gaps. Of many points in one column, only the extremes stay.
    fn stretches(&self, x: &Scale, y: &Scale) -> Vec<Vec<(f64, f64)>> {
        let is_shown = |p: &(f64, f64)| x.share(p.0).is_finite() && y.share(p.1).is_finite();
        let column = |p: &(f64, f64)| (x.share(p.0) * COLUMNS as f64) as i64;
        let mut points = Vec::new();
        for group in self.points.chunk_by(|a, b| column(a) == column(b)) {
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

/// One panel with its curves.
#[derive(Clone, Debug)]
pub struct Chart {
    title: String,
    x: Axis,
    y: Axis,
    curves: Vec<Curve>,
    /// The share of the range of x that is left free at each end.
    pub(super) margin: f64,
    /// Values of x that are marked on the lower edge, and the label of the marks.
    pub(super) marks: (String, Vec<f64>),
}

impl Chart {
    /// An empty panel.
    pub fn new(x: Axis, y: Axis) -> Self {
        Self {
            title: String::new(),
            x,
            y,
            curves: Vec::new(),
            margin: 0.0,
            marks: Default::default(),
        }
    }

    /// Sets its title.
    #[must_use]
    pub fn title(self, title: &str) -> Self {
        Self { title: title.to_owned(), ..self }
    }

    /// Adds a curve, above the earlier ones.
    #[must_use]
    pub fn curve(mut self, curve: Curve) -> Self {
        self.curves.push(curve);
        self
    }

    /// The SVG file.
    pub fn to_svg(&self) -> Result<String, Error> {
        panels(std::slice::from_ref(self), 1)
    }

    fn pens(&self) -> impl Iterator<Item = (&Curve, Pen)> {
        let mut next = PALETTE.into_iter().cycle();
        self.curves.iter().map(move |curve| {
            let colour = curve.colour.or_else(|| next.next()).unwrap_or(canvas::INK);
            (curve, Pen { colour, line: curve.line, width: curve.width })
        })
    }

    fn legend(&self) -> Legend<'_> {
        let marks = (!self.marks.1.is_empty()).then_some((&*self.marks.0, MARK));
        let entries = self.pens().map(|(curve, pen)| (&*curve.label, pen)).chain(marks);
        Legend {
            title: &self.title,
            entries: entries.filter(|entry| !entry.0.is_empty()).collect(),
        }
    }

    fn draw(&self, area: &Area, width: i32, top: i32) -> Drawn {
        let points = || self.curves.iter().flat_map(|curve| &curve.points);
        let all_x = points().map(|p| p.0).chain(self.marks.1.iter().copied());
        let x = self.x.over(all_x, self.margin, width as usize / 60);
        let y = self.y.over(points().map(|p| p.1), 0.05, 8);
        let frame = canvas::frame(area, &x, &y, top, 20)?;
        if let Some(width) = self.x.wall.filter(|width| width.is_finite()) {
            let corners = [(-width / 2.0, y.value(0.0)), (width / 2.0, y.value(1.0))];
            frame.draw(&Rectangle::new(corners, canvas::INK.mix(0.06).filled()))?;
        }
        if (0.0..1.0).contains(&y.share(0.0)) {
            let pen = Pen { colour: canvas::GREY, line: Line::Solid, width: 1.0 };
            pen.draw(&frame, &[(x.value(0.0), 0.0), (x.value(1.0), 0.0)])?;
        }
        let mut pens: Vec<_> = self.pens().collect();
        pens.sort_by_key(|(_, pen)| pen.colour != canvas::GREY);
        for (curve, pen) in pens {
            curve.stretches(&x, &y).iter().try_for_each(|points| pen.draw(&frame, points))?;
        }
        let mut marks: Vec<_> = self.marks.1.iter().map(|&at| (at, y.value(0.02))).collect();
        marks.dedup_by_key(|mark| (x.share(mark.0) * 150.0) as i64);
        MARK.draw(&frame, &marks)?;
        self.legend().draw(area, width, top)
    }
}

const MARK: Pen = Pen { colour: PALETTE[1], line: Line::Crosses, width: 1.2 };

/// One SVG file with several charts, row by row.
pub fn panels(charts: &[Chart], columns: usize) -> Result<String, Error> {
    if charts.is_empty() || columns == 0 {
        return Err(Error::input("a plot needs at least one chart and one column".into()));
    }
    let columns = columns.min(charts.len());
    let rows = charts.len().div_ceil(columns);
    let (width, height) = if columns == 1 { LARGE } else { SMALL };
    let top = charts.iter().map(|chart| chart.legend().height(width)).max().unwrap_or(0);
    canvas::page((width * columns as i32, (top + height) * rows as i32), |area| {
        charts.iter().enumerate().try_for_each(|(index, chart)| {
            let (row, column) = ((index / columns) as i32, (index % columns) as i32);
            let corner = (column * width * ZOOM, row * (top + height) * ZOOM);
            chart.draw(
                &area.clone().shrink(corner, (width * ZOOM, (top + height) * ZOOM)),
                width,
                top,
            )
        })
    })
}
