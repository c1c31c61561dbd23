//! From the inputs of a point to its row.

use super::cell;
use super::columns::{self, Column, Slot};
use super::inputs::Job;
use baryo::Point;
use baryo::slha::Spectrum;
use std::path::Path;
use std::sync::Arc;

const NEAR_ZERO: &str = "Y_B is almost zero, so only its absolute error meets the tolerance";

/// The rows of consecutive points.
#[derive(Default)]
pub struct Batch {
    pub text: String,
    /// For each point, its varied values and then Y_B, which is NaN if it failed.
    pub numbers: Vec<f64>,
    /// Each warning, with its point's index.
    pub warnings: Vec<(Arc<str>, u64)>,
    /// The index of the first point that failed, and why.
    pub first_failure: Option<(u64, String)>,
}

/// What each thread has a clone of.
#[derive(Clone)]
pub struct Worker<'a> {
    point: Point,
    /// The parameters that a spectrum must leave alone.
    supplied: Vec<&'a str>,
    /// The spectrum that `point` has, and its warnings.
    spectrum: Option<(&'a Path, Vec<Arc<str>>)>,
    varied: Vec<Slot>,
    columns: Vec<Column>,
    /// [`NEAR_ZERO`], and then every warning of the model.
    pub warnings: Vec<Arc<str>>,
}

impl<'a> Worker<'a> {
    pub fn new(
        point: Point,
        supplied: Vec<&'a str>,
        varied: Vec<Slot>,
        columns: Vec<Column>,
    ) -> Self {
        let cautions = point.model().network().cautions.iter().map(|caution| &*caution.message);
        let warnings = std::iter::once(NEAR_ZERO).chain(cautions).map(Arc::from).collect();
        Self { point, supplied, spectrum: None, varied, columns, warnings }
    }

    pub fn solve(&mut self, job: &Job<'a>, batch: &mut Batch) {
        batch.text += &job.cells;
        batch.numbers.extend(&job.values);
        if let Err(reason) = self.move_to(job) {
            batch.fail(job.index, &reason);
            batch.text.extend(self.columns.iter().map(|_| ','));
            return cell::end_row(&mut batch.text);
        }
        let solution =
            self.point.solve().inspect_err(|e| batch.fail(job.index, &e.to_string())).ok();
        let earlier = batch.warnings.len();
        let mut warn = |text: &Arc<str>| batch.warnings.push((text.clone(), job.index));
        self.spectrum.iter().flat_map(|(_, warnings)| warnings).for_each(&mut warn);
        if let Some(solution) = &solution {
            batch.numbers.push(solution.y_b);
            cell::plain(
                &mut batch.text,
                format_args!("{:e},{:.2e},ok", solution.y_b, solution.error),
            );
            if solution.near_zero {
                warn(&self.warnings[0]);
            }
            if self.warnings.len() > 1 {
                let holding = self.point.warnings().into_iter();
                holding
                    .filter_map(|text| self.warnings.iter().find(|w| ***w == *text))
                    .for_each(warn);
            }
        }
        if !self.columns.is_empty() {
            let holding = &batch.warnings[earlier..];
            columns::write(
                &self.columns,
                &mut self.point,
                solution.as_ref(),
                holding,
                &mut batch.text,
            );
        }
        cell::end_row(&mut batch.text);
    }

    fn move_to(&mut self, job: &Job<'a>) -> Result<(), String> {
        if let Some(fault) = &job.fault {
            return Err(fault.clone());
        }
        if let Some(path) = job.spectrum
            && self.spectrum.as_ref().is_none_or(|(last, _)| *last != path)
        {
            // A row must not depend on how the folder's path is spelt.
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            let reading = Spectrum::read(path)
                .and_then(|spectrum| spectrum.apply(&mut self.point, &self.supplied))
                .map_err(|error| error.to_string().replace(&*path.to_string_lossy(), &name))?;
            self.spectrum = Some((path, reading.warnings.into_iter().map(Arc::from).collect()));
        }
        for (slot, &value) in self.varied.iter().zip(&job.values) {
            self.point.set(slot, value).map_err(|error| error.to_string())?;
        }
        Ok(())
    }
}

impl Batch {
    /// Writes the cells from Y_B to the status.
    fn fail(&mut self, index: u64, reason: &str) {
        let reason = reason.split_whitespace().collect::<Vec<_>>().join(" ");
        self.numbers.push(f64::NAN);
        self.text += ",,";
        cell::text(&mut self.text, &reason);
        self.first_failure.get_or_insert((index, reason));
    }
}
