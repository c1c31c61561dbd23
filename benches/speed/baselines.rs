//! A point of `mssm_paper` beside the reference solvers.

use crate::point::{SOLVE, mssm_paper, per_point};
use crate::{Outcome, fastest, path};
use baryo::batch::Batch;
use std::process::Command;

/// The scans have this many values of T and of tan β.
const SIDE: usize = 40;

/// Gives a time in seconds, and the frozen MSSM's Y_B.
type Solver<'a> = &'a dyn Fn() -> Outcome<[f64; 2]>;

/// A reference solver's best time, and its Y_B.
pub fn run_baseline(name: &str) -> Outcome<[f64; 2]> {
    let run = Command::new("python3").arg(path("benches/baselines.py")).arg(name).output()?;
    if !run.status.success() {
        return Err(format!(
            "the baselines need numpy and scipy: {}",
            String::from_utf8_lossy(&run.stderr)
        )
        .into());
    }
    let result: serde_json::Value = serde_json::from_slice(&run.stdout)?;
    Ok(["seconds", "Y_B"].map(|key| result[key].as_f64().unwrap_or(f64::NAN)))
}

/// T changes fastest, so that no point can keep anything of the one before.
fn batch() -> Outcome<f64> {
    let column = |start: f64, step: usize| -> Vec<_> {
        (0..SIDE * SIDE).map(|i| start + 0.5 * (i / step % SIDE) as f64).collect()
    };
    let (point, columns) =
        (mssm_paper(), [("T", column(90.0, 1)), ("tan_beta", column(2.0, SIDE))]);
    let all = fastest(5, || {
        let results = Batch::new(&point).threads(1).solve(&columns)?;
        Ok(results.into_iter().try_for_each(|result| result.map(drop))?)
    })?;
    Ok(all / columns[0].1.len() as f64)
}

/// The command, with its warnings and its CSV but without its start-up.
fn scan() -> Outcome<f64> {
    let time = |side: usize| {
        let axes = [format!("tan_beta=2:21:{side}"), format!("T=90:109:{side}")];
        fastest(5, || {
            let mut command = Command::new(env!("CARGO_BIN_EXE_baryo"));
            command.args(["scan", "mssm_paper", "--threads", "1"]);
            let run = command.args(["--vary", &axes[0], "--vary", &axes[1]]).output()?;
            Ok(run.status.success().then_some(()).ok_or("the scan failed")?)
        })
    };
    Ok((time(SIDE)? - time(2)?) / (SIDE * SIDE - 4) as f64)
}

fn first_solve() -> Outcome<f64> {
    fastest(100, || Ok(mssm_paper().solve().map(drop)?))
}

pub fn baselines() -> Outcome {
    let mut frozen = baryo::load(path("tests/cases/mssm_frozen.net"))?.point();
    let ours = frozen.solve()?.y_b;
    let exact = frozen.tolerance(1e-11)?.solve()?.y_b;
    let own = |seconds: f64| [seconds, ours];
    let jobs: [(&str, Solver); 6] = [
        ("Banded LAPACK", &|| run_baseline("banded")),
        ("A batch", &|| batch().map(own)),
        ("`baryo scan`", &|| scan().map(own)),
        ("One `solve`", &|| Ok(own(per_point(&mut [(mssm_paper(), SOLVE)])?[0]))),
        ("The first `solve` of a new point", &|| first_solve().map(own)),
        ("SciPy's `solve_bvp`", &|| run_baseline("solve_bvp")),
    ];
    let mut results = [[f64::INFINITY, f64::NAN]; 6];
    for _ in 0..12 {
        for (best, (_, job)) in results.iter_mut().zip(jobs) {
            let [seconds, y_b] = job()?;
            *best = [seconds.min(best[0]), y_b];
        }
    }
    println!("| Solver | Time | Error | The banded time over it |\n|---|---|---|---|");
    for ((name, _), [seconds, y_b]) in jobs.into_iter().zip(results) {
        let (error, ratio) = ((y_b / exact - 1.0).abs(), results[0][0] / seconds);
        let digits = if ratio < 1.0 { 2 } else { 0 };
        println!("| {name} | {:.0} µs | {error:.0e} | {ratio:.digits$} |", seconds * 1e6);
    }
    Ok(())
}
