//! Finds the header among the first lines, and with it the delimiter.

use super::cells::{Cells, SPACES, excerpt};
use super::headings::{Wanted, join_units};
use super::lines::{Lines, MAX_ROW};
use super::numbers::is_number;
use super::units::{Stated, is_evident};
use std::io::BufRead;

/// The header must stand within this many lines that are not blank.
const MAX_PREAMBLE: usize = 1000;
const MAX_COLUMNS: usize = 25_000;
/// The delimiter of a single column: a character that no line holds.
const NO_DELIMITER: char = '\n';

/// A line's number and its text.
type Line = (u64, String);

#[derive(Clone, Debug)]
pub struct Header {
    pub line: u64,
    pub delimiter: char,
    /// Its cells as the delimiter parts them, by which a repeat of it is known.
    pub cells: Vec<String>,
    /// One for each column.
    pub headings: Vec<String>,
    /// The cells of a row of units below it, or none.
    pub units: Vec<String>,
    /// The line after which the points start.
    pub last_line: u64,
    /// The number of spaces before it.
    pub indent: usize,
    /// The first line above it that looks like a point.
    pub stray_line: Option<u64>,
}

/// How well a line would serve as the header. The first field counts most.
#[derive(PartialEq, PartialOrd)]
struct Score {
    /// Any title has words between spaces, so those count only above numbers.
    is_plausible: bool,
    names: usize,
    is_above_numbers: bool,
    has_cells_below: bool,
}

impl Header {
    /// The line and the delimiter that name the most quantities, best with numbers below them.
    pub fn find(mut lines: Lines<impl BufRead>, wanted: &Wanted) -> Result<Self, String> {
        let (mut start, mut text, mut bytes) = (Vec::new(), String::new(), 0);
        while start.len() < MAX_PREAMBLE && bytes < 4 * MAX_ROW && lines.read(&mut text)? {
            if text.contains(char::is_alphanumeric) {
                bytes += text.len();
                start.push((lines.number, text.clone()));
            }
        }
        let mut best = None;
        for (index, line) in start.iter().enumerate() {
            for delimiter in [NO_DELIMITER, ',', ';', '\t', '|', SPACES] {
                if let Some((score, header)) =
                    Self::at(line, &start[index + 1..], delimiter, wanted)
                    && best.as_ref().is_none_or(|(best, _)| score > *best)
                {
                    best = Some((score, header));
                }
            }
        }
        let Some((_, mut header)) = best else {
            let Some((line, text)) = start.first() else { return Err("it is empty".into()) };
            return Err(format!(
                "no header names a parameter of the model (`baryo params` lists them); \
                 line {line} is `{}`",
                excerpt(text)
            ));
        };
        let Self { line, last_line, delimiter, ref headings, ref units, .. } = header;
        if header.cells.len() > MAX_COLUMNS {
            return Err(format!("line {line} has more than {MAX_COLUMNS} columns"));
        }
        if delimiter == SPACES && !units.is_empty() && units.len() != headings.len() {
            return Err(format!(
                "line {last_line} has {} units for {} columns; write `-` for a column without one",
                units.len(),
                headings.len()
            ));
        }
        let positions = positions(headings, wanted);
        let mut above = start.iter().take_while(|(number, _)| *number < line);
        let stray = above.find(|(_, text)| {
            let cells = Cells::of(text, delimiter);
            positions.iter().all(|&position| is_number(cells.get(position)))
        });
        header.stray_line = stray.map(|(line, _)| *line);
        Ok(header)
    }

    /// The header that a line would be, if it names anything.
    fn at(
        (line, text): &Line,
        below: &[Line],
        delimiter: char,
        wanted: &Wanted,
    ) -> Option<(Score, Self)> {
        if !text.contains(|c: char| c.is_alphabetic() || c == '_') {
            return None;
        }
        let split = Cells::of(uncommented(text), delimiter);
        let cells = || split.iter().take(MAX_COLUMNS + 1);
        let headings: Vec<_> = match delimiter {
            SPACES => join_units(cells()),
            _ => cells().map(String::from).collect(),
        };
        let positions = positions(&headings, wanted);
        if positions.is_empty() {
            return None;
        }
        let units = below.first().and_then(|(_, text)| unit_row(text, delimiter, &positions));
        let first_row = below.get(usize::from(units.is_some()));
        let first_row = Cells::of(first_row.map_or("", |(_, text)| text), delimiter);
        let row_names = usize::from(first_row.width() == headings.len() + 1);
        let has_number = |&at: &usize| (at..=at + row_names).any(|at| is_number(first_row.get(at)));
        let is_above_numbers = positions.iter().any(has_number);
        // Prose is full of words that are a name in another case, so those too need numbers.
        let counts = |&&at: &&usize| is_above_numbers || wanted.has(&headings[at]);
        let names = positions.iter().filter(counts).count();
        let score = Score {
            is_plausible: is_above_numbers || (delimiter != SPACES && names > 0),
            names,
            is_above_numbers,
            has_cells_below: first_row.len() >= headings.len(),
        };
        let header = Self {
            line: *line,
            delimiter,
            cells: cells().map(String::from).collect(),
            headings,
            last_line: if units.is_some() { below[0].0 } else { *line },
            units: units.unwrap_or_default(),
            indent: text.len() - text.trim_start_matches(' ').len(),
            stray_line: None,
        };
        Some((score, header))
    }

    /// Makes room for a first column that has no heading.
    pub fn add_row_names(&mut self) {
        self.headings.insert(0, String::new());
        if !self.units.is_empty() {
            self.units.insert(0, String::new());
        }
    }
}

/// NumPy writes its header as a comment.
fn uncommented(text: &str) -> &str {
    text.trim_start_matches(' ').strip_prefix('#').unwrap_or(text)
}

/// Those of the headings that name something wanted.
fn positions(headings: &[String], wanted: &Wanted) -> Vec<usize> {
    (0..headings.len()).filter(|&at| wanted.read(&headings[at]).is_some()).collect()
}

/// The cells of a line, if they are the units of the columns at `positions`.
fn unit_row(text: &str, delimiter: char, positions: &[usize]) -> Option<Vec<String>> {
    /// Units that are not converted, but must not pass for a bad point either.
    const FOREIGN: [&str; 4] = ["1/T", "T", "fm", "K"];
    let cells = Cells::of(uncommented(text), delimiter);
    let is_units = if uncommented(text) == text {
        let wanted = || positions.iter().map(|&at| cells.get(at));
        let is_unit = |cell: &str| {
            is_evident(cell) || cell.starts_with(['[', '(']) || FOREIGN.contains(&cell)
        };
        (wanted().any(is_unit) || cells.iter().all(is_unit))
            && wanted().all(|cell| cell == "1" || !is_number(cell))
    } else {
        cells.iter().any(is_evident) && cells.iter().all(|cell| Stated::parse(cell).is_some())
    };
    (is_units && !cells.is_open()).then(|| cells.iter().map(String::from).collect())
}
