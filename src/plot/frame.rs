//! The box of a panel, with its ticks and the titles of its axes.

use super::label::Label;
use super::scale::Scale;
use super::scene::{Anchor, INK, Line, Pen, Position, Scene, Text};
use super::typeset::Setting;

/// The sizes of type, in pixels. In a journal's column of 8.6 cm they become 7 and 8 points.
pub const SMALL_TYPE: f64 = 16.0;
pub const LARGE_TYPE: f64 = 18.0;
/// The room under a frame, and to its right.
pub const BELOW: f64 = 56.0;
pub const RIGHT: f64 = 22.0;
const TICK: f64 = 6.0;
const GAP: f64 = 6.0;
const RULE: Pen = Pen { colour: INK, line: Line::Solid, width: 1.1 };

pub struct Frame {
    pub x: Scale,
    pub y: Scale,
    pub left: f64,
    pub right: f64,
    pub top: f64,
    pub bottom: f64,
}

/// The room that the numbers and the title of a vertical axis take.
pub fn room_beside(scale: &Scale) -> f64 {
    let widths = scale.ticks.iter().map(|tick| Setting::of(&Label::from(&*tick.1)).width);
    (2.0 * GAP + SMALL_TYPE * widths.fold(0.0, f64::max) + 1.6 * LARGE_TYPE).ceil()
}

impl Frame {
    /// The place of a pair of values, or the nearest within the frame.
    pub fn at(&self, (x, y): (f64, f64)) -> Position {
        self.at_shares([self.x.share(x), self.y.share(y)])
    }

    /// What a logarithmic axis cannot show is at its low end.
    pub fn at_shares(&self, shares: [f64; 2]) -> Position {
        let [x, y] = shares.map(|share| if share.is_nan() { 0.0 } else { share.clamp(0.0, 1.0) });
        [self.left + x * (self.right - self.left), self.bottom + y * (self.top - self.bottom)]
    }

    pub fn draw(&self, scene: &mut Scene) {
        self.outline(scene);
        for (value, length) in self.x.marks() {
            let x = self.at((value, 0.0))[0];
            for (edge, inwards) in [(self.bottom, -TICK), (self.top, TICK)] {
                scene.draw(RULE, vec![[x, edge], [x, edge + inwards * length]]);
            }
        }
        for (value, number) in &self.x.ticks {
            let at = [self.at((*value, 0.0))[0], self.bottom + GAP + 0.6 * SMALL_TYPE];
            scene.write(Text::new(&Label::from(&**number), SMALL_TYPE, Anchor::Middle, at));
        }
        let at = [self.left.midpoint(self.right), self.bottom + BELOW - LARGE_TYPE];
        let title = Text::new(&self.x.title, LARGE_TYPE, Anchor::Middle, at);
        scene.write(title.within(self.right - self.left));
        self.ticks_of_y(scene, self.left, TICK);
        self.ticks_of_y(scene, self.right, -TICK);
        self.labels_of_y(scene, self.left, Anchor::End);
    }

    /// As a colour bar: only the axis of y is drawn, and on the right.
    pub fn draw_as_bar(&self, scene: &mut Scene) {
        self.outline(scene);
        self.ticks_of_y(scene, self.right, -TICK);
        self.labels_of_y(scene, self.right, Anchor::Start);
    }

    fn outline(&self, scene: &mut Scene) {
        // It starts and ends within an edge, so that all corners are alike.
        let shares = [[0.5, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0], [0.0, 0.0], [0.5, 0.0]];
        scene.draw(RULE, shares.map(|share| self.at_shares(share)).into());
    }

    fn ticks_of_y(&self, scene: &mut Scene, edge: f64, inwards: f64) {
        for (value, length) in self.y.marks() {
            let y = self.at((0.0, value))[1];
            scene.draw(RULE, vec![[edge, y], [edge + inwards * length, y]]);
        }
    }

    fn labels_of_y(&self, scene: &mut Scene, edge: f64, anchor: Anchor) {
        let outwards = if matches!(anchor, Anchor::End) { -1.0 } else { 1.0 };
        for (value, number) in &self.y.ticks {
            let at = [edge + outwards * GAP, self.at((0.0, *value))[1]];
            scene.write(Text::new(&Label::from(&**number), SMALL_TYPE, anchor, at));
        }
        let x = edge + outwards * (room_beside(&self.y) - 0.95 * LARGE_TYPE);
        let at = [x, self.top.midpoint(self.bottom)];
        let title = Text::new(&self.y.title, LARGE_TYPE, Anchor::Middle, at);
        scene.write(Text { is_turned: true, ..title.within(self.bottom - self.top) });
    }
}
