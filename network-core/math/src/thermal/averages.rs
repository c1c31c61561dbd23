//! The thermal averages of the semiclassical moment equations.
//!
//! Each is an integral over the rapidity ρ of a particle in the plasma. Its integrand is the
//! distribution at the energy m cosh ρ, times an integral over [directions](super::directions) that
//! does not depend on the mass. So the directions are summed once for a wall speed, and each mass
//! then costs one exponential a node. Nothing is interpolated.

use super::directions::{self, Frame, GAUSS, GRADING, KINDS, NODES, Panel};
use super::elementary::{at_most, exp_and_m1};
use super::statistics::{Statistics, ZETA};
use crate::dense::{Lanes, chunks};
use crate::integrals::{Basis, MAX_MOMENTS};
use multiversion::multiversion;
use std::array::from_fn;
use std::f64::consts::PI;
use std::sync::LazyLock;

/// Anything lighter counts as this m/T. Q9 and the bosons' Q diverge as 1/m, and no other average
/// changes by more than its own size times this.
pub const LIGHTEST: f64 = 1e-10;

/// The kinetic energy, over T, beyond which particles add less than 10⁻¹¹ to any average.
const HOTTEST: f64 = 33.0;

/// The longest panel in ρ. The distributions have poles π/2 off the real axis.
const LONGEST: f64 = 3.0;

/// The longest panel that touches ρ = a. There the logarithm in R̄ halves the order of the rule.
const LONGEST_AT_CUT: f64 = 1.2;

/// What stands for ln t at each node, so that the rule integrates ln t times any polynomial of
/// degree 15 over [0, 1]: the logarithm's Legendre series, cut off there.
static LOGARITHM: LazyLock<Panel> = LazyLock::new(|| {
    GAUSS[0].map(|t| {
        let (mut sum, mut previous, mut legendre) = (-1.0, 1.0, 1.0 - 2.0 * t);
        for k in (1..NODES).map(|k| k as f64) {
            sum -= (2.0 * k + 1.0) / (k * (k + 1.0)) * legendre;
            let next = ((2.0 * k + 1.0) * (1.0 - 2.0 * t) * legendre - k * previous) / (k + 1.0);
            (previous, legendre) = (legendre, next);
        }
        sum
    })
});

/// The averages of one state at one mass, in units of T and times e^(m/T).
///
/// With w = p_z/E and E_z = √(p_z² + m²) in the wall's frame, f the distribution at γ(E − v p_z),
/// and ⟨X⟩ = ∫ d³p X / (−2π³γT²/3), each list holds its average for l up to the number of moments.
/// The definitions are those of BSMPT (arXiv:2606.04229), for a plasma that moves toward +z.
#[derive(Clone, Debug, Default)]
pub struct Averages {
    /// D_l = ⟨w^l f′⟩.
    pub d: [f64; MAX_MOMENTS + 1],
    /// K_l = −⟨w^l f⟩.
    pub k: [f64; MAX_MOMENTS + 1],
    /// Q_l = ⟨w^(l−1) f″ / 2E⟩, from l = 1.
    pub q: [f64; MAX_MOMENTS + 1],
    /// Q8_l = ⟨s w^(l−1) f′ / (2 E E_z)⟩, from l = 1, with s as the [`Basis`] has it.
    pub q8: [f64; MAX_MOMENTS + 1],
    /// Q9_l = ⟨s w^(l−1) (f′/E − γ f″) / (4 E² E_z)⟩, from l = 1.
    pub q9: [f64; MAX_MOMENTS + 1],
    /// R̄ = PV ∫ d³p f / (2 p_z E) / ∫ d³p f, which has no factor e^(m/T).
    pub r_bar: f64,
    /// e^(−m/T), by which the lists are to be multiplied. It is 0 beyond m = 700 T.
    pub boltzmann: f64,
}

/// The quadrature of the [`Averages`] at one wall speed, good to 10⁻⁹. It grows as lighter masses
/// need more of it, and no result depends on earlier ones.
#[derive(Clone, Debug, Default)]
pub struct Averager {
    frame: Frame,
    gamma: f64,
    /// The longest panel at ρ = 0, where the heaviest particles are.
    first_length: f64,
    /// Where the panels so far end.
    end: f64,
    shells: Vec<Shell>,
    /// For each power of w, and for each shell: the integrals over directions times sinh ρ dρ.
    weights: Vec<Vec<[Panel; KINDS]>>,
}

