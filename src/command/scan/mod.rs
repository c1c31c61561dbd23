//! `baryo scan`.

pub mod axis;
mod cell;
pub mod columns;
mod folder;
mod inputs;
mod job;
mod listing;
mod picture;
mod points_file;
pub mod record;
mod replacement;
pub mod sink;
mod tally;
mod walls;
mod worker;

use crate::command::band::{self, DrawArgs};
use crate::command::files;
use crate::command::find::FindArgs;
use crate::command::output::{self, Failure, Outcome};
use crate::command::point_args::{PointArgs, SolverArgs, warn_unused};
use baryo::batch::Batch;
use baryo::{Model, ParamName};
use clap::ArgGroup;
use columns::{Column, RESULTS};
use folder::Spectra;
use inputs::Inputs;
use picture::Picture;
use record::{Record, Shard};
use serde_json::{Map, Value, json};
use sink::{Existing, Sink};
use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::num::NonZeroUsize;
use std::path::PathBuf;
use tally::Tally;
use worker::{Studies, Worker};

#[derive(clap::Args)]
#[command(group = ArgGroup::new("random").args(["sample", "band"]).multiple(true))]
#[command(mut_group("drawing", |group| group.requires("band")))]
pub struct Args {
    #[command(flatten)]
    point: PointArgs,
    #[command(flatten)]
    solver: SolverArgs,
    #[command(flatten)]
    inputs: inputs::Args,
    #[command(flatten)]
    find: FindArgs,
    /// Add the band of Y_B that the model's uncertainties cause, as columns and in --plot
    #[arg(long)]
    band: bool,
    #[command(flatten)]
    draws: DrawArgs,
    /// Add a column: a parameter, a reaction's rate as symmetric(R) or broken(R), k(S), D(S) or
    /// mass(S) of a species, absolute_error, table_error or warnings (repeatable)
    #[arg(long, value_name = "NAME")]
    column: Vec<String>,
    /// The number of threads [default: one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
    /// Write to a file instead of standard output
    #[arg(long, value_name = "F.csv")]
    out: Option<PathBuf>,
    /// Continue the scan in the file, or start it if there is none
    #[arg(long, requires = "out", conflicts_with = "overwrite")]
    resume: bool,
    /// Replace the file if it exists
    #[arg(long, requires = "out")]
    overwrite: bool,
    /// Solve only part I of N, for `baryo merge` to join
    #[arg(long, value_name = "I/N", value_parser = Shard::parse)]
    shard: Option<Shard>,
    /// Plot Y_B, or what --find finds: a curve for one varied parameter, a map for two, as .svg,
    /// .pdf or .png
    #[arg(long, value_name = "FILE", value_parser = files::figure_path)]
    plot: Option<PathBuf>,
    /// Plot Y_B over the observed value
    #[arg(long, requires = "plot", conflicts_with = "find")]
    plot_ratio: bool,
}

pub fn run(args: &Args) -> Outcome {
    let changes = &args.point.changes;
    let mut point = changes.load_without_files(&args.point.model)?;
    args.solver.apply(&mut point)?;
    let spectra = changes.slha.as_deref().map(|path| Spectra::open(path, point.model()));
    let (spectrum, folder) = match spectra.transpose()? {
        Some(Spectra::One(spectrum)) => (Some(spectrum), None),
        Some(Spectra::Several(folder)) => (None, Some(folder)),
        None => (None, None),
    };
    let inputs = Inputs::new(&args.inputs, walls::files(changes)?, folder, point.model())?;
    let picture =
        args.plot.as_ref().map(|_| Picture::new(inputs.axes(), args.find.name(), args.band));
    let picture = picture.transpose()?;
    let plot = args.plot.clone().map(|path| ("--plot", path));
    files::protect(
        sink::outputs(args.out.as_deref()).into_iter().chain(plot),
        point.model().files().chain(changes.files()).chain(inputs.files()),
    )?;
    let changing: Vec<_> = inputs.params().chain(args.find.name()).collect();
    walls::prepare(changes, &mut point, &inputs.walls, &changing)?;
    // The rows already fill the threads.
    let sampling =
        args.band.then(|| args.draws.sampling(args.inputs.seed).shares(false).threads(1));
    let drawn = sampling.as_ref().map(|sampling| sampling.check(point.model())).transpose()?;
    let studies = Studies { search: args.find.search(&point, changes)?, sampling };
    let mut supplied = changes.set_names();
    for name in inputs.params() {
        // Any number will do. A profile becomes a constant here, and not anew in each thread.
        point.set(name, 1.0)?;
        point
            .model()
            .param(name)?
            .scaled_group()
            .into_iter()
            .for_each(|group| changes.warn_if_unscalable(group));
        if supplied.contains(&name) {
            output::warn(format_args!("`{name}` is varied, so its --set has no effect"));
        }
    }
    supplied.extend(changing);
    if let Some(spectrum) = spectrum {
        spectrum.apply(&mut point, &supplied)?.warnings.iter().for_each(output::warn);
    }
    let model = point.to_model()?;
    warn_unused(&model, inputs.params());
    let varied = inputs.params().map(|name| model.param(name)).collect::<Result<Vec<_>, _>>()?;
    if let Some(sought) = args.find.name().map(|name| model.param(name)).transpose()?
        && varied.iter().any(|param| param.name() == sought.name())
    {
        return Err(Failure::Usage(format!("`{}` cannot be both varied and found", sought.name())));
    }
    let columns = args.column.iter().map(|text| Column::parse(text, &model));
    let worker = Worker::new(
        &model,
        walls::Walls { changes, start: &point },
        supplied,
        varied,
        &studies,
        columns.collect::<Result<_, _>>()?,
    );

    let shard = args.shard.unwrap_or(Shard::WHOLE);
    let indices = shard.indices(inputs.len);
    let mut tally = Tally::new(indices.end - indices.start, &worker.warnings, picture);
    let mut feed = inputs.feed(indices)?;
    let existing = match (args.resume, args.overwrite) {
        (true, _) => Existing::Resume,
        (_, true) => Existing::Overwrite,
        _ => Existing::Refuse("continue it with --resume, or replace it with --overwrite"),
    };
    let record =
        || Ok(Record::new(settings(args, &model, &inputs, drawn.as_deref())?, inputs.len, shard));
    let mut sink = Sink::open(args.out.as_deref(), existing, record)?;
    sink.start(&header(args, &inputs), &mut feed, &mut tally)?;
    tally.start();
    let solved =
        Batch::new(&point).threads(args.threads.map(usize::from)).run(feed, &worker, |rows| {
            let mut text = String::new();
            for row in rows {
                let row = row?;
                tally.add(&row);
                text += &row.text;
            }
            sink.write(text.as_bytes())
        });
    let finished = solved.and_then(|()| {
        tally.finish();
        sink.finish()
    });
    finished.inspect_err(|_| sink.advice().into_iter().for_each(output::warn))?;
    let Some((path, picture)) = args.plot.as_ref().zip(tally.picture) else { return Ok(()) };
    files::write_figure(path, &picture.plot(&model)?.ratio(args.plot_ratio).figure()?)
}

