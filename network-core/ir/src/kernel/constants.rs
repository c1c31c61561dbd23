//! The numbers of one parameter point that do not depend on z.

use super::layout::Layout;
use crate::network::{Slot, Weighting};
use std::ops::{Index, IndexMut};

/// The entries of every [`Slot`]. That of a profile is its constant factor, and one that the model
/// does not state is NaN.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Constants {
    /// The slots end to end, and then the carried values.
    values: Vec<f64>,
    starts: Vec<usize>,
}

impl Constants {
    /// Room for what a kernel with this layout computes.
    pub fn new(layout: &Layout) -> Self {
        let mut starts = vec![0];
        for shapes in &layout.slots {
            starts.push(starts[starts.len() - 1] + shapes.len());
        }
        Self { values: vec![f64::NAN; starts[layout.slots.len()] + layout.carried], starts }
    }

    /// Becomes a copy of `other`, in the memory that it has.
    pub fn copy_from(&mut self, other: &Self) {
        self.values.clone_from(&other.values);
        self.starts.clone_from(&other.starts);
    }

    /// Whether the two hold the same bits, NaN included.
    pub fn is_identical(&self, other: &Self) -> bool {
        self.values.iter().map(|x| x.to_bits()).eq(other.values.iter().map(|x| x.to_bits()))
    }

    /// All of it, for the kernel to write.
    pub fn values_mut(&mut self) -> &mut [f64] {
        &mut self.values
    }

    /// What the kernel's shapes need of the work that does not depend on z.
    pub fn carried(&self) -> &[f64] {
        &self.values[self.starts[Slot::ALL.len()]..]
    }

    /// The entry of a slot that has only one.
    #[inline]
    pub fn scalar(&self, slot: Slot) -> f64 {
        self.values[self.starts[slot as usize]]
    }

    /// Each species in n_left, with the weight of its u = n/k.
    pub fn left_weights<'a>(&'a self, layout: &'a Layout) -> impl Iterator<Item = (usize, f64)> {
        layout.left.iter().enumerate().map(move |(term, &(species, coefficient))| {
            let has_factor = layout.left_factors.binary_search(&term).is_ok();
            let coefficient = if has_factor { self[Slot::LeftFactor][term] } else { coefficient };
            let count = match layout.weighting {
                Weighting::Densities => self[Slot::K][species],
                Weighting::Potentials => self[Slot::MasslessK][species],
                Weighting::Reaction { .. } => 1.0,
            };
            (species, coefficient * count)
        })
    }

    /// The wall's velocity.
    #[inline]
    pub fn velocity(&self) -> f64 {
        self.scalar(Slot::Velocity)
    }

    /// The scale on which profiles change.
    #[inline]
    pub fn width(&self) -> f64 {
        self.scalar(Slot::Width)
    }
}

impl Index<Slot> for Constants {
    type Output = [f64];

    #[inline]
    fn index(&self, slot: Slot) -> &[f64] {
        &self.values[self.starts[slot as usize]..self.starts[slot as usize + 1]]
    }
}

impl IndexMut<Slot> for Constants {
    #[inline]
    fn index_mut(&mut self, slot: Slot) -> &mut [f64] {
        &mut self.values[self.starts[slot as usize]..self.starts[slot as usize + 1]]
    }
}
