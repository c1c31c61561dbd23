//! The thermal averages of the semiclassical moment equations.
//!
//! Each is an integral over the rapidity ρ of a particle in the plasma. Its integrand is the
//! distribution at the energy m cosh ρ, times an integral over [directions](super::directions) that
//! does not depend on the mass. So the directions are summed once for a wall speed, and each mass
//! then costs one exponential a node. Nothing is interpolated.

use super::directions::{self, Frame, GAUSS, GRADING, KINDS, NODES, Panel, Partial};
use super::statistics::{Statistics, ZETA};
use crate::elementary::{at_most, exp_and_m1, pairwise_sum};
use crate::integrals::{Basis, MAX_MOMENTS};
use multiversion::multiversion;
use std::array::from_fn;
use std::f64::consts::PI;
use std::sync::LazyLock;

/// Anything lighter counts as this m/T. Q9 and the bosons' Q diverge as 1/m, and no other average
/// changes by more than its own size times this.
pub const LIGHTEST: f64 = 1e-10;

/// The kinetic energy, over T, beyond which particles add less than 10⁻¹¹ to the lowest averages.
/// Each power of w moves it up by 1 at most.
const HOTTEST: f64 = 31.0;

/// The longest panel in ρ, for two moments and for more. The distributions have poles π/2 off the
/// real axis, and more moments magnify an error of the averages up to some thousand times.
const LONGEST: [f64; 2] = [2.7, 1.6];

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
    /// Working memory: those integrals at one ρ, and f, −f′ and f″ in each shell.
    sums: Vec<[Partial; KINDS]>,
    distributions: Vec<[Panel; 3]>,
}

/// A panel in ρ.
#[derive(Clone, Debug)]
struct Shell {
    /// cosh ρ − 1.
    kinetic: Panel,
    /// The weights of the numerator and the denominator of R̄.
    r_bar: [Panel; 2],
}

/// More than any speed and mass need: grading from v = 10⁻³⁰⁰ takes 400.
const MAX_SHELLS: usize = 500;

impl Averager {
    /// Starts afresh, for 0 < `velocity` < 1 and for masses up to about `heaviest` times T.
    pub fn reset(&mut self, velocity: f64, moments: usize, basis: Basis, heaviest: f64) {
        self.frame = Frame { velocity, rapidity: velocity.atanh(), moments, basis };
        self.gamma = ((1.0 - velocity) * (1.0 + velocity)).sqrt().recip();
        // A heavy particle has exp(−m ρ²/2T), of which one panel resolves four deviations.
        self.first_length = (4.0 / heaviest.sqrt()).clamp(1e-6, LONGEST_AT_CUT);
        self.end = 0.0;
        self.shells.clear();
        self.sums.resize(moments + 1, Default::default());
        self.weights.resize_with(moments + 1, Vec::new);
        self.weights.iter_mut().for_each(Vec::clear);
    }

    /// Sets `out` to the averages at m/T = `x`, or at [`LIGHTEST`] if that is more.
    pub fn evaluate(&mut self, statistics: Statistics, x: f64, out: &mut Averages) {
        let (x, hottest) = (x.max(LIGHTEST), HOTTEST + self.frame.moments as f64);
        let is_cold = |shell: &Shell| x * shell.kinetic[NODES - 1] < hottest;
        while self.shells.len() < MAX_SHELLS && self.shells.last().is_none_or(is_cold) {
            self.add_shell();
        }
        let count = self.shells.len().min(1 + self.shells.partition_point(is_cold));
        sum(self, count, statistics, x, out);
    }

    /// Sets D and K in `out` to those of a massless state. All else then multiplies zero.
    pub fn massless(&mut self, statistics: Statistics, out: &mut Averages) {
        let sums = &mut self.sums;
        // The directions differ from those of light by exp(−2ρ).
        directions::integrate(Frame { basis: Basis::Spin, ..self.frame }, 18.0, sums);
        let (d, k) = if statistics == Statistics::Fermi { (1.0, 9.0) } else { (2.0, 12.0) };
        *out = Averages { boltzmann: 1.0, ..Averages::default() };
        for (l, sum) in sums.iter().enumerate() {
            let share = pairwise_sum(sum[0]) / pairwise_sum(sums[0][0]);
            (out.d[l], out.k[l]) = (d * share, k * ZETA[0] / (PI * PI) * share);
        }
    }

