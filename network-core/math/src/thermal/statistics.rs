//! Fermi and Bose statistics, and the factor k that relates a density to its chemical potential.

use std::f64::consts::PI;

use super::rapidity;
use crate::dense::lanes::arithmetic;
use crate::elementary::{Arithmetic, at_most};
use crate::with_simd;

/// The least k, which lets a very heavy species decouple without a division by zero.
const SMALLEST_K: f64 = 1e-300;
/// The m/T beyond which k is at its floor.
const DECOUPLED: f64 = 705.0;

/// How a state is filled.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Statistics {
    /// n(ω) = 1/(e^ω + 1).
    Fermi,
    /// n(ω) = 1/(e^ω − 1).
    Bose,
}

impl Statistics {
    /// The sign in n(ω) = 1/(e^ω ± 1).
    #[inline(always)]
    pub fn sign(self) -> f64 {
        if self == Self::Fermi { 1.0 } else { -1.0 }
    }

    /// 1 ± e^−ω, the inverse of the final-state factor 1 ∓ n(ω), for ω in units of T.
    #[inline(always)]
    pub fn gap(self, energy: f64) -> f64 {
        self.gap_from(Arithmetic::PLAIN.exp_and_m1(-at_most(energy, 50.0)))
    }

    /// The same from e^−ω and e^−ω − 1.
    #[inline(always)]
    pub fn gap_from(self, (boltzmann, less_one): (f64, f64)) -> f64 {
        if self == Self::Fermi { 1.0 + boltzmann } else { -less_one }
    }
}

/// The statistical factor of one Weyl fermion: its charge density is n = k μ T²/6.
///
/// k = (6/π²) ∫ dp p² e^ω/(e^ω + 1)², with ω² = p² + (m/T)², which is 1 for m = 0. `mass` and
/// `temperature` share a unit. The result is at least 10⁻³⁰⁰, or NaN if `mass` is NaN or the
/// temperature is not positive and finite.
pub fn k_fermion(mass: f64, temperature: f64) -> f64 {
    k_factor(Statistics::Fermi, mass, temperature)
}

/// The statistical factor of one complex scalar: its charge density is n = k μ T²/6.
///
/// k = (6/π²) ∫ dp p² e^ω/(e^ω − 1)², with ω² = p² + (m/T)², which is 2 for m = 0. Units and
/// domain are those of [`k_fermion`].
pub fn k_scalar(mass: f64, temperature: f64) -> f64 {
    k_factor(Statistics::Bose, mass, temperature)
}

fn k_factor(statistics: Statistics, mass: f64, temperature: f64) -> f64 {
    if mass.is_nan() || !is_temperature(temperature) {
        return f64::NAN;
    }
    let x = mass.abs() / temperature;
    if x < 1.0 {
        light(statistics, x)
    } else if x < DECOUPLED {
        with_simd!(simd => heavy(arithmetic(simd), statistics, x)).max(SMALLEST_K)
    } else {
        SMALLEST_K
    }
}

/// ζ(3), ζ(5), …
pub const ZETA: [f64; 10] = [
    1.202_056_903_159_594_2,
    1.036_927_755_143_37,
    1.008_349_277_381_923,
    1.002_008_392_826_082_1,
    1.000_494_188_604_119_4,
    1.000_122_713_347_578_5,
    1.000_030_588_236_307,
    1.000_007_637_197_637_9,
    1.000_001_908_212_716_5,
    1.000_000_476_932_986_9,
];

/// The coefficients of x⁴, x⁶, … in k: ±(3/π) C(−3/2, j)/(j + 2) · Σ ωₙ^(−3−2j), where the sum
/// is over the positive Matsubara frequencies.
const fn series(statistics: Statistics) -> [f64; ZETA.len()] {
    let mut terms = [0.0; ZETA.len()];
    let mut factor = 3.0 / (PI * PI * PI * PI);
    let mut even_share = 0.125;
    let mut j = 0;
    while j < terms.len() {
        let share = match statistics {
            Statistics::Fermi => 1.0 - even_share,
            Statistics::Bose => -even_share,
        };
        terms[j] = factor * share * ZETA[j] / (j as f64 + 2.0);
        factor *= -(j as f64 + 1.5) / ((j as f64 + 1.0) * PI * PI);
        even_share /= 4.0;
        j += 1;
    }
    terms
}

/// The high-temperature expansion in x = m/T, which converges for x < π.
fn light(statistics: Statistics, x: f64) -> f64 {
    let x2 = x * x;
    let quadratic = 1.5 / (PI * PI) * x2;
    let (leading, terms) = match statistics {
        Statistics::Fermi => (1.0 - quadratic, const { series(Statistics::Fermi) }),
        Statistics::Bose => (2.0 - 3.0 / PI * x + quadratic, const { series(Statistics::Bose) }),
    };
    leading + x2 * x2 * terms.iter().rev().fold(0.0, |sum, term| sum * x2 + term)
}

#[inline(always)]
fn heavy(arithmetic: Arithmetic, statistics: Statistics, x: f64) -> f64 {
    let at_rest = statistics.sign() * arithmetic.exp(-at_most(x, 50.0));
    let [integral] = rapidity::integrate(
        arithmetic,
        &rapidity::STANDARD,
        x,
        #[inline(always)]
        |node| {
            let boltzmann = node.boltzmann.0;
            let gap = 1.0 + at_rest * boltzmann;
            [node.sinh * node.sinh * (1.0 + node.kinetic) * boltzmann / (gap * gap)]
        },
    );
    arithmetic.suppressed([6.0 / (PI * PI) * x * x * x * integral], x)[0]
}

pub fn is_temperature(value: f64) -> bool {
    value > 0.0 && value.is_finite()
}
