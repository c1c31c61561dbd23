//! Where rows go: standard output, or a file that can be resumed.

use super::inputs::Feed;
use super::record::{Record, hex};
use super::replacement::{Replacement, draft_path};
use super::tally::Tally;
use crate::command::files;
use crate::command::output::{self, Failure, Outcome};
use sha2::{Digest, Sha256};
use std::fs::{File, TryLockError};
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

/// More than a scan writes in one row. It bounds what a foreign file can cost.
const MAX_ROW: u64 = 16 << 20;

/// What to do with a file that exists.
#[derive(Clone, Copy, PartialEq)]
pub enum Existing {
    /// With this advice.
    Refuse(&'static str),
    Overwrite,
    Resume,
}

pub enum Sink {
    /// Standard output, a pipe or a device.
    Stream(Box<dyn Write>),
    Stored(Box<Stored>),
}

pub struct Stored {
    path: PathBuf,
    /// The result itself, or else the draft that is to replace it.
    file: File,
    replacement: Option<Replacement>,
    record: Record,
    hash: Sha256,
}

impl Sink {
    /// `record` is asked for only if the rows go to a file.
    pub fn open(
        path: Option<&Path>,
        existing: Existing,
        record: impl FnOnce() -> Outcome<Record>,
    ) -> Outcome<Self> {
        let Some(path) = path else { return Ok(Self::Stream(Box::new(io::stdout()))) };
        let failed = |error| Failure::unwritable(path, &error);
        let Some(destination) = files::destination(path).map_err(failed)? else {
            return Ok(Self::Stream(files::open_stream(path).map_err(failed)?));
        };
        let record = record()?;
        let mut options = File::options();
        options.read(true).write(true).create(true);
        options.create_new(matches!(existing, Existing::Refuse(_)));
        let file = options.open(path).map_err(|error| match (error.kind(), existing) {
            (io::ErrorKind::AlreadyExists, Existing::Refuse(advice)) => {
                Failure::Input(format!("{} exists; {advice}", path.display()))
            }
            _ => failed(error),
        })?;
        // Some cluster file systems have no locks, which is no reason to stop.
        if let Err(TryLockError::WouldBlock) = file.try_lock() {
            return Err(Failure::Input(format!("another scan is writing {}", path.display())));
        }
        let is_empty = file.metadata().map_err(failed)?.len() == 0;
        let replacement = Replacement::new(destination, file);
        let begun = (existing == Existing::Resume).then(|| replacement.begun(&record)).flatten();
        let (file, record, replacement) = if let Some((draft, found)) = begun {
            (draft, same_scan(path, found, &record)?, Some(replacement))
        } else if is_empty {
            record.write(path)?;
            (replacement.into_old(), record, None)
        } else if existing == Existing::Resume {
            (replacement.into_old(), same_scan(path, Record::read(path)?, &record)?, None)
        } else {
            (replacement.begin(&record)?, record, Some(replacement))
        };
        let (path, hash) = (path.into(), Sha256::new());
        Ok(Self::Stored(Box::new(Stored { path, file, replacement, record, hash })))
    }

    /// Writes the header, or else moves `feed` past the rows that the file has.
    pub fn start(&mut self, header: &str, feed: &mut Feed, tally: &mut Tally) -> Outcome {
        let has_header = match self {
            Self::Stored(stored) => stored.keep_rows(header, feed, tally)?,
            Self::Stream(_) => false,
        };
        if has_header { Ok(()) } else { self.write(header.as_bytes()) }
    }

    pub fn write(&mut self, rows: &[u8]) -> Outcome {
        match self {
            Self::Stream(out) => {
                let written = out.write_all(rows).and_then(|()| out.flush());
                written.map_err(|error| Failure::io("write the rows", &error))
            }
            Self::Stored(stored) => {
                stored.hash.update(rows);
                stored.file.write_all(rows).map_err(|error| stored.failed(&error))
            }
        }
    }

    /// Marks a file as complete, once it is safely on disk.
    pub fn finish(&mut self) -> Outcome {
        let Self::Stored(stored) = self else { return Ok(()) };
        stored.file.sync_all().map_err(|error| stored.failed(&error))?;
        stored.record.sha256 = Some(hex(stored.hash.clone()));
        match &stored.replacement {
            Some(replacement) => replacement.commit(&stored.path, &stored.record),
            None => stored.record.write(&stored.path),
        }
    }

