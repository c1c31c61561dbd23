//! The error in the integral of n_left from what one element's polynomials leave out.
//!
//! It is a sum of products of the terms that the direct and the adjoint solution omit. Every product
//! counts by its size, so that no error hides by cancelling another.

use super::estimate::ROUNDINGS;
use super::local::LocalSolution;
use super::side::Cell;
use crate::diffusion::legendre::Galerkin;
use crate::diffusion::system::System;
use crate::wall::Phase;
use baryo_ir::network::Slot;
use baryo_math::dense::Matrix;
use baryo_math::dense::lanes::*;
use baryo_math::with_simd;

/// Where the terms of a series fall slowly, the omitted ones add up to a few times the first: six
/// times it if each is 6/7 of the one before.
const SAFETY: f64 = 6.0;
/// A series whose last terms are a share s of the whole has hardly begun to fall if s is large, and
/// counts 1 + this × s times. That doubles the estimate at s = 3%, and leaves alone a resolved
/// series, whose s is near the root of the tolerance. Like [`SAFETY`], it is empirical.
const UNRESOLVED: f64 = 30.0;
/// Where M G is large, an element counts this many times more for each factor of e in it. That too
/// is empirical.
const PINNED: f64 = 2.0;
/// The omitted terms may cancel in part at the ends, so they count as this many times the misfit.
const MISFIT_MARGIN: f64 = 2.0;
/// The omitted terms are taken as at least this share of the two highest.
const STEEPEST_FALL: f64 = 0.1;

/// The sizes of a series: of all of it, and of its two highest terms.
#[derive(Clone, Copy)]
struct Size {
    whole: f64,
    highest: f64,
}

/// What the estimate needs of one solution in one channel.
#[derive(Clone, Copy)]
struct Channel {
    force: Size,
    value: Size,
    /// By how much the potential's series misses the exact one at each end.
    misfits: [f64; 2],
}

/// The working memory of [`error`](Self::error).
#[derive(Default)]
pub struct Unresolved {
    channels: [Vec<Channel>; 2],
    forces: Matrix,
}

impl Unresolved {
    /// The error that splitting the element would remove, and the rounding error of its rates.
    pub fn error(
        &mut self,
        system: System,
        phase: Phase,
        galerkin: &Galerkin,
        cell: &Cell,
    ) -> (f64, f64) {
        let (System { problem, plan, .. }, element) = (system, &cell.element);
        for (channels, solution) in self.channels.iter_mut().zip(&cell.solutions) {
            self.forces.transpose_from(&solution.forces);
            with_simd!(simd => measure(simd, solution, &self.forces, galerkin, channels));
        }
        let ([direct, adjoint], terms) = (&self.channels, galerkin.terms as f64);
        // A strong rate pins the potential to a smooth curve, whose terms then hide how it bends.
        let strength =
            element.measures.iter().map(|measures| measures.strength).fold(0.0, f64::max);
        let of_profiles = fall_of_profiles(system, phase, galerkin, cell).max(strength).min(1.0);
        // The omitted terms add up to the misfits, and each counts √(2a + 1) times at the ends.
        let per_misfit = MISFIT_MARGIN / (2.0 * terms + 1.0).sqrt();
        let fall = |Channel { value, misfits, .. }: &Channel| {
            let omitted = per_misfit * misfits[0].max(misfits[1]);
            if omitted < value.highest { of_profiles.max(omitted / value.highest) } else { 1.0 }
        };
        let (mut error, mut rounding) = (0.0, 0.0);
        for (channel, (u, psi)) in direct.iter().zip(adjoint).enumerate() {
            let mut products =
                [u.force.highest * psi.value.highest, psi.force.highest * u.value.highest];
            if let Some(measures) = element.measures_of(channel) {
                products[0] += u.force.highest * psi.force.highest * measures.green_highest;
                // A layer too thin for the polynomials hardly shows in their terms, but it shows at
                // the ends. Of each, polynomials of degree p resolve about 4/p².
                let misfits = u.misfits[0] * psi.misfits[0] + u.misfits[1] * psi.misfits[1];
                error += 4.0 / (terms * terms) * measures.layer_rate * misfits;
            }
            // A rate's force falls no faster than the potential that it acts on.
            let falls = match channel < plan.channels.len() {
                true => [fall(u) * fall(psi); 2],
                false => [of_profiles * fall(psi), of_profiles * fall(u)],
            };
            let omitted = products[0] * falls[0] + products[1] * falls[1];
            error +=
                omitted * (1.0 + UNRESOLVED * u.force.tail_share().max(psi.force.tail_share()));
        }
        error *= 1.0 + PINNED * strength.ln_1p();
        let moments = &element.samples.moments;
        for reaction in &plan.reactions {
            let Some((shape, channels)) = &reaction.profile else { continue };
            let size = |solution: &[Channel]| {
                channels.iter().map(|&(c, x)| x.abs() * solution[c].value.whole).sum::<f64>()
            };
            let rate = problem.constants[Slot::Rate][reaction.index];
            let (weight, moments) =
                (rate.abs() * size(direct) * size(adjoint), moments.row(*shape));
            error += weight * galerkin.roughness(moments);
            rounding += weight * f64::EPSILON * norm(&moments[..galerkin.terms]);
        }
        for (psi, &(source, shape)) in adjoint[plan.channels.len()..].iter().zip(&plan.sources) {
            let weight = problem.constants[Slot::Source][source].abs() * psi.value.whole;
            error += weight * galerkin.roughness(moments.row(shape));
        }
        (
            element.interval.length() * SAFETY * error,
            element.interval.length() * ROUNDINGS * rounding,
        )
    }
}

