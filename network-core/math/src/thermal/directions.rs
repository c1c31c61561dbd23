//! The integrals over the directions of a particle, of which the moment averages are made.
//!
//! A particle has the rapidity ρ in the plasma, and the plasma the rapidity a = artanh v in the
//! wall's frame. There the particle has p_z/m = u = sinh ζ, with ζ between a − ρ and a + ρ, and
//! E/m = ε = cosh ρ/γ + v u. None of this depends on the mass or on the statistics.

use crate::elementary::exp_and_m1;
use crate::integrals::Basis;
use multiversion::multiversion;
use std::array::from_fn;

/// The nodes in a panel.
pub const NODES: usize = 16;

/// A function at the nodes of a panel.
pub type Panel = [f64; NODES];

/// A sum whose last terms are still apart, one in each lane of a vector.
pub type Partial = [f64; NODES / 2];

/// The positive nodes and the weights of the Gauss–Legendre rule on [−1, 1].
const HALF_RULE: [[f64; 2]; NODES / 2] = [
    [0.095_012_509_837_637_44, 0.189_450_610_455_068_5],
    [0.281_603_550_779_258_9, 0.182_603_415_044_923_58],
    [0.458_016_777_657_227_37, 0.169_156_519_395_002_54],
    [0.617_876_244_402_643_8, 0.149_595_988_816_576_74],
    [0.755_404_408_355_003, 0.124_628_971_255_533_88],
    [0.865_631_202_387_831_8, 0.095_158_511_682_492_79],
    [0.944_575_023_073_232_6, 0.062_253_523_938_647_894],
    [0.989_400_934_991_649_9, 0.027_152_459_411_754_096],
];

/// The rising nodes and the weights of that rule on [0, 1].
pub const GAUSS: [Panel; 2] = {
    let mut rule = [[0.0; NODES]; 2];
    let mut i = 0;
    while i < NODES / 2 {
        let ([node, weight], above, below) = (HALF_RULE[i], NODES / 2 + i, NODES / 2 - 1 - i);
        (rule[0][below], rule[0][above]) = (0.5 - 0.5 * node, 0.5 + 0.5 * node);
        (rule[1][below], rule[1][above]) = (0.5 * weight, 0.5 * weight);
        i += 1;
    }
    rule
};

/// A panel may be this many times as long as its distance from a singularity. The rule then errs
/// by 10⁻¹².
pub const GRADING: f64 = 5.0;

/// The integrands, each of which is multiplied by the powers of w = u/ε.
pub const KINDS: usize = 5;

/// What the integrals depend on besides ρ.
#[derive(Clone, Copy, Debug, Default)]
pub struct Frame {
    pub velocity: f64,
    /// a = artanh v.
    pub rapidity: f64,
    pub moments: usize,
    pub basis: Basis,
}

/// Sets `out[l]` to the integrals over u of w^l times ε, 1, s, s/ε and s/ε², for l up to the
/// number of moments. Here s stands for the basis' factor times m/E_z.
#[multiversion(targets("x86_64+avx2"))]
pub fn integrate(frame: Frame, rho: f64, out: &mut [[Partial; KINDS]]) {
    let Frame { velocity, rapidity, moments, basis } = frame;
    let (lowest, highest) = (rapidity - rho, rapidity + rho);
    let (power, less_one) = exp_and_m1(lowest);
    let least_u = 0.5 * less_one * (1.0 + 1.0 / power);
    let least_kinetic = 0.5 * less_one * less_one / power;
    // Below the range lies a pole where ε = 0, and for the helicity a branch point where ε = 1.
    let gap = least_kinetic + if basis == Basis::Helicity { 0.0 } else { 1.0 };
    let clearance = (gap / (velocity * (1.0 + least_kinetic))).ln_1p().max(1e-14 * highest);
    // High powers of w rise steeply toward the ends. This holds them to 10⁻¹⁰.
    let longest = (11.0 / (moments as f64 + 2.0).sqrt()).min(36.0 / (moments as f64 + 2.0));
    // The order of the pole is that of the power.
    let grading = GRADING * 4.0 / (moments as f64 + 2.0);
    let slowness = if basis == Basis::HelicityPlasma { rho.tanh().recip() } else { 1.0 };

    out.fill(Default::default());
    let mut start = lowest;
    while start < highest {
        // The spin flips at p_z = 0.
        let stop = if start < 0.0 { 0.0 } else { highest };
        let end = stop.min(start + longest.min(grading * (start - lowest + clearance)));
        let (length, sign) = (end - start, if start < 0.0 { -1.0 } else { 1.0 });
        let [mut u, mut cosh, mut kinetic, mut inverse] = [[0.0; NODES]; 4];
        for i in 0..NODES {
            let (power, less_one) = exp_and_m1(start + length * GAUSS[0][i]);
            let reciprocal = 1.0 / power;
            u[i] = 0.5 * less_one * (1.0 + reciprocal);
            cosh[i] = 0.5 * (power + reciprocal);
            kinetic[i] = least_kinetic + velocity * (u[i] - least_u).abs();
            inverse[i] = 1.0 / (1.0 + kinetic[i]);
        }
        let spin: Panel = match basis {
            Basis::Spin => [sign; NODES],
            Basis::HelicityPlasma => from_fn(|i| slowness * u[i] / cosh[i]),
            Basis::Helicity => from_fn(|i| {
                let momentum = (kinetic[i] * (2.0 + kinetic[i])).sqrt();
                u[i] * (1.0 + kinetic[i]) / (cosh[i] * (momentum + f64::MIN_POSITIVE))
            }),
        };
        let mut weight = GAUSS[1].map(|weight| length * weight);
        for sums in &mut *out {
            let plain: Panel = from_fn(|i| weight[i] * cosh[i]);
            let signed: Panel = from_fn(|i| weight[i] * spin[i]);
            let once: Panel = from_fn(|i| signed[i] * inverse[i]);
            let terms: [Panel; KINDS] = [
                from_fn(|i| plain[i] * (1.0 + kinetic[i])),
                plain,
                signed,
                once,
                from_fn(|i| once[i] * inverse[i]),
            ];
            for (sum, terms) in sums.iter_mut().zip(terms) {
                *sum = from_fn(|i| sum[i] + (terms[i] + terms[i + NODES / 2]));
            }
            weight = from_fn(|i| weight[i] * (u[i] * inverse[i]));
        }
        start = end;
    }
}
