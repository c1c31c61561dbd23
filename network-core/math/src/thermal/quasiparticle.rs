//! The three-body rate of a chiral fermion with its particle and hole modes.

use std::f64::consts::{FRAC_PI_2, PI};

use super::statistics::Statistics::{Bose, Fermi};
use super::three_body::i_f;
use crate::quadrature::{even_edges, integrate};

/// The energy above the heaviest mass, in units of T, at which the integrals end.
const REACH: f64 = 45.0;
/// A hole's residue has fallen to e⁻⁶⁰⁰ at this rapidity.
const LARGEST_RAPIDITY: f64 = 300.0;
/// A decay open over less rapidity than this is at threshold, where rounding hides its rate.
const NARROWEST_RANGE: f64 = 1e-5;
/// The m_T/T below which the modes are those of a free massless fermion.
const NEGLIGIBLE_MASS: f64 = 1e-30;
/// The m/T beyond which every rate underflows.
const DECOUPLED: f64 = 800.0;

/// The integral I_F in GeV³, mode by mode; see [`i_f_quasiparticle`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct QuasiparticleRate {
    /// From the particle mode.
    pub particle: f64,
    /// From the hole mode.
    pub hole: f64,
    /// From a free propagator with the thermal mass: the value of [`i_f`].
    pub free: f64,
}

/// [`i_f`] for a chiral fermion whose mass is purely thermal (the paper's Section 2.10).
///
/// The fermion's propagator is the sum of its two hard-thermal-loop poles, with zero widths and
/// without the Landau cut. Both modes have energy `thermal_mass` at rest; at large momentum the
/// particle's mass tends to √2 times that, and the hole's residue to 0. Each contributes
///
/// 1/(8π³T) ∫ dk k Z(k) ∫ dω₂ (ω₂ ∓ k̂·p₂) n_a (1 ± n_b)(1 ± n_c),
///
/// over whichever decay a → b + c is open at k. Multiply by the same couplings as I_F: the
/// paper's Fig. 2 shows 12 (N_c² − 1) g₃²/T² times these, for a quark, a squark and the gluino.
///
/// Units and domain are those of [`i_f`]. The relative accuracy is 10⁻⁸; a value that does not
/// reach it is NaN.
pub fn i_f_quasiparticle(
    thermal_mass: f64,
    m_scalar: f64,
    m2: f64,
    temperature: f64,
) -> QuasiparticleRate {
    let free = i_f(thermal_mass, m_scalar, m2, temperature);
    let [thermal_mass, scalar, fermion] =
        [thermal_mass, m_scalar, m2].map(|m| m.abs() / temperature);
    let [particle, hole] = if free.is_nan() {
        [f64::NAN; 2]
    } else if thermal_mass < NEGLIGIBLE_MASS || thermal_mass.max(scalar).max(fermion) > DECOUPLED {
        [free, 0.0]
    } else {
        [1.0, -1.0].map(|helicity| {
            let mode = Mode { helicity, thermal_mass, scalar, fermion };
            let rate = mode.rate() * temperature.powi(3) / (8.0 * PI.powi(3));
            if rate.is_subnormal() { 0.0 } else { rate }
        })
    };
    QuasiparticleRate { particle, hole, free }
}

/// One branch of the dispersion relation and the two other legs' masses, in units of T.
///
/// The rapidity y = atanh(k/ω) solves the relation: k² = m_T² (e^(±2y) − 1 ∓ 2y)/2. The invariant
/// mass M = k/sinh y is monotonic in y, and the residue is Z = M²/(2m_T²).
struct Mode {
    /// Helicity times chirality: 1 for the particle and −1 for the hole.
    helicity: f64,
    thermal_mass: f64,
    scalar: f64,
    fermion: f64,
}

impl Mode {
    fn momentum(&self, rapidity: f64) -> f64 {
        let x = 2.0 * self.helicity * rapidity;
        let beyond_linear = if x.abs() < 0.1 {
            0.5 * x * x * (3..12).rev().fold(1.0, |sum, n| 1.0 + sum * x / f64::from(n))
        } else {
            x.exp_m1() - x
        };
        self.thermal_mass * (0.5 * beyond_linear).sqrt()
    }

