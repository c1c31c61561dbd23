//! From the inputs of a point to its row.

use super::cell;
use super::columns::{self, Column, Slot};
use super::inputs::Job;
use baryo::Point;

const NEAR_ZERO: &str = "Y_B cancels almost exactly, so only its absolute error meets the tolerance";

/// The rows of consecutive points.
#[derive(Default)]
pub struct Batch {
    pub text: String,
    /// For each point, its varied values and then Y_B, which is NaN if it failed.
    pub numbers: Vec<f64>,
    /// Each of [`Worker::warnings`] that holds, by its place there, with the point's index.
    pub warnings: Vec<(usize, u64)>,
    /// The index of the first point that failed, and why.
    pub first_failure: Option<(u64, String)>,
}

/// What each thread has a clone of.
#[derive(Clone)]
pub struct Worker {
    point: Point,
    varied: Vec<Slot>,
    columns: Vec<Column>,
    /// Every warning that a point can have.
    pub warnings: Vec<String>,
}

impl Worker {
    pub fn new(point: Point, varied: Vec<Slot>, columns: Vec<Column>) -> Self {
        let cautions = point.model().network().cautions.iter().map(|caution| &*caution.message);
        let warnings = std::iter::once(NEAR_ZERO).chain(cautions).map(String::from).collect();
        Self { point, varied, columns, warnings }
    }

    pub fn solve(&mut self, job: &Job, batch: &mut Batch) {
        batch.text += &job.cells;
        batch.numbers.extend(&job.values);
        if let Err(reason) = self.move_to(job) {
            batch.fail(job.index, &reason);
            batch.text.extend(self.columns.iter().map(|_| ','));
            return cell::end_row(&mut batch.text);
        }
        let solution = self.point.solve().inspect_err(|e| batch.fail(job.index, &e.to_string())).ok();
        let earlier = batch.warnings.len();
        if let Some(solution) = &solution {
            batch.numbers.push(solution.y_b);
            cell::plain(&mut batch.text, format_args!("{:e},{:.2e},ok", solution.y_b, solution.error));
            batch.warnings.extend(solution.near_zero.then_some((0, job.index)));
            if self.warnings.len() > 1 {
                let holding = self.point.warnings().into_iter();
                let kinds = holding.filter_map(|text| self.warnings.iter().position(|w| w == text));
                batch.warnings.extend(kinds.map(|kind| (kind, job.index)));
            }
        }
        if !self.columns.is_empty() {
            let holding = batch.warnings[earlier..].iter().map(|&(kind, _)| &*self.warnings[kind]);
            let holding: Vec<_> = holding.collect();
            columns::write(&self.columns, &mut self.point, solution.as_ref(), &holding, &mut batch.text);
        }
        cell::end_row(&mut batch.text);
    }

    fn move_to(&mut self, job: &Job) -> Result<(), String> {
        if let Some(fault) = &job.fault {
            return Err(fault.clone());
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
