//! Axes: how values map to positions, and where the ticks stand.

use super::label::Label;
use crate::{Error, Model, ParamName, Unit};

/// An axis with its label. Its range follows from the data.
#[derive(Clone, Debug)]
pub struct Axis {
    label: Label,
    unit: String,
    spacing: Spacing,
    /// The width of a wall, which is shaded about 0.
    pub(super) wall: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Spacing {
    Linear,
    Log,
    /// Linear below this size, and logarithmic above it on both sides of zero.
    SignedLog(f64),
}

impl Axis {
    /// A linear axis.
    pub fn linear(label: &str) -> Self {
        Self { label: label.into(), unit: String::new(), spacing: Spacing::Linear, wall: None }
    }

    /// A logarithmic axis. Values that are not positive are left out.
    pub fn log(label: &str) -> Self {
        Self { spacing: Spacing::Log, ..Self::linear(label) }
    }

    /// An axis that is linear up to about `knee`, and logarithmic beyond it for both signs.
    pub fn signed_log(label: &str, knee: f64) -> Self {
        let spacing =
            if knee.is_normal() { Spacing::SignedLog(knee.abs()) } else { Spacing::Linear };
        Self { spacing, ..Self::linear(label) }
    }

    /// The axis of z that shows both a wall of this width, in 1/GeV, and the long tails.
    /// The wall is shaded.
    pub fn wall(width: f64) -> Self {
        let z = Self::signed_log("", width / 2.0).label(Label::letter('z', ""));
        Self { wall: Some(width), ..z.unit("GeV⁻¹") }
    }

    /// Labels it with a parameter's symbol, and with its unit where the model implies one.
    pub fn of_parameter(self, model: &Model, param: impl ParamName) -> Result<Self, Error> {
        let param = model.param(param)?;
        let unit = param.unit().filter(|&unit| unit != Unit::NUMBER);
        let unit = unit.map(|unit| unit.to_string()).unwrap_or_default();
        Ok(Self { label: Label::parameter(model, param)?, unit, ..self })
    }

    /// Replaces its label by one that may hold symbols.
    #[must_use]
    pub fn label(self, label: Label) -> Self {
        Self { label, ..self }
    }

    /// Sets the unit, which follows the label in brackets.
    #[must_use]
    pub fn unit(self, unit: &str) -> Self {
        Self { unit: unit.to_owned(), ..self }
    }

    /// The axis over the values that it can show, widened at each end by the share `margin`.
    pub(super) fn over(
        &self,
        values: impl Iterator<Item = f64>,
        margin: f64,
        ticks: usize,
    ) -> Scale {
        let spacing = self.spacing;
        let positions = values.map(|value| spacing.forward(value)).filter(|x| x.is_finite());
        let (low, high) = positions.fold((f64::MAX, f64::MIN), |(a, b), x| (a.min(x), b.max(x)));
        let (low, high) = if low > high { (0.0, 1.0) } else { (low, high) };
        let size = low.abs().max(high.abs());
        let pad = match high - low {
            span if span > 1e-9 * size => margin * span,
            _ if size > 0.0 => 0.1 * size,
            _ => 1.0,
        };
        let (low, high) = (low - pad, high + pad);
        let (title, minor) = (self.label.clone(), Vec::new());
        let mut scale = Scale { spacing, low, high, ticks: Vec::new(), minor, title };
        let factor = scale.place_ticks(ticks);
        let unit = [factor.as_str(), &self.unit].join(" ");
        if !unit.trim().is_empty() {
            scale.title = scale.title.then(&*format!("  [{}]", unit.trim()));
        }
        scale
    }
}

impl Spacing {
    fn forward(self, value: f64) -> f64 {
        match self {
            Self::Linear => value,
            Self::Log => value.ln(),
            Self::SignedLog(knee) => (value / knee).asinh(),
        }
    }

    fn back(self, position: f64) -> f64 {
        match self {
            Self::Linear => position,
            Self::Log => position.exp(),
            Self::SignedLog(knee) => knee * position.sinh(),
        }
    }
}

/// An axis with a range.
#[derive(Clone)]
pub(super) struct Scale {
    spacing: Spacing,
    low: f64,
    high: f64,
    pub ticks: Vec<(f64, String)>,
    /// The ticks between those, which have no number.
    minor: Vec<f64>,
    pub title: Label,
}

impl Scale {
    /// From 0 at the low end to 1 at the high end; not finite for a value that cannot be shown.
    pub fn share(&self, value: f64) -> f64 {
        (self.spacing.forward(value) - self.low) / (self.high - self.low)
    }

    pub fn value(&self, share: f64) -> f64 {
        self.spacing.back(self.low + share * (self.high - self.low))
    }

    /// Where each tick stands, and its length beside that of one with a number.
    pub fn marks(&self) -> impl Iterator<Item = (f64, f64)> {
        let minor = self.minor.iter().filter(|&&value| (0.0..=1.0).contains(&self.share(value)));
        self.ticks.iter().map(|tick| (tick.0, 1.0)).chain(minor.map(|&value| (value, 0.5)))
    }

