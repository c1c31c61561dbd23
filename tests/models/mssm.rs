//! The trends of `mssm`.

use crate::common::assert_close;
use crate::support::{get, mass, point, quarks_only, reaction, with, y_b};
use std::f64::consts::PI;

#[test]
fn y_b_peaks_where_a_gaugino_is_as_heavy_as_the_higgsino() {
    for (gaugino, mu) in [("M1", 200.0), ("M1", -300.0), ("M2", 300.0)] {
        let size = |mass: f64| y_b("mssm", &[("mu", mu), (gaugino, mass)]).abs();
        let masses = (0..=40).map(|i| f64::abs(mu) * (0.6 + 0.02 * f64::from(i)));
        let peak = masses.max_by(|&a, &b| size(a).total_cmp(&size(b))).unwrap();
        let inputs = [("mu", mu), (gaugino, peak)];
        let thermal = if gaugino == "M1" { "m_bino" } else { "m_wino" };
        let [higgsino, partner] =
            ["m_Hino", thermal].map(|name| get(&mut point("mssm", &inputs), name));
        assert_close(partner, higgsino, 0.02);
        assert!(size(peak) > 3.0 * size(1.3 * peak).max(size(0.7 * peak)));
    }
}

#[test]
fn y_b_is_odd_in_the_phase() {
    for model in ["mssm", "nmssm"] {
        let at = |phase| y_b(model, &[("phi_mu", phase), ("m2_sq", 4e4), ("tan_beta", 3.0)]);
        for phase in [0.3, PI / 2.0, 2.5] {
            assert_close(at(-phase), -at(phase), 1e-9);
        }
        assert_eq!(at(0.0), 0.0);
        // The rates depend on cos φ, so Y_B is not just a multiple of sin φ.
        assert!((at(0.3) / at(PI - 0.3) - 1.0).abs() > 0.01);
    }
}

#[test]
fn only_the_phases_of_products_count() {
    let base = [("m2_sq", 4e4), ("m2_sl", 4e4), ("tan_beta", 3.0), ("phi_mu", 0.7)];
    let at = |changes: &[(&str, f64)]| with(point("mssm", &base), changes).solve().unwrap().y_b;
    assert_close(at(&[("mu", -200.0), ("phi_mu", 0.7 - PI)]), at(&[]), 1e-6);
    // An R-symmetry turns the signs of μ, the gaugino masses and the A-terms together.
    let masses = [("mu", -200.0), ("M1", -200.0), ("M2", -550.0), ("M3", -2000.0)];
    let turned = [&masses[..], &[("A_t", -300.0), ("A_b", -300.0), ("A_tau", -300.0)]].concat();
    assert_close(at(&turned), at(&[]), 1e-6);
}

#[test]
fn the_quark_contribution_changes_sign_as_the_sbottom_crosses_the_stop() {
    let mut point = with(quarks_only("mssm"), &[("m2_st_R", 200.0 * 200.0)]);
    let mut at = |soft_mass: f64| {
        let y_b = point.set("m2_sb_R", soft_mass * soft_mass).unwrap().solve().unwrap().y_b;
        (y_b, mass(&mut point, "sb_R") / mass(&mut point, "st_R"))
    };
    let [(lighter, below), (heavier, above)] = [at(170.0), at(240.0)];
    assert!(below < 1.0 && above > 1.0 && above / below < 1.4);
    assert!(lighter > 0.0 && heavier < 0.0, "{lighter:e}, {heavier:e}");
}

#[test]
fn leptons_have_no_colour_factor() {
    let mut point = point("mssm", &[]);
    let [tau, higgs, lepton] = ["tau_R", "H2", "l"].map(|name| mass(&mut point, name));
    let coupling = get(&mut point, "y_tau") * get(&mut point, "alpha").cos();
    let decay = 12.0 * coupling.powi(2) / 1e4 * baryo::thermal::i_f(tau, higgs, lepton, 100.0);
    assert_close(reaction(&mut point, "Gamma_Y_tau_H2").symmetric, decay, 1e-12);
}

#[test]
fn for_a_large_m_a_the_light_higgs_couples_to_sfermions_as_the_vev_does() {
    // For a large m_A, H1 lies along the vev, so its couplings are the accord's mixing terms.
    let mut point = point("mssm", &[("m_A", 1e6), ("tan_beta", 3.0), ("phi_mu", 0.0)]);
    let (sin, cos) = 3.0_f64.atan().sin_cos();
    assert_close(get(&mut point, "X2_t_H1"), (sin * (300.0 - 200.0 / 3.0)).powi(2), 1e-6);
    assert_close(get(&mut point, "X2_b_H1"), (cos * (300.0 - 200.0 * 3.0)).powi(2), 1e-6);
    for sector in ["t", "b", "tau"] {
        let both = ["H1", "H2"].map(|higgs| get(&mut point, &format!("X2_{sector}_{higgs}")));
        assert_close(both[0] + both[1], 300.0 * 300.0 + 200.0 * 200.0, 1e-12);
    }
}

#[test]
fn a_100_tev_particle_decouples() {
    for soft in ["m2_sq", "m2_sl", "m2_sb_R", "m2_stau_R"] {
        assert_close(y_b("mssm", &[(soft, 1e10)]), y_b("mssm", &[(soft, 2.5e7)]), 1e-5);
    }
}

#[test]
fn leaving_an_assumption_gives_a_warning() {
    let cases = [
        ("L_w", 0.01, "the wall is thin"),
        ("v_w", 0.6, "the wall is fast"),
        ("m2_sq", 1e4, "sq is light"),
        ("m2_su1", 1e4, "su1 is light"),
        ("M3", -200.0, "the gluino is light"),
        ("m2_st_R", 4e6, "st_R is heavy"),
        ("M2", 3000.0, "the wino is heavy"),
    ];
    for (name, value, start) in cases {
        let mut point = point("mssm", &[(name, value)]);
        let warnings = point.warnings();
        assert!(warnings.len() == 1 && warnings[0].starts_with(start), "{warnings:?}");
    }
}
