//! What holds for every shipped model, and for the example that extends one.

use crate::common::random::Random;
use crate::common::{assert_close, path};
use crate::support::{point, y_b};
use baryo::{ErrorKind, Method, Point};
use std::f64::consts::PI;

#[test]
fn defaults_give_no_warning() {
    for model in baryo::models::all() {
        assert!(model.warnings().is_empty(), "{}", model.name());
        assert_eq!(model.point().warnings(), [""; 0], "{}", model.name());
    }
}

#[test]
fn the_two_methods_agree() {
    let light_sfermions = [("m2_sq", 1e4), ("m2_st_R", 1e4), ("m2_sl", 1e4), ("phi_mu", 0.7)];
    let points = baryo::models::all().into_iter().map(|model| model.point()).chain([
        point("mssm", &light_sfermions),
        point("nmssm", &[("lambda", 0.6), ("kappa", 0.1), ("phi_kappa", 1.0), ("tan_beta", 3.0)]),
        point("sm_yukawa", &[("c_im_tau", 0.0), ("c_re_t", 0.2)]),
    ]);
    for mut point in points {
        let spectral = point.solve().unwrap().y_b;
        let relaxed =
            point.method(Method::Relaxation).tolerance(1e-5).unwrap().solve().unwrap().y_b;
        assert_close(relaxed, spectral, 2e-5);
    }
}

/// Draws whichever of these parameters the model has.
fn randomize(point: &mut Point, random: &mut Random) {
    let names: Vec<_> = point.model().params().map(String::from).collect();
    for name in names {
        let value = match &*name {
            // Its printed source and relaxation rate are those of a light Higgsino.
            "mu" if point.model().name() == "mssm_paper" => random.uniform(-1500.0, 1500.0),
            "mu" | "M1" | "M2" | "M3" => random.pick(&[1.0, -1.0]) * random.logarithmic(50.0, 1e5),
            "m_A" | "m_H" => random.logarithmic(100.0, 1e5),
            "tan_beta" => random.uniform(1.0, 60.0),
            "v_w" => random.logarithmic(0.001, 0.9),
            "L_w" => random.logarithmic(0.02, 2.0),
            "phi_mu" | "phi_kappa" => random.uniform(-PI, PI),
            "lambda" | "kappa" => random.uniform(0.01, 0.7),
            soft if soft.starts_with("m2_") => random.logarithmic(50.0, 1e5).powi(2),
            part if part.starts_with("c_re") || part.starts_with("c_im") => {
                random.uniform(-1.0, 1.0)
            }
            _ => continue,
        };
        point.set(name, value).unwrap();
    }
}

#[test]
fn a_wide_scan_gives_y_b_or_a_physical_reason() {
    let mut random = Random(4);
    for model in baryo::models::all() {
        let (mut point, mut solved) = (model.point(), 0);
        for _ in 0..150 {
            randomize(&mut point, &mut random);
            match point.solve() {
                Ok(solution) => solved += usize::from(solution.y_b.is_finite()),
                Err(error) => assert_eq!(error.kind(), ErrorKind::Unphysical, "{point:?}: {error}"),
            }
        }
        assert!(solved > 120, "{}: {solved}", model.name());
    }
}

#[test]
fn the_neutrino_example_is_short_and_decouples() {
    let file = path("examples/neutrino.net");
    assert!(std::fs::read_to_string(&file).unwrap().lines().count() < 20);
    let model = baryo::load(&file).unwrap();
    assert_eq!((model.species().len(), model.warnings().len()), (27, 0));
    let (mut point, mssm) = (model.point(), y_b("mssm", &[]));
    assert!((point.solve().unwrap().y_b / mssm - 1.0).abs() > 0.1);
    assert_close(point.set("y_nu", 1e-6).unwrap().solve().unwrap().y_b, mssm, 1e-5);
}
