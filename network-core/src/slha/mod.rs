//! Spectrum files in the SUSY Les Houches Accord. `docs/slha.md` gives the conventions.

mod apply;
mod caveats;
mod file;
mod reading;

pub use file::{Entry, Spectrum};
pub use reading::{Reading, Value};
