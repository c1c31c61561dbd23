//! A figure as a list of shapes, from which each kind of file is written.

use super::label::Label;
use super::typeset::{Placed, Setting};

/// In pixels of 1/96 inch, from the top left corner.
pub type Position = [f64; 2];
pub type Colour = [u8; 3];

/// The colours of Okabe and Ito, which colour-blind readers can tell apart, without their yellow.
pub const PALETTE: [Colour; 7] = [
    [0x00, 0x72, 0xb2],
    [0xd5, 0x5e, 0x00],
    [0x00, 0x9e, 0x73],
    [0xe6, 0x9f, 0x00],
    [0xcc, 0x79, 0xa7],
    [0x56, 0xb4, 0xe9],
    INK,
];
pub const INK: Colour = [0x22; 3];
pub const GREY: Colour = [0xb8; 3];
/// How much a veil hides of what is under it.
pub const OPACITY: f32 = 0.2;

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

#[derive(Clone, Copy, Debug)]
pub struct Pen {
    pub colour: Colour,
    pub line: Line,
    pub width: f64,
}

impl Pen {
    /// The length of a dash and of a gap.
    pub fn dashes(self) -> Option<[f32; 2]> {
        match self.line {
            Line::Dashed => Some([8.0, 4.5]),
            Line::Dotted => Some([2.0, 3.5]),
            _ => None,
        }
    }
}

#[derive(Clone, Debug)]
pub enum Shape {
    Stroke(Vec<Position>, Pen),
    /// A polygon that lets through what is under it.
    Veil(Vec<Position>, Colour),
    /// A rectangle from its top left to its bottom right corner, which leaves no seam to the next.
    Block([Position; 2], Colour),
    /// With its centre and its radius.
    Disc(Position, f64, Colour),
    Text(Text),
}

/// Which part of a text stands at its position.
#[derive(Clone, Copy, Debug)]
pub enum Anchor {
    Start,
    Middle,
    End,
}

#[derive(Clone, Debug)]
pub struct Text {
    pub plain: String,
    pub setting: Setting,
    /// At half the height of a digit.
    pub at: Position,
    pub size: f64,
    pub anchor: Anchor,
    /// Whether it reads upwards.
    pub is_turned: bool,
}

impl Text {
    /// How far the baseline is below the position, in em.
    pub const DROP: f64 = 0.33;

    pub fn new(label: &Label, size: f64, anchor: Anchor, at: Position) -> Self {
        let (plain, setting) = (label.to_string(), Setting::of(label));
        Self { plain, setting, at, size, anchor, is_turned: false }
    }

    /// Makes the type smaller, if it must be to take no more than this length.
    pub fn within(self, room: f64) -> Self {
        Self { size: self.size.min(room / self.setting.width), ..self }
    }

    /// The map (a, b, c, d, e, f) from the em of a glyph to the page: ax + cy + e, bx + dy + f.
    pub fn matrix(&self, glyph: &Placed) -> [f64; 6] {
        let share = [0.0, 0.5, 1.0][self.anchor as usize];
        let along = self.size * (glyph.at[0] - share * self.setting.width);
        let (up, size) = (self.size * (glyph.at[1] - Self::DROP), self.size * glyph.size);
        match self.is_turned {
            false => [size, 0.0, 0.0, -size, self.at[0] + along, self.at[1] - up],
            true => [0.0, -size, -size, 0.0, self.at[0] - up, self.at[1] - along],
        }
    }
}

/// Shapes on a white page, from the lowest to the highest.
#[derive(Clone, Debug)]
pub struct Scene {
    pub size: [f64; 2],
    /// The name of the document, which is not drawn.
    pub title: String,
    pub shapes: Vec<Shape>,
}

impl Scene {
    pub fn new(size: [f64; 2]) -> Self {
        Self { size: size.map(f64::ceil), title: String::new(), shapes: Vec::new() }
    }

    pub fn draw(&mut self, pen: Pen, points: Vec<Position>) {
        match pen.line {
            Line::Solid | Line::Dashed | Line::Dotted if points.len() > 1 => {
                self.shapes.push(Shape::Stroke(points, pen));
            }
            Line::Crosses => self.shapes.extend(points.into_iter().flat_map(|[x, y]| {
                let stroke = |dy: f64| vec![[x - 3.0, y - dy], [x + 3.0, y + dy]];
                [3.0, -3.0].map(|dy| Shape::Stroke(stroke(dy), pen))
            })),
            _ => self.shapes.extend(points.into_iter().map(|at| Shape::Disc(at, 2.8, pen.colour))),
        }
    }

    /// Fills the rectangle with these opposite corners.
    pub fn fill(&mut self, [x0, y0]: Position, [x1, y1]: Position, colour: Colour) {
        let corners = [[x0.min(x1), y0.min(y1)], [x0.max(x1), y0.max(y1)]];
        self.shapes.push(Shape::Block(corners, colour));
    }

    pub fn write(&mut self, text: Text) {
        if !text.plain.is_empty() {
            self.shapes.push(Shape::Text(text));
        }
    }
}
