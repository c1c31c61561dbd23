//! PNG: tiny-skia paints the pixels, and the crate png packs them.

use crate::Error;
use crate::plot::font::UNITS;
use crate::plot::scene::{Colour, INK, OPACITY, Position, Scene, Shape};
use tiny_skia::{
    Color, FillRule, LineJoin, Paint, Path, PathBuilder, Pixmap, Rect, Stroke, StrokeDash,
    Transform,
};

const DOTS_PER_INCH: f64 = 300.0;
const ZOOM: f64 = DOTS_PER_INCH / 96.0;
/// Enough for a hundred panels, in a gigabyte of memory.
const MOST_PIXELS: f64 = 2.5e8;

pub fn write(scene: &Scene) -> Result<Vec<u8>, Error> {
    let [width, height] = scene.size.map(|pixels| (pixels * ZOOM).round());
    let image = (width * height <= MOST_PIXELS).then(|| Pixmap::new(width as u32, height as u32));
    let mut image = image.flatten().ok_or_else(|| {
        Error::input(format!("a PNG of {width} × {height} pixels is too large; use PDF or SVG"))
    })?;
    image.data_mut().fill(u8::MAX);
    for shape in &scene.shapes {
        draw(&mut image, shape);
    }
    pack(&image).map_err(|error| Error::input(format!("cannot make the PNG: {error}")))
}

fn pack(image: &Pixmap) -> Result<Vec<u8>, png::EncodingError> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, image.width(), image.height());
    let per_metre = (DOTS_PER_INCH / 0.0254).round() as u32;
    let unit = png::Unit::Meter;
    encoder.set_pixel_dims(Some(png::PixelDimensions { xppu: per_metre, yppu: per_metre, unit }));
    encoder.set_color(png::ColorType::Rgba);
    encoder.set_compression(png::Compression::Fast);
    encoder.set_filter(png::Filter::Up);
    let mut writer = encoder.write_header()?;
    // The page is opaque, so it makes no difference that tiny-skia multiplies by the opacity.
    writer.write_image_data(image.data())?;
    writer.finish()?;
    Ok(file)
}

/// `None` for a shape with nothing to paint.
fn draw(image: &mut Pixmap, shape: &Shape) -> Option<()> {
    let page = Transform::from_scale(ZOOM as f32, ZOOM as f32);
    let mut fill = |path: Path, paint: Paint, transform| {
        image.fill_path(&path, &paint, FillRule::Winding, transform, None);
    };
    match shape {
        Shape::Stroke(points, pen) => {
            let stroke = Stroke {
                width: pen.width as f32,
                line_join: LineJoin::Round,
                dash: pen.dashes().and_then(|dashes| StrokeDash::new(dashes.into(), 0.0)),
                ..Stroke::default()
            };
            image.stroke_path(&trace(points)?, &paint(pen.colour, 1.0), &stroke, page, None);
        }
        Shape::Veil(points, colour) => fill(trace(points)?, paint(*colour, OPACITY), page),
        Shape::Block(corners, colour) => {
            let [[left, top], [right, bottom]] =
                corners.map(|c| c.map(|x| (x * ZOOM).round() as f32));
            let path = PathBuilder::from_rect(Rect::from_ltrb(left, top, right, bottom)?);
            fill(path, Paint { anti_alias: false, ..paint(*colour, 1.0) }, Transform::identity());
        }
        Shape::Disc([x, y], radius, colour) => {
            let path = PathBuilder::from_circle(*x as f32, *y as f32, *radius as f32)?;
            fill(path, paint(*colour, 1.0), page);
        }
        Shape::Text(text) => {
            for placed in &text.setting.glyphs {
                let Some(path) = outline(placed.glyph.outline) else { continue };
                let [a, b, c, d, e, f] = text.matrix(placed).map(|x| x as f32);
                let (em, unit) = (Transform::from_row(a, b, c, d, e, f), UNITS.recip() as f32);
                fill(path, paint(INK, 1.0), page.pre_concat(em).pre_scale(unit, unit));
            }
        }
    }
    Some(())
}

fn paint([red, green, blue]: Colour, opacity: f32) -> Paint<'static> {
    let mut colour = Color::from_rgba8(red, green, blue, u8::MAX);
    colour.set_alpha(opacity);
    let mut paint = Paint::default();
    paint.set_color(colour);
    paint
}

fn trace(points: &[Position]) -> Option<Path> {
    let mut path = PathBuilder::new();
    for (index, [x, y]) in points.iter().map(|point| point.map(|x| x as f32)).enumerate() {
        if index == 0 { path.move_to(x, y) } else { path.line_to(x, y) }
    }
    path.finish()
}

/// The path of a glyph, from its commands.
fn outline(commands: &str) -> Option<Path> {
    let mut path = PathBuilder::new();
    let arguments = commands.split(char::is_alphabetic).skip(1);
    for (command, arguments) in commands.matches(char::is_alphabetic).zip(arguments) {
        let numbers: Vec<f32> = arguments.split(' ').filter_map(|x| x.parse().ok()).collect();
        let last = path.last_point().unwrap_or_default();
        match (command, &numbers[..]) {
            ("H", &[x]) => path.line_to(x, last.y),
            ("V", &[y]) => path.line_to(last.x, y),
            ("Q", &[a, b, x, y]) => path.quad_to(a, b, x, y),
            ("M", &[x, y, ref lines @ ..]) => {
                path.move_to(x, y);
                lines.chunks_exact(2).for_each(|to| path.line_to(to[0], to[1]));
            }
            ("L", lines) => lines.chunks_exact(2).for_each(|to| path.line_to(to[0], to[1])),
            _ => path.close(),
        }
    }
    path.finish()
}
