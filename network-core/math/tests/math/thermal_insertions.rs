//! The vev-insertion integrals against mpmath, Fermi's golden rule and a two-level system.

use std::f64::consts::PI;

use crate::thermal_support::{assert_close, integrate, rows};
use baryo_math::integrals::FUNCTIONS;
use baryo_math::thermal::{fermion_insertion, scalar_insertion};

const T: f64 = 100.0;
const FERMION: f64 = 1.0;
const BOSON: f64 = -1.0;

#[test]
fn every_function_matches_mpmath_in_either_order() {
    let table = include_str!("thermal_support/insertions.csv");
    let names: Vec<_> = table.lines().next().unwrap().split(',').collect();
    for row in rows(table) {
        for (name, &expected) in names.iter().zip(&row).skip(4) {
            let function = FUNCTIONS.iter().find(|function| function.name == *name).unwrap();
            for [m1, g1, m2, g2] in [[0, 1, 2, 3], [2, 3, 0, 1]].map(|order| order.map(|i| row[i]))
            {
                let ours = function.integral.evaluate(&[m1, g1, m2, g2, 1.0])[function.output];
                assert_close(ours, expected, 1e-9, (name, m1, g1, m2, g2));
            }
        }
    }
}

/// Two nearly degenerate species, with the sum of their widths.
#[derive(Clone, Copy, Debug)]
struct Resonance {
    m1: f64,
    m2: f64,
    width: f64,
}

fn resonances() -> impl Iterator<Item = Resonance> {
    let width = 1e-6;
    let near = move |m1: f64| {
        [0.0, 1.0, -4.0].map(|detuning| Resonance { m1, m2: m1 + detuning * width, width })
    };
    [65.0, 200.0, 2000.0].into_iter().flat_map(near)
}

impl Resonance {
    /// The sum over particles and antiparticles of ∫ d³k/(2π)³ |ℳ|²/(4ω₁ω₂) · (−dn/dω) · shape(Δω),
    /// with |ℳ|² a function of p₁·p₂.
    fn sum_over_modes(
        self,
        sign: f64,
        amplitude: impl Fn(f64) -> f64,
        shape: impl Fn(f64) -> f64,
    ) -> f64 {
        let Self { m1, m2, .. } = self;
        integrate(&[0.0, T, 10.0 * T, 70.0 * T], 1e-10, |k| {
            let (w1, w2) = (k.hypot(m1), k.hypot(m2));
            let n = 1.0 / ((w1 / T).exp() + sign);
            let strength = amplitude(w1 * w2 - k * k) / (4.0 * w1 * w2);
            k * k / (PI * PI) * strength * n * (1.0 - sign * n) / T
                * shape((m1 - m2) * (m1 + m2) / (w1 + w2))
        })
    }

    /// Γ from a transition rate 2π |V|² δ(ω₁ − ω₂), with the δ broadened by the widths.
    fn golden_rule(self, sign: f64, amplitude: impl Fn(f64) -> f64) -> f64 {
        let delta = |split: f64| self.width / PI / (split * split + self.width * self.width);
        6.0 / (T * T) * self.sum_over_modes(sign, amplitude, |split| 2.0 * PI * delta(split))
    }
}

#[test]
fn narrow_widths_give_the_golden_rule() {
    for case @ Resonance { m1, m2, width } in resonances() {
        let fermions = fermion_insertion(m1, 0.3 * width, m2, 0.7 * width, T);
        assert_close(fermions.relax, case.golden_rule(FERMION, |p1_p2| 2.0 * p1_p2), 1e-6, case);

        // A Higgsino and a gaugino, with couplings a and b to the two chiralities.
        let (a, b) = (0.6, -0.3);
        let trace = |p1_p2: f64| 2.0 * (a * a + b * b) * p1_p2 + 4.0 * a * b * m1 * m2;
        let ours = (a * a + b * b) * fermions.relax + 2.0 * a * b * m1 * m2 * fermions.relax_flip;
        assert_close(ours, case.golden_rule(FERMION, trace), 1e-6, case);

        let scalars = scalar_insertion(m1, 0.3 * width, m2, 0.7 * width, T);
        assert_close(scalars.relax, case.golden_rule(BOSON, |_| 1.0), 1e-6, case);
    }
}

#[test]
fn a_turning_phase_acts_as_a_chemical_potential() {
    // A mixing ∝ exp(iθ̇t) is removed by a rotation that raises the energy of species 1 by θ̇, so
    // the densities relax to μ₁ − μ₂ = −θ̇. That fixes the size and sign of a source:
    // S = −θ̇ Γ T²/6.
    for case @ Resonance { m1, m2, width } in resonances() {
        let fermions = fermion_insertion(m1, 0.3 * width, m2, 0.7 * width, T);
        let scalars = scalar_insertion(m1, 0.3 * width, m2, 0.7 * width, T);
        for (source, relax) in [
            (fermions.source, case.golden_rule(FERMION, |p1_p2| 2.0 * p1_p2)),
            (fermions.source_flip, case.golden_rule(FERMION, |_| 2.0)),
            (scalars.source, case.golden_rule(BOSON, |_| 1.0)),
        ] {
            assert_close(source, -relax * T * T / 6.0, 1e-6, case);
        }
    }
}

#[test]
fn quark_relaxation_is_near_the_papers_value() {
    // The paper's Eq. 105 has 6.2e-3, with thermal masses that it does not list.
    assert_close(3.0 * fermion_insertion(66.2, 50.0, 63.0, 50.0, T).relax, 6.2e-3, 0.15, "top");
}

#[test]
fn rates_turn_negative_far_from_resonance() {
    assert!(scalar_insertion(74.0, 50.0, 74.0, 50.0, T).relax > 0.0);
    assert!(scalar_insertion(74.0, 50.0, 2000.0, 50.0, T).relax < 0.0);
    assert!(fermion_insertion(500.0, 2.5, 500.0, 0.3, T).relax > 0.0);
    assert!(fermion_insertion(500.0, 2.5, 2000.0, 0.3, T).relax < 0.0);
}

#[test]
fn heavy_pairs_decouple() {
    for (m1, m2) in [(1e5, 1e5), (9e4, 1e300), (100.0, f64::INFINITY)] {
        let fermions = fermion_insertion(m1, 1.0, m2, 1.0, T);
        let scalars = scalar_insertion(m1, 1.0, m2, 1.0, T);
        assert_eq!([fermions.relax, fermions.source, scalars.relax, scalars.source], [0.0; 4]);
    }
}

#[test]
fn a_width_must_be_positive_and_at_most_three_times_the_temperature() {
    for width in [0.0, -1.0, 3.1 * T, f64::INFINITY] {
        assert!(fermion_insertion(200.0, width, 200.0, 1.0, T).relax.is_nan());
        assert!(scalar_insertion(200.0, 1.0, 200.0, width, T).source.is_nan());
    }
}

#[test]
fn the_corners_of_the_domain_are_finite() {
    let corners = [0.0, 1.0, 7e4, 1e31].map(|m| [(m, 1e-27), (m, 3.0 * T)]).concat();
    for &(m1, g1) in &corners {
        for &(m2, g2) in &corners {
            for function in FUNCTIONS.iter().filter(|function| function.arguments.len() == 4) {
                let value = function.integral.evaluate(&[m1, g1, m2, g2, T])[function.output];
                assert!(
                    value == 0.0 || value.is_normal(),
                    "{}({m1}, {g1}, {m2}, {g2})",
                    function.name
                );
            }
        }
    }
}
