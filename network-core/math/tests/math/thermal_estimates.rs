//! The paper's two estimates of what its approximations leave out.

use std::f64::consts::PI;

use crate::thermal_support::{assert_close, integrate};
use baryo_math::thermal::{i_f, i_f_quasiparticle, soft_mode_fraction};

const T: f64 = 100.0;
const M_QUARK: f64 = 66.2;
const M_GLUINO: f64 = 200.0;

#[test]
fn the_soft_fraction_has_the_papers_values() {
    assert!((soft_mode_fraction(T, 0.7 * T, T) - 0.094).abs() < 5e-4);
    assert!((soft_mode_fraction(2.0 * T, 0.7 * T, T) - 0.349).abs() < 5e-4);
}

#[test]
fn the_massless_soft_fraction_is_a_debye_function() {
    let zeta_3 = 1.202_056_903_159_594_2;
    for x in [0.3, 1.0, 5.0] {
        let term = |n: f64| (-n * x).exp() * (x * x / n + 2.0 * x / (n * n) + 2.0 / n.powi(3));
        let above: f64 = (1..200).map(f64::from).map(term).sum();
        assert_close(soft_mode_fraction(x * T, 0.0, T), 1.0 - above / (2.0 * zeta_3), 1e-11, x);
    }
}

#[test]
fn the_soft_fraction_runs_from_zero_to_one() {
    for mass in [0.0, 1e-3, 70.0, 1e5] {
        assert_eq!(soft_mode_fraction(0.0, mass, T), 0.0);
        assert_eq!(soft_mode_fraction(f64::INFINITY, mass, T), 1.0);
    }
    for (cutoff, mass, t) in
        [(-1.0, 70.0, T), (f64::NAN, 70.0, T), (T, f64::NAN, T), (T, 70.0, 0.0)]
    {
        assert!(soft_mode_fraction(cutoff, mass, t).is_nan());
    }
}

fn bisect(mut low: f64, mut high: f64, f: impl Fn(f64) -> f64) -> f64 {
    let rising = f(high) > 0.0;
    for _ in 0..60 {
        let middle = 0.5 * (low + high);
        if (f(middle) > 0.0) == rising { high = middle } else { low = middle }
    }
    high
}

/// A mode's ω − k and residue, from the root and the slope of the inverse propagator.
fn pole(helicity: f64, thermal_mass: f64, k: f64) -> (f64, f64) {
    let strength = thermal_mass * thermal_mass / k;
    let log = |gap: f64| (2.0 * k / gap).ln_1p();
    let free = |gap: f64| gap + (1.0 - helicity) * k;
    let inverse =
        |gap: f64| free(gap) - helicity * strength * (1.0 - free(gap) / (2.0 * k) * log(gap));
    let gap = bisect(-200.0, 10.0, |log_gap| inverse(log_gap.exp())).exp();
    let slope = log(gap) / (2.0 * k) - free(gap) / (gap * (gap + 2.0 * k));
    (gap, 1.0 / (1.0 + helicity * strength * slope))
}

