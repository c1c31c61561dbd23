//! The share of a scalar's density in the modes that the wall makes unstable.

use super::statistics::Statistics::Bose;
use super::statistics::is_temperature;
use crate::quadrature::{even_edges, integrate};

/// The kinetic energy, in units of T, above which no particle is counted.
const REACH: f64 = 45.0;

/// The fraction n_c/n of a scalar's thermal density that has momentum below `cutoff`.
///
/// n_c/n = ∫₀^k_c dk k² n_B(ω) / ∫₀^∞ dk k² n_B(ω), with ω² = k² + m². With k_c² the largest
/// −V″ in the wall, it is the paper's estimate of the error of treating the Higgs modes as
/// stable (below Eq. 27). The arguments share a unit. The result is NaN for a
/// negative cutoff, a mass that is not finite, or a temperature that is not positive and finite.
pub fn soft_mode_fraction(cutoff: f64, mass: f64, temperature: f64) -> f64 {
    let (cutoff, mass) = (cutoff / temperature, mass.abs() / temperature);
    if !(cutoff >= 0.0 && mass.is_finite() && is_temperature(temperature)) {
        return f64::NAN;
    }
    let density = |k: f64| {
        let energy = k.hypot(mass);
        if k > 0.0 { k * k * (-k * k / (energy + mass)).exp() / Bose.gap(energy) } else { 0.0 }
    };
    let top = (REACH * (REACH + 2.0 * mass)).sqrt();
    let [soft, hard] = [(0.0, cutoff.min(top)), (cutoff.min(top), top)]
        .map(|(low, high)| integrate(&even_edges(low, high, 4), 1e-12, density));
    soft / (soft + hard)
}
