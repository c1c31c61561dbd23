//! From the inputs of a point to its row.

use super::cell;
use super::columns::{self, Column};
use super::job::Job;
use super::walls::Walls;
use crate::command::band;
use crate::command::output::Outcome;
use baryo::batch::Task;
use baryo::search::{Root, Search};
use baryo::uncertainty::Sampling;
use baryo::{Error, Model, Parameter, Point, Solution};
use std::path::Path;
use std::sync::Arc;

const NEAR_ZERO: &str = "Y_B is almost zero, so only its absolute error meets the tolerance";

const FAILED_DRAWS: &str =
    "some draws have no Y_B, and the band is that of the others; `failed_draws` counts them";

/// One point of the result.
pub struct Row {
    /// Its place in the whole scan, from 0.
    pub index: u64,
    pub text: String,
    /// The values of the varied parameters.
    pub values: Vec<f64>,
    /// Where its results start in the text.
    pub results: usize,
    /// Why there is no Y_B.
    pub failure: Option<String>,
    pub warnings: Vec<Arc<str>>,
}

/// What is done at each point beside solving it.
pub struct Studies {
    pub search: Option<Search>,
    pub sampling: Option<Sampling>,
}

/// What each thread has a clone of.
#[derive(Clone)]
pub struct Worker<'a> {
    walls: Walls<'a>,
    /// The file of the wall that the point has.
    wall: Option<&'a Path>,
    /// The parameters that a spectrum must leave alone.
    supplied: Vec<&'a str>,
    /// The index of the spectrum that the point has, and its warnings.
    spectrum: Option<(u64, Vec<Arc<str>>)>,
    varied: Vec<Parameter>,
    studies: &'a Studies,
    /// What the search has found for the last job.
    root: Option<Root>,
    columns: Vec<Column>,
    /// Whether the point has all the values of the last job.
    is_in_place: bool,
    /// [`NEAR_ZERO`], and then every warning of the model.
    pub warnings: Vec<Arc<str>>,
}

impl<'a> Worker<'a> {
    pub fn new(
        model: &Model,
        walls: Walls<'a>,
        supplied: Vec<&'a str>,
        varied: Vec<Parameter>,
        studies: &'a Studies,
        columns: Vec<Column>,
    ) -> Self {
        let warnings = std::iter::once(NEAR_ZERO).chain(model.cautions()).map(Arc::from).collect();
        Self {
            walls,
            wall: None,
            supplied,
            spectrum: None,
            varied,
            studies,
            root: None,
            columns,
            is_in_place: false,
            warnings,
        }
    }

    fn warnings_at(&self, point: &mut Point, solution: Option<&Solution>) -> Vec<Arc<str>> {
        let mut warnings =
            self.spectrum.as_ref().map(|spectrum| spectrum.1.clone()).unwrap_or_default();
        if let Some(solution) = solution {
            warnings.extend(solution.near_zero.then(|| self.warnings[0].clone()));
            let shared = |text: &str| {
                let known = self.warnings.iter().find(|known| ***known == *text);
                known.map_or_else(|| text.into(), Arc::clone)
            };
            let of_search = self.root.iter().flat_map(|root| root.warnings.iter().copied());
            warnings.extend(point.warnings().into_iter().chain(of_search).map(shared));
        }
        warnings
    }
}

impl<'a> Task for Worker<'a> {
    type Input = Outcome<Job<'a>>;
    type Output = Outcome<Row>;

    fn prepare(&mut self, job: &mut Self::Input, point: &mut Point) -> Result<(), Error> {
        self.is_in_place = false;
        let Ok(job) = job else { return Err(Error::input("the point cannot be read".into())) };
        if let Some(fault) = job.fault.take() {
            return Err(Error::input(fault));
        }
        if let Some(file) = job.wall.filter(|&file| self.wall != Some(file)) {
            (*point, self.wall, self.spectrum) = (self.walls.point(file)?, Some(file), None);
        }
        if let Some(source) = &job.spectrum
            && self.spectrum.as_ref().is_none_or(|(last, _)| *last != source.index)
        {
            let warnings = source.apply(point, &self.supplied)?.warnings;
            self.spectrum = Some((source.index, warnings.into_iter().map(Arc::from).collect()));
        }
        for (param, &value) in self.varied.iter().zip(&job.values) {
            point.set(param, value)?;
        }
        self.root = self.studies.search.as_ref().map(|search| point.find(search)).transpose()?;
        self.is_in_place = true;
        Ok(())
    }

    fn finish(
        &mut self,
        job: Self::Input,
        point: &mut Point,
        result: Result<Solution, Error>,
    ) -> Self::Output {
        let Job { index, cells: mut text, values, .. } = job?;
        let result = result
            .map_err(|error| error.to_string().split_whitespace().collect::<Vec<_>>().join(" "));
        let results = text.len();
        match self.root.as_ref().filter(|_| result.is_ok()) {
            Some(root) => cell::number(&mut text, root.value),
            None => text.extend(self.studies.search.as_ref().map(|_| ',')),
        }
        match &result {
            Ok(solution) => {
                cell::plain(&mut text, format_args!("{:e},{:.2e},ok", solution.y_b, solution.error))
            }
            Err(reason) => {
                text += ",,";
                cell::text(&mut text, reason);
            }
        }
        let mut warnings = Vec::new();
        if self.is_in_place {
            warnings = self.warnings_at(point, result.as_ref().ok());
        }
        if let Some(sampling) = &self.studies.sampling {
            warnings.extend(write_band(result.is_ok().then_some(&mut *point), sampling, &mut text));
        }
        if self.is_in_place {
            columns::write(&self.columns, point, result.as_ref().ok(), &warnings, &mut text);
        } else {
            text.extend(self.columns.iter().map(|_| ','));
        }
        cell::end_row(&mut text);
        Ok(Row { index, text, values, results, failure: result.err(), warnings })
    }
}

/// Appends the cells of the band, which stay empty without a point. It returns a warning about it.
fn write_band(
    point: Option<&mut Point>,
    sampling: &Sampling,
    row: &mut String,
) -> Option<Arc<str>> {
    match point.map(|point| point.band(sampling)) {
        Some(Ok(found)) => {
            band::numbers(&found)
                .into_iter()
                .for_each(|y_b| cell::plain(row, format_args!("{y_b:e}")));
            cell::plain(row, found.failed());
            (found.failed() > 0).then(|| FAILED_DRAWS.into())
        }
        outcome => {
            *row += &",".repeat(band::NAMES.len() + 1);
            Some(format!("there is no band: {}", outcome?.err()?).into())
        }
    }
}
