//! The statistical factors and three-body rates against their definitions and closed forms.

use std::f64::consts::PI;

use crate::thermal_support::{assert_close, integrate, rows};
use baryo_math::integrals::{FUNCTIONS, MAX_ARITY};
use baryo_math::thermal::{fermion_insertion, i_b, i_f, i_f_tilde, k_fermion, k_scalar};

const T: f64 = 100.0;
const FERMION: f64 = 1.0;
const BOSON: f64 = -1.0;

fn occupation(sign: f64, energy: f64) -> f64 {
    1.0 / ((energy / T).exp_m1() + (1.0 + sign))
}

/// ∫ dω f(ω, p) from `mass` to far above the heaviest mass of the process.
fn over_energy(mass: f64, heaviest: f64, f: impl Fn(f64, f64) -> f64) -> f64 {
    let top = ((heaviest + 45.0 * T).powi(2) - mass * mass).sqrt();
    let points = [0.0, 1e-6 * top, 1e-4 * top, 1e-2 * top, 0.2 * top, top];
    integrate(&points, 1e-12, |p| p / p.hypot(mass) * f(p.hypot(mass), p))
}

/// The double integral as the paper writes it, over the energies of the first two legs.
fn double_integral([m1, m2, m3]: [f64; 3], f: impl Fn(f64, f64) -> f64) -> f64 {
    let kallen = ((m1 * m1 - (m2 + m3).powi(2)) * (m1 * m1 - (m2 - m3).powi(2))).sqrt();
    let outer = over_energy(m1, m1.max(m2).max(m3), |w1, p| {
        let centre = w1 * (m1 * m1 + m2 * m2 - m3 * m3).abs();
        let limits = [-1.0, 1.0].map(|side| (centre + side * p * kallen) / (2.0 * m1 * m1));
        integrate(&limits, 1e-12, |w2| f(w1, w2))
    });
    outer / (16.0 * PI.powi(3) * T)
}

fn paper_i_f(m1: f64, m_phi: f64, m2: f64) -> f64 {
    let (n_f, n_b) = (|w| occupation(FERMION, w), |w| occupation(BOSON, w));
    let integral = double_integral([m1, m_phi, m2], |w1, w| {
        if m2 > m1 + m_phi {
            n_b(w) * n_f(w1) * (1.0 - n_f(w1 + w))
        } else {
            (m1 - m_phi).signum() * n_b(w) * (1.0 - n_f(w1)) * n_f(w1 - w)
        }
    });
    (m1 * m1 + m2 * m2 - m_phi * m_phi) * integral
}

fn paper_i_b(m_r: f64, m_l: f64, m_h: f64) -> f64 {
    let n = |w| occupation(BOSON, w);
    -double_integral([m_r, m_l, m_h], |w_r, w_l| {
        if m_h > m_r + m_l {
            -n(w_r) * n(w_l) * (1.0 + n(w_l + w_r))
        } else {
            (m_r - m_l).signum() * n(w_r) * (1.0 + n(w_l)) * n(w_l - w_r)
        }
    })
}

#[test]
fn k_matches_its_definition_at_every_mass() {
    for step in -60..=64 {
        let mass = T * (f64::from(step) / 10.0).exp();
        for (sign, k) in [(FERMION, k_fermion(mass, T)), (BOSON, k_scalar(mass, T))] {
            let n = |w| occupation(sign, w);
            let integral = over_energy(mass, mass, |w, p| w * p * n(w) * (1.0 - sign * n(w)));
            assert_close(k, 6.0 * integral / (PI * PI * T.powi(3)), 1e-10, (sign, mass));
        }
    }
}

#[test]
fn k_has_its_massless_values_and_a_floor() {
    assert_eq!((k_fermion(0.0, T), k_scalar(0.0, T)), (1.0, 2.0));
    for mass in [7.04e4, 1e5, 1e300, f64::INFINITY] {
        assert_eq!((k_fermion(mass, T), k_scalar(mass, T)), (1e-300, 1e-300));
    }
}

#[test]
fn rates_match_the_papers_double_integrals_in_every_channel() {
    for parent in [3.0, 30.0, 52.0, 54.0, 100.0, 216.0, 550.0, 2000.0, 1e4] {
        for (rb, rc) in [(0.3, 0.3), (0.6, 0.05), (0.7, 0.299), (0.1, 0.15)] {
            let (a, b, c) = (parent, rb * parent, rc * parent);
            for legs @ (m1, m2, m3) in [(a, b, c), (b, a, c), (b, c, a)] {
                let expected = paper_i_f(m1, m2, m3);
                assert_close(i_f(m1, m2, m3, T), expected, 1e-10, legs);
                let flip = 2.0 * m1 * m3 / (m1 * m1 + m3 * m3 - m2 * m2);
                assert_close(i_f_tilde(m1, m2, m3, T), flip * expected, 1e-10, legs);
                assert_close(i_b(m1, m2, m3, T), paper_i_b(m1, m2, m3), 1e-10, legs);
            }
        }
    }
}

#[test]
fn massless_legs_and_thresholds_match_mpmath() {
    for row in rows(include_str!("thermal_support/three_body.csv")) {
        let (a, b, c) = (row[0], row[1], row[2]);
        let ours = [i_f(b, a, c, 1.0), i_f(a, b, c, 1.0), i_b(c, b, a, 1.0)];
        for (ours, expected) in ours.into_iter().zip(&row[3..]) {
            assert_close(ours, *expected, 1e-10, (a, b, c));
        }
    }
}

