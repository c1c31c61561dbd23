//! The exact conditions where the coefficients have settled.
//!
//! There w′ = M w. Half of the modes e^(λz) grow with z: ahead of the wall the state consists of
//! those, and behind it of the others. For a σ between 0 and the slowest growth, the matrix sign
//! function of M − σ tells the two apart. It needs no eigenvectors, and no threshold for the modes
//! of conserved charges, which have λ = 0.

use super::equations::Equations;
use crate::error::SolveError;
use crate::wall::Phase;
use baryo_math::dense::{Matrix, add_scaled, solve_in_place};

/// σ as a share of the estimated slowest growth, and how it shrinks while the count of modes is wrong.
const FIRST_SHIFT: f64 = 0.4;
const SHRINKING: f64 = 1.0 / 30.0;
const ATTEMPTS: usize = 4;

/// Newton's iteration halves a large eigenvalue at each step, and these cover all of a double's range.
const MAX_STEPS: usize = 1100;
/// A step below this, squared, leaves an error that one more step takes to rounding.
const CLOSE: f64 = 1e-7;
/// Below this each step is far smaller than the last, unless it is the rounding of a very stiff mode.
const NOISY: f64 = 1e-3;

#[derive(Default)]
pub struct End {
    /// M, with one more column of zeros.
    pub matrix: Matrix,
    /// Half as many rows as the state is long, each of which takes the state to zero.
    pub conditions: Matrix,
    /// The weights of the state in Γ_ws n_left/(vγ).
    pub production: Vec<f64>,
    /// Γ_ws/(vγ).
    pub sphaleron: f64,
    /// Ahead of the wall: the weights of the state in the Y_B integral up to here.
    pub tail: Vec<f64>,
    /// σ, a little below the slowest growth.
    pub shift: f64,
}

/// Working memory.
#[derive(Default)]
pub struct EndBuilder {
    /// The unit of each variable in `shifted` and `sign`.
    units: Vec<f64>,
    shifted: Matrix,
    sign: Matrix,
    factors: Matrix,
    inverse: Matrix,
}

impl EndBuilder {
    /// The `equations` must be at their limits.
    pub fn build(
        &mut self,
        equations: &Equations,
        phase: Phase,
        velocity: f64,
        washout: f64,
        end: &mut End,
    ) -> Result<(), SolveError> {
        let (node, size, count) = (phase as usize, equations.size(), equations.media.len());
        equations.matrix(node, &mut end.matrix);
        equations.production(node, &mut end.production);
        end.sphaleron = equations.sphaleron[node];
        let k = |place| equations.media[equations.owner(place)].k[node];
        self.units.clear();
        self.units.extend((0..size).map(|place| if place < count { 1.0 } else { k(place) }));

        // Two moments grow at least as fast as the slowest tail, e^(vz/D). Further ones turn by π/n from
        // the imaginary axis.
        let (mut slowest, mut fastest) = (f64::INFINITY, 0.0_f64);
        for medium in &equations.media {
            let (drift, rate) = (velocity / medium.diffusion[node], medium.total_rate[node]);
            let higher =
                if size > 2 * count { rate * count as f64 / size as f64 } else { f64::INFINITY };
            (slowest, fastest) = (slowest.min(drift).min(higher), fastest.max(drift).max(rate));
        }
        let mut growing = 0;
        for attempt in 0..ATTEMPTS {
            end.shift = FIRST_SHIFT * SHRINKING.powi(attempt as i32) * slowest;
            growing = self.count_growing(&end.matrix, end.shift, (end.shift * fastest).sqrt())?;
            if 2 * growing >= size {
                break;
            }
        }
        if 2 * growing != size {
            return Err(SolveError::IllPosed { side: phase.words(), growing, modes: size });
        }
        if phase == Phase::Symmetric {
            self.integrate_tail(washout * end.sphaleron, end);
        }
        self.choose_conditions(phase, k, &mut end.conditions);
        Ok(())
    }

