//! The cost of one whole point: masses, every rate and the solve.

use crate::{Outcome, fastest, path};
use baryo::{ParamName, Point};
use std::hint::black_box;

const POINTS: usize = 20;

/// Moves T and tan β, so that every thermal function must be computed again.
fn go_to(point: &mut Point, index: usize) -> Outcome<&mut Point> {
    let tan_beta = 2.0 + (7 * index % POINTS) as f64;
    Ok(point.set("T", 90.0 + index as f64)?.set("tan_beta", tan_beta)?)
}

/// Something to do at a point.
pub type Job = fn(&mut Point) -> Result<(), baryo::Error>;

pub const SOLVE: Job = |point| point.solve().map(|solution| _ = black_box(solution));

/// The seconds a point of each job. The jobs take turns, so that a busy spell slows all alike.
pub fn per_point(jobs: &mut [(Point, Job)]) -> Outcome<Vec<f64>> {
    let mut times = vec![f64::INFINITY; jobs.len()];
    for _ in 0..100 {
        for ((point, job), time) in jobs.iter_mut().zip(&mut times) {
            let all =
                fastest(1, || (0..POINTS).try_for_each(|index| Ok(job(go_to(point, index)?)?)))?;
            *time = time.min(all / POINTS as f64);
        }
    }
    Ok(times)
}

pub fn mssm_paper() -> Point {
    baryo::models::mssm_paper::model().point()
}

pub fn stages() -> Outcome {
    let jobs: [Job; 3] =
        [|point| point.get("T").map(|value| _ = black_box(value)), Point::check, SOLVE];
    let times = per_point(&mut jobs.map(|job| (mssm_paper(), job)))?;
    println!("| Stage | Time | Share |\n|---|---|---|");
    for (stage, time) in [
        ("Masses and rates", times[0]),
        ("Survey of the profiles", times[1] - times[0]),
        ("Solve", times[2] - times[1]),
    ] {
        println!("| {stage} | {:.0} µs | {:.0}% |", time * 1e6, 100.0 * time / times[2]);
    }
    let (mut point, mut v_w) = (mssm_paper(), [0.05, 0.06].into_iter().cycle());
    let unchanged = fastest(1000, || {
        black_box(point.set("v_w", v_w.next().unwrap_or(0.05))?.get("T")?);
        Ok(())
    })?;
    println!("\nWhen only v_w changes, masses and rates take {:.1} µs.", unchanged * 1e6);
    Ok(())
}

pub fn tolerances() -> Outcome {
    let tolerances = [1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 1e-9];
    let at = |tolerance: f64| -> Outcome<Point> { Ok(mssm_paper().tolerance(tolerance)?.clone()) };
    let solve_all = |tolerance| -> Outcome<Vec<_>> {
        let mut point = at(tolerance)?;
        (0..POINTS).map(|index| Ok(go_to(&mut point, index)?.solve()?)).collect()
    };
    let jobs: Outcome<Vec<_>> =
        tolerances.iter().map(|&tolerance| Ok((at(tolerance)?, SOLVE))).collect();
    let (times, exact) = (per_point(&mut jobs?)?, solve_all(3e-11)?);
    println!(
        "| Tolerance | Time over that of 1e-6 | Largest estimate | Largest error |\n|---|---|---|---|"
    );
    for (tolerance, time) in tolerances.into_iter().zip(&times) {
        let found = solve_all(tolerance)?;
        let estimate = found.iter().map(|solution| solution.error).fold(0.0, f64::max);
        let error =
            found.iter().zip(&exact).map(|(a, b)| (a.y_b / b.y_b - 1.0).abs()).fold(0.0, f64::max);
        println!("| {tolerance:e} | {:.2} | {estimate:.0e} | {error:.0e} |", time / times[3]);
    }
    Ok(())
}

/// Scans in which the solver can keep its modes, or its elements too.
pub fn kept() -> Outcome {
    let mut jobs = Vec::new();
    for name in ["T", "phi_mu", "L_w", "delta_beta"] {
        let mut point = baryo::load("mssm")?.point();
        let start = point.get(name)?.ok_or("the parameter has no value")?;
        jobs.push((point.model().param(name)?, start, point, f64::INFINITY));
    }
    for _ in 0..100 {
        for (param, start, point, time) in &mut jobs {
            *time = time.min(fastest(1, || {
                for index in 0..POINTS {
                    black_box(point.set(&*param, *start * (1.0 - 0.01 * index as f64))?.solve()?);
                }
                Ok(())
            })?);
        }
    }
    println!("| What changes in `mssm` | Time over the first row's |\n|---|---|");
    for (param, _, _, time) in &jobs {
        println!("| `{}` | {:.2} |", param.name(), time / jobs[0].3);
    }
    Ok(())
}

pub fn models() -> Outcome {
    let (names, mut jobs) = (["mssm_paper", "mssm", "nmssm"], Vec::new());
    for name in names {
        jobs.push((baryo::load(name)?.point(), SOLVE));
        jobs.push((baryo::load(path(&format!("models/{name}.net")))?.point(), SOLVE));
    }
    let times = per_point(&mut jobs)?;
    println!(
        "| Model | Compiled, over `mssm_paper` | Read at run time, over compiled |\n|---|---|---|"
    );
    for (name, pair) in names.into_iter().zip(times.chunks(2)) {
        println!("| `{name}` | {:.2} | {:.2} |", pair[0] / times[0], pair[1] / pair[0]);
    }
    Ok(())
}

pub fn audit() -> Outcome {
    let audit: Job = |point| point.audit().map(|audit| _ = black_box(audit));
    let times = per_point(&mut [(mssm_paper(), audit), (mssm_paper(), SOLVE)])?;
    println!("An audit of `mssm_paper` takes as long as {:.1} solves.", times[0] / times[1]);
    Ok(())
}
