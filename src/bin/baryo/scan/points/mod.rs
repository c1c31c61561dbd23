//! Reads a table of points, as people and spreadsheets save it, in constant memory.
//!
//! [`Table::survey`] goes through the whole file, so that an ambiguity is refused before the first
//! point is solved. [`Table::rows`] then reads it again. Nothing here uses the rest of the command.

mod cells;
mod lines;
mod numbers;

pub use numbers::Decimal;

use cells::{Cells, SPACES};
use lines::{Lines, MAX_ROW};
use numbers::Evidence;
use std::io::BufRead;

/// The header must stand within this many lines that are not blank.
const MAX_PREAMBLE: usize = 1000;
const MAX_COLUMNS: usize = 25_000;
/// The delimiter of a single column: a character that no line holds.
const NO_DELIMITER: char = '\n';

#[derive(Clone, Debug)]
pub struct Column {
    /// Its name in the header, or `column_3` if it has none.
    pub name: String,
    pub is_param: bool,
    position: usize,
}

/// How a points file is laid out.
#[derive(Clone, Debug)]
pub struct Table {
    /// Every column with a name or with contents.
    pub columns: Vec<Column>,
    /// The number of points.
    pub len: u64,
    pub decimal: Decimal,
    /// The first line above the header that looks like a point.
    pub stray_line: Option<u64>,
    /// The first line that is neither UTF-8 nor UTF-16.
    pub legacy_line: Option<u64>,
    header: Header,
}

#[derive(Clone, Debug)]
struct Header {
    line: u64,
    delimiter: char,
    names: Vec<String>,
}

impl Table {
    /// `open` gives the file from its start, and `decimal` overrides the detection of that mark.
    pub fn survey<R: BufRead>(
        open: impl Fn() -> Result<R, String>,
        is_param: &dyn Fn(&str) -> bool,
        decimal: Option<Decimal>,
    ) -> Result<Self, String> {
        let (header, stray_line) = Header::find(Lines::new(open()?)?, is_param)?;
        let column = |(position, name): (usize, &String)| Column {
            name: if name.is_empty() { format!("column_{}", position + 1) } else { name.clone() },
            is_param: is_param(name),
            position,
        };
        let columns: Vec<_> = header.names.iter().enumerate().map(column).collect();
        let mut seen = std::collections::HashSet::new();
        if let Some(twice) = columns.iter().find(|c| c.is_param && !seen.insert(&c.name)) {
            return Err(format!("line {} has two columns `{}`", header.line, twice.name));
        }
        let mut is_used: Vec<_> = header.names.iter().map(|name| !name.is_empty()).collect();
        let mut table = Self {
            columns,
            len: 0,
            decimal: Decimal::Point,
            stray_line,
            legacy_line: None,
            header,
        };
        let (mut rows, mut evidence) = (table.rows(open()?)?, Evidence::default());
        while rows.advance()? {
            table.len += 1;
            for column in &table.columns {
                let cell = rows.text(column);
                is_used[column.position] |= !cell.is_empty();
                if column.is_param {
                    evidence.add(cell, rows.line);
                }
            }
        }
        if table.len == 0 {
            return Err(format!("no points follow the header on line {}", table.header.line));
        }
        table.legacy_line = rows.lines.legacy_line;
        table.columns.retain(|column| is_used[column.position]);
        table.decimal = decimal.map_or_else(|| evidence.verdict(table.header.delimiter), Ok)?;
        Ok(table)
    }

    /// The points, from the file's start.
    pub fn rows<R: BufRead>(&self, input: R) -> Result<Rows<R>, String> {
        let (mut lines, mut text) = (Lines::new(input)?, String::new());
        while lines.number < self.header.line && lines.read(&mut text)? {}
        Ok(Rows { table: self.clone(), lines, text, cells: Cells::default(), line: 0 })
    }
}

