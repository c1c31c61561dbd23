//! The file of `--points`.

use super::cell;
use super::columns::{Column, RESULTS};
use super::job::Job;
use super::record::hex;
use crate::command::output::{self, Failure, Outcome, unreadable};
use baryo::Model;
use baryo_tabular::{Decimal, Rows, Table, Wanted};
use sha2::{Digest, Sha256};
use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// A pipe cannot be read twice, so it is kept in memory, up to this many bytes.
const MAX_PIPED: u64 = 128 << 20;

type Input = Box<dyn BufRead + Send>;

pub struct PointsFile {
    source: Source,
    pub table: Table,
    /// Its columns that are a `scale(GROUP)`.
    pub factors: Vec<String>,
}

struct Source {
    path: PathBuf,
    piped: Option<Arc<[u8]>>,
}

impl Source {
    fn new(path: &Path) -> io::Result<Self> {
        if path.is_dir() {
            return Err(io::Error::other("it is a folder; give a folder of spectra to --slha"));
        }
        let mut source = Self { path: path.to_owned(), piped: None };
        if !path.is_file() {
            let mut bytes = Vec::new();
            File::open(path)?.take(MAX_PIPED + 1).read_to_end(&mut bytes)?;
            if bytes.len() as u64 > MAX_PIPED {
                return Err(io::Error::other("a pipe may give 128 MiB; save it to a file"));
            }
            source.piped = Some(bytes.into());
        }
        Ok(source)
    }

    fn open(&self) -> Result<Input, String> {
        Ok(match &self.piped {
            Some(bytes) => Box::new(Cursor::new(bytes.clone())),
            None => Box::new(BufReader::new(File::open(&self.path).map_err(|e| e.to_string())?)),
        })
    }
}

/// What is left of a name in any spelling, such as `Tan Beta`.
fn letters(name: &str) -> String {
    name.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "")
}

impl PointsFile {
    pub fn open(path: &Path, model: &Model, decimal: Option<Decimal>) -> Outcome<Self> {
        let source = Source::new(path).map_err(|error| unreadable(path, error))?;
        let unit = |name: &str| model.param(name).ok()?.unit();
        // An earlier scan's result may serve as points, and its `Y_B` is not the coupling `y_b`.
        let is_other = |name: &str| RESULTS.contains(&name) || Column::parse(name, model).is_ok();
        let mut factors = model.scale_factors();
        let wanted =
            Wanted::new(model.params().chain(factors.iter().map(String::as_str)), &unit, &is_other);
        let table = Table::survey(|| source.open(), &wanted, decimal)
            .map_err(|reason| unreadable(path, reason))?;
        table.warnings.iter().for_each(output::warn);
        for column in table.columns.iter().filter(|column| !column.is_wanted) {
            let name = column.name.escape_debug().to_string();
            let alike = model.params().find(|param| letters(param) == letters(&name));
            let unknown = match (alike.filter(|_| !is_other(&name)), model.param(&name)) {
                (Some(param), _) => {
                    format!("there is no parameter `{name}`; did you mean `{param}`?")
                }
                (None, Err(error)) if !RESULTS.contains(&&*name) => error.to_string(),
                _ => format!("`{name}` is not read as a parameter"),
            };
            output::warn(format_args!("a column is passed through as text, since {unknown}"));
        }
        factors.retain(|factor| table.columns.iter().any(|column| column.name == *factor));
        Ok(Self { source, table, factors })
    }

    pub fn fingerprint(&self) -> Outcome<String> {
        let mut hash = Sha256::new();
        let mut input = self.source.open().map_err(|reason| self.unreadable(reason))?;
        io::copy(&mut input, &mut hash).map_err(|error| self.unreadable(error))?;
        let comma =
            if self.table.decimal() == Decimal::Comma { " with decimal commas" } else { "" };
        // A scan that read the file by the first release's rules has other rows, and must not resume.
        let rules = if self.table.is_plain { "" } else { " by rules 2" };
        Ok(hex(hash) + comma + rules)
    }

    pub fn cursor(&self) -> Outcome<RowCursor<'_>> {
        let rows = self.source.open().and_then(|input| self.table.rows(input));
        Ok(RowCursor { file: self, rows: rows.map_err(|reason| self.unreadable(reason))?, read: 0 })
    }

    fn unreadable(&self, reason: impl std::fmt::Display) -> Failure {
        unreadable(&self.source.path, reason)
    }
}

pub struct RowCursor<'a> {
    file: &'a PointsFile,
    rows: Rows<Input>,
    read: u64,
}

impl RowCursor<'_> {
    /// Puts row `index` into `job`.
    pub fn fill(&mut self, index: u64, job: &mut Job) -> Outcome {
        if index + 1 < self.read {
            *self = self.file.cursor()?;
        }
        while self.read <= index {
            if !self.rows.advance().map_err(|reason| self.file.unreadable(reason))? {
                return Err(self.file.unreadable("it has changed since the scan began"));
            }
            self.read += 1;
        }
        for column in &self.file.table.columns {
            match column.is_wanted.then(|| self.rows.number(column)) {
                Some(Ok(value)) => job.push(value),
                Some(Err(reason)) => {
                    job.values.push(f64::NAN);
                    job.fault.get_or_insert(reason);
                    cell::text(&mut job.cells, self.rows.text(column));
                }
                None => cell::text(&mut job.cells, self.rows.text(column)),
            }
        }
        Ok(())
    }
}
