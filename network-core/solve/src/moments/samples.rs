//! A point's profiles at the nodes of an element, or far from the wall.

use super::rule::{NODES, Nodal, RULES};
use crate::error::SolveError;
use crate::problem::Problem;
use crate::wall::{Phase, Survey};
use baryo_ir::network::Slot;
use std::array::from_fn;

/// How far inside an element its end nodes lie, as a share of |z| plus its length. That is clear of
/// a jump at the edge, which is known to a few units in the last place.
const INSET: f64 = 1e-14;

#[derive(Clone, Default)]
pub struct Samples {
    pub z: Nodal,
    /// The nodes from this one on repeat the first.
    pub distinct: usize,
    /// Each shape at the nodes, end to end.
    shapes: Vec<f64>,
}

impl Samples {
    /// At the nodes of the element between `ends`.
    pub fn of_element(
        &mut self,
        problem: Problem,
        survey: &Survey,
        ends: [f64; 2],
    ) -> Result<(), SolveError> {
        let length = ends[1] - ends[0];
        let inset = (INSET * ends[0].abs().max(ends[1].abs())).min(1e-3 * length);
        self.z = RULES.nodes.map(|t| ends[0] + inset + (length - 2.0 * inset) * t);
        self.distinct = NODES;
        self.take(problem, survey)
    }

    /// At the limit far ahead of the wall in node 0, and at that far behind it in node 1.
    pub fn of_limits(&mut self, problem: Problem, survey: &Survey) {
        let phases: [_; NODES] = from_fn(|i| Phase::BOTH[usize::from(i == 1)]);
        self.z = phases.map(|phase| phase.sign() * f64::INFINITY);
        self.distinct = 2;
        self.shapes.clear();
        let limits = |shape| phases.map(|phase| survey.side(phase).limits[shape]);
        self.shapes.extend((0..problem.layout.shapes).flat_map(limits));
    }

    /// Likewise at two places.
    pub fn of_places(
        &mut self,
        problem: Problem,
        survey: &Survey,
        z: [f64; 2],
    ) -> Result<(), SolveError> {
        self.z = from_fn(|i| z[usize::from(i == 1)]);
        self.distinct = 2;
        self.take(problem, survey)
    }

    fn take(&mut self, problem: Problem, survey: &Survey) -> Result<(), SolveError> {
        survey.evaluator.evaluate(problem, &self.z, &mut self.shapes);
        survey.validate(problem, &self.z, |shape| self.shape(shape))
    }

    #[inline(always)]
    pub fn shape(&self, shape: usize) -> &Nodal {
        &self.shapes.as_chunks().0[shape]
    }

    /// An entry of a slot.
    #[inline(always)]
    pub fn get(&self, problem: Problem, slot: Slot, index: usize) -> Nodal {
        let factor = problem.constants[slot][index];
        match problem.layout.shapes_of(slot)[index] {
            Some(shape) if factor != 0.0 => self.shape(shape).map(|value| factor * value),
            _ => [factor; NODES],
        }
    }
}

/// The largest size of an entry of a slot.
pub fn peak(problem: Problem, survey: &Survey, slot: Slot, index: usize) -> f64 {
    let shape = problem.layout.shapes_of(slot)[index];
    problem.constants[slot][index].abs() * shape.map_or(1.0, |shape| survey.peaks[shape])
}