impl Header {
    /// The line and the delimiter that name the most parameters, best with numbers below them.
    fn find(
        mut lines: Lines<impl BufRead>,
        is_param: &dyn Fn(&str) -> bool,
    ) -> Result<(Self, Option<u64>), String> {
        let (mut start, mut text, mut bytes) = (Vec::new(), String::new(), 0);
        while start.len() < MAX_PREAMBLE && bytes < 4 * MAX_ROW && lines.read(&mut text)? {
            if text.contains(char::is_alphanumeric) {
                bytes += text.len();
                start.push((lines.number, text.clone()));
            }
        }
        let split = |text: &str, delimiter| {
            let mut cells = Cells::default();
            cells.split(text, delimiter);
            cells
        };
        let mut best = None;
        for (index, (line, text)) in start.iter().enumerate() {
            // NumPy writes its header as a comment.
            let text = text.trim_start_matches(' ').strip_prefix('#').unwrap_or(text);
            for delimiter in [NO_DELIMITER, ',', ';', '\t', '|', SPACES] {
                let names = split(text, delimiter);
                let known: Vec<_> = names.iter().enumerate().filter(|(_, n)| is_param(n)).collect();
                if known.is_empty() {
                    continue;
                }
                let has_numbers = |(_, below): &(u64, String)| {
                    let below = split(below, delimiter);
                    known.iter().any(|&(position, _)| is_number(below.get(position)))
                };
                let is_above_numbers = start.get(index + 1).is_some_and(has_numbers);
                // Any title has words between spaces.
                let is_plausible = delimiter != SPACES || is_above_numbers;
                let score = (is_plausible, known.len(), is_above_numbers);
                if best.as_ref().is_none_or(|(best, _)| score > *best) {
                    let names = names.iter().take(MAX_COLUMNS + 1).map(String::from).collect();
                    best = Some((score, Self { line: *line, delimiter, names }));
                }
            }
        }
        let Some((_, header)) = best else {
            let Some((line, text)) = start.first() else { return Err("it is empty".into()) };
            return Err(format!(
                "no header names a parameter of the model (`baryo params` lists them; case counts); \
                 line {line} is `{}`",
                excerpt(text)
            ));
        };
        if header.names.len() > MAX_COLUMNS {
            return Err(format!("line {} has more than {MAX_COLUMNS} columns", header.line));
        }
        let mut above = start.iter().take_while(|(line, _)| *line < header.line);
        let stray = above.find(|(_, text)| {
            let cells = split(text, header.delimiter);
            header.names.iter().enumerate().all(|(i, n)| !is_param(n) || is_number(cells.get(i)))
        });
        let stray_line = stray.map(|(line, _)| *line);
        Ok((header, stray_line))
    }
}

/// A cursor over the points of a file.
pub struct Rows<R> {
    table: Table,
    lines: Lines<R>,
    text: String,
    cells: Cells,
    /// The line on which the current row starts.
    line: u64,
}

impl<R: BufRead> Rows<R> {
    /// Moves to the next point, past blank rows, comments and repeats of the header.
    pub fn advance(&mut self) -> Result<bool, String> {
        let Header { delimiter, names, .. } = &self.table.header;
        while self.lines.read(&mut self.text)? {
            self.line = self.lines.number;
            self.cells.split(&self.text, *delimiter);
            let mut params = self.table.columns.iter().filter(|column| column.is_param);
            // A label such as #1 starts no comment.
            if self.text.trim_start().starts_with('#')
                && !params.all(|column| is_number(self.cells.get(column.position)))
            {
                self.cells = Cells::default();
                continue;
            }
            while self.cells.is_open() {
                if self.cells.bytes() > MAX_ROW || !self.lines.read(&mut self.text)? {
                    return Err(format!(
                        "the quote that opens on line {} is not closed",
                        self.line
                    ));
                }
                self.cells.split(&self.text, *delimiter);
            }
            let is_header = names.iter().enumerate().all(|(i, name)| name == self.cells.get(i));
            if self.cells.width() > 0 && !is_header && self.text != "\u{1a}" {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The current row's cell in a column.
    pub fn text(&self, column: &Column) -> &str {
        self.cells.get(column.position)
    }

    /// The number in that cell, or why the current row gives none.
    pub fn number(&self, column: &Column) -> Result<f64, String> {
        let (line, name, cell) = (self.line, &column.name, self.text(column));
        let (found, expected) = (self.cells.width(), self.table.header.names.len());
        if found > expected {
            return Err(format!(
                "line {line} has {found} cells, but the header has {expected}; \
                 a cell that holds the delimiter needs quotes"
            ));
        }
        numbers::parse(cell, self.table.decimal).ok_or_else(|| match cell {
            "" => format!("line {line} has no value for `{name}`"),
            _ => format!("line {line} has `{}` for `{name}`, which is not a number", excerpt(cell)),
        })
    }
}

fn is_number(cell: &str) -> bool {
    numbers::parse(cell, Decimal::Point).or_else(|| numbers::parse(cell, Decimal::Comma)).is_some()
}

fn excerpt(text: &str) -> String {
    let shown = text.chars().take(80).map(|c| if c.is_control() { ' ' } else { c });
    shown.chain(text.chars().nth(80).map(|_| '…')).collect()
}