#[test]
fn values_are_smooth_where_the_method_changes() {
    // Between these masses the series gives way to the quadrature, and the nodes double. A fourth
    // difference is of the size of any jump within its five points.
    let functions: [fn(f64) -> f64; 5] = [
        |m| k_fermion(m, T),
        |m| k_scalar(m, T),
        |m| i_f(0.1 * m, m, 0.5 * m, T),
        |m| i_b(0.0, m, 0.5 * m, T),
        |m| fermion_insertion(m, 2.5, 1.01 * m, 2.5, T).source_flip,
    ];
    for (index, function) in functions.into_iter().enumerate() {
        let values: Vec<_> = (0..6000).map(|i| function((f64::from(i) * 1e-3).exp())).collect();
        for v in values.windows(5) {
            let difference = v[0] - 4.0 * v[1] + 6.0 * v[2] - 4.0 * v[3] + v[4];
            assert!(difference.abs() < 1e-9 * v[2].abs(), "function {index}: {v:?}");
        }
    }
}

#[test]
fn a_heavy_parent_has_the_boltzmann_rate() {
    // Φ = √λ K₁(m/T)/(16π³m), once the daughters are too heavy for their statistics to matter.
    let (a, b, c) = (6e4_f64, 2e4_f64, 1e4_f64);
    let x = a / T;
    let series = 1.0 + 3.0 / (8.0 * x) - 15.0 / (128.0 * x * x) + 105.0 / (1024.0 * x.powi(3));
    let bessel = (PI / (2.0 * x)).sqrt() * (-x).exp() * series;
    let kallen = ((a * a - (b + c).powi(2)) * (a * a - (b - c).powi(2))).sqrt();
    let expected = kallen * bessel / (16.0 * PI.powi(3) * a);
    assert_close(i_b(b, a, c, T), expected, 1e-10, "I_B");
    assert_close(i_f(b, a, c, T), (a * a - b * b - c * c) * expected, 1e-10, "I_F");
}

#[test]
fn a_scalar_decays_to_massless_fermions_with_a_closed_form_at_high_temperature() {
    // For m ≪ T, Φ → T/(16π³) ∫ dω ln cosh(ω/2) / (2 sinh²(ω/2)) = T ln 2/(16π³).
    let mass = 1e-9;
    assert_close(
        i_f(0.0, mass, 0.0, T),
        mass * mass * T * 2f64.ln() / (16.0 * PI.powi(3)),
        1e-10,
        (),
    );
}

#[test]
fn closed_and_decoupled_decays_have_rate_zero() {
    let closed = [(0.0, 0.0, 0.0), (100.0, 100.0, 0.0), (150.0, 100.0, 50.0), (90.0, 80.0, 70.0)];
    let decoupled = [(1e5, 200.0, 66.0), (1e300, 0.0, 1.0), (f64::INFINITY, 1.0, 0.0)];
    for (a, b, c) in closed.into_iter().chain(decoupled) {
        for (m1, m2, m3) in [(a, b, c), (b, a, c), (c, b, a)] {
            let rates = [i_f(m1, m2, m3, T), i_f_tilde(m1, m2, m3, T), i_b(m1, m2, m3, T)];
            assert_eq!(rates, [0.0; 3], "{m1} {m2} {m3}");
        }
    }
}

#[test]
fn rates_fall_to_zero_without_subnormal_numbers() {
    let rates: Vec<_> = (650..850).map(|x| i_f(66.0, f64::from(x) * T, 200.0, T)).collect();
    assert!(rates[0] > 0.0 && rates.windows(2).all(|pair| pair[1] <= pair[0]));
    assert!(rates.iter().all(|rate| *rate == 0.0 || rate.is_normal()));
}

#[test]
fn only_the_flipping_rate_sees_the_sign_of_a_mass() {
    assert_eq!(k_fermion(-70.0, T), k_fermion(70.0, T));
    assert_eq!(i_b(-400.0, 70.0, -200.0, T), i_b(400.0, 70.0, 200.0, T));
    assert_eq!(i_f(-400.0, -70.0, 200.0, T), i_f(400.0, 70.0, 200.0, T));
    assert_eq!(i_f_tilde(-400.0, -70.0, 200.0, T), -i_f_tilde(400.0, 70.0, 200.0, T));
    assert_eq!(i_f_tilde(-400.0, 70.0, -200.0, T), i_f_tilde(400.0, 70.0, 200.0, T));
}

#[test]
fn every_function_is_nan_outside_its_domain() {
    for function in FUNCTIONS {
        let count = function.arguments.len();
        assert!(count < MAX_ARITY);
        let mut good = [400.0, 50.0, 200.0, 30.0][..count].to_vec();
        good.push(T);
        let value = |arguments: &[f64]| function.integral.evaluate(arguments)[function.output];
        assert!(value(&good).is_normal(), "{}", function.name);
        assert!(value(&good[..count]).is_nan(), "{}", function.name);
        let temperatures = [0.0, -T, f64::INFINITY].map(|bad| (count, bad));
        for (slot, bad) in (0..=count).map(|slot| (slot, f64::NAN)).chain(temperatures) {
            let mut arguments = good.clone();
            arguments[slot] = bad;
            assert!(value(&arguments).is_nan(), "{}{arguments:?}", function.name);
        }
    }
}