/// An input column whose name is taken, as in an earlier scan's result, gets `input_` before it.
fn header(args: &Args, inputs: &Inputs) -> String {
    let of_band = band::NAMES.into_iter().chain([band::FAILED]).filter(|_| args.band);
    let outputs = RESULTS.into_iter().chain(of_band).chain(args.column.iter().map(String::as_str));
    let params = inputs.params().chain(args.find.name());
    let mut taken: HashSet<_> = outputs.clone().chain(params).map(String::from).collect();
    let mut row = String::new();
    for (name, is_param) in inputs.columns().chain(args.find.name().map(|name| (name, true))) {
        let mut name = name.to_owned();
        if !is_param || RESULTS.contains(&&*name) {
            while !taken.insert(name.clone()) {
                name.insert_str(0, "input_");
            }
        }
        cell::text(&mut row, &name);
    }
    outputs.for_each(|name| cell::text(&mut row, name));
    cell::end_row(&mut row);
    row
}

/// All that decides the rows. `drawn` are the inputs of a band.
fn settings(
    args: &Args,
    model: &Model,
    inputs: &Inputs,
    drawn: Option<&[String]>,
) -> Outcome<Map<String, Value>> {
    let changes = &args.point.changes;
    let mut settings = Map::new();
    settings.insert("model".into(), json!(model.name()));
    inputs.describe(&mut settings)?;
    args.find.describe(&mut settings);
    if let Some(drawn) = drawn {
        settings.insert("--draws".into(), json!(args.draws.draws));
        settings.insert("--seed".into(), json!(args.inputs.seed));
        let spreads = drawn.iter().map(|name| (name.clone(), json!(model.stated_spread(name))));
        settings.insert("uncertainties".into(), Value::Object(spreads.collect()));
    }
    let set: BTreeMap<_, _> = changes.set.iter().cloned().collect();
    let lists: [(_, Vec<_>); 6] = [
        (
            "--wall-column",
            changes.wall_column.iter().map(|(name, expr)| format!("{name}={expr}")).collect(),
        ),
        ("--set", set.iter().map(|(name, expr)| format!("{name}={expr}")).collect()),
        ("--off", BTreeSet::from_iter(&changes.off).into_iter().cloned().collect()),
        ("--fast", BTreeSet::from_iter(&changes.fast).into_iter().cloned().collect()),
        (
            "--scale",
            changes.scale.iter().map(|(group, factor)| format!("{group}={factor:e}")).collect(),
        ),
        ("--column", args.column.clone()),
    ];
    let lists = lists.into_iter().filter(|(_, list)| !list.is_empty());
    settings.extend(lists.map(|(flag, list)| (flag.into(), json!(list))));
    let method = clap::ValueEnum::to_possible_value(&args.solver.method);
    settings.insert("--tol".into(), json!(args.solver.tol));
    settings.insert("--method".into(), json!(method.as_ref().map(|method| method.get_name())));
    settings.insert("equations".into(), json!(model.fingerprint()));
    Ok(settings)
}
