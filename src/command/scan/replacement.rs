//! `--overwrite`. The new rows grow in a hidden draft with a record of its own, and the old result
//! stays until they are complete.

use super::record::{Record, hex};
use crate::command::files::{self, Draft};
use crate::command::output::{Failure, Outcome};
use sha2::{Digest, Sha256};
use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, Seek};
use std::path::{Path, PathBuf};

/// A result that a draft is to replace.
pub struct Replacement {
    /// Where it is, behind any symbolic links.
    destination: PathBuf,
    /// Open, so that its lock keeps other scans away.
    old: File,
}

/// Where the rows that are to replace `destination` grow.
pub fn draft_path(destination: &Path) -> PathBuf {
    let mut name = OsString::from(".");
    name.push(destination.file_name().unwrap_or_default());
    name.push(".new");
    destination.with_file_name(name)
}

impl Replacement {
    pub fn new(destination: PathBuf, old: File) -> Self {
        Self { destination, old }
    }

    pub fn into_old(self) -> File {
        self.old
    }

    pub fn draft(&self) -> PathBuf {
        draft_path(&self.destination)
    }

    /// Starts an empty draft of this scan.
    pub fn begin(&self, record: &Record) -> Outcome<File> {
        self.discard();
        let create = || {
            let file =
                File::options().read(true).write(true).create_new(true).open(self.draft())?;
            files::inherit_access(&file, &self.old)?;
            Ok((file, self.old_hash()?))
        };
        let created = create().map_err(|error| Failure::unwritable(&self.draft(), &error));
        let begun = created.and_then(|(file, hash)| {
            Record { replaces: Some(hash), ..record.clone() }.write(&self.draft())?;
            Ok(file)
        });
        begun.inspect_err(|_| self.discard())
    }

    /// The draft that this scan began, with its record. Leave to overwrite was given for one
    /// file, so it does not count if that has changed since.
    pub fn begun(&self, wanted: &Record) -> Option<(File, Record)> {
        let found = Record::read(&self.draft()).ok()?;
        let is_same = found.shard == wanted.shard && found.difference(wanted).is_none();
        let is_empty = self.old.metadata().ok()?.len() == 0;
        if !(is_same && (is_empty || found.replaces == Some(self.old_hash().ok()?))) {
            return None;
        }
        let file = File::options().read(true).write(true).open(self.draft()).ok()?;
        Some((file, Record { replaces: None, ..found }))
    }

    /// Puts the complete draft and `record` in the place of `result` and its record.
    pub fn commit(&self, result: &Path, record: &Record) -> Outcome {
        let path = Record::path(result);
        let failed = |error| Failure::unwritable(&path, &error);
        // Going back must need no room on the disk, so the old record gets a draft too.
        let old_record = files::destination(&path).map_err(failed)?.and_then(|destination| {
            fs::read(&destination).ok().map(|contents| Draft::new(destination, &contents))
        });
        let old_record = old_record.transpose().map_err(failed)?;
        // A kill between these two steps leaves the draft, from which `--resume` does both again.
        record.write(result)?;
        if let Err(error) = fs::rename(self.draft(), &self.destination) {
            let _ = old_record.map_or_else(|| fs::remove_file(&path), Draft::commit);
            return Err(Failure::unwritable(result, &error));
        }
        self.discard();
        Ok(())
    }

    /// Removes the draft and its record.
    pub fn discard(&self) {
        for path in [Record::path(&self.draft()), self.draft()] {
            let _ = fs::remove_file(path);
        }
    }

    fn old_hash(&self) -> io::Result<String> {
        let (mut old, mut hash) = (&self.old, Sha256::new());
        io::copy(&mut old, &mut hash)?;
        old.rewind()?;
        Ok(hex(hash))
    }
}
