//! `baryo scan`.

use crate::output::{self, Failure, Outcome};
use crate::point_args::{PointArgs, SolverArgs, warn_unused};
use baryo::Point;
use indicatif::ProgressBar;
use rayon::prelude::*;
use std::io::Write;
use std::num::NonZeroUsize;
use std::path::PathBuf;

/// Points are solved in parallel, and written in order, this many at a time.
const BATCH: u64 = 4096;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    point: PointArgs,
    #[command(flatten)]
    solver: SolverArgs,
    /// N even steps from LO to HI; several make a grid, in which the last changes fastest
    #[arg(long, value_name = "NAME=LO:HI:N", required = true, value_parser = Axis::parse)]
    vary: Vec<Axis>,
    /// The number of threads [default: one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
    /// Write to a file instead of standard output
    #[arg(long, value_name = "F.csv")]
    out: Option<PathBuf>,
}

#[derive(Clone)]
struct Axis {
    name: String,
    ends: [f64; 2],
    count: u64,
}

impl Axis {
    fn parse(text: &str) -> Result<Self, String> {
        let form = "expected NAME=LO:HI:N, such as tan_beta=2:20:10";
        let (name, range) = text.split_once('=').ok_or(form)?;
        let [low, high, count] = range.split(':').collect::<Vec<_>>()[..] else {
            return Err(form.into());
        };
        let end = |text: &str| {
            baryo_core::syntax::number(text).ok_or(format!("`{text}` is not a number"))
        };
        let count = count
            .trim()
            .parse()
            .ok()
            .filter(|&count| count > 0)
            .ok_or("N must be a whole number from 1")?;
        Ok(Self { name: name.trim().to_owned(), ends: [end(low)?, end(high)?], count })
    }

    fn value(&self, step: u64) -> f64 {
        let share = step as f64 / (self.count - 1).max(1) as f64;
        self.ends[0] * (1.0 - share) + self.ends[1] * share
    }
}

pub fn run(args: &Args) -> Outcome {
    let mut point = args.point.changes.load(&args.point.model)?;
    args.solver.apply(&mut point)?;
    for axis in &args.vary {
        point.set(&axis.name, axis.value(0))?;
    }
    warn_unused(&point.to_model()?, args.vary.iter().map(|axis| &*axis.name));
    let total = args.vary.iter().try_fold(1u64, |total, axis| total.checked_mul(axis.count));
    let total = total.ok_or_else(|| Failure::Usage("the grid has too many points".into()))?;
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(args.threads.map_or(0, NonZeroUsize::get))
        .build();
    let pool =
        pool.map_err(|error| Failure::Input(format!("cannot start the threads: {error}")))?;

    let failed = |error: std::io::Error| Failure::io("write the scan", &error);
    let out: Box<dyn Write> = match &args.out {
        Some(path) => Box::new(
            std::fs::File::create_new(path)
                .map_err(|error| Failure::io(format_args!("create {}", path.display()), &error))?,
        ),
        None => Box::new(std::io::stdout()),
    };
    let mut table = csv::Writer::from_writer(out);
    let mut write = |row: Vec<String>| match table.write_record(row).map_err(csv::Error::into_kind)
    {
        Err(csv::ErrorKind::Io(error)) => Err(failed(error)),
        _ => table.flush().map_err(failed),
    };
    write(
        args.vary
            .iter()
            .map(|axis| &*axis.name)
            .chain(["Y_B", "error", "status"])
            .map(String::from)
            .collect(),
    )?;
    let progress = ProgressBar::new(total);
    for first in (0..total).step_by(BATCH as usize) {
        let batch = (first..total.min(first + BATCH)).into_par_iter();
        let rows: Vec<_> = pool.install(|| {
            batch.map_init(|| point.clone(), |point, index| row(point, &args.vary, index)).collect()
        });
        progress.inc(rows.len() as u64);
        rows.into_iter().try_for_each(&mut write)?;
    }
    progress.finish_and_clear();
    Ok(())
}

fn row(point: &mut Point, axes: &[Axis], mut index: u64) -> Vec<String> {
    let mut values = vec![0.0; axes.len()];
    for (value, axis) in values.iter_mut().zip(axes).rev() {
        *value = axis.value(index % axis.count);
        index /= axis.count;
    }
    let set = axes
        .iter()
        .zip(&values)
        .try_for_each(|(axis, &value)| point.set(&axis.name, value).map(drop));
    let result = match set.and_then(|()| point.solve()) {
        Ok(solution) => {
            [format!("{:e}", solution.y_b), format!("{:.1e}", solution.error), "ok".into()]
        }
        Err(error) => [String::new(), String::new(), error.to_string()],
    };
    values.into_iter().map(output::number).chain(result).collect()
}
