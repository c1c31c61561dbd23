//! The two fonts that every figure is set in. `fonts/subset.py` writes their files.

use std::collections::HashMap;
use std::sync::LazyLock;

/// The units of a glyph in one em.
pub const UNITS: f64 = 1000.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Face {
    Upright,
    Italic,
}

#[derive(Debug)]
pub struct Glyph {
    pub face: Face,
    pub character: char,
    /// Its number in the TrueType file.
    pub id: u16,
    /// This and the next are in em.
    pub advance: f64,
    /// Left, bottom, right and top.
    pub bounds: [f64; 4],
    /// In [`UNITS`] and with y upwards, as the absolute commands M, L, H, V, Q and Z of SVG.
    pub outline: &'static str,
}

impl Face {
    pub const ALL: [Self; 2] = [Self::Upright, Self::Italic];

    pub fn name(self) -> &'static str {
        ["BaryoFigure-Upright", "BaryoFigure-Italic"][self as usize]
    }

    pub fn truetype(self) -> &'static [u8] {
        match self {
            Self::Upright => include_bytes!("fonts/upright.ttf"),
            Self::Italic => include_bytes!("fonts/italic.ttf"),
        }
    }

    /// How far its letters lean, as a share of their height.
    pub fn slant(self) -> f64 {
        [0.0, 0.29][self as usize]
    }

    pub fn glyph(self, character: char) -> Option<&'static Glyph> {
        static GLYPHS: LazyLock<[HashMap<char, Glyph>; 2]> = LazyLock::new(|| {
            let tables = [include_str!("fonts/upright.txt"), include_str!("fonts/italic.txt")];
            Face::ALL.map(|face| {
                let glyphs = tables[face as usize].lines().filter_map(|line| read(face, line));
                glyphs.map(|glyph| (glyph.character, glyph)).collect()
            })
        });
        GLYPHS[self as usize].get(&character)
    }
}

fn read(face: Face, line: &'static str) -> Option<Glyph> {
    let (numbers, outline) = line.split_once(':')?;
    let numbers: Vec<f64> = numbers.split(' ').filter_map(|x| x.parse().ok()).collect();
    let [code, id, advance, bounds @ ..]: [f64; 7] = numbers.try_into().ok()?;
    Some(Glyph {
        face,
        character: char::from_u32(code as u32)?,
        id: id as u16,
        advance: advance / UNITS,
        bounds: bounds.map(|x| x / UNITS),
        outline,
    })
}
