//! The plot of a scan, which gathers its numbers from the text of the rows. So a scan that is
//! resumed has the same plot as an unbroken one.

use crate::command::output::{Failure, Outcome};
use baryo::Model;
use baryo::plot::ScanPlot;

pub struct Picture<'a> {
    /// Each varied parameter, and whether its range is logarithmic.
    axes: Vec<(&'a str, bool)>,
    /// What --find seeks, which is shown in place of Y_B.
    sought: Option<&'a str>,
    /// Each row's varied values, and then its first result or NaN.
    numbers: Vec<f64>,
}

impl<'a> Picture<'a> {
    pub fn new(axes: Vec<(&'a str, bool)>, sought: Option<&'a str>) -> Outcome<Self> {
        let count = axes.len();
        if !(1..=2).contains(&count) {
            return Err(Failure::Usage(format!(
                "--plot shows one or two varied parameters, not {count}"
            )));
        }
        Ok(Self { axes, sought, numbers: Vec::new() })
    }

    /// `results` is the rest of the row, after its inputs.
    pub fn add(&mut self, values: &[f64], results: &str) {
        let first = results.split(',').next().and_then(|cell| cell.parse().ok());
        self.numbers.extend(values.iter().copied().chain([first.unwrap_or(f64::NAN)]));
    }

    pub fn plot(&self, model: &Model) -> Outcome<ScanPlot> {
        let count = self.axes.len();
        let rows = self.numbers.chunks(count + 1).map(|row| (&row[..count], Some(row[count])));
        Ok(self.sought.into_iter().fold(ScanPlot::new(model, &self.axes, rows)?, ScanPlot::showing))
    }
}