    /// Where the next panel ends. The panels are cut at ρ = a, above which a particle can outrun
    /// the plasma, and shrink toward the logarithms that R̄ has at ±a.
    fn next_edge(&self) -> f64 {
        let (start, cut) = (self.end, self.frame.rapidity);
        // High powers of w narrow the peak of a heavy species.
        let growth = if self.frame.moments > 10 { 0.6 } else { 1.5 };
        let length =
            (growth * start).clamp(self.first_length, LONGEST[usize::from(self.frame.moments > 2)]);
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
        let index = self.shells.len();
        self.weights.iter_mut().for_each(|weights| weights.push([[0.0; NODES]; KINDS]));
        for i in 0..NODES {
            let rho = start + (end - start) * GAUSS[0][i];
            let (power, less_one) = exp_and_m1(rho);
            let sinh = 0.5 * less_one * (1.0 + 1.0 / power);
            let (kinetic, weight) =
                (0.5 * less_one * less_one / power, (end - start) * GAUSS[1][i]);
            directions::integrate(self.frame, rho, &mut self.sums);
            for (weights, sums) in self.weights.iter_mut().zip(&self.sums) {
                for (panel, sum) in weights[index].iter_mut().zip(sums) {
                    panel[i] = weight * sinh * pairwise_sum(*sum);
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
        self.distributions.resize(self.distributions.len().max(index + 1), Default::default());
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn sum(averager: &mut Averager, count: usize, statistics: Statistics, x: f64, out: &mut Averages) {
    let (at_rest, at_rest_less_one) = exp_and_m1(-at_most(x, 700.0));
    out.boltzmann = if x < 700.0 { at_rest } else { 0.0 };
    let at_rest = if x < 50.0 { at_rest } else { 0.0 };
    let sign = statistics.sign();
    let gap_at_rest =
        if statistics == Statistics::Fermi { 1.0 + at_rest } else { -at_rest_less_one };
    let Averager { gamma, frame, shells, weights, distributions, .. } = averager;
    let (gamma, distributions) = (*gamma, &mut distributions[..count]);
    let mut r_bar = [Partial::default(); 2];
    for (shell, [f, slope, curvature]) in shells.iter().zip(&mut *distributions) {
        for i in 0..NODES {
            let (boltzmann, less_one) = exp_and_m1(-at_most(x * shell.kinetic[i], 100.0));
            let final_state = 1.0 / (gap_at_rest + sign * at_rest * less_one);
            f[i] = boltzmann * final_state;
            slope[i] = f[i] * final_state;
            curvature[i] = slope[i] * (2.0 * final_state - 1.0);
        }
        add_product(&mut r_bar[0], f, &shell.r_bar[0]);
        add_product(&mut r_bar[1], f, &shell.r_bar[1]);
    }
    out.r_bar = pairwise_sum(r_bar[0]) / (4.0 * (gamma * x).powi(2) * pairwise_sum(r_bar[1]));

    let (norm, per_mass) = (3.0 / (PI * PI * gamma * gamma), x.recip());
    for (l, weights) in weights.iter().enumerate() {
        let mut sums = [Partial::default(); 6];
        for ([f, slope, curvature], weights) in distributions.iter().zip(weights) {
            add_product(&mut sums[0], slope, &weights[0]);
            add_product(&mut sums[1], f, &weights[0]);
            if l < frame.moments {
                add_product(&mut sums[2], curvature, &weights[1]);
                add_product(&mut sums[3], slope, &weights[2]);
                add_product(&mut sums[4], curvature, &weights[3]);
                add_product(&mut sums[5], slope, &weights[4]);
            }
        }
        out.d[l] = norm * x * x * x * pairwise_sum(sums[0]);
        out.k[l] = norm * x * x * x * pairwise_sum(sums[1]);
        if l < frame.moments {
            let ninth: Partial = from_fn(|i| gamma * sums[4][i] + per_mass * sums[5][i]);
            out.q[l + 1] = -0.5 * norm * x * x * pairwise_sum(sums[2]);
            out.q8[l + 1] = 0.5 * norm * x * pairwise_sum(sums[3]);
            out.q9[l + 1] = 0.25 * norm * pairwise_sum(ninth);
        }
    }
}

#[inline(always)]
fn add_product(sum: &mut Partial, a: &Panel, b: &Panel) {
    *sum = from_fn(|i| sum[i] + (a[i] * b[i] + a[i + NODES / 2] * b[i + NODES / 2]));
}
