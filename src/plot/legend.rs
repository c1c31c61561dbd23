//! What stands above a frame: a title, and under it the keys in rows.

use super::frame::{LARGE_TYPE, SMALL_TYPE};
use super::label::Label;
use super::scene::{Anchor, Colour, Line, Pen, Position, Scene, Shape, Text};
use super::typeset::Setting;

const ROW: f64 = 23.0;
/// The length of a key, and where its label starts.
const KEY: f64 = 24.0;
const INDENT: f64 = 30.0;

#[derive(Clone, Copy)]
pub enum Key {
    Pen(Pen),
    /// So many veils, one over the other.
    Band(Colour, usize),
}

pub struct Legend {
    pub title: Label,
    pub entries: Vec<(Label, Key)>,
}

impl Legend {
    /// The height in pixels above a frame of this width.
    pub fn height(&self, width: f64) -> f64 {
        let rows = self.places(width).last().map_or(0.0, |[_, y]| y + ROW);
        12.0 + rows + if self.title.is_empty() { 0.0 } else { ROW }
    }

    /// Draws it above a frame with this top left corner. The title is in the first row of `room`.
    pub fn draw(&self, scene: &mut Scene, [left, top]: Position, width: f64, room: f64) {
        let title = Text::new(&self.title, LARGE_TYPE, Anchor::Start, [left, top - room + 15.0]);
        scene.write(title.within(width));
        let places = self.places(width);
        let first_row = top - 17.0 - places.last().map_or(0.0, |last| last[1]);
        for ((label, key), [x, y]) in self.entries.iter().zip(places) {
            let (x, y) = (left + x, first_row + y);
            match *key {
                Key::Pen(pen) if matches!(pen.line, Line::Points | Line::Crosses) => {
                    scene.draw(pen, vec![[x + 0.7 * KEY, y]]);
                }
                Key::Pen(pen) => scene.draw(pen, vec![[x, y], [x + KEY, y]]),
                Key::Band(colour, layers) => {
                    let corners = [[0.0, -6.0], [KEY, -6.0], [KEY, 6.0], [0.0, 6.0]];
                    let veil = Shape::Veil(corners.map(|[a, b]| [x + a, y + b]).into(), colour);
                    scene.shapes.extend(std::iter::repeat_n(veil, layers));
                }
            }
            let text = Text::new(label, SMALL_TYPE, Anchor::Start, [x + INDENT, y]);
            scene.write(text.within(width - INDENT));
        }
    }

    /// Where each entry starts, from where the first does.
    fn places(&self, width: f64) -> Vec<Position> {
        let [mut x, mut y] = [0.0; 2];
        let place = |(label, _): &(Label, Key)| {
            let size = INDENT + SMALL_TYPE * Setting::of(label).width;
            if x > 0.0 && x + size > width + 10.0 {
                (x, y) = (0.0, y + ROW);
            }
            let start = x;
            x += size + 16.0;
            [start, y]
        };
        self.entries.iter().map(place).collect()
    }
}
