//! The potentials that are solved for.
//!
//! A stiff reaction keeps ν · u far below the u themselves, so that Γ ν · u would be all rounding.
//! Its ν · u is therefore an unknown of its own, in place of its rarest species. Γ then scales one
//! column of the equations, to which elimination with partial pivoting is indifferent.

use crate::problem::Problem;
use baryo_ir::network::Combination;

/// A sum of small fractions that comes this near zero, beside its terms, is zero.
const CANCELLED: f64 = 1e-11;

#[derive(Default)]
pub struct Unknowns {
    /// Each species' u, as a sum of unknowns.
    pub species: Vec<Combination<f64>>,
    /// Each reaction's ν · u, likewise.
    pub reactions: Vec<Combination<f64>>,
    /// Each unknown, as a sum of the species' u.
    pub definitions: Vec<Combination<f64>>,
    /// For each unknown, the reaction whose ν · u it is.
    owners: Vec<Option<usize>>,
    /// Whether that reaction is fast.
    is_pinned: Vec<bool>,
}

impl Unknowns {
    /// `stiff` has the reactions that need an unknown, the fastest first, and `k` the weight of each
    /// species.
    pub fn choose(&mut self, problem: Problem, stiff: &[usize], k: impl Fn(usize) -> f64) {
        let layout = problem.layout;
        let legs = |reaction: usize| {
            layout.reactions[reaction].legs.iter().map(|&(i, count)| (i, f64::from(count)))
        };
        refill(&mut self.species, layout.species.len(), |species| [(species, 1.0)]);
        refill(&mut self.definitions, layout.species.len(), |species| [(species, 1.0)]);
        refill(&mut self.reactions, layout.reactions.len(), legs);

        self.owners.clear();
        self.owners.resize(layout.species.len(), None);
        for &reaction in stiff {
            let vector = self.reactions[reaction].clone();
            let free = vector.iter().filter(|term| self.owners[term.0].is_none());
            // With none, the faster reactions already hold this one in equilibrium.
            let Some(&pivot) = free.min_by(|a, b| k(a.0).total_cmp(&k(b.0))) else { continue };
            self.owners[pivot.0] = Some(reaction);
            self.definitions[pivot.0] = legs(reaction).collect();
            for sum in self.species.iter_mut().chain(&mut self.reactions) {
                substitute(sum, pivot, &vector);
            }
        }
        self.is_pinned.clear();
        self.is_pinned
            .extend(self.owners.iter().map(|owner| owner.is_some_and(|r| problem.fast[r])));
    }

    /// A species' u without the unknowns that fast reactions hold at zero.
    pub fn free_terms(&self, species: usize) -> impl Iterator<Item = (usize, f64)> {
        self.species[species].iter().copied().filter(|term| !self.is_pinned[term.0])
    }
}

/// Makes `lists` anew, but keeps their memory.
fn refill<T: IntoIterator<Item = (usize, f64)>>(
    lists: &mut Vec<Combination<f64>>,
    count: usize,
    terms: impl Fn(usize) -> T,
) {
    lists.resize_with(count, Vec::new);
    for (index, list) in lists.iter_mut().enumerate() {
        list.clear();
        list.extend(terms(index));
    }
}

/// Rewrites `sum` for the new unknown `vector`, which takes the place of its term `pivot`.
fn substitute(sum: &mut Combination<f64>, pivot: (usize, f64), vector: &[(usize, f64)]) {
    let Some(own) = sum.iter_mut().find(|term| term.0 == pivot.0) else { return };
    own.1 /= pivot.1;
    let factor = own.1;
    for &(unknown, weight) in vector.iter().filter(|term| term.0 != pivot.0) {
        let change = -factor * weight;
        match sum.iter().position(|term| term.0 == unknown) {
            Some(place) if (sum[place].1 + change).abs() <= CANCELLED * change.abs() => {
                _ = sum.remove(place)
            }
            Some(place) => sum[place].1 += change,
            None => sum.push((unknown, change)),
        }
    }
}
