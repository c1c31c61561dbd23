//! What every plot shares: the page, the frame, the legend and the colours.

use super::scale::Scale;
use crate::Error;
use baryo_emit::plain::one_line;
use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

/// Plotters rounds to whole units, so a pixel is made of this many.
pub const ZOOM: i32 = 10;
/// The room in pixels for the labels of the axes.
pub const LEFT: i32 = 84;
pub const BELOW: i32 = 48;
pub const ROW: i32 = 19;

/// The colours of Okabe and Ito, which colour-blind readers can tell apart, without their yellow.
pub const PALETTE: [RGBColor; 7] = [
    RGBColor(0x00, 0x72, 0xb2),
    RGBColor(0xd5, 0x5e, 0x00),
    RGBColor(0x00, 0x9e, 0x73),
    RGBColor(0xe6, 0x9f, 0x00),
    RGBColor(0xcc, 0x79, 0xa7),
    RGBColor(0x56, 0xb4, 0xe9),
    INK,
];
pub const INK: RGBColor = RGBColor(0x22, 0x22, 0x22);
pub const GREY: RGBColor = RGBColor(0xb8, 0xb8, 0xb8);

/// Plotters writes each dash as a path of its own, which makes a file large and hard to edit. So a
/// dashed line is drawn whole with a telltale opacity, which then becomes a dash pattern.
const DASHES: [(Line, f64, &str); 2] =
    [(Line::Dashed, 0.998, "80 45"), (Line::Dotted, 0.999, "20 35")];

pub type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
pub type Frame<'a> = DrawingArea<SVGBackend<'a>, Cartesian2d<Scale, Scale>>;
pub type Drawn<T = ()> = Result<T, DrawingAreaErrorKind<std::io::Error>>;

/// An SVG file of this size in pixels.
pub fn page(
    (width, height): (i32, i32),
    draw: impl FnOnce(&Area) -> Drawn,
) -> Result<String, Error> {
    let mut svg = String::new();
    let size = ((width * ZOOM) as u32, (height * ZOOM) as u32);
    let area = SVGBackend::with_string(&mut svg, size).into_drawing_area();
    let drawn = area.fill(&WHITE).and_then(|()| draw(&area)).and_then(|()| area.present());
    drawn.map_err(|error| Error::input(format!("cannot draw the plot: {error}")))?;
    drop(area);
    let head = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {} {}\" stroke-linejoin=\"round\">\n",
        size.0, size.1
    );
    Ok(svg.lines().skip(1).fold(head, |file, line| file + &polish(line) + "\n"))
}

/// Sets the subscripts in a line of text, which plotters has escaped, and shortens a tag.
fn polish(line: &str) -> String {
    if line.starts_with('<') {
        let tag = line.replace(" opacity=\"1\"", "");
        let tag = if tag.starts_with("<rect") {
            tag.replace("stroke=\"none", "shape-rendering=\"crispEdges")
        } else {
            tag
        };
        return DASHES.iter().fold(tag, |tag, (_, opacity, dashes)| {
            tag.replace(
                &format!("opacity=\"{opacity}\""),
                &format!("stroke-dasharray=\"{dashes}\""),
            )
        });
    }
    let (mut text, mut rest) = (String::new(), line);
    while let Some((before, (script, after))) =
        rest.split_once("_{").and_then(|(before, after)| Some((before, after.split_once('}')?)))
    {
        // The second span returns to the baseline.
        text += &format!(
            "{before}<tspan dy=\"30\" font-size=\"75%\">{script}</tspan><tspan dy=\"-30\">\u{200b}</tspan>"
        );
        rest = after;
    }
    text + rest
}

pub fn font(pixels: f64) -> TextStyle<'static> {
    // The backend divides a size by 1.24.
    ("Helvetica, Arial, sans-serif", pixels * 1.24 * f64::from(ZOOM)).into_font().color(&INK)
}

/// Writes at a position in pixels.
pub fn write(
    area: &Area,
    text: &str,
    style: &TextStyle,
    anchor: HPos,
    (x, y): (i32, i32),
) -> Drawn {
    area.draw_text(
        &one_line(text),
        &style.pos(Pos::new(anchor, VPos::Center)),
        (x * ZOOM, y * ZOOM),
    )
}

