//! The wall, or the folder of walls, that `--wall` names.

use super::listing;
use super::record::Record;
use crate::command::output::{Failure, Outcome, unreadable};
use crate::command::point_args::Changes;
use baryo::{Error, Point};
use std::path::{Path, PathBuf};

/// The files of a folder of walls, which may also hold the results of scans.
pub fn files(changes: &Changes) -> Outcome<Vec<PathBuf>> {
    let Some(folder) = changes.wall.as_deref().filter(|path| path.is_dir()) else {
        return Ok(Vec::new());
    };
    let mut files = listing::files(folder)?;
    files.retain(|file| !Record::path(file).exists());
    if files.is_empty() {
        return Err(unreadable(folder, "the folder has no walls"));
    }
    Ok(files)
}

/// Gives the point a wall that holds for the whole scan. For a folder it only gives the warnings.
pub fn prepare(
    changes: &Changes,
    point: &mut Point,
    files: &[PathBuf],
    varied: &[&str],
) -> Outcome {
    let words = changes
        .wall_column
        .iter()
        .flat_map(|entry| entry.1.split(|c: char| !(c.is_alphanumeric() || c == '_')));
    if let Some(name) = words.into_iter().find(|word| varied.contains(word)) {
        return Err(Failure::Usage(format!("`{name}` is varied, so --wall-column cannot use it")));
    }
    match (&changes.wall, files) {
        (Some(path), []) => changes.set_wall(point, &changes.read_wall(path)?, varied)?,
        _ => {
            let mut walls = files.iter().filter_map(|file| changes.read_wall(file).ok());
            _ = walls.any(|wall| changes.set_wall(&mut point.clone(), &wall, varied).is_ok());
        }
    }
    changes.remark(point)
}

/// What gives each wall of a folder its own point.
#[derive(Clone, Copy)]
pub struct Walls<'a> {
    pub changes: &'a Changes,
    /// The point without any wall, so that no row depends on the one before.
    pub start: &'a Point,
}

impl Walls<'_> {
    pub fn point(self, file: &Path) -> Result<Point, Error> {
        let mut point = self.start.clone();
        let outcome = self.changes.read_wall(file).and_then(|wall| point.set_wall(&wall).map(drop));
        // A row must not depend on how the folder's path is spelt.
        let plain = |error: Error| {
            error.to_string().replace(&*file.to_string_lossy(), &listing::name(file))
        };
        outcome.map(|()| point).map_err(|error| Error::input(plain(error)))
    }
}
