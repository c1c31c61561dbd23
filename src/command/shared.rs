//! What the Python package takes from the command, so that both give the same text and keys.

pub use super::analytic::Comparison;
pub use super::audit::text::{
    audit as audit_text, proof as proof_text, structure as structure_text,
};
pub use super::diff::{text as diff_text, to_json as diff_json};
pub use super::expand::to_json as expansion_json;
pub use super::reduce::{text as reduction_text, to_json as reduction_json};
pub use super::scan::columns::Column;

use super::output::Failure;
use baryo::Error;
use std::path::Path;

/// Writes a whole file, or leaves what was there if that fails.
pub fn write(path: &Path, contents: &[u8]) -> Result<(), Error> {
    super::files::write(path, contents).or_else(|failure| match failure {
        Failure::Input(message) | Failure::Usage(message) => Err(Error::input(message)),
        Failure::ClosedPipe => Ok(()),
    })
}
