//! The rows below the header, one at a time.

use super::cells::{Cells, SPACES, excerpt};
use super::header::Header;
use super::headings::Column;
use super::lines::{Lines, MAX_ROW};
use super::numbers::{self, Decimal, is_number};
use super::shape::is_remark;
use std::io::BufRead;

/// All that is needed to read the rows.
#[derive(Clone, Debug)]
pub struct Layout {
    pub header: Header,
    pub decimal: Decimal,
    /// The positions of the wanted columns.
    pub wanted: Vec<usize>,
    /// For each heading, whether it stands above text and never above a number.
    pub is_text: Vec<bool>,
}

/// A cursor over the points of a file.
pub struct Rows<R> {
    layout: Layout,
    pub(super) lines: Lines<R>,
    pub(super) text: String,
    pub(super) cells: Cells,
    /// The line on which the current row starts.
    pub(super) line: u64,
}

impl<R: BufRead> Rows<R> {
    pub(super) fn new(layout: Layout, input: R) -> Result<Self, String> {
        let (mut lines, mut text) = (Lines::new(input)?, String::new());
        while lines.number < layout.header.last_line && lines.read(&mut text)? {}
        Ok(Self { layout, lines, text, cells: Cells::default(), line: 0 })
    }

    /// Moves to the next point, past blank rows, comments and repeats of the header.
    pub fn advance(&mut self) -> Result<bool, String> {
        let Layout { header, wanted, .. } = &self.layout;
        while self.lines.read(&mut self.text)? {
            self.line = self.lines.number;
            self.cells.split(&self.text, header.delimiter);
            // A label such as #1 starts no comment.
            if self.text.trim_start().starts_with('#')
                && !wanted.iter().all(|&position| is_number(self.cells.get(position)))
            {
                self.cells = Cells::default();
                continue;
            }
            while self.cells.is_open() {
                if self.cells.bytes() > MAX_ROW || !self.lines.read(&mut self.text)? {
                    let line = self.line;
                    return Err(format!("the quote that opens on line {line} is not closed"));
                }
                self.cells.split(&self.text, header.delimiter);
            }
            let repeats = |cells: &[String]| {
                !cells.is_empty() && cells.iter().enumerate().all(|(i, c)| c == self.cells.get(i))
            };
            let is_header = repeats(&header.cells) || repeats(&header.units);
            // DOS ends a file with the first, and Markdown a block with the second.
            let is_end = matches!(self.text.trim_end(), "\u{1a}" | "```");
            if self.cells.width() > 0 && !is_header && !is_end {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The current row's cell in a column.
    pub fn text(&self, column: &Column) -> &str {
        self.cells.get(column.position)
    }

    /// The number in that cell, in the quantity's own unit, or why the current row gives none.
    pub fn number(&self, column: &Column) -> Result<f64, String> {
        let (line, name, cell) = (self.line, &column.name, self.text(column));
        let (found, expected) = (self.cells.width(), self.layout.header.headings.len());
        let miscounted = |cause| {
            Err(format!("line {line} has {found} cells, but the header has {expected}; {cause}"))
        };
        if found > expected {
            return miscounted("a cell that holds the delimiter needs quotes");
        }
        if self.may_be_shifted() {
            return miscounted("spaces do not show which is missing");
        }
        let value = numbers::parse(cell, self.layout.decimal);
        let value = value.map(|value| column.conversion.apply(value));
        value.filter(|value| value.is_finite()).ok_or_else(|| match cell {
            "" => format!("line {line} has no value for `{name}`"),
            _ => format!("line {line} has `{}` for `{name}`, which is not a number", excerpt(cell)),
        })
    }

    /// Whether a gap between spaces may have moved numbers under other headings. It has not if the
    /// row ends in a number and only text is missing, since that text would have moved too.
    pub(super) fn may_be_shifted(&self) -> bool {
        let Layout { header, wanted, is_text, .. } = &self.layout;
        let found = self.cells.width();
        // A row without a wanted cell is bad anyway, and for a plainer reason.
        header.delimiter == SPACES
            && wanted.iter().all(|&position| position < found)
            && header.headings.get(found).is_some_and(|missing| !is_remark(missing))
            && !(is_text[found] && is_number(self.cells.get(found - 1)))
    }
}
