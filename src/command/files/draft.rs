//! Replaces a file in one step, so that a failure leaves the old one whole.

use super::place::{destination, open_stream};
use crate::command::output::{Failure, Outcome};
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// Writes a whole file, or leaves what was there if that fails.
pub fn write(path: &Path, contents: &[u8]) -> Outcome {
    let written = destination(path).and_then(|destination| match destination {
        Some(destination) => Draft::new(destination, contents)?.commit(),
        None => open_stream(path)?.write_all(contents),
    });
    written.map_err(|error| Failure::unwritable(path, &error))
}

/// New contents that are safely on disk, beside the file that they are to replace.
pub struct Draft {
    /// `None` once it has taken that file's place.
    path: Option<PathBuf>,
    destination: PathBuf,
}

impl Draft {
    /// `destination` is no symbolic link.
    pub fn new(destination: PathBuf, contents: &[u8]) -> io::Result<Self> {
        let (path, mut file) = create_beside(&destination)?;
        let draft = Self { path: Some(path), destination };
        // Renaming would also replace a file that is read-only, which this refuses.
        match File::options().write(true).open(&draft.destination) {
            Ok(old) => inherit_access(&file, &old)?,
            Err(error) if error.kind() == io::ErrorKind::NotFound => {}
            Err(error) => return Err(error),
        }
        file.write_all(contents)?;
        file.sync_all()?;
        Ok(draft)
    }

    pub fn commit(mut self) -> io::Result<()> {
        self.path.iter().try_for_each(|path| fs::rename(path, &self.destination))?;
        self.path = None;
        Ok(())
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        if let Some(path) = &self.path {
            let _ = fs::remove_file(path);
        }
    }
}

/// A hidden file of a name that nothing has, so that no folder of spectra lists it.
fn create_beside(destination: &Path) -> io::Result<(PathBuf, File)> {
    let mut attempt = 0u64;
    loop {
        let name = format!(".baryo-{}-{attempt}.tmp", std::process::id());
        let path = destination.with_file_name(name);
        match File::create_new(&path) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => attempt += 1,
            created => return Ok((path, created?)),
        }
    }
}

/// Gives a new file the permissions of the one that it replaces, and if allowed its owners.
pub fn inherit_access(new: &File, old: &File) -> io::Result<()> {
    let old = old.metadata()?;
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        let _ = fchown(new, None, Some(old.gid()));
        let _ = fchown(new, Some(old.uid()), None);
    }
    // Some file systems refuse any change of permissions, and give every file the same.
    if new.metadata()?.permissions() == old.permissions() {
        return Ok(());
    }
    new.set_permissions(old.permissions())
}
