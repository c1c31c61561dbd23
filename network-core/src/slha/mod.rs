//! Spectrum files in the SUSY Les Houches Accord. `docs/reference/spectra.md` gives the conventions.

mod apply;
mod blocks;
mod caveats;
mod complex;
mod derived;
mod entries;
mod file;
mod generator;
mod phases;
mod reading;
mod rule;
mod singlet;
mod unpack;
mod words;

pub use entries::Entry;
pub use file::Spectrum;
pub use reading::{Reading, Value};
