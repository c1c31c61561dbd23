//! The charges whose density is zero everywhere.
//!
//! If no reaction or source changes a charge, and all of its carriers share one D, then its density
//! obeys v_w ρ′ = D ρ″ on its own. The MSSM's baryon number is one.

use super::pattern::Pattern;
use baryo_ir::kernel::Layout;
use baryo_ir::network::Combination;
use baryo_math::exact::{Echelon, Fraction, Row, Vector, rounded_vector, substitute};
use std::collections::BTreeMap;

/// A basis of them, over the unknowns. Each of the `species` must be one unknown or none.
pub fn absent_charges<'a>(
    layout: &Layout,
    pattern: &Pattern,
    species: &[Vector],
    reactions: impl Iterator<Item = &'a Vector> + Clone,
) -> Vec<Combination<f64>> {
    let sourced = layout.sources.iter().zip(pattern.sources());
    let sources = sourced.filter(|(_, kind)| **kind != Pattern::ZERO).map(|(source, _)| {
        let exact = |&(index, weight): &(usize, f64)| Some((index, Fraction::from_float(weight)?));
        let legs = source.legs.iter().filter(|leg| leg.1 != 0.0).map(exact);
        Some(substitute(&legs.collect::<Option<_>>()?, species))
    });
    let Some(sources) = sources.collect::<Option<Vec<_>>>() else { return Vec::new() };

    let mut groups = BTreeMap::<u32, Vec<usize>>::new();
    for (species, &kind) in species.iter().zip(pattern.diffusions()) {
        groups.entry(kind).or_default().extend(species.iter().map(|leg| leg.0));
    }
    let mut charges = Vec::new();
    for mut group in groups.into_values() {
        group.sort_unstable();
        group.dedup();
        let mut span = Echelon::new(group.len());
        let mut conserve = |change: &Vector| {
            let inside = |(unknown, weight): &(usize, Fraction)| {
                Some((group.binary_search(unknown).ok()?, weight.clone()))
            };
            let change: Vector = change.iter().filter_map(inside).collect();
            if !change.is_empty() && span.rank() < group.len() {
                span.insert(Row::cleared(&change));
            }
        };
        reactions.clone().for_each(&mut conserve);
        sources.iter().for_each(&mut conserve);
        charges.extend(span.null_space().iter().map(|charge| {
            rounded_vector(charge).into_iter().map(|(i, weight)| (group[i], weight)).collect()
        }));
    }
    charges
}
