//! A random scan of `mssm` over all that a survey of the model would cover.

use crate::point::{SOLVE, mssm_paper, per_point};
use crate::random::Random;
use crate::{Outcome, fastest};
use baryo::{Model, ParamName, Parameter};

const POINTS: usize = 2000;

/// With `is_universal`, the sfermions of the second generation have the masses of the first.
fn draw(model: &Model, random: &mut Random, is_universal: bool) -> Outcome<Vec<(Parameter, f64)>> {
    let mut values: Vec<(Parameter, f64)> = Vec::new();
    for name in model.params() {
        let first = name.strip_suffix('2').filter(|_| is_universal).map(|stem| format!("{stem}1"));
        let twin = values.iter().find(|value| first.as_deref() == Some(value.0.name()));
        let value = match name {
            "mu" | "M1" | "M2" | "M3" | "m_A" => random.uniform(100.0, 2000.0),
            "tan_beta" => random.uniform(2.0, 50.0),
            "v_w" => random.uniform(0.01, 0.3),
            "L_w" => random.uniform(0.05, 1.0),
            _ if name.starts_with("m2_") => {
                twin.map_or_else(|| random.uniform(100.0, 2000.0).powi(2), |twin| twin.1)
            }
            _ => continue,
        };
        values.push((model.param(name)?, value));
    }
    Ok(values)
}

pub fn wide() -> Outcome {
    let model = baryo::load("mssm")?;
    println!("| Sfermions | Mean | Median | 99th percentile | Slowest | Failed |");
    println!("|---|---|---|---|---|---|");
    for (label, is_universal) in [("Two generations alike", true), ("All their own", false)] {
        let mut random = Random(1);
        let points = (0..POINTS).map(|_| draw(&model, &mut random, is_universal));
        let points = points.collect::<Outcome<Vec<_>>>()?;
        let (mut times, mut unit, mut failed) = (vec![f64::INFINITY; POINTS], f64::INFINITY, 0);
        for _ in 0..10 {
            unit = unit.min(per_point(&mut [(mssm_paper(), SOLVE)])?[0]);
            // A new point knows no plan, so each round pays for making them.
            let mut point = model.point();
            failed = 0;
            for (values, time) in points.iter().zip(&mut times) {
                *time = time.min(fastest(1, || {
                    values.iter().try_for_each(|(param, x)| point.set(param, *x).map(drop))?;
                    failed += usize::from(point.solve().is_err());
                    Ok(())
                })?);
            }
        }
        times.sort_by(f64::total_cmp);
        let mean = times.iter().sum::<f64>() / POINTS as f64;
        let ratios = [mean, times[POINTS / 2], times[POINTS * 99 / 100], times[POINTS - 1]];
        let ratios = ratios.map(|time| format!("{:.2}", time / unit)).join(" | ");
        println!("| {label} | {ratios} | {failed} |");
    }
    Ok(())
}