/// A panel in ρ.
#[derive(Clone, Debug)]
struct Shell {
    /// cosh ρ − 1.
    kinetic: Panel,
    /// The weights of the numerator and the denominator of R̄.
    r_bar: [Panel; 2],
}

/// More than any speed and mass need: grading from v = 10⁻¹² and from m = 10⁶ T takes 40.
const MAX_SHELLS: usize = 64;

impl Averager {
    /// Starts afresh, for 0 < `velocity` < 1 and for masses up to about `heaviest` times T.
    pub fn reset(&mut self, velocity: f64, moments: usize, basis: Basis, heaviest: f64) {
        self.frame = Frame { velocity, rapidity: velocity.atanh(), moments, basis };
        self.gamma = ((1.0 - velocity) * (1.0 + velocity)).sqrt().recip();
        // A heavy particle has exp(−m ρ²/2T), of which one panel resolves four deviations.
        self.first_length = (4.0 / heaviest.sqrt()).clamp(1e-6, 0.5 * LONGEST);
        self.end = 0.0;
        self.shells.clear();
        self.weights.resize_with(moments + 1, Vec::new);
        self.weights.iter_mut().for_each(Vec::clear);
    }

    /// Sets `out` to the averages at m/T = `x`, or at [`LIGHTEST`] if that is more.
    pub fn evaluate(&mut self, statistics: Statistics, x: f64, out: &mut Averages) {
        let x = x.max(LIGHTEST);
        let is_cold = |shell: &Shell| x * shell.kinetic[NODES - 1] < HOTTEST;
        while self.shells.len() < MAX_SHELLS && self.shells.last().is_none_or(is_cold) {
            self.add_shell();
        }
        let count = self.shells.len().min(1 + self.shells.partition_point(is_cold));
        sum(self, count, statistics, x, out);
    }

    /// Sets D and K in `out` to those of a massless state. All else then multiplies zero.
    pub fn massless(&self, statistics: Statistics, out: &mut Averages) {
        let mut sums = [[0.0; KINDS]; MAX_MOMENTS + 1];
        let sums = &mut sums[..=self.frame.moments];
        // The directions differ from those of light by exp(−2ρ).
        directions::integrate(Frame { basis: Basis::Spin, ..self.frame }, 18.0, sums);
        let (d, k) = if statistics == Statistics::Fermi { (1.0, 9.0) } else { (2.0, 12.0) };
        *out = Averages { boltzmann: 1.0, ..Averages::default() };
        for (l, sum) in sums.iter().enumerate() {
            let share = sum[0] / sums[0][0];
            (out.d[l], out.k[l]) = (d * share, k * ZETA[0] / (PI * PI) * share);
        }
    }

    /// Where the next panel ends. The panels are cut at ρ = a, above which a particle can outrun
    /// the plasma, and shrink toward the logarithms that R̄ has at ±a.
    fn next_edge(&self) -> f64 {
        let (start, cut) = (self.end, self.frame.rapidity);
        let length = (1.5 * start).clamp(self.first_length, LONGEST);
        let near_cut = length.min(LONGEST_AT_CUT);
        if start > cut {
            start + length.min(GRADING * (start - cut))
        } else if start == cut {
            start + near_cut.min(GRADING * 1.6 * cut)
        } else if cut - start <= near_cut {
            cut
        } else {
            start + length.min(0.6 * (cut - start))
        }
    }

