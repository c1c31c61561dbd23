//! Y_B over two parameters, in colour.

use super::contour;
use super::field::{self, Field, Placed};
use super::figure::Figure;
use super::frame::{BELOW, Frame, room_beside};
use super::label::Label;
use super::legend::{Key, Legend};
use super::samples::{Sample, Shown};
use super::scale::{Axis, Scale};
use super::scene::{Colour, GREY, INK, Line, Pen, Scene, Shape};

/// In pixels, without the legend.
const SIZE: [f64; 2] = [590.0, 440.0];
/// The width of the colour bar, and of the gap before it.
const BAR: f64 = 18.0;
const CROSS: Pen = Pen { colour: GREY, line: Line::Crosses, width: 1.5 };
/// The number of shades for each sign.
const SHADES: f64 = 24.0;
/// Up to this many scattered samples are drawn one by one.
const MOST_DISCS: usize = 2500;

/// From zero to the largest size: blue and orange stay apart for colour-blind readers.
const NEGATIVE: [[f64; 3]; 4] =
    [[247., 247., 244.], [178., 213., 234.], [90., 165., 210.], [20., 105., 175.]];
const POSITIVE: [[f64; 3]; 4] =
    [[247., 247., 244.], [253., 216., 150.], [243., 156., 60.], [200., 85., 10.]];

pub fn draw([x, y]: [&Axis; 2], shown: &Shown, samples: &[Sample]) -> Figure {
    let scales = |margin| {
        [(x, 0), (y, 1)].map(|(axis, i)| axis.over(samples.iter().map(|s| s.at[i]), margin, 7))
    };
    let values = || samples.iter().map(|sample| sample.value);
    // The colours of Y_B start from white at 0, and those of a parameter span its range.
    let zero = (!matches!(shown, Shown::Other(_))).then_some(0.0);
    let bar = shown.axis(values(), 15.0).over(values().chain(zero), 0.0, 9);
    let plane = scales(0.0);
    // The logarithmic scale of the colours is too steep at 0 to interpolate across a change of sign.
    let has_both_signs = values().any(|value| value < 0.0) && values().any(|value| value > 0.0);
    let height = if has_both_signs { Axis::linear("").over(values(), 0.0, 1) } else { bar.clone() };
    let place =
        |s: &Sample| -> Placed { ([0, 1].map(|i| plane[i].share(s.at[i])), height.share(s.value)) };
    let field = Field::new(samples.iter().map(place));
    let has_discs = field.is_scattered && samples.len() <= MOST_DISCS;

    let (mut levels, mut entries) = (Vec::new(), Vec::new());
    for (level, label, line) in shown.levels(values()) {
        let pen = Pen { colour: INK, line, width: 1.8 };
        let is_reached = values().any(|v| v <= level) && values().any(|v| v >= level);
        entries.push((label.then(if is_reached { "" } else { " (not crossed)" }), Key::Pen(pen)));
        levels.push((level, pen));
    }
    let failed = values().filter(|value| value.is_nan()).count();
    let pen = if has_discs { CROSS } else { Pen { line: Line::Solid, width: 10.0, ..CROSS } };
    entries.extend((failed > 0).then(|| (shown.missing(failed), Key::Pen(pen))));
    let legend = Legend { title: Label::default(), entries };

    let [x, y] = scales(if has_discs { 0.025 } else { 0.0 });
    let (left, right) = (room_beside(&y), SIZE[0] - room_beside(&bar) - 2.0 * BAR);
    let legend_width = SIZE[0] - left - BAR;
    let top = legend.height(legend_width);
    let frame = Frame { x, y, left, right, top, bottom: top + SIZE[1] - BELOW };
    let at = |share: [f64; 2]| frame.at((plane[0].value(share[0]), plane[1].value(share[1])));
    let mut scene = Scene::new([SIZE[0], SIZE[1] + top]);
    if has_discs {
        discs(&mut scene, &frame, samples, &bar);
    } else {
        cells(&mut scene, &frame, &field, |cell| colour(&bar, bar.share(height.value(cell))));
    }
    for &(level, pen) in &levels {
        for line in contour::lines(&field, height.share(level)) {
            scene.draw(pen, line.into_iter().map(at).collect());
        }
    }
    frame.draw(&mut scene);
    legend.draw(&mut scene, [left, top], legend_width, top);
    let strip = Frame { y: bar, left: right + BAR, right: right + 2.0 * BAR, ..frame };
    colour_bar(&mut scene, &strip, &levels);
    Figure(scene)
}

/// The colour at a share of the bar.
fn colour(bar: &Scale, share: f64) -> Colour {
    if share.is_nan() {
        return GREY;
    }
    let zero = bar.share(0.0).clamp(0.0, 1.0);
    let depth = (share - zero) / zero.max(1.0 - zero);
    let stops = if depth < 0.0 { NEGATIVE } else { POSITIVE };
    let position = 3.0 * (depth.abs().min(1.0) * SHADES).round() / SHADES;
    let stop = (position as usize).min(2);
    let mix = |i: usize| {
        stops[stop][i] + (position - stop as f64) * (stops[stop + 1][i] - stops[stop][i])
    };
    [0, 1, 2].map(|i| mix(i) as u8)
}

/// Each run of one colour in a row is a single rectangle.
fn cells(scene: &mut Scene, frame: &Frame, field: &Field, paint: impl Fn(f64) -> Colour) {
    let [x, y] = [0, 1].map(|axis| field::edges(&field.nodes[axis]));
    for (j, row) in field.cells.chunks(field.nodes[0].len()).enumerate() {
        let colours: Vec<_> = row.iter().map(|cell| cell.map(&paint)).collect();
        let mut i = 0;
        for run in colours.chunk_by(PartialEq::eq) {
            if let Some(colour) = run[0] {
                let far = frame.at_shares([x[i + run.len()], y[j + 1]]);
                scene.fill(frame.at_shares([x[i], y[j]]), far, colour);
            }
            i += run.len();
        }
    }
}

fn discs(scene: &mut Scene, frame: &Frame, samples: &[Sample], bar: &Scale) {
    let radius = (130.0 / (samples.len() as f64).sqrt()).clamp(3.0, 6.5);
    for sample in samples {
        let at = frame.at(sample.at.into());
        if sample.value.is_nan() {
            scene.draw(CROSS, vec![at]);
            continue;
        }
        // The rim keeps a disc of nearly no colour visible.
        scene.shapes.push(Shape::Disc(at, radius + 0.5, GREY));
        scene.shapes.push(Shape::Disc(at, radius, colour(bar, bar.share(sample.value))));
    }
}

fn colour_bar(scene: &mut Scene, strip: &Frame, levels: &[(f64, Pen)]) {
    const STEPS: u8 = 96;
    let across = |low, high| [strip.at_shares([0.0, low]), strip.at_shares([1.0, high])];
    for step in 0..STEPS {
        let [low, middle, high] =
            [0.0, 0.5, 1.0].map(|part| (f64::from(step) + part) / f64::from(STEPS));
        let [from, to] = across(low, high);
        scene.fill(from, to, colour(&strip.y, middle));
    }
    for &(level, pen) in levels {
        let share = strip.y.share(level);
        if (0.0..=1.0).contains(&share) {
            scene.draw(pen, across(share, share).into());
        }
    }
    strip.draw_as_bar(scene);
}