    /// Removes a file that was begun but will not be resumed. One that it was to replace stays.
    pub fn discard(&self) {
        let Self::Stored(stored) = self else { return };
        if let Some(replacement) = &stored.replacement {
            return replacement.discard();
        }
        for path in [Record::path(&stored.path), stored.path.clone()] {
            if let Ok(Some(destination)) = files::destination(&path) {
                let _ = std::fs::remove_file(destination);
            }
        }
    }

    /// What to tell a user whose scan has failed while it was to replace a file.
    pub fn advice(&self) -> Option<String> {
        let Self::Stored(stored) = self else { return None };
        Some(format!(
            "{} stays as it was. The new rows are in {}, and --resume in place of --overwrite goes \
             on with them",
            stored.path.display(),
            stored.replacement.as_ref()?.draft().display()
        ))
    }
}

fn same_scan(path: &Path, found: Record, wanted: &Record) -> Outcome<Record> {
    let other_shard = (found.shard != wanted.shard)
        .then(|| format!("it is shard {}, not {}", found.shard, wanted.shard));
    if let Some(difference) = found.difference(wanted).or(other_shard) {
        return Err(Failure::Input(format!(
            "cannot resume {}, which is from another scan: {difference}. Its rows stay as they are",
            path.display()
        )));
    }
    if found.release != wanted.release {
        output::warn(format_args!(
            "baryo {} began this scan, so its rows may differ from new ones within the tolerance",
            found.release
        ));
    }
    Ok(found)
}

impl Stored {
    fn failed(&self, error: &io::Error) -> Failure {
        Failure::unwritable(&self.path, error)
    }

    /// Checks each whole row against its point, and cuts off a torn one. False without a header.
    fn keep_rows(&mut self, header: &str, feed: &mut Feed, tally: &mut Tally) -> Outcome<bool> {
        let refuse = |reason: &str| {
            Failure::Input(format!("cannot resume {}: {reason}", self.path.display()))
        };
        let (mut input, mut row) = (BufReader::new(&self.file), Vec::new());
        let (mut rows, mut bytes) = (0u64, 0);
        while read_row(&mut input, &mut row).map_err(|error| refuse(&error.to_string()))? {
            if rows == 0 && row != header.as_bytes() {
                return Err(refuse("its header has been changed"));
            }
            if rows > 0 {
                let changed = || refuse(&format!("row {rows} is not the one that the scan wrote"));
                let job = feed.next().ok_or_else(changed)??;
                let results = row.strip_prefix(job.cells.as_bytes()).filter(|_| !row.contains(&0));
                tally.keep(&job.values, &String::from_utf8_lossy(results.ok_or_else(changed)?));
            }
            self.hash.update(&row);
            (rows, bytes) = (rows + 1, bytes + row.len() as u64);
        }
        let finished = self.record.sha256.as_ref().filter(|_| feed.indices.is_empty());
        if finished.is_some_and(|sha256| *sha256 != hex(self.hash.clone()) || !row.is_empty()) {
            return Err(refuse("it has been changed since the scan finished"));
        }
        if row.len() as u64 >= MAX_ROW || (rows == 0 && row.contains(&b'\r')) {
            return Err(refuse("it does not hold the rows that the scan wrote"));
        }
        let cut = self.file.set_len(bytes).and_then(|()| self.file.seek(SeekFrom::End(0)));
        cut.map_err(|error| self.failed(&error))?;
        Ok(rows > 0)
    }
}

/// Reads a row as a scan writes it, with its line end. False if the file ends before the row.
pub fn read_row(input: &mut impl BufRead, row: &mut Vec<u8>) -> io::Result<bool> {
    row.clear();
    let (mut input, mut quotes) = (input.take(MAX_ROW), 0);
    loop {
        let start = row.len();
        if input.read_until(b'\n', row)? == 0 || !row.ends_with(b"\n") {
            return Ok(false);
        }
        quotes += row[start..].iter().filter(|&&byte| byte == b'"').count();
        if quotes % 2 == 0 {
            return Ok(true);
        }
    }
}

/// Every file that `--out` may write, with what to call it.
pub fn outputs(out: Option<&Path>) -> Vec<(&'static str, PathBuf)> {
    let Some(out) = out else { return Vec::new() };
    let mut outputs = vec![("--out", out.to_owned())];
    if let Ok(Some(destination)) = files::destination(out) {
        let draft = draft_path(&destination);
        outputs.push(("the record of --out", Record::path(out)));
        outputs.extend([Record::path(&draft), draft].map(|path| ("the draft of --out", path)));
    }
    outputs
}
