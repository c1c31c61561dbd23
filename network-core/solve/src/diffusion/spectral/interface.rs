//! Joins the two sides at z = 0, where the solution and its slope are continuous.

use super::direction::Equations;
use super::direction::Equations::{Adjoint, Direct};
use super::side::Side;
use baryo_math::dense::{Matrix, solve_in_place};

#[derive(Default)]
pub struct Interface {
    states: Matrix,
    system: Matrix,
    mismatch: Vec<f64>,
    amplitudes: Matrix,
}

impl Interface {
    /// Finds the outward amplitudes of both sides from their inward ones.
    pub fn join(&mut self, sides: &mut [Side; 2], equations: Equations) {
        let size = sides[0].reflection.rows();
        self.system.reset(2 * size, 2 * size);
        self.mismatch.clear();
        self.mismatch.resize(self.system.stride(), 0.0);
        for (first, side) in [0, size].into_iter().zip(&*sides) {
            let (modes, sign) = (&side.basis.modes, side.phase.sign());
            let inward = &modes[equations.inward()].states;
            self.states.copy_from(&modes[equations.outward()].states);
            match equations {
                Direct => self.states.add_transposed_product(1.0, &side.reflection, inward),
                Adjoint => self.states.add_product(1.0, &side.reflection, inward),
            }
            for row in 0..2 * size {
                for (mode, entry) in
                    self.system.row_mut(row)[first..first + size].iter_mut().enumerate()
                {
                    *entry = sign * self.states[(mode, row)];
                }
            }
            inward.apply(true, -sign, &side.inward[equations], &mut self.mismatch);
        }
        self.amplitudes.reset(2 * size, 1);
        (0..2 * size).for_each(|row| self.amplitudes[(row, 0)] = self.mismatch[row]);
        solve_in_place(&mut self.system, &mut self.amplitudes);
        for (first, side) in [0, size].into_iter().zip(sides) {
            for (mode, amplitude) in side.outward[equations][..size].iter_mut().enumerate() {
                *amplitude = self.amplitudes[(first + mode, 0)];
            }
        }
    }
}
