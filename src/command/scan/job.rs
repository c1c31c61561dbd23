//! One point of a scan, before it is solved.

use super::cell;
use super::folder::Source;
use std::path::Path;

/// The inputs of one point.
#[derive(Default)]
pub struct Job<'a> {
    /// Its place in the whole scan, from 0.
    pub index: u64,
    /// The start of its row.
    pub cells: String,
    /// One for each of the varied parameters.
    pub values: Vec<f64>,
    /// The file of its wall, if each point has its own.
    pub wall: Option<&'a Path>,
    /// The spectrum that gives it other parameters.
    pub spectrum: Option<Source<'a>>,
    /// Why it cannot be solved.
    pub fault: Option<String>,
}

impl Job<'_> {
    pub fn push(&mut self, value: f64) {
        self.values.push(value);
        cell::number(&mut self.cells, value);
    }
}
