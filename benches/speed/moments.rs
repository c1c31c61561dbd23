//! The cost of one whole point of the moment equations: the averages, the modes and the solve.

use crate::baselines::run_baseline;
use crate::{Outcome, command, fastest, path};
use baryo::Point;
use std::hint::black_box;

const POINTS: usize = 20;

/// The seconds a point. v_w changes each time, so that every average must be computed again.
fn per_point(point: &mut Point, runs: usize) -> Outcome<f64> {
    let all = fastest(runs, || {
        for index in 0..POINTS {
            black_box(point.set("v_w", 0.05 + 0.045 * index as f64)?.solve()?);
        }
        Ok(())
    })?;
    Ok(all / POINTS as f64)
}

fn fiducial(change: impl Fn(String) -> String) -> Outcome<Point> {
    let text = std::fs::read_to_string(path("tests/moments/networks/top_fiducial.net"))?;
    Ok(baryo::parse(&change(text))?.point())
}

/// A chain of 19 more species, of which every third has a mass that depends on z.
fn with_25_species(text: String) -> String {
    let link = |i: usize| {
        let before = if i == 0 { "b_L".to_owned() } else { format!("x{}", i - 1) };
        let mass = if i.is_multiple_of(3) { "h" } else { "T" };
        format!(
            "species!(x{i} : fermions = 3, mass = {} * {mass}, D = {} / T);
             reaction!({before} + H <=> x{i} : 0.01 * T);",
            0.3 + 0.05 * i as f64,
            6 + 5 * i
        )
    };
    text + &(0..19).map(link).collect::<String>()
}

pub fn moments() -> Outcome {
    let mut point = fiducial(|text| text)?;
    let (ours, exact) = (point.solve()?.y_b, point.clone().tolerance(1e-10)?.solve()?.y_b);
    let (mut own, mut reference) = (f64::INFINITY, [f64::INFINITY, f64::NAN]);
    for _ in 0..5 {
        own = own.min(per_point(&mut point, 40)?);
        let [seconds, y_b] = run_baseline("moments")?;
        reference = [seconds.min(reference[0]), y_b];
    }
    println!("| Solver | Time | Error at v_w = 0.1 | Over baryo |\n|---|---|---|---|");
    for (name, [seconds, y_b]) in [("baryo", [own, ours]), ("moments.py", reference)] {
        let error = (y_b / exact - 1.0).abs();
        println!("| {name} | {:.2} ms | {error:.0e} | {:.0} |", seconds * 1e3, seconds / own);
    }

    println!("\n| Network | Time | Over the first |\n|---|---|---|");
    let more = |count| move |text: String| text.replace("moments = 2", count);
    let mut points = [
        ("6 species, 2 moments", point),
        ("6 moments", fiducial(more("moments = 6"))?),
        ("10 moments", fiducial(more("moments = 10"))?),
        ("25 species", fiducial(with_25_species)?),
        ("`singlet_top`", baryo::models::singlet_top::model().point()),
        ("`singlet_top_bsmpt`", baryo::models::singlet_top_bsmpt::model().point()),
    ]
    .map(|(name, point)| (name, point, f64::INFINITY));
    for _ in 0..10 {
        for (_, point, time) in &mut points {
            *time = time.min(per_point(point, 1)?);
        }
    }
    for (name, _, time) in &points {
        println!("| {name} | {:.2} ms | {:.1} |", time * 1e3, time / points[0].2);
    }

    println!("\n| Points in a scan | Peak memory |\n|---|---|");
    for points in [1_000, 20_000] {
        let vary = format!("v_w=0.01:0.99:{points}");
        let (_, memory) =
            command::measure(&["scan", "singlet_top", "--vary", &vary, "--threads", "1"])?;
        println!("| {points} | {memory:.1} MB |");
    }
    Ok(())
}
