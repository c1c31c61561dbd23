//! Whether a name means a shipped model or a file.

use baryo_core::error::Error;
use std::path::Path;

/// The models of the first release. A file of the same name as a later one came first, and wins.
const FIRST_MODELS: [&str; 4] = ["mssm", "mssm_paper", "nmssm", "sm_yukawa"];

pub enum Source<'a> {
    /// By its place among the shipped models.
    Shipped(usize),
    File(&'a Path),
}

pub fn find(path: &Path) -> Result<Source<'_>, Error> {
    let names = baryo_models::SOURCES.iter().map(|(name, _)| *name);
    let is_meant =
        |name| path.as_os_str() == name && (FIRST_MODELS.contains(&name) || !path.is_file());
    if let Some(index) = names.clone().position(is_meant) {
        return Ok(Source::Shipped(index));
    }
    if !path.exists() && path.extension().is_none() && path.components().count() == 1 {
        return Err(Error::unknown("file or shipped model", &path.to_string_lossy(), names));
    }
    Ok(Source::File(path))
}
