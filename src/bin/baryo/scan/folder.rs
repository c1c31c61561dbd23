//! The folder of spectra that `--slha` names.

use super::points_file::unreadable;
use super::record::{SUFFIX, hex};
use crate::output::{Failure, Outcome};
use baryo::Model;
use sha2::{Digest, Sha256};
use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

pub struct Folder {
    /// In the order of their names.
    pub files: Vec<PathBuf>,
}

impl Folder {
    /// Spectra have no usual extension, so all files count but hidden ones and a scan's own.
    pub fn open(path: &Path, model: &Model) -> Outcome<Self> {
        if !model.reads_spectra() {
            let name = model.name();
            return Err(Failure::Input(format!("the model `{name}` has no `slha!` rules")));
        }
        let entries = path.read_dir().and_then(|list| list.map(|e| Ok(e?.path())).collect());
        let mut files: Vec<_> = entries.map_err(|error| unreadable(path, error))?;
        files.retain(|file: &PathBuf| {
            let name = file.file_name().unwrap_or_default().to_string_lossy();
            file.is_file()
                && !(name.starts_with('.') || name.ends_with(".csv") || name.contains(SUFFIX))
        });
        files.sort();
        if files.is_empty() {
            return Err(unreadable(path, "the folder has no spectra"));
        }
        Ok(Self { files })
    }

    /// Of every name and contents. A file that cannot be read is a bad point, not a bad scan.
    pub fn fingerprint(&self) -> String {
        let mut hash = Sha256::new();
        for path in &self.files {
            hash.update(path.file_name().unwrap_or_default().to_string_lossy().as_bytes());
            let len = File::open(path).and_then(|mut file| io::copy(&mut file, &mut hash));
            hash.update(len.unwrap_or(0).to_le_bytes());
        }
        hex(hash)
    }
}
