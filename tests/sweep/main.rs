//! Each shipped model, far outside its comfort: every point has a Y_B or a physical reason.
//!
//! `BARYO_POINTS=100000 cargo test --release --test sweep -- --nocapture` is the long version.

mod moments;
#[path = "../common/random.rs"]
#[allow(dead_code, reason = "only the generator is needed")]
mod random;

use baryo::{ErrorKind, Method, Point, Reason};
use random::Random;
use std::f64::consts::PI;

/// Draws whichever of these parameters the model has.
fn draw(point: &mut Point, seed: u64) {
    let (mut random, model) = (Random(seed), point.model().clone());
    for name in model.params() {
        let value = match name {
            "mu" | "M1" | "M2" | "M3" => random.pick(&[1.0, -1.0]) * random.logarithmic(50.0, 1e5),
            "m_A" | "m_H" => random.logarithmic(50.0, 1e5),
            "T" => random.uniform(60.0, 160.0),
            "tan_beta" => random.uniform(1.0, 60.0),
            "v_w" => random.logarithmic(0.001, 0.9),
            "L_w" => random.logarithmic(0.01, 5.0),
            "phi_mu" | "phi_kappa" => random.uniform(-PI, PI),
            "lambda" | "kappa" => random.uniform(0.01, 0.7),
            _ if name.starts_with("m2_") => random.logarithmic(50.0, 1e5).powi(2),
            _ if name.starts_with("c_re") || name.starts_with("c_im") => random.uniform(-1.0, 1.0),
            _ => continue,
        };
        point.set(name, value).unwrap();
    }
    if seed.is_multiple_of(4) {
        move_to_a_threshold(point, &mut random);
    }
}

/// Puts a decay of the Higgs boson or the Higgsino at its threshold, or a hair from it.
fn move_to_a_threshold(point: &mut Point, random: &mut Random) {
    let Ok(rates) = point.rates() else { return };
    let mass = |name: &str| rates.species.iter().find(|s| s.name == name).and_then(|s| s.mass);
    let offset = 1.0 + random.pick(&[0.0, 1e-15, -1e-15, 1e-9, -1e-9, 1e-4]);
    let (name, legs) =
        if mass("H").is_some() { ("m_H", ["q", "t_R"]) } else { ("m_Hino", ["q", "st_R"]) };
    point.set(name, offset * legs.map(|leg| mass(leg).unwrap()).iter().sum::<f64>()).unwrap();
}

fn points() -> u64 {
    std::env::var("BARYO_POINTS").map_or(120, |count| count.parse().unwrap())
}

fn sweep(name: &str) {
    let points = points();
    let start = baryo::load(name).unwrap().point();
    let (mut faults, mut point) = (Vec::new(), start.clone());
    let [mut solved, mut near_zero, mut relaxed, mut unphysical, mut absent, mut compared] =
        [0u64; 6];
    // The last of these puts the source of `mssm_paper` on a Higgsino that the plasma hardly holds.
    for seed in (0..points).filter(|&seed| seed != 19622).chain([19622]) {
        point.clone_from(&start);
        draw(&mut point, seed);
        let found = match point.solve() {
            Ok(found) => found,
            Err(error) if error.kind() == ErrorKind::Unphysical => {
                unphysical += 1;
                continue;
            }
            Err(error)
                if matches!(
                    error.reason(),
                    Reason::NotConverged { absent_species: Some(_), .. }
                ) =>
            {
                absent += 1;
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
        relaxed += u64::from(found.method == Method::Relaxation);
        if found.y_b != 0.0 && compared * 1000 <= seed.min(points - 1) {
            let Ok(second) = point.method(Method::Relaxation).solve() else { continue };
            compared += 1;
            if (found.y_b - second.y_b).abs() > found.absolute_error + second.absolute_error {
                faults.push(format!("seed {seed}: {found:?} against {second:?} at {point:?}"));
            }
        }
    }
    println!(
        "{name}: {solved} solved ({near_zero} near zero, {relaxed} by relaxation), {unphysical} unphysical, {absent} with a source of an absent species, {compared} compared"
    );
    assert!(faults.is_empty(), "{} faults:\n{}", faults.len(), faults.join("\n"));
    assert!(2 * solved > points && absent <= 1 + points / 1000 && compared > 0);
}

#[test]
fn mssm() {
    sweep("mssm");
}

#[test]
fn mssm_paper() {
    sweep("mssm_paper");
}

#[test]
fn nmssm() {
    sweep("nmssm");
}

#[test]
fn sm_yukawa() {
    sweep("sm_yukawa");
}
