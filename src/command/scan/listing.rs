//! The files of a folder that a scan goes through.

use super::record::{SUFFIX, hex};
use crate::command::output::{Outcome, unreadable};
use sha2::{Digest, Sha256};
use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

/// In the order of their names, without hidden files and scans' records.
pub fn files(folder: &Path) -> Outcome<Vec<PathBuf>> {
    let entries = folder.read_dir().and_then(|list| list.map(|e| Ok(e?.path())).collect());
    let mut files: Vec<PathBuf> = entries.map_err(|error| unreadable(folder, error))?;
    files.retain(|file| {
        file.is_file() && !(name(file).starts_with('.') || name(file).contains(SUFFIX))
    });
    files.sort();
    Ok(files)
}

pub fn name(file: &Path) -> String {
    file.file_name().unwrap_or_default().to_string_lossy().into()
}

/// Of every name and contents. A file that cannot be read is a bad point, not a bad scan.
pub fn fingerprint(files: &[PathBuf]) -> String {
    let mut hash = Sha256::new();
    for path in files {
        hash.update(name(path));
        let len = File::open(path).and_then(|mut file| io::copy(&mut file, &mut hash));
        hash.update(len.unwrap_or(0).to_le_bytes());
    }
    hex(hash)
}