    fn add_shell(&mut self) {
        let (start, end, cut) = (self.end, self.next_edge(), self.frame.rapidity);
        self.end = end;
        let mut shell = Shell { kinetic: [0.0; NODES], r_bar: [[0.0; NODES]; 2] };
        let mut sums = [[0.0; KINDS]; MAX_MOMENTS + 1];
        let index = self.shells.len();
        self.weights.iter_mut().for_each(|weights| weights.push([[0.0; NODES]; KINDS]));
        for i in 0..NODES {
            let rho = start + (end - start) * GAUSS[0][i];
            let (power, less_one) = exp_and_m1(rho);
            let sinh = 0.5 * less_one * (1.0 + 1.0 / power);
            let (kinetic, weight) =
                (0.5 * less_one * less_one / power, (end - start) * GAUSS[1][i]);
            directions::integrate(self.frame, rho, &mut sums[..=self.frame.moments]);
            for (weights, sums) in self.weights.iter_mut().zip(&sums) {
                for (panel, sum) in weights[index].iter_mut().zip(sums) {
                    panel[i] = weight * sinh * sum;
                }
            }
            // ln |sinh(a + ρ) / sinh(a − ρ)| = 2 artanh of the ratio of the two speeds.
            let (speed, velocity) = (sinh / (1.0 + kinetic), self.frame.velocity);
            let mut logarithm = (2.0 * speed.min(velocity) / (speed - velocity).abs()).ln_1p();
            if start == cut || end == cut {
                let node = if start == cut { i } else { NODES - 1 - i };
                logarithm += GAUSS[0][node].ln() - LOGARITHM[node];
            }
            shell.kinetic[i] = kinetic;
            shell.r_bar[0][i] = weight * sinh * logarithm;
            shell.r_bar[1][i] = weight * sinh * sinh * (1.0 + kinetic);
        }
        self.shells.push(shell);
    }
}

#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl", "x86_64+avx2"))]
fn sum(averager: &Averager, count: usize, statistics: Statistics, x: f64, out: &mut Averages) {
    let (at_rest, at_rest_less_one) = exp_and_m1(-at_most(x, 700.0));
    out.boltzmann = if x < 700.0 { at_rest } else { 0.0 };
    let at_rest = if x < 50.0 { at_rest } else { 0.0 };
    let sign = statistics.sign();
    let gap_at_rest =
        if statistics == Statistics::Fermi { 1.0 + at_rest } else { -at_rest_less_one };
    let Averager { gamma, frame, shells, weights, .. } = averager;
    let norm = 3.0 / (PI * PI * gamma * gamma);

    // f, −f′ and f″ are held for a few shells at a time, and each sum stays in a register.
    const BATCH: usize = 8;
    let mut distributions = [[[0.0; NODES]; 3]; BATCH];
    let mut r_bar = [Lanes::default(); 2];
    for list in [&mut out.d, &mut out.k, &mut out.q, &mut out.q8, &mut out.q9] {
        list[..=frame.moments].fill(0.0);
    }
    for (batch, shells) in shells[..count].chunks(BATCH).enumerate() {
        for (shell, [f, slope, curvature]) in shells.iter().zip(&mut distributions) {
            for i in 0..NODES {
                let (boltzmann, less_one) = exp_and_m1(-at_most(x * shell.kinetic[i], 100.0));
                let final_state = 1.0 / (gap_at_rest + sign * at_rest * less_one);
                f[i] = boltzmann * final_state;
                slope[i] = f[i] * final_state;
                curvature[i] = slope[i] * (2.0 * final_state - 1.0);
            }
            r_bar = from_fn(|part| r_bar[part] + dot(f, &shell.r_bar[part]));
        }
        for (l, weights) in weights.iter().enumerate() {
            let pairs = distributions[..shells.len()].iter().zip(&weights[batch * BATCH..]);
            let mut sums = [Lanes::default(); 6];
            for ([f, slope, curvature], weights) in pairs {
                sums[0] = sums[0] + dot(slope, &weights[0]);
                sums[1] = sums[1] + dot(f, &weights[0]);
                if l < frame.moments {
                    sums[2] = sums[2] + dot(curvature, &weights[1]);
                    sums[3] = sums[3] + dot(slope, &weights[2]);
                    sums[4] = sums[4] + dot(curvature, &weights[3]);
                    sums[5] = sums[5] + dot(slope, &weights[4]);
                }
            }
            out.d[l] += norm * x * x * x * sums[0].sum();
            out.k[l] += norm * x * x * x * sums[1].sum();
            if l < frame.moments {
                out.q[l + 1] -= 0.5 * norm * x * x * sums[2].sum();
                out.q8[l + 1] += 0.5 * norm * x * sums[3].sum();
                out.q9[l + 1] += 0.25 * norm * (gamma * sums[4].sum() + sums[5].sum() / x);
            }
        }
    }
    out.r_bar = r_bar[0].sum() / (4.0 * (gamma * x).powi(2) * r_bar[1].sum());
}

/// The products of two panels, summed lane by lane.
#[inline(always)]
fn dot(a: &Panel, b: &Panel) -> Lanes {
    let term = |i: usize| Lanes(chunks(a)[i]) * Lanes(chunks(b)[i]);
    (term(0) + term(1)) + (term(2) + term(3))
}
