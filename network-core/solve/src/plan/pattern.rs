//! Which of a point's numbers are zero, infinite or equal.

use crate::problem::Problem;
use baryo_ir::network::Slot;

/// For each species, reaction and source, the first of its kind with the same numbers.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Pattern {
    kinds: Vec<u32>,
    species: usize,
    reactions: usize,
    /// The species by rising k, if any reaction is fast.
    pub by_weight: Vec<usize>,
}

impl Pattern {
    pub const ZERO: u32 = u32::MAX;
    pub const FAST: u32 = u32::MAX - 1;

    /// `left` is working memory.
    pub fn read(&mut self, problem: Problem, left: &mut Vec<f64>) {
        let Problem { layout, constants, fast, .. } = problem;
        let (k, diffusion) = (&constants[Slot::K], &constants[Slot::Diffusion]);
        (self.species, self.reactions) = (k.len(), fast.len());
        let first =
            |i: usize, same: &dyn Fn(usize) -> bool| (0..i).find(|&j| same(j)).unwrap_or(i) as u32;
        self.kinds.clear();
        left.clear();
        left.resize(k.len(), 0.0);
        constants.left_weights(layout).for_each(|(species, weight)| left[species] = weight);
        for i in 0..k.len() {
            self.kinds.push(first(i, &|j| {
                k[j] == k[i] && diffusion[j] == diffusion[i] && left[j] == left[i]
            }));
        }
        let (rates, shapes) = (&constants[Slot::Rate], layout.shapes_of(Slot::Rate));
        for (i, &rate) in rates.iter().enumerate() {
            self.kinds.push(match rate {
                _ if fast[i] => Self::FAST,
                0.0 => Self::ZERO,
                _ => first(i, &|j| rates[j] == rate && shapes[j] == shapes[i]),
            });
        }
        let (values, shapes) = (&constants[Slot::Source], layout.shapes_of(Slot::Source));
        for (i, &value) in values.iter().enumerate() {
            self.kinds.push(match value {
                0.0 => Self::ZERO,
                _ => first(i, &|j| values[j] == value && shapes[j] == shapes[i]),
            });
        }
        self.by_weight.clear();
        if fast.contains(&true) {
            self.by_weight.extend(0..k.len());
            self.by_weight.sort_by(|&a, &b| k[a].total_cmp(&k[b]));
        }
    }

    pub fn species(&self) -> &[u32] {
        &self.kinds[..self.species]
    }

    pub fn reactions(&self) -> &[u32] {
        &self.kinds[self.species..][..self.reactions]
    }

    pub fn sources(&self) -> &[u32] {
        &self.kinds[self.species + self.reactions..]
    }
}
