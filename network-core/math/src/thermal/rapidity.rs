//! The trapezoidal rule in the rapidity η of a particle, ω = m cosh η, in units of T.
//!
//! Thermal integrands are even in η, and every pole of an occupation number lies on
//! Im η = ±π/2 whatever the masses, so the error falls as exp(−π²/step).

use super::elementary::{acosh_1p, exp_and_m1, pairwise_sum};

/// Nodes evaluated together.
const BLOCK: usize = 16;

/// The extent and spacing of the nodes.
#[derive(Clone, Copy)]
pub struct Rule {
    /// The kinetic energy at the last node.
    pub reach: f64,
    /// The most rapidity between two nodes.
    pub largest_step: f64,
}

impl Rule {
    /// Good to 10⁻¹⁰ where the Boltzmann factor multiplies at most two powers of the energy.
    pub const STANDARD: Self = Self { reach: 32.0, largest_step: 0.3 };
    /// For the higher powers that a resonant denominator brings.
    pub const FINE: Self = Self { reach: 40.0, largest_step: 0.24 };
}

/// The kinematics at one rapidity.
#[derive(Clone, Copy)]
pub struct Node {
    /// e^η
    pub forward: f64,
    /// e^−η
    pub backward: f64,
    /// sinh η
    pub sinh: f64,
    /// cosh η − 1
    pub kinetic: f64,
}

/// ∫₀^∞ dη of even functions that vanish at η = 0 and fall as exp(−mass cosh η).
#[inline(always)]
pub fn integrate<const N: usize>(
    rule: Rule,
    mass: f64,
    integrand: impl Fn(Node) -> [f64; N],
) -> [f64; N] {
    let end = acosh_1p(rule.reach / mass);
    let blocks = 1 + (end * (1.0 / (rule.largest_step * BLOCK as f64))) as u32;
    let step = end / (f64::from(blocks) * BLOCK as f64);
    let mut sums = [[0.0; BLOCK]; N];
    for block in 0..blocks {
        let first = 1.0 + f64::from(block) * BLOCK as f64;
        for lane in 0..BLOCK {
            let (forward, less_one) = exp_and_m1((first + f64::from(lane as i32)) * step);
            let backward = 1.0 / forward;
            let half = 0.5 * less_one * backward;
            let (sinh, kinetic) = (half * (forward + 1.0), half * less_one);
            let values = integrand(Node { forward, backward, sinh, kinetic });
            for (sum, value) in sums.iter_mut().zip(values) {
                sum[lane] += value;
            }
        }
    }
    sums.map(|sum| step * pairwise_sum(sum))
}
