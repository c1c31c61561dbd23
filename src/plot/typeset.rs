//! Sets a label in glyphs, with its scripts and accents, much as TeX would.

use super::font::{Face, Glyph};
use super::label::{Label, plain};
use baryo_emit::label::{Mark, Math};

/// The size of a script beside that of its base, and the least that any is beside the label's.
const SCRIPT: f64 = 0.72;
const SMALLEST: f64 = 0.55;
const RAISED: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺";
const LOWERED: &str = "₀₁₂₃₄₅₆₇₈₉₋₊";
const ON_THE_LINE: &str = "0123456789−+";

#[derive(Clone, Copy, Debug)]
pub struct Placed {
    pub glyph: &'static Glyph,
    /// From the start of the baseline, with y upwards.
    pub at: [f64; 2],
    pub size: f64,
}

/// Glyphs along a baseline. Lengths are in em of the whole label.
#[derive(Clone, Debug, Default)]
pub struct Setting {
    pub glyphs: Vec<Placed>,
    pub width: f64,
    /// Whether the fonts lack a character, which is then shown by its code.
    pub has_codes: bool,
}

#[derive(Clone, Copy)]
struct Style {
    size: f64,
    /// The typeface, if one is stated.
    mark: Option<Mark>,
}

impl Style {
    fn script(self) -> Self {
        Self { size: (SCRIPT * self.size).max(SMALLEST), ..self }
    }
}

impl Setting {
    pub fn of(label: &Label) -> Self {
        Self::set(&Math::Row(label.0.clone()), Style { size: 1.0, mark: None })
    }

    fn set(math: &Math, style: Style) -> Self {
        let mut row = Self::default();
        match math {
            Math::Letter(letter) => row.letter(*letter, style),
            Math::Sign('*') => row.push('∗', Face::Upright, style),
            Math::Sign(sign @ ('+' | '−' | '/')) if style.size == 1.0 => {
                let gap = if *sign == '/' { 0.06 } else { 0.2 };
                row.width += gap;
                row.push(*sign, Face::Upright, style);
                row.width += gap;
            }
            Math::Times => row.width = 0.17 * style.size,
            Math::Row(items) => items.iter().for_each(|item| row.append(Self::set(item, style))),
            Math::Scripts(base, sub, sup) => {
                // The glyph of a prime is small and raised already.
                let own = |s: &Math| if *s == Math::Sign('′') { style } else { style.script() };
                let [sub, sup] = [sub, sup].map(|s| s.as_deref().map(|s| Self::set(s, own(s))));
                return Self::set(base, style).with_scripts(sub, sup, style.size);
            }
            Math::Marked(mark, inner) => {
                let accent = match mark {
                    Mark::Tilde => '˜',
                    Mark::Bar => '¯',
                    Mark::Hat => 'ˆ',
                    Mark::Dot => '˙',
                    Mark::Arrow => '\u{20d7}',
                    _ => return Self::set(inner, Style { mark: Some(*mark), ..style }),
                };
                return Self::set(inner, style).with_accent(accent, style.size);
            }
            Math::Fenced([open, close], inner) => {
                row.push(*open, Face::Upright, style);
                row.append(Self::set(inner, style));
                row.push(*close, Face::Upright, style);
            }
            _ => row.text(&plain(math), style),
        }
        row
    }

    fn letter(&mut self, letter: char, style: Style) {
        let is_upright = style.mark == Some(Mark::Upright) || ('Α'..='Ω').contains(&letter);
        let letter = if style.mark == Some(Mark::Script) { calligraphic(letter) } else { letter };
        self.push(letter, if is_upright { Face::Upright } else { Face::Italic }, style);
    }

