//! Scans, points files, spectra and tabulated sources.

mod bands;
mod batch;
#[path = "../common/mod.rs"]
mod common;
mod finding;
mod fuzzed;
mod headers;
mod overwriting;
mod points;
mod scaling;
mod scan;
mod shards;
mod spectra;
mod spectrum_files;
mod spectrum_phases;
mod spectrum_singlets;
mod survival;
mod uncertain;
mod walls;
