//! The plot of a scan, which gathers its numbers from the text of the rows. So a scan that is
//! resumed has the same plot as an unbroken one.

use super::columns::RESULTS;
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
    /// If there is a band: each row's value, and the edges of the 68% and of the 95%.
    band: Option<Vec<(f64, [f64; 4])>>,
}

impl<'a> Picture<'a> {
    pub fn new(
        axes: Vec<(&'a str, bool)>,
        sought: Option<&'a str>,
        has_band: bool,
    ) -> Outcome<Self> {
        let count = axes.len();
        if !(1..=2).contains(&count) {
            return Err(Failure::Usage(format!(
                "--plot shows one or two varied parameters, not {count}"
            )));
        }
        // Only a curve of Y_B can show it.
        let band = (has_band && count == 1 && sought.is_none()).then(Vec::new);
        Ok(Self { axes, sought, numbers: Vec::new(), band })
    }

    /// `results` is the rest of the row, after its inputs.
    pub fn add(&mut self, values: &[f64], results: &str) {
        let first: Option<f64> = results.split(',').next().and_then(|cell| cell.parse().ok());
        self.numbers.extend(values.iter().copied().chain([first.unwrap_or(f64::NAN)]));
        if let Some(band) = self.band.as_mut().filter(|_| values[0].is_finite()) {
            // The edges follow the median. The status of a row that fails may hold commas.
            let mut cells = results.split(',').skip(RESULTS.len() + 1).filter(|_| first.is_some());
            let edge =
                |_| cells.next().and_then(|cell| cell.trim().parse().ok()).unwrap_or(f64::NAN);
            band.push((values[0], std::array::from_fn(edge)));
        }
    }

    pub fn plot(&self, model: &Model) -> Outcome<ScanPlot> {
        let count = self.axes.len();
        let rows = self.numbers.chunks(count + 1).map(|row| (&row[..count], Some(row[count])));
        let mut plot = ScanPlot::new(model, &self.axes, rows)?;
        if let Some(mut band) = self.band.clone() {
            band.sort_by(|a, b| a.0.total_cmp(&b.0));
            for (label, low) in [("95%", 2), ("68%", 0)] {
                plot = plot
                    .band(label, band.iter().map(|(x, edges)| (*x, edges[low], edges[low + 1])));
            }
        }
        Ok(self.sought.into_iter().fold(plot, ScanPlot::showing))
    }
}
