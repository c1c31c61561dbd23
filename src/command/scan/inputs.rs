//! Which points a scan visits, and in what order: walls, spectra, listed points, samples and the
//! grid, each within the one before.

use super::axis::{Axis, Range};
use super::cell;
use super::folder::{Folder, SpectrumCursor};
use super::job::Job;
use super::listing;
use super::points_file::{PointsFile, RowCursor};
use crate::command::output::{Failure, Outcome};
use baryo::{Model, ParamName};
use baryo_tabular::Decimal;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use serde_json::{Map, Value, json};
use std::num::NonZeroU64;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
#[group(id = "inputs")]
pub struct Args {
    /// N even steps from LO to HI, or logarithmic ones with `:log`; several make a grid, in which
    /// the last changes fastest. NAME is a parameter, or 'scale(GROUP)' for a factor on rates or sources
    #[arg(long, value_name = "NAME=LO:HI:N[:log]", value_parser = Axis::parse)]
    vary: Vec<Axis>,
    /// Draw a parameter uniformly from LO to HI, or its logarithm with `:log` (repeatable)
    #[arg(long, value_name = "NAME=LO:HI[:log]", value_parser = Range::parse, requires = "samples")]
    sample: Vec<Range>,
    /// The number of random points
    #[arg(long, value_name = "N", requires = "sample")]
    samples: Option<NonZeroU64>,
    /// The same seed gives the same random points, and the same bands
    #[arg(long, value_name = "N", default_value_t = 0, requires = "random")]
    pub seed: u64,
    /// A table with a point in each row and parameters' names in its header
    #[arg(long, value_name = "FILE.csv")]
    points: Option<PathBuf>,
    /// The decimal mark in the points file [default: detected]
    #[arg(long, value_name = "MARK", requires = "points", value_parser = decimal_mark())]
    decimal: Option<Decimal>,
}

fn decimal_mark() -> impl TypedValueParser<Value = Decimal> {
    PossibleValuesParser::new(["point", "comma"])
        .map(|name| if name == "comma" { Decimal::Comma } else { Decimal::Point })
}

pub struct Inputs<'a> {
    args: &'a Args,
    /// The files of a folder of walls, or none.
    pub walls: Vec<PathBuf>,
    folder: Option<Folder>,
    file: Option<PointsFile>,
    /// The number of points in the grid.
    grid: u64,
    samples: u64,
    rows: u64,
    spectra: u64,
    /// The number of points in all.
    pub len: u64,
}

impl<'a> Inputs<'a> {
    pub fn new(
        args: &'a Args,
        walls: Vec<PathBuf>,
        folder: Option<Folder>,
        model: &Model,
    ) -> Outcome<Self> {
        if args.vary.is_empty()
            && args.sample.is_empty()
            && args.points.is_none()
            && folder.is_none()
            && walls.is_empty()
        {
            return Err(Failure::Usage(
                "a scan needs --vary, --sample, --points, a folder for --wall or --slha, or several spectra".into(),
            ));
        }
        let file = args.points.as_ref().map(|path| PointsFile::open(path, model, args.decimal));
        let file = file.transpose()?;
        let too_many = || Failure::Usage("the scan has too many points to count".into());
        let grid = args.vary.iter().try_fold(1u64, |len, axis| len.checked_mul(axis.count));
        let (grid, samples) = (grid.ok_or_else(too_many)?, args.samples.map_or(1, u64::from));
        let rows = file.as_ref().map_or(1, |file| file.table.len);
        let spectra = folder.as_ref().map_or(1, |folder| folder.spectra());
        let len = [samples, rows, spectra, walls.len().max(1) as u64]
            .into_iter()
            .try_fold(grid, u64::checked_mul);
        let inputs = Self {
            args,
            walls,
            spectra,
            folder,
            file,
            grid,
            samples,
            rows,
            len: len.ok_or_else(too_many)?,
        };
        let mut seen = std::collections::HashSet::new();
        let canonical =
            |name: &str| model.param(name).map_or(name.into(), |param| param.name().to_owned());
        if let Some(name) = inputs.params().find(|name| !seen.insert(canonical(name))) {
            return Err(Failure::Usage(format!("`{name}` is varied twice")));
        }
        Ok(inputs)
    }

