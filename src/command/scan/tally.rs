//! What a scan tells the user while it runs, and at its end.

use super::picture::Picture;
use super::worker::Row;
use crate::command::output;
use indicatif::ProgressBar;
use std::sync::Arc;

/// A spectrum, a wall or a solution may bring warnings of its own. This many kinds are shown.
const MAX_OTHER_WARNINGS: usize = 10;

pub struct Tally<'a> {
    progress: ProgressBar,
    points: u64,
    failures: u64,
    has_shown_failure: bool,
    /// The points that an earlier run solved.
    kept: u64,
    /// Each warning, with the number of points that it holds for.
    warnings: Vec<(Arc<str>, u64)>,
    max_warnings: usize,
    unshown_warnings: u64,
    pub picture: Option<Picture<'a>>,
}

impl<'a> Tally<'a> {
    pub fn new(len: u64, warnings: &[Arc<str>], picture: Option<Picture<'a>>) -> Self {
        Self {
            progress: output::progress_bar(len),
            points: 0,
            failures: 0,
            has_shown_failure: false,
            kept: 0,
            warnings: warnings.iter().map(|text| (text.clone(), 0)).collect(),
            max_warnings: warnings.len() + MAX_OTHER_WARNINGS,
            unshown_warnings: 0,
            picture,
        }
    }

    /// Every row of the result passes here, in order, with its varied values and the text after its inputs.
    fn row(&mut self, values: &[f64], results: &str) {
        self.picture.iter_mut().for_each(|picture| picture.add(values, results));
        self.points += 1;
        self.failures += u64::from(results.starts_with(','));
    }

    /// A row that `--resume` found in the file.
    pub fn keep(&mut self, values: &[f64], results: &str) {
        self.kept += 1;
        self.row(values, results);
    }

    pub fn start(&self) {
        self.progress.set_position(self.points);
        self.progress.reset_eta();
    }

    /// Shows the first failure and the first point with each warning, and counts the others.
    pub fn add(&mut self, row: &Row) {
        self.row(&row.values, &row.text[row.results..]);
        let show = |text: &str| {
            self.progress.suspend(|| output::warn(format_args!("point {}: {text}", row.index + 1)));
        };
        if let Some(reason) = &row.failure
            && !std::mem::replace(&mut self.has_shown_failure, true)
        {
            show(reason);
        }
        for text in &row.warnings {
            let kind = self.warnings.iter().position(|(known, _)| known == text);
            let kind = kind.unwrap_or(self.warnings.len());
            if kind == self.max_warnings {
                self.unshown_warnings += 1;
                continue;
            } else if kind == self.warnings.len() {
                self.warnings.push((text.clone(), 0));
            }
            let count = &mut self.warnings[kind].1;
            if *count == 0 {
                show(text);
            }
            *count += 1;
        }
        self.progress.set_position(self.points);
    }

    pub fn finish(&self) {
        self.progress.finish_and_clear();
        let Self { points, failures, kept, .. } = *self;
        let resumed = if kept > 0 { " new" } else { "" };
        for (text, count) in self.warnings.iter().filter(|(_, count)| *count > 1) {
            output::warn(format_args!(
                "{count} of {}{resumed} points (`--column warnings` marks them): {text}",
                points - kept
            ));
        }
        if let count @ 1.. = self.unshown_warnings {
            output::warn(format_args!("{count} more, which `--column warnings` shows"));
        }
        if failures > 0 {
            output::warn(format_args!(
                "no Y_B for {failures} of {points} points; the column `status` says why"
            ));
        }
    }
}
