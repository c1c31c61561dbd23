//! The exact modes of one phase, whose coefficients are constant.

use super::blocks;
use super::eigenproblem::{Eigenproblem, Eigensolver, Way};
use crate::diffusion::system::System;
use crate::error::SolveError;
use crate::wall::Phase;
use baryo_math::dense::lanes::*;
use baryo_math::dense::{Matrix, SymmetricEigen};
use baryo_math::with_simd;

/// The modes that die away in one direction. The Green's function there is Σ a aᵀ e^{−κ|z|}.
#[derive(Default)]
pub struct Modes {
    /// κ = |λ| of each mode, padded with zeros.
    pub decay: Vec<f64>,
    /// μ of each mode.
    pub roots: Vec<f64>,
    /// Each mode's a.
    pub vectors: Matrix,
    /// Each mode's a and μa, entry by entry in turn: what must be continuous at the wall.
    pub states: Matrix,
    /// a · channel, by mode and channel.
    pub by_mode: Matrix,
    /// The same by channel and mode.
    pub by_channel: Matrix,
    /// The product of two channels' couplings, by mode and pair of strong channels.
    pub pairs: Matrix,
}

/// All the modes of one phase.
#[derive(Default)]
pub struct Eigenbasis {
    /// By [`Direction`](super::direction::Direction).
    pub modes: [Modes; 2],
    /// The largest |μ| divided by the smallest.
    pub stiffness: f64,
    /// σ.
    pub shift: f64,
    /// The settled rate of each of the plan's reactions.
    pub rates: Vec<f64>,
    /// Changes whenever the modes or their pairs do.
    pub serial: u64,
    /// The channels of the pairs, and the serial that they were made for.
    paired: (Vec<usize>, u64),
    /// What they were found from, if that succeeded.
    inputs: Inputs,
    problem: Eigenproblem,
    by_pair: Matrix,
}

/// All that the modes follow from, beside the rates.
#[derive(Default)]
struct Inputs {
    way: Option<Way>,
    drift: Vec<f64>,
    reactions: Matrix,
    channels: Matrix,
}

impl Eigenbasis {
    /// The number of modes in each set.
    pub fn size(&self) -> usize {
        self.modes[0].vectors.rows()
    }

    /// Finds the modes of the two phases. Each `variant` rounds differently. Modes are kept if they
    /// would come out the same, as when only the sources or the wall's width have changed.
    pub fn set_both(
        [ahead, behind]: [&mut Self; 2],
        system: System,
        eigensolver: Eigensolver,
        variant: u8,
    ) -> Result<(), SolveError> {
        let way = (eigensolver, variant);
        let mut bases = [(ahead, Phase::Symmetric), (behind, Phase::Broken)];
        let is_stale =
            bases.each_mut().map(|(basis, phase)| basis.take_inputs(system, *phase, way));
        let stale = usize::from(!is_stale[0])..1 + usize::from(is_stale[1]);
        let (bases, drift) = (&mut bases[stale], &system.coordinates.drift);
        let mut converged = true;
        for (basis, _) in &mut *bases {
            // Any σ in the gap gives the same modes. The middle is farthest from them all, and the
            // other variants stay well inside.
            basis.shift = system.coordinates.slowest_drift() * (0.5 - 0.07 * f64::from(variant));
            converged &= basis.problem.set(system, &basis.rates, basis.shift, way);
        }
        if converged && eigensolver != Eigensolver::Jacobi {
            converged = match bases {
                [(a, _), (b, _)] => SymmetricEigen::solve_together(
                    &mut [&mut a.problem.eigen, &mut b.problem.eigen],
                    drift.len(),
                ),
                _ => bases.iter_mut().all(|(basis, _)| basis.problem.eigen.solve(drift.len())),
            };
        }
        for (basis, phase) in bases {
            if !(converged && basis.split(system, *phase)) {
                return Err(SolveError::OutOfRange);
            }
            basis.inputs.way = Some(way);
        }
        Ok(())
    }

    /// G(0) in a channel.
    pub fn green(&self, channel: usize) -> f64 {
        let couplings = self.modes[0].by_channel.row(channel);
        dot(couplings, couplings)
    }