    /// Upright text, in which a digit such as the ³ of GeV³ becomes a true script.
    fn text(&mut self, text: &str, style: Style) {
        for c in text.chars() {
            let lowered = |digits: &str| ON_THE_LINE.chars().zip(digits.chars()).find(|x| x.1 == c);
            let raised = lowered(RAISED).map(|x| (x.0, 0.38));
            let Some((digit, rise)) = raised.or(lowered(LOWERED).map(|x| (x.0, -0.18))) else {
                self.push(c, Face::Upright, style);
                continue;
            };
            let mut script = Self::default();
            script.push(digit, Face::Upright, style.script());
            self.overlay(script, [self.width, rise * style.size]);
        }
    }

    fn push(&mut self, character: char, face: Face, style: Style) {
        let Some(glyph) = face.glyph(character).or_else(|| Face::Upright.glyph(character)) else {
            self.has_codes = true;
            return self.text(&format!("[U+{:04X}]", u32::from(character)), style);
        };
        let size = style.size;
        // An italic f or β would otherwise reach into what stands before it.
        if glyph.face == Face::Italic {
            self.width -= 0.7 * size * glyph.bounds[0].min(0.0);
        }
        // There is no bold font, so a bold letter is struck twice.
        let shifts: &[f64] = if style.mark == Some(Mark::Bold) { &[0.0, 0.04] } else { &[0.0] };
        for shift in shifts {
            self.glyphs.push(Placed { glyph, at: [self.width + shift * size, 0.0], size });
        }
        self.width += size * glyph.advance;
    }

    fn append(&mut self, next: Self) {
        self.overlay(next, [self.width.max(self.edge(2)), 0.0]);
    }

    fn overlay(&mut self, other: Self, [x, y]: [f64; 2]) {
        let moved = |placed: Placed| Placed { at: [placed.at[0] + x, placed.at[1] + y], ..placed };
        self.glyphs.extend(other.glyphs.into_iter().map(moved));
        self.width = self.width.max(x + other.width);
        self.has_codes |= other.has_codes;
    }

    /// The right edge of the ink for the side 2, and its top for 3.
    fn edge(&self, side: usize) -> f64 {
        let edges = self.glyphs.iter().map(|p| p.at[side - 2] + p.size * p.glyph.bounds[side]);
        edges.fold(0.0, f64::max)
    }

    fn with_scripts(mut self, sub: Option<Self>, sup: Option<Self>, size: f64) -> Self {
        let (foot, shoulder) = (self.width, self.width.max(self.edge(2)) + 0.04 * size);
        if let Some(sub) = sub {
            // Below a superscript, a tall subscript must make room.
            let clear = if sup.is_some() { (sub.edge(3) - 0.24 * size).max(0.0) } else { 0.0 };
            self.overlay(sub, [foot, -(0.18 * size).max(clear)]);
        }
        if let Some(sup) = sup {
            let is_prime = sup.glyphs.iter().all(|placed| placed.glyph.character == '′');
            self.overlay(sup, [shoulder, if is_prime { 0.08 } else { 0.4 } * size]);
        }
        self.width += 0.04 * size;
        self
    }

    fn with_accent(mut self, accent: char, size: f64) -> Self {
        let Some(glyph) = Face::Upright.glyph(accent) else { return self };
        let (top, [left, bottom, right, _]) = (self.edge(3), glyph.bounds);
        let slant = self.glyphs.first().map_or(0.0, |first| first.glyph.face.slant());
        let middle = self.width / 2.0 + slant * (top - 0.2 * size);
        let at = [middle - size * left.midpoint(right), top + size * (0.07 - bottom)];
        self.glyphs.push(Placed { glyph, at, size });
        self
    }
}

/// Unicode has eight of these capitals apart from the others.
fn calligraphic(letter: char) -> char {
    let apart = "BEFHILMR".chars().zip("ℬℰℱℋℐℒℳℛ".chars()).find(|pair| pair.0 == letter);
    let in_order = ('A'..='Z').zip('𝒜'..).find(|pair| pair.0 == letter);
    apart.or(in_order).map_or(letter, |pair| pair.1)
}
