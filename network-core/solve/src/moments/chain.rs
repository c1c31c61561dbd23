//! Solves the relations of all elements, from the conditions ahead of the wall to those behind it.
//!
//! This is Gaussian elimination with partial pivoting on a block band. Each stage takes the
//! conditions on an element's near edge and its relation, and leaves conditions on its far edge.
//! The Y_B integral rides along as one more row, so undoing the stages on it gives the adjoint.

use super::element::Relation;
use super::ends::End;
use baryo_math::dense::{Condensation, Matrix};

#[derive(Default)]
pub struct Chain {
    stages: Vec<Condensation>,
    survivals: Vec<f64>,
    size: usize,
    scratch: [Vec<f64>; 2],
}

/// The weights with which the equations sum to the Y_B integral.
#[derive(Default)]
pub struct Adjoint {
    /// For each element, the weight of each row of its relation.
    pub elements: Matrix,
    /// The weights of the conditions at each end, and last that of the tail ahead of the wall.
    pub ends: [Vec<f64>; 2],
}

impl Chain {
    /// Eliminates, and returns the integral.
    pub fn sweep<'a>(
        &mut self,
        ends: &[End; 2],
        relations: impl ExactSizeIterator<Item = &'a Relation>,
    ) -> f64 {
        let (size, count) = (ends[0].tail.len(), relations.len());
        let half = size / 2;
        self.size = size;
        self.survivals.clear();
        if self.stages.len() <= count {
            self.stages.resize_with(count + 1, Condensation::default);
        }
        for (index, relation) in relations.map(Some).chain([None]).enumerate() {
            let (done, rest) = self.stages.split_at_mut(index);
            let stage = &mut rest[0];
            let (own, outer) = if relation.is_some() { (size, size + 1) } else { (half, 1) };
            stage.reset(half + own + 1, size, outer);
            for row in 0..own + usize::from(relation.is_some()) {
                let (near, far) = stage.row_mut(half + row);
                let entries =
                    relation.map_or(&ends[1].conditions, |relation| &relation.rows).row(row);
                near[..size].copy_from_slice(&entries[..size]);
                if relation.is_some() {
                    far[..outer].copy_from_slice(&entries[size..][..outer]);
                }
            }
            let survival = relation.map_or(1.0, |relation| relation.survival);
            for row in 0..=half {
                let carried = match done.last() {
                    Some(before) => &before.remaining(row)[..=size],
                    None if row < half => &ends[0].conditions.row(row)[..size],
                    None => &ends[0].tail,
                };
                let (target, factor) = if row < half { (row, 1.0) } else { (half + own, survival) };
                let (near, far) = stage.row_mut(target);
                near.iter_mut()
                    .zip(&carried[..size])
                    .for_each(|(sum, entry)| *sum += factor * entry);
                far[outer - 1] += factor * carried.get(size).unwrap_or(&0.0);
            }
            stage.eliminate(1);
            self.survivals.push(survival);
        }
        self.stages[count].remaining(0)[0]
    }

    /// Sets each row of `states` to an element's near state, its far state and the number 1.
    pub fn states(&mut self, states: &mut Matrix) {
        let (size, count) = (self.size, self.survivals.len() - 1);
        let near = &mut self.scratch[0];
        states.reset(count, 2 * size + 1);
        self.stages[count].recover(&[1.0], near);
        for index in (0..count).rev() {
            let row = states.row_mut(index);
            row[size..2 * size].copy_from_slice(near);
            row[2 * size] = 1.0;
            self.stages[index].recover(&row[size..=2 * size], near);
            row[..size].copy_from_slice(near);
        }
    }

    pub fn adjoint(&mut self, adjoint: &mut Adjoint) {
        let (size, half, count) = (self.size, self.size / 2, self.survivals.len() - 1);
        let [carried, weights] = &mut self.scratch;
        adjoint.elements.reset(count, size + 1);
        carried.clear();
        carried.push(1.0);
        for index in (0..=count).rev() {
            self.stages[index].pull_back(carried, weights);
            if index == count {
                adjoint.ends[1].clear();
                adjoint.ends[1].extend(&weights[half..size]);
            } else {
                adjoint.elements.row_mut(index)[..=size].copy_from_slice(&weights[half..]);
            }
            carried.clear();
            carried.extend(&weights[..half]);
            carried.push(self.survivals[index] * weights[weights.len() - 1]);
        }
        adjoint.ends[0].clone_from(carried);
    }
}
