//! Heavy particles leave Y_B alone.

use crate::common::assert_close;
use crate::support::{point, y_b};

fn at(model: &str, name: &str, mass: f64) -> f64 {
    y_b(model, &[(name, if name.starts_with("m2_") { mass * mass } else { mass })])
}

#[test]
fn y_b_settles_smoothly_as_one_particle_gets_heavy() {
    for model in ["mssm", "nmssm"] {
        for name in
            ["M1", "M2", "M3", "m2_sq", "m2_st_R", "m2_sb_R", "m2_sl", "m2_stau_R", "m2_su1"]
        {
            let limit = at(model, name, 1e6);
            let distances = [1800.0, 2450.0, 2750.0, 3050.0, 5e3, 2e4]
                .map(|mass| (at(model, name, mass) / limit - 1.0).abs());
            assert!(
                distances.iter().all(|&distance| distance < 0.02),
                "{model}, {name}: {distances:?}"
            );
            assert!(distances.is_sorted_by(|a, b| *b < a + 3e-6), "{model}, {name}: {distances:?}");
        }
    }
}

#[test]
fn a_heavy_higgsino_gives_next_to_nothing() {
    let sizes = [700.0, 1500.0, 2450.0, 2750.0, 3050.0, 9e3].map(|mu| {
        let audit = point("mssm", &[("mu", mu)])
            .off("S_st")
            .unwrap()
            .off("S_sb")
            .unwrap()
            .off("S_stau")
            .unwrap()
            .solve();
        audit.unwrap().y_b.abs()
    });
    assert!(sizes.is_sorted_by(|a, b| *b < 0.2 * a), "{sizes:?}");
    assert!(at("mssm", "mu", 3e3).abs() < 1e-6 * y_b("mssm", &[]).abs());
    assert_eq!(y_b("mssm", &[("mu", 1e5), ("m2_sq", 1e10), ("m2_sl", 1e10)]), 0.0);
}

#[test]
fn a_tail_on_an_absent_squark_does_not_decide_y_b() {
    let gauginos = |mass: f64| {
        point("mssm", &[("mu", 400.0), ("M1", mass), ("M2", 0.99 * mass), ("A_t", 2000.0)])
    };
    let whole = gauginos(1000.0).solve().unwrap().y_b;
    assert_close(gauginos(1000.0).off("S_st").unwrap().solve().unwrap().y_b, whole, 1e-3);
    let sizes = [1e3, 3e3, 1e4, 1e5].map(|mass| gauginos(mass).solve().unwrap().y_b.abs());
    assert!(sizes.is_sorted_by(|a, b| b < a), "{sizes:?}");
}