    /// The points file, and the spectra and walls in the folders.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        let spectra = self.folder.iter().flat_map(|folder| &folder.files);
        self.args.points.iter().chain(spectra).chain(&self.walls).map(PathBuf::as_path)
    }

    /// The name of each column that a job fills, and whether it is a parameter.
    pub fn columns(&self) -> impl Iterator<Item = (&str, bool)> {
        let listed = self.file.iter().flat_map(|file| &file.table.columns);
        let ranges = self.args.sample.iter().chain(self.args.vary.iter().map(|axis| &axis.range));
        let ranges = ranges.map(|range| (&*range.name, true));
        let listed = listed.map(|column| (&*column.name, column.is_wanted));
        let wall = self.walls.first().map(|_| ("wall", false));
        wall.into_iter()
            .chain(self.folder.iter().map(|_| ("file", false)))
            .chain(listed)
            .chain(ranges)
    }

    /// The varied parameters.
    pub fn params(&self) -> impl Iterator<Item = &str> {
        self.columns().filter(|(_, is_param)| *is_param).map(|(name, _)| name)
    }

    /// Each varied parameter, and whether its range is logarithmic.
    pub fn axes(&self) -> Vec<(&str, bool)> {
        let ranges =
            || self.args.sample.iter().chain(self.args.vary.iter().map(|axis| &axis.range));
        self.params()
            .map(|name| (name, ranges().any(|range| range.name == name && range.is_logarithmic)))
            .collect()
    }

    /// Adds what decides the points to a scan's settings.
    pub fn describe(&self, settings: &mut Map<String, Value>) -> Outcome {
        let Args { vary, sample, seed, .. } = self.args;
        if !vary.is_empty() {
            settings.insert("--vary".into(), vary.iter().map(Axis::to_string).collect());
        }
        if !sample.is_empty() {
            settings.insert("--sample".into(), sample.iter().map(Range::to_string).collect());
            settings.insert("--samples".into(), json!(self.samples));
            settings.insert("--seed".into(), json!(seed));
        }
        if let Some(folder) = &self.folder {
            settings.insert("--slha".into(), json!(listing::fingerprint(&folder.files)));
        }
        if !self.walls.is_empty() {
            settings.insert("--wall".into(), json!(listing::fingerprint(&self.walls)));
        }
        if let Some(file) = &self.file {
            settings.insert("--points".into(), json!(file.fingerprint()?));
            // Earlier releases passed such columns through as text, and their scans must not resume.
            if !file.factors.is_empty() {
                settings.insert("the factors in --points".into(), json!(file.factors));
            }
        }
        Ok(())
    }

    pub fn feed(&self, indices: std::ops::Range<u64>) -> Outcome<Feed<'_>> {
        let rows = self.file.as_ref().map(PointsFile::cursor).transpose()?;
        let spectra = self.folder.as_ref().map(Folder::cursor);
        Ok(Feed { inputs: self, spectra, rows, indices })
    }

    /// Adds the values that follow from a job's index.
    fn complete(&self, job: &mut Job) {
        for (position, range) in self.args.sample.iter().enumerate() {
            job.push(range.sample(self.args.seed, job.index / self.grid % self.samples, position));
        }
        let mut stride = self.grid;
        for axis in &self.args.vary {
            stride /= axis.count;
            job.push(axis.value(job.index / stride % axis.count));
        }
    }
}

/// Hands out the points in order.
pub struct Feed<'a> {
    inputs: &'a Inputs<'a>,
    spectra: Option<SpectrumCursor<'a>>,
    rows: Option<RowCursor<'a>>,
    /// Those still to come.
    pub indices: std::ops::Range<u64>,
}

impl<'a> Feed<'a> {
    fn job(&mut self, index: u64) -> Outcome<Job<'a>> {
        let mut job = Job { index, ..Job::default() };
        let Inputs { grid, samples, rows, spectra, walls, .. } = self.inputs;
        let listed = index / (grid * samples);
        job.wall = walls.get((listed / rows / spectra) as usize).map(PathBuf::as_path);
        job.wall.iter().for_each(|file| cell::text(&mut job.cells, &listing::name(file)));
        if let Some(cursor) = &mut self.spectra {
            let source = cursor.source(listed / rows % spectra)?;
            cell::text(&mut job.cells, &source.name());
            job.spectrum = Some(source);
        }
        if let Some(cursor) = &mut self.rows {
            cursor.fill(listed % rows, &mut job)?;
        }
        self.inputs.complete(&mut job);
        Ok(job)
    }
}

impl<'a> Iterator for Feed<'a> {
    type Item = Outcome<Job<'a>>;

    fn next(&mut self) -> Option<Self::Item> {
        self.indices.next().map(|index| self.job(index))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.indices.size_hint()
    }
}