impl Size {
    fn tail_share(self) -> f64 {
        if self.whole > 0.0 { self.highest / self.whole } else { 0.0 }
    }
}

fn norm(terms: &[f64]) -> f64 {
    terms.iter().map(|term| term * term).sum::<f64>().sqrt()
}

/// The size of the first two omitted terms over that of the two highest, for the slowest of the
/// shapes and the washout.
fn fall_of_profiles(system: System, phase: Phase, galerkin: &Galerkin, cell: &Cell) -> f64 {
    let (element, terms) = (&cell.element, galerkin.terms);
    let washout = if phase == Phase::Symmetric { system.problem.washout() } else { 0.0 };
    let mut slowest = (washout * element.interval.length() / (4 * terms - 2) as f64).powi(2);
    for &shape in &system.survey.shapes {
        let moments = element.samples.moments.row(shape);
        let [highest, omitted] = [terms - 2, terms].map(|first| norm(&moments[first..first + 2]));
        if omitted > slowest * highest {
            slowest = omitted / highest;
        }
    }
    slowest.max(STEEPEST_FALL)
}

/// Measures all channels at once. `forces` are the solution's, by degree and channel.
#[inline(always)]
fn measure<S: Simd>(
    simd: S,
    solution: &LocalSolution,
    forces: &Matrix,
    galerkin: &Galerkin,
    channels: &mut Vec<Channel>,
) {
    let (count, terms) = (forces.columns(), galerkin.terms);
    let ((forces, width), (values, _)) = (forces.chunks(), solution.values.chunks());
    channels.clear();
    for block in 0..width {
        let mut misfits = [splat(simd, 0.0); 2];
        for (end, misfit) in misfits.iter_mut().enumerate() {
            *misfit = load(simd, &values[(terms + end) * width + block]);
        }
        // The sums of squares of the force and the value: all of them, and the two highest.
        let [mut whole, mut highest] = [[splat(simd, 0.0); 2]; 2];
        for (a, &at_inner_end) in galerkin.at_one.iter().enumerate().rev() {
            let force = load(simd, &forces[a * width + block]);
            let value = load(simd, &values[a * width + block]);
            whole = [force.mul_add(force, whole[0]), value.mul_add(value, whole[1])];
            if a == terms - 2 {
                highest = whole;
            }
            let at_outer_end = if a % 2 == 0 { at_inner_end } else { -at_inner_end };
            misfits = [misfits[0] - value * at_outer_end, misfits[1] - value * at_inner_end];
        }
        let whole = [whole[0].sqrt().to_array(), whole[1].sqrt().to_array()];
        let highest = [highest[0].sqrt().to_array(), highest[1].sqrt().to_array()];
        let misfits = [misfits[0].abs().to_array(), misfits[1].abs().to_array()];
        channels.extend((0..LANES.min(count - block * LANES)).map(|lane| Channel {
            force: Size { whole: whole[0][lane], highest: highest[0][lane] },
            value: Size { whole: whole[1][lane], highest: highest[1][lane] },
            misfits: [misfits[0][lane], misfits[1][lane]],
        }));
    }
}
