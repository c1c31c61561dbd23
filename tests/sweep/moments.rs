//! The same for the models with moment equations.

use crate::random::Random;
use baryo::{Model, Point, Reason};

/// Draws whichever of these parameters the model has, and makes some reactions stiff, fast or absent.
fn draw(point: &mut Point, seed: u64) {
    let (mut random, model) = (Random(seed), point.model().clone());
    let temperature = random.uniform(40.0, 200.0);
    for name in model.params() {
        let value = match name {
            "T" => temperature,
            "v_w" if seed.is_multiple_of(2) => random.logarithmic(0.001, 0.5),
            "v_w" => random.uniform(0.1, 0.99),
            "L_w" => random.logarithmic(1.0, 300.0) / temperature,
            "h_n" => random.logarithmic(0.3, 6.0) * temperature,
            "s_n" => random.logarithmic(0.1, 10.0) * temperature,
            "Lambda" => random.logarithmic(200.0, 1e5),
            "c_t" | "c_tau" => random.pick(&[0.0, 1.0, 1.0, 1.0]) * random.uniform(-2.0, 2.0),
            "y_t" => random.logarithmic(0.01, 3.0),
            "y_tau" => random.logarithmic(1e-4, 1.0),
            _ if name.starts_with("D_") => random.logarithmic(2.0, 500.0) / temperature,
            _ => continue,
        };
        point.set(name, value).unwrap();
    }
    for name in model.reactions() {
        // What `driven_by` drives has no fast limit.
        let most = if name == "strong_sphaleron" && model.species().len() == 4 { 3 } else { 4 };
        match random.below(24) {
            0 => point.off(name),
            1 | 2 => point.scale(name, random.logarithmic(1e-4, 1e4)),
            kind if kind < most => point.fast(name),
            4 if most == 4 => point.scale(name, random.logarithmic(1e4, 1e14)),
            _ => continue,
        }
        .unwrap();
    }
}

fn sweep(model: &Model, points: u64) {
    let start = model.point();
    let (mut faults, mut point) = (Vec::new(), start.clone());
    let [mut solved, mut near_zero, mut ill_posed, mut short, mut compared] = [0u64; 5];
    // The last two are stiff enough to show a boundary condition that has lost digits.
    for seed in (0..points).chain([2000, 33450].into_iter().filter(|&seed| seed >= points)) {
        point.clone_from(&start);
        draw(&mut point, seed);
        let found = match point.solve() {
            Ok(found) => found,
            Err(error) if *error.reason() == Reason::IllPosed => {
                ill_posed += 1;
                continue;
            }
            Err(error)
                if matches!(error.reason(), Reason::NotConverged { reached: ..1e-5, .. }) =>
            {
                short += 1;
                continue;
            }
            Err(error) => {
                faults.push(format!("seed {seed}: {error} at {point:?}"));
                continue;
            }
        };
        assert!(found.y_b.is_finite() && (found.error <= 1e-6 || found.near_zero));
        solved += 1;
        near_zero += u64::from(found.near_zero);
        if seed % 50 == 0
            && let Ok(tight) = point.tolerance(1e-8).unwrap().solve()
        {
            compared += 1;
            if (found.y_b - tight.y_b).abs() > found.absolute_error + tight.absolute_error {
                faults.push(format!("seed {seed}: {found:?} against {tight:?} at {point:?}"));
            }
        }
    }
    println!(
        "{}: {solved} solved ({near_zero} near zero), {ill_posed} ill-posed, {short} just short of the tolerance, {compared} compared",
        model.name()
    );
    assert!(faults.is_empty(), "{} faults:\n{}", faults.len(), faults.join("\n"));
    assert!(10 * ill_posed <= points && 20_000 * short <= points && compared > 0);
}

#[test]
fn singlet_top() {
    sweep(&baryo::models::singlet_top::model(), crate::points() / 2);
}

#[test]
fn singlet_top_bsmpt() {
    sweep(&baryo::models::singlet_top_bsmpt::model(), crate::points() / 2);
}

#[test]
fn singlet_top_with_six_moments() {
    let text = "model!(six_moments); extends!(singlet_top); replace! { transport!(moments = 6, basis = helicity); }";
    sweep(&baryo::parse(text).unwrap(), 1 + crate::points() / 200);
}