    /// Places at most about `most` ticks, and returns the power of ten that their labels leave out.
    fn place_ticks(&mut self, most: usize) -> String {
        if self.spacing != Spacing::Linear {
            self.ticks = self.decades(most);
            if self.ticks.len() >= 3 {
                self.minor = self.within_decades();
                return String::new();
            }
        }
        let (start, end) = (self.value(0.0), self.value(1.0));
        let least = (end - start) / most as f64;
        let decade = 10f64.powf(least.log10().floor());
        let step = [1.0, 2.0, 5.0].map(|x| x * decade).into_iter().find(|&x| x >= least);
        let step = step.unwrap_or(10.0 * decade);
        let exponent = start.abs().max(end.abs()).log10().floor() as i32;
        let exponent = if (-2..4).contains(&exponent) { 0 } else { exponent };
        let unit = 10f64.powi(exponent);
        let digits = (-(step / unit).log10() - 1e-6).ceil().clamp(0.0, 12.0) as usize;
        let first = (start / step - 1e-9).ceil();
        let values = (0..=most).map(|i| (first + i as f64) * step + 0.0);
        let label = |value: f64| format!("{:.digits$}", value / unit).replace('-', "−");
        self.ticks = values.filter(|&x| x <= end + 1e-9 * step).map(|x| (x, label(x))).collect();
        let parts = if (step / decade).round() == 2.0 { 4 } else { 5 };
        let places = (0..(most + 2) * parts).filter(|i| i % parts > 0);
        self.minor = places.map(|i| (first - 1.0 + i as f64 / parts as f64) * step).collect();
        if exponent == 0 { String::new() } else { power_of_ten(exponent) }
    }

    /// The whole multiples of each power of ten, on a logarithmic axis of few decades.
    fn within_decades(&self) -> Vec<f64> {
        let [low, high] = [0.0, 1.0].map(|share| self.value(share).log10().floor() as i32);
        if self.spacing != Spacing::Log || high.saturating_sub(low) > 8 {
            return Vec::new();
        }
        (low..=high)
            .flat_map(|power| (1..10).map(move |i| f64::from(i) * 10f64.powi(power)))
            .collect()
    }

    /// The densest of the usual logarithmic ticks that keep their distance.
    fn decades(&self, most: usize) -> Vec<(f64, String)> {
        let patterns: [(&[f64], usize); 8] = [
            (&[1.0, 2.0, 5.0], 1),
            (&[1.0], 1),
            (&[1.0], 2),
            (&[1.0], 3),
            (&[1.0], 5),
            (&[1.0], 10),
            (&[1.0], 25),
            (&[1.0], 100),
        ];
        let gap = 0.75 / most as f64;
        let candidates = patterns.into_iter().map(|(digits, stride)| {
            let powers = (-300..=300).step_by(stride).map(|exponent| 10f64.powi(exponent));
            let sizes = powers.flat_map(|power| digits.iter().map(move |digit| digit * power));
            let from_zero = |x: f64| (self.share(x) - self.share(0.0)).abs();
            let sizes = sizes.filter(|&size| from_zero(size) >= gap);
            let mut values: Vec<_> = sizes.flat_map(|size| [size, -size]).chain([0.0]).collect();
            values.retain(|&value| (-1e-9..=1.0 + 1e-9).contains(&self.share(value)));
            values.sort_by(f64::total_cmp);
            values
        });
        let is_spaced = |values: &Vec<f64>| {
            values.windows(2).all(|w| self.share(w[1]) - self.share(w[0]) >= gap)
        };
        let values = { candidates }.find(is_spaced).unwrap_or_default();
        values.into_iter().map(|value| (value, scientific(value, 1))).collect()
    }
}

/// A number to so many significant digits, as in 0.05, 10⁴ and −8.7×10⁻¹⁰.
pub fn scientific(value: f64, digits: usize) -> String {
    let text = format!("{:.*e}", digits - 1, value.abs());
    let sign = if value < 0.0 { "−" } else { "" };
    let Some((mantissa, exponent)) = text.split_once('e') else {
        return if value.is_nan() { "–".into() } else { format!("{sign}∞") };
    };
    let [mantissa, whole] = [mantissa, &text].map(|x| x.parse::<f64>().unwrap_or(f64::NAN));
    match exponent.parse().unwrap_or(0) {
        -2..=3 => format!("{sign}{whole}"),
        -3 if digits == 1 => format!("{sign}{whole}"),
        exponent if mantissa == 1.0 => format!("{sign}{}", power_of_ten(exponent)),
        exponent => format!("{sign}{mantissa}×{}", power_of_ten(exponent)),
    }
}

pub(super) fn power_of_ten(exponent: i32) -> String {
    format!("10{}", superscript(exponent))
}

fn superscript(number: i32) -> String {
    const DIGITS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    number.to_string().chars().map(|c| c.to_digit(10).map_or('⁻', |d| DIGITS[d as usize])).collect()
}
