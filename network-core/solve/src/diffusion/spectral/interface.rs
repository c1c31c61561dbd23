//! Joins the two sides at z = 0, where the solution and its slope are continuous.

use super::direction::Direction::{Inward, Outward};
use super::direction::Equations::{Adjoint, Direct};
use super::local::zero;
use super::side::Side;
use baryo_math::dense::{Inverter, Matrix};

#[derive(Default)]
pub struct Interface {
    /// The state at z = 0 of each outward mode with its reflections, for one side and then the other.
    states: Matrix,
    inverse: Matrix,
    inverter: Inverter,
    given: Vec<f64>,
    found: Vec<f64>,
}

impl Interface {
    /// Finds the outward amplitudes of both sides from their inward ones.
    pub fn join(&mut self, sides: &mut [Side; 2]) {
        let size = sides[0].basis.size();
        self.states.reshape(2 * size, 2 * size);
        zero(&mut self.given, 2 * size);
        for (first, side) in [0, size].into_iter().zip(&*sides) {
            let [inward, outward] = [Inward, Outward].map(|set| &side.basis.modes[set].states);
            self.states.entries_mut()[first * outward.stride()..][..outward.entries().len()]
                .copy_from_slice(outward.entries());
            if let Some(reflection) = side.reflection() {
                self.states.rows_from(first).add_product(1.0, reflection.transposed(), inward);
            }
            inward.apply(true, -side.phase.sign(), &side.inward[Direct], &mut self.given);
        }
        self.inverse.copy_from(&self.states);
        self.inverter.invert(&mut self.inverse);
        self.solve(true);

        zero(&mut self.given, 2 * size);
        for (first, side) in [0, size].into_iter().zip(&mut *sides) {
            let sign = side.phase.sign();
            for mode in 0..size {
                side.outward[Direct][mode] = sign * self.found[first + mode];
                self.given[first + mode] = sign * side.inward[Adjoint][mode];
            }
        }
        // The adjoint is the transpose of each step above, in the reverse order.
        self.solve(false);
        for side in sides {
            let inward = &side.basis.modes[Inward].states;
            inward.apply(false, -side.phase.sign(), &self.found, &mut side.outward[Adjoint]);
        }
    }

    /// An inverse alone leaves a residual as large as ε times the condition. A second step removes it.
    fn solve(&mut self, transposed: bool) {
        zero(&mut self.found, self.given.len());
        self.inverse.apply(transposed, 1.0, &self.given, &mut self.found);
        self.states.apply(transposed, -1.0, &self.found, &mut self.given);
        self.inverse.apply(transposed, 1.0, &self.given, &mut self.found);
    }
}
