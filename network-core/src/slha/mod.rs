//! Spectrum files in the SUSY Les Houches Accord. `docs/slha.md` gives the conventions.

mod apply;
mod caveats;
mod file;

pub use apply::{Reading, Value};
pub use file::{Entry, Spectrum};
