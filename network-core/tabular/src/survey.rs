//! The first pass through a file, which settles how it is read.

use super::cells::SPACES;
use super::header::Header;
use super::headings::{Column, Wanted};
use super::lines::Lines;
use super::numbers::{self, Decimal, Evidence, is_number};
use super::rows::{Layout, Rows};
use super::shape::Shape;
use std::io::BufRead;

/// What spreadsheets write before a last row that sums up the others.
const SUMMARIES: [&str; 4] = ["total", "sum", "mean", "average"];

/// How a file is laid out.
#[derive(Clone, Debug)]
pub struct Table {
    /// Every column with a name or with contents.
    pub columns: Vec<Column>,
    /// The number of points.
    pub len: u64,
    /// What was skipped or assumed, for the user to know.
    pub warnings: Vec<String>,
    /// Whether exact names above plain numbers are all that it takes to read the file. Release
    /// 0.1.0 knew no more, and so gave other rows for any other file.
    pub is_plain: bool,
    layout: Layout,
}

/// What one pass through the rows finds.
#[derive(Default)]
struct Contents {
    len: u64,
    shape: Shape,
    marks: Evidence,
    /// For each heading, whether there is anything below it, and whether a number.
    is_filled: Vec<bool>,
    has_number: Vec<bool>,
    has_mathematica_number: bool,
    has_short_row: bool,
    /// The line of the last row, if that has a label such as `Total`.
    summary_line: Option<u64>,
    legacy_line: Option<u64>,
}

impl Table {
    /// `open` gives the file from its start, and `decimal` overrides the detection of that mark.
    pub fn survey<R: BufRead>(
        open: impl Fn() -> Result<R, String>,
        wanted: &Wanted,
        decimal: Option<Decimal>,
    ) -> Result<Self, String> {
        let mut table = Self::new(Header::find(Lines::new(open()?)?, wanted)?, wanted)?;
        let mut contents = table.contents(open()?)?;
        if contents.shape.has_row_names(&table.layout.header, table.columns[0].is_wanted) {
            table.layout.header.add_row_names();
            table = Self::new(table.layout.header, wanted)?;
            table.warnings.push(
                "each row has one cell more than the header, so its first is taken as its name"
                    .into(),
            );
            contents = table.contents(open()?)?;
        }
        contents.shape.check(&table.layout.header)?;
        table.settle_columns(&contents);
        let Layout { header, .. } = &table.layout;
        table.layout.decimal =
            decimal.map_or_else(|| contents.marks.verdict(header.delimiter), Ok)?;
        table.len = contents.len;
        table.add_warnings(&contents);

        let Layout { header, .. } = &table.layout;
        let is_exact = |column: &Column| column.name == header.headings[column.position];
        table.is_plain = header.headings == header.cells
            && header.units.is_empty()
            && table.columns.iter().filter(|column| column.is_wanted).all(is_exact)
            && !contents.has_mathematica_number
            && !(contents.has_short_row && table.has_shifted_row(open()?)?);
        Ok(table)
    }

    /// The points, from the file's start.
    pub fn rows<R: BufRead>(&self, input: R) -> Result<Rows<R>, String> {
        Rows::new(self.layout.clone(), input)
    }

    pub fn decimal(&self) -> Decimal {
        self.layout.decimal
    }

    fn new(header: Header, wanted: &Wanted) -> Result<Self, String> {
        let columns = wanted.columns(&header.headings, &header.units);
        let columns = columns.map_err(|fault| format!("line {} {fault}", header.line))?;
        let (wanted, is_text) = (wanted_positions(&columns), vec![false; columns.len()]);
        let layout = Layout { header, decimal: Decimal::Point, wanted, is_text };
        Ok(Self { columns, len: 0, warnings: Vec::new(), is_plain: false, layout })
    }

    fn contents(&self, input: impl BufRead) -> Result<Contents, String> {
        let (header, mut rows) = (&self.layout.header, self.rows(input)?);
        let none = vec![false; self.columns.len()];
        let mut found =
            Contents { is_filled: none.clone(), has_number: none, ..Contents::default() };
        while rows.advance()? {
            found.len += 1;
            found.shape.add(header, &rows.cells, &rows.text, rows.line);
            found.has_short_row |=
                header.delimiter == SPACES && rows.cells.width() < self.columns.len();
            let is_summary =
                SUMMARIES.iter().any(|word| word.eq_ignore_ascii_case(rows.cells.get(0)));
            found.summary_line = is_summary.then_some(rows.line);
            for column in &self.columns {
                let (cell, at) = (rows.text(column), column.position);
                found.is_filled[at] |= !cell.is_empty();
                found.has_number[at] = found.has_number[at] || is_number(cell);
                if column.is_wanted {
                    found.marks.add(cell, rows.line);
                    found.has_mathematica_number |= numbers::mathematica(cell).is_some();
                }
            }
        }
        if found.len == 0 {
            return Err(format!("no points follow the header on line {}", header.line));
        }
        found.legacy_line = rows.lines.legacy_line;
        Ok(found)
    }

    fn settle_columns(&mut self, Contents { is_filled, has_number, .. }: &Contents) {
        let Layout { header, wanted, is_text, .. } = &mut self.layout;
        *is_text =
            is_filled.iter().zip(has_number).map(|(filled, number)| filled & !number).collect();
        // Labels under `t` are not the temperature, unless the file would give nothing else.
        if wanted.iter().any(|&at| has_number[at]) {
            for column in self.columns.iter_mut().filter(|column| !has_number[column.position]) {
                let heading = &header.headings[column.position];
                if *heading != column.name && heading.to_lowercase() == column.name.to_lowercase() {
                    *column = Column::text(column.position, heading);
                }
            }
            *wanted = wanted_positions(&self.columns);
        }
        self.columns.retain(|c| is_filled[c.position] || !header.headings[c.position].is_empty());
    }

    fn add_warnings(&mut self, contents: &Contents) {
        let (header, warnings) = (&self.layout.header, &mut self.warnings);
        if let Some(line) = header.stray_line {
            warnings.push(format!("line {line} stands above the header, and is skipped"));
        }
        if let Some(line) = contents.legacy_line {
            warnings.push(format!(
                "line {line} is not UTF-8, so its text is read as Windows-1252 (Latin-1)"
            ));
        }
        if let Some(line) = contents.summary_line {
            warnings
                .push(format!("line {line} seems to sum up the others, but is read as a point"));
        }
        if contents.shape.is_short() && header.headings.last().is_some_and(|last| !last.is_empty())
        {
            warnings.push(
                "every row is shorter than the header, so its last cells are taken as empty".into(),
            );
        }
        warnings.extend(self.columns.iter().flat_map(|column| column.assumptions.clone()));
    }

    fn has_shifted_row(&self, input: impl BufRead) -> Result<bool, String> {
        let mut rows = self.rows(input)?;
        while rows.advance()? {
            if rows.may_be_shifted() {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

fn wanted_positions(columns: &[Column]) -> Vec<usize> {
    columns.iter().filter(|column| column.is_wanted).map(|column| column.position).collect()
}
