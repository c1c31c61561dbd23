//! Relaxation rates and CP-violating sources of two species that the Higgs vev mixes, at second
//! order in the vev.

use std::f64::consts::PI;
use std::ops::RangeInclusive;

use multiversion::multiversion;

use super::rapidity::{self, Node};
use super::statistics::Statistics;
use super::statistics::is_temperature;
use crate::elementary::{Arithmetic, at_most, exp_and_m1, sin_cos, suppressed};
use num_complex::Complex64 as Complex;

/// The allowed γ/T. At γ = πT a pole of the Fermi function reaches the real axis.
const WIDTHS: RangeInclusive<f64> = 1e-30..=3.0;
/// A mass below this fraction of the smaller width is raised to it, so that it has a rapidity.
const NEGLIGIBLE_MASS: f64 = 1e-11;
/// The m/T of the lighter species beyond which everything underflows.
const DECOUPLED: f64 = 800.0;
/// The m/T of the heavier species, whose effect falls only as a power, that counts as infinite.
const INFINITE_MASS: f64 = 1e30;

/// The vev-insertion integrals of two fermions; see [`fermion_insertion`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct FermionInsertion {
    /// 3/(π²T³) ⟨(h₁ + h₂\*)(E₁E₂\* − k²)/(E₁ − E₂\*) + (h₁ + h₂)(E₁E₂ + k²)/(E₁ + E₂)⟩, in GeV⁻¹.
    pub relax: f64,
    /// 3/(π²T³) ⟨(h₁ + h₂\*)/(E₁ − E₂\*) − (h₁ + h₂)/(E₁ + E₂)⟩, in GeV⁻³.
    pub relax_flip: f64,
    /// 1/π² ⟨(n₁ − n₂\*)(E₁E₂\* − k²)/(E₁ − E₂\*)² + (n₁ + n₂)(E₁E₂ + k²)/(E₁ + E₂)²⟩, in GeV.
    pub source: f64,
    /// 1/π² ⟨(n₁ − n₂\*)/(E₁ − E₂\*)² − (n₁ + n₂)/(E₁ + E₂)²⟩, in GeV⁻¹.
    pub source_flip: f64,
}

/// The vev-insertion integrals of two complex scalars; see [`scalar_insertion`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ScalarInsertion {
    /// 3/(2π²T³) ⟨(h₁ + h₂\*)/(E₁ − E₂\*) − (h₁ + h₂)/(E₁ + E₂)⟩, in GeV⁻³.
    pub relax: f64,
    /// 1/(2π²) ⟨(n₁ − n₂\*)/(E₁ − E₂\*)² − (n₁ + n₂)/(E₁ + E₂)²⟩, in GeV⁻¹.
    pub source: f64,
}

/// The integrals for two fermions mixed by ℒ = −ψ̄₁ (a P_L + b P_R) ψ₂ + h.c.
///
/// With Dirac or Majorana masses M₁ and M₂, and a dot for v_w d/dz, the rate of 1 ⇌ 2 and the
/// source of species 1 are
///
/// - Γ = (|a|² + |b|²) `relax` + 2 Re(a b\*) M₁M₂ `relax_flip`,
/// - S = Im(ȧ a\* + ḃ b\*) `source` + Im(ȧ b\* + ḃ a\*) M₁M₂ `source_flip`.
///
/// In the formulas ω² = k² + m², E = ω − iγ, n = n(E), h = −T dn/dE and
/// ⟨X⟩ = ∫₀^∞ dk k² Im X/(ω₁ω₂). The sources leave out the term that survives at T = 0. Away
/// from resonance Γ can come out negative, which marks the end of the approximation.
///
/// The arguments are the thermal masses m and widths γ, in GeV. Each value is symmetric in the
/// two species, and NaN unless 10⁻³⁰ T ≤ γ ≤ 3T.
pub fn fermion_insertion(
    m1: f64,
    gamma1: f64,
    m2: f64,
    gamma2: f64,
    temperature: f64,
) -> FermionInsertion {
    let t = temperature;
    let units = [3.0 / t, 3.0 / (t * t * t), t, 1.0 / t];
    let [relax, relax_flip, source, source_flip] =
        evaluate([(m1, gamma1), (m2, gamma2)], t, units, fermion_integrals);
    FermionInsertion { relax, relax_flip, source, source_flip }
}

/// The integrals for two complex scalars mixed by ℒ = −a φ₁\* φ₂ + h.c., with a in GeV².
///
/// The rate of 1 ⇌ 2 is |a|² `relax`, and the source of species 1 is Im(ȧ a\*) `source`. Notation,
/// domain and caveats are those of [`fermion_insertion`].
pub fn scalar_insertion(
    m1: f64,
    gamma1: f64,
    m2: f64,
    gamma2: f64,
    temperature: f64,
) -> ScalarInsertion {
    let t = temperature;
    let units = [1.5 / (t * t * t), 0.5 / t];
    let [relax, source] = evaluate([(m1, gamma1), (m2, gamma2)], t, units, scalar_integrals);
    ScalarInsertion { relax, source }
}

