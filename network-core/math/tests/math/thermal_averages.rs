//! The averages of the moment equations, against an independent quadrature and closed forms.

use baryo_math::integrals::Basis;
use baryo_math::thermal::Statistics::{Bose, Fermi};
use baryo_math::thermal::{Averager, Averages, Statistics, k_fermion, k_scalar};
use std::f64::consts::{LN_2, PI};

fn averages(statistics: Statistics, basis: Basis, moments: usize, v: f64, x: f64) -> Averages {
    let (mut averager, mut averages) = (Averager::default(), Averages::default());
    averager.reset(v, moments, basis, x);
    averager.evaluate(statistics, x, &mut averages);
    averages
}

#[track_caller]
fn assert_close(found: f64, expected: f64, tolerance: f64, case: impl std::fmt::Display) {
    let error = (found / expected - 1.0).abs();
    assert!(found == expected || error <= tolerance, "{case}: {found:e} is off by {error:.1e}");
}

/// `tests/reference/moments_tables.py` writes the table, with other variables and another rule.
#[test]
fn they_agree_with_the_reference() {
    for line in include_str!("thermal_support/averages.csv").lines() {
        let cells: Vec<_> = line.split(',').collect();
        let basis = Basis::ALL.into_iter().find(|basis| basis.name() == cells[1]).unwrap();
        let numbers: Vec<f64> = cells[2..].iter().map(|cell| cell.parse().unwrap()).collect();
        let (statistics, l) = (if cells[0] == "1" { Bose } else { Fermi }, numbers[2] as usize);
        let own = averages(statistics, basis, l.max(2), numbers[0], numbers[1]);
        let [d, k, q, q8, q9] =
            [own.d, own.k, own.q, own.q8, own.q9].map(|list| list[l] * own.boltzmann);
        for (column, (found, &expected)) in
            [d, k, q, q8, q9, own.r_bar].into_iter().zip(&numbers[3..]).enumerate()
        {
            // Q9 goes as T/m, and for a light fermion that term cancels for an odd l. Both quadratures then
            // keep only as many digits as Q9_2 allows.
            let rounding =
                if column == 4 && l % 2 == 1 { 1e-10 * own.q9[2] * own.boltzmann } else { 0.0 };
            // The reference gives bosons no force.
            if expected != 0.0 {
                let tolerance = 1e-8_f64.max(rounding / expected.abs());
                assert_close(found, expected, tolerance, format_args!("{line}, average {column}"));
            }
        }
    }
}

#[test]
fn they_obey_their_identities() {
    for (statistics, k) in [(Fermi, k_fermion as fn(f64, f64) -> f64), (Bose, k_scalar)] {
        for v in [1e-4, 0.01, 0.3, 0.577, 0.9, 0.99, 0.9999] {
            for x in [1e-6, 0.02, 0.7, 3.0, 40.0, 600.0] {
                let at = |x| averages(statistics, Basis::Spin, 2, v, x);
                let (own, case) = (at(x), format!("{statistics:?}, v = {v}, m/T = {x}"));
                assert_close(own.d[0] * own.boltzmann, k(x, 1.0), 1e-9, &case);
                assert_close(own.d[1], v * own.d[0], 1e-9, &case);
                assert_close(own.k[1], v * own.k[0], 1e-9, &case);
                if x > 1e-3 {
                    let step = 1e-4 * x.min(1.0);
                    let slope = (k(x + step, 1.0) - k(x - step, 1.0)) / (4.0 * x * step);
                    assert_close(
                        own.q[1] * own.boltzmann / (1.0 - v * v).sqrt(),
                        slope,
                        1e-6,
                        &case,
                    );
                }
            }
        }
    }
}

#[test]
fn massless_particles_have_the_closed_forms() {
    for v in [0.05_f64, 0.5, 0.99] {
        let (a, contraction) = (v.atanh(), 1.0 - v * v);
        let ratio = (2.0 * v.powi(3) - v + a * contraction * contraction) / v.powi(3);
        for (statistics, d, k) in [(Fermi, 1.0, 1.096_144_454_1), (Bose, 2.0, 1.461_525_938_8)] {
            let (mut averager, mut exact) = (Averager::default(), Averages::default());
            averager.reset(v, 2, Basis::Spin, 0.0);
            averager.massless(statistics, &mut exact);
            for own in [exact, averages(statistics, Basis::Spin, 2, v, 0.0)] {
                assert_close(own.d[0], d, 1e-9, v);
                assert_close(own.d[2], d * ratio, 1e-9, v);
                assert_close(own.k[0], k, 1e-9, v);
            }
        }
        for basis in Basis::ALL {
            let own = averages(Fermi, basis, 2, v, 0.0);
            let q8 = 3.0 * a * contraction / (2.0 * PI * PI * v);
            assert_close(own.q8[2], q8, 1e-8, v);
            assert_close(own.q8[1], v * q8, 1e-8, v);
            assert_close(
                own.r_bar,
                a * LN_2 * contraction / (3.0 * 1.202_056_903_159_594),
                1e-9,
                v,
            );
        }
    }
}

/// A decoupled species is at rest in the plasma, so w = v.
#[test]
fn a_decoupled_species_keeps_finite_ratios() {
    let own = averages(Fermi, Basis::Helicity, 6, 0.6, 1e7);
    assert_eq!(own.boltzmann, 0.0);
    assert_close(own.d[6] / own.d[0], 0.6_f64.powi(6), 1e-5, "D_6");
    assert_close(own.q8[1] / own.d[0], 0.64 / 2e14, 1e-5, "Q8_1");
}