/// Draws the axes, with room of `top` and `right` pixels, and returns the space within them.
pub fn frame<'a>(area: &Area<'a>, x: &Scale, y: &Scale, top: i32, right: i32) -> Drawn<Frame<'a>> {
    let labels = (32 + 7 * y.longest_label() as i32).min(LEFT - 4);
    let mut chart = ChartBuilder::on(area)
        .margin_top(top * ZOOM)
        .margin_right(right * ZOOM)
        .margin_left((LEFT - labels) * ZOOM)
        .margin_bottom(6 * ZOOM)
        .x_label_area_size((BELOW - 6) * ZOOM)
        .y_label_area_size(labels * ZOOM)
        .build_cartesian_2d(x.clone(), y.clone())?;
    chart
        .configure_mesh()
        .bold_line_style(RGBColor(0xec, 0xec, 0xec).stroke_width(ZOOM as u32))
        .axis_style(INK.stroke_width(ZOOM as u32))
        .set_all_tick_mark_size(4 * ZOOM)
        .label_style(font(12.0))
        .axis_desc_style(font(14.0))
        .x_desc(one_line(&x.title))
        .y_desc(one_line(&y.title))
        .draw()?;
    Ok(chart.plotting_area().clone())
}

/// How a curve is drawn.
#[derive(Clone, Copy, Debug)]
pub struct Pen {
    pub colour: RGBColor,
    pub line: Line,
    /// In pixels.
    pub width: f64,
}

impl Pen {
    pub fn draw<C: CoordTranslate>(
        self,
        area: &DrawingArea<SVGBackend, C>,
        points: &[C::From],
    ) -> Drawn
    where
        C::From: Copy,
    {
        let pattern = DASHES.iter().find(|pattern| pattern.0 == self.line);
        let colour = self.colour.mix(pattern.map_or(1.0, |pattern| pattern.1));
        let style = colour.stroke_width((self.width * f64::from(ZOOM)) as u32);
        match self.line {
            Line::Solid | Line::Dashed | Line::Dotted if points.len() > 1 => {
                area.draw(&PathElement::new(points, style))
            }
            Line::Crosses => {
                points.iter().try_for_each(|&at| area.draw(&Cross::new(at, 3 * ZOOM, style)))
            }
            _ => points
                .iter()
                .try_for_each(|&at| area.draw(&Circle::new(at, 25, self.colour.filled()))),
        }
    }
}

/// A title, and under it the labelled pens in rows.
pub struct Legend<'a> {
    pub title: &'a str,
    pub entries: Vec<(&'a str, Pen)>,
}

impl Legend<'_> {
    /// The height in pixels on a panel of this width.
    pub fn height(&self, width: i32) -> i32 {
        let rows = self.places(width).last().map_or(0, |(_, row)| row + 1);
        12 + ROW * (rows + i32::from(!self.title.is_empty()))
    }

    /// Draws it above the pixel `bottom`.
    pub fn draw(&self, area: &Area, width: i32, bottom: i32) -> Drawn {
        let mut y = bottom - self.height(width) + 16;
        if !self.title.is_empty() {
            let bold = TextStyle { font: font(14.0).font.style(FontStyle::Bold), ..font(14.0) };
            write(area, self.title, &bold, HPos::Left, (LEFT, 14))?;
            y += ROW;
        }
        for ((label, pen), (x, row)) in self.entries.iter().zip(self.places(width)) {
            let at = |dx: i32| ((x + dx) * ZOOM, (y + row * ROW) * ZOOM);
            match pen.line {
                Line::Points | Line::Crosses => pen.draw(area, &[at(14)])?,
                _ => pen.draw(area, &[at(0), at(21)])?,
            }
            write(area, label, &font(12.5), HPos::Left, (x + 26, y + row * ROW))?;
        }
        Ok(())
    }

    /// The left edge and the row of each entry.
    fn places(&self, width: i32) -> Vec<(i32, i32)> {
        let (mut x, mut row) = (LEFT, 0);
        let place = |(label, _): &(&str, Pen)| {
            let letters = label.chars().count()
                - 3 * label.matches("_{").count().min(label.matches('}').count());
            let size = 40 + (6.4 * letters as f64) as i32;
            if x > LEFT && x + size > width + 10 {
                (x, row) = (LEFT, row + 1);
            }
            x += size;
            (x - size, row)
        };
        self.entries.iter().map(place).collect()
    }
}

/// How a curve's points are shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Line {
    /// Joined by a solid line.
    Solid,
    /// Joined by dashes.
    Dashed,
    /// Joined by dots.
    Dotted,
    /// Each as a disc.
    Points,
    /// Each as a cross.
    Crosses,
}
