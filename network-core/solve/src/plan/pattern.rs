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
        self.kinds.clear();
        left.clear();
        left.resize(k.len(), 0.0);
        constants.left_weights(layout).for_each(|(species, weight)| left[species] = weight);
        let kinds = &mut self.kinds;
        push_firsts(kinds, k, |i, j| diffusion[i] == diffusion[j] && left[i] == left[j]);
        for slot in [Slot::Rate, Slot::Source] {
            let (values, shapes, start) = (&constants[slot], layout.shapes_of(slot), kinds.len());
            push_firsts(kinds, values, |i, j| shapes[i] == shapes[j]);
            let zeros = kinds[start..].iter_mut().zip(values).filter(|entry| *entry.1 == 0.0);
            zeros.for_each(|(kind, _)| *kind = Self::ZERO);
        }
        let marked = kinds[k.len()..].iter_mut().zip(fast).filter(|entry| *entry.1);
        marked.for_each(|(kind, _)| *kind = Self::FAST);
        push_firsts(kinds, diffusion, |_, _| true);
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
        &self.kinds[self.species + self.reactions..self.kinds.len() - self.species]
    }

    /// For each species, the first with the same D.
    pub fn diffusions(&self) -> &[u32] {
        &self.kinds[self.kinds.len() - self.species..]
    }
}

/// Appends for each of the `values` the first that equals it and is otherwise `alike`.
fn push_firsts(kinds: &mut Vec<u32>, values: &[f64], alike: impl Fn(usize, usize) -> bool) {
    // Most values are new, which a few of their bits can tell without a search.
    let mut seen = [false; 256];
    kinds.extend(values.iter().enumerate().map(|(i, &value)| {
        let mark = &mut seen[(value.to_bits().wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 56) as usize];
        let earlier = if std::mem::replace(mark, true) { &values[..i] } else { &[] };
        let is_same = |(j, &other): (usize, &f64)| other == value && alike(i, j);
        earlier.iter().enumerate().position(is_same).unwrap_or(i) as u32
    }));
}