    /// Writes the pairs of these channels.
    pub fn pair(&mut self, channels: &[usize]) {
        if self.paired.0 == channels && self.paired.1 == self.serial {
            return;
        }
        self.serial += 1;
        self.paired.1 = self.serial;
        channels.clone_into(&mut self.paired.0);
        let by_pair = &mut self.by_pair;
        for Modes { by_channel, pairs, .. } in &mut self.modes {
            by_pair.reshape(blocks::place(channels.len(), 0), by_channel.columns());
            let rows = by_pair.each_row_mut().zip(blocks::pairs(channels.len()));
            with_simd!(simd => for (products, (c, d)) in rows {
                let [c, d] = [by_channel.row(channels[c]), by_channel.row(channels[d])];
                set_product_in(simd, products, 1.0, c, d);
            });
            pairs.transpose_from(by_pair);
        }
    }

    /// Tells whether they are new.
    fn take_inputs(&mut self, system: System, phase: Phase, way: Way) -> bool {
        let System { problem, survey, plan, coordinates, .. } = system;
        let rates = plan.reactions.iter().map(|r| survey.settled_rate(problem, r.index, phase));
        let Inputs { way: old_way, drift, reactions, channels } = &mut self.inputs;
        // Jacobi's way also reads the plan's exact vectors, and is too rare to be worth keeping.
        if way.0 != Eigensolver::Jacobi
            && (*old_way, &*drift) == (Some(way), &coordinates.drift)
            && rates.clone().eq(self.rates.iter().copied())
            && (&*reactions, &*channels) == (&coordinates.reactions, &coordinates.channels)
        {
            return false;
        }
        drift.clone_from(&coordinates.drift);
        reactions.copy_from(&coordinates.reactions);
        channels.copy_from(&coordinates.channels);
        self.rates.clear();
        self.rates.extend(rates);
        (*old_way, self.serial, self.stiffness) = (None, self.serial + 1, f64::INFINITY);
        true
    }

    /// Sorts the eigenvectors into the two sets. Tells whether each has its half.
    fn split(&mut self, system: System, phase: Phase) -> bool {
        let (roots, size) = (&self.problem.eigen.values, system.coordinates.size());
        let count = |sign: f64| roots.iter().filter(|&&root| sign * root > 0.0).count();
        if count(1.0) != size || count(-1.0) != size {
            return false;
        }
        self.stiffness =
            roots.iter().fold(0.0, |largest, root| root.abs().max(largest)) / self.shift;
        for (modes, sign) in self.modes.iter_mut().zip([phase.sign(), -phase.sign()]) {
            with_simd!(simd => modes.select(simd, &self.problem.eigen, sign, self.shift));
            modes.by_mode.set_product(&modes.vectors, &system.coordinates.channels);
            modes.by_channel.transpose_from(&modes.by_mode);
        }
        true
    }
}

impl Modes {
    /// Takes the modes whose μ has this sign.
    #[inline(always)]
    fn select<S: Simd>(&mut self, simd: S, eigen: &SymmetricEigen, sign: f64, shift: f64) {
        let size = eigen.vectors.columns();
        self.vectors.reshape(size, size);
        self.states.reshape(size, 2 * size);
        self.roots.clear();
        let chosen = eigen.values.iter().zip(eigen.vectors.each_row());
        let places = self.vectors.each_row_mut().zip(self.states.each_row_mut());
        for ((&root, x), (vector, state)) in chosen.filter(|mode| sign * mode.0 > 0.0).zip(places) {
            self.roots.push(root);
            let (norm, state) = (root.abs().sqrt().recip(), chunks_mut(state));
            for (index, (chunk, x)) in chunks_mut(vector).iter_mut().zip(chunks(x)).enumerate() {
                let a = load(simd, x) * norm;
                let (low, high) = a.interleave(a * root);
                a.store_array(chunk);
                low.store_array(&mut state[2 * index]);
                if let Some(chunk) = state.get_mut(2 * index + 1) {
                    high.store_array(chunk);
                }
            }
        }
        self.decay.clear();
        self.decay.extend(self.roots.iter().map(|root| (sign * (shift + root)).max(0.0)));
        self.decay.resize(self.vectors.stride(), 0.0);
    }
}
