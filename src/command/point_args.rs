//! The arguments that choose a model and a point of it, which every command shares.

use crate::command::files;
use crate::command::output::{self, Failure, Outcome};
use baryo::slha::{Reading, Spectrum};
use baryo::{Method, Model, Point, Wall};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct PointArgs {
    /// A shipped model's name, or the path of a .net file
    pub model: PathBuf,
    #[command(flatten)]
    pub changes: Changes,
}

#[derive(clap::Args)]
pub struct Changes {
    /// Redefine a parameter, by a number or an expression (repeatable)
    #[arg(long, value_name = "NAME=EXPR", value_parser = definition)]
    pub set: Vec<(String, String)>,
    /// Take parameters from an SLHA spectrum; --set wins over it. `scan` also takes a folder, or a file with several
    #[arg(long, value_name = "FILE")]
    pub slha: Option<PathBuf>,
    /// Take the wall's profiles from a table. `scan` also takes a folder
    #[arg(long, value_name = "FILE")]
    pub wall: Option<PathBuf>,
    /// State z or a profile in terms of the table's columns, as in v=Phi/sqrt(2) (repeatable)
    #[arg(long, value_name = "NAME=EXPR", value_parser = definition, requires = "wall")]
    pub wall_column: Vec<(String, String)>,
    /// Set the rates of a group, or one reaction or source, to zero (repeatable)
    #[arg(long, value_name = "GROUP")]
    pub off: Vec<String>,
    /// Take the rates of a group, or one reaction, to infinity (repeatable)
    #[arg(long, value_name = "GROUP")]
    pub fast: Vec<String>,
    /// Multiply the rates or sources of a group, or one reaction or source; repeats multiply. To
    /// scan the factor, vary the parameter 'scale(GROUP)'
    #[arg(long, value_name = "GROUP=FACTOR", value_parser = factor)]
    pub scale: Vec<(String, f64)>,
}

#[derive(clap::Args)]
pub struct SolverArgs {
    /// The relative error that Y_B must reach
    #[arg(long, default_value = "1e-6", value_parser = tolerance, allow_hyphen_values = true)]
    pub tol: f64,
    /// How to solve
    #[arg(long, value_enum, default_value_t)]
    pub method: MethodName,
}

#[derive(Clone, Copy, Debug, Default, clap::ValueEnum)]
pub enum MethodName {
    /// Exact modes outside the wall, adaptive polynomials inside it
    #[default]
    Spectral,
    /// Finite differences, as a second opinion
    Relaxation,
}

impl PointArgs {
    /// The point, after printing every warning that needs no solve.
    pub fn load(&self) -> Outcome<Point> {
        let mut point = self.changes.load(&self.model)?;
        point.input_warnings().into_iter().for_each(output::warn);
        Ok(point)
    }

