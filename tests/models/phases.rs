//! The phases of `mssm` and `nmssm`.

use crate::common::assert_close;
use crate::common::random::Random;
use crate::support::{get, point, with, y_b};
use baryo::Point;
use nalgebra::Complex;
use std::f64::consts::PI;

/// Each phase with its charges under U(1)_R and U(1)_PQ, for which the Yukawa couplings and λ
/// stay real. The Higgs doublets have the charges (0, 1), and the singlet (2, −2).
const PHASES: [(&str, f64, f64); 9] = [
    ("phi_mu", 2.0, -2.0),
    ("phi_vev", 0.0, 2.0),
    ("phi_M1", -2.0, 0.0),
    ("phi_M2", -2.0, 0.0),
    ("phi_M3", -2.0, 0.0),
    ("phi_At", -2.0, 0.0),
    ("phi_Ab", -2.0, 0.0),
    ("phi_Atau", -2.0, 0.0),
    ("phi_kappa", -4.0, 6.0),
];

/// A point at which every sfermion and gaugino is light enough to matter.
fn light(model: &str, random: &mut Random) -> Point {
    let mut point = point(model, &[("tan_beta", random.uniform(2.0, 20.0)), ("m_A", 500.0)]);
    for name in ["mu", "M1", "M2", "A_t", "A_b", "A_tau"] {
        point.set(name, random.pick(&[-1.0, 1.0]) * random.uniform(150.0, 300.0)).unwrap();
    }
    for name in ["m2_sq", "m2_sl", "m2_st_R", "m2_sb_R", "m2_stau_R"] {
        point.set(name, random.uniform(100.0, 300.0).powi(2)).unwrap();
    }
    point
}

#[test]
fn no_rephasing_changes_y_b_and_conjugation_turns_its_sign() {
    // The last model leaves κ at its default, which must turn along.
    for (model, count) in [("mssm", 8), ("nmssm", 9), ("nmssm", 8)] {
        for seed in 0..6 {
            let mut random = Random(seed);
            let base = light(model, &mut random);
            let phases = PHASES.map(|_| random.uniform(-PI, PI));
            let at = |turn: &dyn Fn(usize) -> f64| {
                let values: Vec<_> = (0..count).map(|i| (PHASES[i].0, turn(i))).collect();
                with(base.clone(), &values).solve().unwrap().y_b
            };
            let unturned = at(&|i| phases[i]);
            let [r, pq] = [0, 1].map(|_| random.uniform(-PI, PI));
            assert_close(at(&|i| phases[i] + r * PHASES[i].1), unturned, 1e-6);
            assert_close(at(&|i| phases[i] + pq * PHASES[i].2), unturned, 1e-6);
            assert_close(at(&|i| -phases[i]), -unturned, 1e-6);
            for alone in (0..count).filter(|&i| PHASES[i].0 != "phi_M3") {
                let moved = at(&|i| phases[i] + if i == alone { 1.0 } else { 0.0 });
                assert!((moved / unturned - 1.0).abs() > 1e-5, "{} does nothing", PHASES[alone].0);
            }
        }
    }
}

#[test]
fn a_sign_is_a_phase_of_pi() {
    let base = with(light("mssm", &mut Random(7)), &[("phi_mu", 0.7)]);
    let pairs = [
        ("M1", "phi_M1"),
        ("M2", "phi_M2"),
        ("A_t", "phi_At"),
        ("A_b", "phi_Ab"),
        ("A_tau", "phi_Atau"),
    ];
    for (size, phase) in pairs {
        let flipped = -get(&mut base.clone(), size);
        let [by_sign, by_phase] = [(size, flipped), (phase, PI)]
            .map(|change| with(base.clone(), &[change]).solve().unwrap().y_b);
        assert_close(by_phase, by_sign, 1e-6);
    }
}

#[test]
fn the_triscalar_couplings_are_those_of_the_complex_potential() {
    let phases = [("phi_mu", 0.4), ("phi_At", 1.3), ("phi_Ab", -2.0)];
    let mut point = with(point("mssm", &[("tan_beta", 2.0)]), &phases);
    let (sin, cos) = get(&mut point, "alpha").sin_cos();
    let mu = Complex::from_polar(200.0, 0.4);
    // The vertex is y (A H_own − μ* H_other*), where H1 = cos α H_u + sin α H_d*.
    for (higgs, up, down) in [("H1", cos, sin), ("H2", -sin, cos)] {
        for (sector, phase, own, other) in [("t", 1.3, up, down), ("b", -2.0, down, up)] {
            let vertex = Complex::from_polar(300.0, phase) * own - mu.conj() * other;
            assert_close(
                get(&mut point, &format!("X2_{sector}_{higgs}")),
                vertex.norm_sqr(),
                1e-12,
            );
        }
    }
}

#[test]
fn the_higgsino_source_has_a_sine_for_each_gaugino() {
    let source = |values: &[(&str, f64)]| {
        let mut point = with(point("mssm", &[("M2", 250.0), ("phi_mu", 0.0)]), values);
        point.source(0.0).unwrap()[point.model().species_index("Hino").unwrap()]
    };
    let [bino, wino] = ["phi_M1", "phi_M2"].map(|name| source(&[(name, PI / 2.0)]));
    assert!(bino != 0.0 && wino != 0.0);
    assert_close(source(&[("phi_mu", PI / 2.0)]), bino + wino, 1e-12);
    for (first, second) in [(0.3, -0.3), (-0.3, 0.3), (0.1, -2.0), (-1.0, -0.2), (0.5, 0.5)] {
        let expected = bino * f64::sin(first) + wino * f64::sin(second);
        assert_close(source(&[("phi_M1", first), ("phi_M2", second)]), expected, 1e-12);
    }
}

#[test]
fn one_coefficient_scales_the_higgsino_source() {
    for phases in [[("phi_mu", -0.6), ("phi_M1", 0.0)], [("phi_mu", 0.0), ("phi_M1", 0.6)]] {
        let alone = || {
            let mut point = point("mssm", &phases);
            ["S_st", "S_sb", "S_stau"].iter().for_each(|name| _ = point.off(name).unwrap());
            point
        };
        let tripled = with(alone(), &[("c_S_Hino", 3.0 * get(&mut alone(), "c_S_Hino"))]);
        assert_close(
            tripled.clone().solve().unwrap().y_b,
            3.0 * alone().solve().unwrap().y_b,
            1e-6,
        );
    }
    // With one phase, the coefficient does not depend on it.
    let coefficient = |phase| get(&mut point("mssm", &[("phi_mu", phase)]), "c_S_Hino");
    assert_eq!([coefficient(0.0), coefficient(-2.0)], [coefficient(PI / 2.0); 2]);
    assert_eq!(y_b("mssm", &[("phi_mu", 0.0), ("phi_M3", 1.0)]), 0.0);
}
