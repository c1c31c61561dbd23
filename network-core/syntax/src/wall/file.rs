//! The columns of a wall's file, read as a file of points is.

use super::rows::Columns;
use crate::limits;
use baryo_ir::units::Unit;
use baryo_tabular::{Decimal, Table, Wanted, decode};
use std::borrow::Cow;
use std::io::Read;
use std::path::Path;

/// The header stands within this many lines.
const HEAD: usize = 1000;

/// The text of a file, unless it is too large.
pub fn read_text(path: &Path) -> Result<String, String> {
    let too_large =
        || format!("it is larger than {} MiB; keep fewer rows", limits::WALL_BYTES >> 20);
    let metadata = path.metadata().map_err(|error| error.to_string())?;
    if metadata.is_dir() {
        return Err("it is a folder, which only a scan takes".into());
    } else if metadata.len() > limits::WALL_BYTES {
        return Err(too_large());
    }
    let mut bytes = Vec::new();
    let read = std::fs::File::open(path)
        .and_then(|file| file.take(limits::WALL_BYTES + 1).read_to_end(&mut bytes));
    if read.map_err(|error| error.to_string())? as u64 > limits::WALL_BYTES {
        return Err(too_large());
    }
    Ok(decode(&bytes))
}

/// A text with a header.
pub struct File<'a> {
    text: Cow<'a, str>,
    /// Without their units.
    pub headings: Vec<String>,
}

impl<'a> File<'a> {
    /// `expected` has the names that a header is likely to hold. A file without a header gets one,
    /// which names its columns `column_1` and so on.
    pub fn new(text: &'a str, expected: &[&str]) -> Result<Self, String> {
        let lines = || text.split_inclusive(['\n', '\r']);
        let first_row = lines().take(HEAD).position(|line| numbers_in(line) > 1);
        let first_row = first_row.ok_or("it has no row of two or more numbers")?;
        let head: String = lines().take(first_row + 20).collect();
        let mut above = lines().take(first_row).filter(|line| line.contains(char::is_alphabetic));
        let words: Vec<_> = above
            .by_ref()
            .last()
            .unwrap_or_default()
            .split(|c: char| !(c.is_alphanumeric() || c == '_'))
            .filter(|word| word.starts_with(char::is_alphabetic))
            .collect();
        if let Some(headings) = headings(&head, expected).or_else(|| headings(&head, &words)) {
            return Ok(Self { text: text.into(), headings });
        }
        let row = lines().nth(first_row).unwrap_or_default();
        let delimiter = [";", "\t", ","].into_iter().find(|mark| row.contains(mark)).unwrap_or(" ");
        let headings: Vec<_> = (1..=numbers_in(row)).map(|i| format!("column_{i}")).collect();
        let rows: String = lines().skip(first_row).collect();
        let blank = "\n".repeat(first_row.saturating_sub(1));
        Ok(Self { text: format!("{blank}{}\n{rows}", headings.join(delimiter)).into(), headings })
    }

    /// These columns, each in the unit that is given for it, and what had to be assumed.
    pub fn columns(
        &self,
        wanted: &[(&str, Option<Unit>)],
    ) -> Result<(Columns, Vec<String>), String> {
        let unit = |name: &str| wanted.iter().find(|entry| entry.0 == name)?.1;
        let names = Wanted::new(wanted.iter().map(|entry| entry.0), &unit, &|_| false);
        let table = Table::survey(|| Ok(self.text.as_bytes()), &names, None)?;
        if table.len > limits::WALL_ROWS as u64 {
            return Err(format!("it has more than {} rows; keep fewer", limits::WALL_ROWS));
        }
        let chosen: Vec<_> = table.columns.iter().filter(|column| column.is_wanted).collect();
        let mut columns: Columns = chosen.iter().map(|c| (c.name.clone(), Vec::new())).collect();
        let mut rows = table.rows(self.text.as_bytes())?;
        while rows.advance()? {
            for (column, (_, values)) in chosen.iter().zip(&mut columns) {
                values.push(rows.number(column)?);
            }
        }
        Ok((columns, table.warnings))
    }
}

fn numbers_in(line: &str) -> usize {
    let cells = line.split([',', ';', '|', '\t', ' ', '"', '\r', '\n']);
    let (numbers, words): (Vec<_>, Vec<_>) =
        cells.filter(|cell| !cell.is_empty()).partition(|cell| baryo_tabular::is_number(cell));
    let is_prose = line.trim_start().starts_with(['#', '%']) || words.len() >= numbers.len();
    if is_prose { 0 } else { numbers.len() }
}

/// The names of the columns, if a header holds one of `names`.
fn headings(head: &str, names: &[&str]) -> Option<Vec<String>> {
    // No unit is converted yet, so none must be refused.
    let bare: String = head.split_inclusive('\n').map(without_units).collect();
    let wanted = Wanted::new(names.iter().copied(), &|_| None, &|_| false);
    let table = Table::survey(|| Ok(bare.as_bytes()), &wanted, Some(Decimal::Point)).ok()?;
    let named = table
        .columns
        .into_iter()
        .filter(|column| column.is_wanted || !column.name.starts_with("column_"));
    Some(named.map(|column| column.name).collect())
}

fn without_units(line: &str) -> String {
    let mut depth = 0;
    let is_outside = |&c: &char| {
        depth += i32::from("[(".contains(c));
        let is_outside = depth == 0 || c == '\n';
        depth -= i32::from("])".contains(c) && depth > 0);
        is_outside
    };
    line.chars().filter(is_outside).collect()
}
