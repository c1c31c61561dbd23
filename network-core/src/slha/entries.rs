//! The numbers of a spectrum, each at the scale where it is taken.

use super::file::{Line, Spectrum};
use super::words::{Key, excerpt, label, number_in};
use std::fmt;

/// One number in a spectrum file.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Entry {
    /// The block's name, in upper case.
    pub block: String,
    /// The indices before the number.
    pub indices: Vec<i64>,
    /// The number.
    pub value: f64,
    /// The line, from 1.
    pub line: usize,
    /// The block's renormalisation scale Q in GeV, if it states one.
    pub scale: Option<f64>,
}

/// What was looked for, `None` if the file lacks it, or why it is unreadable.
pub(super) type Lookup<T> = Result<Option<T>, String>;

impl Entry {
    pub(super) fn key(&self) -> Key<'_> {
        (&self.block, &self.indices)
    }
}

/// As in `HMIX(1) on line 80, Q = 871.1`.
impl fmt::Display for Entry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} on line {}", label(self.key()), self.line)?;
        match self.scale {
            Some(scale) if scale < 1e6 => write!(f, ", Q = {scale:.1}"),
            Some(scale) => write!(f, ", Q = {scale:.3e}"),
            None => Ok(()),
        }
    }
}

impl Spectrum {
    /// All of these entries. They are taken at the lowest scale that has them all, or else each at
    /// its own lowest.
    pub(super) fn entries(&self, keys: &[Key]) -> Lookup<Vec<Entry>> {
        let lines: Vec<Vec<Line>> = keys.iter().map(|&key| self.lines(key).collect()).collect();
        if lines.iter().any(Vec::is_empty) {
            return Ok(None);
        }
        let scales: Vec<_> = lines.iter().map(|lines| scales(lines)).collect();
        let running = scales.iter().filter(|scales| !scales.is_empty());
        let has =
            |scales: &Vec<f64>, scale| scales.binary_search_by(|s| s.total_cmp(scale)).is_ok();
        let mut candidates = running.clone().next().into_iter().flatten();
        let shared = candidates.find(|scale| running.clone().all(|scales| has(scales, scale)));
        let entries = keys.iter().zip(&lines).zip(&scales).map(|((&key, lines), scales)| {
            at_scale(key, lines, scales.first().map(|own| *shared.unwrap_or(own)))
        });
        entries.collect::<Result<_, _>>().map(Some)
    }

    pub(super) fn entry(&self, key: Key) -> Lookup<Entry> {
        Ok(self.entries(&[key])?.and_then(|mut entries| entries.pop()))
    }

    /// The entry at the scale of another, or at none.
    pub(super) fn entry_beside(&self, key: Key, other: &Entry) -> Lookup<Entry> {
        let fits = |line: &Line| {
            line.scale.zip(other.scale).is_none_or(|(own, other)| own == other || own.is_nan())
        };
        let lines: Vec<_> = self.lines(key).filter(fits).collect();
        let scale = scales(&lines).first().copied();
        (!lines.is_empty()).then(|| at_scale(key, &lines, scale)).transpose()
    }

    pub(super) fn comment(&self, entry: &Entry) -> &str {
        self.lines(entry.key())
            .find(|line| line.number == entry.line)
            .map_or("", |line| line.comment)
    }
}

/// The one value that these lines give at a scale.
fn at_scale(key: Key, lines: &[Line], scale: Option<f64>) -> Result<Entry, String> {
    let name = label(key);
    if let Some(line) = lines.iter().find(|line| line.scale.is_some_and(f64::is_nan)) {
        return Err(format!("the scale Q above {name} on line {} is not a number", line.number));
    }
    let mut first: Option<Entry> = None;
    for line in lines.iter().filter(|line| line.scale == scale) {
        let (number, text) = (line.number, excerpt(line.text));
        let value = number_in(line.text)
            .ok_or_else(|| format!("{name} on line {number} is `{text}`, not a finite number"))?;
        let (block, indices) = (key.0.to_owned(), key.1.to_vec());
        let first = first.get_or_insert(Entry { block, indices, value, line: number, scale });
        if first.value != value {
            return Err(format!("{name} differs between lines {} and {number}", first.line));
        }
    }
    first.ok_or_else(|| format!("{name} is missing"))
}

/// The distinct scales of these lines, rising.
pub(super) fn scales(lines: &[Line]) -> Vec<f64> {
    let mut scales: Vec<_> = lines.iter().filter_map(|line| line.scale).collect();
    scales.sort_by(f64::total_cmp);
    scales.dedup();
    scales
}
