//! The units that a header states, and their conversion.

use baryo_ir::units::Unit;
use std::f64::consts::PI;

/// What turns a number in a stated unit into one in powers of GeV, or in radians.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Conversion {
    decades: i32,
    factor: f64,
}

impl Conversion {
    pub const NONE: Self = Self { decades: 0, factor: 1.0 };

    pub fn apply(self, value: f64) -> f64 {
        if self.decades == 0 {
            return value * self.factor;
        }
        // Moving the decimal point makes 0.07 TeV exactly 70 GeV, which a product does not.
        let text = format!("{value:e}");
        let shifted = text.split_once('e').and_then(|(digits, exponent)| {
            format!("{digits}e{}", exponent.parse::<i32>().ok()? + self.decades).parse().ok()
        });
        shifted.unwrap_or(f64::NAN) * self.factor
    }
}

/// A unit as a header states it.
#[derive(Clone, Copy)]
pub struct Stated {
    pub unit: Unit,
    pub conversion: Conversion,
}

impl Stated {
    /// Reads `TeV`, `GeV^2`, `1/GeV`, `GeV⁻¹`, `GeV/c²`, `deg` and the like.
    pub fn parse(text: &str) -> Option<Self> {
        let text = plain(text);
        let (unit, decades, factor) = match &*text.to_lowercase() {
            "" | "-" | "--" | "none" | "dimensionless" | "unitless" => (Unit::NUMBER, 0, 1.0),
            "%" | "percent" => (Unit::NUMBER, -2, 1.0),
            "rad" | "radian" | "radians" => (Unit::Radian, 0, 1.0),
            "mrad" => (Unit::Radian, -3, 1.0),
            "deg" | "degree" | "degrees" | "°" => (Unit::Radian, 0, PI / 180.0),
            "pi" | "π" => (Unit::Radian, 0, PI),
            _ => energy(&text).map(|(power, decades)| (Unit::GeV(power), decades, 1.0))?,
        };
        Some(Self { unit, conversion: Conversion { decades, factor } })
    }
}

/// Whether a text is a unit even without brackets round it. The `c` of `T_c` is not.
pub fn is_evident(text: &str) -> bool {
    Stated::parse(text).is_some_and(|stated| stated.unit != Unit::NUMBER)
}

/// Without spaces, brackets, superscripts, marks of a power, and LaTeX.
fn plain(text: &str) -> String {
    let text = ["**", "\\mathrm", "\\text", "\\rm"]
        .iter()
        .fold(text.to_owned(), |text, mark| text.replace(mark, ""));
    let kept = text.chars().filter(|&c| !c.is_whitespace() && !"^$()[]{}".contains(c));
    let pairs = || "⁰¹²³⁴⁵⁶⁷⁸⁹⁻−·".chars().zip("0123456789--*".chars());
    kept.map(|c| pairs().find(|pair| pair.0 == c).map_or(c, |pair| pair.1)).collect()
}

/// The power of GeV and the power of ten in a quotient of energies.
fn energy(text: &str) -> Option<(i32, i32)> {
    let (mut power, mut decades) = (0, 0);
    let factors: Vec<_> = text.split('/').collect();
    if factors.len() > 3 {
        return None;
    }
    for (index, &factor) in factors.iter().enumerate() {
        if index == 0 && matches!(factor, "" | "1") {
            continue;
        }
        let letters = factor.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(factor.len());
        let (name, exponent) = factor.split_at(letters);
        let exponent = if exponent.is_empty() { 1 } else { exponent.parse::<i8>().ok()?.into() };
        let exponent: i32 = if index == 0 { exponent } else { -exponent };
        let size = match &*name.to_lowercase() {
            _ if name == "c" => continue,
            _ if name == "meV" => -12,
            "ev" => -9,
            "kev" => -6,
            "mev" => -3,
            "gev" => 0,
            "tev" => 3,
            "pev" => 6,
            _ => return None,
        };
        (power, decades) = (power + exponent, decades + size * exponent);
    }
    Some((power, decades))
}