    fn mass(&self, rapidity: f64) -> f64 {
        if rapidity > 0.0 { self.momentum(rapidity) / rapidity.sinh() } else { self.thermal_mass }
    }

    fn rate(&self) -> f64 {
        let top = REACH + self.scalar.max(self.fermion).max(self.thermal_mass);
        let end = first_rapidity(LARGEST_RAPIDITY, |y| self.momentum(y) > top);
        let crossing =
            |mass: f64| first_rapidity(end, |y| self.helicity * (self.mass(y) - mass) > 0.0);
        let below = crossing((self.scalar - self.fermion).abs());
        let above = crossing(self.scalar + self.fermion);
        // Decays are open where the mode is lighter than the difference of the other masses or
        // heavier than their sum.
        let open = [(0.0, below.min(above)), (below.max(above), end)];
        let over_range = |(low, high): (f64, f64)| {
            if high - low < NARROWEST_RANGE {
                return 0.0;
            }
            // The substitution removes the square root at a threshold.
            integrate(&even_edges(0.0, FRAC_PI_2, 16), 1e-9, |angle| {
                let rapidity = low + (high - low) * angle.sin().powi(2);
                (high - low) * (2.0 * angle).sin() * self.per_rapidity(rapidity)
            })
        };
        open.into_iter().map(over_range).sum()
    }

    /// k Z dk/dy times the inner integral.
    fn per_rapidity(&self, rapidity: f64) -> f64 {
        let Self { helicity, thermal_mass, scalar, fermion } = *self;
        let (k, mass, boost) = (self.momentum(rapidity), self.mass(rapidity), rapidity.exp());
        let energy = k.hypot(mass);

        // The other legs' energies and common momentum in the mode's rest frame.
        let splitting = (fermion - scalar) * (fermion + scalar) / mass;
        let [fermion_at_rest, scalar_at_rest] =
            [mass + splitting, mass - splitting].map(|e| 0.5 * e.abs());
        if fermion_at_rest <= fermion {
            return 0.0;
        }
        let recoil = (fermion_at_rest - fermion).sqrt() * (fermion_at_rest + fermion).sqrt();
        // A leg's ω − k̂·p and ω + k̂·p when it recoils against k, which gives it its least energy.
        let light_cone =
            |m: f64, at_rest: f64| [(at_rest + recoil) / boost, m * m * boost / (at_rest + recoil)];
        let [minus, plus] = light_cone(fermion, fermion_at_rest);
        let least_scalar = 0.5 * light_cone(scalar, scalar_at_rest).iter().sum::<f64>();
        let range = (2.0 * recoil * k / mass).min(energy + REACH);
        // The spinor trace, ω₂ ∓ k̂·p₂, is linear in ω₂.
        let (trace, slope) =
            if helicity > 0.0 { (minus, -mass / (boost * k)) } else { (plus, mass * boost / k) };

        // The variable is the logarithm of the scalar's energy, which flattens its Bose peak.
        let inner = integrate(&[0.0, (range / least_scalar).ln_1p()], 1e-11, |log| {
            let rise = least_scalar * log.exp_m1();
            let mode_decays = mass > scalar.max(fermion);
            let excess = if mode_decays { range - rise } else { rise };
            let (w_scalar, w_fermion) = (least_scalar + rise, minus.midpoint(plus) + excess);
            let parent = if mode_decays { energy } else { w_scalar.max(w_fermion) };
            // n_a (1 ± n_b)(1 ± n_c), whichever leg decays.
            let gaps = Fermi.gap(energy) * Fermi.gap(w_fermion) * Bose.gap(w_scalar);
            (trace + slope * excess) * (w_scalar / gaps) * (-parent).exp()
        });
        let k_dk = 0.5 * thermal_mass.powi(2) * (2.0 * helicity * rapidity).exp_m1().abs();
        k_dk * 0.5 * (mass / thermal_mass).powi(2) * inner
    }
}

/// The least rapidity up to `end` from which on `reached` holds.
fn first_rapidity(end: f64, reached: impl Fn(f64) -> bool) -> f64 {
    if reached(0.0) {
        return 0.0;
    }
    let (mut low, mut high) = (0.0_f64, end);
    for _ in 0..64 {
        let middle = low.midpoint(high);
        if reached(middle) { high = middle } else { low = middle }
    }
    high
}