/// The rate as an integral over both fermions' momenta, with the angle fixed by energy.
fn rate_by_momenta(helicity: f64, thermal_mass: f64, m_scalar: f64, m2: f64) -> f64 {
    let n = |sign: f64, energy: f64| 1.0 / ((energy / T).exp() + sign);
    let mass = |k: f64| {
        let gap = pole(helicity, thermal_mass, k).0;
        (gap * (gap + 2.0 * k)).sqrt()
    };
    let at_momentum = |k: f64| {
        let (gap, residue) = pole(helicity, thermal_mass, k);
        let (w, m) = (k + gap, (gap * (gap + 2.0 * k)).sqrt());
        let dot = 0.5 * (m * m + m2 * m2 - m_scalar * m_scalar).abs();
        if dot <= m * m2 {
            return 0.0;
        }
        let high = (w * dot + k * (dot * dot - (m * m2).powi(2)).sqrt()) / (m * m);
        let low = (dot * dot + (k * m2).powi(2)) / (m * m * high);
        k * residue
            * integrate(&[low, high.min(low + w + 40.0 * T)], 1e-11, |w2| {
                let blocking = if m_scalar > m + m2 {
                    n(-1.0, w + w2) * (1.0 - n(1.0, w)) * (1.0 - n(1.0, w2))
                } else if m2 > m {
                    n(1.0, w2) * (1.0 - n(1.0, w)) * (1.0 + n(-1.0, w2 - w))
                } else {
                    n(1.0, w) * (1.0 - n(1.0, w2)) * (1.0 + n(-1.0, w - w2))
                };
                (w2 - helicity * (w * w2 - dot) / k) * blocking
            })
    };
    let (bottom, top) = (1e-2, if helicity > 0.0 { 50.0 * T } else { 6.0 * thermal_mass });
    let mut points = vec![bottom, thermal_mass, top];
    for threshold in [(m_scalar - m2).abs(), m_scalar + m2] {
        if (mass(bottom) > threshold) != (mass(top) > threshold) {
            points.push(bisect(bottom, top, |k| mass(k) - threshold));
        }
    }
    points.sort_by(f64::total_cmp);
    integrate(&points, 1e-11, at_momentum) / (8.0 * PI.powi(3) * T)
}

#[test]
fn particle_and_hole_rates_match_a_second_method() {
    let gluino = [50.0, 120.0, 170.0, 280.0, 700.0].map(|m_squark| (m_squark, M_GLUINO));
    for legs @ (m_scalar, m2) in gluino.into_iter().chain([(30.0, 20.0), (45.0, 35.0), (50.0, 0.0)])
    {
        let rate = i_f_quasiparticle(M_QUARK, m_scalar, m2, T);
        assert_close(rate.particle, rate_by_momenta(1.0, M_QUARK, m_scalar, m2), 1e-8, legs);
        assert_close(rate.hole, rate_by_momenta(-1.0, M_QUARK, m_scalar, m2), 1e-8, legs);
        assert_eq!(rate.free, i_f(M_QUARK, m_scalar, m2, T));
    }
}

#[test]
fn a_small_thermal_mass_gives_the_free_rate() {
    for legs @ (m_scalar, m2) in [(50.0, 200.0), (600.0, 200.0), (300.0, 0.0), (2e4, 200.0)] {
        for thermal_mass in [0.0, 1e-3] {
            let rate = i_f_quasiparticle(thermal_mass, m_scalar, m2, T);
            assert_close(rate.particle, i_f(0.0, m_scalar, m2, T), 1e-8, legs);
            assert!(rate.hole <= 1e-8 * rate.particle);
        }
    }
}

#[test]
fn mode_rates_converge_for_any_masses() {
    let masses = [0.0, 1e-3, M_QUARK, 90.0, 200.0, 6e4, 1e5];
    for m_scalar in masses {
        for (m2, thermal_mass) in
            masses.into_iter().flat_map(|m2| [1.0, M_QUARK, 500.0].map(|m| (m2, m)))
        {
            let rate = i_f_quasiparticle(thermal_mass, m_scalar, m2, T);
            assert!(
                rate.particle >= 0.0 && rate.hole >= 0.0,
                "{thermal_mass} {m_scalar} {m2}: {rate:?}"
            );
        }
    }
    for digits in 1..16 {
        let m_scalar = M_GLUINO + M_QUARK * (1.0 + 0.1_f64.powi(digits));
        let rate = i_f_quasiparticle(M_QUARK, m_scalar, M_GLUINO, T);
        assert!(rate.particle >= 0.0 && rate.hole > 0.0, "{m_scalar}: {rate:?}");
    }
    assert!(i_f_quasiparticle(f64::NAN, 50.0, 200.0, T).particle.is_nan());
    assert!(i_f_quasiparticle(M_QUARK, 50.0, 200.0, 0.0).hole.is_nan());
}