    /// The same for a command that writes files, each given with its flag. None may be an input.
    pub fn load_to_write(&self, outputs: &[(&'static str, &Option<PathBuf>)]) -> Outcome<Point> {
        let point = self.load()?;
        self.protect(&point, outputs).map(|()| point)
    }

    /// Refuses an output that is an input.
    pub fn protect(&self, point: &Point, outputs: &[(&'static str, &Option<PathBuf>)]) -> Outcome {
        let outputs = outputs.iter().filter_map(|(flag, path)| Some((*flag, path.as_ref()?)));
        files::protect(outputs, point.model().files().chain(self.changes.files()))
    }

    /// Also gives what came from a spectrum.
    pub fn load_with_origins(&self) -> Outcome<(Point, Option<Reading>)> {
        let mut point = self.changes.load_without_spectrum(&self.model, &[])?;
        let reading = self.changes.read_spectrum(&mut point, &self.changes.set_names())?;
        point.input_warnings().into_iter().for_each(output::warn);
        Ok((point, reading))
    }
}

impl Changes {
    /// The point, after printing the warnings about its model and these flags.
    pub fn load(&self, model: &Path) -> Outcome<Point> {
        self.load_to_vary(model, None)
    }

    /// The same, where a spectrum need not give the parameter `varied`.
    pub fn load_to_vary(&self, model: &Path, varied: Option<&str>) -> Outcome<Point> {
        let mut point = self.load_without_spectrum(model, varied.as_slice())?;
        self.read_spectrum(&mut point, &[&self.set_names(), varied.as_slice()].concat())?;
        Ok(point)
    }

    /// The files or folders that these flags name.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        self.spectrum_files().chain(self.wall.as_deref())
    }

    pub fn read_wall(&self, path: &Path) -> Result<Wall, baryo::Error> {
        let formulas = self.wall_column.iter();
        Ok(formulas.fold(Wall::read(path)?, |wall, (name, formula)| wall.with(name, formula)))
    }

    /// Sets the wall, and warns if it overrules a --set or ignores one of the `varied` parameters.
    pub fn set_wall(&self, point: &mut Point, wall: &Wall, varied: &[&str]) -> Outcome {
        let before = point.model().clone();
        let after = point.set_wall(wall)?.model();
        let definition =
            |model: &Model, name| model.param(name).ok().map(|param| param.definition());
        let is_decided = |name| definition(&before, name) != definition(after, name);
        for name in self.set_names().into_iter().filter(|name| is_decided(*name)) {
            output::warn(format_args!(
                "the wall's table decides `{name}`, so its --set has no effect"
            ));
        }
        for name in varied.iter().filter(|name| is_decided(**name)) {
            output::warn(format_args!(
                "the wall's table does not follow `{name}`, which is varied"
            ));
        }
        Ok(())
    }

    pub fn warn_if_unscalable(&self, group: &str) {
        for (flag, groups) in [("--off", &self.off), ("--fast", &self.fast)] {
            if groups.iter().any(|named| named == group) {
                output::warn(format_args!(
                    "`{group}` is {flag}, so a positive factor on it has no effect"
                ));
            }
        }
    }

    pub fn set_names(&self) -> Vec<&str> {
        self.set.iter().map(|(name, _)| &**name).collect()
    }

    /// What --slha may mean: `FILE#2` is a part of FILE.
    fn spectrum_files(&self) -> impl Iterator<Item = &Path> {
        let path = self.slha.as_deref();
        let whole =
            path.filter(|path| !path.exists()).and_then(|path| path.to_str()?.rsplit_once('#'));
        path.into_iter().chain(whole.map(|(file, _)| Path::new(file)))
    }

    /// Applies --slha to all but the parameters in `except`, and prints its warnings.
    fn read_spectrum(&self, point: &mut Point, except: &[&str]) -> Outcome<Option<Reading>> {
        let Some(path) = &self.slha else { return Ok(None) };
        let reading = Spectrum::read(path)?.apply(point, except)?;
        reading.warnings.iter().for_each(output::warn);
        Ok(Some(reading))
    }

    fn load_without_spectrum(&self, model: &Path, varied: &[&str]) -> Outcome<Point> {
        let mut point = self.load_without_files(model)?;
        if let Some(path) = &self.wall {
            self.set_wall(&mut point, &self.read_wall(path)?, varied)?;
        }
        self.remark(&point)?;
        Ok(point)
    }

    /// Says what became of a wall's table, and which --set is idle.
    pub fn remark(&self, point: &Point) -> Outcome {
        point.wall_summary().into_iter().for_each(output::note);
        if !self.set.is_empty() {
            warn_unused(&point.to_model()?, self.set_names().into_iter());
        }
        Ok(())
    }

    pub fn load_without_files(&self, model: &Path) -> Outcome<Point> {
        if let Some(group) = self.off.iter().find(|group| self.fast.contains(group)) {
            return Err(Failure::Usage(format!("`{group}` cannot be both --off and --fast")));
        }
        let model = baryo::load(model)?;
        model.warnings().iter().for_each(output::note);
        let mut point = model.point();
        point.define(self.set.iter().map(|(name, expr)| (name, expr)))?;
        // In this order, one reaction can be left out of a fast group.
        for group in &self.fast {
            point.fast(group)?;
        }
        for group in &self.off {
            point.off(group)?;
        }
        for (group, factor) in &self.scale {
            point.multiply(group, *factor)?;
            self.warn_if_unscalable(group);
        }
        for (index, (name, _)) in self.set.iter().enumerate() {
            if self.set[..index].iter().any(|(earlier, _)| earlier == name) {
                output::warn(format_args!("`{name}` is set more than once; the last value counts"));
            }
        }
        Ok(point)
    }
}

impl SolverArgs {
    pub fn apply(&self, point: &mut Point) -> Outcome {
        point.tolerance(self.tol)?.method(match self.method {
            MethodName::Spectral => Method::Spectral,
            MethodName::Relaxation => Method::Relaxation,
        });
        Ok(())
    }
}

/// Prints the warnings that [`PointArgs::load`] could not know of.
pub fn warn_of_solution(point: &mut Point) {
    let known = point.input_warnings().len();
    point.warnings().into_iter().skip(known).for_each(output::warn);
}

pub fn warn_unused<'a>(model: &Model, names: impl Iterator<Item = &'a str>) {
    let unused = model.unused_params();
    for name in names.filter(|name| unused.contains(name)) {
        output::warn(format_args!(
            "nothing that enters Y_B uses `{name}`, so changing it has no effect"
        ));
    }
}

fn definition(text: &str) -> Result<(String, String), String> {
    // The name of a factor may hold a `=`, as in `scale(a <=> b)`.
    let parts =
        if text.starts_with("scale(") { text.rsplit_once('=') } else { text.split_once('=') };
    let (name, expr) = parts.ok_or("expected NAME=EXPR, such as tan_beta=5")?;
    Ok((name.trim().to_owned(), expr.trim().to_owned()))
}

/// The last `=` counts, since the name of a reaction may be `a <=> b`.
fn factor(text: &str) -> Result<(String, f64), String> {
    let parts = text.rsplit_once('=').filter(|(_, factor)| !factor.starts_with('>'));
    let (group, factor) = parts.ok_or("expected GROUP=FACTOR, such as yukawa=2")?;
    let group = group.trim();
    match baryo::text::number(factor) {
        Some(factor) => Ok((group.to_owned(), factor)),
        None if factor.contains(':') => Err(format!(
            "it takes one number; `baryo scan` takes a range as --vary 'scale({group})=LO:HI:N'"
        )),
        None => Err(format!("`{factor}` is not a number")),
    }
}

fn tolerance(text: &str) -> Result<f64, String> {
    let value = text.parse().ok().filter(|&value| value > 0.0 && value < 1.0);
    value.ok_or_else(|| "expected a number between 0 and 1, such as 1e-6".to_owned())
}
