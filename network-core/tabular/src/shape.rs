//! Whether the rows have the cells that the header promises.

use super::cells::{Cells, SPACES};
use super::header::Header;
use super::numbers::is_number;

/// What the rows have shown so far.
#[derive(Default)]
pub struct Shape {
    rows: u64,
    /// The rows with more cells than there are headings, and those with fewer.
    long: Tally,
    short: Tally,
    /// The rows with just one cell more.
    one_longer: u64,
    /// The rows whose first cell is the next number of a count from 0 or 1.
    counted: u64,
    count_start: u64,
    /// The rows whose first cell is quoted or is text.
    labelled: u64,
    /// The long rows that start with anything and then a number, which would suit a first column
    /// such as `id` as well as a row name does.
    doubtful: u64,
    /// The rows that start as R numbers them, with a quoted number before one that is not quoted.
    numbered: u64,
    /// The rows whose first cell ends to the left of the whole header.
    outdented: u64,
}

#[derive(Default)]
struct Tally {
    rows: u64,
    /// The line of the first, and its number of cells.
    first: (u64, usize),
}

impl Tally {
    fn add(&mut self, line: u64, cells: usize) {
        if self.rows == 0 {
            self.first = (line, cells);
        }
        self.rows += 1;
    }
}

impl Shape {
    /// `text` is the row's line.
    pub fn add(&mut self, header: &Header, cells: &Cells, text: &str, line: u64) {
        let expected = header.headings.len();
        if cells.width() > expected {
            self.long.add(line, cells.width());
        } else if cells.len() < expected && !is_remark(&header.headings[cells.len()]) {
            self.short.add(line, cells.len());
        }
        self.one_longer += u64::from(cells.width() == expected + 1);

        let (first, rest) = (cells.get(0), text.trim_start());
        let number = first.parse::<u64>().ok();
        if self.rows == 0 {
            self.count_start = number.unwrap_or(0).min(1);
        }
        self.counted += u64::from(number == Some(self.count_start + self.rows));
        // Only a long row can have a name, and this spares the others the parsing.
        let is_label = || rest.starts_with('"') || !(first.is_empty() || is_number(first));
        self.labelled += u64::from(cells.width() > expected && is_label());
        self.doubtful += u64::from(cells.width() > expected && is_number(cells.get(1)));
        let is_quoted_alone =
            || rest.starts_with('"') && rest.chars().nth(first.len() + 3) != Some('"');
        self.numbered += u64::from(number.is_some() && is_quoted_alone());
        let end = text.len() - rest.len() + first.chars().count();
        self.outdented += u64::from(header.delimiter == SPACES && end <= header.indent);
        self.rows += 1;
    }

    /// Whether each row starts with a name that has no heading, as pandas and R print tables.
    pub fn has_row_names(&self, header: &Header, is_first_wanted: bool) -> bool {
        // Between commas, `1,5` and `2,5` may as well have decimal commas.
        let is_counted = self.counted == self.rows && header.delimiter != ',';
        let is_named = is_counted || self.labelled >= self.long.rows;
        let is_clear = is_first_wanted || self.doubtful == 0 || self.numbered >= self.long.rows;
        2 * self.one_longer > self.rows
            && (self.outdented >= self.long.rows || (is_named && is_clear))
    }

    /// Refuses rows that cannot be matched to the header. A few such rows are only bad points.
    pub fn check(&self, header: &Header) -> Result<(), String> {
        let mismatch = |Tally { first: (line, cells), .. }: &Tally, advice: &str| {
            Err(format!(
                "line {line} has {cells} cells, but the header on line {} has {}; {advice}",
                header.line,
                header.headings.len()
            ))
        };
        let is_spaced = header.delimiter == SPACES;
        let advice = "name every column, and put quotes round a cell that holds the delimiter";
        if self.long.rows == self.rows || (is_spaced && 2 * self.long.rows > self.rows) {
            return mismatch(&self.long, advice);
        }
        let advice = "put quotes round a heading that has spaces, or separate the cells by commas";
        if is_spaced && self.short.rows == self.rows {
            return mismatch(&self.short, advice);
        }
        // Row names and a heading of two words make up for each other in number.
        let has_row_names = self.outdented == self.rows && self.counted == self.rows;
        if has_row_names && !header.headings[0].is_empty() {
            let line = header.line;
            return Err(format!("the header on line {line} does not fit its rows; {advice}"));
        }
        Ok(())
    }

    /// Whether no row reaches the last heading.
    pub fn is_short(&self) -> bool {
        self.short.rows == self.rows
    }
}

/// Whether a heading starts a comment, which has no cells below it.
pub fn is_remark(heading: &str) -> bool {
    heading.starts_with('#')
}
