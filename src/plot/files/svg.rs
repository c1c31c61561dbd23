//! SVG. Letters are outlines, so that they need no font. Over them lies the same text unseen, for
//! searches and screen readers.

use crate::plot::font::{Glyph, UNITS};
use crate::plot::scene::{Colour, INK, OPACITY, Position, Scene, Shape, Text};
use baryo_emit::mathml::escape;
use std::collections::BTreeMap;

/// Numbers are whole, and a pixel is made of this many units.
const ZOOM: f64 = 10.0;

pub fn write(scene: &Scene) -> String {
    let mut outlines = BTreeMap::new();
    let mut body = String::new();
    for shape in &scene.shapes {
        body += &element(shape);
        if let Shape::Text(text) = shape {
            outlines.extend(text.setting.glyphs.iter().map(|p| (name(p.glyph), p.glyph.outline)));
        }
    }
    let outlines = outlines.iter().map(|(name, d)| format!("<path id=\"{name}\" d=\"{d}\"/>\n"));
    let ([width, height], [right, bottom]) = (scene.size, scene.size.map(units));
    let title =
        (!scene.title.is_empty()).then(|| format!("<title>{}</title>\n", escape(&scene.title)));
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\" \
         width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {right} {bottom}\" \
         stroke-linejoin=\"round\" fill=\"{}\" font-family=\"Times New Roman, Times, serif\">\n\
         {}<defs>\n{}</defs>\n<rect width=\"{right}\" height=\"{bottom}\" fill=\"#FFFFFF\"/>\n{body}</svg>\n",
        hex(INK),
        title.unwrap_or_default(),
        outlines.collect::<String>(),
    )
}

fn element(shape: &Shape) -> String {
    match shape {
        Shape::Stroke(points, pen) => {
            let dashes = pen.dashes().map(|lengths| lengths.map(|x| units(x.into())));
            let dashes = dashes.map(|[dash, gap]| format!(" stroke-dasharray=\"{dash} {gap}\""));
            format!(
                "<polyline fill=\"none\"{} stroke=\"{}\" stroke-width=\"{}\" points=\"{}\"/>\n",
                dashes.unwrap_or_default(),
                hex(pen.colour),
                units(pen.width),
                list(points),
            )
        }
        Shape::Veil(points, colour) => {
            let (fill, points) = (hex(*colour), list(points));
            format!("<polygon fill=\"{fill}\" fill-opacity=\"{OPACITY}\" points=\"{points}\"/>\n")
        }
        Shape::Block(corners, colour) => {
            let [[x, y], [right, bottom]] = corners.map(|corner| corner.map(units));
            format!(
                "<rect x=\"{x}\" y=\"{y}\" width=\"{}\" height=\"{}\" fill=\"{}\" shape-rendering=\"crispEdges\"/>\n",
                right - x,
                bottom - y,
                hex(*colour),
            )
        }
        Shape::Disc(centre, radius, colour) => {
            let ([x, y], radius, fill) = (centre.map(units), units(*radius), hex(*colour));
            format!("<circle cx=\"{x}\" cy=\"{y}\" r=\"{radius}\" fill=\"{fill}\"/>\n")
        }
        Shape::Text(text) => lettering(text),
    }
}

fn lettering(text: &Text) -> String {
    // The reader's own fonts may have a character that ours lack.
    let is_drawn = !text.setting.has_codes;
    let inked = text.setting.glyphs.iter().filter(|p| is_drawn && !p.glyph.outline.is_empty());
    let glyphs = inked.map(|placed| {
        let [a, b, c, d, e, f] = text.matrix(placed);
        let [a, b, c, d] = [a, b, c, d].map(|x| (1e4 * x * ZOOM / UNITS).round() / 1e4);
        let (name, e, f) = (name(placed.glyph), units(e), units(f));
        format!("<use xlink:href=\"#{name}\" transform=\"matrix({a} {b} {c} {d} {e} {f})\"/>")
    });
    let [x, y] = text.at.map(units);
    format!(
        "<g>{}</g>\n<text x=\"{x}\" y=\"{y}\" dy=\"{}\" font-size=\"{}\" text-anchor=\"{}\"{}{}>\n{}\n</text>\n",
        glyphs.collect::<String>(),
        units(Text::DROP * text.size),
        units(text.size),
        ["start", "middle", "end"][text.anchor as usize],
        if text.is_turned { format!(" transform=\"rotate(-90 {x} {y})\"") } else { String::new() },
        if is_drawn { " fill-opacity=\"0\"" } else { "" },
        escape(&text.plain),
    )
}

/// Figures in one web page share their names, so a name always stands for the same outline.
fn name(glyph: &Glyph) -> String {
    format!("{}{:X}", ["u", "i"][glyph.face as usize], u32::from(glyph.character))
}

fn units(pixels: f64) -> i64 {
    (pixels * ZOOM).round() as i64
}

fn list(points: &[Position]) -> String {
    let pairs = points.iter().map(|&[x, y]| format!("{},{}", units(x), units(y)));
    pairs.collect::<Vec<_>>().join(" ")
}

fn hex([red, green, blue]: Colour) -> String {
    format!("#{red:02X}{green:02X}{blue:02X}")
}
