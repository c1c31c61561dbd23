//! The file of `--plot`.

use super::draft::write;
use crate::command::output::Outcome;
use baryo::plot::{Figure, FileFormat};
use std::path::{Path, PathBuf};

/// Refuses a name that promises an unknown format, before any work is done.
pub fn figure_path(text: &str) -> Result<PathBuf, String> {
    FileFormat::of(text).map(|_| text.into()).map_err(|error| error.to_string())
}

pub fn write_figure(path: &Path, figure: &Figure) -> Outcome {
    write(path, &figure.encode(FileFormat::of(path)?)?)
}
