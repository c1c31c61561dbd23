//! Curves on a pair of axes.

use super::curve::{Band, Curve};
use super::figure::Figure;
use super::frame::{BELOW, Frame, RIGHT, room_beside};
use super::label::Label;
use super::legend::{Key, Legend};
use super::scale::{Axis, Scale};
use super::scene::{Colour, GREY, INK, Line, PALETTE, Pen, Scene, Shape};
use crate::Error;

/// A panel's size in pixels, without its legend: alone, and beside others.
const LARGE: [f64; 2] = [560.0, 380.0];
const SMALL: [f64; 2] = [490.0, 330.0];
const WALL: Colour = [0xf1; 3];
const MARK: Pen = Pen { colour: PALETTE[1], line: Line::Crosses, width: 1.2 };

/// One panel with its curves.
#[derive(Clone, Debug)]
pub struct Chart {
    title: Label,
    x: Axis,
    y: Axis,
    curves: Vec<Curve>,
    /// The share of the range of x that is left free at each end.
    pub(super) margin: f64,
    /// Values of x that are marked on the lower edge, and the label of the marks.
    pub(super) marks: (Label, Vec<f64>),
}

impl Chart {
    /// An empty panel.
    pub fn new(x: Axis, y: Axis) -> Self {
        let (title, curves, marks) = Default::default();
        Self { title, x, y, curves, margin: 0.0, marks }
    }

    /// Sets its title.
    #[must_use]
    pub fn title(self, title: &str) -> Self {
        Self { title: title.into(), ..self }
    }

    /// Adds a curve, above the earlier ones.
    #[must_use]
    pub fn curve(mut self, curve: Curve) -> Self {
        self.curves.push(curve);
        self
    }

    /// The figure with this one panel.
    pub fn figure(&self) -> Figure {
        arrange(std::slice::from_ref(self), 1)
    }

    /// The SVG file.
    pub fn to_svg(&self) -> Result<String, Error> {
        Ok(self.figure().to_svg())
    }

    fn pens(&self) -> impl Iterator<Item = (&Curve, Pen)> {
        let mut next = PALETTE.into_iter().cycle();
        self.curves.iter().map(move |curve| {
            let colour = curve.colour.or_else(|| next.next()).unwrap_or(INK);
            (curve, Pen { colour, line: curve.line, width: curve.width })
        })
    }

    fn legend(&self) -> Legend {
        let mut entries = Vec::new();
        for (curve, pen) in self.pens() {
            entries.push((curve.label.clone(), Key::Pen(pen)));
            let bands = curve.bands.iter().enumerate().rev();
            entries.extend(bands.map(|(i, b)| (b.label.clone(), Key::Band(pen.colour, i + 1))));
        }
        entries.extend((!self.marks.1.is_empty()).then(|| (self.marks.0.clone(), Key::Pen(MARK))));
        entries.retain(|entry| !entry.0.is_empty());
        Legend { title: self.title.clone(), entries }
    }

    fn scales(&self, width: f64) -> [Scale; 2] {
        let points = || self.curves.iter().flat_map(Curve::extent);
        let all_x = points().map(|p| p.0).chain(self.marks.1.iter().copied());
        let x = self.x.over(all_x, self.margin, width as usize / 62);
        // The marks need a strip of their own.
        let margin = if self.marks.1.is_empty() { 0.05 } else { 0.09 };
        [x, self.y.over(points().map(|p| p.1), margin, 8)]
    }

    fn draw(&self, scene: &mut Scene, frame: &Frame) {
        let Frame { x, y, .. } = frame;
        if let Some(width) = self.x.wall.filter(|width| width.is_finite()) {
            let [from, to] = [-width, width].map(|z| x.share(z / 2.0));
            scene.fill(frame.at_shares([from, 0.0]), frame.at_shares([to, 1.0]), WALL);
        }
        let mut pens: Vec<_> = self.pens().collect();
        pens.sort_by_key(|(_, pen)| pen.colour != GREY);
        for (curve, pen) in &pens {
            curve.bands.iter().for_each(|band| shade(scene, frame, band, pen.colour));
        }
        if (0.0..1.0).contains(&y.share(0.0)) {
            let ends = [0.0, 1.0].map(|end| frame.at_shares([end, y.share(0.0)]));
            scene.draw(Pen { colour: GREY, line: Line::Solid, width: 1.0 }, ends.into());
        }
        for (curve, pen) in pens {
            for points in curve.stretches(x, y) {
                scene.draw(pen, points.into_iter().map(|point| frame.at(point)).collect());
            }
        }
        let mut marks: Vec<_> = self.marks.1.iter().map(|&at| x.share(at)).collect();
        marks.dedup_by_key(|share| (*share * 150.0) as i64);
        scene.draw(MARK, marks.into_iter().map(|share| frame.at_shares([share, 0.035])).collect());
        frame.draw(scene);
    }
}

fn shade(scene: &mut Scene, frame: &Frame, band: &Band, colour: Colour) {
    for points in band.stretches(&frame.x) {
        // A point between two gaps is a narrow bar.
        let spread: &[f64] = if points.len() == 1 { &[-0.006, 0.006] } else { &[0.0] };
        let edge = |value: fn(&(f64, f64, f64)) -> f64| {
            let shares = points.iter().map(move |p| [frame.x.share(p.0), frame.y.share(value(p))]);
            shares.flat_map(|[x, y]| spread.iter().map(move |dx| frame.at_shares([x + dx, y])))
        };
        scene.shapes.push(Shape::Veil(edge(|p| p.1).chain(edge(|p| p.2).rev()).collect(), colour));
    }
}

fn arrange(charts: &[Chart], columns: usize) -> Figure {
    let [width, height] = if columns == 1 { LARGE } else { SMALL };
    let scales: Vec<_> = charts.iter().map(|chart| chart.scales(width)).collect();
    let legends: Vec<_> = charts.iter().map(Chart::legend).collect();
    let left = scales.iter().map(|[_, y]| room_beside(y)).fold(0.0, f64::max);
    let inner = width - left - RIGHT;
    let above = legends.iter().map(|legend| legend.height(inner)).fold(0.0, f64::max);
    let rows = charts.len().div_ceil(columns);
    let mut scene = Scene::new([width * columns as f64, (above + height) * rows as f64]);
    for (index, [x, y]) in scales.into_iter().enumerate() {
        let left = left + width * (index % columns) as f64;
        let top = above + (above + height) * (index / columns) as f64;
        let frame = Frame { x, y, left, right: left + inner, top, bottom: top + height - BELOW };
        charts[index].draw(&mut scene, &frame);
        legends[index].draw(&mut scene, [left, top], inner, above);
    }
    Figure(scene)
}

impl Figure {
    /// Several charts, row by row.
    pub fn panels(charts: &[Chart], columns: usize) -> Result<Self, Error> {
        if charts.is_empty() || columns == 0 {
            return Err(Error::input("a plot needs at least one chart and one column".into()));
        }
        Ok(arrange(charts, columns.min(charts.len())))
    }
}

/// [`Figure::panels`] as an SVG file.
pub fn panels(charts: &[Chart], columns: usize) -> Result<String, Error> {
    Ok(Figure::panels(charts, columns)?.to_svg())
}
