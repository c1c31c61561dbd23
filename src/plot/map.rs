//! Y_B over two parameters, in colour.

use super::canvas::{self, Area, BELOW, Drawn, Frame, GREY, INK, Legend, Line, Pen, ZOOM, font};
use super::contour;
use super::field::{self, Field, Placed};
use super::samples::{Sample, failed_label, observed_levels, yield_axis};
use super::scale::{Axis, Scale};
use crate::Error;
use plotters::prelude::*;

/// In pixels, without the legend.
const SIZE: (i32, i32) = (700, 500);
const BAR_ROOM: i32 = 135;
/// The number of shades for each sign.
const SHADES: f64 = 24.0;
/// Up to this many scattered samples are drawn one by one.
const MOST_DISCS: usize = 2500;

/// From zero to the largest size: blue and orange stay apart for colour-blind readers.
const NEGATIVE: [[f64; 3]; 4] =
    [[247., 247., 244.], [178., 213., 234.], [90., 165., 210.], [20., 105., 175.]];
const POSITIVE: [[f64; 3]; 4] =
    [[247., 247., 244.], [253., 216., 150.], [243., 156., 60.], [200., 85., 10.]];

pub fn draw(title: &str, [x, y]: [Axis; 2], samples: &[Sample]) -> Result<String, Error> {
    let scales = |margin| {
        [(&x, 0), (&y, 1)].map(|(axis, i)| axis.over(samples.iter().map(|s| s.at[i]), margin, 8))
    };
    let values = || samples.iter().map(|sample| sample.y_b);
    let bar = yield_axis(values(), 15.0).over(values().chain([0.0]), 0.0, 9);
    let plane = scales(0.0);
    // The logarithmic scale of the colours is too steep at 0 to interpolate across a change of sign.
    let has_both_signs = values().any(|value| value < 0.0) && values().any(|value| value > 0.0);
    let height = if has_both_signs { Axis::linear("").over(values(), 0.0, 1) } else { bar.clone() };
    let place =
        |s: &Sample| -> Placed { ([0, 1].map(|i| plane[i].share(s.at[i])), height.share(s.y_b)) };
    let field = Field::new(samples.iter().map(place));
    let has_discs = field.is_scattered && samples.len() <= MOST_DISCS;
    let at = |share: [f64; 2]| (plane[0].value(share[0]), plane[1].value(share[1]));

    let contours = observed_levels(samples).into_iter().map(|(level, label, line)| {
        let lines = contour::lines(&field, height.share(level));
        let is_reached = values().any(|v| v <= level) && values().any(|v| v >= level);
        let label = if is_reached { label } else { format!("{label} (not crossed)") };
        (level, label, Pen { colour: INK, line, width: 1.8 }, lines)
    });
    let contours: Vec<_> = contours.collect();
    let failed = values().filter(|value| value.is_nan()).count();
    let (failed_label, cross) =
        (failed_label(failed), Pen { colour: GREY, line: Line::Crosses, width: 1.5 });
    let failed_pen =
        if has_discs { cross } else { Pen { line: Line::Solid, width: 10.0, ..cross } };
    let entries = contours.iter().map(|(_, label, pen, _)| (&**label, *pen));
    let legend = Legend {
        title,
        entries: entries.chain((failed > 0).then_some((&*failed_label, failed_pen))).collect(),
    };
    let top = legend.height(SIZE.0);

    canvas::page((SIZE.0, SIZE.1 + top), |area| {
        let [x, y] = scales(if has_discs { 0.015 } else { 0.0 });
        let frame = canvas::frame(area, &x, &y, top, BAR_ROOM)?;
        if has_discs {
            discs(&frame, samples, &bar, cross)?;
        } else {
            cells(&frame, &field, |cell| colour(&bar, bar.share(height.value(cell))), at)?;
        }
        for (_, _, pen, lines) in &contours {
            lines.iter().try_for_each(|line| {
                pen.draw(&frame, &Vec::from_iter(line.iter().copied().map(at)))
            })?;
        }
        colour_bar(area, &bar, top, contours.iter().map(|(level, _, pen, _)| (*level, *pen)))?;
        legend.draw(area, SIZE.0, top)
    })
}