/// Checks the domain, takes `integrals` in units of T and multiplies them by `units`/π².
fn evaluate<const N: usize>(
    species: [(f64, f64); 2],
    temperature: f64,
    units: [f64; N],
    integrals: impl Fn(&Pair) -> [f64; N],
) -> [f64; N] {
    let [mut light, mut heavy] =
        species.map(|(m, gamma)| (m.abs() / temperature, gamma / temperature));
    let valid = |(mass, width): (f64, f64)| !mass.is_nan() && WIDTHS.contains(&width);
    if !(is_temperature(temperature) && valid(light) && valid(heavy)) {
        return [f64::NAN; N];
    }
    if heavy < light {
        (light, heavy) = (heavy, light);
    }
    if light.0 > DECOUPLED || heavy.0 > INFINITE_MASS {
        return [0.0; N];
    }
    let least = NEGLIGIBLE_MASS * light.1.min(heavy.1);
    let [light, heavy] = [light, heavy].map(|(mass, width)| Species::new(mass.max(least), width));
    let scaled = integrals(&Pair { heavy, light });
    std::array::from_fn(|i| suppressed(units[i] / (PI * PI) * scaled[i], light.mass))
}

/// A quasiparticle, in units of T.
#[derive(Clone, Copy)]
struct Species {
    mass: f64,
    width: f64,
    /// e^(iγ) − 1, which keeps the digits of a narrow width.
    turn: Complex,
}

impl Species {
    fn new(mass: f64, width: f64) -> Self {
        let (sin, cos) = sin_cos(0.5 * width);
        Self { mass, width, turn: Complex::new(-2.0 * sin * sin, 2.0 * sin * cos) }
    }

    /// n(E) and 1/(1 ± e^−E), from e^−ω, e^−ω − 1 and e^−ω in the scale wanted for n.
    #[inline(always)]
    fn occupation(
        self,
        statistics: Statistics,
        boltzmann: f64,
        less_one: f64,
        scaled: f64,
    ) -> (Complex, Complex) {
        let undamped = if statistics == Statistics::Fermi { 1.0 + boltzmann } else { -less_one };
        let shift = self.turn * (statistics.sign() * boltzmann);
        let blocking = inverse(Complex::new(undamped + shift.re, shift.im));
        (Complex::new(1.0 + self.turn.re, self.turn.im) * blocking * scaled, blocking)
    }
}

/// Species 1 is the heavier.
struct Pair {
    heavy: Species,
    light: Species,
}

/// One channel's share of the integrands, with the measure and without the spinor trace.
struct Channel {
    relax: Complex,
    source: Complex,
    trace: Complex,
}

impl Pair {
    /// The resonant and the pair-creating channel at a rapidity of the lighter species, times
    /// exp(m_light). Their poles, like those of n, lie on Im η = ±π/2.
    #[inline(always)]
    fn channels(&self, statistics: Statistics, node: Node) -> [Channel; 2] {
        let Self { heavy, light } = *self;
        let (k, kinetic) = (light.mass * node.sinh, light.mass * node.kinetic);
        let (w1, w2) = ((k * k + heavy.mass * heavy.mass).sqrt(), light.mass + kinetic);
        let splitting = (heavy.mass - light.mass) * (heavy.mass + light.mass) / (w1 + w2);
        let (g1, g2) = (heavy.width, light.width);

        let (ratio, ratio_m1) = exp_and_m1(-at_most(splitting, 100.0));
        let (b2, b2_m1) = exp_and_m1(-at_most(w2, 50.0));
        let weight = node.boltzmann.0 * k * k / w1;
        let (n1, blocking1) =
            heavy.occupation(statistics, b2 * ratio, b2_m1 + b2 * ratio_m1, weight * ratio);
        let (n2, blocking2) = light.occupation(statistics, b2, b2_m1, weight);
        let (h1, h2) = (n1 * blocking1, n2 * blocking2);

        // n₁ − n₂* = n₂* (e^−(E₁ − E₂*) − 1)/(1 ± e^−E₁), which does not cancel on resonance.
        let turn = (heavy.turn + light.turn + heavy.turn * light.turn) * ratio;
        let n_difference = n2.conj() * blocking1 * Complex::new(ratio_m1 + turn.re, turn.im);
        let over_difference = inverse(Complex::new(splitting, -(g1 + g2)));
        let over_sum = inverse(Complex::new(w1 + w2, -(g1 + g2)));
        let product_less_k2 = w2 * splitting + light.mass * light.mass;
        [
            Channel {
                relax: (h1 + h2.conj()) * over_difference,
                source: n_difference * over_difference * over_difference,
                trace: Complex::new(product_less_k2 + g1 * g2, w1 * g2 - w2 * g1),
            },
            Channel {
                relax: (h1 + h2) * over_sum,
                source: (n1 + n2) * over_sum * over_sum,
                trace: Complex::new(w1 * w2 + k * k - g1 * g2, -(w1 * g2 + w2 * g1)),
            },
        ]
    }
}

#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl", "x86_64+avx2"))]
fn fermion_integrals(pair: &Pair) -> [f64; 4] {
    rapidity::integrate(
        Arithmetic::PLAIN,
        &rapidity::FINE,
        pair.light.mass,
        #[inline(always)]
        |node| {
            let [resonant, creating] = pair.channels(Statistics::Fermi, node);
            [
                (resonant.relax * resonant.trace + creating.relax * creating.trace).im,
                (resonant.relax - creating.relax).im,
                (resonant.source * resonant.trace + creating.source * creating.trace).im,
                (resonant.source - creating.source).im,
            ]
        },
    )
}

#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl", "x86_64+avx2"))]
fn scalar_integrals(pair: &Pair) -> [f64; 2] {
    rapidity::integrate(
        Arithmetic::PLAIN,
        &rapidity::FINE,
        pair.light.mass,
        #[inline(always)]
        |node| {
            let [resonant, creating] = pair.channels(Statistics::Bose, node);
            [(resonant.relax - creating.relax).im, (resonant.source - creating.source).im]
        },
    )
}

/// 1/z with one division, where `Complex::inv` takes two.
#[inline(always)]
fn inverse(z: Complex) -> Complex {
    z.conj() * z.norm_sqr().recip()
}
