//! PDF, through pdf-writer. The fonts are embedded as TrueType, which journals ask for.

use crate::plot::font::{Face, Glyph, UNITS};
use crate::plot::scene::{Colour, INK, OPACITY, Position, Scene, Shape};
use miniz_oxide::deflate::compress_to_vec_zlib;
use pdf_writer::types::{
    CidFontType, FontFlags, LineCapStyle, LineJoinStyle, SystemInfo, UnicodeCmap,
};
use pdf_writer::{Content, Filter, Finish, Name, Pdf, Rect, Ref, Str, TextStr};
use std::collections::BTreeMap;

const POINTS_PER_PIXEL: f32 = 0.75;
/// Blocks overlap by this many pixels, or a viewer would show the white page between them.
const OVERLAP: f32 = 0.35;
const VEIL: Name = Name(b"Veil");
const IDENTITY: SystemInfo =
    SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"Identity"), supplement: 0 };

pub fn write(scene: &Scene) -> Vec<u8> {
    let [width, height] = scene.size.map(|pixels| pixels as f32 * POINTS_PER_PIXEL);
    let mut content = Content::new();
    content.transform([POINTS_PER_PIXEL, 0.0, 0.0, -POINTS_PER_PIXEL, 0.0, height]);
    content.set_line_join(LineJoinStyle::RoundJoin);
    let mut used = BTreeMap::<Face, BTreeMap<u16, &Glyph>>::new();
    for shape in &scene.shapes {
        draw(content.save_state(), shape);
        content.restore_state();
        if let Shape::Text(text) = shape {
            for placed in &text.setting.glyphs {
                used.entry(placed.glyph.face).or_default().insert(placed.glyph.id, placed.glyph);
            }
        }
    }

    let (mut pdf, mut next) = (Pdf::new(), Ref::new(1));
    pdf.set_version(1, 5);
    let [catalog, tree, page, stream, info] = [(); 5].map(|()| next.bump());
    let fonts: Vec<_> = used
        .iter()
        .map(|(&face, glyphs)| (face, embed(&mut pdf, &mut next, face, glyphs)))
        .collect();
    pdf.catalog(catalog).pages(tree);
    pdf.pages(tree).kids([page]).count(1);
    let mut page = pdf.page(page);
    page.parent(tree).media_box(Rect::new(0.0, 0.0, width, height)).contents(stream);
    let mut resources = page.resources();
    resources.fonts().pairs(fonts.iter().map(|&(face, font)| (name(face), font)));
    resources.ext_g_states().insert(VEIL).dict().pair(Name(b"ca"), OPACITY);
    resources.finish();
    page.finish();
    pdf.stream(stream, &deflate(&content.finish())).filter(Filter::FlateDecode);
    pdf.document_info(info).title(TextStr(&scene.title)).creator(TextStr("baryo"));
    pdf.finish()
}

fn draw(content: &mut Content, shape: &Shape) {
    let fill = |content: &mut Content, colour| {
        let [red, green, blue] = shares(colour);
        content.set_fill_rgb(red, green, blue);
    };
    let stroke = |content: &mut Content, colour, width: f64, points: &[Position]| {
        let [red, green, blue] = shares(colour);
        content.set_stroke_rgb(red, green, blue).set_line_width(rounded(width));
        trace(content, points).stroke();
    };
    match shape {
        Shape::Stroke(points, pen) => {
            if let Some(dashes) = pen.dashes() {
                content.set_dash_pattern(dashes, 0.0);
            }
            stroke(content, pen.colour, pen.width, points);
        }
        Shape::Veil(points, colour) => {
            fill(content.set_parameters(VEIL), *colour);
            trace(content, points).fill_nonzero();
        }
        Shape::Block(corners, colour) => {
            let [[x, y], [right, bottom]] = corners.map(|corner| corner.map(rounded));
            fill(content, *colour);
            content.rect(x, y - OVERLAP, right - x + OVERLAP, bottom - y + OVERLAP).fill_nonzero();
        }
        // A line of no length with round ends is a disc.
        Shape::Disc(centre, radius, colour) => {
            content.set_line_cap(LineCapStyle::RoundCap);
            stroke(content, *colour, 2.0 * radius, &[*centre, *centre]);
        }
        Shape::Text(text) => {
            fill(content, INK);
            content.begin_text();
            for placed in &text.setting.glyphs {
                content.set_font(name(placed.glyph.face), 1.0);
                content.set_text_matrix(text.matrix(placed).map(rounded));
                content.show(Str(&placed.glyph.id.to_be_bytes()));
            }
            content.end_text();
        }
    }
}

fn trace<'a>(content: &'a mut Content, points: &[Position]) -> &'a mut Content {
    for (index, [x, y]) in points.iter().map(|point| point.map(rounded)).enumerate() {
        if index == 0 {
            content.move_to(x, y)
        } else {
            content.line_to(x, y)
        };
    }
    content
}

/// Writes a font, in which a character's code is the number of its glyph.
fn embed(pdf: &mut Pdf, next: &mut Ref, face: Face, glyphs: &BTreeMap<u16, &Glyph>) -> Ref {
    let [font, glyph_font, descriptor, file, unicode] = [(); 5].map(|()| next.bump());
    pdf.type0_font(font)
        .base_font(name(face))
        .encoding_predefined(Name(b"Identity-H"))
        .descendant_font(glyph_font)
        .to_unicode(unicode);
    let mut glyph_font = pdf.cid_font(glyph_font);
    glyph_font
        .subtype(CidFontType::Type2)
        .base_font(name(face))
        .system_info(IDENTITY)
        .font_descriptor(descriptor)
        .cid_to_gid_map_predefined(Name(b"Identity"));
    let mut widths = glyph_font.widths();
    let mut characters = UnicodeCmap::new(Name(b"Characters"), IDENTITY);
    for (&id, glyph) in glyphs {
        widths.consecutive(id, [rounded(glyph.advance * UNITS)]);
        characters.pair(id, glyph.character);
    }
    widths.finish();
    glyph_font.finish();
    pdf.cmap(unicode, &characters.finish());
    // A viewer needs these measures only to choose another font, which it never has to.
    pdf.font_descriptor(descriptor)
        .name(name(face))
        .flags(FontFlags::SERIF | FontFlags::SYMBOLIC)
        .bbox(Rect::new(-500.0, -350.0, 1300.0, 1000.0))
        .italic_angle(rounded(-face.slant().atan().to_degrees()))
        .ascent(750.0)
        .descent(-250.0)
        .cap_height(662.0)
        .stem_v(80.0)
        .font_file2(file);
    pdf.stream(file, &deflate(face.truetype()))
        .filter(Filter::FlateDecode)
        .pair(Name(b"Length1"), face.truetype().len() as i32);
    font
}

fn name(face: Face) -> Name<'static> {
    Name(face.name().as_bytes())
}

fn rounded(value: f64) -> f32 {
    (100.0 * value).round() as f32 / 100.0
}

fn shares(colour: Colour) -> [f32; 3] {
    colour.map(|part| (f32::from(part) / 0.255).round() / 1000.0)
}

fn deflate(bytes: &[u8]) -> Vec<u8> {
    compress_to_vec_zlib(bytes, 6)
}
