//! The cost of one whole point: masses, every rate and the solve.

use crate::{Outcome, fastest, path};
use baryo::{Model, Point};
use std::hint::black_box;
use std::process::Command;

const POINTS: usize = 20;

/// Moves T and tan β, so that every thermal function must be computed again.
fn go_to(point: &mut Point, index: usize) -> Outcome<&mut Point> {
    let tan_beta = 2.0 + (7 * index % POINTS) as f64;
    Ok(point.set("T", 90.0 + index as f64)?.set("tan_beta", tan_beta)?)
}

/// Seconds for each point.
fn per_point<T>(
    point: &mut Point,
    mut job: impl FnMut(&mut Point) -> Result<T, baryo::Error>,
) -> Outcome<f64> {
    let all = fastest(40, || {
        for index in 0..POINTS {
            black_box(job(go_to(point, index)?)?);
        }
        Ok(())
    })?;
    Ok(all / POINTS as f64)
}

fn solve_time(model: &Model) -> Outcome<f64> {
    per_point(&mut model.point(), Point::solve)
}

fn mssm_paper() -> Model {
    baryo::models::mssm_paper::model()
}

pub fn baselines() -> Outcome {
    let mut frozen = baryo::load(path("tests/cases/mssm_frozen.net"))?.point();
    let ours = frozen.solve()?.y_b;
    let exact = frozen.tolerance(1e-11)?.solve()?.y_b;
    let time = solve_time(&mssm_paper())?;
    println!("| Solver | Time | Error | Times slower |\n|---|---|---|---|");
    println!("| baryo | {:.0} µs | {:.0e} | 1 |", time * 1e6, (ours / exact - 1.0).abs());
    for name in ["banded", "solve_bvp"] {
        let run = Command::new("python3").arg(path("benches/baselines.py")).arg(name).output()?;
        if !run.status.success() {
            return Err(format!(
                "the baselines need numpy and scipy: {}",
                String::from_utf8_lossy(&run.stderr)
            )
            .into());
        }
        let result: serde_json::Value = serde_json::from_slice(&run.stdout)?;
        let [seconds, y_b] = ["seconds", "Y_B"].map(|key| result[key].as_f64().unwrap_or(f64::NAN));
        println!(
            "| {name} | {:.1} ms | {:.0e} | {:.0} |",
            seconds * 1e3,
            (y_b / exact - 1.0).abs(),
            seconds / time
        );
    }
    Ok(())
}

pub fn stages() -> Outcome {
    let mut point = mssm_paper().point();
    let rates = per_point(&mut point, |point| point.get("T"))?;
    let checked = per_point(&mut point, Point::check)?;
    let whole = per_point(&mut point, Point::solve)?;
    println!("| Stage | Time | Share |\n|---|---|---|");
    for (stage, time) in [
        ("Masses and rates", rates),
        ("Survey of the profiles", checked - rates),
        ("Solve", whole - checked),
    ] {
        println!("| {stage} | {:.0} µs | {:.0}% |", time * 1e6, 100.0 * time / whole);
    }
    let mut v_w = [0.05, 0.06].into_iter().cycle();
    let unchanged = fastest(1000, || {
        black_box(point.set("v_w", v_w.next().unwrap_or(0.05))?.get("T")?);
        Ok(())
    })?;
    println!("\nWhen only v_w changes, masses and rates take {:.1} µs.", unchanged * 1e6);
    Ok(())
}

pub fn tolerances() -> Outcome {
    let mut point = mssm_paper().point();
    let mut solve_all = |tolerance: f64| -> Outcome<Vec<_>> {
        point.tolerance(tolerance)?;
        (0..POINTS).map(|index| Ok(go_to(&mut point, index)?.solve()?)).collect()
    };
    let exact = solve_all(3e-11)?;
    println!("| Tolerance | Time | Largest estimate | Largest error |\n|---|---|---|---|");
    for tolerance in [1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 1e-9] {
        let time = fastest(20, || solve_all(tolerance).map(drop))? / POINTS as f64;
        let found = solve_all(tolerance)?;
        let estimate = found.iter().map(|solution| solution.error).fold(0.0, f64::max);
        let error =
            found.iter().zip(&exact).map(|(a, b)| (a.y_b / b.y_b - 1.0).abs()).fold(0.0, f64::max);
        println!("| {tolerance:e} | {:.0} µs | {estimate:.0e} | {error:.0e} |", time * 1e6);
    }
    Ok(())
}

pub fn models() -> Outcome {
    let base = solve_time(&mssm_paper())?;
    println!(
        "| Model | Compiled, over `mssm_paper` | Read at run time, over compiled |\n|---|---|---|"
    );
    for name in ["mssm_paper", "mssm", "nmssm"] {
        let compiled = solve_time(&baryo::load(name)?)?;
        let read = solve_time(&baryo::load(path(&format!("models/{name}.net")))?)?;
        println!("| `{name}` | {:.2} | {:.2} |", compiled / base, read / compiled);
    }
    Ok(())
}

pub fn audit() -> Outcome {
    let audit = per_point(&mut mssm_paper().point(), Point::audit)?;
    println!(
        "An audit of `mssm_paper` takes {:.1} ms, as long as {:.1} solves.",
        audit * 1e3,
        audit / solve_time(&mssm_paper())?
    );
    Ok(())
}