/// The colour at a share of the bar.
fn colour(bar: &Scale, share: f64) -> RGBColor {
    if share.is_nan() {
        return GREY;
    }
    let zero = bar.share(0.0);
    let depth = (share - zero) / zero.max(1.0 - zero);
    let stops = if depth < 0.0 { NEGATIVE } else { POSITIVE };
    let position = 3.0 * (depth.abs().min(1.0) * SHADES).round() / SHADES;
    let stop = (position as usize).min(2);
    let mix = |i: usize| {
        stops[stop][i] + (position - stop as f64) * (stops[stop + 1][i] - stops[stop][i])
    };
    RGBColor(mix(0) as u8, mix(1) as u8, mix(2) as u8)
}

/// Each run of one colour in a row is a single rectangle.
fn cells(
    frame: &Frame,
    field: &Field,
    paint: impl Fn(f64) -> RGBColor,
    at: impl Fn([f64; 2]) -> (f64, f64),
) -> Drawn {
    let [x, y] = [0, 1].map(|axis| field::edges(&field.nodes[axis]));
    for (j, row) in field.cells.chunks(field.nodes[0].len()).enumerate() {
        let colours: Vec<_> = row.iter().map(|cell| cell.map(&paint)).collect();
        let mut i = 0;
        for run in colours.chunk_by(PartialEq::eq) {
            let corners = [at([x[i], y[j]]), at([x[i + run.len()], y[j + 1]])];
            run[0]
                .iter()
                .try_for_each(|colour| frame.draw(&Rectangle::new(corners, colour.filled())))?;
            i += run.len();
        }
    }
    Ok(())
}

fn discs(frame: &Frame, samples: &[Sample], bar: &Scale, cross: Pen) -> Drawn {
    let radius = (1500.0 / (samples.len() as f64).sqrt()).clamp(35.0, 70.0) as i32;
    samples.iter().try_for_each(|&Sample { at: [x, y], y_b }| {
        if y_b.is_nan() {
            return cross.draw(frame, &[(x, y)]);
        }
        // The rim keeps a disc of nearly no colour visible.
        frame.draw(&Circle::new((x, y), radius + 5, GREY.filled()))?;
        frame.draw(&Circle::new((x, y), radius, colour(bar, bar.share(y_b)).filled()))
    })
}

fn colour_bar(
    area: &Area,
    bar: &Scale,
    top: i32,
    levels: impl Iterator<Item = (f64, Pen)>,
) -> Drawn {
    const STEPS: u8 = 96;
    let labels = (36 + 7 * bar.longest_label() as i32).min(94);
    let mut chart = ChartBuilder::on(area)
        .margin_top(top * ZOOM)
        .margin_bottom(BELOW * ZOOM)
        .margin_left((SIZE.0 - BAR_ROOM + 22) * ZOOM)
        .margin_right((96 - labels) * ZOOM)
        .right_y_label_area_size(labels * ZOOM)
        .build_cartesian_2d(0.0..1.0, bar.clone())?;
    chart
        .configure_mesh()
        .disable_mesh()
        .axis_style(INK.stroke_width(ZOOM as u32))
        .set_all_tick_mark_size(4 * ZOOM)
        .label_style(font(12.0))
        .axis_desc_style(font(14.0))
        .y_desc(&bar.title)
        .draw()?;
    let strip = chart.plotting_area();
    for step in 0..STEPS {
        let [low, middle, high] =
            [0.0, 0.5, 1.0].map(|part| (f64::from(step) + part) / f64::from(STEPS));
        let corners = [(0.0, bar.value(low)), (1.0, bar.value(high))];
        strip.draw(&Rectangle::new(corners, colour(bar, middle).filled()))?;
    }
    let mut shown = levels.filter(|(level, _)| (0.0..=1.0).contains(&bar.share(*level)));
    shown.try_for_each(|(level, pen)| pen.draw(strip, &[(0.0, level), (1.0, level)]))
}
