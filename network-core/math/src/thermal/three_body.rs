//! The rates of decays and inverse decays, 1 ⇌ 2 + 3, between on-shell particles.

use std::f64::consts::PI;

use super::rapidity;
use super::statistics::Statistics::{self, Bose, Fermi};
use super::statistics::is_temperature;
use crate::dense::lanes::arithmetic;
use crate::elementary::{Arithmetic, at_most};
use crate::with_simd;

/// The m/T of a parent beyond which every rate underflows.
const DECOUPLED: f64 = 800.0;
/// The m/T of a parent below which the integrand overflows.
const LIGHTEST_PARENT: f64 = 1e-60;

/// The rate integral I_F of a Yukawa vertex between fermions 1 and 2 and a scalar, in GeV³.
///
/// I_F = |m₁² + m₂² − m_φ²| Φ, with Φ the thermal phase space given at [`i_b`], here with the
/// statistics of two fermions and a boson. It enters a rate as 6 |g|² I_F/T² (the paper's
/// Eq. 52). Units and domain are those of [`i_b`].
pub fn i_f(m1: f64, m_scalar: f64, m2: f64, temperature: f64) -> f64 {
    yukawa(m1, m_scalar, m2, temperature)[0]
}

/// The chirality-flipping partner of [`i_f`], in GeV³: Ĩ_F = 2 m₁ m₂ I_F/(m₁² + m₂² − m_φ²).
///
/// It has the sign of m₁ m₂ when a fermion decays, and the opposite sign when the scalar does.
pub fn i_f_tilde(m1: f64, m_scalar: f64, m2: f64, temperature: f64) -> f64 {
    yukawa(m1, m_scalar, m2, temperature)[1]
}

/// The rate integral I_B of a vertex between three scalars, in GeV (the paper's Eq. 66).
///
/// It is the thermal phase space of the heaviest leg, a, decaying to the other two:
/// Φ = 1/(16π³T) ∫ dω_a ∫ dω_b n(ω_a) [1 + n(ω_b)] [1 + n(ω_a − ω_b)].
///
/// Masses and temperature are in GeV, and a mass counts by its magnitude. The result is 0 where
/// the decay is closed or exactly at threshold, and finite for massless daughters. It is NaN if
/// a mass is NaN, the temperature is not positive and finite, or a parent that can decay is
/// lighter than 10⁻⁶⁰ T.
pub fn i_b(m1: f64, m2: f64, m3: f64, temperature: f64) -> f64 {
    let legs = [m1, m2, m3].map(|mass| Leg { mass: mass.abs(), statistics: Bose });
    rates(legs, temperature, [1.0])[0]
}

/// I_F and Ĩ_F from one quadrature.
pub fn yukawa(m1: f64, m_scalar: f64, m2: f64, temperature: f64) -> [f64; 2] {
    let legs = [(m1, Fermi), (m_scalar, Bose), (m2, Fermi)]
        .map(|(mass, statistics)| Leg { mass: mass.abs(), statistics });
    let (light, heavy) = if m1.abs() < m2.abs() { (m1, m2) } else { (m2, m1) };
    // Factored, so that it keeps its digits at threshold.
    let trace = (heavy - m_scalar) * (heavy + m_scalar) + light * light;
    rates(legs, temperature, [trace.abs(), 2.0 * m1 * m2 * trace.signum()])
}

#[derive(Clone, Copy)]
struct Leg {
    mass: f64,
    statistics: Statistics,
}

/// The phase space Φ times each of `factors`.
#[inline(always)]
fn rates<const N: usize>(legs: [Leg; 3], temperature: f64, factors: [f64; N]) -> [f64; N] {
    if legs.iter().any(|leg| leg.mass.is_nan()) || !is_temperature(temperature) {
        return [f64::NAN; N];
    }
    let ordered = |a: Leg, b: Leg| if a.mass < b.mass { (b, a) } else { (a, b) };
    let (heavier, lighter) = ordered(legs[0], legs[1]);
    let (middle, lightest) = ordered(lighter, legs[2]);
    let (heaviest, middle) = ordered(heavier, middle);
    let legs = [heaviest, middle, lightest];
    let x = legs[0].mass / temperature;
    if legs[0].mass <= legs[1].mass + legs[2].mass || x > DECOUPLED {
        return [0.0; N];
    }
    if x < LIGHTEST_PARENT {
        return [f64::NAN; N];
    }
    with_simd!(simd => {
        let phase_space = scaled_phase_space(arithmetic(simd), &legs, x);
        let scaled = temperature / (16.0 * PI * PI * PI) * phase_space;
        arithmetic(simd).suppressed(factors.map(|factor| factor * scaled), x)
    })
}

/// eˣ ∫ dω_a ∫ dω_b n_a (1 ± n_b)(1 ± n_c) in units of T, for legs in falling order of mass and
/// x = m_a/T.
///
/// With G(ω) = 1 ∓ e^−ω, a daughter's least energy ω⁻ and the width Δ of its range, the inner
/// integral is ln[1 + (e^Δ − 1) G_a(ω_a) / (G_b(ω_b⁻) G_c(ω_c⁻))] / G_a(ω_a). Nothing in that
/// cancels, at threshold or for massless legs.
#[inline(always)]
fn scaled_phase_space(arithmetic: Arithmetic, legs: &[Leg; 3], x: f64) -> f64 {
    let [a, b, c] = *legs;
    let per_parent = 1.0 / a.mass;
    let (rb, rc) = (b.mass * per_parent, c.mass * per_parent);
    let excess = ((a.mass - b.mass) - c.mass) * per_parent;
    // The daughters' momentum and energies in the parent's frame, over the parent's mass.
    let momentum = 0.5 * (excess * (1.0 + rb + rc) * (excess + 2.0 * rc) * (1.0 + rb - rc)).sqrt();
    let energy_b = 0.5 * (1.0 + (rb - rc) * (rb + rc));
    let energy_c = 0.5 * ((excess + rc) * (1.0 + rb) + rc * rc);
    let light_cone = |ratio: f64, energy: f64| {
        let plus = energy + momentum;
        (0.5 * x * plus, 0.5 * x * ratio * ratio / plus)
    };
    let (plus_b, minus_b) = light_cone(rb, energy_b);
    let (plus_c, minus_c) = light_cone(rc, energy_c);
    let at_rest = arithmetic.exp_and_m1(-at_most(x, 50.0));
    let [integral] = rapidity::integrate(
        arithmetic,
        &rapidity::STANDARD,
        x,
        #[inline(always)]
        |node| {
            let (moving, less_one) = node.boltzmann;
            let gap_a =
                a.statistics.gap_from((at_rest.0 * moving, at_rest.1 + at_rest.0 * less_one));
            let energy_b = at_most(minus_b * node.forward + plus_b * node.backward, 50.0);
            let energy_c = at_most(minus_c * node.forward + plus_c * node.backward, 50.0);
            let gap_b = b.statistics.gap_from(arithmetic.exp_and_m1(-energy_b));
            let gap_c = c.statistics.gap_from(arithmetic.exp_and_m1(-energy_c));
            let growth = arithmetic.exp_and_m1(2.0 * x * momentum * node.sinh).1;
            let weight = node.sinh * moving / (gap_a * gap_a);
            [weight * arithmetic.ln_1p(growth * gap_a / (gap_b * gap_c))]
        },
    );
    x * integral
}
