//! The values of a point's shapes, also where a double overflows or cancels on the way to them.

use crate::problem::Problem;

/// A delicate shape is followed for this many widths, and is constant from there. Farther out, the
/// rounding of a large exponent would pass for a change of a ratio such as exp(z + 1)/exp(z).
const DELICATE_REACH: f64 = 1e5;

/// Evaluates the shapes of one point.
///
/// A shape is *delicate* if the kernel gives no finite value for it somewhere, as for the slope of
/// 1/(1 + exp(−z)) or the ratio of two vevs that vanish. The kernel's finite values of such a shape
/// may be wrong too, so all of them come from arithmetic with an extended range.
#[derive(Clone, Debug, Default)]
pub struct Evaluator {
    delicate: Vec<usize>,
}

impl Evaluator {
    pub(super) fn reset(&mut self) {
        self.delicate.clear();
    }

    /// Tells whether the shape is newly delicate.
    pub(super) fn mark(&mut self, shape: usize) -> bool {
        let is_new = !self.delicate.contains(&shape);
        self.delicate.extend(is_new.then_some(shape));
        is_new
    }

    /// The distance out to which a shape's values are its own.
    pub(super) fn reach(&self, problem: Problem, shape: usize) -> f64 {
        if self.delicate.contains(&shape) {
            DELICATE_REACH * problem.constants.width()
        } else {
            f64::INFINITY
        }
    }

    /// Writes shape `s` at `z[i]` to `out[s * z.len() + i]`, and the switches after the shapes.
    pub fn evaluate(&self, problem: Problem, z: &[f64], out: &mut Vec<f64>) {
        let (layout, carried) = (problem.layout, problem.constants.carried());
        out.resize((layout.shapes + layout.switches) * z.len(), 0.0);
        problem.kernel.shapes(carried, z, out);
        let Some(&first) = self.delicate.first() else { return };
        let reach = self.reach(problem, first);
        let near: Vec<_> = z.iter().map(|z| z.clamp(-reach, reach)).collect();
        let mut careful = vec![0.0; out.len()];
        problem.lowered.interpreter().shapes_carefully(carried, &near, &mut careful);
        let rows = out.chunks_mut(z.len().max(1)).zip(careful.chunks(z.len().max(1))).enumerate();
        for (row, (quick, careful)) in rows {
            if self.delicate.contains(&row) {
                quick.copy_from_slice(careful);
            } else if row >= layout.shapes {
                let own = quick.iter_mut().zip(careful).zip(z).filter(|(_, z)| z.abs() <= reach);
                own.for_each(|((quick, careful), _)| *quick = *careful);
            }
        }
    }
}