    /// Finds the sign of M − σ by Newton's iteration Z ← (Z + Z⁻¹)/2, from Z = (M − σ)/`typical`.
    fn count_growing(
        &mut self,
        matrix: &Matrix,
        shift: f64,
        typical: f64,
    ) -> Result<usize, SolveError> {
        let size = matrix.rows();
        self.shifted.reset(size, size);
        for (i, unit) in self.units.iter().enumerate() {
            let entries = self.shifted.row_mut(i).iter_mut().zip(matrix.row(i)).zip(&self.units);
            let per_unit = unit.recip();
            entries.for_each(|((entry, value), own)| *entry = value * own * per_unit);
            self.shifted[(i, i)] -= shift;
        }
        self.sign.copy_from(&self.shifted);
        self.sign.entries_mut().iter_mut().for_each(|entry| *entry /= typical);

        let (mut is_close, mut last_change) = (false, f64::INFINITY);
        for _ in 0..MAX_STEPS {
            self.factors.copy_from(&self.sign);
            self.inverse.reset(size, size);
            (0..size).for_each(|i| self.inverse[(i, i)] = 1.0);
            solve_in_place(&mut self.factors, &mut self.inverse);
            for (entry, inverse) in
                self.sign.entries_mut().iter_mut().zip(self.inverse.entries_mut())
            {
                (*entry, *inverse) = (0.5 * (*entry + *inverse), 0.5 * (*inverse - *entry));
            }
            if is_close {
                let trace: f64 = (0..size).map(|i| self.sign[(i, i)]).sum();
                return Ok((0.5 * (size as f64 + trace)).round() as usize);
            }
            // This measure of the step does not depend on the units of the variables.
            let step = &self.inverse;
            let pairs =
                (0..size).flat_map(|i| (0..=i).map(move |j| (step[(i, j)] * step[(j, i)]).abs()));
            let change: f64 = pairs.sum();
            if change.is_nan() {
                break;
            }
            is_close = change < CLOSE || (change < NOISY && change > 0.5 * last_change);
            last_change = change;
        }
        Err(SolveError::OutOfRange)
    }

    /// The integral of ℓ · w e^(ωz) up to here is ℓ (M + ω)⁻¹ w. Subtracting κ on the modes that are
    /// absent changes nothing but keeps ω = 0 from being singular. κ is of the size of σ, since the
    /// projector on those modes is as large as 1/σ, and so is its rounding.
    fn integrate_tail(&mut self, washout: f64, end: &mut End) {
        let size = self.units.len();
        let kappa = if washout < 2.0 * end.shift { washout + end.shift } else { end.shift };
        for i in 0..size {
            add_scaled(self.shifted.row_mut(i), 0.5 * kappa, self.sign.row(i));
            self.shifted[(i, i)] += washout + end.shift - 0.5 * kappa;
        }
        // Solving with the transpose would pivot among columns, which the stiff rates scale.
        self.inverse.reset(size, size);
        (0..size).for_each(|i| self.inverse[(i, i)] = 1.0);
        solve_in_place(&mut self.shifted, &mut self.inverse);
        end.tail.clear();
        end.tail.extend(self.units.iter().enumerate().map(|(j, unit)| {
            end.production
                .iter()
                .enumerate()
                .map(|(i, weight)| weight * self.inverse[(i, j)])
                .sum::<f64>()
                / unit
        }));
    }

    /// Independent rows of the projector on the modes that must be absent. Eliminating a diagonal entry
    /// of a projector leaves another, so there is always a large one to take next.
    fn choose_conditions(
        &mut self,
        phase: Phase,
        k: impl Fn(usize) -> f64,
        conditions: &mut Matrix,
    ) {
        let size = self.units.len();
        self.sign.entries_mut().iter_mut().for_each(|entry| *entry *= 0.5 * phase.sign());
        (0..size).for_each(|i| self.sign[(i, i)] += 0.5);
        let rest = &mut self.factors;
        rest.copy_from(&self.sign);
        conditions.reset(size / 2, size);
        for row in 0..size / 2 {
            let pivot = (0..size)
                .max_by(|&a, &b| rest[(a, a)].abs().total_cmp(&rest[(b, b)].abs()))
                .unwrap_or(0);
            let entries =
                conditions.row_mut(row).iter_mut().zip(self.sign.row(pivot)).zip(&self.units);
            entries.for_each(|((entry, value), unit)| *entry = value * k(pivot) / unit);
            for other in (0..size).filter(|&other| other != pivot) {
                let factor = -rest[(other, pivot)] / rest[(pivot, pivot)];
                let (upper, lower) = rest.two_rows(other.min(pivot), other.max(pivot));
                let (target, source) = if other < pivot { (upper, lower) } else { (lower, upper) };
                add_scaled(target, factor, source);
            }
            rest.row_mut(pivot).fill(0.0);
        }
    }
}
