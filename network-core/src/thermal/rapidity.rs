//! The trapezoidal rule in the rapidity η of a particle, ω = m cosh η, in units of T.
//!
//! Thermal integrands are even in η, and every pole of an occupation number lies on
//! Im η = ±π/2 whatever the masses, so the error falls as exp(−π²/step).

use super::elementary::{acosh_1p, exp_and_m1, pairwise_sum};

/// Nodes evaluated together.
const BLOCK: usize = 16;
/// The kinetic energy of the last node; the tail beyond it is below 10⁻¹¹ of the integral.
const REACH: f64 = 32.0;
/// Keeps the error of the rule below 10⁻¹⁰.
const LARGEST_STEP: f64 = 0.3;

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

/// ∫₀^∞ dη of an even function that vanishes at η = 0 and falls as exp(−mass cosh η).
#[inline(always)]
pub fn integrate(mass: f64, integrand: impl Fn(Node) -> f64) -> f64 {
    let end = acosh_1p(REACH / mass);
    let blocks = 1 + (end * (1.0 / (LARGEST_STEP * BLOCK as f64))) as u32;
    let step = end / (f64::from(blocks) * BLOCK as f64);
    let mut sums = [0.0; BLOCK];
    for block in 0..blocks {
        let first = 1.0 + f64::from(block) * BLOCK as f64;
        for (lane, sum) in sums.iter_mut().enumerate() {
            let (forward, less_one) = exp_and_m1((first + f64::from(lane as i32)) * step);
            let backward = 1.0 / forward;
            let half = 0.5 * less_one * backward;
            let (sinh, kinetic) = (half * (forward + 1.0), half * less_one);
            *sum += integrand(Node { forward, backward, sinh, kinetic });
        }
    }
    step * pairwise_sum(sums)
}
