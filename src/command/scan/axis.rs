//! The ranges of `--vary` and `--sample`. Their values are part of the stored format: `--resume`
//! must find the same ones in every release.

use std::fmt;
use std::io::Write;

/// A parameter with a linear or logarithmic range.
#[derive(Clone)]
pub struct Range {
    pub name: String,
    pub ends: [f64; 2],
    pub is_logarithmic: bool,
}

/// A range in even steps.
#[derive(Clone)]
pub struct Axis {
    pub range: Range,
    pub count: u64,
}

impl Range {
    /// NAME=LO:HI, with an optional `:log`.
    pub fn parse(text: &str) -> Result<Self, String> {
        let form = "expected NAME=LO:HI or NAME=LO:HI:log, such as tan_beta=2:20";
        Self::with_fields::<0>(text, form).map(|(range, _)| range)
    }

    /// The range, and the `N` fields that follow its ends.
    fn with_fields<'a, const N: usize>(
        text: &'a str,
        form: &str,
    ) -> Result<(Self, [&'a str; N]), String> {
        let (name, fields) = text.rsplit_once('=').ok_or(form)?;
        let mut fields: Vec<_> = fields.split(':').map(str::trim).collect();
        let is_logarithmic = fields.pop_if(|last| *last == "log").is_some();
        let [low, high, rest @ ..] = &fields[..] else { return Err(form.into()) };
        let rest = rest.try_into().map_err(|_| form)?;
        let end = |text: &str| {
            let value = baryo::text::number(text).filter(|value| value.is_finite());
            value.ok_or(format!("`{text}` is not a number"))
        };
        let ends = [end(low)?, end(high)?];
        if is_logarithmic && (ends.contains(&0.0) || (ends[0] < 0.0) != (ends[1] < 0.0)) {
            return Err("a logarithmic range cannot include 0".into());
        }
        Ok((Self { name: name.trim().to_owned(), ends, is_logarithmic }, rest))
    }

    /// The value in sample `index`, where this is range number `position`. Each is a hash of its
    /// place, so that shards and threads need no common state.
    pub fn sample(&self, seed: u64, index: u64, position: usize) -> f64 {
        let bits = split_mix(split_mix(split_mix(seed) ^ index) ^ position as u64);
        self.at((bits >> 11) as f64 / (1u64 << 53) as f64)
    }

    /// The value at a share of the way, without the last digits, which are rounding noise.
    fn at(&self, share: f64) -> f64 {
        let [low, high] = self.ends;
        let between = |low: f64, high: f64| low * (1.0 - share) + high * share;
        let size = low.abs().max(high.abs());
        let (value, digits) = if self.is_logarithmic {
            (10f64.powf(between(low.abs().log10(), high.abs().log10())).copysign(low), 14.0)
        } else {
            let value = between(low, high);
            (value, 15.0 + value.abs().log10().floor() - size.log10().floor())
        };
        let is_narrow = (high - low).abs() < 1e-9 * size;
        let value = if is_narrow { value } else { round(value, digits) };
        value.clamp(low.min(high), low.max(high))
    }

    fn scale(&self) -> &str {
        if self.is_logarithmic { ":log" } else { "" }
    }
}

impl Axis {
    /// NAME=LO:HI:N, with an optional `:log`.
    pub fn parse(text: &str) -> Result<Self, String> {
        let form = "expected NAME=LO:HI:N or NAME=LO:HI:N:log, such as tan_beta=2:20:10; \
                    a list of values goes in a file, for --points";
        let (range, [count]) = Range::with_fields(text, form)?;
        let count = count.parse().ok().filter(|&count| count > 0);
        Ok(Self { range, count: count.ok_or("N must be a whole number from 1")? })
    }

    pub fn value(&self, step: u64) -> f64 {
        match step {
            0 => self.range.ends[0],
            _ if step == self.count - 1 => self.range.ends[1],
            _ => self.range.at(step as f64 / (self.count - 1) as f64),
        }
    }
}

impl fmt::Display for Range {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}={:e}:{:e}{}", self.name, self.ends[0], self.ends[1], self.scale())
    }
}

impl fmt::Display for Axis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Range { name, ends: [low, high], .. } = &self.range;
        write!(f, "{name}={low:e}:{high:e}:{}{}", self.count, self.range.scale())
    }
}

/// `value` to a number of significant digits; with none, it is 0.
fn round(value: f64, digits: f64) -> f64 {
    if digits < 1.0 {
        return 0.0;
    }
    let mut text = std::io::Cursor::new([0; 32]);
    let _ = write!(text, "{value:.*e}", (digits as usize).clamp(1, 17) - 1);
    let text = std::str::from_utf8(&text.get_ref()[..text.position() as usize]);
    text.ok().and_then(|text| text.parse().ok()).unwrap_or(value)
}

/// One step of the SplitMix64 generator.
fn split_mix(state: u64) -> u64 {
    let mut bits = state.wrapping_add(0x9e37_79b9_7f4a_7c15);
    bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ (bits >> 31)
}
