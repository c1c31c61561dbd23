//! Scans, points files, spectra and tabulated sources.

#[path = "../common/mod.rs"]
mod common;
mod points;
mod scan;
mod shards;
mod spectra;
mod support;
mod survival;
