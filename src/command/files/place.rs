//! Where a path leads.

use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// Linux's limit. A longer chain is taken for a loop.
const MAX_LINKS: usize = 40;

/// What all names of one file have in common.
#[derive(PartialEq)]
pub enum Identity {
    /// The device and the inode, which hard links share.
    #[cfg(unix)]
    Inode(u64, u64),
    Path(PathBuf),
}

impl Identity {
    /// That of a file that exists, or of the one that writing would create. A pipe or a device has
    /// none, since it holds nothing to lose.
    pub fn of(path: &Path) -> Option<Self> {
        match path.metadata() {
            Ok(metadata) if !metadata.is_file() => None,
            #[cfg(unix)]
            Ok(metadata) => {
                use std::os::unix::fs::MetadataExt;
                Some(Self::Inode(metadata.dev(), metadata.ino()))
            }
            _ => destination(path).ok().flatten().map(Self::Path),
        }
    }
}

/// The file that writing to `path` creates or replaces, behind all symbolic links. It is `None`
/// for what cannot be replaced: a pipe, a device, or an open descriptor such as /dev/stdout.
pub fn destination(path: &Path) -> io::Result<Option<PathBuf>> {
    let names_folder = path.to_string_lossy().ends_with(std::path::is_separator);
    if names_folder || path.is_dir() {
        return Err(io::Error::other("it names a folder"));
    }
    if path.exists() && !path.is_file() {
        return Ok(None);
    }
    let mut path = std::path::absolute(path)?;
    for _ in 0..MAX_LINKS {
        let (folder, name) = path.parent().zip(path.file_name()).ok_or(io::ErrorKind::NotFound)?;
        let folder = folder.canonicalize()?;
        if folder.starts_with("/proc") || folder == Path::new("/dev/fd") {
            return Ok(None);
        }
        path = folder.join(name);
        if !path.is_symlink() {
            return Ok(Some(path));
        }
        path = folder.join(path.read_link()?);
    }
    Err(io::Error::other("its symbolic links form a loop"))
}

/// Opens a path that has no [`destination`].
pub fn open_stream(path: &Path) -> io::Result<Box<dyn Write>> {
    // A second handle on a redirected standard output would write over what the first one prints.
    if Identity::of(path).is_some_and(|file| Some(file) == Identity::of("/dev/stdout".as_ref())) {
        return Ok(Box::new(io::stdout()));
    }
    Ok(Box::new(File::options().append(true).open(path)?))
}
