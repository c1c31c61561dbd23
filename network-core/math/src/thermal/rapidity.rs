//! The trapezoidal rule in the rapidity η of a particle, ω = m cosh η, in units of T.
//!
//! Thermal integrands are even in η, and every pole of an occupation number lies on
//! Im η = ±π/2 whatever the masses, so the error falls as exp(−π²/step).
//!
//! A heavy particle's nodes are even in t = √(ω − m) instead. The poles then lie beyond
//! |Im t| = √m, and the Boltzmann factor e^(−t²) at each node is a constant.

use crate::elementary::{Arithmetic, exp, pairwise_sum};
use std::sync::LazyLock;

/// Nodes evaluated together.
const BLOCK: usize = 16;

/// The extent and spacing of the nodes.
pub struct Rule {
    /// The kinetic energy at the last node.
    reach: f64,
    /// The most rapidity between two nodes.
    largest_step: f64,
    /// The least mass whose nodes are even in t.
    heavy: f64,
    /// At those nodes: t, and then e^(−t²).
    gaussian: [[f64; BLOCK]; 2],
}

/// Good to 10⁻¹⁰ where the Boltzmann factor multiplies at most two powers of the energy.
pub static STANDARD: LazyLock<Rule> = LazyLock::new(|| Rule::new(32.0, 0.3, 3.3));
/// For the higher powers that a resonant denominator brings.
pub static FINE: LazyLock<Rule> = LazyLock::new(|| Rule::new(40.0, 0.24, 8.0));

impl Rule {
    fn new(reach: f64, largest_step: f64, heavy: f64) -> Self {
        let roots = std::array::from_fn(|node| reach.sqrt() * (node + 1) as f64 / BLOCK as f64);
        Self { reach, largest_step, heavy, gaussian: [roots, roots.map(|t| exp(-t * t))] }
    }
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
    /// exp(−mass (cosh η − 1)), and the same less 1.
    pub boltzmann: (f64, f64),
}

/// ∫₀^∞ dη of even functions that vanish at η = 0 and fall as exp(−mass cosh η).
#[inline(always)]
pub fn integrate<const N: usize>(
    arithmetic: Arithmetic,
    rule: &Rule,
    mass: f64,
    integrand: impl Fn(Node) -> [f64; N],
) -> [f64; N] {
    let mut sums = [[0.0; BLOCK]; N];
    if mass >= rule.heavy {
        let ([roots, factors], per_root) = (&rule.gaussian, (0.5 / mass).sqrt());
        for lane in 0..BLOCK {
            let half_sinh = roots[lane] * per_root;
            let half_cosh = (1.0 + half_sinh * half_sinh).sqrt();
            let (sinh, kinetic) = (2.0 * half_sinh * half_cosh, 2.0 * half_sinh * half_sinh);
            let (forward, backward) = (1.0 + kinetic + sinh, (half_cosh - half_sinh).powi(2));
            let boltzmann = (factors[lane], factors[lane] - 1.0);
            let values = integrand(Node { forward, backward, sinh, kinetic, boltzmann });
            for (sum, value) in sums.iter_mut().zip(values) {
                sum[lane] = value * half_cosh.recip();
            }
        }
        return sums.map(|sum| 2.0 * roots[0] * per_root * pairwise_sum(sum));
    }
    let end = arithmetic.acosh_1p(rule.reach / mass);
    let blocks = 1 + (end * (1.0 / (rule.largest_step * BLOCK as f64))) as u32;
    let step = end / (f64::from(blocks) * BLOCK as f64);
    for block in 0..blocks {
        let first = 1.0 + f64::from(block) * BLOCK as f64;
        for lane in 0..BLOCK {
            let (forward, less_one) =
                arithmetic.exp_and_m1((first + f64::from(lane as i32)) * step);
            let backward = 1.0 / forward;
            let half = 0.5 * less_one * backward;
            let (sinh, kinetic) = (half * (forward + 1.0), half * less_one);
            let boltzmann = arithmetic.exp_and_m1(-mass * kinetic);
            let values = integrand(Node { forward, backward, sinh, kinetic, boltzmann });
            for (sum, value) in sums.iter_mut().zip(values) {
                sum[lane] += value;
            }
        }
    }
    sums.map(|sum| step * pairwise_sum(sum))
}
